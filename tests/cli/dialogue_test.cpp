// The commands of SMT-LIB, in dialogues over pipes.
#include <algorithm>
#include <functional>
#include <sstream>

#include "tests/cli/client.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/formulas.hpp"

namespace probant::test {

namespace {

using Exchanges = std::vector<std::pair<std::string, std::string>>;

/// Waits for each reply before it sends the next command. `error` stands for any error. Returns the exit code.
int converse(const Exchanges& exchanges, const Words& flags = {}) {
  Client client(flags);
  REQUIRE(client.ask("(set-option :print-success true)") == "success");
  for (const auto& [command, expected] : exchanges) {
    INFO(command);
    const std::string reply = client.ask(command);
    REQUIRE((expected == "error" && reply.starts_with("(error \"") ? expected : reply) == expected);
  }
  const int code = client.finish();
  CHECK(client.read_line().empty());
  return code;
}

/// The declarations and assertions that stand after a sequence of commands, found without a solver.
class Stack {
 public:
  /// Takes a command that has succeeded.
  void follow(const std::string& command) {
    const auto count = [&] { return std::stoul(command.substr(command.find(' '))); };
    if (command.starts_with("(push")) {
      levels_.resize(levels_.size() + count());
    } else if (command.starts_with("(pop")) {
      levels_.resize(levels_.size() - count());
    } else if (command == "(reset-assertions)") {
      levels_.assign(1, "");
    } else if (command.starts_with("(assert") || command.starts_with("(de")) {
      levels_.back() += command;
    }
  }
  [[nodiscard]] std::string script() const {
    std::string text;
    for (const std::string& level : levels_) text += level;
    return text;
  }

 private:
  Words levels_{""};
};

/// How the dialogue's answers differ from those of a fresh run for each query; empty if they do not.
std::string find_fault(const Words& commands, const Words& flags, Tally& tally) {
  std::string script = "(set-option :print-success true)(set-option :produce-unsat-cores true)";
  for (const std::string& command : commands) script += command + "\n";
  const Run dialogue = probant(flags, script);
  const Words replies = lines(dialogue.out);
  if (dialogue.code > 1 || !dialogue.err.empty() || replies.size() != commands.size() + 2) {
    return "exit code " + std::to_string(dialogue.code) + ": " + dialogue.err;
  }
  const Scratch scratch;
  Stack stack;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    const std::string& reply = replies[i + 2];
    if (reply == "success") stack.follow(commands[i]);
    if (!commands[i].starts_with("(check-sat") || reply.starts_with("(error")) continue;
    ++(reply == "sat" ? tally.sat : reply == "unsat" ? tally.unsat : tally.unknown);
    const Run fresh = probant({scratch.write("fresh.smt2", stack.script() + commands[i])});
    if (fresh.out != reply + "\n") return "command " + std::to_string(i) + ": " + reply + ", but afresh " + fresh.out;
  }
  return "";
}

/// Drops ever shorter runs of commands while `fails` holds, as in Zeller's delta debugging.
Words shrink(Words commands, const std::function<bool(const Words&)>& fails) {
  for (std::size_t length = std::max<std::size_t>(commands.size() / 2, 1); length > 0;) {
    const std::size_t before = commands.size();
    for (std::size_t at = 0; at + length <= commands.size();) {
      Words fewer = commands;
      fewer.erase(fewer.begin() + at, fewer.begin() + at + length);
      if (fails(fewer)) {
        commands = std::move(fewer);
      } else {
        at += length;
      }
    }
    if (commands.size() == before) length /= 2;
  }
  return commands;
}

/// `s` and `d` come and go with the scopes, so that commands fail now and then, and names change their meaning.
Words random_commands(Random& random) {
  const Words start = {"(declare-sort U 0)",     "(declare-fun f (U) U)",  "(declare-fun g (U) Real)",
                       "(declare-const a U)",    "(declare-const b U)",    "(declare-const x Real)",
                       "(declare-const y Real)", "(declare-const p Bool)", "(declare-const q Bool)"};
  Grammar grammar("", {{"Bool", "p"},
                       {"Bool", "q"},
                       {"Bool", "(< {Real} {Real})"},
                       {"U", "a"},
                       {"U", "b"},
                       {"U", "(f {U})"},
                       {"Real", "x"},
                       {"Real", "y"},
                       {"Real", "1.0"},
                       {"Real", "(g {U})"},
                       {"Real", "(+ {Real} {Real})"}});
  grammar.with_core();
  const auto formula = [&] {
    return random.below(5) == 0 ? pick(random, {"(< s x)", "(not s)", "(= s a)", "(d y)", "(not n1)"})
                                : grammar.term(random, "Bool", 3);
  };
  Words commands = start;
  for (int step = 0; step < 60; ++step) {
    std::ostringstream command;
    switch (const std::uint32_t kind = random.below(40); kind / 2) {
      case 0: command << "(declare-const s " << pick(random, {"Real", "Bool", "U"}) << ")"; break;
      case 1: command << "(define-fun d ((x Real)) Bool " << formula() << ")"; break;
      case 2:
      case 3:
      case 4: command << "(push " << random.below(3) << ")"; break;
      case 5:
      case 6:
      case 7: command << "(pop " << random.below(3) << ")"; break;
      case 8:
      case 9: command << "(check-sat)"; break;
      case 10: command << "(check-sat-assuming (" << formula() << " " << formula() << "))"; break;
      case 11: command << pick(random, {"(get-unsat-core)", "(get-value (x (f a)))", "(get-assignment)"}); break;
      case 12: command << (kind % 2 == 0 ? "(assert (! p :named n1) extra)" : "(reset-assertions)"); break;
      case 13:
      case 14: command << "(assert (! " << formula() << " :named n" << random.below(9) << "))"; break;
      default: command << "(assert " << formula() << ")";
    }
    commands.push_back(command.str());
    if (commands.back() == "(reset-assertions)") commands.insert(commands.end(), start.begin(), start.end());
  }
  return commands;
}

}  // namespace

TEST_CASE("a client like pySMT gets exactly one reply for each command") {
  CHECK(converse(
            {
                {"(set-option :diagnostic-output-channel \"stdout\")\n", "success"},
                {"(set-option :produce-models true)\n", "success"},
                {"(set-logic QF_UFLRA)\n", "success"},
                {"(declare-fun x () Real)\n", "success"},
                {"(assert (let ((.def_0 (= (* 2 x)\n 1.0))) .def_0))\n", "success"},
                {"(push 1)\n", "success"},
                {"(assert (< x 0.0))\n", "success"},
                {"(check-sat)\n", "unsat"},
                {"(pop 1)\n", "success"},
                {"(check-sat)\n", "sat"},
                {"(get-value (x ( + x ; a comment\n x ) ))\n", "((x (/ 1.0 2.0)) ((+ x x) 1.0))"},
                {"(exit)\n", "success"},
            },
            {"-smt2", "-in"}) == 0);
}

TEST_CASE("options and information") {
  CHECK(converse({
            {"(set-option :no-such (a b))", "unsupported"},
            {"(get-option :no-such)", "unsupported"},
            {"(get-info :no-such)", "unsupported"},
            {"(set-info :source |a\n(b|)", "success"},
            {"(set-logic ANYTHING)", "success"},
            {"(set-option :random-seed 7)", "success"},
            {"(get-option :random-seed)", "7"},
            {"(get-option :regular-output-channel)", "\"stdout\""},
            {"(get-info :name)", "(:name \"Probant\")"},
            {"(get-info :error-behavior)", "(:error-behavior continued-execution)"},
            {"(echo \"a \"\"b\"\"\")", "\"a \"\"b\"\"\""},
            {"(push 3)", "success"},
            {"(pop)", "success"},
            {"(get-info :assertion-stack-levels)", "(:assertion-stack-levels 2)"},
            {"(reset)", "success"},
            {"(get-option :print-success)", "false"},
            {"(get-option :random-seed)", "0"},
        }) == 0);
  CHECK(contains(probant({}, "(check-sat)(get-info :all-statistics)").out, "(:answers.sat 1 "));
  const Scratch scratch;
  const std::string log = scratch.write("log", "old\n");
  const std::string script = "(set-option :regular-output-channel \"" + log + "\")(check-sat)(reset)(echo \"back\")";
  CHECK(probant({}, script).out == "\"back\"\n");
  CHECK(read_file(log) == "old\nsat\n");
}

TEST_CASE("assertions, assignments, cores and assumptions") {
  CHECK(converse({
            {"(set-option :produce-assertions true)", "success"},
            {"(set-option :produce-unsat-cores true)", "success"},
            {"(declare-const x Real)", "success"},
            {"(assert (! (>  x 1) :named |big ;|))", "success"},
            {"(get-assertions)", "((! (> x 1) :named |big ;|))"},
            {"(push)", "success"},
            {"(assert (or (! (< x 0) :named negative) (> (! x :named y) 2)))", "success"},
            {"(check-sat)", "sat"},
            {"(get-assignment)", "((|big ;| true) (negative false))"},
            {"(pop)", "success"},
            {"(get-value (x))", "error"},
            {"(check-sat-assuming (true (< x 1)))", "unsat"},
            {"(get-unsat-assumptions)", "((< x 1))"},
            {"(get-unsat-core)", "(|big ;| (< x 1))"},
            {"(get-model)", "error"},
        }) == 1);
}

TEST_CASE("a named assertion from before cores were asked for is in every core") {
  CHECK(converse({
            {"(declare-const p Bool)", "success"},
            {"(assert (! p :named early))", "success"},
            {"(check-sat-assuming ((not p)))", "unsat"},
            {"(set-option :produce-unsat-cores true)", "success"},
            {"(assert (! (not p) :named late))", "success"},
            {"(check-sat)", "unsat"},
            {"(get-unsat-core)", "(early late)"},
        }) == 0);
}

TEST_CASE("a command that fails changes nothing, in either program") {
  CHECK(converse({
            {"(declare-const p Bool)\n", "success"},
            {"(assert (and (! false :named n) (let ((p 1)) p)))\n",
             "(error \"stdin:2:9: argument 2 of 'and' must have sort Bool, not Int\")"},
            {"(assert false extra)", "error"},
            {"(declare-const q Bool extra)", "error"},
            {"(push 1 1)", "error"},
            {"(pop)", "error"},
            {"(check-sat-assuming (p 1))", "error"},
            {"(reset now)", "error"},
            {"(exit 0)", "error"},
            {"()", "error"},
            {")", "error"},
            {"stray\n", "error"},
            {"(frobnicate (a \")\"))", "error"},
            {"(set-option :global-declarations 1)", "error"},
            {"(set-logic QF_LRA)", "error"},
            {"(set-logic QF_UF)", "success"},
            {"(assert p)", "success"},
            {"(check-sat)", "sat"},
            {"(get-value ((! p :named q)))", "(((! p :named q) true))"},
            {"(declare-const q Real)", "success"},
            {"(declare-const n Real)", "success"},
            {"(check-sat-assuming ((< q n q)))", "unsat"},
        }) == 1);
}

TEST_CASE("global declarations outlive pop and reset-assertions, but not reset") {
  CHECK(converse({
            {"(set-option :global-declarations true)", "success"},
            {"(push 2)", "success"},
            {"(declare-const x Real)", "success"},
            {"(define-fun above ((k Real)) Bool (> x k))", "success"},
            {"(assert (! (above 3) :named n))", "success"},
            {"(check-sat)", "sat"},
            {"(pop 1)", "success"},
            {"(check-sat-assuming ((not (above 1))))", "sat"},
            {"(reset-assertions)", "success"},
            {"(check-sat-assuming (n (not (above 1))))", "unsat"},
            {"(reset)", "success"},
            {"(assert n)", "error"},
            {"(set-option :print-success true)", "success"},
            {"(define-fun-rec f () Bool true)", "success"},
            {"(set-option :global-declarations true)", "error"},
            {"(check-sat-assuming ((not f)))", "unsat"},
        }) == 1);
}

TEST_CASE("a limit ends the query and the dialogue goes on") {
  const std::string queries =
      pigeon_script(16) + "(check-sat-assuming (pigeons))(get-info :reason-unknown)(check-sat-assuming (v1))";
  CHECK(probant({"--steps", "3000"}, queries).out == "unknown\n(:reason-unknown resourceout)\nsat\n");
  CHECK(probant({}, "(set-option :reproducible-resource-limit 3000)" + queries).out.starts_with("unknown\n"));
}

TEST_CASE("a printed model satisfies the script when it is read back") {
  const std::string assertion = "(assert (and (> (|f g| x true) (|f g| 2 false) 5) (= (* 3 x) (- 1))))(check-sat)";
  const Run first =
      probant({}, "(declare-fun |f g| (Real Bool) Real)(declare-const x Real)" + assertion + "(get-model)");
  REQUIRE(first.out.starts_with("sat\n(\n"));
  CHECK(probant({}, first.out.substr(5, first.out.size() - 7) + assertion).out == "sat\n");
}

TEST_CASE("get-proof prints a certificate for the script so far") {
  const std::string script = "(set-option :produce-proofs true)" + pigeon_script(3) + "(assert pigeons)(check-sat)";
  const Scratch scratch;
  const std::string file = scratch.write("f", script + "(get-proof)");
  const std::string certificate = scratch.write("p", probant({"--no-check", file}).out.substr(6));
  CHECK(run({program("probant-check"), file, certificate}).out == "verified unsat\n");
  CHECK(contains(probant({}, "(assert false)(check-sat)(get-proof)").out, ":produce-proofs"));
}

TEST_CASE("the smallest core is not just a minimal one") {
  std::string script = "(declare-const x Real)(declare-const y Real)(declare-const z Real)";
  script += "(declare-const a Real)(declare-const b Real)";
  for (const std::string atom : {"x<y", "y<z", "z<10", "x<z", "x>15", "a>b"}) {
    script += "(assert (! (" + atom.substr(1, 1) + " " + atom[0] + " " + atom.substr(2) + ") :named " + atom + "))";
  }
  CHECK(probant({"--core", "any"}, "(assert (! false :named a))(check-sat)(get-unsat-core)").out == "unsat\n(a)\n");
  CHECK(probant({"--core", "smallest"}, script + "(check-sat)(get-unsat-core)").out == "unsat\n(z<10 x<z x>15)\n");
}

TEST_CASE("more input and more steps than the pipes hold cause no deadlock") {
  const std::string filler = "(set-info :notes |" + std::string(1500000, '.') + "|)";
  const std::string script = pigeon_script(7) + "(push)" + filler + "(assert pigeons)(push)(check-sat)" + filler +
                             "(pop 2)" + repeated("(push)(assert v1)(pop)", 50000) + "(check-sat)(exit)" + filler;
  const Run result = probant({}, script);
  CHECK(result.out + result.err == "unsat\nsat\n");
}

#ifndef PROBANT_SANITIZED  // the sanitizers hold freed memory back
TEST_CASE("memory stays flat over many rounds") {
  const auto peak_kilobytes = [](int rounds) {
    std::ostringstream script;
    script << "(declare-const x Real)(assert (> x 0))";
    for (int i = 0; i < rounds; ++i) {
      script << "(push 1)(declare-const y" << i << " Real)(assert (< x y" << i << " " << i % 2 * i
             << "))(check-sat)(pop 1)";
    }
    const Run result = probant({"--stats"}, script.str());
    REQUIRE((result.out == repeated("unsat\nsat\n", rounds / 2)));
    const auto figure = [&](const std::string& name) {
      return std::stol(result.err.substr(result.err.find(name) + name.size()));
    };
    return figure("solver.peak-kilobytes") + figure("checker.peak-kilobytes");
  };
  constexpr long kTwoHugePages = 4200;
  CHECK(peak_kilobytes(100000) <= peak_kilobytes(2000) + kTwoHugePages);
}
#endif

TEST_CASE("the shrinker leaves only the commands that a failure needs") {
  Words commands;
  for (int i = 0; i < 50; ++i) commands.push_back(std::to_string(i));
  const auto fails = [](const Words& some) {
    return std::ranges::count(some, "7") + std::ranges::count(some, "31") == 2;
  };
  CHECK(shrink(commands, fails) == Words{"7", "31"});
}

TEST_CASE("random dialogues agree with a fresh run for each query") {
  const char* rounds = std::getenv("PROBANT_TEST_ROUNDS");
  Tally tally;
  for (int seed = 0; seed < 30 * (rounds != nullptr ? std::stoi(rounds) : 1); ++seed) {
    Random random(seed);
    const Words flags = {"--core", pick(random, {"any", "minimal", "smallest"}), "--inprocess",
                         pick(random, {"1", "2"})};
    const Words commands = random_commands(random);
    if (find_fault(commands, flags, tally).empty()) continue;
    const Words few = shrink(commands, [&](const Words& some) { return !find_fault(some, flags, tally).empty(); });
    std::string script;
    for (const std::string& command : few) script += command + "\n";
    FAIL("seed " << seed << ", --core " << flags[1] << " --inprocess " << flags[3] << ": "
                 << find_fault(few, flags, tally) << "\n"
                 << script);
  }
  CHECK(tally.sat > 30);
  CHECK(tally.unsat > 30);
  CHECK(tally.unknown == 0);
}

}  // namespace probant::test
