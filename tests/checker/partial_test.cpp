// Checkers that lack folders of checker/theories. These cases are hidden; `./dev kernel` builds the programs for them.
#include <filesystem>
#include <map>

#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

struct Need {
  std::string input;
  std::string evidence;
  std::vector<std::string> flags{};
};

Run run_without(const std::string& folder, const Need& need) {
  const Scratch scratch;
  std::vector<std::string> command{partial_checker(folder)};
  command.insert(command.end(), need.flags.begin(), need.flags.end());
  command.push_back(scratch.write("input", need.input));
  command.push_back(scratch.write("certificate", need.evidence));
  return run(command);
}

/// In a dialogue, where a command with an error would be skipped and the query then be verified.
Need needs_command(const std::string& text) {
  return {text + "(check-sat)", certificate("model, sat"), {"--dialogue"}};
}
Need needs_step(const std::string& text) { return {"(check-sat)", certificate(text + ", model, sat")}; }
/// Its clause holds with no help from the rule.
Need needs_rule(const std::string& word) { return needs_step("c1 " + word + " ({true}) () ()"); }

std::map<std::string, std::vector<Need>> needs_by_folder() {
  const std::string refuted = "p cnf 1 2\n1 0\n-1 0\n";
  const std::string unsat = "(assert false) (check-sat)";
  return {
      {"algebraic", {needs_step("t1 apply @algebraic ()")}},
      {"amendments", {{"(check-sat)", certificate("lasting-model, sat")}, {"(check-sat)", certificate("amend, sat")}}},
      {"arrays",
       {needs_command("(declare-const a (Array Int Int))"), needs_command("(declare-const a (@Array Int Int))"),
        needs_command("(assert (select 1 2))"), needs_command("(assert (@store 1 2 3))"),
        needs_step("t1 apply @diff ()"), needs_rule("written"), needs_rule("unwritten"), needs_rule("same-rest"),
        needs_rule("extensionality")}},
      {"bitvectors",
       {needs_command("(declare-const a (_ BitVec 1))"),
        needs_command("(assert (= #b0 #b1))"),
        needs_command("(assert (= (_ bv0 1) (_ bv1 1)))"),
        needs_command("(assert (> 0 (bv2nat ((_ int2bv 1) 0))))"),
        needs_command("(assert (bvadd 1 2))"),
        {"(check-sat)", std::string("\x89PBC\x01\x01\x0E\x00", 8)},
        needs_rule("circuit"),
        needs_rule("bitwise"),
        needs_rule("bv-polynomial"),
        needs_rule("conversion")}},
      {"compression", {{"\x1F\x8B", certificate("unknown"), {"--dialogue"}}, {"(check-sat)", "\xFF\xFE"}}},
      {"cores",
       {{unsat, certificate("c1 assume {false}, unsat c1"), {"--cores"}},
        {unsat, certificate("c1 assume {false}, c2 rup () (c1), unsat-minimal c2")}}},
      {"datatypes",
       {needs_command("(declare-datatype D ((c)))"), needs_command("(declare-datatypes ((D 0)) (((c))))"),
        needs_command("(declare-fun match (Int) Bool) (assert (match 1))"), needs_command("(assert ((_ is c) 1))"),
        needs_rule("constructors"), needs_rule("field"), needs_rule("clash"), needs_rule("acyclic")}},
      {"dialects",
       {needs_command("(assert (iff true false))"), needs_command("(declare-const r (RegEx Int))"),
        needs_command("(declare-const p Bool) (declare-const p Bool)"), needs_command("(labels)"),
        needs_command("(assert ((_ at-most 0) true))")}},
      {"floats",
       {needs_command("(declare-const x Float32)"), needs_command("(declare-const x (_ FloatingPoint 2 2))"),
        needs_command("(assert (= RNE RTZ))"), needs_command("(assert (fp.isZero (_ NaN 2 2)))"), needs_rule("unfold"),
        needs_rule("float-bounds"), needs_rule("float-order"), needs_rule("float-error")}},
      {"lrat", {{refuted, "3 0 1 2 0\n"}}},
      {"nonlinear", {needs_rule("polynomial"), needs_rule("quotient"), needs_rule("product-sign")}},
      {"polymorphism",
       {needs_command("(declare-sort-parameter A)"), needs_command("(assert (par (A) false))"),
        needs_command("(declare-sort par 0) (declare-fun f (par) Bool)"),
        needs_command("(declare-const c (par (A) A))"), needs_step("t1 par ()"), needs_rule("specialize")}},
      {"quantifiers",
       {needs_command("(assert (forall ((p Bool)) p))"), needs_command("(assert (exists ((p Bool)) false))"),
        needs_command("(define-fun-rec p () Bool (not p))"), needs_command("(define-funs-rec ((p () Bool)) ((not p)))"),
        needs_step("t1 variable Int 0"), needs_step("t1 forall ()"), needs_step("t1 choice t1 0"),
        needs_rule("instance"), needs_rule("skolem")}},
      {"replies", {{"(check-sat)", certificate("model, sat"), {"--replies", "/dev/null"}}}},
      {"solutions", {{"p cnf 1 1\n1 0\n", "s SATISFIABLE\nv 1 0\n"}}},
      {"strings",
       {needs_command("(declare-const s String)"), needs_command("(declare-const r RegLan)"),
        needs_command("(assert (= \"a\" \"b\"))"), needs_command("(assert (= (_ char #x41) (_ char #x42)))"),
        needs_command("(assert (= re.none re.all))"), needs_step("t1 apply @code ()"), needs_rule("str-length"),
        needs_rule("str-flatten"), needs_rule("str-cancel"), needs_rule("str-code"), needs_rule("str-count"),
        needs_rule("str-define"), needs_rule("str-least"), needs_rule("re-unfold"), needs_rule("re-disjoint")}},
      {"symmetry", {needs_step("symmetric ()"), needs_step("pick ()"), needs_rule("symmetry")}},
  };
}

TEST_CASE("what needs an absent folder is refused by its name, with no verdict", "[.partial][OR-5]") {
  const auto needs = needs_by_folder();
  for (const auto& entry : std::filesystem::directory_iterator(PROBANT_SOURCE_DIR "/checker/theories")) {
    const std::string folder = entry.path().filename();
    if (folder == "composite") continue;  // a header that two others share
    if (folder == "heap") continue;       // only speed
    INFO(folder);
    REQUIRE(needs.contains(folder));
    for (const Need& need : needs.at(folder)) {
      INFO(need.input << " | " << need.evidence);
      for (const Run& result : {run_without("theories", need), run_without(folder, need)}) {
        expect_outcome(result, "!this checker was built without " + folder);
        CHECK(result.out.starts_with("rejected: "));
      }
    }
  }
}

TEST_CASE("the kernel alone verifies what needs no folder", "[.partial]") {
  const std::string kept = PROBANT_SOURCE_DIR "/tests/checker/version1/";
  for (const std::string encoding : {".binary", ".text"}) {
    for (const std::string name : {"pair", "pigeons", "square"}) {
      const Need need{read_file(kept + name + ".cnf"), read_file(kept + name + encoding), {"--cores"}};
      expect_outcome(run_without("theories", need), read_file(kept + name + ".verdicts"));
    }
  }
  const std::string sum = PROBANT_SOURCE_DIR "/examples/sum";
  expect_outcome(run_without("theories", {read_file(sum + ".smt2"), read_file(sum + ".proof")}), kUnsat);
  // A declaration hides a theory's name, whether or not the theory is built.
  const std::string hiding = "(declare-sort Array 0) (declare-const a Array) (declare-fun select (Array) Bool)";
  expect_outcome(run_without("theories", needs_command(hiding + "(assert (not (select a)))")), kSat);
}

}  // namespace
}  // namespace probant::test
