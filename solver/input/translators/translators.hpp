// The readers behind `translate`, and what they share. Each throws a `TranslationError` with an offset in its text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "solver/input/translators/script_writer.hpp"

namespace probant::input {

void translate_tptp(const Source& source, ScriptWriter& script);
void translate_infix(std::string_view text, ScriptWriter& script);
void translate_cnfuf(std::string_view text, ScriptWriter& script);

/// With file, line and column in the message, unless it has them already.
TranslationError with_place(const TranslationError& error, const Source& source);
/// Throws the syntax error that `what` was expected at `offset`, where a token of `length` bytes is.
[[noreturn]] void fail_expecting(std::string_view what, std::string_view text, std::size_t offset, std::size_t length);
/// The offset at which the line of `offset` ends.
std::size_t end_of_line(std::string_view text, std::size_t offset);
/// A numeral or decimal as SMT-LIB wants it.
std::string_view without_leading_zeros(std::string_view number);

/// The lines of offsets that never decrease, in linear time overall.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}

  std::uint64_t line_at(std::size_t offset) {
    position_ = position_.after(text_.substr(counted_, offset - counted_));
    counted_ = offset;
    return position_.line;
  }

 private:
  std::string_view text_;
  std::size_t counted_ = 0;
  Position position_;
};

}  // namespace probant::input
