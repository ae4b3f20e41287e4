// A problem as the examination sees it.
#pragma once

#include <string>
#include <vector>

#include "solver/api/settings.hpp"
#include "solver/input/translation.hpp"
#include "solver/tools/common/syntax.hpp"

namespace probant::tools::gate {

struct Subject {
  /// The script has no command that prints.
  Subject(const std::string& path, api::Settings checked_runs);

  api::Settings settings;
  input::Source source;
  input::Translation translation;  // without its script; that of DIMACS has no query
  SyntaxTree script;
  Nodes queries;
};

/// What a further run gives for one query.
struct Reply {
  sat::Result result = sat::Result::Unknown;  // verified
  std::string model;                          // as the checker has confirmed it, or else the error
  std::vector<std::string> core_labels;
};

/// Runs the script with only these queries. It asks for a model after each, or else tracks the named assertions.
std::vector<Reply> ask_again(const Subject& subject, const std::vector<std::size_t>& positions, bool for_models);

}  // namespace probant::tools::gate
