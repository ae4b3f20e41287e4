// The commands and sorts of the dialects, and names that are declared more than once.
//
// An Overloads symbol has the Functions of one name as its arguments.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

/// With bars where it had them.
inline std::string spelling(const Lexer& lexer) {
  if (lexer.token() == Token::Open) return "(";
  if (lexer.token() == Token::Close) return ")";
  if (lexer.token() == Token::Numeral) return std::string(lexer.text());
  return lexer.is_delimited() ? '|' + std::string(lexer.symbol()) + '|' : std::string(lexer.symbol());
}

/// A token of the constructors, with the number of parentheses around it in the command.
struct OldToken {
  std::string text;
  std::string name;
  u64 depth;
};

class DialectDeclarations : public Theory {
 public:
  using Theory::Theory;

  Event other_command(std::string_view word) override {
    require(word == "check-sat-using" || word == "eval" || word == "labels", "unknown command ", word);
    parser_.extension(word);
    if (word == "eval" && context_.verdicts.replies != nullptr) return Event::Inquiry;
    script_.skip_rest();
    return word == "check-sat-using" ? Event::Query : Event::None;
  }

  /// `declare-datatypes` from before SMT-LIB 2.6, at its first parameter. It is rewritten, and read again.
  void command(std::string_view word) override {
    parser_.extension("declare-datatypes without arities");
    Lexer& lexer = script_.lexer();
    std::string parameters;
    std::multiset<std::string> parameter_names;
    for (; lexer.token() != Token::Close; lexer.next()) {
      parameters += " |" + std::string(lexer.symbol()) + '|';
      parameter_names.emplace(lexer.symbol());
    }
    const std::size_t arity = parameter_names.size();
    lexer.expect(Token::Open, "a list of datatypes");
    std::set<std::string> names;
    std::string sorts;
    std::vector<OldToken> tokens;
    while (lexer.next_item("a datatype")) {
      names.emplace(lexer.next_symbol());
      sorts += '(' + spelling(lexer) + ' ' + std::to_string(arity) + ')';
      tokens.push_back({arity > 0 ? "(par (" + parameters + ") (" : "(", "", 0});
      for (lexer.next(); lexer.depth() > 2; lexer.next())
        tokens.push_back({spelling(lexer), std::string(lexer.text()), lexer.depth()});
      tokens.push_back({arity > 0 ? "))" : ")", "", 0});
    }
    script_.close();
    if (names.empty()) return;

    std::string text = '(' + sorts + ") (";
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const auto& [spelled, name, depth] = tokens[i];
      const bool is_bare_constructor = depth == 3 && spelled != ")";
      const bool is_member = names.contains(name) && !parameter_names.contains(name);
      const bool is_bare_member = depth > 3 && is_member && tokens[i - 1].text != "(";
      text +=
          is_bare_constructor || is_bare_member ? '(' + spelled + (is_bare_member ? parameters : "") + ')' : spelled;
      text += ' ';
    }
    text += "))";
    Source source{std::string_view(text)};
    const Lexer outer = std::exchange(lexer, Lexer(source));
    try {
      context_.theories[TheoryId::Datatypes].command(word);
    } catch (...) {
      lexer = outer;
      throw;
    }
    lexer = outer;
  }

  /// The same declaration again has no effect. A function with other sorts joins those of its name.
  void redeclare(Name name, Term symbol) override {
    const auto is_declared = [&](Term each) { return terms_[each].meaning == kNone; };
    const auto is_plain = [&](Term each) {
      return terms_.is(each, Op::Function) && !terms_[each].open && !terms_[terms_.sort(each)].open &&
             (is_declared(each) || terms_[each].arity > 0);
    };
    const auto as_real = [](Sort sort) { return sort == kInt ? kReal : sort; };
    require(!parser_.is_strict, "already declared: ", symbols_.text(name));
    if (terms_.is(symbol, Op::SortName)) {
      const Term old = symbols_[name].sort_symbol;
      require(terms_.is(old, Op::SortName) && is_declared(old) && terms_[old].data == terms_[symbol].data,
              "already declared: ", symbols_.text(name));
      return;
    }
    const Term named = symbols_[name].function;
    std::vector<Term> functions = terms_.is(named, Op::Overloads) ? terms_.copy_args(named) : std::vector{named};
    for (const Term old : functions) {
      require(is_plain(old) && is_plain(symbol) && is_declared(old) == is_declared(symbol),
              "already declared: ", symbols_.text(name));
      if (!std::ranges::equal(terms_.args(old), terms_.args(symbol), {}, as_real, as_real)) continue;
      require(std::ranges::equal(terms_.args(old), terms_.args(symbol)),
              "two declarations differ only in Int and Real: ", symbols_.text(name));
      if (terms_.sort(old) != terms_.sort(symbol)) continue;
      require(is_declared(old) && terms_[old].data != kOwn, "already declared: ", symbols_.text(name));
      return;
    }
    functions.push_back(symbol);
    symbols_.overload_function(name, terms_.declare(Op::Overloads, kNone, 0, functions, kNone));
  }

  /// `(RegEx String)`
  Sort named_sort(const SortHead& /*head*/, TermSpan args) override {
    parser_.extension("RegEx");
    require(args.size() == 1 && terms_.is(args[0], Op::StringSort), "RegEx takes the sort String");
    return terms_.make(Op::RegLanSort, kNone);
  }

 protected:
  static constexpr u32 kOwn = 1;  // the data of a Function that this folder has declared

  Term call_overload(const Head& head, std::span<Term> args) {
    const auto suits = [&](Sort wanted, Term argument) {
      return terms_.sort(argument) == wanted || (terms_.sort(argument) == kInt && wanted == kReal);
    };
    std::vector<Term> fitting = terms_.copy_args(head.function);
    std::erase_if(fitting, [&](Term each) {
      return !std::ranges::equal(terms_.args(each), args, suits) ||
             (head.sort != kNone && head.sort != terms_.sort(each));
    });
    require(!fitting.empty(), "no declaration of this name takes such arguments");
    require(fitting.size() == 1, "a name with several declarations is ambiguous");
    return build_.call({.function = fitting[0]}, args);
  }
};

}  // namespace probant::check
