// The sorts, values and core operators of strings and regular expressions.
//
// A text, the value of a string, is a `Number` with a digit of 18 bits for each character. The value of a regular
// expression is itself, on values. Two of those may be one language, which `are_one_language` decides.
#pragma once

#include <algorithm>
#include <cstddef>

#include "solver/terms/operators.hpp"
#include "solver/terms/term_map.hpp"
#include "solver/theories/strings/semantics_languages.hpp"

namespace probant::strings {

inline constexpr std::int64_t kMaxLength = 1 << 20;  // of a text

Sort string_sort(TermTable& terms);
Sort language_sort(TermTable& terms);
inline bool is_string(const TermTable& terms, Term term) { return terms.kind(terms.sort(term)) == SortKind::String; }
inline bool is_language(const TermTable& terms, Term term) { return terms.kind(terms.sort(term)) == SortKind::RegLan; }
inline bool is_text(const TermTable& terms, Term term) { return terms.is_number(term) && is_string(terms, term); }
/// Whether the operator makes a regular expression.
constexpr bool is_expression(Op op) { return op >= Op::ReNone && op <= Op::ReLoop; }

/// It throws `TooLarge` past `kMaxLength`.
Term make_text(TermTable& terms, CodesView codes);
Codes codes_of(const TermTable& terms, Term text);
std::int64_t length_of(const TermTable& terms, Term text);
/// As SMT-LIB writes it, in quotes.
std::string print_text(CodesView codes);
/// An integer value, clamped to the range from -1 to `kUnbounded`.
std::int64_t clamped(const TermTable& terms, Term number);

const ScalarSort& texts();
/// Its values are expressions, not numbers: the empty language, and then those of one word.
const ScalarSort& some_languages();

/// A letter for the sort of each argument, and one for the result: S, R, I or B.
template <std::size_t kSize>
struct Letters {
  constexpr Letters(const char (&text)[kSize]) { std::copy_n(text, kSize, letters); }
  char letters[kSize]{};
};
Sort sort_of_letter(TermTable& terms, char letter);
bool fits_letters(const Shape& node, std::string_view letters);
template <Letters kSignature>
bool has_signature(const Shape& node) {
  return fits_letters(node, kSignature.letters);
}
template <char kLetter>
bool is_list(const Shape& node) {
  return node.args.size() >= 2 && fits_letters(node, std::string(node.args.size() + 1, kLetter));
}

Evaluator evaluate_function;
/// Of the operators that take a string and languages.
Evaluator evaluate_match;

/// The languages of expressions on values, and back.
class Expressions {
 public:
  Expressions(TermTable& terms, WorkWatch watch) : languages(std::move(watch)), terms_(terms) {}

  /// None if some part is no value and no expression.
  std::optional<Language> language_of(Term expression);
  Term expression_of(Language root);
  /// The first position that parts the text into a word of `head` and one of `tail`, or -1.
  std::int64_t cut(CodesView text, Language head, Language tail);
  Term match(Op op, Terms args);
  /// When terms are dropped.
  void forget_terms() { known_ = TermMap<Language>(kUnvisited); }

  Languages languages;

 private:
  static constexpr Language kUnvisited = UINT32_MAX;
  static constexpr Language kOpen = UINT32_MAX - 1;

  Language convert(Term expression);

  TermTable& terms_;
  TermMap<Language> known_{kUnvisited};
  std::vector<Term> stack_;
};

bool are_one_language(TermTable& terms, Term first, Term second);
/// Whether a regular expression is the argument of an operator that a model cannot evaluate on it.
bool passes_language(const TermTable& terms, Terms formulas);

}  // namespace probant::strings
