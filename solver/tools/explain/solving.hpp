// The certified runs that an explanation is made from.
#pragma once

#include <stdexcept>
#include <string>

#include "solver/api/certifier.hpp"
#include "solver/tools/explain/question.hpp"

namespace probant::tools::explain {

/// The checker is missing, or has refused a certificate.
struct CheckFailed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Solved {
  api::Answer answer;
  api::Verdict core{};
  std::string certificate{};  // if it was asked for
  std::string printed{};
};

struct MinimalCore {
  Subset parts;
  bool minimal = false;  // certified to be so
};

/// All runs share one time limit, which starts here.
class Solving {
 public:
  explicit Solving(api::Settings settings);

  Solved answer(const std::string& name, std::string script, bool keep_certificate);
  Solved answer_dimacs(input::Source& source);
  /// Among these parts. None if there is no time for one.
  std::optional<MinimalCore> find_core(const Question& question, const Subset& all);
  /// A `plain` proof has few simplifications, so that its steps speak of the input's own terms. It may take longer.
  Solved prove(std::string script, bool plain);

 private:
  /// With this share of the time that is left.
  [[nodiscard]] api::Settings settings(double share) const;
  void drop_one_by_one(const Question& question, MinimalCore& core);

  api::Settings settings_;
  double started_;
};

}  // namespace probant::tools::explain
