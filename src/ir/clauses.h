// Clauses: how the tree holds attributes, options, conditions and format items as written.
//
// `keyword(a, b)` is an Op::Clause with that keyword and those operands. The exceptions:
//
//   (1:n, *)              Dimension, with an extent or Bounds(extent, extent) for each dimension.
//                         An extent is an expression, Star or Refer.
//   FIXED BIN(15,2)       Fixed; Binary; Precision(15, 2), whichever keyword the numbers follow.
//   CELL                  Union.  CONTROLLED(p): Based(p).  LOOP: Forever.
//   NATIVE, NONNATIVE     LittleEndian, BigEndian.
//   PICTURE 's', P 's'    One CharacterLiteral, its repetition factors still in it.
//   INITIAL(1, (3)(a,*))  Items: an expression, Star, Repeat(count, item) or a List of items. For
//                         `(3)'ab'` the factor belongs to the string.
//   INITIAL CALL f(x)     Initial(Call(reference)).
//   INITIAL TO(VAR)(s)    Each value is To(s), whose `number` is a Varying.
//   DEFINED b, LIKE b     One reference, with or without parentheses. So too TYPE, HANDLE, ORDINAL.
//   ENTRY(d, *, )         A Declared for each level-one description; a Star for `*` alone, or for
//                         one left empty. `number` is 1 if there were parentheses at all.
//   RETURNS(d)            One Declared.
//   GENERIC(e WHEN(d))    When(reference, descriptions as in ENTRY...) or Otherwise(reference). The
//                         1968 form `e ENTRY(d)` is When too, with `number` 1 and then any Returns
//                         or Options clause after the descriptions.
//   OPTIONS(a b(x))       Other clauses, named "a" and "b". An argument in parentheses of its own
//                         is a List. So too ENVIRONMENT, whose words may also be constants.
//   EXPORTS(a, b EXT(s))  Star, Name, or List(Name, External(s)). So too RESERVES.
//   VALUE(FIXED(9), ...)  In a DEFAULT statement: a List of attribute clauses for each part.
//   LIST(a, (b DO ...))   List and Data hold their items; Iterate's specifications are as in Do.
//   EDIT(a)(f)(b)(g)      Edit(List of items, List of formats, List of items, ...). A format is a
//                         clause such as F(5, 2), a List of formats, or Repeat(count, format).
//   ENDFILE(f), CHECK(a)  A condition is a Condition clause. Its `name` is the full name in lower
//                         case ("endfile", "zerodivide", "anycondition") and its operands follow.
//                         CONDITION(x), and a bare Multics name x, are "condition" with Name x.
//
// The names of a factored declaration share the nodes of their common attributes, descriptions
// included. A string whose factor is not a number, `(n)"ab"`, is the expression Repeat(count,
// string); as an item of INITIAL it is Parenthesized. The Apply of `f(: t :)` has `number` 1.
// In Multics, INITIAL, DIMENSION, RETURNS and PICTURE may lack their operands, and those of
// PRECISION may be Bounds, which is right only within WHEN.
// The parser reports tasking, and an option that its statement cannot have or has twice.

#pragma once

#include <llvm/ADT/ArrayRef.h>

#include "ir/tree.h"

namespace pl1 {

inline bool isClause(const Expr* node, Keyword keyword) {
  return node != nullptr && node->op == Op::Clause && node->keyword == keyword;
}

/// The first clause with this keyword, or null.
inline Expr* findClause(llvm::ArrayRef<Expr*> nodes, Keyword keyword) {
  for (Expr* node : nodes) {
    if (isClause(node, keyword)) return node;
  }
  return nullptr;
}

/// The first operand of that clause, or null.
inline Expr* clauseOperand(llvm::ArrayRef<Expr*> nodes, Keyword keyword) {
  const Expr* clause = findClause(nodes, keyword);
  return clause != nullptr && !clause->operands.empty() ? clause->operands[0] : nullptr;
}

/// The word `option` (in lower case) of any OPTIONS clause among `nodes`, or null.
inline Expr* findOption(llvm::ArrayRef<Expr*> nodes, std::string_view option) {
  for (const Expr* node : nodes) {
    if (!isClause(node, Keyword::Options)) continue;
    for (Expr* word : node->operands) {
      if (word->op == Op::Clause && word->name.text() == option) return word;
    }
  }
  return nullptr;
}

}  // namespace pl1
