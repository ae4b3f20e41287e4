// Finds permutations of the elements that show a node of the search to be redundant.
//
// The children of a node are ordered, and so are all models, by their place in the tree. Suppose that a permutation
// maps the decisions of some node to the left into facts of the current one. Then each model here is isomorphic to one
// further left, so the leftmost model of a class is never cut. This does not depend on whether the left part has been
// searched yet, or by which thread.
//
// With the cell held fixed, that is the test for symmetric values of Audemard, Benhamou and Henocque (DSYM). In general
// it is symmetry breaking by dominance (Fahle, Schamberger and Sellmann; Focacci and Milano). Both tests may give up.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/finite/path.hpp"

namespace probant::finite {

class Symmetries {
 public:
  Symmetries(const Layout& layout, const Propagator& facts, const Path& path);

  /// Before the top level has a value: whether a symmetry of the node fixes its cell and maps `earlier` to `value`.
  bool are_interchangeable(Value earlier, Value value);
  /// After the top level's value is propagated: whether the node holds a copy of one that is explored.
  bool is_dominated(std::uint64_t most_steps);
  /// Of the last test.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  /// An element whose image is being tried out.
  struct Choice {
    Element element;
    Element first;  // the image to try before all others
    std::uint32_t next = 0;
    std::uint32_t bound;   // the length of the trail before it
    std::uint32_t level;   // from which to go on
    std::uint32_t cursor;  // in the trail, likewise
  };
  struct Span {
    Element first;
    std::uint32_t size;
  };

  bool map(Element from, Element to);
  void unmap(std::size_t bound);
  [[nodiscard]] Element unmapped_argument(const Level& level) const;
  [[nodiscard]] Cell image_of_cell(const Level& level) const;
  bool check(std::uint32_t level);
  bool settle(std::size_t from, std::uint32_t limit);
  [[nodiscard]] Choice choice_for(Element element, std::uint32_t level, std::uint32_t cursor) const;
  bool next_image(Choice& choice, std::uint32_t limit);
  Element next_to_complete(std::uint32_t limit, std::uint32_t& level, std::uint32_t& cursor);
  bool complete(std::uint32_t limit);
  bool reaches_explored(std::uint32_t level);
  bool descend(std::uint32_t level, std::uint32_t last);
  void skip_automorphic_choices(std::uint32_t level);

  const Propagator& facts_;
  const Path& path_;
  std::vector<Span> sorts_;  // of each element
  // The partial permutation. Elements of rigid sorts are always mapped to themselves.
  std::vector<Element> images_;
  std::vector<Element> preimages_;
  std::vector<Element> trail_;
  std::vector<Choice> choices_;
  std::vector<Choice> completions_;
  std::uint64_t steps_ = 0;
  std::uint64_t most_steps_ = 0;
};

}  // namespace probant::finite
