#include "solver/api/translated_answers.hpp"

#include <algorithm>

namespace probant::api {

namespace {

/// A line for each variable, in the order of their declarations.
std::string print_variables(const input::Translation& translation, Context& context) {
  const input::Symbols& symbols = context.reader().symbols();
  std::string lines;
  for (const input::Name name : symbols.with_role(input::Role::Declared)) {
    const Term value = context.engine().model().evaluate(symbols[name].function.term);
    lines.append(translation.own_name(symbols.text(name))).append(" = ");
    lines += value == kTrue ? "true" : value == kFalse ? "false" : context.terms().number(value).to_string();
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
  std::string name(path.substr(path.rfind('/') + 1));
  while (input::has_problem_extension(name)) name.resize(name.rfind('.'));
  std::ranges::replace_if(name, input::is_line_end, '?');
  return "% SZS status " + std::string(status) + " for " + name + '\n';
}

std::string answer_in_own_words(const input::Translation& translation, Session& session, bool check_failed) {
  const Answer& answer = session.last_answer();
  const bool known = answer.result != sat::Result::Unknown;
  const bool has_model = answer.result == sat::Result::Sat;
  if (translation.format == input::Format::Tptp) {
    return szs_line(check_failed && !known ? "Error" : szs_status(answer, translation.has_conjecture),
                    translation.files[0]);
  }
  if (translation.format == input::Format::CnfUf)
    return has_model ? "Satisfiable\n" : known ? "Not satisfiable\n" : "Unknown\n";
  return std::string(describe(answer.result)) + '\n' +
         (has_model ? print_variables(translation, session.context()) : "");
}

}  // namespace probant::api
