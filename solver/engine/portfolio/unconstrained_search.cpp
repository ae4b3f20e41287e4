// Looks for a model without the terms that can take any value (after Brummayer and Bruttomesso).
//
// A constant is unconstrained, and so is a term whose unconstrained arguments, which nothing else uses, can give it
// every value: x + t is, whatever t is. Each greatest such term becomes a new constant. A model of what remains is
// completed by passing their values down, inner terms first, so that each t has its value by then.
#include <algorithm>

#include "solver/engine/engine.hpp"
#include "solver/engine/portfolio/model_search.hpp"
#include "solver/engine/portfolio/word_census.hpp"

namespace probant {

namespace {

constexpr std::uint64_t kStepsOfKeptSubterm = 16;

class UnconstrainedSearch final : public ModelSearch {
 public:
  UnconstrainedSearch(const SearchTask& task, Terms formulas)
      : task_(task), budget_(task.budget), subterms_(subterms(terms_, formulas)) {
    for (const Term formula : formulas) uses_.set(formula, uses_[formula] + 1);
    for (const Term term : subterms_) {
      for (const Term arg : terms_.args(term)) uses_.set(arg, uses_[arg] + 1);
    }
    for (const Term term : subterms_) classify(term);
    Replacement replacement(terms_);
    for (const Term term : subterms_) {
      if (kinds_[term] != Kind::Greatest || terms_.args(term).empty()) continue;
      replaced_.push_back({term, terms_.call(terms_.declare("@any", {}, terms_.sort(term)), {})});
      replacement.set(term, replaced_.back().constant);
    }
    if (replaced_.empty()) return;
    for (const Term formula : formulas) formulas_.push_back(replacement.apply(formula));
    kept_ = subterms(terms_, formulas_);
  }

  /// Whether half of the terms are gone, or of the products.
  [[nodiscard]] bool is_worthwhile() const {
    const auto is_product = [&](Term term) {
      return terms_.op(term) == Op::BvMultiply || terms_.op(term) == Op::BvDivide || terms_.op(term) == Op::BvRemainder;
    };
    const auto products = std::ranges::count_if(subterms_, is_product);
    const bool has_fewer_products = products > 0 && 2 * std::ranges::count_if(kept_, is_product) <= products;
    return !replaced_.empty() &&
           (task_.options.word_unconstrained == 2 || 2 * kept_.size() <= subterms_.size() || has_fewer_products);
  }

  Outcome resume(std::uint64_t steps) override {
    budget_.start(steps);
    if (!engine_) {
      if (steps < kept_.size() * kStepsOfKeptSubterm) return Outcome::Paused;
      budget_.get().spend(kept_.size() * kStepsOfKeptSubterm / 2);
      engine_ = std::make_unique<Engine>(terms_, task_.options, budget_.get(), nullptr);
      for (const Term formula : formulas_) engine_->assert_formula(formula);
    }
    if (engine_->check({}) == sat::Result::Sat) return Outcome::Sat;
    return budget_.get().exhausted() || task_.budget.exhausted() ? Outcome::Paused : Outcome::GaveUp;
  }

  Model model() override {
    Model model = engine_->model();
    for (const auto [term, constant] : replaced_) {
      for (wishes_ = {{term, model.evaluate(constant)}}; !wishes_.empty();) {
        const Model::Entry wish = wishes_.back();
        wishes_.pop_back();
        pass_down(model, wish.point.positive(), wish.value ^ wish.point.negated());
      }
    }
    model.drop_entries_from(first_symbol_);
    ++models_;
    return model;
  }

  void report(Statistics& statistics) const override { statistics.add("unconstrained.models", models_); }

 private:
  /// An `Inner` term takes its value from its one user.
  enum class Kind : std::uint8_t { Constrained, Greatest, Inner };
  struct Replaced {
    Term term, constant;
  };

  void classify(Term term) {
    if (terms_.sort(term) != Sort::Bool && !words_.is_word(term)) return;
    const Terms args = terms_.args(term);
    const auto is_free = [&](Term arg) { return kinds_[arg] == Kind::Greatest && uses_[arg] == 1; };
    Terms taken;
    switch (terms_.op(term)) {
      case Op::Call:
        if (args.empty()) kinds_.set(term, Kind::Greatest);
        return;
      case Op::BvMultiply:
        if (args.size() == 2 && (is_odd(args[0]) || is_odd(args[1]))) {
          taken = args.subspan(is_odd(args[0]) ? 1 : 0, 1);
          break;
        }
        [[fallthrough]];
      case Op::Or:
      case Op::BvAnd:
      case Op::BvOr:
      case Op::BvNot:
      case Op::BvDivide:
      case Op::BvRemainder:
      case Op::ShiftLeft:
      case Op::ShiftRight:
      case Op::ShiftRightSigned:
      case Op::BvLessEqual:
      case Op::Concat:
      case Op::Extract: taken = args; break;
      case Op::Ite: taken = args.subspan(1); break;
      case Op::Equal:
      case Op::BvAdd:
      case Op::BvSubtract:
      case Op::BvXor:
        if (const auto found = std::ranges::find_if(args, is_free); found != args.end()) taken = Terms(&*found, 1);
        break;
      default: return;
    }
    if (taken.empty() || !std::ranges::all_of(taken, is_free)) return;
    kinds_.set(term, Kind::Greatest);
    for (const Term arg : taken) kinds_.set(arg, Kind::Inner);
  }

  [[nodiscard]] bool is_odd(Term word) const { return terms_.is_number(word) && test_bit(terms_.number(word), 0); }

  void pass_down(Model& model, Term term, Term value) {
    const Terms args = terms_.args(term);
    if (args.empty()) return model.set(term, value);
    for (std::uint32_t position = 0; position < args.size(); ++position) {
      if (kinds_[args[position]] != Kind::Inner) continue;
      wishes_.push_back({args[position], model.evaluate(argument_for(term, position, value))});
    }
  }

  /// What the argument must be for the term to have the value, in terms of the arguments that are not `Inner`.
  Term argument_for(Term term, std::uint32_t position, Term value) {
    const Op op = terms_.op(term);
    const Terms args = terms_.args(term);
    const auto constant = [&](const Rational& number) { return words_.constant(number, words_.width(args[position])); };
    const auto without_others = [&](Op inverse) {
      Term rest = value;
      for (std::uint32_t other = 0; other < args.size(); ++other) {
        if (other != position) rest = words_.apply(inverse, {rest, args[other]});
      }
      return rest;
    };
    switch (op) {
      case Op::Equal: {
        const Term other = args[1 - position];
        return value == kTrue ? other : words_.is_word(other) ? words_.invert(other) : ~other;
      }
      case Op::BvAdd: return without_others(Op::BvSubtract);
      case Op::BvXor: return without_others(Op::BvXor);
      case Op::BvSubtract: return position == 0 ? without_others(Op::BvAdd) : words_.apply(op, {args[0], value});
      case Op::BvNot: return words_.invert(value);
      case Op::BvMultiply:
        if (args.size() == 2 && is_odd(args[1 - position]))
          return words_.apply(op, {value, inverse(args[1 - position])});
        [[fallthrough]];
      case Op::BvDivide: return position == 0 ? value : constant(1);
      case Op::BvRemainder:
      case Op::ShiftLeft:
      case Op::ShiftRight:
      case Op::ShiftRightSigned: return position == 0 ? value : constant(0);
      case Op::BvLessEqual: return constant(position == 0 && value == kFalse ? 1 : 0);
      case Op::Concat:
        return words_.extract(value, position == 0 ? words_.width(args[1]) : 0, words_.width(args[position]));
      case Op::Extract: return constant(terms_.number(value) * power_of_two(terms_.data(term)));
      default: return value;  // `or`, `ite`, `bvand` and `bvor`
    }
  }

  Term inverse(Term odd) {
    const mpz_class modulus = to_integer(power_of_two(words_.width(odd)));
    mpz_class result = to_integer(terms_.number(odd));
    mpz_invert(result.get_mpz_t(), result.get_mpz_t(), modulus.get_mpz_t());
    return words_.constant(from_integer(result), words_.width(odd));
  }

  SearchTask task_;
  TermTable& terms_ = task_.terms;
  Words words_{terms_};
  InnerBudget budget_;
  Symbol first_symbol_ = terms_.declare("@first", {}, Sort::Bool);

  std::vector<Term> subterms_;
  TermMap<std::uint32_t> uses_;
  TermMap<Kind> kinds_;
  std::vector<Replaced> replaced_;  // inner ones first
  std::vector<Term> formulas_;
  std::vector<Term> kept_;  // their subterms

  std::unique_ptr<Engine> engine_;
  std::vector<Model::Entry> wishes_;  // terms with the values that they must get
  std::uint64_t models_ = 0;
};

}  // namespace

std::unique_ptr<ModelSearch> make_unconstrained_search(const SearchTask& task, Terms formulas) {
  auto search = std::make_unique<UnconstrainedSearch>(task, formulas);
  if (!search->is_worthwhile()) return nullptr;
  return search;
}

}  // namespace probant
