#include "solver/api/translated_answers.hpp"

#include <algorithm>

#include "solver/terms/print.hpp"

namespace probant::api {

namespace {

/// A line for each variable, in the order of their declarations.
std::string print_variables(const input::Translation& translation, Context& context) {
  const input::Symbols& symbols = context.reader().symbols();
  std::string lines;
  for (const input::Name name : symbols.with_role(input::Role::Declared)) {
    const Term value = context.model().evaluate(symbols[name].function.term);
    lines.append(translation.own_name(symbols.text(name))).append(" = ");
    const TermTable& terms = context.terms();
    lines += terms.is_number(value) ? terms.number(value).to_string() : print_term(terms, value);
    lines += '\n';
  }
  return lines;
}

}  // namespace

std::string_view szs_status(const Answer& answer, bool has_conjecture) {
  if (answer.result == sat::Result::Sat) return has_conjecture ? "CounterSatisfiable" : "Satisfiable";
  if (answer.result == sat::Result::Unsat) return has_conjecture ? "Theorem" : "Unsatisfiable";
  if (answer.reason == describe(Stop::Timeout)) return "Timeout";
  if (answer.reason == describe(Stop::Memory)) return "MemoryOut";
  if (answer.reason == describe(Stop::Steps)) return "ResourceOut";
  return answer.reason == describe(Stop::Interrupted) ? "User" : "GaveUp";
}

std::string_view szs_status(input::Fault fault) {
  switch (fault) {
    case input::Fault::Syntax: return "SyntaxError";
    case input::Fault::Semantic: return "SemanticError";
    case input::Fault::Type: return "TypeError";
    case input::Fault::Unsupported: return "Inappropriate";
    case input::Fault::Include: break;
  }
  return "InputError";
}

std::string szs_line(std::string_view status, std::string_view path) {
  std::string name = input::problem_name(path);
  std::ranges::replace_if(name, input::is_line_end, '?');
  return "% SZS status " + std::string(status) + " for " + name + '\n';
}

std::string answer_line(input::Format format, std::string_view path, std::string_view status, sat::Result result) {
  if (format == input::Format::Tptp) return szs_line(status, path);
  if (format != input::Format::CnfUf) return std::string(describe(result)) + '\n';
  return result == sat::Result::Sat     ? "Satisfiable\n"
         : result == sat::Result::Unsat ? "Not satisfiable\n"
                                        : "Unknown\n";
}

std::string answer_in_own_words(const input::Translation& translation, Session& session, bool check_failed) {
  const Answer& answer = session.last_answer();
  const bool withheld = check_failed && answer.result == sat::Result::Unknown;
  const std::string_view status = withheld ? "Error" : szs_status(answer, translation.has_conjecture);
  const bool has_values =
      translation.format == input::Format::Infix && answer.result == sat::Result::Sat && session.take_error().empty();
  return answer_line(translation.format, translation.files[0], status, answer.result) +
         (has_values ? print_variables(translation, session.context()) : "");
}

}  // namespace probant::api
