// Turns DRAT into LRAT by backward checking, as in drat-trim (Wetzler, Heule and Hunt).
//
// The forward pass adds and deletes clauses unchecked, until unit propagation alone finds a conflict. The backward pass
// undoes each step, and checks a lemma only if a later check used it. The literals that hold without assumptions are
// the roots. A root that a check uses becomes a unit lemma of its own, so that its derivation is written once.
//
// As in other checkers, the deletion of a root's reason is ignored. A RAT step is checked against the core alone: any
// other clause has had its last use, and is deleted in the output by then.
#include <unordered_map>
#include <utility>

#include "proofs/clausal.hpp"
#include "proofs/propagator.hpp"
#include "proofs/tools.hpp"

namespace probant::proof {

namespace {

using Key = Refutation::Key;
using Ref = Propagator::Ref;
constexpr Ref kNoRef = Propagator::kNoRef;

/// Numbers variables as they appear, so that memory does not depend on how large their names are.
class Variables {
 public:
  Literal encode(int literal) {
    const auto [entry, added] = numbers_.try_emplace(std::abs(literal), static_cast<Literal>(names_.size()));
    if (added) names_.push_back(entry->first);
    return 2 * entry->second + (literal < 0 ? 1 : 0);
  }
  [[nodiscard]] int decode(Literal literal) const {
    return literal % 2 == 0 ? names_[literal / 2] : -names_[literal / 2];
  }

 private:
  std::unordered_map<int, Literal> numbers_;
  std::vector<int> names_{0};
};

class Elaborator {
 public:
  Refutation run(const Cnf& formula, std::string_view proof) {
    read_formula(formula);
    read_proof(proof);
    if (conflict_ == kNoRef) throw ProofError("unit propagation finds no conflict at the end of the proof");
    result_.keys = static_cast<Key>(links_.size() - 1);
    units_.resize(marks_.size() / 2);
    roots_ = clauses_.trail().size();
    start_lemma(++result_.keys, {});
    explain(conflict_);
    result_.pool.push_back(0);
    for (; !history_.empty(); history_.pop_back()) undo(history_.back());
    retract_roots(0);
    return std::move(result_);
  }

 private:
  /// A step of the proof that took effect.
  struct Change {
    Ref clause;
    Literal pivot;        // the first literal of an addition; 0 for a deletion
    std::uint32_t roots;  // how many there were before
  };
  /// A clause in the hash table that deletions are looked up in.
  struct Link {
    Ref clause = kNoRef;
    std::uint32_t hash = 0;
    Key next = 0;
  };

  // The forward pass.

  void take_literal(int external) {
    const Literal literal = variables_.encode(external);
    if (literal >= marks_.size()) marks_.resize((literal | 1U) + 1);
    clauses_.admit(literal);
    if (marks_[literal] != 0) return;
    marks_[literal] = 1;
    clause_.push_back(literal);
    const std::uint64_t spread = literal * 0x9E3779B97F4A7C15ULL;
    hash_ += static_cast<std::uint32_t>((spread ^ spread >> 29) * 0xBF58476D1CE4E5B9ULL >> 32);
  }

  void drop_literals() {
    for (const Literal literal : clause_) marks_[literal] = 0;
    clause_.clear();
    hash_ = 0;
  }

  void read_formula(const Cnf& formula) {
    for (const int literal : formula) {
      if (literal != 0) {
        take_literal(literal);
        continue;
      }
      result_.inputs.push_back({static_cast<std::int64_t>(links_.size()), true});
      add();
      drop_literals();
    }
  }

  void read_proof(std::string_view proof) {
    ClausalScanner in(proof);
    for (bool deletion = false; conflict_ == kNoRef && in.next_step(deletion); drop_literals()) {
      while (const int literal = in.literal()) take_literal(literal);
      if (clause_.empty() && !deletion) in.fail("the empty clause does not follow by unit propagation");
      const auto roots = static_cast<std::uint32_t>(clauses_.trail().size());
      const Ref clause = deletion ? remove() : add();
      if (clause != kNoRef) history_.push_back({clause, deletion ? 0 : clause_[0], roots});
    }
  }

  /// Returns kNoRef for a clause that is already true, and so can be of no use.
  Ref add() {
    if (links_.size() > INT32_MAX / 2) throw ProofError("the proof has more than 2^30 clauses");
    const auto key = static_cast<Key>(links_.size());
    links_.emplace_back();
    const auto holds = [&](Literal literal) { return clauses_.is_true(literal) || marks_[negated(literal)] != 0; };
    if (conflict_ != kNoRef || std::ranges::any_of(clause_, holds)) return kNoRef;
    const Ref clause = clauses_.allocate(clause_, key);
    links_[key] = {clause, hash_};
    if (++linked_ > buckets_.size()) grow_buckets();
    link(key);
    clauses_.attach(clause);
    const std::span<Literal> own = clauses_.literals(clause);
    if (own.empty() || clauses_.is_false(own[0])) {
      conflict_ = clause;
    } else if (own.size() == 1 || clauses_.is_false(own[1])) {
      clauses_.assign(own[0], clause);
      conflict_ = clauses_.propagate(clauses_.trail().size() - 1);
    }
    return clause;
  }

  Key& bucket(std::uint32_t hash) { return buckets_[hash & (buckets_.size() - 1)]; }
  void link(Key key) { links_[key].next = std::exchange(bucket(links_[key].hash), key); }

  void grow_buckets() {
    for (Key key : std::exchange(buckets_, std::vector<Key>(2 * buckets_.size()))) {
      while (key != 0) link(std::exchange(key, links_[key].next));
    }
  }

  /// Returns kNoRef if the deletion is ignored.
  Ref remove() {
    for (Key* at = &bucket(hash_); *at != 0; at = &links_[*at].next) {
      const Link& entry = links_[*at];
      if (entry.hash != hash_) continue;
      const std::span<Literal> own = clauses_.literals(entry.clause);
      if (own.size() != clause_.size() || !std::ranges::all_of(own, [&](Literal l) { return marks_[l] != 0; }))
        continue;
      if (clauses_.is_reason(entry.clause)) continue;
      *at = entry.next;
      --linked_;
      clauses_.detach(entry.clause);
      return entry.clause;
    }
    return kNoRef;
  }

  // The backward pass.

  void undo(const Change& change) {
    if (change.pivot == 0) return clauses_.attach(change.clause);
    clauses_.detach(change.clause);
    retract_roots(change.roots);
    if (clauses_.is_core(change.clause)) check(change.clause, change.pivot);
  }

  /// Takes roots back, and derives those that were used.
  void retract_roots(std::size_t count) {
    for (; roots_ > count; clauses_.backtrack(--roots_)) {
      const Literal root = clauses_.trail()[roots_ - 1];
      const Key unit = std::exchange(units_[root / 2], 0);
      if (unit == 0) continue;
      start_lemma(unit, {&root, 1});
      for (const Literal other : clauses_.literals(clauses_.reason(root))) {
        if (other != root) result_.pool.push_back(unit_for(other));
      }
      result_.pool.insert(result_.pool.end(), {use(clauses_.reason(root)), 0});
    }
  }

  /// The unit clause of the root with this variable.
  Key unit_for(Literal literal) {
    const Ref reason = clauses_.reason(literal);
    if (clauses_.literals(reason).size() == 1) return use(reason);
    if (units_[literal / 2] == 0) units_[literal / 2] = ++result_.keys;
    return units_[literal / 2];
  }

  Key use(Ref clause) {
    if (!clauses_.is_core(clause)) {
      clauses_.make_core(clause);
      if (!occurrences_.empty()) list_occurrences(clause);
    }
    return static_cast<Key>(clauses_.key(clause));
  }

  void list_occurrences(Ref clause) {
    for (const Literal literal : clauses_.literals(clause)) occurrences_[literal].push_back(clause);
  }

  void start_lemma(Key key, std::span<const Literal> literals) {
    result_.lemmas.push_back({key, 0, result_.pool.size()});
    for (const Literal literal : literals) result_.pool.push_back(variables_.decode(literal));
    result_.pool.push_back(0);
  }

  void check(Ref lemma, Literal pivot) {
    const std::span<Literal> own = clauses_.literals(lemma);
    std::swap(own[0], *std::ranges::find(own, pivot));
    start_lemma(static_cast<Key>(clauses_.key(lemma)), own);
    if (!refute(own) && (clauses_.is_false(pivot) || !refute_resolvents(own))) {
      const std::size_t number = clauses_.key(lemma) - result_.inputs.size();
      throw ProofError("lemma " + std::to_string(number) + " follows neither by unit propagation nor as RAT");
    }
    result_.pool.push_back(0);
  }

  /// Writes a group of hints for each core clause that resolves with the lemma on its first literal.
  bool refute_resolvents(std::span<const Literal> lemma) {
    if (occurrences_.empty()) {
      occurrences_.resize(marks_.size());
      for (const Link& entry : links_) {
        if (entry.clause != kNoRef && clauses_.is_core(entry.clause)) list_occurrences(entry.clause);
      }
    }
    const Literal opposite = negated(lemma[0]);
    std::vector<Ref>& partners = occurrences_[opposite];
    std::erase_if(partners, [&](Ref partner) { return !clauses_.is_attached(partner); });
    std::vector<std::vector<Key>> groups;
    const std::size_t start = result_.pool.size();
    for (std::size_t i = 0; i < partners.size(); ++i) {  // a refutation may add to them
      std::vector<Literal> resolvent(lemma.begin(), lemma.end());
      bool tautology = false;
      for (const Literal literal : clauses_.literals(partners[i])) {
        if (literal == opposite) continue;
        tautology = tautology || std::ranges::find(lemma, negated(literal)) != lemma.end();
        resolvent.push_back(literal);
      }
      result_.pool.push_back(-use(partners[i]));  // cake_lpr wants a group even for a tautology
      if (!tautology && !refute(resolvent)) return false;
      groups.emplace_back(result_.pool.begin() + static_cast<std::ptrdiff_t>(start), result_.pool.end());
      result_.pool.resize(start);
    }
    std::ranges::sort(groups, std::greater());  // by increasing number, which some checkers require
    for (const std::vector<Key>& group : groups) result_.pool.insert(result_.pool.end(), group.begin(), group.end());
    return true;
  }

  /// Assumes that the literals are false, and writes the hints that lead to a conflict, if there is one.
  bool refute(std::span<const Literal> literals) {
    for (const Literal literal : literals) {
      if (!clauses_.is_true(literal)) continue;
      result_.pool.push_back(unit_for(literal));
      return true;
    }
    for (const Literal literal : literals) {
      marks_[literal] = 1;
      if (!clauses_.is_false(literal)) clauses_.assign(negated(literal), kNoRef);
    }
    const Ref conflict = clauses_.propagate(roots_);
    if (conflict != kNoRef) explain(conflict);
    for (const Literal literal : literals) marks_[literal] = 0;
    clauses_.backtrack(roots_);
    return conflict != kNoRef;
  }

  /// Writes the units and reasons behind a conflict, in the order of propagation. Marked literals need none.
  void explain(Ref conflict) {
    const std::vector<Literal>& trail = clauses_.trail();
    const auto visit = [&](Ref clause) {
      for (const Literal literal : clauses_.literals(clause)) {
        if (marks_[literal] != 0 || !clauses_.is_false(literal)) continue;
        marks_[literal] = 1;
        clause_.push_back(literal);
        if (clauses_.position(literal) < roots_) result_.pool.push_back(unit_for(literal));
      }
      chain_.push_back(clause);
    };
    visit(conflict);
    for (std::size_t i = trail.size(); i-- > roots_ && clauses_.reason(trail[i]) != kNoRef;) {
      if (marks_[negated(trail[i])] != 0) visit(clauses_.reason(trail[i]));
    }
    for (; !chain_.empty(); chain_.pop_back()) result_.pool.push_back(use(chain_.back()));
    drop_literals();
  }

  Variables variables_;
  Propagator clauses_;
  Refutation result_;
  std::vector<Change> history_;
  Ref conflict_ = kNoRef;
  std::size_t roots_ = 0;
  std::vector<Key> units_;                     // by variable: the unit lemma of a root that was used, or 0
  std::vector<std::vector<Ref>> occurrences_;  // of literals in the core, from the first RAT step on

  std::vector<Link> links_{1};  // by key
  std::vector<Key> buckets_ = std::vector<Key>(1024);
  std::size_t linked_ = 0;

  std::vector<Literal> clause_;  // the marked literals
  std::vector<char> marks_;
  std::uint32_t hash_ = 0;
  std::vector<Ref> chain_;
};

}  // namespace

Refutation needed_part_of_drat(const Cnf& formula, std::string_view proof) { return Elaborator().run(formula, proof); }

void elaborate(const Cnf& formula, std::string_view drat, bool binary_output, Sink& out) {
  write_refutation(needed_part_of_drat(formula, drat), {.lrat = true, .binary = binary_output}, out, &formula);
}

}  // namespace probant::proof
