// Tables as a model of the solver's terms.
#pragma once

#include "solver/finite/layout.hpp"
#include "solver/terms/model.hpp"

namespace probant::finite {

Model to_model(TermTable& terms, const Layout& layout, Tables tables);

}  // namespace probant::finite
