// Formulas over floats, modes, words and Booleans of up to 128 bits, as a graph that is evaluated incrementally.
//
// Each Boolean node also has a gap: how far the values are from flipping it. That of an atom grows with the logarithm
// of the distance between its sides, counted in ranks; that of a connective is the least sum of gaps that would flip
// it.
//
// Invariant: after `update`, each node has the value and gap that its arguments give it. Arguments come first.
#pragma once

#include <queue>
#include <vector>

#include "solver/terms/model.hpp"
#include "solver/theories/floats/ranks.hpp"

namespace probant::floats {

class ValueGraph {
 public:
  using Id = std::uint32_t;
  enum class Type : std::uint8_t { Bool, Word, Float, Mode };

  struct Edge {
    Id node;
    bool negated = false;
  };
  struct Node {
    Term term;
    Op op;  // `Call` for a variable
    Type type;
    bool is_fixed = true;  // no variable is below it
    bool is_queued = false;
    std::uint32_t width = 1;
    std::uint32_t data = 0;
    Format format{};
    Rank value = 0;  // a word is unsigned
    double gap = 1;
    std::vector<Edge> args{};
    std::vector<Id> users{};

    [[nodiscard]] Bits mask() const { return ~Bits{0} >> (kMaxRankedWidth - width); }
  };

  explicit ValueGraph(TermTable& terms) : terms_(&terms) {}

  /// Returns false if the formulas have other sorts or operators, or one is false whatever the values.
  bool build(Terms formulas);

  const Node& operator[](Id id) const { return nodes_[id]; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] const std::vector<Edge>& roots() const { return roots_; }
  [[nodiscard]] const std::vector<Id>& variables() const { return variables_; }
  [[nodiscard]] const std::vector<Id>& constants() const { return constants_; }
  [[nodiscard]] bool holds(Edge edge) const { return (nodes_[edge.node].value != 0) != edge.negated; }
  [[nodiscard]] double cost(Edge edge, bool wanted = true) const {
    return holds(edge) == wanted ? 0 : nodes_[edge.node].gap;
  }
  [[nodiscard]] Mode mode_of(const Node& node) const;

  void assign(Id variable, Rank value);
  /// Returns how many nodes it evaluated.
  std::size_t update();
  /// After `update`: keeps, or takes back, all since the last call of either.
  void keep() { changes_.clear(); }
  void take_back();

  /// Where the standard leaves a value open, it is the default, in the graph as in the model.
  [[nodiscard]] Model model() const;

 private:
  struct Change {
    Rank value;
    double gap;
    Id node;
  };

  [[nodiscard]] bool is_variable(Term term) const;
  bool add(Term term, TermMap<Id>& ids);
  void change(Id id, Rank value, double gap);
  [[nodiscard]] std::pair<Rank, double> evaluate(const Node& node) const;
  [[nodiscard]] std::pair<Rank, double> evaluate_connective(const Node& node) const;
  [[nodiscard]] std::pair<Rank, double> evaluate_atom(const Node& node) const;
  [[nodiscard]] Bits evaluate_word(const Node& node) const;
  [[nodiscard]] Rank evaluate_float_operator(const Node& node) const;

  TermTable* terms_;
  std::vector<Node> nodes_;
  std::vector<Edge> roots_;
  std::vector<Id> variables_;
  std::vector<Id> constants_;
  std::priority_queue<Id, std::vector<Id>, std::greater<>> stale_;
  std::vector<Change> changes_;
};

/// The same float as a word, and back.
Bits pattern_of_rank(Format format, Rank rank);
Rank rank_of_pattern(Format format, Bits pattern);
/// The word as a signed number.
inline Rank signed_word(Bits word, std::uint32_t width) {
  return static_cast<Rank>(word << (kMaxRankedWidth - width)) >> (kMaxRankedWidth - width);
}

}  // namespace probant::floats
