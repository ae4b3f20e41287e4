// Trims a certificate in three passes: note which steps each step cites, mark backwards from the conclusions, and
// write the marked steps with new numbers.
//
// Term numbers keep their order, so a pop removes the same clauses as before. A clause's number is used again right
// after its last use, so no deletion steps are needed and the checker holds as few clauses as it can.
#include <optional>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "proofs/clausal.hpp"
#include "proofs/reader.hpp"
#include "proofs/tools.hpp"

namespace probant::proof {

namespace {

using StepIndex = std::uint32_t;
constexpr StepIndex kNoStep = UINT32_MAX;

/// Replaces each term number and clause number that the step cites by what the functions return for it.
template <class OnTerm, class OnClause>
void map_references(Step& step, OnTerm on_term, OnClause on_clause) {
  for (std::size_t i = 0; i < step.signature->field_count; ++i) {
    const Kind kind = step.signature->fields[i].kind;
    for (std::uint64_t& number : step.fields[i].numbers) {
      if (kind == Kind::Term) number = 2 * on_term(static_cast<std::uint32_t>(number / 2)) + number % 2;
      if (kind == Kind::Clause) number = on_clause(static_cast<ClauseId>(number));
    }
    for (Hint& hint : step.fields[i].hints) {
      hint.code = hint.code % 2 == 0 ? 2 * on_clause(hint.code / 2) : 2 * on_term(hint.code / 2) + 1;
    }
  }
}

/// The step that last defined each number. Numbers without one belong to a DIMACS input.
class Definitions {
 public:
  [[nodiscard]] StepIndex operator[](std::uint32_t number) const {
    const auto found = steps_.find(number);
    return found == steps_.end() ? kNoStep : found->second;
  }
  void set(std::uint32_t number, StepIndex step) { steps_[number] = step; }

 private:
  std::unordered_map<std::uint32_t, StepIndex> steps_;
};

class Trimmer {
 public:
  explicit Trimmer(std::string_view certificate) : certificate_(certificate) {}

  void run(Sink& out) {
    collect_references();
    mark();
    write(out);
  }

 private:
  /// Calls `visit(step, index)` on all but the deletions, while `terms_` and `clauses_` follow the definitions.
  template <class Visit>
  void each_step(Reader& reader, Visit visit) {
    terms_ = clauses_ = {};
    std::optional<std::pair<Definitions, Definitions>> outer;  // during a nested refutation
    for (StepIndex index = 0; Step* step = reader.next();) {
      if (step->tag() == Tag::Delete) continue;
      if (index == kNoStep) reader.fail("too many steps");
      const std::uint32_t number = step->number;
      visit(*step, index);
      if (step->signature->defines_term()) terms_.set(number, index);
      if (step->signature->defines_clause()) clauses_.set(number, index);
      if (step->tag() == Tag::Refute) outer.emplace(std::exchange(terms_, {}), std::exchange(clauses_, {}));
      if (step->tag() == Tag::Unsat && outer) std::tie(terms_, clauses_) = *std::exchange(outer, std::nullopt);
      ++index;
    }
  }

  void collect_references() {
    Reader reader(certificate_);
    bool ended = false;
    bool has_concluded = false;  // so that it is about a script, where no clause comes from the input
    each_step(reader, [&](Step& step, StepIndex index) {
      const auto on_term = [&](std::uint32_t number) {
        if (terms_[number] != kNoStep) cited_.push_back(terms_[number]);
        return number;
      };
      const auto on_clause = [&](ClauseId number) {
        if (clauses_[number] == kNoStep && has_concluded) reader.fail("no such clause");
        if (clauses_[number] == kNoStep) last_input_ = std::max(last_input_, number);
        if (clauses_[number] != kNoStep) cited_.push_back(clauses_[number]);
        return number;
      };
      map_references(step, on_term, on_clause);
      if (step.signature->defines_term()) {
        if (first_term_ == 0) first_term_ = step.number;
        const bool follows = step.number == first_term_ || terms_[step.number - 1] != kNoStep;
        if (step.number == 0 || !follows) reader.fail("not the next free term number");
      }
      cited_starts_.push_back(cited_.size());
      // What a nested refutation supposes first is what it refutes, so that must stay.
      const bool may_go = step.signature->defines_term() || step.signature->defines_clause();
      last_use_.push_back(may_go && step.tag() != Tag::Suppose ? kNoStep : index);
      ended = step.tag() == Tag::End;
      has_concluded = has_concluded || step.tag() == Tag::Unknown || step.tag() == Tag::Unsat ||
                      step.tag() == Tag::UnsatMinimal || step.tag() == Tag::Sat;
    });
    if (!ended) reader.fail("the certificate does not close with end");
  }

  [[nodiscard]] std::span<const StepIndex> cited_by(StepIndex index) const {
    return {cited_.data() + cited_starts_[index], cited_.data() + cited_starts_[index + 1]};
  }

  void mark() {
    for (auto index = static_cast<StepIndex>(last_use_.size()); index-- > 0;) {
      if (last_use_[index] == kNoStep) continue;
      for (const StepIndex cited : cited_by(index)) {
        if (last_use_[cited] == kNoStep || last_use_[cited] == cited) last_use_[cited] = index;
      }
    }
  }

  void write(Sink& out) {
    Reader reader(certificate_);
    std::string bytes(reader.binary() ? as_text(kBinaryHeader) : kTextHeader);
    std::uint32_t last_term = 0;
    renumbered_.resize(last_use_.size());
    each_step(reader, [&](Step& step, StepIndex index) {
      const bool needed = last_use_[index] != kNoStep;
      if (step.signature->defines_term()) {
        // A term that is dropped gets the number of the last kept term below it, for those above to count from.
        const StepIndex below = terms_[step.number - 1];
        renumbered_[index] = (below == kNoStep ? first_term_ - 1 : renumbered_[below]) + (needed ? 1 : 0);
      }
      if (!needed) return;
      renumber(step, index);
      reader.binary() ? append_binary(bytes, step, last_term) : append_text(bytes, step);
      drain_if_full(bytes, out);
    });
    drain(bytes, out);
  }

  void renumber(Step& step, StepIndex index) {
    const auto on_term = [&](std::uint32_t number) {
      return terms_[number] == kNoStep ? number : renumbered_[terms_[number]];
    };
    const auto on_clause = [&](ClauseId number) {
      const StepIndex source = clauses_[number];
      if (source == kNoStep) return number;
      if (last_use_[source] == index) {
        last_use_[source] = kNoStep;  // it may be cited twice here
        free_.push_back(renumbered_[source]);
      }
      return renumbered_[source];
    };
    map_references(step, on_term, on_clause);
    if (step.signature->defines_clause()) {
      if (free_.empty()) free_.push_back(last_input_ + ++fresh_);
      renumbered_[index] = free_.back();
      free_.pop_back();
    }
    step.number = renumbered_[index];
    if (step.tag() == Tag::Refute) outer_numbers_.emplace(std::exchange(free_, {}), std::exchange(fresh_, 0));
    if (step.tag() == Tag::Unsat && outer_numbers_)
      std::tie(free_, fresh_) = *std::exchange(outer_numbers_, std::nullopt);
  }

  std::string_view certificate_;
  Definitions terms_;
  Definitions clauses_;
  std::vector<StepIndex> cited_;
  std::vector<std::size_t> cited_starts_{0};
  std::vector<StepIndex> last_use_;  // kNoStep if the step is not needed
  std::vector<std::uint32_t> renumbered_;
  std::vector<ClauseId> free_;
  ClauseId last_input_ = 0;  // the last clause of a DIMACS input that is cited; later ones may be replaced
  ClauseId fresh_ = 0;
  std::optional<std::pair<std::vector<ClauseId>, ClauseId>> outer_numbers_;  // those two, during a nested refutation
  std::uint32_t first_term_ = 0;  // the number of the first term step, which for DIMACS follows the variables
};

}  // namespace

void trim(std::string_view proof, const Cnf* formula, Sink& out) {
  if (is_certificate(proof)) return Trimmer(proof).run(out);
  const ClausalFormat format = detect_format(proof);
  if (format.lrat) return write_refutation(needed_part_of_lrat(proof), format, out);
  if (formula == nullptr) throw ProofError("not a certificate or LRAT; trimming DRAT needs the formula too");
  write_refutation(needed_part_of_drat(*formula, proof), format, out, formula);
}

}  // namespace probant::proof
