#include "tests/why3/claims.hpp"

#include <map>
#include <regex>

#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

std::string declared_by(const Command& command) {
  return command.text.starts_with("(declare-fun") ? members(command.text)[1] : "";
}

/// The definitions of `model.smt2`, by name.
std::map<std::string, std::string> model() {
  const std::string text = read_file(PROBANT_SOURCE_DIR "/tests/why3/model.smt2");
  std::map<std::string, std::string> definitions;
  for (const std::string& command : members("(" + std::regex_replace(text, std::regex(";.*"), "") + ")"))
    definitions[members(command)[1]] = command;
  return definitions;
}

}  // namespace

Driver without_removals(Driver driver) {
  std::erase_if(driver, [](const Rule& rule) { return rule.text.starts_with("remove "); });
  return driver;
}

bool is_assertion(const Command& command) { return command.text.starts_with("(assert"); }
std::string formula_of(const Command& command) { return members(command.text)[1]; }
bool is_own_definition(const Task& task, std::size_t i) {
  return i > 0 && task[i].name == task[i - 1].name + "'def" && !declared_by(task[i - 1]).empty();
}

std::string modelled_round(const std::string& name, const std::string& beyond) {
  std::smatch widths;
  REQUIRE(std::regex_search(name, widths, std::regex(R"((\d+) (\d+))")));
  return "(define-fun " + name + " ((m RoundingMode) (x Real)) Real (let ((z ((_ to_fp " + widths.str() +
         ") m x)) (past (* 2 (fp.to_real (fp #b0 (bvnot (_ bv1 " + widths.str(1) + ")) (_ bv0 " +
         std::to_string(std::stoi(widths[2]) - 1) +
         ")))))) (ite (< (- past) x past) (ite (fp.isInfinite z) (ite (< x 0) (- past) past) (fp.to_real z)) " +
         beyond + ")))\n";
}

std::string declarations(const Task& task, bool in_model) {
  static const auto definitions = model();
  std::string text;
  for (std::size_t i = 0; i < task.size(); ++i) {
    const std::string name = declared_by(task[i]);
    const auto known = definitions.find(name);
    if (name.starts_with("|ule ")) {
      // The driver asserts just this of it.
      const std::string sort = members(members(task[i].text)[2])[0];
      text += "(define-fun " + name + " ((x " + sort + ") (y " + sort + ")) Bool (bvule x y))\n";
    } else if (name.starts_with("|round ")) {
      // What the driver asserts of it comes next.
      text += in_model ? modelled_round(name, "x") : task[i].text + "\n" + task[i + 1].text + "\n";
    } else if (in_model && known != definitions.end()) {
      text += known->second + "\n";
    } else if (task[i].name == "max_real_int" || !is_assertion(task[i]) ||
               (is_own_definition(task, i) && !contains(task[i].text, "(forall"))) {
      text += task[i].text + "\n";
    }
  }
  return text;
}

bool follows(const std::string& premises, std::string formula) {
  std::string script = premises;
  if (formula.starts_with("(par ")) {
    for (const std::string& sort : members(members(formula)[1])) script += "(declare-sort " + sort + " 0)\n";
    formula = members(formula)[2];
  }
  if (formula.starts_with("(forall")) {
    for (const std::string& variable : members(members(formula)[1])) script += "(declare-const " + variable.substr(1);
    formula = members(formula)[2];
  }
  if (formula.starts_with("(! ")) formula = members(formula)[1];
  script += "(assert (not " + formula + "))\n(check-sat)\n";
  const Scratch scratch;
  const std::string steps = contains(premises, "FloatingPoint") ? "1000000" : "100000";
  const Run own = run({program("probant"), "--steps", steps, scratch.write("claim.smt2", script)});
  INFO(own.out << own.err);
  REQUIRE(own.code == 0);
  if (own.out != "unknown\n") return own.out == "unsat\n";
  // z3 has no polymorphic functions, but takes one declaration for each sort.
  script = std::regex_replace(script, std::regex(R"(\(par \(w\) \(w Int\) w\))"), "((_ BitVec 4) Int) (_ BitVec 4)");
  script = std::regex_replace(script, std::regex(R"(\(declare-fun \S+ \(par [^]*?\)\)\n)"), "");
  return run({"z3", "rlimit=5000000", scratch.write("claim.smt2", script)}).out == "unsat\n";
}

std::string premises(const Task& task, const std::string& names) {
  const std::regex wanted(names);
  std::string text;
  for (const Command& command : task)
    if (is_assertion(command) && std::regex_match(command.name, wanted)) text += command.text + "\n";
  return text;
}

std::string definitions_for(const Task& task, std::string text) {
  std::string found;
  for (std::size_t i = task.size(); i-- > 0;) {
    if (!is_own_definition(task, i) || !contains(text, "(" + declared_by(task[i - 1]))) continue;
    found += task[i].text + "\n";
    text += task[i].text;
  }
  return found;
}

bool is_over_floats(const std::string& formula) {
  if (!formula.starts_with("(forall")) return true;
  const std::string variables = members(formula)[1];
  return !contains(variables, "Real") && !contains(variables, "Int");
}

bool is_true(const std::string& premises, const std::string& formula) {
  const Scratch scratch;
  const Run checked =
      run({program("probant-check"), scratch.write("claim.smt2", premises + "(assert " + formula + ") (check-sat)"),
           scratch.write("claim.proof", "probant-certificate v1\nmodel\nsat\nend\n")});
  UNSCOPED_INFO(checked.out << checked.err);
  return checked.out == "verified sat\n";
}

}  // namespace probant::test
