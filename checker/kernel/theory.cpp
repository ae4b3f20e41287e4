#include "checker/kernel/context.hpp"

namespace probant::check {

Theory::Theory(Context& context)
    : context_(context),
      terms_(context.terms),
      build_(context.build),
      symbols_(context.symbols),
      parser_(context.parser),
      script_(context.script) {}

Theories::Theories(Context& context) {
  for (const TheoryRow& row : kTheories) {
    const int id = static_cast<int>(row.id);
    if (row.make != nullptr) {
      by_id_[id] = built.emplace_back(row.make(context)).get();
      continue;
    }
    absent_operators_[id] = {.name = row.name, .signature = "?*", .meaning = row.id, .indices = kNone};
    std::string_view names = row.operators;
    while (!names.empty()) context.symbols.define_operator(take_word(names), absent_operators_[id]);
  }
}

}  // namespace probant::check
