#include "solver/engine/portfolio/mbqi/candidate.hpp"

#include <algorithm>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::mbqi {

namespace {

constexpr std::int64_t kMaxCells = 1024;
constexpr int kMaxArrayNesting = 8;

class CandidateBuilder {
 public:
  CandidateBuilder(TermTable& terms, Model& ground, IndexSets& sets, const Macros& macros, Extension extension)
      : terms_(terms),
        ground_(ground),
        sets_(sets),
        macros_(macros),
        clips_(extension == Extension::Clipped),
        slopes_(extension == Extension::Slopes),
        model_(terms) {
    model_.universe() = ground.universe();
  }

  Model run(Terms calls) {
    find_indices();
    for (const Term call : calls) add_row(call);
    std::set<Symbol> by_terms = sets_.functions();
    for (const auto& [symbol, rows] : rows_) {
      const auto is_endless = [&](const auto& row) { return !spread(row.second).valid(); };
      if (std::ranges::any_of(rows, is_endless)) by_terms.insert(symbol);
    }
    std::erase_if(by_terms, [&](Symbol symbol) { return is_planned(symbol) || is_generic(symbol); });
    for (const auto& [point, value] : ground_.entries()) {
      const bool is_call = terms_.op(point) == Op::Call;
      if (!is_call || (!by_terms.contains(terms_.symbol(point)) && !is_planned(terms_.symbol(point))))
        model_.set(spread_arguments(point), spread_or_keep(value));
    }
    for (const Symbol symbol : by_terms) model_.define({by_rows(symbol)});
    for (const std::vector<Symbol>& symbols : macros_.order()) {
      DefinitionGroup group;
      for (const Symbol symbol : symbols)
        group.push_back(macros_.defined(symbol) != nullptr ? by_cases(*macros_.defined(symbol)) : by_hints(symbol));
      model_.define(std::move(group));
    }
    return std::move(model_);
  }

 private:
  /// Values of arguments, and of the result.
  using Row = std::pair<std::vector<Term>, Term>;
  /// From each value up to the next, a result.
  using Steps = std::vector<std::pair<Term, Term>>;

  [[nodiscard]] bool is_planned(Symbol symbol) const {
    return macros_.defined(symbol) != nullptr || macros_.hints().contains(symbol);
  }
  [[nodiscard]] bool is_generic(Symbol symbol) const {
    const SymbolInfo& info = terms_.info(symbol);
    return terms_.is_generic(info.range) ||
           std::ranges::any_of(info.domain, [&](Sort sort) { return terms_.is_generic(sort); });
  }
  [[nodiscard]] bool is_ordered(Sort sort) const { return is_numeric(sort) || is_bitvector(terms_, sort); }
  [[nodiscard]] bool is_before(Term left, Term right) const {
    return is_ordered(terms_.sort(left)) ? terms_.number(left) < terms_.number(right) : left < right;
  }

  void find_indices() {
    for (const Sort sort : sets_.array_sorts()) {
      std::vector<Term>& indices = indices_[sort];
      for (const Term index : sets_.terms_of(sets_.index_class(sort))) indices.push_back(ground_.evaluate(index));
    }
    if (indices_.empty()) return;
    // The cells that tell two arrays apart have no terms.
    for (const auto& [point, value] : ground_.entries()) {
      const auto indices = indices_.find(terms_.sort(value));
      for (Term array = value; indices != indices_.end() && terms_.op(array) == Op::Store; array = terms_.arg(array, 0))
        indices->second.push_back(terms_.arg(array, 1));
    }
    for (auto& [sort, indices] : indices_) {
      if (indices.empty()) indices.push_back(ground_.default_value(index_sort(terms_, sort)));
      std::ranges::sort(indices, [&](Term left, Term right) { return is_before(left, right); });
      indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    }
  }

  void add_row(Term call) {
    if (terms_.has_quantifier(call)) return;
    if (const Macros::Defined* own = macros_.defined(terms_.symbol(call))) {
      if (!own->otherwise.valid()) return;
      const Term computed = substitution_.open(own->definition.body, terms_.args(call));
      if (ground_.evaluate(computed) == ground_.evaluate(call)) return;
    }
    std::vector<Term> args;
    for (const Term arg : terms_.args(call)) args.push_back(spread_or_keep(ground_.evaluate(arg)));
    rows_[terms_.symbol(call)].try_emplace(std::move(args), ground_.evaluate(call));
  }

  Steps steps_of(Term array, int nesting) {
    Steps steps;
    for (const Term index : indices_.at(terms_.sort(array)))
      steps.emplace_back(index, spread_or_keep(read_array(terms_, array, index), nesting + 1));
    return steps;
  }

  /// The value with all cells filled in, or none if that takes too many.
  Term spread(Term value, int nesting = 0) {
    const Sort sort = terms_.sort(value);
    if (indices_.empty() || terms_.kind(sort) != SortKind::Array || nesting > kMaxArrayNesting) return value;
    if (const auto known = spread_.find(value); known != spread_.end()) return known->second;
    Steps cells;
    Term rest = value;
    for (; terms_.op(rest) == Op::Store; rest = terms_.arg(rest, 0))
      cells.emplace_back(terms_.arg(rest, 1), spread_or_keep(terms_.arg(rest, 2), nesting + 1));
    std::ranges::reverse(cells);
    rest = spread_or_keep(terms_.arg(rest, 0), nesting + 1);
    if (indices_.contains(sort) && !fill(steps_of(value, nesting), cells, rest)) return spread_[value] = Term();
    Term array = make_const_array(terms_, sort, rest);
    for (const auto& [index, element] : cells) array = make_store(terms_, array, index, element);
    return spread_[value] = model_.canonical(array);
  }
  Term spread_or_keep(Term value, int nesting = 0) {
    const Term result = spread(value, nesting);
    return result.valid() ? result : ground_.canonical(value);
  }
  Term spread_arguments(Term point) {
    std::vector<Term> args;
    for (const Term arg : terms_.args(point)) args.push_back(spread_or_keep(arg));
    return args.empty() ? point : terms_.make(terms_.op(point), terms_.sort(point), args, terms_.data(point));
  }

  /// Returns whether few cells on some rest give the steps.
  bool fill(const Steps& steps, Steps& cells, Term& rest) {
    const Sort sort = terms_.sort(steps[0].first);
    if (!clips_ || !is_ordered(sort)) rest = steps.back().second;
    cells = steps;
    if (!is_ordered(sort)) return true;
    cells.clear();
    for (std::size_t step = 0; step < steps.size(); ++step) {
      const auto [start, element] = steps[step];
      if (element == rest) continue;
      const bool has_floor = is_bitvector(terms_, sort);
      if (sort == Sort::Real || (step == 0 && !clips_ && !has_floor)) return false;
      const Rational first = step == 0 && !clips_ ? Rational() : terms_.number(start);
      const Rational end = step + 1 < steps.size() ? terms_.number(steps[step + 1].first) : terms_.number(start) + 1;
      if (end - first > kMaxCells - static_cast<std::int64_t>(cells.size())) return false;
      for (Rational index = first; index < end; index += 1)
        cells.emplace_back(terms_.make_number(index, sort), element);
    }
    return true;
  }

  Term is_value(Term parameter, Term value) {
    return terms_.sort(parameter) == Sort::Bool ? parameter ^ value.negated() : terms_.equal(parameter, value);
  }

  Term is_at(Terms parameters, Terms values) {
    std::vector<Term> conditions;
    for (std::size_t place = 0; place < values.size(); ++place)
      conditions.push_back(is_value(parameters[place], values[place]));
    return terms_.make_and(conditions);
  }

  Term choose(Term parameter, const Steps& steps) {
    const Sort sort = terms_.sort(parameter);
    Term result = steps.back().second;
    for (std::size_t step = steps.size() - 1; step-- > 0;) {
      const auto [start, own] = steps[step];
      const auto [end, next] = steps[step + 1];
      if (own == (is_ordered(sort) ? next : steps.back().second)) continue;
      const Term condition = !is_ordered(sort)  ? is_value(parameter, start)
                             : is_numeric(sort) ? terms_.less(parameter, end)
                                                : ~Words(terms_).less_equal(end, parameter);
      result = terms_.ite(condition, own, result);
    }
    return result;
  }

  /// A decision tree, made from its leaves up: each pass joins the sorted rows that differ only in their last argument.
  Term decide(Terms parameters, std::vector<Row> rows) {
    std::ranges::sort(rows, [&](const Row& left, const Row& right) {
      return std::ranges::lexicographical_compare(left.first, right.first,
                                                  [&](Term a, Term b) { return is_before(a, b); });
    });
    for (std::size_t place = parameters.size(); place-- > 0;) {
      std::vector<Row> joined;
      for (auto row = rows.begin(); row != rows.end();) {
        const std::vector<Term> before(row->first.begin(), row->first.end() - 1);
        Steps steps;
        for (; row != rows.end() && std::equal(before.begin(), before.end(), row->first.begin()); ++row)
          steps.emplace_back(row->first.back(), row->second);
        joined.emplace_back(before, choose(parameters[place], steps));
      }
      rows = std::move(joined);
    }
    return rows[0].second;
  }

  /// The rows are those of the head's variables, of which the last is an index if it has one.
  std::pair<Term, std::vector<Row>> table_of(Symbol symbol, bool has_index) {
    const SymbolInfo& info = terms_.info(symbol);
    auto count = static_cast<std::uint32_t>(info.domain.size() + (has_index ? 1 : 0));
    std::vector<Term> parameters;
    for (const Sort sort : info.domain) parameters.push_back(terms_.make(Op::Bound, sort, {}, --count));
    Term head = terms_.call(symbol, parameters);
    if (has_index) head = make_select(terms_, head, terms_.make(Op::Bound, index_sort(terms_, info.range), {}, 0));
    std::vector<Row> rows;
    for (const auto& [args, value] : rows_[symbol]) {
      if (!has_index) rows.emplace_back(args, spread_or_keep(value));
      for (const auto& [index, element] : has_index ? steps_of(value, 0) : Steps())
        rows.emplace_back(args, element).first.push_back(index);
    }
    return {head, rows};
  }

  TermDefinition from_table(Term head, const std::vector<Row>& table) {
    std::vector<Row> rows = table;
    const Sort sort = terms_.sort(head);
    const auto parameters = terms_.args(head);
    if (slopes_ && terms_.op(head) == Op::Call && is_numeric(sort) && !parameters.empty() &&
        terms_.sort(parameters.back()) == sort) {
      for (auto& [args, value] : rows) {
        const Rational offset = terms_.number(value) - terms_.number(args.back());
        value = offset == 0 ? parameters.back() : terms_.add({parameters.back(), terms_.make_number(offset, sort)});
      }
    }
    return {head,
            rows.empty() ? model_.default_value(terms_.sort(head)) : decide(split_spine(terms_, head).args, rows)};
  }

  TermDefinition by_rows(Symbol symbol) {
    const auto is_endless = [&](const auto& row) { return !spread(row.second).valid(); };
    const auto [head, rows] = table_of(symbol, std::ranges::any_of(rows_[symbol], is_endless));
    return from_table(head, rows);
  }

  TermDefinition by_hints(Symbol symbol) {
    const auto [head, rows] = table_of(symbol, terms_.info(symbol).domain.empty());
    const std::vector<Term> parameters = split_spine(terms_, head).args;
    Term body = from_table(head, rows).body;
    const std::vector<Hint>& hints = macros_.hints().at(symbol);
    for (auto hint = hints.rbegin(); hint != hints.rend(); ++hint)
      body = hint->guard == kTrue ? hint->value : terms_.ite(hint->guard, hint->value, body);
    const Term suggested = body;
    for (const auto& [args, value] : rows) {
      if (is_already(substitution_.open(suggested, args), value)) continue;
      body = terms_.ite(is_at(parameters, args), value, body);
    }
    return {head, body};
  }

  TermDefinition by_cases(const Macros::Defined& defined) {
    TermDefinition definition = defined.definition;
    if (!defined.otherwise.valid()) return definition;
    Term rest = ground_.evaluate(defined.otherwise);
    for (const auto& [args, value] : rows_[terms_.symbol(definition.head)])
      rest = terms_.ite(is_at(terms_.args(definition.head), args), spread_or_keep(value), rest);
    Replacement filling(terms_);
    filling.set(defined.otherwise, rest);
    definition.body = filling.apply(definition.body);
    return definition;
  }

  /// All that the term mentions is defined by now.
  bool is_already(Term term, Term value) {
    try {
      return model_.evaluate(term) == value;
    } catch (const NotEvaluable&) {
      return false;
    }
  }

  TermTable& terms_;
  Model& ground_;
  IndexSets& sets_;
  const Macros& macros_;
  bool clips_;
  bool slopes_;
  Model model_;
  Substitution substitution_{terms_};
  std::map<Sort, std::vector<Term>> indices_;  // ascending
  std::map<Symbol, std::map<std::vector<Term>, Term>> rows_;
  std::map<Term, Term> spread_;
};

}  // namespace

Model make_candidate(TermTable& terms, Model& ground, IndexSets& sets, const Macros& macros, Terms calls,
                     Extension extension) {
  return CandidateBuilder(terms, ground, sets, macros, extension).run(calls);
}

}  // namespace probant::mbqi
