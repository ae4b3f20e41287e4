// SMT-LIB's strings and regular expressions, each operator as core terms (proofs/FORMAT.md, section 16).
#include <vector>

#include "solver/input/error.hpp"
#include "solver/input/operators.hpp"
#include "solver/theories/strings/semantics_terms.hpp"

namespace probant::strings {

namespace {

using input::Application;

/// One use of an operator, whose sorts are right.
struct StringUse : StringTerms {
  TermTable& terms;
  Terms args;
  Terms indices;
  Term a = args.empty() ? Term() : args[0];
  Term b = args.size() < 2 ? Term() : args[1];
};

using Used = const StringUse&;

/// With `kMany` arguments, all have the sort of the first letter.
template <Letters kName, Letters kDomain, auto kRead, std::uint32_t kLeast = sizeof(kDomain.letters) - 1,
          std::uint32_t kMost = kLeast, std::uint32_t kIndices = 0>
constexpr input::Operator string_operator() {
  const auto build = [](const Application& app) -> Term {
    std::vector<Sort> domain;
    domain.reserve(app.args.size());
    for (std::size_t i = 0; i < app.args.size(); ++i) {
      domain.push_back(sort_of_letter(app.terms, kDomain.letters[kMost == input::kMany ? 0 : i]));
    }
    input::convert_arguments(app.terms, kName.letters, app.args, domain);
    return kRead(StringUse{StringTerms(app.terms), app.terms, app.args, app.indices});
  };
  return {kName.letters, input::Operands::Any, kLeast, kMost, build, kIndices};
}

template <Op kOp, char kResult>
Term core_operator(Used u) {
  return u.terms.make(kOp, sort_of_letter(u.terms, kResult), u.args);
}

template <Op kOp>
Term list_operator(Used u) {
  return u.args.size() == 1 ? u.a : u.terms.make(kOp, u.terms.sort(u.a), u.args);
}

Term read_at(Used u) { return u.substring(u.a, u.b, u.integer(1)); }
Term read_prefix(Used u) { return u.starts_with(u.b, u.a); }
Term read_suffix(Used u) { return u.ends_with(u.b, u.a); }
Term read_contains(Used u) { return u.contains(u.a, u.b); }

Term read_code(Used u) {
  return u.terms.ite(u.terms.equal(u.length(u.a), u.integer(1)), u.code(u.a, u.integer(0)), u.integer(-1));
}

Term read_digit(Used u) { return u.ascending({u.integer('0'), read_code(u), u.integer('9')}); }

template <bool kIsStrict>
Term read_order(Used u) {
  std::vector<Term> links;
  for (std::size_t i = 1; i < u.args.size(); ++i) {
    const Term at = u.number(Op::Mismatch, {u.args[i - 1], u.args[i]});
    const Term left = u.code(u.args[i - 1], at);
    const Term right = u.code(u.args[i], at);
    links.push_back(kIsStrict ? u.terms.less(left, right) : u.terms.less_equal(left, right));
  }
  return u.terms.make_and(links);
}

Term read_replace(Used u) {
  const Term start = u.number(Op::IndexOf, {u.a, u.b, u.integer(0)});
  const Term rest = u.from(u.a, u.terms.add({start, u.length(u.b)}));
  return u.terms.ite(u.is_negative(start), u.a, u.join({u.before(u.a, start), u.args[2], rest}));
}

Term read_replace_match(Used u) {
  const Term start = u.match_start(u.a, u.b);
  const Term rest = u.after_match(u.from(u.a, start), u.b);
  return u.terms.ite(u.is_negative(start), u.a, u.join({u.before(u.a, start), u.args[2], rest}));
}

Term read_replace_all(Used u) { return u.string(Op::ReplaceAll, {u.a, u.word(u.b), u.args[2]}); }
Term read_all(Used u) { return u.all(); }
Term read_any(Used u) { return u.expression(Op::ReRange, {u.text(Codes(1, 0)), u.text(Codes(1, kLastCharacter))}); }
Term read_plus(Used u) { return u.plus(u.a); }
Term read_option(Used u) { return u.expression(Op::ReUnion, {u.a, u.word(u.empty())}); }
Term read_power(Used u) { return u.expression(Op::ReLoop, {u.a, u.indices[0], u.indices[0]}); }

/// z3 also takes the bounds as arguments, and lets the upper one be missing.
Term read_loop(const Application& app) {
  const StringTerms make(app.terms);
  const Term body = input::convert(app.terms, app.args[0], language_sort(app.terms), "the body of a loop");
  const Terms bounds = app.indices.empty() ? Terms(app.args).subspan(1) : Terms(app.indices);
  if (bounds.empty() || bounds.size() > 2 || (!app.indices.empty() && app.args.size() > 1)) {
    throw input::SyntaxError("a loop is written ((_ re.loop LEAST MOST) EXPRESSION)");
  }
  for (const Term bound : bounds) {
    if (!app.terms.is_number(bound) || app.terms.sort(bound) != Sort::Int || clamped(app.terms, bound) < 0) {
      throw input::SyntaxError("a bound of a loop must be a numeral");
    }
  }
  const Term loop = make.expression(Op::ReLoop, {body, bounds[0], bounds[bounds.size() - 1]});
  return bounds.size() == 2 ? loop : make.sequence({loop, make.expression(Op::ReStar, {body})});
}

Term read_difference(Used u) {
  Term result = u.a;
  for (const Term other : u.args.subspan(1)) result = u.difference(result, other);
  return result;
}

constexpr input::Operator kStringOperators[] = {
    string_operator<"str.++", "S", list_operator<Op::Join>, 1, input::kMany>(),
    string_operator<"str.len", "S", core_operator<Op::Length, 'I'>>(),
    string_operator<"str.substr", "SII", core_operator<Op::Substring, 'S'>>(),
    string_operator<"str.indexof", "SSI", core_operator<Op::IndexOf, 'I'>>(),
    string_operator<"str.from_code", "I", core_operator<Op::FromCode, 'S'>>(),
    string_operator<"str.to_int", "S", core_operator<Op::TextToInt, 'I'>>(),
    string_operator<"str.from_int", "I", core_operator<Op::IntToText, 'S'>>(),
    string_operator<"str.in_re", "SR", core_operator<Op::Member, 'B'>>(),
    string_operator<"str.replace_re_all", "SRS", core_operator<Op::ReplaceAll, 'S'>>(),
    string_operator<"str.at", "SI", read_at>(),
    string_operator<"str.prefixof", "SS", read_prefix>(),
    string_operator<"str.suffixof", "SS", read_suffix>(),
    string_operator<"str.contains", "SS", read_contains>(),
    string_operator<"str.to_code", "S", read_code>(),
    string_operator<"str.is_digit", "S", read_digit>(),
    string_operator<"str.<", "S", read_order<true>, 2, input::kMany>(),
    string_operator<"str.<=", "S", read_order<false>, 2, input::kMany>(),
    string_operator<"str.replace", "SSS", read_replace>(),
    string_operator<"str.replace_re", "SRS", read_replace_match>(),
    string_operator<"str.replace_all", "SSS", read_replace_all>(),
    string_operator<"str.to_re", "S", core_operator<Op::ReWord, 'R'>>(),
    string_operator<"re.none", "", core_operator<Op::ReNone, 'R'>>(),
    string_operator<"re.all", "", read_all>(),
    string_operator<"re.allchar", "", read_any>(),
    string_operator<"re.range", "SS", core_operator<Op::ReRange, 'R'>>(),
    string_operator<"re.++", "R", list_operator<Op::ReSequence>, 1, input::kMany>(),
    string_operator<"re.union", "R", list_operator<Op::ReUnion>, 1, input::kMany>(),
    string_operator<"re.inter", "R", list_operator<Op::ReInter>, 1, input::kMany>(),
    string_operator<"re.diff", "R", read_difference, 2, input::kMany>(),
    string_operator<"re.comp", "R", core_operator<Op::ReComplement, 'R'>>(),
    string_operator<"re.*", "R", core_operator<Op::ReStar, 'R'>>(),
    string_operator<"re.+", "R", read_plus>(),
    string_operator<"re.opt", "R", read_option>(),
    {"re.loop", input::Operands::Any, 1, 3, read_loop, input::kMany},
    string_operator<"re.^", "R", read_power, 1, 1, 1>(),
};

constexpr input::TheorySort kStringSorts[] = {
    {"String", SortKind::String, [](const input::SortApplication& app) { return string_sort(app.terms); }},
    {"RegLan", SortKind::RegLan, [](const input::SortApplication& app) { return language_sort(app.terms); }},
};

}  // namespace

input::Syntax syntax() { return {kStringOperators, kStringSorts}; }

}  // namespace probant::strings
