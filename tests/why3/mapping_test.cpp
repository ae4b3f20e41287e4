// Holds each rule of the driver against Why3's library. The claims are made from the two, so a new rule is tested too.
#include <algorithm>
#include <cstdlib>
#include <map>
#include <regex>
#include <set>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"
#include "tests/why3/claims.hpp"

namespace probant::test {
namespace {

using Names = std::set<std::string>;

/// The rules of a theory for another, with some numbers changed.
Driver resized(const Driver& driver, const std::string& from, const std::string& to,
               const std::map<int, int>& numbers) {
  Driver rules;
  for (const Rule& rule : driver) {
    if (rule.theory != from) continue;
    std::string text;
    for (std::size_t i = 0; i < rule.text.size();) {
      const std::size_t end = std::min(rule.text.find_first_not_of("0123456789", i), rule.text.size());
      const std::string part = rule.text.substr(i, std::max<std::size_t>(end - i, 1));
      text += end > i && numbers.contains(std::stoi(part)) ? std::to_string(numbers.at(std::stoi(part))) : part;
      i += part.size();
    }
    rules.push_back({to, text});
  }
  return rules;
}

Driver word_rules(const Driver& driver, const std::string& theory, int width) {
  return resized(driver, "bv.BV8", theory, {{8, width}});
}

Driver converter_rules(const Driver& driver, const std::string& theory, int from, int to) {
  return resized(driver, "bv.BVConverter_8_32", theory,
                 {{8, from}, {32, to}, {24, to - from}, {7, from - 1}, {31, to - 1}});
}

Driver format_rules(const Driver& driver, const std::string& theory, int exponent_bits, int precision) {
  return resized(driver, "ieee_float.Float64", theory, {{11, exponent_bits}, {53, precision}, {52, precision - 1}});
}

TEST_CASE("both formats have the same rules") {
  const Driver driver = read_driver();
  const std::string single = "ieee_float.Float32";
  CHECK(to_text(resized(driver, single, single, {})) == to_text(format_rules(driver, single, 8, 24)));
}

TEST_CASE("all widths have the same rules, and so have all converters") {
  const Driver driver = read_driver();
  Names theories;
  for (const Rule& rule : driver)
    if (rule.theory.starts_with("bv.")) theories.insert(rule.theory);
  for (const std::string& theory : theories) {
    INFO(theory);
    std::smatch widths;
    REQUIRE(std::regex_match(theory, widths, std::regex(R"(bv\.BV(?:Converter_(\d+)_)?(\d+))")));
    const int width = std::stoi(widths[2]);
    CHECK(to_text(resized(driver, theory, theory, {})) ==
          to_text(widths[1].matched ? converter_rules(driver, theory, std::stoi(widths[1]), width)
                                    : word_rules(driver, theory, width)));
  }
  CHECK(theories.size() == 6 + 11);
}

/// Theories that are examined in one task, and others whose axioms are there but are not the subject.
struct Subject {
  Driver driver;
  std::vector<std::string> theories;
  std::vector<std::string> background;
};

/// Every theory that has a rule. The driver is changed so that each definition is printed as an axiom `NAME'def`.
std::vector<Subject> subjects() {
  const Driver whole = read_driver();
  Driver driver;
  std::vector<std::string> theories;
  for (Rule rule : whole) {
    if (rule.text == "transformation \"inline_trivial\"") continue;
    rule.text = replace_all(rule.text, "eliminate_builtin", "eliminate_definition");
    driver.push_back(rule);
    const bool is_sized = rule.theory.starts_with("bv.") || rule.theory.starts_with("ieee_float.");
    if (!is_sized && contains(rule.theory, ".") && std::ranges::count(theories, rule.theory) == 0) {
      theories.push_back(rule.theory);
    }
  }
  for (const Driver& rules :
       {word_rules(whole, "small.BV2", 2), word_rules(whole, "small.BV4", 4),
        converter_rules(whole, "small.BVConverter_2_4", 2, 4), format_rules(whole, "small.Float5", 3, 2)})
    driver.insert(driver.end(), rules.begin(), rules.end());
  const std::string floats = "ieee_float.Float";
  return {
      {driver, theories, {}},
      {driver, {"small.BV4"}, {"bv.Pow2int", "bool.Bool", "int.EuclideanDivision"}},
      {driver, {"small.BVConverter_2_4"}, {"small.BV2", "small.BV4"}},
      {driver, {"small.Float5"}, {"ieee_float.RoundingMode", "bv.Pow2int", "real.Abs", "real.Truncate", "real.Square"}},
      {driver,
       {floats + "Converter", floats + "32_BV_Converter", floats + "64_BV_Converter"},
       {floats + "32", floats + "64", "bv.BV8", "bv.BV16", "bv.BV32", "bv.BV64"}}};
}

/// The assertions of a task that are about its subject. The driver's own have no name.
Task claims(const Task& task, const Subject& subject) {
  Names background;
  const auto key = [](const Command& command) { return command.name.empty() ? command.text : command.name; };
  for (const Command& command : print_task(without_removals(subject.driver), subject.background))
    background.insert(key(command));
  Task found;
  for (std::size_t i = 0; i < task.size(); ++i) {
    if (!is_assertion(task[i]) || is_own_definition(task, i)) continue;
    if (!background.contains(key(task[i]))) found.push_back(task[i]);
  }
  return found;
}

Driver with_definitions(Driver driver) {
  std::erase(driver, Rule{"", "transformation \"eliminate_definition\""});
  return driver;
}

std::string in_mode(const std::string& formula, const std::string& mode) {
  return "(let ((m " + mode + ")) " + replace_all(formula, "(m RoundingMode)", "") + ")";
}

TEST_CASE("what the driver removes follows from the mapping, and what it keeps has a model") {
  int removed = 0;
  for (const Subject& subject : subjects()) {
    const Task task = print_task(without_removals(subject.driver), subject.theories);
    Names sent;
    for (const Command& command : print_task(subject.driver, subject.theories)) sent.insert(command.text);
    const std::string open = declarations(task, false);
    const std::string modelled = declarations(task, true);
    const bool is_of_floats = subject.theories[0] == "small.Float5";
    const std::string evaluable =
        is_of_floats ? declarations(print_task(with_definitions(subject.driver), subject.theories), true) : "";
    for (const Command& claim : claims(task, subject)) {
      INFO(claim.name << ": " << claim.text);
      const std::string defined = definitions_for(task, claim.text);
      if (is_of_floats && is_over_floats(formula_of(claim))) {
        // Three operands take seconds in each mode, so a quick run has only the mode with the most exceptions.
        const bool is_cut = claim.name.starts_with("fma_") && std::getenv("PROBANT_TEST_ROUNDS") == nullptr;
        const std::string mode = claim.name == "fma_finite_rev_n" ? "RNE" : "RTN";
        CHECK(is_true(evaluable, is_cut ? in_mode(formula_of(claim), mode) : formula_of(claim)));
      } else if (claim.name == "round_double_single") {
        const std::string wide = "|round (_ FloatingPoint 4 3)|";
        const std::string rounds =
            modelled_round(wide, "x") + modelled_round("|round (_ FloatingPoint 3 2)|", "(" + wide + " m x)");
        CHECK(follows(rounds, replace_all(replace_all(formula_of(claim), "11 53", "4 3"), "8 24", "3 2")));
      } else if (claim.name.empty() && !contains(claim.text, "|round ")) {
        // The driver may add only theorems, and consequences of the definition of real division.
        CHECK(follows(open + premises(task, "infix /'def"), formula_of(claim)));
      } else if (claim.name.ends_with("'def") || !sent.contains(claim.text)) {
        CHECK(follows(open + defined + (claim.name == "infix /'def" ? premises(task, "") : ""), formula_of(claim)));
        ++removed;
      } else {
        // In the model, each division by zero is 0.
        const std::string by_zero = "(assert (forall ((x (_ BitVec 4))) (= 0 (div (bv2nat x) 0) (mod (bv2nat x) 0))))";
        const bool divides = claim.name == "to_uint_udiv" || claim.name == "to_uint_urem";
        CHECK(follows(modelled + defined + (divides ? by_zero : ""), formula_of(claim)));
      }
    }
  }
  CHECK(removed > 100);
}

/// The mappings that the last test cannot examine, by theory.
const std::map<std::string, Names> kExempt = {
    // These are what Why3 means by its logic, integers, reals and range types; the axioms alone do not say so.
    {"BuiltIn", {"(=)"}},
    {"Bool", {"True", "False"}},
    {"HighOrd", {"(@)"}},
    {"int.Abs", {"Int.(+)", "Int.(-_)", "Int.( * )", "Int.(<)"}},
    {"real.RealInfix", {"Real.(+)", "Real.(-_)", "Real.( * )", "Real.(<)"}},
    {"small.BV4", {"t'int"}},
    // The library names SMT-LIB's floating point as its meaning. Its axioms fix only `mul` and `div` of these, and no
    // solver shows that quickly.
    {"small.Float5",
     {"t'real", "t'isFinite", "round", "is_normal", "is_subnormal", "of_int", "mul", "div", "fma", "sqrt",
      "roundToIntegral", "min", "max"}},
    // Fixed by its axioms, but only by induction.
    {"real.FromInt", {"from_int"}},
    // Polymorphic, and fixed by their definitions, which the test above proves.
    {"bool.Ite", {"ite"}},
    {"map.Map", {"get", "set"}}};

bool is_exempt(const Rule& rule) {
  return kExempt.contains(rule.theory) && kExempt.at(rule.theory).contains(rule.symbol());
}

TEST_CASE("the driver has no rule of a kind that these tests do not examine") {
  const Names types = {"BuiltIn: syntax type int \"Int\"",
                       "BuiltIn: syntax type real \"Real\"",
                       "Bool: syntax type bool \"Bool\"",
                       "HighOrd: syntax type (->) \"(Array %1 %2)\"",
                       "bv.BV8: syntax type t \"(_ BitVec 8)\"",
                       "bv.BV8: syntax literal t \"(_ bv%d 8)\"",
                       "ieee_float.RoundingMode: syntax type mode \"RoundingMode\"",
                       "ieee_float.Float64: syntax type t \"(_ FloatingPoint 11 53)\"",
                       "ieee_float.Float64: syntax literal t \"(fp #b%s1b #b%e11b #b%m52b)\""};
  const std::regex examined(R"((remove|use|prelude|meta .(literal:keep|eliminate_algebraic|encoding:)).*)");
  for (const Rule& rule : read_driver()) {
    if (rule.theory.empty() || !rule.symbol().empty() || std::regex_match(rule.text, examined)) continue;
    if (rule.theory.starts_with("bv.") && rule.theory != "bv.BV8") continue;  // they are alike
    if (rule.theory == "ieee_float.Float32") continue;
    INFO(rule.theory << ": " << rule.text);
    CHECK(types.contains(rule.theory + ": " + rule.text));
  }
}

/// How the open values of the mapping are chosen to match the library's function `f` on the arguments `a1` and `a2`.
/// No two rows may set the same function.
const std::map<std::string, std::string> kOpenValues = {
    {"ED.div", "(= (div a1 0) (f a1 0))"},
    {"ED.mod", "(= (mod a1 0) (f a1 0))"},
    {"CD.div", "(= (div!open a1) (- (f a1 0) (ite (>= a1 0) (div a1 0) (- (div (- a1) 0)))))"},
    {"CD.mod", "(= (mod!open a1) (- (f a1 0) (ite (>= a1 0) (mod a1 0) (- (mod (- a1) 0)))))"},
    {"Real.inv", "(= (/ 1.0 0.0) (f 0.0))"},
    {"Real.(/)", "(= (/ a1 0.0) (* a1 (/ 1.0 0.0)))"},
    {"small.BV4 of_int", "(= (of_int!open #x0 a1) (f a1))"},
    {"lsr", "(= (lsr!open a1 a2) (f a1 a2))"},
    {"asr", "(= (asr!open a1 a2) (f a1 a2))"},
    {"lsl", "(= (lsl!open a1 a2) (f a1 a2))"},
    {"rotate_left", "(= (rotate_left!open a1 a2) (f a1 a2))"},
    {"rotate_right", "(= (rotate_right!open a1 a2) (f a1 a2))"},
    {"to_int", "(= (|to_int!open (_ FloatingPoint 3 2)| a1 a2) (f a1 a2))"},
    {"toSmall", "(= (toSmall!open_2_4 a1) (f a1))"}};

/// Has a rule print `(|mark SYMBOL;SORT;...| ARGUMENT...)`, with the sort of the result first.
Rule marked(Rule rule) {
  std::string sorts = rule.text.starts_with("syntax predicate") ? ";Bool" : ";%t0";
  std::string arguments;
  for (int i = 1; contains(rule.quoted(), "%" + std::to_string(i)); ++i) {
    sorts += ";%t" + std::to_string(i);
    arguments += " %" + std::to_string(i);
  }
  const std::string name = "|mark " + rule.symbol() + sorts + "|";
  rule.text =
      rule.text.substr(0, rule.text.find('"') + 1) + (arguments.empty() ? name : "(" + name + arguments + ")") + '"';
  return rule;
}

/// A marked function, as Why3 has printed it.
struct Marked {
  std::string symbol, name;
  std::string definition;  // by the mapping
  std::string unknown;     // declares `f` with its signature, and arguments
  std::string claim;       // that `f` agrees with the mapping on those
};

Marked find_marked(const Rule& rule, const std::string& printed) {
  const std::size_t start = printed.find("|mark " + rule.symbol() + ";");
  INFO("the library says nothing of " << rule.symbol());
  REQUIRE(start != std::string::npos);
  const std::string name = printed.substr(start, printed.find('|', start + 1) + 1 - start);
  const std::vector<std::string> sorts =
      members("(" + replace_all(name.substr(name.find(';'), name.size() - name.find(';') - 1), ";", " ") + ")");
  std::string body = replace_all(rule.quoted(), "%t0", sorts[0]);
  std::string parameters, domain, arguments, constants;
  for (std::size_t i = 1; i < sorts.size(); ++i) {
    const std::string index = std::to_string(i);
    body = replace_all(replace_all(body, "%t" + index, sorts[i]), "%" + index, "a" + index);
    parameters += "(a" + index + " " + sorts[i] + ")";
    domain += sorts[i] + " ";
    arguments += " a" + index;
    constants += "(declare-const a" + index + " " + sorts[i] + ")";
  }
  return {rule.symbol(), name, "(define-fun " + name + " (" + parameters + ") " + sorts[0] + " " + body + ")\n",
          "(declare-fun f (" + domain + ") " + sorts[0] + ")" + constants + "\n",
          "(= " + (arguments.empty() ? "f" : "(f" + arguments + ")") + " " + body + ")"};
}

TEST_CASE("a mapping says no more than the library: given the others, the axioms leave only it") {
  int examined = 0;
  for (const Subject& subject : subjects()) {
    if (subject.theories[0] == "ieee_float.FloatConverter") continue;  // the library names SMT-LIB's conversions too
    Driver driver = without_removals(subject.driver);
    Driver rules;
    for (Rule& rule : driver) {
      const bool own = contains(rule.theory, ".") ? std::ranges::count(subject.theories, rule.theory) > 0
                                                  : subject.background.empty();
      if (!own || rule.symbol().empty() || is_exempt(rule)) continue;
      rules.push_back(rule);
      rule = marked(rule);
    }
    const Task task = print_task(driver, subject.theories);
    std::string printed;
    for (const Command& command : task) printed += command.text;
    std::vector<Marked> functions;
    std::string common = declarations(task, subject.theories[0] == "small.BV4");
    for (const Rule& rule : rules) common += functions.emplace_back(find_marked(rule, printed)).definition;

    for (const Marked& function : functions) {
      INFO(function.symbol << ": " << function.claim);
      std::string known = common + function.unknown;
      for (const std::string& key : {function.symbol, subject.theories[0] + " " + function.symbol}) {
        if (kOpenValues.contains(key)) known += "(assert " + kOpenValues.at(key) + ")\n";
      }
      // One axiom is mostly enough, and is much easier than all.
      std::vector<std::string> choices = {""};
      for (const Command& command : task) {
        if (!is_assertion(command) || !contains(command.text, function.name) || contains(command.text, "(par "))
          continue;
        const std::string axiom = replace_all(command.text, function.name, "f") + "\n";
        choices.front() += axiom;
        if (command.name.ends_with("'def") && choices.size() == 1) choices.push_back(axiom);
      }
      known += definitions_for(task, choices.front());
      CHECK(std::any_of(choices.rbegin(), choices.rend(),
                        [&](const std::string& axioms) { return follows(known + axioms, function.claim); }));
      ++examined;
    }
  }
  CHECK(examined > 50);
}

}  // namespace
}  // namespace probant::test
