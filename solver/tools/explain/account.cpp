#include "solver/tools/explain/account.hpp"

#include <algorithm>
#include <map>

namespace probant::tools::explain {

namespace {

constexpr std::size_t kMaxColumnWidth = 64;  // a longer cell pushes only its own row out

std::size_t letters_in(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; });
}

/// Each line flush left. Nothing in a name can end the string, or be an escape or entity.
std::string graph_label(const std::string& lines) {
  std::string label = "label=\"";
  for (const char byte : lines) {
    if (byte == '"' || byte == '\\') label += '\\';
    label += byte == '\n' ? "\\l" : byte == '&' ? "&amp;" : std::string(1, byte);
  }
  return label + '"';
}

std::string_view graph_style(Step::Kind kind) {
  switch (kind) {
    case Step::Kind::Contradiction: return "fillcolor=\"#fde0dd\"";
    case Step::Kind::Split:
    case Step::Kind::Case: return "fillcolor=\"#fff7d6\"";
    case Step::Kind::Deduction: break;
  }
  return "fillcolor=white";
}

std::string title_of(const Step& step) {
  const std::string number = step.name.substr(step.name.find(' ') + 1);
  return (step.kind == Step::Kind::Case ? "Case " + number + ": " : number + ". ") + step.headline + '\n';
}

}  // namespace

std::string lay_out(const Table& table, std::size_t indent) {
  std::vector<std::size_t> widths;
  for (const Row& row : table) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      if (letters_in(row[i]) <= kMaxColumnWidth) widths[i] = std::max(widths[i], letters_in(row[i]));
    }
  }
  std::string text;
  for (const Row& row : table) {
    std::string line(indent, ' ');
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (widths[i] == 0 && row[i].empty()) continue;
      line.append(row[i]).append(std::max(widths[i], letters_in(row[i])) - letters_in(row[i]) + 2, ' ');
    }
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string core_as_text(const Account& account) {
  Table table;
  for (const Given& given : account.core) {
    table.push_back({given.place, given.text});
    if (!given.meaning.empty()) table.push_back({"", "  that is, " + given.meaning});
  }
  return lay_out(table, 2);
}

std::string steps_as_text(const Account& account) {
  std::string text;
  for (const Step& step : account.steps) {
    const std::size_t indent = 2 + 2 * step.depth;
    text += std::string(indent, ' ') + title_of(step) + lay_out(step.table, indent + 5);
  }
  if (account.steps_left_out > 0) {
    text += "  ... and " + std::to_string(account.steps_left_out) + " more; --limit 0 shows all\n";
  }
  return text;
}

std::string as_graph(const Account& account) {
  std::string text =
      "digraph refutation {\n  node [shape=box, style=\"filled,rounded\", fontname=\"Courier\", fontsize=10];\n";
  std::map<std::string, std::string> nodes;
  const auto add_node = [&](const std::string& name, const std::string& lines, std::string_view style) {
    const std::string node = "n" + std::to_string(nodes.size());
    nodes.emplace(name, node);
    text.append("  " + node + " [" + graph_label(lines) + ", ").append(style).append("];\n");
  };
  for (const Given& given : account.core) {
    add_node(given.name, given.place + '\n' + (given.meaning.empty() ? given.text : given.meaning) + '\n',
             "fillcolor=\"#deebf7\"");
  }
  for (const Step& step : account.steps) {
    add_node(step.name, title_of(step) + lay_out(step.table, 2), graph_style(step.kind));
    for (const std::string& source : step.sources) {
      if (nodes.contains(source)) text += "  " + nodes.at(source) + " -> " + nodes.at(step.name) + ";\n";
    }
  }
  if (!account.legend.empty()) add_node("", "where\n" + lay_out(account.legend, 2), "shape=note, fillcolor=white");
  return text + "}\n";
}

}  // namespace probant::tools::explain
