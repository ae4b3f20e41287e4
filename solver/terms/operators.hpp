// The columns of the table in table.hpp that are functions: their types, and those that several theories use.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "proofs/steps.hpp"
#include "solver/terms/shape.hpp"
#include "solver/terms/term_table.hpp"

namespace probant {

/// Whether a node of this shape would be well sorted, given that its arguments are.
using Signature = bool(const Shape& node);
/// The value of the operator of `term`, without the sign, on the values `args`. None where a model must give it, as for
/// a declared function or a division by zero. An array among `args` must be canonical, unless it is read or written.
using Evaluator = Term(TermTable& terms, Term term, Terms args);
/// The head of an application, or the whole of a leaf.
using Printer = std::string(const TermTable& terms, Term term);
/// A sort without its arguments.
using SortPrinter = std::string(const TermTable& terms, const SortInfo& sort);

/// The step that defines a term in the certificate.
enum class TermStep : std::uint8_t { Apply, Call, Number, Element, Variable, Forall, Par, Choice };

struct OperatorInfo {
  std::string_view name;  // empty if it is that of a symbol or value
  Signature* signature;
  Evaluator* evaluate;
  Printer* print;
  TermStep step;
  proof::Operator code;
};

/// A sort whose values have no parts. Each is a `Number`.
class ScalarSort {
 public:
  /// Stands for every size from there up.
  static constexpr std::uint64_t kCountless = UINT32_MAX;

  [[nodiscard]] virtual std::uint64_t size(const SortInfo& sort) const = 0;
  /// Different positions below the size give different values. The first is the sort's default.
  virtual Term value(TermTable& terms, Sort sort, std::uint64_t position) const = 0;
  /// Whether the number stands for a value.
  [[nodiscard]] virtual bool has_value(const SortInfo& sort, const Rational& number) const = 0;
  /// As a reply has it.
  [[nodiscard]] virtual std::string print(const TermTable& terms, Term value) const = 0;
  /// As an `apply` step has it. Empty for a value that has a step of its own.
  [[nodiscard]] virtual std::string spell(const TermTable& terms, Term value) const = 0;

 protected:
  ~ScalarSort() = default;
};

const OperatorInfo& operator_info(Op op);
/// Null for the sorts whose values `Universe` builds.
const ScalarSort* scalar_sort(SortKind kind);
std::string print_sort_head(const TermTable& terms, Sort sort);
/// The name of the term's operator, with these indices.
std::string print_indexed(const TermTable& terms, Term term, std::initializer_list<std::uint64_t> indices);

inline Term fold(TermTable& terms, Term term, Terms args) {
  return operator_info(terms.op(term)).evaluate(terms, term, args);
}
inline std::string print_head(const TermTable& terms, Term term) {
  return operator_info(terms.op(term)).print(terms, term);
}

}  // namespace probant
