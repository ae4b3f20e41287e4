#include "solver/input/dimacs.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "solver/input/bytes.hpp"
#include "solver/input/error.hpp"

namespace probant::input {

namespace {

constexpr std::ptrdiff_t kMaxDigits = 18;
constexpr std::int64_t kMaxClauses = (std::int64_t{1} << 31) - 1;

class DimacsReader {
 public:
  explicit DimacsReader(std::string_view text) : begin_(text.data()), end_(begin_ + text.size()), at_(begin_) {}

  Cnf read() {
    read_header();
    cnf_.literals.reserve(static_cast<std::size_t>(end_ - at_) / 4);
    for (std::uint32_t count = 0; count < cnf_.clauses; ++count) {
      if (!more()) {
        fail("the header says " + std::to_string(cnf_.clauses) + " clauses, but there are " + std::to_string(count));
      }
      read_clause();
    }
    if (more()) fail("there are more clauses than the " + std::to_string(cnf_.clauses) + " that the header says");
    return std::move(cnf_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw SyntaxError(cause, static_cast<std::size_t>(token_ - begin_));
  }

  /// Moves to the next token, past comments. Returns false at the end of the input.
  bool more() {
    while (true) {
      while (is_space(*at_)) ++at_;
      if (*at_ != 'c') break;
      at_ = std::find_if(at_, end_, [](char byte) { return byte == '\n' || byte == '\r'; });
    }
    token_ = at_;
    return at_ != end_ && *at_ != '%' && *at_ != kDosEnd;
  }

  std::string_view word() {
    at_ = std::find_if(token_, end_, is_space);
    return {token_, at_};
  }

  std::int64_t integer() {
    const bool negative = *at_ == '-';
    const char* digits = at_ + (negative ? 1 : 0);
    const char* stop = digits;
    std::uint64_t value = 0;
    for (; is_digit(*stop); ++stop) value = 10 * value + static_cast<std::uint64_t>(*stop - '0');
    if (stop == digits || (!is_space(*stop) && stop != end_ && *stop != kDosEnd))
      fail("expected an integer, not " + cite(word()));
    if (stop - digits > kMaxDigits) fail("the integer " + cite(word()) + " is too large");
    at_ = stop;
    return negative ? -static_cast<std::int64_t>(value) : static_cast<std::int64_t>(value);
  }

  std::uint32_t header_count(const std::string& what, std::int64_t most) {
    if (!more()) fail("the header lacks the number of " + what);
    const std::int64_t count = integer();
    if (count < 0 || count > most) fail("the number of " + what + " must be from 0 to " + std::to_string(most));
    return static_cast<std::uint32_t>(count);
  }

  void read_header() {
    if (!more() || word() != "p") fail("expected the header 'p cnf VARIABLES CLAUSES'");
    token_ = std::find_if_not(at_, end_, is_space);
    if (word() != "cnf") fail("expected 'cnf' in the header, not " + cite(word()));
    cnf_.variables = header_count("variables", Cnf::kMaxVariables);
    cnf_.clauses = header_count("clauses", kMaxClauses);
  }

  void read_clause() {
    do {
      const std::int64_t literal = integer();
      if (literal == 0) return cnf_.literals.push_back(0);
      const std::int64_t variable = std::abs(literal);
      if (variable > cnf_.variables) {
        fail("variable " + std::to_string(variable) + " is beyond the " + std::to_string(cnf_.variables) +
             " that the header says");
      }
      cnf_.greatest_variable = std::max(cnf_.greatest_variable, static_cast<std::uint32_t>(variable));
      cnf_.literals.push_back(static_cast<std::int32_t>(literal));
    } while (more());
    // The last clause may lack its 0, so a stray mark could pass for its end.
    if (*at_ == kDosEnd && !std::all_of(at_, end_, [](char byte) { return byte == kDosEnd || is_space(byte); })) {
      fail("an end-of-file mark (Ctrl-Z) stands inside a clause");
    }
    cnf_.literals.push_back(0);
  }

  const char* begin_;
  const char* end_;
  const char* at_;
  const char* token_ = nullptr;
  Cnf cnf_;
};

}  // namespace

Cnf read_dimacs(Source& source) {
  try {
    Cnf cnf = DimacsReader(source.text()).read();
    source.release_before(source.text().size());
    return cnf;
  } catch (const SyntaxError& error) {
    const Position place = Position().after(source.text().substr(0, error.offset));
    throw SyntaxError(place.describe(source.name()) + ": " + error.what());
  }
}

}  // namespace probant::input
