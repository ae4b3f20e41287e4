#include "solver/theories/bitvectors/blaster.hpp"

#include <algorithm>

#include "solver/terms/walk.hpp"

namespace probant::bitvectors {

bool Blaster::has_bits(Term term) const {
  const Op op = terms_.op(term);
  return op == Op::BvLessEqual || words_.is_word(op == Op::Equal ? terms_.arg(term, 0) : term);
}

bool Blaster::has_circuit(Term term) const {
  const Op op = terms_.op(term);
  return is_circuit(op) || op == Op::Ite || op == Op::Equal;
}

std::span<const Term> Blaster::bits(Term term) const {
  return std::span(bits_).subspan(entry(term).first_bit, terms_.sort(term) == Sort::Bool ? 1 : words_.width(term));
}

std::array<proof::Hint, 2> Blaster::equivalence(Term atom) const {
  return {entry(atom).unit, proof::Hint::definition(entry(atom).equality)};
}

void Blaster::blast(Term root) {
  stack_.clear();
  walk_up(
      root, stack_, [&](Term term) { return numbers_[term] != 0 || !has_bits(term); },
      [&](Term term) { return has_circuit(term) ? terms_.args(term) : std::span<const Term>(); },
      [&](Term term) { add(term); });
}

Bits Blaster::leaf_bits(Term word) {
  Bits result(words_.width(word));
  const bool is_value = terms_.is_number(word);
  for (std::uint32_t i = 0; i < result.size(); ++i) {
    gates_.spend();
    result[i] = is_value ? truth(test_bit(terms_.number(word), i))
                         : terms_.make(Op::Bit, Sort::Bool, {word, terms_.make_number(i, Sort::Int)});
  }
  if (!is_value) (has_circuit(word) ? abstract_ : leaves_).push_back(word);
  if (!terms_.args(word).empty() && !has_circuit(word)) context_.share(word);
  return result;
}

Bits Blaster::circuit_bits(Term term) {
  std::span<const Term> args = terms_.args(term);
  Term condition;
  if (terms_.op(term) == Op::Ite) {
    condition = has_bits(args[0]) ? bits(args[0])[0] ^ args[0].negated() : args[0];
    args = args.subspan(1);
  }
  const auto copy = [&](Term word) { return Bits(bits(word).begin(), bits(word).end()); };
  return build_circuit(terms_, gates_, term, condition, copy(args[0]), args.size() > 1 ? copy(args[1]) : Bits());
}

std::uint64_t Blaster::adders(Term word) const {
  const Op op = terms_.op(word);
  if (op != Op::BvMultiply && op != Op::BvDivide && op != Op::BvRemainder) return 0;
  const auto used = [&](std::uint32_t position) -> std::uint64_t {
    return words_.width(word) - std::ranges::count(bits(terms_.arg(word, position)), kFalse);
  };
  // The adders that fold away still cost a little each.
  constexpr std::uint64_t kFoldedInAdder = 32;
  const std::uint64_t width = words_.width(word);
  if (op == Op::BvMultiply) {
    const std::uint64_t rows = std::min(used(0), used(1));
    return rows <= 1 ? 0 : used(0) * used(1) / 2 + rows * width / kFoldedInAdder;
  }
  const std::uint64_t columns = !terms_.is_number(terms_.arg(word, 1)) ? std::max(used(0), used(1))
                                : used(1) <= 1                         ? 0
                                                                       : used(0);
  return (used(0) * columns + width * width / kFoldedInAdder) / 2;
}

void Blaster::add(Term term) {
  gates_.trace().clear();
  const auto least = static_cast<std::uint64_t>(context_.options.abstract_adders);
  const bool by_circuit = has_circuit(term) && (least == 0 || adders(term) < least);
  const Bits own = by_circuit ? circuit_bits(term) : leaf_bits(term);
  Blasted blasted{bits_.size()};
  if (context_.proof.enabled()) log(term, own, by_circuit, blasted);
  bits_.insert(bits_.end(), own.begin(), own.end());
  blasted_.push_back(blasted);
  numbers_.set(term, static_cast<std::uint32_t>(blasted_.size()));
}

void Blaster::concretize(Term word) {
  ProofLog& proof = context_.proof;
  gates_.trace().clear();
  const Bits computed = circuit_bits(word);
  Blasted circuit{};
  if (proof.enabled()) log(word, computed, true, circuit);
  gates_.trace().clear();
  Bits differences;
  for (const Term bit : bits(word)) differences.push_back(gates_.differ(bit, computed[differences.size()]));
  const Term differ = gates_.any(differences);
  const ClauseId agreement = proof.enabled() ? proof.keep(log_agreement(entry(word), circuit, ~differ)) : kNoClause;
  for (std::uint32_t i = 0; i < computed.size(); ++i) {
    const Term bit = bits(word)[i];
    const proof::Hint agrees = proof.definition(differ, i + 1);
    const auto add = [&](Terms clause, Hints hints) { context_.add_lemma(clause, proof.rup(clause, hints)); };
    if (computed[i].positive() == kTrue) {
      add({~differences[i]}, {agreement, agrees});
      continue;
    }
    gates_.encode(computed[i]);
    for (const bool sign : {false, true})
      add({bit ^ sign, ~computed[i] ^ sign}, {agreement, agrees, proof.definition(differences[i])});
  }
}

/// Of two images of one word, after the gates of their equality.
ClauseId Blaster::log_agreement(const Blasted& first, const Blasted& second, Term agree) {
  ProofLog& proof = context_.proof;
  proof::Writer& writer = proof.writer();
  const proof::Literal same = writer.apply(proof::Operator::Equal, std::array{first.image, second.image});
  const proof::Literal gate = proof.literal(agree);
  const proof::Literal equivalence = writer.apply(proof::Operator::Equal, std::array{same, gate});
  literals_ = {same, gate, first.image, second.image};
  for (const Term traced : gates_.trace()) literals_.push_back(proof.literal(traced));
  hints_ = {first.unit, second.unit, writer.derive(proof::Tag::Circuit, std::array{equivalence}, {}, literals_)};
  const ClauseId is_same = writer.derive(proof::Tag::Congruence, std::array{same}, hints_, {});
  hints_ = {is_same, hints_.back(), proof::Hint::definition(equivalence)};
  return writer.rup(std::array{gate}, hints_);
}

void Blaster::log(Term term, Terms own_bits, bool by_circuit, Blasted& blasted) {
  ProofLog& proof = context_.proof;
  proof::Writer& writer = proof.writer();
  literals_.clear();
  for (const Term bit : own_bits) literals_.push_back(proof.literal(bit));
  blasted.image = terms_.sort(term) == Sort::Bool ? literals_[0] : writer.apply(proof::Operator::Bits, literals_);
  literals_ = {proof.literal(term), blasted.image};
  blasted.equality = writer.apply(proof::Operator::Equal, literals_);

  hints_.clear();
  ClauseId negated = kNoClause;
  for (const Term arg : by_circuit ? terms_.args(term) : std::span<const Term>()) {
    literals_.push_back(has_bits(arg) ? entry(arg).image ^ (arg.negated() ? 1U : 0U) : proof.literal(arg));
    if (!has_bits(arg)) continue;
    hints_.emplace_back(entry(arg).unit);
    if (!arg.negated()) continue;
    const proof::Literal wanted =
        writer.apply(proof::Operator::Equal, std::array{proof.literal(arg), literals_.back()});
    hints_.back() = negated = writer.derive(proof::Tag::Congruence, std::array{wanted}, std::array{hints_.back()}, {});
  }
  for (const Term gate : gates_.trace()) literals_.push_back(proof.literal(gate));
  blasted.unit = proof.keep(writer.derive(proof::Tag::Circuit, std::array{blasted.equality}, hints_, literals_));
  proof.release(negated);
}

void Blaster::push() {
  numbers_.push();
  scopes_.push_back({blasted_.size(), bits_.size(), leaves_.size(), abstract_.size()});
}

void Blaster::pop() {
  numbers_.pop();
  blasted_.resize(scopes_.back().blasted);
  bits_.resize(scopes_.back().bits);
  leaves_.resize(scopes_.back().leaves);
  abstract_.resize(scopes_.back().abstract);
  scopes_.pop_back();
}

}  // namespace probant::bitvectors
