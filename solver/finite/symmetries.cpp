// A decision is checked as soon as all its arguments are mapped, which maps its value too. So the images of a few
// elements usually fix all others. Decisions that nothing refers to yet wait: they are matched only to confirm a hit.
#include "solver/finite/symmetries.hpp"

#include <algorithm>

namespace probant::finite {

Symmetries::Symmetries(const Layout& layout, const Propagator& facts, const Path& path) : facts_(facts), path_(path) {
  for (std::uint32_t sort = 0; sort < layout.sizes().size(); ++sort) {
    for (std::uint32_t value = 0; value < layout.size(sort); ++value) {
      sorts_.push_back({layout.element(sort, 0), layout.size(sort)});
      images_.push_back(layout.is_rigid(sort) ? layout.element(sort, value) : kAbsent);
    }
  }
  preimages_ = images_;
}

bool Symmetries::map(Element from, Element to) {
  if (images_[from] != kAbsent || preimages_[to] != kAbsent) return images_[from] == to;
  images_[from] = to;
  preimages_[to] = from;
  trail_.push_back(from);
  return true;
}

void Symmetries::unmap(std::size_t bound) {
  for (; trail_.size() > bound; trail_.pop_back()) {
    preimages_[images_[trail_.back()]] = kAbsent;
    images_[trail_.back()] = kAbsent;
  }
}

Element Symmetries::unmapped_argument(const Level& level) const {
  for (const Level::Argument& arg : level.args) {
    if (images_[arg.element] == kAbsent) return arg.element;
  }
  return kAbsent;
}

/// None while an argument is not mapped.
Cell Symmetries::image_of_cell(const Level& level) const {
  Cell cell = level.cell;
  for (const auto [element, stride] : level.args) {
    if (images_[element] == kAbsent) return kAbsent;
    cell += (images_[element] - element) * stride;
  }
  return cell;
}

/// Returns false if the image of the decision is no fact.
bool Symmetries::check(std::uint32_t level) {
  ++steps_;
  const Level& decision = path_[level];
  const Cell cell = image_of_cell(decision);
  if (cell == kAbsent) return true;
  return facts_.value(cell) != kNoValue && map(decision.range + decision.value, decision.range + facts_.value(cell));
}

/// Checks the levels below `limit` that mention what has been mapped since the trail was `from` long.
bool Symmetries::settle(std::size_t from, std::uint32_t limit) {
  for (; from < trail_.size(); ++from) {
    for (const std::uint32_t level : path_.occurrences(trail_[from])) {
      if (level >= limit) break;
      if (!check(level)) return false;
    }
  }
  return true;
}

/// The first image is the element itself, or else the one that closes its cycle.
Symmetries::Choice Symmetries::choice_for(Element element, std::uint32_t level, std::uint32_t cursor) const {
  Element first = element;
  while (preimages_[first] != kAbsent) first = preimages_[first];
  return {element, first, 0, static_cast<std::uint32_t>(trail_.size()), level, cursor};
}

bool Symmetries::next_image(Choice& choice, std::uint32_t limit) {
  const Span sort = sorts_[choice.element];
  for (unmap(choice.bound); choice.next <= sort.size && ++steps_ < most_steps_; unmap(choice.bound)) {
    const Element image = choice.next == 0 ? choice.first : sort.first + choice.next - 1;
    if (choice.next++ != 0 && image == choice.first) continue;
    if (map(choice.element, image) && settle(choice.bound, limit)) return true;
  }
  return false;
}

/// An unmapped argument of a level below `limit`, if possible next to what is mapped.
Element Symmetries::next_to_complete(std::uint32_t limit, std::uint32_t& level, std::uint32_t& cursor) {
  for (; cursor < trail_.size(); ++cursor) {
    for (const std::uint32_t near : path_.occurrences(trail_[cursor])) {
      if (near >= limit) break;
      ++steps_;
      if (const Element element = unmapped_argument(path_[near]); element != kAbsent) return element;
    }
  }
  for (; level < limit; ++level, ++steps_) {
    if (const Element element = unmapped_argument(path_[level]); element != kAbsent) return element;
  }
  return kAbsent;
}

/// Extends the permutation over all levels below `limit`. Those with mapped arguments have been checked.
bool Symmetries::complete(std::uint32_t limit) {
  completions_.clear();
  // A completion that exists is nearly always found at once, while to refute one is like refuting a pigeonhole formula.
  const std::uint64_t last_step = steps_ + 16 * (limit + images_.size());
  for (std::uint32_t level = 0, cursor = 0;;) {
    const Element element = next_to_complete(limit, level, cursor);
    if (element == kAbsent || steps_ > last_step) return element == kAbsent;
    completions_.push_back(choice_for(element, level, cursor));
    while (!next_image(completions_.back(), limit)) {
      completions_.pop_back();
      if (completions_.empty()) return false;
    }
    level = completions_.back().level;
    cursor = completions_.back().cursor;
  }
}

bool Symmetries::are_interchangeable(Value earlier, Value value) {
  const Level& top = path_.top();
  const std::uint32_t limit = path_.depth() - 1;
  steps_ = 1;
  most_steps_ = 16 * (limit + std::uint64_t{sorts_[top.range].size});
  bool found = map(top.range + earlier, top.range + value);
  for (const Level::Argument& arg : top.args) found = found && map(arg.element, arg.element);
  // Constants, and other cells without a movable argument, are reached from no element.
  for (std::uint32_t level = 0; found && level < limit; ++level) found = check(level);
  found = found && settle(0, limit) && complete(limit);
  unmap(0);
  return found;
}

/// With the level's arguments mapped: whether its image has a value that an explored one can be mapped to.
bool Symmetries::reaches_explored(std::uint32_t level) {
  const Level& decision = path_[level];
  const Value value = facts_.value(image_of_cell(decision));
  const std::size_t bound = trail_.size();
  for (std::size_t i = 0; value != kNoValue && i < decision.explored.size(); ++i, unmap(bound)) {
    ++steps_;
    if (map(decision.range + decision.explored[i], decision.range + value) && settle(bound, level) && complete(level)) {
      return true;
    }
  }
  return false;
}

/// Follows the path until the permutation fails or needs a choice, which it adds. Returns true on a hit.
bool Symmetries::descend(std::uint32_t level, std::uint32_t last) {
  for (; level <= last; ++level) {
    if (!path_[level].explored.empty()) {
      if (const Element element = unmapped_argument(path_[level]); element != kAbsent) {
        choices_.push_back(choice_for(element, level, 0));
        return false;
      }
      if (reaches_explored(level)) return true;
    }
    const std::size_t bound = trail_.size();
    if (!check(level) || !settle(bound, level + 1)) return false;
  }
  skip_automorphic_choices(level);
  return false;
}

/// If the permutation extends to a symmetry of the node, what lies below its first choice that moves an element mirrors
/// what was tried with that element fixed (McKay).
void Symmetries::skip_automorphic_choices(std::uint32_t level) {
  const auto moved =
      std::ranges::find_if(choices_, [&](const Choice& choice) { return images_[choice.element] != choice.element; });
  if (moved == choices_.end() || moved + 1 == choices_.end()) return;
  for (; level < path_.depth(); ++level) {
    const std::size_t bound = trail_.size();
    if (!check(level) || !settle(bound, level + 1)) return;
  }
  if (complete(level)) choices_.erase(moved + 1, choices_.end());
}

bool Symmetries::is_dominated(std::uint64_t most_steps) {
  steps_ = 1;
  most_steps_ = most_steps;
  std::uint32_t end = path_.depth();
  while (end > 0 && path_[end - 1].explored.empty()) --end;
  choices_.clear();
  bool found = end > 0 && descend(0, end - 1);
  while (!found && !choices_.empty()) {
    if (next_image(choices_.back(), choices_.back().level)) {
      found = descend(choices_.back().level, end - 1);
    } else {
      choices_.pop_back();
    }
  }
  unmap(0);
  return found;
}

}  // namespace probant::finite
