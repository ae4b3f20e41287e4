// Instantiates sort parameters, by matching the sorts of an axiom's applications with those of the relevant terms.
//
// The result is an axiom without parameters, which is then instantiated like any other. So polymorphism needs no
// encoding, and no theory ever meets a parameter.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "solver/theories/quantifiers/instances.hpp"

namespace probant::quantifiers {

class Polymorphism {
 public:
  Polymorphism(TermTable& terms, const Relevancy& relevancy, Instances& instances)
      : terms_(terms), relevancy_(relevancy), instances_(instances) {}

  /// Adds the instances of the true and relevant `pars` that terms of up to this generation call for. With
  /// `all_sorts`, a parameter also takes each relevant sort.
  void instantiate(Terms pars, Generation limit, bool all_sorts);

  void push() { scopes_.push_back(made_log_.size()); }
  void pop();

 private:
  /// An operator and its symbol.
  using Head = std::pair<Op, std::uint32_t>;
  /// The sorts of an application's arguments and result.
  using Profile = std::vector<Sort>;
  using Made = std::set<std::pair<Term, std::vector<Sort>>>;

  struct Axiom {
    std::vector<Sort> parameters;
    std::set<std::pair<Head, Profile>> uses;  // its applications that have parameters
  };

  [[nodiscard]] Profile profile(Term term) const;
  const Axiom& axiom(Term par);
  void match(Term par, bool all_sorts);
  void add(Term par, const std::vector<Sort>& values, Generation generation);

  TermTable& terms_;
  const Relevancy& relevancy_;
  Instances& instances_;
  std::map<Term, Axiom> axioms_;
  std::map<Head, std::map<Profile, Generation>> met_;  // in this round
  std::map<Sort, Generation> sorts_;                   // in this round
  Made made_;
  std::vector<Made::iterator> made_log_;
  std::vector<std::size_t> scopes_;
};

}  // namespace probant::quantifiers
