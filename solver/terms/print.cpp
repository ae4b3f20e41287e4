#include "solver/terms/print.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/too_large.hpp"

namespace probant {

namespace {

constexpr std::size_t kMostSortBytes = std::size_t{1} << 24;

bool is_plain(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return (byte < 0x80 && std::isalnum(byte) != 0) ||
         std::string_view("~!@$%^&*_-+=<>.?/").find(letter) != std::string_view::npos;
}

std::string print_number(const Rational& value, Sort sort) {
  const std::string point = sort == Sort::Real ? ".0" : "";
  std::string text = value.numerator().abs().to_string() + point;
  if (!value.is_integer()) text = "(/ " + text + " " + value.denominator().to_string() + point + ")";
  return value.sign() < 0 ? "(- " + text + ")" : text;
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
  static constexpr std::array<std::string_view, 8> kReserved = {"!",      "_",   "as",    "exists",
                                                                "forall", "let", "match", "par"};
  const bool plain = !name.empty() && (name[0] < '0' || name[0] > '9') &&
                     std::all_of(name.begin(), name.end(), is_plain) &&
                     std::find(kReserved.begin(), kReserved.end(), name) == kReserved.end();
  return plain ? std::string(name) : std::string("|").append(name).append("|");
}

std::string print_sort(const TermTable& terms, Sort sort) {
  return print_tree(sort, [&](Sort part, std::string& text) {
    // Definitions can double the text of a sort again and again.
    if (text.size() > kMostSortBytes) throw TooLarge("a sort is longer than 2^24 bytes when it is written out");
    const SortInfo& info = terms.info(part);
    if (info.kind == SortKind::Parameter) {
      text += "(_ par " + quote_symbol(info.name) + ")";
      return info.arguments;
    }
    if (!info.arguments.empty()) text += '(';
    text += info.kind == SortKind::BitVector ? "(_ BitVec " + std::to_string(info.declaration) + ")"
                                             : quote_symbol(info.name);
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
      return "(as @" + std::to_string(terms.data(term)) + " " + print_sort(terms, terms.sort(term)) + ")";
    case Op::Or: return "or";
    case Op::Equal: return "=";
    case Op::Ite: return "ite";
    case Op::Distinct: return "distinct";
    case Op::Number:
      return is_numeric(terms.sort(term)) ? print_number(terms.number(term), terms.sort(term))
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
    case Op::Field: return quote_symbol(terms.info(terms.symbol(term)).name);
    case Op::Construct: {
      const std::string name = quote_symbol(terms.info(terms.symbol(term)).name);
      return needs_sort(terms, term) ? "(as " + name + " " + print_sort(terms, terms.sort(term)) + ")" : name;
    }
    default: return print_bitvector_head(terms, term);
  }
}

std::string print_term(const TermTable& terms, Term term) {
  return print_tree(term, [&](Term part, std::string& text) {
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
      text += print_head(terms, part);
    }
    return children;
  });
}

}  // namespace probant
