#include "solver/input/term_reader.hpp"

#include <utility>

#include "solver/input/bitvector_literals.hpp"
#include "solver/input/datatype_reader.hpp"
#include "solver/input/dialect_operators.hpp"
#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/sort_reader.hpp"
#include "solver/input/string_literals.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/too_large.hpp"

namespace probant::input {

namespace {

constexpr std::size_t kMaxDigitsInNumber = 4000000;
constexpr std::uint32_t kMaxWeight = 1000;

bool has_meaning(const Meanings& meanings) {
  return meanings.op >= 0 || meanings.function.role != Role::None || meanings.bound.valid();
}

}  // namespace

TermReader::TermReader(Lexer& lexer, Symbols& symbols, TermTable& terms)
    : lexer_(lexer), symbols_(symbols), terms_(terms), substitution_(terms) {}

Term TermReader::read(bool is_formula, const std::map<Sort, std::uint32_t>* domains) try {
  domains_ = domains;
  is_formula_ = is_formula;
  frames_.clear();
  values_.clear();
  let_names_.clear();
  patterns_.clear();
  attributes_.clear();
  label_ = kNone;
  while (true) {
    for (Term finished = start(); finished.valid(); finished = resume(finished)) {
      if (frames_.empty()) return finished;
    }
  }
} catch (const TooLarge& excess) {
  lexer_.fail(excess.what());
}

Term TermReader::read_application(Terms args) {
  domains_ = nullptr;
  values_.clear();
  if (lexer_.token() == Token::String) return read_string(terms_, lexer_);
  const std::size_t offset = lexer_.offset();
  const Head head = read_head();
  values_.insert(values_.end(), args.begin(), args.end());
  return finish(head, 0, offset);
}

/// Returns a term that has no subterms. Otherwise opens a frame, moves to the first subterm and returns none.
Term TermReader::start() {
  switch (lexer_.token()) {
    case Token::Open: return start_list();
    case Token::Symbol: return read_leaf();
    case Token::Numeral:
    case Token::Decimal: return read_number(lexer_);
    case Token::Bits: return read_bits(terms_, lexer_.text(), lexer_.offset());
    case Token::String: return read_string(terms_, lexer_);
    default: lexer_.expected("a term");
  }
}

Term TermReader::read_number(const Lexer& lexer) {
  if (lexer.text().size() > kMaxDigitsInNumber) {
    lexer_.fail("a number has more than " + std::to_string(kMaxDigitsInNumber) + " digits");
  }
  return terms_.make_number(Rational::parse(lexer.text()), lexer.token() == Token::Numeral ? Sort::Int : Sort::Real);
}

Term TermReader::read_leaf() {
  const Name name = symbols_.intern(lexer_.name());
  const Meanings& meanings = symbols_[name];
  if (meanings.bound.valid()) return meanings.bound;
  if (meanings.function.role != Role::None && !meanings.function.has_parameters) return meanings.function.term;
  return finish(read_name("symbol"), values_.size(), lexer_.offset());
}

Term TermReader::start_list() {
  const bool top = frames_.empty() || (frames_.back().top && frames_.back().base == values_.size() &&
                                       (frames_.back().kind == Kind::Annotation || frames_.back().kind == Kind::Par));
  Frame frame{Kind::Application, top, static_cast<std::uint32_t>(values_.size()), lexer_.offset(), {}};
  if (lexer_.next() == Token::Symbol) {
    frame.head.name = symbols_.intern(lexer_.name());
    const Meanings& meanings = symbols_[frame.head.name];
    switch (lexer_.text()[0] == '|' ? Reserved::None : meanings.reserved) {
      case Reserved::None:
        if (has_meaning(meanings)) break;
        if (lexer_.name() == "lambda" && symbols_.reads_dialects) return start_binder(frame, Kind::Lambda);
        frame.head = lexer_.name().starts_with("is-") ? read_old_tester() : read_undeclared_name("function");
        break;
      case Reserved::Let:
        frame.kind = Kind::LetBinding;
        frames_.push_back(frame);
        lexer_.expect(Token::Open, "a list of bindings");
        return next_binding();
      case Reserved::Annotation: frame.kind = Kind::Annotation; break;
      case Reserved::Match:
        frame.kind = Kind::Match;
        frame.bindings = symbols_.bindings();
        break;
      case Reserved::Forall: return start_binder(frame, Kind::Forall);
      case Reserved::Exists: return start_binder(frame, Kind::Exists);
      case Reserved::Par: return start_binder(frame, Kind::Par);
      case Reserved::Indexed:
      case Reserved::As: return finish(read_qualified(), frame.base, frame.offset);
    }
  } else {
    frame.head = read_head();
  }
  if (lexer_.next() == Token::Close && frame.kind == Kind::Application) {
    return finish(frame.head, frame.base, frame.offset);
  }
  frames_.push_back(frame);
  return {};
}

/// Returns the top frame's term, or moves to its next subterm and returns none.
Term TermReader::resume(Term finished) {
  const Frame& frame = frames_.back();
  switch (frame.kind) {
    case Kind::Application:
      values_.push_back(finished);
      if (lexer_.next() != Token::Close) return {};
      finished = finish(frame.head, frame.base, frame.offset);
      break;
    case Kind::LetBinding:
      values_.push_back(finished);
      lexer_.expect_close();
      return next_binding();
    case Kind::LetBody:
      lexer_.expect_close();
      symbols_.unbind(frame.base);
      break;
    case Kind::Match: values_.push_back(finished); return next_case();
    case Kind::Annotation: return next_attribute(finished);
    case Kind::Forall:
    case Kind::Exists:
    case Kind::Lambda:
      finished = frame.kind == Kind::Lambda ? finish_lambda(frame, finished) : finish_quantifier(frame, finished);
      [[fallthrough]];
    case Kind::Par:
      lexer_.expect_close();
      symbols_.unbind(frame.bindings);
      break;
  }
  frames_.pop_back();
  return finished;
}

/// Moves to the term of the next binding; after the last, binds all the names at once and moves to the body.
Term TermReader::next_binding() {
  Frame& frame = frames_.back();
  const std::size_t count = values_.size() - frame.base;
  if (lexer_.next() == Token::Open) {
    lexer_.next();
    let_names_.push_back({symbols_.intern(lexer_.name()), lexer_.offset()});
  } else {
    if (lexer_.token() != Token::Close || count == 0) lexer_.expected("a binding");
    const std::size_t group = symbols_.bindings();
    const std::size_t first = let_names_.size() - count;
    for (std::size_t i = 0; i < count; ++i) {
      symbols_.bind(let_names_[first + i].name, values_[frame.base + i], group, let_names_[first + i].offset);
    }
    let_names_.resize(first);
    values_.resize(frame.base);
    frame.kind = Kind::LetBody;
    frame.base = static_cast<std::uint32_t>(group);
  }
  lexer_.next();
  return {};
}

/// Follows the subject of a `match` or the result of a case. Moves to the next result, or returns the whole.
Term TermReader::next_case() {
  const Frame frame = frames_.back();
  const Term subject = values_[frame.base];
  const bool first = values_.size() == frame.base + 1;
  if (terms_.kind(terms_.sort(subject)) != SortKind::Datatype) {
    throw SyntaxError("'match' needs a datatype, not " + print_sort(terms_, terms_.sort(subject)), frame.offset);
  }
  lexer_.expect(first ? Token::Open : Token::Close, first ? "a list of cases" : "')'");
  symbols_.unbind(frame.bindings);
  if (lexer_.next() == Token::Open) {
    lexer_.next();
    values_.push_back(read_pattern(lexer_, symbols_, terms_, subject));
    lexer_.next();
    return {};
  }
  if (lexer_.token() != Token::Close || first) lexer_.expected("a case");
  lexer_.expect_close();
  try {
    const Term term = join_cases(terms_, subject, std::span(values_).subspan(frame.base + 1));
    values_.resize(frame.base);
    frames_.pop_back();
    return term;
  } catch (SyntaxError& error) {
    error.offset = frame.offset;
    throw;
  }
}

/// Follows the annotated term or a term of a pattern. Moves to the next term of a pattern, or returns the whole.
Term TermReader::next_attribute(Term finished) {
  const Frame frame = frames_.back();
  values_.push_back(finished);
  if (values_.size() == frame.base + 1) {
    lexer_.expect(Token::Keyword, "an attribute");
  } else if (std::exchange(frames_.back().awaited, Awaited::ListedTerm) == Awaited::Excluded) {
    attributes_.back().excluded.push_back(finished);
    values_.pop_back();
    lexer_.next();
  } else {
    if (frame.awaited == Awaited::ListedTerm && lexer_.next() != Token::Close) return {};
    patterns_.push_back(terms_.make(Op::Patterns, Sort::Bool, std::span(values_).subspan(frame.base + 1)));
    values_.resize(frame.base + 1);
    lexer_.next();
  }
  const Term term = values_.back();
  while (lexer_.token() != Token::Close) {
    if (lexer_.token() != Token::Keyword) lexer_.expected("an attribute");
    const std::string_view keyword = lexer_.text();
    lexer_.next();
    if (keyword == ":named") name_term(term, frame.top);
    if (lexer_.token() == Token::Keyword || lexer_.token() == Token::Close) continue;
    note_attribute(keyword, term);
    // F* writes a pattern of one term without the list around it.
    const bool is_one_call = keyword == ":pattern" && is_call();
    if ((is_one_call || keyword == ":no-pattern") && !attributes_.empty() && is_plain_application()) {
      frames_.back().awaited = is_one_call ? Awaited::WholePattern : Awaited::Excluded;
      return {};
    }
    if (keyword != ":pattern" || lexer_.token() != Token::Open || is_one_call) {
      lexer_.skip_expression();
    } else if (lexer_.next() != Token::Close) {
      return {};
    }
    lexer_.next();
  }
  values_.pop_back();
  frames_.pop_back();
  return term;
}

/// At the attribute's value.
void TermReader::note_attribute(std::string_view keyword, Term term) {
  const bool is_symbol = lexer_.token() == Token::Symbol;
  if ((keyword == ":lblpos" || keyword == ":lblneg") && is_symbol && terms_.sort(term) == Sort::Bool) {
    path_labels_.push_back({term ^ (keyword == ":lblneg"), std::string(lexer_.name())});
  }
  if (attributes_.empty()) return;
  Annotation& annotation = attributes_.back().annotation;
  if (keyword == ":qid" && is_symbol) annotation.name = terms_.keep_name(lexer_.name());
  if (keyword == ":weight" && lexer_.token() == Token::Numeral) {
    annotation.weight = lexer_.text().size() > 3 ? kMaxWeight : static_cast<std::uint32_t>(lexer_.natural());
  }
}

/// Whether a list starts here with a function that takes arguments.
bool TermReader::is_call() {
  Lexer ahead = lexer_;
  if (ahead.token() != Token::Open || ahead.next() != Token::Symbol) return false;
  const Meanings& head = symbols_[symbols_.intern(ahead.name())];
  const Function& function = head.function;
  return !head.bound.valid() && (function.role == Role::Declared || function.role == Role::Defined) &&
         function.has_parameters && !function.is_overloaded && !terms_.info(function.symbol).domain.empty();
}

/// Whether a declared function on bound names of its sorts starts here. The checker skips the attributes that this is
/// asked of, so nothing is read of them that could be an error.
bool TermReader::is_plain_application() {
  Lexer ahead = lexer_;
  if (ahead.token() != Token::Open || ahead.next() != Token::Symbol) return false;
  const Meanings head = symbols_[symbols_.intern(ahead.name())];
  const Function& function = head.function;
  if (head.bound.valid() || head.reserved != Reserved::None || function.role != Role::Declared ||
      function.polymorphic || function.is_overloaded) {
    return false;
  }
  for (const Sort sort : terms_.info(function.symbol).domain) {
    if (ahead.next() != Token::Symbol) return false;
    const Term argument = symbols_[symbols_.intern(ahead.name())].bound;
    if (!argument.valid() || terms_.sort(argument) != sort) return false;
  }
  return ahead.next() == Token::Close;
}

void TermReader::name_term(Term term, bool top) {
  const Name name = symbols_.intern(lexer_.name());
  if (top && terms_.sort(term) == Sort::Bool) term = generalize(terms_, term);
  if (terms_.is_open(term) || terms_.is_generic(term))
    lexer_.fail("a named term cannot mention a parameter or variable");
  symbols_.declare(name, {term, {}, Role::Label, false}, lexer_.offset());
  if (top && label_ == kNone) label_ = name;
}

TermReader::Head TermReader::read_name(std::string_view kind) {
  const Name name = symbols_.intern(lexer_.name());
  return has_meaning(symbols_[name]) ? Head{name, 0, {}} : read_undeclared_name(kind);
}

TermReader::Head TermReader::read_head() {
  if (lexer_.token() == Token::Symbol) return read_name("function");
  if (lexer_.token() != Token::Open) lexer_.expected("a function");
  lexer_.next();
  return read_qualified();
}

/// A name without a meaning may be `is-C`, as testers were written before SMT-LIB 2.6.
TermReader::Head TermReader::read_old_tester() {
  const Name name = symbols_.intern(lexer_.name().substr(3));
  if (symbols_[name].function.role != Role::Constructor) lexer_.fail(describe_unknown("function", lexer_.name()));
  return {name, 0, {}, Use::Tester};
}

/// The rest of `(_ ...)` or `(as identifier sort)`, from the word after the parenthesis.
TermReader::Head TermReader::read_qualified() {
  if (lexer_.text() != "as") return read_indexed();
  const bool indexed = lexer_.next() == Token::Open;
  if (indexed) lexer_.next();
  Head head = indexed ? read_indexed() : read_name("symbol");
  lexer_.next();
  head.sort = read_sort(lexer_, symbols_, terms_);
  lexer_.expect_close();
  return head;
}

/// The rest of `(_ symbol index ...)`, from the `_`.
TermReader::Head TermReader::read_indexed() {
  if (lexer_.text() != "_") lexer_.expected("'_' or 'as'");
  lexer_.next();
  if (lexer_.name() == "is") return read_tester();
  if (lexer_.name() == "char") {
    values_.push_back(read_character(terms_, lexer_));
    return {symbols_.intern("char"), 1, {}, Use::Character};
  }
  const Name name = symbols_.intern(lexer_.name());
  const bool is_standard = symbols_[name].op >= 0 || is_numeral_name(lexer_.name());
  return is_standard ? read_indices({name, 0, {}}) : read_dialect_indexed(name);
}

/// From the `is`. z3 prints the constructor with its signature, which tells nothing that the argument does not.
TermReader::Head TermReader::read_tester() {
  const bool has_signature = lexer_.next() == Token::Open;
  if (has_signature) lexer_.next();
  const Name name = symbols_.intern(lexer_.name());
  if (symbols_[name].function.role != Role::Constructor) lexer_.expected("a constructor");
  if (has_signature) lexer_.skip_to_close();
  lexer_.expect_close();
  return {name, 0, {}, Use::Tester};
}

TermReader::Head TermReader::read_indices(Head head) {
  for (; lexer_.next() == Token::Numeral; ++head.indices) values_.push_back(read_number(lexer_));
  if (lexer_.token() != Token::Close || head.indices == 0) lexer_.expected("an index");
  return head;
}

/// Applies `head` to the values from `base` on, and takes them off the stack.
Term TermReader::finish(const Head& head, std::size_t base, std::size_t offset) {
  try {
    const Term term = apply_head(head, std::span(values_).subspan(base));
    values_.resize(base);
    if (head.sort && *head.sort != terms_.sort(term)) {
      throw SyntaxError(cite(symbols_.text(head.name)) + " gives sort " + print_sort(terms_, terms_.sort(term)) +
                        ", not " + print_sort(terms_, *head.sort));
    }
    return term;
  } catch (SyntaxError& error) {
    error.offset = offset;
    throw;
  }
}

Term TermReader::apply_head(const Head& head, std::span<Term> values) {
  const Meanings& meanings = symbols_[head.name];
  const Application application{terms_, values.subspan(head.indices), values.first(head.indices), head.sort};
  switch (head.use) {
    case Use::Plain: break;
    case Use::Global: return apply_function(head, meanings.function, values);
    case Use::Tester: return apply_tester(terms_, symbols_, head.name, values);
    case Use::Update: return apply_update(terms_, symbols_, head.name, values);
    case Use::DialectOperator: return apply_dialect_operator(symbols_.text(head.name), application);
    case Use::Character: convert_arguments(terms_, "char", application.args, {}); return application.indices[0];
    case Use::PartialOrder: return apply_partial_order(application.indices, application.args);
    case Use::HiddenOperator:
    case Use::AbstractValue:
    case Use::NegativeNumber: return apply_solver_name(head, values);
  }
  if (head.indices > 0 && meanings.op < 0) return read_numeral(terms_, symbols_.text(head.name), values, head.indices);
  if (head.indices > 0 || (meanings.function.role == Role::None && !meanings.bound.valid())) {
    return apply(operators()[meanings.op], application);
  }
  if (!meanings.bound.valid()) return apply_function(head, meanings.function, values);
  convert_arguments(terms_, symbols_.text(head.name), values, {});
  return meanings.bound;
}

Term TermReader::apply_function(const Head& head, const Function& named, std::span<Term> args) {
  const Function function = named.is_overloaded ? choose_overload(head, args) : named;
  if (!function.has_parameters) {
    convert_arguments(terms_, symbols_.text(head.name), args, {});
    return function.term;
  }
  if (function.role == Role::Constructor) return apply_constructor(terms_, symbols_, head.name, args, head.sort);
  if (function.role == Role::Selector) return apply_selector(terms_, symbols_, head.name, args);
  if (function.polymorphic) return apply_polymorphic(head, args);
  convert_arguments(terms_, symbols_.text(head.name), args, terms_.info(function.symbol).domain);
  return function.role == Role::Declared ? terms_.call(function.symbol, args) : expand(function, args);
}

/// The body of a definition with all parameters replaced at once. The call itself serves only as the memo's key.
Term TermReader::expand(const Function& function, Terms args) {
  const Term call = terms_.call(function.symbol, args);
  if (expansions_[call].valid()) return expansions_[call];
  expansions_.set(call, substitution_.replace_parameters(function.term, args));
  return expansions_[call];
}

}  // namespace probant::input
