// The assertion stack of a script: its names, its terms and its engine, kept in step. `reset` replaces it whole.
//
// A `(push n)` is one scope for all three, whatever n is. One more scope, which the engine does not see, lies under
// them all, so that `reset-assertions` can drop the first level too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "solver/api/certifier.hpp"
#include "solver/engine/engine.hpp"
#include "solver/input/script_reader.hpp"

namespace probant::api {

class Context {
 public:
  /// `options` may change until the engine is first needed.
  Context(input::Lexer& lexer, const Options& options, Certifier& certifier);

  TermTable& terms() { return terms_; }
  input::ScriptReader& reader() { return reader_; }
  Engine& engine();
  /// Whether anything was asserted, pushed or asked.
  [[nodiscard]] bool is_started() const { return engine_ != nullptr; }

  /// `label` may be `input::kNone`; `text` is empty unless it is to be kept.
  void add_assertion(Term formula, input::Name label, bool tracked, std::string text);
  /// The labels of the core's members, and of the named assertions that are not tracked and so cannot be left out.
  [[nodiscard]] std::vector<std::string> labels_of(const Core& core) const;
  [[nodiscard]] const std::vector<std::string>& texts() const { return texts_; }

  [[nodiscard]] std::uint64_t levels() const { return levels_; }
  void push(std::uint64_t count, const Limits& limits);
  /// At most `levels`.
  void pop(std::uint64_t count);
  void reset_assertions();
  sat::Result check(Query query);

  void report(Statistics& statistics) const;

 private:
  struct Label {
    input::Name name;
    bool tracked;
  };
  struct Scope {
    std::uint64_t levels;
    std::size_t labels;
    std::size_t texts;
  };

  void empty_scope();

  const Options& options_;
  Certifier& certifier_;
  TermTable terms_;
  input::ScriptReader reader_;
  std::unique_ptr<Engine> engine_;
  std::vector<Scope> scopes_;
  std::vector<Label> labels_;  // of the active named assertions
  std::vector<std::string> texts_;
  std::uint64_t levels_ = 0;
  bool retired_ = false;  // the last query is over: names are still read, but engine and terms are left as they are
};

}  // namespace probant::api
