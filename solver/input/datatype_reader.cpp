#include "solver/input/datatype_reader.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <utility>

#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/input/sort_reader.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/universe.hpp"

namespace probant::input {

namespace {

/// One command's datatypes, which may mention each other.
class Group {
 public:
  Group(Lexer& lexer, Symbols& symbols, TermTable& terms) : lexer_(lexer), symbols_(symbols), terms_(terms) {}

  void read(bool several);

 private:
  struct Member {
    Name name;
    std::size_t offset;
    std::uint32_t declaration;
    std::uint32_t arity = 0;
    Sort generic{};
  };

  void read_with_arities();
  void read_old_syntax();
  Member read_name();
  void declare(Member member, std::uint64_t arity);
  void read_body(Member& member, bool declared);
  std::vector<Sort> read_parameters();
  Symbol read_constructor(Sort generic);
  Symbol read_bare_constructor(Sort generic);
  [[nodiscard]] bool is_member(Sort sort) const;
  void check_recursion();
  [[noreturn]] void refuse(const Member& member, const std::string& cause) const {
    throw SyntaxError("the datatype " + cite(symbols_.text(member.name)) + " " + cause, member.offset);
  }

  Lexer& lexer_;
  Symbols& symbols_;
  TermTable& terms_;
  std::vector<Member> members_;
  std::vector<Sort> parameters_;  // of all members
};

void Group::read(bool several) {
  if (several) {
    lexer_.expect(Token::Open, "a list of sorts with their arities");
    lexer_.next() == Token::Open ? read_with_arities() : read_old_syntax();
  } else {
    Member member = read_name();
    read_body(member, false);
    members_.back().generic = member.generic;
  }
  check_recursion();
  Universe universe(terms_);
  for (const Member& member : members_) {
    if (!universe.default_value(member.generic).valid()) refuse(member, "is not well-founded: it has no values");
  }
  lexer_.expect_close();
}

/// From the first sort.
void Group::read_with_arities() {
  for (; lexer_.token() != Token::Close; lexer_.next()) {
    if (lexer_.token() != Token::Open) lexer_.expected("a sort with its arity, as in (List 1)");
    const Member member = read_name();
    lexer_.next();
    declare(member, lexer_.natural());
    lexer_.expect_close();
  }
  lexer_.expect(Token::Open, "a list of datatypes");
  for (Member& member : members_) read_body(member, true);
  lexer_.expect_close();
}

/// From the first parameter. Before SMT-LIB 2.6, all datatypes of a command had the same parameters.
void Group::read_old_syntax() {
  const std::size_t first_parameter = lexer_.offset();
  std::size_t arity = 0;
  for (; lexer_.token() == Token::Symbol; lexer_.next()) ++arity;
  if (lexer_.token() != Token::Close) lexer_.expected("a parameter");
  lexer_.expect(Token::Open, "a list of datatypes");
  while (lexer_.next() != Token::Close) {
    if (lexer_.token() != Token::Open) lexer_.expected("a datatype");
    declare(read_name(), arity);
    lexer_.skip_to_close();
  }
  if (members_.empty()) return;
  lexer_.seek(first_parameter);
  const std::vector<Sort> parameters = read_parameters();
  symbols_.first_bare_datatype = members_[0].declaration;
  symbols_.bare_parameters = parameters;
  for (Member& member : members_) {
    lexer_.next();
    member.generic =
        terms_.make_sort({SortKind::Datatype, std::string(symbols_.text(member.name)), member.declaration, parameters});
    std::vector<Symbol> constructors;
    while (lexer_.next() != Token::Close || constructors.empty()) {
      const bool is_bare = lexer_.token() == Token::Symbol;
      constructors.push_back(is_bare ? read_bare_constructor(member.generic) : read_constructor(member.generic));
    }
    terms_.set_constructors(member.generic, std::move(constructors));
    lexer_.next();
  }
  symbols_.first_bare_datatype = kNone;
  symbols_.unbind(0);
}

Group::Member Group::read_name() {
  lexer_.next();
  return {symbols_.intern(lexer_.name()), lexer_.offset(), terms_.new_declaration()};
}

void Group::declare(Member member, std::uint64_t arity) {
  if (arity >= kNone) lexer_.fail("the arity is too large");
  member.arity = static_cast<std::uint32_t>(arity);
  symbols_.declare_sort(member.name, {SortKind::Datatype, member.arity, member.declaration, {}, {}}, member.offset);
  members_.push_back(member);
}

void Group::read_body(Member& member, bool declared) {
  lexer_.expect(Token::Open, "a list of constructors");
  const bool parametric = lexer_.next() == Token::Symbol && lexer_.text() == "par";
  const std::size_t list = lexer_.end_offset();
  std::size_t arity = 0;
  if (parametric) {
    lexer_.expect(Token::Open, "a list of parameters");
    while (lexer_.next() == Token::Symbol) ++arity;
    if (arity == 0) lexer_.expected("a parameter");
    lexer_.seek(list);
  }
  // Before the parameters are bound, as one of them may have its name.
  if (!declared) declare(member, member.arity = static_cast<std::uint32_t>(arity));
  if (arity != member.arity) refuse(member, "has not as many parameters as its arity says");
  if (parametric) lexer_.next();
  const std::vector<Sort> parameters = parametric ? read_parameters() : std::vector<Sort>();
  member.generic =
      terms_.make_sort({SortKind::Datatype, std::string(symbols_.text(member.name)), member.declaration, parameters});
  std::vector<Symbol> constructors;
  for (; lexer_.token() != Token::Close || constructors.empty(); lexer_.next()) {
    constructors.push_back(read_constructor(member.generic));
  }
  if (parametric) lexer_.expect_close();
  symbols_.unbind(0);
  terms_.set_constructors(member.generic, std::move(constructors));
}

/// From before the first. Binds them, and moves into the list that follows.
std::vector<Sort> Group::read_parameters() {
  std::vector<Sort> parameters;
  while (lexer_.next() != Token::Close) {
    parameters.push_back(
        terms_.make_sort({SortKind::Declared, std::string(lexer_.name()), terms_.new_declaration(), {}}));
    symbols_.bind_sort(symbols_.intern(lexer_.name()), parameters.back(), 0, lexer_.offset());
  }
  parameters_.insert(parameters_.end(), parameters.begin(), parameters.end());
  lexer_.expect(Token::Open, "a list of constructors");
  lexer_.next();
  return parameters;
}

Symbol Group::read_constructor(Sort generic) {
  if (lexer_.token() != Token::Open) lexer_.expected("a constructor in parentheses");
  std::vector<std::pair<Name, std::size_t>> names;
  const auto read_next_name = [&] {
    lexer_.next();
    names.emplace_back(symbols_.intern(lexer_.name()), lexer_.offset());
  };
  read_next_name();
  std::vector<Sort> fields;
  while (lexer_.next() != Token::Close) {
    if (lexer_.token() != Token::Open) lexer_.expected("a selector with its sort");
    read_next_name();
    lexer_.next();
    fields.push_back(read_sort(lexer_, symbols_, terms_));
    lexer_.expect_close();
  }
  const Symbol constructor = terms_.declare(symbols_.text(names[0].first), fields, generic);
  symbols_.declare_member(terms_, names[0].first, {Term(), constructor, Role::Constructor, true}, names[0].second);
  for (std::uint32_t field = 1; field < names.size(); ++field) {
    const Symbol selector = terms_.declare(symbols_.text(names[field].first), {generic}, fields[field - 1], field);
    symbols_.declare_member(terms_, names[field].first, {Term(), selector, Role::Selector, true}, names[field].second);
  }
  return constructor;
}

Symbol Group::read_bare_constructor(Sort generic) {
  const Name name = symbols_.intern(lexer_.name());
  const Symbol constructor = terms_.declare(lexer_.name(), {}, generic);
  symbols_.declare_member(terms_, name, {Term(), constructor, Role::Constructor, true}, lexer_.offset());
  return constructor;
}

bool Group::is_member(Sort sort) const {
  return terms_.kind(sort) == SortKind::Datatype && terms_.info(sort).declaration >= members_[0].declaration;
}

/// A sort must be made of finitely many others, and the index of an array must be a smaller one.
void Group::check_recursion() {
  const std::vector<Sort> stand_ins(parameters_.size(), Sort::Bool);
  const auto is_uniform = [&](Sort argument) {
    return std::ranges::find(parameters_, argument) != parameters_.end() ||
           substitute_sorts(terms_, argument, parameters_, stand_ins) == argument;
  };
  struct Part {
    Sort sort;
    bool in_index;
    const Member* whole;
  };
  std::set<std::pair<Sort, bool>> met;
  std::vector<Part> queue;  // breadth first and from all members, since a faulty one can have endless parts
  queue.reserve(members_.size());
  for (const Member& member : members_) queue.push_back({member.generic, false, &member});
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const auto [sort, in_index, whole] = queue[next];
    if (!met.emplace(sort, in_index).second) continue;
    if (is_member(sort) && in_index) refuse(*whole, "is recursive through the index of an array");
    if (is_member(sort) && !std::ranges::all_of(terms_.info(sort).arguments, is_uniform)) {
      refuse(*whole, "is recursive on other sorts than its parameters, which is not supported");
    }
    bool is_index = terms_.kind(sort) == SortKind::Array;
    for (const Sort part : parts_of(terms_, sort))
      queue.push_back({part, std::exchange(is_index, false) || in_index, whole});
  }
}

/// The one of `members` that belongs to the datatype `sort`.
std::optional<Symbol> member_of(const TermTable& terms, const std::vector<Symbol>& members, Sort sort) {
  if (terms.kind(sort) != SortKind::Datatype) return std::nullopt;
  const auto found = std::ranges::find_if(
      members, [&](Symbol member) { return datatype_of(terms, member) == terms.info(sort).declaration; });
  return found == members.end() ? std::nullopt : std::optional(*found);
}

Sort generic_sort_of(const TermTable& terms, Symbol member) {
  const SymbolInfo& info = terms.info(member);
  return info.field > 0 ? info.domain[0] : info.range;
}

std::string list_datatypes(const TermTable& terms, const std::vector<Symbol>& members) {
  std::string text;
  for (const Symbol member : members) {
    text += (text.empty() ? "" : " or ") + print_sort(terms, generic_sort_of(terms, member));
  }
  return text;
}

/// The one of `members` whose datatype the only argument has. `name` is for the error.
Symbol member_for(const TermTable& terms, std::string_view name, const std::vector<Symbol>& members, Terms args) {
  if (args.size() != 1) throw SyntaxError(cite(name) + " takes 1 argument, not " + std::to_string(args.size()));
  if (const std::optional<Symbol> member = member_of(terms, members, terms.sort(args[0]))) return *member;
  throw SyntaxError("argument 1 of " + cite(name) + " must have sort " + list_datatypes(terms, members) + ", not " +
                    print_sort(terms, terms.sort(args[0])));
}

/// Whether `sort` is `generic` with any sort in each place where that has one of the parameters.
bool has_shape(const TermTable& terms, Sort sort, Sort generic, const std::vector<Sort>& parameters) {
  if (parameters.empty()) return sort == generic;
  std::set<std::pair<Sort, Sort>> met;
  for (std::vector<std::pair<Sort, Sort>> stack{{sort, generic}}; !stack.empty();) {
    const auto [actual, shape] = stack.back();
    stack.pop_back();
    if (std::ranges::count(parameters, shape) > 0 || !met.emplace(actual, shape).second) continue;
    const SortInfo& given = terms.info(actual);
    const SortInfo& wanted = terms.info(shape);
    if (given.kind != wanted.kind || given.declaration != wanted.declaration) return false;
    for (std::size_t i = 0; i < wanted.arguments.size(); ++i) {
      stack.emplace_back(given.arguments[i], wanted.arguments[i]);
    }
  }
  return true;
}

bool takes(const TermTable& terms, Symbol constructor, Terms args, bool converting) {
  const SymbolInfo& info = terms.info(constructor);
  return std::ranges::equal(info.domain, args, [&](Sort field, Term argument) {
    const Sort sort = terms.sort(argument);
    return has_shape(terms, sort, field, terms.info(info.range).arguments) ||
           (converting && sort == Sort::Int && field == Sort::Real);
  });
}

/// One that takes the arguments as they are goes before one that takes an `Int` as a `Real`.
Symbol choose_constructor(const TermTable& terms, const std::vector<Symbol>& constructors, Terms args,
                          std::optional<Sort> sort) {
  if (constructors.size() == 1) return constructors[0];
  const std::string_view name = terms.info(constructors[0]).name;
  if (sort) {
    if (const std::optional<Symbol> constructor = member_of(terms, constructors, *sort)) return *constructor;
    throw SyntaxError(cite(name) + " gives sort " + list_datatypes(terms, constructors) + ", not " +
                      print_sort(terms, *sort));
  }
  for (const bool converting : {false, true}) {
    std::vector<Symbol> fitting;
    for (const Symbol constructor : constructors) {
      if (takes(terms, constructor, args, converting)) fitting.push_back(constructor);
    }
    if (fitting.size() == 1) return fitting[0];
    if (fitting.empty()) continue;
    throw SyntaxError("the sort of " + cite(name) + " is ambiguous: write (as " + quote_symbol(name) + " SORT), with " +
                      list_datatypes(terms, fitting));
  }
  throw SyntaxError("no constructor " + cite(name) + " of " + list_datatypes(terms, constructors) +
                    " takes such arguments");
}

}  // namespace

void read_datatypes(Lexer& lexer, Symbols& symbols, TermTable& terms, bool several) {
  Group(lexer, symbols, terms).read(several);
}

std::uint32_t datatype_of(const TermTable& terms, Symbol member) {
  return terms.info(generic_sort_of(terms, member)).declaration;
}

Term apply_constructor(TermTable& terms, const Symbols& symbols, Name name, std::span<Term> args,
                       std::optional<Sort> sort) {
  const Symbol constructor = choose_constructor(terms, symbols.members(name), args, sort);
  const SymbolInfo& info = terms.info(constructor);
  const std::vector<Sort>& parameters = terms.info(info.range).arguments;
  if (parameters.empty() || args.size() != info.domain.size()) {
    convert_arguments(terms, info.name, args, info.domain);
    return construct(terms, constructor, info.range, args);
  }
  SortMatch match(terms, parameters);
  if (sort) match.bind(info.range, *sort);
  // An `Int` argument comes last, since it can still become `Real`.
  for (const bool integers : {false, true}) {
    for (std::size_t i = 0; i < args.size(); ++i) {
      const Sort given = terms.sort(args[i]);
      if ((given == Sort::Int) == integers) match.bind(info.domain[i], integers ? symbols.numerals : given);
    }
  }
  const Sort instance = match.instance(info.range);
  convert_arguments(terms, info.name, args, field_sorts(terms, instance, constructor));
  if (!match.is_complete()) {
    throw SyntaxError("the sort of " + cite(info.name) + " is ambiguous: write (as " + quote_symbol(info.name) + " " +
                      print_sort(terms, instance) + ")");
  }
  return construct(terms, constructor, instance, args);
}

Term apply_selector(TermTable& terms, const Symbols& symbols, Name name, Terms args) {
  const Symbol selector = member_for(terms, symbols.text(name), symbols.members(name), args);
  return make_selector(terms, constructor_of(terms, selector), terms.info(selector).field - 1, args[0]);
}

/// A record of another constructor stays as it is.
Term apply_update(TermTable& terms, const Symbols& symbols, Name name, std::span<Term> args) {
  if (args.size() != 2) throw SyntaxError("an update takes 2 arguments, not " + std::to_string(args.size()));
  const Term record = args[0];
  const Symbol selector = member_for(terms, symbols.text(name), symbols.members(name), {record});
  const Symbol constructor = constructor_of(terms, selector);
  std::vector<Term> fields;
  for (std::uint32_t position = 0; position < terms.info(constructor).domain.size(); ++position) {
    fields.push_back(make_selector(terms, constructor, position, record));
  }
  Term& field = fields[terms.info(selector).field - 1];
  field = convert(terms, args[1], terms.sort(field), "the new field");
  const Term fits = make_test(terms, constructor, record);
  return terms.ite(fits, construct(terms, constructor, terms.sort(record), fields), record);
}

Term apply_tester(TermTable& terms, const Symbols& symbols, Name name, Terms args) {
  const Symbol constructor = member_for(terms, "is", symbols.members(name), args);
  return make_test(terms, constructor, args[0]);
}

Term read_pattern(Lexer& lexer, Symbols& symbols, TermTable& terms, Term subject) {
  const std::size_t group = symbols.bindings();
  const bool applied = lexer.token() == Token::Open;
  if (applied) lexer.next();
  const Name name = symbols.intern(lexer.name());
  std::optional<Symbol> constructor;
  if (symbols[name].function.role == Role::Constructor && lexer.text() != "_") {  // the wildcard is not |_|
    constructor = member_of(terms, symbols.members(name), terms.sort(subject));
  }
  if (!applied && (!constructor || !terms.info(*constructor).domain.empty())) {
    if (lexer.text() != "_") symbols.bind(name, subject, group, lexer.offset());
    return kTrue;
  }
  if (!constructor) lexer.expected("a constructor of " + print_sort(terms, terms.sort(subject)));
  for (std::uint32_t field = 0; field < terms.info(*constructor).domain.size(); ++field) {
    lexer.expect(Token::Symbol, "a variable for each field");
    if (lexer.text() == "_") continue;
    symbols.bind(symbols.intern(lexer.name()), make_selector(terms, *constructor, field, subject), group,
                 lexer.offset());
  }
  if (applied) lexer.expect_close();
  return make_test(terms, *constructor, subject);
}

Term join_cases(TermTable& terms, Term subject, Terms cases) {
  std::set<Term> conditions;
  for (std::size_t i = 0; i < cases.size(); i += 2) conditions.insert(cases[i]);
  if (!conditions.contains(kTrue) && conditions.size() < terms.constructors(terms.sort(subject)).size()) {
    throw SyntaxError("'match' lacks a case for some constructor of " + print_sort(terms, terms.sort(subject)));
  }
  const Operator& ite = *std::ranges::find(operators(), "ite", &Operator::name);
  Term result = cases.back();
  for (std::size_t end = cases.size() - 2; end > 0; end -= 2) {
    std::array args = {cases[end - 2], cases[end - 1], result};
    result = apply(ite, {terms, args, {}, {}});
  }
  return result;
}

}  // namespace probant::input
