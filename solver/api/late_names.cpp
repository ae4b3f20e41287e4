#include "solver/api/late_names.hpp"

#include <algorithm>
#include <array>

#include "solver/input/error.hpp"
#include "solver/input/lexer.hpp"
#include "solver/input/operators.hpp"

namespace probant::api {

namespace {

constexpr std::array kLateTheories = {floats::syntax, strings::syntax};

template <typename Row>
bool is_late(std::string_view name, std::span<const Row> input::Syntax::*rows) {
  return std::ranges::any_of(kLateTheories,
                             [&](auto syntax) { return std::ranges::count(syntax().*rows, name, &Row::name) > 0; });
}

bool is_late_operator(std::string_view name) { return is_late(name, &input::Syntax::operators); }
bool is_late_sort(std::string_view name) { return is_late(name, &input::Syntax::sorts); }

}  // namespace

bool LateNames::is_free_operator(std::string_view name) const {
  return is_late_operator(name) && !used_.contains(name);
}

/// An operator brings in sorts without naming them.
bool LateNames::is_free_sort(std::string_view name) const { return is_late_sort(name) && used_.empty(); }

void LateNames::take(std::string_view name) {
  if (is_late_operator(name)) hidden_.emplace(name);
}

void LateNames::note_use(std::string_view text) {
  input::Lexer lexer(text);
  for (lexer.next(); lexer.token() != input::Token::End; lexer.next()) {
    if (lexer.token() != input::Token::Symbol) continue;
    const std::string_view name = lexer.name();
    if (hidden_.contains(name)) {
      throw input::SyntaxError(input::cite(name) + " is declared; the operator is " +
                               input::cite("@" + std::string(name)));
    }
    if ((is_late_operator(name) && !declares_function(name)) || (is_late_sort(name) && !declares_sort(name))) {
      used_.emplace(name);
    }
  }
}

}  // namespace probant::api
