// What a gate prints while it runs: a line for each problem that needs attention, and on a terminal a progress bar.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "solver/tools/gate/report.hpp"

namespace probant::tools::gate {

class Console {
 public:
  /// Lines go to `descriptor`, and the bar to standard error. If `verbose`, problems that pass get a line too.
  Console(int descriptor, std::size_t problems, bool verbose);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { erase_bar(); }

  void show_progress(std::string_view status);
  void show_result(const Problem& problem);
  /// The notices and faults of the whole gate, and the summary.
  void show_end(const Report& report);
  void print_line(std::string_view line);

 private:
  void erase_bar();

  int descriptor_;
  std::size_t problems_;
  bool verbose_;
  bool has_terminal_;
  double start_;
  double next_drawing_ = 0;
  bool is_bar_shown_ = false;
  std::size_t done_ = 0;
  std::size_t failed_ = 0;
};

}  // namespace probant::tools::gate
