#include "solver/tools/gate/examination.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "solver/api/checker_protocol.hpp"
#include "solver/api/output.hpp"
#include "solver/tools/common/record.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/counterexample.hpp"
#include "solver/tools/gate/vacuity.hpp"

namespace probant::tools::gate {

namespace {

Inquiry receive_inquiry() {
  std::string record;
  while (read_some(STDIN_FILENO, record, "the gate's inquiry")) {
  }
  Inquiry inquiry;
  RecordReader reader(record);
  reader(inquiry);
  return inquiry;
}

api::Settings checked_settings(const Job& job) {
  api::Settings settings = job.settings();
  settings.checker = api::checker_beside_program();
  return settings;
}

class Examination {
 public:
  explicit Examination(const Job& job)
      : inquiry_(receive_inquiry()),
        subject_(job.path, checked_settings(job)),
        vacuity_(subject_, inquiry_.goal_patterns, job.evidence, job.stem) {}

  /// What can fail the gate comes first.
  void run() {
    require_same_input();
    for (const std::size_t position : inquiry_.for_vacuity) {
      std::vector<std::string> labels = vacuity_.judge(position, insights_[position], [&] { tell(position); });
      tell(position);
      std::ranges::sort(labels);
      if (!labels.empty()) named_hypotheses_[position] = std::move(labels);
    }
    std::vector<Insight> found = find_counterexamples(subject_, inquiry_.for_counterexample);
    for (std::size_t i = 0; i < found.size(); ++i) {
      insights_[inquiry_.for_counterexample[i]] = std::move(found[i]);
      tell(inquiry_.for_counterexample[i]);
    }
    for (const std::size_t position : inquiry_.for_core) {
      vacuity_.explain_unsat(position, insights_[position]);
      tell(position);
    }
    if (!named_hypotheses_.empty()) find_requirements();
  }

 private:
  void require_same_input() const {
    std::vector<std::string> digests;
    for (const std::string& file : subject_.translation.files) {
      if (!inquiry_.digests.empty()) digests.push_back(sha256_of_file(file));
    }
    const bool is_dimacs = subject_.translation.format == input::Format::Dimacs;
    if (digests != inquiry_.digests || (is_dimacs ? 1 : subject_.queries.size()) != inquiry_.queries) {
      throw std::runtime_error("the input changed during the run");
    }
  }

  /// Tracking assertions rules out some simplifications, so the proof that decides the verdict does without.
  void find_requirements() {
    std::vector<std::size_t> positions;
    positions.reserve(named_hypotheses_.size());
    for (const auto& entry : named_hypotheses_) positions.push_back(entry.first);
    const std::vector<Reply> replies = ask_again(subject_, positions, false);
    for (std::size_t i = 0; i < positions.size(); ++i) {
      Insight& insight = insights_[positions[i]];
      if (replies[i].result != sat::Result::Unsat) {
        append_notice(insight.remark, "which requirements a proof uses was not found within the limits");
      }
      for (const std::string& label : replies[i].core_labels) {
        if (std::ranges::binary_search(named_hypotheses_[positions[i]], label)) insight.requirements.push_back(label);
      }
      tell(positions[i]);
    }
  }

  void tell(std::size_t position) {
    RecordWriter record;
    record(position, insights_[position]);
    api::write_output(record.line());
  }

  Inquiry inquiry_;
  Subject subject_;
  VacuityCheck vacuity_;
  std::map<std::size_t, Insight> insights_;
  std::map<std::size_t, std::vector<std::string>> named_hypotheses_;  // sorted
};

}  // namespace

void examine(const Job& job) {
  Examination(job).run();
  std::_Exit(0);
}

void read_insights(const Outcome& outcome, const Inquiry& inquiry, std::vector<Query>& queries) {
  std::vector<bool> is_told(queries.size());
  try {
    for (const std::string_view line : split_lines(outcome.out)) {
      std::size_t position = 0;
      Insight insight;
      RecordReader reader(line);
      reader(position, insight);
      queries.at(position).insight = std::move(insight);
      is_told[position] = true;
    }
  } catch (const BadRecord&) {
    // The process ended in the middle of its last line.
  }
  std::string cause = "the examination ended early: " + outcome.describe_end();
  append_notice(cause, last_line(outcome.err));
  for (const auto* positions : {&inquiry.for_vacuity, &inquiry.for_counterexample, &inquiry.for_core}) {
    for (const std::size_t position : *positions) {
      Insight& insight = queries[position].insight;
      if (!is_told[position] || !outcome.succeeded()) append_notice(insight.remark, cause);
      if (!is_told[position] && positions == &inquiry.for_vacuity) insight.hypotheses = Hypotheses::Undecided;
    }
  }
}

}  // namespace probant::tools::gate
