#include "solver/terms/print.hpp"

#include <algorithm>
#include <cctype>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/too_large.hpp"

namespace probant {

namespace {

constexpr std::size_t kMaxSortBytes = std::size_t{1} << 24;

bool is_plain(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return (byte < 0x80 && std::isalnum(byte) != 0) ||
         std::string_view("~!@$%^&*_-+=<>.?/").find(letter) != std::string_view::npos;
}

/// The reserved words of SMT-LIB 2.7, which include the names of its commands.
bool is_reserved(std::string_view name) {
  // clang-format off
  static constexpr std::string_view kWords[] = {
      "!", "BINARY", "DECIMAL", "HEXADECIMAL", "NUMERAL", "STRING", "_", "as", "assert", "check-sat",
      "check-sat-assuming", "declare-const", "declare-datatype", "declare-datatypes", "declare-fun", "declare-sort",
      "declare-sort-parameter", "define-const", "define-fun", "define-fun-rec", "define-funs-rec", "define-sort", "echo",
      "exists", "exit", "forall", "get-assertions", "get-assignment", "get-info", "get-model", "get-option",
      "get-proof", "get-unsat-assumptions", "get-unsat-core", "get-value", "lambda", "let", "match", "par", "pop", "push",
      "reset", "reset-assertions", "set-info", "set-logic", "set-option"};
  // clang-format on
  static_assert(std::ranges::is_sorted(kWords));
  return std::ranges::binary_search(kWords, name);
}

std::string print_number(const TermTable& terms, const Rational& value, Sort sort) {
  const std::string point = sort == Sort::Real ? ".0" : "";
  std::string text = value.numerator().abs().to_string() + point;
  // Where the minus sign is hidden, -5 is read by more programs than (@- 5).
  const bool signed_numeral = value.sign() < 0 && is_declared(terms, "-") && !is_declared(terms, "-" + text);
  if (signed_numeral) text = "-" + text;
  if (!value.is_integer()) {
    text = "(" + theory_name(terms, "/") + " " + text + " " + value.denominator().to_string() + point + ")";
  }
  return value.sign() < 0 && !signed_numeral ? "(" + theory_name(terms, "-") + " " + text + ")" : text;
}

std::string print_sort_name(const TermTable& terms, const SortInfo& info) {
  if (info.kind == SortKind::BitVector) return "(_ BitVec " + std::to_string(info.declaration) + ")";
  if (info.kind == SortKind::Declared || info.kind == SortKind::Datatype) return quote_symbol(info.name);
  std::string name = info.name;
  while (terms.name_scope() != nullptr && terms.name_scope()->declares_sort(name)) name.insert(0, "@");
  return name;
}

/// The head as a script would have to write it. A certificate names an operator as it is, hidden or not.
std::string print_visible_head(const TermTable& terms, Term term) {
  const Op op = terms.op(term);
  if (op == Op::ConstArray)
    return "(as " + theory_name(terms, "const") + " " + print_sort(terms, terms.sort(term)) + ")";
  const bool is_theory_name = !terms.args(term).empty() && op != Op::Call && op != Op::Construct && op != Op::Selector;
  return is_theory_name ? theory_name(terms, print_head(terms, term)) : print_head(terms, term);
}

/// Prints a tree without recursion: `open` writes a node's beginning and returns its children.
template <typename Node, typename Open>
std::string print_tree(Node root, Open open) {
  struct Frame {
    std::vector<Node> children;
    std::size_t next;
  };
  std::string text;
  std::vector<Frame> frames;
  const auto enter = [&](Node node) {
    std::vector<Node> children = open(node, text);
    if (!children.empty()) frames.push_back({std::move(children), 0});
  };
  enter(root);
  while (!frames.empty()) {
    Frame& frame = frames.back();
    if (frame.next == frame.children.size()) {
      text += ')';
      frames.pop_back();
    } else {
      text += ' ';
      enter(frame.children[frame.next++]);
    }
  }
  return text;
}

}  // namespace

std::string quote_symbol(std::string_view name) {
  const bool plain = !name.empty() && (name[0] < '0' || name[0] > '9') &&
                     std::all_of(name.begin(), name.end(), is_plain) && !is_reserved(name);
  return plain ? std::string(name) : std::string("|").append(name).append("|");
}

bool is_declared(const TermTable& terms, std::string_view name) {
  return terms.name_scope() != nullptr && terms.name_scope()->declares_function(name);
}

std::string theory_name(const TermTable& terms, std::string name) {
  while (is_declared(terms, name)) name.insert(0, "@");
  return name;
}

std::string print_sort(const TermTable& terms, Sort sort) {
  return print_tree(sort, [&](Sort part, std::string& text) {
    // Definitions can double the text of a sort again and again.
    if (text.size() > kMaxSortBytes) throw TooLarge("a sort is longer than 2^24 bytes when it is written out");
    const SortInfo& info = terms.info(part);
    if (info.kind == SortKind::Parameter) {
      text += "(_ par " + quote_symbol(info.name) + ")";
      return info.arguments;
    }
    if (!info.arguments.empty()) text += '(';
    text += print_sort_name(terms, info);
    return info.arguments;
  });
}

bool needs_sort(const TermTable& terms, Term record) {
  return terms.info(terms.symbol(record)).overloaded || !terms.info(terms.sort(record)).arguments.empty();
}

std::string print_head(const TermTable& terms, Term term) {
  switch (terms.op(term)) {
    case Op::True: return "true";
    case Op::Call: {
      const SymbolInfo& info = terms.info(terms.symbol(term));
      const std::string name = quote_symbol(info.name);
      return terms.is_generic(info.range) ? "(as " + name + " " + print_sort(terms, terms.sort(term)) + ")" : name;
    }
    case Op::Bound: return "@" + std::to_string(terms.data(term));
    case Op::Forall: return "forall";
    case Op::Par: return "par";
    case Op::Choice: return "(_ @choice " + std::to_string(terms.data(term)) + ")";
    case Op::Variable: return "x!" + std::to_string(terms.data(term));
    case Op::Element:
      return "(as " + theory_name(terms, "@" + std::to_string(terms.data(term))) + " " +
             print_sort(terms, terms.sort(term)) + ")";
    case Op::Or: return "or";
    case Op::Equal: return "=";
    case Op::Ite: return "ite";
    case Op::Distinct: return "distinct";
    case Op::Number:
      return is_numeric(terms.sort(term)) ? print_number(terms, terms.number(term), terms.sort(term))
                                          : print_bitvector_head(terms, term);
    case Op::LessEqual: return "<=";
    case Op::Add: return "+";
    case Op::Subtract: return "-";
    case Op::Multiply: return "*";
    case Op::Divide: return "/";
    case Op::IntDivide: return "div";
    case Op::Modulo: return "mod";
    case Op::ToReal: return "to_real";
    case Op::ToInt: return "to_int";
    case Op::Select: return "select";
    case Op::Store: return "store";
    case Op::ConstArray: return "(as const " + print_sort(terms, terms.sort(term)) + ")";
    case Op::ArrayDiff: return "@diff";
    case Op::Selector: return quote_symbol(terms.info(terms.symbol(term)).name);
    case Op::Construct: {
      const std::string name = quote_symbol(terms.info(terms.symbol(term)).name);
      return needs_sort(terms, term) ? "(as " + name + " " + print_sort(terms, terms.sort(term)) + ")" : name;
    }
    default: return print_bitvector_head(terms, term);
  }
}

std::string print_term(const TermTable& terms, Term term) {
  return print_tree(term, [&](Term part, std::string& text) {
    terms.note_work();
    std::vector<Term> children(terms.args(part).begin(), terms.args(part).end());
    if (part == kFalse) {
      text += "false";
    } else if (part.negated() && terms.op(part) == Op::Or) {
      text += "(and";
      for (Term& child : children) child = ~child;
    } else if (part.negated()) {
      text += "(not";
      children.assign(1, ~part);
    } else {
      if (!children.empty()) text += '(';
      text += print_visible_head(terms, part);
    }
    return children;
  });
}

}  // namespace probant
