#include "solver/cli/syntax.hpp"

#include <algorithm>

namespace probant::cli {

namespace {

constexpr std::size_t kHelpColumn = 32;

std::string help_row(const Syntax::Parameter& parameter) {
  std::string row = " ";
  for (const std::string& name : parameter.names) row.append(row.size() == 1 ? " " : ",").append(name);
  if (!parameter.value.empty()) row.append(" ").append(parameter.value);
  if (parameter.repeats) row += " ...";
  row += row.size() < kHelpColumn ? std::string(kHelpColumn - row.size(), ' ') : "\n" + std::string(kHelpColumn, ' ');
  return row + parameter.help + "\n";
}

std::string usage_word(const Syntax::Parameter& parameter) {
  std::string word = parameter.names.back();
  if (!parameter.is_positional()) word.append(" ").append(parameter.value);
  if (parameter.repeats) word += "...";
  return parameter.required ? " " + word : " [" + word + "]";
}

}  // namespace

std::string help_text(const std::string& command, const Syntax& syntax) {
  const auto heading = [](const Syntax::Parameter& one) { return one.is_positional() ? "Positionals" : one.group; };
  std::string text = syntax.description + "\nUsage: " + command + " [OPTIONS]";
  Words headings = {"Positionals"};
  for (const Syntax::Parameter& parameter : syntax.parameters) {
    if (parameter.is_positional() || parameter.required) text += usage_word(parameter);
    if (std::ranges::count(headings, heading(parameter)) == 0) headings.push_back(heading(parameter));
  }
  text += '\n';
  for (const std::string& title : headings) {
    std::string rows;
    for (const Syntax::Parameter& parameter : syntax.parameters) {
      if (heading(parameter) == title) rows += help_row(parameter);
    }
    if (!rows.empty()) text.append("\n").append(title).append(":\n").append(rows);
  }
  return syntax.footer.empty() ? text : text + "\n" + syntax.footer + "\n";
}

}  // namespace probant::cli
