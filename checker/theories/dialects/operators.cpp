// What verifiers write for z3 and cvc5, beyond the standard (section 15 of proofs/FORMAT.md).
//
// The kernel comes here last, with what has no other meaning. So no standard script changes its meaning by this folder.
#include "checker/theories/dialects/definitions.hpp"

namespace probant::check {

namespace {

constexpr Word kLambda{Slot::Form, "lambda", TheoryId::Dialects};

Term power(const Use& u) {
  const Term b = u.args[1];
  require(u.terms.is(b, Op::Number) && (u.terms.sort(b) == kInt || u.terms.sort(b) == kReal),
          "an exponent must be a number");
  const mpq_class exponent = u.terms.value(b).exact();
  require(exponent.get_den() == 1 && exponent >= 1 && exponent <= 4096, "an exponent must be from 1 to 4096");
  return u.build.apply("*", std::vector<Term>(exponent.get_num().get_ui(), u.args[0]));
}

/// The `function` of the head is its list of indices: the bound, and then any weights.
template <Op relation, bool has_weights>
Term count(const Use& u) {
  const std::vector<Term> indices = u.terms.copy_args(u.head.function);
  require(indices.size() == (has_weights ? 1 + u.args.size() : 1), "wrong number of indices");
  for (std::size_t i = 0; i < u.args.size(); ++i) {
    const Term weight = has_weights ? indices[i + 1] : u.terms.number(kInt, 1);
    u.args[i] = u.build(Op::Ite, u.args[i], weight, u.terms.number(kInt, 0));
  }
  return u.build(relation, u.build.build(Op::Add, u.args), indices[0]);
}

constexpr Operator kDialectOperators[] = {
    {"implies", "BBB*", Op::Implies},
    {"if", "BAA", Op::Ite},
    {"iff", "BB", Op::Equal},
    {"rem", "II", "(ite (>= b 0) (mod a b) (- (mod a b)))"},
    {"^", "??", power},
    {"**", "??", power},
    {"str.to.re", "S", "(str.to_re a)"},
    {"str.in.re", "SL", "(str.in_re a b)"},
    {"str.to.int", "S", "(str.to_int a)"},
    {"int.to.str", "I", "(str.from_int a)"},
    {"re.complement", "L", "(re.comp a)"},
    {"re.nostr", "", "re.none"},
    {"bvudiv_i", "WW", "(bvudiv a b)"},
    {"bvurem_i", "WW", "(bvurem a b)"},
    {"bvsdiv_i", "WW", "(bvsdiv a b)"},
    {"bvsrem_i", "WW", "(bvsrem a b)"},
    {"bvsmod_i", "WW", "(bvsmod a b)"},
    {"bvumul_noovfl", "WW", "(not (bvumulo a b))"},
    {"bvsmul_noovfl", "WW", "(=> (bvsmulo a b) (xor (bvslt a (.like a 0)) (bvslt b (.like a 0))))"},
    {"bvsmul_noudfl", "WW", "(not (and (bvsmulo a b) (xor (bvslt a (.like a 0)) (bvslt b (.like a 0)))))"},
    {"bvredor", "W", "(bvnot (bvcomp a (.like a 0)))"},
    {"bvredand", "W", "(bvcomp (bvnot a) (.like a 0))"},
    {"bvite", "???", "(ite (= a #b1) b c)"},
    {"bvultbv", "WW", "(ite (bvult a b) #b1 #b0)"},
    {"bvsltbv", "WW", "(ite (bvslt a b) #b1 #b0)"},
    {"ext_rotate_left", "WW",
     "(bvor (bvshl a (bvurem b (.width a))) (bvlshr a (bvsub (.width a) (bvurem b (.width a)))))"},
    {"ext_rotate_right", "WW",
     "(bvor (bvlshr a (bvurem b (.width a))) (bvshl a (bvsub (.width a) (bvurem b (.width a)))))"},
};
constexpr Operator kCountingOperators[] = {
    {"at-most", "BB*", count<Op::LessEqual, false>}, {"at-least", "BB*", count<Op::GreaterEqual, false>},
    {"pble", "BB*", count<Op::LessEqual, true>},     {"pbge", "BB*", count<Op::GreaterEqual, true>},
    {"pbeq", "BB*", count<Op::Equal, true>},
};
constexpr Operator kUpdate{"update-field", "??", TheoryId::Dialects};  // the `function` of its head is the selector
constexpr Operator kPartialOrder{"partial-order", "??#", TheoryId::Dialects};

const Operator* find_operator(std::span<const Operator> table, std::string_view name) {
  const auto op = std::ranges::find(table, name, &Operator::name);
  return op != table.end() ? &*op : nullptr;
}

class Dialects final : public DialectDefinitions {
 public:
  using DialectDefinitions::DialectDefinitions;

  Head other_head(std::string_view name) override {
    if (name == "lambda") return {.op = &kUpdate, .form = &kLambda};
    if (const Operator* op = find_operator(kDialectOperators, without_at_signs(name))) return {.op = op};
    require(name.starts_with('-'), "unknown symbol ", name);
    Source digits(name.substr(1));
    Lexer lexer(digits);
    lexer.next();
    const bool is_number = lexer.token() == Token::Numeral || lexer.token() == Token::Decimal;
    require(is_number && lexer.text() == name.substr(1), "unknown symbol ", name);
    return {.function = build_(Op::Subtract, parser_.literal(lexer))};
  }

  Head indexed_head(Lexer& lexer) override {
    const std::string name(lexer.symbol());
    parser_.extension(name);
    if (const Operator* op = find_operator(kCountingOperators, name))
      return {.op = op, .function = parser_.read_indices(lexer)};
    if (name == "partial-order") {
      require(&lexer == &script_.lexer() || parser_.in_reply, "a certificate cannot declare a partial order");
      return {.op = &kPartialOrder, .indices = parser_.read_indices(lexer)};
    }
    if (name == "update-field" || name == "update") {
      const Term selector = symbols_.lookup(lexer.next_symbol()).function;
      require(terms_.is(selector, Op::Selector), "expected a selector");
      lexer.expect(Token::Close, ")");
      return {.op = &kUpdate, .function = selector};
    }
    const Term function = symbols_.lookup(name).function;
    lexer.next();
    require(function != kNone && lexer.is("0"), "unknown indexed symbol ", name);
    lexer.expect(Token::Close, ")");
    return {.function = function, .numerals = parser_.numerals};
  }

  Term apply(const Head& head, std::span<Term> args) override {
    if (head.op == nullptr) return call_overload(head, args);
    require(head.form == nullptr, "a lambda has no variables");
    if (head.op == &kUpdate) return update(head.function, args[0], args[1]);
    return partial_order(terms_.arg(head.indices, 0), args);
  }

  /// Of the operators that the other folders read, these uses are not standard.
  void require_standard(const Head& head, TermSpan args) override {
    const auto is_among = [&](std::initializer_list<std::string_view> names) {
      return std::ranges::count(names, head.op->name) > 0;
    };
    if (is_among({"bv2nat", "bv2int", "int2bv", "fp.to_ieee_bv"})) parser_.extension(head.op->name);
    const bool is_list = is_among({"and", "or", "+", "*", "str.++", "re.++", "re.union", "re.inter"});
    if (is_list && args.size() < 2) parser_.extension("too few arguments");
    if (is_among({"select", "store", "concat", "bvsub"}) && args.size() > (is_among({"store"}) ? 3 : 2))
      parser_.extension("too many arguments");
    if (is_among({"re.loop"}) && (head.indices == kNone || terms_[head.indices].arity != 2))
      parser_.extension("a loop without two indices");
    if (!is_among({"const"}) || args.empty()) return;
    const Sort element = terms_.is(head.sort, Op::ArraySort) ? terms_.arg(head.sort, 1) : kNone;
    if (terms_.is(element, Op::ArraySort) && element != terms_.sort(args[0]))
      parser_.extension("a constant array with several indices");
    TermMap met;
    terms_.transform(args[0], met, [&](Term part, TermSpan /*images*/) {
      if (!terms_.is_value(part) && terms_.role(part) != Role::Spelling)
        parser_.extension("a constant array of no value");
      return part;
    });
  }

 private:
  /// A record of another constructor stays as it is.
  Term update(Term selector, Term record, Term value) {
    const Term field = parser_.apply({.function = selector}, {&record, 1});
    const Node own = terms_[terms_[field].data];
    const Head constructor{.function = own.meaning, .sort = terms_.sort(record)};
    std::vector<Term> fields = terms_.copy_args(terms_[constructor.function].meaning);
    for (Term& each : fields) each = build_.call({.function = each}, {&record, 1}, Op::Field);
    const Term fits = build_(Op::Equal, record, build_.call(constructor, fields, Op::Construct));
    fields[own.data] = build_.convert(value, terms_.sort(field));
    return build_(Op::Ite, fits, build_.call(constructor, fields, Op::Construct), record);
  }
};

}  // namespace

std::unique_ptr<Theory> make_dialects(Context& context) { return std::make_unique<Dialects>(context); }

}  // namespace probant::check
