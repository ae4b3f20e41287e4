// The declarations of algebraic datatypes (sections 1, 6 and 8 of proofs/FORMAT.md).
//
// A Datatype symbol means the List of its Constructors, and each of those the List of its Selectors. A Selector means
// its Constructor, and its data is its position. The data of a Datatype sort is its symbol, that of a Construct or
// Record its Constructor, and that of a Field its Selector. A Record is a constructor on values; outside a model there
// are only Records without fields.
#pragma once

#include "checker/theories/composite/composite.hpp"

namespace probant::check {

class DatatypeDeclarations : public CompositeTheory {
 public:
  using CompositeTheory::CompositeTheory;

  void command(std::string_view word) override {
    parser_.in_sort_definition = true;
    std::vector<Sort> generics;  // each datatype, on its own parameters
    if (word == "declare-datatypes") {
      script_.lexer().expect(Token::Open, "a list of sorts");
      if (script_.lexer().next() != Token::Open) return build_.dialects().command(word);
      generics = declare_group();
    } else {
      const Name name = script_.next_name();
      const std::vector<Sort> parameters = read_parameters();
      generics.push_back(declare_constructors(declare_symbol(name, parameters.size()), parameters));
    }
    check_recursion(generics);
    script_.close();
  }

  Sort named_sort(const SortHead& head, TermSpan args) override {
    return terms_.make(Op::DatatypeSort, kNone, head.symbol, args);
  }

 protected:
  /// The constructors of a Datatype, or the selectors of a Constructor.
  [[nodiscard]] std::vector<Term> members(Term symbol) const { return terms_.copy_args(terms_[symbol].meaning); }
  [[nodiscard]] std::vector<Term> constructors(Sort sort) const { return members(terms_[sort].data); }
  /// The Datatype that a Constructor or Selector belongs to.
  [[nodiscard]] Term datatype_of(Term member) const {
    return terms_[terms_.is(member, Op::Selector) ? terms_.arg(member, 0) : terms_.sort(member)].data;
  }
  /// The Constructor that a term starts with, or kNone.
  [[nodiscard]] Term constructor_of(Term term) const {
    return terms_.is(term, Op::Construct) || terms_.is(term, Op::Record) ? terms_[term].data : kNone;
  }

  /// Constructors of different datatypes may share a name, and so may selectors. The name means the newest, and this
  /// leads from each to the one before it.
  TermMap namesakes_;

 private:
  Term declare_symbol(Name name, u64 arity) {
    require(arity < kNone, "the arity is too large");
    const Term symbol = terms_.declare(Op::Datatype, kNone, arity, {}, kNone);
    symbols_.declare_sort(name, symbol);
    return symbol;
  }

  std::vector<Sort> declare_group() {
    Lexer& lexer = script_.lexer();
    std::vector<Term> group;
    for (; lexer.token() != Token::Close; lexer.next()) {
      require(lexer.token() == Token::Open, "expected a sort with its arity");
      const Name name = script_.next_name();
      group.push_back(declare_symbol(name, lexer.next_natural()));
      script_.close();
    }
    lexer.expect(Token::Open, "a list of datatypes");
    std::vector<Sort> generics;
    generics.reserve(group.size());
    for (const Term symbol : group) generics.push_back(declare_constructors(symbol, read_parameters()));
    script_.close();
    return generics;
  }

  /// Binds those of `par`, if there are any, and moves on to the first constructor.
  std::vector<Sort> read_parameters() {
    Lexer& lexer = script_.lexer();
    std::vector<Sort> parameters;
    lexer.expect(Token::Open, "a list of constructors");
    lexer.next();
    if (!lexer.is("par")) return parameters;
    lexer.expect(Token::Open, "a list of parameters");
    while (lexer.next() != Token::Close || parameters.empty()) {
      parameters.push_back(terms_.make(Op::Parameter, kNone, static_cast<u32>(parameters.size())));
      parser_.bind(symbols_.intern(lexer.symbol()), parameters.back());
    }
    lexer.expect(Token::Open, "a list of constructors");
    lexer.next();
    return parameters;
  }

  /// Returns the datatype on its parameters.
  Sort declare_constructors(Term symbol, TermSpan parameters) {
    Lexer& lexer = script_.lexer();
    const Sort generic = build_.instantiate(symbol, parameters);
    std::vector<Term> list;
    while (lexer.token() != Token::Close || list.empty()) {
      list.push_back(declare_constructor(generic));
      lexer.next();
    }
    terms_.set_meaning(symbol, terms_.make(Op::List, kNone, 0, list));
    if (!parameters.empty()) script_.close();
    parser_.unbind();
    return generic;
  }

  Term declare_constructor(Sort generic) {
    Lexer& lexer = script_.lexer();
    require(lexer.token() == Token::Open, "expected a constructor");
    const Name name = script_.next_name();
    std::vector<Sort> fields;
    std::vector<Term> selectors;
    while (lexer.next_item("a selector")) {
      const Name selector = script_.next_name();
      fields.push_back(script_.next_sort());
      selectors.push_back(terms_.declare(Op::Selector, fields.back(), selectors.size(), {&generic, 1}, kNone));
      declare_member(selector, selectors.back());
      script_.close();
    }
    const Term list = terms_.make(Op::List, kNone, 0, selectors);
    const Term constructor = terms_.declare(Op::Constructor, generic, 0, fields, list);
    for (const Term selector : selectors) terms_.set_meaning(selector, constructor);
    declare_member(name, constructor);
    return constructor;
  }

  void declare_member(Name name, Term member) {
    const Term old = symbols_[name].function;
    if (old != kNone && terms_[old].op == terms_[member].op && datatype_of(old) != datatype_of(member)) {
      parser_.extension("a name that two datatypes share");
      symbols_.overload_function(name, member);
    } else {
      symbols_.declare_function(name, member);
    }
    if (namesakes_[member] != old) namesakes_.set(member, old);
  }

  /// Each new datatype must be made of finitely many sorts, be no part of an array's index within them, and have a
  /// value.
  void check_recursion(TermSpan generics) {
    const auto is_uniform = [&](Sort argument) { return terms_.is(argument, Op::Parameter) || !terms_[argument].open; };
    enum class Within : std::uint8_t { Fields, Element, Index };
    std::set<std::pair<Sort, Within>> met;
    std::vector<std::pair<Sort, Within>> queue;  // breadth first, since a faulty datatype can have endless parts
    for (const Sort generic : generics) queue.emplace_back(generic, Within::Fields);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const auto [sort, within] = queue[next];
      if (!met.emplace(sort, within).second) continue;
      if (terms_.is(sort, Op::DatatypeSort) && terms_[sort].data >= terms_[generics[0]].data) {
        require(within != Within::Index, "a datatype is recursive through the index of an array");
        if (within == Within::Element) parser_.extension("a datatype that is recursive through an array");
        require(std::ranges::all_of(terms_.args(sort), is_uniform), "a datatype is recursive on other sorts");
      }
      if (terms_.is(sort, Op::ArraySort)) {
        queue.emplace_back(terms_.arg(sort, 0), Within::Index);
        queue.emplace_back(terms_.arg(sort, 1), std::max(within, Within::Element));
      } else {
        for (const Sort part : parts_of(sort)) queue.emplace_back(part, within);
      }
    }
    Model model(build_);
    for (const Sort generic : generics) require(model.default_value(generic) != kNone, "a datatype has no values");
  }
};

}  // namespace probant::check
