// Seeded random problems. A recipe gives the same bytes on every platform.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace probant::tools::generate {

enum class Kind : std::uint8_t { Cnf, Uf, Lra, Lia, Fp, Str };
enum class Answer : std::uint8_t { Sat, Unsat, Threshold };

inline constexpr std::array<std::string_view, 6> kKindNames = {"cnf", "uf", "lra", "lia", "fp", "str"};
inline constexpr std::array<std::string_view, 3> kAnswerNames = {"sat", "unsat", "threshold"};
inline constexpr std::uint32_t kMinSize = 4;
inline constexpr std::uint32_t kMaxSize = 1'000'000;

struct Recipe {
  Kind kind = Kind::Cnf;
  Answer answer = Answer::Threshold;
  std::uint32_t size = kMinSize;  // the number of variables or constants
  std::uint64_t seed = 0;
};

/// A size that takes a solver a small part of a second.
std::uint32_t default_size(Kind kind);
/// As in `lra-sat-20-7.smt2`.
std::string file_name(const Recipe& recipe);
std::string problem(const Recipe& recipe);

}  // namespace probant::tools::generate
