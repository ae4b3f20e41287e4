// Audits another solver on many files.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>

#include "solver/tools/audit/examiner.hpp"

namespace probant::tools::audit {

struct Tally {
  void add(const Trial& trial);
  [[nodiscard]] std::size_t of(Kind kind) const { return findings[static_cast<std::size_t>(kind)]; }
  [[nodiscard]] std::size_t of(Evidence kind) const { return evidence[static_cast<std::size_t>(kind)]; }
  [[nodiscard]] std::size_t faults() const {
    return of(Kind::WrongAnswer) + of(Kind::WrongModel) + of(Kind::WrongProof);
  }
  /// There is a query, and the solver has answered each as is certified, and ended well.
  [[nodiscard]] bool all_agree() const;
  [[nodiscard]] std::string summary() const;

  std::size_t files = 0;
  std::size_t unreadable = 0;
  std::size_t failed_checks = 0;
  std::size_t queries = 0;
  std::size_t not_reached = 0;
  std::array<std::size_t, static_cast<std::size_t>(Kind::Agree) + 1> findings{};
  std::array<std::size_t, static_cast<std::size_t>(Evidence::Unchecked) + 1> evidence{};
};

/// `print` gets the lines of each file, in the order of `paths`. Throws `FileError` if the solver cannot be
/// started or a report cannot be written.
Tally audit_files(const Settings& settings, const Words& paths, std::size_t jobs,
                  const std::function<void(std::string_view)>& print);

}  // namespace probant::tools::audit
