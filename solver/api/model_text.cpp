#include "solver/api/model_text.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "solver/input/error.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/operators.hpp"
#include "solver/terms/print.hpp"
#include "solver/terms/replacement.hpp"

namespace probant::api {

namespace {

/// A function or operator at one instance of its sorts.
struct Signature {
  Op op;
  std::uint32_t symbol;     // if the operator has one
  std::vector<Sort> sorts;  // the domain, and then the range

  auto operator<=>(const Signature&) const = default;
};

Signature signature_of(const TermTable& terms, Term application) {
  Signature signature{terms.op(application), terms.data(application), {}};
  for (const Term arg : terms.args(application)) signature.sorts.push_back(terms.sort(arg));
  signature.sorts.push_back(terms.sort(application));
  return signature;
}

class ModelPrinter {
 public:
  ModelPrinter(TermTable& terms, Model& model) : terms_(terms), model_(model) {
    for (const Model::Entry& entry : model.entries()) tables_[signature_of(terms, entry.point)].push_back(entry);
  }

  /// A polymorphic symbol has a definition for each instance that the model mentions.
  void define(Symbol symbol) {
    if (model_.definition(symbol) != nullptr) return;
    const SymbolInfo& info = terms_.info(symbol);
    const Signature first{Op::Call, static_cast<std::uint32_t>(symbol), {}};
    Signature declared{first.op, first.symbol, {info.domain.begin(), info.domain.end()}};
    declared.sorts.push_back(info.range);
    if (std::ranges::none_of(declared.sorts, [&](Sort sort) { return terms_.is_generic(sort); })) {
      tables_.try_emplace(declared);
    }
    for (auto table = tables_.lower_bound(first); table != tables_.end(); ++table) {
      const Signature& signature = table->first;
      if (signature.op != first.op || signature.symbol != first.symbol) break;
      add_definition(quote_symbol(info.name), signature,
                     info.domain.empty() ? print_constant(signature) : print_table(signature));
    }
  }

  void define(const DefinitionGroup& group) {
    for (const TermDefinition& definition : group) {
      const auto [call, variables] = split_spine(terms_, definition.head);
      Replacement named(terms_);
      std::string lambdas;
      for (std::size_t place = 0; place < variables.size(); ++place) {
        const Sort sort = terms_.sort(variables[place]);
        named.set(variables[place], terms_.call(terms_.declare(parameter(place), {}, sort), {}));
        if (place >= terms_.args(call).size())
          lambdas += "(lambda ((" + parameter(place) + " " + print_sort(terms_, sort) + ")) ";
      }
      const std::string closing(variables.size() - terms_.args(call).size(), ')');
      add_definition(quote_symbol(terms_.info(terms_.symbol(call)).name), signature_of(terms_, call),
                     lambdas + print_shared(named.apply(definition.body)) + closing,
                     definition.measure.empty() ? "define-fun" : "define-fun-rec");
    }
  }

  /// As in the model validation track of SMT-COMP: the definition calls the operator that it completes.
  void complete_operator(Term application) {
    const Signature signature = signature_of(terms_, application);
    if (!completed_.insert(signature).second) return;
    if (owner(signature.op) == TheoryId::Floats) return complete_by_rows(application, signature);
    std::string name = print_head(terms_, application);
    std::string is_open;
    std::string arguments = parameter(0);
    if (signature.op == Op::Selector) {
      const Symbol constructor = constructor_of(terms_, terms_.symbol(application));
      is_open = "(not ((_ is " + quote_symbol(terms_.info(constructor).name) + ") " + parameter(0) + "))";
    } else {
      name = theory_name(terms_, name);
      is_open = "(= " + parameter(1) + " " + print_value(model_.default_value(signature.sorts[1])) + ")";
      arguments += " " + parameter(1);
    }
    add_definition(name, signature,
                   "(ite " + is_open + " " + print_table(signature) + " (" + name + " " + arguments + "))");
  }

  /// Once all definitions are added.
  [[nodiscard]] std::string text(bool with_all_sizes) const {
    std::string text = "(\n";
    for (const auto& [sort, size] : model_.domains()) {
      const auto named = elements_named_.find(sort);
      const bool is_shown = size == (named == elements_named_.end() ? 1 : named->second);
      const std::string name = print_sort(terms_, sort);
      const bool fits_a_comment = name.find_first_of("\r\n") == std::string::npos;
      if (!fits_a_comment && !is_shown) {
        throw input::SyntaxError("the size of " + input::cite(name) +
                                 " cannot be printed, as its name has a line break");
      }
      if (fits_a_comment && (with_all_sizes || !is_shown)) {
        text += "  ; cardinality of " + name + " is " + std::to_string(size) + "\n";
      }
    }
    return text + definitions_ + ")";
  }

 private:
  /// No short formula says where these operators are left open, so the points that the model gives are listed.
  void complete_by_rows(Term application, const Signature& signature) {
    const std::string name = theory_name(terms_, std::string(operator_info(signature.op).name));
    const std::vector<Model::Entry>& rows = tables_[signature];
    std::string body;
    for (const auto& [point, value] : rows) body += "(ite " + print_point(point) + " " + print_value(value) + " ";
    body += "(" + theory_name(terms_, print_head(terms_, application));
    for (std::size_t i = 0; i + 1 < signature.sorts.size(); ++i) body += " " + parameter(i);
    add_definition(name, signature, body.append(rows.size() + 1, ')'));
  }

  /// It hides no constructor or selector that a body may need.
  [[nodiscard]] std::string unused_name(char letter, std::size_t number) const {
    std::string name = std::string{letter, '!'} + std::to_string(number);
    while (is_declared(terms_, name)) name.insert(1, "!");
    return name;
  }
  [[nodiscard]] std::string parameter(std::size_t position) const { return unused_name('x', position); }

  std::string print_value(Term value) {
    walk_up(
        terms_, value, stack_, [&](Term part) { return searched_[part] != 0; },
        [&](Term part) {
          searched_.set(part, 1);
          if (terms_.op(part) != Op::Element) return;
          std::uint32_t& named = elements_named_[terms_.sort(part)];
          named = std::max(named, terms_.data(part) + 1);
        });
    return print_term(terms_, value);
  }

  /// With a `let` for each large subterm that occurs twice, so that the text is no longer than the graph.
  std::string print_shared(Term root) {
    constexpr std::size_t kLargestRepeated = 16;
    const std::vector<Term> parts = subterms(terms_, {root});
    std::map<Term, std::size_t> uses;
    for (const Term part : parts) {
      for (const Term arg : terms_.args(part)) ++uses[arg.positive()];
    }
    Replacement named(terms_);
    std::map<Term, std::size_t> sizes;
    std::string lets;
    std::size_t count = 0;
    for (const Term part : parts) {
      std::size_t& size = sizes[part] = 1;
      for (const Term arg : terms_.args(part)) size += sizes[arg.positive()];
      if (size <= kLargestRepeated || uses[part] < 2) continue;
      const std::string name = unused_name('a', count++);
      lets += "(let ((" + name + " " + print_value(named.apply(part)) + ")) ";
      named.set(part, terms_.call(terms_.declare(name, {}, terms_.sort(part)), {}));
      size = 1;
    }
    return lets + print_value(named.apply(root)) + std::string(count, ')');
  }

  std::string print_constant(const Signature& signature) {
    return print_value(model_.evaluate(terms_.make(Op::Call, signature.sorts[0], {}, signature.symbol)));
  }

  /// The condition that the parameters are the point's arguments.
  std::string print_point(Term point) {
    const std::span<const Term> args = terms_.args(point);
    std::string text;
    for (std::size_t i = 0; i < args.size(); ++i) {
      text.append(i > 0 ? " (= " : "(= ").append(parameter(i)).append(" ").append(print_value(args[i])) += ')';
    }
    return args.size() == 1 ? text : "(and " + text + ")";
  }

  std::string print_table(const Signature& signature) {
    const Term otherwise = model_.default_value(signature.sorts.back());
    std::string text;
    std::size_t open = 0;
    for (const auto& [point, value] : tables_[signature]) {
      if (value == otherwise) continue;
      text += "(ite " + print_point(point) + " " + print_value(value) + " ";
      ++open;
    }
    return text.append(print_value(otherwise)).append(open, ')');
  }

  void add_definition(const std::string& name, const Signature& signature, const std::string& body,
                      const std::string& command = "define-fun") {
    const std::vector<Sort>& sorts = signature.sorts;
    definitions_ += "  (" + command + " " + name + " (";
    for (std::size_t i = 0; i + 1 < sorts.size(); ++i) {
      definitions_ += (i > 0 ? " (" : "(") + parameter(i) + " " + print_sort(terms_, sorts[i]) + ")";
    }
    definitions_ += ") " + print_sort(terms_, sorts.back()) + " " + body + ")\n";
  }

  TermTable& terms_;
  Model& model_;
  std::map<Signature, std::vector<Model::Entry>> tables_;
  std::set<Signature> completed_;
  std::map<Sort, std::uint32_t> elements_named_;  // one more than the greatest index printed
  TermMap<std::uint8_t> searched_;                // for elements
  std::vector<Term> stack_;
  std::string definitions_;
};

}  // namespace

std::string print_model(TermTable& terms, Model& model, Span<Symbol> symbols, const OpenChoices& choices) {
  ModelPrinter printer(terms, model);
  for (const Symbol symbol : symbols) printer.define(symbol);
  for (const DefinitionGroup& group : model.groups()) printer.define(group);
  for (const Term application : choices.applications) printer.complete_operator(application);
  return printer.text(choices.sizes);
}

}  // namespace probant::api
