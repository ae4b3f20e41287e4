// A certificate step as data, for the tools that read certificates. None of them is trusted.
//
// One table, in step.cpp, gives the fields of every kind of step. Reading, printing, encoding and trimming all follow
// it, so a new rule is one row there.
#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "proofs/steps.hpp"

namespace probant::proof {

/// A certificate or proof that cannot be read, or that proves nothing. The message says where.
struct ProofError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr std::string_view kTextHeader = "probant-certificate v1\n";

enum class Kind : std::uint8_t { Natural, Clause, Term, Hint, Rational, Name, Sort, Operator };

struct FieldType {
  Kind kind;
  bool list = false;
};

inline constexpr std::size_t kMaxFields = 4;

struct Signature {
  Tag tag;
  std::string_view word;
  std::size_t field_count;
  std::array<FieldType, kMaxFields> fields;

  [[nodiscard]] bool defines_term() const { return tag < Tag::Delete || (tag >= Tag::Variable && tag <= Tag::Choice); }
  [[nodiscard]] bool defines_clause() const { return tag >= Tag::Assume && !defines_term(); }
};

std::span<const Signature> signatures();
/// The spelling of each operator that has a code; empty for Operator::Spelled.
std::span<const std::string_view> coded_operators();

/// The content of a field, in the member that suits its kind. A field that is no list has one item.
struct Field {
  std::vector<std::uint64_t> numbers;  // naturals, clauses and literals
  std::vector<Hint> hints;
  std::vector<mpq_class> rationals;
  std::string text;  // a name without bars, a sort or an operator
};

struct Step {
  const Signature* signature = nullptr;
  std::uint32_t number = 0;  // of the term or clause that it defines
  std::array<Field, kMaxFields> fields;

  [[nodiscard]] Tag tag() const { return signature->tag; }
};

/// Appends the step as one line.
void append_text(std::string& out, const Step& step);
/// Appends the step in binary. `last_term` is the number of the last term step before it, and is kept up to date.
void append_binary(std::string& out, const Step& step, std::uint32_t& last_term);

}  // namespace probant::proof
