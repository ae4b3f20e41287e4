// The commands that tell something and change nothing.
#include <algorithm>

#include "solver/api/model_text.hpp"
#include "solver/api/session.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/sorts.hpp"

namespace probant::api {

namespace command = input::command;
using input::Option;
using input::SyntaxError;

namespace {

std::string print_list(const std::vector<std::string>& items, std::string_view separator = " ") {
  std::string text = "(";
  for (const std::string& item : items) text.append(text.size() > 1 ? separator : "").append(item);
  return text + ")";
}

void require_option(bool on, std::string_view keyword) {
  if (!on) throw SyntaxError("this needs (set-option " + std::string(keyword) + " true) before the first assertion");
}

std::string print_reason(const std::string& reason) {
  return reason == "memout" || reason == "incomplete" || reason == "timeout" || reason == "resourceout" ||
                 reason == "interrupted"
             ? reason
             : input::quote_string(reason);
}

}  // namespace

/// `mark` follows the values of a candidate.
void Session::reply_with_values(const std::string& text, std::string_view mark) {
  owes_reply_ = false;
  if (solver_.has_candidate()) {
    certifier_.withhold_reply();
    return reply(text + std::string(mark));
  }
  solver_.confirm_reply(text);
  reply(text);
}

void Session::perform(const command::Echo& command) { reply(command.string); }

void Session::perform(const command::GetAssertions& /*command*/) {
  require_option(is_on(Option::ProduceAssertions), ":produce-assertions");
  reply(print_list(context().texts(), "\n "));
}

void Session::perform(const command::GetAssignment& /*command*/) {
  Model& model = solver_.model_or_candidate();
  const input::Symbols& symbols = solver_.reader().symbols();
  std::vector<std::string> pairs;
  for (const input::Name name : symbols.with_role(input::Role::Label)) {
    const Term term = symbols[name].function.term;
    if (solver_.terms().sort(term) != Sort::Bool) continue;
    const bool value = model.evaluate(term) == kTrue;
    pairs.push_back(print_list({quote_symbol(symbols.text(name)), value ? "true" : "false"}));
  }
  reply_with_values(print_list(pairs));
}

/// Boogie takes any word that it does not know for a counterexample, and without one it reports no error.
std::string Session::reason_unknown() const {
  const Answer& answer = last_answer();
  if (withholds_models() && answer.result != sat::Result::Unsat) return "\"canceled\"";
  if (answer.result != sat::Result::Unknown) return print_reason("");
  if (!speaks_z3_) return print_reason(answer.reason);
  if (solver_.has_candidate()) return "\"(incomplete quantifiers)\"";
  return input::quote_string(answer.reason == "timeout" || answer.reason == "memout" ? answer.reason : "canceled");
}

void Session::perform(const command::GetInfo& command) {
  const std::string keyword(command.keyword);
  const auto tell = [&](const std::string& value) { reply(print_list({keyword, value})); };
  if (keyword == ":name") return tell("\"Probant\"");
  if (keyword == ":version") return tell(input::quote_string(version()));
  if (keyword == ":authors") return tell("\"The Probant project\"");
  if (keyword == ":error-behavior") return tell(file_ != nullptr ? "immediate-exit" : "continued-execution");
  if (keyword == ":assertion-stack-levels") return tell(std::to_string(context().levels()));
  // Clients ask this after any answer, so it is no error after `sat` or `unsat`.
  if (keyword == ":reason-unknown") return tell(reason_unknown());
  if (keyword == ":rlimit") return tell(std::to_string(steps_ * kRlimitInStep));
  if (keyword != ":all-statistics") return reply("unsupported");
  Statistics statistics;
  report(statistics);
  std::vector<std::string> attributes;
  for (auto [name, count] : statistics.entries()) {
    for (char& byte : name) byte = input::is_symbol_byte(byte) ? byte : '-';
    attributes.push_back(":" + name + " " + std::to_string(count));
  }
  if (speaks_z3_) attributes.push_back(":rlimit-count " + std::to_string(steps_ * kRlimitInStep));
  reply(print_list(attributes));
}

void Session::perform(const command::GetModel& /*command*/) {
  Model& model = solver_.model_or_candidate();
  const std::vector<Symbol> declared = solver_.reader().symbols().declared_functions();
  const OpenChoices choices = find_open_choices(solver_.terms(), model, solver_.formulas());
  reply_with_values(print_model(solver_.terms(), model, declared, choices));
}

void Session::perform(const command::GetValue& command) {
  Model& model = solver_.model_or_candidate();
  // A checker that is told of no reply skips this command, so a label in it must not last.
  solver_.reader().undo_command();
  std::vector<std::string> pairs;
  pairs.reserve(command.terms.size());
  for (const auto& [term, text] : command.terms) {
    pairs.push_back(print_list({input::spelling(text), print_term(solver_.terms(), model.evaluate(term))}));
  }
  reply_with_values(print_list(pairs));
}

void Session::perform(const command::Eval& command) {
  Model& model = solver_.model_or_candidate();
  solver_.reader().undo_command();
  reply_with_values(print_term(solver_.terms(), model.evaluate(command.term)), "");  // F* compares the whole line
}

void Session::perform(const command::Labels& /*command*/) {
  const std::vector<Term> reasons = withholds_models() ? std::vector<Term>() : solver_.justification();
  std::vector<std::string> words = {"labels"};
  for (const auto& [formula, name] : solver_.reader().path_labels()) {
    if (std::ranges::binary_search(reasons, formula)) words.push_back(quote_symbol(name));
  }
  reply(print_list(words));
}

void Session::perform(const command::GetProof& /*command*/) {
  const std::optional<std::string> text = certifier_.recorded(ProofFormat::Text);
  require_option(is_on(Option::ProduceProofs) && text.has_value(), ":produce-proofs");
  if (text) reply(std::string_view(*text).substr(0, text->size() - 1));
}

void Session::perform(const command::GetUnsatAssumptions& /*command*/) {
  const Verdict& core = solver_.core();
  std::vector<std::string> texts;
  texts.reserve(core.assumptions.size());
  for (const std::uint64_t position : core.assumptions) texts.push_back(assumption_texts_[position]);
  reply(print_list(texts));
}

void Session::perform(const command::GetUnsatCore& /*command*/) {
  require_option(is_on(Option::ProduceUnsatCores), ":produce-unsat-cores");
  const Verdict& core = solver_.core();
  std::vector<std::string> texts;
  texts.reserve(core.labels.size() + core.assumptions.size());
  for (const std::string& label : core.labels) texts.push_back(quote_symbol(label));
  if (certifier_.settings().core != CoreKind::Any && certifier_.budget().exhausted()) {
    diagnose("the search for a smaller core was cut short: " + std::string(describe(certifier_.budget().stop())));
  }
  // Without the assumptions that it needs, the list would not be unsatisfiable.
  for (const std::uint64_t position : core.assumptions) texts.push_back(assumption_texts_[position]);
  reply(print_list(texts));
}

}  // namespace probant::api
