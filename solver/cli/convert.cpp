// `probant convert`: a problem as the SMT-LIB script that gets certified.
#include <algorithm>
#include <charconv>

#include "solver/api/output.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/input_flags.hpp"
#include "solver/input/domains.hpp"
#include "solver/tools/common/files.hpp"

namespace probant::cli {

namespace {

input::DomainSizes read_domain_sizes(const Words& words) {
  input::DomainSizes sizes;
  for (const SizeItem& item : split_sizes(words)) {
    std::uint32_t& size = item.sort ? sizes.by_name[*item.sort] : sizes.others;
    const char* end = item.size.data() + item.size.size();
    const auto [last, error] = std::from_chars(item.size.data(), end, size);
    if (error != std::errc() || last != end || size == 0 || size > input::DomainSizes::kMaxSize) {
      throw UsageError("--size takes N or SORT=N, with N in 1.." + std::to_string(input::DomainSizes::kMaxSize) +
                       ", not " + input::cite(item.text));
    }
  }
  return sizes;
}

}  // namespace

int convert(const Words& words) {
  InputFlags problem;
  Words size_words;
  std::string output = "-";
  Arguments arguments("probant convert",
                      "Prints a problem as the SMT-LIB script that gets certified. "
                      "The translation itself is outside what probant-check covers.");
  problem.add_to(arguments, "The problem, or - for standard input");
  arguments.repeated("--size", "[SORT=]N", size_words,
                     "Add that each declared sort, or this one, has exactly N elements");
  arguments.text("-o,--output", "PATH", output, "Write the script here, not to standard output");
  if (!arguments.parse(words)) return kSuccess;
  if (!problem.is_given()) throw UsageError("FILE is required");
  const input::DomainSizes sizes = read_domain_sizes(size_words);

  const std::unique_ptr<input::Source> source = problem.open();
  input::Translation translation = input::translate(*source, problem.format_of(*source));
  translation.files[0] = problem.is_standard_input() ? problem.path() : translation.files[0];
  for (const std::string& path : translation.files) {
    if (api::is_same_file(path, output)) throw UsageError("the script would overwrite " + path);
  }
  if (!size_words.empty()) translation.script = input::with_domains(translation, sizes);
  tools::write_atomically(output, translation.script);
  return kSuccess;
}

}  // namespace probant::cli
