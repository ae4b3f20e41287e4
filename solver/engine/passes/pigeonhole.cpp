// Refutes terms that must all differ but have fewer values to choose from, which takes resolution exponential time.
//
// A term's choices are the constructors of its enumeration, or the cases of an asserted `t = a ∨ t = b ∨ ...`. A clique
// of disequalities is found greedily. The proof counts the true atoms `pigeon = hole` in two ways: there is at least
// one for each pigeon, and at most one for each hole.
#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <set>

#include "solver/engine/passes/passes.hpp"

namespace probant::passes {

namespace {

constexpr std::size_t kMinPigeons = 7;  // the search is as fast on fewer
constexpr std::size_t kMaxHoles = 128;  // the proof is cubic
constexpr std::size_t kMaxVertices = 2048;
constexpr std::int64_t kEffortOfEdge = 32;

struct Vertex {
  Term term;
  std::vector<Term> holes;
  const Fact* cases = nullptr;  // null if the holes are all constructors
};

/// The terms of one sort that have few choices, with an edge where a fact keeps two apart.
class DisequalityGraph {
 public:
  std::vector<Vertex> vertices;

  void add_edge(std::size_t first, std::size_t second, const Fact& fact) {
    rows_.resize(vertices.size(), Row((vertices.size() + 63) / 64));
    if (first == second) return;
    rows_[first][second / 64] |= std::uint64_t{1} << second % 64;
    rows_[second][first / 64] |= std::uint64_t{1} << first % 64;
    reasons_.emplace(std::minmax(first, second), &fact);
  }
  [[nodiscard]] const Fact& reason(std::size_t first, std::size_t second) const {
    return *reasons_.at(std::minmax(first, second));
  }

  /// Vertices that outnumber their holes, and those holes; or nothing.
  std::pair<std::vector<std::size_t>, std::set<Term>> find_overfull_clique() {
    std::vector<std::size_t> starts(rows_.size());
    std::iota(starts.begin(), starts.end(), 0);
    std::ranges::stable_sort(starts, std::greater(),
                             [&](std::size_t start) { return common(rows_[start], rows_[start]); });
    effort_ = kEffortOfEdge * std::ssize(reasons_);
    for (std::size_t next = 0; next < starts.size() && effort_ > 0; ++next) {
      std::vector<std::size_t> clique = grow_clique(starts[next]);
      std::ranges::stable_sort(clique, {}, [&](std::size_t member) { return vertices[member].holes.size(); });
      std::set<Term> holes;
      for (std::size_t count = 1; count <= clique.size() && holes.size() <= kMaxHoles; ++count) {
        const std::vector<Term>& own = vertices[clique[count - 1]].holes;
        effort_ -= std::ssize(own);
        holes.insert(own.begin(), own.end());
        if (holes.size() >= count || count < kMinPigeons) continue;
        clique.resize(count);
        return {clique, holes};
      }
    }
    return {};
  }

 private:
  using Row = std::vector<std::uint64_t>;

  int common(const Row& first, const Row& second) {
    effort_ -= std::ssize(first);
    int count = 0;
    for (std::size_t word = 0; word < first.size(); ++word) count += std::popcount(first[word] & second[word]);
    return count;
  }

  /// Each step takes the candidate that leaves the most.
  std::vector<std::size_t> grow_clique(std::size_t start) {
    std::vector<std::size_t> clique = {start};
    for (Row candidates = rows_[start]; clique.size() <= kMaxHoles;) {
      std::pair<int, std::size_t> best{-1, 0};
      for (std::size_t word = 0; word < candidates.size(); ++word) {
        for (std::uint64_t rest = candidates[word]; rest != 0; rest &= rest - 1) {
          const std::size_t vertex = 64 * word + std::countr_zero(rest);
          best = std::max(best, {common(candidates, rows_[vertex]), vertex});
        }
      }
      if (best.first < 0) break;
      clique.push_back(best.second);
      for (std::size_t word = 0; word < candidates.size(); ++word) candidates[word] &= rows_[best.second][word];
    }
    return clique;
  }

  std::vector<Row> rows_;
  std::map<std::pair<std::size_t, std::size_t>, const Fact*> reasons_;
  std::int64_t effort_ = 0;
};

class CountingProof {
 public:
  CountingProof(PassContext& context, const DisequalityGraph& graph, std::vector<std::size_t> pigeons,
                std::vector<Term> holes)
      : terms_(context.terms),
        proof_(context.proof),
        graph_(graph),
        pigeons_(std::move(pigeons)),
        holes_(std::move(holes)) {}

  /// The unit clause `false`.
  ClauseId run() {
    for (const std::size_t pigeon : pigeons_) {
      for (const Term hole : holes_) cells_.push_back(make_cell(terms_.equal(graph_.vertices[pigeon].term, hole)));
    }
    std::vector<proof::Hint> sums;
    for (std::size_t pigeon = 0; pigeon < pigeons_.size(); ++pigeon) sums.emplace_back(at_least_one(pigeon));
    for (std::size_t hole = 0; hole < holes_.size(); ++hole) sums.emplace_back(at_most_one(hole));
    std::vector<Rational> multipliers(sums.size(), 1);
    const ClauseId empty = own(proof_.farkas({}, sums, multipliers));
    const ClauseId unit = proof_.rup({kFalse}, {empty});
    proof_.release_all(owned_);
    return unit;
  }

 private:
  /// `count` is 1 if the atom is true, and else 0.
  struct Cell {
    Term atom, count;
    ClauseId if_true, if_false;  // it is at least 1, and at most 0
    ClauseId at_least, at_most;  // 0, and 1
  };

  ClauseId own(ClauseId clause) { return owned_.emplace_back(clause); }
  const Cell& cell(std::size_t pigeon, std::size_t hole) const { return cells_[pigeon * holes_.size() + hole]; }

  Cell make_cell(Term atom) {
    const Term count = terms_.ite(atom, one_, zero_);
    const auto in_case = [&](Term literal, Term bound) {
      return own(proof_.congruence({~literal, bound}, {}, {count, literal == atom ? one_ : zero_, bound, kTrue}));
    };
    const auto always = [&](Term bound) {
      return own(proof_.rup({bound}, {in_case(atom, bound), in_case(~atom, bound)}));
    };
    return {atom,
            count,
            in_case(atom, terms_.less_equal(one_, count)),
            in_case(~atom, terms_.less_equal(count, zero_)),
            always(terms_.less_equal(zero_, count)),
            always(terms_.less_equal(count, one_))};
  }

  ClauseId at_least_one(std::size_t pigeon) {
    const Vertex& vertex = graph_.vertices[pigeons_[pigeon]];
    std::vector<Term> counts;
    for (std::size_t hole = 0; hole < holes_.size(); ++hole) counts.push_back(cell(pigeon, hole).count);
    const Term bound = terms_.less_equal(one_, terms_.add(counts));
    std::vector<Rational> multipliers(2 + holes_.size(), 1);
    multipliers[0] = 0;
    std::vector<proof::Hint> cases;
    std::vector<Term> atoms;
    for (std::size_t taken = 0; taken < holes_.size(); ++taken) {
      std::vector<proof::Hint> hints;
      for (std::size_t hole = 0; hole < holes_.size(); ++hole)
        hints.emplace_back(hole == taken ? cell(pigeon, hole).if_true : cell(pigeon, hole).at_least);
      atoms.push_back(cell(pigeon, taken).atom);
      cases.emplace_back(own(proof_.farkas({~atoms.back(), bound}, hints, multipliers)));
    }
    if (vertex.cases != nullptr) {
      cases.insert(cases.end(), {vertex.cases->unit, proof_.definition(vertex.cases->formula)});
      return own(proof_.rup({bound}, cases));
    }
    return own(proof_.axiom(proof::Tag::Constructors, {bound}, cases, {vertex.term}));
  }

  ClauseId exclude(std::size_t first, std::size_t second, std::size_t hole) {
    const Fact& apart = graph_.reason(pigeons_[first], pigeons_[second]);
    const std::vector<Term> pair = {apart.formula, kFalse};
    return proof_.congruence({~cell(first, hole).atom, ~cell(second, hole).atom}, {apart.unit},
                             terms_.op(apart.formula) == Op::Distinct ? Terms(pair) : Terms());
  }

  /// If the pigeon `taken` is in the hole, no later one is; and the earlier ones are known not to be.
  ClauseId at_most_one(std::size_t hole) {
    std::vector<Term> counts;
    for (std::size_t pigeon = 0; pigeon < pigeons_.size(); ++pigeon) counts.push_back(cell(pigeon, hole).count);
    const Term bound = terms_.less_equal(terms_.add(counts), one_);
    std::vector<proof::Hint> earlier;
    std::vector<Rational> multipliers = {1};
    for (std::size_t taken = 0; taken + 1 < pigeons_.size(); ++taken) {
      std::vector<ClauseId> exclusions;
      std::vector<proof::Hint> hints = earlier;
      std::vector<Rational> all = multipliers;
      all.insert(all.begin() + 1, 0);
      hints.emplace_back(cell(taken, hole).at_most);
      all.emplace_back(1);
      for (std::size_t later = taken + 1; later < pigeons_.size(); ++later) {
        hints.insert(hints.end(), {exclusions.emplace_back(exclude(taken, later, hole)), cell(later, hole).if_false});
        all.insert(all.end(), {0, 1});
      }
      earlier.insert(earlier.end(),
                     {own(proof_.farkas({bound, ~cell(taken, hole).atom}, hints, all)), cell(taken, hole).if_false});
      multipliers.insert(multipliers.end(), {0, 1});
      proof_.release_all(exclusions);
    }
    earlier.emplace_back(cell(pigeons_.size() - 1, hole).at_most);
    multipliers.emplace_back(1);
    return own(proof_.farkas({bound}, earlier, multipliers));
  }

  TermTable& terms_;
  ProofLog& proof_;
  const DisequalityGraph& graph_;
  std::vector<std::size_t> pigeons_;
  std::vector<Term> holes_;
  Term zero_ = terms_.make_number(0, Sort::Int);
  Term one_ = terms_.make_number(1, Sort::Int);
  std::vector<Cell> cells_;
  std::vector<ClauseId> owned_;
};

class GraphReader {
 public:
  explicit GraphReader(TermTable& terms) : terms_(terms) {}

  std::map<Sort, DisequalityGraph> read(const std::vector<Fact>& facts) {
    for (const Fact& fact : facts) read_cases(fact);
    for (const Fact& fact : facts) {
      for (const Term term : kept_apart(fact.formula)) read_enumeration(term);
    }
    for (const Fact& fact : facts) {
      std::vector<std::size_t> members;
      for (const Term term : kept_apart(fact.formula)) {
        if (places_.contains(term) && members.size() <= kMaxHoles) members.push_back(places_[term]);
      }
      for (std::size_t second = 1; second < members.size(); ++second) {
        DisequalityGraph& graph = graphs_[terms_.sort(terms_.arg(fact.formula, 0))];
        for (std::size_t first = 0; first < second; ++first) graph.add_edge(members[first], members[second], fact);
      }
    }
    return std::move(graphs_);
  }

  [[nodiscard]] Terms kept_apart(Term formula) const {
    const bool is_apart = terms_.op(formula) == (formula.negated() ? Op::Equal : Op::Distinct);
    return is_apart && terms_.sort(terms_.arg(formula, 0)) != Sort::Bool ? Terms(terms_.args(formula)) : Terms();
  }

 private:
  void add(Vertex vertex) {
    std::vector<Vertex>& vertices = graphs_[terms_.sort(vertex.term)].vertices;
    if (vertices.size() < kMaxVertices && places_.emplace(vertex.term, vertices.size()).second)
      vertices.push_back(std::move(vertex));
  }

  void read_cases(const Fact& fact) {
    const Terms cases = terms_.args(fact.formula);
    if (fact.formula.negated() || terms_.op(fact.formula) != Op::Or || cases.size() < 2 || cases.size() > kMaxHoles)
      return;
    const auto is_equality = [&](Term atom) { return !atom.negated() && terms_.op(atom) == Op::Equal; };
    if (!std::ranges::all_of(cases, is_equality) || terms_.sort(terms_.arg(cases[0], 0)) == Sort::Bool) return;
    for (const Term term : terms_.args(cases[0])) {
      std::vector<Term> holes;
      for (const Term atom : cases) {
        const Terms sides = terms_.args(atom);
        if (sides[0] == term || sides[1] == term) holes.push_back(sides[sides[0] == term ? 1 : 0]);
      }
      if (holes.size() == cases.size()) return add({term, std::move(holes), &fact});
    }
  }

  void read_enumeration(Term term) {
    const Sort sort = terms_.sort(term);
    if (terms_.kind(sort) != SortKind::Datatype || terms_.is_value(term) || places_.contains(term)) return;
    const std::vector<Symbol>& constructors = terms_.constructors(sort);
    const auto has_fields = [&](Symbol constructor) { return !terms_.info(constructor).domain.empty(); };
    if (constructors.size() > kMaxHoles || std::ranges::any_of(constructors, has_fields)) return;
    std::vector<Term> holes;
    holes.reserve(constructors.size());
    for (const Symbol constructor : constructors)
      holes.push_back(terms_.make(Op::Construct, sort, {}, static_cast<std::uint32_t>(constructor)));
    add({term, std::move(holes)});
  }

  TermTable& terms_;
  std::map<Sort, DisequalityGraph> graphs_;
  std::map<Term, std::size_t> places_;
};

}  // namespace

std::size_t refute_pigeonholes(PassContext& context, Batch& batch) {
  GraphReader reader(context.terms);
  std::size_t pairs = 0;
  for (const Fact& fact : batch.facts) {
    const std::size_t count = reader.kept_apart(fact.formula).size();
    pairs += count * (count - 1);
  }
  if (pairs < kMinPigeons * (kMinPigeons - 1)) return 0;
  for (auto& [sort, graph] : reader.read(batch.facts)) {
    const auto [pigeons, holes] = graph.find_overfull_clique();
    // A pigeon that is a hole too would make two cells of one atom.
    const std::set<Term>& all_holes = holes;
    const std::vector<Vertex>& vertices = graph.vertices;
    const auto is_hole = [&](std::size_t pigeon) { return all_holes.contains(vertices[pigeon].term); };
    if (holes.size() < 2 || std::ranges::any_of(pigeons, is_hole)) continue;
    const ClauseId unit = context.proof.enabled()
                              ? CountingProof(context, graph, pigeons, {holes.begin(), holes.end()}).run()
                              : kNoClause;
    batch.facts.push_back({kFalse, unit});
    return 1;
  }
  return 0;
}

}  // namespace probant::passes
