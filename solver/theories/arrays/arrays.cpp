// The theory of extensional arrays, by lemmas on demand.
//
// During the search, `select` and `store` are functions like any other. Once all else has a model, the store graph of
// each sort looks for cells that contradict it, and each pair becomes one read-over-write lemma: the arrays on the path
// between them are equal, no store on it is at their index, and so their elements are equal. Two arrays that should
// differ get a witness index only if their values turn out equal.
#include <algorithm>
#include <array>
#include <map>

#include "solver/terms/composite.hpp"
#include "solver/theories/arrays/index_terms.hpp"
#include "solver/theories/arrays/offsets.hpp"
#include "solver/theories/arrays/store_graph.hpp"
#include "solver/theories/composite_theory.hpp"

namespace probant::arrays {

namespace {

using proof::Tag;

// A read that has met this many constant indices is a look-up in a table. It gets the lemmas of the other entries at
// once, since each would cost a whole search; and each time that it meets as many more, four times as many lemmas.
constexpr std::uint32_t kEntriesBeforeTable = 4;
constexpr std::size_t kFirstEntries = 512;
constexpr std::uint32_t kMaxDoublings = 16;

class Arrays final : public CompositeTheory {
 public:
  using CompositeTheory::CompositeTheory;

  void propagate() override {}
  sat::FinalCheck final_check() override { return sat::FinalCheck::Consistent; }
  void open_level() override {}
  void close_levels(std::uint32_t /*count*/) override {}
  void push() override;
  void pop() override;

  void start_values(Values& values) override;
  bool check_values(bool refine) override;
  bool separate(Term equality, std::vector<Term>& disputed) override;
  Term value(Term shared) override { return graph_of(terms_.sort(shared)).value(graph_.find(shared)); }
  std::vector<Part> parts(Term whole) override { return graph_of(terms_.sort(whole)).parts(whole); }
  void settle(Term whole) override { graph_of(terms_.sort(whole)).settle(whole); }
  void report(Statistics& statistics) const override;

 private:
  struct Scope {
    Cursor cursor;
    std::size_t accesses;
    std::size_t arrays;
  };

  [[nodiscard]] Sort array_sort_of(Term access) const {
    return terms_.sort(terms_.op(access) == Op::Select ? terms_.arg(access, 0) : access);
  }
  StoreGraph& graph_of(Sort sort) {
    return graphs_.try_emplace(sort, terms_, graph_, *values_, places_, sort).first->second;
  }
  void follow(const std::vector<Node>& path);
  void add_equality(Term left, Term right, bool positive);
  [[nodiscard]] bool is_satisfied() const;
  bool add_read_over_write(const Mismatch& mismatch, bool even_if_satisfied);
  bool add_read_over_write_lemmas(StoreGraph& stores);
  ClauseId prove_read_over_write(const Mismatch& mismatch, std::size_t path_literals);
  bool add_constant_lemma(const Mismatch& mismatch);
  bool read_everywhere(const Mismatch& mismatch, std::uint64_t count);

  std::vector<Occurrence> accesses_;  // the selects, stores and constant arrays
  std::vector<Term> arrays_;
  TermMap<std::uint8_t> witnessed_;     // the equalities that have their extensionality lemma
  TermMap<std::uint32_t> entries_met_;  // by each `select`
  std::vector<Scope> scopes_;

  Values* values_ = nullptr;
  std::map<Sort, StoreGraph> graphs_;
  std::vector<std::uint32_t> places_;
  std::vector<Term> parameters_;

  std::uint64_t rounds_ = 0;
  std::uint64_t read_over_write_lemmas_ = 0;
  std::uint64_t constant_lemmas_ = 0;
  std::uint64_t witnesses_ = 0;
};

void Arrays::push() {
  scopes_.push_back({cursor_, accesses_.size(), arrays_.size()});
  witnessed_.push();
  entries_met_.push();
}

void Arrays::pop() {
  cursor_ = scopes_.back().cursor;
  accesses_.resize(scopes_.back().accesses);
  arrays_.resize(scopes_.back().arrays);
  scopes_.pop_back();
  witnessed_.pop();
  entries_met_.pop();
}

void Arrays::start_values(Values& values) {
  for (Occurrence next{}; next_new(next);) {
    const Op op = terms_.op(next.term);
    if (op == Op::Select || op == Op::Store || op == Op::ConstArray) accesses_.push_back(next);
    if (terms_.kind(terms_.sort(next.term)) == SortKind::Array) arrays_.push_back(next.term);
  }
  values_ = &values;
  graphs_.clear();
  places_.assign(graph_.node_count(), kNone);
}

/// Inner arrays come first, since their values are the indices and elements of outer ones.
bool Arrays::check_values(bool refine) {
  ++rounds_;
  std::map<Sort, std::vector<Term>> by_sort;
  for (const Term array : arrays_) {
    graph_of(terms_.sort(array)).add_array(array);
    by_sort[terms_.sort(array)];
  }
  for (const Occurrence access : accesses_) {
    if (!is_superseded(access)) by_sort[array_sort_of(access.term)].push_back(access.term);
  }
  std::vector<std::pair<std::uint32_t, Sort>> order;
  order.reserve(by_sort.size());
  for (const auto& entry : by_sort) order.emplace_back(values_->universe().measure(entry.first).rank, entry.first);
  std::ranges::sort(order);

  bool added = false;
  for (const auto& [rank, sort] : order) {
    StoreGraph& stores = graph_of(sort);
    for (const Term access : by_sort[sort]) stores.add(access);
    stores.finish();
    if (!refine) continue;
    added = add_read_over_write_lemmas(stores) || added;
    for (const Mismatch& mismatch : stores.mismatched_constants()) added = add_constant_lemma(mismatch) || added;
  }
  return added;
}

/// Starts a lemma with the reasons for the path, and its parameters with the path's terms.
void Arrays::follow(const std::vector<Node>& path) {
  links_.clear();
  for (std::size_t at = 0; at < path.size(); at += 2) {
    links_.add(path[at], path[at + 1]);
    parameters_.push_back(graph_.term(path[at]));
    if (path[at] != path[at + 1]) parameters_.push_back(graph_.term(path[at + 1]));
  }
}

/// Leaves out a literal that is plainly false.
void Arrays::add_equality(Term left, Term right, bool positive) {
  if (positive ? terms_.is_value(left) && terms_.is_value(right) : left == right) return;
  links_.clause.push_back(terms_.equal(left, right) ^ !positive);
}

/// Then the candidate's values disagree with an atom on composite indices, which `separate` mends.
bool Arrays::is_satisfied() const {
  return std::ranges::any_of(links_.clause, [&](Term term) {
    const Lit lit = context_.find_literal(term);
    return lit.valid() && context_.sat.value(lit) == sat::Value::True;
  });
}

bool Arrays::add_read_over_write_lemmas(StoreGraph& stores) {
  bool added = false;
  for (const Mismatch& mismatch : stores.mismatched_reads()) {
    added = add_read_over_write(mismatch, false) || added;
    const Cell& cell = mismatch.second;
    if (!terms_.is_value(mismatch.first.index) || !cell.index.valid() || terms_.is_value(cell.index)) continue;
    if (terms_.op(cell.element) != Op::Select) continue;
    const std::uint32_t met = entries_met_[cell.element] + 1;
    entries_met_.set(cell.element, met);
    if (met % kEntriesBeforeTable != 0) continue;
    const auto is_new = [&](Term index) {
      return met == kEntriesBeforeTable || !context_.find_literal(terms_.equal(index, cell.index)).valid();
    };
    const std::size_t most = kFirstEntries << std::min(2 * (met / kEntriesBeforeTable - 1), kMaxDoublings);
    for (const Mismatch& entry : stores.table_entries(cell, most, is_new)) add_read_over_write(entry, true);
  }
  return added;
}

bool Arrays::add_read_over_write(const Mismatch& mismatch, bool even_if_satisfied) {
  const auto& [first, second, path] = mismatch;
  std::vector<Term> written;
  for (std::size_t at = 1; at + 1 < path.size(); at += 2) {
    written.push_back(terms_.arg(std::max(graph_.term(path[at]), graph_.term(path[at + 1])), 1));
  }
  if (first.element == second.element || std::ranges::count(written, first.index) > 0) return false;
  parameters_.assign(1, first.index);
  follow(path);
  const Address address = address_of(terms_, first.index);
  for (const Term index : written) {
    if (!are_apart(address, address_of(terms_, index))) add_equality(first.index, index, true);
  }
  const std::size_t path_literals = links_.clause.size();
  if (second.index.valid()) add_equality(first.index, second.index, false);
  add_equality(first.element, second.element, true);
  const bool wanted = even_if_satisfied || !is_satisfied();
  if (wanted) context_.add_lemma(links_.clause, prove_read_over_write(mismatch, path_literals));
  links_.clear();
  read_over_write_lemmas_ += wanted ? 1 : 0;
  return wanted;
}

ClauseId Arrays::prove_read_over_write(const Mismatch& mismatch, std::size_t path_literals) {
  ProofLog& proof = context_.proof;
  if (!proof.enabled()) return kNoClause;
  const auto& [first, second, path] = mismatch;
  const Term start = make_select(terms_, first.array, first.index);
  const Term end = make_select(terms_, second.array, first.index);
  const Term target = second.index.valid() ? make_select(terms_, second.array, second.index) : end;
  const auto written = [&](Term read, Term element) {
    return read == element ? kNoClause : proof.axiom(Tag::Written, {terms_.equal(read, element)}, {}, {read});
  };
  std::vector<Term> carried(links_.clause.begin(), links_.clause.begin() + static_cast<std::ptrdiff_t>(path_literals));
  carried.push_back(terms_.equal(start, end));
  const std::array steps = {
      parameters_.size() == 2 ? kNoClause : proof.axiom(Tag::Unwritten, carried, links_.hints, parameters_),
      written(start, first.element), written(target, second.element)};
  const ClauseId lemma = proof.congruence(links_.clause, {steps[0], steps[1], steps[2]}, {end, target});
  proof.release_all(steps);
  return lemma;
}

bool Arrays::add_constant_lemma(const Mismatch& mismatch) {
  const auto& [first, second, path] = mismatch;
  const std::uint64_t stores = path.size() / 2 - 1;
  // Without elements, a universe gives each sort its least size.
  if (Universe(terms_).measure(index_sort(terms_, terms_.sort(first.array))).size <= stores) {
    return read_everywhere(mismatch, stores + 1);
  }
  parameters_.clear();
  follow(path);
  const Term equality = terms_.equal(first.element, second.element);
  links_.clause.push_back(equality);
  const bool wanted = !is_satisfied();
  if (wanted) {
    context_.add_lemma(links_.clause, context_.proof.axiom(Tag::SameRest, links_.clause, links_.hints, parameters_));
  }
  links_.clear();
  constant_lemmas_ += wanted ? 1 : 0;
  return wanted;
}

/// The stores may cover the whole index sort. Reads at all its values, or at more than there are stores, settle that.
bool Arrays::read_everywhere(const Mismatch& mismatch, std::uint64_t count) {
  const Sort sort = index_sort(terms_, terms_.sort(mismatch.first.array));
  const std::array arrays = {mismatch.first.array, mismatch.second.array};
  bool added = false;
  for (std::uint64_t position = std::min(count, values_->universe().measure(sort).size); position-- > 0;) {
    Term index = index_term(terms_, *values_, sort, position);
    if (!index.valid()) {
      // Any new index brings terms of its parts' sorts along.
      index = terms_.make(Op::ArrayDiff, sort, {std::min(arrays[0], arrays[1]), std::max(arrays[0], arrays[1])});
      context_.set_incomplete("constant arrays over an index sort whose values cannot be listed");
    }
    for (const Term array : arrays) {
      const Term read = make_select(terms_, array, index);
      const bool boolean = terms_.sort(read) == Sort::Bool;
      if (boolean ? context_.find_literal(read).valid() : graph_.find(read) != kNone) continue;
      boolean ? void(context_.literal(read)) : context_.share(read);
      added = true;
    }
  }
  return added;
}

bool Arrays::separate(Term equality, std::vector<Term>& /*disputed*/) {
  const auto sides = terms_.args(equality);
  if (witnessed_[equality] != 0 || values_->of(sides[0]) != values_->of(sides[1])) return false;
  witnessed_.set(equality, 1);
  const Term index = terms_.make(Op::ArrayDiff, index_sort(terms_, terms_.sort(sides[0])), sides);
  const std::array clause = {equality,
                             ~terms_.equal(make_select(terms_, sides[0], index), make_select(terms_, sides[1], index))};
  context_.add_lemma(clause, context_.proof.axiom(Tag::Extensionality, clause, {}, sides));
  ++witnesses_;
  return true;
}

void Arrays::report(Statistics& statistics) const {
  statistics.add("arrays.rounds", rounds_);
  statistics.add("arrays.read-lemmas", read_over_write_lemmas_);
  statistics.add("arrays.constant-lemmas", constant_lemmas_);
  statistics.add("arrays.witnesses", witnesses_);
}

}  // namespace

std::unique_ptr<Theory> make_solver(Context& context) { return std::make_unique<Arrays>(context, context.graph()); }

}  // namespace probant::arrays
