#include "solver/input/format.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>

#include "solver/input/bytes.hpp"
#include "solver/input/dimacs.hpp"
#include "solver/input/source.hpp"

namespace probant::input {

namespace {

constexpr std::string_view kAxiomsExtension = ".ax";

constexpr std::pair<std::string_view, Format> kExtensions[] = {
    {".smt2", Format::SmtLib},        {".smt", Format::SmtLib},  {".cnf", Format::Dimacs},
    {".dimacs", Format::Dimacs},      {".p", Format::Tptp},      {".tptp", Format::Tptp},
    {kAxiomsExtension, Format::Tptp}, {".infix", Format::Infix}, {".cnfuf", Format::CnfUf},
    {".psmt2", Format::SmtLib},
};

template <typename Test>
std::string_view take_while(std::string_view& text, Test test) {
  const std::string_view taken = text.substr(0, std::ranges::find_if_not(text, test) - text.begin());
  text.remove_prefix(taken.size());
  return taken;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = take_while(text, [](char byte) { return !is_line_end(byte); });
  take_while(text, is_space);
  return line;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool starts_as_tptp(std::string_view text) {
  if (text.starts_with('%') || text.starts_with("/*")) return true;
  const std::string_view word = take_while(text, is_word_byte);
  take_while(text, is_space);
  return text.starts_with('(') && is_one_of(word, {"cnf", "fof", "tff", "tcf", "thf", "tpi", "include"});
}

/// Passes over the comments of DIMACS and its header, and returns whether there is a header.
bool take_clausal_header(std::string_view& text) {
  while (text.starts_with('c')) take_line(text);
  std::string_view header = take_line(text);
  if (take_while(header, is_word_byte) != "p") return false;
  take_while(header, is_space);
  return take_while(header, is_word_byte).ends_with("cnf");
}

bool starts_as_script(std::string_view text) {
  if (text.starts_with(';')) return true;
  if (!text.starts_with('(')) return false;
  text.remove_prefix(1);
  take_while(text, is_space);
  return is_one_of(take_while(text, is_word_byte),
                   {"assert", "check", "declare", "define", "echo", "exit", "get", "pop", "push", "reset", "set"});
}

/// A formula compares something or declares a Boolean. A script that is merely faulty should be read as a script.
bool could_be_infix(std::string_view text) {
  const auto has = [&](std::string_view piece) { return text.find(piece) != std::string_view::npos; };
  return !has("(assert") && !has("(check-sat") && (has("=") || has("<") || has(">") || has("\xE2\x89") || has("bool "));
}

Format detect_by_content(std::string_view text) {
  take_while(text, is_space);
  if (starts_as_script(text)) return Format::SmtLib;
  if (starts_as_tptp(text)) return Format::Tptp;
  if (std::string_view body = text; take_clausal_header(body)) {
    while (body.size() > 1 && body[0] == 'c' && body[1] != '(' && !is_word_byte(body[1])) take_line(body);
    const std::string_view clause = take_line(body);
    return clause.find_first_of("=<") < clause.find(kDosEnd) ? Format::CnfUf : Format::Dimacs;
  }
  if (could_be_infix(text)) return Format::Infix;
  return text.starts_with('c') || text.starts_with('p') ? Format::Dimacs : Format::SmtLib;
}

const std::pair<std::string_view, Format>* find_extension(std::string_view name) {
  const std::string extension = extension_of(name);
  const auto* row = std::ranges::find_if(kExtensions, [&](const auto& known) { return known.first == extension; });
  return row == std::end(kExtensions) ? nullptr : row;
}

}  // namespace

bool has_problem_extension(std::string_view name) {
  const auto* row = find_extension(name);
  return row != nullptr && row->first != kAxiomsExtension;
}

std::string problem_name(std::string_view path) {
  std::string name(path.substr(path.rfind('/') + 1));
  while (has_problem_extension(name) && name.rfind('.') > 0) name.resize(name.rfind('.'));
  return name;
}

Format detect_format(std::string_view name, std::string_view text) {
  const auto* row = find_extension(name);
  return row != nullptr ? row->second : detect_by_content(text);
}

bool shows_whether_dialogue(std::string_view start) {
  if (start == "\xEF" || start == "\xEF\xBB") return false;
  start = without_byte_order_mark(start);
  take_while(start, is_space);
  take_while(start, is_word_byte);
  return !start.empty() && start != "/";
}

bool starts_dialogue(std::string_view start) {
  start = without_byte_order_mark(start);
  take_while(start, is_space);
  const bool clausal = start.size() > 1 && (start[0] == 'c' || start[0] == 'p') && !is_lower(start[1]);
  return !clausal && !starts_as_tptp(start);
}

}  // namespace probant::input
