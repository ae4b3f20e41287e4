// The partial assignment: values, the trail, and for each assigned variable its level, place and reason.
//
// The trail is in level order, and a literal's reason holds only literals that stand before it.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <vector>

#include "solver/sat/literal.hpp"

namespace probant::sat {

/// Why a literal is true. A binary reason carries its false literal, so that analysis need not visit the clause.
class Reason {
 public:
  enum class Kind : std::uint32_t {
    Decision = UINT32_MAX - 4,
    Unit,    // `data` is the unit clause's number in the certificate
    Clause,  // `data` is the clause's place in the arena
    Token,   // `data` is the extension's token
    Lemma,   // `data` is the slot of the explanation that the token stood for
  };

  constexpr Reason(Kind kind = Kind::Decision, std::uint32_t data = 0)
      : tag_(Lit::from_code(static_cast<std::uint32_t>(kind))), data_(data) {}
  /// `clause` is the binary clause's place in the arena.
  constexpr Reason(Lit other, std::uint32_t clause) : tag_(other), data_(clause) {}

  [[nodiscard]] bool is(Kind kind) const { return tag_.code() == static_cast<std::uint32_t>(kind); }
  [[nodiscard]] bool binary() const { return tag_.code() < static_cast<std::uint32_t>(Kind::Decision); }
  [[nodiscard]] bool in_arena() const { return binary() || is(Kind::Clause); }
  [[nodiscard]] const Lit& other() const { return tag_; }
  [[nodiscard]] std::uint32_t data() const { return data_; }
  void set_data(std::uint32_t data) { data_ = data; }

 private:
  Lit tag_;
  std::uint32_t data_;
};

class Assignment {
 public:
  struct Entry {
    std::uint32_t level = 0;
    std::uint32_t position = 0;
    Reason reason;
  };

  [[nodiscard]] std::uint32_t var_count() const { return static_cast<std::uint32_t>(entries_.size()); }
  [[nodiscard]] Value value(Lit lit) const { return values_[lit.code()]; }
  [[nodiscard]] bool is_true(Lit lit) const { return value(lit) == Value::True; }
  [[nodiscard]] bool is_false(Lit lit) const { return value(lit) == Value::False; }
  [[nodiscard]] bool assigned(Var var) const { return value(Lit(var, false)) != Value::Unassigned; }
  /// Indexed by a literal's code.
  [[nodiscard]] const Value* values() const { return values_.data(); }
  [[nodiscard]] const Entry& entry(Var var) const { return entries_[var]; }
  [[nodiscard]] Reason& reason(Var var) { return entries_[var].reason; }
  [[nodiscard]] std::uint32_t level(Var var) const { return entries_[var].level; }

  [[nodiscard]] std::uint32_t level() const { return level_; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] std::span<const Lit> trail() const { return {trail_.data(), size_}; }
  /// The length of the trail up to the end of `level`.
  [[nodiscard]] std::uint32_t end_of(std::uint32_t level) const { return level < level_ ? ends_[level] : size_; }

  void add_var() {
    values_.push_back(Value::Unassigned);
    values_.push_back(Value::Unassigned);
    entries_.emplace_back();
    trail_.emplace_back();
  }

  /// At level 0: keeps the first `count` variables. The first `prefix` literals of the trail are among them.
  void truncate(std::uint32_t count, std::uint32_t prefix) {
    assert(level_ == 0 && prefix <= size_);
    const std::span<const Lit> rest = trail().subspan(prefix);
    size_ = prefix;
    for (const Lit lit : rest) {
      if (lit.var() >= count) continue;
      entries_[lit.var()].position = size_;
      trail_[size_++] = lit;
    }
    values_.resize(2 * std::size_t{count});
    entries_.resize(count);
    trail_.resize(count);
  }

  void assign(Lit lit, Reason reason) {
    assert(value(lit) == Value::Unassigned);
    values_[lit.code()] = Value::True;
    values_[(~lit).code()] = Value::False;
    entries_[lit.var()] = {level_, size_, reason};
    trail_[size_++] = lit;
  }

  void open_level() {
    ends_.push_back(size_);
    ++level_;
  }

  /// Undoes the levels above `level`, of which there is at least one, and shows each literal to `visit`.
  template <typename Visit>
  void undo(std::uint32_t level, Visit visit) {
    assert(level < level_);
    for (const Lit lit : trail().subspan(ends_[level])) {
      values_[lit.code()] = Value::Unassigned;
      values_[(~lit).code()] = Value::Unassigned;
      visit(lit);
    }
    size_ = ends_[level];
    ends_.resize(level);
    level_ = level;
  }

 private:
  std::vector<Value> values_;
  std::vector<Entry> entries_;
  std::vector<Lit> trail_;  // has room for every variable
  std::vector<std::uint32_t> ends_;
  std::uint32_t size_ = 0;
  std::uint32_t level_ = 0;
};

}  // namespace probant::sat
