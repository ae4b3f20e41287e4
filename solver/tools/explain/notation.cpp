#include "solver/tools/explain/notation.hpp"

#include <algorithm>

#include "solver/terms/irrational.hpp"
#include "solver/terms/operators.hpp"
#include "solver/terms/print.hpp"
#include "solver/theories/floats/semantics.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/explain/float_text.hpp"

namespace probant::tools::explain {

namespace {

constexpr std::size_t kMaxTermWidth = 50;  // in letters, roughly
constexpr std::size_t kMaxFormulaWidth = 110;
constexpr std::size_t kWidthOfAWord = 6;
constexpr std::size_t kWidthOfAName = 3;
constexpr std::size_t kWidthOfASeparator = 2;
constexpr std::size_t kRoom = 50;  // in subterms
constexpr std::size_t kRoomForAValue = 1000;

/// If it is a binary constant that is long and divides into digits.
std::string shortened_word(const std::string& constant) {
  if (!constant.starts_with("#b") || constant.size() < 10 || constant.size() % 4 != 2) return constant;
  std::string text = "#x";
  for (std::size_t at = 2; at < constant.size(); at += 4)
    text += "0123456789abcdef"[std::stoi(constant.substr(at, 4), nullptr, 2)];
  return text;
}

}  // namespace

Notation::Notation(Reading& reading, const input::Translation& translation)
    : reading_(reading), terms_(reading.terms()), translation_(translation) {
  for (const input::Name name : reading.symbols().with_role(input::Role::Defined)) {
    const input::Function& function = reading.symbols()[name].function;
    if (function.has_parameters || terms_.args(function.term).empty() || terms_.sort(function.term) == Sort::Bool)
      continue;
    definitions_.emplace(function.term, show_name(reading.symbols().text(name)));
  }
}

std::string Notation::show_name(std::string_view name) const {
  if (translation_.format == input::Format::Dimacs) return "x" + std::string(name);
  const bool is_script = translation_.format == input::Format::SmtLib;
  return one_line(is_script ? quote_symbol(name) : std::string(translation_.own_name(name)));
}

std::string Notation::show_sort(Sort sort) const {
  const SortInfo& info = terms_.info(sort);
  const bool is_name = info.arguments.empty() && info.kind != SortKind::BitVector && info.kind != SortKind::Float;
  return is_name ? show_name(info.name) : one_line(print_sort(terms_, sort));
}

std::string Notation::variable_name(Term forall, std::size_t position) const {
  const std::vector<std::string> names = reading_.variable_names(forall);
  return names.empty() ? "v" + std::to_string(position + 1) : show_name(names[position]);
}

std::size_t Notation::width_of(Term term) {
  while (widths_.size() <= term.index()) {
    const Term next = Term::from_index(widths_.size());
    const Op op = terms_.op(next);
    const bool is_sign = owner(op) == TheoryId::Euf || owner(op) == TheoryId::Arithmetic;
    const bool is_word = op == Op::Ite || !is_sign || terms_.kind(terms_.sort(next)) == SortKind::BitVector;
    std::size_t width = is_word ? kWidthOfAWord : 1;
    if (op == Op::Call || op == Op::Construct || op == Op::Selector)
      width = terms_.info(terms_.symbol(next)).name.size();
    for (const Term arg : op == Op::Choice ? Terms() : Terms(terms_.args(next))) {
      width += kWidthOfASeparator + (needs_name(arg) ? kWidthOfAName : widths_[arg.index()]);
    }
    widths_.push_back(std::min<std::size_t>(width, UINT16_MAX));
  }
  return widths_[term.index()];
}

/// It depends on the term alone, so that a term looks the same wherever it stands. Its width must be known.
bool Notation::needs_name(Term term) const {
  if (definitions_.contains(term) || terms_.op(term) == Op::ArrayDiff) return true;
  const std::size_t widest = terms_.sort(term) == Sort::Bool ? kMaxFormulaWidth : kMaxTermWidth;
  return widths_[term.index()] > widest && terms_.loose(term) == 0 && !terms_.args(term).empty();
}

void Notation::start(std::size_t room, bool abbreviates) {
  room_ = room;
  abbreviates_ = abbreviates;
}

std::string Notation::show(Term term) {
  start(kRoom, true);
  return terms_.sort(term) == Sort::Bool ? expand(term).text : operand(term, Binding::Any);
}

std::string Notation::show_side(Term term) {
  start(kRoom, true);
  return operand(term, Binding::Negation);
}

std::string Notation::show_value(Term term) {
  start(kRoomForAValue, false);
  return expand(term).text;
}

std::string Notation::show_definition(const TermDefinition& definition) {
  const Term equation = equation_of(terms_, definition);
  for (std::size_t position = 0; position < terms_.loose(definition.head); ++position)
    variables_.push_back(variable_name(equation, position));
  const std::string head = show_value(definition.head);
  const std::string body = show_value(definition.body);
  variables_.clear();
  return head + " = " + body;
}

std::string Notation::show_sum(std::span<const Monomial> sum) {
  std::string text;
  start(kRoom, true);
  for (const auto& [leaf, coefficient] : sum) {
    if (room_ == 0) return text + " + ...";
    text += coefficient.sign() < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
    if (coefficient.abs() != 1) text += coefficient.abs().to_string() + "*";
    text += operand(leaf, coefficient.abs() == 1 ? Binding::Product : Binding::Atom);
  }
  return text.empty() ? "0" : text;
}

std::vector<std::pair<std::string, std::string>> Notation::legend(std::size_t most) {
  std::vector<std::pair<std::string, std::string>> entries;
  for (std::size_t i = 0; i < std::min(named_.size(), most); ++i) {
    const Term term = named_[i];
    start(kRoom, true);
    entries.emplace_back(names_.at(term),
                         terms_.op(term) == Op::ArrayDiff
                             ? "is where " + operands(terms_.args(term), " and ", Binding::Atom) + " differ, if they do"
                             : "stands for " + expand(term).text);
  }
  return entries;
}

std::string Notation::name_of(Term term) {
  if (const auto negation = names_.find(~term); negation != names_.end()) return "not " + negation->second;
  const auto [entry, is_new] = names_.try_emplace(term);
  if (is_new) {
    const std::string stem = terms_.op(term) == Op::ArrayDiff ? "index#" : "#";
    entry->second = definitions_.contains(term) ? definitions_.at(term) : stem + std::to_string(++abbreviations_);
    named_.push_back(term);
  }
  return entry->second;
}

std::string Notation::operand(Term term, Binding least) {
  if (room_ == 0) return "...";
  --room_;
  if (is_abbreviated(term)) {
    const std::string name = name_of(term);
    return name.starts_with("not ") && least > Binding::Negation ? "(" + name + ")" : name;
  }
  const Text inner = expand(term);
  return inner.binding < least ? "(" + inner.text + ")" : inner.text;
}

std::string Notation::operands(Terms terms, std::string_view separator, Binding least, bool negated) {
  std::string text;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (i > 0) text += separator;
    if (room_ == 0) return text + "... " + std::to_string(terms.size() - i) + " more";
    text += operand(terms[i] ^ negated, least);
  }
  return text;
}

Notation::Text Notation::expand(Term term) {
  if (term.negated() || terms_.sort(term) == Sort::Bool) {
    if (Text text = expand_formula(term); !text.text.empty()) return text;
  }
  const Terms args = terms_.args(term);
  switch (terms_.op(term)) {
    case Op::Number: {
      if (floats::is_float(terms_, term)) return expand_float(term);
      if (!is_numeric(terms_.sort(term))) return {shortened_word(print_head(terms_, term))};
      const Rational& number = terms_.number(term);
      return {number.to_string(), number.is_integer() && number.sign() >= 0 ? Binding::Atom : Binding::Product};
    }
    case Op::Algebraic: return {decimal_of(terms_, term), Binding::Product};
    case Op::Ite: {
      std::string text = "if " + operand(args[0], Binding::Junction);
      text += " then " + operand(args[1], Binding::Junction);
      return {text + " else " + operand(args[2], Binding::Any), Binding::Any};
    }
    case Op::Add: return expand_sum(term);
    case Op::Subtract:
      if (args.size() == 1) return {"-" + operand(args[0], Binding::Atom), Binding::Product};
      return expand_sum(term);
    case Op::Multiply: {
      const std::string first = operand(args[0], Binding::Product);
      return {first + "*" + operands(terms_.args(term).subspan(1), "*", Binding::Atom), Binding::Product};
    }
    case Op::Divide: return {operands(args, "/", Binding::Atom), Binding::Product};
    case Op::ToReal: return {operand(args[0], Binding::Atom)};
    case Op::Select:
    case Op::Store:
    case Op::ConstArray: return expand_array(term);
    case Op::Bound: return {terms_.data(term) < variables_.size() ? variables_.rbegin()[terms_.data(term)] : "_"};
    case Op::Element: return {show_sort(terms_.sort(term)) + "#" + std::to_string(terms_.data(term))};

    case Op::Choice: {
      const std::size_t number = witnesses_.try_emplace(term, witnesses_.size() + 1).first->second;
      return {variable_name(args[0], terms_.data(term)) + "#" + std::to_string(number)};
    }
    default: break;
  }
  const Op op = terms_.op(term);
  if (owner(op) == TheoryId::Strings) {
    if (Text text = expand_string(term); !text.text.empty()) return text;
  }
  const bool is_declared = op == Op::Call || op == Op::Construct || op == Op::Selector;
  const std::string head = is_declared ? show_name(terms_.info(terms_.symbol(term)).name) : print_head(terms_, term);
  return {args.empty() ? head : head + "(" + operands(args, ", ", Binding::Any) + ")"};
}

/// A value of a model has its exact form too.
Notation::Text Notation::expand_float(Term value) const {
  const floats::Format format = floats::format_of(terms_, value);
  const mpz_class rank = floats::rank_of(terms_, value);
  const bool shows_both = !abbreviates_ && format.is_finite(rank) && rank != 0 && rank != -1;
  return {in_decimal(format, rank) + (shows_both ? " (" + in_hexadecimal(format, rank) + ")" : "")};
}

/// Empty for a Boolean term that is written like any other.
Notation::Text Notation::expand_formula(Term term) {
  const Terms args = terms_.args(term);
  switch (terms_.op(term)) {
    case Op::True: return {term.negated() ? "false" : "true"};
    case Op::Or: return expand_junction(term);
    case Op::Equal:
      if (terms_.sort(args[0]) != Sort::Bool) return expand_comparison(term);
      return {operands(args, term.negated() ? " xor " : " <-> ", Binding::Negation), Binding::Implication};
    case Op::LessEqual: return expand_comparison(term);
    case Op::Forall: return expand_quantifier(term);
    case Op::Par:
      if (!term.negated()) return {"for all sorts: " + operand(args[0], Binding::Any), Binding::Any};
      [[fallthrough]];
    default:
      if (!term.negated()) return {};
      const Text positive = expand(~term);
      return {positive.binding == Binding::Atom ? "not " + positive.text : "not (" + positive.text + ")",
              Binding::Negation};
  }
}

/// A term does not say whether it was written as an implication. It is shown as one if it looks like one.
Notation::Text Notation::expand_junction(Term term) {
  const Terms args = terms_.args(term);
  const bool has_clauses = translation_.format == input::Format::Dimacs || translation_.format == input::Format::CnfUf;
  const Op first = terms_.op(args[0]);
  const bool has_premise = first == Op::LessEqual ? !variables_.empty() : args[0].negated() != (first == Op::Or);
  if (!term.negated() && !has_clauses && args.size() == 2 && has_premise) {
    return {operands({~args[0], args[1]}, " -> ", Binding::Junction), Binding::Implication};
  }
  std::vector<Term> members;
  for (std::vector<Term> pending = {term.positive()}; !pending.empty();) {
    const Term next = pending.back();
    pending.pop_back();
    const bool is_nested = terms_.op(next) == Op::Or && !next.negated() && members.size() + pending.size() < kRoom;
    if (is_nested && (next == term.positive() || !is_abbreviated(next))) {
      pending.insert(pending.end(), terms_.args(next).rbegin(), terms_.args(next).rend());
    } else {
      members.push_back(next);
    }
  }
  return {operands(members, term.negated() ? " and " : " or ", Binding::Negation, term.negated()), Binding::Junction};
}

/// A value goes to the right; else the smaller side goes to the left.
Notation::Text Notation::expand_comparison(Term term) {
  Term left = terms_.arg(term, 0);
  Term right = terms_.arg(term, 1);
  const bool is_equality = terms_.op(term) == Op::Equal;
  if (!is_equality && term.negated()) std::swap(left, right);
  const bool turned = (terms_.is_value(left) && !terms_.is_value(right)) ||
                      (is_equality && !terms_.is_value(right) && terms_.args(left).empty() &&
                       terms_.op(right) == Op::Call && !terms_.args(right).empty());
  if (turned) std::swap(left, right);
  std::string relation = term.negated() ? " != " : " = ";
  if (!is_equality) relation = std::string(turned ? " >" : " <") + (term.negated() ? " " : "= ");
  return {operands({left, right}, relation, Binding::Sum), Binding::Comparison};
}

Notation::Text Notation::expand_quantifier(Term term) {
  const std::size_t outer = variables_.size();
  std::string text = term.negated() ? "exists " : "forall ";
  for (std::size_t position = 0; position < variables_of(terms_, term).size(); ++position) {
    std::string name = variable_name(term, position);
    while (std::ranges::find(variables_, name) != variables_.end()) name += '\'';
    text += (position > 0 ? ", " : "") + name;
    variables_.push_back(std::move(name));
  }
  text += ": " + operand(body_of(terms_, term) ^ term.negated(), Binding::Any);
  variables_.resize(outer);
  return {text, Binding::Any};
}

Notation::Text Notation::expand_sum(Term term) {
  const Terms args = terms_.args(term);
  std::string text = operand(args[0], Binding::Sum);
  for (std::size_t i = 1; i < args.size() && !text.ends_with("..."); ++i) {
    const bool adds = terms_.op(term) == Op::Add;
    std::string next = operand(args[i], Binding::Product);
    if (next.starts_with("-1*")) next.erase(1, 2);
    const bool is_negative = next.starts_with('-');
    text += (adds != is_negative ? " + " : " - ") + next.substr(is_negative ? 1 : 0);
  }
  return {text, Binding::Sum};
}

/// `a[i]`, `a[i := v]`, and `[1 := 5, else 0]` for stores over a constant array.
Notation::Text Notation::expand_array(Term term) {
  if (terms_.op(term) == Op::Select) {
    const std::string array = operand(terms_.arg(term, 0), Binding::Atom);
    return {array + "[" + operand(terms_.arg(term, 1), Binding::Any) + "]"};
  }
  std::vector<Term> stores;
  Term base = term;
  for (; terms_.op(base) == Op::Store && (base == term || !is_abbreviated(base)); base = terms_.arg(base, 0)) {
    stores.push_back(base);
  }
  const bool is_constant = terms_.op(base) == Op::ConstArray;
  std::string text = is_constant ? "[" : operand(base, Binding::Atom) + "[";
  for (; !stores.empty() && room_ > 0; stores.pop_back()) {
    text += operands(terms_.args(stores.back()).subspan(1), " := ", Binding::Junction);
    if (stores.size() > 1 || is_constant) text += ", ";
  }
  if (!stores.empty()) return {text + "...]"};
  return {text + (is_constant ? "else " + operand(terms_.arg(base, 0), Binding::Junction) : "") + "]"};
}

}  // namespace probant::tools::explain
