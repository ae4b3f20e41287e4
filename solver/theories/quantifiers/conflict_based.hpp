// Conflict-based instantiation: tells what an instance would do under the assignment, without building it.
//
// The body is evaluated on classes, through the index of relevant terms. An instance that is true adds nothing here.
// One that is false is a conflict, and one with a single undecided atom on known terms propagates; those are worth far
// more than the rest (Reynolds, Tinelli and de Moura).
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/theories/quantifiers/host.hpp"
#include "solver/theories/quantifiers/term_index.hpp"

namespace probant::quantifiers {

enum class Verdict : std::uint8_t { Conflicting, Propagating, Open, Entailed };

/// A bit for each variable. The last bit stands for all from there on.
using VariableSet = std::uint64_t;
inline constexpr VariableSet kAllVariables = ~VariableSet{0};
constexpr VariableSet only_variable(std::size_t number) { return VariableSet{1} << (number < 63 ? number : 63); }

/// A body from the leaves up.
struct Circuit {
  struct Step {
    Term term;  // simplified if it is ground
    Function function;
    std::uint32_t first;    // of its inputs
    VariableSet variables;  // that it depends on
  };

  std::vector<Step> steps;
  std::vector<std::uint32_t> inputs;  // twice a step's position, plus one if it is negated
  std::uint32_t output = 0;
};

class InstanceEvaluator {
 public:
  InstanceEvaluator(TermTable& terms, Host& host, TermIndex& index) : terms_(terms), host_(host), index_(index) {
    positions_.push();
  }

  /// `body` has `Variable`s.
  Circuit compile(Term body);
  /// `classes` has one for each variable.
  Verdict classify(const Circuit& circuit, Terms classes);
  /// After `classify`: whether the body is true if all that is not known to hold of known terms is false. If so, the
  /// result has the variables that make it so.
  std::optional<VariableSet> holds_by_default(const Circuit& circuit);

 private:
  /// A class; or if there is none, a measure of how much is unknown.
  struct Result {
    Term key;
    std::uint32_t doubt;
  };

  struct Guess {
    Term truth;  // none if it is unknown
    VariableSet variables;
  };

  [[nodiscard]] Guess guess(const Circuit& circuit, std::size_t position) const;
  [[nodiscard]] Result read(std::uint32_t input) const;
  Result evaluate(const Circuit::Step& step, std::span<const std::uint32_t> inputs);
  Result apply(const Circuit::Step& step);

  TermTable& terms_;
  Host& host_;
  TermIndex& index_;
  TermMap<std::uint32_t> positions_{UINT32_MAX};
  std::vector<Term> stack_;
  std::vector<Result> results_;
  std::vector<Guess> guesses_;
  std::vector<Term> keys_;
};

}  // namespace probant::quantifiers
