// Clause form by a list of open disjunctions, in which each formula is taken apart at the top.
//
// A conjunction is multiplied out while that stays small. Otherwise it gets a name, a hidden predicate on its free
// variables, defined in the one direction that is needed (Plaisted and Greenbaum). Conditional terms, formulas used as
// arguments and very large terms are named too. So the result is polynomial in the input, and no clause is long.
//
// A quantifier is opened once for each sign, so its variables may serve in several clauses, and twice in one: for
// anything monotone in A(x), holding for all x is holding of `forall x A(x)`.
#include "solver/finite/clausify.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "solver/finite/flatten.hpp"
#include "solver/terms/binders.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/walk.hpp"

namespace probant::finite {

namespace {

constexpr std::uint64_t kMaxProductSize = 8;  // of the conjunctions in one clause that are multiplied out
constexpr std::uint32_t kMaxExpansions = 16;  // of one formula, before it is named
constexpr std::size_t kMaxCopied = 16;        // literals beside a conjunction that is multiplied out
constexpr std::uint32_t kMaxTermSize = 48;    // calls, counted as in a tree
constexpr std::size_t kMaxClauseSize = 64;    // different subterms
constexpr std::uint32_t kTermAllowance = 1 << 16;

template <typename Visit>
void for_subterms(const TermTable& terms, Terms roots, Visit visit) {
  TermMap<std::uint8_t> seen;
  std::vector<Term> stack;
  for (const Term root : roots) {
    walk_up(
        terms, root, stack, [&](Term term) { return seen[term] != 0; },
        [&](Term term) {
          seen.set(term, 1);
          visit(term);
        });
  }
}

class Clausifier {
 public:
  Clausifier(TermTable& terms, Flattener& flattener, Watch watch)
      : terms_(terms),
        flattener_(flattener),
        watch_(watch),
        substitution_(terms),
        term_limit_(8 * terms.size() + kTermAllowance) {
    in_clause_.push();
  }

  void add(Term formula) {
    open_.push_back({formula});
    while (!open_.empty() || !definitions_.empty()) open_.empty() ? define_next() : process_next();
  }

 private:
  void process_next() {
    std::vector<Term> disjunction = std::move(open_.back());
    open_.pop_back();
    process(std::move(disjunction));
  }

  /// A named formula may be expanded once more, for its definition.
  void define_next() {
    const auto [name, formula] = definitions_.back();
    definitions_.pop_back();
    expansions_[formula.code()] = std::min(expansions_[formula.code()], kMaxExpansions - 1);
    process({~name, formula});
  }

  [[nodiscard]] bool is_atom(Term formula) const {
    const Op op = terms_.op(formula);
    return op == Op::Call || op == Op::Variable ||
           (op == Op::Equal && terms_.sort(terms_.arg(formula, 0)) != Sort::Bool);
  }

  void process(std::vector<Term> pending) {
    std::vector<Term> atoms;
    std::vector<Term> conjunctions;
    std::ranges::reverse(pending);
    while (!pending.empty()) {
      watch_.note();
      const Term formula = pending.back();
      pending.pop_back();
      if (formula == kTrue) return;
      if (formula == kFalse) continue;
      if (is_atom(formula)) {
        atoms.push_back(formula);
      } else if (expansions_[formula.code()] >= kMaxExpansions) {
        atoms.push_back(name_formula(formula));
      } else if (terms_.op(formula) == Op::Forall || terms_.op(formula) == Op::Distinct) {
        pending.push_back(opened(formula));
      } else if (terms_.op(formula) == Op::Or && !formula.negated()) {
        ++expansions_[formula.code()];
        pending.insert(pending.end(), terms_.args(formula).rbegin(), terms_.args(formula).rend());
      } else {
        conjunctions.push_back(formula);
      }
    }
    if (!conjunctions.empty() && atoms.size() <= kMaxCopied) return multiply_out(std::move(atoms), conjunctions);
    for (const Term conjunction : conjunctions) atoms.push_back(name_formula(conjunction));
    emit(atoms);
  }

  void multiply_out(std::vector<Term> rest, Terms conjunctions) {
    const auto width = [&](Term formula) { return terms_.op(formula) == Op::Or ? terms_.args(formula).size() : 2; };
    const Term first = conjunctions[0];
    std::uint64_t product = width(first);
    for (const Term other : conjunctions.subspan(1)) {
      const bool fits = product * width(other) <= kMaxProductSize;
      if (fits) product *= width(other);
      rest.push_back(fits ? other : name_formula(other));
    }
    const auto branch = [&](Terms parts) {
      open_.push_back(rest);
      open_.back().insert(open_.back().end(), parts.begin(), parts.end());
    };
    ++expansions_[first.code()];
    const std::span<const Term> args = terms_.args(first);
    if (terms_.op(first) == Op::Or) {
      for (auto arg = args.rbegin(); arg != args.rend(); ++arg) branch({~*arg});
    } else {
      branch({args[0], (terms_.op(first) == Op::Equal ? ~args[1] : args[2]) ^ first.negated()});
      branch({~args[0], args[1] ^ first.negated()});
    }
  }

  /// A quantifier or a `distinct`, with its sign, as a formula without it at the top.
  Term opened(Term formula) {
    Term& result = openings_[formula.code()];
    if (result.valid()) return result;
    if (terms_.op(formula) == Op::Forall) return result = formula.negated() ? skolemized(~formula) : body(formula);
    const std::span<const Term> args = terms_.args(formula);
    std::vector<Term> equalities;
    for (std::size_t i = 0; i < args.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) equalities.push_back(terms_.equal(args[j], args[i]));
    }
    return result = ~terms_.make_or(equalities) ^ formula.negated();
  }

  const std::vector<Term>& own_variables(Term forall) {
    std::vector<Term>& variables = own_variables_[forall];
    if (!variables.empty()) return variables;
    for (const Term bound : variables_of(terms_, forall)) {
      variables.push_back(terms_.make(Op::Variable, terms_.sort(bound), {}, variable_count_++));
    }
    return variables;
  }

  Term body(Term forall) { return substitution_.open(body_of(terms_, forall), own_variables(forall)); }

  /// Substituting the witnesses copies the body, which under nested equivalences would take exponential room. So once
  /// there are many terms, the variables stay, and are only tied to the witnesses.
  Term skolemized(Term forall) {
    std::vector<Term> witnesses;
    for (const Term bound : variables_of(terms_, forall)) witnesses.push_back(hidden_call(forall, terms_.sort(bound)));
    if (terms_.size() < term_limit_) return ~substitution_.open(body_of(terms_, forall), witnesses);
    std::vector<Term> parts = {~body(forall)};
    for (std::size_t i = 0; i < witnesses.size(); ++i) {
      parts.push_back(~terms_.equal(own_variables(forall)[i], witnesses[i]));
    }
    return terms_.make_or(parts);
  }

  /// A new function on the free variables of `term`.
  Term hidden_call(Term term, Sort range) {
    const auto done = [&](Term part) { return !terms_.is_open(part) || free_variables_.contains(part.index()); };
    walk_up(terms_, term, stack_, done, [&](Term part) {
      watch_.note();
      std::vector<Term> variables;
      if (terms_.op(part) == Op::Variable) variables.push_back(part);
      for (const Term arg : terms_.args(part)) {
        const std::vector<Term>& below = free_variables_[arg.index()];
        variables.insert(variables.end(), below.begin(), below.end());
      }
      std::ranges::sort(variables);
      variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
      free_variables_[part.index()] = std::move(variables);
    });
    const std::vector<Term>& variables = free_variables_[term.index()];
    std::vector<Sort> domain;
    domain.reserve(variables.size());
    for (const Term variable : variables) domain.push_back(terms_.sort(variable));
    return terms_.call(terms_.declare("hidden", domain, range), variables);
  }

  /// A literal that implies the formula.
  Term name_formula(Term formula) {
    if (!names_[formula].valid()) names_.set(formula, hidden_call(formula, Sort::Bool));
    const Term name = names_[formula] ^ formula.negated();
    if (defined_.insert(formula.code()).second) definitions_.emplace_back(name, formula);
    return name;
  }

  [[nodiscard]] bool needs_name(Term term) const {
    const Op op = terms_.op(term);
    return op != Op::True && op != Op::Call && op != Op::Variable && op != Op::Construct;
  }

  /// The term with only calls, variables and values in it.
  Term plain(Term root) {
    if (root.negated() && root != kFalse) return name_value(root);
    const auto done = [&](Term term) { return plain_[term].valid(); };
    const auto children = [&](Term term) { return needs_name(term) ? std::span<const Term>() : terms_.args(term); };
    walk_up(root, stack_, done, children, [&](Term term) {
      const Term result = needs_name(term) ? name_value(term) : terms_.op(term) == Op::Call ? plain_call(term) : term;
      plain_.set(term, sizes_[result] > kMaxTermSize ? name_large(result) : result);
    });
    return plain_[root] ^ root.negated();
  }

  /// On the plain forms of its arguments, and without its sign.
  Term plain_call(Term call) {
    std::vector<Term> args;
    std::uint32_t size = 1;
    for (const Term arg : terms_.args(call)) {
      args.push_back(plain(arg));
      size += sizes_[args.back()];
    }
    const Term result = terms_.rebuild(call.positive(), args);
    sizes_.set(result, size);
    return result;
  }

  /// A hidden call that is equal to a formula or a conditional term.
  Term name_value(Term term) {
    Term& name = value_names_[term.code()];
    if (name.valid()) return name;
    name = hidden_call(term, terms_.sort(term));
    if (terms_.sort(term) == Sort::Bool) {
      open_.push_back({terms_.equal(name, term)});
    } else {
      open_.push_back({~terms_.arg(term, 0), terms_.equal(name, terms_.arg(term, 1))});
      open_.push_back({terms_.arg(term, 0), terms_.equal(name, terms_.arg(term, 2))});
    }
    return name;
  }

  Term name_large(Term call) {
    const Term name = hidden_call(call, terms_.sort(call));
    if (terms_.sort(call) != Sort::Bool) {
      flattener_.add_clause({terms_.equal(name, call)});
    } else {
      flattener_.add_clause({~name, call});
      flattener_.add_clause({name, ~call});
    }
    return name;
  }

  Term plain_atom(Term atom) {
    if (terms_.op(atom) == Op::Variable) return atom;
    if (terms_.op(atom) == Op::Call) return plain_call(atom) ^ atom.negated();
    const Term left = plain(terms_.arg(atom, 0));
    return terms_.equal(left, plain(terms_.arg(atom, 1))) ^ atom.negated();
  }

  /// A long clause is cut, and goes on under a name.
  void emit(Terms atoms) {
    std::vector<Term> literals;
    std::size_t size = 0;
    in_clause_.clear_scope();
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      if (size > kMaxClauseSize && i > 1 && i + 1 < atoms.size()) {
        literals.push_back(name_formula(terms_.make_or(atoms.subspan(i))));
        break;
      }
      literals.push_back(plain_atom(atoms[i]));
      walk_up(
          terms_, literals.back(), stack_, [&](Term term) { return in_clause_[term] != 0; },
          [&](Term term) {
            in_clause_.set(term, 1);
            ++size;
          });
    }
    flattener_.add_clause(literals);
  }

  TermTable& terms_;
  Flattener& flattener_;
  Watch watch_;
  Substitution substitution_;
  std::uint32_t term_limit_;
  std::uint32_t variable_count_ = 0;
  std::vector<std::vector<Term>> open_;
  std::vector<std::pair<Term, Term>> definitions_;  // a name, and the formula that it must imply

  // By the code of a term, with its sign.
  std::unordered_map<std::uint32_t, std::uint32_t> expansions_;
  std::unordered_map<std::uint32_t, Term> openings_;
  std::unordered_map<std::uint32_t, Term> value_names_;
  std::unordered_set<std::uint32_t> defined_;

  std::unordered_map<std::uint32_t, std::vector<Term>> free_variables_;  // by index
  std::map<Term, std::vector<Term>> own_variables_;
  TermMap<Term> names_;
  TermMap<Term> plain_;
  TermMap<std::uint32_t> sizes_;
  TermMap<std::uint8_t> in_clause_;
  std::vector<Term> stack_;
};

}  // namespace

bool is_searchable(const TermTable& terms, Sort sort) {
  if (terms.is_generic(sort)) return false;
  if (terms.kind(sort) != SortKind::Datatype) return sort == Sort::Bool || terms.kind(sort) == SortKind::Declared;
  const std::vector<Symbol>& constructors = terms.constructors(sort);
  return terms.info(sort).arguments.empty() && constructors.size() < kNoValue &&
         std::ranges::all_of(constructors, [&](Symbol constructor) { return terms.info(constructor).domain.empty(); });
}

Term find_unsupported(const TermTable& terms, Terms formulas) {
  Term found;
  for_subterms(terms, formulas, [&](Term term) {
    const Op op = terms.op(term);
    bool fits =
        op == Op::True || role(op) == OpRole::Core || op == Op::Construct || op == Op::Bound || op == Op::Forall;
    if (op == Op::Call) {
      const SymbolInfo& info = terms.info(terms.symbol(term));
      fits = !terms.is_generic(info.range) &&
             std::ranges::none_of(info.domain, [&](Sort sort) { return terms.is_generic(sort); });
    }
    if (!found.valid() && !(fits && is_searchable(terms, terms.sort(term)))) found = term;
  });
  return found;
}

Theory clausify(TermTable& terms, Terms formulas, Span<Symbol> symbols, Watch watch) {
  const auto refuse = [&](Sort sort, const std::string& where) {
    throw Unsupported("finite models need declared sorts, enumerations and Bool, without parameters, but " + where +
                      " has the sort " + print_sort(terms, sort));
  };
  Theory theory;
  Flattener flattener(terms, theory);
  for (const Symbol symbol : symbols) {
    const SymbolInfo& info = terms.info(symbol);
    for (const Sort sort : info.domain) {
      if (!is_searchable(terms, sort)) refuse(sort, "an argument of " + quote_symbol(info.name));
    }
    if (!is_searchable(terms, info.range)) refuse(info.range, quote_symbol(info.name));
    flattener.function_number(symbol);
  }
  if (const Term term = find_unsupported(terms, formulas); term.valid()) refuse(terms.sort(term), "a term");
  for_subterms(terms, formulas, [&](Term term) {
    flattener.sort_number(terms.sort(term));
    if (terms.op(term) == Op::Call) flattener.function_number(terms.symbol(term));
  });
  theory.visible = theory.functions.size();
  Clausifier clausifier(terms, flattener, watch);
  for (const Term formula : formulas) clausifier.add(formula);
  return theory;
}

}  // namespace probant::finite
