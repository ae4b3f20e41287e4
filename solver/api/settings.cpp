#include "solver/api/settings.hpp"

namespace probant::api {

std::string_view version() { return PROBANT_VERSION; }

}  // namespace probant::api
