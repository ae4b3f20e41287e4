#include "solver/cli/input_flags.hpp"

#include <unistd.h>

#include "solver/base/system.hpp"

namespace probant::cli {

void InputFlags::add_to(Arguments& arguments, const std::string& help) {
  arguments.text("FILE", "", path_, help);
  arguments.text("-e,--formula", "FORMULA", formula_, "An infix formula in place of FILE, as in '2a + b > 3 or a = b'");
  arguments.choice("--format", Words(input::kFormatNames.begin(), input::kFormatNames.end()), format_,
                   "Of the input [by its extension, else by its content]");
}

std::unique_ptr<input::Source> InputFlags::open() const {
  if (!formula_.empty() && !path_.empty()) throw UsageError("give FILE or -e, not both");
  if (!formula_.empty()) return std::make_unique<input::Source>("formula", formula_);
  if (!is_standard_input()) return std::make_unique<input::Source>(path_);
  std::string text;
  while (read_some(STDIN_FILENO, text, "standard input")) {
  }
  return std::make_unique<input::Source>("stdin", std::move(text));
}

std::optional<input::Format> InputFlags::forced_format() const {
  if (format_ >= 0) return static_cast<input::Format>(format_);
  return formula_.empty() ? std::nullopt : std::optional(input::Format::Infix);
}

input::Format InputFlags::format_of(const input::Source& source) const {
  const std::optional<input::Format> forced = forced_format();
  return forced ? *forced : input::detect_format(source.name(), source.text());
}

std::vector<SizeItem> split_sizes(const Words& words) {
  std::vector<SizeItem> items;
  for (const std::string_view word : words) {
    for (std::size_t start = 0; start <= word.size(); start += items.back().text.size() + 1) {
      const std::string_view text = word.substr(start, word.find(',', start) - start);
      const std::size_t sign = text.rfind('=');
      items.push_back({text, std::nullopt, text.substr(sign + 1)});
      if (sign != std::string_view::npos) items.back().sort = text.substr(0, sign);
    }
  }
  return items;
}

}  // namespace probant::cli
