// How the engine lets searches other than its own take turns with it. portfolio/ has them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "solver/sat/literal.hpp"
#include "solver/terms/model.hpp"

namespace probant {

/// A search that can be run in slices.
class Search {
 public:
  enum class Outcome : std::uint8_t { Paused, GaveUp, Sat, Unsat };
  static constexpr std::uint64_t kUnlimited = UINT64_MAX;

  Search() = default;
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  /// Searches on for about this many steps. Only after `Paused` may it be resumed again.
  virtual Outcome resume(std::uint64_t steps) = 0;
};

/// The engine's own search, which alone logs steps.
class LoggedSearch : public Search {
 public:
  /// Between its turns. Afterwards it may be resumed even if it had given up.
  virtual void add_instances(Span<Instance> instances) = 0;
  /// The same for a clause that another engine has logged, if anything is.
  virtual void add_lemma(Terms clause, proof::ClauseId id) = 0;
};

class Scheduler {
 public:
  /// On words and products, the engine has had its first turn already, which decides most queries.
  enum class Kind : std::uint8_t { Words, Products, Floats, Quantified };
  static constexpr std::uint64_t kFirstTurn = 3000;  // steps
  struct Finding {
    sat::Result result = sat::Result::Unknown;  // `Unsat` only from the engine's own search
    std::optional<Model> model{};               // if another search has found it
  };

  /// Decides the formulas. `own` is null if the engine's own search has given up already.
  virtual Finding run(LoggedSearch* own, std::vector<Term> formulas, Kind kind) = 0;

 protected:
  ~Scheduler() = default;
};

}  // namespace probant
