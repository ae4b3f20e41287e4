#include "solver/input/symbols.hpp"

#include <algorithm>
#include <cstring>
#include <new>
#include <utility>

#include "solver/input/datatype_reader.hpp"
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"

namespace probant::input {

namespace {

constexpr std::size_t kWordBytes = 8;

constexpr std::pair<std::string_view, Reserved> kReservedWords[] = {
    {"let", Reserved::Let},     {"!", Reserved::Annotation},  {"_", Reserved::Indexed},     {"as", Reserved::As},
    {"match", Reserved::Match}, {"forall", Reserved::Forall}, {"exists", Reserved::Exists}, {"par", Reserved::Par},
};

template <typename Word>
std::uint64_t load(const char* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Of all bytes but the last: themselves if they fit, by loads that overlap; else a hash.
std::uint64_t key_of(std::string_view text) {
  const char* bytes = text.data();
  const std::size_t size = text.empty() ? 0 : text.size() - 1;
  if (size > kWordBytes) {
    std::uint64_t key = load<std::uint64_t>(bytes + size - kWordBytes);
    for (std::size_t at = 0; at + kWordBytes < size; at += kWordBytes) {
      key *= 0x9e3779b97f4a7c15U;
      key = (key ^ (key >> 29)) + load<std::uint64_t>(bytes + at);
    }
    return key;
  }
  if (size >= 4) return load<std::uint32_t>(bytes) | load<std::uint32_t>(bytes + size - 4) << 32;
  if (size == 0) return 0;
  return load<std::uint8_t>(bytes) | load<std::uint8_t>(bytes + size / 2) << 8 |
         load<std::uint8_t>(bytes + size - 1) << 16;
}

/// Tools number their names and use them in order, so the last byte moves the hash only a little.
std::uint32_t hash_of(std::uint64_t key, std::string_view text) {
  const std::uint64_t spread = (key + text.size()) * 0xbf58476d1ce4e5b9U;
  return mix_nearby(mix(0, spread), text.empty() ? 0 : static_cast<unsigned char>(text.back()));
}

}  // namespace

Symbols::Symbols() {
  records_.reserve(4 * operators().size());
  std::int16_t position = 0;
  for (const Operator& op : operators()) at(intern(op.name)).op = position++;
  for (const auto& [word, reserved] : kReservedWords) at(intern(word)).reserved = reserved;
  for (const TheorySort& sort : theory_sorts()) {
    if (sort.indices == 0) set_sort(intern(sort.name), {sort.kind, sort.arity, 0, {}, {}, &sort});
  }
  theory_sort_count_ = sorts_.size();
}

inline Name Symbols::find(std::string_view text, std::uint64_t key) const {
  return index_.find(hash_of(key, text), [&](Name candidate) {
    const Record& record = records_[candidate];
    if (record.key != key || record.size != text.size()) return false;
    return text.size() > kWordBytes + 1 ? this->text(candidate) == text
                                        : text.empty() || this->text(candidate).back() == text.back();
  });
}

Name Symbols::intern(std::string_view text) {
  const std::uint64_t key = key_of(text);
  const Name name = find(text, key);
  return name != IdTable::kAbsent ? name : add(text, key);
}

bool Symbols::declares_function(std::string_view name) const {
  const Name found = find(name, key_of(name));
  return found != IdTable::kAbsent && (*this)[found].function.role != Role::None;
}

bool Symbols::declares_sort(std::string_view name) const {
  if (lasting_parameters.contains(name) && theory_sort(name) == nullptr) return true;
  const Name found = find(name, key_of(name));
  return found != IdTable::kAbsent && (*this)[found].sort != kNone && (*this)[found].sort >= theory_sort_count_;
}

const SortSymbol* Symbols::theory_sort(std::string_view name) const {
  for (const SortSymbol& symbol : std::span(sorts_).first(theory_sort_count_)) {
    if (symbol.theory->name == name) return &symbol;
  }
  return nullptr;
}

Name Symbols::add(std::string_view text, std::uint64_t key) {
  if (bytes_.size() + text.size() >= kNone) throw std::bad_alloc();
  const auto name = static_cast<Name>(records_.size());
  records_.push_back({key, static_cast<std::uint32_t>(bytes_.size()), static_cast<std::uint32_t>(text.size()), {}});
  bytes_ += text;
  index_.insert(hash_of(key, text), name);
  return name;
}

void Symbols::set_sort(Name name, SortSymbol symbol) {
  at(name).sort = static_cast<std::uint32_t>(sorts_.size());
  sorts_.push_back(std::move(symbol));
}

void Symbols::declare(Name name, const Function& function, std::size_t offset) {
  Meanings& meanings = at(name);
  if (meanings.function.role != Role::None) throw SyntaxError(cite(text(name)) + " is already declared", offset);
  if (meanings.op >= 0 && operators()[meanings.op].is_core()) {
    throw SyntaxError(cite(text(name)) + " is an operator of the Core theory", offset);
  }
  declarations_.push_back({name, kNone, false});
  meanings.function = function;
}

std::vector<Function> Symbols::functions(Name name) const {
  const Function& function = (*this)[name].function;
  return function.is_overloaded ? overloads_.at(name) : std::vector{function};
}

void Symbols::declare_or_overload(TermTable& terms, Name name, const Function& function, std::size_t offset) {
  if ((*this)[name].function.role == Role::None) return declare(name, function, offset);
  const auto can_share = [](const Function& each) {
    return !each.polymorphic && (each.role == Role::Declared || (each.role == Role::Defined && each.has_parameters));
  };
  const auto are_alike = [](Sort one, Sort other) { return one == other || (is_numeric(one) && is_numeric(other)); };
  const std::string taken = cite(text(name)) + " is already declared";
  std::vector<Function> all = functions(name);
  for (const Function& old : all) {
    if (!can_share(old) || !can_share(function) || old.role != function.role) throw SyntaxError(taken, offset);
    const SymbolInfo& known = terms.info(old.symbol);
    const SymbolInfo& added = terms.info(function.symbol);
    if (!std::ranges::equal(known.domain, added.domain, are_alike)) continue;
    if (!std::ranges::equal(known.domain, added.domain)) {
      throw SyntaxError(taken + ", and a call could be of either, as an Int may stand for a Real", offset);
    }
    if (known.range != added.range) continue;
    if (old.role != Role::Declared || old.is_own) throw SyntaxError(taken, offset);
    return;
  }
  all.push_back(function);
  for (const Function& each : all) terms.set_overloaded(each.symbol);
  overloads_[name] = std::move(all);
  at(name).function.is_overloaded = at(name).function.has_parameters = true;
  declarations_.push_back({name, kNone, false, false, true});
}

void Symbols::forget_overload(Name name) {
  std::vector<Function>& all = overloads_.at(name);
  all.pop_back();
  if (all.size() > 1) return;
  at(name).function = all[0];
  overloads_.erase(name);
}

void Symbols::declare_member(TermTable& terms, Name name, const Function& member, std::size_t offset) {
  Function& old = at(name).function;
  if (old.role == member.role && datatype_of(terms, old.symbol) != datatype_of(terms, member.symbol)) {
    terms.set_overloaded(old.symbol);
    terms.set_overloaded(member.symbol);
    old = {};
  }
  declare(name, member, offset);
  declarations_.back().is_member = true;
  members_[name].push_back(member.symbol);
}

void Symbols::forget_member(Name name) {
  std::vector<Symbol>& members = members_[name];
  members.pop_back();
  if (!members.empty()) {
    at(name).function.symbol = members.back();
    return;
  }
  at(name).function = {};
  members_.erase(name);
}

void Symbols::declare_sort(Name name, SortSymbol symbol, std::size_t offset) {
  const std::uint32_t hidden = at(name).sort;
  if (hidden != kNone && (sorts_[hidden].kind == SortKind::Declared || sorts_[hidden].kind == SortKind::Datatype ||
                          sorts_[hidden].kind == SortKind::Bool || sorts_[hidden].kind == SortKind::Parameter)) {
    throw SyntaxError("the sort " + cite(text(name)) + " is already declared", offset);
  }
  declarations_.push_back({name, hidden, true});
  set_sort(name, std::move(symbol));
}

std::optional<Sort> Symbols::only_declared_sort() const {
  std::vector<const SortSymbol*> declared;
  for (const std::vector<Declaration>* list : {&globals_, &declarations_}) {
    for (const Declaration& declaration : *list) {
      if (!declaration.is_sort) continue;
      const SortSymbol& symbol = sort_symbol(declaration.name);
      if (symbol.kind == SortKind::Declared && symbol.declaration != 0) declared.push_back(&symbol);
    }
  }
  return declared.size() == 1 ? declared[0]->body : std::nullopt;
}

std::vector<Name> Symbols::with_role(Role role) const {
  std::vector<Name> names;
  for (const std::vector<Declaration>* list : {&globals_, &declarations_}) {
    for (const Declaration& declaration : *list) {
      if (!declaration.is_sort && (*this)[declaration.name].function.role == role) names.push_back(declaration.name);
    }
  }
  return names;
}

std::vector<Symbol> Symbols::declared_functions() const {
  std::vector<Symbol> symbols;
  for (const std::vector<Declaration>* list : {&globals_, &declarations_}) {
    for (const Declaration& declaration : *list) {
      if (declaration.is_sort || declaration.is_overload) continue;
      for (const Function& function : functions(declaration.name)) {
        if (function.role == Role::Declared) symbols.push_back(function.symbol);
      }
    }
  }
  return symbols;
}

void Symbols::bind(Name name, Term value, std::size_t group, std::size_t offset) {
  Meanings& meanings = at(name);
  if (meanings.binding != kNone && meanings.binding >= group) {
    throw SyntaxError(cite(text(name)) + " is bound twice", offset);
  }
  bindings_.push_back({name, meanings.bound, meanings.binding, meanings.sort});
  meanings.bound = value;
  meanings.binding = static_cast<std::uint32_t>(bindings_.size() - 1);
}

void Symbols::bind_sort(Name name, Sort value, std::size_t group, std::size_t offset) {
  bind(name, at(name).bound, group, offset);
  set_sort(name, {SortKind::Declared, 0, 0, value, {}});
}

void Symbols::unbind(std::size_t count) {
  for (; bindings_.size() > count; bindings_.pop_back()) {
    const Binding& binding = bindings_.back();
    Meanings& meanings = at(binding.name);
    meanings.bound = binding.hidden;
    meanings.binding = binding.hidden_binding;
    meanings.sort = binding.hidden_sort;
  }
}

void Symbols::undo(const Mark& mark) {
  for (; declarations_.size() > mark.declarations; declarations_.pop_back()) {
    const Declaration& declaration = declarations_.back();
    if (declaration.is_sort) {
      at(declaration.name).sort = declaration.hidden_sort;
    } else if (declaration.is_member) {
      forget_member(declaration.name);
    } else if (declaration.is_overload) {
      forget_overload(declaration.name);
    } else {
      at(declaration.name).function = {};
    }
  }
  sorts_.resize(std::max(mark.sorts, floor_.sorts));
  for (; records_.size() > std::max(mark.names, floor_.names); records_.pop_back()) {
    const Record& record = records_.back();
    const auto name = static_cast<Name>(records_.size() - 1);
    index_.erase(hash_of(record.key, text(name)), name);
    bytes_.resize(record.offset);
  }
}

bool Symbols::make_global(const Mark& mark) {
  if (declarations_.size() <= mark.declarations) return false;
  const auto first = declarations_.begin() + static_cast<std::ptrdiff_t>(mark.declarations);
  globals_.insert(globals_.end(), first, declarations_.end());
  declarations_.erase(first, declarations_.end());
  floor_ = this->mark();
  return true;
}

}  // namespace probant::input
