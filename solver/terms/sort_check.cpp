#include "solver/terms/sort_check.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "solver/terms/bitvector.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/sorts.hpp"

namespace probant {

namespace {

/// Matches the declared sorts of a symbol with those of one use of it. Unlike `SortMatch`, it makes no sort.
class InstanceTest {
 public:
  /// The sort parameters of a polymorphic symbol are variables, and so are `datatype_parameters`.
  InstanceTest(const TermTable& terms, Span<Sort> datatype_parameters)
      : terms_(terms), datatype_parameters_(datatype_parameters) {}

  bool matches(Sort declared, Sort actual) {
    for (std::vector<std::pair<Sort, Sort>> stack{{declared, actual}}; !stack.empty();) {
      const auto [pattern, sort] = stack.back();
      stack.pop_back();
      if (!met_.emplace(pattern, sort).second) continue;
      const SortInfo& wanted = terms_.info(pattern);
      const SortInfo& given = terms_.info(sort);
      if (wanted.kind == SortKind::Parameter || std::ranges::count(datatype_parameters_, pattern) > 0) {
        if (values_.try_emplace(pattern, sort).first->second != sort) return false;
        continue;
      }
      if (wanted.kind != given.kind || wanted.declaration != given.declaration) return false;
      for (std::size_t i = 0; i < wanted.arguments.size(); ++i) {
        stack.emplace_back(wanted.arguments[i], given.arguments[i]);
      }
    }
    return true;
  }

 private:
  const TermTable& terms_;
  Span<Sort> datatype_parameters_;
  std::map<Sort, Sort> values_;
  std::set<std::pair<Sort, Sort>> met_;
};

class SortRules {
 public:
  SortRules(const TermTable& terms, Sort sort, Terms args, std::uint32_t data)
      : terms_(terms), sort_(sort), args_(args), data_(data) {}

  [[nodiscard]] bool hold_for(Op op) const {
    const bool boolean = sort_ == Sort::Bool;
    switch (op) {
      case Op::True: return boolean && args_.empty();
      case Op::Variable:
      case Op::Bound:
      case Op::Number: return args_.empty();
      case Op::Element: return args_.empty() && terms_.kind(sort_) == SortKind::Declared;
      case Op::Call: return fits_symbol({});
      case Op::Or: return boolean && args_.size() >= 2 && all_are(Sort::Bool);
      case Op::Equal: return boolean && args_.size() == 2 && all_are(of(0));
      case Op::Distinct: return boolean && args_.size() >= 2 && all_are(of(0));
      case Op::Ite: return are({Sort::Bool, sort_, sort_});
      case Op::LessEqual: return boolean && args_.size() == 2 && is_numeric(of(0)) && all_are(of(0));
      case Op::Add:
      case Op::Multiply: return is_numeric(sort_) && args_.size() >= 2 && all_are(sort_);
      case Op::Subtract: return is_numeric(sort_) && !args_.empty() && all_are(sort_);
      case Op::Divide: return sort_ == Sort::Real && are({sort_, sort_});
      case Op::IntDivide:
      case Op::Modulo: return sort_ == Sort::Int && are({sort_, sort_});
      case Op::ToReal: return sort_ == Sort::Real && are({Sort::Int});
      case Op::ToInt: return sort_ == Sort::Int && are({Sort::Real});
      case Op::Concat: return has_words(2) && width(sort_) == width(of(0)) + width(of(1));
      case Op::Extract: return has_words(1) && width(sort_) > 0 && data_ + width(sort_) <= width(of(0));
      case Op::Repeat: return has_words(1) && width(sort_) > 0 && width(sort_) % width(of(0)) == 0;
      case Op::BvNot: return has_words(1) && all_are(sort_);
      case Op::BvAnd:
      case Op::BvOr:
      case Op::BvXor:
      case Op::BvAdd:
      case Op::BvSubtract:
      case Op::BvMultiply:
      case Op::BvDivide:
      case Op::BvRemainder:
      case Op::ShiftLeft:
      case Op::ShiftRight:
      case Op::ShiftRightSigned: return has_words(2) && all_are(sort_);
      case Op::BvLessEqual: return boolean && has_words(2) && all_are(of(0));
      case Op::Bit: return boolean && args_.size() == 2 && is_position_in(args_[1], of(0));
      case Op::BvToInt: return sort_ == Sort::Int && has_words(1);
      case Op::IntToBv: return width(sort_) > 0 && are({Sort::Int});
      case Op::Select:
        return starts_with_array() && sort_ == element_sort(terms_, of(0)) && are({of(0), index_sort(terms_, of(0))});
      case Op::Store: return is_array(sort_) && are({sort_, index_sort(terms_, sort_), element_sort(terms_, sort_)});
      case Op::ConstArray: return is_array(sort_) && are({element_sort(terms_, sort_)});
      case Op::ArrayDiff: return starts_with_array() && sort_ == index_sort(terms_, of(0)) && are({of(0), of(0)});
      case Op::Construct: return is_datatype(sort_) && fits_symbol(terms_.info(symbol().range).arguments);
      case Op::Selector: return symbol().field > 0 && fits_symbol(terms_.info(symbol().domain[0]).arguments);
      case Op::Forall: return boolean && args_.size() >= 2 && of(args_.size() - 1) == Sort::Bool && binds_variables();
      case Op::Par: return boolean && are({Sort::Bool});
      case Op::Choice: return args_.size() == 1 && is_variable_of(args_[0]);
      case Op::Patterns: return true;
    }
    return false;
  }

 private:
  [[nodiscard]] Sort of(std::size_t position) const { return terms_.sort(args_[position]); }
  /// 0 for a sort that is no bit-vector.
  [[nodiscard]] std::uint64_t width(Sort sort) const {
    return is_bitvector(terms_, sort) ? terms_.info(sort).declaration : 0;
  }
  [[nodiscard]] bool is_array(Sort sort) const { return terms_.kind(sort) == SortKind::Array; }
  [[nodiscard]] bool is_datatype(Sort sort) const { return terms_.kind(sort) == SortKind::Datatype; }
  [[nodiscard]] const SymbolInfo& symbol() const { return terms_.info(Symbol{data_}); }

  [[nodiscard]] bool are(Span<Sort> sorts) const {
    return std::ranges::equal(args_, sorts, [&](Term arg, Sort sort) { return terms_.sort(arg) == sort; });
  }
  [[nodiscard]] bool all_are(Sort sort) const {
    return std::ranges::all_of(args_, [&](Term arg) { return terms_.sort(arg) == sort; });
  }
  [[nodiscard]] bool has_words(std::size_t count) const {
    return args_.size() == count && std::ranges::all_of(args_, [&](Term arg) { return width(terms_.sort(arg)) > 0; });
  }
  [[nodiscard]] bool starts_with_array() const { return !args_.empty() && is_array(of(0)); }
  [[nodiscard]] bool is_position_in(Term position, Sort word) const {
    return terms_.is_number(position) && terms_.sort(position) == Sort::Int && terms_.number(position).sign() >= 0 &&
           terms_.number(position) < static_cast<std::int64_t>(width(word));
  }
  [[nodiscard]] bool binds_variables() const {
    return std::all_of(args_.begin(), args_.end() - 1, [&](Term arg) { return terms_.op(arg) == Op::Bound; });
  }
  [[nodiscard]] bool is_variable_of(Term forall) const {
    return terms_.op(forall) == Op::Forall && data_ + 1 < terms_.args(forall).size() &&
           terms_.sort(terms_.arg(forall, data_)) == sort_;
  }

  [[nodiscard]] bool fits_symbol(Span<Sort> datatype_parameters) const {
    const SymbolInfo& info = symbol();
    if (info.range == sort_ && are(info.domain)) return true;
    InstanceTest instance(terms_, datatype_parameters);
    const auto fits = [&](Sort declared, Term arg) { return instance.matches(declared, terms_.sort(arg)); };
    return instance.matches(info.range, sort_) && std::ranges::equal(info.domain, args_, fits);
  }

  const TermTable& terms_;
  Sort sort_;
  Terms args_;
  std::uint32_t data_;
};

[[noreturn]] void abort_at(const TermTable& terms, const std::string& what, Sort sort) {
  std::fprintf(stderr, "probant: an ill-sorted term was made: %s, of sort %s\n", what.c_str(),
               print_sort(terms, sort).c_str());
  std::abort();
}

}  // namespace

bool is_well_sorted(const TermTable& terms, Op op, Sort sort, Terms args, std::uint32_t data) {
  const auto has_wrong_sign = [&](Term arg) { return arg.negated() && terms.sort(arg) != Sort::Bool; };
  return std::ranges::none_of(args, has_wrong_sign) && SortRules(terms, sort, args, data).hold_for(op);
}

bool is_well_sorted(const TermTable& terms, const Rational& number, Sort sort) {
  if (sort == Sort::Real) return true;
  if (!number.is_integer()) return false;
  return sort == Sort::Int || (is_bitvector(terms, sort) && wrap(number, terms.info(sort).declaration) == number);
}

void require_well_sorted(const TermTable& terms, Op op, Sort sort, Terms args, std::uint32_t data) {
  if (is_well_sorted(terms, op, sort, args, data)) return;
  std::string what = "operator " + std::to_string(static_cast<int>(op)) + " on";
  for (const Term arg : args) what += " " + print_sort(terms, terms.sort(arg));
  abort_at(terms, what, sort);
}

void require_well_sorted(const TermTable& terms, const Rational& number, Sort sort) {
  if (!is_well_sorted(terms, number, sort)) abort_at(terms, "the number " + number.to_string(), sort);
}

}  // namespace probant
