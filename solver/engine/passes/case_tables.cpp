// Finds numbers that a table of Boolean cases defines, and states the definition as one linear equality.
//
// Encodings of 0/1 programs often say `p ∧ q → x = 5`, `p ∧ ¬q → x = 2`, and so on for every case. The linear
// relaxation learns nothing from these until p and q are decided. If the values add up, the table is the same as
// x = c + c₁·(ite p 1 0) + c₂·(ite q 1 0), which ties x to all else that p and q count in.
#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solver/engine/passes/passes.hpp"

namespace probant::passes {

namespace {

constexpr std::size_t kMaxConditions = 12;
/// A fact that takes more steps than this to read is no row.
constexpr std::size_t kMaxRowLength = 4 * kMaxConditions;

/// A fact that reads: if all conditions hold, `constant` is `value`.
struct Row {
  Term constant;
  Term value;
  std::vector<Term> conditions;  // in order
  std::size_t fact = 0;
  std::uint32_t pattern = 0;  // a bit for each condition without `not`
};

class CaseTables {
 public:
  CaseTables(TermTable& terms, ProofLog& proof, std::vector<Fact>& facts)
      : terms_(terms), proof_(proof), facts_(facts) {}

  std::size_t run();

 private:
  bool flatten(Term formula);
  std::optional<Row> read_row(Term formula);
  [[nodiscard]] bool adds_up(std::span<const Row> table) const;
  Fact define(std::span<const Row> table);
  ClauseId prove_row(const Row& row, Term equality, Term sum);

  TermTable& terms_;
  ProofLog& proof_;
  std::vector<Fact>& facts_;
  std::vector<Term> disjunctions_;  // parents first
  std::vector<Term> literals_;
  std::vector<Term> summands_;
};

bool CaseTables::flatten(Term formula) {
  const auto is_disjunction = [&](Term term) { return terms_.op(term) == Op::Or && !term.negated(); };
  if (!is_disjunction(formula)) return false;
  disjunctions_.assign(1, formula);
  literals_.clear();
  for (std::size_t next = 0; next < disjunctions_.size(); ++next) {
    for (const Term arg : terms_.args(disjunctions_[next])) {
      if (disjunctions_.size() + literals_.size() == kMaxRowLength) return false;
      (is_disjunction(arg) ? disjunctions_ : literals_).push_back(arg);
    }
  }
  std::erase(literals_, kFalse);
  return true;
}

std::optional<Row> CaseTables::read_row(Term formula) {
  if (!flatten(formula) || literals_.size() < 2 || literals_.size() > kMaxConditions + 1) return {};
  const auto is_condition = [&](Term literal) { return terms_.is_declared_constant(literal); };
  const auto other = std::find_if_not(literals_.begin(), literals_.end(), is_condition);
  if (other == literals_.end() || other->negated() || terms_.op(*other) != Op::Equal) return {};
  Row row{terms_.arg(*other, 0), terms_.arg(*other, 1), {}};
  if (terms_.is_number(row.constant)) std::swap(row.constant, row.value);
  literals_.erase(other);
  if (!terms_.is_declared_constant(row.constant) || !terms_.is_number(row.value)) return {};
  if (!is_numeric(terms_.sort(row.value))) return {};  // the constants of bit-vectors are numbers too
  if (!std::all_of(literals_.begin(), literals_.end(), is_condition)) return {};
  std::sort(literals_.begin(), literals_.end());
  for (const Term literal : literals_) {
    if (!row.conditions.empty() && row.conditions.back().positive() == literal.positive()) return {};
    if (literal.negated()) row.pattern |= 1U << row.conditions.size();
    row.conditions.push_back(~literal);
  }
  return row;
}

/// Whether the rows, in the order of their patterns, list each case once, and each condition adds a fixed amount.
bool CaseTables::adds_up(std::span<const Row> table) const {
  if (table.size() != std::size_t{1} << table[0].conditions.size()) return false;
  const auto value = [&](std::uint32_t pattern) -> const Rational& { return terms_.number(table[pattern].value); };
  const auto same = [](Term first, Term second) { return first.positive() == second.positive(); };
  for (std::uint32_t pattern = 0; pattern < table.size(); ++pattern) {
    const Row& row = table[pattern];
    if (row.pattern != pattern || !std::ranges::equal(row.conditions, table[0].conditions, same)) return false;
    const std::uint32_t highest = std::bit_floor(pattern);
    if (value(pattern) + value(0) != value(highest) + value(pattern - highest)) return false;
  }
  return true;
}

/// The clause that the row's conditions imply the equality, by evaluating the sum.
ClauseId CaseTables::prove_row(const Row& row, Term equality, Term sum) {
  const Fact& fact = facts_[row.fact];
  flatten(fact.formula);
  std::vector<proof::Hint> hints = {fact.unit};
  // Upwards the inner disjunctions of conditions become false, and downwards the equality true.
  for (std::size_t inner = disjunctions_.size(); inner-- > 1;) hints.push_back(proof_.definition(disjunctions_[inner]));
  for (const Term disjunction : disjunctions_) hints.push_back(proof_.definition(disjunction));
  std::vector<Term> clause = {equality};
  std::vector<Term> pairs;
  for (std::size_t position = 0; position < row.conditions.size(); ++position) {
    const bool holds = !row.conditions[position].negated();
    const Term product = summands_[position];
    const Term indicator = terms_.arg(product, 1);
    const Term zero = terms_.arg(indicator, 2);
    clause.push_back(~row.conditions[position]);
    pairs.insert(pairs.end(), {indicator, holds ? terms_.arg(indicator, 1) : zero});
    pairs.insert(pairs.end(), {product, holds ? terms_.arg(product, 0) : zero});
  }
  pairs.insert(pairs.end(), {sum, row.value});
  return proof_.congruence(clause, hints, pairs);
}

Fact CaseTables::define(std::span<const Row> table) {
  const Row& base = table[0];
  const Sort sort = terms_.sort(base.constant);
  const Term one = terms_.make_number(1, sort);
  const Term zero = terms_.make_number(0, sort);
  summands_.clear();
  for (const Term condition : table.back().conditions) {
    const Rational step = terms_.number(table[std::size_t{1} << summands_.size()].value) - terms_.number(base.value);
    const Term indicator = terms_.ite(condition, one, zero);
    summands_.push_back(terms_.multiply({terms_.make_number(step, sort), indicator}));
  }
  summands_.push_back(base.value);
  const Term sum = terms_.add(summands_);
  const Term equality = terms_.equal(base.constant, sum);
  if (!proof_.enabled()) return {equality, kNoClause};

  std::vector<ClauseId> cases;
  for (const Row& row : table) cases.push_back(prove_row(row, equality, sum));
  // Resolves away the conditions, last first.
  for (std::size_t left = base.conditions.size(); left-- > 0;) {
    const std::size_t half = std::size_t{1} << left;
    for (std::size_t pattern = 0; pattern < half; ++pattern) {
      std::vector<Term> clause = {equality};
      for (const Term condition : std::span(table[pattern].conditions).first(left)) clause.push_back(~condition);
      const ClauseId both = proof_.rup(clause, {cases[pattern], cases[pattern + half]});
      proof_.release_all({cases[pattern], cases[pattern + half]});
      cases[pattern] = both;
    }
  }
  return {equality, cases[0]};
}

std::size_t CaseTables::run() {
  std::vector<Row> rows;
  for (std::size_t fact = 0; fact < facts_.size(); ++fact) {
    std::optional<Row> row = read_row(facts_[fact].formula);
    if (!row) continue;
    row->fact = fact;
    rows.push_back(std::move(*row));
  }
  std::stable_sort(rows.begin(), rows.end(), [](const Row& first, const Row& second) {
    return first.constant != second.constant ? first.constant < second.constant : first.pattern < second.pattern;
  });
  std::size_t tables = 0;
  for (auto begin = rows.begin(); begin != rows.end();) {
    const auto end = std::find_if(begin, rows.end(), [&](const Row& row) { return row.constant != begin->constant; });
    const std::span<const Row> table(begin, end);
    begin = end;
    if (!adds_up(table)) continue;
    const Fact definition = define(table);
    for (const Row& row : table) proof_.release(std::exchange(facts_[row.fact], {kTrue, kNoClause}).unit);
    facts_[table[0].fact] = definition;
    ++tables;
  }
  if (tables != 0) std::erase_if(facts_, [](const Fact& fact) { return fact.formula == kTrue; });
  return tables;
}

}  // namespace

std::size_t sum_up_case_tables(PassContext& context, Batch& batch) {
  return CaseTables(context.terms, context.proof, batch.facts).run();
}

}  // namespace probant::passes
