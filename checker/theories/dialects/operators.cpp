// The operators of the dialects, each as standard ones.
#include "checker/theories/dialects/dialects.hpp"

namespace probant::check {

namespace {

constexpr long kMaxExponent = 4096;
constexpr Word kLambda{Use::Form, "lambda", TheoryId::Dialects};

/// One use of an operator, whose first argument is `a` and whose last is `b`.
struct DialectUse {
  Context& context;
  std::vector<Term> args;
  std::vector<Term> indices;
  Term a = args.empty() ? kNone : args.front();
  Term b = args.empty() ? kNone : args.back();
  Terms& terms = context.terms;

  Term on_all(std::string_view name, std::vector<Term> operands) const {
    return context.build.apply({.op = context.symbols.lookup(name).op}, operands);
  }
  Term operator()(std::string_view name, auto... operands) const { return on_all(name, {operands...}); }
  Term integer(long value) const { return terms.number(kInt, value); }
  /// Of the sort of `a`. Only an operator on words may get it.
  Term word(long value) const { return terms.number(terms.sort(a), value); }
  Term bit(long value) const { return terms.number(terms.make(SortKind::BitVec, kNone, 1), value); }
  Term width() const { return word(terms[terms.sort(a)].data); }
};

using Of = const DialectUse&;

struct DialectOperator : Operator {
  Term (*read)(Of) = nullptr;
  std::string_view standard{};  // without `read`: the operator that it is, or that compares its sum
  bool is_indexed = false;
};

Term power(Of u) {
  require(u.terms.is(u.b, Op::Number) && (u.terms.sort(u.b) == kInt || u.terms.sort(u.b) == kReal),
          "an exponent must be a number");
  const mpq_class exponent = u.terms.value(u.b).exact();
  require(exponent.get_den() == 1 && exponent >= 1 && exponent <= kMaxExponent, "an exponent must be from 1 to 4096");
  return u.on_all("*", std::vector<Term>(exponent.get_num().get_ui(), u.a));
}

Term signed_rest(Of u) { return u("ite", u(">=", u.b, u.integer(0)), u("mod", u.a, u.b), u("-", u("mod", u.a, u.b))); }

Term weighted_sum(Of u, bool has_weights) {
  require(u.indices.size() == (has_weights ? 1 + u.args.size() : 1), "wrong number of indices");
  std::vector<Term> summands;
  for (std::size_t i = 0; i < u.args.size(); ++i) {
    const Term weight = has_weights ? u.indices[i + 1] : u.integer(1);
    summands.push_back(u("ite", u.args[i], weight, u.integer(0)));
  }
  return u.on_all("+", summands);
}

Term rotation(Of u, std::string_view forth, std::string_view back) {
  const Term places = u("bvurem", u.b, u.width());
  return u("bvor", u(forth, u.a, places), u(back, u.a, u("bvsub", u.width(), places)));
}

Term signs_differ(Of u) { return u("xor", u("bvslt", u.a, u.word(0)), u("bvslt", u.b, u.word(0))); }

constexpr DialectOperator sugar(std::string_view name, u32 least, u32 most, Term (*read)(Of)) {
  return {{name, {}, Operands::Own, least, most, 0, TheoryId::Dialects}, read};
}
constexpr DialectOperator alias(std::string_view name, u32 least, u32 most, std::string_view standard) {
  return {{name, {}, Operands::Own, least, most, 0, TheoryId::Dialects}, nullptr, standard};
}
constexpr DialectOperator counting(std::string_view name, std::string_view relation) {
  return {{name, {}, Operands::Own, 1, kAny, 0, TheoryId::Dialects}, nullptr, relation, true};
}

constexpr DialectOperator kDialectOperators[] = {
    alias("implies", 2, kAny, "=>"),
    alias("if", 3, 3, "ite"),
    sugar("iff", 2, 2, [](Of u) { return u("not", u("xor", u.a, u.b)); }),
    sugar("rem", 2, 2, signed_rest),
    sugar("^", 2, 2, power),
    sugar("**", 2, 2, power),
    counting("at-most", "<="),
    counting("at-least", ">="),
    counting("pble", "<="),
    counting("pbge", ">="),
    counting("pbeq", "="),
    alias("str.to.re", 1, 1, "str.to_re"),
    alias("str.in.re", 2, 2, "str.in_re"),
    alias("str.to.int", 1, 1, "str.to_int"),
    alias("int.to.str", 1, 1, "str.from_int"),
    alias("re.complement", 1, 1, "re.comp"),
    alias("re.nostr", 0, 0, "re.none"),
    alias("bvudiv_i", 2, 2, "bvudiv"),
    alias("bvurem_i", 2, 2, "bvurem"),
    alias("bvsdiv_i", 2, 2, "bvsdiv"),
    alias("bvsrem_i", 2, 2, "bvsrem"),
    alias("bvsmod_i", 2, 2, "bvsmod"),
    sugar("bvumul_noovfl", 2, 2, [](Of u) { return u("not", u("bvumulo", u.a, u.b)); }),
    sugar("bvsmul_noovfl", 2, 2, [](Of u) { return u("=>", u("bvsmulo", u.a, u.b), signs_differ(u)); }),
    sugar("bvsmul_noudfl", 2, 2, [](Of u) { return u("not", u("and", u("bvsmulo", u.a, u.b), signs_differ(u))); }),
    sugar("bvredor", 1, 1, [](Of u) { return u("bvnot", u("bvcomp", u.a, u.word(0))); }),
    sugar("bvredand", 1, 1, [](Of u) { return u("bvcomp", u("bvnot", u.a), u.word(0)); }),
    sugar("bvite", 3, 3, [](Of u) { return u("ite", u("=", u.a, u.bit(1)), u.args[1], u.b); }),
    sugar("bvultbv", 2, 2, [](Of u) { return u("ite", u("bvult", u.a, u.b), u.bit(1), u.bit(0)); }),
    sugar("bvsltbv", 2, 2, [](Of u) { return u("ite", u("bvslt", u.a, u.b), u.bit(1), u.bit(0)); }),
    sugar("ext_rotate_left", 2, 2, [](Of u) { return rotation(u, "bvshl", "bvlshr"); }),
    sugar("ext_rotate_right", 2, 2, [](Of u) { return rotation(u, "bvlshr", "bvshl"); }),
};
// The `function` of a head is the selector for this one, and the list of indices for a counting operator.
constexpr Operator kUpdate{"update-field", {}, Operands::Own, 2, 2, 0, TheoryId::Dialects};
constexpr Operator kPartialOrder{"partial-order", {}, Operands::Own, 2, 2, 1, TheoryId::Dialects};

const DialectOperator* find_operator(std::string_view name, bool is_indexed) {
  const DialectOperator* op = std::ranges::find(kDialectOperators, name, &Operator::name);
  return op != std::end(kDialectOperators) && op->is_indexed == is_indexed ? op : nullptr;
}

}  // namespace

std::unique_ptr<Theory> make_dialects(Context& context) { return std::make_unique<Dialects>(context); }

Head Dialects::other_head(std::string_view name) {
  if (name == "lambda") return {.op = &kUpdate, .form = &kLambda};
  if (const Operator* op = find_operator(without_at_signs(name), false)) return {.op = op};
  require(name.starts_with('-'), "unknown symbol ", name);
  Source digits(name.substr(1));
  Lexer lexer(digits);
  lexer.next();
  const bool is_number = lexer.token() == Token::Numeral || lexer.token() == Token::Decimal;
  require(is_number && lexer.text() == name.substr(1), "unknown symbol ", name);
  return {.function = build_(Op::Subtract, parser_.number(lexer))};
}

Head Dialects::indexed_head(Lexer& lexer) {
  const std::string name(lexer.symbol());
  parser_.extension(name);
  if (const Operator* op = find_operator(name, true)) return {.op = op, .function = parser_.read_indices(lexer)};
  if (name == "partial-order") {
    require(&lexer == &context_.script.lexer() || parser_.in_reply, "a certificate cannot declare a partial order");
    return {.op = &kPartialOrder, .indices = parser_.read_indices(lexer)};
  }
  if (name == "update-field" || name == "update") {
    const Term selector = symbols_.lookup(lexer.advanced().symbol()).function;
    require(selector != kNone && terms_.is(selector, SymbolKind::Selector), "expected a selector");
    lexer.expect(Token::Close, ")");
    return {.op = &kUpdate, .function = selector};
  }
  const Term function = symbols_.lookup(name).function;
  lexer.next();
  require(function != kNone && lexer.is("0"), "unknown indexed symbol ", name);
  lexer.expect(Token::Close, ")");
  return {.function = function, .numerals = parser_.numerals};
}

Term Dialects::apply(const Head& head, std::span<Term> args) {
  if (head.op == nullptr) return call_overload(head, args);
  if (head.op->theory == TheoryId::Arrays)
    return head.op->op == Op::ConstArray ? constant_array(head.sort, args[0]) : access(head.op->op, args);
  require(head.form == nullptr, "a lambda has no variables");
  if (head.op == &kUpdate) return update(head.function, args[0], args[1]);
  if (head.op == &kPartialOrder) return partial_order(terms_.arg(head.indices, 0), args);
  const auto& op = static_cast<const DialectOperator&>(*head.op);
  DialectUse use{context_, {args.begin(), args.end()}, {}};
  if (op.read != nullptr) return op.read(use);
  if (!op.is_indexed) return use.on_all(op.standard, use.args);
  use.indices = terms_.copy_args(head.function);
  return use(op.standard, weighted_sum(use, op.name.starts_with("pb")), use.indices[0]);
}

/// An array with several indices is an array of arrays.
Term Dialects::access(Op op, TermSpan args) {
  std::vector<Term> levels{args[0]};
  for (const Term index : args.subspan(1, args.size() - (op == Op::Store ? 2 : 1))) {
    levels.push_back(standard("select", {levels.back(), index}));
  }
  if (op == Op::Select) return levels.back();
  Term result = args.back();
  for (std::size_t i = args.size() - 2; i > 0; --i) result = standard("store", {levels[i - 1], args[i], result});
  return result;
}

Term Dialects::constant_array(Sort sort, Term element) {
  parser_.extension("a constant array with several indices");
  std::vector<Sort> levels;
  for (; terms_.is(sort, SortKind::Array) && sort != terms_.sort(element); sort = terms_.arg(sort, 1))
    levels.push_back(sort);
  element = build_.convert(element, sort);
  for (; !levels.empty(); levels.pop_back()) element = terms_.make(Op::ConstArray, levels.back(), 0, {&element, 1});
  return element;
}

/// A record of another constructor stays as it is.
Term Dialects::update(Term selector, Term record, Term value) {
  const Term field = parser_.apply({.function = selector}, {&record, 1});
  const Node own = terms_[terms_[field].data];
  const Head constructor{.function = own.meaning, .sort = terms_.sort(record)};
  std::vector<Term> fields = terms_.copy_args(terms_[constructor.function].meaning);
  for (Term& each : fields) each = build_.call({.function = each}, {&record, 1}, Op::Field);
  const Term fits = build_(Op::Equal, record, build_.call(constructor, fields, Op::Construct));
  fields[own.data] = build_.convert(value, terms_.sort(field));
  return build_(Op::Ite, fits, build_.call(constructor, fields, Op::Construct), record);
}

/// Of the operators that the other folders read, these uses are not standard.
void Dialects::require_standard(const Operator& op, TermSpan args) {
  const auto is_among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, op.name) > 0;
  };
  if (is_among({"bv2nat", "bv2int", "int2bv", "fp.to_ieee_bv"})) parser_.extension(op.name);
  if (is_among({"and", "or", "+", "*"}) && args.size() < 2) parser_.extension("too few arguments");
  if (is_among({"select", "store", "concat", "bvsub"}) && args.size() > op.min_arity)
    parser_.extension("too many arguments");
  if (op.op != Op::ConstArray || args.empty()) return;
  TermMap met;
  const auto known = [&](Term part) {
    if (!terms_.is_value(part) && terms_.role(part) != Role::Spelling)
      parser_.extension("a constant array of no value");
    return kNone;
  };
  terms_.transform(args[0], met, known, [](Term part, TermSpan /*images*/) { return part; });
}

}  // namespace probant::check
