// For each query: the verified answer; then for `unsat` a minimal core, a verified certificate for that core alone, its
// lemmas, and a case analysis that joins them. Each stage may find no time or be too large, and the text then says so.
#include "solver/tools/explain/explain.hpp"

#include <algorithm>

#include "solver/tools/common/text.hpp"
#include "solver/tools/explain/core_listing.hpp"
#include "solver/tools/explain/model.hpp"
#include "solver/tools/explain/narration.hpp"
#include "solver/tools/explain/solving.hpp"
#include "solver/tools/explain/wording.hpp"

namespace probant::tools::explain {

using sat::Result;

namespace {

constexpr std::size_t kQueriesByDefault = 10;
constexpr std::size_t kMaxLengthToStart = 3;  // times the limit; the start of a longer argument says little
constexpr std::size_t kLimitPerExample = 16;
constexpr std::size_t kMinLegendLines = 10;

/// The explanation of one `unsat`.
class Refuter {
 public:
  Refuter(const Question& question, MinimalCore core, const input::Translation& translation, std::string_view source,
          std::size_t limit)
      : question_(question),
        core_(std::move(core)),
        translation_(translation),
        limit_(limit),
        reading_(question, core_.parts),
        notation_(reading_, translation),
        given_(reading_.formulas()) {
    account_.core = list_core(question, core_.parts, reading_, notation_, translation, source, limit);
    for (const Given& member : account_.core) names_.push_back(member.name);
    for (const auto& [axiom, function] : reading_.axioms()) {
      given_.push_back(axiom);
      names_.push_back("the definition of " + notation_.show_name(function));
    }
  }

  void find_steps(Solving& solving) {
    for (const bool plain : {true, false}) {
      const Solved solved = solving.prove(question_.script(core_.parts), plain);
      if (solved.answer.result != Result::Unsat) continue;
      refutation_ = read_refutation(solved.certificate, reading_);
      if (!refutation_->steps.contains(proof::Tag::Circuit)) break;  // else known values may spare the circuits
    }
    if (!refutation_) return;
    const std::vector<Lemma>& lemmas = refutation_->lemmas;
    CaseAnalysis analysis(reading_.terms(), given_, lemmas);
    const std::optional<Argument> argument = refutation_->whole ? analysis.find() : std::nullopt;
    if (argument) length_ = count_steps(reading_.terms(), *argument, lemmas, names_, notation_);
    is_told_ = argument && length_ / kMaxLengthToStart <= limit_;
    if (is_told_) {
      narrate(reading_.terms(), *argument, lemmas, names_, notation_, limit_, account_);
    } else {
      give_examples(reading_.terms(), lemmas, given_, names_, notation_, 1 + limit_ / kLimitPerExample, account_);
      if (argument) account_.steps_left_out = 0;
    }
  }

  std::string text() {
    write_legend();
    account_.core.resize(std::min(account_.core.size(), limit_));
    std::string text = describe_core() + core_as_text(account_);
    if (core_.parts.size() > limit_)
      text += "  ... and " + std::to_string(core_.parts.size() - limit_) + " more; --limit 0 shows all\n";
    text += '\n' + (is_told_ ? "Why:\n" : summarize()) + steps_as_text(account_);
    if (!account_.legend.empty()) text += "\nWhere:\n" + lay_out(account_.legend, 2);
    if (notation_.names_used() > account_.legend.size()) text += "  ...\n";
    return text;
  }

  std::string graph() {
    if (length_ == 0) throw std::runtime_error("the refutation is too large to draw");
    if (length_ > limit_ || core_.parts.size() > limit_) {
      throw std::runtime_error("the refutation is larger than --limit " + std::to_string(limit_) +
                               " allows; 0 draws all");
    }
    write_legend();
    return as_graph(account_);
  }

 private:
  void write_legend() {
    for (auto& [name, meaning] : notation_.legend(std::max(limit_, kMinLegendLines)))
      account_.legend.push_back({name, meaning});
  }

  [[nodiscard]] std::string describe_core() const {
    if (core_.parts.empty()) return "The recursive definitions contradict each other.\n";
    const bool has_clauses =
        translation_.format == input::Format::Dimacs || translation_.format == input::Format::CnfUf;
    const std::string noun = has_clauses                                         ? "clause"
                             : question_.parts().size() > question_.assertions() ? "conjunct"
                             : translation_.format == input::Format::SmtLib      ? "assertion"
                                                                                 : "formula";
    const std::string size = std::to_string(core_.parts.size()) + " of " + counted(question_.parts().size(), noun);
    if (core_.minimal && core_.parts.size() == 1) return "A minimal core, " + size + ". This cannot hold by itself:\n";
    if (core_.minimal) return "A minimal core, " + size + ". Without any one of these, the others can hold:\n";
    return "A core, " + size + ". It is not proven that each of these is needed:\n";
  }

  [[nodiscard]] std::string summarize() const {
    if (!refutation_) return "The core by itself was not refuted within the limits, so there are no steps to show.\n";
    std::map<std::string_view, std::size_t> counts;
    for (const auto& [rule, count] : refutation_->steps) counts[subject_of(rule)] += count;
    Table table;
    for (const auto& [subject, count] : counts) table.push_back({std::to_string(count), std::string(subject)});
    std::string text = "The refutation has too many cases to follow.";
    if (refutation_->steps.contains(proof::Tag::Circuit))
      text = "The refutation goes down to single bits, which are not shown.";
    if (length_ > 0) text = "The refutation takes " + std::to_string(length_) + " steps to tell; --limit 0 shows them.";
    text += " Its certificate has these steps:\n" + lay_out(table, 2);
    return account_.steps.empty() ? text : text + "\nIts cases end in steps such as these:\n";
  }

  const Question& question_;
  MinimalCore core_;
  const input::Translation& translation_;
  std::size_t limit_;
  Reading reading_;
  Notation notation_;
  std::vector<Term> given_;
  std::vector<std::string> names_;
  std::optional<Refutation> refutation_;
  std::size_t length_ = 0;  // of the case analysis in steps, if there is one
  bool is_told_ = false;
  Account account_;
};

class Explainer {
 public:
  Explainer(input::Source& source, input::Format format, const Request& request)
      : source_(source),
        request_(request),
        limit_(request.limit == 0 ? SIZE_MAX : request.limit),
        translation_(input::translate(source, format)),
        script_(without_reports(SyntaxTree(std::move(translation_.script), source.name()))),
        queries_(queries_of(script_)) {}

  void run(const std::function<void(std::string_view)>& print) {
    if (queries_.empty()) Solving(request_.settings).answer(source_.name(), script_.text(), false);
    if (queries_.empty()) throw std::runtime_error(source_.name() + " has no check-sat");
    if (request_.query > queries_.size()) {
      throw std::runtime_error(source_.name() + " has only " + counted(queries_.size(), "query", "queries"));
    }
    const std::size_t first = std::max<std::size_t>(request_.query, 1);
    const std::size_t by_default = request_.limit == 0 || request_.graph ? SIZE_MAX : kQueriesByDefault;
    const std::size_t last = request_.query > 0 ? request_.query : std::min(queries_.size(), by_default);
    for (std::size_t number = first; number <= last; ++number) {
      const std::string text = explain(queries_[number - 1]);
      if (!request_.graph) print((number > first ? "\n" : "") + heading(number) + text);
      if (request_.graph && !text.empty()) return print(text);
    }
    if (request_.graph) throw std::runtime_error("there is no refutation to draw: no answer is unsat");
    if (request_.query == 0 && last < queries_.size()) {
      print("\n... and " + counted(queries_.size() - last, "more query", "more queries") + "; --query N picks one\n");
    }
  }

 private:
  [[nodiscard]] std::string heading(std::size_t number) const {
    if (queries_.size() == 1) return "";
    const std::string_view before = std::string_view(script_.text()).substr(0, script_.begin(queries_[number - 1]));
    return "Query " + std::to_string(number) + ", line " + std::to_string(input::Position().after(before).line) + ": ";
  }

  /// For a graph, empty unless the answer is `unsat`.
  std::string explain(Node query) {
    Solving solving(request_.settings);
    const bool is_dimacs = translation_.format == input::Format::Dimacs;
    const bool has_scopes = std::ranges::any_of(
        script_.roots(), [&](Node command) { return command < query && script_.effect(command) == Effect::Scope; });
    std::vector<Edit> others;
    for (const Node other : queries_) {
      if (other < query) others.push_back(script_.blank(other));
    }
    others.push_back({script_.end(query), script_.text().size(), ""});
    Solved solved = is_dimacs ? solving.answer_dimacs(source_)
                              : solving.answer(source_.name(), edited(script_.text(), others), !has_scopes);
    if (solved.answer.result == Result::Unsat) return explain_unsat(Question(script_, query), solving);
    if (request_.graph) return "";
    if (solved.answer.result == Result::Unknown) return "unknown: " + solved.answer.reason + '\n';
    const std::string text =
        translation_.has_conjecture ? "sat, verified: the conjecture does not follow\n\n" : "sat, verified\n\n";
    if (is_dimacs) return text + "A model, as its true literals:\n" + describe_assignment(solved.printed, limit_);
    const Question question(script_, query);
    if (has_scopes) solved = solving.answer(source_.name(), question.script(question.all()), true);
    if (solved.answer.result != Result::Sat) return text + "No time is left to show the model.\n";
    Reading reading(question, {});
    Notation notation(reading, translation_);
    return text + "A model:\n" + describe_model(solved.certificate, reading, notation, limit_);
  }

  std::string explain_unsat(const Question& question, Solving& solving) {
    const std::string text = translation_.has_conjecture
                                 ? "unsat, verified: the conjecture follows, for its negation is refuted\n\n"
                                 : "unsat, verified\n\n";
    std::optional<MinimalCore> core = solving.find_core(question, question.all());
    if (!core && request_.graph) throw std::runtime_error("no core was found within the limits, so nothing is drawn");
    if (!core) return text + "No core was found within the limits.\n";
    Refuter refuter(question, std::move(*core), translation_, source_.text(), limit_);
    refuter.find_steps(solving);
    return request_.graph ? refuter.graph() : text + refuter.text();
  }

  input::Source& source_;
  const Request& request_;
  std::size_t limit_;
  input::Translation translation_;
  SyntaxTree script_;
  Nodes queries_;
};

}  // namespace

bool explain_problem(input::Source& source, input::Format format, const Request& request,
                     const std::function<void(std::string_view)>& print) {
  try {
    Explainer(source, format, request).run(print);
    return true;
  } catch (const CheckFailed& failure) {
    api::write_diagnostic("probant: " + std::string(failure.what()) + "\n");
    return false;
  }
}

}  // namespace probant::tools::explain
