// Has `probant-check` verify a stream of models. The checker gets the script, and its query once for each model.
//
// The models are sent in batches, and the search goes on while they are checked.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "proofs/writer.hpp"
#include "solver/api/checker_process.hpp"
#include "solver/finite/layout.hpp"
#include "solver/tools/models/problem.hpp"

namespace probant::tools::models {

/// Writes the steps from `model` to `sat`. They give each sort exactly its size in the layout.
void write_model(const Problem& problem, const finite::Layout& layout, finite::Tables tables, proof::Writer& writer);

/// For one thread. The checker starts with the first model.
class Verifier final : private proof::Sink {
 public:
  using Receiver = std::function<void(finite::Tables)>;

  /// Without a `program` every model passes at once. Waits end when `patient` returns false.
  Verifier(const Problem& problem, std::string program, std::function<bool()> patient, Receiver on_verified);

  void submit(const finite::Layout& layout, finite::Tables tables);
  /// Sends what has been submitted, and passes on what is verified by now.
  void exchange();
  /// Waits for all verdicts, and returns whether they have come.
  bool drain();
  /// Empty while all is well.
  [[nodiscard]] const std::string& failure() const {
    return checker_ && failure_.empty() ? checker_->failure() : failure_;
  }

 private:
  void write(std::span<const std::uint8_t> steps) override;
  bool accept(const std::optional<api::Verdict>& verdict);

  const Problem& problem_;
  std::string program_;
  std::function<bool()> patient_;
  Receiver on_verified_;
  std::optional<api::CheckerProcess> checker_;
  proof::Writer writer_;
  std::string queries_;  // that the checker has not been sent
  std::size_t unsent_ = 0;
  std::deque<std::vector<finite::Value>> waiting_;
  std::string failure_;
};

}  // namespace probant::tools::models
