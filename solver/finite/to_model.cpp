#include "solver/finite/to_model.hpp"

namespace probant::finite {

Model to_model(TermTable& terms, const Layout& layout, Tables tables) {
  const Theory& theory = layout.theory();
  Model model(terms);
  std::vector<std::vector<Term>> elements;
  for (const Carrier& carrier : theory.sorts) {
    const std::uint32_t size = layout.size(elements.size());
    std::vector<Term>& own = elements.emplace_back(carrier.values);
    while (own.size() < size) own.push_back(model.new_element(carrier.sort));
  }
  std::vector<Term> args;
  for (Cell cell = 0; cell < tables.size(); ++cell) {
    const Function& function = layout.signature_of(cell);
    const Term value = elements[function.range][tables[cell]];
    if (value == model.default_value(theory.sorts[function.range].sort)) continue;
    args.clear();
    for (const Value arg : layout.args(cell)) args.push_back(elements[function.domain[args.size()]][arg]);
    model.set(terms.call(function.symbol, args), value);
  }
  return model;
}

}  // namespace probant::finite
