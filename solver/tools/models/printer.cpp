#include "solver/tools/models/printer.hpp"

#include <algorithm>
#include <string_view>

#include "solver/api/model_text.hpp"
#include "solver/finite/to_model.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::models {

namespace {

using finite::Cell;
using finite::Layout;
using finite::Tables;

/// The rest of an object that has its sizes.
std::string finish_summary(JsonWriter& json, const Summary& summary) {
  json.key("models").number(summary.models);
  json.key("exhaustive").boolean(summary.exhaustive).key("certified").boolean(summary.certified);
  if (!summary.reason.empty()) json.key("unknown").string(summary.reason);
  return json.end().finish();
}

/// A quoted name may hold a line break, which would end the comment.
std::string smtlib_comment(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  std::ranges::replace(text, '\r', ' ');
  return "; " + text + '\n';
}

std::string padded(const std::string& text, std::size_t width) { return std::string(width - text.size(), ' ') + text; }

}  // namespace

std::string Printer::element(std::uint32_t sort, finite::Value value) const {
  const finite::Carrier& carrier = problem_.theory.sorts[sort];
  if (!carrier.is_rigid()) return std::to_string(value);
  if (sort == finite::kBoolean) return value != 0 ? "T" : "F";
  return std::string(problem_.terms.info(problem_.terms.symbol(carrier.values[value])).name);
}

std::string Printer::describe(const finite::Sizes& sizes) const {
  const std::vector<std::uint32_t> sorts = problem_.declared_sorts();
  std::string text;
  for (const std::uint32_t sort : sorts) {
    text += (text.empty() ? "size " : ",") + (sorts.size() > 1 ? problem_.sort_name(sort) + '=' : "") +
            std::to_string(sizes[sort]);
  }
  return sorts.empty() ? "any size" : text;
}

/// The part of a table that starts at `first`, with the last argument across and the one before it down.
std::string Printer::grid(const Layout& layout, Tables tables, Cell first) const {
  const finite::Function& function = layout.signature_of(first);
  const std::size_t arity = function.domain.size();
  const std::uint32_t columns = layout.size(function.domain.back());
  std::string title = problem_.function_name(layout.function_of(first));
  for (std::size_t i = 0; i + 2 < arity; ++i) {
    title += (i == 0 ? "(" : "") + element(function.domain[i], layout.args(first)[i]) + (i + 3 < arity ? "," : ",_,_)");
  }
  std::vector<std::vector<std::string>> rows = {{title}};
  for (std::uint32_t column = 0; column < columns; ++column) rows[0].push_back(element(function.domain.back(), column));
  for (std::uint32_t row = 0; row < (arity == 1 ? 1 : layout.size(function.domain[arity - 2])); ++row) {
    rows.push_back({arity == 1 ? "" : element(function.domain[arity - 2], row)});
    for (const finite::Value value : tables.subspan(first + row * columns, columns)) {
      rows.back().push_back(element(function.range, value));
    }
  }
  std::size_t widths[2] = {0, 0};  // of the margin, and of the other columns
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i > 0 ? 1 : 0] = std::max(widths[i > 0 ? 1 : 0], row[i].size());
  }
  std::string text = "\n";
  for (const std::vector<std::string>& row : rows) {
    text += "  " + padded(row[0], widths[0]) + " |";
    for (std::size_t i = 1; i < row.size(); ++i) text += padded(row[i], widths[1] + 1);
    text += '\n';
    if (&row != rows.data()) continue;
    text += "  " + std::string(widths[0] + 1, '-') + '+' + std::string(columns * (widths[1] + 1), '-') + '\n';
  }
  return text;
}

std::string Printer::table(const Layout& layout, Tables tables, std::uint32_t function) const {
  const std::vector<std::uint32_t>& domain = layout.theory().functions[function].domain;
  const std::uint32_t part =
      domain.size() > 2 ? layout.strides(function)[domain.size() - 3] : layout.table_size(function);
  std::string text;
  for (Cell first = layout.first_cell(function); first < layout.first_cell(function + 1); first += part) {
    text += grid(layout, tables, first);
  }
  return text;
}

/// An object that has only its sizes so far, or its number too.
JsonWriter Printer::start_json(const finite::Sizes& sizes, std::optional<std::uint64_t> number) const {
  JsonWriter json(JsonWriter::Spacing::Tight);
  json.object();
  if (number) json.key("model").number(*number);
  json.key("sizes").object();
  for (const std::uint32_t sort : problem_.declared_sorts()) json.key(problem_.sort_name(sort)).number(sizes[sort]);
  json.end();
  return json;
}

/// Arrays nested as deep as the function has arguments.
void Printer::write_table(JsonWriter& json, const Layout& layout, Tables tables, std::uint32_t function) const {
  const finite::Function& signature = layout.theory().functions[function];
  std::size_t depth = 0;
  for (Cell cell = layout.first_cell(function); cell < layout.first_cell(function + 1); ++cell) {
    const std::span<const finite::Value> args = layout.args(cell);
    // The arrays of the arguments up to the last one that is not 0 go on.
    const std::size_t kept = args.rend() - std::find_if(args.rbegin(), args.rend(), [](auto arg) { return arg != 0; });
    for (; depth > kept; --depth) json.end();
    for (; depth < args.size(); ++depth) json.array();
    if (signature.range == finite::kBoolean) {
      json.boolean(tables[cell] != 0);
    } else if (problem_.theory.sorts[signature.range].is_rigid()) {
      json.string(element(signature.range, tables[cell]));
    } else {
      json.number(tables[cell]);
    }
  }
  for (; depth > 0; --depth) json.end();
}

std::string Printer::model(const Layout& layout, Tables tables, std::uint64_t number) {
  const finite::Theory& theory = layout.theory();
  if (style_ == Style::Json) {
    JsonWriter json = start_json(layout.sizes(), number);
    json.key("verified").boolean(checked_).key("tables").object();
    for (std::uint32_t function = 0; function < theory.visible; ++function) {
      write_table(json.key(problem_.function_name(function)), layout, tables, function);
    }
    return json.end().end().finish();
  }
  const std::string title = "model " + std::to_string(number) + ", " + describe(layout.sizes());
  if (style_ == Style::SmtLib) {
    std::vector<Symbol> symbols;
    for (std::uint32_t function = 0; function < theory.visible; ++function)
      symbols.push_back(theory.functions[function].symbol);
    Model model = finite::to_model(problem_.terms, layout, tables);
    return smtlib_comment(title) + api::print_model(problem_.terms, model, symbols, {}) + '\n';
  }
  std::string constants;
  std::string grids;
  for (std::uint32_t function = 0; function < theory.visible; ++function) {
    const finite::Function& own = theory.functions[function];
    if (!own.domain.empty()) {
      grids += table(layout, tables, function);
      continue;
    }
    constants += "  " + problem_.function_name(function) + " = " +
                 element(own.range, tables[layout.first_cell(function)]) + '\n';
  }
  return title + (constants.empty() ? "\n" : "\n\n") + constants + grids + '\n';
}

std::string Printer::summary(const Summary& summary) const {
  if (style_ == Style::Json) {
    JsonWriter json = start_json(summary.sizes, std::nullopt);
    return finish_summary(json, summary);
  }
  std::string text = describe(summary.sizes) + ": ";
  if (summary.models > 0) {
    text += counted(summary.models, "model") + ", " + (checked_ ? "verified" : "not verified");
    if (summary.exhaustive) text += "; no other up to isomorphism (not certified)";
    if (!summary.reason.empty()) text += "; others ";
  } else if (summary.exhaustive) {
    text += summary.certified ? "no model (certified)" : "no model (not certified)";
    if (!summary.reason.empty()) text += "; the proof is ";
  }
  if (!summary.reason.empty()) text += "unknown (" + summary.reason + ')';
  return style_ == Style::SmtLib ? smtlib_comment(text) : text + '\n';
}

std::string unknown_summary(Style style, const std::string& reason) {
  if (style == Style::Json) {
    JsonWriter json(JsonWriter::Spacing::Tight);
    return finish_summary(json.object().key("sizes").object().end(), {{}, 0, false, false, reason});
  }
  const std::string text = "unknown (" + reason + ')';
  return style == Style::SmtLib ? smtlib_comment(text) : text + '\n';
}

}  // namespace probant::tools::models
