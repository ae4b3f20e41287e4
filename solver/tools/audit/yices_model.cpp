// Yices's own syntax for models: `(= x VALUE)`, and a table for each function and array.
//
//     (= f @fun_7)
//     (function @fun_7 (type (FunType2 U Int Bool)) (= (@fun_7 @const_3 5) true) (default false))
//
// An element does not show its sort, so that comes from the declaration or from the table's type.
#include <map>

#include "solver/terms/print.hpp"
#include "solver/tools/audit/foreign_model.hpp"

namespace probant::tools::audit {

namespace {

class YicesModel {
 public:
  YicesModel(const SyntaxTree& script, const ScriptQuery& query, const SyntaxTree& model)
      : script_(script), model_(model) {
    for (const Node command : query.context) {
      if (const auto declaration = read_declaration(script, command)) {
        declared_.emplace(script.name(command + 2), *declaration);
      }
    }
    for (const Node root : model.roots()) {
      if (model.head(root) == "function" && model.children(root).size() > 2) tables_[model.name(root + 2)] = root;
    }
  }

  std::string run() {
    for (const Node root : model_.roots()) {
      const Nodes parts = model_.children(root);
      if (parts.size() < 3) continue;
      const bool is_table = model_.head(root) == "function";
      const std::string_view name = model_.name(parts[1]);
      const auto declared = declared_.find(name);
      const auto table = tables_.find(is_table ? name : model_.name(parts[2]));
      if (declared != declared_.end() && !declared->second.domain.empty()) {
        if (table != tables_.end()) define_function(name, table->second);
      } else if (is_table) {
        define_array(name, root);
      } else if (declared != declared_.end()) {
        const std::string sort = script_.spell(declared->second.range);
        text_ += "(define-fun " + quote_symbol(name) + " () " + sort + " " + value(parts[2], sort) + ")\n";
      }
    }
    return text_;
  }

 private:
  struct Table {
    std::vector<std::string> sorts;              // of the arguments, and last of the result
    std::vector<std::vector<std::string>> rows;  // likewise
    std::optional<std::string> otherwise;
  };

  [[nodiscard]] std::string value(Node node, const std::string& sort) const {
    const std::string text = model_.spell(node);
    return text.starts_with("@const_") ? "(as " + text + " " + sort + ")" : text;
  }

  [[nodiscard]] Table read_table(Node root) const {
    Table table;
    for (const Node entry : model_.children(root)) {
      const Nodes parts = model_.children(entry);
      if (model_.head(entry) == "type" && parts.size() == 2) {
        for (const Node sort : model_.children(parts[1])) {
          if (sort != parts[1] + 1) table.sorts.push_back(model_.spell(sort));
        }
      }
      if (parts.empty()) continue;
      if (table.sorts.size() < 2) throw UnreadableModel("a function has no type");
      if (model_.head(entry) == "default") table.otherwise = value(parts.back(), table.sorts.back());
      if (model_.head(entry) != "=") continue;
      const Nodes call = parts.size() == 3 ? model_.children(parts[1]) : Nodes();
      if (call.size() != table.sorts.size()) throw UnreadableModel("an entry does not fit its function's type");
      std::vector<std::string>& row = table.rows.emplace_back();
      for (std::size_t i = 1; i < call.size(); ++i) row.push_back(value(call[i], table.sorts[i - 1]));
      row.push_back(value(parts[2], table.sorts.back()));
    }
    if (table.sorts.empty()) throw UnreadableModel("a function has no type");
    return table;
  }

  /// For where a table has no default.
  std::string declare_rest(const std::string& signature) {
    std::string name = "rest@" + std::to_string(++rests_);
    text_ += "(declare-fun " + name + " " + signature + ")\n";
    return name;
  }

  void define_function(std::string_view name, Node root) {
    const Table table = read_table(root);
    const auto parameter = [](std::size_t position) { return "@arg_" + std::to_string(position); };
    std::string parameters;
    std::string sorts;
    std::string arguments;
    for (std::size_t i = 0; i + 1 < table.sorts.size(); ++i) {
      parameters += "(" + parameter(i) + " " + table.sorts[i] + ")";
      sorts += " " + table.sorts[i];
      arguments += " " + parameter(i);
    }
    std::string body;
    for (const std::vector<std::string>& row : table.rows) {
      body += "(ite (and";
      for (std::size_t i = 0; i + 1 < row.size(); ++i) body += " (= " + parameter(i) + " " + row[i] + ")";
      body += ") " + row.back() + " ";
    }
    body += table.otherwise ? *table.otherwise
                            : "(" + declare_rest("(" + sorts + ") " + table.sorts.back()) + arguments + ")";
    body.append(table.rows.size(), ')');
    text_ += "(define-fun " + quote_symbol(name) + " (" + parameters + ") " + table.sorts.back() + " " + body + ")\n";
  }

  void define_array(std::string_view name, Node root) {
    const Table table = read_table(root);
    if (table.sorts.size() != 2) return;
    const std::string sort = "(Array " + table.sorts[0] + " " + table.sorts[1] + ")";
    std::string body;
    for (std::size_t i = 0; i < table.rows.size(); ++i) body += "(store ";
    body += table.otherwise ? "((as const " + sort + ") " + *table.otherwise + ")" : declare_rest("() " + sort);
    for (const std::vector<std::string>& row : table.rows) body += " " + row[0] + " " + row[1] + ")";
    text_ += "(define-fun " + quote_symbol(name) + " () " + sort + " " + body + ")\n";
  }

  const SyntaxTree& script_;
  const SyntaxTree& model_;
  std::map<std::string_view, Declaration> declared_;
  std::map<std::string_view, Node> tables_;
  std::string text_;
  std::uint64_t rests_ = 0;
};

}  // namespace

std::string standard_model(const SyntaxTree& script, const ScriptQuery& query, const std::string& model) {
  if (!model.starts_with("(=") && !model.starts_with("(function")) return model;
  const SyntaxTree tree(model, "model");
  return YicesModel(script, query, tree).run();
}

}  // namespace probant::tools::audit
