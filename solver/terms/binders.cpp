#include "solver/terms/binders.hpp"

#include <algorithm>
#include <set>

namespace probant {

std::vector<Sort> sort_parameters(const TermTable& terms, Span<Sort> sorts) {
  std::set<Sort> met;
  for (std::vector<Sort> stack(sorts.begin(), sorts.end()); !stack.empty();) {
    const Sort sort = stack.back();
    stack.pop_back();
    if (!terms.is_generic(sort) || !met.insert(sort).second) continue;
    stack.insert(stack.end(), terms.info(sort).arguments.begin(), terms.info(sort).arguments.end());
  }
  std::erase_if(met, [&](Sort sort) { return terms.kind(sort) != SortKind::Parameter; });
  return {met.begin(), met.end()};
}

std::vector<Sort> sort_parameters(const TermTable& terms, Terms roots) {
  std::set<Term> met;
  std::vector<Sort> sorts;
  for (std::vector<Term> stack(roots.begin(), roots.end()); !stack.empty();) {
    const Term term = stack.back().positive();
    stack.pop_back();
    if (!terms.is_generic(term) || !met.insert(term).second) continue;
    sorts.push_back(terms.sort(term));
    stack.insert(stack.end(), terms.args(term).begin(), terms.args(term).end());
  }
  return sort_parameters(terms, Span<Sort>(sorts));
}

/// Of the term without its sign.
inline Term Substitution::image(Term term, std::uint32_t depth) const {
  if (const Image first = images_[term]; first.depth == depth || !first.term.valid()) return first.term;
  const auto found = other_images_.find(std::uint64_t{depth} << 32 | term.index());
  return found == other_images_.end() ? Term() : found->second;
}

/// `leaf(term, depth)` returns an image that needs no look at the arguments, or none; `depth` counts the variables
/// bound between `root` and the term.
template <typename Leaf, typename Rebuild>
Term Substitution::map(Term root, Leaf leaf, Rebuild rebuild) {
  images_.clear_scope();
  if (!other_images_.empty()) other_images_ = decltype(other_images_)();
  stack_.assign(1, {root.positive(), 0});
  while (!stack_.empty()) {
    // On the stack, the sign marks a term whose children have been pushed.
    const auto [entry, depth] = stack_.back();
    const Term term = entry.positive();
    const auto args = terms_.args(term);
    const bool binds = terms_.op(term) == Op::Forall;
    const auto inner = static_cast<std::uint32_t>(depth + (binds ? args.size() - 1 : 0));
    Term result;
    if (entry.negated()) {
      args_.clear();
      for (const Term arg : args) args_.push_back(image(arg, inner) ^ arg.negated());
      result = rebuild(term);
      if (binds) {
        Annotation annotation = terms_.annotation(term);
        for (Term* list : {&annotation.patterns, &annotation.excluded}) {
          if (list->valid()) *list = image(*list, inner);
        }
        terms_.annotate(result, annotation);
      }
    } else if (image(term, depth).valid()) {
      stack_.pop_back();
      continue;
    } else if (result = leaf(term, depth); !result.valid()) {
      stack_.back().first = ~term;
      if (binds) {
        const Annotation annotation = terms_.annotation(term);
        for (const Term list : {annotation.patterns, annotation.excluded}) {
          if (list.valid()) stack_.emplace_back(list, inner);
        }
      }
      for (auto arg = args.rbegin(); arg != args.rend(); ++arg) stack_.emplace_back(arg->positive(), inner);
      continue;
    }
    if (!images_[term].term.valid()) {
      images_.set(term, {result, depth});
    } else {
      other_images_.emplace(std::uint64_t{depth} << 32 | term.index(), result);
    }
    stack_.pop_back();
  }
  return image(root, 0) ^ root.negated();
}

template <typename Leaf>
Term Substitution::map(Term root, Leaf leaf) {
  return map(root, leaf, [&](Term term) { return terms_.rebuild(term, args_); });
}

Term Substitution::forall(Terms variables, Term body, Terms patterns) {
  return annotated_forall(variables, body,
                          {patterns.empty() ? Term() : terms_.make(Op::Patterns, Sort::Bool, patterns)});
}

Term Substitution::annotated_forall(Terms variables, Term body, Annotation annotation) {
  const std::uint32_t first = terms_.data(variables[0]);
  const std::uint32_t last = terms_.data(variables.back());
  const auto leaf = [&](Term term, std::uint32_t depth) {
    if (terms_.op(term) != Op::Variable) return terms_.is_open(term) ? Term() : term;
    const std::uint32_t number = terms_.data(term);
    return number < first ? term : terms_.make(Op::Bound, terms_.sort(term), {}, depth + last - number);
  };
  std::vector<Term> args;
  for (const Term variable : variables) args.push_back(leaf(variable, 0));
  args.push_back(map(body, leaf));
  const Term result = terms_.make(Op::Forall, Sort::Bool, args);
  for (Term* list : {&annotation.patterns, &annotation.excluded}) {
    if (list->valid()) *list = map(*list, leaf);
  }
  terms_.annotate(result, annotation);
  return result;
}

Term Substitution::abstract_constants(Term term, Terms constants) {
  std::unordered_map<std::uint32_t, std::uint32_t> positions;
  for (const Term constant : constants) positions.emplace(constant.index(), positions.size());
  const Term oldest = *std::ranges::min_element(constants);
  return map(term, [&](Term part, std::uint32_t /*depth*/) {
    if (const auto found = positions.find(part.index()); found != positions.end()) {
      return terms_.make(Op::Variable, terms_.sort(part), {}, found->second);
    }
    return part < oldest || terms_.args(part).empty() ? part : Term();
  });
}

Term Substitution::open(Term body, Terms values) {
  return map(body, [&](Term term, std::uint32_t depth) {
    if (terms_.loose(term) <= depth) return term;
    if (terms_.op(term) != Op::Bound) return Term();
    // A pattern may have variables from outside that its quantifier lacks.
    const std::size_t index = terms_.data(term) - depth;
    const Term value = index < values.size() ? values[values.size() - 1 - index] : term;
    return terms_.sort(value) == terms_.sort(term) ? value : term;
  });
}

Term Substitution::replace_parameters(Term body, Terms args) {
  // Chains of definitions that pass their parameters on would otherwise take quadratic time.
  std::uint32_t number = 0;
  const auto is_own = [&](Term arg) {
    return !arg.negated() && terms_.op(arg) == Op::Variable && terms_.data(arg) == number++;
  };
  if (std::all_of(args.begin(), args.end(), is_own)) return body;
  return map(body, [&](Term term, std::uint32_t /*depth*/) {
    if (terms_.op(term) != Op::Variable) return terms_.is_open(term) ? Term() : term;
    const Term value = terms_.data(term) < args.size() ? args[terms_.data(term)] : term;
    return terms_.sort(value) == terms_.sort(term) ? value : term;
  });
}

Term Substitution::specialize(Term term, Span<Sort> parameters, Span<Sort> values) {
  return map(
      term, [&](Term part, std::uint32_t /*depth*/) { return terms_.is_generic(part) ? Term() : part; },
      [&](Term part) {
        const Sort sort = terms_.sort(part);
        const Sort instance = terms_.is_generic(sort) ? substitute_sorts(terms_, sort, parameters, values) : sort;
        return terms_.make(terms_.op(part), instance, args_, terms_.data(part));
      });
}

}  // namespace probant
