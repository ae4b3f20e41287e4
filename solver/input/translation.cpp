#include "solver/input/translation.hpp"

#include "solver/input/dimacs.hpp"
#include "solver/input/translators/translators.hpp"

namespace probant::input {

namespace {

void translate_dimacs(Source& source, ScriptWriter& script) {
  std::map<std::int32_t, std::string> names;
  std::vector<Expression> clause;
  for (const std::int32_t literal : read_dimacs(source).literals) {
    if (literal == 0) {
      script.add_assertion(script.take_text(script.join("or", clause, "false")), {});
      clause.clear();
      continue;
    }
    const auto [entry, is_new] = names.try_emplace(literal < 0 ? -literal : literal);
    if (is_new) entry->second = script.declare_function(std::to_string(entry->first), {}, "Bool");
    const Expression variable = script.leaf(entry->second);
    clause.push_back(literal < 0 ? script.apply("not", {variable}) : variable);
  }
}

}  // namespace

std::string_view Translation::own_name(std::string_view name) const {
  const auto entry = renamed.find(name);
  return entry == renamed.end() ? name : std::string_view(entry->second);
}

Translation translate(Source& source, Format format, Watch watch) {
  Translation translation;
  translation.format = format;
  translation.files.push_back(source.name());
  if (format == Format::SmtLib) {
    translation.script = source.text();
    return translation;
  }
  ScriptWriter script(translation, watch);
  try {
    if (format == Format::Dimacs) translate_dimacs(source, script);
    if (format == Format::Tptp) translate_tptp(source, script);
    if (format == Format::Infix) translate_infix(source.text(), script);
    if (format == Format::CnfUf) translate_cnfuf(source.text(), script);
  } catch (const TranslationError& error) {
    throw with_place(error, source);
  }
  script.finish();
  return translation;
}

}  // namespace probant::input
