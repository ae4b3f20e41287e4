#include "solver/api/model_text.hpp"

#include <algorithm>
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

/// `sorts` has the domain and then the range.
std::string print_definition(const TermTable& terms, Symbol symbol, const std::vector<Sort>& sorts,
                             const std::string& body) {
  std::string text = "  (define-fun " + quote_symbol(terms.info(symbol).name) + " (";
  for (std::size_t i = 0; i + 1 < sorts.size(); ++i) {
    text.append(i > 0 ? " (" : "(").append(parameter(i)).append(" ").append(print_sort(terms, sorts[i])) += ')';
  }
  return text + ") " + print_sort(terms, sorts.back()) + " " + body + ")\n";
}

}  // namespace

std::string print_model(TermTable& terms, Model& model, Span<Symbol> symbols) {
  // A polymorphic symbol has a table for each instance that the model mentions.
  std::map<Symbol, std::map<std::vector<Sort>, std::vector<Model::Entry>>> tables;
  for (const Model::Entry& entry : model.entries()) {
    if (terms.op(entry.point) != Op::Call) continue;
    std::vector<Sort> sorts;
    for (const Term arg : terms.args(entry.point)) sorts.push_back(terms.sort(arg));
    sorts.push_back(terms.sort(entry.point));
    tables[terms.symbol(entry.point)][sorts].push_back(entry);
  }
  std::string text = "(\n";
  for (const Symbol symbol : symbols) {
    const SymbolInfo& info = terms.info(symbol);
    std::vector<Sort> declared(info.domain.begin(), info.domain.end());
    declared.push_back(info.range);
    if (std::ranges::none_of(declared, [&](Sort sort) { return terms.is_generic(sort); }))
      tables[symbol].try_emplace(declared);
    for (const auto& [sorts, entries] : tables[symbol]) {
      const Sort range = sorts.back();
      const auto constant = [&] { return terms.make(Op::Call, range, {}, static_cast<std::uint32_t>(symbol)); };
      text += print_definition(terms, symbol, sorts,
                               info.domain.empty() ? print_term(terms, model.evaluate(constant()))
                                                   : print_table(terms, entries, model.default_value(range)));
    }
  }
  return text + ")";
}

}  // namespace probant::api
