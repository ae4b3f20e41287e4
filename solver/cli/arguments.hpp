// One command's arguments, read by CLI11. Only arguments.cpp includes that library, which is slow to compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "solver/cli/syntax.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace probant::cli {

/// A wrong call.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Asks a command for its syntax, by running it as far as `Arguments::parse`.
Syntax syntax_of(int (*command)(const Words&));

/// Names are as in `-o,--output`; one without dashes is positional. Targets keep their value unless it is given.
/// Of a setting that is given twice, the later value counts.
class Arguments {
 public:
  /// `command` is as in `probant trim`.
  Arguments(const std::string& command, const std::string& description);
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;
  ~Arguments();

  /// The heading in the help of what is added next. What has an empty heading is not shown.
  void group(std::string heading) { group_ = std::move(heading); }
  void footer(std::string text);

  void flag(const std::string& names, bool& target, const std::string& help);
  /// An input, a program or a file to write. A second, different one is refused, since the first would be dropped.
  void text(const std::string& names, const std::string& shown, std::string& target, const std::string& help);
  /// Unlike a file, a folder is a setting.
  void folder(const std::string& names, std::string& target, const std::string& help);
  void required(const std::string& names, std::string& target, const std::string& help);
  /// Makes what was added last a must.
  void require_last();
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

  /// Whether the word is an option that takes the next one as its value.
  [[nodiscard]] bool awaits_value(const std::string& word) const;
  /// Returns false if it has printed the help, and there is nothing more to do.
  bool parse(const Words& words);

 private:
  using Take = std::function<void(const std::string&)>;

  void add(const std::string& names, const std::string& shown, const std::string& help, Take take);
  void add_switch(const std::string& names, const std::string& help, std::function<void()> take);
  [[nodiscard]] Syntax syntax() const;
  void refuse_extras() const;

  std::unique_ptr<CLI::App> app_;
  CLI::Option* last_ = nullptr;
  std::string group_ = "Options";
};

}  // namespace probant::cli
