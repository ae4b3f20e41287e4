// Memberships in constant languages: fills the cells so that they hold, or adds the most general lemma that it finds.
//
// From the most general on, those are: the languages of a class share no word; nor do they with those of its parts; no
// word has its length; its parts need languages of their own, which are quotients of its own; some of its characters
// cannot occur like that anywhere, or at its end, or where they are.
#pragma once

#include <set>
#include <vector>

#include "solver/theories/strings/cells.hpp"
#include "solver/theories/strings/confinement.hpp"

namespace probant::strings {

class Memberships {
 public:
  /// What lasts from one final check to the next.
  struct Memory {
    std::set<Language> hinted;          // whose shortest word has been offered to arithmetic
    std::map<Language, int> failures;   // these are filled first
    std::size_t most_states = 1 << 14;  // of a search that may be given up
  };

  Memberships(Lemmas& lemmas, Classes& classes, Expressions& expressions, Memory& memory);

  /// Returns whether all hold.
  bool fill(Cells& cells);
  /// Carries the languages of parts up to their concatenations. Returns whether it has added a lemma.
  bool refute_concatenations();
  /// Adds a lemma or an atom for each class that `fill` has failed on.
  void refute_failures(Cells& cells);
  /// Returns whether the class has no word of its length, and a lemma or atom has been added.
  bool refute_length(ClassId id);

 private:
  struct Problem {
    ClassId id;
    Language language;
  };
  /// That the character at a position has at least this code, or else a lower one.
  struct CodeBound {
    std::int64_t position;
    char32_t code;
    bool is_lower;
  };
  struct Pin {
    std::int64_t position;
    CodeRange range;
  };
  /// Where some bounds on characters are taken to be: from `origin` on in some suffix, or else in the string itself.
  struct Anchor {
    bool floats;
    bool has_length;
    std::int64_t origin = 0;
  };

  // memberships.cpp
  void add_equation(std::vector<Term>& parameters, Term member, ClassId id) const;
  [[nodiscard]] std::vector<Term> own_parameters(ClassId id) const;
  Language language_under(Term string, Terms first, Terms second = {});
  bool is_refuted(Term string, Terms first, Terms second = {});
  bool refute(Derivation& derivation, Term string, std::vector<Term> parameters, Terms facts = {});
  bool fit(Cells& cells, const Problem& problem);
  bool split_on_quotients(Cells& cells, ClassId id, Term join);
  bool locate_occurrences(ClassId id);

  // characters.cpp
  [[nodiscard]] std::vector<Term> bound_literals(ClassId id, Term base, Anchor anchor,
                                                 const std::vector<CodeBound>& bounds) const;
  bool pins_suffice(const Problem& problem, Anchor anchor, const std::vector<Pin>& pins);
  bool bounds_suffice(ClassId id, Anchor anchor, const std::vector<CodeBound>& bounds);
  void refute_characters(Cells& cells, const Problem& problem);
  void add_character_lemma(Cells& cells, ClassId id, Anchor anchor, const std::vector<CodeBound>& bounds);

  Lemmas& lemmas_;
  const Laws& make_ = lemmas_.make;
  TermTable& terms_ = lemmas_.context.terms;
  Classes& classes_;
  Expressions& expressions_;
  Languages& languages_ = expressions_.languages;
  Memory& memory_;
  std::vector<Problem> problems_;
  std::vector<Problem> failed_;
  std::map<std::uint32_t, std::vector<ClassId>> narrowers_;  // of each group
  Confinement forward_{terms_, expressions_};
};

}  // namespace probant::strings
