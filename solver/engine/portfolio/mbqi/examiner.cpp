#include "solver/engine/portfolio/mbqi/examiner.hpp"

#include <algorithm>

#include "solver/terms/composite.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::size_t kMaxTuples = 1024;
constexpr std::size_t kMaxInstancesAtOnce = 16;
constexpr int kMaxBranching = 8;  // of the `ite`s on arrays that a read is taken through
constexpr std::size_t kSubtermsInStep = 8;

}  // namespace

void Examiner::start(Model& model, std::map<Term, Term> names) {
  model_ = &model;
  names_ = std::move(names);
  if (game_ && game_->sizes() == model.domains()) return;
  game_.emplace(terms_, options_, budget_, forms_, model.domains());
  true_formulas_.clear();
}

/// They are handed out in order, so that formulas that differ only in ground terms share a node of the game.
Term Examiner::parameter(Parameters& parameters, Term ground) {
  const Sort sort = terms_.sort(ground);
  std::vector<Term>& stock = parameters_[sort];
  const std::size_t place = parameters.used[sort]++;
  if (place == stock.size()) stock.push_back(terms_.call(terms_.declare("@parameter", {}, sort), {}));
  parameters.pairs.emplace_back(stock[place], ground);
  return stock[place];
}

/// Takes the read through stores, down to a definition.
Term Examiner::read(Term array, Term index, int depth) {
  std::vector<Term> stores;
  for (; terms_.op(array) == Op::Store; array = terms_.arg(array, 0)) stores.push_back(array);
  const auto args = terms_.args(array);
  Term result = make_select(terms_, array, index);
  const Spine spine = split_spine(terms_, result);
  if (terms_.op(array) == Op::ConstArray) {
    result = args[0];
  } else if (terms_.op(array) == Op::Ite && depth < kMaxBranching) {
    result = terms_.ite(args[0], read(args[1], index, depth + 1), read(args[2], index, depth + 1));
  } else if (terms_.op(spine.call) == Op::Call) {
    const TermDefinition* definition = model_->definition(terms_.symbol(spine.call));
    if (definition != nullptr && terms_.loose(definition->head) == spine.args.size())
      result = substitution_.open(definition->body, spine.args);
  }
  for (auto store = stores.rbegin(); store != stores.rend(); ++store)
    result = terms_.ite(terms_.equal(index, terms_.arg(*store, 1)), terms_.arg(*store, 2), result);
  return result;
}

/// Puts in the definitions, and for the ground terms their values or else parameters.
Term Examiner::interpret(Term root, Parameters* parameters) {
  const auto is_ground = [&](Term term) { return terms_.loose(term) == 0 && !terms_.has_quantifier(term); };
  const auto is_plain = [&](Term term) {
    return is_ground(term) && !model_->is_defined_array(model_->evaluate_loosely(term));
  };
  // A body may mention earlier definitions, so each pass puts in one layer.
  for (Term last; std::exchange(last, root) != root;) {
    Replacement unfolding(terms_);
    const auto keep = [&](Term term) { return is_plain(term) ? term : Term(); };
    root = unfolding.apply(root, keep, [&](Term term, Terms args) {
      if (terms_.op(term) == Op::Select) return read(args[0], args[1], 0);
      const TermDefinition* definition =
          terms_.op(term) == Op::Call ? model_->definition(terms_.symbol(term)) : nullptr;
      if (definition != nullptr && definition->measure.empty() && terms_.op(definition->head) == Op::Call)
        return substitution_.open(definition->body, args);
      return args.empty() ? term : terms_.rebuild(term, args);
    });
    if (!budget_.spend(1 + unfolding.size() / kSubtermsInStep)) throw Undecided();
  }
  Replacement valuing(terms_);
  const auto leaf = [&](Term term) {
    if (!is_plain(term)) return Term();
    if (terms_.is_value(term)) return term;
    return parameters != nullptr ? parameter(*parameters, term) : model_->evaluate(term);
  };
  return valuing.apply(root, leaf, [&](Term term, Terms args) {
    if (terms_.op(term) == Op::Select && parameters == nullptr) return read(args[0], args[1], 0);
    return args.empty() ? term : terms_.rebuild(term, args);
  });
}

Term Examiner::name(Term term) {
  return Replacement(terms_).apply(term, [&](Term part) {
    if (terms_.op(part) != Op::Element) return Term();
    if (!names_.contains(part)) throw Undecided();
    return names_.at(part);
  });
}

/// Terms for all variables, or none if the quantifier holds.
std::optional<std::vector<Term>> Examiner::project(Term forall, Refutation& refutation) {
  Parameters parameters;
  const Term general = interpret(forall, &parameters);
  Model valuation(terms_);
  valuation.universe() = model_->universe();
  Replacement back(terms_);
  for (const auto& [constant, ground] : parameters.pairs) {
    valuation.set(constant, model_->evaluate(ground));
    back.set(constant, ground);
  }
  const Projection* projection = game_->refute(general, valuation);
  if (projection == nullptr) return std::nullopt;
  refutation.has_guess = refutation.has_guess || projection->has_guess;
  std::vector<Term> witnesses;
  for (const Term witness : projection->witnesses) witnesses.push_back(name(back.apply(witness)));
  return witnesses;
}

/// The same with values. Such formulas change with each candidate, so the game does not keep them.
std::optional<std::vector<Term>> Examiner::find_values(Term forall) {
  const Term closed = interpret(forall, nullptr);
  if (true_formulas_.contains(closed)) return std::nullopt;
  Model valuation(terms_);
  valuation.universe() = model_->universe();
  Game game(terms_, options_, budget_, forms_, game_->sizes());
  const Projection* projection = game.refute(closed, valuation);
  if (projection == nullptr) {
    true_formulas_.insert(closed);
    return std::nullopt;
  }
  std::vector<Term> values;
  for (const Term witness : projection->witnesses) values.push_back(valuation.evaluate(witness));
  return values;
}

/// For each variable, the first term of its index set with each value.
std::vector<std::map<Term, Term>> Examiner::index_values(const Shape& shape) {
  std::vector<std::map<Term, Term>> indices;
  for (const IndexSets::Variable& variable : shape.variables) {
    std::map<Term, Term>& own = indices.emplace_back();
    if (terms_.sort(variable.term) == Sort::Bool) own = {{kFalse, kFalse}, {kTrue, kTrue}};
    if (!sets_.is_index(variable.own)) continue;
    for (const Term term : sets_.terms_of(variable.own)) own.emplace(model_->evaluate(term), term);
    if (own.empty()) own.emplace(model_->default_value(terms_.sort(variable.term)), Term());
    if (own.begin()->second == Term()) own.begin()->second = name(own.begin()->first);
  }
  return indices;
}

/// Goes through all tuples of the index sets, if they are few. Returns whether it has.
bool Examiner::enumerate(const Shape& shape, const std::vector<std::map<Term, Term>>& indices, Refutation& refutation) {
  std::size_t count = 1;
  for (const std::map<Term, Term>& own : indices) count = std::min(count * own.size(), kMaxTuples + 1);
  if (count == 0 || count > kMaxTuples || terms_.has_quantifier(shape.body)) return false;
  for (std::size_t number = 0; number < count && refutation.instances.size() < kMaxInstancesAtOnce; ++number) {
    std::vector<Term> values;
    std::vector<Term> named;
    std::size_t rest = number;
    for (const std::map<Term, Term>& own : indices) {
      const auto [value, term] = *std::next(own.begin(), static_cast<std::ptrdiff_t>(rest % own.size()));
      rest /= own.size();
      values.push_back(value);
      named.push_back(term);
    }
    if (!budget_.spend()) throw Undecided();
    if (model_->evaluate(substitution_.replace_parameters(shape.body, values)) == kFalse)
      refutation.instances.push_back(std::move(named));
  }
  return true;
}

Term Examiner::restricted(const Shape& shape, const std::vector<std::map<Term, Term>>& indices) {
  std::vector<Term> variables;
  std::vector<Term> excuses{shape.body};
  for (const std::map<Term, Term>& own : indices) {
    variables.push_back(shape.variables[variables.size()].term);
    std::vector<Term> cases;
    cases.reserve(own.size());
    for (const auto& [value, term] : own) cases.push_back(terms_.equal(variables.back(), value));
    if (!own.empty()) excuses.push_back(~terms_.make_or(cases));
  }
  return substitution_.forall(variables, terms_.make_or(excuses), {});
}

/// Makes an instance of a counterexample.
void Examiner::complete(Term forall, std::vector<Term> values, const std::vector<std::map<Term, Term>>& indices,
                        Refutation& refutation) {
  std::vector<Term> partial;
  std::vector<Term> others;
  for (std::size_t place = 0; place < values.size(); ++place) {
    const auto known = indices[place].find(values[place]);
    const bool is_index = !indices[place].empty();
    const Sort sort = terms_.sort(values[place]);
    refutation.has_guess = refutation.has_guess || (is_index && known == indices[place].end());
    values[place] = known != indices[place].end() ? known->second : name(values[place]);
    if (!is_index) others.push_back(terms_.make(Op::Variable, sort, {}, static_cast<std::uint32_t>(others.size())));
    partial.push_back(is_index ? values[place] : others.back());
  }
  const Term rest = substitution_.open(prefix_of(terms_, forall).body, partial);
  if (const auto witnesses =
          others.empty() ? std::nullopt : project(substitution_.forall(others, rest, {}), refutation)) {
    for (std::size_t place = 0; place < values.size(); ++place) {
      if (indices[place].empty()) values[place] = (*witnesses)[terms_.data(partial[place])];
    }
  }
  refutation.instances.push_back(std::move(values));
}

Examiner::Refutation Examiner::refute(Term forall) {
  Refutation refutation;
  const Shape& shape = sets_.shape_of(forall);
  if (!shape.has_functions) {
    if (auto witnesses = project(forall, refutation)) refutation.instances.push_back(std::move(*witnesses));
    return refutation;
  }
  const std::vector<std::map<Term, Term>> indices = index_values(shape);
  const bool has_enumerated = enumerate(shape, indices, refutation);
  if (!refutation.instances.empty()) return refutation;
  std::optional<std::vector<Term>> values = find_values(forall);
  if (!values) return refutation;
  if (auto better = has_enumerated ? std::nullopt : find_values(restricted(shape, indices))) values = std::move(better);
  complete(forall, std::move(*values), indices, refutation);
  return refutation;
}

}  // namespace probant::mbqi
