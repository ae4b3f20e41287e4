// `lambda` and `partial-order`. Each is a new function, with axioms that are asserted where it is first read.

#pragma once

#include "checker/theories/dialects/declarations.hpp"

namespace probant::check {

class DialectDefinitions : public DialectDeclarations {
 public:
  using DialectDeclarations::DialectDeclarations;

  void open_form(Lexer& lexer, Frame& frame) override { quantifiers().open_form(lexer, frame); }

  /// The function takes the variables from outside that the body mentions, in their order.
  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override {
    lexer.expect(Token::Close, ")");
    require(!terms_[body].generic, "a sort parameter is used in a lambda");
    std::map<u32, Term> variables;
    for (const Term variable : parser_.unbind_variables(frame.base)) variables[terms_[variable].data] = variable;
    const std::size_t index_count = variables.size();
    TermMap met;
    const auto known = [&](Term part) { return terms_[part].open ? kNone : part; };
    terms_.transform(body, met, known, [&](Term part, TermSpan /*images*/) {
      if (terms_.is(part, Op::Variable)) variables[terms_[part].data] = part;
      return part;
    });

    std::vector<Term> outer;
    std::vector<Sort> sorts;
    std::vector<Term> renumbered;
    std::vector<Term> renaming(variables.rbegin()->first + 1, kNone);
    for (const auto& [number, variable] : variables) {
      if (number < frame.base) outer.push_back(variable);
      sorts.push_back(terms_.sort(variable));
      renaming[number] = terms_.make(Op::Variable, sorts.back(), renumbered.size());
      renumbered.push_back(renaming[number]);
    }
    sorts.push_back(terms_.sort(body));

    const auto name = [](u32 number) { return "@lambda-" + std::to_string(number); };
    while (lambdas_ > 0 && symbols_.lookup(name(lambdas_)).function == kNone) --lambdas_;
    const Sort array = context_.theories[TheoryId::Arrays].named_sort({}, TermSpan(sorts).last(index_count + 1));
    const Term function = declare_own(name(lambdas_ + 1), TermSpan(sorts).first(outer.size()), array);
    ++lambdas_;
    Term cell = terms_.make(Op::Call, array, function, TermSpan(renumbered).first(outer.size()));
    for (const Term index : TermSpan(renumbered).last(index_count)) cell = build_.apply("select", {cell, index});
    const Term equation = build_(Op::Equal, cell, build_.substitute(body, renaming));
    script_.assert_definition(quantifiers().forall(renumbered, equation));
    return terms_.make(Op::Call, array, function, outer);
  }

 protected:
  /// Each index and sort has a relation of its own, which is the first of its name that is free or has that sort.
  Term partial_order(Term index, std::span<Term> args) {
    const Sort sort = terms_.sort(args[0]);
    std::string name = "@partial-order-" + terms_.integer(index).get_str();
    for (; symbols_.lookup(name).function != kNone; name += '+') {
      const Term known = symbols_.lookup(name).function;
      require(terms_.is(known, Op::Function) && terms_[known].data == kOwn, "already declared: ", name);
      if (terms_.arg(known, 0) == sort) return build_.call({.function = known}, args);
    }
    const Term function = declare_own(name, std::array{sort, sort}, kBool);
    const auto below = [&](Term low, Term high) {
      return terms_.make(Op::Call, kBool, function, std::array{low, high});
    };
    const Term x = terms_.make(Op::Variable, sort, 0);
    const Term y = terms_.make(Op::Variable, sort, 1);
    const Term z = terms_.make(Op::Variable, sort, 2);
    const Term antisymmetry = build_(Op::Implies, below(x, y), below(y, x), build_(Op::Equal, x, y));
    const Term transitivity = build_(Op::Implies, below(x, y), below(y, z), below(x, z));
    script_.assert_definition(quantifiers().forall(std::array{x}, below(x, x)));
    script_.assert_definition(quantifiers().forall(std::array{x, y}, antisymmetry));
    script_.assert_definition(quantifiers().forall(std::array{x, y, z}, transitivity));
    return build_.call({.function = function}, args);
  }

 private:
  [[nodiscard]] Theory& quantifiers() const { return context_.theories[TheoryId::Quantifiers]; }

  Term declare_own(const std::string& name, TermSpan domain, Sort range) {
    require(!parser_.in_reply, "an inquiry cannot define ", name);
    const Term function = terms_.declare(Op::Function, range, kOwn, domain, kNone);
    require(!terms_[function].open && !terms_[range].open, "a sort parameter is used in ", name);
    symbols_.declare_function(symbols_.intern(name), function);
    return function;
  }

  u32 lambdas_ = 0;  // no more are in scope
};

}  // namespace probant::check
