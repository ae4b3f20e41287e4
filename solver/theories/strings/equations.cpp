#include "solver/theories/strings/equations.hpp"

#include <gmpxx.h>

#include <map>
#include <optional>

namespace probant::strings {

namespace {

/// A normal form without its order.
struct Tally {
  std::map<ClassId, mpz_class> variables;
  std::map<char32_t, mpz_class> characters;

  void add(const Tally& other, int sign) {
    for (const auto& [id, count] : other.variables) variables[id] += sign * count;
    for (const auto& [code, count] : other.characters) characters[code] += sign * count;
  }

  /// For a difference: a character whose surplus no values of the variables can make up for.
  [[nodiscard]] std::optional<char32_t> unbalanced() const {
    mpz_class divisor;
    for (const auto& [id, count] : variables) divisor = gcd(divisor, count);
    for (const auto& [code, surplus] : characters) {
      const auto opposes = [sign = sgn(surplus)](const auto& variable) { return sgn(variable.second) == -sign; };
      if (surplus != 0 && (std::ranges::none_of(variables, opposes) || surplus % divisor != 0)) return code;
    }
    return std::nullopt;
  }
};

std::optional<char32_t> find_unbalanced(const TermTable& terms, Classes& classes) {
  std::vector<Tally> tallies(classes.size());
  for (ClassId id = 0; id < classes.size(); ++id) {
    if (!classes.has_text(id)) tallies[id].variables[id] = 1;
    if (!classes.has_text(id)) continue;
    for (const char32_t code : codes_of(terms, classes[id].head)) ++tallies[id].characters[code];
  }
  for (const ClassId id : classes.parts_first()) {
    for (const Term join : classes[id].joins) {
      Tally own;
      for (const Term part : terms.args(join)) own.add(tallies[classes.of(part)], 1);
      terms.note_work(own.variables.size() + own.characters.size());
      if (tallies[id].variables.contains(id) && !own.variables.contains(id)) {
        tallies[id] = std::move(own);
        continue;
      }
      own.add(tallies[id], -1);
      if (const std::optional<char32_t> code = own.unbalanced()) return code;
    }
  }
  return std::nullopt;
}

}  // namespace

bool count_characters(Lemmas& lemmas, Classes& classes) {
  TermTable& terms = lemmas.context.terms;
  const std::optional<char32_t> unbalanced = find_unbalanced(terms, classes);
  if (!unbalanced) return false;
  const Term code = lemmas.make.integer(*unbalanced);
  const std::uint64_t known = lemmas.count();
  const auto count = [&](Term string) {
    const Term head = classes[classes.of(string)].head;
    if (!terms.is_number(string)) lemmas.add(lemmas.make.count_bounds(string, code));
    if (string == head) return;
    const Term own = lemmas.make.number(Op::Count, {string, code});
    const Term common = lemmas.make.number(Op::Count, {head, code});
    Derivation derivation(lemmas);
    derivation.equate(string, head);
    derivation.join(own, common);
    derivation.suppose(~terms.equal(own, common));
    derivation.refute_by_congruence();
  };
  for (ClassId id = 0; id < classes.size(); ++id) {
    for (const Term join : classes[id].joins) {
      lemmas.add(lemmas.make.count_of_parts(join, code));
      count(join);
      for (const Term part : terms.args(join)) count(part);
    }
  }
  return lemmas.count() > known;
}

}  // namespace probant::strings
