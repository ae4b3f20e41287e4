// The steps that define terms and clauses (sections 4 to 6 of proofs/FORMAT.md).
//
// Invariant: a stored clause follows from the active assertions up to the level that it rests on. The current query
// counts as one more level, and a clause that rests on it owes something to symmetry breaking.
#pragma once

#include "checker/kernel/certificate.hpp"
#include "checker/kernel/connectives.hpp"
#include "checker/kernel/context.hpp"

namespace probant::check {

/// The terms and clauses that steps refer to by number. A nested refutation has its own.
class Numbering {
 protected:
  /// What a clause owes its place to.
  struct Origin {
    u32 rests_on = 0;    // the innermost level of an assertion that it depends on
    u32 dies_with = 0;   // that level, or a deeper one whose term numbers it mentions
    bool named = false;  // whether it depends on a named assertion
  };
  struct Level {
    std::size_t first_term;    // its first term number
    std::vector<u32> clauses;  // the numbers of those that die with it, among others since replaced
  };

  std::vector<Term> numbered_{kNone};  // the term of each number
  Clauses clauses_;
  std::vector<Origin> origins_;                  // by clause number
  std::vector<Level> levels_{{1, {}}, {0, {}}};  // those of the script, then that of the query
};

class Derivation : public Numbering {
 public:
  Derivation(Source& input, Source& certificate, Verdicts& verdicts) : context_(input, verdicts), in_(certificate) {}

  Tag next_step() { return in_.step(numbered_.size()); }

  Term read_literal() { return resolve(in_.literal()); }

  std::span<Term> read_terms() {
    in_.literals(list_);
    for (Term& item : list_) item = resolve(item);
    return list_;
  }

  Sort read_sort() {
    return in_.expression([&](Lexer& lexer) { return context_.parser.sort(lexer, Parser::Place::Certificate); });
  }

  u64 read_natural() { return in_.natural(); }

  TermSpan read_clause() { return clauses_[in_.clause()]; }

  /// Takes a step that defines a term or a clause, or deletes clauses. False for any other.
  bool derivation_step(Tag tag) {
    if (defines_clause(tag)) {
      clause_step(tag);
    } else if (defines_term(tag)) {
      numbered_.push_back(read_term(tag));
    } else if (tag == Tag::Delete) {
      in_.clauses(list_);
      for (const u32 number : list_) clauses_.erase(number);
    }
    return step_of(tag).kind != StepKind::Other || tag == Tag::Delete;
  }

  Model& model() { return model_; }

 protected:
  /// Removes the clauses that die with this level or a deeper one.
  void empty_levels(u32 outermost) {
    if (outermost == 0) {
      for (u32 number = 1; number < origins_.size(); ++number) clauses_.erase(number);
      origins_.clear();
    }
    for (Level& level : std::span(levels_).subspan(outermost)) {
      for (const u32 number : level.clauses) {
        if (clauses_.has(number) && origins_[number].dies_with >= outermost) clauses_.erase(number);
      }
      level.clauses.clear();
    }
    levels_.resize(query_level() + 1);
  }

  [[nodiscard]] u32 query_level() const { return context_.script.level() + 1; }

  Term read_term(Tag tag) {
    if (tag == Tag::Apply) {
      const Head head = read_operator();
      return context_.parser.apply(head, read_terms());
    }
    if (tag == Tag::Call) {
      const std::string_view name = in_.name();
      const Term function = context_.symbols.lookup(name).function;
      require(function != kNone, "not declared: ", name);
      return context_.parser.apply({.function = function}, read_terms());
    }
    if (tag == Tag::Element) {
      const Sort sort = read_sort();
      return model_.element(sort, in_.natural());
    }
    if (tag != Tag::Int && tag != Tag::Real) return context_.theories[step_of(tag).theory].term_step(tag, *this);
    const Number value = in_.rational();
    require(tag == Tag::Real || value.is_integer(), "an Int is not integral");
    return context_.terms.number(tag == Tag::Real ? kReal : kInt, value);
  }

  Context context_;
  Model model_{context_.build};
  Certificate in_;

 private:
  [[nodiscard]] Term resolve(u32 literal) const {
    if (literal < 2 || literal / 2 >= numbered_.size()) refuse_number("no such term: t", literal / 2);
    const Term term = numbered_[literal / 2];
    require(sign_of(literal) == 0 || context_.terms.sort(term) == kBool, "a negated term is not Boolean");
    return term ^ sign_of(literal);
  }

  Head read_operator() {
    const u64 code = in_.operator_code();
    if (code == 0) return in_.expression([&](Lexer& lexer) { return context_.parser.theory_operator(lexer); });
    require(code <= coded_operators_.size(), "unknown operator code");
    const Operator*& op = coded_operators_[code - 1];
    if (op == nullptr) op = context_.symbols.lookup(kCodedOperators[code - 1]).op;
    return {.op = op};
  }

  void clause_step(Tag tag) {
    if (tag == Tag::Assume) {
      clause_.assign(1, in_.literal());
    } else {
      in_.literals(clause_);
    }
    u32 newest = 0;
    for (Term& literal : clause_) {
      newest = std::max(newest, literal / 2);
      literal = resolve(literal);
      require(context_.terms.sort(literal) == kBool, "a literal is not Boolean");
    }
    Origin origin = tag == Tag::Assume ? assume(clause_[0]) : derive(tag);
    // The level that numbered the newest term. The outermost holds any, and the query's numbers none.
    const auto deeper =
        std::ranges::upper_bound(levels_.begin() + 1, levels_.end() - 1, newest, {}, &Level::first_term);
    origin.dies_with = std::max(origin.rests_on, static_cast<u32>(deeper - levels_.begin() - 1));
    store(in_.clause_number(), origin);
  }

  Origin assume(Term term) const {
    const Assertion* assertion = context_.script.find_assertion(term, false);
    if (assertion == nullptr) assertion = context_.script.find_assertion(term, true);
    if (assertion == nullptr) refuse("the term is not an active assertion");
    return {.rests_on = assertion->level, .named = assertion->label != kNone};
  }

  Origin derive(Tag rule) {
    const StepRow& step = step_of(rule);
    Theory* const theory = rule == Tag::Rup ? nullptr : &context_.theories[step.theory];
    Origin origin;
    context_.facts.reserve(context_.terms.size());
    context_.facts.deny(clause_);
    follow_hints(origin);
    if (theory != nullptr) {
      if (rule == Tag::Farkas) in_.rationals(context_.multipliers);
      const TermSpan parameters = rule == Tag::Farkas ? TermSpan() : read_terms();
      if (context_.facts.contradictory()) return origin;
      const bool are_ground =
          std::ranges::all_of(parameters, [&](Term term) { return context_.terms.is_ground(term); });
      require(are_ground || step.kind == StepKind::Rule, "a parameter has a free variable or sort parameter");
      theory->derive(rule, parameters);
      if (step.kind == StepKind::QueryAxiom) origin.rests_on = query_level();
    }
    require(context_.facts.contradictory(), "no contradiction is reached");
    return origin;
  }

  void follow_hints(Origin& origin) {
    in_.hints(hints_);
    for (const Hint hint : hints_) {
      if (hint.code % 2 != 0) {
        offer_definition(context_.terms, context_.facts, resolve(hint.code - 1), hint.index);
        continue;
      }
      const TermSpan clause = clauses_[hint.code / 2];
      if (context_.facts.contradictory()) continue;
      context_.facts.offer(clause);
      origin.rests_on = std::max(origin.rests_on, origins_[hint.code / 2].rests_on);
      origin.named |= origins_[hint.code / 2].named;
    }
  }

  void store(u32 number, Origin origin) {
    clauses_.store(number, clause_);
    if (number >= origins_.size()) origins_.resize(number + 1);
    origins_[number] = origin;
    if (origin.dies_with == 0) return;
    std::vector<u32>& mortal = levels_[origin.dies_with].clauses;
    mortal.push_back(number);
    if (mortal.size() <= 4 * origins_.size()) return;
    std::ranges::sort(mortal);  // numbers are used again, and the list must not grow with the steps
    mortal.erase(std::unique(mortal.begin(), mortal.end()), mortal.end());
  }

  std::array<const Operator*, std::size(kCodedOperators)> coded_operators_{};  // each is looked up at its first use

  // The fields of the current step.
  std::vector<Term> clause_;
  std::vector<Term> list_;
  std::vector<Hint> hints_;
};

}  // namespace probant::check
