// What the language says about each condition.

#pragma once

#include <optional>
#include <string_view>

#include "interface/conditions.h"

namespace pl1::runtime {

/// What happens if no on-unit is established.
enum class StandardAction : uint8_t {
  Continue,
  Comment,     ///< Write a message, and continue.
  RaiseError,  ///< The message is written if the program then ends.
  End,         ///< Write a message, raise FINISH and exit.
};

struct ConditionRules {
  pl1_condition condition;
  std::string_view name;
  int code;        ///< ONCODE, when there is no more particular one.
  int signalCode;  ///< ONCODE for the SIGNAL statement.
  int identifier;  ///< ONCONDID.
  StandardAction inIbm;
  StandardAction inMultics;
  std::string_view cause;
};

const ConditionRules& rulesOf(pl1_condition condition);

/// The condition of the language that has this name in lower case.
std::optional<pl1_condition> conditionNamed(std::string_view name);

/// The ONCODEs of ERROR that the condition mechanism itself gives.
namespace oncode {
constexpr int notRepaired = 3799;
constexpr int outOfContext = 3808;
constexpr int badArguments = 3810;
constexpr int illegalInstruction = 8091;
constexpr int badPointer = 8094;
constexpr int invalidData = 8097;
constexpr int badGoTo = 9002;
constexpr int fetchFailed = 9250;
}  // namespace oncode

}  // namespace pl1::runtime
