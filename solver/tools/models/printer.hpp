// Models, and what is known about each size, as text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "solver/finite/layout.hpp"
#include "solver/tools/common/json.hpp"
#include "solver/tools/models/problem.hpp"

namespace probant::tools::models {

enum class Style : std::uint8_t { Table, SmtLib, Json };

/// The end of the search at one size.
struct Summary {
  finite::Sizes sizes;
  std::uint64_t models = 0;
  bool exhaustive = false;  // there is no other model, or none that is not isomorphic
  bool certified = false;   // the checker has verified that there is no model
  std::string reason;       // why the search was cut short, if it was
};

class Printer {
 public:
  /// `checked` is whether the models have been verified.
  Printer(Problem& problem, Style style, bool checked) : problem_(problem), style_(style), checked_(checked) {}

  // Both return whole lines.

  std::string model(const finite::Layout& layout, finite::Tables tables, std::uint64_t number);
  [[nodiscard]] std::string summary(const Summary& summary) const;
  /// As in `size 4` or `size U=2,V=3`.
  [[nodiscard]] std::string describe(const finite::Sizes& sizes) const;

 private:
  [[nodiscard]] std::string element(std::uint32_t sort, finite::Value value) const;
  [[nodiscard]] std::string grid(const finite::Layout& layout, finite::Tables tables, finite::Cell first) const;
  [[nodiscard]] std::string table(const finite::Layout& layout, finite::Tables tables, std::uint32_t function) const;
  [[nodiscard]] JsonWriter start_json(const finite::Sizes& sizes, std::optional<std::uint64_t> number) const;
  void write_table(JsonWriter& json, const finite::Layout& layout, finite::Tables tables, std::uint32_t function) const;

  Problem& problem_;
  Style style_;
  bool checked_;
};

/// A line in place of a summary, if a limit is reached before the first size.
std::string unknown_summary(Style style, const std::string& reason);

}  // namespace probant::tools::models
