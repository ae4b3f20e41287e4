// The term table. Terms, values, sorts and declared symbols are all nodes in it, and equal nodes have one handle.
//
// A node's arguments are older than the node. So handles are in topological order, and the table can be cut back to
// an earlier size when a scope or a model ends.
//
// A node is found through its home, the newest of its parts, which lists its first two users. Only further ones, and
// numbers, go into the hash index, where each look-up misses the cache.
#pragma once

#include "checker/kernel/number.hpp"
#include "checker/kernel/table.hpp"

namespace probant::check {

using Sort = Term;
inline constexpr Sort kBool = 2;
inline constexpr Sort kInt = 4;
inline constexpr Sort kReal = 6;

/// The role and the theory of each Op.
inline constexpr auto kTraits = [] {
  std::array<std::pair<Role, TheoryId>, 256> table{};
  for (int code = 0; code < 256; ++code) table[code].first = role_of(static_cast<Op>(code));
  for (const TheoryRow& row : kTheories) {
    for (int code = row.first ? static_cast<int>(*row.first) : 256; code < 256; ++code) table[code].second = row.id;
  }
  return table;
}();

struct Node {
  Op op;
  bool is_value : 1;
  bool open : 1;        // whether a Variable or a sort Parameter occurs in it
  bool generic : 1;     // whether a Parameter occurs in its sort or that of a subterm, outside a Par
  std::uint16_t loose;  // one more than the greatest index of a Bound that no Forall in it binds
  Sort sort;
  u32 data;
  u32 first;  // where its arguments start
  u32 arity;
  Term meaning;                    // of a defined Function or SortName, or of an Expansion; else kNone
  Term users[2] = {kNone, kNone};  // the first nodes whose home this is
};

class Terms {
 public:
  Terms() {
    append(Op::True, kBool, 0, {});
    for (const Op sort : {Op::BoolSort, Op::IntSort, Op::RealSort}) make(sort, kNone);
  }

  // References and spans from these last only until the next node is made.
  const Node& operator[](Term term) const { return nodes_[term / 2]; }
  [[nodiscard]] TermSpan args(Term term) const { return {args_.data() + (*this)[term].first, (*this)[term].arity}; }
  [[nodiscard]] const Number& value(Term number) const { return numbers_[(*this)[number].data]; }

  [[nodiscard]] mpz_class integer(Term number) const { return value(number).exact().get_num(); }
  [[nodiscard]] std::vector<Term> copy_args(Term term) const { return {args(term).begin(), args(term).end()}; }
  [[nodiscard]] Term arg(Term term, u32 position) const { return args_[(*this)[term].first + position]; }
  [[nodiscard]] Sort sort(Term term) const { return (*this)[term].sort; }
  /// Whether `term` has this operator and is not negated. It may be kNone.
  [[nodiscard]] bool is(Term term, Op op) const { return sign_of(term) == 0 && (*this)[term].op == op; }
  [[nodiscard]] Role role(Term term) const { return kTraits[static_cast<int>((*this)[term].op)].first; }
  [[nodiscard]] TheoryId theory(Term term) const { return kTraits[static_cast<int>((*this)[term].op)].second; }
  [[nodiscard]] bool is_value(Term term) const { return (*this)[term].is_value; }
  [[nodiscard]] bool is_application(Term term) const {
    return role(term) == Role::Application || role(term) == Role::Spelling;
  }
  [[nodiscard]] bool is_ground(Term term) const { return (*this)[term].loose == 0 && !(*this)[term].generic; }
  [[nodiscard]] bool is_zero(Term term) const { return is(term, Op::Number) && value(term).sign() == 0; }
  [[nodiscard]] u32 size() const { return static_cast<u32>(nodes_.size()); }

  /// The node with these parts, or kNone.
  [[nodiscard]] Term find(Op op, Sort sort, u32 data, TermSpan arguments) const {
    return find_from(home(op, data, arguments), op, sort, data, arguments);
  }

  /// The node with these parts, which are not checked. `arguments` must not lie in the table.
  Term make(Op op, Sort sort, u32 data = 0, TermSpan arguments = {}) {
    const Term at = home(op, data, arguments);
    if (const Term found = find_from(at, op, sort, data, arguments); found != kNone) return found;
    const Term term = append(op, sort, data, arguments);
    for (Term& user : nodes_[at / 2].users) {
      if (user != kNone) continue;
      user = term;
      return term;
    }
    index_.add(hash(op, sort, data, arguments));
    return indexed_.emplace_back(term);
  }

  /// The node like `term`, with other arguments.
  Term remake(Term term, TermSpan arguments) {
    return make((*this)[term].op, sort(term), (*this)[term].data, arguments);
  }

  /// A node that differs from all others.
  Term declare(Op op, Sort sort, u32 data, TermSpan arguments, Term meaning) {
    const Term symbol = append(op, sort, data, arguments);
    set_meaning(symbol, meaning);
    return symbol;
  }

  Term number(Sort sort, Number number) {
    const u64 hash = number.hash(sort);
    const u32 found = index_.find(hash, [&](u32 item) {
      return is(indexed_[item], Op::Number) && (*this)[indexed_[item]].sort == sort && value(indexed_[item]) == number;
    });
    if (found != kNone) return indexed_[found];
    const Term term = append(Op::Number, sort, static_cast<u32>(numbers_.size()), {});
    numbers_.push_back(std::move(number));
    index_.add(hash);
    return indexed_.emplace_back(term);
  }

  void set_meaning(Term term, Term meaning) { nodes_[term / 2].meaning = meaning; }

  void truncate(u32 count) {
    for (; size() > count; nodes_.pop_back()) {
      const Node& node = nodes_.back();
      const Term term = 2 * (size() - 1);
      std::ranges::replace(nodes_[home(node.op, node.data, args(term)) / 2].users, term, kNone);
      if (node.op == Op::Number) numbers_.pop_back();
      args_.resize(node.first);
      if (indexed_.back() != term) continue;
      indexed_.pop_back();
      index_.remove_last();
    }
  }

  /// Gives `root` and all below it an image, arguments first and without recursion, and returns that of `root`.
  /// `known(term)` returns an image that needs no look at the arguments, or kNone. `combine(term, images of its
  /// arguments)` returns the others. Both are given terms without their sign.
  template <class Known, class Combine>
  Term transform(Term root, TermMap& images, Known known, Combine combine) const {
    std::vector<Term> mapped;
    for (std::vector<Term> stack{positive(root)}; !stack.empty();) {
      const Term entry = stack.back();  // negated once its arguments are on the stack
      const Term term = positive(entry);
      if (entry != term) {
        mapped.clear();
        for (const Term argument : args(term)) mapped.push_back(images.image(argument));
        images.set(term, combine(term, std::span<Term>(mapped)));
      } else if (!images.has(term)) {
        const Term image = known(term);
        if (image == kNone) {
          stack.back() = negate(term);
          for (const Term argument : args(term)) stack.push_back(positive(argument));
          continue;
        }
        images.set(term, image);
      }
      stack.pop_back();
    }
    return images.image(root);
  }
  Term transform(Term root, TermMap& images, auto combine) const {
    const auto known = [](Term) { return kNone; };
    return transform(root, images, known, combine);
  }

 private:
  static u64 hash(Op op, Sort sort, u32 data, TermSpan arguments) {
    u64 hash = mix_nearby(mix(static_cast<u64>(op), sort), data);
    for (const Term argument : arguments) hash = mix(hash, argument);
    return hash;
  }

  /// The newest part that is not a value, if there is one. Else `true`.
  [[nodiscard]] Term home(Op op, u32 data, TermSpan arguments) const {
    Term newest = op == Op::Call ? data : kTrue;
    for (const Term argument : arguments) newest = is_value(argument) ? newest : std::max(newest, argument);
    return newest;
  }

  [[nodiscard]] Term find_from(Term at, Op op, Sort sort, u32 data, TermSpan arguments) const {
    const auto matches = [&](Term term) {
      const Node& node = (*this)[term];
      if (node.op != op || node.sort != sort || node.data != data) return false;
      return std::ranges::equal(args(term), arguments, std::equal_to());  // without the predicate, a call of memcmp
    };
    for (const Term user : (*this)[at].users) {
      if (user == kNone || matches(user)) return user;
    }
    const u32 found = index_.find(hash(op, sort, data, arguments), [&](u32 item) { return matches(indexed_[item]); });
    return found == kNone ? kNone : indexed_[found];
  }

  Term append(Op op, Sort sort, u32 data, TermSpan args) {
    require(args_.size() + args.size() < kNone, "more than 2^32 arguments in all terms");
    bool open = op == Op::Variable || op == Op::Parameter;
    bool generic = op != Op::True && sort != kNone && (*this)[sort].open;
    u64 loose = op == Op::Bound ? u64{data} + 1 : 0;
    for (const Term argument : args) {
      open |= (*this)[argument].open;
      generic |= (*this)[argument].generic;
      loose = std::max<u64>(loose, (*this)[argument].loose);
    }
    if (op == Op::Forall) loose -= args.size() - 1;
    require(loose <= UINT16_MAX, "more than 65535 variables are in scope");
    require(size() < (1U << 30), "more than 2^30 terms");
    const bool is_value = kTraits[static_cast<int>(op)].first == Role::Value;
    nodes_.push_back({op, is_value, open, generic && op != Op::Par, static_cast<std::uint16_t>(loose), sort, data,
                      static_cast<u32>(args_.size()), static_cast<u32>(args.size()), kNone});
    for (const Term argument : args) args_.push_back(argument);
    return 2 * (size() - 1);
  }

  std::vector<Node> nodes_;
  std::vector<Term> args_;
  std::vector<Number> numbers_;
  HashIndex index_;
  std::vector<Term> indexed_;  // by item; never empty, as some sorts are in it
};

}  // namespace probant::check
