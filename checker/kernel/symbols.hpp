// Names and what they stand for. Like the term table, this one can be cut back when a scope ends.
#pragma once

#include "checker/kernel/operators.hpp"

namespace probant::check {

using Name = u32;

/// A local hides a declaration, which hides what a theory gives the name. Functions and sorts do not clash.
struct Meanings {
  u32 local = kNone;  // a position in the parser's list of bindings
  Term function = kNone;
  Term sort_symbol = kNone;
  Sort theory_sort = kNone;  // one of the kernel
  const Operator* op = nullptr;
  const Operator* abbreviation = nullptr;
};

class Symbols {
 public:
  Symbols() {
    meanings_.reserve(128);
    starts_.reserve(128);
    define_operators(kCoreOperators);
    define_operators(kArithmeticOperators);
    (*this)[intern("Bool")].theory_sort = kBool;
    (*this)[intern("Int")].theory_sort = kInt;
    (*this)[intern("Real")].theory_sort = kReal;
  }

  Meanings& operator[](Name name) { return meanings_[name]; }
  [[nodiscard]] u32 size() const { return index_.size(); }
  [[nodiscard]] std::string_view text(Name name) const {
    return {bytes_.data() + starts_[name], starts_[name + 1] - starts_[name]};
  }

  /// The meanings of a name, which may be none.
  [[nodiscard]] Meanings lookup(std::string_view spelling) const {
    const Name name = find(spelling, hash(spelling));
    return name == kNone ? Meanings{} : meanings_[name];
  }

  Name intern(std::string_view spelling) {
    const u64 key = hash(spelling);
    if (const Name name = find(spelling, key); name != kNone) return name;
    bytes_.append(spelling);
    starts_.push_back(bytes_.size());
    meanings_.emplace_back();
    return index_.add(key);
  }

  void truncate(u32 count) {
    while (size() > count) index_.remove_last();
    meanings_.resize(size());
    starts_.resize(size() + 1);
    bytes_.resize(starts_.back());
  }

  void define_operator(std::string_view name, const Operator& op) {
    Meanings& meanings = (*this)[intern(name)];
    (name.starts_with('.') ? meanings.abbreviation : meanings.op) = &op;
  }
  void define_operators(std::span<const Operator> table) {
    for (const Operator& op : table) define_operator(op.name, op);
  }

  void declare_function(Name name, Term function) {
    const Meanings& old = meanings_[name];
    const bool is_core = old.op != nullptr && std::ranges::count(kCoreOperators, text(name), &Operator::name) > 0;
    require(old.function == kNone && !is_core, "already declared: ", text(name));
    overload_function(name, function);
  }

  /// The name means `function` until that is taken back, and then what it means now.
  void overload_function(Name name, Term function) {
    declared.push_back({name, meanings_[name].function, &Meanings::function});
    meanings_[name].function = function;
  }

  void declare_sort(Name name, Term symbol) {
    const Meanings& old = meanings_[name];
    require(old.sort_symbol == kNone && old.theory_sort != kBool, "already declared: ", text(name));
    declared.push_back({name, kNone, &Meanings::sort_symbol});
    meanings_[name].sort_symbol = symbol;
  }

  /// Takes back all but the first `count` of `declared`.
  void undeclare(std::size_t count) {
    for (; declared.size() > count; declared.pop_back()) {
      const auto [name, earlier, kind] = declared.back();
      meanings_[name].*kind = earlier;
    }
  }

  struct Declaration {
    Name name;
    Term earlier;
    Term Meanings::*kind;
  };
  /// The declarations that a pop can take back, oldest first.
  std::vector<Declaration> declared;
  /// Those that only a reset takes back. They are older than all others.
  std::vector<Declaration> globals;

 private:
  static u64 hash(std::string_view spelling) {
    if (spelling.empty()) return 0;
    return mix_nearby(std::hash<std::string_view>{}(spelling.substr(0, spelling.size() - 1)), spelling.back());
  }
  [[nodiscard]] Name find(std::string_view spelling, u64 key) const {
    return index_.find(key, [&](Name name) { return text(name) == spelling; });
  }

  std::string bytes_;
  std::vector<std::size_t> starts_{0};
  std::vector<Meanings> meanings_;
  HashIndex index_;
};

}  // namespace probant::check
