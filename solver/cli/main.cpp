#include <cstdio>
#include <initializer_list>
#include <new>
#include <string_view>

#include "solver/api/output.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/process.hpp"
#include "solver/input/error.hpp"

namespace probant::cli {

namespace {

constexpr Command kCommands[] = {
    {"solve", solve, "The same as no command"},
    {"gate", gate, "Solve and check many problems, with evidence and reports"},
    {"merge", merge, "Join the evidence of the shards of a gate"},
    {"gate-worker", gate_worker, ""},
    {"run-batch", run_batch, ""},
    {"run-cubes", run_cubes, ""},
    {"models", models, "Find finite models, one for each isomorphism class"},
    {"convert", convert, "Print a problem as the SMT-LIB script that gets certified"},
    {"print", print, "Print a certificate as text, with counts by rule"},
    {"trim", trim, "Cut a certificate or proof down to the steps used"},
    {"elaborate", elaborate, "Turn a DRAT proof into LRAT"},
    {"explain", explain, "Show a minimal core and the steps that refute it, or the model"},
    {"audit", audit, "Check another solver, and report its faults"},
    {"generate", generate, "Write seeded random problems"},
    {"manual", manual, "Print a manual page"},
    {"completion", completion, "Print the completion script for a shell"},
};

/// The command that the first word names, if any.
const Command* find_command(const Words& words) {
  for (const Command& command : kCommands) {
    if (!words.empty() && words[0] == command.name) return &command;
  }
  return nullptr;
}

int complain(const std::string& cause, ExitCode code) {
  api::write_diagnostic("probant: " + cause + "\n");
  return code;
}

int run(const Words& words) {
  const Command* command = find_command(words);
  try {
    const int code = command != nullptr ? command->run(Words(words.begin() + 1, words.end())) : solve(words);
    return std::fflush(stdout) == 0 ? code : complain("cannot write to standard output", kUsageError);
  } catch (const UsageError& error) {
    const std::string name = command != nullptr && !command->summary.empty() ? " " + words[0] : "";
    return complain(error.what() + ("\nSee probant" + name + " --help."), kUsageError);
  } catch (const FileError& error) {
    return complain(error.what(), kUsageError);
  } catch (const std::runtime_error& error) {
    return complain(error.what(), kInputError);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", kInputError);
  }
}

}  // namespace

std::span<const Command> commands() { return kCommands; }

std::string describe_commands() {
  constexpr std::size_t kNameWidth = 30;
  std::string text;
  for (const Command& command : kCommands) {
    if (command.summary.empty()) continue;
    text.append("  ").append(command.name).append(kNameWidth - command.name.size(), ' ').append(command.summary) +=
        '\n';
  }
  return text;
}

}  // namespace probant::cli

int main(int argc, char** argv) {
  probant::cli::prepare_process();
  return probant::cli::run(probant::cli::Words(argv + (argc > 0 ? 1 : 0), argv + argc));
}
