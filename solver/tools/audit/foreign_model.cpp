// A model is checked by solving: its definitions replace the declarations, and the assertions stay.
//
// So whatever it does not fix is left to the solver: symbols that it omits, division by zero, a selector on another
// constructor, and elements of a declared sort that it does not name. Every doubt must be resolved that way, by leaving
// more open, since `unsat` will be called a fault.
#include "solver/tools/audit/foreign_model.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "solver/terms/print.hpp"
#include "solver/tools/audit/irrational.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::audit {

using input::Token;

namespace {

bool defines_function(CommandKind kind) {
  using enum CommandKind;
  return kind == DefineFun || kind == DefineConst || kind == DefineFunRec || kind == DefineFunsRec;
}

constexpr std::string_view kZ3Element = "!val!";

bool is_quantifier(std::string_view word) { return word == "forall" || word == "exists"; }

class Pinner {
 public:
  Pinner(const SyntaxTree& script, const ScriptQuery& query, std::string model)
      : script_(script), query_(query), model_(std::move(model), "model") {
    while (script.text().find(prefix_) != std::string::npos || model_.text().find(prefix_) != std::string::npos) {
      prefix_ += '!';
    }
    for (const Node command : query.context) survey(command);
    for (const Node root : model_.roots()) {
      const bool wraps = model_.head(root).empty() || model_.head(root) == "model";
      for (const Node entry : wraps ? model_.children(root) : Nodes{root}) read_entry(entry);
    }
  }

  PinnedQuery run() {
    PinnedQuery pinned;
    for (const auto& [name, declaration] : declared_) {
      if (definitions_.contains(name)) define_with_needs(name);
    }
    std::string sorts;
    std::string open;
    std::string rest;
    for (const Node command : query_.context) {
      const CommandKind kind = script_.kind(command);
      if (kind == CommandKind::DeclareFun || kind == CommandKind::DeclareConst) {
        const auto found = definitions_.find(script_.name(command + 2));
        if (found != definitions_.end() && found->second.state == State::Written) continue;
        if (found != definitions_.end()) pinned.ignored.emplace_back(found->first);
        open += script_.spell(command) + '\n';
      } else if (std::ranges::binary_search(query_.labels, command)) {
        rest += "(assert (or true " + script_.spell(command + 2) + "))\n";
      } else {
        (kind == CommandKind::Assert || defines_function(kind) ? rest : sorts) += script_.spell(command) + '\n';
      }
    }
    const std::string universes = state_universes();
    pinned.script = sorts + open + "; The model\n" + declare_elements() + universes + root_definitions_ + written_ +
                    "; The query\n" + rest + script_.spell(query_.command) + '\n';
    return pinned;
  }

 private:
  enum class State : std::uint8_t { Waiting, Open, Written, Ignored };
  struct Definition {
    Node command;
    State state = State::Waiting;
  };
  using Words = std::set<std::string_view>;

  void survey(Node command) {
    const CommandKind kind = script_.kind(command);
    if (kind == CommandKind::DeclareSort) sorts_.insert(script_.name(command + 2));
    if (const std::optional<Declaration> declaration = read_declaration(script_, command)) {
      declared_.emplace(script_.name(command + 2), *declaration);
    } else if (defines_function(kind)) {
      defined_.insert(script_.name(command + 2));
    }
    for (const Node label : script_.labels(command)) defined_.insert(script_.name(label));
    for (Node node = command; node < script_.after(command); ++node) {
      if (script_.token(node) == Token::Symbol) script_words_.insert(script_.name(node));
    }
  }

  void read_entry(Node entry) {
    const Nodes parts = model_.children(entry);
    const CommandKind kind = model_.kind(entry);
    if (model_.head(entry) == "forall") universes_.push_back(entry);
    if (kind == CommandKind::DeclareFun && parts.size() == 4 && is_element_name(model_.name(parts[1]))) {
      element_sorts_.emplace(model_.name(parts[1]), model_.spell(parts[3]));
    } else if ((kind == CommandKind::DefineFun && parts.size() == 5) ||
               (kind == CommandKind::DeclareFun && parts.size() == 4)) {
      if (defined_.contains(model_.name(parts[1]))) return;
      const auto [known, is_new] = definitions_.emplace(model_.name(parts[1]), Definition{entry});
      if (!is_new && model_.spell(known->second.command) != model_.spell(entry)) known->second.state = State::Ignored;
    }
  }

  [[nodiscard]] bool is_element_name(std::string_view name) const {
    return (name.starts_with('@') || name.find(kZ3Element) != std::string_view::npos) &&
           !script_words_.contains(name) && !definitions_.contains(name);
  }

  /// Depth first, as a solver prints a definition before or after those that it uses.
  void define_with_needs(std::string_view root) {
    for (std::vector<std::string_view> stack = {root}; !stack.empty();) {
      const std::string_view name = stack.back();
      Definition& definition = definitions_.at(name);
      if (definition.state == State::Waiting) {
        definition.state = State::Open;
        const Words bound = bound_names(definition.command, definition.command);
        for (Node node = definition.command + 3; node < model_.after(definition.command); ++node) {
          const auto need = definitions_.find(model_.name(node));
          if (need == definitions_.end() || need->second.state != State::Waiting) continue;
          if (!bound.contains(need->first)) stack.push_back(need->first);
        }
        continue;
      }
      stack.pop_back();
      if (definition.state != State::Open) continue;
      const std::size_t before = written_.size();
      try {
        write_definition(definition.command);
        definition.state = State::Written;
      } catch (const UnreadableModel&) {
        written_.resize(before);
        definition.state = State::Ignored;
      }
    }
  }

  /// The parameters of a definition if `root` is that, and the variables that are bound in and below `root`.
  [[nodiscard]] Words bound_names(Node root, Node definition) const {
    Words names;
    for (Node node = root; node < model_.after(root); ++node) {
      const std::string_view word = model_.head(node);
      const bool binds = (word == "let" || word == "lambda" || is_quantifier(word)) && model_.after(node) > node + 2;
      if (!binds && node != definition) continue;
      for (const Node binding : model_.children(node + (binds ? 2 : 3))) names.insert(model_.head(binding));
    }
    return names;
  }

  /// The signature is the script's, so that a value of the wrong sort is an error, and not another problem.
  void write_definition(Node command) {
    const Nodes parts = model_.children(command);
    const std::string_view name = model_.name(parts[1]);
    const auto declared = declared_.find(name);
    if (parts.size() == 4) {
      if (declared != declared_.end()) throw UnreadableModel("it has no value");
      written_ += model_.spell(command) + '\n';
      return;
    }
    std::string signature = model_.spell(parts[2]);
    std::string range = model_.spell(parts[3]);
    if (declared != declared_.end()) {
      const Nodes parameters = model_.children(parts[2]);
      if (parameters.size() != declared->second.domain.size()) throw UnreadableModel("the arity differs");
      signature = "(";
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        signature += "(" + quote_symbol(model_.head(parameters[i])) + " " + script_.spell(declared->second.domain[i]);
        signature += i + 1 < parameters.size() ? ") " : ")";
      }
      signature += ")";
      range = script_.spell(declared->second.range);
    }
    bound_ = bound_names(command, command);
    if (is_element_name(model_.name(parts[4]))) element_sorts_.emplace(model_.name(parts[4]), range);
    for (Node node = model_.after(command); node-- > parts[4];) {
      if (model_.head(node) == "lambda") lambdas_[node] = define_lambda(node, command, parts[3], node == parts[4]);
    }
    const std::string body = translate(parts[4]);
    written_ += "(define-fun " + quote_symbol(name) + " " + signature + " " + range + " " + body + ")\n";
  }

  std::string translate(Node root, const std::set<Node>& falsified = {}) {
    return model_.spell(root, [&](Node node) -> std::optional<std::string> {
      if (falsified.contains(node)) return "false";
      return model_.is_list(node) ? translate_list(node) : translate_atom(node);
    });
  }

  std::optional<std::string> translate_list(Node node) {
    const std::string_view word = model_.head(node);
    if (word == "lambda" && !lambdas_.contains(node)) throw UnreadableModel("a lambda outside a definition");
    if (word == "lambda") return lambdas_.at(node);
    if (word == "witness") throw UnreadableModel("a value that is only described");
    if (names_root(word)) return define_root(node);
    if (word != "_" && word != "as") return std::nullopt;
    const Nodes parts = model_.children(node);
    if (parts.size() < 3) throw UnreadableModel("a malformed identifier");
    if (word == "_" && model_.name(parts[1]) == "as-array") return array_of_function(model_.name(parts[2]));
    if (word == "_" || !is_element_name(model_.name(parts[1]))) return std::nullopt;
    // cvc5 puts a whole sort into the name, with no bars around it.
    const std::size_t begin = model_.begin(parts[1]);
    return element(model_.text().substr(begin, model_.end(parts[parts.size() - 2]) - begin),
                   model_.spell(parts.back()));
  }

  std::optional<std::string> translate_atom(Node node) {
    const std::string_view name = model_.name(node);
    if (model_.token(node) != Token::Symbol || bound_.contains(name)) return std::nullopt;
    if (defined_.contains(name)) throw UnreadableModel("it uses a definition of the script");
    if (const auto used = definitions_.find(name); used != definitions_.end() && used->second.state != State::Written) {
      throw UnreadableModel("it uses a value that is not known");
    }
    if (!is_element_name(name)) return std::nullopt;
    const auto known = element_sorts_.find(name);
    if (known != element_sorts_.end()) return element(std::string(name), known->second);
    return element(std::string(name), quote_symbol(name.substr(0, name.rfind(kZ3Element))));
  }

  /// The constant for an element of a declared sort.
  std::string element(const std::string& name, const std::string& sort) {
    const SyntaxTree parsed(sort);
    if (!sorts_.contains(parsed.is_list(0) ? parsed.head(0) : parsed.name(0)))
      throw UnreadableModel("an abstract value");
    const auto [entry, is_new] = elements_[sort].try_emplace(name);
    if (is_new) entry->second = fresh_name();
    return entry->second;
  }

  /// The constant for an irrational number.
  std::string define_root(Node root) {
    const std::string text = model_.spell(root);
    if (!roots_.contains(text)) {
      const std::string name = fresh_name();
      root_definitions_ += "(declare-const " + name + " Real)\n(assert " + pin_root(model_, root, name) + ")\n";
      roots_[text] = name;
    }
    return roots_[text];
  }

  std::string fresh_name() { return prefix_ + std::to_string(++names_); }

  std::string array_of_function(std::string_view name) {
    const auto found = definitions_.find(name);
    if (found == definitions_.end() || found->second.state != State::Written) throw UnreadableModel("no such function");
    const Nodes parts = model_.children(found->second.command);
    if (parts.size() != 5) throw UnreadableModel("no such function");
    const Words outer = std::exchange(bound_, bound_names(found->second.command, found->second.command));
    std::string array = define_array(quote_symbol(name), parts[2], model_.spell(parts[3]), parts[4]);
    bound_ = outer;
    return array;
  }

  /// A lambda does not say what it gives, so that is taken from the sorts around it.
  std::string define_lambda(Node lambda, Node command, Node range, bool is_whole_value) {
    const Nodes parts = model_.children(lambda);
    if (parts.size() != 3 || model_.children(parts[1]).size() != 1 || model_.children(parts[1] + 1).size() != 2) {
      throw UnreadableModel("a malformed lambda");
    }
    const Words own = bound_names(lambda, command);
    for (Node node = lambda; node < model_.after(lambda); ++node) {
      if (bound_.contains(model_.name(node)) && !own.contains(model_.name(node))) throw UnreadableModel("a closure");
    }
    std::set<std::string> results;
    const std::string index = model_.spell(parts[1] + 3);
    for (Node node = is_whole_value ? range : command; node < (is_whole_value ? range + 1 : lambda); ++node) {
      const Nodes sort = model_.head(node) == "Array" ? model_.children(node) : Nodes();
      const bool may_be_it = is_whole_value || node != range || results_may_be_whole(lambda, command);
      if (sort.size() == 3 && may_be_it && model_.spell(sort[1]) == index) results.insert(model_.spell(sort[2]));
    }
    if (results.size() != 1) throw UnreadableModel("a lambda of an unknown sort");
    const std::string function = fresh_name();
    const std::string body = translate(parts[2]);
    written_ += "(define-fun " + function + " " + model_.spell(parts[1]) + " " + *results.begin() + " " + body + ")\n";
    return define_array(function, parts[1], *results.begin(), parts[2]);
  }

  /// False for a lambda within another, which is an element of the value.
  [[nodiscard]] bool results_may_be_whole(Node lambda, Node command) const {
    for (Node node = command; node < lambda; ++node) {
      if (model_.head(node) == "lambda" && model_.after(node) > lambda) return false;
    }
    return true;
  }

  /// The array of a function's values. If the function only compares its argument with values, it is constant but at
  /// those. Any other needs a quantifier, with which a wrong model may still be refuted.
  std::string define_array(const std::string& function, Node parameters, const std::string& range, Node body) {
    const Nodes parameter = model_.children(parameters).size() == 1 ? model_.children(parameters + 1) : Nodes();
    if (parameter.size() != 2) throw UnreadableModel("an array with several indices");
    const std::string index = model_.spell(parameter[1]);
    const std::string sort = "(Array " + index + " " + range + ")";
    std::string array = fresh_name();
    std::set<std::string> points = {"true"};
    std::string rest = "(" + function + " false)";
    if (std::set<Node> tests; index != "Bool") {
      points.clear();
      if (!find_tests(body, model_.name(parameter[0]), tests, points)) {
        const std::string at = fresh_name();
        written_ += "(declare-const " + array + " " + sort + ")\n(assert (forall ((" + at + " " + index +
                    ")) (= (select " + array + " " + at + ") (" + function + " " + at + "))))\n";
        return array;
      }
      rest = translate(body, tests);
    }
    written_ += "(define-fun " + array + " () " + sort + " ";
    for (std::size_t i = 0; i < points.size(); ++i) written_ += "(store ";
    written_ += "((as const " + sort + ") " + rest + ")";
    for (const std::string& point : points) written_ += " " + point + " (" + function + " " + point + "))";
    written_ += ")\n";
    return array;
  }

  /// Whether the variable occurs only in equations with closed terms. Collects both.
  bool find_tests(Node body, std::string_view variable, std::set<Node>& tests, std::set<std::string>& points) {
    for (Node node = body; node < model_.after(body); ++node) {
      if (model_.name(node) == variable) return false;
      const Nodes sides = model_.head(node) == "=" ? model_.children(node) : Nodes();
      if (sides.size() != 3 || (model_.name(sides[1]) != variable && model_.name(sides[2]) != variable)) continue;
      const Node point = model_.name(sides[1]) == variable ? sides[2] : sides[1];
      for (Node part = point; part < model_.after(point); ++part) {
        if (bound_.contains(model_.name(part))) return false;
      }
      tests.insert(node);
      points.insert(translate(point));
      node = model_.after(node) - 1;
    }
    return true;
  }

  /// z3 says that a sort has no more elements than it names, here or in a value. That decides quantifiers.
  std::string state_universes() {
    if (!script_words_.contains("forall") && !script_words_.contains("exists")) return "";
    std::string text;
    for (const Node universe : universes_) {
      bound_ = bound_names(universe, UINT32_MAX);
      translate(universe);
      const Nodes variable = model_.after(universe) > universe + 3 ? model_.children(universe + 3) : Nodes();
      const auto sort = elements_.find(variable.size() == 2 ? model_.spell(variable[1]) : "");
      if (sort == elements_.end()) continue;
      const std::string any = fresh_name();
      text += "(assert (forall ((" + any + " " + sort->first + ")) (or";
      for (const auto& [name, constant] : sort->second) text += " (= " + any + " " + constant + ")";
      text += ")))\n";
    }
    return text;
  }

  [[nodiscard]] std::string declare_elements() const {
    std::string text;
    for (const auto& [sort, elements] : elements_) {
      std::string all;
      for (const auto& [name, constant] : elements) {
        text += "(declare-const " + constant + " " + sort + ") ; " + one_line(name) + '\n';
        all += " " + constant;
      }
      if (elements.size() > 1) text += "(assert (distinct" + all + "))\n";
    }
    return text;
  }

  const SyntaxTree& script_;
  const ScriptQuery& query_;
  SyntaxTree model_;
  std::string prefix_ = "value!";  // of new names; it occurs in neither text
  std::uint64_t names_ = 0;

  Words script_words_;
  Words sorts_;
  Words defined_;
  std::map<std::string_view, Declaration> declared_;

  std::map<std::string_view, Definition> definitions_;
  std::map<std::string_view, std::string> element_sorts_;
  std::map<std::string, std::map<std::string, std::string>> elements_;  // the constant, by sort and name
  Nodes universes_;
  std::map<Node, std::string> lambdas_;
  std::map<std::string, std::string> roots_;  // the constant, by the model's text
  std::string root_definitions_;
  Words bound_;  // anywhere in the definition that is being written
  std::string written_;
};

}  // namespace

std::optional<Declaration> read_declaration(const SyntaxTree& script, Node command) {
  const CommandKind kind = script.kind(command);
  if (kind != CommandKind::DeclareFun && kind != CommandKind::DeclareConst) return std::nullopt;
  const Nodes parts = script.children(command);
  if (parts.size() < 3 || script.head(parts[2]) == "par") return std::nullopt;
  return Declaration{kind == CommandKind::DeclareFun ? script.children(parts[2]) : Nodes(), parts.back()};
}

PinnedQuery pin_model(const SyntaxTree& script, const ScriptQuery& query, const std::string& model) {
  return Pinner(script, query, standard_model(script, query, with_standard_roots(model))).run();
}

}  // namespace probant::tools::audit
