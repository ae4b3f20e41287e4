#include "tests/support/formulas.hpp"

#include <cstdint>
#include <set>
#include <utility>

#include "tests/support/differential.hpp"

namespace probant::test {

Grammar::Grammar(std::string declarations, std::vector<Production> productions)
    : declarations_(std::move(declarations)), productions_(std::move(productions)) {}

Grammar& Grammar::with_core() {
  std::set<std::string> sorts = {"Bool"};
  for (const Production& production : productions_) sorts.insert(production.sort);
  for (const std::string& sort : sorts) {
    const std::string one = " {" + sort + "}";
    const std::string two = one + one;
    productions_.push_back({"Bool", "(=" + two + ")"});
    productions_.push_back({"Bool", "(not (=" + two + "))"});
    productions_.push_back({"Bool", std::string("(distinct").append(two).append(one).append(")")});
    productions_.push_back({sort, "(ite {Bool}" + two + ")"});
  }
  for (const char* pattern : {"(or {Bool} {Bool})", "(or {Bool} {Bool} {Bool})", "(and {Bool} {Bool})", "(not {Bool})",
                              "(=> {Bool} {Bool})", "(xor {Bool} {Bool})", "(or false (and true {Bool}))"}) {
    productions_.push_back({"Bool", pattern});
  }
  return *this;
}

std::string Grammar::term(Random& random, const std::string& sort, int depth) {
  const bool again = random.below(5) == 0;
  const bool leaf = depth <= 0 || (sort != "Bool" && random.below(3) == 0);
  std::vector<std::string> choices;
  for (const Production& known : made_) {
    if (again && known.sort == sort && known.pattern.size() < 200) choices.push_back(known.pattern);
  }
  if (!choices.empty()) return pick(random, choices);
  for (const bool leaves : {leaf, true}) {
    for (const Production& production : productions_) {
      const bool is_leaf = production.pattern.find('{') == std::string::npos;
      if (production.sort == sort && is_leaf == leaves) choices.push_back(production.pattern);
    }
    if (!choices.empty()) break;
  }
  std::string text = pick(random, choices);
  for (std::size_t open = text.find('{'); open != std::string::npos; open = text.find('{')) {
    const std::size_t close = text.find('}', open);
    text.replace(open, close - open + 1, term(random, text.substr(open + 1, close - open - 1), depth - 1));
  }
  made_.push_back({sort, text});
  return text;
}

std::string Grammar::assertion(Random& random, int depth) {
  if (random.below(5) != 0) return "(assert " + term(random, "Bool", depth) + ")\n";
  const std::string sort = productions_[random.below(static_cast<std::uint32_t>(productions_.size()))].sort;
  const std::string defined = term(random, sort, 0);
  return "(assert (= " + defined + " " + term(random, sort, depth - 1) + "))\n";
}

std::string Grammar::single_query(Random& random, int assertions, int depth) {
  made_.clear();
  std::string script = declarations_;
  for (std::uint32_t count = 1 + random.below(static_cast<std::uint32_t>(assertions)); count > 0; --count) {
    script += assertion(random, depth);
  }
  return script + "(check-sat)\n";
}

std::string Grammar::dialogue(Random& random, int commands, int depth) {
  made_.clear();
  std::string script = declarations_;
  std::uint32_t levels = 0;
  for (int command = 0; command < commands; ++command) {
    const std::uint32_t choice = random.below(12);
    if (choice < 2 || (levels == 0 && command > 3 && choice < 9)) {
      const std::uint32_t count = 1 + random.below(2);
      levels += count;
      script += "(push " + std::to_string(count) + ")\n";
    } else if (choice < 4 && levels > 0) {
      const std::uint32_t count = 1 + random.below(levels);
      levels -= count;
      script += "(pop " + std::to_string(count) + ")\n";
    } else if (choice < 9) {
      script += assertion(random, depth);
    } else if (choice < 11) {
      script += "(check-sat)\n";
    } else {
      const std::string first = term(random, "Bool", depth);
      script += "(check-sat-assuming (" + first + " " + term(random, "Bool", 1) + "))\n";
    }
  }
  return script + "(check-sat)\n";
}

}  // namespace probant::test
