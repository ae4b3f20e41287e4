// Reads quantifiers, and substitutes under them.
//
// While a quantifier's body is read, its variables are Variables with numbers that nothing else in scope has; they
// become de Bruijn indices when it ends. So no term that a name stands for has a loose index, and nothing is captured.
//
// The data of a Bound is its de Bruijn index. A Forall has its Bounds and its body.
#pragma once

#include <unordered_map>

#include "checker/kernel/context.hpp"

namespace probant::check {

class Binders : public Theory {
 public:
  using Theory::Theory;

  Term forall(TermSpan variables, Term body) override {
    if (variables.empty()) return body;
    const u32 first = terms_[variables[0]].data;
    const u32 last = terms_[variables.back()].data;
    const auto leaf = [&](Term term, u64 depth) {
      const Node node = terms_[term];
      if (node.op != Op::Variable) return node.open ? kNone : term;
      return node.data < first ? term : terms_.make(Op::Bound, node.sort, static_cast<u32>(depth + last - node.data));
    };
    std::vector<Term> args;
    for (const Term variable : variables) args.push_back(leaf(variable, 0));
    args.push_back(rebind(body, leaf));
    return terms_.make(Op::Forall, kBool, 0, args);
  }

  void open_form(Lexer& lexer, Frame& frame) override {
    frame.base = parser_.bindings();
    const std::vector<Term> variables = parser_.bind_variables(lexer, frame.base);
    require(!variables.empty(), "expected a variable with its sort");
    lexer.next();
  }

  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override {
    lexer.expect(Token::Close, ")");
    const std::vector<Term> variables = parser_.unbind_variables(frame.base);
    const Term formula = build_.convert(body, kBool);
    return frame.word->text == "exists" ? negate(forall(variables, negate(formula))) : forall(variables, formula);
  }

  /// `define-fun-rec` and `define-funs-rec` declare their functions, and assert that each is equal to its body.
  void command(std::string_view word) override {
    const bool several = word == "define-funs-rec";
    std::vector<Script::Signature> heads;
    if (several) script_.lexer().expect(Token::Open, "a list of functions");
    while (several ? script_.lexer().next_item("a function with its parameters") : heads.empty()) {
      const Script::Signature& head = heads.emplace_back(script_.signature(false));
      require(!several || !head.par, "define-funs-rec cannot have par");
      symbols_.declare_function(head.name, head.function);
      if (several) script_.close();
    }
    require(!heads.empty(), "expected a function with its parameters");
    if (several) script_.lexer().expect(Token::Open, "a list of bodies");
    std::vector<Term> equations;
    for (const Script::Signature& head : heads) {
      const Term call = terms_.make(Op::Call, terms_.sort(head.function), head.function, head.variables);
      const Term equation = build_(Op::Equal, call, script_.body(head));
      equations.push_back(build_.generalize(forall(head.variables, equation)));
    }
    if (several) script_.close();
    script_.close();
    for (const Term equation : equations) script_.assert_definition(equation);
  }

 protected:
  /// The body of a closed quantifier, or of several nested ones, with closed terms for their variables in order.
  Term open(Term body, TermSpan values) {
    return rebind(body, [&](Term term, u64 depth) {
      const Node& node = terms_[term];
      if (node.loose <= depth) return term;
      if (node.op != Op::Bound) return kNone;
      const Term value = values[values.size() - 1 - (node.data - depth)];
      require(terms_.sort(value) == node.sort, "a variable has not the sort that its quantifier gives it");
      return value;
    });
  }

 private:
  /// Rebuilds `root`. `leaf(term, depth)` returns an image that needs no look at the arguments, or kNone; `depth`
  /// counts the variables bound between `root` and the term.
  template <class Leaf>
  Term rebind(Term root, Leaf leaf) {
    std::unordered_map<u64, Term> others;  // as `images_`, at other depths than that in `depths_`
    const auto image = [&](Term term, u64 depth) {
      if (!images_.has(term) || depths_[term] == depth) return images_[term];
      const auto found = others.find(depth << 32 | positive(term));
      return found == others.end() ? kNone : found->second;
    };
    images_.clear();
    depths_.clear();
    std::vector<Term> args;
    for (std::vector<std::pair<Term, u64>> stack{{positive(root), 0}}; !stack.empty();) {
      const auto [entry, depth] = stack.back();  // negated once its arguments are on the stack
      const Term term = positive(entry);
      const u64 inner = depth + (terms_.is(term, Op::Forall) ? terms_[term].arity - 1 : 0);
      Term result = image(term, depth);
      if (entry != term) {
        args.clear();
        for (const Term argument : terms_.args(term)) args.push_back(image(argument, inner) ^ sign_of(argument));
        result = build_.rebuild(term, args);
      }
      if (result == kNone) result = leaf(term, depth);
      if (result == kNone) {
        stack.back().first = negate(term);
        for (const Term argument : terms_.args(term)) stack.emplace_back(positive(argument), inner);
        continue;
      }
      if (!images_.has(term)) {
        images_.set(term, result);
        depths_.set(term, static_cast<u32>(depth));
      }
      if (depths_[term] != depth) others.emplace(depth << 32 | term, result);
      stack.pop_back();
    }
    return image(root, 0) ^ sign_of(root);
  }

  TermMap images_;
  TermMap depths_;
};

}  // namespace probant::check
