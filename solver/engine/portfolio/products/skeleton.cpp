#include "solver/engine/portfolio/products/skeleton.hpp"

#include <algorithm>
#include <set>

#include "solver/engine/portfolio/products/quotients.hpp"
#include "solver/terms/replacement.hpp"
#include "solver/terms/sorts.hpp"

namespace probant::products {

namespace {

constexpr std::size_t kMaxMonomialsOfProduct = 2000;
constexpr std::size_t kMaxDifferentNumbers = 100;

}  // namespace

std::optional<std::vector<Term>> Skeleton::translate(Terms formulas) {
  std::vector<Term> results = without_quotients(terms_, formulas, true);
  Replacement replacement(terms_);
  const auto stop_if_unsupported = [&](Term term) { return is_supported_ ? Term() : term; };
  for (Term& formula : results) {
    formula =
        replacement.apply(formula, stop_if_unsupported, [&](Term term, Terms args) { return replace(term, args); });
  }
  results.insert(results.end(), definitions_.begin(), definitions_.end());
  const auto is_real = [&](const auto& monomial) { return terms_.sort(monomial.second) == Sort::Real; };
  if (!is_supported_ || std::ranges::none_of(monomials_, is_real)) return std::nullopt;
  return results;
}

const arithmetic::Polynomial* Skeleton::polynomial(Term atom) const {
  const auto found = polynomials_.find(atom.positive());
  return found == polynomials_.end() ? nullptr : &found->second;
}

Term Skeleton::branch(Term leaf, const Rational& floor) {
  const auto number = [&](const Rational& value) { return terms_.make_number(value, Sort::Int); };
  return terms_.make_or({atom(Op::LessEqual, leaf, number(floor)), atom(Op::LessEqual, number(floor + 1), leaf)});
}

Term Skeleton::replace(Term term, Terms args) {
  const Op op = terms_.op(term);
  const Sort sort = terms_.sort(term);
  is_supported_ = is_supported_ && !is_composite(terms_, sort);
  if (args.empty() || !is_supported_) return term;
  if (op == Op::LessEqual) return atom(op, args[0], args[1]);
  if (op == Op::Equal) return equal(args[0], args[1]);
  if (op == Op::Distinct && is_numeric(terms_.sort(args[0]))) return all_different(args);
  const bool is_application = op == Op::Call || (is_division(op) && terms_.is_zero(args[1]));
  if (!is_application && op != Op::ToInt && (op != Op::Ite || !is_numeric(sort))) return terms_.rebuild(term, args);
  const Term constant = fresh_constant(terms_, sort);
  if (is_application) {
    applications_.push_back({terms_.rebuild(term, args), constant});
  } else if (op == Op::Ite) {
    definitions_.push_back(terms_.ite(args[0], equal(constant, args[1]), equal(constant, args[2])));
  } else {
    const Term fraction = terms_.subtract({args[0], terms_.to_real(constant)});
    definitions_.push_back(atom(Op::LessEqual, terms_.make_number(0, Sort::Real), fraction));
    definitions_.push_back(~atom(Op::LessEqual, terms_.make_number(1, Sort::Real), fraction));
  }
  return constant;
}

Term Skeleton::atom(Op op, Term left, Term right) {
  const LinearForm difference = forms_.difference(left, right);
  arithmetic::Polynomial polynomial = arithmetic::operator+({}, difference.constant);
  for (const auto& [leaf, coefficient] : difference.monomials) {
    const auto product = arithmetic::multiply_out(terms_, leaf, kMaxMonomialsOfProduct);
    is_supported_ = is_supported_ && product;
    if (product) arithmetic::add_multiple(polynomial, coefficient, *product);
  }
  LinearForm form;
  for (const auto& [factors, coefficient] : polynomial) {
    if (factors.empty()) {
      form.constant = coefficient;
      continue;
    }
    if (factors.size() > 1 && !monomials_.contains(factors)) {
      monomials_[factors] = fresh_constant(terms_, arithmetic::is_integral(terms_, factors) ? Sort::Int : Sort::Real);
    }
    form.monomials.push_back({factors.size() > 1 ? monomials_[factors] : factors[0], coefficient});
  }
  if (form.monomials.empty()) return truth(op == Op::Equal ? form.constant.is_zero() : form.constant.sign() <= 0);
  const Sort sort = terms_.sort(left);
  const Term result =
      terms_.make(op, Sort::Bool, {forms_.make_term(form.monomials, form.constant, sort), terms_.make_number(0, sort)});
  polynomials_[result] = std::move(polynomial);
  return result;
}

Term Skeleton::equal(Term left, Term right) {
  return is_numeric(terms_.sort(left)) ? atom(Op::Equal, left, right) : terms_.equal(left, right);
}

Term Skeleton::all_different(Terms args) {
  is_supported_ = is_supported_ && args.size() <= kMaxDifferentNumbers;
  std::vector<Term> pairs;
  for (std::size_t second = 1; second < args.size() && is_supported_; ++second) {
    for (const Term first : args.first(second)) pairs.push_back(~equal(first, args[second]));
  }
  return terms_.make_and(pairs);
}

Term Skeleton::congruence(const Application& first, const Application& second) {
  std::vector<Term> clause = {equal(first.constant, second.constant)};
  for (std::uint32_t position = 0; position < terms_.args(first.term).size(); ++position) {
    clause.push_back(~equal(terms_.arg(first.term, position), terms_.arg(second.term, position)));
  }
  return terms_.make_or(clause);
}

std::optional<Model> Skeleton::complete(Model& linear, const std::map<Term, Term>& values, std::vector<Term>& lemmas) {
  Model model(terms_);
  model.universe() = linear.universe();
  std::set<Term> products;
  for (const auto& monomial : monomials_) products.insert(monomial.second);
  for (const auto& [leaf, value] : values) model.set(leaf, value);
  for (const auto& [point, value] : linear.entries()) {
    if (!products.contains(point)) model.set(point, value);
  }
  for (const auto& [factors, constant] : monomials_) {
    model.set(constant, model.evaluate(arithmetic::make_monomial(terms_, factors)));
  }
  std::map<Term, const Application*> points;
  for (const Application& application : applications_) {
    std::vector<Term> args;
    for (const Term arg : terms_.args(application.term)) args.push_back(model.evaluate(arg));
    const Term point = terms_.rebuild(application.term, args);
    const Application& first = *points.emplace(point, &application).first->second;
    const Term value = model.evaluate(application.constant);
    if (model.evaluate(first.constant) != value) lemmas.push_back(congruence(first, application));
    model.set(point, value);
  }
  if (!lemmas.empty()) return std::nullopt;
  model.drop_entries_from(first_symbol_);
  return model;
}

}  // namespace probant::products
