// The reply to `get-model`: sizes of sorts, and a definition for each function, by a table or by its term.
//
// Every row must agree with the verified model, and every point of that model must be a row or have the default value.
// So the two are the same model. The one exception is an operator that the standard leaves open at some points and
// that the reply does not define: then the assertions are evaluated again, without its points.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

/// The verified model, and how a reply may print it.
class PrintedModel : public Theory {
 public:
  using Theory::Theory;

 protected:
  static void load(Model& model, const ModelSteps& steps) {
    model.clear();
    for (const auto& [sort, size] : steps.domains) model.set_domain(sort, size);
    for (const auto& [point, value] : steps.points) model.set_value(point, value);
    model.steps.definitions = steps.definitions;
    model.steps.refuted = steps.refuted;
  }

  void confirm_model(Source& text, Lexer& reply) {
    printed_ = {};
    text.skip_space();
    while (text.accept(';')) {
      read_size(text.take_while([](int byte) { return byte != '\n' && byte != '\r'; }));
      text.skip_space();
    }
    while (reply.next_item("a definition")) read_definition(reply);
    require_all_sizes();
    require_all_functions();
    require_all_points();
  }

  Term value_of(Term spelled) { return model_.spelled_value(spelled, "a value is not spelled out"); }

  /// A label in a value could give the later ones another meaning.
  Term read_without_labels(Lexer& reply) {
    const std::size_t declarations = symbols_.declared.size();
    const Term term = parser_.term(reply, false);
    require(symbols_.declared.size() == declarations, "a value has a label");
    return term;
  }

  /// The names of all functions in scope, or of all sorts, as `kind` says.
  [[nodiscard]] std::vector<Name> names(Term Meanings::*kind) const {
    std::vector<Name> result;
    for (const auto* list : {&symbols_.globals, &symbols_.declared}) {
      for (const Symbols::Declaration& declaration : *list) {
        if (declaration.kind == kind) result.push_back(declaration.name);
      }
    }
    return result;
  }

  Model model_{build_};
  std::map<Sort, u64> elements_named_;  // one more than the greatest index in the current reply

 private:
  /// Reads `cardinality of SORT is N`.
  void read_size(std::string_view comment) {
    Source source(comment);
    Lexer lexer(source);
    lexer.expect_word("cardinality", "expected the word cardinality");
    lexer.expect_word("of", "expected the word of");
    const Sort sort = parser_.sort(lexer.advanced());
    lexer.expect_word("is", "expected the word is");
    require(terms_.is(sort, Op::DeclaredSort), "a cardinality is given for a sort that is not declared");
    const u64 size = lexer.next_natural();
    require(size == model_.size(sort), "a sort has another size in the model");
    printed_.sized.insert(sort);
    lexer.expect(Token::End, "the end of the comment");
  }

  void read_definition(Lexer& reply) {
    reply.next();
    require(reply.is("define-fun") || reply.is("define-fun-rec"), "expected define-fun");
    const std::string name(reply.next_symbol());
    const std::vector<Term> parameters = parser_.bind_variables(reply, 0);
    const Term call = defined_call(name, parameters, parser_.sort(reply.advanced()));
    require(printed_.calls.insert(call).second, "defined twice: ", name);
    const Term function = terms_.is(call, Op::Call) ? terms_[call].data : kNone;
    printed_.functions.insert(function);
    if (model_.steps.definitions.contains(function)) return confirm_definition(reply, call, parameters);
    const Term body = read_body(reply, 0);
    if (function != kNone) {
      confirm_table(call, body);
    } else if (terms_.theory(call) != TheoryId::Core && build_.owner(call).open_condition(call) == kTrue) {
      require(confirm_rows(call, body) == call, "a table does not end in the operator itself");
    } else {
      confirm_table(call, table_of_open_points(call, body));
    }
  }

  Term read_body(Lexer& reply, std::size_t lambdas) {
    const Term body = read_without_labels(reply.advanced());
    parser_.unbind();
    for (std::size_t i = 0; i <= lambdas; ++i) reply.expect(Token::Close, "the end of the definition");
    return body;
  }

  /// A function that the model gives by a term must be printed as that term, with a `lambda` for each index of an
  /// array.
  void confirm_definition(Lexer& reply, Term head, std::vector<Term> parameters) {
    const Term equation = model_.steps.definitions.at(terms_[head].data).first;
    const std::size_t lambdas = (terms_.is(equation, Op::Forall) ? terms_[equation].arity - 1 : 0) - parameters.size();
    for (std::size_t i = 0; i < lambdas; ++i) {
      reply.expect(Token::Open, "a lambda");
      reply.expect_word("lambda", "expected a lambda");
      for (const Term index : parser_.bind_variables(reply, 0)) parameters.push_back(index);
      require(!parameters.empty(), "a lambda has no parameter");
      head = terms_.make(Op::Select, terms_.arg(terms_.sort(head), 1), 0, std::array{head, parameters.back()});
    }
    const Term claim = build_(Op::Equal, head, read_body(reply, lambdas));
    require(context_.theories[TheoryId::Quantifiers].forall(parameters, claim) == equation,
            "a function has another definition in the model");
  }

  /// The function, selector or operator of this name, applied to the parameters as they are.
  Term defined_call(std::string_view name, const std::vector<Term>& parameters, Sort range) {
    Head head = parser_.named(name);
    const Term first = terms_.is(head.function, Op::Overloads) ? terms_.arg(head.function, 0) : head.function;
    require(!terms_.is(first, Op::Function) || terms_[first].meaning == kNone, "the script has defined ", name);
    head.sort = range;
    if (head.op != nullptr && head.op->indices == 1 && terms_.is(range, Op::BitVecSort)) {
      const Term width = terms_.number(kInt, terms_[range].data);  // a definition cannot have the index in its name
      head.indices = terms_.make(Op::List, kNone, 0, {&width, 1});
    }
    head.numerals = kInt;  // a parameter is no numeral
    std::vector<Term> args = parameters;
    const Term call = parser_.apply(head, args);
    require(std::ranges::equal(terms_.args(call), parameters), "the parameters have the wrong sorts for ", name);
    require(!terms_[call].generic, "a definition has a sort parameter: ", name);
    return call;
  }

  /// The definition of a division or a selector is `(ite OPEN TABLE CALL)`, where OPEN says that its value is left
  /// open.
  Term table_of_open_points(Term call, Term body) {
    Term open = kNone;
    if (terms_.theory(call) != TheoryId::Core) {
      open = build_.owner(call).open_condition(call);
    } else if (terms_.is(call, Op::Divide) || terms_.is(call, Op::Div) || terms_.is(call, Op::Mod)) {
      open = build_(Op::Equal, terms_.arg(call, 1), terms_.number(terms_.sort(call), 0));
    }
    require(open != kNone, "a definition is of something that the theory fixes");
    require(terms_.is(body, Op::Ite) && terms_.arg(body, 0) == open && terms_.arg(body, 2) == call,
            "a definition changes a value that the theory fixes");
    return terms_.arg(body, 1);
  }

  /// A table is a value, or `(ite CONDITION VALUE TABLE)`.
  void confirm_table(Term call, Term table) {
    if (terms_[call].arity == 0) return confirm_row(call, table);
    const Term rest = confirm_rows(call, table);
    require(value_of(rest) == model_.default_value(terms_.sort(call)), "a table does not end in the default");
  }

  /// Returns what follows the last row.
  Term confirm_rows(Term call, Term table) {
    for (; terms_.is(table, Op::Ite); table = terms_.arg(table, 2)) {
      const Term point = point_of(call, terms_.arg(table, 0));
      confirm_row(point, terms_.arg(table, 1));
    }
    return table;
  }

  void confirm_row(Term point, Term value) {
    require(model_.evaluate(point) == value_of(value), "a function has another value in the model");
    printed_.points.insert(point);
  }

  /// A condition is the conjunction of an equation between each parameter, in order, and a value.
  Term point_of(Term call, Term condition) {
    const bool is_conjunction = terms_.is(negate(condition), Op::Or);
    std::vector<Term> equations = is_conjunction ? terms_.copy_args(condition) : std::vector{negate(condition)};
    for (Term& denied : equations) denied = negate(denied);
    require(equations.size() == terms_[call].arity, "a row has not one equation for each parameter");
    std::vector<Term> values;
    for (const Term equation : equations) {
      const Term parameter = terms_.arg(call, static_cast<u32>(values.size()));
      require(terms_.is(equation, Op::Equal), "the condition of a row is no equation");
      const Term left = terms_.arg(equation, 0);
      const Term right = terms_.arg(equation, 1);
      require(left == parameter || right == parameter, "an equation is not about its parameter");
      values.push_back(value_of(left == parameter ? right : left));
    }
    return terms_.remake(call, values);
  }

  /// Where no size is stated, the last element of a sort is the greatest that the reply names.
  void require_all_sizes() {
    for (const auto& [sort, size] : context_.verified_model->steps.domains) {
      const u64 implied = std::max<u64>(elements_named_[sort], 1);
      require(printed_.sized.contains(sort) || implied == size, "the size of a sort is missing");
    }
  }

  /// A function with sort parameters needs a definition only for the instances that have points.
  void require_all_functions() {
    for (const Name name : names(&Meanings::function)) {
      const Term named = symbols_[name].function;
      for (const Term function : terms_.is(named, Op::Overloads) ? terms_.args(named) : TermSpan(&named, 1)) {
        const Node& node = terms_[function];
        if (node.op != Op::Function || node.meaning != kNone || node.open || terms_[node.sort].open) continue;
        require(printed_.functions.contains(function), "a definition is missing: ", symbols_.text(name));
      }
    }
  }

  Term call_on_parameters(Term point) {
    std::vector<Term> args = terms_.copy_args(point);
    for (u32 i = 0; i < args.size(); ++i) args[i] = terms_.make(Op::Variable, terms_.sort(args[i]), i);
    return terms_.remake(point, args);
  }

  void require_all_points() {
    ModelSteps shown = context_.verified_model->steps;
    shown.points.clear();
    for (const auto& [spelled, value] : context_.verified_model->steps.points) {
      const Term point = model_.spelled_point(spelled);
      const Term usual = model_.allowed_value(point, model_.default_value(terms_.sort(point)));
      const bool is_defined = terms_.is(point, Op::Call) && shown.definitions.contains(terms_[point].data);
      if (is_defined || printed_.points.contains(point) || value_of(value) == usual) {
        shown.points.emplace_back(spelled, value);
      } else {
        require(!terms_.is(point, Op::Call) && !printed_.calls.contains(call_on_parameters(point)), "a row is missing");
      }
    }
    if (shown.points.size() < context_.verified_model->steps.points.size()) require_model(shown);
  }

  void require_model(const ModelSteps& steps) {
    const u32 nodes = terms_.size();
    Model model(build_);
    load(model, steps);
    for (const Term formula : context_.verified_model->formulas) {
      require(model.evaluate(formula) == kTrue, "the value of a division or a selector is missing");
    }
    terms_.truncate(nodes);
  }

  /// What the reply has said so far.
  struct Printed {
    std::set<Sort> sized;      // the sorts whose size is stated
    std::set<Term> calls;      // for each definition, its function applied to its parameters
    std::set<Term> functions;  // the declared ones among them
    std::set<Term> points;     // with a value of their own
  };
  Printed printed_;
};

}  // namespace probant::check
