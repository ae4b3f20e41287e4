// What verifiers say to z3, and what they expect back.
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

std::string replies(const std::string& script, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), program("probant"));
  return run(flags, script).out;
}

const std::string kWhy = "(check-sat) (get-info :reason-unknown)";
const std::string kCanceled = "unknown\n(:reason-unknown \"canceled\")\n";
const std::string kIncomplete = "unknown\n(:reason-unknown \"(incomplete quantifiers)\")\n";
const std::string kPatternsOnly = "(set-option :smt.MBQI false) (declare-fun f (Int) Int) (declare-const c Int)";

TEST_CASE("a parameter that only steers z3 is accepted, and one that may change the meaning is not") {
  CHECK(
      replies("(set-option :AUTO_CONFIG false) (set-option :smt.RESTART_FACTOR |1.5|) (set-option :global-decls false)"
              "(set-option :QI_COST |\"(+ weight generation)\"|) (set-option :smt.qi.eager_threshold 100.0)")
          .empty());
  CHECK(replies("(set-option :smtlib2_compliant true) (set-option :pp.decimal true)") == "success\nsuccess\n");
  CHECK(replies("(set-option :encoding ascii)") == "unsupported\n");
  for (const std::string option : {"rewriter.hi_div0 false", "smt.array.extensional false", "global-decls true"}) {
    CHECK(contains(replies("(set-option :" + option + ")"), "would change what the script means"));
  }
  CHECK(contains(replies("(set-option :rlimit many)"), "1:21: 'rlimit' takes a number"));
  CHECK(contains(replies("(set-option :smt.mbqi 0)"), "takes true or false"));
}

TEST_CASE("parameters on the command line outlast a reset") {
  CHECK(replies("(reset) (check-sat)",
                {"AUTO_CONFIG=false", "smtlib2_compliant=true", "-smt2", "-in", "-nw", "-v:0"}) == "success\nsat\n");
  for (const std::string wrong : {"encoding=ascii", "smt.arith.ignore_int=true", "timeout=soon"}) {
    CHECK(run({program("probant"), wrong}, "(check-sat)").code == 2);
  }
  CHECK(run({program("probant"), "timeout=1"}, "p cnf 0 0\n").code == 2);
  const Scratch scratch;
  scratch.write("model=true", "(assert false) (check-sat)");
  CHECK(run({"env", "-C", scratch.path(""), program("probant"), "model=true"}, "(check-sat)").out == "unsat\n");
}

TEST_CASE("the reason for unknown is in z3's words only for a client of z3") {
  const std::string loop =
      "(declare-fun g (Int) Int) (assert (forall ((x Int)) (> (g x) (g (+ x 1))))) (assert (> (g 0) 0))";
  CHECK(replies("(set-option :rlimit 4000)" + loop + kWhy) == kCanceled);
  CHECK(replies("(set-option :reproducible-resource-limit 1000)" + loop + kWhy) ==
        "unknown\n(:reason-unknown resourceout)\n");
  CHECK(replies(kPatternsOnly + loop + kWhy) == kIncomplete);
  CHECK(replies("(get-info :rlimit)") == "(:rlimit 0)\n");
  const std::string counted = replies("(set-option :rlimit 4000)" + loop + "(check-sat) (get-info :all-statistics)");
  CHECK(contains(counted, " :rlimit-count 4"));
}

TEST_CASE("with patterns only, a goal that fails gets a candidate model, which is marked") {
  const std::string axiom = "(assert (forall ((x Int)) (! (= (f x) (+ x 1)) :pattern ((f x)))))";
  const std::string asked = replies(kPatternsOnly + axiom + "(assert (= (f c) 8))" + kWhy +
                                    "(get-value (c)) (eval (> c 0)) (get-model) (assert (< c 7)) (check-sat)");
  CHECK(asked.starts_with(kIncomplete + "((c 7)) ; unchecked\ntrue\n(\n"));
  CHECK(asked.ends_with(") ; unchecked\nunsat\n"));
  const std::string unmatched =
      "(declare-fun g (Int) Int) (assert (> c 0)) (assert (forall ((x Int)) (! (< x 0) :pattern ((g x)))))";
  CHECK(certified_answers(kPatternsOnly + unmatched + "(check-sat)") == "unknown");
  CHECK(certified_answers("(declare-const c Int)" + unmatched + "(check-sat)") == "unsat");
}

TEST_CASE("weights and thresholds bound a chain of instances, which is counted by its name") {
  const auto chain = [](const std::string& weight) {
    return kPatternsOnly + "(declare-fun p (Int) Bool) (assert (p c)) (assert (not (p (f (f (f (f (f (f c)))))))))" +
           "(assert (forall ((x Int)) (! (=> (p x) (p (f x))) :pattern ((p x)) :qid |next| :weight " + weight + ")))";
  };
  CHECK(certified_answers(chain("1") + "(check-sat)") == "unsat");
  CHECK(counter(chain("1") + "(check-sat)", "quantifiers.instances-of.next") >= 6);
  CHECK(certified_answers(chain("30") + "(check-sat)") == "unknown");
  CHECK(certified_answers(chain("30") + "(set-option :smt.qi.eager_threshold 200) (check-sat)") == "unsat");
}

TEST_CASE("a term of :no-pattern is no trigger, a pattern without its list is one, and neither is an error") {
  const auto instances = [](const std::string& attribute) {
    return counter(kPatternsOnly + "(declare-fun g (Int) Int) (assert (> (f c) 0))" +
                       "(assert (forall ((x Int)) (! (> (g x) (f x)) :qid q " + attribute + "))) (check-sat)",
                   "quantifiers.instances");
  };
  CHECK(instances(":no-pattern (g x)") == 1);
  CHECK(instances(":no-pattern (f x)") == 0);
  CHECK(instances(":pattern (g x)") == 0);
  CHECK(instances(":pattern (g unread)") == 1);
  CHECK(instances(":no-pattern (f x x) :no-pattern (h x) :no-pattern (f true) :no-pattern x") == 1);
}

TEST_CASE("labels show the path to the assertion that fails") {
  const auto goal = [](const std::string& first, const std::string& second) {
    return "(declare-const l0 Bool) (declare-const l1 Bool) (declare-const l2 Bool) (push 1)"
           "(assert (not (=> (! (and l0 true) :lblpos +0) (and (! (or l1 " +
           first + ") :lblneg @1) (! (or l2 " + second + ") :lblneg @2))))) (check-sat) (labels)";
  };
  CHECK(replies(kPatternsOnly + goal("(> (+ c 1) c)", "(> c 0)") + "(assert l2) (check-sat) (labels)") ==
        "sat\n(labels +0 @2)\nunsat\n(labels)\n");
  const std::string axiom = kPatternsOnly + "(assert (forall ((x Int)) (! (> (f x) 5) :pattern ((f x)))))";
  const std::string holds = "(forall ((x Int)) (> (f x) 4))";
  const std::string fails = "(forall ((x Int)) (> (f x) 6))";
  CHECK(replies(axiom + goal(holds, fails)) == "unknown\n(labels +0 @2)\n");
  // The goal is simplified again once `c` is solved for.
  CHECK(replies(axiom +
                "(declare-const l1 Bool) (declare-const l2 Bool) (declare-const d Int)"
                "(assert (not (=> (= c (f d)) (and (! (or l1 (<= c (f d))) :lblneg @1) (! (or l2 " +
                fails + ") :lblneg @2))))) (check-sat) (labels)") == "unknown\n(labels @2)\n");
  CHECK(replies(axiom + goal(fails, holds) + "(pop 1) (check-sat) (labels)") ==
        "unknown\n(labels +0 @1)\nunknown\n(labels)\n");
}

TEST_CASE("after a lost command, a client of z3 gets no model") {
  const std::string lost = "(assert (= (seq.unit 1) (seq.unit 2)))";
  CHECK(replies(kPatternsOnly + lost + kWhy).ends_with(kCanceled));
  CHECK(replies(kPatternsOnly + lost + "(assert false) (check-sat) (reset) (check-sat)").ends_with("\nunsat\nsat\n"));
  CHECK(replies(lost + "(check-sat)").ends_with("\nsat\n"));
}

}  // namespace
}  // namespace probant::test
