#include "solver/terms/print.hpp"

#include <algorithm>
#include <cctype>
#include <vector>

#include "solver/terms/irrational.hpp"
#include "solver/terms/operators.hpp"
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

/// The head as a script would have to write it. A certificate names an operator as it is, hidden or not.
std::string print_visible_head(const TermTable& terms, Term term) {
  const Op op = terms.op(term);
  if (op == Op::ConstArray)
    return "(as " + theory_name(terms, "const") + " " + print_sort(terms, terms.sort(term)) + ")";
  const bool is_theory_name = !terms.args(term).empty() && operator_info(op).step != TermStep::Call;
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
    if (!info.arguments.empty()) text += '(';
    text += print_sort_head(terms, part);
    return info.arguments;
  });
}

bool needs_sort(const TermTable& terms, Term call) {
  const SymbolInfo& symbol = terms.info(terms.symbol(call));
  if (terms.op(call) == Op::Construct) return symbol.overloaded || !terms.info(terms.sort(call)).arguments.empty();
  return terms.op(call) == Op::Call && (symbol.overloaded || terms.is_generic(symbol.range));
}

std::string print_term(const TermTable& terms, Term term) {
  const auto is_natural = [&](Term bound) { return terms.is_number(bound) && terms.number(bound).sign() >= 0; };
  return print_tree(term, [&](Term part, std::string& text) {
    terms.note_work();
    std::vector<Term> children(terms.args(part).begin(), terms.args(part).end());
    if (part == kFalse) {
      text += "false";
    } else if (is_irrational(terms, part)) {
      text += print_irrational(terms, part);
      children.clear();
    } else if (terms.op(part) == Op::ReLoop && is_natural(children[1]) && is_natural(children[2])) {
      text += "((_ re.loop " + print_head(terms, children[1]) + " " + print_head(terms, children[2]) + ")";
      children.resize(1);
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
