// One true universal quantifier, with those nested directly in it: its triggers, its instances, and the matches that
// wait to become instances.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "solver/theories/quantifiers/agenda.hpp"
#include "solver/theories/quantifiers/conflict_based.hpp"
#include "solver/theories/quantifiers/instances.hpp"
#include "solver/theories/quantifiers/matcher.hpp"

namespace probant::quantifiers {

class Quantifier;

/// What all quantifiers work with.
struct Tools {
  Context& context;
  const Host& host;
  Relevancy& relevancy;
  TermIndex& index;
  Matcher& matcher;
  Agenda& agenda;
  InstanceEvaluator& evaluator;
  Instances& instances;
  TriggerChoice& trigger_choice;
  Substitution& substitution;
  std::vector<std::pair<Term, Term>> trigger_stores{};  // the ground stores in triggers, each after its quantifier
  std::vector<std::vector<Quantifier*>> changed{};      // for each open scope, those that its `pop` concerns
};

/// A match that is no instance yet.
struct Candidate {
  std::uint32_t first;  // of its values, which its anchors follow
  std::uint32_t anchors;
  Generation cost;  // the generation that the instance would have
  Verdict verdict;
  std::uint32_t epoch;  // of the index, when it got that verdict
  bool taken = false;
  bool is_due = false;
};

/// The costs at which a candidate is due.
struct Window {
  Generation limit = 0;                // up to here
  Generation floor = kNoGeneration;    // and above here, while a chain is followed
  Generation ceiling = kNoGeneration;  // which ends here

  [[nodiscard]] bool has(Generation cost) const { return cost <= limit || (cost > floor && cost <= ceiling); }
  bool operator==(const Window&) const = default;
};

/// For each sort, one relevant term of each class, the most promising first.
using Inhabitants = std::map<Sort, std::vector<Term>>;

class Quantifier {
 public:
  Quantifier(Tools& tools, Term forall, Agenda::Number number);

  /// It has become relevant and true, and has this place among those that are.
  void activate(std::size_t place);
  void deactivate();
  [[nodiscard]] bool is_active() const { return place_ != kInactive; }
  [[nodiscard]] std::size_t place() const { return place_; }
  [[nodiscard]] Agenda::Number number() const { return number_; }
  /// Follows `Instances::pop`, if it is among the changed ones of the scope.
  void pop();

  struct Round {
    Window window;
    bool with_reserve;  // triggers
    bool thorough;      // look again at all that was put off
  };
  /// Brings the candidates up to date. Returns whether some old instance has become relevant again.
  bool collect(const Round& round);
  /// The numbers of the candidates that are not put off.
  [[nodiscard]] const std::vector<std::uint32_t>& due() const { return due_; }
  [[nodiscard]] const Candidate& candidate(std::uint32_t number) const { return candidates_[number]; }
  /// After a thorough round: the cost of the cheapest candidate above the limit.
  [[nodiscard]] Generation min_put_off() const { return min_put_off_; }
  void take(std::uint32_t candidate);
  /// Whether matching was cut short, and would go further in a thorough round.
  [[nodiscard]] bool is_cut_short() const { return cut_short_; }

  /// Adds up to `most` instances over `inhabitants`, the first ones first. Returns false if there are none left to try.
  bool enumerate(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort);
  /// The same, but only instances that are false by default count, and it needs no `collect` before it.
  void refute_default(const Inhabitants& inhabitants, std::uint32_t most, std::uint32_t effort);
  /// Whether it ranges over declared sorts only, and was given no pattern.
  [[nodiscard]] bool is_first_order() const { return is_first_order_; }
  [[nodiscard]] bool has_given_patterns() const { return patterns_.are_given; }
  [[nodiscard]] bool has_triggers() const { return !patterns_.first.empty(); }

 private:
  static constexpr std::uint32_t kCandidate = 1U << 31;  // in `known_`, else an instance
  static constexpr std::size_t kInactive = SIZE_MAX;

  void compile(const std::vector<Pattern>& patterns, std::vector<Trigger>& triggers);
  void note_change();
  void restart();
  [[nodiscard]] bool is_stale(const Candidate& candidate) const;
  void drop_stale_candidates();
  void review_candidates(bool all, bool thorough);
  void file(std::uint32_t number);
  void renew(std::uint32_t number, Generation cost);
  Instances::Id instantiate(Terms values, Terms anchors, Generation generation);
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
  Agenda::Number number_;
  Term forall_;
  Term body_;    // of the innermost quantifier
  Term opened_;  // that, with `Variable`s
  std::vector<Sort> sorts_;
  std::uint32_t weight_ = 1;
  Triggers patterns_;
  std::vector<Trigger> triggers_;
  std::vector<Trigger> reserve_;
  Circuit circuit_;
  bool is_first_order_ = false;
  std::size_t uncharged_ = 0;  // work

  std::uint64_t* counter_ = nullptr;  // of the instances of its `:qid`
  std::size_t place_ = kInactive;
  std::uint32_t last_round_ = UINT32_MAX;  // in which it was active, if it is not
  // How many scopes were open when these were compiled, and when anything was last changed.
  std::size_t reserve_depth_ = 0;
  std::size_t circuit_depth_ = 0;
  std::size_t changed_depth_ = 0;

  std::vector<Instances::Id> instances_;
  std::vector<Candidate> candidates_;
  std::vector<Term> store_;
  std::vector<std::uint32_t> due_;
  std::size_t waiting_ = 0;  // candidates that are not taken
  std::uint32_t epoch_ = 0;  // in which none was stale
  Window window_;            // by which they were put off
  Generation min_put_off_ = kNoGeneration;
  std::size_t max_candidates_;
  bool cut_short_ = false;
  bool revived_ = false;
  bool has_merged_matches_ = false;  // since the last thorough round, one has stood for another

  // The instances and candidates by the classes of their values. It is built when it is needed, and lasts an epoch.
  std::uint32_t known_epoch_ = 0;
  IdTable known_;
  std::vector<std::uint32_t> known_ids_;
  std::vector<Term> known_classes_;
  std::vector<Term> classes_;  // scratch, as is the next
  std::vector<Term> values_;
};

}  // namespace probant::quantifiers
