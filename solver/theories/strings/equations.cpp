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

/// The parts of a concatenation from `first` up to `end`.
struct Stretch {
  Term join;
  std::uint32_t first = 0;
  std::uint32_t end = 0;
  std::int64_t reach = 0;  // the length of all parts before `end`

  [[nodiscard]] bool is_one_part() const { return end == first + 1; }
};

/// The stretch as a string, and as a substring of its concatenation, which the derivation knows to be equal.
std::pair<Term, Term> cut_out(Lemmas& lemmas, Derivation& derivation, const Stretch& stretch) {
  const Laws& make = lemmas.make;
  const auto args = lemmas.context.terms.args(stretch.join);
  std::vector<Term> parts(args.begin(), args.end());
  parts[stretch.first] = make.join(Terms(parts).subspan(stretch.first, stretch.end - stretch.first));
  parts.erase(parts.begin() + stretch.first + 1, parts.begin() + stretch.end);
  const Term regrouped = make.join(parts);
  if (regrouped != stretch.join) derivation.use(make.same_parts(stretch.join, regrouped));
  derivation.use(make.cancel(regrouped, stretch.first));
  return {parts[stretch.first], make.window(regrouped, stretch.first)};
}

void equate_stretches(Lemmas& lemmas, const Stretch& left, const Stretch& right) {
  TermTable& terms = lemmas.context.terms;
  Derivation derivation(lemmas);
  derivation.equate(left.join, right.join);
  const auto [left_string, left_window] = cut_out(lemmas, derivation, left);
  const auto [right_string, right_window] = cut_out(lemmas, derivation, right);
  for (const std::uint32_t position : {1, 2}) {  // the start and the size
    const Term a = terms.arg(left_window, position);
    const Term b = terms.arg(right_window, position);
    if (a != b) derivation.suppose(terms.equal(a, b));
  }
  derivation.join(left_window, right_window);
  derivation.suppose(~terms.equal(left_string, right_string));
  derivation.refute_by_congruence();
}

void align(Lemmas& lemmas, Classes& classes, Stretch left, Stretch right) {
  const TermTable& terms = lemmas.context.terms;
  const auto arity = [&](const Stretch& side) { return terms.args(side.join).size(); };
  const auto part = [&](const Stretch& side, std::uint32_t at) { return classes.of(terms.arg(side.join, at)); };
  const auto extend = [&](Stretch& side) { side.reach += classes[part(side, side.end++)].length; };
  const auto is_variable = [&](const Stretch& side) {
    return side.is_one_part() && !classes.has_text(part(side, side.first));
  };
  for (;;) {
    for (Stretch* side : {&left, &right}) {
      while (side->end < arity(*side) && classes[part(*side, side->end)].length == 0) ++side->end;
      side->first = side->end;
    }
    if (left.end == arity(left)) return;
    do {
      extend(left.reach <= right.reach ? left : right);
    } while (left.reach != right.reach);
    const bool is_whole = left.end - left.first == arity(left) || right.end - right.first == arity(right);
    const bool is_known =
        left.is_one_part() && right.is_one_part() && part(left, left.first) == part(right, right.first);
    if (!is_whole && !is_known && (is_variable(left) || is_variable(right))) equate_stretches(lemmas, left, right);
  }
}

}  // namespace

bool cancel_parts(Lemmas& lemmas, Classes& classes) {
  const std::uint64_t known = lemmas.count();
  for (ClassId id = 0; id < classes.size(); ++id) {
    const std::vector<Term>& joins = classes[id].joins;
    for (std::size_t i = 1; i < joins.size(); ++i) align(lemmas, classes, {joins[0]}, {joins[i]});
  }
  return lemmas.count() > known;
}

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
