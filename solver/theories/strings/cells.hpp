// The characters of all strings, once their lengths are fixed.
//
// A class of length n has n cells. Concatenations and substrings link cells that must hold one character, and linked
// cells form a group. A text or a code term is the source of a group, and fixes its character. Where two sources with
// different characters meet, the route between them is followed again with symbolic positions. That gives a lemma over
// lengths, which holds for all the other lengths that would line the two up in the same way.
#pragma once

#include <vector>

#include "solver/theories/strings/classes.hpp"
#include "solver/theories/strings/lemmas.hpp"

namespace probant::strings {

using CellId = std::uint32_t;

class Cells {
 public:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Group {
    CellId root;
    Term source;      // a text, a code term, or none
    CodeRange range;  // that its character may still come from
    char32_t code = 0;
  };
  /// A character, by terms.
  struct Place {
    Term string;
    Term index;
  };

  /// `codes` are the code terms.
  Cells(Lemmas& lemmas, Classes& classes, Terms codes);

  [[nodiscard]] bool has_clashes() const { return !clashes_.empty(); }
  /// Adds lemmas against the first few.
  void refute_clashes();

  [[nodiscard]] CellId cell(ClassId id, std::int64_t position) const {
    return first_[id] + static_cast<CellId>(position);
  }
  [[nodiscard]] std::uint32_t group_number(CellId cell) const { return cells_[cell].group; }
  Group& group(CellId cell) { return groups_[cells_[cell].group]; }
  void narrow(CellId cell, CodeRange range);
  /// Takes back all narrowing.
  void free_groups();
  [[nodiscard]] Codes word(ClassId id) const;

  /// The character of the cell's group, as a number or a code term, and its index in `string`, which is in the cell's
  /// class. The derivation has the two joined.
  std::pair<Term, Term> carry(Derivation& derivation, CellId cell, Term string);
  /// If the cells are linked: the index of the second in terms of that of the first, taken as 0. Else none.
  Term relative_index(CellId from, CellId to);

 private:
  /// The cells of `inner` are those of `outer` from `offset` on.
  struct Link {
    Term application;        // a concatenation or a substring
    std::uint32_t position;  // of the part
    ClassId inner;
    ClassId outer;
    std::int64_t offset;
  };
  struct Step {
    std::uint32_t link = kNone;
    bool is_outward = false;
  };
  struct Cell {
    ClassId owner;
    std::uint32_t group = kNone;
    CellId parent = kNone;  // towards the root of its group
    Step step{};            // from there
  };
  /// The group of `first` meets another character: over a link at `second`, or else in a code term.
  struct Clash {
    CellId first;
    Step step;
    CellId second;
    Term code{};
  };

  void add_links();
  void add_link(const Link& link);
  void start_group(CellId cell, Term source, CodeRange range);
  void flood();
  void choose_fresh_characters();
  [[nodiscard]] char32_t pick(CodeRange range, std::uint32_t variant) const;
  [[nodiscard]] std::vector<Step> route_from_root(CellId cell) const;
  void append_route_to_root(std::vector<Step>& route, CellId cell) const;
  [[nodiscard]] Place source_place(const Group& group) const;
  [[nodiscard]] Term window(const Link& link) const;
  Term character_at(Derivation& derivation, Place place) const;
  void move(Derivation& derivation, Place& place, Term string) const;
  void follow(Derivation& derivation, Place& place, const std::vector<Step>& route) const;
  bool refute(const Clash& clash);

  Lemmas& lemmas_;
  const Laws& make_ = lemmas_.make;
  TermTable& terms_ = lemmas_.context.terms;
  Classes& classes_;
  std::vector<CellId> first_;  // by class
  std::vector<Cell> cells_;
  std::vector<Link> links_;
  std::vector<std::vector<Step>> steps_;  // that leave each class
  std::vector<Group> groups_;
  std::vector<CellId> queue_;
  std::vector<Clash> clashes_;
  Codes fresh_;  // characters that no source has
};

}  // namespace probant::strings
