#include "checker/kernel/replay.hpp"

namespace probant::check {

void check_script(Source& input, Source& certificate, Verdicts& verdicts) {
  Replay(input, certificate, verdicts).run();
}

void Replay::run() {
  Script& script = context_.script;
  for (Event event = Event::None; event != Event::End;) {
    event = script.advance();
    if (event == Event::Skip) {
      context_.verdicts.skipped(script.skipped());
      continue;
    }
    if (event == Event::Inquiry) {
      const std::string command(script.lexer().text());
      locating([&] { return "the reply at " + script.place(); },
               [&] { context_.theories[TheoryId::Replies].command(command); });
      continue;
    }
    context_.verified_model.reset();
    context_.theories.forget();
    if (event == Event::Pop) {
      numbered_.resize(levels_[script.emptied_level()].first_term);
      empty_levels(script.emptied_level());
    } else {
      locating([&] { return in_.describe(); }, [&] { segment(event); });
    }
  }
}

/// Removes the clauses that die with this level or a deeper one.
void Replay::empty_levels(u32 outermost) {
  if (outermost == 0) {
    for (u32 number = 1; number < origins_.size(); ++number) clauses_.erase(number);
    origins_.clear();
  }
  for (Level& level : std::span(levels_).subspan(outermost)) {
    for (const u32 number : level.clauses) {
      if (clauses_.has(number) && origins_[number].dies_with >= outermost) clauses_.erase(number);
    }
    level.clauses.clear();
  }
  levels_.resize(query_level() + 1);
}

bool Replay::derivation_step(Tag tag) {
  if (defines_clause(tag)) {
    clause_step(tag);
  } else if (defines_term(tag)) {
    numbered_.push_back(read_term(tag));
  } else if (tag == Tag::Delete) {
    in_.clauses(list_);
    for (const u32 number : list_) clauses_.erase(number);
  }
  return step_of(tag).kind != StepKind::Other || tag == Tag::Delete;
}

void Replay::segment(Event stop) {
  while (true) {
    const Tag tag = next_step();
    require(tag != Tag::Element, "only a model may define an element");
    if (derivation_step(tag)) continue;
    if (stop == Event::Push) {
      require(tag == Tag::Push, "the script is at a push");
      levels_.back().first_term = numbered_.size();
      levels_.emplace_back();
      return context_.script.open_level();
    } else if (stop == Event::End) {
      require(tag == Tag::End, "the script is at its end");
      return in_.finish();
    } else if (query_step(tag)) {
      return empty_levels(query_level());
    }
  }
}

Term Replay::resolve(u32 literal) const {
  if (literal < 2 || literal / 2 >= numbered_.size()) refuse_number("no such term: t", literal / 2);
  const Term term = numbered_[literal / 2];
  require(sign_of(literal) == 0 || context_.terms.sort(term) == kBool, "a negated term is not Boolean");
  return term ^ sign_of(literal);
}

std::span<Term> Replay::read_terms() {
  in_.literals(list_);
  for (Term& item : list_) item = resolve(item);
  return list_;
}

Sort Replay::read_sort() {
  return in_.expression([&](Lexer& lexer) { return context_.parser.sort(lexer, Parser::Place::Certificate); });
}

Head Replay::read_operator() {
  const u64 code = in_.operator_code();
  if (code == 0) return in_.expression([&](Lexer& lexer) { return context_.parser.theory_operator(lexer); });
  require(code <= coded_operators_.size(), "unknown operator code");
  const Operator*& op = coded_operators_[code - 1];
  if (op == nullptr) op = context_.symbols.lookup(kCodedOperators[code - 1]).op;
  return {.op = op};
}

Term Replay::read_term(Tag tag) {
  if (tag == Tag::Apply) {
    const Head head = read_operator();
    return context_.parser.apply(head, read_terms());
  }
  if (tag == Tag::Call) {
    const std::string_view name = in_.name();
    const Term function = context_.symbols.lookup(name).function;
    require(function != kNone, "not declared: ", name);
    return context_.parser.apply({.function = function}, read_terms());
  }
  if (tag == Tag::Element) {
    const Sort sort = read_sort();
    return model_.element(sort, in_.natural());
  }
  if (tag != Tag::Int && tag != Tag::Real) return context_.theories[step_of(tag).theory].term_step(tag, *this);
  const Number value = in_.rational();
  require(tag == Tag::Real || value.is_integer(), "an Int is not integral");
  return context_.terms.number(tag == Tag::Real ? kReal : kInt, value);
}

void Replay::clause_step(Tag tag) {
  if (tag == Tag::Assume) {
    clause_.assign(1, in_.literal());
  } else {
    in_.literals(clause_);
  }
  u32 newest = 0;
  for (Term& literal : clause_) {
    newest = std::max(newest, literal / 2);
    literal = resolve(literal);
    require(context_.terms.sort(literal) == kBool, "a literal is not Boolean");
  }
  Origin origin = tag == Tag::Assume ? assume(clause_[0]) : derive(tag);
  // The level that numbered the newest term. The outermost holds any, and the query's numbers none.
  const auto deeper = std::ranges::upper_bound(levels_.begin() + 1, levels_.end() - 1, newest, {}, &Level::first_term);
  origin.dies_with = std::max(origin.rests_on, static_cast<u32>(deeper - levels_.begin() - 1));
  store(in_.clause_number(), origin);
}

void Replay::store(u32 number, Origin origin) {
  clauses_.store(number, clause_);
  if (number >= origins_.size()) origins_.resize(number + 1);
  origins_[number] = origin;
  if (origin.dies_with == 0) return;
  std::vector<u32>& mortal = levels_[origin.dies_with].clauses;
  mortal.push_back(number);
  if (mortal.size() <= 4 * origins_.size()) return;
  std::ranges::sort(mortal);  // numbers are used again, and the list must not grow with the steps
  mortal.erase(std::unique(mortal.begin(), mortal.end()), mortal.end());
}

Replay::Origin Replay::assume(Term term) const {
  const Assertion* assertion = context_.script.find_assertion(term, false);
  if (assertion == nullptr) assertion = context_.script.find_assertion(term, true);
  if (assertion == nullptr) refuse("the term is not an active assertion");
  return {.rests_on = assertion->level, .named = assertion->label != kNone};
}

void Replay::follow_hints(Origin& origin) {
  in_.hints(hints_);
  for (const Hint hint : hints_) {
    if (hint.code % 2 != 0) {
      offer_definition(resolve(hint.code - 1), hint.index);
      continue;
    }
    const TermSpan clause = clauses_[hint.code / 2];
    if (context_.facts.contradictory()) continue;
    context_.facts.offer(clause);
    origin.rests_on = std::max(origin.rests_on, origins_[hint.code / 2].rests_on);
    origin.named |= origins_[hint.code / 2].named;
  }
}

Replay::Origin Replay::derive(Tag rule) {
  const StepRow& step = step_of(rule);
  Theory* const theory = rule == Tag::Rup ? nullptr : &context_.theories[step.theory];
  Origin origin;
  context_.facts.reserve(context_.terms.size());
  context_.facts.deny(clause_);
  follow_hints(origin);
  if (theory != nullptr) {
    if (rule == Tag::Farkas) in_.rationals(context_.multipliers);
    const TermSpan parameters = rule == Tag::Farkas ? TermSpan() : read_terms();
    if (context_.facts.contradictory()) return origin;
    if (step.kind != StepKind::Rule) {
      for (const Term term : parameters) {
        require(context_.terms.is_ground(term), "a parameter has a free variable or sort parameter");
      }
    }
    theory->derive(rule, parameters);
    if (step.kind == StepKind::QueryAxiom) origin.rests_on = query_level();
  }
  require(context_.facts.contradictory(), "no contradiction is reached");
  return origin;
}

}  // namespace probant::check
