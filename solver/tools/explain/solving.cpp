#include "solver/tools/explain/solving.hpp"

#include <algorithm>

#include "solver/api/cnf_session.hpp"
#include "solver/api/session.hpp"
#include "solver/tools/common/interrupts.hpp"

namespace probant::tools::explain {

using sat::Result;

namespace {

constexpr double kShareOfAStage = 0.5;
constexpr double kMinSeconds = 0.01;
constexpr std::uint64_t kStepsToDropAPart = 20'000;
constexpr std::uint64_t kStepsOfAPlainProof = 100'000;  // a longer one could not be told anyway

void require_check(const api::Certifier& certifier) {
  if (!certifier.failure().empty()) throw CheckFailed(certifier.failure());
}

Solved run_script(api::Settings settings, const std::string& name, std::string script, bool keep_certificate) {
  input::Source source(name, std::move(script));
  api::StringSink certificate;
  api::Certifier certifier(std::move(settings));
  api::Session session(certifier, api::Channel(), api::Channel());
  if (keep_certificate) certifier.set_tap(certificate);
  session.run(source);
  if (!session.script_error().empty()) throw input::SyntaxError(session.script_error());
  require_check(certifier);
  return {session.last_answer(), session.last_core(), std::move(certificate.text)};
}

/// The members of `asked` that the refutation of its switched script has used.
Subset used_parts(const Subset& asked, const Solved& solved) {
  Subset parts;
  for (const std::uint64_t position : solved.core.assumptions) parts.push_back(asked[position]);
  return parts;
}

}  // namespace

Solving::Solving(api::Settings settings) : settings_(std::move(settings)), started_(clock_seconds()) {}

api::Settings Solving::settings(double share) const {
  api::Settings settings = settings_;
  settings.options.amend_models = 0;  // a model is read from its own steps
  double& seconds = settings.limits.seconds;
  if (seconds > 0) seconds = std::max(kMinSeconds, share * (seconds - (clock_seconds() - started_)));
  return settings;
}

Solved Solving::answer(const std::string& name, std::string script, bool keep_certificate) {
  return run_script(settings(1), name, std::move(script), keep_certificate);
}

Solved Solving::answer_dimacs(input::Source& source) {
  api::Certifier certifier(settings(1));
  api::Channel out;
  Solved solved{api::CnfSession(certifier).run(source, out)};
  require_check(certifier);
  solved.printed = out.take();
  return solved;
}

std::optional<MinimalCore> Solving::find_core(const Question& question, const Subset& all) {
  const Solved any = run_script(settings(kShareOfAStage), "core", question.switched_script(all), false);
  if (any.answer.result != Result::Unsat) return std::nullopt;
  MinimalCore core{used_parts(all, any)};
  if (question.has_quantifier()) {
    drop_one_by_one(question, core);
    return core;
  }
  // The search runs unchecked, so that a limit leaves the best core so far. Only a certified core is returned.
  api::Settings searching = settings(kShareOfAStage);
  searching.core = CoreKind::Minimal;
  searching.checker.clear();
  const Solved found = run_script(searching, "core", question.switched_script(core.parts), false);
  if (found.answer.result != Result::Unsat) return core;
  const Subset smaller = used_parts(core.parts, found);
  for (const CoreKind kind : {CoreKind::Minimal, CoreKind::Any}) {
    if (kind == CoreKind::Minimal && !found.core.minimal) continue;
    api::Settings certifying = settings(kShareOfAStage);
    certifying.core = kind;
    const Solved certified = run_script(certifying, "core", question.switched_script(smaller), false);
    if (certified.answer.result == Result::Unsat)
      return MinimalCore{used_parts(smaller, certified), certified.core.minimal};
  }
  return core;
}

/// With quantifiers a subset may have no model that can be found, and the search for one need not end. So each try is
/// short, and a part stays if it ends without an answer.
void Solving::drop_one_by_one(const Question& question, MinimalCore& core) {
  const double seconds = settings(kShareOfAStage).limits.seconds;
  const double deadline = clock_seconds() + seconds;
  core.minimal = true;
  for (const std::uint32_t part : Subset(core.parts)) {
    Subset others = core.parts;
    if (std::erase(others, part) == 0) continue;
    if (seconds > 0 && clock_seconds() > deadline) {
      core.minimal = false;
      return;
    }
    api::Settings brief = settings(kShareOfAStage / static_cast<double>(core.parts.size()));
    brief.limits.steps =
        settings_.limits.steps == 0 ? kStepsToDropAPart : std::min(settings_.limits.steps, kStepsToDropAPart);
    const Solved solved = run_script(brief, "core", question.switched_script(others), false);
    if (solved.answer.result == Result::Unsat) core.parts = used_parts(others, solved);
    if (solved.answer.result == Result::Unknown) core.minimal = false;
  }
}

Solved Solving::prove(std::string script, bool plain) {
  api::Settings proving = settings(plain ? kShareOfAStage : 1);
  Options& options = proving.options;
  options.symmetry = 0;  // its clauses are no consequences
  if (plain) {
    proving.limits.steps = kStepsOfAPlainProof;
    options.solve_equalities = options.lift_ite = options.case_tables = options.pseudo_boolean = 0;
    options.transitivity_uses = options.congruence_uses = options.row_propagation = 0;
  }
  return run_script(std::move(proving), "core", std::move(script), true);
}

}  // namespace probant::tools::explain
