// Any input as an SMT-LIB script, with the way back to the input's own names and lines.
//
// The checker reads the script and not the original, so a translation is outside what it covers. Translations are
// therefore literal: one assertion a formula, and no clause form, Skolem function or simplification.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/watch.hpp"
#include "solver/input/error.hpp"
#include "solver/input/source.hpp"

namespace probant::input {

/// Where an assertion comes from.
struct Origin {
  std::string name;        // of a TPTP formula; else empty
  std::uint32_t file = 0;  // a position in `Translation::files`
  std::uint64_t line = 0;  // 0 for an assertion that the format implies, or a clause of DIMACS
  bool is_goal = false;    // a conjecture, which is negated here or in the input
};

struct Translation {
  using Names = std::map<std::string, std::string, std::less<>>;

  /// How the input spells a sort or function of the script, whose name is given without bars.
  [[nodiscard]] std::string_view own_name(std::string_view name) const;

  Format format = Format::SmtLib;
  /// Declarations, assertions and one `check-sat`. SMT-LIB input is left as it is.
  std::string script;
  bool has_conjecture = false;     // which the script negates
  std::vector<std::string> files;  // the input, then all that it includes
  std::vector<Origin> origins;     // one for each assertion, in order; none for SMT-LIB input
  Names renamed;                   // from the script's name to the input's, where they differ
};

/// The kinds of fault that the SZS ontology tells apart.
enum class Fault : std::uint8_t { Syntax, Semantic, Type, Unsupported, Include };

/// What `translate` throws has file, line and column in its message.
class TranslationError : public SyntaxError {
 public:
  TranslationError(Fault kind, const std::string& cause, std::size_t at = kNowhere)
      : SyntaxError(cause, at), fault(kind) {}

  Fault fault;
};

/// TPTP's includes are looked for beside the file that names them, beside `source`, and then under `$TPTP`.
Translation translate(Source& source, Format format, Watch watch = {});

}  // namespace probant::input
