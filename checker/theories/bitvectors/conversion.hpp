// The axioms `conversion` and `bv-quotient`, which say what words are as integers (section 11 of proofs/FORMAT.md).
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/bitvectors/words.hpp"

namespace probant::check {

/// The number t of a word, from the numbers A and B of its first and last argument. There are m words of its width, and
/// the greatest is g. The unit u is that of the high part of a `concat`, or of the lowest bit of an `extract`.
inline constexpr std::pair<Op, const char*> kNumbers[] = {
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

inline void offer_number(Context& context, Term t, Term word) {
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

inline void offer_conversion(Context& context, Term t) {
  const Terms& terms = context.terms;
  const Words words{context.terms};
  const Schemas about = context.about(t);
  if (terms.is(t, Op::IntToBv)) return context.offer(about.clause("(= (bv2nat t) (mod a (.range t)))"));
  if (terms.is(t, Op::BvUle)) return context.offer(about.clause("(= t (<= (bv2nat a) (bv2nat b)))"));
  require(terms.is(t, Op::BvToInt) || terms.is(t, Op::Equal), "the parameter is not a conversion");
  const Term a = terms.arg(t, 0);
  require(words.is_word(a), "the parameter is not a conversion");
  if (terms.is(t, Op::Equal)) return context.offer(about.clause("(= t (= (bv2nat a) (bv2nat b)))"));
  context.offer(about.clause("(<= 0 t)"));
  context.offer(about.clause("(< t (.range a))"));
  offer_number(context, t, a);
  const u32 half = words.width(a) / 2;
  if (half == 0) return context.offer(about.clause("(= (= a #b1) (<= 1 t))"));
  const Schemas halves{context.build, "thl", {t, words.high(a, words.width(a) - half), words.low(a, half)}};
  context.offer(halves.clause("(= t (+ (* (.range l) (bv2nat h)) (bv2nat l)))"));
}

inline void offer_word_quotient(Context& context, Term t) {
  require(context.terms.is(t, Op::BvUdiv) || context.terms.is(t, Op::BvUrem), "the parameter is not a quotient");
  const Schemas about = context.about(t);
  context.offer(about.clause("(= b (.like b 0)) (not (bvule b (bvurem a b)))"));
  context.offer(about.clause("(bvule (bvurem a b) a)"));
  context.offer(about.clause("(bvule b a) (= (bvurem a b) a)"));
  context.offer(about.clause("(not (= b (.like b 0))) (= (bvurem a b) a)"));
  context.offer(about.clause("(= b (.like b 0)) (bvule (bvudiv a b) a)"));
  context.offer(about.clause("(bvule b a) (= (bvudiv a b) (.like b 0))"));
  context.offer(about.clause("(not (= b (.like b 0))) (= (bvudiv a b) (.like b (- 1)))"));
  context.offer(about.clause("(= a (bvadd (bvmul (bvudiv a b) b) (bvurem a b)))"));
}

}  // namespace probant::check
