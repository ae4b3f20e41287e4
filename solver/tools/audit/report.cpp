#include "solver/tools/audit/report.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cmath>

#include "proofs/clausal.hpp"
#include "solver/api/session.hpp"
#include "solver/input/error.hpp"
#include "solver/input/format.hpp"
#include "solver/tools/audit/clauses.hpp"
#include "solver/tools/audit/shrink.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/syntax.hpp"
#include "solver/tools/common/text.hpp"

#include "solver/api/checker_protocol.hpp"

namespace probant::tools::audit {

namespace {

constexpr std::size_t kMaxQuotedBytes = 4000;
constexpr double kSlowdown = 4;  // that a smaller input may cost, beyond a second

std::size_t size_of(const Problem& problem) {
  if (problem.dimacs) return Clauses(problem.text).list.size();
  const SyntaxTree script(problem.text);
  return std::ranges::count_if(script.roots(),
                               [&](Node command) { return script.kind(command) == CommandKind::Assert; });
}

/// Rules out most edits of the shrinker without a new process.
bool is_well_formed(const std::string& script) {
  api::Settings settings;
  settings.limits.steps = 1;
  api::Certifier certifier(settings);
  api::Session session(certifier, api::Channel(), api::Channel());
  const SyntaxTree tree(script);
  std::vector<Edit> edits;
  for (const Node query : queries_of(tree)) edits.push_back(tree.blank(query));
  if (edits.empty()) return false;
  session.execute(edited(script, std::move(edits)));
  return session.take_error().empty();
}

/// No earlier report is ever overwritten.
std::string make_report_folder(const std::string& parent, const std::string& input) {
  make_folders(parent);
  const std::string stem = input::problem_name(input);
  for (std::size_t attempt = 1;; ++attempt) {
    std::string folder = parent + "/" + stem + (attempt > 1 ? "-" + std::to_string(attempt) : "");
    if (mkdir(folder.c_str(), 0777) == 0) return folder;
    if (const int error = errno; error != EEXIST) throw FileError("cannot create " + folder, error);
  }
}

/// A block of code in Markdown, in which no text is markup.
std::string indented(std::string_view text) {
  std::string block;
  for (std::size_t at = 0; at < text.size();) {
    if (at >= kMaxQuotedBytes) return block + "    ...\n";
    const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
    std::string line(text.substr(at, std::min(end - at, kMaxQuotedBytes)));
    for (char& byte : line) byte = static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    if (line.find_first_not_of(' ') != std::string::npos)
      block += "    " + line + (end - at > line.size() ? "...\n" : "\n");
    at = end + 1;
  }
  return block;
}

class ReportWriter {
 public:
  ReportWriter(Examiner& examiner, const Settings& settings, std::string folder, const Trial& trial)
      : examiner_(examiner),
        settings_(settings),
        folder_(std::move(folder)),
        trial_(trial),
        fault_(*trial.first_fault()) {}

  void write(const std::string& path, const Trial& original) {
    const std::string input = trial_.problem.file("input");
    save(input, trial_.given);
    save(trial_.problem.file("original"), original.given);
    save("solver.out", trial_.outcome.out);
    if (!trial_.outcome.err.empty()) save("solver.err", trial_.outcome.err);
    const std::string command = settings_.solver.line(input, "solver.proof");
    const char* what = fault_.kind == Kind::WrongAnswer  ? "answer"
                       : fault_.kind == Kind::WrongModel ? "model"
                                                         : "proof";
    text_ = std::string("# Wrong ") + what + "\n\n";
    const std::string where = trial_.queries > 1 ? "at query " + std::to_string(fault_.query + 1) + " " : "";
    text_ += indented("On " + input + ", " + where + "the solver " + fault_.detail + ".");
    text_ += "\n## Input\n\n" + indented(trial_.given) + "\n## The solver's output\n\n";
    text_ += indented("$ " + command + "\n" + trial_.outcome.out + "\n" + trial_.outcome.err);
    text_ += "\nIt ends with " + trial_.outcome.describe_end() + ".\n\n## The certified answer\n\n";
    save("probant.out", certify(input, "input.cert"));
    if (fault_.kind == Kind::WrongModel) show_model();
    if (fault_.kind == Kind::WrongProof) show_proof(input);
    text_ += "\n## Origin\n\nRun the commands in this folder. `probant audit`, version " + std::string(api::version()) +
             ", found the fault with\n\n" + indented(path) + "\nThat is `" + trial_.problem.file("original") +
             "` as the solver got it.";
    text_ += original.given == trial_.given ? "\n" : " It was shrunk " + describe_shrinking(original, trial_) + ".\n";
    save("README.md", text_);
  }

 private:
  void save(const std::string& name, const std::string& bytes) const { write_atomically(folder_ + "/" + name, bytes); }

  /// Runs one of our programs in the report's folder, so that the page shows what a reader will see.
  std::string show(Words command) {
    std::string line = "$";
    for (const std::string& word : command) line += " " + word;
    command[0] = command[0] == "probant" ? own_program() : api::checker_beside_program();
    const Outcome outcome = examiner_.run({.command = command, .seconds = 4 * settings_.seconds, .folder = folder_});
    text_ += indented(line + "\n" + outcome.out + outcome.err);
    return outcome.out;
  }

  std::string certify(const std::string& input, const std::string& certificate) {
    Words command = {"probant", "--proof", certificate, "--proof-format", "text", input};
    if (settings_.seconds > 0 && trial_.has_open_query) {
      command.insert(command.begin() + 1,
                     "--timeout=" + std::to_string(static_cast<std::uint64_t>(std::ceil(settings_.seconds))));
    }
    std::string answers = show(std::move(command));
    show({"probant-check", input, certificate});
    return answers;
  }

  void show_model() {
    const std::string file = trial_.problem.file("model");
    save(file, fault_.witness);
    text_ += "\n## Why the model is wrong\n\n`" + file + "` is the problem with the model's values put in. What the " +
             "model does not fix is left open.\n\n" + indented(fault_.witness) + "\nIt is unsatisfiable:\n\n";
    certify(file, "model.cert");
  }

  void show_proof(const std::string& input) {
    save("solver.proof", fault_.witness);
    text_ += "\n## Why the proof is wrong\n\n";
    if (proof::detect_format(fault_.witness).lrat) {
      show({"probant-check", input, "solver.proof"});
    } else {
      show({"probant", "elaborate", input, "solver.proof"});
    }
  }

  Examiner& examiner_;
  const Settings& settings_;
  std::string folder_;
  const Trial& trial_;
  const Finding& fault_;
  std::string text_;
};

}  // namespace

Trial shrink_fault(Examiner& examiner, const Settings& settings, const Trial& trial) {
  const Finding& fault = *trial.first_fault();
  const double deadline = clock_seconds() + settings.shrink_seconds;
  const double seconds = 1 + kSlowdown * trial.seconds;
  Trial best = trial;
  const auto holds = [&](const std::string& text) {
    if (!trial.problem.dimacs && !is_well_formed(text)) return false;
    Trial candidate = examiner.examine({text, trial.problem.dimacs}, "", seconds, &fault);
    const Finding* found = candidate.first_fault();
    if (found == nullptr || found->kind != fault.kind || found->answer != fault.answer) return false;
    best = std::move(candidate);
    return true;
  };
  const Property property{holds, [&] { return clock_seconds() < deadline; }};
  trial.problem.dimacs ? shrink_clauses(trial.problem.text, property)
                       : shrink_script(trial.problem.text, fault.query, property);
  return best;
}

std::string describe_shrinking(const Trial& original, const Trial& small) {
  return "from " + counted(size_of(original.problem), original.problem.dimacs ? "clause" : "assertion") + " (" +
         std::to_string(original.given.size()) + " bytes) to " + std::to_string(size_of(small.problem)) + " (" +
         std::to_string(small.given.size()) + " bytes)";
}

std::string write_report(Examiner& examiner, const Settings& settings, const std::string& path, const Trial& original,
                         const Trial& small) {
  std::string folder = make_report_folder(settings.folder, path);
  ReportWriter(examiner, settings, folder, small).write(path, original);
  return folder;
}

}  // namespace probant::tools::audit
