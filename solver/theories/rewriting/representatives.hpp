// Finds, for a term, the first one seen with the same meaning.
//
// Sharing needs one term for each meaning, but not a canonical one. Taking the first leaves most of the input as it
// stands, and what does not change needs no proof.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "solver/base/id_table.hpp"
#include "solver/terms/term.hpp"

namespace probant {

class Representatives {
 public:
  /// The earlier term with this hash that `same` accepts. If there is none, `term` becomes it.
  template <typename Same>
  Term find_or_add(std::uint32_t hash, Term term, Same same) {
    const std::uint32_t known =
        table_.find(hash, [&](std::uint32_t code) { return code == term.code() || same(Term::from_code(code)); });
    if (known != IdTable::kAbsent) return Term::from_code(known);
    table_.insert(hash, term.code());
    if (!scopes_.empty()) added_.emplace_back(hash, term.code());
    return term;
  }

  void push() { scopes_.push_back(added_.size()); }

  void pop() {
    for (; added_.size() > scopes_.back(); added_.pop_back()) table_.erase(added_.back().first, added_.back().second);
    scopes_.pop_back();
  }

 private:
  IdTable table_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> added_;
  std::vector<std::size_t> scopes_;
};

}  // namespace probant
