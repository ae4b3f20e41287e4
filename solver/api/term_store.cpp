#include "solver/api/term_store.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/terms/print.hpp"

namespace probant::api {

using input::cite;
using input::SyntaxError;

namespace {

void check_name(std::string_view name) {
  if (name.find_first_of("|\\") != std::string_view::npos || name.starts_with('.') || name.starts_with('@')) {
    throw SyntaxError("the name " + cite(name) + " has a | or a \\, or starts with . or @");
  }
}

}  // namespace

void TermStore::start_reading(std::string_view text) {
  text_ = text;
  lexer_ = input::Lexer(text_);
  lexer_.next();
}

/// Returns the text without its comments.
std::string TermStore::finish_reading() {
  std::string spelling = lexer_.spelling_from(0);
  lexer_.expect(input::Token::End, "nothing more");
  return spelling;
}

Sort TermStore::read_sort(std::string_view text) {
  start_reading(text);
  const Sort sort = reader_.read_sort();
  finish_reading();
  return sort;
}

Sort TermStore::declare_sort(std::string_view name) {
  check_name(name);
  if (reader_.names_sort(name)) throw SyntaxError("the sort " + cite(name) + " is already declared");
  const std::string command = "declare-sort " + quote_symbol(name) + " 0)";
  start_reading(command);
  reader_.read_declaration("declare-sort");
  sort_commands_.push_back("(" + command + "\n");
  return read_sort(quote_symbol(name));
}

void TermStore::check_new_function(std::string_view name) const {
  check_name(name);
  if (std::ranges::find(input::operators(), name, &input::Operator::name) != input::operators().end()) {
    throw SyntaxError(cite(name) + " is an operator");
  }
  if (declared_.contains(std::string(name))) throw SyntaxError(cite(name) + " is already declared");
}

void TermStore::declare_datatypes(std::string_view command) {
  start_reading(command);
  reader_.begin_command();
  try {
    if (lexer_.token() != input::Token::Open) lexer_.expected("a command");
    lexer_.next();
    const std::string_view word = lexer_.name();
    if (!word.starts_with("declare-datatype") || !reader_.read_declaration(word)) lexer_.expected("declare-datatypes");
    const std::string spelling = finish_reading();
    claim_datatype_names();
    sort_commands_.push_back(spelling + "\n");
  } catch (const SyntaxError&) {
    reader_.undo_command();
    throw;
  }
}

/// Terms made earlier may be written later, so no new name may hide one that they use.
void TermStore::claim_datatype_names() {
  const input::Symbols& symbols = reader_.symbols();
  std::vector<input::Name> names = symbols.with_role(input::Role::Selector);
  for (const input::Name name : symbols.with_role(input::Role::Constructor)) {
    for (const Symbol constructor : symbols.members(name)) {
      const std::string& sort = terms_.info(terms_.info(constructor).range).name;
      check_name(sort);
      if (sort == "Int" || sort == "Real" || sort == "Array") throw SyntaxError(cite(sort) + " is a theory's sort");
    }
    names.push_back(name);
  }
  std::erase_if(names, [&](input::Name name) { return datatype_names_.contains(name); });
  for (const input::Name name : names) check_new_function(symbols.text(name));
  for (const input::Name name : names) declared_.emplace(symbols.text(name));
  datatype_names_.insert(names.begin(), names.end());
}

TermStore::Id TermStore::declare(std::string_view name, Span<Sort> domain, Sort range) {
  check_new_function(name);
  declared_.emplace(name);
  const Symbol symbol = terms_.declare(name, domain, range);
  const Term core = domain.empty() ? terms_.call(symbol, {}) : Term();
  nodes_.push_back({Kind::Declaration, false, range, core, symbol, quote_symbol(name), {}, 0});
  return static_cast<Id>(nodes_.size() - 1);
}

TermStore::Id TermStore::read_literal(std::string_view text) {
  if (text.find(":named") != std::string_view::npos) throw SyntaxError("a literal cannot have a label");
  start_reading(text);
  reader_.begin_command();
  try {
    const Term core = reader_.read_term();
    return intern({Kind::Literal, true, terms_.sort(core), core, {}, finish_reading(), {}, 0});
  } catch (const SyntaxError&) {
    reader_.undo_command();
    throw;
  }
}

std::vector<Term> TermStore::cores(const std::vector<Id>& args) const {
  std::vector<Term> terms;
  terms.reserve(args.size());
  for (const Id arg : args) terms.push_back(nodes_[arg].core);
  return terms;
}

TermStore::Id TermStore::apply(std::string_view op, const std::vector<Id>& args) {
  start_reading(op);
  const Term core = reader_.read_application(cores(args));
  return intern({Kind::Application, false, terms_.sort(core), core, {}, finish_reading(), args, args.size()});
}

TermStore::Id TermStore::call(Id function, const std::vector<Id>& args) {
  const Node& declared = nodes_[function];
  const SymbolInfo& info = terms_.info(declared.symbol);
  std::vector<Term> terms = cores(args);
  input::convert_arguments(terms_, info.name, terms, info.domain);
  if (args.empty()) return function;
  std::vector<Id> parts = args;
  parts.push_back(function);
  const Term core = terms_.call(declared.symbol, terms);
  return intern({Kind::Application, false, info.range, core, {}, declared.head, std::move(parts), args.size()});
}

/// The variables take the names of the constants, and `let` gives the terms that depend on them their names anew.
TermStore::Id TermStore::quantify(std::string_view binder, const std::vector<Id>& constants, Id formula,
                                  const std::vector<std::vector<Id>>& patterns) {
  if (constants.empty()) return formula;
  std::string text = std::string(binder) + " (";
  std::set<Id> dependent;
  for (const Id id : constants) {
    if (nodes_[id].kind != Kind::Declaration || !dependent.insert(id).second)
      throw SyntaxError("a quantifier must bind different constants");
    text += "(" + name(id) + " " + sort_text(sort(id)) + ")";
  }
  text += ") ";
  std::vector<Id> parts = {formula};
  std::string attributes;
  for (const std::vector<Id>& pattern : patterns) {
    attributes += " :pattern (";
    for (const Id id : pattern) attributes += name(parts.emplace_back(id)) + " ";
    attributes += ")";
  }
  std::set<Id> reached;
  for (std::vector<Id> stack = parts; !stack.empty();) {
    const Id id = stack.back();
    stack.pop_back();
    if (id > *dependent.begin() && reached.insert(id).second)
      stack.insert(stack.end(), nodes_[id].parts.begin(), nodes_[id].parts.end());
  }
  for (const Id id : reached) {
    if (std::ranges::none_of(nodes_[id].parts, [&](Id part) { return dependent.contains(part); })) continue;
    dependent.insert(id);
    text += "(let ((" + name(id) + " " + body(nodes_[id]) + ")) ";
  }
  text += attributes.empty() ? name(formula) : "(! " + name(formula) + attributes + ")";
  text.append(dependent.size() - constants.size(), ')');
  return intern({Kind::Application, false, Sort::Bool, nodes_[formula].core, {}, std::move(text), std::move(parts), 0});
}

TermStore::Id TermStore::intern(Node node) {
  const auto [entry, is_new] = index_.try_emplace(body(node), static_cast<Id>(nodes_.size()));
  if (is_new) nodes_.push_back(std::move(node));
  return entry->second;
}

std::string TermStore::sort_text(Sort sort) const { return print_sort(terms_, sort); }

std::string TermStore::name(Id node) const {
  return nodes_[node].kind == Kind::Application ? std::string(".t").append(std::to_string(node)) : nodes_[node].head;
}

std::string TermStore::body(const Node& node) const {
  if (node.kind == Kind::Literal) return node.head;
  std::string text = "(" + node.head;
  for (std::size_t i = 0; i < node.arity; ++i) text.append(" ").append(name(node.parts[i]));
  return text + ")";
}

void TermStore::write(Id id, std::string& commands) {
  Node& node = nodes_[id];
  if (node.kind == Kind::Application) {
    commands += "(define-fun " + name(id) + " () " + sort_text(node.sort) + " " + body(node) + ")\n";
  } else {
    commands += "(declare-fun " + node.head + " (";
    for (const Sort sort : terms_.info(node.symbol).domain) {
      commands.append(commands.back() == '(' ? "" : " ").append(sort_text(sort));
    }
    commands += ") " + sort_text(node.sort) + ")\n";
  }
  node.written = true;
  written_.push_back(id);
}

std::string TermStore::mention(Id term, std::string& commands) {
  while (sorts_written_ < sort_commands_.size()) commands += sort_commands_[sorts_written_++];
  for (std::vector<Id> stack{term}; !stack.empty();) {
    const Id top = stack.back();
    const std::size_t height = stack.size();
    if (nodes_[top].written) {
      stack.pop_back();
      continue;
    }
    for (auto part = nodes_[top].parts.rbegin(); part != nodes_[top].parts.rend(); ++part) {
      if (!nodes_[*part].written) stack.push_back(*part);
    }
    if (stack.size() == height) write(top, commands);
  }
  return name(term);
}

void TermStore::pop() {
  for (; written_.size() > scopes_.back().written; written_.pop_back()) nodes_[written_.back()].written = false;
  sorts_written_ = scopes_.back().sorts_written;
  scopes_.pop_back();
}

}  // namespace probant::api
