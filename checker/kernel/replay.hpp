// Replays a certificate against a script: its segments and its conclusions (sections 3 and 8 of proofs/FORMAT.md).
#pragma once

#include "checker/kernel/derivation.hpp"

namespace probant::check {

class Replay : public Derivation {
 public:
  using Derivation::Derivation;

  void run() {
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

  struct Refutation {
    TermSpan clause;
    bool named;      // whether it depends on a named assertion
    bool symmetric;  // or on the whole query, through symmetry breaking
  };

  /// Reads the number of a clause, which must deny only active assertions and assumptions.
  Refutation read_refutation() {
    const Script& script = context_.script;
    const u32 number = in_.clause();
    const TermSpan clause = clauses_[number];
    std::vector<Term> assumed(script.assumptions().begin(), script.assumptions().end());
    std::ranges::sort(assumed);
    for (const Term literal : clause) {
      const Term denied = negate(literal);
      const bool is_asserted =
          script.find_assertion(denied, false) != nullptr || script.find_assertion(denied, true) != nullptr;
      require(denied == kTrue || is_asserted || std::ranges::binary_search(assumed, denied),
              "a literal is not the negation of an assertion or assumption");
    }
    return {clause, origins_[number].named, origins_[number].rests_on == query_level()};
  }

  /// Reads a model after its first step, and requires that it makes the formulas true. If it `keeps_terms`, those of
  /// its steps stay until their scope ends. Their numbers do not, so no later step has them.
  ModelSteps check_model(TermSpan formulas, bool keeps_terms = false) {
    model_.clear();  // of a lasting one
    u32 nodes = context_.terms.size();
    read_model(model_);
    if (keeps_terms) nodes = context_.terms.size();
    for (const Term formula : formulas) {
      require(model_.evaluate(formula) == kTrue, "the model makes an assertion or assumption false");
    }
    context_.terms.truncate(nodes);
    context_.theories.forget();
    return model_.clear();
  }

  /// Reads the steps of a model after its first, and hands them to `target`. Their term numbers end with them.
  void read_model(auto& target) {
    const std::size_t numbers = numbered_.size();
    for (Tag tag = next_step(); tag != Tag::Sat; tag = next_step()) {
      if (defines_term(tag)) {
        numbered_.push_back(read_term(tag));
      } else if (tag == Tag::Domain) {
        const Sort sort = read_sort();
        target.set_domain(sort, in_.natural());
      } else if (tag == Tag::Value) {
        const Term point = read_literal();
        target.set_value(point, read_literal());
      } else if (tag == Tag::True) {
        for (const Term literal : read_terms()) target.set_value(positive(literal), kTrue ^ sign_of(literal));
      } else {
        target.other_step(tag, *this);
      }
    }
    numbered_.resize(numbers);
  }

 private:
  void segment(Event stop) {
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

  /// Returns whether the step concludes the query.
  bool query_step(Tag tag) {
    Verdicts& verdicts = context_.verdicts;
    const TheoryId theory = tag == Tag::Unsat && verdicts.options.cores ? TheoryId::Cores : step_of(tag).theory;
    if (theory != TheoryId::Core) return context_.theories[theory].query_step(tag, *this);
    if (tag == Tag::Unknown) {
      verdicts.unknown();
    } else if (tag == Tag::Unsat) {
      read_refutation();
      verdicts.unsat("");
    } else {
      require(tag == Tag::Model, "the script is at a query, which needs a conclusion");
      const std::vector<Term> formulas = context_.script.assertions_and(context_.script.assumptions());
      ModelSteps steps = check_model(formulas, verdicts.replies != nullptr);
      context_.verified_model = {std::move(steps), formulas, context_.script.assertions().size()};
      verdicts.sat();
    }
    return true;
  }
};

}  // namespace probant::check
