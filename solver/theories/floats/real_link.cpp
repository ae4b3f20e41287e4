#include "solver/theories/floats/real_link.hpp"

#include <algorithm>

#include "solver/terms/walk.hpp"
#include "solver/theories/floats/semantics.hpp"

namespace probant::floats {

namespace {

constexpr std::uint8_t kMaxConstants = 40;
constexpr std::uint64_t kStepsOfLemma = 16;
constexpr std::uint32_t kShares = 1009;  // a prime, so that a point has all its digits

bool is_rounding(const TermTable& terms, Term x) {
  return has_exact_result(terms.op(x)) && terms.op(x) != Op::FpRound && is_mode(terms, terms.arg(x, 0)) &&
         !widens(terms, x);
}

bool is_finite_value(const TermTable& terms, Term x) {
  return terms.is_value(x) && format_of(terms, x).is_finite(rank_of(terms, x));
}

bool is_nonlinear(const TermTable& terms, Term x) {
  const Op op = terms.op(x);
  if (op != Op::FpMultiply && op != Op::FpDivide && op != Op::FpFma) return false;
  return !terms.is_value(terms.arg(x, 2)) && (op == Op::FpDivide || !terms.is_value(terms.arg(x, 1)));
}

}  // namespace

void RealLink::add(Term term) {
  if (context_.options.float_real_lemmas == 0) return;
  const Op op = terms_.op(term);
  if (gives_integers(term)) set(term, kIntegral);
  if (op != Op::FpToReal && op != Op::FpFromReal) return;
  Link link{term, term};
  if (op == Op::FpFromReal) {
    const LinearForm form = context_.forms.form(terms_.arg(term, 1));
    link = form.monomials.size() == 1 ? Link{term, form.monomials[0].leaf, form.monomials[0].coefficient, form.constant}
                                      : Link{term};
  }
  links_.push_back(std::move(link));
  if (op == Op::FpToReal) set(float_of(term), kLinked);
}

/// A guess, from its operands.
bool RealLink::gives_integers(Term x) const {
  if (!is_float(terms_, x)) return false;
  const auto is_integral = [&](Term arg) { return !is_float(terms_, arg) || has(arg, kIntegral); };
  switch (terms_.op(x)) {
    case Op::Number:
      return is_finite_value(terms_, x) && rational_of(format_of(terms_, x), rank_of(terms_, x)).is_integer();
    case Op::FpFromReal: return context_.forms.compare(terms_.arg(x, 1), terms_.make_number(0, Sort::Real)).integral;
    case Op::FpRound: return true;
    case Op::FpDivide: return false;
    default:
      return (has_exact_result(terms_.op(x)) || terms_.op(x) == Op::Ite) &&
             std::ranges::all_of(terms_.args(x), is_integral);
  }
}

void RealLink::push() {
  scopes_.emplace_back(links_.size(), tied_);
  flags_.push();
  constants_.push();
}

void RealLink::pop() {
  links_.resize(scopes_.back().first);
  tied_ = scopes_.back().second;
  known_bounds_.resize(tied_.bounds);
  scopes_.pop_back();
  flags_.pop();
  constants_.pop();
}

Term RealLink::float_of(Term conversion) const {
  return terms_.op(conversion) == Op::FpToReal ? terms_.arg(conversion, 0) : conversion;
}

Rational RealLink::real_value(Term conversion) const {
  const bool gives_real = terms_.op(conversion) == Op::FpToReal;
  return terms_.number(context_.shared_value(gives_real ? conversion : terms_.arg(conversion, 1)));
}

/// Without numbers for a format that has no ranges.
Range RealLink::range_of(Term x) const {
  return bounds_.find(x) == Bounds::kNone ? Range() : bounds_.nodes()[bounds_.find(x)].range;
}

/// Whether the real disagrees with the float's value, or with its range.
bool RealLink::is_wrong(Term conversion) const {
  const Term x = float_of(conversion);
  const Format format = format_of(terms_, x);
  const mpz_class rank = rank_of(terms_, values_[x]);
  if (terms_.op(conversion) == Op::FpToReal) {
    return format.is_finite(rank) && rational_of(format, rank) != real_value(conversion);
  }
  const Mode mode = mode_of(terms_, values_[terms_.arg(x, 0)]);
  if (rank != round_rational(format, mode, real_value(conversion))) return true;
  return bounds_.find(x) != Bounds::kNone && !range_of(x).contains(Range::of(format, to_rank(rank)));
}

Term RealLink::value_like(Term x, const mpz_class& rank) { return float_value(terms_, terms_.sort(x), rank); }

bool RealLink::may_get_constant(Term x) {
  if (constants_[x] == kMaxConstants) return false;
  constants_.set(x, constants_[x] + 1);
  return true;
}

// Lemmas.

void RealLink::add_lemma(Term formula, proof::Tag rule, Terms parameters) {
  if (has(formula, kAsserted)) return;
  set(formula, kAsserted);
  ++lemmas_;
  context_.budget.spend(kStepsOfLemma);
  context_.assert_lemma(formula, context_.proof.axiom(rule, {formula}, {}, parameters));
  for (const Term parameter : parameters) {
    if (rule == proof::Tag::FloatError) mention(parameter);
    for (const Term arg : terms_.args(parameter)) mention(arg);
  }
}

void RealLink::mention(Term x) {
  if (!is_float(terms_, x) || terms_.is_value(x) || has(x, kLinked)) return;
  set(x, kLinked);
  newly_linked_.push_back(x);
}

/// Ends a round. Arithmetic has its final check first, so it must know the ranges and the order of new reals at once.
bool RealLink::conclude(std::uint64_t lemmas_before) {
  if (!newly_linked_.empty()) follow_atoms();
  for (const Term x : std::exchange(newly_linked_, {})) {
    const Range range = range_of(x);
    if (!range.has_numbers()) continue;
    cut_at_float(real_of(terms_, x), integer_of_rank(range.low));
    cut_at_float(real_of(terms_, x), integer_of_rank(range.high));
  }
  return lemmas_ > lemmas_before;
}

void RealLink::add_order(Term left, Term right) {
  add_lemma(order_lemma(terms_, left, right), proof::Tag::FloatOrder, {left, right});
}

/// Relates the real to the float of this rank, both ways.
void RealLink::cut_at_float(Term conversion, const mpz_class& rank) {
  const Term x = float_of(conversion);
  if (!format_of(terms_, x).is_finite(rank)) return;
  const Term real = real_of(terms_, value_like(x, rank == -1 ? 0 : rank));
  add_order(conversion, real);
  add_order(real, conversion);
}

void RealLink::cut_at_real(Term conversion, const Rational& number) {
  const Term x = float_of(conversion);
  if (terms_.op(conversion) == Op::FpToReal) {
    cut_at_float(conversion, round_rational(format_of(terms_, x), Mode::Down, number));
    cut_at_float(conversion, round_rational(format_of(terms_, x), Mode::Up, number));
    return;
  }
  const Term rounded = terms_.rebuild(x, {terms_.arg(x, 0), terms_.make_number(number, Sort::Real)});
  add_order(x, rounded);
  add_order(rounded, x);
}

// Ties.

void RealLink::read_atom(Term atom) {
  if (terms_.op(atom) != Op::LessEqual && terms_.op(atom) != Op::Equal) return;
  const Sort sort = terms_.sort(terms_.arg(atom, 0));
  if (sort != Sort::Real && sort != Sort::Int) return;
  const Comparison meaning = context_.forms.compare(terms_.arg(atom, 0), terms_.arg(atom, 1));
  const std::vector<Monomial>& sum = meaning.sum;
  if (sum.size() == 1) known_bounds_.push_back({sum[0].leaf, meaning.bound});
  if (sum.size() != 2 || !meaning.bound.is_zero() || sum[0].coefficient != -sum[1].coefficient) return;
  const Term left = sum[0].leaf;
  const Term right = sum[1].leaf;
  if (terms_.op(left) != Op::FpToReal || terms_.op(right) != Op::FpToReal) return;
  if (terms_.sort(float_of(left)) != terms_.sort(float_of(right))) return;
  add_order(left, right);
  add_order(right, left);
}

/// A specification says that an operator gives its exact result, rounded. So a real that is rounded is compared with
/// the operators on the floats and words that it mentions.
void RealLink::match_operators(Term conversion) {
  TermMap<std::uint8_t> mentioned;
  std::vector<Term> stack;
  walk_up(
      terms_.arg(conversion, 1), stack, [&](Term part) { return mentioned[part] != 0; },
      [&](Term part) { return is_float(terms_, part) ? std::span<const Term>() : terms_.args(part); },
      [&](Term part) { mentioned.set(part, 1); });
  const auto is_mentioned = [&](Term x) {
    return terms_.is_value(x) || mentioned[x] != 0 || (terms_.op(x) == Op::FpNeg && mentioned[terms_.arg(x, 0)] != 0);
  };
  terms_.note_work(bounds_.nodes().size() / 4);
  for (const Bounds::Node& node : bounds_.nodes()) {
    const Term x = node.term;
    if (terms_.sort(x) != terms_.sort(conversion) || !is_rounding(terms_, x)) continue;
    if (terms_.arg(x, 0) != terms_.arg(conversion, 0) || terms_.op(x) == Op::FpFromReal) continue;
    if (!std::ranges::all_of(operands_of(terms_, x), is_mentioned)) continue;
    add_order(x, conversion);
    add_order(conversion, x);
  }
}

bool RealLink::tie() {
  if (links_.empty()) return false;
  const std::uint64_t before = lemmas_;
  for (; tied_.vars < context_.sat.var_count(); ++tied_.vars) {
    const Term atom = context_.term(Lit(tied_.vars, false));
    if (atom.valid()) read_atom(atom.positive());
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const Link& link = links_[i];
    const std::size_t first = i < tied_.links ? tied_.bounds : 0;
    terms_.note_work(1 + (known_bounds_.size() - first) / 16);
    for (const auto& [leaf, number] : std::span(known_bounds_).subspan(first)) {
      if (leaf == link.leaf && may_get_constant(float_of(link.conversion))) {
        cut_at_real(link.conversion, link.factor * number + link.offset);
      }
    }
  }
  for (std::size_t i = tied_.links; i < links_.size(); ++i) {
    if (terms_.op(links_[i].conversion) == Op::FpFromReal) match_operators(links_[i].conversion);
  }
  tied_.links = links_.size();
  tied_.bounds = known_bounds_.size();
  return conclude(before);
}

// Refinement.

bool RealLink::refine() {
  const std::uint64_t before = lemmas_;
  if (std::ranges::none_of(links_, [&](const Link& link) { return is_wrong(link.conversion); })) return false;
  follow_ranges();
  follow_atoms();
  if (lemmas_ == before) bound_errors(Error::Absolute);
  if (lemmas_ == before) compare_results();
  if (lemmas_ == before) bound_errors(Error::Relative);
  return conclude(before);
}

void RealLink::follow_ranges() {
  for (const Link& link : links_) {
    const Term x = float_of(link.conversion);
    const Range range = range_of(x);
    if (!range.has_numbers() || !is_wrong(link.conversion)) continue;
    const Format format = format_of(terms_, x);
    const Rational real = real_value(link.conversion);
    const Rank low = to_rank(round_rational(format, Mode::Down, real));
    const Rank high = to_rank(round_rational(format, Mode::Up, real));
    const bool is_below = !is_at_most(range.low, low);
    if ((!is_below && is_at_most(high, range.high)) || !may_get_constant(x)) continue;
    // A real that is rounded may lie beyond the last float of the range, or beyond all.
    const Rank beyond = x == link.conversion ? 1 : 0;
    const mpz_class end = integer_of_rank(is_below ? range.low - beyond : range.high + beyond);
    cut_at_float(link.conversion, end);
    if (x != link.conversion || format.is_finite(end)) continue;
    const Rational greatest = rational_of(format, format.infinity() - 1);
    const Rational gap = greatest - rational_of(format, format.infinity() - 2);
    for (const Rational& past : {greatest + gap / 2, greatest + gap}) cut_at_real(x, is_below ? -past : past);
  }
}

void RealLink::follow_atoms() {
  for (const Bounds::Constraint& atom : bounds_.constraints()) {
    if (atom.relation.kind != Relation::Kind::LessEqual) continue;
    const Term left = terms_.arg(atom.term, 0);
    const Term right = terms_.arg(atom.term, 1);
    if (has(left, kLinked) && has(right, kLinked)) add_order(real_of(terms_, left), real_of(terms_, right));
  }
}

void RealLink::bound_errors(Error kind) {
  TermMap<std::uint8_t> met;
  std::vector<Term> stack;
  const auto operands = [&](Term x) {
    const bool is_open = has_exact_result(terms_.op(x)) || terms_.op(x) == Op::Ite;
    return is_open ? terms_.args(x) : std::span<const Term>();
  };
  for (const Link& link : links_) {
    if (!is_wrong(link.conversion)) continue;
    walk_up(
        float_of(link.conversion), stack, [&](Term x) { return met[x] != 0 || !is_float(terms_, x); }, operands,
        [&](Term x) {
          met.set(x, 1);
          bound_error(x, kind);
        });
  }
}

void RealLink::bound_error(Term x, Error kind) {
  if (terms_.op(x) == Op::Ite) {
    for (const Term branch : terms_.args(x).subspan(1)) {
      add_order(real_of(terms_, x), real_of(terms_, branch));
      add_order(real_of(terms_, branch), real_of(terms_, x));
    }
  }
  if (!has_exact_result(terms_.op(x))) return;
  const Format format = format_of(terms_, x);
  const mpz_class greatest = format.infinity() - 1;
  const auto add = [&](const mpz_class& rank, Error error) {
    const Term limit = value_like(x, std::clamp(rank, mpz_class(1), greatest));
    add_lemma(error_lemma(terms_, x, limit, error), proof::Tag::FloatError, {x, limit});
  };
  if (kind == Error::Relative) {
    if (is_rounding(terms_, x)) add(greatest, kind);
    return;
  }
  if (has(x, kIntegral)) {
    add(round_number(format, Mode::Down, two_to(format.precision)), Error::Exact);
  }
  // The limit is a power of two, so that few ranges give a new one. A result may be rounded down to the range's end.
  const Range range = range_of(x);
  const mpz_class most = range.has_numbers() ? integer_of_rank(std::max(range.high, ~range.low)) : greatest;
  const mpz_class binade = most / format.least_normal() * format.least_normal();
  if (constants_[x] == kMaxConstants) return;
  const std::uint64_t before = lemmas_;
  if (most == binade) add(binade, kind);
  add(binade + format.least_normal(), kind);
  if (lemmas_ > before) may_get_constant(x);
}

void RealLink::compare_results() {
  for (const Bounds::Constraint& atom : bounds_.constraints()) {
    if (!atom.relation.is_atom() || bounds_.truth_of(atom) != sat::Value::False) continue;
    const Term left = terms_.arg(atom.term, 0);
    const Term right = terms_.arg(atom.term, 1);
    const auto counts = [&](Term x) {
      return has(x, kLinked) || terms_.op(x) == Op::FpFromReal || is_finite_value(terms_, x);
    };
    if (!counts(left) || !counts(right)) continue;
    compare_results(left, right);
    if (terms_.op(atom.term) == Op::Equal) compare_results(right, left);
  }
}

void RealLink::compare_results(Term left, Term right) {
  if (is_rounding(terms_, left)) add_order(left, real_of(terms_, right));
  if (is_rounding(terms_, right)) add_order(real_of(terms_, left), right);
  if (is_rounding(terms_, left) && is_rounding(terms_, right) && terms_.arg(left, 0) == terms_.arg(right, 0)) {
    add_order(left, right);
  }
}

bool RealLink::link_operators() {
  if (context_.options.float_real_lemmas == 0) return false;
  const std::uint64_t before = lemmas_;
  link_compared();
  if (lemmas_ == before) link_linear();
  return conclude(before);
}

/// Where monotony refutes the values: an operator is compared with its operand or its like, or a quotient with a
/// number.
void RealLink::link_compared() {
  const auto result = [&](Term x) {
    std::vector<Term> args;
    for (const Term arg : terms_.args(x)) args.push_back(values_[arg]);
    return fold(terms_, x, args);
  };
  const auto is_on_floats = [&](Term x) { return is_rounding(terms_, x) && is_float(terms_, terms_.arg(x, 1)); };
  const auto is_related = [&](Term x, Term y) {
    if (terms_.is_value(y))
      return terms_.op(x) == Op::FpDivide && is_nonlinear(terms_, x) && is_finite_value(terms_, y);
    return is_on_floats(x) && std::ranges::count(terms_.args(x), y) > 0;
  };
  for (const Bounds::Constraint& atom : bounds_.constraints()) {
    if (atom.relation.kind != Relation::Kind::LessEqual || bounds_.truth_of(atom) != sat::Value::False) continue;
    const Term left = terms_.arg(atom.term, 0);
    const Term right = terms_.arg(atom.term, 1);
    const auto holds = [&](Term low, Term high) { return fold(terms_, atom.term, std::array{low, high}) == kTrue; };
    if (is_related(left, right) && holds(result(left), values_[right])) add_order(left, real_of(terms_, right));
    if (is_related(right, left) && holds(values_[left], result(right))) add_order(real_of(terms_, left), right);
    const bool are_alike = is_on_floats(left) && is_on_floats(right) && terms_.op(left) == terms_.op(right) &&
                           terms_.arg(left, 0) == terms_.arg(right, 0);
    if (are_alike && holds(result(left), result(right))) add_order(left, right);
  }
}

/// Each linear operator, once its range is finite.
void RealLink::link_linear() {
  for (const Bounds::Node& node : bounds_.nodes()) {
    const bool is_finite = std::max(node.range.high, ~node.range.low) < node.format.infinity<Rank>();
    if (!is_finite || has(node.term, kBounded) || is_nonlinear(terms_, node.term)) continue;
    set(node.term, kBounded);
    bound_error(node.term, Error::Absolute);
  }
}

/// Uniform among the reals, where rounding errors are typical. Most ranks belong to tiny or huge floats.
mpz_class RealLink::random_point(Format format, const Range& range) {
  const mpz_class low = integer_of_rank(range.low);
  const mpz_class high = integer_of_rank(range.high);
  if (!format.is_finite(low) || !format.is_finite(high)) return integer_of_rank(midpoint(range.low, range.high));
  const Rational share = Rational(1 + random_.below(kShares - 1)) / kShares;
  const Rational least = rational_of(format, low);
  return round_rational(format, Mode::NearestEven, least + share * (rational_of(format, high) - least));
}

/// An operator follows its operands, so only other floats are cut at the value of their real.
bool RealLink::pin() {
  const std::uint64_t before = lemmas_;
  for (const Link& link : links_) {
    const Term x = float_of(link.conversion);
    if (!is_wrong(link.conversion) || !may_get_constant(x)) continue;
    const Bounds::Id node = bounds_.find(x);
    if (node == Bounds::kNone || bounds_.nodes()[node].definition == Bounds::kNone) {
      cut_at_real(link.conversion, real_value(link.conversion));
    }
    const Range range = range_of(x);
    const bool is_free = range.has_numbers() && bounds_.nodes()[node].definition == Bounds::kNone;
    const bool moves = is_free && (x == link.conversion || constants_[x] % 3 == 0);
    const mpz_class rank = moves ? random_point(format_of(terms_, x), range) : rank_of(terms_, values_[x]);
    if (!format_of(terms_, x).is_finite(rank)) continue;
    cut_at_float(link.conversion, rank);
    const Term value = value_like(x, rank == -1 ? 0 : rank);
    for (const auto& [low, high] : {std::pair{x, value}, {value, x}}) {
      const Lit lit = context_.literal(terms_.make(Op::FpLessEqual, Sort::Bool, {low, high}));
      context_.sat.set_phase(lit);
      context_.sat.bump(lit.var());
    }
  }
  return conclude(before);
}

}  // namespace probant::floats
