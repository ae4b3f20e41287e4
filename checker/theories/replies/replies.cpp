// The replies to `get-value` and `get-assignment`. That to `get-model` is in printed_model.cpp.
#include "checker/theories/replies/replies.hpp"

namespace probant::check {

constexpr Operator kAbstractValue{"an abstract value", {}, Operands::Own, 0, kAny, 1, TheoryId::Replies};

std::unique_ptr<Theory> make_replies(Context& context) { return std::make_unique<Replies>(context); }

std::unique_ptr<Source> open_replies(const std::string& path, const Source& input, const Source& certificate) {
  auto replies = std::make_unique<Source>(path);
  if (replies->competes_with(input) || replies->competes_with(certificate)) {
    throw FileError("the replies are one stream with the input or the certificate");
  }
  return replies;
}

/// A reply is its length in decimal, a line feed, and that many bytes.
std::string next_reply(Source& replies) {
  std::string reply;
  if (replies.peek() == Source::kEnd) return reply;
  const u64 length = parse_natural(replies.take_while(is_digit));
  require(replies.accept('\n'), "expected a line feed after the length of a reply");
  while (reply.size() < length) {
    const int byte = replies.advance();
    require(byte != Source::kEnd, "a reply is cut short");
    reply += static_cast<char>(byte);
  }
  return reply;
}

void Replies::command(std::string_view word) {
  const std::string reply = next_reply(*context_.verdicts.replies);
  if (reply.empty()) {
    // A dialogue may end inside the command, as inside any other.
    const bool closed = context_.script.lexer().skip_to_depth(0);
    require(closed || context_.verdicts.options.dialogue, "the input ends inside a command");
    return;
  }
  confirm(word, reply);
  context_.verdicts.confirmed();
}

void Replies::load(Model& model, const ModelSteps& steps) {
  model.clear();
  for (const auto& [sort, size] : steps.domains) model.set_domain(sort, size);
  for (const auto& [point, value] : steps.points) model.set_value(point, value);
  model.steps.definitions = steps.definitions;
  model.steps.refuted = steps.refuted;
}

void Replies::confirm(std::string_view word, std::string_view text) {
  const auto& verified = context_.verified_model;
  if (!verified || verified->assertions != context_.script.assertions().size()) {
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
    const Term term = read_without_labels(context_.script.lexer().advanced());
    confirm_value(term, read_without_labels(reply.advanced()));
  } else {
    const std::vector<Term> answered = terms_of_pairs(text);
    require(word == "get-assignment" || answered == read_asked_terms(),
            "the reply is about other terms than the command");
    confirm_values(reply, answered);
  }
  parser_.in_reply = false;
  reply.expect(Token::End, "the end of the reply");
  require(!reply.has_skipped_comment(), "a reply has a comment that is not confirmed");
  if (word == "eval") return context_.script.skip_rest();  // its options
  context_.script.lexer().expect(Token::Close, "the end of the command");
}

std::optional<Head> Replies::named_head(std::string_view name) {
  const std::string_view digits = without_at_signs(name);
  if (!parser_.in_reply || !name.starts_with('@') || !all_digits(digits)) return std::nullopt;
  const Term index = terms_.number(kInt, Number(mpq_class(static_cast<unsigned long>(parse_natural(digits)))));
  return Head{.op = &kAbstractValue, .indices = terms_.make(Auxiliary::List, kNone, 0, {&index, 1})};
}

Term Replies::apply(const Head& head, std::span<Term> args) {
  require(args.empty(), "an abstract value takes no arguments");
  const u64 index = terms_.value(terms_.arg(head.indices, 0)).exact().get_num().get_ui();
  Sort sort = head.sort != kNone ? head.sort : awaited_sort();
  if (sort == kNone) sort = only_declared_sort();
  const Term result = model_.element(sort, index);
  elements_named_[sort] = std::max(elements_named_[sort], index + 1);
  return result;
}

/// The sort that the function of the innermost application takes as its next argument, if it is a declared one.
Sort Replies::awaited_sort() const {
  if (parser_.frames.empty()) return kNone;
  const Term function = parser_.frames.back().head.function;
  const std::size_t position = parser_.values.size() - parser_.frames.back().base;
  if (function == kNone || !terms_.is(function, SymbolKind::Function) || position >= terms_[function].arity) {
    return kNone;
  }
  const Sort sort = terms_.arg(function, position);
  return terms_.is(sort, SortKind::Declared) && !terms_[sort].open ? sort : kNone;
}

std::vector<Name> Replies::names(Term Meanings::*kind) const {
  std::vector<Name> result;
  for (const auto* list : {&symbols_.globals, &symbols_.declared}) {
    for (const Symbols::Declaration& declaration : *list) {
      if (declaration.kind == kind) result.push_back(declaration.name);
    }
  }
  return result;
}

Sort Replies::only_declared_sort() {
  std::vector<Term> declared;
  for (const Name name : names(&Meanings::sort_symbol)) {
    const Term symbol = symbols_[name].sort_symbol;
    if (terms_.is(symbol, SymbolKind::SortName) && terms_[symbol].meaning == kNone) declared.push_back(symbol);
  }
  require(declared.size() == 1, "the sort of an abstract value is ambiguous");
  return build_.instantiate(declared[0], {});
}

/// A label in a value could give the later ones another meaning.
Term Replies::read_without_labels(Lexer& reply) {
  const std::size_t declarations = symbols_.declared.size();
  const Term term = parser_.term(reply, false);
  require(symbols_.declared.size() == declarations, "a value has a label");
  return term;
}

std::vector<Term> Replies::read_asked_terms() {
  const std::size_t declarations = symbols_.declared.size();
  Lexer& command = context_.script.lexer();
  std::vector<Term> asked;
  command.expect(Token::Open, "a list of terms");
  while (command.next() != Token::Close) asked.push_back(parser_.term(command, false));
  symbols_.undeclare(declarations);
  return asked;
}

/// The terms are read before any value, since their labels count for later terms but not for values.
std::vector<Term> Replies::terms_of_pairs(std::string_view text) {
  const std::size_t declarations = symbols_.declared.size();
  Source source(text);
  Lexer reply(source);
  reply.next();
  std::vector<Term> answered;
  while (reply.next() != Token::Close) {
    require(reply.token() == Token::Open, "expected a pair");
    answered.push_back(parser_.term(reply.advanced(), false));
    reply.skip_to_depth(1);
  }
  symbols_.undeclare(declarations);
  return answered;
}

void Replies::confirm_values(Lexer& reply, TermSpan answered) {
  for (const Term term : answered) {
    reply.next();  // the pair opens
    reply.next();  // its term starts
    reply.skip_to_depth(2);
    confirm_value(term, read_without_labels(reply.advanced()));
    reply.expect(Token::Close, "the end of the pair");
  }
  reply.next();
}

void Replies::confirm_value(Term term, Term spelled) {
  require(terms_.is_ground(term), "a term has a sort parameter");
  const Term value = model_.evaluate(term);  // first, since a root-obj is found among the values of the model
  require(value_of(spelled) == value, "a term has another value in the model");
}

}  // namespace probant::check
