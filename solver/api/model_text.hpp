// A model as the reply to `get-model`.
#pragma once

#include <string>

#include "solver/terms/model.hpp"

namespace probant::api {

/// A `define-fun` for each of the symbols, one a line.
std::string print_model(TermTable& terms, Model& model, Span<Symbol> symbols);

}  // namespace probant::api
