#include "solver/engine/rewrite/rewriter.hpp"

#include <algorithm>
#include <array>

#include "solver/engine/rewrite/call_rules.hpp"
#include "solver/engine/rewrite/core_rules.hpp"
#include "solver/engine/rewrite/ite_rules.hpp"
#include "solver/terms/operators.hpp"
#include "solver/terms/walk.hpp"

namespace probant {

Rewriter::Rewriter(TermTable& terms, LinearForms& forms, ProofLog& proof, const Options& options)
    : context_{terms, forms, proof, options, RewriteProver(terms, proof), TermMap<Rewrite>()}, terms_(terms) {
  families_.push_back({std::make_unique<CoreRules>(context_)});
  auto ites = std::make_unique<IteRules>(context_);
  ites_ = ites.get();
  families_.push_back({std::move(ites)});
#define PROBANT_RULES(id, folder) folder::make_rules,
  for (const auto make : {PROBANT_THEORIES(PROBANT_RULES)}) {
    if (std::unique_ptr<Rules> rules = make(context_)) families_.push_back({std::move(rules)});
  }
#undef PROBANT_RULES
  auto calls = std::make_unique<CallRules>(context_);
  calls_ = calls.get();
  families_.push_back({std::move(calls)});
  completed_.push();
}

Rewrite Rewriter::rewrite(Term term) {
  frames_.push_back({term.positive(), Term()});
  while (!frames_.empty()) {
    const Frame frame = frames_.back();
    frames_.pop_back();
    terms_.note_work();
    if (frame.link != Link::None) {
      finish(frame);
    } else if (!is_done(frame.term)) {
      advance(frame);
    }
  }
  return {result_of(term), context_.results[term].proof};
}

/// Takes the first step from a term, or puts it back behind the arguments that must be done before.
void Rewriter::advance(Frame frame) {
  const Term term = frame.term;
  std::span<const Term> args = terms_.args(term);
  if (args.empty() || is_opaque(terms_.op(term))) {
    const Rewrite defined = definitions_[term];
    return defined.result.valid() ? follow({term, defined.result, defined.proof, Link::Definition})
                                  : record(term, {term});
  }
  if (terms_.op(term) == Op::Ite) {
    // A branch that is not taken is not looked at.
    if (!is_done(args[0])) {
      args = args.first(1);
    } else if (result_of(args[0]).positive() == kTrue) {
      return follow({term, args[result_of(args[0]) == kTrue ? 1 : 2], kNoClause, Link::Branch});
    } else if (const Rewrite step = ites_->use_condition(term); step.result != term) {
      return follow({term, step.result, step.proof, Link::Rule});
    }
  }
  frames_.push_back(frame);
  const std::size_t waiting = frames_.size();
  for (auto arg = args.rbegin(); arg != args.rend(); ++arg) {
    if (!is_done(*arg)) frames_.push_back({arg->positive(), Term()});
  }
  if (frames_.size() > waiting) return;
  frames_.pop_back();
  simplify_top(term);
}

void Rewriter::simplify_top(Term term) {
  const auto args = terms_.args(term);
  args_.clear();
  bool all_values = true;
  for (const Term arg : args) {
    args_.push_back(result_of(arg));
    all_values = all_values && terms_.is_value(args_.back());
  }
  Term next = all_values ? fold(terms_, term, args_) : Term();
  if (!next.valid()) next = std::equal(args.begin(), args.end(), args_.begin()) ? term : terms_.rebuild(term, args_);
  if (next != term) return follow({term, next, kNoClause, Link::Arguments});
  for (Family& family : families_) {
    const Rewrite step = family.rules->step(term);
    if (step.result == term) continue;
    ++family.steps;
    return follow({term, step.result, step.proof, family.rules.get() == calls_ ? Link::Call : Link::Rule});
  }
  record(term, {term});
}

void Rewriter::follow(Frame frame) {
  frames_.push_back(frame);
  if (!is_done(frame.next)) frames_.push_back({frame.next.positive(), Term()});
}

/// Joins the link's proof and that of the next term's result.
void Rewriter::finish(Frame frame) {
  if (frame.link == Link::Call) {
    calls_->end_call();
    frame.link = Link::Rule;
  }
  if (is_done(frame.term)) {  // a recursive call has met it again, and has left it
    if (frame.link == Link::Rule) context_.proof.release(frame.proof);
    return;
  }
  const Term result = result_of(frame.next);
  const ClauseId rest = context_.results[frame.next].proof;
  ProofLog& proof = context_.proof;
  const bool has_own_proof = frame.link == Link::Definition || frame.link == Link::Rule;
  if (!proof.enabled() || (has_own_proof && rest == kNoClause)) {
    return record(frame.term, {result, frame.link == Link::Rule ? proof.keep(frame.proof) : frame.proof});
  }
  hints_ = {frame.proof, rest};
  if (!has_own_proof) {
    const auto args = terms_.args(frame.term);
    for (const Term arg : frame.link == Link::Branch ? args.first(1) : args)
      hints_.emplace_back(context_.results[arg].proof);
  }
  const std::array pair = {frame.term, frame.next};
  const Rewrite joined =
      context_.prover.by_congruence(frame.term, result, hints_, std::span(pair).first(has_own_proof ? 0 : 2));
  if (frame.link == Link::Rule) proof.release(frame.proof);
  record(frame.term, {result, proof.keep(joined.proof)});
}

void Rewriter::record(Term term, Rewrite rewrite) {
  context_.results.set(term, rewrite);
  if (noting_) noted_.push_back(term);
}

void Rewriter::forget_noted() {
  for (const Term term : noted_) context_.results.set(term, {});
  noted_.clear();
  calls_->forget();
}

void Rewriter::define(const Definition& definition) {
  definitions_.set(definition.constant, {definition.value.result, context_.proof.keep(definition.value.proof)});
  defined_.push_back(definition.constant);
}

Rewriter::Solution Rewriter::solve(Term formula, const std::function<bool(Term)>& eligible) {
  for (const Family& family : families_) {
    const Definition solved = family.rules->solve(formula, eligible);
    if (solved.constant.valid()) return {solved.constant, solved.value.result, family.rules.get()};
  }
  return {};
}

void Rewriter::complete(Model& model) {
  std::vector<Term> stack;
  Term defining;
  const auto children = [&](Term term) {
    defining = definition(term);
    return defining.valid() ? std::span<const Term>(&defining, 1) : terms_.args(term);
  };
  const auto visit = [&](Term term) {
    completed_.set(term, 1);
    if (definition(term).valid()) model.set(term, model.evaluate_loosely(definition(term)));
  };
  for (const Term constant : defined_) {
    walk_up(
        constant, stack, [&](Term term) { return completed_[term] != 0; }, children, visit);
  }
  completed_.clear_scope();
}

void Rewriter::push() {
  context_.results.push();
  definitions_.push();
  scopes_.push_back(defined_.size());
  for (const Family& family : families_) family.rules->push();
}

void Rewriter::pop() {
  context_.results.pop();
  definitions_.pop();
  defined_.resize(scopes_.back());
  scopes_.pop_back();
  for (const Family& family : families_) family.rules->pop();
}

void Rewriter::report(Statistics& statistics) const {
  for (const Family& family : families_) statistics.add(family.rules->counter(), family.steps);
}

}  // namespace probant
