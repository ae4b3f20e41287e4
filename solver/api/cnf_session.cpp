#include "solver/api/cnf_session.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>
#include <numeric>
#include <string>

#include "proofs/bytes.hpp"
#include "solver/input/error.hpp"

namespace probant::api {

namespace {

constexpr std::size_t kMaxVariablesToExtend = std::size_t{1} << 27;

}  // namespace

Answer CnfSession::run(input::Source& source, Channel& out) {
  certifier_.follow_file(source, !out.drops_text());
  sat::Result result = sat::Result::Unknown;
  try {
    result = solve(source);
  } catch (const std::bad_alloc&) {
    certifier_.give_up();
  }
  Answer answer = certifier_.end_query(result, describe(certifier_.budget().stop()));
  // The file is in place before a client learns of the answer.
  certifier_.end_certificate();
  const bool has_status_line = answer.result == sat::Result::Sat && !out.drops_text() && print_solution(answer, out);
  certifier_.finish();
  if (!has_status_line) out.print_line(answer.result == sat::Result::Unsat ? "s UNSATISFIABLE" : "s UNKNOWN");
  out.flush();
  return answer;
}

sat::Result CnfSession::solve(input::Source& source) {
  input::Cnf cnf = input::read_dimacs(source);
  certifier_.set_formula(cnf.literals);
  if (!certifier_.begin_query(certifier_.settings().limits)) return sat::Result::Unknown;
  // New variables are numbered on from the header's count, and other checkers allocate up to their numbers.
  const bool has_room = cnf.variables <= std::min(cnf.literals.size(), kMaxVariablesToExtend);
  load(std::move(cnf));
  sat::Strategy* strategy = certifier_.strategy();
  if (strategy == nullptr) solver_->set_last_search();
  if (has_room) solver_->allow_own_vars();
  const sat::Result result = strategy != nullptr ? strategy->solve(*solver_, {}) : solver_->solve();
  if (proof::Writer* writer = certifier_.writer()) write_conclusion(result, *writer);
  return result;
}

/// A small file may use huge numbers. Then only those that occur become variables.
void CnfSession::choose_variables(const input::Cnf& cnf) {
  declared_variables_ = cnf.variables;
  renumbered_ = cnf.greatest_variable > cnf.literals.size();
  if (!renumbered_) {
    numbers_.resize(cnf.greatest_variable);
    std::iota(numbers_.begin(), numbers_.end(), 1);
    return;
  }
  for (const std::int32_t literal : cnf.literals) {
    if (literal != 0) numbers_.push_back(static_cast<std::uint32_t>(std::abs(literal)));
  }
  std::ranges::sort(numbers_);
  numbers_.erase(std::unique(numbers_.begin(), numbers_.end()), numbers_.end());
}

sat::Lit CnfSession::translate(std::int32_t literal) const {
  const auto number = static_cast<std::uint32_t>(std::abs(literal));
  if (!renumbered_) return {number - 1, literal < 0};
  return {static_cast<sat::Var>(std::ranges::lower_bound(numbers_, number) - numbers_.begin()), literal < 0};
}

void CnfSession::load(input::Cnf cnf) {  // NOLINT(performance-unnecessary-value-param): freed before the search
  proof::Writer* writer = certifier_.writer();
  for (std::uint32_t count = 0; writer != nullptr && count < cnf.clauses; ++count) writer->input_clause();
  if (writer != nullptr) writer->set_term_count(cnf.variables);
  sat::Solver& solver = solver_.emplace(certifier_.settings().options, certifier_.budget(), writer);
  choose_variables(cnf);
  for (const std::uint32_t number : numbers_) solver.new_var(2 * number);
  std::vector<sat::Lit> clause;
  proof::ClauseId id = proof::kNoClause;
  for (const std::int32_t literal : cnf.literals) {
    if (literal != 0) {
      clause.push_back(translate(literal));
      continue;
    }
    solver.add_clause(clause, writer != nullptr ? ++id : proof::kNoClause);
    clause.clear();
  }
}

void CnfSession::write_conclusion(sat::Result result, proof::Writer& writer) {
  if (result == sat::Result::Unknown) return writer.step(proof::Tag::Unknown);
  if (result == sat::Result::Unsat) return writer.unsat(solver_->refutation());
  std::vector<proof::Literal> literals;
  literals.reserve(numbers_.size());
  for (sat::Var var = 0; var < numbers_.size(); ++var) {
    literals.push_back(2 * numbers_[var] + (solver_->model_value(sat::Lit(var, false)) ? 0 : 1));
  }
  writer.rewind();
  writer.step(proof::Tag::Model);
  writer.step(proof::Tag::True, literals);
  writer.step(proof::Tag::Sat);
}

/// The next `v` lines, from the variable `number` on. That moves on, and is 0 after the last line.
std::string CnfSession::next_value_lines(std::uint32_t& number) const {
  constexpr std::size_t kLineBytes = 70;
  constexpr std::size_t kPieceBytes = std::size_t{1} << 24;
  std::string lines = "v";
  std::size_t line_start = 0;
  auto next = static_cast<sat::Var>(std::ranges::lower_bound(numbers_, number) - numbers_.begin());
  while (number <= declared_variables_) {
    const bool occurs = next < numbers_.size() && numbers_[next] == number;
    lines += occurs && solver_->model_value(sat::Lit(next, false)) ? " " : " -";
    proof::append_decimal(lines, number++);
    if (occurs) ++next;
    if (lines.size() - line_start < kLineBytes) continue;
    lines += '\n';
    if (lines.size() >= kPieceBytes) return lines;
    line_start = lines.size();
    lines += 'v';
  }
  number = 0;
  return lines + " 0\n";
}

/// Each piece is printed once it is confirmed. Where one is not, the answer becomes `Unknown`, and lines that are
/// printed already lack their final 0. Returns whether there are any.
bool CnfSession::print_solution(Answer& answer, Channel& out) {
  for (std::uint32_t number = 1; number != 0;) {
    const bool is_first = number == 1;
    certifier_.begin_reply(certifier_.settings().limits);
    const std::string lines = next_value_lines(number);
    if (std::string objection = certifier_.confirm_reply(lines); !objection.empty()) {
      answer = certifier_.withdraw_sat(std::move(objection));
      return !is_first;
    }
    if (is_first) out.print_line("s SATISFIABLE");
    out.print_line(std::string_view(lines).substr(0, lines.size() - 1));
  }
  return true;
}

void CnfSession::report(Statistics& statistics) const {
  certifier_.report(statistics);
  if (solver_) solver_->report(statistics);
}

}  // namespace probant::api
