// Reads the steps of a binary or text certificate. It checks their form, and nothing about their meaning.
#pragma once

#include <string_view>

#include "proofs/bytes.hpp"
#include "proofs/step.hpp"

namespace probant::proof {

/// Whether the bytes start as a certificate in Probant's own format does.
bool is_certificate(std::string_view bytes);

class Reader {
 public:
  /// `bytes` start with the header, and must outlive the reader. Throws ProofError, as `next` does.
  explicit Reader(std::string_view bytes);

  /// Goes on with more whole steps of the same certificate.
  void resume(std::string_view bytes) { in_ = {bytes, in_.binary}; }
  /// The next step, which lasts until the next call; or null at the end of the bytes.
  Step* next();
  [[nodiscard]] bool binary() const { return in_.binary; }
  /// Throws a ProofError with the current position.
  [[noreturn]] void fail(std::string_view reason) const { in_.fail(reason); }

 private:
  void binary_start();
  bool binary_item(FieldType type, Field& field);
  std::string_view counted_bytes();
  mpq_class binary_rational(std::uint64_t first);

  void text_start();
  bool text_item(FieldType type, Field& field);
  bool accept(std::string_view token);
  void expect(std::string_view token);
  std::string_view word();
  std::string_view expression();
  std::uint32_t numbered(std::string_view prefix);
  mpz_class numeral();
  mpq_class text_rational(bool may_be_negative);
  [[nodiscard]] std::uint32_t narrow(std::uint64_t value) const;

  Scanner in_;
  Step step_;
  std::uint32_t last_term_ = 0;
};

}  // namespace probant::proof
