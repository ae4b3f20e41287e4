// Strings as `x ++ "a"`, and regular expressions with the usual signs, as in `x in ("ab" | ["0"-"9"]+) .*`.
#include "solver/theories/strings/semantics_terms.hpp"
#include "solver/tools/explain/notation.hpp"

namespace probant::tools::explain {

Notation::Text Notation::expand_membership(Term string, Term expression) {
  const strings::StringTerms make(terms_);
  const Term membership = make.member(string, expression);
  for (const Term part : terms_.args(expression)) {
    if (terms_.op(part) != Op::ReWord) continue;
    const Term word = terms_.arg(part, 0);
    const char* relation = membership == make.starts_with(string, word) ? " starts with "
                           : membership == make.ends_with(string, word) ? " ends with "
                           : membership == make.contains(string, word)  ? " contains "
                                                                        : nullptr;
    if (relation != nullptr) return {operands({string, word}, relation, Binding::Sum), Binding::Comparison};
  }
  return {operands({string, expression}, " in ", Binding::Sum), Binding::Comparison};
}

Notation::Text Notation::expand_string(Term term) {
  const strings::StringTerms make(terms_);
  const std::vector<Term> args(terms_.args(term).begin(), terms_.args(term).end());
  switch (terms_.op(term)) {
    case Op::Join: return {operands(args, " ++ ", Binding::Product), Binding::Sum};
    case Op::Member: return expand_membership(args[0], args[1]);
    case Op::ReWord: return {operand(args[0], Binding::Atom)};
    case Op::ReUnion: return {operands(args, " | ", Binding::Product), Binding::Sum};
    case Op::ReInter: return {operands(args, " & ", Binding::Product), Binding::Sum};
    case Op::ReStar: return {operand(args[0], Binding::Atom) + "*"};
    case Op::ReComplement:
      if (term == make.all()) return {".*"};
      return {"~" + operand(args[0], Binding::Atom), Binding::Product};
    case Op::ReSequence:
      if (term == make.plus(args[0])) return {operand(args[0], Binding::Atom) + "+"};
      return {operands(args, " ", Binding::Atom), Binding::Product};
    case Op::ReRange: {
      const auto character = [&](char32_t code) { return make.text(strings::Codes(1, code)); };
      if (args[0] == character(0) && args[1] == character(strings::kLastCharacter)) return {"."};
      return {"[" + operands(args, "-", Binding::Atom) + "]"};
    }
    case Op::ReLoop: {
      const std::string body = operand(args[0], Binding::Atom);
      return {body + "{" + operands({args[1], args[2]}, ",", Binding::Any) + "}"};
    }
    default: return {};
  }
}

}  // namespace probant::tools::explain
