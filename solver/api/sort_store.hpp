// The library's sorts, which outlive the scopes in which the solver knows them.
//
// A sort is kept as SMT-LIB writes it, and looked up in the solver again after a `pop`. The commands that declare sorts
// are then repeated first. The checker gets each at the same point as the solver, so both forget it at the same `pop`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "solver/api/transcript.hpp"
#include "solver/api/typed_solver.hpp"

namespace probant::api {

/// Lets the solver's reader work on a short text of the caller's, as a transaction.
class Phrase {
 public:
  /// At the first token.
  Phrase(TypedSolver& solver, std::string_view text);
  Phrase(const Phrase&) = delete;
  Phrase& operator=(const Phrase&) = delete;
  /// Takes back what was declared, unless it is to be kept.
  ~Phrase();

  /// After the last token. Returns the text without its comments.
  std::string finish();
  void keep() { is_kept_ = true; }

 private:
  TypedSolver& solver_;
  std::string text_;
  bool is_kept_ = false;
};

class SortStore {
 public:
  using Id = std::uint32_t;

  SortStore(TypedSolver& solver, Transcript& transcript) : solver_(solver), transcript_(transcript) {}

  Id read(std::string_view text);
  Id id_of(Sort sort);
  /// Valid until the next `pop`.
  Sort sort(Id id);
  [[nodiscard]] const std::string& text(Id id) const { return texts_[id]; }

  /// For a command that declares sorts, and that the solver has just read.
  void add_declaration(std::string command);
  /// Repeats the declarations that a `pop` has taken away. It must precede any reading.
  void restore();

  void push() { scopes_.push_back(declared_); }
  void pop();
  /// The solver has been reset, but the checker has not.
  void forget();

 private:
  struct Count {
    std::size_t in_solver = 0;
    std::size_t in_transcript = 0;
  };

  TypedSolver& solver_;
  Transcript& transcript_;
  std::vector<std::string> texts_;
  std::unordered_map<std::string, Id> ids_;
  std::map<Id, Sort> sorts_;  // since the last `pop`, as is the next
  std::map<Sort, Id> known_;
  std::vector<std::string> declarations_;
  Count declared_;
  std::vector<Count> scopes_;
};

}  // namespace probant::api
