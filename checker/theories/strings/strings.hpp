// Strings and regular expressions (section 16 of proofs/FORMAT.md).
//
// A Text is a value whose arguments are Characters, each with its code as data. A Regular has the number of a Language
// of its model as data. Two Regulars may be one language, so only this theory takes them as arguments.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/strings/languages.hpp"

namespace probant::check {

using Codes = std::u32string;

class Strings final : public Theory {
 public:
  using Theory::Theory;

  // operators.cpp
  Sort named_sort(const SortHead& head, TermSpan args) override;
  Term literal(const Lexer& lexer) override;
  Head indexed_head(Lexer& lexer) override;

  // values.cpp
  Term fixed_value(Term term, TermSpan args) override;
  Term evaluate(Model& model, Term term, TermSpan args) override;
  u64 size(Model& /*model*/, Sort /*sort*/) override { return kCountless; }
  Term default_value(Model&, Sort sort) override { return sort == string() ? text({}) : regular(Languages::kNothing); }

  // rules.cpp
  void derive(Tag rule, TermSpan parameters) override;

 private:
  Sort string() { return terms_.make(Op::StringSort, kNone); }
  Sort reglan() { return terms_.make(Op::RegLanSort, kNone); }
  Term regular(Language language) { return terms_.make(Op::Regular, reglan(), language); }

  Term text(const Codes& codes);
  [[nodiscard]] Codes codes(Term text) const;
  [[nodiscard]] std::int64_t clamped(Term number) const;
  Language language(Languages& languages, Op op, TermSpan args);

  void offer_cancel(Term whole, Term position);
  /// That of a text is a number.
  Term length(Term string);
  [[nodiscard]] std::int64_t natural(Term number) const;
  std::vector<Term> flattened(Term string);
  void offer_disjoint(TermSpan parameters);
  std::pair<Term, Language> lower_bound(Languages& all, std::int64_t k, Term term);
};

}  // namespace probant::check
