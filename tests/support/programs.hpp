// Runs the built programs, and peers on PATH, on files in a scratch folder.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace probant::test {

/// A temporary folder that is removed with all that it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path folder_;
};

struct Run {
  int code = 0;  // the exit code, or minus the signal
  std::string out;
  std::string err;
};

std::string read_file(const std::string& path);
/// The path of a built program.
std::string program(const std::string& name);
/// Runs a command to its end, with no shell.
Run run(const std::vector<std::string>& command, const std::string& input = "");
bool contains(const std::string& text, const std::string& part);

}  // namespace probant::test
