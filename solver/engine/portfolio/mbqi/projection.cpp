#include "solver/engine/portfolio/mbqi/projection.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "solver/engine/portfolio/mbqi/witnesses.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::uint64_t kFewValues = 256;

class Projector {
 public:
  Projector(TermTable& terms, LinearForms& forms, Model& model, Terms variables)
      : terms_(terms), forms_(forms), model_(model), variables_(variables) {
    for (const Term variable : variables) places_[variable];
  }

  Projection run(Terms literals) {
    for (const Term literal : literals) keep(literal);
    // A variable that an equation defines costs no case, so those go first.
    for (const bool only_defined : {true, false}) {
      for (auto variable = variables_.rbegin(); variable != variables_.rend(); ++variable) {
        if (places_.contains(*variable) && (!only_defined || is_defined(*variable))) eliminate(*variable);
      }
    }
    Replacement witnesses(terms_);
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step)
      witnesses.set(step->first, substitute(witnesses, step->second));
    for (const Term variable : variables_) result_.witnesses.push_back(witnesses.apply(variable));
    std::erase(literals_, kTrue);
    result_.literals = std::move(literals_);
    return std::move(result_);
  }

 private:
  void keep(Term literal) {
    if (literal == kTrue || !kept_.insert(literal).second) return;
    for (const Term part : subterms(terms_, {literal})) {
      if (const auto found = places_.find(part); found != places_.end()) found->second.push_back(literals_.size());
    }
    literals_.push_back(literal);
  }

  [[nodiscard]] bool is_defined(Term variable) const {
    return std::ranges::any_of(places_.at(variable), [&](std::size_t place) {
      const Term literal = literals_[place];
      return !literal.negated() && terms_.op(literal) == Op::Equal &&
             std::ranges::count(terms_.args(literal), variable) == 1;
    });
  }

  /// It keeps sums flat, and folds what has become constant.
  Term substitute(Replacement& replacement, Term root) {
    const auto combine = [&](Term term, Terms args) {
      if (std::ranges::equal(args, terms_.args(term))) return term;
      const Term made = terms_.rebuild(term, args);
      const Op op = terms_.op(made);
      if (op == Op::Equal && args[0] == args[1]) return kTrue;
      if (std::ranges::all_of(args, [&](Term arg) { return terms_.is_value(arg); })) {
        if (const Term value = fold(terms_, term, args); value.valid()) return value;
      }
      if ((op == Op::Equal || op == Op::LessEqual) && is_numeric(terms_.sort(args[0]))) {
        if (forms_.difference(args[0], args[1]).monomials.empty()) return model_.evaluate(made);
      }
      if (!is_numeric(terms_.sort(made)) || forms_.is_leaf(made)) return made;
      const LinearForm form = forms_.form(made);
      return forms_.make_term(form.monomials, form.constant, terms_.sort(made));
    };
    return replacement.apply(
        root, [](Term) { return Term(); }, combine);
  }

  Occurrences occurrences_of(Term variable) {
    Occurrences found{variable};
    for (const std::size_t place : places_.at(variable)) {
      if (literals_[place] != kTrue) found.literals.push_back(std::exchange(literals_[place], kTrue));
    }
    for (const Term part : subterms(terms_, found.literals)) {
      if (part == variable || std::ranges::any_of(terms_.args(part), [&](Term arg) { return found.is_in(arg); }))
        found.holders.insert(part.index());
    }
    return found;
  }

  /// Returns whether the literals stay true.
  bool try_witness(const Occurrences& occurrences, Term witness) {
    if (!witness.valid()) return false;
    Replacement replacement(terms_);
    replacement.set(occurrences.variable, witness);
    std::vector<Term> literals;
    for (const Term literal : occurrences.literals) {
      literals.push_back(substitute(replacement, literal));
      if (model_.evaluate(literals.back()) != kTrue) return false;
    }
    places_.erase(occurrences.variable);
    for (const Term literal : literals) keep(literal);
    steps_.emplace_back(occurrences.variable, witness);
    return true;
  }

  void eliminate(Term variable) {
    const Occurrences occurrences = occurrences_of(variable);
    const auto suits = [&](Term witness) { return try_witness(occurrences, witness); };
    const Sort sort = terms_.sort(variable);
    if (occurrences.literals.empty() && suits(model_.default_value(sort))) return;
    if (suits(linear_witness(terms_, forms_, model_, occurrences))) return;
    if (std::ranges::any_of(inverse_witnesses(terms_, model_, occurrences), suits)) return;
    result_.has_guess = result_.has_guess || model_.universe().measure(sort).size > kFewValues;
    if (!suits(model_.evaluate(variable))) throw NotEvaluable("a model does not satisfy its own implicant");
  }

  TermTable& terms_;
  LinearForms& forms_;
  Model& model_;
  Terms variables_;
  std::vector<Term> literals_;  // true where one has been replaced
  std::set<Term> kept_;
  std::map<Term, std::vector<std::size_t>> places_;  // of the literals that mention each variable that is left
  std::vector<std::pair<Term, Term>> steps_;         // a witness mentions only the variables of later ones
  Projection result_;
};

}  // namespace

Projection project(TermTable& terms, LinearForms& forms, Model& model, Terms variables, Terms literals) {
  return Projector(terms, forms, model, variables).run(literals);
}

}  // namespace probant::mbqi
