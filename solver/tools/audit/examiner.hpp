// Runs Probant and another solver on one problem, each in its own process, and compares them query by query.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/sat/literal.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/processes.hpp"

namespace probant::tools::audit {

using Words = std::vector<std::string>;

/// The other solver's command line.
class SolverCommand {
 public:
  /// Splits at blanks, and knows the quotes and backslash of a shell. Throws `std::invalid_argument`.
  SolverCommand(const std::string& line, bool reads_standard_input);

  [[nodiscard]] bool writes_proof() const;
  [[nodiscard]] bool reads_standard_input() const { return reads_standard_input_; }
  /// With the paths for `{input}`, or at the end, and for `{proof}`.
  [[nodiscard]] Words words(const std::string& input, const std::string& proof) const;
  /// For a shell in any folder.
  [[nodiscard]] std::string line(const std::string& input, const std::string& proof) const;

 private:
  Words words_;
  bool reads_standard_input_;
};

struct Settings {
  SolverCommand solver;
  double seconds = 0;         // of each run of either solver; 0 for no limit
  double shrink_seconds = 0;  // for each fault
  bool models = true;
  std::string folder{};  // for the reports
};

struct Problem {
  std::string text;
  bool dimacs = false;

  [[nodiscard]] std::string file(const std::string& stem) const { return stem + (dimacs ? ".cnf" : ".smt2"); }
};

/// The faults come first.
enum class Kind : std::uint8_t {
  WrongAnswer,
  WrongModel,
  WrongProof,
  Crash,
  Error,
  Timeout,
  Unknown,
  Uncertified,
  Agree
};
enum class Evidence : std::uint8_t { None, Model, Proof, Unchecked };

struct Finding {
  [[nodiscard]] bool is_fault() const { return kind <= Kind::WrongProof; }

  std::size_t query = 0;  // counted from 0; the number of queries for what happens after the last
  Kind kind = Kind::Agree;
  sat::Result answer = sat::Result::Unknown;  // the other solver's
  Evidence evidence = Evidence::None;         // what it gave beside its answer, and was found right
  std::string detail{};
  std::string witness{};  // of a wrong model, the problem with its values; of a wrong proof, the proof
};

struct Trial {
  [[nodiscard]] const Finding* first_fault() const;

  Problem problem;
  std::string given{};          // to the other solver
  std::string input_error{};    // if Probant cannot read the problem; there are no findings then
  bool check_failed = false;    // the checker has refused a certificate of ours
  bool has_open_query = false;  // that Probant has not answered
  std::size_t queries = 0;
  std::vector<Finding> findings{};  // one for each query, up to the other solver's end
  Outcome outcome{};                // of the other solver
  double seconds = 0;               // of the longest run
};

struct Reply;
struct Replies;

class Examiner {
 public:
  explicit Examiner(const Settings& settings) : settings_(settings) {}

  /// `name` is for errors. With `wanted`, does only what could show a fault like that one.
  Trial examine(Problem problem, const std::string& name, double seconds, const Finding* wanted = nullptr);
  Outcome run(const Invocation& invocation);

 private:
  struct Certified {
    std::vector<sat::Result> answers;
    std::string error;
    bool check_failed = false;
  };

  Certified certify(const Problem& problem, const std::string& name, double seconds);
  Replies consult(Trial& trial, const std::vector<sat::Result>& certified, bool plain);
  void compare_answers(Trial& trial, const std::vector<sat::Result>& certified, const Replies& replies);
  void check_model(Trial& trial, const std::string& model, Finding& finding);
  void check_proof(const Trial& trial, Finding& finding);
  [[nodiscard]] std::string path(const std::string& name) const { return folder_.path() + "/" + name; }

  const Settings& settings_;
  TemporaryFolder folder_;
  Processes processes_;

  // Of the running trial.
  const Finding* wanted_ = nullptr;
  double seconds_ = 0;
  double longest_run_ = 0;
  double spent_on_models_ = 0;
};

}  // namespace probant::tools::audit
