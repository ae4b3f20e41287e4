// Confirms the values that a solver is about to print (section 13 of proofs/FORMAT.md).
//
// A reply is read by the script's own parser, in the scope of its command, so it means here what it would mean in the
// script. It is held against the model of the last query, which is kept as its steps and loaded when first needed.
#pragma once

#include <map>

#include "checker/kernel/context.hpp"

namespace probant::check {

/// Empty where the solver gives no values, and after the last reply.
std::string next_reply(Source& replies);

class Replies final : public Theory {
 public:
  using Theory::Theory;

  /// Reads the rest of a command that asks for values, and requires that the next reply is true.
  void command(std::string_view word) override;
  /// In a reply, one or more `@` and then an index are an abstract value.
  std::optional<Head> named_head(std::string_view name) override;
  Term apply(const Head& head, std::span<Term> args) override;
  void forget() override { is_loaded_ = false; }

 private:
  /// What a printed model has said so far.
  struct Printed {
    std::set<Sort> sized;      // the sorts whose size is stated
    std::set<Term> calls;      // for each definition, its function applied to its parameters
    std::set<Term> functions;  // the declared ones among them
    std::set<Term> points;     // with a value of their own
  };

  Term value_of(Term spelled) { return model_.spelled_value(spelled, "a value is not spelled out"); }

  /// The names of all functions in scope, or of all sorts, as `kind` says.
  [[nodiscard]] std::vector<Name> names(Term Meanings::*kind) const;

  // replies.cpp
  static void load(Model& model, const ModelSteps& steps);
  void confirm(std::string_view word, std::string_view text);
  [[nodiscard]] Sort awaited_sort() const;
  Sort only_declared_sort();
  Term read_without_labels(Lexer& reply);
  std::vector<Term> read_asked_terms();
  std::vector<Term> terms_of_pairs(std::string_view text);
  void confirm_values(Lexer& reply, TermSpan answered);
  void confirm_value(Term term, Term spelled);

  // printed_model.cpp
  void confirm_model(Source& text, Lexer& reply);
  void read_size(std::string_view comment, Printed& printed);
  void read_definition(Lexer& reply, Printed& printed);
  void read_parameters(Lexer& reply, std::vector<Term>& parameters);
  Term read_body(Lexer& reply, std::size_t lambdas);
  void confirm_definition(Lexer& reply, Term head, std::vector<Term> parameters);
  Term defined_call(std::string_view name, const std::vector<Term>& parameters, Sort range);
  Term table_of_open_points(Term call, Term body);
  void confirm_table(Term call, Term table, Printed& printed);
  Term confirm_rows(Term call, Term table, Printed& printed);
  void confirm_row(Term point, Term value, Printed& printed);
  Term point_of(Term call, Term condition);
  Term call_on_parameters(Term point);
  void require_all_sizes(const Printed& printed);
  void require_all_functions(const Printed& printed);
  void require_all_points(const Printed& printed);
  void require_model(const ModelSteps& steps);

  Parser& parser_ = context_.parser;
  Symbols& symbols_ = context_.symbols;
  Model model_{build_};
  bool is_loaded_ = false;
  std::map<Sort, u64> elements_named_;  // one more than the greatest index in the current reply
};

}  // namespace probant::check
