// The input formats, and how to tell them apart.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace probant::input {

enum class Format : std::uint8_t { SmtLib, Dimacs, Tptp, Infix, CnfUf };

/// As `--format` takes them, in the order of `Format`.
inline constexpr std::array<std::string_view, 5> kFormatNames = {"smtlib", "dimacs", "tptp", "infix", "cnfuf"};

/// Whether the checker cannot read it, so that its translation into SMT-LIB is what gets certified.
constexpr bool is_translated(Format format) { return format != Format::SmtLib && format != Format::Dimacs; }

/// Whether the extension is that of a problem, as for picking the files of a folder. Files of axioms are not.
bool has_problem_extension(std::string_view name);
/// The name of the file without its folder, and without the extensions of a problem and a compressor.
std::string problem_name(std::string_view path);
/// By the extension, in either case and under that of a compressor; where that does not say, by the content.
Format detect_format(std::string_view name, std::string_view text);

/// Whether enough of a stream has arrived for `starts_dialogue`.
bool shows_whether_dialogue(std::string_view start);
/// Whether a stream is to be answered command by command. All is that does not start like DIMACS or TPTP.
bool starts_dialogue(std::string_view start);

}  // namespace probant::input
