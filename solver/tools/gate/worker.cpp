#include "solver/tools/gate/worker.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "proofs/tools.hpp"
#include "solver/api/checker_protocol.hpp"
#include "solver/api/cnf_session.hpp"
#include "solver/api/session.hpp"
#include "solver/input/translation.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/interrupts.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/outline.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kLargeCertificate = std::size_t{1} << 24;  // before trimming which the solver's memory is freed

/// Changes whenever the file is written or replaced.
struct Stamp {
  explicit Stamp(const std::string& file) : path(file) {
    struct stat status {};
    if (const int error = stat(file.c_str(), &status) == 0 ? 0 : errno) throw FileError("cannot read " + file, error);
    if (!S_ISREG(status.st_mode)) throw FileError(file + " is not a regular file");
    marks = {static_cast<std::int64_t>(status.st_ino), status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
  }

  std::string path;
  std::array<std::int64_t, 4> marks{};
};

class Worker {
 public:
  explicit Worker(const Job& job) : job_(job) {}

  [[noreturn]] void run() {
    try {
      read_input();
      job_.evidence.empty() ? solve_with_checker() : work_on_evidence();
      for (const Stamp& stamp : stamps_) {
        if (Stamp(stamp.path).marks != stamp.marks) fail(Verdict::Error, stamp.path + " changed during the run");
      }
    } catch (const std::bad_alloc&) {
      fail(Verdict::Unknown, "memout");
    } catch (const FileError& error) {
      fail(is_on_node() ? Verdict::Lost : Verdict::Error, error.what());
    } catch (const std::runtime_error& error) {
      fail(is_on_node() && !certifier_ ? Verdict::Lost : Verdict::Error, error.what());
    }
    if (certifier_) certifier_->abandon();
    api::write_output('\n' + finding_.line());
    std::_Exit(0);  // the memory need not be freed piece by piece, and after a lack of it must not be
  }

 private:
  /// Then the submitting machine has read this input already. If reading or writing fails here, the fault is the
  /// node's, or the job is being killed and a decompressor went first; another attempt may succeed.
  [[nodiscard]] bool is_on_node() const { return !job_.may_check; }

  void fail(Verdict verdict, std::string detail) {
    finding_.verdict = verdict;
    finding_.detail = std::move(detail);
  }

  void accept(std::uint64_t sat, std::uint64_t unsat) {
    if (sat + unsat != finding_.queries.size()) throw std::runtime_error("the checker has read other queries");
    finding_.verdict = sat == 0 ? Verdict::Unsat : unsat == 0 ? Verdict::Sat : Verdict::Mixed;
    finding_.detail.clear();
    finding_.sat_queries = sat;
    finding_.unsat_queries = unsat;
  }

  void note_input(const std::string& path) {
    stamps_.emplace_back(path);
    if (!job_.wants_digests) return;
    finding_.digests.push_back(sha256_of_file(path));
    if (stamps_.size() > 1) finding_.includes.push_back(path);
  }

  void read_input() {
    note_input(job_.path);
    source_.emplace(job_.path);
    format_ = input::detect_format(job_.path, source_->text());
    if (format_ == input::Format::Dimacs) finding_.queries.resize(1);
    if (format_ == input::Format::SmtLib) finding_.queries = outline_script(source_->text());
    if (!input::is_translated(format_)) return;
    input::Translation translation = input::translate(*source_, format_);
    for (std::size_t i = 1; i < translation.files.size(); ++i) note_input(translation.files[i]);
    finding_.queries = outline_translation(translation);
    source_.emplace(job_.path, std::move(translation.script));
  }

  /// An answer counts once a checker has verified it.
  void note_answer(const api::Answer& answer) {
    const std::size_t position = certifier_->tally().queries() - 1;
    if (position >= finding_.queries.size()) return;
    Query& query = finding_.queries[position];
    if (answer.verified || answer.result == sat::Result::Unknown) query.verdict = verdict_of(answer.result);
    query.detail = answer.reason;
    query.share = certifier_->budget().share_used();
    const double previous = std::exchange(answered_at_, clock_seconds());
    query.seconds = answered_at_ - previous;
    if (job_.wants_progress && finding_.queries.size() > 1) {
      api::write_output(std::string(1, static_cast<char>('0' + static_cast<int>(query.verdict))));
    }
  }

  void note_answers(const api::CheckResult& result) {
    for (std::size_t i = 0; i < result.answers.size() && i < finding_.queries.size(); ++i) {
      if (result.answers[i] == sat::Result::Unknown) continue;
      finding_.queries[i].verdict = verdict_of(result.answers[i]);
      finding_.queries[i].detail.clear();
    }
  }

  /// Returns whether every query has an answer. If not, the finding says why.
  bool solve(api::Settings settings) {
    api::write_output(finding_.line());
    if (format_ == input::Format::Dimacs) {
      settings.options.seed = static_cast<std::int32_t>((job_.seed + job_.seed_shift) & INT32_MAX);
    }
    api::Certifier& certifier = certifier_.emplace(std::move(settings));
    answered_at_ = clock_seconds();
    api::Channel replies = api::Channel::nowhere();
    std::string reason;
    if (format_ == input::Format::Dimacs) {
      const api::Answer answer = cnf_session_.emplace(certifier).run(*source_, replies);
      note_answer(answer);
      reason = answer.reason;
    } else {
      session_.emplace(certifier, std::move(replies), api::Channel());
      session_->shift_seeds(job_.seed_shift);
      session_->set_observer([this] { note_answer(session_->last_answer()); });
      session_->run(*source_);
      reason = session_->last_answer().reason;
      for (const std::string& remark : session_->remarks()) append_notice(finding_.notice, remark);
    }
    const api::Tally& tally = certifier.tally();
    if (tally.queries() > 0 && !certifier.failure().empty()) {
      fail(Verdict::Rejected, certifier.failure());
    } else if (session_ && !session_->script_error().empty()) {
      fail(Verdict::Error, session_->script_error());
    } else if (tally.queries() == 0) {
      fail(Verdict::Error, "there is no query");
    } else if (tally.unknown > 0) {
      const std::string share = std::to_string(tally.unknown) + " of " + std::to_string(tally.queries()) + " queries";
      fail(Verdict::Unknown, tally.queries() == 1 ? reason : reason.empty() ? share : share + ", the last " + reason);
    } else {
      return true;
    }
    return false;
  }

  void solve_with_checker() {
    api::Settings settings = job_.settings();
    settings.checker = api::checker_beside_program();
    if (!solve(std::move(settings))) return;
    const api::Tally& tally = certifier_->tally();
    if (tally.verified == tally.queries()) accept(tally.sat, tally.unsat);
  }

  [[nodiscard]] std::string stored(const std::string& name) const { return job_.evidence + "/" + name; }

  void work_on_evidence() {
    const std::string name = evidence_name(job_.stem, finding_.digests);
    certificate_ = name + ".cert";
    partial_certificate_ = name + ".partial.cert";
    if (input::is_translated(format_)) script_ = name + ".smt2";
    if (!job_.may_solve) refresh_folder(certificate_folder(job_.evidence));
    if (job_.may_check && exists(stored(certificate_))) {
      finding_.rechecked = check_stored();
      if (finding_.rechecked) return;
      append_notice(finding_.notice, "the stored certificate was not accepted: " + finding_.detail);
    }
    const bool is_whole = job_.may_solve && solve_and_store();
    if (!job_.may_check) return;
    if (is_whole) check_stored();
    if (!is_whole && exists(stored(partial_certificate_))) check_partial();
  }

  bool solve_and_store() {
    fail(Verdict::Unchecked, "");
    std::remove(stored(partial_certificate_).c_str());
    bool is_whole = false;
    UnnamedFile().use([&](const std::string& raw) { is_whole = solve_and_trim(raw); });
    return is_whole;
  }

  bool solve_and_trim(const std::string& raw) {
    api::Settings settings = job_.settings();
    settings.proof_path = raw;
    const bool is_whole = solve(std::move(settings));
    const bool has_certificate = certifier_->writer() != nullptr;  // a lack of memory loses it
    if (!has_certificate || certifier_->tally().sat + certifier_->tally().unsat == 0) return false;
    const input::Source untrimmed(raw);
    if (untrimmed.text().size() > kLargeCertificate) {
      session_.reset();
      cnf_session_.reset();
    }
    store_script();
    api::OutputFile file(stored(is_whole ? certificate_ : partial_certificate_));
    proof::trim(untrimmed.text(), nullptr, file);
    file.commit();
    return is_whole;
  }

  /// The problem fails, but the queries that have an answer still get their verdicts.
  void check_partial() {
    api::CheckerCall call{api::checker_beside_program(), job_.path, stored(partial_certificate_)};
    api::CheckResult result = api::check_files(call);
    if (job_.checks_twice) {
      call.program = api::verified_checker_beside_program();
      result.answers.erase(std::ranges::mismatch(result.answers, api::check_files(call).answers).in1,
                           result.answers.end());
    }
    note_answers(result);
    finding_.partial_certificate = partial_certificate_;
  }

  /// A stored script is as little trusted as a stored certificate: it must be what the input gives now.
  void store_script() {
    if (script_.empty()) return;
    const std::optional<std::string> before = read_if_present(stored(script_));
    if (before == source_->text()) return;
    if (before) append_notice(finding_.notice, "the stored script was not the input's translation, and is replaced");
    write_atomically(stored(script_), source_->text());
  }

  bool check_stored() {
    store_script();
    const std::string input = script_.empty() ? job_.path : stored(script_);
    const api::CheckResult result = api::check_files({api::checker_beside_program(), input, stored(certificate_)});
    if (result.is_accepted) {
      if (job_.checks_twice && !is_seconded(input, result)) return false;
      accept(result.sat, result.unsat);
      note_answers(result);
      finding_.certificate = certificate_;
      finding_.script = script_;
      if (!script_.empty()) finding_.script_digest = sha256(source_->text());
      return true;
    }
    fail(Verdict::Rejected, result.last_line);
    // It stays if the checker could not judge it, since it may have taken long to find.
    if (result.is_refused) std::remove(stored(certificate_).c_str());
    return false;
  }

  /// A certificate that the verified checker does not accept stays, since the two may disagree about it.
  bool is_seconded(const std::string& input, const api::CheckResult& first) {
    const api::CheckResult second =
        api::check_files({api::verified_checker_beside_program(), input, stored(certificate_)});
    if (second.is_accepted && second.answers == first.answers) return true;
    fail(second.is_unsupported ? Verdict::Unsupported : Verdict::Rejected,
         "probant-verified: " + (second.is_accepted ? "its answers are not those of probant-check" : second.cause));
    return false;
  }

  const Job& job_;
  Finding finding_;
  std::vector<Stamp> stamps_;
  input::Format format_ = input::Format::SmtLib;
  std::optional<input::Source> source_;  // the input, or its translation
  std::string certificate_;
  std::string partial_certificate_;
  std::string script_;
  double answered_at_ = 0;
  std::optional<api::Certifier> certifier_;
  std::optional<api::Session> session_;
  std::optional<api::CnfSession> cnf_session_;
};

/// From what was printed before the end. The query that was running gets the verdict of the problem.
Finding finding_so_far(std::string_view output, Verdict verdict, const std::string& detail) {
  const std::vector<std::string_view> lines = split_lines(output);
  Finding finding = Finding::read(lines.empty() ? "" : lines[0]).value_or(Finding());
  finding.verdict = verdict;
  finding.detail = detail;
  const std::string_view progress = lines.size() > 1 ? lines[1] : "";
  const std::size_t answered = std::min(progress.size(), finding.queries.size());
  for (std::size_t i = 0; i < answered; ++i) {
    const auto number = static_cast<std::uint8_t>(progress[i] - '0');
    finding.queries[i].verdict = std::min(static_cast<Verdict>(number), Verdict::Last);
  }
  const bool knows_running = verdict == Verdict::Timeout || answered > 0 || finding.queries.size() == 1;
  if (knows_running && answered < finding.queries.size()) {
    finding.queries[answered].verdict = verdict;
    finding.queries[answered].detail = detail;
  }
  return finding;
}

}  // namespace

void decide(const Job& job) { Worker(job).run(); }

Finding read_finding(const Outcome& outcome) {
  if (outcome.succeeded() && !outcome.truncated) {
    if (std::optional<Finding> finding = Finding::read(last_line(outcome.out))) return std::move(*finding);
  }
  if (outcome.timed_out) return finding_so_far(outcome.out, Verdict::Timeout, "");
  if (outcome.code == 1 && last_line(outcome.err) == "probant: out of memory") {
    return finding_so_far(outcome.out, Verdict::Unknown, "memout");
  }
  std::string detail = outcome.describe_end();
  append_notice(detail, last_line(outcome.err));
  return finding_so_far(outcome.out, Verdict::Crashed, detail);
}

}  // namespace probant::tools::gate
