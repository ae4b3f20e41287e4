// The values of datatypes, and how many there are.
#pragma once

#include "checker/theories/datatypes/terms.hpp"

namespace probant::check {

class DatatypeValues : public DatatypeTerms {
 public:
  using DatatypeTerms::DatatypeTerms;

  Term evaluate(Model& /*model*/, Term term, TermSpan args) override {
    const Node node = terms_[term];
    if (node.op == Op::Construct) return terms_.make(Op::Record, node.sort, node.data, args);
    const Node& selector = terms_[node.data];
    return constructor_of(args[0]) == selector.meaning ? terms_.arg(args[0], selector.data) : kNone;
  }

  /// A selector on another constructor is left open.
  Term open_condition(Term application) override {
    if (!terms_.is(application, Op::Field)) return kNone;
    const Term constructor = terms_[terms_[application].data].meaning;
    return negate(test(constructor, terms_.arg(application, 0)));
  }

  std::vector<Sort> parts(Sort sort) override {
    std::vector<Sort> result;
    for (const Term constructor : constructors(sort)) {
      for (const Sort field : field_sorts(sort, constructor)) result.push_back(field);
    }
    return result;
  }

  Measure measure(Model& model, Sort sort) override {
    Measure sum{.size = 0};
    for (const Term constructor : constructors(sort)) {
      const Measure product = measure_constructor(model, sort, constructor);
      sum = {capped(sum.size + product.size), std::min(sum.height, product.height)};
    }
    return sum;
  }

  /// The first of the constructors of least height, on defaults.
  Term make_default(Model& model, Sort sort) override {
    const auto height = [&](Term constructor) { return measure_constructor(model, sort, constructor).height; };
    const Term constructor = std::ranges::min(constructors(sort), {}, height);
    std::vector<Term> fields = field_sorts(sort, constructor);
    for (Term& field : fields) field = model.default_value(field);
    return terms_.make(Op::Record, sort, constructor, fields);
  }

  Term nth_value(Sort sort, u32 index) override {
    const TermSpan all = terms_.args(terms_[terms_[sort].data].meaning);
    require(std::ranges::all_of(all, [&](Term constructor) { return terms_[constructor].arity == 0; }),
            "a quantifier ranges over a sort that cannot be enumerated");
    return terms_.make(Op::Record, sort, all[index]);
  }

 private:
  std::vector<Sort> field_sorts(Sort datatype, Term constructor) {
    const std::vector<Sort> values = terms_.copy_args(datatype);
    std::vector<Sort> sorts = terms_.copy_args(constructor);
    for (Sort& sort : sorts) sort = build_.substitute(sort, values);
    return sorts;
  }

  Measure measure_constructor(Model& model, Sort sort, Term constructor) {
    Measure product{.size = 1, .height = 1};
    for (const Sort field : field_sorts(sort, constructor)) {
      const Measure part = estimate(model, field);
      product = {capped(product.size * part.size), std::max(product.height, part.height + 1)};
    }
    return product;
  }
};

}  // namespace probant::check
