// The theory of bit-vectors. Its atoms become circuits in the SAT core at once, so it takes no part in the search.
#include <gmpxx.h>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/bitvectors/blaster.hpp"
#include "solver/theories/theory.hpp"

namespace probant::bitvectors {

namespace {

class BitVectors final : public Theory {
 public:
  explicit BitVectors(Context& context) : context_(context), terms_(context.terms) {}

  void add_atom(Term atom, Lit /*lit*/) override { take(atom); }
  /// Besides words, it takes their conversions to integers.
  void add_shared(Term term) override;

  // Its variables are watched by no one: the clauses say all.
  void assign(Lit /*lit*/) override {}
  void propagate() override { catch_up(); }
  void explain(Lit /*implied*/, std::uint32_t /*token*/, sat::Lemma& /*lemma*/) override {}
  sat::FinalCheck final_check() override {
    return done_ == taken_.size() ? sat::FinalCheck::Consistent : sat::FinalCheck::GiveUp;
  }
  void open_level() override {}
  void close_levels(std::uint32_t /*count*/) override {}

  void push() override {
    scopes_.emplace_back(taken_.size(), done_);
    gates_.push();
    blaster_.push();
  }
  void pop() override {
    taken_.resize(scopes_.back().first);
    done_ = scopes_.back().second;
    scopes_.pop_back();
    gates_.pop();
    blaster_.pop();
  }

  Term value(Term shared) override {
    if (terms_.is_number(shared)) return shared;
    return read(shared, [&](Lit lit) { return context_.sat.value(lit) == sat::Value::True; });
  }
  void add_to_model(Model& model) override;
  void report(Statistics& statistics) const override { statistics.add("bitvectors.gates", gates_.encoded()); }

 private:
  /// A bit that no clause mentions is 0.
  template <typename Holds>
  Term read(Term word, Holds holds) {
    const auto bits = blaster_.bits(word);
    number_ = 0;
    for (std::size_t i = bits.size(); i-- > 0;) {
      const Lit lit = context_.find_literal(bits[i]);
      if (bits[i].positive() == kTrue ? bits[i] == kTrue : lit.valid() && holds(lit))
        mpz_setbit(number_.get_mpz_t(), i);
    }
    return terms_.make_number(Rational(number_.get_mpz_t()), terms_.sort(word));
  }

  void take(Term term) {
    taken_.push_back(term);
    catch_up();
  }
  void catch_up();
  void encode_atom(Term atom);
  void encode_shared(Term word);
  void define_to_int(Term conversion);
  void define_from_int(Term conversion);
  void assert_conversion(Term conversion, Term lemma) {
    context_.assert_lemma(lemma, context_.proof.axiom(proof::Tag::Conversion, {lemma}, {}, {conversion}));
  }
  Term power(std::uint32_t exponent) { return terms_.make_number(power_of_two(exponent), Sort::Int); }

  Context& context_;
  TermTable& terms_;
  Words words_{terms_};
  Gates gates_{context_};
  Blaster blaster_{context_, gates_};
  std::vector<Term> taken_;  // atoms and shared words
  std::size_t done_ = 0;     // how many of them have their clauses
  std::vector<std::pair<std::size_t, std::size_t>> scopes_;
  mpz_class number_;
};

/// A circuit can be far larger than its text, so a limit may strike here. The next query then goes on from there.
void BitVectors::catch_up() {
  try {
    for (; done_ < taken_.size() && !context_.budget.exhausted(); ++done_) {
      words_.is_word(taken_[done_]) ? encode_shared(taken_[done_]) : encode_atom(taken_[done_]);
    }
  } catch (const OutOfBudget&) {
    gates_.trace() = {};
  }
}

void BitVectors::encode_atom(Term atom) {
  blaster_.blast(atom);
  const Term gate = blaster_.bits(atom)[0];
  const auto add = [&](Terms clause) {
    context_.add_lemma(clause, context_.proof.rup(clause, blaster_.equivalence(atom)));
  };
  if (gate.positive() == kTrue) return add({atom ^ gate.negated()});
  gates_.encode(gate);
  add({~atom, gate});
  add({atom, ~gate});
}

void BitVectors::add_shared(Term term) {
  if (terms_.op(term) == Op::BvToInt) return define_to_int(term);
  if (terms_.op(term) == Op::IntToBv) define_from_int(term);
  take(term);
}

void BitVectors::encode_shared(Term word) {
  blaster_.blast(word);
  // Words that have one value by chance cost an equality atom each, so each leaf starts from a value of its own.
  std::size_t start = is_circuit(terms_.op(word)) ? 0 : done_;
  for (const Term bit : blaster_.bits(word)) {
    if (bit.positive() == kTrue) continue;
    const Lit lit = gates_.encode(bit);
    context_.sat.freeze(lit.var());
    if (start % 2 != 0) context_.sat.set_phase(lit);
    start /= 2;
  }
}

/// By halves, which come back here in turn. Every part has its bounds, so arithmetic need not wait for the bits.
void BitVectors::define_to_int(Term conversion) {
  const Term word = terms_.arg(conversion, 0);
  const std::uint32_t width = words_.width(word);
  assert_conversion(conversion, terms_.less_equal(terms_.make_number(0, Sort::Int), conversion));
  assert_conversion(conversion, terms_.less(conversion, power(width)));
  if (width == 1) {
    const Term is_set = words_.is_set(word);
    return assert_conversion(conversion, terms_.equal(is_set, terms_.less_equal(power(0), conversion)));
  }
  const std::uint32_t half = width / 2;
  const Term high = terms_.multiply({power(half), words_.to_int(words_.extract(word, half, width - half))});
  assert_conversion(conversion,
                    terms_.equal(conversion, terms_.add({high, words_.to_int(words_.extract(word, 0, half))})));
}

void BitVectors::define_from_int(Term conversion) {
  const std::array operands = {terms_.arg(conversion, 0), power(words_.width(conversion))};
  assert_conversion(conversion, terms_.equal(words_.to_int(conversion), terms_.make(Op::Modulo, Sort::Int, operands)));
  // Most integers that are converted fit. These atoms let the search say so before it looks at any bit.
  const Term wraps = terms_.make(Op::IntDivide, Sort::Int, operands);
  for (const int bound : {-1, 0}) context_.literal(terms_.less_equal(wraps, terms_.make_number(bound, Sort::Int)));
}

void BitVectors::add_to_model(Model& model) {
  for (const Term leaf : blaster_.leaves()) {
    if (terms_.is_declared_constant(leaf))
      model.set(leaf, read(leaf, [&](Lit lit) { return context_.sat.model_value(lit); }));
  }
}

}  // namespace

std::unique_ptr<Theory> make_solver(Context& context) { return std::make_unique<BitVectors>(context); }

}  // namespace probant::bitvectors
