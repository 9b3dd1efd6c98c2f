// Interprets a control string, in one pass that goes back only to repeat an iteration.
//
// Clauses that are not chosen are scanned too, with output and the taking of arguments turned off.
// A control that is not valid, or that lacks its argument, is copied as it is.

#include "multics/format.h"

#include <algorithm>
#include <vector>

#include "multics/format_values.h"

namespace pl1::runtime::multics {
namespace {

constexpr int64_t longestResult = int64_t{1} << 22;
/// Characters of the control string, counted again at each pass of an iteration.
constexpr size_t mostScanned = size_t{1} << 22;
constexpr size_t deepestNesting = 10;
constexpr int64_t tabWidth = 10;

constexpr TextView layoutKeys = u"|/-RB^xst";
constexpr TextView groupKeys = u"();[]";
constexpr TextView valueKeys = u"adiopwfeAb";

/// The arguments, with arrays taken element by element.
class Operands {
 public:
  explicit Operands(Arguments arguments) : arguments_(arguments) { skipExhausted(); }

  bool isEmpty() const { return number_ >= arguments_.count(); }
  int64_t taken() const { return taken_; }
  Datum peek() const { return arguments_.element(number_, element_); }
  Datum take() {
    const Datum value = peek();
    ++taken_;
    ++element_;
    skipExhausted();
    return value;
  }

 private:
  void skipExhausted() {
    while (!isEmpty() && element_ >= arguments_.elementCount(number_)) {
      ++number_;
      element_ = 0;
    }
  }

  Arguments arguments_;
  int64_t number_ = 0;
  int64_t element_ = 0;
  int64_t taken_ = 0;
};

/// The result so far, and the column that it has reached.
class Line {
 public:
  int64_t column() const { return column_; }
  bool isFull() const { return std::ssize(text_) >= longestResult; }
  Text finish() { return std::move(text_); }

  void put(char16_t character) {
    if (character == u' ' && debt_ > 0) {
      --debt_;
      return;
    }
    debt_ = 0;
    text_ += character;
    switch (character) {
      case u'\n':
      case u'\r':
      case u'\f':
      case u'\v': column_ = 1; break;
      case u'\t': column_ += tabWidth - ((column_ - 1) % tabWidth); break;
      case u'\b': column_ = std::max<int64_t>(column_ - 1, 1); break;
      default: ++column_;
    }
  }

  void put(TextView text) {
    for (char16_t character : text) put(character);
  }

  void repeat(char16_t character, int64_t count) {
    for (; count > 0 && !isFull(); --count) put(character);
  }

  /// A tab that goes past its column makes up for that from the blanks that come next.
  void tabTo(int64_t target, int64_t leastBlanks) {
    debt_ = 0;
    repeat(u' ', std::max(target - column_, leastBlanks));
    debt_ = std::max<int64_t>(column_ - target, 0);
  }

 private:
  Text text_;
  int64_t column_ = 1;
  int64_t debt_ = 0;
};

struct Control {
  char16_t key = 0;
  Size first;
  Size second;
};

/// An iteration or a selection that has been opened.
struct Group {
  bool isIteration;
  bool isInSilence;  ///< The text around it is not being written.
  Size count;        ///< The passes that remain, or the clause that was chosen.
  size_t start = 0;
  int64_t takenAtStart = 0;
  int64_t clause = 1;
};

class Formatter {
 public:
  Formatter(TextView control, Arguments arguments) : control_(control), operands_(arguments) {}

  Text run() {
    while (next_ < control_.size() && scanned_ < mostScanned && !line_.isFull()) {
      const char16_t character = scan();
      const size_t after = next_;
      if (character == u'^' && obeyControl()) continue;
      next_ = after;
      if (!isSilent_) line_.put(character);
    }
    return line_.finish();
  }

 private:
  char16_t scan() {
    ++scanned_;
    return control_[next_++];
  }

  bool accept(char16_t character) {
    if (next_ >= control_.size() || control_[next_] != character) return false;
    scan();
    return true;
  }

  /// False if `v` finds no integer.
  bool readSize(Size& size) {
    if (accept(u'v')) {
      // ^v; counts clauses, so it needs its argument even between those that are passed over.
      const bool countsClauses = control_.substr(next_).starts_with(u';') && !groups_.empty() &&
                                 !groups_.back().isInSilence;
      if (isSilent_ && !countsClauses) return true;
      const auto value = operands_.isEmpty() ? std::nullopt : integerArgument(operands_.peek());
      if (!value) return false;
      operands_.take();
      size = static_cast<int64_t>(std::clamp<__int128>(*value, 0, longestResult));
      return true;
    }
    while (next_ < control_.size() && control_[next_] >= u'0' && control_[next_] <= u'9') {
      size = std::min((size.value_or(0) * 10) + (scan() - u'0'), longestResult);
    }
    return true;
  }

  /// These give false if the control is to be copied.
  bool obeyControl() {
    Control control;
    if (!readSize(control.first) || (accept(u'.') && !readSize(control.second))) return false;
    if (next_ >= control_.size()) return false;
    control.key = scan();
    const auto isAmong = [&](TextView keys) { return keys.find(control.key) != TextView::npos; };
    if (isAmong(groupKeys)) return obeyGroup(control);
    if (isAmong(layoutKeys)) return isSilent_ || obeyLayout(control);
    if (!isAmong(valueKeys) || (!isSilent_ && operands_.isEmpty())) return false;
    if (!isSilent_ && !putValue(control, operands_.take())) {
      line_.repeat(u'*', std::max<int64_t>(control.first.value_or(1), 1));
    }
    return true;
  }

  bool obeyLayout(const Control& control) {
    int64_t count = control.first.value_or(1);
    switch (control.key) {
      case u'|': line_.repeat(u'\f', count); break;
      case u'/': line_.repeat(u'\n', count); break;
      case u'-': line_.repeat(u'\t', count); break;
      case u'^': line_.repeat(u'^', count); break;
      case u'x': line_.repeat(u' ', count); break;
      case u's':
        for (; count > 0 && !operands_.isEmpty(); --count) operands_.take();
        break;
      case u't':
        if (control.first.value_or(0) == 0) return false;
        line_.tabTo(count, control.second.value_or(1));
        break;
      default: break;  // ^R and ^B chose the colour of a typewriter's ribbon.
    }
    return true;
  }

  // ---- Groups.

  bool obeyGroup(const Control& control) {
    if (control.key == u'(' || control.key == u'[') {
      if (groups_.size() >= deepestNesting) return false;
      return control.key == u'(' ? openIteration(control.first) : openSelection();
    }
    if (groups_.empty() || groups_.back().isIteration != (control.key == u')')) return false;
    Group& group = groups_.back();
    if (control.key == u';') {
      group.clause += control.first.value_or(1);
      isSilent_ = group.isInSilence || group.clause != group.count;
    } else if (!group.isIteration || !repeats(group)) {
      isSilent_ = group.isInSilence;
      groups_.pop_back();
    }
    return true;
  }

  bool openIteration(Size count) {
    groups_.push_back({true, isSilent_, count, next_, operands_.taken()});
    isSilent_ = isSilent_ || count == 0;
    return true;
  }

  /// An iteration that takes arguments ends with them. One that takes none needs a count.
  bool repeats(Group& group) {
    const bool takesArguments = operands_.taken() != group.takenAtStart;
    if (isSilent_ || (takesArguments ? operands_.isEmpty() : !group.count)) return false;
    if (group.count && --*group.count <= 0) return false;
    next_ = group.start;
    group.takenAtStart = operands_.taken();
    return true;
  }

  static Size clauseChosenBy(const Datum& value) {
    if (value.kind() == pl1_kind_bit) return value.anyBit() ? 1 : 2;
    if (value.isText() && value.name() == "true") return 1;
    if (value.isText() && value.name() == "false") return 2;
    return integerArgument(value);
  }

  bool openSelection() {
    Size chosen = 0;
    if (!isSilent_) {
      chosen = operands_.isEmpty() ? std::nullopt : clauseChosenBy(operands_.peek());
      if (!chosen) return false;
      operands_.take();
    }
    groups_.push_back({false, isSilent_, chosen});
    isSilent_ = isSilent_ || chosen != 1;
    return true;
  }

  // ---- Values. These give false for one of the wrong type.

  bool putValue(const Control& control, const Datum& value) {
    const Size width = control.first;
    switch (control.key) {
      case u'a': return value.isText() && putCharacters(trimmed(value.text()), width);
      case u'A': return putCounted(value, width);
      case u'o': return putOnRight(editOctal(value), width);
      case u'w': return putOnRight(editWord(value, width), width);
      case u'f':
        return putOnRight(editFixed(value, width, control.second), width) ||
               putOnLeft(editExponential(value), std::nullopt);
      case u'e': return putOnLeft(editExponential(value), width);
      case u'b': return putOnLeft(editBits(value, width, control.second), width);
      case u'p': return putOnLeft(editPointer(value), width);
      default: return putOnRight(editDecimal(value), width);
    }
  }

  bool putCharacters(TextView text, Size width) {
    const int64_t start = line_.column();
    line_.put(text);
    if (text.find_first_of(u"\n\r\f\v") == TextView::npos) {
      line_.repeat(u' ', start + width.value_or(0) - line_.column());
    }
    return true;
  }

  /// A string whose first character is its length.
  bool putCounted(const Datum& value, Size width) {
    if (value.kind() != pl1_kind_pointer || value.pointer() == nullptr) return false;
    const void* string = value.pointer();
    return putCharacters(textAt(advanceCells(string, 1), textAt(string, 1)[0]), width);
  }

  bool putOnLeft(const Edited& text, Size width) {
    return text && putCharacters(textOf(*text), width);
  }

  bool putOnRight(const Edited& text, Size width) {
    if (!text) return false;
    line_.repeat(u' ', width.value_or(0) - std::ssize(*text));
    line_.put(textOf(*text));
    return true;
  }

  TextView control_;
  size_t next_ = 0;
  size_t scanned_ = 0;
  Operands operands_;
  Line line_;
  std::vector<Group> groups_;
  bool isSilent_ = false;
};

}  // namespace

Text format(TextView control, Arguments arguments) { return Formatter(control, arguments).run(); }

Text formatMessage(Arguments arguments) {
  if (arguments.count() == 0) return {};
  return format(arguments.at<String>(0).text(), arguments.from(1));
}

}  // namespace pl1::runtime::multics
