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
#include "solver/api/cnf_session.hpp"
#include "solver/api/session.hpp"
#include "solver/input/translation.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/record.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/evidence.hpp"
#include "solver/tools/gate/finding.hpp"

#include "solver/api/checker_protocol.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::size_t kLargeCertificate = std::size_t{1} << 24;  // before trimming which the solver's memory is freed

template <typename AnyJob, typename Record>
void job_fields(AnyJob& job, Record& record) {
  record(job.evidence, job.stem, job.may_solve, job.may_check, job.wants_digests, job.megabytes, job.steps, job.seed);
}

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
    print_finding();
    std::_Exit(0);  // the memory need not be freed piece by piece, and after a lack of it must not be
  }

 private:
  /// Then the submitting machine has read this input already. If reading or writing fails here, the fault is the
  /// node's, or the job is being killed and a decompressor went first; another attempt may succeed.
  [[nodiscard]] bool is_on_node() const { return !job_.may_check; }

  void print_finding() const { api::write_output(finding_.line()); }

  void fail(Verdict verdict, std::string detail) {
    finding_.verdict = verdict;
    finding_.detail = std::move(detail);
  }

  void accept(std::uint64_t sat, std::uint64_t unsat) {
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
    if (!input::is_translated(format_)) return;
    input::Translation translation = input::translate(*source_, format_);
    for (std::size_t i = 1; i < translation.files.size(); ++i) note_input(translation.files[i]);
    source_.emplace(job_.path, std::move(translation.script));
  }

  /// Returns whether every query has an answer. If not, the finding says why.
  bool solve(api::Settings settings) {
    print_finding();
    settings.limits = {0, job_.megabytes, job_.steps};
    settings.options.seed = static_cast<std::int32_t>(job_.seed & INT32_MAX);
    api::Certifier& certifier = certifier_.emplace(std::move(settings));
    api::Channel replies = api::Channel::nowhere();
    std::string reason;
    if (format_ == input::Format::Dimacs) {
      reason = cnf_session_.emplace(certifier).run(*source_, replies).reason;
    } else {
      session_.emplace(certifier, std::move(replies), api::Channel()).run(*source_);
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
    api::Settings settings;
    settings.checker = api::checker_beside_program();
    if (!solve(std::move(settings))) return;
    const api::Tally& tally = certifier_->tally();
    if (tally.verified == tally.queries()) accept(tally.sat, tally.unsat);
  }

  [[nodiscard]] std::string stored(const std::string& name) const { return job_.evidence + "/" + name; }

  void work_on_evidence() {
    const std::string name = evidence_name(job_.stem, finding_.digests);
    certificate_ = name + ".cert";
    if (input::is_translated(format_)) script_ = name + ".smt2";
    if (!job_.may_solve) refresh_folder(certificate_folder(job_.evidence));
    if (job_.may_check && exists(stored(certificate_))) {
      finding_.rechecked = check_stored();
      if (finding_.rechecked) return;
      append_notice(finding_.notice, "the stored certificate was not accepted: " + finding_.detail);
    }
    if (job_.may_solve && solve_and_store() && job_.may_check) check_stored();
  }

  bool solve_and_store() {
    fail(Verdict::Unchecked, "");
    bool is_stored = false;
    UnnamedFile().use([&](const std::string& raw) { is_stored = solve_and_trim(raw); });
    return is_stored;
  }

  bool solve_and_trim(const std::string& raw) {
    api::Settings settings;
    settings.proof_path = raw;
    if (!solve(std::move(settings))) return false;
    const input::Source untrimmed(raw);
    if (untrimmed.text().size() > kLargeCertificate) {
      session_.reset();
      cnf_session_.reset();
    }
    store_script();
    api::OutputFile file(stored(certificate_));
    proof::trim(untrimmed.text(), nullptr, file);
    file.commit();
    return true;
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
      accept(result.sat, result.unsat);
      finding_.certificate = certificate_;
      finding_.script = script_;
      return true;
    }
    fail(Verdict::Rejected, result.last_line);
    // It stays if the checker could not judge it, since it may have taken long to find.
    if (result.is_refused) std::remove(stored(certificate_).c_str());
    return false;
  }

  const Job& job_;
  Finding finding_;
  std::vector<Stamp> stamps_;
  input::Format format_ = input::Format::SmtLib;
  std::optional<input::Source> source_;  // the input, or its translation
  std::string certificate_;
  std::string script_;
  std::optional<api::Certifier> certifier_;
  std::optional<api::Session> session_;
  std::optional<api::CnfSession> cnf_session_;
};

}  // namespace

Job Job::read(const std::string& path, const std::string& record) {
  Job job;
  job.path = path;
  RecordReader reader(record);
  job_fields(job, reader);
  return job;
}

std::vector<std::string> Job::command(const std::string& program) const {
  RecordWriter writer;
  job_fields(*this, writer);
  return {program, "gate-worker", path, last_line(writer.line())};
}

void work(const Job& job) { Worker(job).run(); }

}  // namespace probant::tools::gate
