#include "solver/input/parameters.hpp"

#include <algorithm>
#include <charconv>
#include <string>
#include <utility>

#include "solver/input/error.hpp"

namespace probant::input {

namespace {

// All names here are as `normal_name` gives them, and without `smt_`: old versions of z3 had no modules.

constexpr std::pair<std::string_view, Option> kMeaningful[] = {
    {"mbqi", Option::ModelBasedInstantiation},
    {"model", Option::ProduceModels},
    {"proof", Option::ProduceProofs},
    {"qi_eager_threshold", Option::EagerThreshold},
    {"qi_lazy_threshold", Option::LazyThreshold},
    {"random_seed", Option::RandomSeed},
    {"rlimit", Option::Rlimit},
    {"smtlib2_compliant", Option::PrintSuccess},
    {"soft_timeout", Option::Timeout},
    {"timeout", Option::Timeout},
    {"unsat_core", Option::ProduceUnsatCores},
};

/// With the other value, z3 gives a script another meaning.
constexpr std::pair<std::string_view, bool> kFixed[] = {
    {"arith_ignore_int", false}, {"array_extensional", true},
    {"array_weak", false},       {"global_decls", false},
    {"hi_div0", true},           {"numeral_as_real", false},
    {"rewriter_hi_div0", true},  {"rewriter_hi_fp_unspecified", false},
};

/// A name that ends in `_` stands for all that start so.
constexpr std::string_view kIgnored[] = {
    "algebraic_",
    "arith_",
    "async_commands",
    "auto_config",
    "bv_reflect",
    "case_split",
    "combined_solver_",
    "delay_units",
    "delay_units_threshold",
    "int_real_coercions",
    "mbqi_",
    "memory_",
    "model_",
    "nlsat_",
    "nnf_",
    "parallel_",
    "phase_selection",
    "pi_",
    "pp_",
    "pull_nested_quantifiers",
    "qi_",
    "relevancy",
    "restart_",
    "rewriter_",
    "sat_",
    "sls_",
    "solver_",
    "sort_and_or",
    "tactic_",
    "trace",
    "trace_file_name",
    "type_check",
    "verbose",
    "warning",
    "well_sorted_check",
};

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) byte = byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
  return lower;
}

std::string normal_name(std::string_view name) {
  std::string normal = lower_case(name);
  std::ranges::replace_if(
      normal, [](char byte) { return byte == '-' || byte == '.'; }, '_');
  return normal;
}

bool read_truth(std::string_view name, std::string_view value) {
  const std::string word = lower_case(value);
  if (word != "true" && word != "false") throw SyntaxError(cite(name) + " takes true or false, not " + cite(value));
  return word == "true";
}

/// A fraction is cut off.
std::uint64_t read_number(std::string_view name, std::string_view value) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
  const std::string_view rest(end, value.data() + value.size());
  if (error != std::errc() ||
      !(rest.empty() || (rest[0] == '.' && rest.find_first_not_of("0123456789", 1) == rest.npos))) {
    throw SyntaxError(cite(name) + " takes a number, not " + cite(value));
  }
  return number;
}

}  // namespace

std::optional<command::SetOption> read_parameter(std::string_view name, std::string_view value) {
  std::string key = normal_name(name);
  const bool steers_search = key.starts_with("smt_");
  if (steers_search) key.erase(0, 4);
  for (const auto& [known, option] : kMeaningful) {
    if (known != key) continue;
    const std::uint64_t number = is_boolean(option) ? std::uint64_t{read_truth(name, value)} : read_number(name, value);
    const bool keeps_replies = option == Option::PrintSuccess && number == 0;
    return command::SetOption{keeps_replies ? Option::Ignored : option, number, "", true};
  }
  for (const auto& [known, only] : kFixed) {
    if (known != key) continue;
    if (read_truth(name, value) == only) return command::SetOption{Option::Ignored, 0, "", true};
    throw SyntaxError(cite(name) + " would change what the script means, and can only be " + (only ? "true" : "false"));
  }
  const auto covers = [&](std::string_view known) {
    return known.ends_with('_') ? key.starts_with(known) : key == known;
  };
  if (!steers_search && std::ranges::none_of(kIgnored, covers)) return std::nullopt;
  return command::SetOption{Option::Ignored, 0, "", true};
}

}  // namespace probant::input
