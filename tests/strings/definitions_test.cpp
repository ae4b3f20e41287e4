// The checker's evaluators of strings against its axioms, and its matcher against one by the definitions, on all short
// strings over a small alphabet. Also its table of reserved names against the operators of its folders.
#include <functional>

#include "checker/kernel/context.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

using check::Tag;
using check::Term;

std::vector<std::string> all_words(const std::string& alphabet, std::size_t longest) {
  std::vector<std::string> words = {""};
  for (std::size_t next = 0; words[next].size() < longest; ++next) {
    for (const char letter : alphabet) words.push_back(words[next] + letter);
  }
  return words;
}

/// A regular expression, and whether it has a word.
struct Expression {
  std::string text;
  std::function<bool(const std::string&)> has;
};

Expression word(const std::string& text) {
  return {"(str.to_re \"" + text + "\")", [=](const std::string& s) { return s == text; }};
}

Expression sequence(const Expression& a, const Expression& b) {
  return {"(re.++ " + a.text + " " + b.text + ")", [=](const std::string& s) {
            for (std::size_t cut = 0; cut <= s.size(); ++cut) {
              if (a.has(s.substr(0, cut)) && b.has(s.substr(cut))) return true;
            }
            return false;
          }};
}

Expression either(const Expression& a, const Expression& b) {
  return {"(re.union " + a.text + " " + b.text + ")", [=](const std::string& s) { return a.has(s) || b.has(s); }};
}

Expression both(const Expression& a, const Expression& b) {
  return {"(re.inter " + a.text + " " + b.text + ")", [=](const std::string& s) { return a.has(s) && b.has(s); }};
}

Expression complement(const Expression& a) {
  return {"(re.comp " + a.text + ")", [=](const std::string& s) { return !a.has(s); }};
}

Expression loop(const Expression& a, int least, int most) {
  Expression power = word("");
  Expression powers{"", [](const std::string&) { return false; }};
  for (int count = 0; count <= most; ++count) {
    if (count >= least) powers = either(powers, power);
    power = sequence(a, power);
  }
  return {"(@loop " + a.text + " " + std::to_string(least) + " " + std::to_string(most) + ")", powers.has};
}

/// For words of at most four letters.
Expression star(const Expression& a) { return {"(re.* " + a.text + ")", loop(a, 0, 4).has}; }

/// Each operator on each of the `operands`, and on each of those with each of the `others`.
std::vector<Expression> one_level_up(const std::vector<Expression>& operands, const std::vector<Expression>& others) {
  std::vector<Expression> result;
  for (const Expression& a : operands) {
    result.insert(result.end(), {complement(a), star(a), loop(a, 2, 3), loop(a, 0, 1), loop(a, 2, 1)});
    for (const Expression& b : others) result.insert(result.end(), {sequence(a, b), either(a, b), both(a, b)});
  }
  return result;
}

std::vector<Expression> leaves() {
  return {word(""),
          word("a"),
          word("ab"),
          {"re.none", [](const std::string&) { return false; }},
          {R"((re.range "a" "b"))", [](const std::string& s) { return s == "a" || s == "b"; }}};
}

class StringScript {
 public:
  StringScript() { context.script.advance(); }

  /// It may have the operators that only certificates can name.
  Term read(const std::string& schema) {
    check::Schemas schemas{context.build, "xyzijrq", {}};
    for (const char name : schemas.letters) {
      schemas.values.push_back(context.parser.apply(context.parser.named({&name, 1}), {}));
    }
    return schemas.term(schema);
  }

  std::vector<Term> read_all(const std::vector<std::string>& schemas, const std::string& quote = "") {
    std::vector<Term> terms;
    terms.reserve(schemas.size());
    for (const std::string& schema : schemas) terms.push_back(read(quote + schema + quote));
    return terms;
  }

  /// Appends the formulas that the step offers.
  void derive(Tag rule, const std::vector<Term>& parameters, std::vector<Term>& formulas) {
    context.facts.truncate(0);
    context.theories[check::TheoryId::Strings].derive(rule, parameters);
    REQUIRE(!context.facts.list().empty());
    formulas.insert(formulas.end(), context.facts.list().begin(), context.facts.list().end());
  }

 private:
  check::Source source_{std::string_view(
      "(declare-const x String) (declare-const y String) (declare-const z String) (declare-const i Int)"
      "(declare-const j Int) (declare-const r RegLan) (declare-const q RegLan) (check-sat)")};
  check::Options options_;
  check::Verdicts verdicts_{options_, false};

 public:
  check::Context context{source_, verdicts_};
};

/// Variables, each with its values.
using Domains = std::vector<std::pair<std::string, std::vector<Term>>>;

/// For all values of the variables: the formulas hold, and some one fails if `t` is taken to be any of the `others`.
void expect_definition(StringScript& script, Term t, const std::vector<Term>& formulas, const Domains& domains,
                       const std::vector<Term>& others) {
  std::vector<Term> variables;
  std::size_t count = 1;
  for (const auto& [name, values] : domains) {
    variables.push_back(script.read(name));
    count *= values.size();
  }
  check::Model model(script.context.build);
  const auto all_hold = [&] {
    return std::ranges::all_of(formulas, [&](Term formula) { return model.evaluate(formula) == check::kTrue; });
  };
  for (std::size_t point = 0; point < count; ++point) {
    model.clear();
    for (std::size_t i = 0, rest = point; i < domains.size(); rest /= domains[i++].second.size()) {
      model.set_value(variables[i], domains[i].second[rest % domains[i].second.size()]);
    }
    if (!all_hold()) FAIL("an axiom is false at point " << point);
    const Term value = model.evaluate(t);
    for (const Term other : others) {
      model.values.clear();
      model.values.set(t, other);
      if (other != value && all_hold()) FAIL("the axioms allow another value at point " << point);
    }
  }
  SUCCEED();
}

const std::vector<std::string> kPositions = {"(- 2)", "(- 1)", "0", "1", "2", "3", "4"};

TEST_CASE("the axioms of each function on strings hold of its evaluator, and of nothing else") {
  StringScript script;
  const std::vector<Term> positions = script.read_all(kPositions);
  const std::vector<Term> words = script.read_all(all_words("ab", 3), "\"");
  const std::vector<Term> short_words = script.read_all(all_words("ab", 2), "\"");
  const std::vector<Term> numerals = script.read_all(all_words("/019:", 2), "\"");
  const std::vector<Term> numbers = script.read_all({"(- 1)", "0", "1", "9", "10", "19", "48", "196607", "196608"});
  const std::vector<Term> patterns =
      script.read_all({"re.none", "re.all", R"((str.to_re ""))", R"((str.to_re "ab"))", R"((re.* (str.to_re "a")))",
                       R"((re.++ (re.+ (str.to_re "a")) (str.to_re "b")))", R"((re.comp (re.opt (str.to_re "b"))))"});
  struct Function {
    std::string term;
    std::vector<Tag> rules;
    Domains domains;
    std::vector<Term> others;
  };
  const std::vector<Function> functions = {
      {"(str.substr x i j)",
       {Tag::StrLength, Tag::StrCode},
       {{"x", words}, {"i", positions}, {"j", positions}},
       short_words},
      {"(str.from_code i)", {Tag::StrDefine}, {{"i", numbers}}, numerals},
      {"(str.from_int i)", {Tag::StrDefine}, {{"i", numbers}}, numerals},
      {"(str.to_int x)", {Tag::StrDefine}, {{"x", numerals}}, numbers},
      {"(str.replace_re_all x r y)",
       {Tag::StrDefine},
       {{"x", words}, {"r", patterns}, {"y", short_words}},
       short_words},
      {"(@mismatch x y)", {Tag::StrDefine, Tag::StrLeast}, {{"x", words}, {"y", words}}, positions},
      {"(str.indexof x y i)",
       {Tag::StrDefine, Tag::StrLeast},
       {{"x", words}, {"y", short_words}, {"i", positions}},
       positions},
      {"(@cut x r q)", {Tag::StrDefine, Tag::StrLeast}, {{"x", words}, {"r", patterns}, {"q", patterns}}, positions},
      {R"((str.++ x "b" y))", {Tag::StrLength, Tag::StrCancel}, {{"x", short_words}, {"y", short_words}}, words},
      {"(str.++ x y)", {Tag::StrCount}, {{"x", short_words}, {"y", short_words}}, {}},
  };
  for (const auto& [text, rules, domains, others] : functions) {
    INFO(text);
    const Term t = script.read(text);
    std::vector<Term> formulas;
    for (const Tag rule : rules) {
      const std::vector<Term> seconds = rule == Tag::StrCancel  ? script.read_all({"0", "1", "2"})
                                        : rule == Tag::StrCount ? script.read_all({"(- 1)", "97", "98"})
                                                                : positions;
      if (rule == Tag::StrLength || rule == Tag::StrDefine) {
        script.derive(rule, {t}, formulas);
      } else {
        for (const Term second : seconds) script.derive(rule, {t, second}, formulas);
      }
    }
    expect_definition(script, t, formulas, domains, others);
  }
}

TEST_CASE("one step of unfolding decides a membership as the matcher does") {
  StringScript script;
  const std::vector<Term> words = script.read_all(all_words("ab", 3), "\"");
  const std::vector<Term> letters = script.read_all(all_words("ab", 2), "\"");
  const std::vector<Term> bounds = script.read_all({"(- 1)", "0", "1", "2"});
  const std::vector<Term> parts = script.read_all(
      {"re.none", R"((re.opt (str.to_re "a")))", R"((str.to_re "ab"))", R"((re.+ (str.to_re "b")))", "re.allchar"});
  const Domains one = {{"r", parts}};
  const Domains two = {{"r", parts}, {"q", parts}};
  for (auto [text, domains] :
       std::vector<std::pair<std::string, Domains>>{{"re.none", {}},
                                                    {"(str.to_re y)", {{"y", letters}}},
                                                    {"(re.range y z)", {{"y", letters}, {"z", letters}}},
                                                    {"(re.++ r q)", two},
                                                    {"(re.++ r q r)", two},
                                                    {"(re.union r r q)", two},
                                                    {"(re.inter r r q)", two},
                                                    {"(re.comp r)", one},
                                                    {"(re.* r)", one},
                                                    {"(@loop r i j)", {{"r", parts}, {"i", bounds}, {"j", bounds}}}}) {
    INFO(text);
    std::vector<Term> formulas;
    script.derive(Tag::ReUnfold, {script.read(text), script.read("x")}, formulas);
    domains.emplace_back("x", words);
    expect_definition(script, script.read("(str.in_re x " + text + ")"), formulas, domains,
                      {check::kTrue, check::kFalse});
  }
}

TEST_CASE("derivatives agree with the definitions of the operators on languages") {
  StringScript script;
  const std::vector<Expression> lower = one_level_up(leaves(), leaves());
  std::vector<Expression> some;
  for (std::size_t i = 0; i < lower.size(); i += 13) some.push_back(lower[i]);
  const std::vector<std::string> words = all_words("ab", 4);
  const std::vector<Term> texts = script.read_all(words, "\"");
  check::Model model(script.context.build);
  for (const std::vector<Expression>& level : {lower, one_level_up(some, some)}) {
    for (const auto& [text, has] : level) {
      const Term expression = script.read(text);
      bool is_empty = true;
      for (std::size_t i = 0; i < words.size(); ++i) {
        const bool matches =
            model.evaluate(script.context.build.apply("str.in_re", {texts[i], expression})) == check::kTrue;
        if (matches != has(words[i])) FAIL(text << " on " << words[i]);
        is_empty = is_empty && !matches;
      }
      if (!is_empty) CHECK(model.evaluate(script.read("(= re.none " + text + ")")) == check::kFalse);
    }
  }
}

/// Else a checker without a folder would not refuse that folder's operators by name.
TEST_CASE("the kernel's table lists the operators of each folder") {
  StringScript script;
  check::Symbols& symbols = script.context.symbols;
  std::set<std::string_view> listed;
  for (const check::Operator& op : check::kCoreOperators) listed.insert(op.name);
  for (const check::Operator& op : check::kArithmeticOperators) listed.insert(op.name);
  for (const check::TheoryRow& row : check::kTheories) {
    for (std::string_view names = row.operators; !names.empty();) listed.insert(check::take_word(names));
  }
  std::set<std::string_view> defined;
  for (check::Name name = 0; name < symbols.size(); ++name) {
    if (symbols[name].op != nullptr || symbols[name].abbreviation != nullptr) defined.insert(symbols.text(name));
  }
  CHECK(defined == listed);
}

}  // namespace
}  // namespace probant::test
