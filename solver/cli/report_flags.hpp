// The reports that `gate` and `merge` write.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "solver/cli/arguments.hpp"
#include "solver/tools/gate/report.hpp"

namespace probant::cli {

class ReportFlags {
 public:
  ReportFlags();

  void add_to(Arguments& arguments);
  [[nodiscard]] bool shows_digests() const;
  /// Where the lines for a reader go: to standard error if a report takes standard output.
  [[nodiscard]] int console_descriptor() const;
  /// Before the work, which may take hours. No report may replace one of `inputs`.
  void check(const std::vector<std::string>& inputs) const;
  void write(const tools::gate::Report& report) const;

 private:
  struct File {
    std::string (*write)(const tools::gate::Report&);
    std::string path{};
  };

  std::array<File, 4> files_;
  bool annotates_ = false;
};

}  // namespace probant::cli
