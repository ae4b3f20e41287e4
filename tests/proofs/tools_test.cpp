// The translations and tools must keep a valid certificate valid, as judged by probant-check, cake_lpr and drat-trim.
// The tests that need one of the last two are hidden under its name; ctest runs them apart, or says that it cannot.
#include "proofs/tools.hpp"

#include <random>

#include "proofs/reader.hpp"
#include "proofs/translate.hpp"
#include "proofs/writer.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::proof {
namespace {

using namespace std::string_literals;

struct Memory final : Sink {
  std::string bytes;
  bool can_rewind = true;

  void write(std::span<const std::uint8_t> steps) override { bytes += as_text(steps); }
  bool rewind() override {
    if (can_rewind) bytes.clear();
    return can_rewind;
  }
};

std::string printed(const std::string& certificate) {
  Memory out;
  print(certificate, &out);
  return out.bytes;
}

std::string encoded(const std::string& certificate) {
  std::string bytes(as_text(kBinaryHeader));
  std::uint32_t last_term = 0;
  for (Reader reader(certificate); const Step* step = reader.next();) append_binary(bytes, *step, last_term);
  return bytes;
}

std::string trimmed(const std::string& proof, const Cnf* formula = nullptr) {
  Memory out;
  trim(proof, formula, out);
  return out.bytes;
}

std::string elaborated(const Cnf& formula, const std::string& drat, bool binary = false) {
  Memory out;
  elaborate(formula, drat, binary, out);
  return out.bytes;
}

std::string dimacs(const Cnf& formula) {
  int variables = 0;
  std::string body;
  for (const int literal : formula) {
    variables = std::max(variables, std::abs(literal));
    body += std::to_string(literal) + (literal == 0 ? '\n' : ' ');
  }
  return "p cnf " + std::to_string(variables) + ' ' + std::to_string(std::ranges::count(formula, 0)) + '\n' + body;
}

std::string judge(const std::string& program, const std::string& input, const std::string& proof) {
  const test::Scratch scratch;
  return test::run({program, scratch.write("input", input), scratch.write("proof", proof)}).out;
}

std::string verdicts(const std::string& input, const std::string& proof) {
  return judge(test::program("probant-check"), input, proof);
}

void check_with_peer(const std::string& peer, const Cnf& formula, const std::string& proof) {
  const std::string output = judge(peer, dimacs(formula), proof);
  INFO(peer << output << proof);
  CHECK(test::contains(output, "s VERIFIED"));
}

constexpr const char* kScript =
    "(declare-sort U 0) (declare-const |a b| U) (declare-const i Int) (declare-const p Bool) (check-sat)"
    "(push 1) (assert (or p p)) (assert (not p)) (check-sat) (pop 1) (assert (< i i)) (check-sat)";

void write_script_certificate(Sink& sink) {
  Writer out(sink);
  const mpq_class huge("-36893488147419103232");
  out.step(Tag::Model);
  out.domain("U", 2);
  const Literal constant = out.call("a b", {});
  out.value(constant, out.element("U", 1));
  out.step(Tag::Sat);
  out.set_term_count(0);
  out.flush();
  out.number(Tag::Int, {.big = huge.get_mpq_t()});
  const Literal i = out.call("i", {});
  out.apply("(_ divisible 3)", std::array{i});
  out.step(Tag::Push);
  const Literal p = out.call("p", {});
  const Literal either = out.apply(Operator::Or, std::array{p, p});
  out.erase(out.rup(std::array{either, negated(p)}, std::array{Hint::definition(either, 2)}));
  const ClauseId first = out.assume(either);
  const ClauseId second = out.assume(negated(p));
  out.unsat(out.rup({}, std::array<Hint, 3>{first, second, Hint::definition(either)}));
  out.set_term_count(3);
  const Literal less = out.apply("<", std::array{i, i});
  out.unsat(out.farkas(std::array{negated(less)}, {}, std::array{Fraction{2, 3}}));
  out.step(Tag::End);
  out.flush();
}

constexpr const char* kVerdicts = "verified sat\nverified unsat\nverified unsat\n";

TEST_CASE("binary and text are two forms of one certificate") {
  Memory binary;
  write_script_certificate(binary);
  Memory text;
  write_script_certificate(*text_sink(text));
  CHECK(verdicts(kScript, binary.bytes) == kVerdicts);
  CHECK(verdicts(kScript, text.bytes) == kVerdicts);
  CHECK(test::contains(text.bytes, "t1 Int (- 36893488147419103232)\nt2 call i ()\n"));
  CHECK(test::contains(text.bytes, "t4 apply < (t2 t2)\nc4 farkas (-t4) () ((/ 2 3))\n"));
  CHECK(printed(binary.bytes) == text.bytes);
  CHECK(printed(text.bytes) == text.bytes);
  CHECK(encoded(text.bytes) == binary.bytes);
  const std::vector<StepCount> counts = print(binary.bytes, nullptr);
  CHECK(counts[0].word == "apply");
  CHECK(counts[0].count == 3);

  for (const std::string& whole : {binary.bytes, text.bytes}) {
    for (std::size_t size = 0; size + 1 < whole.size(); ++size)
      CHECK_THROWS_AS(trimmed(whole.substr(0, size)), ProofError);
  }
}

TEST_CASE("a later query that cites no clause does not spoil the numbers of an earlier one") {
  const std::string first = "probant-certificate v1\nt1 apply false ()\nc1 assume t1\nunsat c1\n";
  CHECK(trimmed(first + "unsat c1\nend\n") == first + "unsat c1\nend\n");
  CHECK_THROWS_AS(trimmed(first + "unsat c9\nend\n"), ProofError);
}

TEST_CASE("trimming drops the steps and terms that no conclusion needs") {
  Memory binary;
  write_script_certificate(binary);
  const std::string small = trimmed(binary.bytes);
  CHECK(verdicts(kScript, small) == kVerdicts);
  CHECK(printed(small) == trimmed(printed(binary.bytes)));
  CHECK(trimmed(small) == small);
  CHECK(printed(small).ends_with(
      "sat\nt1 call i ()\npush\nt2 call p ()\nt3 apply or (t2 t2)\nc1 assume t3\nc2 assume -t2\n"
      "c2 rup () (c1 c2 t3)\nunsat c2\nt2 apply < (t1 t1)\nc2 farkas (-t2) () ((/ 2 3))\nunsat c2\nend\n"));
}

/// A refutation with all the liberties that the certificate allows and LRAT does not.
void write_lenient_refutation(Sink& sink) {
  Writer out(sink);
  for (int i = 0; i < 6; ++i) out.input_clause();
  const ClauseId tautology = out.rup(std::array{2U, 3U}, Writer::Hints{});
  out.release(1);
  const ClauseId unit = out.rup(std::array{4U, 4U}, std::array<ClauseId, 7>{tautology, 5, 6, 1, 1, 2, 3});
  out.erase(2);
  out.flush();
  out.rup(std::array{4U, 6U}, std::array{unit});
  out.unsat(out.rup({}, std::array<ClauseId, 6>{3, unit, unit, 3, 4, 5}));
  out.step(Tag::End);
  out.flush();
}

Cnf lenient_formula() { return {1, 2, 1, 0, -1, 2, 0, 1, -2, 0, -1, -2, 0, 1, -1, 0, 3, -2, 0}; }

TEST_CASE("LRAT and DRAT translations") {
  const Cnf formula = lenient_formula();
  Memory binary, lrat, drat;
  write_lenient_refutation(binary);
  write_lenient_refutation(*lrat_sink(lrat, formula));
  write_lenient_refutation(*drat_sink(drat, formula));
  CHECK(lrat.bytes == "7 1 2 0 1 0\n7 d 1 0\n8 2 0 7 2 0\n8 d 7 0\n8 d 2 0\n9 2 3 0 8 0\n10 0 8 3 4 0\n");
  CHECK(drat.bytes == "2 0\nd 1 2 1 0\nd -1 2 0\n2 3 0\n0\n");
  for (const std::string& proof : {binary.bytes, trimmed(binary.bytes), lrat.bytes, elaborated(formula, drat.bytes)}) {
    CHECK(verdicts(dimacs(formula), proof) == "verified unsat\n");
  }
  CHECK(trimmed(lrat.bytes) == "7 1 2 0 1 0\n7 d 1 0\n8 2 0 7 2 0\n8 d 7 2 0\n10 0 8 3 4 0\n");
}

constexpr int kHoles = 8;

Cnf pigeon_formula(int pigeons) {
  Cnf formula;
  for (int first = 1; first <= pigeons * kHoles; ++first) {
    formula.push_back(first);
    if (first % kHoles == 0) formula.push_back(0);
  }
  for (int first = 1; first <= pigeons * kHoles; ++first) {
    for (int second = first + kHoles; second <= pigeons * kHoles; second += kHoles) {
      formula.insert(formula.end(), {-first, -second, 0});
      if ((first + second) % 7 == 0) formula.insert(formula.end(), {-second, -first, 0});
    }
  }
  return formula;
}

/// Requires the right answer, found with added variables.
std::string factored_proof(int pigeons, const std::string& format) {
  const test::Scratch scratch;
  const std::string input = scratch.write("pigeons.cnf", dimacs(pigeon_formula(pigeons)));
  const std::string path = scratch.write("proof", "");
  const test::Run run = test::run({test::program("probant"), "--inprocess", "2", "--lucky", "0", "--stats", "--proof",
                                   path, "--proof-format", format, input});
  REQUIRE(run.code == (pigeons > kHoles ? 20 : 10));
  const std::string_view statistic = "sat.factored ";
  CHECK(std::stoi(run.err.substr(run.err.find(statistic) + statistic.size())) >= kHoles);
  return test::read_file(path);
}

TEST_CASE("variables that the solver adds reach every format") {
  const std::string verdict = "verified unsat\n";
  for (const int pigeons : {kHoles, kHoles + 1}) {
    const Cnf formula = pigeon_formula(pigeons);
    for (const std::string format : {"binary", "text", "lrat", "drat"}) {
      CAPTURE(pigeons, format);
      const std::string proof = factored_proof(pigeons, format);
      if (pigeons == kHoles) continue;
      CHECK(verdicts(dimacs(formula), format == "drat" ? elaborated(formula, proof) : proof) == verdict);
      if (format != "drat") CHECK(verdicts(dimacs(formula), trimmed(proof)) == verdict);
    }
  }
}

TEST_CASE("an empty input clause and a model in LRAT") {
  Memory out;
  const auto write = [&](const Cnf& formula, auto conclude) {
    out.bytes.clear();
    const std::unique_ptr<Sink> sink = lrat_sink(out, formula);
    Writer writer(*sink);
    writer.input_clause();
    writer.input_clause();
    writer.rup(std::array{2U}, std::array<ClauseId, 1>{1});
    writer.flush();
    conclude(writer);
    writer.step(Tag::End);
    writer.flush();
    return verdicts(dimacs(formula), out.bytes);
  };
  const auto model = [](Writer& writer) {
    writer.step(Tag::Model);
    writer.step(Tag::True, std::array{2U, 5U});
    writer.step(Tag::Sat);
  };
  CHECK(write({1, 0, 0}, [](Writer& writer) { writer.unsat(2); }) == "verified unsat\n");
  CHECK(write({1, 0, -2, 0}, model) == "verified sat\n");
  CHECK(write({1, 0, -2, 0}, [&](Writer& writer) { writer.rewind(), model(writer); }) == "verified sat\n");
  out.can_rewind = false;
  write({1, 0, -2, 0}, model);
  CHECK(out.bytes == "3 1 0 1 0\n");
}

TEST_CASE("elaboration refuses what is no refutation") {
  const Cnf loose = {1, 2, 0, -1, -2, 0};
  CHECK_THROWS_WITH(elaborated(loose, "0\n"), "line 1, column 2: the empty clause does not follow by unit propagation");
  CHECK_THROWS_WITH(elaborated(loose, "3 0\n"), "unit propagation finds no conflict at the end of the proof");
  CHECK_THROWS_WITH(elaborated(loose, "3 0\n-3 0\n"), "lemma 2 follows neither by unit propagation nor as RAT");
  CHECK_THROWS_AS(elaborated(loose, "1 2"), ProofError);
  CHECK_THROWS_AS(elaborated(loose, "4294967297 0"), ProofError);
  CHECK_THROWS_AS(elaborated({1, 2, 0, -1, 2, 0, 1, -2, 0, -1, -2, 0}, "d 2 -1 0\n2 0\n0\n"), ProofError);
  CHECK_THROWS_AS(trimmed("2 0\n0\n"), ProofError);
}

/// Makes a DRAT refutation by splitting on variables. It first renames some of them, which takes RAT steps.
class RandomRefutation {
 public:
  static constexpr int kVariables = 7;

  explicit RandomRefutation(unsigned seed) : random_(seed), binary_(seed % 2 == 0) {
    while (satisfiable({})) {
      std::vector<int>& clause = clauses_.emplace_back();
      for (int i = 0; i < 3; ++i)
        clause.push_back(static_cast<int>(random_() % kVariables + 1) * (random_() % 2 == 0 ? 1 : -1));
      formula.insert(formula.end(), clause.begin(), clause.end());
      formula.push_back(0);
    }
    for (int variable = 1; variable <= kVariables; ++variable) {
      if (random_() % 2 == 0) rename(variable);
    }
    refute({});
  }

  Cnf formula;
  std::string drat;

 private:
  /// Variables keep their old names here.
  [[nodiscard]] bool falsifies(const std::vector<int>& denied) const {
    return std::ranges::any_of(clauses_, [&](const std::vector<int>& clause) {
      return std::ranges::all_of(clause, [&](int literal) { return std::ranges::count(denied, literal) > 0; });
    });
  }

  [[nodiscard]] bool satisfiable(std::vector<int> denied) const {
    if (falsifies(denied)) return false;
    if (denied.size() == kVariables) return true;
    denied.push_back(static_cast<int>(denied.size()) + 1);
    if (satisfiable(denied)) return true;
    denied.back() *= -1;
    return satisfiable(denied);
  }

  [[nodiscard]] std::vector<int> current(std::vector<int> clause) const {
    for (int& literal : clause) literal += renamed_[std::abs(literal)] ? (literal < 0 ? -kVariables : kVariables) : 0;
    return clause;
  }

  void step(char mark, std::vector<int> clause) {
    if (binary_ || mark == 'd') drat += binary_ ? std::string{mark} : "d ";
    clause.push_back(0);
    for (const int literal : clause) {
      if (binary_) append_natural(drat, 2 * std::abs(literal) + (literal < 0 ? 1 : 0));
      if (!binary_) drat += std::to_string(literal) + (literal == 0 ? '\n' : ' ');
    }
  }

  void rename(int variable) {
    step('a', {variable + kVariables, -variable});
    step('a', {-variable - kVariables, variable});
    for (const std::vector<int>& clause : clauses_) {
      renamed_[variable] = false;
      const std::vector<int> before = current(clause);
      renamed_[variable] = true;
      if (before == current(clause)) continue;
      step('a', current(clause));
      step('d', before);
    }
  }

  void refute(const std::vector<int>& denied) {
    std::array<std::vector<int>, 2> halves{denied, denied};
    const bool split = !falsifies(denied);
    for (int side = 0; split && side < 2; ++side) {
      halves[side].push_back((static_cast<int>(denied.size()) + 1) * (2 * side - 1));
      refute(halves[side]);
    }
    step('a', current(denied));
    for (int side = 0; split && side < 2; ++side) step('d', current(halves[side]));
  }

  std::mt19937 random_;
  bool binary_;
  std::vector<std::vector<int>> clauses_;
  std::array<bool, kVariables + 1> renamed_{};
};

TEST_CASE("random DRAT refutations with RAT steps become LRAT") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RandomRefutation problem(seed);
    INFO("seed " << seed);
    const std::string lrat = elaborated(problem.formula, problem.drat, seed % 3 == 0);
    const std::string core = trimmed(problem.drat, &problem.formula);
    for (const std::string& proof : {lrat, trimmed(lrat), elaborated(problem.formula, core)}) {
      CHECK(verdicts(dimacs(problem.formula), proof) == "verified unsat\n");
    }
  }
}

Cnf rat_formula() {
  return {1, 2, -3, 0, -1, -2, 3, 0, 2, 3, -4, 0, -2, -3, 4, 0, 1, 3, 4, 0, -1, -3, -4, 0, -1, 2, 4, 0, 1, -2, -4, 0};
}

/// In DRAT, each with a part of its LRAT.
constexpr std::pair<const char*, const char*> kRatProofs[] = {
    {"1 0\nd 1 2 -3 0\n2 0\n0\n", "9 1 0 -2 "}, {"5 -1 0\n-5 1 0\n5 2 0\n5 0\n2 0\n0\n", "\n10 -5 1 0 -9 0\n"}};

TEST_CASE("a RAT step gets a group of hints for each resolvent, even a tautology") {
  const Cnf formula = rat_formula();
  for (const auto& [drat, part] : kRatProofs) {
    const std::string lrat = elaborated(formula, drat);
    CHECK(test::contains(lrat, part));
    CHECK(verdicts(dimacs(formula), lrat) == "verified unsat\n");
    CHECK(verdicts(dimacs(formula), trimmed(lrat)) == "verified unsat\n");
  }
}

TEST_CASE("cake_lpr accepts the LRAT of translation, solver and elaboration", "[.][cake_lpr]") {
  const Cnf lenient = lenient_formula();
  Memory lrat;
  write_lenient_refutation(*lrat_sink(lrat, lenient));
  check_with_peer("cake_lpr", lenient, lrat.bytes);
  check_with_peer("cake_lpr", pigeon_formula(kHoles + 1), factored_proof(kHoles + 1, "lrat"));
  for (const unsigned seed : {1, 2, 4, 5}) {
    const RandomRefutation problem(seed);
    check_with_peer("cake_lpr", problem.formula, elaborated(problem.formula, problem.drat));
  }
  for (const auto& proof : kRatProofs)
    check_with_peer("cake_lpr", rat_formula(), elaborated(rat_formula(), proof.first));
}

TEST_CASE("drat-trim accepts the DRAT of translation and solver", "[.][drat-trim]") {
  const Cnf lenient = lenient_formula();
  Memory drat;
  write_lenient_refutation(*drat_sink(drat, lenient));
  check_with_peer("drat-trim", lenient, drat.bytes);
  check_with_peer("drat-trim", pigeon_formula(kHoles + 1), factored_proof(kHoles + 1, "drat"));
}

TEST_CASE("the commands print, trim and elaborate") {
  const test::Scratch scratch;
  const auto probant = [](std::vector<std::string> words, const std::string& input = "") {
    words.insert(words.begin(), test::program("probant"));
    return test::run(words, input);
  };
  Memory binary;
  write_script_certificate(binary);
  const std::string certificate = scratch.write("certificate", binary.bytes);
  CHECK(verdicts(kScript, probant({"print", certificate}).out) == kVerdicts);
  CHECK(probant({"print", "--counts", "-"}, binary.bytes).out.starts_with("; apply           3\n"));
  CHECK(probant({"trim", scratch.write("script", kScript), certificate}).out == trimmed(binary.bytes));
  CHECK(probant({"trim", certificate, "-o", certificate}).code == 2);

  const std::string square = "p cnf 2 4\n1 2 0 -1 2 0 1 -2 0 -1 -2 0\n";
  const std::string formula = scratch.write("formula", square);
  const std::string drat = scratch.write("drat", "2 3 0\n2 0\n0\n");
  CHECK(verdicts(square, probant({"elaborate", formula, drat}).out) == "verified unsat\n");
  CHECK(probant({"trim", formula, drat}).out.starts_with("2 0\n"));
  const test::Run wrong = probant({"elaborate", formula, scratch.write("wrong", "0\n"), "-o", scratch.path("lrat")});
  CHECK(wrong.code == 1);
  CHECK(test::contains(wrong.err, "wrong: line 1"));
  CHECK(!std::filesystem::exists(scratch.path("lrat")));
}

}  // namespace
}  // namespace probant::proof
