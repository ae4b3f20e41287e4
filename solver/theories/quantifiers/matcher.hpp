// E-matching. A trigger is compiled to a short program for a backtracking machine, after de Moura and Bjørner, whose
// registers hold terms with their classes.
//
// A trigger of several parts has one program for each, which starts from the changed applications of that part and
// finds the others through a variable that they share. A linear sum with one unknown variable is matched by solving
// for the variable.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <vector>

#include "solver/theories/quantifiers/host.hpp"
#include "solver/theories/quantifiers/term_index.hpp"
#include "solver/theories/quantifiers/triggers.hpp"

namespace probant::quantifiers {

inline constexpr std::uint32_t kNoRegister = UINT32_MAX;

struct Instruction {
  enum Kind : std::uint8_t {
    Lead,     // each changed application of `function`
    Scan,     // each application; or each whose argument at `position` is in the class of register `in`
    Descend,  // each application in the class of register `in`
    Compare,  // registers `in` and `out` have one class
    Solve,    // the sum numbered `position` is register `in`; its unknown, if any, goes to register `out`
  };
  Kind kind;
  Function function = 0;
  std::uint32_t in = kNoRegister;
  std::uint32_t position = 0;
  std::uint32_t out = kNoRegister;  // an application's arguments go to the registers from here on
  std::uint32_t part = 0;           // of the trigger, for `Lead` and `Scan`
};

struct Program {
  struct Sum {
    std::vector<std::pair<std::uint32_t, Rational>> known;  // registers and their coefficients
    Rational constant;
    bool negated_unknown = false;
  };

  std::vector<Instruction> code;
  std::vector<Sum> sums;
  std::vector<std::pair<std::uint32_t, Term>> grounds;  // the registers that are loaded first
  std::vector<std::uint32_t> variables;                 // the register of each, or none
  std::uint32_t registers = 0;
  std::uint32_t depth = 0;  // of the deepest application below the leading one
};

struct Trigger {
  std::vector<Program> programs;
  std::uint32_t round = 0;   // when it was last matched in full or kept up to date
  std::uint32_t ground = 0;  // a hash of the classes of its ground terms then
};

struct Match {
  Terms values;   // none for a variable that the trigger lacks
  Terms anchors;  // the terms that the trigger's parts matched
  Generation generation;
};

class Matcher {
 public:
  /// Returns false to stop.
  using Receiver = std::function<bool(const Match&)>;

  Matcher(Context& context, Host& host, TermIndex& index)
      : context_(context), terms_(context.terms), host_(host), index_(index) {}

  Trigger compile(const Pattern& pattern, std::size_t variables);
  /// Passes on at least the matches that the round before did not have. Returns false if it was stopped.
  bool run(Trigger& trigger, std::uint32_t round, const Receiver& receiver);
  /// The sorts of the arrays that some trigger reads.
  [[nodiscard]] const std::set<Sort>& array_sorts() const { return array_sorts_; }

 private:
  class Compiler;
  struct Register {
    Term term;
    Term key;
  };

  bool execute(std::size_t at, Generation generation);
  bool enter(std::size_t at, std::uint32_t application, Generation generation);
  bool solve(const Instruction& instruction);
  bool yield(Generation generation);

  Context& context_;
  TermTable& terms_;
  Host& host_;
  TermIndex& index_;
  std::set<Sort> array_sorts_;

  const Program* program_ = nullptr;
  const Receiver* receiver_ = nullptr;
  std::uint8_t deepest_change_ = 0;  // that makes a leading application worth trying
  std::vector<Register> registers_;
  std::vector<Term> anchors_;
  std::vector<Term> values_;
  std::uint32_t ticks_ = 0;
};

}  // namespace probant::quantifiers
