// Runs `probant` as its users do: to its end, or over pipes.
#pragma once

#include <string>
#include <vector>

#include "solver/base/child.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {

using Words = std::vector<std::string>;

Run probant(Words arguments, const std::string& input = "");
Words lines(const std::string& text);
std::string repeated(const std::string& piece, int count);
/// That `holes` + 1 pigeons sit in different holes: declarations, and the definition of `pigeons`.
std::string pigeon_script(int holes);
std::string pigeon_cnf(int holes);

class Client {
 public:
  explicit Client(Words arguments);

  void send(const std::string& text) const;
  /// Waits for one line of standard output or error. Empty once all who could write one have ended.
  std::string read_line();
  std::string ask(const std::string& command) {
    send(command);
    return read_line();
  }
  void signal(int number) const;
  /// Closes the input, and returns the exit code or minus the signal.
  int finish();

 private:
  Child child_;
  Pipe input_ = Pipe::make();
  Pipe output_ = Pipe::make();
  std::string received_;
  pid_t id_ = 0;
};

}  // namespace probant::test
