#include "solver/terms/term_table.hpp"

#include <algorithm>
#include <cassert>

#include "solver/terms/sort_check.hpp"
#include "solver/terms/too_large.hpp"

namespace probant {

namespace {

constexpr std::size_t kMaxTerms = std::size_t{1} << 30;
constexpr std::size_t kCheckRarity = 16;  // makes checks of invariants rarer, since making a term is quick
constexpr std::size_t kMaxNumberBits = std::size_t{1} << 25;

/// Of numerator and denominator together; 0 for a number that is not big.
std::size_t bits_of_big(const Rational& value) {
  const mpq_srcptr big = value.fraction().big;
  return big == nullptr ? 0 : mpz_sizeinbase(mpq_numref(big), 2) + mpz_sizeinbase(mpq_denref(big), 2);
}

std::uint32_t hash_node(Op op, Sort sort, Terms args, std::uint32_t data) {
  std::uint32_t hash = mix(static_cast<std::uint32_t>(sort) * 256 + static_cast<std::uint32_t>(op), 0);
  hash = mix_nearby(hash, data);
  for (const Term arg : args) hash = mix(hash, arg.code());
  return hash;
}

std::uint32_t hash_number(const Rational& value, Sort sort) {
  const proof::Fraction fraction = value.fraction();
  const std::uint32_t hash = mix(0, static_cast<std::uint32_t>(sort));
  if (fraction.big != nullptr || fraction.denominator != 1) return mix(hash, value.hash());
  return mix_nearby(hash, static_cast<std::uint64_t>(fraction.numerator));
}

std::uint32_t hash_sort(const SortInfo& info) {
  std::uint32_t hash = mix(static_cast<std::uint32_t>(info.kind), info.declaration);
  for (const Sort argument : info.arguments) hash = mix(hash, static_cast<std::uint32_t>(argument));
  return hash;
}

}  // namespace

TermTable::TermTable() {
  make_sort({SortKind::Bool, "Bool", 0, {}});
  make_sort({SortKind::Int, "Int", 0, {}});
  make_sort({SortKind::Real, "Real", 0, {}});
  make(Op::True, Sort::Bool, {});
}

void TermTable::call_watch() const {
  work_ = 0;
  if (watch_) watch_();
}

Sort TermTable::make_sort(SortInfo info) {
  const std::uint32_t hash = hash_sort(info);
  std::uint32_t id = sort_index_.find(hash, [&](std::uint32_t candidate) {
    const SortInfo& known = sorts_[candidate];
    return known.kind == info.kind && known.declaration == info.declaration && known.arguments == info.arguments &&
           (info.kind != SortKind::Parameter || known.name == info.name);
  });
  if (id == IdTable::kAbsent) {
    note_work(1 + info.arguments.size());
    id = static_cast<std::uint32_t>(sorts_.size());
    generic_sorts_.resize(id);
    generic_sorts_.push_back(info.kind == SortKind::Parameter ||
                             std::ranges::any_of(info.arguments, [&](Sort part) { return is_generic(part); }));
    if (generic_sorts_.back()) first_generic_ = std::min(first_generic_, Sort{id});
    has_languages_ = has_languages_ || info.kind == SortKind::RegLan;
    sorts_.push_back(std::move(info));
    sort_index_.insert(hash, id);
  }
  return Sort{id};
}

Symbol TermTable::declare(std::string_view name, Span<Sort> domain, Sort range, std::uint32_t field) {
  symbols_.push_back({keep_name(name), domains_.store(domain), range, field});
  return Symbol{static_cast<std::uint32_t>(symbols_.size() - 1)};
}

/// The index of the newest argument that is no number. Without one 0, which lists no users.
std::uint32_t TermTable::home(Terms args) const {
  std::uint32_t newest = 0;
  for (const Term arg : args) newest = is_number(arg) ? newest : std::max(newest, arg.index());
  return newest;
}

Term TermTable::find(Op op, Sort sort, Terms args, std::uint32_t data) const {
  if (op == Op::Equal && args[1] < args[0]) return find(op, sort, {args[1], args[0]}, data);
  return find_from(home(args), op, sort, args, data);
}

Term TermTable::find_from(std::uint32_t at, Op op, Sort sort, Terms args, std::uint32_t data) const {
  const auto matches = [&](std::uint32_t candidate) {
    const Node& node = nodes_[candidate];
    return node.op == op && node.data == data && node.sort == sort &&
           std::ranges::equal(this->args(Term::from_index(candidate)), args, std::equal_to());  // memcmp is slower
  };
  if (at != 0) {
    for (const Term user : nodes_[at].users) {
      if (!user.valid() || matches(user.index())) return user;
    }
  }
  const std::uint32_t index = node_index_.find(hash_node(op, sort, args, data), matches);
  return index == IdTable::kAbsent ? Term() : Term::from_index(index);
}

Term TermTable::insert(std::uint32_t at, Op op, Sort sort, Terms args, std::uint32_t data) {
  if (nodes_.size() >= kMaxTerms) throw TooLarge("there are more than 2^30 terms");
  assert(std::ranges::all_of(args, [&](Term arg) { return arg.valid() && arg.index() < size(); }));
  if (checks_sorts_) require_well_sorted(*this, op, sort, args, data);
  bool open = op == Op::Variable;
  bool generic = is_generic(sort);
  bool quantified = is_opaque(op);
  std::size_t reach = op == Op::Bound ? std::size_t{data} + 1 : 0;
  for (const Term arg : args) {
    const Node& below = nodes_[arg.index()];
    open |= below.open;
    generic |= below.generic;
    quantified |= below.quantified;
    reach = std::max<std::size_t>(reach, below.loose);
  }
  if (op == Op::Forall) reach -= args.size() - 1;
  if (reach > UINT16_MAX) throw TooLarge("more than 65535 variables are in scope");
  const std::uint32_t index = size();
  nodes_.push_back({args_.store(args).data(),
                    static_cast<std::uint32_t>(args.size()),
                    data,
                    sort,
                    op,
                    open,
                    generic && op != Op::Par,
                    quantified,
                    static_cast<std::uint16_t>(reach),
                    {}});
  const Term term = Term::from_index(index);
  if (!replace_user(at, Term(), term)) node_index_.insert(hash_of(term), index);
  return term;
}

bool TermTable::replace_user(std::uint32_t at, Term old, Term user) {
  std::array<Term, 2>& users = nodes_[at].users;
  if (at == 0 || (users[0] != old && users[1] != old)) return false;
  users[users[0] == old ? 0 : 1] = user;
  return true;
}

Term TermTable::make(Op op, Sort sort, Terms args, std::uint32_t data) {
  if (op == Op::Equal && args[1] < args[0]) return make(op, sort, {args[1], args[0]}, data);
  check_invariants_(*this, kCheckRarity * nodes_.size());
  note_work(1 + args.size());
  const std::uint32_t at = home(args);
  const Term found = find_from(at, op, sort, args, data);
  return found.valid() ? found : insert(at, op, sort, args, data);
}

Term TermTable::rebuild(Term term, Terms args) {
  switch (op(term)) {
    case Op::Subtract: return subtract(args);
    case Op::Divide: return divide(args[0], args[1]);
    case Op::ToReal: return to_real(args[0]);
    default: return make(op(term), sort(term), args, data(term)) ^ term.negated();
  }
}

Term TermTable::make_number(const Rational& value, Sort sort) {
  const std::size_t bits = bits_of_big(value);
  note_work(1 + bits / 64);
  const std::uint32_t hash = hash_number(value, sort);
  const std::uint32_t index = node_index_.find(hash, [&](std::uint32_t candidate) {
    const Node& node = nodes_[candidate];
    return node.op == Op::Number && node.sort == sort && numbers_[node.data] == value;
  });
  if (index != IdTable::kAbsent) return Term::from_index(index);
  if (bits > kMaxNumberBits) throw TooLarge("a number has more than 2^25 bits");
  if (checks_sorts_) require_well_sorted(*this, value, sort);
  numbers_.push_back(value);
  return insert(0, Op::Number, sort, {}, static_cast<std::uint32_t>(numbers_.size() - 1));
}

Term TermTable::make_or(Terms args) {
  if (args.size() <= 1) return args.empty() ? kFalse : args[0];
  return make(Op::Or, Sort::Bool, args);
}

Term TermTable::make_and(Terms args) {
  negations_.clear();
  for (const Term arg : args) negations_.push_back(~arg);
  return ~make_or(negations_);
}

Term TermTable::subtract(Terms args) {
  if (args.size() == 1 && is_number(args[0])) return make_number(-number(args[0]), sort(args[0]));
  return make(Op::Subtract, sort(args[0]), args);
}

Term TermTable::divide(Term dividend, Term divisor) {
  if (is_number(dividend) && is_number(divisor) && !number(divisor).is_zero()) {
    return make_number(number(dividend) / number(divisor), Sort::Real);
  }
  return make(Op::Divide, Sort::Real, {dividend, divisor});
}

Term TermTable::to_real(Term term) {
  if (sort(term) == Sort::Real) return term;
  return is_number(term) ? make_number(number(term), Sort::Real) : make(Op::ToReal, Sort::Real, {term});
}

Annotation TermTable::annotation(Term forall) const {
  const auto found = annotations_.find(forall.positive());
  return found == annotations_.end() ? Annotation() : found->second;
}

void TermTable::annotate(Term forall, Annotation annotation) {
  for (Term* list : {&annotation.patterns, &annotation.excluded}) {
    if (list->valid() && has_quantifier(*list)) *list = Term();  // it could be the quantifier itself
  }
  if (annotation == Annotation()) return;
  Annotation& known = annotations_[forall.positive()];
  if (known.patterns.valid() || (known != Annotation() && !annotation.patterns.valid())) return;
  replaced_annotations_.emplace_back(forall.positive(), std::exchange(known, annotation));
}

std::string_view TermTable::keep_name(std::string_view name) {
  const std::span<const char> stored = names_.store(name);
  return {stored.data(), stored.size()};
}

std::uint32_t TermTable::hash_of(Term term) const {
  return is_number(term) ? hash_number(number(term), sort(term))
                         : hash_node(op(term), sort(term), args(term), data(term));
}

const char* TermTable::broken_invariant() const {
  for (std::uint32_t index = 0; index < size(); ++index) {
    const Term term = Term::from_index(index);
    if (!borrows_sorts_ && static_cast<std::size_t>(sort(term)) >= sorts_.size()) {
      return "a term's sort lasts as long as the term";
    }
    if (std::ranges::any_of(args(term), [&](Term arg) { return arg.index() >= index; })) {
      return "a term's arguments are older than it";
    }
    for (const Term user : nodes_[index].users) {
      if (user.valid() && (user.index() >= size() || home(args(user)) != index))
        return "a term lists only its own users";
    }
    const auto is_same_number = [&](std::uint32_t other) {
      const Node& node = nodes_[other];
      return node.op == Op::Number && node.sort == sort(term) && numbers_[node.data] == number(term);
    };
    const std::uint32_t found = is_number(term) ? node_index_.find(hash_of(term), is_same_number)
                                                : find(op(term), sort(term), args(term), data(term)).index();
    if (found != index) return "each term is the one that is found by its parts";
  }
  return nullptr;
}

TermTable::Mark TermTable::mark() const {
  return {nodes_.size(), numbers_.size(), symbols_.size(), sorts_.size(), replaced_annotations_.size(),
          args_.mark(),  names_.mark(),   domains_.mark()};
}

void TermTable::push() { scopes_.push_back(mark()); }

void TermTable::pin() { std::fill(scopes_.begin(), scopes_.end(), mark()); }

void TermTable::pin_through_plain_scopes() {
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    if (scope->symbols != symbols_.size() || scope->sorts != sorts_.size()) return;
    *scope = mark();
  }
}

bool TermTable::has_composite_sorts() const {
  return std::ranges::any_of(
      sorts_, [](const SortInfo& sort) { return sort.kind == SortKind::Array || sort.kind == SortKind::Datatype; });
}

void TermTable::pop() {
  assert(!scopes_.empty());
  truncate(scopes_.back());
  scopes_.pop_back();
}

void TermTable::discard_since(const Mark& mark) {
  for (Mark& scope : scopes_) {
    if (scope.nodes > mark.nodes) scope = mark;  // pinned since
  }
  truncate(mark);
  nodes_.shrink_to_fit();
  node_index_.shrink_to_fit();
}

void TermTable::truncate(const Mark& kept) {
  for (; nodes_.size() > kept.nodes; nodes_.pop_back()) {
    const Term term = Term::from_index(size() - 1);
    if (!replace_user(home(args(term)), term, Term())) node_index_.erase(hash_of(term), term.index());
  }
  for (; sorts_.size() > kept.sorts; sorts_.pop_back()) {
    sort_index_.erase(hash_sort(sorts_.back()), static_cast<std::uint32_t>(sorts_.size() - 1));
  }
  while (!constructors_.empty() && static_cast<std::size_t>(constructors_.rbegin()->second[0]) >= kept.symbols) {
    constructors_.erase(std::prev(constructors_.end()));
  }
  for (; replaced_annotations_.size() > kept.annotations; replaced_annotations_.pop_back()) {
    const auto& [forall, old] = replaced_annotations_.back();
    annotations_.erase(forall);
    if (old != Annotation()) annotations_.emplace(forall, old);
  }
  numbers_.resize(kept.numbers);
  symbols_.resize(kept.symbols);
  args_.truncate(kept.args);
  names_.truncate(kept.names);
  domains_.truncate(kept.domains);
}

}  // namespace probant
