#include "solver/input/command_reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/parameters.hpp"

namespace probant::input {

namespace {

using Kind = CommandKind;

template <typename Read>
Written read_written(const Lexer& lexer, Read read) {
  const char* const start = lexer.text().data();
  const Term term = read();
  return {term, {start, lexer.rest().data()}};
}

command::Assert read_assertion(Lexer& lexer, ScriptReader& reader) {
  lexer.next();
  const Written formula = read_written(lexer, [&] { return reader.read_formula("an assertion"); });
  lexer.expect_close();
  return {formula, reader.label()};
}

/// z3 takes assumptions after a plain `check-sat` too, without a list around them.
command::CheckSat read_assumptions(Lexer& lexer, ScriptReader& reader, bool in_list) {
  command::CheckSat query;
  if (in_list) lexer.expect(Token::Open, "a list of assumptions");
  while (lexer.next() != Token::Close) {
    query.assumptions.push_back(read_written(lexer, [&] { return reader.read_formula("an assumption"); }));
  }
  if (in_list) lexer.expect_close();
  return query;
}

/// An axiom would change the assertions, and with them the model.
Term read_asked_term(Lexer& lexer, ScriptReader& reader, const std::map<Sort, std::uint32_t>* domains) {
  const Term term = reader.read_term(domains);
  if (!reader.definitions().empty()) lexer.fail("a lambda or a new partial order has no value in the model");
  return term;
}

command::Eval read_evaluation(Lexer& lexer, ScriptReader& reader, const std::map<Sort, std::uint32_t>* domains) {
  lexer.next();
  const Term term = read_asked_term(lexer, reader, domains);
  lexer.skip_to_close();  // such as `:completion true`, which a total model needs not
  return {term};
}

command::GetValue read_asked_terms(Lexer& lexer, ScriptReader& reader, const std::map<Sort, std::uint32_t>* domains) {
  command::GetValue asked;
  lexer.expect(Token::Open, "a list of terms");
  while (lexer.next() != Token::Close || asked.terms.empty()) {
    asked.terms.push_back(read_written(lexer, [&] { return read_asked_term(lexer, reader, domains); }));
  }
  lexer.expect_close();
  return asked;
}

template <typename Bare>
Bare read_bare(Lexer& lexer) {
  lexer.expect_close();
  return {};
}

/// The text of a command's one argument.
std::string_view read_only_token(Lexer& lexer, Token kind, std::string_view what) {
  lexer.expect(kind, what);
  const std::string_view text = kind == Token::Symbol ? lexer.name() : lexer.text();
  lexer.expect_close();
  return text;
}

std::uint64_t read_level_count(Lexer& lexer) {
  if (lexer.next() == Token::Close) return 1;
  const std::uint64_t count = lexer.natural();
  lexer.expect_close();
  return count;
}

command::SetInfo read_attribute(Lexer& lexer) {
  lexer.expect(Token::Keyword, "a keyword");
  Lexer value = lexer;
  const std::string_view keyword = lexer.text();
  lexer.skip_to_close();
  return {keyword, value.next() == Token::Symbol ? value.name() : ""};
}

command::SetOption read_other_option(Lexer& lexer) {
  const std::string_view name = lexer.text().substr(1);
  Lexer value = lexer;
  lexer.skip_to_close();
  try {
    const std::string_view text = value.next() == Token::Symbol ? value.name() : value.text();
    return read_parameter(name, text).value_or(command::SetOption{Option::Unsupported});
  } catch (const SyntaxError& error) {
    value.fail(error.what());
  }
}

command::SetOption read_option(Lexer& lexer) {
  lexer.expect(Token::Keyword, "the keyword of an option");
  command::SetOption setting{find_option(lexer.text())};
  if (setting.option == Option::Unsupported) return read_other_option(lexer);
  lexer.next();
  if (is_channel(setting.option)) {
    setting.string = lexer.string();
  } else if (!is_boolean(setting.option)) {
    setting.number = lexer.natural();
  } else if (lexer.token() == Token::Symbol && (lexer.name() == "true" || lexer.name() == "false")) {
    setting.number = lexer.name() == "true" ? 1 : 0;
  } else {
    lexer.expected("true or false");
  }
  lexer.expect_close();
  return setting;
}

}  // namespace

CommandKind read_command_name(Lexer& lexer) {
  if (lexer.token() != Token::Open) lexer.expected("'(' and a command");
  lexer.expect(Token::Symbol, "a command");
  return command_kind(lexer.name());
}

Command read_command(CommandKind kind, Lexer& lexer, ScriptReader& reader,
                     const std::map<Sort, std::uint32_t>* domains) {
  if (kind == Kind::Assert) return read_assertion(lexer, reader);
  if (kind == Kind::CheckSat || kind == Kind::CheckSatAssuming) {
    return read_assumptions(lexer, reader, kind == Kind::CheckSatAssuming);
  }
  if (kind == Kind::Eval) return read_evaluation(lexer, reader, domains);
  if (kind == Kind::GetValue) return read_asked_terms(lexer, reader, domains);
  if (effect_of(kind) != Effect::Declaration) return read_plain_command(kind, lexer);
  reader.read_declaration(kind);
  return command::Declare();
}

Command read_plain_command(CommandKind kind, Lexer& lexer) {
  switch (kind) {
    case Kind::CheckSatUsing: lexer.skip_to_close(); return command::CheckSat();
    case Kind::Echo: return command::Echo{read_only_token(lexer, Token::String, "a string")};
    case Kind::Exit: return read_bare<command::Exit>(lexer);
    case Kind::GetAssertions: return read_bare<command::GetAssertions>(lexer);
    case Kind::GetAssignment: return read_bare<command::GetAssignment>(lexer);
    case Kind::GetInfo: return command::GetInfo{read_only_token(lexer, Token::Keyword, "a keyword")};
    case Kind::GetModel: return read_bare<command::GetModel>(lexer);
    case Kind::GetOption:
      return command::GetOption{find_option(read_only_token(lexer, Token::Keyword, "the keyword of an option"))};
    case Kind::GetProof: return read_bare<command::GetProof>(lexer);
    case Kind::GetUnsatAssumptions: return read_bare<command::GetUnsatAssumptions>(lexer);
    case Kind::GetUnsatCore: return read_bare<command::GetUnsatCore>(lexer);
    case Kind::Labels: return read_bare<command::Labels>(lexer);
    case Kind::Pop: return command::Pop{read_level_count(lexer)};
    case Kind::Push: return command::Push{read_level_count(lexer)};
    case Kind::Reset: return read_bare<command::Reset>(lexer);
    case Kind::ResetAssertions: return read_bare<command::ResetAssertions>(lexer);
    case Kind::SetInfo: return read_attribute(lexer);
    case Kind::SetLogic: return command::SetLogic{read_only_token(lexer, Token::Symbol, "the name of a logic")};
    case Kind::SetOption: return read_option(lexer);
    case Kind::Unknown: lexer.fail(describe_unknown("command", lexer.name()));
    case Kind::Assert:
    case Kind::CheckSat:
    case Kind::CheckSatAssuming:
    case Kind::DeclareConst:
    case Kind::DeclareDatatype:
    case Kind::DeclareDatatypes:
    case Kind::DeclareFun:
    case Kind::DeclareSort:
    case Kind::DeclareSortParameter:
    case Kind::DefineConst:
    case Kind::DefineFun:
    case Kind::DefineFunRec:
    case Kind::DefineFunsRec:
    case Kind::DefineSort:
    case Kind::Eval:
    case Kind::GetValue: break;
  }
  throw std::logic_error("a command with terms or sorts was read without their names");
}

bool has_later_command(Lexer lexer, std::initializer_list<CommandKind> kinds) {
  // Whatever is no command is an error, which ends a file.
  while (lexer.next() == Token::Open) {
    Lexer name = lexer;
    const Kind kind = name.next() == Token::Symbol ? command_kind(name.name()) : Kind::Unknown;
    if (std::ranges::find(kinds, kind) != kinds.end()) return true;
    if (kind == Kind::Exit || !lexer.skip_expression()) break;
  }
  return false;
}

}  // namespace probant::input
