#include "solver/terms/sorts.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "solver/terms/walk.hpp"

namespace probant {

Sort substitute_sorts(TermTable& terms, Sort sort, Span<Sort> parameters, Span<Sort> values) {
  if (parameters.empty()) return sort;
  std::map<Sort, Sort> images;
  for (std::size_t i = 0; i < parameters.size(); ++i) images[parameters[i]] = values[i];
  for (std::vector<Sort> stack{sort}; !stack.empty();) {
    const Sort top = stack.back();
    if (images.contains(top)) {
      stack.pop_back();
      continue;
    }
    const std::size_t height = stack.size();
    SortInfo info = terms.info(top);
    for (Sort& argument : info.arguments) {
      if (const auto image = images.find(argument); image != images.end()) {
        argument = image->second;
      } else {
        stack.push_back(argument);
      }
    }
    if (stack.size() == height) images[top] = terms.make_sort(std::move(info));
  }
  return images[sort];
}

void SortMatch::bind(Sort generic, Sort actual) {
  std::set<std::pair<Sort, Sort>> met;
  for (std::vector<std::pair<Sort, Sort>> stack{{generic, actual}}; !stack.empty();) {
    const auto [pattern, sort] = stack.back();
    stack.pop_back();
    if (const auto parameter = std::ranges::find(parameters_, pattern); parameter != parameters_.end()) {
      std::optional<Sort>& value = values_[parameter - parameters_.begin()];
      if (!value) value = sort;
      continue;
    }
    const std::vector<Sort>& wanted = terms_.info(pattern).arguments;
    const std::vector<Sort>& given = terms_.info(sort).arguments;
    if (wanted.empty() || wanted.size() != given.size() || !met.emplace(pattern, sort).second) continue;
    for (std::size_t i = 0; i < wanted.size(); ++i) stack.emplace_back(wanted[i], given[i]);
  }
}

bool SortMatch::is_complete() const {
  return std::ranges::all_of(values_, [](const std::optional<Sort>& value) { return value.has_value(); });
}

Sort SortMatch::instance(Sort generic) {
  std::vector<Sort> values;
  for (std::size_t i = 0; i < values_.size(); ++i) values.push_back(values_[i].value_or(parameters_[i]));
  return substitute_sorts(terms_, generic, parameters_, values);
}

std::vector<Sort> field_sorts(TermTable& terms, Sort datatype, Symbol constructor) {
  const SymbolInfo& info = terms.info(constructor);
  terms.note_work(1 + info.domain.size());
  std::vector<Sort> sorts;
  for (const Sort generic : info.domain) {
    sorts.push_back(substitute_sorts(terms, generic, terms.info(info.range).arguments, terms.info(datatype).arguments));
  }
  return sorts;
}

std::vector<Sort> parts_of(TermTable& terms, Sort sort) {
  if (terms.kind(sort) == SortKind::Array) return terms.info(sort).arguments;
  std::vector<Sort> parts;
  if (terms.kind(sort) != SortKind::Datatype) return parts;
  for (const Symbol constructor : terms.constructors(sort)) {
    for (const Sort field : field_sorts(terms, sort, constructor)) parts.push_back(field);
  }
  return parts;
}

}  // namespace probant
