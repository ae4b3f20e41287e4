// Names and what they stand for. Like the term table, this one can be cut back when a scope ends.
#pragma once

#include <unordered_map>

#include "checker/bitvectors.hpp"

namespace probant::check {

using Name = u32;

/// A local hides a declaration, which hides what a theory gives the name. Functions and sorts do not clash.
struct Meanings {
  u32 local = kNone;  // a position in the parser's list of bindings
  Term function = kNone;
  Term sort_symbol = kNone;
  Sort theory_sort = kNone;
  const Operator* op = nullptr;
};

class Symbols {
 public:
  Symbols() {
    for (const Operator& op : operators()) (*this)[intern(op.name)].op = &op;
    for (const Operator& op : bitvector_operators()) (*this)[intern(op.name)].op = &op;
    (*this)[intern("Bool")].theory_sort = kBool;
    (*this)[intern("Int")].theory_sort = kInt;
    (*this)[intern("Real")].theory_sort = kReal;
    (*this)[intern("Array")].theory_sort = kArray;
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
    starts_.push_back(bytes_.append(spelling).size());
    meanings_.emplace_back();
    return index_.add(key);
  }

  void truncate(u32 count) {
    while (size() > count) index_.remove_last();
    meanings_.resize(size());
    starts_.resize(size() + 1);
    bytes_.resize(starts_.back());
  }

  void declare_function(Name name, Term function) {
    const Meanings& old = meanings_[name];
    require(old.function == kNone && (old.op == nullptr || !old.op->is_core()), "already declared: ", text(name));
    declared.push_back({name, &Meanings::function});
    meanings_[name].function = function;
  }

  /// Constructors of different datatypes may share a name, and so may selectors. Its `function` is then the newest.
  void declare_member(const Terms& terms, Name name, Term member) {
    Term& old = meanings_[name].function;
    if (old != kNone && terms[old].op == terms[member].op && terms.owner(old) != terms.owner(member)) old = kNone;
    declare_function(name, member);
    declared.back().member = member;
    members_[name].push_back(member);
    member_names_.set(member, name);
  }

  /// All constructors or selectors in scope that have the name of this one.
  [[nodiscard]] TermSpan namesakes(Term member) const { return members_.at(member_names_[member]); }

  void declare_sort(Name name, Term symbol) {
    const Meanings& old = meanings_[name];
    require(old.sort_symbol == kNone && old.theory_sort != kBool, "already declared: ", text(name));
    declared.push_back({name, &Meanings::sort_symbol});
    meanings_[name].sort_symbol = symbol;
  }

  /// Takes back all but the first `count` of `declared`.
  void undeclare(std::size_t count) {
    for (; declared.size() > count; declared.pop_back()) {
      const auto [name, kind, member] = declared.back();
      if (member != kNone) std::erase(members_[name], member);
      meanings_[name].*kind = member == kNone || members_[name].empty() ? kNone : members_[name].back();
    }
  }

  struct Declaration {
    Name name;
    Term Meanings::*kind;
    Term member = kNone;  // if it is a constructor or selector
  };
  /// The declarations that a pop can take back, oldest first.
  std::vector<Declaration> declared;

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
  std::unordered_map<Name, std::vector<Term>> members_;
  TermMap member_names_;
};

}  // namespace probant::check
