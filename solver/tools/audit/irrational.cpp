#include "solver/tools/audit/irrational.hpp"

#include <algorithm>
#include <map>

#include "solver/base/algebra/roots.hpp"
#include "solver/tools/audit/foreign_model.hpp"

namespace probant::tools::audit {

namespace {

using algebra::Univariate;

constexpr std::int64_t kMaxRootDegree = 256;

[[noreturn]] void reject_root() { throw UnreadableModel("a malformed irrational number"); }

Rational as_number(const Univariate& polynomial) {
  if (polynomial.size() > 1) reject_root();
  return polynomial.empty() ? 0 : polynomial[0];
}

Univariate combine(std::string_view op, Univariate left, const Univariate& right) {
  if (op == "+" || op == "-") return algebra::add(std::move(left), right, op == "+" ? 1 : -1);
  if (op == "*" && left.size() + right.size() <= kMaxRootDegree + 2) return algebra::multiply(left, right, {});
  const Rational number = as_number(right);
  if (op == "/" && !number.is_zero()) return algebra::scaled(left, number.inverse());
  if (op != "^" || left != Univariate{0, 1} || !number.is_integer() || number < 0 || number > kMaxRootDegree)
    reject_root();
  return algebra::add({}, {1}, 1, static_cast<std::size_t>(number.small_numerator()));
}

/// Of a term in the variable `x`.
Univariate read_polynomial(const SyntaxTree& tree, Node root) {
  std::map<Node, Univariate> values;
  const auto value_of = [&](Node node) {
    if (tree.is_list(node)) return std::move(values.at(node));
    if (tree.name(node) == "x") return Univariate{0, 1};
    if (tree.token(node) != input::Token::Numeral && tree.token(node) != input::Token::Decimal) reject_root();
    return algebra::constant(Rational::parse(tree.text(node)));
  };
  for (Node node = tree.after(root); node-- > root;) {
    if (!tree.is_list(node)) continue;
    const Nodes parts = tree.children(node);
    if (parts.size() < (tree.head(node) == "-" ? 2 : 3)) reject_root();
    Univariate result = algebra::scaled(value_of(parts[1]), parts.size() == 2 ? -1 : 1);
    for (const Node part : std::span(parts).subspan(2))
      result = combine(tree.head(node), std::move(result), value_of(part));
    values[node] = std::move(result);
  }
  return value_of(root);
}

/// The constant comes first.
Univariate read_coefficients(const SyntaxTree& tree, Node list) {
  const Nodes parts = tree.children(list);
  if (std::ssize(parts) > kMaxRootDegree + 2) reject_root();
  Univariate polynomial;
  std::size_t degree = 0;
  for (const Node part : std::span(parts).subspan(tree.head(list) == "coeffs" ? 1 : 0)) {
    polynomial = algebra::add(std::move(polynomial), {1}, as_number(read_polynomial(tree, part)), degree++);
  }
  return polynomial;
}

std::string spell_real(const Rational& number) {
  const std::string size =
      "(/ " + number.numerator().abs().to_string() + ".0 " + number.denominator().to_string() + ".0)";
  return number.sign() < 0 ? "(- " + size + ")" : size;
}

/// Of such as `-5/4`.
std::string spell_fraction(const std::string& text) {
  const bool is_negative = text.starts_with('-');
  std::string digits = text.substr(is_negative ? 1 : 0);
  if (const std::size_t bar = digits.find('/'); bar != std::string::npos)
    digits = "(/ " + digits.replace(bar, 1, " ") + ")";
  return is_negative ? "(- " + digits + ")" : digits;
}

std::vector<std::string> split_at(const std::string& text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) letter == separator ? void(parts.emplace_back()) : parts.back().push_back(letter);
  return parts;
}

/// Of what stands between the angle brackets.
std::string standard_root(std::string text) {
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '(' || letter == ')'; });
  const std::vector<std::string> fields = split_at(text, ',');
  if (fields.size() != 3) return "(root-of-with-interval)";
  std::string sum = "(+ 0";
  for (const std::string& monomial : split_at(fields[0], '+')) {
    const std::size_t times = monomial.find("*x");
    const std::size_t power = monomial.find('^');
    const std::string degree = power != std::string::npos   ? monomial.substr(power + 1)
                               : times != std::string::npos ? "1"
                                                            : "0";
    sum.append(" (* ").append(spell_fraction(monomial.substr(0, times))).append(" (^ x ").append(degree).append("))");
  }
  return "(root-of-with-interval " + sum + ") " + spell_fraction(fields[1]) + " " + spell_fraction(fields[2]) + ")";
}

}  // namespace

std::string with_standard_roots(std::string model) {
  constexpr std::string_view kStart = "(_ real_algebraic_number <";
  for (std::size_t start = 0; (start = model.find(kStart, start)) != std::string::npos;) {
    const std::size_t end = model.find(">)", start);
    if (end == std::string::npos) break;
    const std::size_t inside = start + kStart.size();
    model.replace(start, end + 2 - start, standard_root(model.substr(inside, end - inside)));
  }
  return model;
}

bool names_root(std::string_view word) {
  return word == "root-obj" || word == "root-of-with-interval" || word == "root-of-with-ordering";
}

std::string pin_root(const SyntaxTree& model, Node root, const std::string& constant) {
  const Nodes parts = model.children(root);
  const bool has_interval = model.head(root) == "root-of-with-interval";
  if (parts.size() != (has_interval ? 4 : 3)) reject_root();
  const bool is_term = model.head(root) == "root-obj" || model.head(parts[1]) == "+";
  const Univariate polynomial = is_term ? read_polynomial(model, parts[1]) : read_coefficients(model, parts[1]);
  if (polynomial.empty()) reject_root();
  const std::vector<algebra::Root> roots = algebra::real_roots(polynomial, {});
  Rational low = as_number(read_polynomial(model, parts[2]));
  Rational high = as_number(read_polynomial(model, parts.back()));
  if (!has_interval) {
    const Rational place = low - (model.head(root) == "root-obj" ? 1 : 0);
    if (!place.is_integer() || place < 0 || place >= std::ssize(roots)) reject_root();
    // The intervals of the others may reach into its own.
    const auto index = static_cast<std::size_t>(place.small_numerator());
    low = simple_between(index > 0 ? &roots[index - 1] : nullptr, &roots[index], {});
    high = simple_between(&roots[index], index + 1 < roots.size() ? &roots[index + 1] : nullptr, {});
  }
  const auto is_inside = [&](const algebra::Root& each) {
    return each.compare(low, {}) >= 0 && each.compare(high, {}) <= 0;
  };
  if (std::ranges::none_of(roots, is_inside)) reject_root();
  std::string sum = "(+ 0.0";
  std::string power;
  for (const Rational& coefficient : polynomial) {
    sum.append(" (* 1.0 ").append(spell_real(coefficient)).append(power).append(")");
    power.append(" ").append(constant);
  }
  return "(and (= " + sum + ") 0.0) (<= " + spell_real(low) + " " + constant + " " + spell_real(high) + "))";
}

}  // namespace probant::tools::audit
