// E-matching, as a join over the tables of the index (Zhang, Wang, Willsey and Tatlock).
//
// Each application in a trigger is an atom, whose arguments and result are registers. A match chooses an entry for each
// atom so that each register gets one class. The next atom is one with known registers, and its entries are looked up
// by the known register that has the fewest.
//
// A round finds only the matches that have a new entry: each atom in turn leads with its new entries, while the atoms
// before it take old ones (semi-naive evaluation). A linear sum with one unknown variable is matched by solving for the
// variable.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/theories/quantifiers/host.hpp"
#include "solver/theories/quantifiers/term_index.hpp"
#include "solver/theories/quantifiers/triggers.hpp"

namespace probant::quantifiers {

inline constexpr std::uint32_t kNoRegister = UINT32_MAX;

struct Trigger {
  static constexpr std::uint32_t kInner = UINT32_MAX;

  struct Atom {
    Function function;
    std::uint32_t part;                    // of the trigger that it is, or `kInner`
    std::vector<std::uint32_t> registers;  // of its arguments, and if it is inner then of its result
  };
  struct Sum {
    std::uint32_t total;                                    // its register
    std::vector<std::pair<std::uint32_t, Rational>> known;  // registers and their coefficients
    Rational constant;
    std::uint32_t unknown = kNoRegister;
    bool negated_unknown = false;
  };
  /// What an atom does with one of its registers.
  enum class Access : std::uint8_t { Bind, Known, Repeated };
  struct Step {
    std::uint32_t atom;
    std::vector<Access> accesses;
  };
  using Plan = std::vector<Step>;

  std::vector<Atom> atoms;
  std::vector<Sum> sums;
  std::vector<std::pair<std::uint32_t, Term>> grounds;  // the registers that are loaded first
  std::vector<std::uint32_t> variables;                 // the register of each, or none
  std::uint32_t registers = 0;
  std::uint32_t parts = 0;
  std::vector<Plan> plans;  // for each leading atom; made when it first leads

  bool is_current = false;   // it has missed no round in which one of its entries was new
  std::uint32_t ground = 0;  // a hash of the classes of its ground terms in the last one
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
  /// Passes on the matches that have a new entry, or all unless the trigger is current. Returns false if it was
  /// stopped.
  bool run(Trigger& trigger, const Receiver& receiver);
  /// How many entries were tried.
  [[nodiscard]] std::uint64_t ticks() const { return ticks_; }

 private:
  class Compiler;
  struct Register {
    Term term;
    Term key;
  };

  TermIndex::Ids lead_entries(std::uint32_t atom);
  bool lead(Trigger& trigger, std::uint32_t atom, TermIndex::Ids entries);
  bool join(std::size_t at, Generation generation);
  bool enter(std::size_t at, TermIndex::Id id, Generation generation);
  bool solve(const Trigger::Sum& sum);
  bool yield(Generation generation);

  Context& context_;
  TermTable& terms_;
  Host& host_;
  TermIndex& index_;

  const Trigger* trigger_ = nullptr;
  const Trigger::Plan* plan_ = nullptr;
  const Receiver* receiver_ = nullptr;
  bool in_full_ = false;
  std::vector<Register> registers_;
  std::vector<Term> anchors_;
  std::vector<Term> values_;
  std::uint64_t ticks_ = 0;
};

}  // namespace probant::quantifiers
