// Joins the steps of another worker into a certificate, while both are still being written. It is not trusted.
//
// Both writers have written the same steps up to a common prefix, and have pinned it. So the worker's numbers within
// the prefix mean the same here. Each later term and clause gets a number from the joint writer, and so clashes with
// none. The prefix holds all that may be done only once, such as the symmetry steps; a piece only derives.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "proofs/writer.hpp"

namespace probant::proof {

struct FieldType;
struct Scanner;
struct Signature;

/// In a piece, the hint `kJointClause + n` cites the clause that has the number n in the joint certificate.
inline constexpr ClauseId kJointClause = ClauseId{1} << 30;

class Piece {
 public:
  Piece(Writer& joint, Prefix prefix);

  /// Takes the worker's next whole steps, in binary. Throws ProofError.
  void append(std::string_view steps);
  /// The joint number of one of the worker's clauses, as of the steps so far. Throws ProofError.
  [[nodiscard]] ClauseId clause(std::uint64_t own) const;
  /// Deletes the worker's clauses.
  void close();

 private:
  void append_step(Scanner& in, const Signature& signature);
  void erase_clauses(Scanner& in);
  char* copy_field(Scanner& in, FieldType type, char* out) const;
  char* copy_hints(Scanner& in, char* out) const;
  [[nodiscard]] Literal literal(std::uint64_t own) const;

  Writer& joint_;
  Prefix prefix_;
  std::array<const Signature*, 256> signatures_{};  // by tag, of the steps that define a term or a clause
  std::vector<Literal> terms_;                      // by the worker's number past the prefix
  std::vector<ClauseId> clauses_;                   // likewise; `kNoClause` where it has none
  std::vector<char> fields_;
};

}  // namespace probant::proof
