// Equivalent literals: the strongly connected components of the binary implication graph (Aspvall, Plass and Tarjan).
//
// Each component gets a representative, which replaces the members that may be removed. The two implications between a
// member and its representative are derived along a search tree, and then kept as the member's removed clauses.
#include "solver/sat/simplify/techniques.hpp"

namespace probant::sat {

namespace {

class Substitution {
 public:
  explicit Substitution(Core& core)
      : core_(core), formula_(core.formula), nodes_(2 * std::size_t{formula_.var_count()}) {}

  std::uint64_t run() {
    for (std::uint32_t code = 0; code < nodes_.size() && !contradictory_.valid(); ++code) {
      if (nodes_[code].index == 0 && formula_.open(code / 2)) find_components(Lit::from_code(code));
    }
    if (contradictory_.valid()) {
      learn_failed(formula_, contradictory_);
      return 0;
    }
    if (members_.empty()) return 0;
    if (formula_.prover.on()) derive_implications();
    formula_.disconnect();
    for (const ClauseRef ref : formula_.clauses.all()) rewrite(formula_.clauses[ref]);
    for (const Lit member : members_) retire(member);
    formula_.clean();
    formula_.reconnect();
    return members_.size() / 2;
  }

 private:
  struct Node {
    std::uint32_t index = 0;  // in the order of discovery, from 1
    std::uint32_t low = 0;
    Lit representative;                // set once its component is complete
    ClauseId implication = kNoClause;  // from the representative
  };
  struct Frame {
    Lit lit;
    const Watch* next;
  };

  Node& node(Lit lit) { return nodes_[lit.code()]; }
  bool is_edge(Watch watch) const { return watch.binary() && formula_.open(watch.blocker.var()); }
  bool replaced(Lit lit) { return formula_.removable(lit.var()) && node(lit).representative != lit; }

  void discover(Lit lit) {
    node(lit).index = node(lit).low = ++discovered_;
    pending_.push_back(lit);
    frames_.push_back({lit, formula_.watches(~lit).begin()});
    formula_.ticks += 1 + formula_.watches(~lit).size() / 8;
  }

  /// Tarjan's algorithm.
  void find_components(Lit root) {
    discover(root);
    while (!frames_.empty()) {
      Frame& frame = frames_.back();
      Node& current = node(frame.lit);
      if (frame.next == formula_.watches(~frame.lit).end()) {
        if (current.low == current.index) close_component(frame.lit);
        frames_.pop_back();
        continue;
      }
      if (is_edge(*frame.next)) {
        const Node& successor = node(frame.next->blocker);
        if (successor.index == 0) {
          discover(frame.next->blocker);
          continue;
        }
        if (!successor.representative.valid()) current.low = std::min(current.low, successor.low);
      }
      ++frame.next;
    }
  }

  void close_component(Lit root) {
    const std::span<const Lit> component(std::find(pending_.rbegin(), pending_.rend(), root).base() - 1,
                                         pending_.end());
    const auto rank = [&](Lit lit) { return std::pair(formula_.removable(lit.var()), lit); };
    const Lit representative = std::ranges::min(component, {}, rank);
    for (const Lit lit : component) {
      node(lit).representative = representative;
      if (node(~lit).representative == representative) contradictory_ = lit;
      if (replaced(lit)) members_.push_back(lit);
    }
    pending_.resize(pending_.size() - component.size());
  }

  void derive_implications() {
    for (const Lit member : members_) {
      if (node(member).implication == kNoClause) derive_from(node(member).representative);
    }
  }

  void derive_from(Lit representative) {
    pending_.assign(1, representative);
    for (std::size_t next = 0; next < pending_.size(); ++next) {
      const Lit from = pending_[next];
      for (const Watch watch : formula_.watches(~from)) {
        const Lit to = watch.blocker;
        if (!is_edge(watch) || to == representative) continue;
        if (node(to).representative != representative || node(to).implication != kNoClause) continue;
        node(to).implication =
            formula_.prover.resolve({~representative, to}, {node(from).implication, formula_.clauses[watch.ref()].id});
        pending_.push_back(to);
      }
    }
    for (const Lit lit : pending_) {
      if (!replaced(lit)) formula_.prover.release(node(lit).implication);
    }
  }

  void rewrite(Clause& clause) {
    if (clause.garbage || std::ranges::none_of(clause, [&](Lit lit) { return stands_in(lit) != lit; })) return;
    clause_.clear();
    premises_.clear();
    for (const Lit lit : clause) {
      clause_.push_back(stands_in(lit));
      if (clause_.back() != lit) premises_.push_back(node(~lit).implication);
    }
    std::ranges::sort(clause_);
    clause_.erase(std::unique(clause_.begin(), clause_.end()), clause_.end());
    if (std::ranges::adjacent_find(clause_, {}, &Lit::var) != clause_.end()) return formula_.remove(clause);
    premises_.push_back(clause.id);
    formula_.strengthen(clause, clause_, formula_.prover.resolve(clause_, premises_));
  }

  Lit stands_in(Lit lit) { return replaced(lit) ? node(lit).representative : lit; }

  void retire(Lit member) {
    const std::array clause = {member, ~node(member).representative};
    core_.reconstruction.add(member, {clause, node(member).implication});
    formula_.set_eliminated(member.var(), true);
    formula_.flags(clause[1].var()).touched = true;
  }

  Core& core_;
  Formula& formula_;
  std::vector<Node> nodes_;
  std::vector<Frame> frames_;
  std::vector<Lit> pending_;
  std::vector<Lit> members_;  // to be replaced, in both signs
  std::vector<Lit> clause_;
  std::vector<ClauseId> premises_;
  std::uint32_t discovered_ = 0;
  Lit contradictory_;
};

}  // namespace

std::uint64_t substitute_equivalents(Core& core) { return Substitution(core).run(); }

}  // namespace probant::sat
