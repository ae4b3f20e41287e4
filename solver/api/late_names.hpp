// The library refuses to declare a theory's name. But a program written for the first release may have taken one that
// has got its meaning since, such as `fp` or `RoundingMode`. So such a name goes to whichever comes first in a solver:
// a declaration, or a use of the theory's operator or sort.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "solver/terms/term_table.hpp"

namespace probant::api {

class LateNames final : public NameScope {
 public:
  /// `reader` knows the declared sorts and datatypes, but not the library's constants and functions.
  explicit LateNames(const NameScope& reader) : reader_(reader) {}

  [[nodiscard]] bool is_free_operator(std::string_view name) const;
  [[nodiscard]] bool is_free_sort(std::string_view name) const;
  /// For a constant or function.
  void take(std::string_view name);
  /// Of SMT-LIB that has been read. Throws if it has an operator that a constant or function hides.
  void note_use(std::string_view text);

  [[nodiscard]] bool declares_function(std::string_view name) const override {
    return hidden_.contains(name) || reader_.declares_function(name);
  }
  [[nodiscard]] bool declares_sort(std::string_view name) const override { return reader_.declares_sort(name); }

 private:
  const NameScope& reader_;
  std::set<std::string, std::less<>> used_;
  std::set<std::string, std::less<>> hidden_;
};

}  // namespace probant::api
