// The theory of strings. Arithmetic chooses the lengths, and this theory then looks for the characters.
//
// Every string is in the congruence closure, and its length in arithmetic. At a full assignment the classes are laid
// out as cells (cells.hpp), memberships fill the free ones (memberships.hpp), and the extended functions are evaluated
// (functions.hpp). Whatever goes wrong gives a lemma. The theory keeps no state of the search.
#include <unordered_map>
#include <vector>

#include "solver/theories/strings/equations.hpp"
#include "solver/theories/strings/functions.hpp"
#include "solver/theories/strings/memberships.hpp"

namespace probant::strings {

namespace {

constexpr std::uint64_t kRoundsWithoutBound = 8;
constexpr std::int64_t kLongString = 1 << 10;
constexpr std::int64_t kMaxCells = 1 << 24;

class Strings final : public Theory {
 public:
  explicit Strings(Context& context) : context_(context), terms_(context.terms) {}

  void add_atom(Term atom, Lit lit) override;
  void add_shared(Term term) override;

  void assign(Lit /*lit*/) override {}
  void propagate() override {}
  void explain(Lit /*implied*/, std::uint32_t /*token*/, sat::Lemma& /*lemma*/) override {}
  sat::FinalCheck final_check() override;
  [[nodiscard]] Lit first_decision() const override;

  void open_level() override {}
  void close_levels(std::uint32_t /*count*/) override {}
  void push() override {
    scopes_.push_back({shared_.size(), atoms_.size(), bounds_.size()});
    lemmas_.push();
  }
  void pop() override {
    shared_.resize(scopes_.back().shared);
    atoms_.resize(scopes_.back().atoms);
    bounds_.resize(scopes_.back().bounds);
    scopes_.pop_back();
    lemmas_.pop();
    expressions_.forget_terms();
  }

  Term value(Term shared) override { return terms_.is_number(shared) ? shared : values_[shared]; }
  void add_to_model(Model& model) override;
  void report(Statistics& statistics) const override;

 private:
  struct Scope {
    std::size_t shared;
    std::size_t atoms;
    std::size_t bounds;
  };

  void tie_lengths(Term reason, Term first, Term second, Terms pairs);
  bool bound_search();
  void tie_numbers(Term first, Term second, Terms reasons);
  bool read_classes(Classes& classes);
  bool keep_short(Classes& classes, Memberships& memberships);
  bool check_characters(Classes& classes, Memberships& memberships);

  Context& context_;
  TermTable& terms_;
  Lemmas lemmas_{context_};
  const Laws& make_ = lemmas_.make;
  Expressions expressions_{terms_, [this](std::size_t amount) {
                             terms_.note_work(amount);
                             work_ += amount;
                           }};
  Memberships::Memory memory_;
  std::vector<Term> shared_;  // but for texts; arguments come first
  std::vector<Term> atoms_;
  std::vector<Lit> bounds_;  // on the length of all variables together; each is twice the one before
  std::vector<Scope> scopes_;
  TermMap<Term> values_;    // at the last final check
  std::uint64_t work_ = 0;  // on languages, since steps were last spent
  std::uint64_t rounds_ = 0;
  std::uint64_t clashes_ = 0;
  std::uint64_t failed_fillings_ = 0;
  std::uint64_t wrong_values_ = 0;
  std::uint64_t cancellations_ = 0;
};

/// `reason` and the joins of `pairs` make the two strings equal.
void Strings::tie_lengths(Term reason, Term first, Term second, Terms pairs) {
  if (terms_.is_number(first) && terms_.is_number(second)) return;
  std::vector<Term> joins(pairs.begin(), pairs.end());
  joins.insert(joins.end(), {make_.length(first), make_.length(second)});
  for (const Term side : {first, second}) joins.insert(joins.end(), {make_.length(side), make_.size(side)});
  const std::array sizes = {make_.size(first), make_.size(second)};
  ProofLog& proof = context_.proof;
  const ClauseId same = proof.congruence({~reason, terms_.equal(sizes[0], sizes[1])}, {}, joins);
  for (const Term bound : {terms_.less_equal(sizes[0], sizes[1]), terms_.less_equal(sizes[1], sizes[0])}) {
    context_.add_lemma({~reason, bound}, proof.axiom(proof::Tag::Antisymmetry, {~reason, bound}, {same}, sizes));
  }
  proof.release(same);
}

void Strings::add_atom(Term atom, Lit lit) {
  atoms_.push_back(atom);
  context_.graph().add_atom(atom, lit);
  const auto sides = terms_.args(atom);
  if (terms_.op(atom) != Op::Equal || !is_string(terms_, sides[0]) || sides[0] == sides[1]) return;
  tie_lengths(atom, sides[0], sides[1], {});
  const Term other = sides[0] == make_.empty() ? sides[1] : sides[1] == make_.empty() ? sides[0] : Term();
  if (!other.valid() || terms_.is_number(other)) return;
  const Term is_long = make_.ascending({make_.integer(1), make_.length(other)});
  context_.add_lemma({atom, is_long},
                     context_.proof.axiom(proof::Tag::ReDisjoint, {atom, is_long}, {}, {other, ~atom, ~is_long}));
}

void Strings::add_shared(Term term) {
  if (terms_.is_number(term)) return;
  shared_.push_back(term);
  const Op op = terms_.op(term);
  const auto args = terms_.args(term);
  if (op == Op::Code) lemmas_.add(make_.code_bounds(args[0], args[1]));
  if (!is_string(terms_, term)) return;
  context_.share(make_.length(term));
  lemmas_.add(make_.length_is_natural(term));
  if (op == Op::Join || op == Op::Substring) lemmas_.add(make_.length_of_application(term));
  if (op != Op::Ite) return;
  tie_lengths(args[0], term, args[1], {term, args[1]});
  tie_lengths(~args[0], term, args[2], {term, args[2]});
}

/// For two integers with different values, which are equal because the two `reasons` are in one class.
void Strings::tie_numbers(Term first, Term second, Terms reasons) {
  Derivation derivation(lemmas_);
  derivation.equate(reasons[0], reasons[1]);
  derivation.join(first, second);
  derivation.suppose(~terms_.equal(first, second));
  derivation.refute_by_congruence();
}

/// Returns whether the members of each class have one length, and each class of this theory's integers one value.
bool Strings::read_classes(Classes& classes) {
  bool agree = true;
  const EGraph& graph = context_.graph();
  std::unordered_map<EGraph::Node, Term> numbers;  // the first of each class
  for (const Term term : shared_) {
    if (!is_string(terms_, term)) {
      if (is_language(terms_, term)) continue;
      for (const Term arg : terms_.args(term)) {
        if (is_text(terms_, arg)) classes.of(arg);
      }
      const Op op = terms_.op(term);
      if (op != Op::TextToInt && op != Op::IndexOf && op != Op::Cut) continue;
      const Term first = numbers.try_emplace(graph.root(graph.find(term)), term).first->second;
      if (context_.shared_value(first) == context_.shared_value(term)) continue;
      tie_numbers(term, first, {term, first});
      agree = false;
    } else if (!classes.add(term)) {
      const Term head = classes[classes.of(term)].head;
      tie_numbers(make_.length(term), make_.length(head), {term, head});
      agree = false;
    }
  }
  for (const Term atom : atoms_) {
    const Term literal = atom ^ (context_.sat.value(context_.find_literal(atom)) != sat::Value::True);
    const auto args = terms_.args(atom);
    if (terms_.op(atom) == Op::Member) {
      if (expressions_.language_of(args[1])) classes[classes.of(args[0])].constraints.push_back(literal);
    } else if (literal.negated() && terms_.is_number(args[0]) != terms_.is_number(args[1])) {
      classes[classes.of(args[terms_.is_number(args[0]) ? 1 : 0])].constraints.push_back(literal);
    }
  }
  return agree;
}

/// Long strings are laid out only if shorter ones have been tried. Returns whether it is time for that.
bool Strings::keep_short(Classes& classes, Memberships& memberships) {
  const std::uint64_t known = lemmas_.count();
  std::int64_t cells = 0;
  bool fits = true;
  for (ClassId id = 0; id < classes.size(); ++id) {
    const std::int64_t length = classes[id].length;
    fits = fits && length <= kMaxLength && (cells += length) <= kMaxCells;
    if (classes.has_text(id)) continue;
    std::int64_t bound = kLongString;
    while (bound < length && bound <= kMaxLength &&
           !lemmas_.prefer(make_.ascending({make_.length(classes[id].head), make_.integer(bound)}))) {
      bound *= 4;
    }
  }
  context_.budget.spend(cells / 32);
  if (fits || lemmas_.count() > known) return lemmas_.count() == known;
  if (bound_search()) return false;  // another theory may have chosen the length for no reason
  context_.set_incomplete("incomplete: a string would have more than 2^20 characters, or all more than 2^24");
  if (memberships.refute_concatenations() || count_characters(lemmas_, classes)) return false;
  for (ClassId id = 0; id < classes.size(); ++id) {
    if (!classes[id].constraints.empty()) memberships.refute_length(id);
  }
  return false;
}

/// Returns whether the candidate is a model.
bool Strings::check_characters(Classes& classes, Memberships& memberships) {
  std::vector<Term> codes;
  std::ranges::copy_if(shared_, std::back_inserter(codes), [&](Term term) { return terms_.op(term) == Op::Code; });
  Cells cells(lemmas_, classes, codes);
  const bool is_filled = memberships.fill(cells);
  const bool has_clashes = cells.has_clashes();
  if (has_clashes || !is_filled) {
    ++(has_clashes ? clashes_ : failed_fillings_);
    if (memberships.refute_concatenations() || (has_clashes && count_characters(lemmas_, classes))) return false;
    cells.refute_clashes();
    memberships.refute_failures(cells);
  }
  Functions functions(lemmas_, classes, cells, expressions_, shared_, values_);
  bool are_right = true;
  for (const std::vector<Term>* list : {&shared_, &atoms_}) {
    for (const Term term : *list) are_right = functions.check(term) && are_right;
  }
  wrong_values_ += are_right ? 0 : 1;
  if (!are_right) cancellations_ += cancel_parts(lemmas_, classes) ? 1 : 0;
  return are_right && is_filled && !has_clashes;
}

Lit Strings::first_decision() const {
  for (const Lit bound : bounds_) {
    if (context_.sat.value(bound) != sat::Value::False)
      return context_.sat.value(bound) == sat::Value::True ? Lit() : bound;
  }
  return {};
}

/// Arithmetic can dodge most lemmas by making a string longer, without end. Under a bound it runs out of lengths.
/// Returns whether there is a new one.
bool Strings::bound_search() {
  const auto is_false = [&](Lit bound) { return context_.sat.value(bound) == sat::Value::False; };
  const std::int64_t bound = std::int64_t{2} << bounds_.size();
  if (bound > kMaxLength || !std::ranges::all_of(bounds_, is_false)) return false;
  std::vector<Term> lengths;
  for (const Term term : shared_) {
    const Op op = terms_.op(term);
    if (is_string(terms_, term) && owner(op) != TheoryId::Strings && op != Op::Ite)
      lengths.push_back(make_.length(term));
  }
  if (lengths.empty()) return false;
  bounds_.push_back(context_.literal(make_.ascending({terms_.add(lengths), make_.integer(bound)})));
  context_.sat.freeze(bounds_.back().var());
  return true;
}

sat::FinalCheck Strings::final_check() {
  ++rounds_;
  const std::uint64_t known = lemmas_.count();
  context_.budget.spend(1 + (shared_.size() + atoms_.size()) / 4 + std::exchange(work_, 0) / 16);
  Classes classes(context_);
  const std::size_t bounds = bounds_.size();
  bool is_too_long = false;
  if (read_classes(classes)) {
    Memberships memberships(lemmas_, classes, expressions_, memory_);
    is_too_long = !keep_short(classes, memberships);
    if (!is_too_long && check_characters(classes, memberships)) return sat::FinalCheck::Consistent;
  }
  if (bounds_.size() > bounds) return sat::FinalCheck::Restart;
  if (lemmas_.count() > known) {
    if (rounds_ >= kRoundsWithoutBound) bound_search();
    return sat::FinalCheck::Continue;
  }
  if (!is_too_long) context_.set_incomplete("incomplete strings");
  return sat::FinalCheck::GiveUp;
}

void Strings::add_to_model(Model& model) {
  for (const Term term : shared_) {
    if (terms_.is_declared_constant(term)) model.set(term, values_[term]);
  }
}

void Strings::report(Statistics& statistics) const {
  statistics.add("strings.rounds", rounds_);
  statistics.add("strings.rounds-with-clashes", clashes_);
  statistics.add("strings.rounds-with-failed-memberships", failed_fillings_);
  statistics.add("strings.rounds-with-wrong-values", wrong_values_);
  statistics.add("strings.rounds-with-cancelled-parts", cancellations_);
  statistics.add("strings.lemmas", lemmas_.count());
  statistics.add("strings.states", expressions_.languages.size());
}

}  // namespace

std::unique_ptr<Theory> make_solver(Context& context) { return std::make_unique<Strings>(context); }

}  // namespace probant::strings
