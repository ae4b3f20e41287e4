#include "solver/tools/cubes/papers.hpp"

#include <cmath>

#include "proofs/bytes.hpp"
#include "solver/base/random.hpp"
#include "solver/tools/common/record.hpp"

namespace probant::tools::cubes {

namespace {

using sat::cubes::Report;

constexpr std::string_view kReportsHeader = "probant-reports 1\n";
constexpr std::uint8_t kEndOfReports = 0xFF;

void put_literals(std::string& out, const std::vector<sat::Lit>& literals) {
  proof::append_natural(out, literals.size());
  for (const sat::Lit lit : literals) proof::append_natural(out, lit.code());
}

std::vector<sat::Lit> take_literals(proof::Scanner& in) {
  std::vector<sat::Lit> literals;
  for (std::uint64_t left = in.natural(); left > 0; --left) {
    literals.push_back(sat::Lit::from_code(static_cast<std::uint32_t>(in.natural())));
  }
  return literals;
}

/// Against damage, not forgery: the checker is there for that. The same on machines of either byte order.
std::uint64_t add_to_checksum(std::uint64_t checksum, std::string_view bytes) {
  for (const char byte : bytes) checksum = (checksum ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3U;
  return Random(checksum).next();
}

}  // namespace

std::string encode(const Setup& setup) {
  const api::Recipe& recipe = setup.recipe;
  RecordWriter record;
  record(std::string(api::version()), static_cast<int>(recipe.kind), static_cast<int>(recipe.core),
         recipe.produce_cores, recipe.logs, recipe.megabytes, setup.solo_steps, setup.fingerprint);
  for (const OptionInfo& option : option_table()) record(recipe.options.*option.field);
  return record.line() + recipe.input;
}

Setup decode_setup(std::string_view bytes) {
  Setup setup;
  api::Recipe& recipe = setup.recipe;
  const std::size_t end = bytes.find('\n');
  if (end == std::string_view::npos) throw BadRecord();
  RecordReader record(bytes.substr(0, end + 1));
  std::string version;
  int kind = 0;
  int core = 0;
  record(version, kind, core, recipe.produce_cores, recipe.logs, recipe.megabytes, setup.solo_steps, setup.fingerprint);
  for (const OptionInfo& option : option_table()) record(recipe.options.*option.field);
  recipe.kind = static_cast<api::InputKind>(kind);
  recipe.core = static_cast<CoreKind>(core);
  recipe.input = bytes.substr(end + 1);
  return setup;
}

std::string encode(const Assignment& assignment) {
  constexpr double kMaxSeconds = 1e9;
  std::string out;
  proof::append_natural(out, static_cast<std::uint64_t>(std::ceil(std::min(assignment.seconds, kMaxSeconds) * 1e6)));
  for (const sat::cubes::Cube& cube : assignment.cubes) {
    proof::append_natural(out, cube.depth);
    put_literals(out, cube.literals);
  }
  return out;
}

Assignment decode_assignment(std::string_view bytes) {
  proof::Scanner in{bytes, true};
  Assignment assignment{{}, static_cast<double>(in.natural()) / 1e6};
  while (!in.at_end()) {
    const auto depth = static_cast<std::uint32_t>(in.natural());
    assignment.cubes.push_back({take_literals(in), depth});
  }
  return assignment;
}

ReportWriter::ReportWriter(const std::string& path) : file_(path) {
  std::string header(kReportsHeader);
  proof::drain(header, file_);
}

void ReportWriter::write(const Report& report) {
  std::string out(1, static_cast<char>(report.kind));
  put_literals(out, report.literals);
  proof::append_natural(out, report.clauses.size());
  for (const proof::ClauseId id : report.clauses) proof::append_natural(out, id);
  proof::append_natural(out, report.steps.size());
  out += report.steps;
  checksum_ = add_to_checksum(checksum_, out);
  proof::drain(out, file_);
}

void ReportWriter::commit() {
  std::string out(1, static_cast<char>(kEndOfReports));
  proof::append_natural(out, checksum_);
  proof::drain(out, file_);
  file_.commit();
}

ReportReader::ReportReader(std::string_view bytes) : bytes_(bytes), at_(kReportsHeader.size()) {
  if (!bytes.starts_with(kReportsHeader)) throw proof::ProofError("not a file of reports");
}

std::optional<Report> ReportReader::next() {
  proof::Scanner in{bytes_, true, at_};
  const std::uint8_t kind = in.byte();
  if (kind == kEndOfReports) {
    if (in.natural() != checksum_ || !in.at_end()) in.fail("the checksum does not match");
    return std::nullopt;
  }
  Report report{static_cast<Report::Kind>(kind), take_literals(in)};
  for (std::uint64_t left = in.natural(); left > 0; --left) {
    report.clauses.push_back(static_cast<proof::ClauseId>(in.natural()));
  }
  const std::uint64_t size = in.natural();
  if (size > bytes_.size() - in.at) in.fail("the reports are cut short");
  report.steps = bytes_.substr(in.at, size);
  const std::size_t start = std::exchange(at_, in.at + size);
  checksum_ = add_to_checksum(checksum_, bytes_.substr(start, at_ - start));
  return report;
}

}  // namespace probant::tools::cubes
