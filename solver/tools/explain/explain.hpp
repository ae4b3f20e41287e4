// Says why a problem is unsatisfiable, or what satisfies it.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "solver/api/settings.hpp"
#include "solver/input/format.hpp"
#include "solver/input/source.hpp"

namespace probant::tools::explain {

struct Request {
  api::Settings settings;  // the time limit is for all runs of one query together
  std::size_t query = 0;   // counted from 1; 0 for the first few, or with `graph` for the first that is refuted
  std::size_t limit = 0;   // of the core's members, of steps and of a model's lines; 0 for none
  bool graph = false;
};

/// `print` gets the text of each query when it is ready. Returns false if a check has failed, and has then said why.
/// Throws `std::runtime_error` for an input that cannot be read, or if there is no graph to draw.
bool explain_problem(input::Source& source, input::Format format, const Request& request,
                     const std::function<void(std::string_view)>& print);

}  // namespace probant::tools::explain
