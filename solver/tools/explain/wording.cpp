#include "solver/tools/explain/wording.hpp"

#include <algorithm>

namespace probant::tools::explain {

using proof::Tag;

namespace {

constexpr std::size_t kMaxRows = 24;

struct Axiom {
  Tag rule;
  std::string_view reason;
};

constexpr Axiom kAxioms[] = {
    {Tag::Antisymmetry, "two numbers are equal exactly if neither is greater"},
    {Tag::Distinct, "terms that are not distinct have two equal ones among them"},
    {Tag::Polynomial, "both sides multiply out to the same polynomial"},
    {Tag::Quotient, "a quotient and a remainder are defined so"},
    {Tag::Floor, "to_int rounds down"},
    {Tag::ProductSign, "the sign of a product follows from its factors"},
    {Tag::Bitwise, "both sides agree bit by bit"},
    {Tag::BvPolynomial, "both sides are the same polynomial in wrapping arithmetic"},
    {Tag::BvQuotient, "a quotient and remainder of bit-vectors are so"},
    {Tag::Conversion, "the number of a bit-vector is defined so"},
    {Tag::Written, "an array holds what was just stored in it"},
    {Tag::Unwritten, "a store changes no other index"},
    {Tag::SameRest, "some index is left that no store has changed"},
    {Tag::Extensionality, "two arrays that differ do so at some index"},
    {Tag::Constructors, "one of its constructors makes every value of a datatype"},
    {Tag::Field, "a selector gives back what its constructor was given"},
    {Tag::Clash, "different constructors make different values"},
    {Tag::Acyclic, "no value is a part of itself"},
    {Tag::Unfold, "the bits of a float are defined so"},
    {Tag::FloatBounds, "the ranges of the floats leave no value"},
    {Tag::FloatOrder, "floats are in the order of the reals, and rounding keeps it"},
    {Tag::FloatError, "rounding has a bounded error"},
    {Tag::StrLength, "the length of a string is defined so"},
    {Tag::StrFlatten, "the two strings have the same parts"},
    {Tag::StrCancel, "a concatenation holds its parts"},
    {Tag::StrCode, "the characters of a string are defined so"},
    {Tag::StrCount, "a character occurs in a string as often as in its parts"},
    {Tag::StrDefine, "the string function is defined so"},
    {Tag::StrLeast, "a search finds the first position that fits"},
    {Tag::ReUnfold, "the regular expression is defined so"},
    {Tag::ReDisjoint, "no string meets all these conditions"},
};

/// The last row is the point of a table, so the rows before it give way.
void shorten(Table& table) {
  if (table.size() <= kMaxRows) return;
  const std::size_t more = table.size() - kMaxRows + 1;
  table.erase(table.begin() + kMaxRows - 2, table.end() - 1);
  table.insert(table.end() - 1, {"... " + std::to_string(more) + " more"});
}

class LemmaWording {
 public:
  LemmaWording(const TermTable& terms, const Lemma& lemma, Term conclusion, Notation& notation, const Citation& cite)
      : terms_(terms), lemma_(lemma), conclusion_(conclusion), notation_(notation), cite_(cite) {}

  Step run() {
    const std::string claim = conclusion_.valid() ? notation_.show(conclusion_) : "";
    if (lemma_.rule == Tag::Farkas) {
      add_up();
      step_.headline =
          claim.empty() ? "Contradiction, by adding up:" : claim + ", for the opposite adds up to a contradiction:";
    } else if (lemma_.rule == Tag::Congruence) {
      chain_up();
      step_.headline = claim.empty() ? "Contradiction, by these equalities:"
                       : is_direct() ? claim + ", by these equalities:"
                                     : claim + ", for the opposite makes equal what is not:";
      if (is_direct() && step_.table.size() == 1) {
        step_.headline = claim + ", " + (lemma_.chains.back().links[0].why == Link::Why::Fact ? "by " : "") +
                         step_.table[0][1] + ".";
        step_.table.clear();
      }
    } else {
      std::vector<Term> premises = lemma_.facts;
      std::erase_if(premises, [&](Term fact) { return is_supposed(fact); });
      step_.table = list_facts(premises, notation_, cite_);
      if (is_of_quantifiers(lemma_.rule) && step_.table.size() == 2 && claim.empty()) {
        step_.table.back()[0].insert(0, "but ");
        step_.table.insert(step_.table.begin() + 1, {"so " + notation_.show(~premises[1])});
      }
      step_.headline =
          (claim.empty() ? "Contradiction" : claim) + ", " + axiom_reason() + (premises.empty() ? "." : ":");
    }
    shorten(step_.table);
    return step_;
  }

 private:
  [[nodiscard]] bool is_supposed(Term fact) const { return conclusion_.valid() && fact == ~conclusion_; }
  [[nodiscard]] bool is_direct() const { return conclusion_.valid() && !lemma_.is_indirect_for(~conclusion_); }
  [[nodiscard]] std::string source(Term fact) const { return is_supposed(fact) ? "the opposite" : cite_(fact); }
  /// A row that will be cut needs no text, and its terms no names.
  [[nodiscard]] bool is_full() const { return step_.table.size() >= kMaxRows; }

  void add_up() {
    Rational total;
    bool strict = false;
    std::size_t digits = 0;
    for (const Inequality& row : lemma_.inequalities) digits = std::max(digits, row.multiplier.to_string().size());
    for (std::size_t i = 0; i < lemma_.facts.size(); ++i) {
      const Inequality& row = lemma_.inequalities[i];
      total.add_product(row.multiplier, row.bound);
      strict = strict || row.strict;
      if (is_full()) {
        step_.table.emplace_back();
        continue;
      }
      const std::string normal = notation_.show_sum(row.sum) + (row.strict ? " < " : " <= ") + row.bound.to_string();
      const std::string written = notation_.show(lemma_.facts[i]);
      const std::string origin = source(lemma_.facts[i]);
      const std::string remark =
          written == normal ? "" : (origin.empty() ? "" : ": ") + written + (row.rounded ? ", in integers" : "");
      step_.table.push_back(
          {std::string(digits - row.multiplier.to_string().size(), ' ') + row.multiplier.to_string() + " *", normal,
           origin + remark});
    }
    step_.table.push_back({"sum", (strict ? "0 < " : "0 <= ") + total.to_string()});
  }

  [[nodiscard]] static bool is_one_fact(const Chain& chain) {
    return chain.links.size() == 1 && chain.links[0].why == Link::Why::Fact;
  }

  std::string side(Term term) { return notation_.show_side(term); }

  [[nodiscard]] std::string sign_for(Term term) const { return terms_.sort(term) == Sort::Bool ? " <-> " : " = "; }

  std::string equation(Term from, Term to) {
    if (from.positive() == kTrue) std::swap(from, to);
    if (to.positive() == kTrue) return notation_.show(from ^ to.negated());
    const std::string left = side(from);
    return left + sign_for(to) + side(to);
  }

  std::string reason(const Link& link) {
    if (link.why == Link::Why::Fact) return source(link.fact);
    std::string text;
    for (const TermPair& premise : link.premises) {
      const auto chain = std::ranges::find_if(lemma_.chains, [&](const Chain& each) {
        return std::minmax({each.from, each.to()}) == std::minmax({premise.first, premise.second});
      });
      const std::string origin =
          chain != lemma_.chains.end() && is_one_fact(*chain) ? source(chain->links[0].fact) : "above";
      text += (text.empty() ? "as " : " and ") + equation(premise.first, premise.second);
      if (!origin.empty()) text += " (" + origin + ")";
    }
    if (link.why == Link::Why::Evaluation) return text.empty() ? "by computing" : "by computing, " + text;
    return text.empty() ? "by itself" : text;
  }

  void chain_up() {
    for (const Chain& chain : lemma_.chains) {
      if (is_one_fact(chain) && &chain != &lemma_.chains.back()) continue;
      for (const Link& link : chain.links) {
        if (is_full()) {
          step_.table.emplace_back();
          continue;
        }
        const bool is_first = &link == chain.links.data();
        const std::string text = chain.links.size() == 1 ? equation(chain.from, link.to)
                                 : is_first ? side(chain.from).append(sign_for(link.to)).append(side(link.to))
                                            : " " + sign_for(link.to) + side(link.to);
        step_.table.push_back({text, reason(link)});
      }
    }
    for (const Term fact : lemma_.ends) {
      if (is_supposed(fact)) continue;
      const bool is_but = !is_direct() && fact == lemma_.ends.back();
      step_.table.push_back({(is_but ? "but " : "and ") + notation_.show(fact), source(fact)});
    }
    const Chain& last = lemma_.chains.back();
    if (lemma_.ends.empty()) step_.table.push_back({"but " + side(last.from) + " is not " + side(last.to())});
  }

  std::string axiom_reason() {
    if (lemma_.rule == Tag::Instance) return "by taking " + bindings();
    if (lemma_.rule == Tag::Specialize) return "by taking " + sort_bindings();
    if (lemma_.rule == Tag::Skolem) return "by naming what exists";
    const Axiom* axiom = std::ranges::find(kAxioms, lemma_.rule, &Axiom::rule);
    return axiom != std::end(kAxioms) ? "as " + std::string(axiom->reason) : "by an axiom";
  }

  std::string sort_bindings() {
    std::string text;
    for (std::size_t i = 1; i + 1 < lemma_.parameters.size(); i += 2) {
      text += (i > 1 ? ", " : "") + notation_.show_sort(terms_.sort(lemma_.parameters[i])) + " := ";
      text += notation_.show_sort(terms_.sort(lemma_.parameters[i + 1]));
    }
    return text;
  }

  std::string bindings() {
    std::string text;
    Term forall = lemma_.parameters[0];
    for (std::size_t next = 1; next < lemma_.parameters.size(); forall = body_of(terms_, forall)) {
      for (std::size_t position = 0; position < variables_of(terms_, forall).size(); ++position) {
        text += (text.empty() ? "" : ", ") + notation_.variable_name(forall, position) + " := ";
        text += side(lemma_.parameters[next++]);
      }
    }
    return text;
  }

  const TermTable& terms_;
  const Lemma& lemma_;
  Term conclusion_;
  Notation& notation_;
  const Citation& cite_;
  Step step_;
};

}  // namespace

Step word_lemma(const TermTable& terms, const Lemma& lemma, Term conclusion, Notation& notation, const Citation& cite) {
  return LemmaWording(terms, lemma, conclusion, notation, cite).run();
}

Table list_facts(Terms facts, Notation& notation, const Citation& cite) {
  Table table;
  for (std::size_t i = 0; i < facts.size(); ++i) {
    const bool is_shown = i < kMaxRows || i + 1 == facts.size();
    if (facts[i] != kTrue) table.push_back(is_shown ? Row{notation.show(facts[i]), cite(facts[i])} : Row());
  }
  shorten(table);
  return table;
}

std::string_view subject_of(Tag rule) {
  if (rule == Tag::Rup) return "Boolean reasoning";
  if (rule == Tag::Farkas) return "sums of inequalities";
  if (rule == Tag::Congruence || rule == Tag::Distinct) return "chains of equalities";
  if (rule == Tag::Circuit) return "bit-vector operations, taken bit by bit";
  if (rule >= Tag::Unfold) return "laws of floating point";
  if (is_of_quantifiers(rule)) return "instances of quantifiers";
  if (rule >= Tag::Constructors) return "laws of datatypes";
  if (rule >= Tag::Written) return "laws of arrays";
  return rule > Tag::Circuit ? "laws of bit-vectors" : "laws of arithmetic";
}

}  // namespace probant::tools::explain
