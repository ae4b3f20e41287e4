// Bit-blasting: the bits of each word, and the gate of each atom, with one `circuit` step for each term.
//
// A term's image is the word made of its bits. Images and their equalities exist in the certificate only. A product,
// quotient or remainder that would take many gates is first *abstract*: it has bits of its own, like a constant.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/theories/bitvectors/circuits.hpp"

namespace probant::bitvectors {

class Blaster {
 public:
  Blaster(Context& context, Gates& gates) : context_(context), terms_(context.terms), words_(terms_), gates_(gates) {}

  /// Takes a word or an atom on words.
  void blast(Term root);
  [[nodiscard]] bool has_blasted(Term term) const { return numbers_[term] != 0; }
  /// Of a term that was blasted; valid until the next one is.
  [[nodiscard]] std::span<const Term> bits(Term term) const;
  /// The hints by which a blasted atom and its one bit imply each other.
  [[nodiscard]] std::array<proof::Hint, 2> equivalence(Term atom) const;
  /// The blasted words that no circuit defines, other than values.
  [[nodiscard]] const std::vector<Term>& leaves() const { return leaves_; }
  /// In the order in which they were blasted.
  [[nodiscard]] const std::vector<Term>& abstract_words() const { return abstract_; }
  /// About how many adders the circuit of a word takes, once its arguments are blasted. 0 if that is linear.
  [[nodiscard]] std::uint64_t adders(Term word) const;
  /// Builds the circuit of an abstract word, and ties its bits to that.
  void concretize(Term word);

  void push();
  void pop();

 private:
  struct Blasted {
    std::size_t first_bit;
    proof::Literal image = 0;
    proof::Literal equality = 0;  // of the term and its image
    ClauseId unit = kNoClause;    // which holds that equality
  };
  struct Scope {
    std::size_t blasted;
    std::size_t bits;
    std::size_t leaves;
    std::size_t abstract;
  };

  /// Formulas other than atoms on words are inputs of circuits as they stand.
  [[nodiscard]] bool has_bits(Term term) const;
  [[nodiscard]] bool has_circuit(Term term) const;
  [[nodiscard]] const Blasted& entry(Term term) const { return blasted_[numbers_[term] - 1]; }
  Bits leaf_bits(Term word);
  Bits circuit_bits(Term term);
  void add(Term term);
  void log(Term term, Terms own_bits, bool by_circuit, Blasted& blasted);
  ClauseId log_agreement(const Blasted& first, const Blasted& second, Term agree);

  Context& context_;
  TermTable& terms_;
  Words words_;
  Gates& gates_;
  TermMap<std::uint32_t> numbers_;  // in `blasted_`, from 1
  std::vector<Blasted> blasted_;
  std::vector<Term> bits_;
  std::vector<Term> leaves_;
  std::vector<Term> abstract_;
  std::vector<Scope> scopes_;

  std::vector<Term> stack_;
  std::vector<proof::Literal> literals_;
  std::vector<proof::Hint> hints_;
};

}  // namespace probant::bitvectors
