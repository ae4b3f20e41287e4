// Drives a rational solution to an integer one, or away: the schedule of all the techniques in this folder.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/theories/arithmetic/integers/region.hpp"
#include "solver/theories/arithmetic/integers/splits.hpp"

namespace probant::arithmetic {

class IntegerSearch {
 public:
  IntegerSearch(Context& context, Constraints& constraints, Encoder& encoder, Lemmas& lemmas, Simplex& simplex);

  /// After a successful check of the simplex. Returns true if all integer leaves now have integer values. Otherwise the
  /// SAT core has a conflict, a cut or a branch.
  bool check();
  /// Forgets what may mention the variables of a scope that has ended.
  void pop();
  void report(Statistics& statistics) const;

 private:
  enum class Outcome : std::uint8_t { Nothing, Integral, Told };

  /// When a technique is due, in checks. The wait grows while it achieves nothing.
  struct Backoff {
    std::uint64_t next = 0;
    std::uint64_t wait = 0;

    void record(std::uint64_t now, bool success, std::uint64_t least = 0, std::uint64_t most = UINT32_MAX) {
      wait = success ? wait / 4 : std::max(std::min(wait + wait / 2 + 1, most), least);
      next = now + 1 + wait;
    }
  };

  void find_fractional();
  bool patch_all();
  bool test_divisibility();
  std::uint64_t charge(std::uint64_t work);
  Outcome use_lattice();
  bool tighten();
  bool branch_on_face();
  bool round();
  bool add_cuts();
  bool branch_on_direction();
  void branch_on_leaf();
  void branch(const Sum& sum, const DeltaRational& value);

  Context& context_;
  Constraints& constraints_;
  Simplex& simplex_;
  Splits splits_;
  Region region_;
  Random random_;
  std::vector<Variable> fractional_;
  std::vector<Sum> directions_;
  Backoff patching_;
  Backoff solving_;
  Backoff rounding_;
  Backoff separating_;

  std::uint64_t checks_ = 0;   // that found a fractional value
  std::uint64_t charged_ = 0;  // of the region's work
  std::uint64_t patches_ = 0;
  std::uint64_t conflicts_ = 0;
  std::uint64_t tightenings_ = 0;
  std::uint64_t roundings_ = 0;
  std::uint64_t cuts_ = 0;
  std::uint64_t branches_ = 0;
};

}  // namespace probant::arithmetic
