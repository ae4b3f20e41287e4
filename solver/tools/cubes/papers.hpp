// The files by which the lead and its tasks talk: the setup of a run, the cubes of a task, and a task's reports.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/api/jobs.hpp"
#include "solver/api/output.hpp"
#include "solver/sat/cubes/messages.hpp"

namespace probant::tools::cubes {

/// What all tasks of a run have in common.
struct Setup {
  api::Recipe recipe;
  std::uint64_t solo_steps = 0;
  std::uint64_t fingerprint = 0;
};

struct Assignment {
  std::vector<sat::cubes::Cube> cubes;
  double seconds = 0;  // for each
};

// Reading throws `BadRecord` or `proof::ProofError`.

std::string encode(const Setup& setup);
Setup decode_setup(std::string_view bytes);
std::string encode(const Assignment& assignment);
Assignment decode_assignment(std::string_view bytes);

/// The file appears once it is whole, and ends with a checksum.
class ReportWriter {
 public:
  explicit ReportWriter(const std::string& path);

  void write(const sat::cubes::Report& report);
  void commit();

 private:
  api::OutputFile file_;
  std::uint64_t checksum_ = 0;
};

class ReportReader {
 public:
  /// `bytes` must outlive it.
  explicit ReportReader(std::string_view bytes);

  /// None at the end, once the checksum has matched.
  std::optional<sat::cubes::Report> next();
  [[nodiscard]] std::size_t offset() const { return at_; }

 private:
  std::string_view bytes_;
  std::size_t at_;
  std::uint64_t checksum_ = 0;
};

}  // namespace probant::tools::cubes
