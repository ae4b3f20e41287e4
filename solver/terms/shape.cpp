#include "solver/terms/shape.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace probant {

namespace {

/// Matches the declared sorts of a symbol with those of one use of it. Unlike `SortMatch`, it makes no sort.
class InstanceTest {
 public:
  /// The sort parameters of a polymorphic symbol are variables, and so are `datatype_parameters`.
  InstanceTest(const TermTable& terms, Span<Sort> datatype_parameters)
      : terms_(terms), datatype_parameters_(datatype_parameters) {}

  bool matches(Sort declared, Sort actual) {
    for (std::vector<std::pair<Sort, Sort>> stack{{declared, actual}}; !stack.empty();) {
      const auto [pattern, sort] = stack.back();
      stack.pop_back();
      if (!met_.emplace(pattern, sort).second) continue;
      const SortInfo& wanted = terms_.info(pattern);
      const SortInfo& given = terms_.info(sort);
      if (wanted.kind == SortKind::Parameter || std::ranges::count(datatype_parameters_, pattern) > 0) {
        if (values_.try_emplace(pattern, sort).first->second != sort) return false;
        continue;
      }
      if (wanted.kind != given.kind || wanted.declaration != given.declaration) return false;
      for (std::size_t i = 0; i < wanted.arguments.size(); ++i) {
        stack.emplace_back(wanted.arguments[i], given.arguments[i]);
      }
    }
    return true;
  }

 private:
  const TermTable& terms_;
  Span<Sort> datatype_parameters_;
  std::map<Sort, Sort> values_;
  std::set<std::pair<Sort, Sort>> met_;
};

}  // namespace

bool Shape::args_are(Span<Sort> sorts) const {
  return std::ranges::equal(args, sorts, [&](Term arg, Sort wanted) { return terms.sort(arg) == wanted; });
}

bool Shape::all_args_are(Sort wanted) const {
  return std::ranges::all_of(args, [&](Term arg) { return terms.sort(arg) == wanted; });
}

bool Shape::fits_symbol(Span<Sort> datatype_parameters) const {
  const SymbolInfo& info = symbol();
  if (info.range == sort && args_are(info.domain)) return true;
  InstanceTest instance(terms, datatype_parameters);
  const auto fits = [&](Sort declared, Term arg) { return instance.matches(declared, terms.sort(arg)); };
  return instance.matches(info.range, sort) && std::ranges::equal(info.domain, args, fits);
}

}  // namespace probant
