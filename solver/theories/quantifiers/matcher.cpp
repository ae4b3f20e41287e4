#include "solver/theories/quantifiers/matcher.hpp"

#include <algorithm>

namespace probant::quantifiers {

namespace {

constexpr std::uint32_t kTicksInStep = 64;

}  // namespace

class Matcher::Compiler {
 public:
  Compiler(Matcher& matcher, std::size_t variables) : matcher_(matcher), terms_(matcher.terms_) {
    program_.variables.assign(variables, kNoRegister);
  }

  Program run(const Pattern& pattern, std::uint32_t leader) {
    add_part(pattern[leader], leader, Instruction::Lead);
    const std::uint32_t depth = program_.depth;
    std::vector<std::uint32_t> rest;
    for (std::uint32_t part = 0; part < pattern.size(); ++part) {
      if (part != leader) rest.push_back(part);
    }
    while (!rest.empty()) {
      const auto next =
          std::ranges::max_element(rest, {}, [&](std::uint32_t part) { return known_variables(pattern[part]); });
      add_part(pattern[*next], *next, Instruction::Scan);
      rest.erase(next);
    }
    while (!sums_.empty()) {
      const Goal goal = sums_.front();
      sums_.erase(sums_.begin());
      if (!add_sum(goal)) add_application(goal.term, {.kind = Instruction::Descend, .in = goal.place}, goal.depth);
    }
    // What a sum matched may lie below any part.
    if (program_.depth != depth && !had_sums_) program_.depth = depth;
    return std::move(program_);
  }

 private:
  /// A term of the pattern, and the register that must match it.
  struct Goal {
    Term term;
    std::uint32_t place;
    std::uint32_t depth;
  };

  /// The register of a variable that has one, else none.
  [[nodiscard]] std::uint32_t register_of(Term term) const {
    return terms_.op(term) == Op::Variable && terms_.data(term) != kWildcard ? program_.variables[terms_.data(term)]
                                                                             : kNoRegister;
  }

  [[nodiscard]] std::ptrdiff_t known_variables(Term part) const {
    return std::ranges::count_if(terms_.args(part), [&](Term arg) { return register_of(arg) != kNoRegister; });
  }

  std::uint32_t load(Term ground) {
    const Term simple = matcher_.host_.simplify(ground);
    if (terms_.sort(simple) != Sort::Bool && !terms_.args(simple).empty()) matcher_.context_.share(simple);
    program_.grounds.emplace_back(program_.registers, simple);
    return program_.registers++;
  }

  void add_part(Term term, std::uint32_t part, Instruction::Kind kind) {
    Instruction instruction{.kind = kind, .part = part};
    const auto args = terms_.args(term);
    // Encodings of sorts come first among the arguments, and tell the least.
    for (std::uint32_t position = 0; kind == Instruction::Scan && position < args.size(); ++position) {
      if (register_of(args[position]) == kNoRegister) continue;
      instruction.in = register_of(args[position]);
      instruction.position = position;
    }
    add_application(term, instruction, 0);
  }

  void add_application(Term term, Instruction instruction, std::uint32_t depth) {
    const auto args = terms_.args(term);
    program_.depth = std::max(program_.depth, depth);
    if (terms_.op(term) == Op::Select) matcher_.array_sorts_.insert(terms_.sort(args[0]));
    instruction.function = matcher_.index_.function_of(term);
    instruction.out = program_.registers;
    program_.registers += static_cast<std::uint32_t>(args.size());
    program_.code.push_back(instruction);
    std::vector<Goal> below;
    for (std::uint32_t place = instruction.out; const Term arg : args) {
      if (!terms_.is_open(arg) || register_of(arg) != kNoRegister) {
        const std::uint32_t known = terms_.is_open(arg) ? register_of(arg) : load(arg);
        program_.code.push_back({.kind = Instruction::Compare, .in = known, .out = place});
      } else if (terms_.op(arg) != Op::Variable) {
        const bool sum = is_numeric(terms_.sort(arg)) && !matcher_.context_.forms.is_leaf(arg);
        (sum ? sums_ : below).push_back({arg, place, depth + 1});
        had_sums_ = had_sums_ || sum;
      } else if (terms_.data(arg) != kWildcard) {
        program_.variables[terms_.data(arg)] = place;
      }
      ++place;
    }
    for (const Goal& goal : below)
      add_application(goal.term, {.kind = Instruction::Descend, .in = goal.place}, goal.depth);
  }

  /// Returns false if the sum can only be matched as it is written.
  bool add_sum(const Goal& goal) {
    const LinearForm form = matcher_.context_.forms.form(goal.term);
    Program::Sum sum{{}, form.constant, false};
    Term unknown;
    for (const auto& [leaf, coefficient] : form.monomials) {
      if (!terms_.is_open(leaf) || register_of(leaf) != kNoRegister) {
        sum.known.emplace_back(terms_.is_open(leaf) ? register_of(leaf) : load(leaf), coefficient);
        continue;
      }
      const bool variable = terms_.op(leaf) == Op::Variable && terms_.data(leaf) != kWildcard;
      if (!variable || unknown.valid() || coefficient.abs() != 1 || terms_.sort(leaf) != terms_.sort(goal.term))
        return false;
      unknown = leaf;
      sum.negated_unknown = coefficient.sign() < 0;
    }
    Instruction instruction{
        .kind = Instruction::Solve, .in = goal.place, .position = static_cast<std::uint32_t>(program_.sums.size())};
    if (unknown.valid()) instruction.out = program_.variables[terms_.data(unknown)] = program_.registers++;
    program_.code.push_back(instruction);
    program_.sums.push_back(std::move(sum));
    return true;
  }

  Matcher& matcher_;
  TermTable& terms_;
  Program program_;
  std::vector<Goal> sums_;  // they wait until all else has bound its variables
  bool had_sums_ = false;
};

Trigger Matcher::compile(const Pattern& pattern, std::size_t variables) {
  Trigger trigger;
  for (std::uint32_t leader = 0; leader < pattern.size(); ++leader) {
    trigger.programs.push_back(Compiler(*this, variables).run(pattern, leader));
  }
  return trigger;
}

bool Matcher::run(Trigger& trigger, std::uint32_t round, const Receiver& receiver) {
  for (const Program& program : trigger.programs) {
    if (index_.applications(program.code[0].function).empty()) return true;
  }
  std::uint32_t ground = 0;
  for (const auto& [place, term] : trigger.programs[0].grounds) ground = mix(ground, index_.class_of(term).code());
  const bool in_full = trigger.round + 1 != round || trigger.ground != ground ||
                       std::ranges::any_of(trigger.programs, [](const Program& program) {
                         return program.depth > TermIndex::kMaxChangeDepth;
                       });
  trigger.round = round;
  trigger.ground = ground;
  receiver_ = &receiver;
  anchors_.resize(trigger.programs.size());
  for (const Program& program : std::span(trigger.programs).first(in_full ? 1 : trigger.programs.size())) {
    deepest_change_ = in_full ? UINT8_MAX : static_cast<std::uint8_t>(program.depth);
    if (index_.change(program.code[0].function) > deepest_change_) continue;
    program_ = &program;
    if (registers_.size() < program.registers) registers_.resize(program.registers);
    for (const auto& [place, term] : program.grounds) registers_[place] = {term, index_.class_of(term)};
    if (!execute(0, 0)) return false;
  }
  return true;
}

/// Runs the program from `at`, for each way to go on. Returns false to stop.
bool Matcher::execute(std::size_t at, Generation generation) {
  for (; at < program_->code.size(); ++at) {
    const Instruction& instruction = program_->code[at];
    if (instruction.kind == Instruction::Compare) {
      if (registers_[instruction.in].key != registers_[instruction.out].key) return true;
    } else if (instruction.kind == Instruction::Solve) {
      if (!solve(instruction)) return true;
    } else if (instruction.in == kNoRegister) {
      return std::ranges::all_of(index_.applications(instruction.function), [&](std::uint32_t id) {
        return (instruction.kind == Instruction::Lead && index_[id].change > deepest_change_) ||
               enter(at, id, generation);
      });
    } else {
      const std::uint32_t position =
          instruction.kind == Instruction::Descend ? TermIndex::kResult : instruction.position;
      return std::ranges::all_of(index_.applications(instruction.function, position, registers_[instruction.in].key),
                                 [&](TermIndex::Entry entry) { return enter(at, entry.application, generation); });
    }
  }
  return yield(generation);
}

bool Matcher::enter(std::size_t at, std::uint32_t application, Generation generation) {
  if (++ticks_ % kTicksInStep == 0 && !context_.budget.spend()) return false;
  const Instruction& instruction = program_->code[at];
  const TermIndex::Application& entered = index_[application];
  const auto args = terms_.args(entered.term);
  for (std::uint32_t position = 0; position < args.size(); ++position) {
    registers_[instruction.out + position] = {args[position], index_.argument(entered, position)};
  }
  if (instruction.kind != Instruction::Descend) anchors_[instruction.part] = entered.term;
  return execute(at + 1, std::max(generation, entered.generation));
}

bool Matcher::solve(const Instruction& instruction) {
  const Program::Sum& sum = program_->sums[instruction.position];
  const auto simplest = [&](std::uint32_t place) {
    return terms_.is_number(registers_[place].key) ? registers_[place].key : registers_[place].term;
  };
  const Term target = simplest(instruction.in);
  const Sort sort = terms_.sort(target);
  std::vector<Monomial> known;
  for (const auto& [place, coefficient] : sum.known) known.push_back({simplest(place), coefficient});
  const Term others = context_.forms.make_term(known, sum.constant, sort);
  const LinearForm rest =
      sum.negated_unknown ? context_.forms.difference(others, target) : context_.forms.difference(target, others);
  if (instruction.out == kNoRegister) {
    return (rest.monomials.empty() && rest.constant.is_zero()) ||
           index_.class_of(others) == registers_[instruction.in].key;
  }
  const Term value = context_.forms.make_term(rest.monomials, rest.constant, sort);
  registers_[instruction.out] = {value, index_.class_of(value)};
  return true;
}

bool Matcher::yield(Generation generation) {
  values_.clear();
  for (const std::uint32_t place : program_->variables) {
    const Register held = place == kNoRegister ? Register() : registers_[place];
    values_.push_back(held.key.valid() && held.key.positive() == kTrue ? held.key : held.term);
  }
  return (*receiver_)({values_, anchors_, generation});
}

}  // namespace probant::quantifiers
