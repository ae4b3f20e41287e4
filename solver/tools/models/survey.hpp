// Goes through the sizes of a problem, and prints the models that the checker has verified.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "solver/api/certifier.hpp"
#include "solver/finite/counters.hpp"
#include "solver/finite/settings.hpp"
#include "solver/tools/models/printer.hpp"

namespace probant::tools::models {

struct Range {
  static constexpr std::uint32_t kOpen = finite::kNoValue;

  std::uint32_t least = 1;
  std::uint32_t most = kOpen;
};

struct Request {
  Range others;
  std::map<std::string, Range> by_name;
  finite::Settings search;
  Limits limits;        // of the whole survey, its set-up included
  std::string checker;  // the program; if empty, nothing is checked
  Style style = Style::Table;
  bool only_count = false;
  bool certify_absence = false;
  bool keep_certificate = false;  // of a model too
  /// A certifier that has not been used, for the last two.
  std::function<api::Certifier&()> new_certifier;
  /// Asked by any thread.
  std::function<bool()> is_interrupted;
};

struct Findings {
  std::uint64_t models = 0;
  std::string reason;  // why the survey was cut short, if it was
  bool check_failed = false;
  finite::Counters counters;
};

/// Stops at the first model, unless all are wanted. Then it stops at the first size with a model if a range is open.
/// `read` gives the problem, and is within the limits too.
Findings survey(const std::function<std::unique_ptr<Problem>(Watch)>& read, const Request& request, api::Channel& out);

}  // namespace probant::tools::models
