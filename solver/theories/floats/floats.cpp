// The theory of floating point. It tries the cheapest reasoning first, and builds circuits last.
//
// During the search it propagates ranges. At a full assignment it gives each float a value: one that has bits in the
// SAT core takes theirs, any other leaf a point of its range, and any other term what its operator computes. If an atom
// is wrong under these values, it splits ranges for a while, and then tries lemmas about reals. Only then does it
// unfold what is wrong into bit-vectors: first atoms, whose sides thereby get bits, and in later rounds the operators
// that those bits disagree with.
//
// Each float and mode is also in the congruence closure, so equal arguments give equal results without a circuit.
#include <algorithm>
#include <vector>

#include "solver/terms/walk.hpp"
#include "solver/theories/egraph/egraph.hpp"
#include "solver/theories/floats/real_link.hpp"
#include "solver/theories/floats/semantics.hpp"
#include "solver/theories/floats/splitter.hpp"
#include "solver/theories/floats/unfolding.hpp"
#include "solver/theories/rewriting/rules.hpp"

namespace probant::floats {

namespace {

constexpr std::uint64_t kFirstSplittingSteps = 4000;
constexpr std::uint8_t kMaxExposures = 8;

/// How large the circuit of a term is. The smallest are unfolded as soon as the term has bits.
enum class Cost : std::uint8_t { Wiring, Comparison, Conversion, Shifter, Multiplier, Divider, Real };

Cost cost_of(Op op) {
  switch (op) {
    case Op::Equal:
    case Op::FpLessEqual: return Cost::Comparison;
    case Op::FpFromSigned:
    case Op::FpFromUnsigned: return Cost::Conversion;
    case Op::FpAdd:
    case Op::FpRound:
    case Op::FpToFp:
    case Op::FpToSigned:
    case Op::FpToUnsigned: return Cost::Shifter;
    case Op::FpMultiply: return Cost::Multiplier;
    case Op::FpFromReal:
    case Op::FpToReal: return Cost::Real;
    case Op::FpFma:
    case Op::FpDivide:
    case Op::FpSqrt:
    case Op::FpRemainder: return Cost::Divider;
    default: return Cost::Wiring;
  }
}

class Floats final : public Theory {
 public:
  explicit Floats(Context& context) : context_(context), terms_(context.terms) {}

  void add_atom(Term atom, Lit lit) override;
  /// Besides floats and modes, it takes their bits and their conversions to other sorts.
  void add_shared(Term term) override;

  void assign(Lit lit) override { bounds_.notice(lit.var()); }
  void propagate() override;
  void explain(Lit /*implied*/, std::uint32_t /*token*/, sat::Lemma& /*lemma*/) override {}
  sat::FinalCheck final_check() override;
  void restarted() override;

  void open_level() override { levels_.push_back(bounds_.mark()); }
  void close_levels(std::uint32_t count) override {
    bounds_.undo(levels_[levels_.size() - count]);
    levels_.resize(levels_.size() - count);
  }
  void push() override {
    scopes_.push_back({taken_.size(), bounds_.mark()});
    flags_.push();
    exposures_.push();
    reals_.push();
  }
  void pop() override {
    taken_.resize(scopes_.back().taken);
    bounds_.remove_since(scopes_.back().bounds);
    scopes_.pop_back();
    flags_.pop();
    exposures_.pop();
    reals_.pop();
  }

  Term value(Term shared) override { return values_[shared]; }
  void add_to_model(Model& model) override;
  void report(Statistics& statistics) const override;

 private:
  enum Flag : std::uint8_t { kTaken = 1, kHasBits = 2, kUnfolded = 4 };
  struct Scope {
    std::size_t taken;
    Bounds::Mark bounds;
  };

  [[nodiscard]] bool has(Term term, Flag flag) const { return (flags_[term] & flag) != 0; }
  void set(Term term, Flag flag) { flags_.set(term, flags_[term] | flag); }
  [[nodiscard]] bool is_own(Term term) const { return owner(terms_.kind(terms_.sort(term))) == TheoryId::Floats; }
  [[nodiscard]] bool is_true(Term formula) const {
    return context_.sat.value(context_.find_literal(formula)) == sat::Value::True;
  }

  void take(Term root);
  void evaluate();
  Term computed_value(Term term);
  Term value_of_bits(Term term);
  Splitter::Outcome split();
  void set_conflict(Terms clause, ClauseId id);
  sat::FinalCheck unfold_cheapest();
  bool expose_ranges();
  void unfold(Term term);

  Context& context_;
  TermTable& terms_;
  Bounds bounds_{context_};
  Splitter splitter_{context_, bounds_};
  std::vector<Term> taken_;  // floats, modes, atoms and conversions, arguments first
  TermMap<std::uint8_t> flags_;
  std::vector<Bounds::Mark> levels_;
  std::vector<Scope> scopes_;

  TermMap<Term> values_;     // at the last final check
  std::vector<Term> wrong_;  // the terms whose operator does not give them their value
  RealLink reals_{context_, bounds_, values_};
  TermMap<std::uint8_t> exposures_;  // how often the range of a conversion has been made an atom
  std::vector<Term> stack_;
  std::vector<Term> args_;

  // Each time that splitting gives up, it gets twice the steps, and waits until the search has spent as many.
  std::uint64_t splitting_steps_ = kFirstSplittingSteps;
  std::uint64_t gave_up_at_ = UINT64_MAX;

  std::uint64_t bound_conflicts_ = 0;
  std::array<std::uint64_t, 7> unfolded_{};  // by cost
};

void Floats::take(Term root) {
  const auto operands = [&](Term term) {
    const Op op = terms_.op(term);
    const bool is_open = owner(op) == TheoryId::Floats || op == Op::Ite || op == Op::Equal;
    return is_open ? terms_.args(term) : std::span<const Term>();
  };
  walk_up(
      root, stack_, [&](Term term) { return has(term, kTaken) || (term != root && !is_own(term)); }, operands,
      [&](Term term) {
        set(term, kTaken);
        taken_.push_back(term);
        bounds_.add_term(term);
        reals_.add(term);
      });
}

void Floats::add_atom(Term atom, Lit lit) {
  take(atom);
  bounds_.add_atom(atom, lit);
  context_.watch(lit.var(), TheoryId::Floats);
  context_.graph().add_atom(atom, lit);
}

void Floats::add_shared(Term term) {
  if (terms_.op(term) != Op::FpBits) {
    take(term);
    if (terms_.op(term) == Op::FpToIeee) unfold(term);
    return;
  }
  const Term source = terms_.arg(term, 0);
  take(source);
  set(source, kHasBits);
  if (cost_of(terms_.op(source)) == Cost::Wiring) unfold(source);
}

void Floats::set_conflict(Terms clause, ClauseId id) {
  ++bound_conflicts_;
  std::vector<Lit> literals;
  for (const Term term : clause) literals.push_back(context_.find_literal(term));
  context_.sat.set_conflict(literals, id);
}

void Floats::propagate() {
  if (bounds_.propagate()) return;
  const auto [clause, parameters] = bounds_.explain();
  set_conflict(clause, context_.proof.axiom(proof::Tag::FloatBounds, clause, {}, parameters));
}

Term Floats::value_of_bits(Term term) {
  const Rational& bits = terms_.number(context_.shared_value(bits_of(terms_, term)));
  if (is_mode(terms_, term)) return terms_.make_number(bits, terms_.sort(term));
  return float_value(terms_, terms_.sort(term), format_of(terms_, term).rank_of(to_integer(bits)));
}

/// None for a leaf, and where the standard leaves the value open.
Term Floats::computed_value(Term term) {
  const Op op = terms_.op(term);
  if (terms_.is_value(term)) return term;
  if (op == Op::Ite) return values_[terms_.arg(term, is_true(terms_.arg(term, 0)) ? 1 : 2)];
  if (owner(op) != TheoryId::Floats && op != Op::Equal) return {};
  args_.clear();
  for (const Term arg : terms_.args(term)) args_.push_back(is_own(arg) ? values_[arg] : context_.shared_value(arg));
  return fold(terms_, term, args_);
}

void Floats::evaluate() {
  wrong_.clear();
  for (const Term term : taken_) {
    const Term computed = computed_value(term);
    Term actual = computed;
    bool has_other_nan = false;  // than the one pattern, which its circuit would give
    if (!is_own(term)) {
      actual = terms_.sort(term) == Sort::Bool ? truth(is_true(term)) : context_.shared_value(term);
    } else if (has(term, kHasBits)) {
      actual = value_of_bits(term);
      has_other_nan = bits_of(terms_, actual) != context_.shared_value(bits_of(terms_, term));
    } else if (!computed.valid()) {
      const Bounds::Id node = may_be_open(terms_.op(term)) ? Bounds::kNone : bounds_.find(term);
      actual =
          float_value(terms_, terms_.sort(term), integer_of_rank(node == Bounds::kNone ? 0 : splitter_.point(node)));
    }
    values_.set(term, actual);
    if (has_other_nan || (computed.valid() && computed != actual)) wrong_.push_back(term);
  }
  context_.budget.spend(taken_.size() / 4);
}

Splitter::Outcome Floats::split() {
  const std::uint64_t now = context_.budget.steps();
  if (now < gave_up_at_) {  // another query has begun
    splitting_steps_ = kFirstSplittingSteps;
    gave_up_at_ = UINT64_MAX;
  }
  const bool is_due = gave_up_at_ == UINT64_MAX || now - gave_up_at_ >= splitting_steps_;
  if (context_.options.float_splitting == 0 || !is_due) return Splitter::Outcome::GaveUp;
  const Splitter::Outcome outcome = splitter_.run(splitting_steps_);
  const bool has_used_up_its_steps = context_.budget.steps() - now >= splitting_steps_;
  if (outcome != Splitter::Outcome::Refuted) gave_up_at_ = context_.budget.steps();
  if (has_used_up_its_steps) splitting_steps_ *= 2;
  return outcome;
}

sat::FinalCheck Floats::final_check() {
  evaluate();
  if (wrong_.empty()) return sat::FinalCheck::Consistent;
  if (reals_.tie()) return sat::FinalCheck::Continue;
  const Splitter::Outcome outcome = split();
  if (outcome == Splitter::Outcome::Refuted) {
    const auto [clause, id] = splitter_.log_refutation();
    set_conflict(clause, id);
    return sat::FinalCheck::Continue;
  }
  const bool has_point = outcome == Splitter::Outcome::Found;
  if (has_point) evaluate();
  const bool only_reals_differ =
      has_point || std::ranges::all_of(wrong_, [&](Term term) { return cost_of(terms_.op(term)) == Cost::Real; });
  if (!wrong_.empty() && !reals_.refine() && !(only_reals_differ && reals_.pin())) return unfold_cheapest();
  if (has_point || wrong_.empty()) gave_up_at_ = UINT64_MAX;
  return wrong_.empty() ? sat::FinalCheck::Consistent : sat::FinalCheck::Continue;
}

sat::FinalCheck Floats::unfold_cheapest() {
  std::erase_if(wrong_, [&](Term term) { return has(term, kUnfolded); });
  if (wrong_.empty()) {
    context_.set_incomplete("incomplete floating point");
    return sat::FinalCheck::GiveUp;
  }
  const auto cost = [&](Term term) { return cost_of(terms_.op(term)); };
  const Cost least = cost(std::ranges::min(wrong_, {}, cost));
  if (least > Cost::Conversion && (expose_ranges() || reals_.link_operators())) return sat::FinalCheck::Continue;
  for (const Term term : wrong_) {
    if (cost(term) == least) unfold(term);
  }
  return sat::FinalCheck::Continue;
}

/// Ranges know nothing of words. So the bounds of a float that is made from one become atoms, which its circuit
/// decides: first some powers of two, and then each end of its range that its value is beyond. Returns whether one is
/// new.
bool Floats::expose_ranges() {
  bool is_new = false;
  for (const Term term : taken_) {
    const Op op = terms_.op(term);
    const bool converts = cost_of(op) == Cost::Conversion;
    if ((!converts && op != Op::Fp) || bounds_.find(term) == Bounds::kNone || exposures_[term] == kMaxExposures)
      continue;
    const auto expose = [&](const mpz_class& rank, bool is_upper) {
      const Term value = float_value(terms_, terms_.sort(term), rank);
      const Term atom = terms_.make(Op::FpLessEqual, Sort::Bool, {is_upper ? term : value, is_upper ? value : term});
      if (context_.find_literal(atom).valid()) return;
      context_.sat.set_phase(context_.literal(atom));
      is_new = true;
    };
    const Format format = format_of(terms_, term);
    if (converts && exposures_[term] == 0) {
      expose(0, false);
      for (std::uint32_t bits = 8; bits / 2 < Words(terms_).width(terms_.arg(term, 1)) + 4; bits *= 2) {
        const mpz_class rank = round_number(format, Mode::Up, two_to(bits));
        expose(rank, true);
        if (op == Op::FpFromSigned) expose(~rank, false);
      }
      exposures_.set(term, 1);
    }
    const Range range = bounds_.nodes()[bounds_.find(term)].range;
    const Rank rank = to_rank(rank_of(terms_, values_[term]));
    if (!range.has_numbers() || range.contains(Range::of(format, rank))) continue;
    exposures_.set(term, exposures_[term] + 1);
    expose(integer_of_rank(rank < range.low ? range.low : range.high), rank >= range.low);
  }
  return is_new;
}

/// A search among circuits may go on for long without a full assignment.
void Floats::restarted() {
  if (gave_up_at_ == UINT64_MAX || !bounds_.propagate() || split() != Splitter::Outcome::Refuted) return;
  const auto [clause, id] = splitter_.log_refutation();
  ++bound_conflicts_;
  context_.add_lemma(clause, id);
}

void Floats::unfold(Term term) {
  if (has(term, kUnfolded)) return;
  set(term, kUnfolded);
  ++unfolded_[static_cast<std::size_t>(cost_of(terms_.op(term)))];
  ProofLog& proof = context_.proof;
  const Term formula = unfolding(terms_, term);
  const ClauseId unit = proof.axiom(proof::Tag::Unfold, {formula}, {}, {term});
  if (terms_.op(term) != Op::Equal) return context_.assert_lemma(formula, unit);
  // An equality that combination has made need not be simplified, and the rewriter must not put another in its place.
  const Term of_bits = terms_.arg(formula, terms_.arg(formula, 0) == term ? 1 : 0);
  for (const bool holds : {false, true}) {
    const std::array clause = {term ^ holds, of_bits ^ !holds};
    context_.add_lemma(clause, proof.rup(clause, {unit, proof.definition(formula)}));
  }
  proof.release(unit);
}

void Floats::add_to_model(Model& model) {
  for (const Term term : taken_) {
    if (terms_.is_declared_constant(term)) model.set(term, values_[term]);
  }
}

void Floats::report(Statistics& statistics) const {
  const auto unfolded = [&](Cost cost) { return unfolded_[static_cast<std::size_t>(cost)]; };
  statistics.add("floats.bound-conflicts", bound_conflicts_);
  statistics.add("floats.splits", splitter_.splits());
  statistics.add("floats.real-lemmas", reals_.lemmas());
  statistics.add("floats.unfolded-atoms", unfolded(Cost::Comparison));
  statistics.add("floats.unfolded-sums-and-conversions", unfolded(Cost::Conversion) + unfolded(Cost::Shifter));
  statistics.add("floats.unfolded-reals", unfolded(Cost::Real));
  statistics.add("floats.unfolded-products-and-quotients", unfolded(Cost::Multiplier) + unfolded(Cost::Divider));
}

}  // namespace

std::unique_ptr<Theory> make_solver(Context& context) { return std::make_unique<Floats>(context); }

/// The rewriter folds operators on values by itself.
std::unique_ptr<Rules> make_rules(RewriteContext& /*context*/) { return nullptr; }

}  // namespace probant::floats
