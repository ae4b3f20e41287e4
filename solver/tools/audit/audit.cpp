#include "solver/tools/audit/audit.hpp"

#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <thread>

#include "solver/input/translation.hpp"
#include "solver/tools/audit/clauses.hpp"
#include "solver/tools/audit/report.hpp"
#include "solver/tools/common/syntax.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::audit {

namespace {

constexpr std::size_t kMaxLinesOfAKind = 5;  // for one file
constexpr std::string_view kKindWords[] = {"FAULT",    "FAULT",   "FAULT",       "crash", "error",
                                           "time-out", "unknown", "uncertified", "agree"};

std::string labelled(std::string_view label, const std::string& text) {
  constexpr std::size_t kLabelWidth = 12;
  return std::string(label).append(kLabelWidth - label.size(), ' ') + one_line(text, SIZE_MAX) + '\n';
}

Problem load_problem(const std::string& path) {
  input::Source source(path);
  const input::Format format = input::detect_format(path, source.text());
  if (format == input::Format::Dimacs) return {Clauses(source).text(), true};
  return {without_reports(SyntaxTree(input::translate(source, format).script, path))};
}

std::string describe_trial(const std::string& path, const Trial& trial) {
  if (!trial.input_error.empty()) return labelled("unreadable", trial.input_error);
  if (trial.queries == 0) return labelled("no query", path);
  Tally tally;
  tally.add(trial);
  std::string lines = trial.check_failed ? labelled("our fault", path + ": Probant's check has failed") : "";
  if (tally.all_agree())
    lines += labelled("agree", path + (trial.queries > 1 ? ": " + counted(trial.queries, "query", "queries") : ""));
  std::map<Kind, std::size_t> shown;
  for (const Finding& finding : trial.findings) {
    if (finding.detail.empty() || ++shown[finding.kind] > kMaxLinesOfAKind) continue;
    std::string place = trial.queries > 1 ? "query " + std::to_string(finding.query + 1) + ": " : "";
    if (finding.query == trial.queries) place = "after its last answer: ";
    const bool is_note = finding.kind == Kind::Agree;
    lines += labelled(is_note ? "" : kKindWords[static_cast<std::size_t>(finding.kind)],
                      (is_note && tally.all_agree() ? "" : path + ": ") + place + finding.detail);
    if (shown[finding.kind] == kMaxLinesOfAKind) lines += labelled("", "further ones of this kind are only counted");
  }
  return lines;
}

/// Hands out files to workers, and prints their results in order.
class Auditor {
 public:
  Auditor(const Settings& settings, const Words& paths, const std::function<void(std::string_view)>& print)
      : settings_(settings), paths_(paths), print_(print) {}

  Tally run(std::size_t jobs) {
    std::deque<Examiner> examiners;  // each forks, so all are made before any thread
    while (examiners.size() < std::min(jobs, paths_.size())) examiners.emplace_back(settings_);
    std::vector<std::jthread> workers;
    workers.reserve(examiners.size());
    for (Examiner& examiner : examiners) workers.emplace_back([this, &examiner] { work(examiner); });
    workers.clear();
    if (failure_) std::rethrow_exception(failure_);
    return tally_;
  }

 private:
  void work(Examiner& examiner) {
    try {
      while (const std::optional<std::size_t> file = take()) audit(examiner, *file);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
  }

  std::optional<std::size_t> take() {
    const std::lock_guard lock(mutex_);
    return failure_ || taken_ == paths_.size() ? std::nullopt : std::optional(taken_++);
  }

  void audit(Examiner& examiner, std::size_t file) {
    const std::string& path = paths_[file];
    Trial trial{};
    try {
      trial.problem = load_problem(path);
    } catch (const std::runtime_error& error) {
      trial.input_error = error.what();
    }
    if (trial.input_error.empty()) trial = examiner.examine(std::move(trial.problem), path, settings_.seconds);
    tell(file, describe_trial(path, trial), nullptr);
    std::string lines;
    if (trial.first_fault() != nullptr) {
      const Trial small = shrink_fault(examiner, settings_, trial);
      if (small.given != trial.given) lines = labelled("", "shrunk " + describe_shrinking(trial, small));
      lines += labelled("", "report: " + write_report(examiner, settings_, path, trial, small) + "/README.md");
    }
    tell(file, lines, &trial);
  }

  void tell(std::size_t file, const std::string& lines, const Trial* finished) {
    const std::lock_guard lock(mutex_);
    waiting_[file].lines += lines;
    waiting_[file].finished = finished != nullptr;
    if (finished != nullptr) tally_.add(*finished);
    for (; waiting_.contains(printed_); waiting_.erase(printed_++)) {
      print_(std::exchange(waiting_[printed_].lines, ""));
      if (!waiting_[printed_].finished) break;
    }
  }

  struct Pending {
    std::string lines;
    bool finished = false;
  };

  const Settings& settings_;
  const Words& paths_;
  const std::function<void(std::string_view)>& print_;
  std::mutex mutex_;  // for all below
  std::size_t taken_ = 0;
  std::size_t printed_ = 0;
  std::map<std::size_t, Pending> waiting_;
  Tally tally_;
  std::exception_ptr failure_;
};

}  // namespace

void Tally::add(const Trial& trial) {
  ++files;
  unreadable += trial.input_error.empty() ? 0 : 1;
  failed_checks += trial.check_failed ? 1 : 0;
  queries += trial.queries;
  not_reached += trial.queries - std::min(trial.queries, trial.findings.size());
  for (const Finding& finding : trial.findings) {
    ++findings[static_cast<std::size_t>(finding.kind)];
    ++evidence[static_cast<std::size_t>(finding.evidence)];
  }
}

bool Tally::all_agree() const {
  return queries > 0 && of(Kind::Agree) == queries && of(Kind::Crash) + of(Kind::Error) + of(Kind::Timeout) == 0;
}

std::string Tally::summary() const {
  std::string text = counted(files, "file") + ", " + counted(queries, "query", "queries") + ": " +
                     std::to_string(of(Kind::Agree)) + " in agreement, " + counted(faults(), "fault");
  const auto mention = [&](std::size_t count, std::string_view singular, std::string_view plural = "") {
    if (count > 0) text += ", " + counted(count, singular, plural);
  };
  mention(of(Kind::Crash), "crash", "crashes");
  mention(of(Kind::Error), "error");
  mention(of(Kind::Timeout), "time-out");
  mention(of(Kind::Unknown), "unknown", "unknown");
  mention(of(Kind::Uncertified), "uncertified", "uncertified");
  mention(not_reached, "not reached", "not reached");
  mention(unreadable, "unreadable file");
  text += "\nverified: " + counted(of(Evidence::Model), "model") + ", " + counted(of(Evidence::Proof), "proof");
  if (of(Evidence::Unchecked) > 0) text += "; not checked: " + std::to_string(of(Evidence::Unchecked));
  return text + '\n';
}

Tally audit_files(const Settings& settings, const Words& paths, std::size_t jobs,
                  const std::function<void(std::string_view)>& print) {
  return Auditor(settings, paths, print).run(jobs);
}

}  // namespace probant::tools::audit
