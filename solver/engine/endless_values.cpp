// The part of combination for datatypes that recur through the elements of arrays.
//
// Neither theory can build its values first, so the classes are gone through depth first, each after its parts. A
// cycle has no values. It is refuted once each of its steps into an array is a `select` in the closure.
#include <algorithm>

#include "solver/engine/combination.hpp"
#include "solver/terms/composite.hpp"

namespace probant {

namespace {

enum class Visit : std::uint8_t { None, Open, Done };

struct Frame {
  Term whole;
  std::vector<Part> parts;
  std::size_t followed = 0;
};

}  // namespace

bool Combination::is_endless(Term term) const {
  return is_composite(terms_, terms_.sort(term)) && universe_->measure(terms_.sort(term)).rank == Universe::kEndless;
}

void Combination::settle_endless_values(bool refine) {
  if (composites_.size() < 2) return;
  std::vector<Visit> visits(values_.size());
  std::vector<Frame> path;
  const auto enter = [&](Term whole) {
    visits[root_of(whole)] = Visit::Open;
    path.push_back({whole, owner_of(whole).parts(whole)});
  };
  for (Node node = 0; node < values_.size(); ++node) {
    const Term start = graph_.term(node);
    if (start.valid() && !values_[node].valid() && visits[graph_.root(node)] == Visit::None && is_endless(start)) {
      enter(start);
    }
    while (!path.empty()) {
      Frame& frame = path.back();
      if (frame.followed == frame.parts.size()) {
        owner_of(frame.whole).settle(frame.whole);
        visits[root_of(frame.whole)] = Visit::Done;
        path.pop_back();
        continue;
      }
      const auto [whole, index, part] = frame.parts[frame.followed];
      if (index.valid() && is_endless(index)) {
        // Such indices were told apart by their classes, which different values need not follow.
        context_.set_incomplete("an array is indexed by a datatype that is recursive through an array");
        if (visits[root_of(index)] == Visit::None) {
          enter(index);
          continue;
        }
      }
      ++frame.followed;
      if (!is_endless(part)) continue;
      if (visits[root_of(part)] == Visit::None) {
        enter(part);
      } else if (visits[root_of(part)] == Visit::Open) {
        std::vector<Part> cycle;
        const auto first = std::ranges::find(path, root_of(part), [&](const Frame& at) { return root_of(at.whole); });
        for (auto at = first; at != path.end(); ++at) cycle.push_back(at->parts[at->followed - 1]);
        if (refine && refute_cycle(cycle)) return;
        context_.set_incomplete("a datatype may contain itself through a constant array");
      }
    }
  }
}

/// Returns whether it has added a lemma or a dispute.
bool Combination::refute_cycle(std::span<const Part> cycle) {
  std::vector<Term> steps;  // each whole, and then its field or a `select` on it
  for (const auto& [whole, index, part] : cycle) {
    const bool is_field = terms_.op(whole) == Op::Construct;
    if (!is_field && !index.valid()) return false;
    const Term below = is_field ? part : make_select(terms_, whole, index);
    if (graph_.find(below) == EGraph::kNone || root_of(below) != root_of(part)) {
      const Term equality = terms_.equal(below, part);
      const Lit known = context_.find_literal(equality);
      if (known.valid() && graph_.has_atom(known)) return false;
      verdict_.disputed.push_back(equality);
      return true;
    }
    steps.insert(steps.end(), {whole, below});
  }
  Links links(context_, graph_);
  for (std::size_t at = 1; at < steps.size(); at += 2) {
    links.add(graph_.find(steps[at]), graph_.find(steps[(at + 1) % steps.size()]));
  }
  context_.add_lemma(links.clause, context_.proof.axiom(proof::Tag::Acyclic, links.clause, links.hints, steps));
  links.clear();
  return verdict_.has_lemmas = true;
}

}  // namespace probant
