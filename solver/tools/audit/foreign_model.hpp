// Turns another solver's model into a question that Probant can answer with a certificate.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

#include "solver/tools/common/syntax.hpp"

namespace probant::tools::audit {

struct UnreadableModel : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct PinnedQuery {
  std::string script;                // unsatisfiable exactly if no way to complete the model satisfies the query
  std::vector<std::string> ignored;  // the symbols whose values could not be read, and are left open
};

/// The query with the model's definitions in place of its declarations.
PinnedQuery pin_model(const SyntaxTree& script, const ScriptQuery& query, const std::string& model);

/// A model in Yices's own syntax as `define-fun` commands. Any other is returned as it is.
std::string standard_model(const SyntaxTree& script, const ScriptQuery& query, const std::string& model);

/// Of a `declare-fun` or `declare-const`.
struct Declaration {
  Nodes domain;
  Node range;
};
/// None for any other command, and for a function with sort parameters.
std::optional<Declaration> read_declaration(const SyntaxTree& script, Node command);

}  // namespace probant::tools::audit
