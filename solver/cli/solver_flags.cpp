#include "solver/cli/solver_flags.hpp"

#include <unistd.h>

#include <algorithm>

#include "solver/api/checker_protocol.hpp"

namespace probant::cli {

SolverFlags::SolverFlags(Arguments& arguments) {
  arguments.group("Certificates");
  arguments.text("--proof", "PATH", settings_.proof_path, "Also keep the certificate");
  arguments.choice("--proof-format", {"binary", "text", "lrat", "drat"}, proof_format_,
                   "Of the kept certificate; lrat and drat for DIMACS only [binary]");
  arguments.flag("--no-check", no_check_, "Start no checker: the answers are not verified");
  arguments.choice("--core", {"any", "minimal", "smallest"}, core_,
                   "The unsat cores: as found, with nothing to drop, or of least size [any]");
  arguments.group("Limits of each query, which give the answer unknown");
  arguments.seconds("--timeout", settings_.limits.seconds, "Seconds by the clock");
  arguments.natural("--memory", "MB", settings_.limits.megabytes, "Megabytes of the solver's memory");
  arguments.natural("--steps", "N", settings_.limits.steps, "Steps of the search, the same on every machine");
  arguments.group("Search");
  arguments.natural("--seed", "N", seed_, "Seed of all random choices [0]");
  arguments.choice("--engine", {"auto", "cdcl", "lookahead"}, settings_.options.engine, "The SAT engine [auto]");
  add_tuning(arguments);
}

void SolverFlags::add_tuning(Arguments& arguments) {
  arguments.group("Tuning");
  for (const OptionInfo& option : option_table()) {
    if (option.field == &Options::seed || option.field == &Options::engine) continue;
    arguments.integer("--" + std::string(option.flag), option.min, option.max, settings_.options.*option.field,
                      std::string(option.help));
  }
}

api::Settings SolverFlags::settings() const {
  api::Settings settings = settings_;
  settings.options.seed = static_cast<std::int32_t>(seed_ & INT32_MAX);
  settings.proof_format = static_cast<api::ProofFormat>(proof_format_);
  settings.produce_cores = core_ >= 0;
  if (settings.produce_cores) settings.core = static_cast<CoreKind>(core_);
  settings.interactive = isatty(STDERR_FILENO) != 0;
  if (!no_check_) settings.checker = api::checker_beside_program();
  return settings;
}

}  // namespace probant::cli
