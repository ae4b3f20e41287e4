// The theory of algebraic datatypes.
//
// Datatypes over the congruence closure, after Barrett, Shikanian and Tinelli.
//
// Each constructor term gets an equation for each field, `(s (C a)) = a`, so injectivity is congruence. Two different
// constructors in one class are a conflict at once, and a cycle is one at the final check. A tester is an equation with
// a constructor term, so a case split is one clause of testers. A term is split only if a selector is applied to its
// class or its sort has no fresh values; and in a large enumeration, only if colouring fails.
//
// Invariant, at a fixed point of propagation: `constructors_` has, for each root, a constructor term of its class.
#include <algorithm>
#include <array>
#include <utility>

#include "solver/terms/composite.hpp"
#include "solver/theories/composite_theory.hpp"
#include "solver/theories/datatypes/colouring.hpp"
#include "solver/theories/datatypes/fresh_values.hpp"

namespace probant::datatypes {

namespace {

using proof::Tag;
using sat::FinalCheck;

// With so few constructors a split is nearly a definition, and is made as soon as a selector appears.
constexpr std::size_t kMaxEagerCases = 2;

class Datatypes final : public CompositeTheory {
 public:
  Datatypes(Context& context, EGraph& graph) : CompositeTheory(context, graph) { graph.log_merges(merges_); }

  void propagate() override;
  FinalCheck final_check() override;
  void open_level() override { levels_.push_back(trail_.size()); }
  void close_levels(std::uint32_t count) override;
  void push() override;
  void pop() override;

  void start_values(Values& values) override;
  bool check_values(bool /*refine*/) override { return false; }
  bool separate(Term equality, std::vector<Term>& disputed) override;
  Term value(Term shared) override;
  std::vector<Part> parts(Term whole) override;
  void settle(Term whole) override { value(whole); }
  void report(Statistics& statistics) const override;

 private:
  struct Scope {
    Cursor cursor;
    std::size_t records;
    std::size_t inspected;
  };
  /// A class on the path of a search, and how many fields of its constructor have been followed.
  struct Frame {
    Node root;
    std::uint32_t fields = 0;
  };

  [[nodiscard]] bool is_record(Term term) const { return terms_.kind(terms_.sort(term)) == SortKind::Datatype; }
  [[nodiscard]] Term constructor_term(Node root) const { return graph_.term(constructors_[root]); }
  void take(Occurrence occurrence);
  void define_fields(Term record);
  void split(Term record);
  void set_conflict(Tag rule, Terms parameters);
  template <typename Enter, typename Leave>
  bool descend(Node root, Enter enter, Leave leave);
  bool find_cycle();
  void refute_cycle(Node root);
  bool split_open_classes();
  Term fresh_value(Node root);

  std::vector<std::pair<Node, Node>> merges_;  // not yet followed: the absorbed root and the survivor
  std::vector<Node> constructors_;
  std::vector<Node> trail_;  // the roots that got their constructor from a merge
  std::vector<std::size_t> levels_;
  std::vector<Node> records_;    // the nodes whose sort is a datatype
  std::vector<Node> inspected_;  // the arguments of selectors
  TermMap<std::uint8_t> is_split_;
  std::vector<Scope> scopes_;

  std::vector<Frame> path_;
  std::vector<std::uint32_t> heights_;  // by root, in the last search for cycles
  std::uint32_t tallest_ = 0;
  Values* values_ = nullptr;
  std::vector<Term> class_values_;
  FreshValues fresh_{terms_};
  Colouring colouring_{context_, graph_};
  std::vector<std::uint32_t> ordinals_;  // of the roots without a constructor
  bool fresh_started_ = false;

  std::uint64_t splits_ = 0;
  std::uint64_t clashes_ = 0;
  std::uint64_t cycles_ = 0;
};

// Terms and merges.

void Datatypes::take(Occurrence occurrence) {
  const Term term = occurrence.term;
  if (is_record(term)) records_.push_back(occurrence.id);
  if (terms_.op(term) == Op::Construct) {
    constructors_.resize(graph_.node_count(), kNone);
    constructors_[occurrence.id] = occurrence.id;
    define_fields(term);
  } else if (terms_.op(term) == Op::Selector && terms_.op(terms_.arg(term, 0)) != Op::Construct) {
    const Term record = terms_.arg(term, 0);
    inspected_.push_back(graph_.find(record));
    if (terms_.constructors(terms_.sort(record)).size() <= kMaxEagerCases) split(record);
  }
}

void Datatypes::define_fields(Term record) {
  std::uint32_t position = 0;
  for (const Term arg : terms_.args(record)) {
    const Term field = make_selector(terms_, terms_.symbol(record), position++, record);
    const Term equation = terms_.equal(field, arg);
    context_.add_lemma({equation}, context_.proof.axiom(Tag::Field, {equation}, {}, {field}));
    if (terms_.sort(field) != Sort::Bool) graph_.add_atom(equation, context_.literal(equation));
  }
}

void Datatypes::split(Term record) {
  if (is_split_[record] != 0) return;
  is_split_.set(record, 1);
  std::vector<Term> clause;
  for (const Symbol constructor : terms_.constructors(terms_.sort(record))) {
    clause.push_back(make_test(terms_, constructor, record));
  }
  context_.add_lemma(clause, context_.proof.axiom(Tag::Constructors, clause, {}, {record}));
  ++splits_;
}

void Datatypes::propagate() {
  for (Occurrence next{}; next_new(next);) take(next);
  constructors_.resize(graph_.node_count(), kNone);
  for (const auto& [absorbed, survivor] : merges_) {
    const Node brought = constructors_[absorbed];
    if (brought == kNone) continue;
    const Node own = constructors_[survivor];
    if (own == kNone) {
      constructors_[survivor] = brought;
      trail_.push_back(survivor);
    } else if (terms_.symbol(graph_.term(own)) != terms_.symbol(graph_.term(brought))) {
      links_.add(own, brought);
      set_conflict(Tag::Clash, {graph_.term(own), graph_.term(brought)});
      ++clashes_;
      break;
    }
  }
  merges_.clear();
}

void Datatypes::set_conflict(Tag rule, Terms parameters) {
  context_.sat.set_conflict(links_.literals, context_.proof.axiom(rule, links_.clause, links_.hints, parameters));
  links_.clear();
}

void Datatypes::close_levels(std::uint32_t count) {
  const std::size_t kept = levels_[levels_.size() - count];
  levels_.resize(levels_.size() - count);
  for (; trail_.size() > kept; trail_.pop_back()) constructors_[trail_.back()] = kNone;
  merges_.clear();
}

void Datatypes::push() {
  scopes_.push_back({cursor_, records_.size(), inspected_.size()});
  is_split_.push();
}

void Datatypes::pop() {
  const Scope scope = scopes_.back();
  scopes_.pop_back();
  cursor_ = scope.cursor;
  constructors_.resize(cursor_.nodes, kNone);
  records_.resize(scope.records);
  inspected_.resize(scope.inspected);
  is_split_.pop();
  fresh_.clear();
  colouring_.clear();
}

// The final check.

FinalCheck Datatypes::final_check() {
  return find_cycle() || split_open_classes() ? FinalCheck::Continue : FinalCheck::Consistent;
}

/// Depth first through the fields that are records. `enter` says whether to go into a class; the search stops, and
/// returns true, at a conflict.
template <typename Enter, typename Leave>
bool Datatypes::descend(Node root, Enter enter, Leave leave) {
  path_.clear();
  if (enter(root)) path_.push_back({root});
  while (!path_.empty() && !context_.sat.in_conflict()) {
    Frame& frame = path_.back();
    const auto fields = terms_.args(constructor_term(frame.root));
    if (frame.fields == fields.size()) {
      leave(frame.root, fields);
      path_.pop_back();
    } else if (const Term field = fields[frame.fields++]; is_record(field) && enter(root_of(field))) {
      path_.push_back({root_of(field)});
    }
  }
  return context_.sat.in_conflict();
}

bool Datatypes::find_cycle() {
  constexpr std::uint32_t kOnPath = UINT32_MAX;
  heights_.assign(graph_.node_count(), 0);
  tallest_ = 0;
  const auto enter = [&](Node root) {
    if (heights_[root] == kOnPath) refute_cycle(root);
    if (constructors_[root] == kNone || heights_[root] != 0) return false;
    heights_[root] = kOnPath;
    return true;
  };
  const auto leave = [&](Node root, Terms fields) {
    std::uint32_t below = 0;
    for (const Term field : fields) below = std::max(below, heights_[root_of(field)]);
    heights_[root] = below + 1;
    tallest_ = std::max(tallest_, below + 1);
  };
  return std::ranges::any_of(records_, [&](Node record) { return descend(graph_.root(record), enter, leave); });
}

/// The path leads from `root` back to it.
void Datatypes::refute_cycle(Node root) {
  std::vector<Term> cycle;
  for (auto frame = std::ranges::find(path_, root, &Frame::root); frame != path_.end(); ++frame) {
    const Term record = constructor_term(frame->root);
    const Term field = terms_.arg(record, frame->fields - 1);
    links_.add(graph_.find(field), constructors_[root_of(field)]);
    cycle.insert(cycle.end(), {record, field});
  }
  set_conflict(Tag::Acyclic, cycle);
  ++cycles_;
}

bool Datatypes::split_open_classes() {
  const std::uint64_t before = splits_;
  const auto split_class = [&](Node node) {
    // Classes without a constructor have height 0, and one split is enough for each.
    if (std::exchange(heights_[graph_.root(node)], 1) == 0) split(graph_.term(node));
  };
  for (const Node node : inspected_) split_class(node);
  for (const Node node : records_) {
    const Sort sort = terms_.sort(graph_.term(node));
    if (!fresh_.exist(sort) && !colouring_.applies(sort)) split_class(node);
  }
  for (const Node root : colouring_.run(records_, constructors_)) split_class(root);
  return splits_ != before;
}

// Values.

void Datatypes::start_values(Values& values) {
  values_ = &values;
  class_values_.assign(graph_.node_count(), Term());
  fresh_started_ = false;
}

/// Classes are numbered in a fixed order, so that the final model has the values that were checked.
Term Datatypes::fresh_value(Node root) {
  const Sort sort = terms_.sort(graph_.term(root));
  if (colouring_.applies(sort) && colouring_.value(root).valid()) return colouring_.value(root);
  if (!fresh_.exist(sort)) return values_->universe().default_value(sort);  // only before a final check has passed
  if (!std::exchange(fresh_started_, true)) {
    Rational greatest = 0;
    std::array<std::uint32_t, 2> counts{};
    ordinals_.resize(graph_.node_count());
    for (const Node record : records_) {
      const Sort own = terms_.sort(graph_.term(record));
      if (graph_.root(record) == record && constructors_[record] == kNone && fresh_.exist(own)) {
        ordinals_[record] = counts[fresh_.are_deep(own) ? 1 : 0]++;
      }
      if (constructors_[record] != record) continue;
      for (const Term field : terms_.args(graph_.term(record))) {
        if (is_numeric(terms_.sort(field))) greatest = std::max(greatest, terms_.number(values_->of(field)));
      }
    }
    fresh_.start(values_->universe(), tallest_, greatest);
  }
  return fresh_.make(sort, ordinals_[root]);
}

Term Datatypes::value(Term shared) {
  std::vector<Term> args;
  const auto enter = [&](Node root) {
    if (class_values_[root].valid()) return false;
    if (constructors_[root] == kNone) class_values_[root] = fresh_value(root);
    return constructors_[root] != kNone;
  };
  const auto leave = [&](Node root, Terms fields) {
    args.clear();
    for (const Term field : fields)
      args.push_back(is_record(field) ? class_values_[root_of(field)] : values_->of(field));
    class_values_[root] = terms_.rebuild(constructor_term(root), args);
  };
  descend(root_of(shared), enter, leave);
  return class_values_[root_of(shared)];
}

std::vector<Part> Datatypes::parts(Term whole) {
  if (constructors_[root_of(whole)] == kNone) return {};
  const Term record = constructor_term(root_of(whole));
  std::vector<Part> fields;
  for (const Term field : terms_.args(record)) fields.push_back({record, Term(), field});
  return fields;
}

/// Fresh values equal no others, so both sides have one constructor, on fields that the closure keeps apart.
bool Datatypes::separate(Term equality, std::vector<Term>& disputed) {
  const Node left = root_of(terms_.arg(equality, 0));
  const Node right = root_of(terms_.arg(equality, 1));
  if (constructors_[left] == kNone || constructors_[right] == kNone) return false;
  const Term first = constructor_term(left);
  const Term second = constructor_term(right);
  if (terms_.symbol(first) != terms_.symbol(second) || value(first) != value(second)) return false;
  for (std::uint32_t position = 0; position < terms_.args(first).size(); ++position) {
    const Term own = terms_.arg(first, position);
    const Term other = terms_.arg(second, position);
    if (root_of(own) != root_of(other)) disputed.push_back(terms_.equal(own, other));
  }
  return false;
}

void Datatypes::report(Statistics& statistics) const {
  statistics.add("datatypes.splits", splits_);
  statistics.add("datatypes.clashes", clashes_);
  statistics.add("datatypes.cycles", cycles_);
}

}  // namespace

std::unique_ptr<Theory> make_solver(Context& context) { return std::make_unique<Datatypes>(context, context.graph()); }

}  // namespace probant::datatypes
