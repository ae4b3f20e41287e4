// Parses one command's arguments. Only arguments.cpp sees CLI11, which is slow to compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace probant::cli {

using Words = std::vector<std::string>;

/// A wrong call.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a command accepts, for its manual page and the shells.
struct Syntax {
  struct Parameter {
    Words names;        // as in `-o` and `--output`; one without dashes if it is positional
    std::string value;  // as in `PATH` or `sat|unsat`; empty for a switch
    std::string help;
    std::string group;
    bool required = false;
    bool repeats = false;

    [[nodiscard]] bool is_positional() const { return !names.front().starts_with('-'); }
  };

  std::string description;
  std::vector<Parameter> parameters;
  std::string footer;
};

/// Asks a command for its syntax, by running it as far as `Arguments::parse`.
Syntax syntax_of(int (*command)(const Words&));

/// Names are as in `-o,--output`; one without dashes is positional. Targets keep their value unless it is given.
class Arguments {
 public:
  /// `command` is as in `probant trim`.
  Arguments(const std::string& command, const std::string& description);
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;
  ~Arguments();

  /// The heading in the help of what is added next. What has an empty heading is not shown.
  void group(std::string heading) { group_ = std::move(heading); }
  void footer(const std::string& text);

  void flag(const std::string& names, bool& target, const std::string& help);
  void text(const std::string& names, const std::string& shown, std::string& target, const std::string& help);
  void required(const std::string& names, std::string& target, const std::string& help);
  /// Any number of positional words.
  void list(const std::string& name, Words& target, const std::string& help);
  /// A flag that may be given any number of times, with one word each.
  void repeated(const std::string& names, const std::string& shown, Words& target, const std::string& help);
  /// Sets `target` to the position of the word among `choices`.
  void choice(const std::string& names, const Words& choices, int& target, const std::string& help);
  void natural(const std::string& names, const std::string& shown, std::uint64_t& target, const std::string& help);
  /// At least 1.
  void count(const std::string& names, std::size_t& target, const std::string& help);
  void integer(const std::string& names, std::int32_t least, std::int32_t greatest, std::int32_t& target,
               const std::string& help);
  void seconds(const std::string& names, double& target, const std::string& help);

  /// Returns false if it has printed the help, and there is nothing more to do.
  bool parse(const Words& words);

 private:
  template <typename Take>
  void add(const std::string& names, const std::string& shown, const std::string& help, Take take);
  [[nodiscard]] Syntax syntax() const;

  std::unique_ptr<CLI::App> app_;
  std::string group_ = "Options";
};

}  // namespace probant::cli
