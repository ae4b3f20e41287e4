#include "solver/api/term_store.hpp"

#include <algorithm>
#include <cassert>
#include <set>
#include <utility>

#include "solver/input/command_reader.hpp"
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/terms/print.hpp"

namespace probant::api {

using input::cite;
using input::CommandKind;
using input::SyntaxError;

namespace {

void check_name(std::string_view name) {
  if (name.find_first_of("|\\") != std::string_view::npos || name.starts_with('.') || name.starts_with('@')) {
    throw SyntaxError("the name " + cite(name) + " has a | or a \\, or starts with . or @");
  }
}

}  // namespace

TermStore::SortId TermStore::read_sort(std::string_view text) {
  const SortId sort = sorts_.read(text);
  late_names_.note_use(text);
  return sort;
}

TermStore::SortId TermStore::declare_sort(std::string_view name) {
  check_name(name);
  sorts_.restore();
  const bool is_free = late_names_.is_free_sort(name) && !late_names_.declares_sort(name);
  if (solver_.reader().names_sort(name) && !is_free)
    throw SyntaxError("the sort " + cite(name) + " is already declared");
  {
    Phrase phrase(solver_, "(declare-sort " + quote_symbol(name) + " 0)");
    solver_.reader().read_declaration(input::read_command_name(solver_.lexer()));
    sorts_.add_declaration(phrase.finish());
    phrase.keep();
  }
  return sorts_.read(quote_symbol(name));
}

void TermStore::check_new_function(std::string_view name) const {
  check_name(name);
  if (std::ranges::count(input::operators(), name, &input::Operator::name) > 0 && !late_names_.is_free_operator(name)) {
    throw SyntaxError(cite(name) + " is an operator");
  }
  if (declared_.contains(std::string(name))) throw SyntaxError(cite(name) + " is already declared");
}

void TermStore::declare_datatypes(std::string_view command) {
  sorts_.restore();
  Phrase phrase(solver_, command);
  input::Lexer& lexer = solver_.lexer();
  if (lexer.token() != input::Token::Open) lexer.expected("a command");
  lexer.next();
  const CommandKind kind = input::command_kind(lexer.name());
  if (kind != CommandKind::DeclareDatatype && kind != CommandKind::DeclareDatatypes)
    lexer.expected("declare-datatypes");
  solver_.reader().read_declaration(kind);
  std::string spelling = phrase.finish();
  claim_datatype_names();
  late_names_.note_use(spelling);
  sorts_.add_declaration(std::move(spelling));
  phrase.keep();
}

/// Terms made earlier may be written later, so no new name may hide one that they use.
void TermStore::claim_datatype_names() {
  const input::Symbols& symbols = solver_.reader().symbols();
  const TermTable& terms = solver_.terms();
  std::vector<input::Name> names = symbols.with_role(input::Role::Selector);
  for (const input::Name name : symbols.with_role(input::Role::Constructor)) {
    for (const Symbol constructor : symbols.members(name)) {
      const std::string& sort = terms.info(terms.info(constructor).range).name;
      check_name(sort);
      const bool is_new = !datatype_names_.contains(std::string(terms.info(constructor).name));
      if (is_new && symbols.theory_sort(sort) != nullptr && !late_names_.is_free_sort(sort))
        throw SyntaxError(cite(sort) + " is a theory's sort");
    }
    names.push_back(name);
  }
  std::erase_if(names, [&](input::Name name) { return datatype_names_.contains(std::string(symbols.text(name))); });
  for (const input::Name name : names) check_new_function(symbols.text(name));
  for (const input::Name name : names) {
    declared_.emplace(symbols.text(name));
    datatype_names_.emplace(symbols.text(name));
  }
}

TermStore::Id TermStore::declare(std::string_view name, std::vector<SortId> domain, SortId range) {
  check_new_function(name);
  declared_.emplace(name);
  late_names_.take(name);
  nodes_.push_back({Kind::Declaration, range, std::string(name), {}, std::move(domain)});
  return static_cast<Id>(nodes_.size() - 1);
}

TermStore::Id TermStore::number(const Rational& value, Sort sort, std::string text) {
  return intern({.kind = Kind::Number, .sort = sorts_.id_of(sort), .head = std::move(text), .value = value});
}

TermStore::Id TermStore::read_literal(std::string_view text) {
  if (text.find(":named") != std::string_view::npos) throw SyntaxError("a literal cannot have a label");
  sorts_.restore();
  Phrase phrase(solver_, text);
  const Sort sort = solver_.terms().sort(solver_.reader().read_term());
  late_names_.note_use(text);
  return intern({Kind::Literal, sorts_.id_of(sort), phrase.finish()});
}

std::vector<Term> TermStore::stand_ins(const std::vector<Id>& args) {
  std::vector<Term> variables;
  variables.reserve(args.size());
  for (const Id arg : args) variables.push_back(solver_.terms().make(Op::Variable, sorts_.sort(sort(arg)), {}));
  return variables;
}

std::vector<Sort> TermStore::domain_of(const Node& declaration) {
  std::vector<Sort> domain;
  domain.reserve(declaration.domain.size());
  for (const SortId sort : declaration.domain) domain.push_back(sorts_.sort(sort));
  return domain;
}

TermStore::Id TermStore::apply(std::string_view op, const std::vector<Id>& args) {
  sorts_.restore();
  const std::vector<Term> variables = stand_ins(args);
  Phrase phrase(solver_, op);
  const Sort sort = solver_.terms().sort(solver_.reader().read_application(variables));
  late_names_.note_use(op);
  return intern({Kind::Operation, sorts_.id_of(sort), phrase.finish(), args});
}

TermStore::Id TermStore::call(Id function, const std::vector<Id>& args) {
  const Node& declared = nodes_[function];
  std::vector<Term> variables = stand_ins(args);
  input::convert_arguments(solver_.terms(), declared.head, variables, domain_of(declared));
  if (args.empty()) return function;
  std::vector<Id> parts = args;
  parts.push_back(function);
  return intern({Kind::Call, declared.sort, name(function), std::move(parts)});
}

/// The variables take the names of the constants, and `let` gives the terms that depend on them their names anew.
TermStore::Id TermStore::quantify(bool exists, const std::vector<Id>& constants, Id formula,
                                  const std::vector<std::vector<Id>>& patterns) {
  if (constants.empty()) return formula;
  std::string text = exists ? "exists (" : "forall (";
  std::set<Id> dependent;
  for (const Id id : constants) {
    if (nodes_[id].kind != Kind::Declaration || !dependent.insert(id).second)
      throw SyntaxError("a quantifier must bind different constants");
    text += "(" + name(id) + " " + sorts_.text(sort(id)) + ")";
  }
  text += ") ";
  std::vector<Id> parts = {formula};
  std::vector<std::uint32_t> pattern_sizes;
  std::string attributes;
  for (const std::vector<Id>& pattern : patterns) {
    pattern_sizes.push_back(static_cast<std::uint32_t>(pattern.size()));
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
  return intern({exists ? Kind::Exists : Kind::Forall,
                 sort(formula),
                 std::move(text),
                 std::move(parts),
                 {},
                 constants,
                 std::move(pattern_sizes)});
}

TermStore::Id TermStore::intern(Node node) {
  const auto [entry, is_new] = index_.try_emplace(body(node), static_cast<Id>(nodes_.size()));
  if (is_new) nodes_.push_back(std::move(node));
  return entry->second;
}

std::string TermStore::name(Id node) const {
  const Kind kind = nodes_[node].kind;
  if (kind == Kind::Declaration) return quote_symbol(nodes_[node].head);
  return kind == Kind::Number || kind == Kind::Literal ? nodes_[node].head : ".t" + std::to_string(node);
}

std::string TermStore::body(const Node& node) const {
  if (node.kind == Kind::Number || node.kind == Kind::Literal) return node.head;
  const std::size_t arity = node.kind == Kind::Operation ? node.parts.size()
                            : node.kind == Kind::Call    ? node.parts.size() - 1
                                                         : 0;
  std::string text = "(" + node.head;
  for (std::size_t i = 0; i < arity; ++i) text.append(" ").append(name(node.parts[i]));
  return text + ")";
}

void TermStore::write(Id id) {
  Node& node = nodes_[id];
  if (node.kind == Kind::Declaration) {
    std::string domain;
    for (const SortId sort : node.domain) domain.append(domain.empty() ? "" : " ").append(sorts_.text(sort));
    transcript_.write("(declare-fun " + name(id) + " (" + domain + ") " + sorts_.text(node.sort) + ")\n");
  } else if (node.kind != Kind::Number && node.kind != Kind::Literal) {
    transcript_.write("(define-fun " + name(id) + " () " + sorts_.text(node.sort) + " " + body(node) + ")\n");
  }
  node.is_written = true;
  written_.push_back(id);
}

std::string TermStore::mention(Id term) {
  sorts_.restore();
  for (std::vector<Id> stack{term}; !stack.empty();) {
    const Id top = stack.back();
    const std::size_t height = stack.size();
    if (nodes_[top].is_written) {
      stack.pop_back();
      continue;
    }
    for (auto part = nodes_[top].parts.rbegin(); part != nodes_[top].parts.rend(); ++part) {
      if (!nodes_[*part].is_written) stack.push_back(*part);
    }
    if (stack.size() == height) write(top);
  }
  return name(term);
}

Term TermStore::core(Id term) {
  assert(nodes_[term].is_written);
  for (; made_ < written_.size(); ++made_) {
    Node& node = nodes_[written_[made_]];
    node.core = make_core(node);
  }
  return nodes_[term].core;
}

/// Its parts have theirs.
Term TermStore::make_core(Node& node) {
  TermTable& terms = solver_.terms();
  std::vector<Term> parts;
  parts.reserve(node.parts.size());
  for (const Id part : node.parts) parts.push_back(nodes_[part].core);
  switch (node.kind) {
    case Kind::Number: return terms.make_number(node.value, sorts_.sort(node.sort));
    case Kind::Literal:
    case Kind::Operation: {
      const Phrase phrase(solver_, node.head);
      return node.kind == Kind::Literal ? solver_.reader().read_term() : solver_.reader().read_application(parts);
    }
    case Kind::Declaration:
      node.symbol = terms.declare(node.head, domain_of(node), sorts_.sort(node.sort));
      return node.domain.empty() ? terms.call(node.symbol, {}) : Term();
    case Kind::Call: {
      const Symbol symbol = nodes_[node.parts.back()].symbol;
      parts.pop_back();
      input::convert_arguments(terms, node.head, parts, terms.info(symbol).domain);
      return terms.call(symbol, parts);
    }
    case Kind::Forall:
    case Kind::Exists: break;
  }
  return make_quantifier(node, parts);
}

Term TermStore::make_quantifier(const Node& node, Terms parts) {
  TermTable& terms = solver_.terms();
  std::vector<Term> constants;
  std::vector<Term> variables;
  for (const Id id : node.bound) {
    const auto position = static_cast<std::uint32_t>(variables.size());
    variables.push_back(terms.make(Op::Variable, sorts_.sort(sort(id)), {}, position));
    // One that no term in force mentions has no core term. Its variable stands in for it, and occurs nowhere.
    constants.push_back(nodes_[id].core.valid() ? nodes_[id].core : variables.back());
  }
  Substitution substitution(terms);
  const Term formula = substitution.abstract_constants(parts[0], constants);
  std::vector<Term> patterns;
  std::size_t next = 1;
  for (const std::uint32_t size : node.pattern_sizes) {
    if (size == 0) continue;
    const Term pattern = terms.make(Op::Patterns, Sort::Bool, parts.subspan(next, size));
    patterns.push_back(substitution.abstract_constants(pattern, constants));
    next += size;
  }
  const bool exists = node.kind == Kind::Exists;
  return substitution.forall(variables, formula ^ exists, patterns) ^ exists;
}

void TermStore::push() {
  scopes_.push_back(written_.size());
  sorts_.push();
}

void TermStore::pop() {
  for (; written_.size() > scopes_.back(); written_.pop_back()) {
    nodes_[written_.back()].is_written = false;
    nodes_[written_.back()].core = Term();
  }
  made_ = std::min(made_, written_.size());
  scopes_.pop_back();
  sorts_.pop();
}

}  // namespace probant::api
