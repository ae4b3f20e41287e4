#include "solver/theories/bitvectors/integers.hpp"

namespace probant::bitvectors {

namespace {

/// None if the operator is not arithmetic.
Term number_of(TermTable& terms, Term word) {
  Words words(terms);
  const auto integer = [&](const Rational& value) { return terms.make_number(value, Sort::Int); };
  const auto apply = [&](Op op, Term left, Term right) { return terms.make(op, Sort::Int, {left, right}); };
  const Op op = terms.op(word);
  const auto args = terms.args(word);
  const Rational modulus = power_of_two(words.width(word));
  if (op == Op::IntToBv) return apply(Op::Modulo, args[0], integer(modulus));
  if (!is_circuit(op)) return {};
  const Term a = words.to_int(args.front());
  const Term b = words.to_int(args.back());
  switch (op) {
    case Op::BvAdd: return apply(Op::Modulo, apply(Op::Add, a, b), integer(modulus));
    case Op::BvSubtract: return apply(Op::Modulo, apply(Op::Subtract, a, b), integer(modulus));
    case Op::BvMultiply: return apply(Op::Modulo, apply(Op::Multiply, a, b), integer(modulus));
    case Op::BvDivide: return terms.ite(terms.equal(b, integer(0)), integer(modulus - 1), apply(Op::IntDivide, a, b));
    case Op::BvRemainder: return terms.ite(terms.equal(b, integer(0)), a, apply(Op::Modulo, a, b));
    case Op::BvNot: return apply(Op::Subtract, integer(modulus - 1), a);
    case Op::Concat: return apply(Op::Add, apply(Op::Multiply, integer(power_of_two(words.width(args[1]))), a), b);
    case Op::Extract:
      return apply(Op::Modulo, apply(Op::IntDivide, a, integer(power_of_two(terms.data(word)))), integer(modulus));
    case Op::Repeat: return words.width(args[0]) == 1 ? apply(Op::Multiply, integer(modulus - 1), a) : Term();
    default: return {};
  }
}

/// The rewriter has translated the formulas. What is left are the leaves, and the words that functions take.
class IntegerWords final : public Theory {
 public:
  explicit IntegerWords(Context& context) : context_(context), terms_(context.terms) {}

  void add_atom(Term atom, Lit /*lit*/) override { define(atom); }
  void add_shared(Term term) override {
    if (terms_.is_number(term)) return;
    if (words_.is_word(term)) return context_.share(words_.to_int(term));
    bound_number(context_, term);
    define(term);
    if (terms_.is_declared_constant(terms_.arg(term, 0))) constants_.push_back(terms_.arg(term, 0));
  }

  void assign(Lit /*lit*/) override {}
  void propagate() override {}
  void explain(Lit /*implied*/, std::uint32_t /*token*/, sat::Lemma& /*lemma*/) override {}
  sat::FinalCheck final_check() override { return sat::FinalCheck::Consistent; }
  void open_level() override {}
  void close_levels(std::uint32_t /*count*/) override {}
  void push() override { scopes_.push_back(constants_.size()); }
  void pop() override {
    constants_.resize(scopes_.back());
    scopes_.pop_back();
  }

  Term value(Term shared) override {
    if (terms_.is_number(shared)) return shared;
    return words_.constant(terms_.number(context_.shared_value(words_.to_int(shared))), words_.width(shared));
  }
  void add_to_model(Model& model) override {
    for (const Term constant : constants_) model.set(constant, value(constant));
  }
  void report(Statistics& /*statistics*/) const override {}

 private:
  void define(Term term) {
    const auto [result, id] = to_integers(terms_, context_.proof, term);
    if (result != term) context_.add_lemma({terms_.equal(term, result)}, id);
  }

  Context& context_;
  TermTable& terms_;
  Words words_{terms_};
  std::vector<Term> constants_;
  std::vector<std::size_t> scopes_;
};

}  // namespace

Rewrite to_integers(TermTable& terms, ProofLog& proof, Term term) {
  Words words(terms);
  const Op op = terms.op(term);
  const auto args = terms.args(term);
  if (op != Op::BvToInt && op != Op::BvLessEqual && (op != Op::Equal || !words.is_word(args[0]))) return {term};
  const Term word = args[0];
  if (op == Op::BvToInt && terms.is_number(word)) {
    const Term value = terms.make_number(terms.number(word), Sort::Int);
    return {value, proof.congruence({terms.equal(term, value)}, {}, {term, value})};
  }
  if (op == Op::BvToInt && terms.op(word) == Op::Ite) {
    const auto parts = terms.args(word);
    const Term first = words.to_int(parts[1]);
    const Term second = words.to_int(parts[2]);
    const Term result = terms.ite(parts[0], first, second);
    return RewriteProver(terms, proof)
        .by_condition(term, result, parts[0], {word, parts[1], term, first, result, first},
                      {word, parts[2], term, second, result, second});
  }
  const Term result = op == Op::BvToInt ? number_of(terms, word)
                      : op == Op::Equal ? terms.equal(words.to_int(word), words.to_int(args[1]))
                                        : terms.less_equal(words.to_int(word), words.to_int(args[1]));
  if (!result.valid()) return {term};
  const bool converts_back = op == Op::BvToInt && terms.op(word) == Op::IntToBv;
  return {result, proof.axiom(proof::Tag::Conversion, {terms.equal(term, result)}, {}, {converts_back ? word : term})};
}

void bound_number(Context& context, Term number) {
  TermTable& terms = context.terms;
  const Term modulus = terms.make_number(power_of_two(Words(terms).width(terms.arg(number, 0))), Sort::Int);
  for (const Term bound : {terms.less_equal(terms.make_number(0, Sort::Int), number), terms.less(number, modulus)})
    context.assert_lemma(bound, context.proof.axiom(proof::Tag::Conversion, {bound}, {}, {number}));
}

std::unique_ptr<Theory> make_integer_solver(Context& context) { return std::make_unique<IntegerWords>(context); }

}  // namespace probant::bitvectors
