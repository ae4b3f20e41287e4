#include "solver/tools/models/problem.hpp"

#include <algorithm>
#include <utility>

#include "solver/finite/clausify.hpp"
#include "solver/input/command_reader.hpp"
#include "solver/input/error.hpp"
#include "solver/terms/print.hpp"

namespace probant::tools::models {

namespace {

using input::CommandKind;
using input::Effect;
using input::Token;

class ProblemReader {
 public:
  explicit ProblemReader(Problem& problem)
      : problem_(problem), script_(problem.translation.script), lexer_(script_), reader_(lexer_, problem.terms) {}

  void read(Watch watch) {
    std::size_t end = script_.size();
    while (lexer_.next() != Token::End) {
      watch.note();
      start_ = lexer_.offset();
      if (!read_command()) {
        end = start_;
        break;
      }
    }
    problem_.preamble = script_.substr(0, std::min(end, query_start_));
    problem_.preamble += '\n';
    problem_.names = std::make_unique<const input::Symbols>(reader_.symbols());
    problem_.terms.set_name_scope(problem_.names.get());
    const std::vector<Symbol> symbols = reader_.symbols().declared_functions();
    try {
      problem_.theory = finite::clausify(problem_.terms, formulas_, symbols, watch);
    } catch (const finite::Unsupported& error) {
      throw input::SyntaxError(error.what(), start_ = unsupported_place(symbols));
    }
  }

  /// The lines of a translation mean nothing to the user.
  [[nodiscard]] std::string place(std::size_t offset) const {
    const std::string& file = problem_.translation.files[0];
    if (problem_.translation.format != input::Format::SmtLib) return file;
    return input::Position().after(script_.substr(0, std::min(offset, lexer_.end_offset()))).describe(file);
  }
  [[nodiscard]] std::size_t command_start() const { return start_; }

 private:
  /// Returns false at `exit`.
  bool read_command() {
    const CommandKind kind = input::read_command_name(lexer_);
    const Effect effect = input::effect_of(lexer_.name());
    if (effect == Effect::End) return false;
    if (effect == Effect::Remark || effect == Effect::Setting || effect == Effect::Inquiry) {
      lexer_.skip_to_close();
      return true;
    }
    if (query_start_ != kNoQuery || effect == Effect::Scope) {
      lexer_.fail("finite models need a script without scopes, and with nothing new after its query");
    }
    reader_.begin_command();
    const input::Command command = input::read_command(kind, lexer_, reader_);
    for (const input::Definition& definition : reader_.definitions()) add_formula(definition.axiom);
    if (const auto* assertion = std::get_if<input::command::Assert>(&command)) {
      add_formula(assertion->formula.term);
    } else if (const auto* query = std::get_if<input::command::CheckSat>(&command)) {
      for (const input::Written& assumption : query->assumptions) add_formula(assumption.term);
      query_start_ = start_;
      problem_.query = script_.substr(start_, lexer_.end_offset() - start_);
    } else if (kind == CommandKind::DeclareFun || kind == CommandKind::DeclareConst) {
      declarations_.push_back(start_);
    }
    return true;
  }

  void add_formula(Term formula) {
    formulas_.push_back(formula);
    formula_starts_.push_back(start_);
  }

  [[nodiscard]] std::size_t unsupported_place(const std::vector<Symbol>& symbols) const {
    const TermTable& terms = problem_.terms;
    const auto fits = [&](Sort sort) { return finite::is_searchable(terms, sort); };
    for (std::size_t i = 0; i < symbols.size() && symbols.size() == declarations_.size(); ++i) {
      const SymbolInfo& info = terms.info(symbols[i]);
      if (!fits(info.range) || !std::ranges::all_of(info.domain, fits)) return declarations_[i];
    }
    for (std::size_t i = 0; i < formulas_.size(); ++i) {
      if (finite::find_unsupported(terms, {formulas_[i]}).valid()) return formula_starts_[i];
    }
    return 0;
  }

  static constexpr std::size_t kNoQuery = SIZE_MAX;

  Problem& problem_;
  std::string_view script_;
  input::Lexer lexer_;
  input::ScriptReader reader_;
  std::size_t start_ = 0;
  std::size_t query_start_ = kNoQuery;
  std::vector<Term> formulas_;
  std::vector<std::size_t> formula_starts_;
  std::vector<std::size_t> declarations_;
};

}  // namespace

Problem::Problem(input::Translation source, Watch watch) : translation(std::move(source)) {
  ProblemReader reader(*this);
  terms.set_watch([watch] { watch.check(); });
  try {
    reader.read(watch);
  } catch (const input::SyntaxError& error) {
    const std::size_t offset = error.offset == input::SyntaxError::kNowhere ? reader.command_start() : error.offset;
    throw input::SyntaxError(reader.place(offset) + ": " + error.what());
  }
  terms.set_watch({});  // any thread may print a model
}

std::string Problem::sort_name(std::uint32_t sort) const {
  const SortInfo& info = terms.info(theory.sorts[sort].sort);
  return info.arguments.empty() ? std::string(translation.own_name(info.name))
                                : print_sort(terms, theory.sorts[sort].sort);
}

std::string Problem::function_name(std::uint32_t function) const {
  return std::string(translation.own_name(terms.info(theory.functions[function].symbol).name));
}

std::vector<std::uint32_t> Problem::declared_sorts() const {
  std::vector<std::uint32_t> sorts;
  for (std::uint32_t sort = 0; sort < theory.sorts.size(); ++sort) {
    if (!theory.sorts[sort].is_rigid()) sorts.push_back(sort);
  }
  std::ranges::sort(sorts, {}, [&](std::uint32_t sort) { return theory.sorts[sort].sort; });
  return sorts;
}

}  // namespace probant::tools::models
