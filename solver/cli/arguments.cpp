#include "solver/cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <string_view>
#include <utility>

namespace probant::cli {

namespace {

// No command line can hold a zero byte.
constexpr std::string_view kSyntaxRequest("\0syntax", 7);

/// Carries the answer out of the command, which must not go on.
struct SyntaxReply : std::runtime_error {
  explicit SyntaxReply(Syntax its_syntax)
      : std::runtime_error("only the syntax is wanted"), syntax(std::move(its_syntax)) {}

  Syntax syntax;
};

template <typename Number>
bool read_number(const std::string& word, Number& value) {
  const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  return error == std::errc() && stop == word.data() + word.size();
}

[[noreturn]] void refuse(const std::string& names, const std::string& wanted, const std::string& word) {
  throw UsageError(names + " takes " + wanted + ", not '" + word + "'");
}

}  // namespace

Syntax syntax_of(int (*command)(const Words&)) {
  try {
    command({"--help", std::string(kSyntaxRequest)});
  } catch (SyntaxReply& reply) {
    return std::move(reply.syntax);
  }
  throw std::logic_error("a command does not parse its arguments");
}

Arguments::Arguments(const std::string& command, const std::string& description)
    : app_(std::make_unique<CLI::App>(description, command)) {
  app_->get_formatter()->column_width(32);
}

Arguments::~Arguments() = default;

void Arguments::footer(const std::string& text) { app_->footer(text); }

template <typename Take>
void Arguments::add(const std::string& names, const std::string& shown, const std::string& help, Take take) {
  const auto callback = [take](const CLI::results_t& words) {
    for (const std::string& word : words) take(word);
    return true;
  };
  CLI::Option* option = app_->add_option(names, CLI::callback_t(callback), help)->type_name(shown)->group(group_);
  if (names.starts_with('-')) option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void Arguments::flag(const std::string& names, bool& target, const std::string& help) {
  app_->add_flag_callback(
          names, [&target] { target = true; }, help)
      ->group(group_);
}

void Arguments::text(const std::string& names, const std::string& shown, std::string& target, const std::string& help) {
  add(names, shown, help, [names, &target](const std::string& word) {
    if (word.empty()) throw UsageError(names + " cannot be empty");
    target = word;
  });
}

void Arguments::required(const std::string& names, std::string& target, const std::string& help) {
  text(names, "", target, help);
  app_->get_options().back()->required();
}

void Arguments::list(const std::string& name, Words& target, const std::string& help) {
  add(name, "", help, [&target](const std::string& word) { target.push_back(word); });
  app_->get_options().back()->expected(0, -1)->allow_extra_args();
}

void Arguments::repeated(const std::string& names, const std::string& shown, Words& target, const std::string& help) {
  add(names, shown, help, [&target](const std::string& word) { target.push_back(word); });
  app_->get_options().back()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Arguments::choice(const std::string& names, const Words& choices, int& target, const std::string& help) {
  std::string shown;
  for (const std::string& word : choices) shown.append(shown.empty() ? "" : "|").append(word);
  add(names, shown, help, [=, &target](const std::string& word) {
    const auto found = std::ranges::find(choices, word);
    if (found == choices.end()) refuse(names, shown, word);
    target = static_cast<int>(found - choices.begin());
  });
}

void Arguments::natural(const std::string& names, const std::string& shown, std::uint64_t& target,
                        const std::string& help) {
  add(names, shown, help, [names, &target](const std::string& word) {
    if (!read_number(word, target)) refuse(names, "a natural number", word);
  });
}

void Arguments::count(const std::string& names, std::size_t& target, const std::string& help) {
  add(names, "N", help, [names, &target](const std::string& word) {
    if (!read_number(word, target) || target == 0) refuse(names, "a number from 1 up", word);
  });
}

void Arguments::integer(const std::string& names, std::int32_t least, std::int32_t greatest, std::int32_t& target,
                        const std::string& help) {
  const std::string range = std::to_string(least) + ".." + std::to_string(greatest);
  add(names, greatest == INT32_MAX ? "N" : range, help + " [" + std::to_string(target) + "]",
      [=, &target](const std::string& word) {
        if (!read_number(word, target) || target < least || target > greatest)
          refuse(names, "an integer in " + range, word);
      });
}

void Arguments::seconds(const std::string& names, double& target, const std::string& help) {
  add(names, "S", help, [names, &target](const std::string& word) {
    if (!read_number(word, target) || !std::isfinite(target) || target < 0) refuse(names, "a number of seconds", word);
  });
}

Syntax Arguments::syntax() const {
  Syntax syntax{app_->get_description(), {}, app_->get_footer()};
  for (const CLI::Option* option : std::as_const(*app_).get_options()) {
    if (option->get_group().empty()) continue;
    Syntax::Parameter& parameter = syntax.parameters.emplace_back();
    for (const std::string& name : option->get_snames()) parameter.names.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) parameter.names.push_back("--" + name);
    if (parameter.names.empty()) parameter.names.push_back(option->get_name());
    if (option->get_items_expected_max() > 0) parameter.value = option->get_type_name();
    parameter.help = option->get_description();
    parameter.group = option->get_group();
    parameter.required = option->get_required();
    parameter.repeats = option->get_expected_max() > 1;
  }
  return syntax;
}

bool Arguments::parse(const Words& words) {
  if (!words.empty() && words.back() == kSyntaxRequest) throw SyntaxReply(syntax());
  try {
    app_->parse(Words(words.rbegin(), words.rend()));
    return true;
  } catch (const CLI::CallForHelp&) {
    std::fputs(app_->help().c_str(), stdout);
    return false;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
}

}  // namespace probant::cli
