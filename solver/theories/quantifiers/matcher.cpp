#include "solver/theories/quantifiers/matcher.hpp"

#include <algorithm>

namespace probant::quantifiers {

namespace {

constexpr std::uint32_t kTicksInStep = 64;
constexpr std::size_t kFewEntries = 4;  // to try them costs less than to look for fewer

using Access = Trigger::Access;

/// Greedy: after the leader, an atom whose arguments are all known has at most one entry; otherwise the more known
/// registers the better, and a ground one, which is often the encoding of a sort, tells least.
Trigger::Plan make_plan(const Trigger& trigger, std::uint32_t leader) {
  enum Knowledge : std::uint8_t { Unknown, Ground, Bound };
  std::vector<Knowledge> known(trigger.registers, Unknown);
  for (const auto& [place, term] : trigger.grounds) known[place] = Ground;
  const auto rank = [&](std::uint32_t number) {
    const Trigger::Atom& atom = trigger.atoms[number];
    const auto count = [&](Knowledge sought) {
      return std::ranges::count(atom.registers, sought, [&](std::uint32_t place) { return known[place]; });
    };
    const bool unknown_result = atom.part == Trigger::kInner && known[atom.registers.back()] == Unknown;
    return std::tuple(count(Unknown) == (unknown_result ? 1 : 0), count(Bound), count(Ground));
  };
  std::vector<std::uint32_t> rest;
  for (std::uint32_t number = 0; number < trigger.atoms.size(); ++number) rest.push_back(number);
  Trigger::Plan plan;
  for (auto next = rest.begin() + leader; !rest.empty(); next = std::ranges::max_element(rest, {}, rank)) {
    Trigger::Step& step = plan.emplace_back(Trigger::Step{*next, {}});
    const std::vector<std::uint32_t>& registers = trigger.atoms[*next].registers;
    for (auto place = registers.begin(); place != registers.end(); ++place) {
      const bool repeated = std::find(registers.begin(), place, *place) != place;
      step.accesses.push_back(known[*place] != Unknown ? Access::Known : repeated ? Access::Repeated : Access::Bind);
    }
    for (const std::uint32_t place : registers) known[place] = known[place] == Ground ? Ground : Bound;
    rest.erase(next);
  }
  return plan;
}

}  // namespace

class Matcher::Compiler {
 public:
  Compiler(Matcher& matcher, std::size_t variables) : matcher_(matcher), terms_(matcher.terms_) {
    trigger_.variables.assign(variables, kNoRegister);
  }

  Trigger run(const Pattern& pattern) {
    for (const Term part : pattern) add_atom(part, trigger_.parts++, kNoRegister);
    // Matching a sum as it is written may bring further sums.
    for (std::size_t next = 0; next != sums_.size();) {
      const auto [sum, place] = sums_[next++];
      if (!add_sum(sum, place)) add_atom(sum, Trigger::kInner, place);
    }
    for (Trigger::Sum& sum : trigger_.sums) check_if_bound(sum);
    trigger_.plans.resize(trigger_.atoms.size());
    return std::move(trigger_);
  }

 private:
  [[nodiscard]] bool is_variable(Term term) const {
    return terms_.op(term) == Op::Variable && terms_.data(term) != kWildcard;
  }

  std::uint32_t load(Term ground) {
    const Term simple = matcher_.host_.simplify(ground);
    if (terms_.sort(simple) != Sort::Bool && !terms_.args(simple).empty()) matcher_.context_.share(simple);
    trigger_.grounds.emplace_back(trigger_.registers, simple);
    return trigger_.registers++;
  }

  std::uint32_t register_of(Term arg) {
    if (!terms_.is_open(arg)) return load(arg);
    if (!is_variable(arg)) return trigger_.registers++;
    std::uint32_t& place = trigger_.variables[terms_.data(arg)];
    if (place == kNoRegister) place = trigger_.registers++;
    return place;
  }

  void add_atom(Term term, std::uint32_t part, std::uint32_t result) {
    const auto args = terms_.args(term);
    std::vector<std::uint32_t> registers;
    for (const Term arg : args) registers.push_back(register_of(arg));
    if (part == Trigger::kInner) registers.push_back(result);
    trigger_.atoms.push_back({matcher_.index_.function_of(term), part, registers});
    for (std::size_t position = 0; position < args.size(); ++position) {
      const Term arg = args[position];
      if (!terms_.is_open(arg) || terms_.op(arg) == Op::Variable) continue;
      if (is_numeric(terms_.sort(arg)) && !matcher_.context_.forms.is_leaf(arg)) {
        sums_.emplace_back(arg, registers[position]);
      } else {
        add_atom(arg, Trigger::kInner, registers[position]);
      }
    }
  }

  /// Returns false if the sum can only be matched as it is written.
  bool add_sum(Term term, std::uint32_t place) {
    const LinearForm form = matcher_.context_.forms.form(term);
    const Monomial* unknown = nullptr;
    for (const Monomial& monomial : form.monomials) {
      const auto& [leaf, coefficient] = monomial;
      if (!terms_.is_open(leaf) || (is_variable(leaf) && trigger_.variables[terms_.data(leaf)] != kNoRegister))
        continue;
      if (!is_variable(leaf) || unknown != nullptr || coefficient.abs() != 1 || terms_.sort(leaf) != terms_.sort(term))
        return false;
      unknown = &monomial;
    }
    Trigger::Sum sum{place, {}, form.constant};
    for (const Monomial& monomial : form.monomials) {
      const auto& [leaf, coefficient] = monomial;
      if (&monomial == unknown) {
        sum.unknown = register_of(leaf);
        sum.negated_unknown = coefficient.sign() < 0;
      } else {
        sum.known.emplace_back(register_of(leaf), coefficient);
      }
    }
    trigger_.sums.push_back(std::move(sum));
    return true;
  }

  /// A sum that came later, and is matched as it is written, may bind the unknown.
  void check_if_bound(Trigger::Sum& sum) const {
    const auto binds = [&](const Trigger::Atom& atom) { return std::ranges::count(atom.registers, sum.unknown) != 0; };
    if (std::ranges::none_of(trigger_.atoms, binds)) return;
    sum.known.emplace_back(std::exchange(sum.unknown, kNoRegister), Rational(sum.negated_unknown ? -1 : 1));
  }

  Matcher& matcher_;
  TermTable& terms_;
  Trigger trigger_;
  std::vector<std::pair<Term, std::uint32_t>> sums_;  // with their registers; they wait for all else to bind variables
};

Trigger Matcher::compile(const Pattern& pattern, std::size_t variables) {
  return Compiler(*this, variables).run(pattern);
}

bool Matcher::run(Trigger& trigger, const Receiver& receiver) {
  const auto is_empty = [&](const Trigger::Atom& atom) { return index_.applications(atom.function).empty(); };
  if (std::ranges::any_of(trigger.atoms, is_empty)) return true;
  trigger_ = &trigger;
  receiver_ = &receiver;
  anchors_.resize(trigger.parts);
  registers_.assign(trigger.registers, {});
  std::uint32_t ground = 0;
  for (const auto& [place, term] : trigger.grounds) {
    registers_[place] = {term, index_.class_of(term)};
    ground = mix(ground, registers_[place].key.code());
  }
  in_full_ = std::exchange(trigger.ground, ground) != ground || !trigger.is_current;
  // Looking at all atoms before any leads keeps the registers that are not ground empty.
  std::vector<TermIndex::Ids> entries;
  for (std::uint32_t atom = 0; atom < trigger.atoms.size(); ++atom) entries.push_back(lead_entries(atom));
  if (in_full_) {
    const auto fewest = std::ranges::min_element(entries, {}, &TermIndex::Ids::size);
    return trigger.is_current = lead(trigger, static_cast<std::uint32_t>(fewest - entries.begin()), *fewest);
  }
  for (std::uint32_t atom = 0; atom < trigger.atoms.size() && trigger.is_current; ++atom)
    trigger.is_current = lead(trigger, atom, entries[atom]);
  return trigger.is_current;
}

/// A list that has all entries with which the atom may lead.
TermIndex::Ids Matcher::lead_entries(std::uint32_t atom) {
  const auto& [function, part, registers] = trigger_->atoms[atom];
  TermIndex::Ids fewest = in_full_ ? index_.applications(function) : index_.novel(function);
  for (std::uint32_t position = 0; position < registers.size() && fewest.size() > kFewEntries; ++position) {
    const Term key = registers_[registers[position]].key;
    if (!key.valid()) continue;
    const TermIndex::Ids entries = index_.applications(function, position, key);
    if (entries.size() < fewest.size()) fewest = entries;
  }
  return fewest;
}

/// Returns false to stop, as do the next two.
bool Matcher::lead(Trigger& trigger, std::uint32_t atom, TermIndex::Ids entries) {
  if (entries.empty()) return true;
  if (trigger.plans[atom].empty()) trigger.plans[atom] = make_plan(trigger, atom);
  plan_ = &trigger.plans[atom];
  return std::ranges::all_of(entries, [&](TermIndex::Id id) { return enter(0, id, 0); });
}

bool Matcher::join(std::size_t at, Generation generation) {
  if (at == plan_->size()) {
    return !std::ranges::all_of(trigger_->sums, [&](const Trigger::Sum& sum) { return solve(sum); }) ||
           yield(generation);
  }
  const Trigger::Step& step = (*plan_)[at];
  const auto& [function, part, registers] = trigger_->atoms[step.atom];
  TermIndex::Ids fewest = index_.applications(function);
  // Encodings of sorts come first among the arguments, and tell the least.
  for (auto position = static_cast<std::uint32_t>(registers.size()); position-- > 0 && fewest.size() > kFewEntries;) {
    if (step.accesses[position] != Access::Known) continue;
    const TermIndex::Ids entries = index_.applications(function, position, registers_[registers[position]].key);
    if (entries.size() < fewest.size()) fewest = entries;
  }
  return std::ranges::all_of(fewest, [&](TermIndex::Id id) { return enter(at, id, generation); });
}

bool Matcher::enter(std::size_t at, TermIndex::Id id, Generation generation) {
  if (++ticks_ % kTicksInStep == 0 && !context_.budget.spend()) return false;
  const TermIndex::Application& entry = index_[id];
  if (!entry.is_live) return true;
  const Trigger::Step& step = (*plan_)[at];
  const auto& [function, part, registers] = trigger_->atoms[step.atom];
  if (!in_full_ && step.atom <= plan_->front().atom) {
    // A part's own result is of no account.
    const bool is_new =
        entry.novelty >= (part == Trigger::kInner ? TermIndex::Novelty::Result : TermIndex::Novelty::Arguments);
    if (is_new != (at == 0)) return true;
  }
  for (std::uint32_t position = 0; position < registers.size(); ++position) {
    Register& held = registers_[registers[position]];
    const Term key = index_.key(entry, position);
    if (step.accesses[position] == Access::Bind) {
      held = {position < entry.arity ? terms_.arg(entry.term, position) : entry.term, key};
    } else if (held.key != key) {
      return true;
    }
  }
  if (part != Trigger::kInner) anchors_[part] = entry.term;
  return join(at + 1, std::max(generation, entry.generation));
}

bool Matcher::solve(const Trigger::Sum& sum) {
  const auto simplest = [&](std::uint32_t place) {
    return terms_.is_number(registers_[place].key) ? registers_[place].key : registers_[place].term;
  };
  const Term target = simplest(sum.total);
  const Sort sort = terms_.sort(target);
  std::vector<Monomial> known;
  for (const auto& [place, coefficient] : sum.known) known.push_back({simplest(place), coefficient});
  const Term others = context_.forms.make_term(known, sum.constant, sort);
  const LinearForm rest =
      sum.negated_unknown ? context_.forms.difference(others, target) : context_.forms.difference(target, others);
  if (sum.unknown == kNoRegister) {
    return (rest.monomials.empty() && rest.constant.is_zero()) || index_.class_of(others) == registers_[sum.total].key;
  }
  const Term value = context_.forms.make_term(rest.monomials, rest.constant, sort);
  registers_[sum.unknown] = {value, index_.class_of(value)};
  return true;
}

bool Matcher::yield(Generation generation) {
  values_.clear();
  for (const std::uint32_t place : trigger_->variables) {
    const Register held = place == kNoRegister ? Register() : registers_[place];
    values_.push_back(held.key.valid() && held.key.positive() == kTrue ? held.key : held.term);
  }
  return (*receiver_)({values_, anchors_, generation});
}

}  // namespace probant::quantifiers
