// Constructors, selectors, testers and `match`.
#pragma once

#include "checker/theories/datatypes/declarations.hpp"

namespace probant::check {

/// The head that has it as its operator has the constructor as its function.
inline constexpr Operator kTester{"a tester", "?", TheoryId::Datatypes};

/// Whether `sort` is `generic` with any sort in each place where that has a parameter.
inline bool has_shape(const Terms& terms, Sort sort, Sort generic) {
  std::set<std::pair<Sort, Sort>> met;
  for (std::vector<std::pair<Sort, Sort>> stack{{sort, generic}}; !stack.empty();) {
    const auto [actual, shape] = stack.back();
    stack.pop_back();
    if (actual == shape || terms.is(shape, Op::Parameter) || !met.emplace(actual, shape).second) continue;
    if (terms[actual].op != terms[shape].op || terms[actual].data != terms[shape].data) return false;
    for (u32 i = 0; i < terms[shape].arity; ++i) stack.emplace_back(terms.arg(actual, i), terms.arg(shape, i));
  }
  return true;
}

class DatatypeTerms : public DatatypeDeclarations {
 public:
  using DatatypeDeclarations::DatatypeDeclarations;

  Head indexed_head(Lexer& lexer) override {
    const u64 depth = lexer.depth();
    if (lexer.next() == Token::Open) {
      parser_.extension("a tester with a signature");
      lexer.next();
    }
    const Term constructor = symbols_.lookup(lexer.symbol()).function;
    require(constructor != kNone, "unknown constructor ", lexer.text());
    lexer.skip_to_depth(depth);
    lexer.expect(Token::Close, ")");
    return {.op = &kTester, .function = constructor};
  }

  std::optional<Head> named_head(std::string_view name) override {
    const Term tested = name.starts_with("is-") ? symbols_.lookup(name.substr(3)).function : kNone;
    if (tested == kNone) return std::nullopt;
    parser_.extension(name);
    return Head{.op = &kTester, .function = tested};
  }

  Term apply(const Head& head, std::span<Term> args) override {
    Head settled = head;
    settled.function = overload(head, args);
    return head.op == &kTester ? test(settled.function, args[0]) : call(settled, args);
  }

  /// The frame's values are the subject, the number of bindings outside, and a condition and a result for each case.
  Term resume_form(Lexer& lexer, const Frame& frame, Term finished) override {
    std::vector<Term>& values = parser_.values;
    values.push_back(finished);
    const Term subject = values[frame.base];
    if (values.size() == frame.base + 1) {
      require(terms_.is(terms_.sort(subject), Op::DatatypeSort), "match needs a datatype");
      values.push_back(parser_.bindings());
      lexer.expect(Token::Open, "a list of cases");
    } else {
      lexer.expect(Token::Close, ")");
      parser_.unbind(values[frame.base + 1]);
    }
    if (lexer.next() == Token::Open) {
      values.push_back(pattern(lexer, subject));
      lexer.next();
      return kNone;
    }
    require(lexer.token() == Token::Close && values.size() > frame.base + 2, "expected a case");
    lexer.expect(Token::Close, ")");
    const Term result = join_cases(subject, TermSpan(values).subspan(frame.base + 2));
    values.resize(frame.base);
    return result;
  }

  void open_form(Lexer& lexer, Frame& /*frame*/) override { lexer.next(); }

 protected:
  Term test(Term constructor, Term record) {
    const Sort sort = terms_.sort(record);
    require(terms_.is(constructor, Op::Constructor), "not a constructor");
    std::vector<Term> fields = members(constructor);
    for (Term& field : fields) field = call({.function = field}, {&record, 1});
    const Term rebuilt = call({.function = constructor, .sort = sort}, fields);
    return build_(Op::Equal, record, build_.convert(rebuilt, sort));
  }

 private:
  [[nodiscard]] bool is_member(Term symbol) const { return terms_.theory(symbol) == TheoryId::Datatypes; }

  Term call(const Head& head, std::span<Term> args) {
    if (terms_.is(head.function, Op::Selector)) return build_.call(head, args, Op::Field);
    return build_.call(head, args, args.empty() ? Op::Record : Op::Construct);
  }

  /// The constructor or selector of the datatype `sort` that has the name of `member`, if there is one; else `member`.
  [[nodiscard]] Term member_of(Sort sort, Term member) const {
    if (!is_member(member) || !terms_.is(sort, Op::DatatypeSort)) return member;
    for (Term other = member; other != kNone; other = namesakes_[other]) {
      if (datatype_of(other) == terms_[sort].data) return other;
    }
    return member;
  }

  /// What the head means on these arguments, where several datatypes have its name. The caller checks the sorts.
  [[nodiscard]] Term overload(const Head& head, TermSpan args) const {
    if (!is_member(head.function) || !namesakes_.has(head.function)) return head.function;
    const bool reads = head.op == &kTester || terms_.is(head.function, Op::Selector);
    if (reads) return args.empty() ? head.function : member_of(terms_.sort(args[0]), head.function);
    if (head.sort != kNone) return member_of(head.sort, head.function);
    for (const bool converting : {false, true}) {
      const auto suits = [&](Sort field, Term argument) {
        const Sort sort = terms_.sort(argument);
        return has_shape(terms_, sort, field) || (converting && sort == kInt && field == kReal);
      };
      std::vector<Term> fitting;
      for (Term constructor = head.function; constructor != kNone; constructor = namesakes_[constructor]) {
        if (std::ranges::equal(terms_.args(constructor), args, suits)) fitting.push_back(constructor);
      }
      require(fitting.size() < 2, "a constructor of several datatypes is ambiguous");
      if (!fitting.empty()) return fitting[0];
    }
    refuse("no constructor of this name takes such arguments");
  }

  /// `cases` are conditions and results in turn.
  Term join_cases(Term subject, TermSpan cases) {
    Term result = cases.back();
    std::set<Term> conditions{cases[cases.size() - 2]};
    for (std::size_t end = cases.size() - 2; end > 0; end -= 2) {
      conditions.insert(cases[end - 2]);
      result = build_.apply("ite", {cases[end - 2], cases[end - 1], result});
    }
    require(conditions.contains(kTrue) || conditions.size() == constructors(terms_.sort(subject)).size(),
            "a match lacks a case");
    return result;
  }

  /// Returns the condition that `subject` fits the pattern, which starts at the next token.
  Term pattern(Lexer& lexer, Term subject) {
    const std::size_t group = parser_.bindings();
    const auto bind_variable = [&](Term value) {
      if (!lexer.is("_")) parser_.bind(symbols_.intern(lexer.symbol()), value, group);
    };
    const bool applied = lexer.next() == Token::Open;
    if (applied) lexer.next();
    const Term named = lexer.is("_") ? kNone : symbols_.lookup(lexer.symbol()).function;  // not the constructor |_|
    const Term constructor = named == kNone ? kNone : member_of(terms_.sort(subject), named);
    const bool fits = std::ranges::count(constructors(terms_.sort(subject)), constructor) > 0;
    if (!applied && (!fits || terms_[constructor].arity > 0)) {
      bind_variable(subject);
      return kTrue;
    }
    require(fits, "expected a constructor of the matched term's sort");
    for (const Term selector : members(constructor)) {
      lexer.next();
      bind_variable(call({.function = selector}, {&subject, 1}));
    }
    if (applied) lexer.expect(Token::Close, ")");
    return test(constructor, subject);
  }
};

}  // namespace probant::check
