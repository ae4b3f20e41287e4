// Unsat cores: the line that `--cores` prints, and the conclusion `unsat-minimal` (section 8 of proofs/FORMAT.md).
#include <unordered_map>

#include "checker/kernel/replay.hpp"

namespace probant::check {

namespace {

/// The name as it must be written to be read back as a symbol.
std::string quote(std::string_view name) {
  const bool plain = !name.empty() && !is_digit(name[0]) && std::ranges::all_of(name, is_symbol_byte);
  return plain ? std::string(name) : '|' + std::string(name) + '|';
}

class Cores final : public Theory {
 public:
  using Theory::Theory;

  bool query_step(Tag tag, Replay& replay) override {
    const Replay::Refutation refutation = replay.read_refutation();
    const bool minimal = tag == Tag::UnsatMinimal;
    if (minimal) check_minimality(refutation, replay);
    context_.verdicts.unsat((minimal ? "core minimal:" : "core:") + describe(refutation));
    return true;
  }

 private:
  /// Each member of the core needs a model of all the others.
  void check_minimality(const Replay::Refutation& refutation, Replay& replay) const {
    require(!refutation.named && !refutation.symmetric, "a minimal core depends on a named assertion or on symmetry");
    const TermSpan clause = refutation.clause;
    for (std::size_t dropped = 0; dropped < clause.size(); ++dropped) {
      std::vector<Term> others;
      for (std::size_t i = 0; i < clause.size(); ++i) {
        if (i != dropped) others.push_back(negate(clause[i]));
      }
      require(replay.next_step() == Tag::Model, "each member of a minimal core needs a model");
      replay.check_model(script_.assertions_and(others, false));
    }
  }

  /// The names of the core's assertions, and the positions of its assumptions.
  [[nodiscard]] std::string describe(const Replay::Refutation& refutation) const {
    std::unordered_map<Term, std::size_t> assumed;  // the first position of each assumption
    for (std::size_t i = 0; i < script_.assumptions().size(); ++i) assumed.emplace(script_.assumptions()[i], i);
    std::set<const Assertion*> named;
    std::set<std::size_t> positions;
    for (const Term literal : refutation.clause) {
      const Term denied = negate(literal);
      if (denied == kTrue || script_.find_assertion(denied, false) != nullptr) continue;
      if (assumed.contains(denied)) {
        positions.insert(assumed.at(denied));
      } else {
        named.insert(script_.find_assertion(denied, true));
      }
    }
    if (refutation.named || refutation.symmetric) {
      for (const Assertion& assertion : script_.assertions()) {
        if (assertion.label != kNone) named.insert(&assertion);
      }
    }
    if (refutation.symmetric) {
      for (const auto& [assumption, position] : assumed) positions.insert(position);
    }
    std::string core;
    for (const Assertion* assertion : named) core += ' ' + quote(symbols_.text(assertion->label));
    core += " ;";
    for (const std::size_t position : positions) core += ' ' + std::to_string(position);
    return core;
  }
};

}  // namespace

std::unique_ptr<Theory> make_cores(Context& context) { return std::make_unique<Cores>(context); }

}  // namespace probant::check
