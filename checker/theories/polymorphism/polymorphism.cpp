// Sort parameters: `par`, the instances of functions, and the axiom `specialize` (section 6 of proofs/FORMAT.md).
//
// A Par is a formula for all values of the sort parameters in it. The values of parameters are listed by their numbers.
#include "checker/kernel/derivation.hpp"

namespace probant::check {

namespace {

void set_parameter(std::vector<Sort>& values, u32 number, Sort value) {
  if (number >= values.size()) values.resize(std::size_t{number} + 1, kNone);
  values[number] = value;
}

class Polymorphism final : public Theory {
 public:
  using Theory::Theory;

  /// `declare-sort-parameter`
  void command(std::string_view /*word*/) override {
    const Name name = script_.next_name();
    symbols_.declare_sort(name, terms_.make(Op::Parameter, kNone, name));
    script_.close();
    parser_.lasting_parameters.emplace(symbols_.text(name));
  }

  /// `(_ par A)`
  Sort indexed_sort(Lexer& lexer) override { return parser_.sort_parameter(lexer.next_symbol()); }

  void bind_sort_parameters(Lexer& lexer) override {
    parser_.extension("par outside a datatype");
    const u32 group = parser_.bindings();
    lexer.expect(Token::Open, "a list of parameters");
    while (lexer.next() != Token::Close || parser_.bindings() == group) {
      const Sort parameter = parser_.sort_parameter(lexer.symbol());
      parser_.bind(symbols_.intern(lexer.symbol()), parameter, group);
    }
    lexer.next();
  }

  void open_form(Lexer& lexer, Frame& frame) override {
    // Anywhere else, an outer sort parameter of the same name would capture it.
    require(frame.top && parser_.reads_formula(), "par must be at the top of a formula");
    frame.keeps_top = true;
    frame.base = parser_.bindings();
    bind_sort_parameters(lexer);
  }

  Term resume_form(Lexer& lexer, const Frame& frame, Term body) override {
    lexer.expect(Token::Close, ")");
    parser_.unbind(frame.base);
    return body;
  }

  /// Each parameter takes the first sort that it meets; the caller compares the rest.
  std::vector<Sort> infer_sorts(const Head& head, TermSpan args) override {
    std::vector<std::pair<Sort, Sort>> stack;
    for (const bool integers : {true, false}) {  // an Int is met last, since it can still become Real
      for (u32 i = 0; i < args.size(); ++i) {
        const Sort sort = terms_.sort(args[i]);
        if ((sort == kInt) == integers) {
          stack.emplace_back(terms_.arg(head.function, i), integers ? head.numerals : sort);
        }
      }
    }
    if (head.sort != kNone) stack.emplace_back(terms_.sort(head.function), head.sort);
    std::vector<Sort> values;
    for (std::set<Sort> met; !stack.empty();) {
      const auto [generic, actual] = stack.back();
      const Node node = terms_[generic];
      stack.pop_back();
      if (!node.open || !met.insert(generic).second) continue;
      if (node.op == Op::Parameter) set_parameter(values, node.data, actual);
      require(node.op == Op::Parameter || node.arity == terms_[actual].arity,
              "a term has the wrong sort for its parameters");
      for (u32 i = 0; i < node.arity; ++i) stack.emplace_back(terms_.arg(generic, i), terms_.arg(actual, i));
    }
    return values;
  }

  Term specialize(Term term, TermSpan sorts) override {
    const auto known = [&](Term part) { return terms_[part].generic ? kNone : part; };
    const auto combine = [&](Term part, std::span<Term> args) {
      const Node node = terms_[part];
      if (node.op == Op::Equal) return build_.build(Op::Equal, args);  // their order may have changed
      return terms_.make(node.op, build_.substitute(node.sort, sorts), node.data, args);
    };
    images_.clear();
    return terms_.transform(term, images_, known, combine);
  }

  /// `par`
  Term term_step(Tag /*tag*/, Derivation& steps) override {
    const TermSpan args = steps.read_terms();
    require(args.size() == 1 && terms_.sort(args[0]) == kBool && terms_[args[0]].loose == 0,
            "par needs one closed formula");
    return build_.generalize(args[0]);
  }

  /// `specialize`. The pairs of terms after the Par stand for their sorts.
  void derive(Tag /*rule*/, TermSpan parameters) override {
    require(parameters.size() % 2 == 1 && terms_.is(parameters[0], Op::Par), "expected a par and pairs of terms");
    std::vector<Sort> values;
    for (std::size_t i = 1; i < parameters.size(); i += 2) {
      const Node& parameter = terms_[terms_.sort(parameters[i])];
      const Sort value = terms_.sort(parameters[i + 1]);
      require(parameter.op == Op::Parameter && !terms_[value].open, "a pair is not a sort parameter and a ground sort");
      set_parameter(values, parameter.data, value);
    }
    context_.offer({negate(parameters[0]), specialize(terms_.arg(parameters[0], 0), values)});
  }

 private:
  TermMap images_;
};

}  // namespace

std::unique_ptr<Theory> make_polymorphism(Context& context) { return std::make_unique<Polymorphism>(context); }

}  // namespace probant::check
