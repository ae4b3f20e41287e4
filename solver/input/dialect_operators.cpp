#include "solver/input/dialect_operators.hpp"

#include <algorithm>
#include <cassert>
#include <string>
#include <vector>

#include "solver/input/error.hpp"

namespace probant::input {

namespace {

using App = const Application&;

constexpr std::int64_t kMaxExponent = 4096;

Term on_all(App app, std::string_view name, std::vector<Term> args) {
  const auto op = std::ranges::find(operators(), name, &Operator::name);
  assert(op != operators().end());
  return apply(*op, {app.terms, args, {}, {}});
}

template <typename... Args>
Term make(App app, std::string_view name, Args... args) {
  return on_all(app, name, {args...});
}

Term integer(App app, std::int64_t value) { return app.terms.make_number(value, Sort::Int); }
/// As wide as the first argument.
Term word(App app, std::int64_t value) { return app.terms.make_number(value, app.terms.sort(app.args[0])); }
Sort bit_sort(App app) { return app.terms.make_sort({SortKind::BitVector, "BitVec", 1, {}}); }
Term bit(App app, std::int64_t value) { return app.terms.make_number(value, bit_sort(app)); }

Term implication(App app) { return on_all(app, "=>", {app.args.begin(), app.args.end()}); }
Term choice(App app) { return app.terms.ite(app.args[0], app.args[1], app.args[2]); }
Term equivalence(App app) { return app.terms.equal(app.args[0], app.args[1]); }

Term signed_rest(App app) {
  const Term rest = make(app, "mod", app.args[0], app.args[1]);
  return app.terms.ite(make(app, ">=", app.args[1], integer(app, 0)), rest, make(app, "-", rest));
}

Term power(App app) {
  const TermTable& terms = app.terms;
  const Term exponent = app.args[1];
  if (!terms.is_number(exponent) || !is_numeric(terms.sort(exponent)) || !terms.number(exponent).is_integer() ||
      terms.number(exponent) < 1 || terms.number(exponent) > kMaxExponent) {
    throw SyntaxError("an exponent must be a whole number from 1 to " + std::to_string(kMaxExponent));
  }
  const auto factors = static_cast<std::size_t>(terms.number(exponent).small_numerator());
  return on_all(app, "*", std::vector<Term>(factors, app.args[0]));
}

/// The first index is the bound, and any others are the weights of the arguments.
Term compare_count(App app, std::string_view relation) {
  std::vector<Term> summands;
  for (std::size_t i = 0; i < app.args.size(); ++i) {
    const Term weight = app.indices.size() > 1 ? app.indices[i + 1] : integer(app, 1);
    summands.push_back(app.terms.ite(app.args[i], weight, integer(app, 0)));
  }
  return make(app, relation, app.terms.add(summands), app.indices[0]);
}

Term on_both(App app, std::string_view name) { return make(app, name, app.args[0], app.args[1]); }

Term signs_differ(App app) {
  const Term first = make(app, "bvslt", app.args[0], word(app, 0));
  return make(app, "xor", first, make(app, "bvslt", app.args[1], word(app, 0)));
}

Term no_signed_overflow(App app) {
  const Term overflows = on_both(app, "bvsmulo");
  return make(app, "=>", overflows, signs_differ(app));
}

Term no_signed_underflow(App app) {
  const Term overflows = on_both(app, "bvsmulo");
  return ~make(app, "and", overflows, signs_differ(app));
}

Term some_bit(App app) { return make(app, "bvnot", make(app, "bvcomp", app.args[0], word(app, 0))); }

Term all_bits(App app) {
  const Term inverse = make(app, "bvnot", app.args[0]);
  return make(app, "bvcomp", inverse, word(app, 0));
}

Term choice_by_bit(App app) {
  const Term condition = convert(app.terms, app.args[0], bit_sort(app), "argument 1 of 'bvite'");
  return make(app, "ite", app.terms.equal(condition, bit(app, 1)), app.args[1], app.args[2]);
}

Term as_bit(App app, std::string_view relation) {
  const Term holds = on_both(app, relation);
  const Term one = bit(app, 1);
  return app.terms.ite(holds, one, bit(app, 0));
}

Term rotation(App app, std::string_view forth, std::string_view back) {
  const Term width = word(app, app.terms.info(app.terms.sort(app.args[0])).declaration);
  const Term places = make(app, "bvurem", app.args[1], width);
  const Term moved = make(app, forth, app.args[0], places);
  return make(app, "bvor", moved, make(app, back, app.args[0], make(app, "bvsub", width, places)));
}

Term renamed(App app, std::string_view name) {
  return apply(*std::ranges::find(operators(), name, &Operator::name), app);
}

/// A bound, and a weight for each argument.
constexpr std::uint32_t kWeighted = kMany;

constexpr Operator kOperators[] = {
    {"implies", Operands::Bool, 2, kMany, implication},
    {"iff", Operands::Bool, 2, 2, equivalence},
    {"if", Operands::Branches, 3, 3, choice},
    {"rem", Operands::Int, 2, 2, signed_rest},
    {"^", Operands::Any, 2, 2, power},
    {"**", Operands::Any, 2, 2, power},
    {"at-most", Operands::Bool, 1, kMany, [](App app) { return compare_count(app, "<="); }, 1},
    {"at-least", Operands::Bool, 1, kMany, [](App app) { return compare_count(app, ">="); }, 1},
    {"pble", Operands::Bool, 1, kMany, [](App app) { return compare_count(app, "<="); }, kWeighted},
    {"pbge", Operands::Bool, 1, kMany, [](App app) { return compare_count(app, ">="); }, kWeighted},
    {"pbeq", Operands::Bool, 1, kMany, [](App app) { return compare_count(app, "="); }, kWeighted},
    {"str.to.re", Operands::Any, 1, 1, [](App app) { return renamed(app, "str.to_re"); }},
    {"str.in.re", Operands::Any, 2, 2, [](App app) { return renamed(app, "str.in_re"); }},
    {"str.to.int", Operands::Any, 1, 1, [](App app) { return renamed(app, "str.to_int"); }},
    {"int.to.str", Operands::Any, 1, 1, [](App app) { return renamed(app, "str.from_int"); }},
    {"re.complement", Operands::Any, 1, 1, [](App app) { return renamed(app, "re.comp"); }},
    {"re.nostr", Operands::Any, 0, 0, [](App app) { return renamed(app, "re.none"); }},
    {"bvudiv_i", Operands::Words, 2, 2, [](App app) { return on_both(app, "bvudiv"); }},
    {"bvurem_i", Operands::Words, 2, 2, [](App app) { return on_both(app, "bvurem"); }},
    {"bvsdiv_i", Operands::Words, 2, 2, [](App app) { return on_both(app, "bvsdiv"); }},
    {"bvsrem_i", Operands::Words, 2, 2, [](App app) { return on_both(app, "bvsrem"); }},
    {"bvsmod_i", Operands::Words, 2, 2, [](App app) { return on_both(app, "bvsmod"); }},
    {"bvumul_noovfl", Operands::Words, 2, 2, [](App app) { return ~on_both(app, "bvumulo"); }},
    {"bvsmul_noovfl", Operands::Words, 2, 2, no_signed_overflow},
    {"bvsmul_noudfl", Operands::Words, 2, 2, no_signed_underflow},
    {"bvredor", Operands::Words, 1, 1, some_bit},
    {"bvredand", Operands::Words, 1, 1, all_bits},
    {"bvite", Operands::Any, 3, 3, choice_by_bit},
    {"bvultbv", Operands::Words, 2, 2, [](App app) { return as_bit(app, "bvult"); }},
    {"bvsltbv", Operands::Words, 2, 2, [](App app) { return as_bit(app, "bvslt"); }},
    {"ext_rotate_left", Operands::Words, 2, 2, [](App app) { return rotation(app, "bvshl", "bvlshr"); }},
    {"ext_rotate_right", Operands::Words, 2, 2, [](App app) { return rotation(app, "bvlshr", "bvshl"); }},
};

}  // namespace

bool is_dialect_operator(std::string_view name, bool is_indexed) {
  const Operator* op = std::ranges::find(kOperators, name, &Operator::name);
  return op != std::end(kOperators) && (op->indices > 0) == is_indexed;
}

Term apply_dialect_operator(std::string_view name, const Application& application) {
  Operator op = *std::ranges::find(kOperators, name, &Operator::name);
  if (op.indices == kWeighted) op.indices = static_cast<std::uint32_t>(1 + application.args.size());
  return apply(op, application);
}

}  // namespace probant::input
