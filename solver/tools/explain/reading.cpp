#include "solver/tools/explain/reading.hpp"

#include <gmpxx.h>

#include "solver/input/command_reader.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/sorts.hpp"
#include "solver/theories/floats/semantics.hpp"

namespace probant::tools::explain {

using proof::Tag;

Reading::Reading(const Question& question, const Subset& parts) : reader_(lexer_, terms_), theories_(lexer_, terms_) {
  read_commands(question.switched_script(parts));
  // A part under a `let` cannot be read by itself, but it is the one term beside its switch.
  std::map<std::string_view, Term> beside;
  for (std::uint32_t index = 0; index < terms_.size(); ++index) {
    const Term term = Term::from_index(index);
    if (terms_.op(term) != Op::Or || !terms_.is_declared_constant(terms_.arg(term, 0))) continue;
    beside[terms_.info(terms_.symbol(terms_.arg(term, 0))).name] = terms_.arg(term, 1);
  }
  for (const std::uint32_t part : parts) {
    formulas_.push_back(generalize(terms_, beside.at(question.switch_name(part))));
    note_variables(question.tree(), question.parts()[part].node, formulas_.back());
  }
}

void Reading::read_commands(const std::string& script) {
  lexer_ = input::Lexer(script);
  while (lexer_.next() != input::Token::End) {
    reader_.begin_command();
    const input::Command command = input::read_command(input::read_command_name(lexer_), lexer_, reader_);
    if (const auto* logic = std::get_if<input::command::SetLogic>(&command)) reader_.set_logic(logic->name);
    for (const auto [axiom, function] : reader_.definitions()) axioms_.emplace_back(axiom, terms_.info(function).name);
  }
}

/// Terms keep no names of variables. The quantifiers of the text and of its term mostly come in the same order.
void Reading::note_variables(const SyntaxTree& tree, Node source, Term formula) {
  std::vector<Term> pending = {formula};
  std::vector<bool> visited(terms_.has_quantifier(formula) ? terms_.size() : 0);
  while (!pending.empty()) {
    const Term term = pending.back().positive();
    pending.pop_back();
    if (!terms_.has_quantifier(term) || visited[term.index()]) continue;
    visited[term.index()] = true;
    pending.insert(pending.end(), terms_.args(term).rbegin(), terms_.args(term).rend());
    if (terms_.op(term) != Op::Forall) continue;
    const Node end = tree.after(tree.roots().back());
    while (source < end && tree.head(source) != "forall" && tree.head(source) != "exists") ++source;
    if (source == end) return;
    std::vector<std::string> names;
    for (const Node variable : tree.children(source++ + 2)) names.emplace_back(tree.head(variable));
    if (names.size() != variables_of(terms_, term).size()) return;
    names_by_term_.emplace(term, names);
    names_by_sorts_.emplace(variable_sorts(term), names);
  }
}

std::vector<Sort> Reading::variable_sorts(Term forall) const {
  std::vector<Sort> sorts;
  for (const Term variable : variables_of(terms_, forall)) sorts.push_back(terms_.sort(variable));
  return sorts;
}

std::vector<std::string> Reading::variable_names(Term forall) const {
  if (const auto own = names_by_term_.find(forall.positive()); own != names_by_term_.end()) return own->second;
  const auto alike = names_by_sorts_.find(variable_sorts(forall));
  return alike != names_by_sorts_.end() ? alike->second : std::vector<std::string>();
}

void Reading::inherit_names(Term instance, Term generic) {
  const auto known = names_by_term_.find(generic.positive());
  if (known != names_by_term_.end()) names_by_term_.emplace(instance.positive(), known->second);
}

std::vector<Term> Reading::terms_of(const proof::Field& field) const {
  std::vector<Term> terms;
  terms.reserve(field.numbers.size());
  for (const std::uint64_t literal : field.numbers) terms.push_back(term(literal));
  return terms;
}

/// Only a certificate may write `(_ par A)`. The reader gets a parameter of that name instead.
void Reading::start_reading(std::string text) {
  if (text.find("(_ par ") != std::string::npos) {
    const SyntaxTree tree(text);
    text = tree.spell(0, [&](Node node) -> std::optional<std::string> {
      if (tree.head(node) != "_" || tree.name(node + 2) != "par") return std::nullopt;
      std::string name(tree.text(node + 3));
      if (!reader_.names_sort(tree.name(node + 3))) read_commands("(declare-sort-parameter " + name + ")");
      return name;
    });
  }
  text_ = std::move(text);
  lexer_ = input::Lexer(text_);
  lexer_.next();
}

Sort Reading::read_sort(const std::string& text) {
  start_reading(text);
  return reader_.read_sort();
}

Term Reading::apply(const std::string& head, Terms args) {
  if (head == "@diff") return terms_.make(Op::ArrayDiff, index_sort(terms_, terms_.sort(args[0])), args);
  if (head == "@algebraic") return terms_.make(Op::Algebraic, Sort::Real, args);
  if (head == "@bit") return terms_.make(Op::Bit, Sort::Bool, args);
  if (head == "@fp-bits") return floats::bits_of(terms_, args[0]);
  start_reading(head);
  return (head.starts_with("(as ") ? reader_ : theories_).read_application(args);
}

void Reading::define(const proof::Step& step) {
  const proof::Field& first = step.fields[0];
  const proof::Field& second = step.fields[1];
  Term made;
  switch (step.tag()) {
    case Tag::Apply: made = apply(first.text, terms_of(second)); break;
    case Tag::Call:
      start_reading(quote_symbol(first.text));
      made = reader_.read_application(terms_of(second));
      break;
    case Tag::Int:
    case Tag::Real:
      made =
          terms_.make_number(Rational(first.rationals[0].get_mpq_t()), step.tag() == Tag::Int ? Sort::Int : Sort::Real);
      break;
    case Tag::Element: made = terms_.make(Op::Element, read_sort(first.text), {}, second.numbers[0]); break;
    case Tag::Variable: made = terms_.make(Op::Bound, read_sort(first.text), {}, second.numbers[0]); break;
    case Tag::Forall: made = terms_.make(Op::Forall, Sort::Bool, terms_of(first)); break;
    case Tag::Par: made = generalize(terms_, term(first.numbers[0])); break;
    default: made = make_choice(terms_, term(first.numbers[0]), second.numbers[0]);
  }
  if (numbered_.size() <= step.number) numbered_.resize(step.number + 1);
  numbered_[step.number] = made;
}

}  // namespace probant::tools::explain
