#include "solver/tools/gate/subject.hpp"

#include <algorithm>

#include "solver/api/session.hpp"

namespace probant::tools::gate {

namespace {

input::Translation translation_of(input::Source& source) {
  const input::Format format = input::detect_format(source.name(), source.text());
  if (format != input::Format::Dimacs) return input::translate(source, format);
  input::Translation none;
  none.format = format;
  none.files = {source.name()};
  return none;
}

/// The list that the text starts with.
std::string first_list(const std::string& text) {
  input::Lexer lexer(text);
  return lexer.next() == input::Token::Open && lexer.skip_expression() ? text.substr(0, lexer.end_offset()) : "";
}

}  // namespace

Subject::Subject(const std::string& path, api::Settings checked_runs)
    : settings(std::move(checked_runs)),
      source(path),
      translation(translation_of(source)),
      script(without_reports(SyntaxTree(std::move(translation.script), path))),
      queries(queries_of(script)) {}

std::vector<Reply> ask_again(const Subject& subject, const std::vector<std::size_t>& positions, bool for_models) {
  const SyntaxTree& script = subject.script;
  std::vector<Edit> edits;
  for (std::size_t position = 0; position < subject.queries.size(); ++position) {
    const Node query = subject.queries[position];
    if (!std::ranges::binary_search(positions, position)) {
      edits.push_back(script.blank(query));
    } else if (for_models) {
      edits.push_back({script.end(query), script.end(query), "(get-model)"});
    }
  }
  for (const Node command : script.roots()) {
    if (for_models || script.kind(command) != CommandKind::SetOption) continue;
    if (script.option(command) == input::Option::ProduceUnsatCores) edits.push_back(script.blank(command));
  }
  input::Source source(subject.source.name(), edited(script.text(), std::move(edits)));
  api::Settings settings = subject.settings;
  settings.produce_cores = !for_models;
  api::Certifier certifier(std::move(settings));
  api::Session session(certifier, api::Channel(), api::Channel());

  std::vector<Reply> replies;
  const auto take_model = [&] {
    const std::string printed = session.out().take();
    if (for_models && !replies.empty()) replies.back().model = first_list(printed);
  };
  session.set_observer([&] {
    take_model();
    replies.push_back({session.last_answer().result, "", session.last_core().labels});
  });
  session.run(source);
  take_model();
  replies.resize(positions.size());
  return replies;
}

}  // namespace probant::tools::gate
