// What the gate learns about one problem and its queries.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/sat/literal.hpp"

namespace probant::tools::gate {

/// The first four are verified: every query is unsat, every query is sat, there are both, or an unsat is vacuous.
enum class Verdict : std::uint8_t {
  Unsat,
  Sat,
  Mixed,
  Vacuous,
  Unknown,
  Timeout,
  Error,
  Rejected,
  Unsupported,
  Crashed,
  Lost,
  Unchecked,
  Last = Unchecked,
};

std::string_view describe(Verdict verdict);
std::optional<Verdict> verdict_named(std::string_view name);
constexpr bool is_verified(Verdict verdict) { return verdict <= Verdict::Vacuous; }
constexpr Verdict verdict_of(sat::Result result) {
  return result == sat::Result::Sat ? Verdict::Sat : result == sat::Result::Unsat ? Verdict::Unsat : Verdict::Unknown;
}

/// What is known of the hypotheses of an unsat query, without its goal.
enum class Hypotheses : std::uint8_t { Unasked, Consistent, Contradictory, Undecided, Last = Undecided };

/// Empty for `Unasked`.
std::string_view describe(Hypotheses hypotheses);

/// A conjunct of an assertion, in a core.
struct Member {
  template <typename Self, typename Record>
  static void fields(Self& self, Record& record) {
    record(self.label, self.path, self.line, self.text);
  }

  std::string label;
  std::string path;  // of the input, or of a file that it includes
  std::uint64_t line = 0;
  std::string text;
};

/// A script that is made of a query's parts, and its certificate. Paths are relative to the evidence folder.
struct Exhibit {
  template <typename Self, typename Record>
  static void fields(Self& self, Record& record) {
    record(self.script, self.digest, self.certificate, self.answer);
  }

  std::string script;
  std::string digest;
  std::string certificate;
  Verdict answer = Verdict::Unchecked;
};

/// What further checked runs have shown about a query.
struct Insight {
  template <typename Self, typename Record>
  static void fields(Self& self, Record& record) {
    record(self.counterexample, self.hypotheses, self.core, self.is_core_minimal, self.requirements, self.exhibits,
           self.remark);
  }

  std::vector<std::string> counterexample;  // a line for each symbol
  Hypotheses hypotheses = Hypotheses::Unasked;
  std::vector<Member> core;  // of the hypotheses if they are contradictory, else of the query
  bool is_core_minimal = false;
  std::vector<std::string> requirements;  // the named hypotheses that a proof used
  std::vector<Exhibit> exhibits;
  std::string remark;  // what was looked for in vain
};

struct Query {
  template <typename Self, typename Record>
  static void fields(Self& self, Record& record) {
    record(self.name, self.line, self.status, self.verdict, self.detail, self.seconds, self.share);
  }

  [[nodiscard]] bool passed() const { return failure.empty(); }
  /// Its name, or else its line.
  [[nodiscard]] std::string title() const { return name.empty() ? "line " + std::to_string(line) : name; }

  std::string name;
  std::uint64_t line = 1;
  Verdict status = Verdict::Unknown;  // that the script states
  Verdict verdict = Verdict::Unchecked;
  std::string detail;  // why it is not verified
  double seconds = 0;
  double share = 0;  // of the query's own limits, that it has used

  // The gate adds these.
  Insight insight{};
  std::string failure{};
  std::string fragility{};
};

/// What a worker reports.
struct Finding {
  /// None if the line is not a finding.
  static std::optional<Finding> read(std::string_view line);
  [[nodiscard]] std::string line() const;

  Verdict verdict = Verdict::Unchecked;
  std::string detail;  // why it is not verified
  std::string notice;  // what was amiss, but does not change the verdict
  std::uint64_t sat_queries = 0;
  std::uint64_t unsat_queries = 0;
  bool rechecked = false;             // a stored certificate was accepted, and nothing solved
  std::vector<std::string> includes;  // the files that the input includes
  std::vector<std::string> digests;   // of the input, then of each of those
  std::string certificate;            // relative to the evidence folder, as are the next two
  std::string partial_certificate;    // of a problem of which only some queries are verified
  std::string script;                 // the input's translation, if the checker cannot read the input itself
  std::string script_digest;
  std::vector<Query> queries;
};

void append_notice(std::string& notice, std::string_view more);

}  // namespace probant::tools::gate
