// The theory of bit-vectors. Its atoms become circuits in the SAT core, so it takes part in the search only for the
// words that are left abstract.
//
// A large circuit is paid for in steps before it is built. That may take several turns, in which other searches run.
#include <gmpxx.h>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/bitvectors/integers.hpp"
#include "solver/theories/bitvectors/refinement.hpp"
#include "solver/theories/theory.hpp"

namespace probant::bitvectors {

namespace {

constexpr std::uint32_t kVeryWide = 1024;  // bits
constexpr std::uint64_t kStepsOfAdder = 2;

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
  sat::FinalCheck final_check() override;
  void open_level() override {}
  void close_levels(std::uint32_t /*count*/) override {}

  void push() override {
    scopes_.emplace_back(taken_.size(), done_);
    gates_.push();
    blaster_.push();
    refinement_.push();
  }
  void pop() override {
    taken_.resize(scopes_.back().first);
    done_ = scopes_.back().second;
    scopes_.pop_back();
    gates_.pop();
    blaster_.pop();
    refinement_.pop();
    frozen_ = std::min(frozen_, blaster_.abstract_words().size());
  }

  Term value(Term shared) override {
    if (terms_.is_number(shared)) return shared;
    return read(shared, [&](Lit lit) { return context_.sat.value(lit) == sat::Value::True; });
  }
  void add_to_model(Model& model) override;
  void report(Statistics& statistics) const override {
    statistics.add("bitvectors.gates", gates_.encoded());
    refinement_.report(statistics);
  }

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
    if (done_ + 1 == taken_.size() && width_in(term) < kVeryWide) catch_up();
  }
  [[nodiscard]] std::uint32_t width_in(Term term) const {
    return words_.width(words_.is_word(term) ? term : terms_.arg(term, 0));
  }
  bool pay(std::uint64_t adders);
  void freeze_abstract_words();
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
  Refinement refinement_{context_, blaster_, [this](Term word) { return value(word); }};
  std::size_t frozen_ = 0;   // abstract words
  std::uint64_t paid_ = 0;   // steps
  std::vector<Term> taken_;  // atoms and shared words
  std::size_t done_ = 0;     // how many of them have their clauses
  std::vector<std::pair<std::size_t, std::size_t>> scopes_;
  mpz_class number_;
};

/// A circuit can be far larger than its text, so a limit may strike here. The next query then goes on from there.
void BitVectors::catch_up() {
  try {
    refinement_.restore();
    for (; done_ < taken_.size() && !context_.budget.exhausted(); ++done_) {
      if (width_in(taken_[done_]) >= kVeryWide && !pay(width_in(taken_[done_]))) break;
      words_.is_word(taken_[done_]) ? encode_shared(taken_[done_]) : encode_atom(taken_[done_]);
    }
    freeze_abstract_words();
  } catch (const OutOfBudget&) {
    gates_.trace() = {};
  }
}

/// Returns false if the turn ends first.
bool BitVectors::pay(std::uint64_t adders) {
  const std::uint64_t price = adders * kStepsOfAdder;
  const std::uint64_t instalment = std::min(price - std::min(price, paid_), context_.sat.steps_until_pause());
  context_.budget.spend(instalment);
  paid_ += instalment;
  if (paid_ < price) return false;
  paid_ -= price;
  return true;
}

void BitVectors::freeze_abstract_words() {
  for (; frozen_ < blaster_.abstract_words().size(); ++frozen_) {
    const Term word = blaster_.abstract_words()[frozen_];
    for (const Term part : {terms_.arg(word, 0), terms_.arg(word, 1), word}) {
      for (const Term bit : blaster_.bits(part)) {
        if (bit.positive() != kTrue) context_.sat.freeze(gates_.encode(bit).var());
      }
    }
  }
}

sat::FinalCheck BitVectors::final_check() {
  if (done_ < taken_.size() || frozen_ < blaster_.abstract_words().size()) return sat::FinalCheck::GiveUp;
  if (frozen_ == 0) return sat::FinalCheck::Consistent;
  const auto [has_lemmas, hopeless] = refinement_.check();
  if (has_lemmas) return sat::FinalCheck::Continue;
  std::size_t built = 0;
  try {
    for (; built < hopeless.size() && pay(blaster_.adders(hopeless[built])); ++built)
      refinement_.concretize(hopeless[built]);
  } catch (const OutOfBudget&) {
    gates_.trace() = {};
  }
  return built > 0          ? sat::FinalCheck::Continue
         : hopeless.empty() ? sat::FinalCheck::Consistent
                            : sat::FinalCheck::GiveUp;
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
  bound_number(context_, conversion);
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

std::unique_ptr<Theory> make_solver(Context& context) {
  if (context.options.words_as_integers != 0) return make_integer_solver(context);
  return std::make_unique<BitVectors>(context);
}

}  // namespace probant::bitvectors
