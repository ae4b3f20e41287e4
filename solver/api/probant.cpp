// The library holds a dialogue with the same session as the program does. The checker needs that text in any case.
#include "solver/api/probant.hpp"

#include <unistd.h>

#include <charconv>
#include <cmath>
#include <utility>

#include "solver/api/session.hpp"
#include "solver/api/term_store.hpp"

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

/// Turns the reader's errors into the library's.
template <typename Make>
auto checked(Make make) {
  try {
    return make();
  } catch (const input::SyntaxError& error) {
    throw Error(error.what());
  }
}

}  // namespace

struct Solver::State {
  State(const Config& config, const char* own_checker)
      : certifier(translate(config, own_checker)), session(certifier, {}, {}), records(config.record) {
    certifier.follow_dialogue();
    session.survive_interruptions();
    run("(set-option :produce-models true)\n(set-option :produce-unsat-cores true)\n");
    if (records) run("(set-option :produce-proofs true)\n");
    run("(set-logic ALL)\n");
  }

  /// Returns the replies.
  std::string run(const std::string& commands) {
    session.execute(commands);
    std::string replies = session.out().take();
    if (const std::string error = session.take_error(); !error.empty()) throw Error(error);
    if (records) script += commands;
    return replies;
  }

  std::string mention(Id term) {
    std::string commands;
    std::string text = store.mention(term, commands);
    if (!commands.empty()) run(commands);
    return text;
  }

  void require_sort(Id term, probant::Sort sort, const std::string& role) const {
    if (store.sort(term) == sort) return;
    throw Error(role + " must have sort " + store.sort_text(sort) + ", not " + store.sort_text(store.sort(term)));
  }

  void require_record() const {
    if (!records) throw Error("nothing is recorded without Config::record");
  }

  api::Certifier certifier;
  api::Session session;
  api::TermStore store;
  std::vector<Term> tracked;  // by the number in the label
  std::vector<std::size_t> scopes;
  std::vector<Term> assumptions;
  bool records;
  std::string script;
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
  return {&state(), static_cast<std::uint32_t>(checked([&] { return state().store.read_sort(text); }))};
}

Sort Solver::bitvector_sort(std::uint32_t width) { return sort("(_ BitVec " + std::to_string(width) + ")"); }

Sort Solver::declare_sort(std::string_view name) {
  return {&state(), static_cast<std::uint32_t>(checked([&] { return state().store.declare_sort(name); }))};
}

Sort Solver::array_sort(Sort index, Sort element) {
  const auto text = [&](Sort part) { return state().store.sort_text(probant::Sort{index_of(part)}); };
  return sort("(Array " + text(index) + " " + text(element) + ")");
}

void Solver::declare_datatypes(std::string_view command) {
  checked([&] { state().store.declare_datatypes(command); });
}

Sort Solver::sort_of(Term term) const {
  return {&state(), static_cast<std::uint32_t>(state().store.sort(index_of(term)))};
}

Term Solver::constant(std::string_view name, Sort sort) { return apply(function(name, {}, sort), {}); }

Function Solver::function(std::string_view name, const std::vector<Sort>& domain, Sort range) {
  std::vector<probant::Sort> sorts;
  sorts.reserve(domain.size());
  for (const Sort sort : domain) sorts.push_back(probant::Sort{index_of(sort)});
  return {&state(), checked([&] { return state().store.declare(name, sorts, probant::Sort{index_of(range)}); })};
}

Term Solver::integer(std::int64_t value) { return literal(print_integer(value, "")); }

Term Solver::real(std::int64_t numerator, std::int64_t denominator) {
  if (denominator == 0) throw Error("the denominator is 0");
  const std::string top = print_integer(numerator, ".0");
  return literal(denominator == 1 ? top : "(/ " + top + " " + print_integer(denominator, ".0") + ")");
}

Term Solver::bitvector(std::uint64_t value, std::uint32_t width) {
  return literal("(_ bv" + std::to_string(value) + " " + std::to_string(width) + ")");
}

Term Solver::const_array(Sort array, Term element) {
  return apply("(as const " + state().store.sort_text(probant::Sort{index_of(array)}) + ")", {element});
}

Term Solver::literal(std::string_view text) {
  return {&state(), checked([&] { return state().store.read_literal(text); })};
}

Term Solver::apply(std::string_view op, const std::vector<Term>& arguments) {
  return {&state(), checked([&] { return state().store.apply(op, indices_of(arguments)); })};
}

Term Solver::apply(Function function, const std::vector<Term>& arguments) {
  return {&state(), checked([&] { return state().store.call(index_of(function), indices_of(arguments)); })};
}

Term Solver::quantify(std::string_view binder, const std::vector<Term>& constants, Term body,
                      const std::vector<std::vector<Term>>& patterns) {
  state().require_sort(index_of(body), probant::Sort::Bool, "the body of a quantifier");
  std::vector<std::vector<std::uint32_t>> lists;
  lists.reserve(patterns.size());
  for (const std::vector<Term>& pattern : patterns) lists.push_back(indices_of(pattern));
  return {&state(),
          checked([&] { return state().store.quantify(binder, indices_of(constants), index_of(body), lists); })};
}

void Solver::add(Term formula) {
  state().require_sort(index_of(formula), probant::Sort::Bool, "an assertion");
  state().run("(assert " + state().mention(index_of(formula)) + ")\n");
}

void Solver::track(Term formula) {
  State& self = state();
  self.require_sort(index_of(formula), probant::Sort::Bool, "an assertion");
  const std::string label = std::string(kLabel) + std::to_string(self.tracked.size());
  self.run("(assert (! " + self.mention(index_of(formula)) + " :named " + label + "))\n");
  self.tracked.push_back(formula);
}

void Solver::push() {
  State& self = state();
  self.run("(push 1)\n");
  self.store.push();
  self.scopes.push_back(self.tracked.size());
}

void Solver::pop(std::uint64_t levels) {
  State& self = state();
  // The session would say so too, but not once it has run out of memory.
  if (levels > self.scopes.size()) {
    throw Error("cannot pop " + std::to_string(levels) + " of " + std::to_string(self.scopes.size()) + " open levels");
  }
  self.run("(pop " + std::to_string(levels) + ")\n");
  for (; levels > 0; --levels) {
    self.store.pop();
    self.tracked.resize(self.scopes.back());
    self.scopes.pop_back();
  }
}

Result Solver::check(const std::vector<Term>& assumptions) {
  State& self = state();
  std::string list;
  for (const Id assumption : indices_of(assumptions)) {
    self.require_sort(assumption, probant::Sort::Bool, "an assumption");
    list.append(list.empty() ? "" : " ").append(self.mention(assumption));
  }
  self.run(assumptions.empty() ? "(check-sat)\n" : "(check-sat-assuming (" + list + "))\n");
  self.assumptions = assumptions;
  const api::Answer& answer = self.session.last_answer();
  return {static_cast<Answer>(answer.result), answer.verified, answer.reason};
}

void Solver::set_limits(const Limits& limits) { state().session.set_limits(translate(limits)); }

bool Solver::interrupt() { return state().certifier.interrupt(); }

std::string Solver::value(Term term) {
  const std::string name = state().mention(index_of(term));
  const std::string reply = state().run("(get-value (" + name + "))\n");
  const std::size_t start = std::string_view("(( ").size() + name.size();
  return reply.substr(start, reply.size() - start - std::string_view("))\n").size());
}

bool Solver::bool_value(Term term) {
  state().require_sort(index_of(term), probant::Sort::Bool, "the term");
  return value(term) == "true";
}

std::int64_t Solver::int_value(Term term) {
  state().require_sort(index_of(term), probant::Sort::Int, "the term");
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

Core Solver::core() {
  State& self = state();
  self.run("(get-unsat-core)\n");
  const api::Verdict& found = self.session.last_core();
  Core core;
  core.minimal = found.minimal;
  for (const std::string& label : found.labels)
    core.tracked.push_back(self.tracked[std::stoul(label.substr(kLabel.size()))]);
  for (const std::uint64_t position : found.assumptions) core.assumptions.push_back(self.assumptions[position]);
  return core;
}

std::string Solver::script() const {
  state().require_record();
  return state().script;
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
