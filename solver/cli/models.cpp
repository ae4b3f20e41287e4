// `probant models`: the finite models of a first-order problem.
#include <algorithm>
#include <charconv>
#include <cstdio>
#include <optional>

#include "solver/api/checker_protocol.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/input_flags.hpp"
#include "solver/cli/process.hpp"
#include "solver/tools/models/survey.hpp"

namespace probant::cli {

namespace {

using tools::models::Range;

/// `N`, `N..M` or `N..`.
std::optional<Range> read_range(std::string_view text) {
  const auto number = [](std::string_view digits) -> std::uint32_t {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return error == std::errc() && end == digits.data() + digits.size() && value < Range::kOpen ? value : 0;
  };
  const std::size_t dots = text.find("..");
  Range range{number(text.substr(0, dots))};
  if (dots == std::string_view::npos) range.most = range.least;
  if (dots != std::string_view::npos && dots + 2 < text.size()) range.most = number(text.substr(dots + 2));
  return range.least > 0 && range.least <= range.most ? std::optional(range) : std::nullopt;
}

void read_ranges(const Words& words, tools::models::Request& request) {
  for (const SizeItem& item : split_sizes(words)) {
    const std::optional<Range> range = read_range(item.size);
    if (!range) {
      throw UsageError("--size takes N, N..M or N.., alone or after SORT=, with 1 <= N <= M < " +
                       std::to_string(Range::kOpen) + ", not " + input::cite(item.text));
    }
    (item.sort ? request.by_name[*item.sort] : request.others) = *range;
  }
}

void check_ranges(const tools::models::Problem& problem, const tools::models::Request& request) {
  Words names;
  for (const std::uint32_t sort : problem.declared_sorts()) {
    const auto named = request.by_name.find(names.emplace_back(problem.sort_name(sort)));
    const Range range = named == request.by_name.end() ? request.others : named->second;
    if (request.keep_certificate && range.least != range.most) throw UsageError("--proof needs one size for each sort");
  }
  for (const auto& [name, range] : request.by_name) {
    if (std::ranges::find(names, name) != names.end()) continue;
    throw UsageError("--size names " + input::cite(name) + ", but the problem uses no such declared sort");
  }
}

/// The switches of the techniques, as positions among their choices.
struct TechniqueFlags {
  void add_to(Arguments& arguments) {
    arguments.group("Techniques, which do not change the counts");
    arguments.choice("--method", {"auto", "cells", "sat"}, method, "Search on cells, the SAT encoding, or both [auto]");
    arguments.choice("--order", {"auto", "smallest", "lnho", "got"}, order, "In which cells get their values [auto]");
    arguments.choice("--negative", {"none", "cheap", "all"}, negative, "Propagate excluded values [cheap]");
    arguments.choice("--lookahead", {"off", "on"}, lookahead, "Remove values that fail at once [off]");
    arguments.choice("--xlnh", {"auto", "off", "on"}, xlnh, "Fill one unary function or row first, in cycles [auto]");
    arguments.choice("--lnh", {"off", "on"}, lnh, "Try only one of the unused elements [on]");
    arguments.choice("--dsym", {"off", "on"}, dsym, "Skip values that are symmetric to one already tried [on]");
    arguments.choice("--dominance", {"off", "on"}, dominance, "Cut nodes that hold a copy of an earlier one [on]");
    arguments.choice("--injections", {"off", "on"}, injections, "Recognise one-to-one functions and groups [on]");
    arguments.choice("--split", {"off", "on"}, split, "Split clauses of many variables for the SAT encoding [on]");
  }

  void apply(finite::Settings& settings) const {
    settings.method = static_cast<finite::Method>(method);
    settings.order = static_cast<finite::CellOrder>(order);
    settings.negative = static_cast<finite::Negative>(negative);
    settings.lookahead = lookahead != 0;
    settings.xlnh = static_cast<finite::Switch>(xlnh);
    settings.lnh = lnh != 0;
    settings.dsym = dsym != 0;
    settings.dominance = dominance != 0;
    settings.injections = injections != 0;
    settings.split = split != 0;
  }

  int method = 0;
  int order = 0;
  int negative = 1;
  int lookahead = 0;
  int xlnh = 0;
  int lnh = 1;
  int dsym = 1;
  int dominance = 1;
  int injections = 1;
  int split = 1;
};

struct ModelsCall {
  InputFlags problem;
  tools::models::Request request;
  api::Settings certificates;
  bool statistics = false;

  bool parse(const Words& words) {
    constexpr std::int32_t kMaxJobs = 1024;
    Words sizes;
    int style = 0;
    int proof_format = 0;
    std::int32_t jobs = 1;
    std::uint64_t seed = 0;
    bool no_check = false;
    TechniqueFlags techniques;
    Arguments arguments("probant models",
                        "Finds finite models of a first-order problem. Each is printed or counted once probant-check "
                        "has verified it. That a list of models is complete is not certified.");
    problem.add_to(arguments, "The problem, or - for standard input");
    arguments.repeated("--size", "[SORT=]N[..M]", sizes,
                       "Of each declared sort, or of this one [the smallest with a model]");
    arguments.flag("--all", request.search.all, "One model of each isomorphism class, not just the first");
    arguments.flag("--count", request.only_count, "Print only the number of models");
    arguments.choice("--output-format", {"table", "smtlib", "json"}, style, "Of the models [table]");
    arguments.integer("-j,--jobs", 1, kMaxJobs, jobs, "Threads that share the search");
    arguments.flag("--stats", statistics, "Print statistics on standard error");
    arguments.group("Certificates");
    arguments.flag("--certify", request.certify_absence,
                   "Prove and check that there is none, at each size without a model");
    arguments.text("--proof", "PATH", certificates.proof_path,
                   "As --certify, and keep a certificate for the script of probant convert --size");
    arguments.choice("--proof-format", {"binary", "text"}, proof_format, "Of the kept certificate [binary]");
    arguments.flag("--no-check", no_check, "Start no checker: the models are not verified");
    arguments.group("Limits, which give the answer unknown");
    arguments.seconds("--timeout", request.limits.seconds, "Seconds by the clock");
    arguments.natural("--memory", "MB", request.limits.megabytes, "Megabytes of the solver's memory");
    arguments.natural("--steps", "N", request.limits.steps,
                      "Steps of the search; with one job, the same on every machine");
    techniques.add_to(arguments);
    arguments.natural("--seed", "N", seed, "Seed of the SAT core's random choices [0]");
    if (!arguments.parse(words)) return false;

    if (!problem.is_given()) throw UsageError("FILE is required");
    if (no_check && request.certify_absence)
      throw UsageError("--certify needs the checker, which --no-check turns off");
    read_ranges(sizes, request);
    techniques.apply(request.search);
    request.search.jobs = jobs;
    request.search.seed = certificates.options.seed = static_cast<std::int32_t>(seed & INT32_MAX);
    request.style = static_cast<tools::models::Style>(style);
    request.checker = certificates.checker = no_check ? "" : api::checker_beside_program();
    request.keep_certificate = !certificates.proof_path.empty();
    request.certify_absence = request.certify_absence || request.keep_certificate;
    certificates.proof_format = static_cast<api::ProofFormat>(proof_format);
    spare(problem.path());
    return true;
  }

  void spare(const std::string& path) const {
    if (api::is_same_file(path, certificates.proof_path)) throw UsageError("the certificate would overwrite the input");
  }

  [[nodiscard]] std::unique_ptr<tools::models::Problem> read(input::Source& source, Watch watch) const {
    input::Translation translation = input::translate(source, problem.format_of(source), watch);
    for (const std::string& included : std::span(translation.files).subspan(1)) spare(included);
    auto result = std::make_unique<tools::models::Problem>(std::move(translation), watch);
    check_ranges(*result, request);
    return result;
  }
};

/// Hands out certifiers, each guarded against signals. The first is made early, so that a wrong path shows at once.
class Certifiers {
 public:
  explicit Certifiers(const api::Settings& settings) : settings_(settings) { renew(); }

  api::Certifier& next() {
    if (std::exchange(is_used_, true)) renew();
    return *certifier_;
  }
  [[nodiscard]] bool was_interrupted() const { return certifier_->was_interrupted(); }
  [[noreturn]] void exit(int code) { guard_->exit(code); }

 private:
  void renew() {
    guard_.reset();
    const bool is_interrupted = certifier_ && was_interrupted();
    certifier_.emplace(settings_).keep_interruptions();
    if (is_interrupted) certifier_->interrupt();
    guard_.emplace(*certifier_);
  }

  const api::Settings& settings_;
  std::optional<api::Certifier> certifier_;
  std::optional<SignalGuard> guard_;
  bool is_used_ = false;
};

void print_counters(const finite::Counters& counters) {
  Statistics statistics;
  counters.report(statistics);
  print_statistics(std::move(statistics));
}

}  // namespace

int models(const Words& words) {
  ModelsCall call;
  if (!call.parse(words)) return kSuccess;
  const std::unique_ptr<input::Source> source = call.problem.open();
  Certifiers certifiers(call.certificates);
  if (api::is_standard_output(call.certificates.proof_path)) api::divert_output();
  call.request.new_certifier = [&]() -> api::Certifier& { return certifiers.next(); };

  call.request.is_interrupted = [&] { return certifiers.was_interrupted(); };
  api::Channel out("stdout");
  const auto read = [&](Watch watch) { return call.read(*source, watch); };
  const tools::models::Findings findings = tools::models::survey(read, call.request, out);
  if (call.request.only_count) out.print_line(findings.reason.empty() ? std::to_string(findings.models) : "unknown");
  out.flush();
  if (!findings.reason.empty()) api::write_diagnostic("probant: unknown: " + findings.reason + "\n");
  if (call.statistics) print_counters(findings.counters);
  certifiers.exit(findings.check_failed ? kCheckFailed : kSuccess);
}

}  // namespace probant::cli
