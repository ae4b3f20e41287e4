// Tells what an instance would do under the assignment, without building it.
//
// The body is evaluated on classes, through the index of relevant terms. An instance that is true adds nothing here.
// One that is false is a conflict, and one with a single undecided atom on known terms propagates; those are worth far
// more than the rest (Reynolds, Tinelli and de Moura).
#pragma once

#include <cstdint>
#include <vector>

#include "solver/theories/quantifiers/host.hpp"
#include "solver/theories/quantifiers/term_index.hpp"

namespace probant::quantifiers {

enum class Verdict : std::uint8_t { Conflicting, Propagating, Open, Entailed };

/// A body from the leaves up.
struct Circuit {
  struct Step {
    Term term;  // simplified if it is ground
    Function function;
    std::uint32_t first;  // of its inputs
  };

  std::vector<Step> steps;
  std::vector<std::uint32_t> inputs;  // twice a step's position, plus one if it is negated
  std::uint32_t output = 0;
};

class Entailment {
 public:
  Entailment(TermTable& terms, Host& host, TermIndex& index) : terms_(terms), host_(host), index_(index) {
    positions_.push();
  }

  /// `body` has `Variable`s.
  Circuit compile(Term body);
  /// `classes` has one for each variable.
  Verdict judge(const Circuit& circuit, Terms classes);

 private:
  /// A class; or if there is none, a measure of how much is unknown.
  struct Result {
    Term key;
    std::uint32_t doubt;
  };

  [[nodiscard]] Result read(std::uint32_t input) const;
  Result evaluate(const Circuit::Step& step, std::span<const std::uint32_t> inputs);
  Result apply(const Circuit::Step& step);

  TermTable& terms_;
  Host& host_;
  TermIndex& index_;
  TermMap<std::uint32_t> positions_{UINT32_MAX};
  std::vector<Term> stack_;
  std::vector<Result> results_;
  std::vector<Term> keys_;
};

}  // namespace probant::quantifiers
