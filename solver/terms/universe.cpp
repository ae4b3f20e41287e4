#include "solver/terms/universe.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"

namespace probant {

namespace {

std::uint64_t capped(std::uint64_t count) { return std::min(count, Universe::kCountless); }

std::uint64_t capped_power(std::uint64_t base, std::uint64_t exponent) {
  std::uint64_t power = 1;
  for (; exponent > 0 && base > 1 && power < Universe::kCountless; --exponent) power = capped(power * base);
  return power;
}

}  // namespace

Term Universe::new_element(Sort sort) {
  measures_.clear();
  known_.clear();
  if (!canonical_.empty()) canonical_ = {};
  return terms_->make(Op::Element, sort, {}, domains_[sort]++);
}

void Universe::include(Term element) {
  while (domains_[terms_->sort(element)] <= terms_->data(element)) new_element(terms_->sort(element));
}

/// Sizes and heights start countless and fall, and ranks rise, until all parts agree. A recursive sort stays countless.
const Universe::Measure& Universe::measure(Sort sort) {
  const auto [entry, is_new] = measures_.try_emplace(sort);
  if (!is_new) return entry->second;
  std::vector<Sort> reached = {sort};
  try {
    measure_all(reached);
  } catch (...) {
    for (const Sort part : reached) measures_.erase(part);  // after a limit, the model may be asked again
    throw;
  }
  return entry->second;
}

/// Adds the parts that have no measure yet to `reached`.
void Universe::measure_all(std::vector<Sort>& reached) {
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const Sort part : parts_of(*terms_, reached[next])) {
      if (measures_.try_emplace(part).second) reached.push_back(part);
    }
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (auto part = reached.rbegin(); part != reached.rend(); ++part) changed = improve(*part) || changed;
  }
  // Default values are parts of others, so they must be canonical: they are, as the first of their sorts to be met.
  for (const Sort part : reached) {
    const Term value = measures_[part].default_value;
    if (terms_->kind(part) != SortKind::Array || !value.valid()) continue;
    canonical_[value.code()] = value;
    known_[part].all.emplace_back(value, 0);
  }
}

bool Universe::improve(Sort sort) {
  Measure result;
  const SortInfo& info = terms_->info(sort);
  if (info.kind == SortKind::Datatype) {
    measure_datatype(sort, result);
  } else if (info.kind == SortKind::Array) {
    const Measure& index = measures_[info.arguments[0]];
    const Measure& element = measures_[info.arguments[1]];
    // Arrays that are nested deeper than there are sorts must recur.
    const std::uint32_t inner = std::max(index.rank, element.rank);
    result = {capped_power(element.size, index.size), capped(element.height + 1),
              inner < measures_.size() ? inner + 1 : kEndless, Term()};
    if (element.default_value.valid()) result.default_value = make_const_array(*terms_, sort, element.default_value);
  } else {
    result.height = 0;
    result.default_value = default_value(sort);
    if (info.kind == SortKind::Bool) result.size = 2;
    if (info.kind == SortKind::Declared) result.size = domains_.contains(sort) ? domains_[sort] : 1;
    if (const ScalarSort* scalar = scalar_sort(info.kind)) result.size = scalar->size(info);
  }
  const Measure old = std::exchange(measures_[sort], result);
  return old.size != result.size || old.height != result.height || old.rank != result.rank ||
         old.default_value != result.default_value;
}

void Universe::measure_datatype(Sort sort, Measure& result) {
  result.size = 0;
  for (const Symbol constructor : terms_->constructors(sort)) {
    std::uint64_t size = 1;
    std::uint64_t height = 1;
    std::vector<Term> fields;
    for (const Sort part : field_sorts(*terms_, sort, constructor)) {
      const Measure& field = measures_[part];
      size = capped(size * field.size);
      height = std::max(height, field.height + 1);
      result.rank = std::max(result.rank, field.rank);
      fields.push_back(field.default_value);
    }
    result.size = capped(result.size + size);
    if (height >= result.height) continue;
    result.height = height;
    result.default_value = construct(*terms_, constructor, sort, fields);
  }
}

Term Universe::default_value(Sort sort) {
  if (sort == Sort::Bool) return kFalse;
  if (is_composite(*terms_, sort)) return measure(sort).default_value;
  const ScalarSort* scalar = scalar_sort(terms_->kind(sort));
  return scalar != nullptr ? scalar->value(*terms_, sort, 0) : terms_->make(Op::Element, sort, {}, 0);
}

Universe::Cells Universe::cells_of(Term array) const {
  Cells result;
  std::vector<Cell>& cells = result.cells;
  for (; terms_->op(array) == Op::Store; array = terms_->arg(array, 0)) {
    terms_->note_work();
    cells.emplace_back(terms_->arg(array, 1), terms_->arg(array, 2));
  }
  result.rest = terms_->arg(array, 0);
  std::ranges::stable_sort(cells, {}, &Cell::first);
  const auto same_index = [](const Cell& a, const Cell& b) { return a.first == b.first; };
  cells.erase(std::unique(cells.begin(), cells.end(), same_index), cells.end());
  std::erase_if(cells, [&](const Cell& cell) { return cell.second == result.rest; });
  return result;
}

/// Whether two arrays with different rests are equal, so that their cells must cover all `size` indices.
bool Universe::fill_alike(const Cells& first, const Cells& second, std::uint64_t size) {
  std::map<Term, std::pair<Term, Term>> both;
  for (const auto& [index, element] : first.cells) both[index] = {element, second.rest};
  for (const auto& [index, element] : second.cells) {
    both.try_emplace(index, first.rest, element).first->second.second = element;
  }
  return both.size() == size &&
         std::ranges::all_of(both, [](const auto& cell) { return cell.second.first == cell.second.second; });
}

/// Over a finite index, sorted chains with different rests can be equal. The first one met stands for all.
Term Universe::representative(Term array, const Cells& cells) {
  const Sort sort = terms_->sort(array);
  const std::uint64_t size = measure(index_sort(*terms_, sort)).size;
  if (size == kCountless) return array;
  Known& known = known_[sort];
  const bool full = 2 * cells.cells.size() >= size;
  for (const auto& [other, count] : full ? known.all : known.full) {
    if (count + cells.cells.size() < size) continue;
    if (read_array(*terms_, other, Term()) != cells.rest && fill_alike(cells, cells_of(other), size)) return other;
  }
  known.all.emplace_back(array, cells.cells.size());
  if (full) known.full.push_back(known.all.back());
  return array;
}

Term Universe::canonical(Term value) {
  const Sort sort = terms_->sort(value);
  if (terms_->op(value) != Op::Store && terms_->op(value) != Op::ConstArray) return value;
  if (const auto known = canonical_.find(value.code()); known != canonical_.end()) return known->second;
  measure(sort);
  const Cells cells = cells_of(value);
  Term sorted = make_const_array(*terms_, sort, cells.rest);
  for (const auto& [index, element] : cells.cells) sorted = make_store(*terms_, sorted, index, element);
  if (!canonical_.contains(sorted.code())) canonical_.emplace(sorted.code(), representative(sorted, cells));
  const Term result = canonical_[sorted.code()];
  canonical_[value.code()] = result;
  return result;
}

}  // namespace probant
