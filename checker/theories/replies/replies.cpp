// Confirms the values that a solver is about to print (section 13 of proofs/FORMAT.md).
//
// A reply is read by the script's own parser, in the scope of its command, so it means here what it would mean in the
// script. It is held against the model of the last query, which is kept as its steps and loaded when first needed.
#include "checker/theories/replies/printed_model.hpp"

namespace probant::check {

constexpr Operator kAbstractValue{"an abstract value", "#", TheoryId::Replies};

class Replies final : public PrintedModel {
 public:
  using PrintedModel::PrintedModel;

  /// Reads the rest of a command that asks for values, and requires that the next reply is true.
  void command(std::string_view word) override {
    const std::string reply = next_reply(*context_.verdicts.replies);
    if (reply.empty()) {
      // A dialogue may end inside the command, as inside any other.
      const bool closed = script_.lexer().skip_to_depth(0);
      require(closed || context_.verdicts.options.dialogue, "the input ends inside a command");
      return;
    }
    confirm(word, reply);
    context_.verdicts.confirmed();
  }

  /// In a reply, one or more `@` and then an index are an abstract value.
  std::optional<Head> named_head(std::string_view name) override {
    const std::string_view digits = without_at_signs(name);
    if (!parser_.in_reply || !name.starts_with('@') || !all_digits(digits)) return std::nullopt;
    const Term index = terms_.number(kInt, Number(mpq_class(static_cast<unsigned long>(parse_natural(digits)))));
    return Head{.op = &kAbstractValue, .indices = terms_.make(Op::List, kNone, 0, {&index, 1})};
  }

  Term apply(const Head& head, std::span<Term> /*args*/) override {
    const u64 index = terms_.integer(terms_.arg(head.indices, 0)).get_ui();
    Sort sort = head.sort != kNone ? head.sort : awaited_sort();
    if (sort == kNone) sort = only_declared_sort();
    const Term result = model_.element(sort, index);
    elements_named_[sort] = std::max(elements_named_[sort], index + 1);
    return result;
  }

  void forget() override { is_loaded_ = false; }

 private:
  void confirm(std::string_view word, std::string_view text) {
    const auto& verified = context_.verified_model;
    if (!verified || verified->assertions != script_.assertions().size()) {
      refuse("the assertions have no verified model");
    }
    if (!is_loaded_) load(model_, verified->steps);
    is_loaded_ = true;

    Source source(text);
    Lexer reply(source);
    if (word != "eval") reply.expect(Token::Open, "a list");
    elements_named_.clear();
    parser_.in_reply = true;
    if (word == "get-model") {
      confirm_model(source, reply);
    } else if (word == "eval") {
      const Term term = read_without_labels(script_.lexer().advanced());
      confirm_value(term, read_without_labels(reply.advanced()));
    } else {
      Source again(text);  // the terms are read before any value, for which their labels do not count
      Lexer pairs(again);
      const std::vector<Term> answered = read_terms(pairs, true);
      require(word == "get-assignment" || answered == read_terms(script_.lexer(), false),
              "the reply is about other terms than the command");
      confirm_values(reply, answered);
    }
    parser_.in_reply = false;
    reply.expect(Token::End, "the end of the reply");
    require(!reply.has_skipped_comment(), "a reply has a comment that is not confirmed");
    if (word == "eval") return script_.skip_rest();  // its options
    script_.lexer().expect(Token::Close, "the end of the command");
  }

  /// The sort that the function of the innermost application takes as its next argument, if it is a declared one.
  Sort awaited_sort() const {
    if (parser_.frames.empty()) return kNone;
    const Term function = parser_.frames.back().head.function;
    const std::size_t position = parser_.values.size() - parser_.frames.back().base;
    if (!terms_.is(function, Op::Function) || position >= terms_[function].arity) {
      return kNone;
    }
    const Sort sort = terms_.arg(function, position);
    return terms_.is(sort, Op::DeclaredSort) && !terms_[sort].open ? sort : kNone;
  }

  Sort only_declared_sort() {
    std::vector<Term> declared;
    for (const Name name : names(&Meanings::sort_symbol)) {
      const Term symbol = symbols_[name].sort_symbol;
      if (terms_.is(symbol, Op::SortName) && terms_[symbol].meaning == kNone) declared.push_back(symbol);
    }
    require(declared.size() == 1, "the sort of an abstract value is ambiguous");
    return build_.instantiate(declared[0], {});
  }

  /// A list of terms, or the first term of each pair in it. Their labels count only for the later ones.
  std::vector<Term> read_terms(Lexer& lexer, bool are_in_pairs) {
    const std::size_t declarations = symbols_.declared.size();
    std::vector<Term> terms;
    lexer.expect(Token::Open, "a list of terms");
    while (are_in_pairs ? lexer.next_item("a pair") : lexer.next() != Token::Close) {
      if (are_in_pairs) lexer.next();
      terms.push_back(parser_.term(lexer, false));
      if (are_in_pairs) lexer.skip_to_depth(1);
    }
    symbols_.undeclare(declarations);
    return terms;
  }

  void confirm_values(Lexer& reply, TermSpan answered) {
    for (const Term term : answered) {
      reply.next();  // the pair opens
      reply.next();  // its term starts
      reply.skip_to_depth(2);
      confirm_value(term, read_without_labels(reply.advanced()));
      reply.expect(Token::Close, "the end of the pair");
    }
    reply.next();
  }

  void confirm_value(Term term, Term spelled) {
    require(terms_.is_ground(term), "a term has a sort parameter");
    const Term value = model_.evaluate(term);  // first, since a root-obj is found among the values of the model
    require(value_of(spelled) == value, "a term has another value in the model");
  }

  bool is_loaded_ = false;
};

std::unique_ptr<Theory> make_replies(Context& context) { return std::make_unique<Replies>(context); }

}  // namespace probant::check
