// Witnesses of words, arrays and records, by undoing the operators between a literal and the variable.
#include <algorithm>

#include "solver/engine/portfolio/mbqi/witnesses.hpp"
#include "solver/terms/bitvector.hpp"
#include "solver/terms/composite.hpp"

namespace probant::mbqi {

namespace {

constexpr std::size_t kMaxInverses = 12;

class Inversion {
 public:
  Inversion(TermTable& terms, Model& model, const Occurrences& occurrences)
      : terms_(terms), words_(terms), model_(model), occurrences_(occurrences) {}

  /// A term for the variable with which `side` may be `target`, or none.
  Term solve(Term side, Term target) {
    while (target.valid() && side != occurrences_.variable) {
      const auto args = terms_.args(side);
      const auto holds_variable = [&](Term arg) { return occurrences_.is_in(arg); };
      if (std::ranges::count_if(args, holds_variable) != 1) return {};
      const auto place = static_cast<std::uint32_t>(std::ranges::find_if(args, holds_variable) - args.begin());
      target = invert(side, place, target);
      side = args[place];
    }
    return target;
  }

 private:
  /// What the argument at `place` should be.
  Term invert(Term term, std::uint32_t place, Term target) {
    const auto args = terms_.args(term);
    const Term other = args.size() == 2 ? args[1 - place] : Term();
    switch (terms_.op(term)) {
      case Op::Store: return place == 0 ? target : place == 2 ? make_select(terms_, target, args[1]) : Term();
      case Op::Select: return place == 0 ? make_store(terms_, model_.evaluate(args[0]), args[1], target) : Term();
      case Op::Construct: return make_selector(terms_, terms_.symbol(term), place, target);
      case Op::Selector: return with_field(term, target);
      case Op::BvNot: return words_.invert(target);
      case Op::BvAnd:
      case Op::BvOr: return target;
      case Op::BvAdd: return take_others(args, place, target, Op::BvSubtract);
      case Op::BvXor: return take_others(args, place, target, Op::BvXor);
      case Op::BvSubtract: return words_.apply(place == 0 ? Op::BvAdd : Op::BvSubtract, {other, target});
      case Op::BvMultiply: return other.valid() ? divide(target, other) : Term();
      case Op::BvDivide: return words_.apply(place == 0 ? Op::BvMultiply : Op::BvDivide, {other, target});
      case Op::BvRemainder: return place == 0 ? target : words_.apply(Op::BvSubtract, {other, target});
      case Op::ShiftLeft: return place == 0 ? words_.apply(Op::ShiftRight, {target, other}) : Term();
      case Op::ShiftRight:
      case Op::ShiftRightSigned: return place == 0 ? words_.apply(Op::ShiftLeft, {target, other}) : Term();
      case Op::Repeat: return words_.extract(target, 0, words_.width(args[0]));
      case Op::Concat: return words_.extract(target, width_of(args.subspan(place + 1)), words_.width(args[place]));
      case Op::Extract: return with_slice(args[0], terms_.data(term), target);
      default: return {};
    }
  }

  [[nodiscard]] std::uint32_t width_of(Terms parts) const {
    std::uint32_t width = 0;
    for (const Term part : parts) width += words_.width(part);
    return width;
  }

  Term take_others(Terms args, std::uint32_t place, Term target, Op inverse) {
    for (std::uint32_t other = 0; other < args.size(); ++other) {
      if (other != place) target = words_.apply(inverse, {target, args[other]});
    }
    return target;
  }

  /// A number is a power of two times an odd one, which has an inverse.
  Term divide(Term target, Term factor) {
    if (!terms_.is_number(factor) || words_.is_zero(factor)) return words_.apply(Op::BvDivide, {target, factor});
    const std::uint32_t width = words_.width(target);
    mpz_class odd = to_integer(terms_.number(factor));
    const mp_bitcnt_t zeros = mpz_scan1(odd.get_mpz_t(), 0);
    odd >>= zeros;
    mpz_invert(odd.get_mpz_t(), odd.get_mpz_t(), to_integer(power_of_two(width)).get_mpz_t());
    const Term shifted =
        words_.apply(Op::ShiftRight, {target, words_.constant(static_cast<std::int64_t>(zeros), width)});
    return words_.apply(Op::BvMultiply, {zeros == 0 ? target : shifted, words_.constant(from_integer(odd), width)});
  }

  /// The value of the word, but for the bits from `low` up.
  Term with_slice(Term word, std::uint32_t low, Term slice) {
    const Term value = model_.evaluate(word);
    const std::uint32_t end = low + words_.width(slice);
    if (low > 0) slice = words_.concat(slice, model_.evaluate(words_.extract(value, 0, low)));
    const std::uint32_t above = words_.width(word) - end;
    return above == 0 ? slice : words_.concat(model_.evaluate(words_.extract(value, end, above)), slice);
  }

  Term with_field(Term field, Term content) {
    const Term value = model_.evaluate(terms_.arg(field, 0));
    if (!own_field(terms_, field, value).valid()) return {};
    std::vector<Term> fields(terms_.args(value).begin(), terms_.args(value).end());
    fields[terms_.info(terms_.symbol(field)).field - 1] = content;
    return terms_.rebuild(value, fields);
  }

  TermTable& terms_;
  Words words_;
  Model& model_;
  const Occurrences& occurrences_;
};

}  // namespace

std::vector<Term> inverse_witnesses(TermTable& terms, Model& model, const Occurrences& occurrences) {
  std::vector<Term> literals = occurrences.literals;
  const auto is_equality = [&](Term literal) { return !literal.negated() && terms.op(literal) == Op::Equal; };
  std::stable_partition(literals.begin(), literals.end(), is_equality);
  Inversion inversion(terms, model, occurrences);
  Words words(terms);
  std::vector<Term> found;
  for (const Term literal : literals) {
    const Op op = terms.op(literal);
    if ((op != Op::Equal && op != Op::BvLessEqual) || found.size() >= kMaxInverses) continue;
    const bool is_left = occurrences.is_in(terms.arg(literal, 0));
    const Term side = terms.arg(literal, is_left ? 0 : 1);
    const Term other = terms.arg(literal, is_left ? 1 : 0);
    if (occurrences.is_in(other) || (literal.negated() && !words.is_word(side))) continue;
    const Op step = op == Op::Equal || is_left ? Op::BvAdd : Op::BvSubtract;
    const Term edge = literal.negated() ? words.apply(step, {other, words.constant(1, words.width(other))}) : other;
    if (const Term witness = inversion.solve(side, edge); witness.valid()) found.push_back(witness);
  }
  return found;
}

}  // namespace probant::mbqi
