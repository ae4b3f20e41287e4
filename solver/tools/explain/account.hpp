// An explanation in words, before it is laid out as text or as a graph.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace probant::tools::explain {

using Row = std::vector<std::string>;
using Table = std::vector<Row>;

/// A member of the core.
struct Given {
  std::string name;  // by which steps cite it
  std::string place;
  std::string text;
  std::string meaning{};  // if the text does not show it
};

struct Step {
  enum class Kind : std::uint8_t { Deduction, Contradiction, Split, Case };

  Kind kind = Kind::Deduction;
  std::size_t depth = 0;
  std::string name{};  // as in `step 3` or `case 3a`
  std::string headline{};
  Table table{};
  std::vector<std::string> sources{};  // the names that it cites
};

struct Account {
  std::vector<Given> core;
  std::vector<Step> steps;
  std::size_t steps_left_out = 0;
  Table legend;
};

/// Lines with aligned columns.
std::string lay_out(const Table& table, std::size_t indent);
std::string core_as_text(const Account& account);
std::string steps_as_text(const Account& account);
/// In the language of Graphviz.
std::string as_graph(const Account& account);

}  // namespace probant::tools::explain
