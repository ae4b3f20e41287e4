// Not every deduction is worth a step. One that takes a conjunction apart, evaluates a formula from its parts, or says
// a fact in other words is passed over, and its fact is cited by the sources of its premises.
#include "solver/tools/explain/narration.hpp"

#include <algorithm>
#include <map>

#include "solver/tools/explain/wording.hpp"

namespace probant::tools::explain {

using proof::Tag;

namespace {

constexpr std::size_t kMaxCited = 6;
constexpr std::size_t kMaxFactsOfAnExample = 8;
constexpr std::size_t kMaxExampleFactWidth = 50;

std::string case_suffix(std::size_t position) {
  constexpr std::size_t kLetters = 26;
  return position < kLetters ? std::string(1, static_cast<char>('a' + position)) : "." + std::to_string(position + 1);
}

class Narrator {
 public:
  Narrator(const TermTable& terms, const std::vector<Lemma>& lemmas, const std::vector<std::string>& names,
           Notation& notation, std::size_t limit, Account& account)
      : terms_(terms), lemmas_(lemmas), names_(names), notation_(notation), limit_(limit), account_(account) {}

  /// Recurses no deeper than the search that found the cases.
  void tell(const Argument& argument, std::size_t depth) {
    for (const auto& [fact, rule] : argument.deductions) deduce(fact, *rule, depth);
    if (argument.contradiction != nullptr) return contradict(*argument.contradiction, depth);
    const std::string number = std::to_string(++steps_);
    add({Step::Kind::Split, depth, "step " + number}, argument.grounds, [&](Step& step) {
      step.headline = "There are " + std::to_string(argument.cases.size()) + " cases" +
                      (argument.grounds.empty() ? "." : ", from:");
      step.table = list_facts(argument.grounds, notation_, cite_);
    });
    for (std::size_t position = 0; position < argument.cases.size(); ++position) {
      const Argument& branch = argument.cases[position];
      const std::string name = "case " + number + case_suffix(position);
      // The last case needs no room of its own, which keeps a long argument from drifting to the right.
      const bool goes_on = position + 1 == argument.cases.size() && branch.contradiction == nullptr;
      add({Step::Kind::Case, depth, name}, {}, [&](Step& step) {
        step.headline = notation_.show(branch.supposed) + (goes_on ? ". Only this case is left." : "");
        step.sources = {"step " + number};
      });
      sources_[branch.supposed] = {name};
      narrowed_.erase(branch.supposed);
      tell(branch, goes_on ? depth : depth + 1);
    }
  }

 private:
  using Sources = std::vector<std::string>;

  static std::vector<Term> premises_of(const Rule& rule, Term conclusion) {
    std::vector<Term> premises;
    for (const Term literal : rule.literals) {
      if (literal != conclusion && std::ranges::find(premises, ~literal) == premises.end())
        premises.push_back(~literal);
    }
    return premises;
  }

  [[nodiscard]] bool is_disjunction(Term term) const { return terms_.op(term) == Op::Or && !term.negated(); }

  Sources sources_of(const std::vector<Term>& facts) {
    Sources all;
    for (const Term fact : facts) {
      for (const std::string& source : sources_[fact]) {
        if (std::ranges::find(all, source) == all.end()) all.push_back(source);
      }
    }
    return all;
  }

  std::string cite(Term fact) {
    const Sources& sources = sources_[fact];
    std::string text;
    for (std::size_t i = 0; i < std::min(sources.size(), kMaxCited); ++i) text += (i > 0 ? ", " : "") + sources[i];
    return sources.empty() ? "always true" : sources.size() > kMaxCited ? text + ", ..." : text;
  }

  template <typename Word>
  void add(Step step, const std::vector<Term>& premises, Word word) {
    if (steps_ > limit_) {
      account_.steps_left_out += step.kind == Step::Kind::Case ? 0 : 1;
      return;
    }
    step.sources = sources_of(premises);
    word(step);
    account_.steps.push_back(std::move(step));
  }

  /// With the premises of each narrowed disjunction in its place.
  [[nodiscard]] std::vector<Term> unfolded(const std::vector<Term>& premises) const {
    std::vector<Term> all;
    for (const Term premise : premises) {
      const auto found = narrowed_.find(premise);
      const Terms own = found == narrowed_.end() ? Terms(&premise, 1) : Terms(found->second);
      all.insert(all.end(), own.begin(), own.end());
    }
    return all;
  }

  void word_rule(const Rule& rule, Term conclusion, Step& step) {
    if (rule.kind == Rule::Kind::Lemma) {
      Step worded = word_lemma(terms_, lemmas_[rule.source], conclusion, notation_, cite_);
      step.headline = std::move(worded.headline);
      step.table = std::move(worded.table);
      return;
    }
    step.headline = conclusion.valid() ? notation_.show(conclusion) + ", from:" : "Contradiction between:";
    step.table = list_facts(unfolded(premises_of(rule, conclusion)), notation_, cite_);
    if (rule.kind != Rule::Kind::Given) return;
    if (step.table.empty()) step.headline = "Contradiction:";
    step.table.push_back({notation_.show(rule.literals[0]), names_[rule.source]});
    step.sources.push_back(names_[rule.source]);
  }

  bool is_worth_a_step(Term fact, const Rule& rule, const std::vector<Term>& premises) {
    const auto informative = std::ranges::count_if(premises, [&](Term premise) { return !sources_[premise].empty(); });
    if (rule.kind == Rule::Kind::Connective) return fact != rule.literals[0] && informative > 1;
    const Lemma& lemma = lemmas_[rule.source];
    if (lemma.rule != Tag::Farkas && lemma.rule != Tag::Congruence) return !lemma.restates;
    const bool only_rewrites = lemma.rule == Tag::Congruence && informative == 1 && premises.size() > 1;
    return !lemma.restates && informative > 0 && !only_rewrites;
  }

  void deduce(Term fact, const Rule& rule, std::size_t depth) {
    const std::vector<Term> premises = premises_of(rule, fact);
    narrowed_.erase(fact);
    if (rule.kind == Rule::Kind::Given) {
      sources_[fact] = {names_[rule.source]};
    } else if (rule.kind == Rule::Kind::Connective && is_disjunction(fact) && is_disjunction(~rule.literals[0])) {
      narrowed_[fact] = unfolded(premises);
      sources_[fact] = sources_of(premises);
    } else if (is_worth_a_step(fact, rule, premises)) {
      const std::string name = "step " + std::to_string(++steps_);
      add({Step::Kind::Deduction, depth, name}, premises, [&](Step& step) { word_rule(rule, fact, step); });
      sources_[fact] = {name};
    } else {
      sources_[fact] = sources_of(premises);
    }
  }

  void contradict(const Rule& rule, std::size_t depth) {
    add({Step::Kind::Contradiction, depth, "step " + std::to_string(++steps_)}, premises_of(rule, Term()),
        [&](Step& step) { word_rule(rule, Term(), step); });
  }

  const TermTable& terms_;
  const std::vector<Lemma>& lemmas_;
  const std::vector<std::string>& names_;
  Notation& notation_;
  std::size_t limit_;
  Account& account_;
  std::map<Term, Sources> sources_;
  std::map<Term, std::vector<Term>> narrowed_;  // disjunctions that are left of a larger one, and no step
  const Citation cite_ = [this](Term fact) { return cite(fact); };
  std::size_t steps_ = 0;
};

}  // namespace

void narrate(const TermTable& terms, const Argument& argument, const std::vector<Lemma>& lemmas,
             const std::vector<std::string>& names, Notation& notation, std::size_t limit, Account& account) {
  Narrator(terms, lemmas, names, notation, limit, account).tell(argument, 0);
}

std::size_t count_steps(const TermTable& terms, const Argument& argument, const std::vector<Lemma>& lemmas,
                        const std::vector<std::string>& names, Notation& notation) {
  Account account;
  narrate(terms, argument, lemmas, names, notation, 0, account);
  return account.steps_left_out;
}

void give_examples(const TermTable& terms, const std::vector<Lemma>& lemmas, const std::vector<Term>& given,
                   const std::vector<std::string>& names, Notation& notation, std::size_t limit, Account& account) {
  const Citation cite = [&](Term fact) {
    const auto found = std::ranges::find(given, fact);
    return found == given.end() ? "in this case" : names[found - given.begin()];
  };
  std::vector<const Lemma*> chosen;
  for (const Lemma& lemma : lemmas) {
    if (!lemma.restates) chosen.push_back(&lemma);
  }
  std::ranges::stable_sort(chosen, {}, [&](const Lemma* lemma) {
    const bool is_wide =
        std::ranges::any_of(lemma->facts, [&](Term fact) { return notation.width_of(fact) > kMaxExampleFactWidth; });
    return std::tuple(lemma->facts.size() > kMaxFactsOfAnExample, is_wide, lemma->facts.size() < 3);
  });
  account.steps_left_out = chosen.size() - std::min(chosen.size(), limit);
  chosen.resize(chosen.size() - account.steps_left_out);
  for (const Lemma* lemma : chosen) {
    account.steps.push_back(word_lemma(terms, *lemma, Term(), notation, cite));
    account.steps.back().name = "step " + std::to_string(account.steps.size());
  }
}

}  // namespace probant::tools::explain
