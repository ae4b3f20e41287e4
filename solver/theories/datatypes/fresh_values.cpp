#include "solver/theories/datatypes/fresh_values.hpp"

#include <algorithm>
#include <vector>

#include "solver/terms/composite.hpp"

namespace probant::datatypes {

/// Looks for a field that is a number or grows in this way. The first is taken.
bool FreshValues::find_growth(Sort sort, Way way) {
  for (const Symbol constructor : terms_.constructors(sort)) {
    std::uint32_t position = 0;
    for (const Sort field : field_sorts(terms_, sort, constructor)) {
      if (is_numeric(field) || (terms_.kind(field) == SortKind::Datatype && growths_[field].way == way)) {
        growths_[sort] = {way, constructor, position, field};
        return true;
      }
      ++position;
    }
  }
  growths_[sort] = {};
  return false;
}

bool FreshValues::exist(Sort sort) {
  if (const auto [known, is_new] = growths_.try_emplace(sort); !is_new) return known->second.way != Way::None;
  std::vector<Sort> open = {sort};
  for (std::size_t next = 0; next < open.size(); ++next) {
    for (const Sort part : parts_of(terms_, open[next])) {
      if (terms_.kind(part) == SortKind::Datatype && growths_.try_emplace(part).second) open.push_back(part);
    }
  }
  std::ranges::reverse(open);
  // Numbers are reached from below. Depth is assumed of the rest, and taken back from each that has no deep field.
  while (std::erase_if(open, [&](Sort part) { return find_growth(part, Way::Number); }) > 0) {
  }
  for (const Sort part : open) growths_[part].way = Way::Depth;
  while (std::erase_if(open, [&](Sort part) { return !find_growth(part, Way::Depth); }) > 0) {
  }
  return growths_[sort].way != Way::None;
}

void FreshValues::start(Universe& universe, std::uint32_t height, const Rational& greatest) {
  universe_ = &universe;
  number_ = greatest.floor();
  // A value made to some depth is higher by at most a default value, and a constructed one by `height` more.
  std::uint64_t defaults = 0;
  for (const auto& [sort, growth] : growths_) defaults = std::max(defaults, universe.measure(sort).height);
  least_depth_ = height + 1;
  gap_ = least_depth_ + defaults;
  deep_.clear();
}

/// The value of the sort with `inner` in its growing field, and defaults in the others.
Term FreshValues::wrap(Sort sort, Term inner) {
  const Growth& growth = growths_[sort];
  std::vector<Term> fields;
  for (const Sort field : field_sorts(terms_, sort, growth.constructor)) {
    fields.push_back(fields.size() == growth.position ? inner : universe_->default_value(field));
  }
  return construct(terms_, growth.constructor, sort, fields);
}

Term FreshValues::make(Sort sort, std::uint32_t ordinal) {
  std::vector<Sort> around;
  if (growths_[sort].way == Way::Number) {
    for (; !is_numeric(sort); sort = growths_[sort].field) around.push_back(sort);
    Term value = terms_.make_number(number_ + Rational(std::int64_t{ordinal} + 1), sort);
    for (; !around.empty(); around.pop_back()) value = wrap(around.back(), value);
    return value;
  }
  std::uint64_t depth = least_depth_ + ordinal * gap_;
  for (; depth > 0 && !deep_.contains({sort, depth}); sort = growths_[sort].field, --depth) around.push_back(sort);
  Term value = depth == 0 ? universe_->default_value(sort) : deep_[{sort, depth}];
  for (; !around.empty(); around.pop_back()) value = deep_[{around.back(), ++depth}] = wrap(around.back(), value);
  return value;
}

}  // namespace probant::datatypes
