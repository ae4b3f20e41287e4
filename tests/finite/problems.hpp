// Scripts as theories, and what the search finds for them.
#pragma once

#include <string>
#include <vector>

#include "solver/finite/clausify.hpp"
#include "solver/finite/enumerate.hpp"
#include "solver/input/command_reader.hpp"

namespace probant::test {

/// Reads declarations and assertions.
struct FiniteProblem {
  explicit FiniteProblem(const std::string& script) {
    input::Lexer lexer(script);
    input::ScriptReader reader(lexer, terms);
    while (lexer.next() != input::Token::End) {
      const input::Command command = input::read_command(input::read_command_name(lexer), lexer, reader);
      if (const auto* assertion = std::get_if<input::command::Assert>(&command))
        formulas.push_back(assertion->formula.term);
    }
    std::vector<Symbol> symbols;
    for (const input::Name name : reader.symbols().with_role(input::Role::Declared)) {
      symbols.push_back(reader.symbols()[name].function.symbol);
    }
    theory = finite::clausify(terms, formulas, symbols);
  }

  TermTable terms;
  std::vector<Term> formulas;
  finite::Theory theory;
};

struct FoundModels final : finite::Listener {
  FoundModels(const finite::Theory& theory, const finite::Sizes& sizes, const finite::Settings& settings,
              const Limits& limits = {}) {
    Budget budget;
    budget.start(limits);
    outcome = finite::enumerate(finite::Question(theory, settings), sizes, budget, *this, counters);
  }

  bool on_model(std::uint32_t /*thread*/, finite::Tables tables) override {
    const std::scoped_lock lock(mutex);
    models.emplace_back(tables.begin(), tables.end());
    return true;
  }

  std::mutex mutex;
  std::vector<std::vector<finite::Value>> models;
  finite::Counters counters;
  finite::Outcome outcome;
};

inline const char* const kSort = "(declare-sort U 0)";
inline const char* const kProduct = "(declare-sort U 0)(declare-fun m (U U) U)";
inline const char* const kAssociative = "(assert (forall ((x U) (y U) (z U)) (= (m (m x y) z) (m x (m y z)))))";
inline const char* const kCancellative =
    "(assert (forall ((x U) (y U) (z U)) (=> (= (m x y) (m x z)) (= y z))))"
    "(assert (forall ((x U) (y U) (z U)) (=> (= (m y x) (m z x)) (= y z))))";
inline const char* const kLeftInverses =
    "(declare-const e U)(declare-fun i (U) U)"
    "(assert (forall ((x U)) (and (= (m e x) x) (= (m (i x) x) e))))";

}  // namespace probant::test
