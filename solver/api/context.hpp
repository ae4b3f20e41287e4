// The assertion stack of a script: its names, its terms and its engine, kept in step. `reset` replaces it whole.
//
// A `(push n)` is one scope for all three, whatever n is. One more scope, which the engine does not see, lies under
// them all, so that `reset-assertions` can drop the first level too.
//
// When a limit strikes in work that cannot stop half way, such as rewriting, the engine is dropped. The next one takes
// all active assertions as its first level, since the checker is no longer at the outer ones. So it lasts only until
// one of those levels is popped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/api/certifier.hpp"
#include "solver/engine/engine.hpp"
#include "solver/input/script_reader.hpp"

namespace probant::api {

struct Outcome {
  sat::Result result = sat::Result::Unknown;
  Core core{};
  std::string reason{};                          // of `Unknown`
  std::optional<std::vector<Term>> candidate{};  // as `Engine::candidate_justification`
};

class Context {
 public:
  /// `options` may change until the engine is first needed.
  Context(input::Lexer& lexer, const Options& options, Certifier& certifier);

  TermTable& terms() { return terms_; }
  input::ScriptReader& reader() { return reader_; }
  /// After `Sat` or a candidate, until the next change.
  Model& model() { return engine_->model(); }
  /// Whether anything was asserted, pushed or asked.
  [[nodiscard]] bool is_started() const { return is_started_; }

  /// `label` is for one that is named; `text` is empty unless it is to be kept.
  void add_assertion(Term formula, Naming naming, std::string_view label, std::string text);
  /// Asserts the equation of a recursive definition. A global one holds from now on, whatever is popped.
  void add_equation(Term equation, bool global);
  [[nodiscard]] std::vector<Term> formulas() const;
  /// The labels of the core's members, and of the named assertions that are not tracked and so cannot be left out.
  [[nodiscard]] std::vector<std::string> labels_of(const Core& core) const;
  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }

  [[nodiscard]] std::uint64_t levels() const { return levels_; }
  void push(std::uint64_t count, const Limits& limits);
  /// At most `levels`.
  void pop(std::uint64_t count);
  void reset_assertions();
  Outcome check(Query query);

  void report(Statistics& statistics) const;

 private:
  struct Label {
    std::string name;
    bool tracked;
  };
  struct Assertion {
    Term formula;
    Naming naming;
  };
  struct Scope {
    std::uint64_t levels = 0;
    std::size_t assertions = 0;
    std::size_t labels = 0;
    std::size_t texts = 0;
    std::size_t global_equations = 0;
    std::uint32_t term_numbers = 0;  // that the certificate has used outside it
  };

  Engine& engine();
  template <typename Work>
  bool survive_limits(Work work);
  void drop_engine();
  void empty_scope();
  void leave_scope(bool stays_open);
  void restore_global_equations(std::size_t first);

  const Options& options_;
  Certifier& certifier_;
  TermTable terms_;
  input::ScriptReader reader_;
  Statistics portfolio_statistics_;  // of the last query
  std::unique_ptr<Engine> engine_;
  std::size_t engine_floor_ = 0;  // how many scopes there were when it was made
  std::vector<Scope> scopes_;
  std::vector<Assertion> assertions_;
  std::vector<Term> global_equations_;
  std::vector<Label> labels_;  // of the active named assertions
  std::vector<std::string> texts_;
  std::uint64_t levels_ = 0;
  bool is_started_ = false;
  bool retired_ = false;  // the last query is over: names are still read, but engine and terms are left as they are
};

}  // namespace probant::api
