// Reads quantifiers, and substitutes under them.
//
// While a quantifier's body is read, its variables are Variables with numbers that nothing else in scope has; they
// become de Bruijn indices when it ends. So no term that a name stands for has a loose index, and nothing is captured.
#include <unordered_map>

#include "checker/parser.hpp"

namespace probant::check {

/// Rebuilds `root`. `leaf(term, depth)` returns an image that needs no look at the arguments, or kNone; `depth` counts
/// the variables bound between `root` and the term.
template <class Leaf>
Term Builder::rebind(Term root, Leaf leaf) {
  std::unordered_map<u64, Term> deeper;  // as `images_`, for depths above 0
  const auto image = [&](Term term, u64 depth) {
    if (depth == 0) return images_[term];
    const auto found = deeper.find(depth << 32 | positive(term));
    return found == deeper.end() ? kNone : found->second;
  };
  images_.clear();
  std::vector<Term> args;
  for (std::vector<std::pair<Term, u64>> stack{{positive(root), 0}}; !stack.empty();) {
    const auto [entry, depth] = stack.back();  // negated once its arguments are on the stack
    const Term term = positive(entry);
    const u64 inner = depth + (terms.is(term, Op::Forall) ? terms[term].arity - 1 : 0);
    Term result = image(term, depth);
    if (entry != term) {
      args.clear();
      for (const Term argument : terms.args(term)) args.push_back(image(argument, inner) ^ sign_of(argument));
      result = rebuild(term, args);
    }
    if (result == kNone) result = leaf(term, depth);
    if (result == kNone) {
      stack.back().first = negate(term);
      for (const Term argument : terms.args(term)) stack.emplace_back(positive(argument), inner);
      continue;
    }
    if (depth == 0) images_.set(term, result);
    if (depth != 0) deeper.emplace(depth << 32 | term, result);
    stack.pop_back();
  }
  return images_.image(root);
}

Term Builder::forall(TermSpan variables, Term body) {
  if (variables.empty()) return body;
  const u32 first = terms[variables[0]].data;
  const u32 last = terms[variables.back()].data;
  const auto leaf = [&](Term term, u64 depth) {
    const Node node = terms[term];
    if (node.op != Op::Variable) return node.open ? kNone : term;
    return node.data < first ? term : terms.make(Op::Bound, node.sort, static_cast<u32>(depth + last - node.data));
  };
  std::vector<Term> args;
  for (const Term variable : variables) args.push_back(leaf(variable, 0));
  args.push_back(rebind(body, leaf));
  return terms.make(Op::Forall, kBool, 0, args);
}

Term Builder::open(Term body, TermSpan values) {
  return rebind(body, [&](Term term, u64 depth) {
    const Node& node = terms[term];
    if (node.loose <= depth) return term;
    if (node.op != Op::Bound) return kNone;
    const Term value = values[values.size() - 1 - (node.data - depth)];
    require(terms.sort(value) == node.sort, "a variable has not the sort that its quantifier gives it");
    return value;
  });
}

Term Builder::specialize(Term term, TermSpan values) {
  const auto known = [&](Term part) { return terms[part].generic ? kNone : part; };
  specialized_.clear();
  return terms.transform(term, specialized_, known, [&](Term part, std::span<Term> args) {
    const Node node = terms[part];
    return node.op == Op::Equal ? build(node.op, args)
                                : terms.make(node.op, substitute(node.sort, values), node.data, args);
  });
}

bool Parser::par(Lexer& lexer) {
  if (!lexer.is("par")) return false;
  const std::size_t group = locals_.size();
  lexer.expect(Token::Open, "a list of parameters");
  while (lexer.next() != Token::Close || locals_.size() == group) {
    bind(symbols_.intern(lexer.symbol()), sort_parameter(lexer.symbol()), group);
  }
  lexer.next();
  return true;
}

/// From the word `forall`, `exists` or `par` to the first token of the body.
Term Parser::start_binder(Lexer& lexer, Frame frame) {
  frame.kind = lexer.is("par") ? Kind::Par : lexer.is("forall") ? Kind::Forall : Kind::Exists;
  frame.base = static_cast<u32>(locals_.size());
  frames_.push_back(frame);
  // Anywhere else, an outer sort parameter of the same name would capture it.
  require((frame.top && is_formula_) || frame.kind != Kind::Par, "par must be at the top of a formula");
  if (par(lexer)) return kNone;
  lexer.expect(Token::Open, "a list of variables");
  while (lexer.next() != Token::Close || locals_.size() == frame.base) {
    require(lexer.token() == Token::Open, "expected a variable with its sort");
    lexer.next();
    const Name name = symbols_.intern(lexer.symbol());
    lexer.next();
    bind(name, terms_.make(Op::Variable, sort(lexer), static_cast<u32>(locals_.size())), frame.base);
    lexer.expect(Token::Close, ")");
  }
  lexer.next();
  return kNone;
}

Term Parser::finish_binder(const Frame& frame, Term body) {
  std::vector<Term> variables;
  for (const Local& local : std::span(locals_).subspan(frame.base)) variables.push_back(local.value);
  unbind(frame.base);
  if (frame.kind == Kind::Par) return body;
  const u32 sign = frame.kind == Kind::Exists ? 1 : 0;
  return builder_.forall(variables, builder_.convert(body, kBool) ^ sign) ^ sign;
}

}  // namespace probant::check
