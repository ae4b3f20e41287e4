// Which variable to decide next. Two orders favour the variables of recent conflicts; one is in use at a time.
//
// Scores decay exponentially, as in VSIDS. The queue moves variables to the front (Ryan; Biere and Fröhlich); none
// ahead of its cursor is open.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/sat/formula.hpp"
#include "solver/sat/ranking.hpp"

namespace probant::sat {

class Order {
 public:
  explicit Order(const Formula& formula) : formula_(formula), ranking_(formula) {}

  void add_var();
  void truncate(std::uint32_t count);
  void use_scores(bool scores);
  void set_decay(double decay) { growth_ = 1 / decay; }

  /// The first open variable, of which there must be one.
  Var next();
  /// For a variable that has become open.
  void reopen(Var var) {
    if (use_scores_) {
      ranking_.reopen(var);
    } else if (links_[var].stamp > cursor_stamp_) {
      set_cursor(var);
    }
  }
  void bump(Var var);
  /// For a variable that was just added: it waits for a conflict to bring it forward.
  void put_last(Var var);
  /// Bumps the variables of a conflict, and lets earlier conflicts count for less. Reorders `vars`.
  void bump_conflict(std::span<Var> vars);
  [[nodiscard]] bool before(Var first, Var second) const {
    return use_scores_ ? ranking_.score(first) > ranking_.score(second) : links_[first].stamp > links_[second].stamp;
  }

 private:
  struct Link {
    Var older;
    Var newer;
    std::uint64_t stamp;
  };

  void unlink(Var var);
  void link_in_front(Var var);
  void set_cursor(Var var) {
    cursor_ = var;
    cursor_stamp_ = var == kNoVar ? 0 : links_[var].stamp;
  }
  void sort_by_stamp(std::span<Var> vars);

  const Formula& formula_;
  bool use_scores_ = false;

  Ranking ranking_;
  double increment_ = 1;
  double growth_ = 1;

  std::vector<Link> links_;
  Var front_ = kNoVar;
  Var back_ = kNoVar;
  Var cursor_ = kNoVar;
  std::uint64_t cursor_stamp_ = 0;
  std::uint64_t stamp_ = kNoVar;  // leaves room for each variable to be put last
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> spare_keys_;
};

}  // namespace probant::sat
