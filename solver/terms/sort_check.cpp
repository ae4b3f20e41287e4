#include "solver/terms/sort_check.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "solver/terms/operators.hpp"
#include "solver/terms/print.hpp"

namespace probant {

namespace {

[[noreturn]] void abort_at(const TermTable& terms, const std::string& what, Sort sort) {
  std::fprintf(stderr, "probant: an ill-sorted term was made: %s, of sort %s\n", what.c_str(),
               print_sort(terms, sort).c_str());
  std::abort();
}

}  // namespace

bool is_well_sorted(const TermTable& terms, Op op, Sort sort, Terms args, std::uint32_t data) {
  const auto has_wrong_sign = [&](Term arg) { return arg.negated() && terms.sort(arg) != Sort::Bool; };
  return std::ranges::none_of(args, has_wrong_sign) && operator_info(op).signature({terms, sort, args, data});
}

bool is_well_sorted(const TermTable& terms, const Rational& number, Sort sort) {
  const ScalarSort* scalar = scalar_sort(terms.kind(sort));
  return scalar != nullptr && scalar->has_value(terms.info(sort), number);
}

void require_well_sorted(const TermTable& terms, Op op, Sort sort, Terms args, std::uint32_t data) {
  if (is_well_sorted(terms, op, sort, args, data)) return;
  std::string what = "operator " + std::to_string(static_cast<int>(op)) + " on";
  for (const Term arg : args) what += " " + print_sort(terms, terms.sort(arg));
  abort_at(terms, what, sort);
}

void require_well_sorted(const TermTable& terms, const Rational& number, Sort sort) {
  if (!is_well_sorted(terms, number, sort)) abort_at(terms, "the number " + number.to_string(), sort);
}

}  // namespace probant
