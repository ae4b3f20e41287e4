// A TPTP problem: its annotated formulas, their roles, and the files that it includes.
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <memory>
#include <utility>

#include "solver/input/translators/tptp_typer.hpp"
#include "solver/input/translators/translators.hpp"

namespace probant::input {

namespace tptp {

namespace {

constexpr std::size_t kMaxIncludeDepth = 64;
constexpr std::size_t kMaxIncludes = 10000;  // a few small files can include each other exponentially often

constexpr std::string_view kAssertedRoles[] = {"axiom",        "hypothesis",     "definition", "assumption",
                                               "lemma",        "theorem",        "corollary",  "negated_conjecture",
                                               "plain",        "interpretation", "fi_domain",  "fi_functors",
                                               "fi_predicates"};

/// The same for all paths to one file.
using FileIdentity = std::pair<dev_t, ino_t>;

std::optional<FileIdentity> identify(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino);
}

/// With its last slash.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

class ProblemReader {
 public:
  ProblemReader(const Source& source, ScriptWriter& script) : script_(script), typer_(script) {
    files_.emplace_back(source, 0, script.watch());
  }

  void read() {
    try {
      lexer().advance();
      // An empty file is more likely a failed export than a satisfiable problem.
      if (lexer().token() == Token::End) lexer().expected("a formula");
      while (lexer().token() != Token::End || files_.size() > 1) {
        lexer().token() == Token::End ? close_include() : read_statement();
      }
    } catch (const TranslationError& error) {
      throw with_place(error, files_.back().source);
    }
    typer_.finish();
    negate_conjectures();
  }

 private:
  struct Selected {
    std::size_t offset;  // in the including file
    bool found;
  };
  using Selection = std::map<std::string, Selected>;

  struct File {
    File(const Source& text, std::size_t position, Watch watch)
        : source(text),
          lexer(text.text(), watch),
          lines(text.text()),
          identity(identify(text.name())),
          index(position) {}

    const Source& source;
    Lexer lexer;
    LineCounter lines;
    std::optional<FileIdentity> identity;
    std::size_t index;
    std::unique_ptr<Source> owned;
    std::optional<Selection> selection;
  };

  Lexer& lexer() { return files_.back().lexer; }

  void read_statement() {
    const std::string_view dialect = lexer().text();
    if (dialect == "include") return read_include();
    if (dialect == "thf") lexer().fail(Fault::Unsupported, "higher-order logic (thf) is not supported");
    if (dialect == "tpi") lexer().fail(Fault::Unsupported, "process instructions (tpi) are not supported");
    if (dialect != "cnf" && dialect != "fof" && dialect != "tff" && dialect != "tcf") {
      lexer().expected("cnf, fof, tff, tcf or include");
    }
    const std::uint64_t line = files_.back().lines.line_at(lexer().offset());
    lexer().advance();
    lexer().expect("(");
    const std::size_t offset = lexer().offset();
    Origin origin{read_name(), static_cast<std::uint32_t>(files_.back().index), line};
    lexer().expect(",");
    const bool selected = select(origin.name, offset);
    const std::size_t role_offset = lexer().offset();
    const std::string role = read_role();
    if (role == "type") {
      read_declaration(selected);
    } else {
      read_claim(dialect, {role, role_offset}, selected, std::move(origin));
    }
    if (lexer().accept(",")) skip_until(")");
    if (!lexer().accept(")")) lexer().expected(role == "type" ? "')'" : "a connective or ')'");
    lexer().expect(".");
  }

  std::string read_name() {
    if (lexer().token() == Token::Number) return std::string(lexer().take());
    return canonical_word(lexer().take(Token::Word, "the name of a formula"));
  }

  std::string read_role() {
    if (lexer().token() != Token::Word) lexer().expected("a role, such as axiom or conjecture");
    std::string role = canonical_word(lexer().text());
    if (role == "logic") lexer().fail(Fault::Unsupported, "non-classical logics are not supported");
    if (role == "question") role = "conjecture";
    if (role != "type" && role != "conjecture" && role != "unknown" && std::ranges::count(kAssertedRoles, role) == 0) {
      lexer().fail(Fault::Semantic, "unknown role " + cite(role));
    }
    lexer().advance();
    if (lexer().accept("-")) {
      // Other subroles are remarks, but these would change what the symbols mean.
      if (role == "type" && lexer().text().find("datatype") != std::string_view::npos) {
        lexer().fail(Fault::Unsupported, "datatypes are not supported");
      }
      skip_until(",");
    }
    lexer().expect(",");
    return role;
  }

  /// Passes over annotations, of which only the brackets matter.
  void skip_until(std::string_view sign) {
    for (std::string closers; !closers.empty() || !lexer().is(sign); lexer().advance()) {
      const std::string_view awaited = closers.empty() ? sign : std::string_view(&closers.back(), 1);
      if (lexer().is("(") || lexer().is("[")) {
        closers += lexer().is("(") ? ')' : ']';
      } else if (lexer().is(awaited)) {
        closers.pop_back();
      } else if (lexer().is(")") || lexer().is("]") || lexer().is(".") || lexer().token() == Token::End) {
        lexer().expected(cite(awaited));
      }
    }
  }

  void read_declaration(bool selected) {
    std::size_t open = 0;
    while (lexer().accept("(")) ++open;
    if (lexer().token() == Token::Defined) {
      lexer().fail(Fault::Unsupported, "a declaration of " + cite(lexer().text()) + " is not supported");
    }
    const std::size_t offset = lexer().offset();
    const Word name{lexer().take(Token::Word, "the name to declare"), offset};
    if (lexer().is("<<")) lexer().fail(Fault::Unsupported, "subtypes are not supported");
    lexer().expect(":");
    const std::vector<Word> types = read_type(lexer(), open);
    for (; open > 0; --open) lexer().expect(")");
    if (selected) typer_.declare(name, types);
  }

  void read_claim(std::string_view dialect, Word role, bool selected, Origin origin) {
    const Formula formula = read_formula(lexer());
    if (!lexer().is(",") && !lexer().is(")")) lexer().expected("a connective or ')'");
    if (!selected) return;
    if (!formula.free.empty() && (dialect == "fof" || dialect == "tff")) {
      const Word variable = formula.bindings[formula.free[0]].name;
      throw TranslationError(Fault::Semantic, "no quantifier binds " + cite(variable.text), variable.offset);
    }
    std::string text = typer_.translate(formula, dialect[0] == 't');
    if (role.text == "unknown") {
      // What is assumed already adds nothing to the problem, as an axiom or as one more goal.
      if (script_.has_assertion(text)) return;
      throw TranslationError(
          Fault::Semantic, "the role 'unknown' does not say whether to assume the formula or to prove it", role.offset);
    }
    origin.is_goal = role.text == "conjecture" || role.text == "negated_conjecture";
    if (role.text != "conjecture") return script_.add_assertion(text, std::move(origin));
    if (conjectures_.empty()) {
      conjecture_origin_ = std::move(origin);
    } else {
      conjecture_origin_.name += ", " + origin.name;
    }
    conjectures_.push_back(std::move(text));
  }

  /// A problem is solved when all of its conjectures are proved.
  void negate_conjectures() {
    if (conjectures_.empty()) return;
    std::vector<Expression> all;
    all.reserve(conjectures_.size());
    for (const std::string& text : conjectures_) all.push_back(script_.leaf(text));
    const Expression negation = script_.apply("not", {script_.join("and", all, "true")});
    script_.add_assertion(script_.take_text(negation), std::move(conjecture_origin_));
    script_.translation().has_conjecture = true;
  }

  /// Whether every include on the way to a formula lets it through.
  bool select(const std::string& name, std::size_t offset) {
    for (auto file = files_.rbegin(); file != files_.rend(); ++file) {
      if (!file->selection) continue;
      const auto entry = file->selection->find(name);
      if (entry == file->selection->end()) return false;
      if (std::exchange(entry->second.found, true)) {
        const std::string cause = "an include selects " + cite(name) + ", and this is the second formula of that name";
        throw TranslationError(Fault::Include, cause, offset);
      }
    }
    return true;
  }

  std::optional<Selection> read_selection() {
    if (!lexer().accept(",") || lexer().accept("*")) return std::nullopt;
    Selection selection;
    lexer().expect("[");
    if (lexer().accept("]")) return selection;
    do {
      const std::size_t offset = lexer().offset();
      selection.emplace(read_name(), Selected{offset, false});
    } while (lexer().accept(","));
    lexer().expect("]");
    return selection;
  }

  void read_include() {
    lexer().advance();
    lexer().expect("(");
    if (lexer().token() != Token::Word) lexer().expected("the name of a file between single quotes");
    std::unique_ptr<Source> source = open_include(content_of(lexer().text()));
    lexer().advance();
    std::optional<Selection> selection = read_selection();
    if (lexer().is(",")) lexer().fail(Fault::Unsupported, "name spaces are not supported");
    lexer().expect(")");
    lexer().expect(".");
    std::vector<std::string>& paths = script_.translation().files;
    File& file = files_.emplace_back(*source, paths.size(), script_.watch());
    paths.push_back(source->name());
    file.owned = std::move(source);
    file.selection = std::move(selection);
    lexer().advance();
  }

  std::string locate(const std::string& name) {
    std::vector<std::string> paths = {name};
    const char* library = std::getenv("TPTP");
    const bool has_library = library != nullptr && *library != '\0';
    if (name[0] != '/') {
      paths = {folder_of(files_.back().source.name()) + name, folder_of(files_.front().source.name()) + name};
      if (has_library) paths.push_back(std::string(library) + '/' + name);
    }
    const auto found = std::ranges::find_if(paths, [](const std::string& path) { return identify(path).has_value(); });
    if (found != paths.end()) return *found;
    const std::string places = name[0] == '/' ? ""
                               : has_library  ? " beside this file or under " + std::string(library)
                                              : " beside this file, and $TPTP is not set";
    lexer().fail(Fault::Include, "cannot find " + cite(name) + places);
  }

  std::unique_ptr<Source> open_include(const std::string& name) {
    const std::string path = locate(name);
    const auto first = std::ranges::find(files_, identify(path), &File::identity);
    if (first != files_.end()) {
      std::string cycle;
      for (auto file = first; file != files_.end(); ++file) cycle += file->source.name() + " -> ";
      lexer().fail(Fault::Include, "the includes form a cycle: " + cycle + path);
    }
    if (files_.size() > kMaxIncludeDepth) {
      lexer().fail(Fault::Include, "includes nest more than " + std::to_string(kMaxIncludeDepth) + " deep");
    }
    if (script_.translation().files.size() > kMaxIncludes) {
      lexer().fail(Fault::Include, "there are more than " + std::to_string(kMaxIncludes) + " includes");
    }
    try {
      return std::make_unique<Source>(path);
    } catch (const std::runtime_error& error) {
      lexer().fail(Fault::Include, error.what());
    }
  }

  void close_include() {
    const std::string path = files_.back().source.name();
    const Selection selection = std::move(files_.back().selection).value_or(Selection());
    files_.pop_back();
    for (const auto& [name, selected] : selection) {
      if (!selected.found)
        throw TranslationError(Fault::Include, path + " has no formula " + cite(name), selected.offset);
    }
  }

  ScriptWriter& script_;
  Typer typer_;
  std::deque<File> files_;  // those that are open, the innermost last
  std::vector<std::string> conjectures_;
  Origin conjecture_origin_;
};

}  // namespace

}  // namespace tptp

void translate_tptp(const Source& source, ScriptWriter& script) { tptp::ProblemReader(source, script).read(); }

}  // namespace probant::input
