#include "solver/tools/gate/job.hpp"

#include "solver/tools/common/record.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/examination.hpp"
#include "solver/tools/gate/worker.hpp"

namespace probant::tools::gate {

namespace {

template <typename AnyJob, typename Record>
void job_fields(AnyJob& job, Record& record) {
  record(job.evidence, job.stem, job.may_solve, job.may_check, job.wants_digests, job.wants_progress, job.checks_twice,
         job.is_examination, job.limits.seconds, job.limits.megabytes, job.limits.steps, job.seed, job.seed_shift);
}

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

api::Settings Job::settings() const {
  api::Settings settings;
  settings.limits = limits;
  settings.options.seed = static_cast<std::int32_t>(seed & INT32_MAX);
  if (checks_twice) {  // the verified checker lacks these
    settings.options.symmetry = 0;
    settings.options.irrational_values = 0;
  }
  return settings;
}

void work(const Job& job) {
  if (job.is_examination) examine(job);
  decide(job);
}

}  // namespace probant::tools::gate
