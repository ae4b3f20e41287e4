// Certificates for the script that fixes the sizes of the sorts, as `probant convert --size` prints it.
#pragma once

#include "solver/api/certifier.hpp"
#include "solver/finite/layout.hpp"
#include "solver/tools/models/problem.hpp"

namespace probant::tools::models {

// Both use up the certifier. A sort that no symbol or formula uses has the size `others`.

/// Has the ordinary engine solve that script.
api::Answer certify_size(const Problem& problem, const finite::Sizes& sizes, std::uint32_t others,
                         api::Certifier& certifier, const Limits& limits);
/// Writes a model as its certificate.
api::Answer certify_model(const Problem& problem, const finite::Layout& layout, finite::Tables tables,
                          std::uint32_t others, api::Certifier& certifier, const Limits& limits, Watch watch);

}  // namespace probant::tools::models
