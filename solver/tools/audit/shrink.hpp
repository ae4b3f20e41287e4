// Makes an input smaller for as long as it keeps a property.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>

namespace probant::tools::audit {

struct Property {
  /// The last text of which this was true is the result. A text may be ill formed.
  std::function<bool(const std::string&)> holds;
  std::function<bool()> has_time;
};

/// `query` counts from 0, and is the one that shows the property.
void shrink_script(const std::string& script, std::size_t query, const Property& property);
void shrink_clauses(const std::string& dimacs, const Property& property);

/// Delta debugging (Zeller and Hildebrandt): tries to drop ever shorter runs of items, from the last to the first, as
/// later ones tend to need earlier ones. `drop(begin, end)` says whether it has.
template <typename Drop>
void drop_runs(std::size_t count, const Property& property, Drop drop) {
  for (std::size_t length = count; length > 0; length = length == 1 ? 0 : (length + 1) / 2) {
    for (std::size_t end = count; end > 0 && property.has_time();) {
      const std::size_t begin = end - std::min(end, length);
      if (drop(begin, end)) count -= end - begin;
      end = begin;
    }
  }
}

}  // namespace probant::tools::audit
