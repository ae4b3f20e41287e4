// The library on the typed solver. Each call also writes its command to the transcript, which only the checker reads.
#include "solver/api/probant.hpp"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <bitset>
#include <charconv>
#include <cmath>
#include <limits>
#include <new>
#include <utility>

#include "solver/api/checker_protocol.hpp"
#include "solver/api/term_store.hpp"
#include "solver/api/utf8.hpp"
#include "solver/base/watch.hpp"
#include "solver/input/bitvector_literals.hpp"
#include "solver/input/string_literals.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/too_large.hpp"
#include "solver/theories/strings/semantics.hpp"

namespace probant::smt {

namespace {

using Id = api::TermStore::Id;

constexpr std::string_view kLabel = ".a";

std::string find_checker(const Config& config, const char* own_checker) {
  if (!config.checker.empty()) return config.checker;
  for (const std::string& path : {std::string(own_checker), api::checker_beside_program()}) {
    if (access(path.c_str(), X_OK) == 0) return path;
  }
  return "probant-check";
}

probant::Limits translate(const Limits& limits) {
  if (!std::isfinite(limits.seconds) || limits.seconds < 0) throw Error("a time limit must be finite and not negative");
  return {limits.seconds, limits.megabytes, limits.steps};
}

api::Settings translate(const Config& config, const char* own_checker) {
  api::Settings settings;
  settings.options.seed = static_cast<std::int32_t>(config.seed & INT32_MAX);
  settings.limits = translate(config.limits);
  settings.core = static_cast<CoreKind>(config.cores);
  if (config.check) settings.checker = find_checker(config, own_checker);
  return settings;
}

std::string print_integer(std::int64_t value, std::string_view suffix) {
  const std::string digits = std::to_string(value).append(suffix);
  return value < 0 ? "(- " + digits.substr(1) + ")" : digits;
}

}  // namespace

struct Solver::State {
  State(const Config& config, const char* own_checker)
      : certifier(translate(config, own_checker)),
        solver(certifier, lexer),
        transcript(certifier, config.record),
        store(solver, transcript),
        limits(certifier.settings().limits) {
    certifier.embed({});
    certifier.follow_dialogue();
    transcript.write("(set-option :produce-models true)\n(set-option :produce-unsat-cores true)\n");
    if (config.record) {
      transcript.write("(set-option :produce-proofs true)\n");
      certifier.start_recording();
    }
    transcript.write("(set-logic ALL)\n");
  }

  /// For a call that gives the solver no command, and so has no limits. Turns the reader's errors into the library's.
  template <typename Make>
  auto build(Make make) {
    certifier.begin_reading({});
    try {
      return make();
    } catch (const input::SyntaxError& error) {
      throw Error(error.what());
    }
  }

  /// For one that does. If memory runs out or a limit is well past, it and all later ones have no effect.
  template <typename Command>
  void perform(Command command) {
    if (solver.has_given_up()) return;
    certifier.begin_reading(limits);
    try {
      command();
    } catch (const input::SyntaxError& error) {
      throw Error(error.what());
    } catch (const LimitReached&) {
      give_up();
    } catch (const TooLarge&) {
      give_up();
    } catch (const std::bad_alloc&) {
      give_up();
    }
  }

  /// Terms can still be made afterwards, so the solver needs a sound table with as many scopes.
  void give_up() {
    solver.give_up();
    solver.reset();
    solver.terms().set_watch({});
    for (std::size_t scope = 0; scope < scopes.size(); ++scope) solver.push(1);
    store.sorts().forget();
  }

  std::string mention(Id term) {
    return build([&] { return store.mention(term); });
  }

  void require_sort(Id term, std::string_view sort, const std::string& role) {
    const std::string& given = store.sorts().text(store.sort(term));
    if (given != sort) throw Error(role + " must have sort " + std::string(sort) + ", not " + given);
  }

  void require_memory() const {
    if (solver.has_given_up()) throw Error("the session has run out of memory or time");
  }

  void require_record() const {
    if (!transcript.is_recorded()) throw Error("nothing is recorded without Config::record");
  }

  api::Certifier certifier;
  input::Lexer lexer;
  api::TypedSolver solver;
  api::Transcript transcript;
  api::TermStore store;
  probant::Limits limits;
  std::vector<Term> tracked;  // by the number in the label
  std::vector<std::size_t> scopes;
  std::vector<Term> assumptions;
};

Solver::Solver(const Config& config, const char* own_checker) : state_(std::make_unique<State>(config, own_checker)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Solver::State& Solver::state() const {
  if (!state_) throw Error("the solver was moved from");
  return *state_;
}

template <typename Kind>
std::uint32_t Solver::index_of(Handle<Kind> handle) const {
  if (handle.owner_ == nullptr) throw Error("a sort, function or term is empty");
  if (handle.owner_ != &state()) throw Error("a sort, function or term belongs to another solver");
  return handle.index_;
}

std::vector<std::uint32_t> Solver::indices_of(const std::vector<Term>& terms) const {
  std::vector<Id> indices;
  indices.reserve(terms.size());
  for (const Term term : terms) indices.push_back(index_of(term));
  return indices;
}

Sort Solver::sort(std::string_view text) {
  return {&state(), state().build([&] { return state().store.read_sort(text); })};
}

Sort Solver::bitvector_sort(std::uint32_t width) {
  State& self = state();
  return {&self, self.build([&] {
            return self.store.sorts().id_of(Words(self.solver.terms()).sort(input::checked_width(width)));
          })};
}

Sort Solver::float_sort(std::uint32_t exponent_bits, std::uint32_t precision) {
  return sort("(_ FloatingPoint " + std::to_string(exponent_bits) + " " + std::to_string(precision) + ")");
}

Sort Solver::declare_sort(std::string_view name) {
  return {&state(), state().build([&] { return state().store.declare_sort(name); })};
}

Sort Solver::array_sort(Sort index, Sort element) {
  State& self = state();
  return {&self, self.build([&] {
            api::SortStore& sorts = self.store.sorts();
            const probant::Sort indices = sorts.sort(index_of(index));
            return sorts.id_of(probant::array_sort(self.solver.terms(), indices, sorts.sort(index_of(element))));
          })};
}

void Solver::declare_datatypes(std::string_view command) {
  state().build([&] { state().store.declare_datatypes(command); });
}

Sort Solver::sort_of(Term term) const { return {&state(), state().store.sort(index_of(term))}; }

Term Solver::constant(std::string_view name, Sort sort) { return apply(function(name, {}, sort), {}); }

Function Solver::function(std::string_view name, const std::vector<Sort>& domain, Sort range) {
  std::vector<Id> sorts;
  sorts.reserve(domain.size());
  for (const Sort sort : domain) sorts.push_back(index_of(sort));
  return {&state(), state().build([&] { return state().store.declare(name, std::move(sorts), index_of(range)); })};
}

Term Solver::integer(std::int64_t value) {
  return {&state(), state().store.number(value, probant::Sort::Int, print_integer(value, ""))};
}

Term Solver::real(std::int64_t numerator, std::int64_t denominator) {
  if (denominator == 0) throw Error("the denominator is 0");
  const std::string top = print_integer(numerator, ".0");
  std::string text = denominator == 1 ? top : "(/ " + top + " " + print_integer(denominator, ".0") + ")";
  return {&state(), state().store.number(Rational(numerator) / denominator, probant::Sort::Real, std::move(text))};
}

Term Solver::bitvector(std::uint64_t value, std::uint32_t width) {
  State& self = state();
  return {&self, self.build([&] {
            TermTable& terms = self.solver.terms();
            const std::string name = "bv" + std::to_string(value);
            const auto word = input::read_numeral(terms, name, {terms.make_number(width, probant::Sort::Int)}, 1);
            return self.store.number(terms.number(word), terms.sort(word),
                                     "(_ " + name + " " + std::to_string(width) + ")");
          })};
}

Term Solver::floating(double value, std::uint32_t exponent_bits, std::uint32_t precision) {
  const std::string bits = std::bitset<64>(std::bit_cast<std::uint64_t>(value)).to_string();
  return literal("((_ to_fp " + std::to_string(exponent_bits) + " " + std::to_string(precision) +
                 ") roundNearestTiesToEven ((_ to_fp 11 53) #b" + bits + "))");
}

Term Solver::string(std::string_view text) {
  const std::optional<std::u32string> codes = api::decode_utf8(text);
  if (!codes) throw Error("a string is not UTF-8");
  if (std::ranges::any_of(*codes, [](char32_t code) { return code > strings::kLastCharacter; })) {
    throw Error("a string has a character above 0x2FFFF");
  }
  return literal(strings::print_text(*codes));
}

Term Solver::const_array(Sort array, Term element) {
  return apply("(as const " + state().store.sorts().text(index_of(array)) + ")", {element});
}

Term Solver::literal(std::string_view text) {
  return {&state(), state().build([&] { return state().store.read_literal(text); })};
}

Term Solver::apply(std::string_view op, const std::vector<Term>& arguments) {
  return {&state(), state().build([&] { return state().store.apply(op, indices_of(arguments)); })};
}

Term Solver::apply(Function function, const std::vector<Term>& arguments) {
  return {&state(), state().build([&] { return state().store.call(index_of(function), indices_of(arguments)); })};
}

Term Solver::quantify(std::string_view binder, const std::vector<Term>& constants, Term body,
                      const std::vector<std::vector<Term>>& patterns) {
  State& self = state();
  self.require_sort(index_of(body), "Bool", "the body of a quantifier");
  std::vector<std::vector<Id>> lists;
  lists.reserve(patterns.size());
  for (const std::vector<Term>& pattern : patterns) lists.push_back(indices_of(pattern));
  return {&self, self.build([&] {
            return self.store.quantify(binder == "exists", indices_of(constants), index_of(body), lists);
          })};
}

void Solver::add(Term formula) {
  State& self = state();
  const Id id = index_of(formula);
  self.require_sort(id, "Bool", "an assertion");
  self.transcript.write("(assert " + self.mention(id) + ")\n");
  self.perform([&] { self.solver.assert_formula(self.store.core(id)); });
}

void Solver::track(Term formula) {
  State& self = state();
  const Id id = index_of(formula);
  self.require_sort(id, "Bool", "an assertion");
  const std::string label = std::string(kLabel) + std::to_string(self.tracked.size());
  self.transcript.write("(assert (! " + self.mention(id) + " :named " + label + "))\n");
  self.perform([&] { self.solver.assert_formula(self.store.core(id), Naming::Tracked, label); });
  self.tracked.push_back(formula);
}

void Solver::push() {
  State& self = state();
  self.transcript.write("(push 1)\n");
  self.perform([&] { self.solver.push(1); });
  if (self.solver.has_given_up()) self.solver.push(1);
  self.store.push();
  self.scopes.push_back(self.tracked.size());
}

void Solver::pop(std::uint64_t levels) {
  State& self = state();
  // It writes no step, so the checker can wait until the call has proved to be right.
  self.build([&] { self.solver.pop(levels); });
  self.transcript.write("(pop " + std::to_string(levels) + ")\n");
  for (; levels > 0; --levels) {
    self.store.pop();
    self.tracked.resize(self.scopes.back());
    self.scopes.pop_back();
  }
}

Result Solver::check(const std::vector<Term>& assumptions) {
  State& self = state();
  const std::vector<Id> ids = indices_of(assumptions);
  for (const Id id : ids) self.require_sort(id, "Bool", "an assumption");
  std::string list;
  for (const Id id : ids) list.append(list.empty() ? "" : " ").append(self.mention(id));
  self.transcript.write(ids.empty() ? "(check-sat)\n" : "(check-sat-assuming (" + list + "))\n");
  self.perform([&] {
    std::vector<probant::Term> cores;
    cores.reserve(ids.size());
    for (const Id id : ids) cores.push_back(self.store.core(id));
    self.solver.check(std::move(cores), false);
  });
  if (self.solver.has_given_up()) self.solver.check({}, false);
  self.assumptions = assumptions;
  const api::Answer& answer = self.solver.last_answer();
  return {static_cast<Answer>(answer.result), answer.verified, answer.reason};
}

void Solver::set_limits(const Limits& limits) {
  state().limits = translate(limits);
  state().solver.set_limits(state().limits);
}

bool Solver::interrupt() { return state().certifier.interrupt(); }

std::string Solver::value(Term term) {
  State& self = state();
  const Id id = index_of(term);
  const std::string name = self.mention(id);
  probant::Term core;
  self.perform([&] { core = self.store.core(id); });
  self.require_memory();
  std::string text;
  self.perform([&] {
    self.solver.begin_reply();
    try {
      text = print_term(self.solver.terms(), self.solver.model().evaluate(core));
    } catch (const NotEvaluable& error) {
      throw Error(error.what());
    } catch (const TooLarge& excess) {
      throw Error(excess.what());
    } catch (const LimitReached& limit) {
      throw Error("the values were not found: " + std::string(describe(limit.stop)));
    }
    self.transcript.write("(get-value (" + name + "))\n");
    self.solver.confirm_reply("((" + name + " " + text + "))");
  });
  self.require_memory();
  return text;
}

bool Solver::bool_value(Term term) {
  state().require_sort(index_of(term), "Bool", "the term");
  return value(term) == "true";
}

std::int64_t Solver::int_value(Term term) {
  state().require_sort(index_of(term), "Int", "the term");
  std::string digits = value(term);
  std::erase_if(digits, [](char byte) { return byte == '(' || byte == ' ' || byte == ')'; });
  std::int64_t number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc()) {
    throw Error("the value " + input::cite(digits) + " does not fit 64 bits");
  }
  return number;
}

std::uint64_t Solver::bitvector_value(Term term) {
  const std::string text = value(term);
  if (!text.starts_with("#b")) throw Error("the value " + input::cite(text) + " is no bit-vector");
  std::uint64_t number = 0;
  if (std::from_chars(text.data() + 2, text.data() + text.size(), number, 2).ec != std::errc()) {
    throw Error("the value " + input::cite(text) + " does not fit 64 bits");
  }
  return number;
}

double Solver::double_value(Term term) {
  if (bool_value(apply("fp.isNaN", {term}))) return std::numeric_limits<double>::quiet_NaN();
  const auto rounded = [&](const char* mode) {
    return bitvector_value(apply("fp.to_ieee_bv", {apply("(_ to_fp 11 53)", {literal(mode), term})}));
  };
  const std::uint64_t bits = rounded("roundTowardNegative");
  if (bits != rounded("roundTowardPositive")) throw Error("the value " + input::cite(value(term)) + " is no double");
  return std::bit_cast<double>(bits);
}

std::string Solver::string_value(Term term) {
  const std::string text = value(term);
  if (!text.starts_with('"')) throw Error("the value " + input::cite(text) + " is no string");
  input::Lexer lexer(text);
  lexer.next();
  return api::encode_utf8(input::string_codes(lexer));
}

Core Solver::core() {
  State& self = state();
  self.require_memory();
  const api::Verdict found = self.build([&] { return self.solver.core(); });
  self.transcript.write("(get-unsat-core)\n");
  Core core;
  core.minimal = found.minimal;
  for (const std::string& label : found.labels)
    core.tracked.push_back(self.tracked[std::stoul(label.substr(kLabel.size()))]);
  for (const std::uint64_t position : found.assumptions) core.assumptions.push_back(self.assumptions[position]);
  return core;
}

std::string Solver::script() const {
  state().require_record();
  return state().transcript.text();
}

std::string Solver::certificate(CertificateFormat format) {
  state().require_record();
  const bool text = format == CertificateFormat::Text;
  std::optional<std::string> bytes =
      state().certifier.recorded(text ? api::ProofFormat::Text : api::ProofFormat::Binary);
  if (!bytes) throw Error("the certificate was lost when memory ran out");
  return std::move(*bytes);
}

}  // namespace probant::smt
