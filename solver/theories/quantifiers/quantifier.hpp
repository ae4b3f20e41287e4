// One true universal quantifier, with those nested directly in it: its triggers, its instances, and the matches that
// wait to become instances.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "solver/theories/quantifiers/conflict_based.hpp"
#include "solver/theories/quantifiers/instances.hpp"
#include "solver/theories/quantifiers/matcher.hpp"

namespace probant::quantifiers {

/// What all quantifiers work with.
struct Tools {
  Context& context;
  Relevancy& relevancy;
  TermIndex& index;
  Matcher& matcher;
  InstanceEvaluator& evaluator;
  Instances& instances;
  TriggerChoice& trigger_choice;
  Substitution& substitution;
};

/// A match that is no instance yet.
struct Candidate {
  std::uint32_t first;  // of its values, which its anchors follow
  std::uint32_t anchors;
  Generation cost;  // the generation that the instance would have
  Verdict verdict;
  bool taken;
};

/// For each sort, one relevant term of each class, the most promising first.
using Inhabitants = std::map<Sort, std::vector<Term>>;

class Quantifier {
 public:
  /// `instances` are those that it has already.
  Quantifier(Tools& tools, Term forall, std::vector<Instances::Id> instances);

  struct Round {
    std::uint32_t number;
    Generation limit;   // of the cost of an open instance
    bool with_reserve;  // triggers
    bool thorough;      // look again at all that was put off
  };
  /// Brings the candidates up to date. Returns whether some old instance has become relevant again.
  bool collect(const Round& round);
  [[nodiscard]] const std::vector<Candidate>& candidates() const { return candidates_; }
  void take(std::uint32_t candidate);
  /// Whether matching was cut short, and would go further in a thorough round.
  [[nodiscard]] bool is_cut_short() const { return cut_short_; }

  /// Adds up to `most` instances over `inhabitants`, in the order of Reynolds, Barbosa and Fontaine: all tuples of the
  /// first n terms before any with the next. Returns false if there are none left to try.
  bool enumerate(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort);
  /// The same, but only instances that are false by default count, and it needs no `collect` before it.
  void refute_default(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort);
  /// Whether it ranges over declared sorts only, and was given no pattern.
  [[nodiscard]] bool is_first_order() const { return is_first_order_; }
  /// The ground stores in its triggers, across which reads must be carried.
  [[nodiscard]] const std::vector<Term>& stores() const { return stores_; }
  [[nodiscard]] bool has_triggers() const { return !patterns_.first.empty(); }

 private:
  static constexpr std::uint32_t kCandidate = 1U << 31;  // in `known_`, else an instance

  void compile(const std::vector<Pattern>& patterns, std::vector<Trigger>& triggers);
  void drop_stale_candidates(bool all);
  void index_known();
  [[nodiscard]] Terms values(const Candidate& candidate) const {
    return std::span(store_).subspan(candidate.first, sorts_.size());
  }
  [[nodiscard]] Terms anchors(const Candidate& candidate) const {
    return std::span(store_).subspan(candidate.first + sorts_.size(), candidate.anchors);
  }
  std::uint32_t read_classes(Terms values);
  [[nodiscard]] std::uint32_t find_known(std::uint32_t hash) const;
  void add_known(std::uint32_t hash, std::uint32_t id);
  bool receive(const Match& match, Generation step);
  Verdict classify();
  Term any_value(std::size_t variable);
  void charge(std::size_t work);
  bool try_tuple();
  template <typename Try>
  bool search_tuples(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort, Try attempt);

  Tools& tools_;
  TermTable& terms_;
  Term forall_;
  Term body_;    // of the innermost quantifier
  Term opened_;  // that, with `Variable`s
  std::vector<Sort> sorts_;
  std::uint32_t weight_ = 1;
  Triggers patterns_;
  std::vector<Trigger> triggers_;
  std::vector<Trigger> reserve_;
  std::vector<Term> stores_;
  Circuit circuit_;
  bool is_first_order_ = false;
  std::size_t uncharged_ = 0;  // work

  std::vector<Instances::Id> instances_;
  std::vector<Candidate> candidates_;
  std::vector<Term> store_;
  std::uint32_t round_ = 0;  // the last in which it was relevant
  std::size_t max_candidates_;
  bool cut_short_ = false;
  bool revived_ = false;

  // The instances and candidates by the classes of their values; built when a round first needs them.
  bool indexed_ = false;
  IdTable known_;
  std::vector<std::uint32_t> known_ids_;
  std::vector<Term> known_classes_;
  std::vector<Term> classes_;  // scratch, as is the next
  std::vector<Term> values_;
};

}  // namespace probant::quantifiers
