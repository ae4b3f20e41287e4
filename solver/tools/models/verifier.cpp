#include "solver/tools/models/verifier.hpp"

#include <utility>

#include "proofs/bytes.hpp"
#include "solver/terms/operators.hpp"
#include "solver/terms/print.hpp"

namespace probant::tools::models {

namespace {

proof::Literal write_rigid_value(const TermTable& terms, Term value, proof::Writer& writer) {
  if (value.positive() != kTrue && !needs_sort(terms, value))
    return writer.call(terms.info(terms.symbol(value)).name, {});
  return writer.apply(print_head(terms, value), {}) ^ (value.negated() ? 1U : 0U);
}

}  // namespace

void write_model(const Problem& problem, const finite::Layout& layout, finite::Tables tables, proof::Writer& writer) {
  const TermTable& terms = problem.terms;
  const std::uint32_t term_count = writer.term_count();
  writer.step(proof::Tag::Model);
  std::vector<proof::Literal> elements;
  for (std::uint32_t sort = 0; sort < layout.sizes().size(); ++sort) {
    const finite::Carrier& carrier = layout.theory().sorts[sort];
    for (const Term value : carrier.values) elements.push_back(write_rigid_value(terms, value, writer));
    if (carrier.is_rigid()) continue;
    const std::string name = print_sort(terms, carrier.sort);
    writer.domain(name, layout.size(sort));
    for (std::uint32_t index = 0; index < layout.size(sort); ++index) elements.push_back(writer.element(name, index));
  }
  std::vector<proof::Literal> args;
  for (finite::Cell cell = 0; cell < tables.size(); ++cell) {
    const finite::Function& function = layout.signature_of(cell);
    // False and the first element need not be given.
    if (tables[cell] == 0 && (function.range == finite::kBoolean || !layout.is_rigid(function.range))) continue;
    args.clear();
    for (const finite::Value arg : layout.args(cell)) {
      args.push_back(elements[layout.element(function.domain[args.size()], arg)]);
    }
    writer.value(writer.call(terms.info(function.symbol).name, args),
                 elements[layout.element(function.range, tables[cell])]);
  }
  writer.step(proof::Tag::Sat);
  writer.set_term_count(term_count);
}

Verifier::Verifier(const Problem& problem, std::string program, std::function<bool()> patient, Receiver on_verified)
    : problem_(problem),
      program_(std::move(program)),
      patient_(std::move(patient)),
      on_verified_(std::move(on_verified)),
      writer_(*this) {}

void Verifier::submit(const finite::Layout& layout, finite::Tables tables) {
  constexpr std::size_t kBatch = 64;
  if (program_.empty()) return on_verified_(tables);
  if (!checker_) checker_.emplace(api::CheckerProcess::Setup{program_, "", false}, patient_).relay(problem_.preamble);
  queries_.append(problem_.query) += '\n';
  waiting_.emplace_back(tables.begin(), tables.end());
  write_model(problem_, layout, tables, writer_);
  if (++unsent_ == kBatch) exchange();
}

void Verifier::write(std::span<const std::uint8_t> steps) {
  checker_->relay(std::exchange(queries_, {}));
  checker_->send(proof::as_text(steps));
}

bool Verifier::accept(const std::optional<api::Verdict>& verdict) {
  if (!verdict || !failure_.empty()) return false;
  if (!verdict->verifies(sat::Result::Sat)) {
    failure_ = "the checker says '" + verdict->line + "' of a model";
    return false;
  }
  on_verified_(waiting_.front());
  waiting_.pop_front();
  return true;
}

void Verifier::exchange() {
  if (std::exchange(unsent_, 0) != 0) writer_.flush();
  while (!waiting_.empty() && accept(checker_->poll_verdict())) {
  }
}

bool Verifier::drain() {
  exchange();
  while (!waiting_.empty() && accept(checker_->await_verdict())) {
  }
  return waiting_.empty();
}

}  // namespace probant::tools::models
