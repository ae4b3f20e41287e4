#include "solver/theories/strings/functions.hpp"

#include "solver/terms/walk.hpp"

namespace probant::strings {

Functions::Functions(Lemmas& lemmas, Classes& classes, Cells& cells, Expressions& expressions, Terms shared,
                     TermMap<Term>& values)
    : lemmas_(lemmas), classes_(classes), cells_(cells), expressions_(expressions), shared_(shared), values_(values) {
  for (ClassId id = 0; id < classes.size(); ++id) {
    const Term text = classes.has_text(id) ? classes[id].head : make_.text(cells.word(id));
    for (const Term member : classes[id].members) values.set(member, text);
  }
  choose_expressions(shared);
}

/// A class takes the value of its first member that has one. One that is left gets the strings that it must hold.
void Functions::choose_expressions(Terms shared) {
  std::vector<Term> open;
  for (const Term term : shared) {
    if (!is_language(terms_, term)) continue;
    open.push_back(term);
    if (expressions_.language_of(term)) chosen_.try_emplace(root(term), Choice{term, term});
  }
  const auto is_ready = [&](Term arg) { return !is_language(terms_, arg) || chosen_.contains(root(arg)); };
  const auto settle = [&](Term term) {
    if (!chosen_.contains(root(term)) && is_expression(terms_.op(term)) &&
        std::ranges::all_of(terms_.args(term), is_ready)) {
      chosen_.try_emplace(root(term), Choice{term, applied(term)});
    }
    if (is_ready(term)) values_.set(term, chosen_.at(root(term)).value);
    return is_ready(term);
  };
  while (!open.empty()) {
    terms_.note_work(open.size());
    if (std::erase_if(open, settle) > 0) continue;
    Term words = make_.expression(Op::ReNone, {});
    for (EGraph::AtomId id = 0; id < graph_.atom_count(); ++id) {
      const Term atom = context_.term(graph_.atom(id).lit);
      if (terms_.op(atom) != Op::Member || root(terms_.arg(atom, 1)) != root(open[0]) || !is_true(atom)) continue;
      const Term word = make_.word(value(terms_.arg(atom, 0)));
      words = terms_.op(words) == Op::ReNone ? word : make_.expression(Op::ReUnion, {words, word});
    }
    chosen_.try_emplace(root(open[0]), Choice{open[0], words});
  }
}

Term Functions::value(Term term) {
  if (terms_.is_number(term)) return term;
  if (is_language(terms_, term)) return chosen_.at(root(term)).value;
  if (terms_.sort(term) == Sort::Bool) return truth(is_true(term));
  return terms_.sort(term) == Sort::Int ? context_.shared_value(term) : values_[term];
}

/// What its operator gives on the values of its arguments.
Term Functions::applied(Term term) {
  std::vector<Term> args;
  for (const Term arg : terms_.args(term)) args.push_back(value(arg));
  const Op op = terms_.op(term);
  return op == Op::Member || op == Op::Cut || op == Op::ReplaceAll ? expressions_.match(op, args)
                                                                   : fold(terms_, term, args);
}

bool Functions::check(Term term) {
  const Op op = terms_.op(term);
  if (op == Op::Equal) return is_true(term) || check_disequality(term);
  if (is_expression(op)) return check_expression(term);
  const bool is_in_cells = op == Op::Join || op == Op::Substring || op == Op::Length || op == Op::Code;
  if (owner(op) != TheoryId::Strings || is_in_cells || op == Op::Count || op == Op::Apart) return true;
  if (op == Op::Member && expressions_.language_of(terms_.arg(term, 1))) return true;
  const Term right_value = applied(term);
  if (right_value == value(term)) return true;
  op == Op::Member ? unfold(term) : define(term, right_value);
  return false;
}

bool Functions::check_disequality(Term atom) {
  const auto sides = terms_.args(atom);
  if (is_language(terms_, sides[0])) {
    if (expressions_.languages.tell_apart(language(value(sides[0])), language(value(sides[1])))) return true;
    lemmas_.add(make_.definition(make_.string(Op::Apart, sides))[0]);
    return false;
  }
  if (value(sides[0]) != value(sides[1])) return true;
  if (terms_.is_number(sides[0]) || terms_.is_number(sides[1])) return false;  // it is a membership
  lemmas_.add(make_.definition(make_.number(Op::Mismatch, sides))[0]);
  return false;
}

/// If two members of a class are different languages, the congruence closure wants one answer for a word between them.
bool Functions::check_expression(Term expression) {
  const Choice& choice = chosen_.at(root(expression));
  if (choice.member == expression) return true;
  const Term own = expressions_.language_of(expression) ? expression : applied(expression);
  const std::optional<Codes> word = expressions_.languages.tell_apart(language(own), language(choice.value));
  if (!word) return true;
  for (const Term member : {expression, choice.member}) lemmas_.prefer(make_.member(make_.text(*word), member));
  return false;
}

void Functions::define(Term term, Term right_value) {
  const std::uint64_t known = lemmas_.count();
  for (const Axiom& axiom : make_.definition(term)) lemmas_.add(axiom);
  const Op op = terms_.op(term);
  if (op == Op::IndexOf && classes_.has_text(classes_.of(terms_.arg(term, 1)))) {
    lemmas_.add(make_.occurs(term));
    lemmas_.add(make_.occurs_first(term));
  }
  if (lemmas_.count() > known) return;
  if (op == Op::TextToInt || op == Op::ReplaceAll) {
    // The step brings a new application. Where there is none to take, that would go on without end.
    const Term string = terms_.arg(term, 0);
    if (op == Op::TextToInt ? clamped(terms_, right_value) >= 0 : classes_[classes_.of(string)].length > 0)
      lemmas_.add(make_.definition_step(term));
  } else if (op == Op::IndexOf || op == Op::Mismatch || op == Op::Cut) {
    const std::int64_t found = classes_.value(term);
    const std::int64_t first = clamped(terms_, right_value);
    if (first < 0 || (found >= 0 && found < first)) return;  // a term in its definition is wrong
    if (op == Op::IndexOf && add_known_occurrences(term)) return;
    if (!lemmas_.add(make_.least(term, witness_position(term, right_value))))
      lemmas_.add(make_.least(term, right_value));
  }
}

/// Where the pattern is a part of a concatenation that is searched, or a substring of it, it occurs whatever the
/// lengths.
bool Functions::add_known_occurrences(Term search) {
  const std::uint64_t known = lemmas_.count();
  const ClassId whole = classes_.of(terms_.arg(search, 0));
  const ClassId pattern = classes_.of(terms_.arg(search, 1));
  for (const Term join : classes_[whole].joins) {
    for (std::uint32_t position = 0; position < terms_.args(join).size(); ++position) {
      if (classes_.of(terms_.arg(join, position)) != pattern) continue;
      lemmas_.add(make_.cancel(join, position));
      lemmas_.add(make_.least(search, terms_.arg(make_.window(join, position), 1)));
    }
  }
  for (const Term member : classes_[pattern].members) {
    if (terms_.op(member) == Op::Substring && classes_.of(terms_.arg(member, 0)) == whole) {
      lemmas_.add(make_.least(search, terms_.arg(member, 1)));
    }
  }
  return lemmas_.count() > known;
}

/// The position by the lengths that put a pattern there, or as the place where two other strings part, if it is such.
Term Functions::witness_position(Term search, Term right_value) {
  for (const Term other : terms_.op(search) == Op::Mismatch ? shared_ : Terms()) {
    if (terms_.op(other) == Op::Mismatch && value(other) == right_value) return other;
  }
  if (terms_.op(search) != Op::IndexOf) return right_value;
  const ClassId pattern = classes_.of(terms_.arg(search, 1));
  if (classes_[pattern].length == 0) return terms_.arg(search, 2);
  const CellId found = cells_.cell(classes_.of(terms_.arg(search, 0)), clamped(terms_, right_value));
  const Term index = cells_.relative_index(cells_.cell(pattern, 0), found);
  return index.valid() ? index : right_value;
}

/// With the texts and constant expressions that its parts are equal to.
Term Functions::in_context(Term expression) {
  std::map<Term, Term> images;
  std::vector<Term> stack;
  const auto parts = [&](Term term) {
    return is_expression(terms_.op(term)) ? terms_.args(term) : std::span<const Term>();
  };
  const auto visit = [&](Term term) {
    Term image = term;
    if (is_expression(terms_.op(term))) {
      std::vector<Term> args;
      for (const Term arg : terms_.args(term)) args.push_back(images.at(arg));
      image = terms_.rebuild(term, args);
    } else if (is_language(terms_, term)) {
      image = chosen_.at(root(term)).member;
    } else if (terms_.is_number(graph_.term(root(term)))) {
      image = graph_.term(root(term));
    }
    images.emplace(term, image);
  };
  walk_up(
      expression, stack, [&](Term term) { return images.contains(term); }, parts, visit);
  return images.at(expression);
}

/// A prefix, a suffix or an occurrence of a string.
bool Functions::unfold_pattern(Term membership) {
  const Term string = terms_.arg(membership, 0);
  for (const Term part : terms_.args(terms_.arg(membership, 1))) {
    if (terms_.op(part) != Op::ReWord) continue;
    const Term word = terms_.arg(part, 0);
    if (membership == make_.starts_with(string, word)) {
      lemmas_.add(make_.prefix(string, word));
    } else if (membership == make_.ends_with(string, word)) {
      lemmas_.add(make_.suffix(string, word));
    } else if (membership == make_.contains(string, word)) {
      lemmas_.add(make_.occurs(make_.number(Op::IndexOf, {string, word, make_.integer(0)})));
    } else {
      continue;
    }
    return true;
  }
  return false;
}

void Functions::unfold(Term membership) {
  const Term string = terms_.arg(membership, 0);
  const Term expression = terms_.arg(membership, 1);
  const Term simpler = in_context(expression);
  const bool is_operator = is_expression(terms_.op(expression));
  if (!is_operator || expressions_.language_of(simpler)) {
    lemmas_.prefer(make_.member(string, simpler));
  } else if (!unfold_pattern(membership)) {
    lemmas_.add(make_.unfold(string, expression));
  }
}

}  // namespace probant::strings
