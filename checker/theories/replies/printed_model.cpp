// The reply to `get-model`: sizes of sorts, and a definition for each function, by a table or by its term.
//
// Every row must agree with the verified model, and every point of that model must be a row or have the default value.
// So the two are the same model. The one exception is an operator that the standard leaves open at some points and
// that the reply does not define: then the assertions are evaluated again, without its points.
#include "checker/theories/replies/replies.hpp"

namespace probant::check {

void Replies::confirm_model(Source& text, Lexer& reply) {
  Printed printed;
  text.skip_space();
  while (text.accept(';')) {
    read_size(text.take_while([](int byte) { return byte != '\n' && byte != '\r'; }), printed);
    text.skip_space();
  }
  while (reply.next() != Token::Close) read_definition(reply, printed);
  require_all_sizes(printed);
  require_all_functions(printed);
  require_all_points(printed);
}

/// Reads `cardinality of SORT is N`.
void Replies::read_size(std::string_view comment, Printed& printed) {
  Source source(comment);
  Lexer lexer(source);
  const auto expect_word = [&](const char* word) { require(lexer.advanced().is(word), "expected the word ", word); };
  expect_word("cardinality");
  expect_word("of");
  const Sort sort = parser_.sort(lexer.advanced());
  expect_word("is");
  lexer.next();
  require(terms_.is(sort, SortKind::Declared), "a cardinality is given for a sort that is not declared");
  require(lexer.natural() == model_.size(sort), "a sort has another size in the model");
  printed.sized.insert(sort);
  lexer.expect(Token::End, "the end of the comment");
}

void Replies::read_definition(Lexer& reply, Printed& printed) {
  require(reply.token() == Token::Open, "expected a definition");
  require(reply.advanced().is("define-fun") || reply.is("define-fun-rec"), "expected define-fun");
  const std::string name(reply.advanced().symbol());
  std::vector<Term> parameters;
  read_parameters(reply, parameters);
  const Term call = defined_call(name, parameters, parser_.sort(reply.advanced()));
  require(printed.calls.insert(call).second, "defined twice: ", name);
  if (terms_.is(call, Op::Call) && model_.steps.definitions.contains(terms_[call].data)) {
    printed.functions.insert(terms_[call].data);
    return confirm_definition(reply, call, parameters);
  }
  const Term body = read_body(reply, 0);
  if (terms_.is(call, Op::Call)) {
    printed.functions.insert(terms_[call].data);
    confirm_table(call, body, printed);
  } else if (terms_.theory(call) != TheoryId::Core && build_.owner(call).open_condition(call) == kTrue) {
    require(confirm_rows(call, body, printed) == call, "a table does not end in the operator itself");
  } else {
    confirm_table(call, table_of_open_points(call, body), printed);
  }
}

Term Replies::read_body(Lexer& reply, std::size_t lambdas) {
  const Term body = read_without_labels(reply.advanced());
  parser_.unbind();
  for (std::size_t i = 0; i <= lambdas; ++i) reply.expect(Token::Close, "the end of the definition");
  return body;
}

/// A function that the model gives by a term must be printed as that term, with a `lambda` for each index of an array.
void Replies::confirm_definition(Lexer& reply, Term head, std::vector<Term> parameters) {
  const Term equation = model_.steps.definitions.at(terms_[head].data).first;
  const std::size_t lambdas = (terms_.is(equation, Op::Forall) ? terms_[equation].arity - 1 : 0) - parameters.size();
  for (std::size_t i = 0; i < lambdas; ++i) {
    reply.expect(Token::Open, "a lambda");
    require(reply.advanced().is("lambda"), "expected a lambda");
    read_parameters(reply, parameters);
    require(!parameters.empty(), "a lambda has no parameter");
    head = terms_.make(Op::Select, terms_.arg(terms_.sort(head), 1), 0, std::array{head, parameters.back()});
  }
  const Term claim = build_(Op::Equal, head, read_body(reply, lambdas));
  require(context_.theories[TheoryId::Quantifiers].forall(parameters, claim) == equation,
          "a function has another definition in the model");
}

/// Appends them, and binds their names.
void Replies::read_parameters(Lexer& reply, std::vector<Term>& parameters) {
  reply.expect(Token::Open, "a list of parameters");
  while (reply.next() != Token::Close) {
    require(reply.token() == Token::Open, "expected a parameter");
    const Name name = symbols_.intern(reply.advanced().symbol());
    const Sort sort = parser_.sort(reply.advanced());
    parameters.push_back(terms_.make(Op::Variable, sort, static_cast<u32>(parameters.size())));
    parser_.bind(name, parameters.back());
    reply.expect(Token::Close, "the end of the parameter");
  }
}

/// The function, selector or operator of this name, applied to the parameters as they are.
Term Replies::defined_call(std::string_view name, const std::vector<Term>& parameters, Sort range) {
  Head head = parser_.named(name);
  const Term first = terms_.is(head.function, SymbolKind::Overloads) ? terms_.arg(head.function, 0) : head.function;
  require(!terms_.is(first, SymbolKind::Function) || terms_[first].meaning == kNone, "the script has defined ", name);
  head.sort = range;
  if (head.op != nullptr && head.op->indices == 1 && terms_.is(range, SortKind::BitVec)) {
    const Term width = terms_.number(kInt, terms_[range].data);  // a definition cannot have the index in its name
    head.indices = terms_.make(Auxiliary::List, kNone, 0, {&width, 1});
  }
  head.numerals = kInt;  // a parameter is no numeral
  std::vector<Term> args = parameters;
  const Term call = parser_.apply(head, args);
  require(std::ranges::equal(terms_.args(call), parameters), "the parameters have the wrong sorts for ", name);
  require(!terms_[call].generic, "a definition has a sort parameter: ", name);
  return call;
}

/// The definition of a division or a selector is `(ite OPEN TABLE CALL)`, where OPEN says that its value is left open.
Term Replies::table_of_open_points(Term call, Term body) {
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
void Replies::confirm_table(Term call, Term table, Printed& printed) {
  if (terms_[call].arity == 0) return confirm_row(call, table, printed);
  const Term rest = confirm_rows(call, table, printed);
  require(value_of(rest) == model_.default_value(terms_.sort(call)), "a table does not end in the default");
}

/// Returns what follows the last row.
Term Replies::confirm_rows(Term call, Term table, Printed& printed) {
  for (; terms_.is(table, Op::Ite); table = terms_.arg(table, 2)) {
    const Term point = point_of(call, terms_.arg(table, 0));
    confirm_row(point, terms_.arg(table, 1), printed);
  }
  return table;
}

void Replies::confirm_row(Term point, Term value, Printed& printed) {
  require(model_.evaluate(point) == value_of(value), "a function has another value in the model");
  printed.points.insert(point);
}

/// A condition is the conjunction of an equation between each parameter, in order, and a value.
Term Replies::point_of(Term call, Term condition) {
  std::vector<Term> equations{condition};
  if (terms_.is(negate(condition), Op::Or)) {
    equations.clear();
    for (const Term disjunct : terms_.args(condition)) equations.push_back(negate(disjunct));
  }
  const Node node = terms_[call];
  require(equations.size() == node.arity, "a row has not one equation for each parameter");
  std::vector<Term> values;
  for (const Term equation : equations) {
    const Term parameter = terms_.arg(call, static_cast<u32>(values.size()));
    require(terms_.is(equation, Op::Equal), "the condition of a row is no equation");
    const Term left = terms_.arg(equation, 0);
    const Term right = terms_.arg(equation, 1);
    require(left == parameter || right == parameter, "an equation is not about its parameter");
    values.push_back(value_of(left == parameter ? right : left));
  }
  return terms_.make(node.kind, node.sort, node.data, values);
}

/// Where no size is stated, the last element of a sort is the greatest that the reply names.
void Replies::require_all_sizes(const Printed& printed) {
  for (const auto& [sort, size] : context_.verified_model->steps.domains) {
    const u64 implied = std::max<u64>(elements_named_[sort], 1);
    require(printed.sized.contains(sort) || implied == size, "the size of a sort is missing");
  }
}

/// A function with sort parameters needs a definition only for the instances that have points.
void Replies::require_all_functions(const Printed& printed) {
  for (const Name name : names(&Meanings::function)) {
    const Term named = symbols_[name].function;
    for (const Term function : terms_.is(named, SymbolKind::Overloads) ? terms_.args(named) : TermSpan(&named, 1)) {
      const Node& node = terms_[function];
      if (node.kind != SymbolKind::Function || node.meaning != kNone || node.open || terms_[node.sort].open) continue;
      require(printed.functions.contains(function), "a definition is missing: ", symbols_.text(name));
    }
  }
}

Term Replies::call_on_parameters(Term point) {
  const Node node = terms_[point];
  std::vector<Term> parameters;
  for (u32 position = 0; position < node.arity; ++position) {
    parameters.push_back(terms_.make(Op::Variable, terms_.sort(terms_.arg(point, position)), position));
  }
  return terms_.make(node.kind, node.sort, node.data, parameters);
}

void Replies::require_all_points(const Printed& printed) {
  ModelSteps shown = context_.verified_model->steps;
  shown.points.clear();
  for (const auto& [spelled, value] : context_.verified_model->steps.points) {
    const Term point = model_.spelled_point(spelled);
    const Term usual = model_.allowed_value(point, model_.default_value(terms_.sort(point)));
    const bool is_defined = terms_.is(point, Op::Call) && shown.definitions.contains(terms_[point].data);
    if (is_defined || printed.points.contains(point) || value_of(value) == usual) {
      shown.points.emplace_back(spelled, value);
    } else {
      require(!terms_.is(point, Op::Call) && !printed.calls.contains(call_on_parameters(point)), "a row is missing");
    }
  }
  if (shown.points.size() < context_.verified_model->steps.points.size()) require_model(shown);
}

void Replies::require_model(const ModelSteps& steps) {
  const u32 nodes = terms_.size();
  Model model(build_);
  load(model, steps);
  for (const Term formula : context_.verified_model->formulas) {
    require(model.evaluate(formula) == kTrue, "the value of a division or a selector is missing");
  }
  terms_.truncate(nodes);
}

}  // namespace probant::check
