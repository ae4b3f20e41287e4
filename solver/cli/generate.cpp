// `probant generate`: seeded random problems.
#include "solver/tools/generate/generate.hpp"

#include "solver/cli/commands.hpp"
#include "solver/tools/common/files.hpp"

namespace probant::cli {

int generate(const Words& words) {
  using namespace probant::tools::generate;
  Recipe recipe;
  int kind = -1;
  int answer = static_cast<int>(recipe.answer);
  std::uint64_t size = UINT64_MAX;
  std::int32_t count = 1;
  std::string output;
  std::string folder;
  Arguments arguments("probant generate", "Writes random problems. The same flags give the same bytes everywhere.");
  arguments.choice(
      "KIND", Words(kKindNames.begin(), kKindNames.end()), kind,
      "Clauses; equality with functions; linear arithmetic over the reals, over the integers; floats; strings");
  arguments.require_last();
  arguments.choice("--answer", Words(kAnswerNames.begin(), kAnswerNames.end()), answer,
                   "By construction, or as likely sat as unsat, where problems are hardest [threshold]");
  arguments.natural("--size", "N", size,
                    "The number of variables or constants [cnf 150, uf 30, lra 15, lia 15, fp 5, str 5]");
  arguments.natural("--seed", "N", recipe.seed, "Of the first problem; each further one takes the next [0]");
  arguments.text("-o,--output", "PATH", output, "Where to write one problem; by default standard output");
  arguments.folder("--out", folder, "The folder for --count problems, each named after its flags");
  arguments.integer("--count", 1, INT32_MAX, count, "How many problems");
  if (!arguments.parse(words)) return kSuccess;
  if (count > 1 && folder.empty()) throw UsageError("--count needs a folder: --out DIR");
  if (!output.empty() && !folder.empty()) throw UsageError("--output and --out exclude each other");
  recipe.kind = static_cast<Kind>(kind);
  recipe.answer = static_cast<Answer>(answer);
  if (size == UINT64_MAX) size = default_size(recipe.kind);
  if (size < kMinSize || size > kMaxSize) {
    throw UsageError("--size takes a number from " + std::to_string(kMinSize) + " to " + std::to_string(kMaxSize));
  }
  recipe.size = static_cast<std::uint32_t>(size);
  if (folder.empty()) {
    tools::write_atomically(output.empty() ? "-" : output, problem(recipe));
    return kSuccess;
  }
  tools::make_folders(folder);
  for (; count > 0; --count, ++recipe.seed) {
    tools::write_atomically(folder + "/" + file_name(recipe), problem(recipe));
  }
  return kSuccess;
}

}  // namespace probant::cli
