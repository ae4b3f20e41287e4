#include "solver/tools/explain/core_listing.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "solver/input/dimacs.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::explain {

namespace {

constexpr std::size_t kMaxTextLength = 100;

struct ClauseText {
  std::uint64_t line;
  std::string_view text;
};

/// Of a DIMACS file that has been read without an error.
std::vector<ClauseText> locate_clauses(std::string_view source) {
  constexpr std::size_t kHeaderWords = 4;
  constexpr std::string_view kSpace = " \t\r\n\v\f";
  constexpr std::string_view kAfterWord = " \t\r\n\v\f\x1A";  // with the end-of-file mark of DOS
  std::vector<ClauseText> clauses;
  input::Position place;
  std::size_t placed = 0;
  std::size_t words = 0;
  bool is_open = false;
  for (std::size_t at = 0; (at = source.find_first_not_of(kSpace, at)) < source.size();) {
    if (source[at] == '%' || source[at] == input::kDosEnd) break;
    const bool is_comment = source[at] == 'c' && words != 1;
    const std::size_t begin = at;
    at = std::min(source.find_first_of(is_comment ? "\r\n" : kAfterWord, at), source.size());
    if (is_comment || ++words <= kHeaderWords) continue;
    if (!is_open) {
      place = place.after(source.substr(placed, begin - placed));
      placed = begin;
      clauses.push_back({place.line, {}});
    }
    clauses.back().text = source.substr(placed, at - placed);
    is_open = source.substr(begin, at - begin).find_first_not_of("-0") != std::string_view::npos;
  }
  return clauses;
}

/// `a`, `b`, ..., `z`, `aa`, ...
std::string letters_for(std::size_t position) {
  constexpr std::size_t kLetters = 26;
  std::string letters;
  for (++position; position > 0; position = (position - 1) / kLetters) {
    letters.insert(letters.begin(), static_cast<char>('a' + (position - 1) % kLetters));
  }
  return letters;
}

/// Several members on one line get letters, and one is cited by its own name only if no other has that.
void tell_apart(std::vector<Given>& core) {
  std::map<std::string, std::size_t> places;
  std::map<std::string, std::size_t> names;
  std::map<std::string, std::size_t> seen;
  for (const Given& given : core) {
    ++places[given.place];
    ++names[given.name];
  }
  for (Given& given : core) {
    if (places[given.place] > 1)
      given.place += (given.place.back() > '9' ? " " : "") + letters_for(seen[given.place]++);
    const std::string name = std::exchange(given.name, given.place);
    if (name.empty()) continue;
    given.place += " (" + name + ")";
    if (names[name] == 1 && name.find(' ') == std::string::npos) given.name = name;
  }
}

bool uses_definition(const SyntaxTree& tree, Node root, const std::set<std::string_view>& defined) {
  for (Node node = root; node < tree.after(root); ++node) {
    if (defined.contains(tree.name(node))) return true;
  }
  return false;
}

}  // namespace

std::vector<Given> list_core(const Question& question, const Subset& parts, const Reading& reading, Notation& notation,
                             const input::Translation& translation, std::string_view source, std::size_t limit) {
  const bool is_script = translation.format == input::Format::SmtLib;
  const bool is_dimacs = translation.format == input::Format::Dimacs;
  const std::vector<ClauseText> clauses = is_dimacs ? locate_clauses(source) : std::vector<ClauseText>();
  std::set<std::string_view> defined;
  for (const input::Name name : reading.symbols().with_role(input::Role::Defined)) {
    const input::Function& function = reading.symbols()[name].function;
    if (function.has_parameters || reading.terms().sort(function.term) == Sort::Bool)
      defined.insert(reading.symbols().text(name));
  }
  std::vector<Given> core;
  for (const std::uint32_t index : parts) {
    const Part& part = question.parts()[index];
    const input::Origin origin =
        is_script ? input::Origin{part.label, 0, part.line} : translation.origins[part.assertion];
    const std::uint64_t line = is_dimacs ? clauses[part.assertion].line : origin.line;
    Given given{one_line(origin.name), line == 0 ? "implied" : "line " + std::to_string(line), ""};
    if (origin.file > 0) given.place = one_line(translation.files[origin.file]) + ", " + given.place;
    if (core.size() < limit) {
      const Term formula = reading.formulas()[core.size()];
      const std::string written =
          is_dimacs ? std::string(clauses[part.assertion].text) : question.tree().spell(part.node);
      const bool is_readable = is_dimacs || (is_script && !part.under_let && written.size() <= kMaxTextLength);
      const bool is_negated = part.negated && !is_dimacs;
      given.text = is_readable ? one_line(is_negated ? "(not " + written + ")" : written) : notation.show(formula);
      if (is_readable && uses_definition(question.tree(), part.node, defined)) given.meaning = notation.show(formula);
      if (part.assumed) given.text += ", assumed";
    }
    core.push_back(std::move(given));
  }
  tell_apart(core);
  return core;
}

}  // namespace probant::tools::explain
