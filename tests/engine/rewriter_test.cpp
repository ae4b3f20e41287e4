// The rewriter by itself: a result means what its term means, and simplifies no further.
#include "solver/engine/rewrite/rewriter.hpp"

#include <map>
#include <string>
#include <vector>

#include "solver/base/random.hpp"
#include "solver/input/command_reader.hpp"
#include "solver/terms/bitvector.hpp"
#include "solver/terms/composite.hpp"
#include "solver/terms/print.hpp"
#include "tests/support/trials.hpp"

namespace probant {

namespace {

constexpr const char* kRewriterDeclarations =
    "(declare-datatype P ((none) (pair (left Int) (right Bool))))(declare-const p Bool)(declare-const q Bool)"
    "(declare-const i Int)(declare-const j Int)(declare-const x Real)(declare-const v (_ BitVec 4))"
    "(declare-const w (_ BitVec 4))(declare-const a (Array Int Int))(declare-const d P)";

class Rewriting {
 public:
  Rewriting() {
    for (lexer_ = input::Lexer(kRewriterDeclarations); lexer_.next() != input::Token::End;) {
      input::read_command(input::read_command_name(lexer_), lexer_, reader_);
    }
  }

  Term read(const std::string& text) {
    lexer_ = input::Lexer(text);
    lexer_.next();
    return reader_.read_term();
  }
  std::string simplified(const std::string& text) { return print_term(terms, rewriter.rewrite(read(text)).result); }

  Model any_model(Random& random) {
    Model model(terms);
    const auto small = [&] { return terms.make_number(static_cast<int>(random.below(5)) - 2, Sort::Int); };
    for (const char* name : {"p", "q"}) model.set(read(name), truth(random.coin()));
    for (const char* name : {"i", "j"}) model.set(read(name), small());
    for (const char* name : {"v", "w"}) model.set(read(name), Words(terms).constant(random.below(16), 4));
    model.set(read("x"), terms.make_number(terms.number(small()) / 2, Sort::Real));
    const Term rest = make_const_array(terms, terms.sort(read("a")), small());
    const Term index = small();
    model.set(read("a"), make_store(terms, rest, index, small()));
    model.set(read("d"), read(random.coin() ? "none" : "(pair 1 true)"));
    return model;
  }

  TermTable terms;
  LinearForms forms{terms};
  ProofLog proof{terms, nullptr};
  Options options;
  Rewriter rewriter{terms, forms, proof, options};

 private:
  input::Lexer lexer_;
  input::ScriptReader reader_{lexer_, terms};
};

}  // namespace

TEST_CASE("the rewriter keeps the value of a term in every model, and its results are normal") {
  test::Grammar grammar = test::make_grammar(
      kRewriterDeclarations,
      {{"Bool",
        {"p", "q", "(<= {Int} {Int})", "(< {Real} {Real})", "(bvule {W} {W})", "(right {P})",
         "(= (ite {Bool} 1 (ite {Bool} 2 0)) {Int})", "(<= (ite {Bool} 0 2) 1)", "((_ is none) {P})",
         "(str.prefixof {S} {S})"}},
       {"Int",
        {"i", "j", "0", "1", "2", "(+ {Int} {Int})", "(- {Int} {Int})", "(* 2 {Int})", "(div {Int} 2)",
         "(to_int {Real})", "(select {A} {Int})", "(left {P})", "(bv2nat {W})"}},
       {"Real", {"x", "0.5", "(to_real {Int})", "(+ {Real} {Real})", "(/ {Real} 2.0)"}},
       {"W",
        {"v", "w", "#x0", "#x1", "#xf", "(bvadd {W} {W})", "(bvsub {W} {W})", "(bvmul {W} {W})", "(bvand {W} {W})",
         "(bvnot {W})", "(bvshl {W} {W})", "(concat ((_ extract 1 0) {W}) ((_ extract 3 2) {W}))"}},
       {"S", {"(str.from_int i)", "\"\"", "\"1\"", "(str.++ {S} {S} {S})"}},
       {"A", {"a", "(store {A} {Int} {Int})", "((as const (Array Int Int)) 1)"}},
       {"P", {"d", "none", "(pair {Int} {Bool})"}}});
  std::map<std::string, std::uint64_t> steps;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    Rewriting rewriting;
    for (int trial = 0; trial < 30; ++trial) {
      const std::string text = grammar.term(random, "Bool", 4);
      INFO(text);
      const Term term = rewriting.read(text);
      const Term result = rewriting.rewriter.rewrite(term).result;
      REQUIRE(rewriting.rewriter.rewrite(result).result == result);
      for (int models = 0; models < 8; ++models) {
        Model model = rewriting.any_model(random);
        REQUIRE(model.evaluate(term) == model.evaluate(result));
      }
    }
    Statistics statistics;
    rewriting.rewriter.report(statistics);
    for (const auto& [name, count] : statistics.entries()) steps[name] += count;
  }
  CHECK(steps.erase("rewrite.computed-calls") == 1);  // they need assertions; see tests/quantifiers
  CHECK(steps.size() == 7);
  for (const auto& [name, count] : steps) {
    INFO(name);
    CHECK(count > 20);
  }
}

TEST_CASE("each family of rules does its everyday work") {
  Rewriting rewriting;
  CHECK(rewriting.simplified("(or p (not p))") == "true");
  CHECK(rewriting.simplified("(= (ite p 1 2) 1)") == "p");
  CHECK(rewriting.simplified("(<= (+ i 1) i)") == "false");
  CHECK(rewriting.simplified("(= (bvadd v w) (bvadd w v))") == "true");
  CHECK(rewriting.simplified("(select (store a i j) i)") == "j");
  CHECK(rewriting.simplified("(left (pair i p))") == "i");
}

TEST_CASE("a definition replaces its constant until its scope ends") {
  Rewriting rewriting;
  const Term sum = rewriting.read("(+ i 1)");
  const Term two = rewriting.read("2");
  rewriting.rewriter.push();
  rewriting.rewriter.define({rewriting.read("i"), {two}});
  CHECK(rewriting.simplified("(+ i 1)") == "3");
  rewriting.rewriter.pop();
  CHECK(rewriting.rewriter.rewrite(sum).result == sum);
}

}  // namespace probant
