#include "solver/input/translators/tptp_parser.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>

namespace probant::input::tptp {

namespace {

constexpr std::size_t kMaxVariablesInScope = 65535;  // as in a certificate
constexpr std::size_t kUnbound = SIZE_MAX;
constexpr std::string_view kConnectives[] = {"|", "&", "=>", "<=>", "<=", "<~>", "~|", "~&", "-->"};

/// Names the dialect of a sign that is TPTP, but not first-order logic with simple types.
void refuse_other_dialects(const Lexer& lexer) {
  const auto refuse = [&](std::string_view what) {
    lexer.fail(Fault::Unsupported, cite(lexer.text()) + ": " + std::string(what) + " not supported");
  };
  if (lexer.is("!>") || lexer.is("?*")) refuse("polymorphic types are");
  if (lexer.is("@") || lexer.is("^")) refuse("higher-order logic is");
  if (lexer.is("{") || lexer.is("<") || lexer.is("==")) refuse("non-classical logics are");
  if (lexer.is("#")) refuse("choice terms are");
  if (lexer.is("<<")) refuse("subtypes are");
  if (lexer.token() == Token::Defined && lexer.text().starts_with("$let")) refuse("local definitions are");
}

Word take_word(Lexer& lexer) {
  const std::size_t offset = lexer.offset();
  return {lexer.take(), offset};
}

Word read_atomic_type(Lexer& lexer) {
  refuse_other_dialects(lexer);
  if (lexer.is("[")) lexer.fail(Fault::Unsupported, "tuples are not supported");
  if (lexer.token() != Token::Word && lexer.token() != Token::Defined) lexer.expected("a type");
  const Word type = take_word(lexer);
  if (lexer.is("(")) lexer.fail(Fault::Unsupported, "types with arguments are not supported");
  return type;
}

class FormulaParser {
 public:
  explicit FormulaParser(Lexer& lexer) : lexer_(lexer) {}

  Formula read() {
    open(Frame::Whole, {Kind::Call, {}});
    do {
      while (!read_prefix_or_leaf()) {
      }
    } while (read_suffixes());
    return std::move(formula_);
  }

 private:
  struct Frame {
    enum Role : std::uint8_t { Whole, Parentheses, List, Prefix, Equation };

    Role role;
    Node node;   // what a list, a prefix or an equation becomes
    Node chain;  // the connective of the formula that is being read in it, if its arity is not 0
  };

  void open(Frame::Role role, const Node& node) { frames_.push_back({role, node, {Kind::Binary, {}}}); }

  void close() {
    const Node node = frames_.back().node;
    frames_.pop_back();
    formula_.nodes.push_back(node);
    for (std::size_t count = 0; count < node.bindings; ++count, hidden_.pop_back()) {
      scope_[hidden_.back().first] = hidden_.back().second;
    }
  }

  /// Returns whether it has read a whole operand.
  bool read_prefix_or_leaf() {
    refuse_other_dialects(lexer_);
    switch (lexer_.token()) {
      case Token::Word: return read_head(Kind::Call);
      case Token::Defined: return read_head(Kind::Defined);
      case Token::Variable: read_variable(); return true;
      case Token::Number: formula_.nodes.push_back({Kind::Number, take_word(lexer_)}); return true;
      case Token::Object: formula_.nodes.push_back({Kind::Object, take_word(lexer_)}); return true;
      default: break;
    }
    if (lexer_.accept("(")) {
      open(Frame::Parentheses, {Kind::Call, {}});
    } else if (lexer_.is("[")) {
      open(Frame::List, {Kind::Tuple, take_word(lexer_)});
      if (!lexer_.accept("]")) return false;
      close();
      return true;
    } else if (frames_.back().role == Frame::Equation) {
      lexer_.expected("a term");
    } else if (lexer_.is("~")) {
      open(Frame::Prefix, {Kind::Not, take_word(lexer_), 1});
    } else if (lexer_.is("!") || lexer_.is("?")) {
      read_quantifier();
    } else {
      lexer_.expected("a formula or a term");
    }
    return false;
  }

  bool read_head(Kind kind) {
    open(Frame::List, {kind, take_word(lexer_)});
    if (lexer_.accept("(")) return false;
    close();
    return true;
  }

  void read_variable() {
    std::size_t& binding = scope_.try_emplace(lexer_.text(), kUnbound).first->second;
    if (binding == kUnbound) {
      binding = formula_.bindings.size();
      formula_.free.push_back(binding);
      add_binding();
    }
    std::size_t& first_use = formula_.bindings[binding].first_use;
    first_use = std::min(first_use, formula_.nodes.size());
    formula_.nodes.push_back({Kind::Variable, take_word(lexer_), 0, binding});
  }

  void add_binding() {
    deepest_ = std::max(deepest_, hidden_.size());
    if (deepest_ + formula_.free.size() > kMaxVariablesInScope) {
      lexer_.fail(Fault::Unsupported, "more than " + std::to_string(kMaxVariablesInScope) + " variables are in scope");
    }
    formula_.bindings.push_back({{lexer_.text(), lexer_.offset()}, {}});
  }

  void read_quantifier() {
    Node node{Kind::Quantifier, take_word(lexer_), 1, formula_.bindings.size()};
    lexer_.expect("[");
    do {
      if (lexer_.token() != Token::Variable) lexer_.expected("a variable");
      std::size_t& binding = scope_.try_emplace(lexer_.text(), kUnbound).first->second;
      hidden_.emplace_back(lexer_.text(), std::exchange(binding, formula_.bindings.size()));
      add_binding();
      lexer_.advance();
      if (lexer_.accept(":")) formula_.bindings.back().type = read_atomic_type(lexer_);
      ++node.bindings;
    } while (lexer_.accept(","));
    lexer_.expect("]");
    lexer_.expect(":");
    open(Frame::Prefix, node);
  }

  /// After an operand. Returns whether another must follow.
  bool read_suffixes() {
    while (true) {
      if (frames_.back().role == Frame::Equation) {
        close();
      } else if (lexer_.is("=") || lexer_.is("!=")) {
        open(Frame::Equation, {Kind::Equality, take_word(lexer_), 2});
        return true;
      }
      while (frames_.back().role == Frame::Prefix) close();
      Frame& frame = frames_.back();
      if (read_connective(frame.chain)) return true;
      if (frame.role == Frame::Whole) return false;
      if (frame.role == Frame::Parentheses) {
        if (!lexer_.accept(")")) lexer_.expected("a connective or ')'");
        frames_.pop_back();
        continue;
      }
      ++frame.node.arity;
      if (lexer_.accept(",")) return true;
      const std::string_view closing = frame.node.kind == Kind::Tuple ? "]" : ")";
      if (!lexer_.accept(closing)) lexer_.expected("',' or " + cite(closing));
      close();
    }
  }

  /// Extends the chain, or ends it. TPTP gives its connectives no precedence.
  bool read_connective(Node& chain) {
    if (std::ranges::none_of(kConnectives, [&](std::string_view sign) { return lexer_.is(sign); })) {
      refuse_other_dialects(lexer_);
      if (chain.arity > 0) formula_.nodes.push_back(chain);
      chain.arity = 0;
      return false;
    }
    if (chain.arity > 0 && (chain.word.text != lexer_.text() || (!lexer_.is("|") && !lexer_.is("&")))) {
      lexer_.fail(Fault::Syntax, cite(lexer_.text()) + " after " + cite(chain.word.text) + " needs parentheses");
    }
    chain.arity += chain.arity == 0 ? 2 : 1;
    chain.word = take_word(lexer_);
    return true;
  }

  Lexer& lexer_;
  Formula formula_;
  std::vector<Frame> frames_;
  std::unordered_map<std::string_view, std::size_t> scope_;
  std::vector<std::pair<std::string_view, std::size_t>> hidden_;  // what each name in scope meant before
  std::size_t deepest_ = 0;
};

}  // namespace

Formula read_formula(Lexer& lexer) { return FormulaParser(lexer).read(); }

std::vector<Word> read_type(Lexer& lexer, std::size_t& open_parentheses) {
  std::vector<Word> types;
  std::size_t depth = 0;
  std::size_t around_all = SIZE_MAX;  // the parentheses that hold every type so far
  bool has_arrow = false;
  while (true) {
    while (lexer.accept("(")) ++depth;
    types.push_back(read_atomic_type(lexer));
    while (depth > 0 && lexer.accept(")")) --depth;
    around_all = std::min(around_all, depth);
    if (!lexer.is("*") && !lexer.is(">")) break;
    if (has_arrow || (lexer.is(">") && depth > around_all)) {
      lexer.fail(Fault::Unsupported, "higher-order types are not supported");
    }
    has_arrow = lexer.take() == ">";
  }
  if (types.size() > 1 && !has_arrow) lexer.expected("'>' and the type of the result");
  open_parentheses += depth;
  return types;
}

}  // namespace probant::input::tptp
