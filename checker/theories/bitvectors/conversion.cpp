// The axioms `conversion` and `bv-quotient`, which say what words are as integers (section 11 of proofs/FORMAT.md).
#include "checker/theories/bitvectors/bitvectors.hpp"

namespace probant::check {

namespace {

/// The number t of a word, from the numbers A and B of its first and last argument. There are m words of its width, and
/// the greatest is g. The unit u is that of the high part of a `concat`, or of the lowest bit of an `extract`.
constexpr std::pair<Op, const char*> kNumbers[] = {
    {Op::BvAdd, "(= t (mod (+ A B) m))"},
    {Op::BvSub, "(= t (mod (- A B) m))"},
    {Op::BvMul, "(= t (mod (* A B) m))"},
    {Op::BvUdiv, "(= t (ite (= B 0) g (div A B)))"},
    {Op::BvUrem, "(= t (ite (= B 0) A (mod A B)))"},
    {Op::BvNot, "(= t (- g A))"},
    {Op::Concat, "(= t (+ (* u A) B))"},
    {Op::Extract, "(= t (mod (div A u) m))"},
    {Op::Repeat, "(= t (* g A))"},  // of one bit
};

void offer_number(Context& context, Term t, Term word) {
  const Words words{context.terms};
  const Node node = context.terms[word];
  const auto* row = std::ranges::find(kNumbers, node.op, &std::pair<Op, const char*>::first);
  if (row == std::end(kNumbers)) return;
  const std::vector<Term> args = context.terms.copy_args(word);
  if (node.op == Op::Repeat && words.width(args[0]) > 1) return;
  const mpz_class count = two_to(words.width(word));
  const mpz_class unit = two_to(node.op == Op::Concat ? words.width(args[1]) : node.data);
  Schemas about{context.build, "tABmgu", {t, words.to_int(args[0]), words.to_int(args.back())}};
  for (const mpz_class& value : {count, mpz_class(count - 1), unit}) about.values.push_back(words.number(kInt, value));
  context.offer(about.clause(row->second));
}

}  // namespace

void Bitvectors::offer_conversion(Term t) {
  const Schemas about = context_.about(t);
  if (terms_.is(t, Op::IntToBv)) return context_.offer(about.clause("(= (bv2nat t) (mod a (.range t)))"));
  if (terms_.is(t, Op::BvUle)) return context_.offer(about.clause("(= t (<= (bv2nat a) (bv2nat b)))"));
  require(terms_.is(t, Op::BvToInt) || terms_.is(t, Op::Equal), "the parameter is not a conversion");
  const Term a = terms_.arg(t, 0);
  require(words_.is_word(a), "the parameter is not a conversion");
  if (terms_.is(t, Op::Equal)) return context_.offer(about.clause("(= t (= (bv2nat a) (bv2nat b)))"));
  context_.offer(about.clause("(<= 0 t)"));
  context_.offer(about.clause("(< t (.range a))"));
  offer_number(context_, t, a);
  const u32 half = words_.width(a) / 2;
  if (half == 0) return context_.offer(about.clause("(= (= a #b1) (<= 1 t))"));
  const Schemas halves{build_, "thl", {t, words_.high(a, words_.width(a) - half), words_.low(a, half)}};
  context_.offer(halves.clause("(= t (+ (* (.range l) (bv2nat h)) (bv2nat l)))"));
}

void Bitvectors::offer_quotient(Term t) {
  require(terms_.is(t, Op::BvUdiv) || terms_.is(t, Op::BvUrem), "the parameter is not a quotient");
  const Schemas about = context_.about(t);
  context_.offer(about.clause("(= b (.like b 0)) (not (bvule b (bvurem a b)))"));
  context_.offer(about.clause("(bvule (bvurem a b) a)"));
  context_.offer(about.clause("(bvule b a) (= (bvurem a b) a)"));
  context_.offer(about.clause("(not (= b (.like b 0))) (= (bvurem a b) a)"));
  context_.offer(about.clause("(= b (.like b 0)) (bvule (bvudiv a b) a)"));
  context_.offer(about.clause("(bvule b a) (= (bvudiv a b) (.like b 0))"));
  context_.offer(about.clause("(not (= b (.like b 0))) (= (bvudiv a b) (.like b (- 1)))"));
  context_.offer(about.clause("(= a (bvadd (bvmul (bvudiv a b) b) (bvurem a b)))"));
}

}  // namespace probant::check
