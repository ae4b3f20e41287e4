// The flags that name one problem: a file, standard input or a formula, and its format.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "solver/cli/arguments.hpp"
#include "solver/input/source.hpp"

namespace probant::cli {

class InputFlags {
 public:
  /// `help` is that of FILE. The flags must not move until the arguments are parsed.
  void add_to(Arguments& arguments, const std::string& help);

  // After parsing.

  [[nodiscard]] bool is_given() const { return !path_.empty() || !formula_.empty(); }
  [[nodiscard]] bool is_standard_input() const { return formula_.empty() && (path_.empty() || path_ == "-"); }
  /// Of the file that is read; empty for a formula.
  [[nodiscard]] std::string path() const { return is_standard_input() ? "/dev/stdin" : path_; }
  [[nodiscard]] std::unique_ptr<input::Source> open() const;

  void force(input::Format format) { format_ = static_cast<int>(format); }
  [[nodiscard]] std::optional<input::Format> forced_format() const;
  [[nodiscard]] input::Format format_of(const input::Source& source) const;

 private:
  std::string path_;
  std::string formula_;
  int format_ = -1;
};

/// `N` or `SORT=N` in the value of `--size`, with N not yet read.
struct SizeItem {
  std::string_view text;
  std::optional<std::string> sort;
  std::string_view size;
};

/// Each word is a list of items, with commas between them. The words must outlive the result.
std::vector<SizeItem> split_sizes(const Words& words);

}  // namespace probant::cli
