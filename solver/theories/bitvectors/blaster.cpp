#include "solver/theories/bitvectors/blaster.hpp"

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
  if (!is_value) leaves_.push_back(word);
  if (!terms_.args(word).empty()) context_.share(word);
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

void Blaster::add(Term term) {
  gates_.trace().clear();
  const Bits own = has_circuit(term) ? circuit_bits(term) : leaf_bits(term);
  Blasted blasted{bits_.size()};
  if (context_.proof.enabled()) log(term, own, blasted);
  bits_.insert(bits_.end(), own.begin(), own.end());
  blasted_.push_back(blasted);
  numbers_.set(term, static_cast<std::uint32_t>(blasted_.size()));
}

void Blaster::log(Term term, Terms own_bits, Blasted& blasted) {
  ProofLog& proof = context_.proof;
  proof::Writer& writer = proof.writer();
  literals_.clear();
  for (const Term bit : own_bits) literals_.push_back(proof.literal(bit));
  blasted.image = terms_.sort(term) == Sort::Bool ? literals_[0] : writer.apply(proof::Operator::Bits, literals_);
  literals_ = {proof.literal(term), blasted.image};
  blasted.equality = writer.apply(proof::Operator::Equal, literals_);

  hints_.clear();
  ClauseId negated = kNoClause;
  for (const Term arg : has_circuit(term) ? terms_.args(term) : std::span<const Term>()) {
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
  scopes_.push_back({blasted_.size(), bits_.size(), leaves_.size()});
}

void Blaster::pop() {
  numbers_.pop();
  blasted_.resize(scopes_.back().blasted);
  bits_.resize(scopes_.back().bits);
  leaves_.resize(scopes_.back().leaves);
  scopes_.pop_back();
}

}  // namespace probant::bitvectors
