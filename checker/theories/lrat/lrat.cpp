// LRAT, the format of Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp (section 10 of proofs/FORMAT.md).
//
// A RAT step keeps satisfiability only. That is enough here, since nothing but a refutation is concluded.
#include <unordered_map>

#include "checker/kernel/dimacs.hpp"

namespace probant::check {

class Lrat {
 public:
  Lrat(Formula& formula, Source& proof, bool binary)
      : formula_(formula), proof_(proof), binary_(binary), inputs_(formula.clauses.greatest_number()), last_(inputs_) {}

  void run() {
    bool refuted = false;
    for (u32 number = 1; number <= inputs_; ++number) refuted = refuted || formula_.clauses[number].empty();
    const auto next_byte = [&] { return binary_ ? proof_.peek() : skip_comments(proof_); };
    for (; next_byte() != Source::kEnd; ++steps) {
      const std::int64_t id = binary_ ? 0 : integer();
      if (!binary_) skip_comments(proof_);
      if (proof_.accept('d')) {
        deletion();
        continue;
      }
      require(!binary_ || proof_.accept('a'), "expected a or d");
      addition(binary_ ? integer() : id);
      refuted = refuted || clause_.empty();
    }
    require(refuted, "the proof ends without the empty clause");
  }

  u64 steps = 1;

 private:
  std::int64_t integer() {
    if (!binary_) return read_integer(proof_);
    const u64 code = proof_.natural();
    return static_cast<std::int64_t>(code / 2) * (code % 2 == 0 ? 1 : -1);
  }

  /// The number that a live clause is stored under.
  [[nodiscard]] u32 number_of(std::int64_t id) const {
    if (id > 0 && id <= inputs_ && formula_.clauses.has(static_cast<u32>(id))) return static_cast<u32>(id);
    const auto found = lemmas_.find(id);
    if (found == lemmas_.end()) refuse_number("no such clause: ", id);
    return found->second;
  }

  void deletion() {
    while (const std::int64_t id = integer()) {
      const u32 number = number_of(id);
      formula_.clauses.erase(number);
      if (lemmas_.erase(id) > 0) free_.push_back(number);
    }
  }

  void addition(std::int64_t id) {
    require(id > last_, "clause numbers must increase");
    last_ = id;
    clause_.clear();
    while (const std::int64_t literal = integer()) clause_.push_back(formula_.admit(literal, kMaxVariable));
    formula_.facts.deny(clause_);
    const std::int64_t next = follow_hints();
    if (formula_.facts.contradictory()) {
      for (std::int64_t hint = next; hint != 0; hint = integer()) {
        std::ignore = number_of(std::abs(hint));  // even a hint that is not needed must name a clause
      }
    } else {
      check_rat(next);
    }
    if (free_.empty()) free_.push_back(formula_.clauses.greatest_number() + 1);
    const u32 number = free_.back();
    free_.pop_back();
    lemmas_[id] = number;
    formula_.clauses.store(number, clause_);
    if (!occurrences_.empty()) list_occurrences(number);
  }

  /// Offers the clauses of the positive hints, and returns the hint after them.
  std::int64_t follow_hints() {
    std::int64_t hint = integer();
    for (; hint > 0; hint = integer()) formula_.facts.offer(formula_.clauses[number_of(hint)]);
    return hint;
  }

  /// Requires that every resolvent on the first literal has been refuted by its group of hints, or needs none.
  void check_rat(std::int64_t hint) {
    require(!clause_.empty(), "no contradiction is reached");
    Facts& facts = formula_.facts;
    const Term opposite = negate(clause_[0]);
    const std::size_t shared = facts.list().size();
    std::vector<u32> refuted;
    while (hint != 0) {
      refuted.push_back(number_of(-hint));
      for (const Term literal : formula_.clauses[refuted.back()]) {
        if (literal != opposite && !facts.is_true(negate(literal))) facts.add(negate(literal));
      }
      hint = follow_hints();
      require(facts.contradictory(), "a resolvent reaches no contradiction");
      facts.truncate(shared);
    }
    std::ranges::sort(refuted);
    for (const u32 number : clauses_with(opposite)) {
      const auto satisfies = [&](Term literal) { return literal != opposite && facts.is_true(literal); };
      require(std::ranges::binary_search(refuted, number) || std::ranges::any_of(formula_.clauses[number], satisfies),
              "no contradiction is reached, and a resolvent on the first literal has no hints");
    }
  }

  void list_occurrences(u32 number) {
    for (const Term literal : formula_.clauses[number]) occurrences_[literal].push_back(number);
  }

  /// The lists are made at the first RAT step, and cleaned when they are used.
  const std::vector<u32>& clauses_with(Term literal) {
    const Clauses& clauses = formula_.clauses;
    if (occurrences_.empty()) {
      for (u32 number = 1; number <= clauses.greatest_number(); ++number) {
        if (clauses.has(number)) list_occurrences(number);
      }
    }
    std::vector<u32>& numbers = occurrences_[literal];
    std::erase_if(numbers, [&](u32 n) { return !clauses.has(n) || std::ranges::count(clauses[n], literal) == 0; });
    return numbers;
  }

  Formula& formula_;
  Source& proof_;
  bool binary_;
  u32 inputs_;
  std::int64_t last_;
  std::unordered_map<std::int64_t, u32> lemmas_;  // from the proof's numbers, which may leave gaps
  std::vector<u32> free_;
  std::unordered_map<Term, std::vector<u32>> occurrences_;
  std::vector<Term> clause_;
};

void check_lrat(Formula& formula, Source& proof, bool binary) {
  Lrat lrat(formula, proof, binary);
  locating([&] { return "LRAT step " + std::to_string(lrat.steps); }, [&] { lrat.run(); });
}

}  // namespace probant::check
