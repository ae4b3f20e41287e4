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

struct HelpRequest : std::exception {};

// CLI11 gives some values a meaning of its own: it splits `[a,b]`, and after `--proof=` it takes the next word. A zero
// byte at the end of each word that may hold a value keeps it as it is.

std::string shielded(const std::string& word) {
  const bool is_bare_flag =
      word.starts_with("--") ? word.find('=') == std::string::npos : word.starts_with('-') && word.size() <= 2;
  return is_bare_flag ? word : word + '\0';
}

std::string unshielded(const std::string& word) { return word.substr(0, word.find('\0')); }

Syntax::Parameter describe(const CLI::Option& option) {
  Syntax::Parameter parameter{{},
                              option.get_type_name(),
                              option.get_description(),
                              option.get_group(),
                              option.get_required(),
                              option.get_allow_extra_args()};
  for (const std::string& name : option.get_snames()) parameter.names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) parameter.names.push_back("--" + name);
  if (parameter.names.empty()) parameter.names.push_back(option.get_single_name());
  return parameter;
}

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
  app_->allow_extras();  // to word the error ourselves
  app_->set_help_flag();
  add_switch("-h,--help", "Print this help", [] { throw HelpRequest(); });
}

Arguments::~Arguments() = default;

void Arguments::footer(std::string text) { app_->footer(std::move(text)); }
void Arguments::require_last() { last_->required(); }

void Arguments::add(const std::string& names, const std::string& shown, const std::string& help, Take take) {
  const auto callback = [take = std::move(take)](const CLI::results_t& words) {
    for (const std::string& word : words) take(unshielded(word));
    return true;
  };
  last_ = app_->add_option(names, CLI::callback_t(callback), help)->type_name(shown)->group(group_);
  // Each use of a flag is taken where it stands, so that the later of two settings counts.
  if (names.starts_with('-')) last_->trigger_on_parse();
}

void Arguments::add_switch(const std::string& names, const std::string& help, std::function<void()> take) {
  const auto check = [name = names.substr(names.rfind(',') + 1), take = std::move(take)](const std::string& value) {
    if (value.ends_with('\0')) throw UsageError(name + " takes no value");
    take();
  };
  last_ = app_->add_flag(names, help)->each(check)->trigger_on_parse()->group(group_);
}

void Arguments::flag(const std::string& names, bool& target, const std::string& help) {
  add_switch(names, help, [&target] { target = true; });
}

void Arguments::text(const std::string& names, const std::string& shown, std::string& target, const std::string& help) {
  add(names, shown, help, [names, &target, given = false](const std::string& word) mutable {
    if (word.empty()) throw UsageError(names + " cannot be empty");
    if (std::exchange(given, true) && word != target) {
      throw UsageError(names + " is given twice, as '" + target + "' and as '" + word + "', but takes only one");
    }
    target = word;
  });
}

void Arguments::folder(const std::string& names, std::string& target, const std::string& help) {
  add(names, "DIR", help, [names, &target](const std::string& word) {
    if (word.empty()) throw UsageError(names + " cannot be empty");
    target = word;
  });
}

void Arguments::required(const std::string& names, std::string& target, const std::string& help) {
  text(names, "", target, help);
  require_last();
}

void Arguments::list(const std::string& name, Words& target, const std::string& help) {
  add(name, "", help, [&target](const std::string& word) { target.push_back(word); });
  last_->expected(0, -1)->allow_extra_args();
}

void Arguments::repeated(const std::string& names, const std::string& shown, Words& target, const std::string& help) {
  add(names, shown, help, [&target](const std::string& word) { target.push_back(word); });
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
    if (!option->get_group().empty()) syntax.parameters.push_back(describe(*option));
  }
  return syntax;
}

void Arguments::refuse_extras() const {
  bool takes_flags = true;
  for (const std::string& extra : app_->remaining()) {
    const std::string word = unshielded(extra);
    if (word == "--" && std::exchange(takes_flags, false)) continue;
    if (word == "-" && extra != word) throw UsageError("each flag needs a word of its own");
    if (!takes_flags || word == "-" || !word.starts_with('-')) throw UsageError("one argument too many: " + word);
    throw UsageError("unknown flag " + word.substr(0, word.starts_with("--") ? word.find('=') : 2));
  }
}

bool Arguments::awaits_value(const std::string& word) const {
  const CLI::Option* option = word.starts_with('-') ? std::as_const(*app_).get_option_no_throw(word) : nullptr;
  return option != nullptr && !describe(*option).value.empty();
}

bool Arguments::parse(const Words& words) {
  if (!words.empty() && words.back() == kSyntaxRequest) throw SyntaxReply(syntax());
  Words reversed;
  for (auto word = words.rbegin(); word != words.rend(); ++word) reversed.push_back(shielded(*word));
  try {
    app_->parse(std::move(reversed));
  } catch (const HelpRequest&) {
    refuse_extras();
    std::fputs(help_text(app_->get_name(), syntax()).c_str(), stdout);
    return false;
  } catch (const CLI::RequiredError&) {
    refuse_extras();
    const auto is_missing = [](const CLI::Option* option) { return option->get_required() && option->count() == 0; };
    const Syntax::Parameter missing = describe(*std::as_const(*app_).get_options(is_missing).front());
    throw UsageError(missing.names.back() + (missing.value.empty() ? "" : " " + missing.value) + " is required");
  } catch (const CLI::ArgumentMismatch&) {
    refuse_extras();
    throw UsageError(words.back() + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  refuse_extras();
  return true;
}

}  // namespace probant::cli
