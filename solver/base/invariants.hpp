// Checks of the invariants of a whole data structure, which run only in a build with assertions.
#pragma once

#include <cstddef>
#include <cstdio>
#include <cstdlib>

namespace probant {

#ifdef NDEBUG
inline constexpr bool kChecksInvariants = false;
#else
inline constexpr bool kChecksInvariants = true;
#endif

/// A check takes time in the size of its structure. So a small one is checked at each call, and a large one so seldom
/// that a call costs a constant on average.
class InvariantCheck {
 public:
  /// `structure.broken_invariant()` returns null, or says what does not hold.
  template <typename Structure>
  void operator()([[maybe_unused]] const Structure& structure, [[maybe_unused]] std::size_t size) {
    if constexpr (kChecksInvariants) {
      credit_ += kSizePerCall;
      if (credit_ < size) return;
      credit_ = 0;
      if (const char* broken = structure.broken_invariant()) {
        std::fprintf(stderr, "probant: an invariant is broken: %s\n", broken);
        std::abort();
      }
    }
  }

 private:
  static constexpr std::size_t kSizePerCall = 16;

  std::size_t credit_ = 0;
};

}  // namespace probant
