// The libFuzzer targets of `./dev fuzz`; PROBANT_FUZZ_TARGET names one.
//
// Besides the sanitizers, each has an oracle of its own, and aborts if that is not met. An input with several parts
// has kSeparator between them.
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "checker/kernel/context.hpp"
#include "proofs/step.hpp"
#include "proofs/tools.hpp"
#include "solver/input/command_reader.hpp"
#include "solver/input/dimacs.hpp"
#include "solver/input/error.hpp"
#include "solver/input/translation.hpp"

namespace probant::fuzz {

namespace {

constexpr std::string_view kSeparator = "\n=====\n";

void demand(bool condition, const std::string& claim) {
  if (condition) return;
  std::fprintf(stderr, "it does not hold that %s\n", claim.c_str());
  std::abort();
}

std::string take_part(std::string_view& text) {
  const std::string part(text.substr(0, text.find(kSeparator)));
  text.remove_prefix(std::min(text.size(), part.size() + kSeparator.size()));
  return part;
}

/// Whether the checker gives a verdict, and all that it gives before any rejection are this answer.
bool verifies(std::string_view problem, std::string_view certificate, const std::string& answer) {
  check::Source input(problem);
  check::Source steps(certificate);
  const check::Options options{"", "", answer, false, true};
  check::Verdicts verdicts(options, false);
  try {
    check::check_sources(input, steps, verdicts);
  } catch (const check::Refusal&) {
  }
  return *verdicts.shortfall() == '\0';
}

/// The checker's reader of scripts, with all theories, which skips a command that has an error.
struct Dialogue {
  check::Source& input;
  check::Options options{"", "", "", true};
  check::Verdicts verdicts{options, false};
  check::Context context{input, verdicts};
};

std::optional<input::Cnf> read_cnf(const std::string& text) try {
  if (input::is_encoded(text)) return std::nullopt;
  input::Source source("fuzz", text);
  return input::read_dimacs(source);
} catch (const input::SyntaxError&) {
  return std::nullopt;
}

bool is_satisfiable(const input::Cnf& cnf) {
  for (std::uint32_t values = 0; values >> cnf.greatest_variable == 0; ++values) {
    bool all = true;
    bool any = false;
    for (const int literal : cnf.literals) {
      if (literal == 0) all = std::exchange(any, false) && all;
      if (literal != 0) any = any || (values >> (std::abs(literal) - 1) & 1) == (literal > 0 ? 1 : 0);
    }
    if (all) return true;
  }
  return false;
}

/// A script and two certificates, which cannot prove opposite answers.
void certificates(std::string_view text) {
  const std::string script = take_part(text);
  if (verifies(script, take_part(text), "unsat")) demand(!verifies(script, text, "sat"), "unsat excludes sat");
}

/// A formula and any evidence for it. Both programs accept the same formulas, and a verdict agrees with brute force.
void dimacs(std::string_view text) {
  const std::string formula = take_part(text);
  const std::optional<input::Cnf> cnf = read_cnf(formula);
  if (formula.starts_with('c') || formula.starts_with('p')) {
    check::Source input{std::string_view(formula)};
    check::Source steps(std::string_view("probant-certificate v1 unknown end"));
    const check::Options options;
    check::Verdicts verdicts(options, false);
    try {
      check::check_sources(input, steps, verdicts);
      demand(cnf.has_value(), "the solver reads what the checker does");
    } catch (const check::Refusal&) {
      demand(!cnf.has_value(), "the checker reads what the solver does");
    }
  }
  if (!cnf || cnf->greatest_variable > 12) return;
  if (verifies(formula, text, "unsat")) demand(!is_satisfiable(*cnf), "a refuted formula has no model");
  if (verifies(formula, text, "sat")) demand(is_satisfiable(*cnf), "a formula with a model is satisfiable");
}

/// Both programs refuse the same declarations, definitions and assertions.
void scripts(std::string_view bytes) {
  const std::string text(bytes);
  input::Lexer lexer(text);
  TermTable terms;
  input::ScriptReader reader(lexer, terms);
  std::string commands;  // without those that only the session reads, and each with a stop after it
  std::vector<std::string> errors;
  while (lexer.next() != input::Token::End) {
    const std::size_t start = lexer.offset();
    input::Lexer whole = lexer;
    if (!whole.skip_expression()) break;
    const bool is_command = lexer.token() == input::Token::Open && lexer.next() == input::Token::Symbol;
    if (is_command &&
        (lexer.name().starts_with("de") || lexer.name().starts_with("ass") || lexer.name() == "check-sat-assuming")) {
      reader.begin_command();
      try {
        input::read_command(input::command_kind(lexer.name()), lexer, reader);
        errors.emplace_back();
      } catch (const input::SyntaxError& error) {
        reader.undo_command();
        errors.emplace_back(error.what());
      }
      commands += text.substr(start, whole.end_offset() - start) + "(push)";
    }
    lexer = whole;
  }
  check::Source source{std::string_view(commands)};
  Dialogue dialogue{source};
  check::Script& script = dialogue.context.script;
  for (const std::string& error : errors) {
    check::Event event = script.advance();
    const bool skipped = event == check::Event::Skip;
    demand(!skipped || !error.empty(), "the checker accepts what the solver does: " + script.skipped());
    demand(skipped || error.empty(), "the solver accepts what the checker does: " + error);
    while (event != check::Event::Push) event = script.advance();
  }
}

/// TPTP, infix and cnfuf become scripts that the checker reads.
void translations(std::string_view text) try {
  if (input::is_encoded(text) || text.find("include") != std::string_view::npos) return;  // no other file is opened
  input::Source source("fuzz", std::string(text));
  const input::Format format = input::detect_format("", source.text());
  if (!input::is_translated(format)) return;
  const std::string translated = input::translate(source, format).script;
  check::Source input{std::string_view(translated)};
  Dialogue dialogue{input};
  check::Script& script = dialogue.context.script;
  demand(script.advance() == check::Event::Query, "the script is valid: " + script.skipped());
} catch (const input::SyntaxError&) {
}

struct Text final : proof::Sink {
  void write(std::span<const std::uint8_t> steps) override { bytes.append(steps.begin(), steps.end()); }
  std::string bytes;
};

/// A problem and a proof. What the checker refutes with the proof it refutes with the printed and the trimmed one, and
/// it accepts whatever DRAT is elaborated into.
void tools(std::string_view text) {
  const std::string problem = take_part(text);
  const std::string evidence = take_part(text);
  const std::optional<input::Cnf> cnf = read_cnf(problem);
  const bool valid = verifies(problem, evidence, "unsat");
  const auto attempt = [&](const std::string& tool, bool must_verify, auto run) {
    Text out;
    try {
      run(out);
    } catch (const proof::ProofError&) {
      return;
    }
    demand(!must_verify || verifies(problem, out.bytes, "unsat"), "the checker accepts the output of " + tool);
  };
  attempt("print", valid, [&](Text& out) { proof::print(evidence, &out); });
  attempt("trim", valid, [&](Text& out) { proof::trim(evidence, cnf ? &cnf->literals : nullptr, out); });
  if (cnf) attempt("elaborate", true, [&](Text& out) { proof::elaborate(cnf->literals, evidence, false, out); });
}

using Target = void (*)(std::string_view);

Target chosen_target() {
  constexpr std::pair<std::string_view, Target> kTargets[] = {{"certificates", certificates},
                                                              {"dimacs", dimacs},
                                                              {"scripts", scripts},
                                                              {"translations", translations},
                                                              {"tools", tools}};
  const char* wanted = std::getenv("PROBANT_FUZZ_TARGET");
  for (const auto& [name, target] : kTargets) {
    if (wanted != nullptr && name == wanted) return target;
  }
  demand(false, "PROBANT_FUZZ_TARGET names a target");
  return nullptr;
}

}  // namespace

}  // namespace probant::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const probant::fuzz::Target target = probant::fuzz::chosen_target();
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
