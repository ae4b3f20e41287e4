// Makes the terms of strings as the checker does, without simplifying them.
#pragma once

#include "solver/theories/strings/semantics.hpp"

namespace probant::strings {

class StringTerms {
 public:
  explicit StringTerms(TermTable& terms) : terms_(terms) {}

  [[nodiscard]] Term integer(std::int64_t value) const { return terms_.make_number(value, Sort::Int); }
  [[nodiscard]] Term text(CodesView codes) const { return make_text(terms_, codes); }
  [[nodiscard]] Term empty() const { return text({}); }
  [[nodiscard]] Term number(Op op, Terms args) const { return terms_.make(op, Sort::Int, args); }
  [[nodiscard]] Term string(Op op, Terms args) const { return terms_.make(op, string_sort(terms_), args); }
  [[nodiscard]] Term expression(Op op, Terms args) const { return terms_.make(op, language_sort(terms_), args); }

  [[nodiscard]] Term length(Term s) const { return number(Op::Length, {s}); }
  /// The same, but a number for a text.
  [[nodiscard]] Term size(Term s) const { return terms_.is_number(s) ? integer(length_of(terms_, s)) : length(s); }
  [[nodiscard]] Term code(Term s, Term index) const { return number(Op::Code, {s, index}); }
  [[nodiscard]] Term join(Terms parts) const { return parts.size() == 1 ? parts[0] : string(Op::Join, parts); }
  [[nodiscard]] Term substring(Term s, Term start, Term count) const {
    return string(Op::Substring, {s, start, count});
  }
  [[nodiscard]] Term before(Term s, Term end) const { return substring(s, integer(0), end); }
  [[nodiscard]] Term from(Term s, Term start) const { return substring(s, start, length(s)); }

  [[nodiscard]] Term word(Term s) const { return expression(Op::ReWord, {s}); }
  [[nodiscard]] Term sequence(Terms parts) const { return expression(Op::ReSequence, parts); }
  [[nodiscard]] Term all() const { return expression(Op::ReComplement, {expression(Op::ReNone, {})}); }
  [[nodiscard]] Term plus(Term r) const { return sequence({r, expression(Op::ReStar, {r})}); }
  [[nodiscard]] Term difference(Term r, Term other) const {
    return expression(Op::ReInter, {r, expression(Op::ReComplement, {other})});
  }
  [[nodiscard]] Term member(Term s, Term r) const { return terms_.make(Op::Member, Sort::Bool, {s, r}); }
  [[nodiscard]] Term contains(Term s, Term part) const { return member(s, sequence({all(), word(part), all()})); }
  [[nodiscard]] Term starts_with(Term s, Term part) const { return member(s, sequence({word(part), all()})); }
  [[nodiscard]] Term ends_with(Term s, Term part) const { return member(s, sequence({all(), word(part)})); }
  /// Where the first match of `r` starts.
  [[nodiscard]] Term match_start(Term s, Term r) const { return number(Op::Cut, {s, all(), sequence({r, all()})}); }
  /// What follows the shortest match of `r` at the front.
  [[nodiscard]] Term after_match(Term s, Term r) const { return from(s, number(Op::Cut, {s, r, all()})); }

  [[nodiscard]] Term is_negative(Term n) const { return terms_.less(n, integer(0)); }
  /// `(<= a b c ...)`
  [[nodiscard]] Term ascending(Terms chain) const {
    std::vector<Term> links;
    for (std::size_t i = 1; i < chain.size(); ++i) links.push_back(terms_.less_equal(chain[i - 1], chain[i]));
    return terms_.make_and(links);
  }

 private:
  TermTable& terms_;
};

}  // namespace probant::strings
