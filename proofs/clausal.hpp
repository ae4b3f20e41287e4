// DRAT and LRAT, the clausal proof formats of SAT solvers, in text and binary.
#pragma once

#include "proofs/bytes.hpp"
#include "proofs/cnf.hpp"

namespace probant::proof {

struct ClausalFormat {
  bool lrat = false;
  bool binary = false;
};

ClausalFormat detect_format(std::string_view proof);

/// Reads the marks and integers that both formats are made of.
class ClausalScanner {
 public:
  explicit ClausalScanner(std::string_view proof);

  /// False at the end. Otherwise starts a step, and says whether it is a deletion. In text LRAT that shows only after
  /// the step's number.
  bool next_step(bool& deletion);
  bool accept_deletion();
  std::int64_t integer();
  /// A literal, or 0 at the end of a clause.
  int literal();
  [[nodiscard]] bool binary() const { return in_.binary; }
  [[noreturn]] void fail(std::string_view reason) const { in_.fail(reason); }

 private:
  Scanner in_;
};

/// A proof of the empty clause in which every lemma is needed.
///
/// Clauses are known by keys. The input's clauses that matter come first and have the keys 1 to `inputs.size()`, and
/// the lemmas follow in any order.
struct Refutation {
  using Key = std::int32_t;
  struct Input {
    std::int64_t id;
    bool deletable;  // whether to delete it at the start if it is not used
  };
  struct Lemma {
    Key key;
    std::int64_t id;       // in the output, or 0 for the next free one
    std::size_t literals;  // where they start in `pool`; a 0 follows, then the hints and another 0
  };

  std::vector<Input> inputs;
  std::vector<Lemma> lemmas;  // the last step first
  std::vector<std::int32_t> pool;
  Key keys = 0;
};

Refutation needed_part_of_lrat(std::string_view proof);
Refutation needed_part_of_drat(const Cnf& formula, std::string_view proof);

/// Deletes each clause after its last use, which RAT steps rely on. DRAT needs the formula to do so.
void write_refutation(const Refutation& refutation, ClausalFormat format, Sink& out, const Cnf* formula = nullptr);

}  // namespace probant::proof
