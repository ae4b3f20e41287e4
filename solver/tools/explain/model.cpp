#include "solver/tools/explain/model.hpp"

#include <algorithm>
#include <map>

#include "proofs/reader.hpp"
#include "proofs/tools.hpp"
#include "solver/api/output.hpp"
#include "solver/terms/irrational.hpp"
#include "solver/terms/universe.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::explain {

using proof::Tag;

namespace {

class BoundedLines {
 public:
  explicit BoundedLines(std::size_t limit) : limit_(limit) {}

  template <typename Make>
  void add(Make make) {
    if (++count_ <= limit_) text_ += "  " + make() + '\n';
  }
  [[nodiscard]] std::string text() const {
    if (count_ == 0) return "  (nothing needs a value)\n";
    if (count_ <= limit_) return text_;
    return text_ + "  ... and " + counted(count_ - limit_, "more line") + "; --limit 0 shows all\n";
  }

 private:
  std::size_t limit_;
  std::size_t count_ = 0;
  std::string text_;
};

/// Says exactly what the decimals of an irrational value stand for. Empty for any other.
std::string name_root(const TermTable& terms, Term value) {
  if (!is_irrational(terms, value)) return "";
  const algebra::Univariate polynomial = minimal_polynomial(terms, value);
  std::string text = " (a root of ";
  for (std::size_t degree = polynomial.size(); degree-- > 0;) {
    const Rational size = polynomial[degree].abs();
    if (size.is_zero()) continue;
    if (degree + 1 < polynomial.size()) text += polynomial[degree].sign() < 0 ? " - " : " + ";
    if (size != 1 || degree == 0) text.append(size.to_string()).append(degree == 0 ? "" : "*");
    if (degree > 0) text += degree == 1 ? "x" : "x^" + std::to_string(degree);
  }
  return text + ")";
}

}  // namespace

std::string describe_model(const std::string& certificate, Reading& reading, Notation& notation, std::size_t limit) {
  TermTable& terms = reading.terms();
  BoundedLines lines(limit);
  std::map<Symbol, std::vector<std::pair<Term, Term>>> tables;
  std::vector<std::pair<Term, Term>> left_open;  // by the standard, as a division by zero is
  const auto note = [&](Term point, Term value) {
    (terms.op(point) == Op::Call ? tables[terms.symbol(point)] : left_open).emplace_back(point, value);
  };
  api::StringSink needed;
  proof::trim(certificate, nullptr, needed);
  proof::Reader reader(needed.text);
  std::map<Symbol, TermDefinition> definitions;
  bool is_nested = false;
  while (const proof::Step* step = reader.next()) {
    is_nested = step->tag() == Tag::Refute || (is_nested && step->tag() != Tag::Unsat);
    if (is_nested) continue;
    if (step->tag() == Tag::Define) {
      const std::vector<Term> fields = reading.terms_of(step->fields[1]);
      for (std::size_t at = 0; at < fields.size(); at += 2 + step->fields[0].numbers[0]) {
        const TermDefinition definition{fields[at], fields[at + 1]};
        definitions.emplace(defined_symbol(terms, definition), definition);
      }
    }
    if (step->signature->defines_term()) reading.define(*step);
    if (step->tag() == Tag::Value) note(reading.terms_of(step->fields[0])[0], reading.terms_of(step->fields[1])[0]);
    if (step->tag() == Tag::True) {
      for (const Term literal : reading.terms_of(step->fields[0])) note(literal.positive(), truth(!literal.negated()));
    }
    if (step->tag() != Tag::Domain) continue;
    lines.add([&] {
      const std::string sort = notation.show_sort(reading.read_sort(step->fields[0].text));
      const std::uint64_t size = step->fields[1].numbers[0];
      return sort + " has " + counted(size, "element") + ": " + sort + "#0" +
             (size > 1 ? (size > 2 ? " to " : " and ") + sort + "#" + std::to_string(size - 1) : "");
    });
  }
  const auto add_points = [&](const std::vector<std::pair<Term, Term>>& points, const char* remark) {
    for (const std::pair<Term, Term>& entry : points) {
      lines.add([&] {
        return notation.show_value(entry.first) + " = " + notation.show_value(entry.second) +
               name_root(terms, entry.second) + remark;
      });
    }
  };
  Universe universe(terms);
  for (const input::Name name : reading.symbols().with_role(input::Role::Declared)) {
    const Symbol symbol = reading.symbols()[name].function.symbol;
    const SymbolInfo& info = terms.info(symbol);
    if (const auto defined = definitions.find(symbol); defined != definitions.end()) {
      lines.add([&] { return notation.show_definition(defined->second); });
      continue;
    }
    const bool has_points = !tables[symbol].empty();
    add_points(tables[symbol], "");
    if ((has_points && info.domain.empty()) || terms.is_generic(info.range)) continue;
    lines.add([&] {
      return notation.show_name(info.name) + (info.domain.empty() ? " = " : "(...) = ") +
             notation.show_value(universe.default_value(info.range)) + (has_points ? " elsewhere" : "");
    });
  }
  add_points(left_open, ", which the standard leaves open");
  return lines.text();
}

std::string describe_assignment(const std::string& solution, std::size_t limit) {
  BoundedLines lines(limit);
  for (std::size_t at = 0; (at = solution.find("\nv ", at)) != std::string::npos;) {
    at += 3;
    std::string line = solution.substr(at, solution.find('\n', at) - at);
    if (line.ends_with(" 0")) line.resize(line.size() - 2);
    if (line != "0") lines.add([&] { return line; });
  }
  return lines.text();
}

}  // namespace probant::tools::explain
