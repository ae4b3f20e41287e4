#include "solver/engine/lasting_model.hpp"

#include <algorithm>

namespace probant {

namespace {

constexpr std::size_t kMinPoints = 64;
constexpr std::uint64_t kMaxKeptTerms = std::uint64_t{1} << 20;
constexpr std::uint64_t kTermsOfPoint = 4;  // which the model needs itself
constexpr std::uint64_t kPlainModels = 2;   // first, since a lasting one costs the checker more
constexpr std::uint64_t kRewritesOnTrial = 4;

}  // namespace

bool LastingModel::suits(const Model& model, bool is_last_query) const {
  // A point that a theory leaves open cannot always be given its default again, and a model keeps its number field.
  const auto can_change = [&](const Model::Entry& entry) {
    return terms_.op(entry.point) == Op::Call && terms_.op(entry.value) != Op::Algebraic;
  };
  const bool pays = model.entries().size() >= kMinPoints && offers_ > kPlainModels && (nodes_ != 0 || !is_last_query) &&
                    rewrites_ <= kRewritesOnTrial + amendments_ / 2;
  return options_.amend_models != 0 && (pays || options_.amend_models == 2) && model.is_table() &&
         kept_terms_ + new_terms() <= kMaxKeptTerms + kTermsOfPoint * model.entries().size() &&
         std::ranges::all_of(model.entries(), can_change);
}

/// In the checker a sort can only grow, and only while no array or datatype has a value. Returns whether that will do.
bool LastingModel::fit_domains(Model& model) {
  if (terms_.has_composite_sorts()) return model.domains() == domains_;
  for (const auto& [sort, size] : domains_) {
    const auto needed = model.domains().find(sort);
    if (size > 2 * (needed == model.domains().end() ? 1 : needed->second)) return false;
  }
  for (const auto& [sort, size] : domains_) model.universe().include(terms_.make(Op::Element, sort, {}, size - 1));
  return true;
}

/// Old points come first, since two terms may spell one point with an array among its arguments.
void LastingModel::find_changes(Model& model) {
  changes_.domains.clear();
  changes_.entries.clear();
  for (const auto& [sort, size] : model.domains()) {
    if (std::exchange(domains_[sort], size) != size) changes_.domains.emplace(sort, size);
  }
  is_listed_.clear_scope();
  for (const Model::Entry& entry : model.entries()) is_listed_.set(entry.point, 1);
  const auto change = [&](Term point, Term value) {
    const Term usual = model.default_value(terms_.sort(point));
    if (value != (values_[point].valid() ? values_[point] : usual)) changes_.entries.push_back({point, value});
  };
  for (const Term point : points_) {
    if (is_listed_[point] == 0) change(point, model.default_value(terms_.sort(point)));
  }
  for (const auto& [point, value] : model.entries()) {
    if (value != values_[point]) change(point, value);
  }
  values_.clear_scope();
  points_.clear();
  for (const auto& [point, value] : model.entries()) values_.set(points_.emplace_back(point), value);
}

bool LastingModel::write(Model& model, bool is_last_query) {
  if (++offers_ == 1) counted_nodes_ = terms_.size();
  if (!suits(model, is_last_query)) return false;
  const Unwatched unwatched(terms_);
  changes_.is_amendment = nodes_ != 0 && fit_domains(model);
  if (!changes_.is_amendment) {
    points_.clear();
    values_.clear_scope();
    domains_.clear();
  }
  find_changes(model);
  proof_.write(changes_);

  const std::size_t unchanged = points_.size() - std::min(points_.size(), changes_.entries.size());
  ++amendments_;
  if (!changes_.is_amendment || unchanged < changes_.entries.size()) ++rewrites_;
  if (changes_.is_amendment) unchanged_points_ += unchanged;
  kept_terms_ += new_terms();
  terms_.pin_through_plain_scopes();
  nodes_ = counted_nodes_ = terms_.size();
  return true;
}

void LastingModel::pop() {
  if (terms_.size() < nodes_) drop();
  counted_nodes_ = std::min(counted_nodes_, terms_.size());
}

void LastingModel::report(Statistics& statistics) const {
  statistics.add("models.lasting", amendments_);
  statistics.add("models.rewritten", rewrites_);
  statistics.add("models.unchanged-points", unchanged_points_);
}

}  // namespace probant
