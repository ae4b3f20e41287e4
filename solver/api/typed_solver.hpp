// The solver as every interface sees it: terms go in, and certified answers come out. The SMT-LIB session and the
// library are built on it.
//
// The checker reads text, so the caller relays the text of each command to the certifier before it makes the call. The
// solver itself never reads that text. Misuse is thrown as `input::SyntaxError`, and changes nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/api/certifier.hpp"
#include "solver/api/context.hpp"

namespace probant::api {

class TypedSolver {
 public:
  /// The reader of names works through `lexer`.
  TypedSolver(Certifier& certifier, input::Lexer& lexer);

  Certifier& certifier() { return certifier_; }
  input::Lexer& lexer() { return lexer_; }
  Context& context() { return *context_; }
  TermTable& terms() { return context_->terms(); }
  input::ScriptReader& reader() { return context_->reader(); }

  /// It counts if it comes before the first assertion.
  void set_seed(std::int32_t seed) { options_.seed = seed; }
  /// Of each later query.
  void set_instantiation(bool patterns_only, std::int32_t max_generation) {
    options_.patterns_only = patterns_only ? 1 : 0;
    options_.max_generation = max_generation;
  }
  /// Of each later query, `push` and reply.
  void set_limits(const Limits& limits) { limits_ = limits; }

  // The assertions.

  /// `label` is for one that is named; `text` is empty unless it is to be kept.
  void assert_formula(Term formula, Naming naming = Naming::Unnamed, std::string_view label = {},
                      std::string text = {});
  /// The equation of a recursive definition. A global one holds from now on, whatever is popped.
  void assert_definition(Term equation, bool global);
  void push(std::uint64_t levels);
  void pop(std::uint64_t levels);
  void reset_assertions();
  /// Drops all terms and names too.
  void reset();

  // Queries.

  /// If it `is_last`, nothing is asserted, pushed or asked afterwards.
  const Answer& check(std::vector<Term> assumptions, bool is_last);
  [[nodiscard]] const Answer& last_answer() const { return answer_; }
  [[nodiscard]] const Verdict& last_core() const { return core_; }
  /// Whether that is the last answer, and the assertions have not changed since.
  [[nodiscard]] bool stands(sat::Result result) const { return answer_stands_ && answer_.result == result; }
  /// Throws unless `Unsat` stands.
  [[nodiscard]] const Verdict& core() const;
  /// Throws unless `Sat` stands.
  Model& model();
  /// Whether `Unknown` stands with a candidate model, which nothing has checked.
  [[nodiscard]] bool has_candidate() const { return stands(sat::Result::Unknown) && candidate_.has_value(); }
  /// Throws unless `Sat` stands, or a candidate.
  Model& model_or_candidate() { return has_candidate() ? context_->model() : model(); }
  /// The subformulas that explain the model or candidate, sorted; empty without one.
  std::vector<Term> justification();
  /// The active assertions, and the assumptions of the last query.
  [[nodiscard]] std::vector<Term> formulas() const;

  // Replies with values.

  /// Starts the clock for evaluating.
  void begin_reply() { certifier_.begin_reply(limits_); }
  /// Throws unless the checker confirms the reply to the command that was relayed last.
  void confirm_reply(std::string_view text);

  // When memory runs out, or a limit passes in work that cannot stop half way.

  /// The engine and the tables may then be in any state. Only `check` may follow, which answers `Unknown`, or `reset`.
  void give_up();
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

  void report(Statistics& statistics) const;

 private:
  void require_answer(sat::Result result, std::string_view what) const;

  Certifier& certifier_;
  input::Lexer& lexer_;
  Options options_;
  Limits limits_;
  std::unique_ptr<Context> context_;
  Answer answer_;
  bool answer_stands_ = false;
  bool has_given_up_ = false;
  Verdict core_;
  std::optional<std::vector<Term>> candidate_;
  std::vector<Term> assumptions_;
};

}  // namespace probant::api
