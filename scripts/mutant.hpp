// What scripts/mutate.py wraps around each condition in its copy of the checker.
#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <type_traits>

namespace mutant {

inline const int active = std::getenv("PROBANT_MUTANT") != nullptr ? std::atoi(std::getenv("PROBANT_MUTANT")) : -1;

/// A byte for each mutant, in a file that all runs of one test case share.
inline char* const reached = []() -> char* {
  const char* path = std::getenv("PROBANT_REACHED");
  if (path == nullptr) return nullptr;
  const int file = open(path, O_RDWR | O_CLOEXEC);
  void* bytes = mmap(nullptr, lseek(file, 0, SEEK_END), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (bytes == MAP_FAILED) std::abort();
  close(file);
  return static_cast<char*>(bytes);
}();

[[gnu::always_inline]] constexpr bool force(int number, bool forced, bool value) {
  if (std::is_constant_evaluated() || value == forced) return value;
  if (reached != nullptr) reached[number] = 1;
  return number == active ? forced : value;
}

[[gnu::always_inline]] constexpr bool invert(int number, bool value) { return force(number, !value, value); }

}  // namespace mutant
