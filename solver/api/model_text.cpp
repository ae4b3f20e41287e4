#include "solver/api/model_text.hpp"

#include <map>
#include <vector>

#include "solver/terms/print.hpp"

namespace probant::api {

namespace {

std::string parameter(std::size_t position) { return "x!" + std::to_string(position); }

/// The condition that the parameters are the point's arguments.
std::string print_point(const TermTable& terms, Term point) {
  const std::span<const Term> args = terms.args(point);
  std::string text;
  for (std::size_t i = 0; i < args.size(); ++i) {
    text.append(i > 0 ? " (= " : "(= ").append(parameter(i)).append(" ").append(print_term(terms, args[i])) += ')';
  }
  return args.size() == 1 ? text : "(and " + text + ")";
}

std::string print_table(const TermTable& terms, const std::vector<Model::Entry>& entries, Term otherwise) {
  std::string text;
  std::size_t open = 0;
  for (const auto& [point, value] : entries) {
    if (value == otherwise) continue;
    text += "(ite " + print_point(terms, point) + " " + print_term(terms, value) + " ";
    ++open;
  }
  return text.append(print_term(terms, otherwise)).append(open, ')');
}

}  // namespace

std::string print_model(TermTable& terms, Model& model, Span<Symbol> symbols) {
  std::map<Symbol, std::vector<Model::Entry>> tables;
  for (const Model::Entry& entry : model.entries()) {
    if (terms.op(entry.point) == Op::Call && !terms.args(entry.point).empty()) {
      tables[terms.symbol(entry.point)].push_back(entry);
    }
  }
  std::string text = "(\n";
  for (const Symbol symbol : symbols) {
    const SymbolInfo& info = terms.info(symbol);
    text += "  (define-fun " + quote_symbol(info.name) + " (";
    for (std::size_t i = 0; i < info.domain.size(); ++i) {
      text.append(i > 0 ? " (" : "(").append(parameter(i)).append(" ").append(print_sort(terms, info.domain[i])) += ')';
    }
    text += ") " + print_sort(terms, info.range) + " ";
    text += info.domain.empty() ? print_term(terms, model.evaluate(terms.call(symbol, {})))
                                : print_table(terms, tables[symbol], model.default_value(info.range));
    text += ")\n";
  }
  return text + ")";
}

}  // namespace probant::api
