#include <string>
#include <utility>
#include <vector>

#include "solver/input/command_reader.hpp"
#include "solver/input/dimacs.hpp"
#include "solver/input/error.hpp"
#include "solver/input/source.hpp"
#include "solver/input/splitter.hpp"
#include "solver/terms/print.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::input {

namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

class Reading {
 public:
  Reading() {
    declare(
        "(declare-sort U 0)(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)(declare-const u U)"
        "(declare-const x Real)(declare-const y Real)(declare-const i Int)(declare-const j Int)"
        "(declare-fun f (Real) Real)");
  }

  void declare(const std::string& commands) {
    for (start(commands); lexer_.token() == Token::Open; lexer_.next()) {
      reader.read_declaration(read_command_name(lexer_));
    }
  }
  Term term(const std::string& text) {
    start(text);
    return reader.read_term();
  }
  std::string shown(const std::string& text) { return print_term(terms, term(text)); }
  Sort sort(const std::string& text) {
    start(text);
    return reader.read_sort();
  }
  /// As `column: cause`, for declarations or a term.
  std::string error(const std::string& text) {
    try {
      text.starts_with("(de") ? declare(text) : void(term(text));
    } catch (const SyntaxError& fault) {
      reader.undo_command();
      return std::to_string(fault.offset + 1) + ": " + fault.what();
    }
    return "no error";
  }

 private:
  void start(const std::string& text) {
    text_ = text;
    lexer_ = Lexer(text_);
    lexer_.next();
    reader.begin_command();
  }

  std::string text_;
  Lexer lexer_;

 public:
  TermTable terms;
  ScriptReader reader{lexer_, terms};
};

std::string repeated(const std::string& piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += piece;
  return text;
}

std::string dimacs(const std::string& text) {
  Source source("f", text);
  try {
    std::string literals;
    for (const int literal : read_dimacs(source).literals) literals += std::to_string(literal) + " ";
    return literals;
  } catch (const SyntaxError& error) {
    return error.what();
  }
}

}  // namespace

TEST_CASE("operators become the core terms of the format") {
  const Cases cases = {
      {"(not (not p))", "p"},
      {"(or)", "false"},
      {"(and)", "true"},
      {"(and p)", "p"},
      {"(not (and p q))", "(or (not p) (not q))"},
      {"(=> p q r)", "(or (not p) (not q) r)"},
      {"(xor p q r)", "(not (= r (not (= p q))))"},
      {"(= y x)", "(= x y)"},
      {"(= p q r)", "(and (= p q) (= q r))"},
      {"(>= x y)", "(<= y x)"},
      {"(< x y 1)", "(and (not (<= y x)) (not (<= 1.0 y)))"},
      {"(> i j)", "(not (<= i j))"},
      {"(distinct x y)", "(not (= x y))"},
      {"(distinct x y i)", "(distinct x y (to_real i))"},
      {"(+ x)", "x"},
      {"(- x y 2)", "(- x y 2.0)"},
      {"(- (- 3))", "3"},
      {"0.10", "(/ 1.0 10.0)"},
      {"(/ 6 4 x)", "(/ (/ 3.0 2.0) x)"},
      {"(/ 1 0)", "(/ 1.0 0.0)"},
      {"(div i j 2)", "(div (div i j) 2)"},
      {"(abs i)", "(ite (<= 0 i) i (- i))"},
      {"(to_int i)", "(to_int (to_real i))"},
      {"(is_int x)", "(= x (to_real (to_int x)))"},
      {"((_ divisible 3) i)", "(= 0 (mod i 3))"},
      {"(ite p 1 x)", "(ite p 1.0 x)"},
      {"(f (as i Int))", "(f (to_real i))"},
      {"123456789012345678901234567890", "123456789012345678901234567890"},
      {"(let ((x y) (y x)) (- x y))", "(- y x)"},
      {"(+ (let ((x y)) x) x)", "(+ y x)"},
      {"(let ((|let| p) (and q)) (or |let| and))", "(or p q)"},
      {"(or (! p :weight 1 :flag :note ((a \")\") b) :named n) ; \xE9\r n)", "(or p p)"},
  };
  Reading reading;
  for (const auto& [text, core] : cases) {
    INFO(text);
    CHECK(reading.shown(text) == core);
  }
}

TEST_CASE("an error has its place and its cause") {
  const Cases cases = {
      {"(or p x)", "1: argument 2 of 'or' must have sort Bool, not Real"},
      {"(not (= u x))", "6: argument 2 of '=' must have sort U, not Real"},
      {"(ite x p q)", "1: argument 1 of 'ite' must have sort Bool, not Real"},
      {"(mod x 2)", "1: argument 1 of 'mod' must have sort Int, not Real"},
      {"(f x y)", "1: 'f' takes 1 argument, not 2"},
      {"(+ f 1)", "4: 'f' takes 1 argument, not 0"},
      {"(= x)", "1: '=' takes at least 2 arguments, not 1"},
      {"(let ((f x)) (f x))", "14: 'f' takes 0 arguments, not 1"},
      {"(divisible i)", "1: 'divisible' takes 1 index, not 0"},
      {"((_ divisible 0) i)", "1: the index of 'divisible' must be positive"},
      {"(as i Real)", "1: 'i' gives sort Int, not Real"},
      {"(let ((a p) (a q)) a)", "14: 'a' is bound twice"},
      {"(let () p)", "7: expected a binding, not ')'"},
      {"(or (let ((a p)) a) a)", "21: unknown symbol 'a'"},
      {"(! p)", "5: expected an attribute, not ')'"},
      {"(! p :named q)", "13: 'q' is already declared"},
      {"(+ x -1.)", "6: unknown symbol '-1.': a negative number is written (- 1.)"},
      {"(+ x 1.)", "6: '1.' is not a number, and a symbol cannot start with a digit"},
      {"(or p |q", "7: a quoted symbol is never closed"},
      {"(or p \xC3\xA9)", "7: the byte 0xC3 may stand only between bars or quotes"},
      {std::string("(or p \0)", 8), "7: a zero byte: the input is no text, or is UTF-16 without a byte-order mark"},
      {"(or p", "6: expected a term, but the input ends"},
      {"(seq.len x)", "2: unknown function 'seq.len': the theory of sequences is not supported"},
      {"(declare-const s (Seq U))", "19: unknown sort 'Seq': the theory of sequences is not supported"},
      {"(declare-const s (_ FiniteField 7))",
       "21: unknown indexed sort 'FiniteField': the theory of finite fields is not supported"},
      {"(declare-const s (_ FloatingPoint 21 24))", "38: an exponent must have from 2 to 20 bits, not 21"},
      {"(declare-const s (_ FloatingPoint 8 1))", "37: a significand must have from 2 to 1024 bits, not 1"},
      {"(fp.isNaN p)", "1: expected a float, but the term has sort Bool"},
      {"(fp.sqrt p (_ NaN 2 2))", "1: a mode must have sort RoundingMode, not Bool"},
      {"(fp.eq (_ NaN 2 2) (_ NaN 2 3))",
       "1: each operand must have sort (_ FloatingPoint 2 2), not (_ FloatingPoint 2 3)"},
      {"(declare-const s (U U))", "19: the sort 'U' has arity 0, not 1"},
      {"(define-const |p| Int 0)", "15: 'p' is already declared"},
      {"(declare-const xor Int)", "16: 'xor' is an operator of the Core theory"},
      {"(declare-sort Bool 0)", "15: the sort 'Bool' is already declared"},
      {"(define-fun g () Int x)", "22: the body of the definition must have sort Int, not Real"},
      {"(define-fun g ((a Int)) Int (g a))", "30: unknown function 'g'"},
  };
  Reading reading;
  for (const auto& [text, error] : cases) CHECK(reading.error(text) == error);
  CHECK(test::contains(reading.error("(define-fun g ((a Bool)) Bool (! a :named n))"), "a named term"));
}

TEST_CASE("definitions are expanded, each call once") {
  Reading reading;
  reading.declare("(define-fun g ((x Real) (b Real)) Real (- (/ x 2) b y)) (define-const c Real 4)");
  CHECK(reading.shown("(let ((y 7)) (g c x))") == "(- 2.0 x y)");
  reading.declare("(define-fun h0 ((a Real)) Real (f a))");
  for (int i = 0; i < 100; ++i) {
    const std::string call = " (h" + std::to_string(i) + " a)";
    reading.declare("(define-fun h" + std::to_string(i + 1) + " ((a Real)) Real (+" + repeated(call, 2) + "))");
  }
  const std::uint32_t before = reading.terms.size();
  const Term term = reading.term("(h100 x)");
  CHECK(reading.term("(h100 x)") == term);
  CHECK(reading.terms.size() - before <= 102);
}

TEST_CASE("sorts take parameters, and declarations hide the names of theories") {
  Reading reading;
  reading.declare("(declare-sort P 2) (define-sort Swap (A U) (P U A)) (declare-sort Int 0) (declare-const abs Int)");
  CHECK(reading.sort("(Swap Real (Swap U Bool))") == reading.sort("(P (P Bool U) Real)"));
  CHECK(reading.terms.sort(reading.term("abs")) != Sort::Int);
  CHECK(reading.error("(declare-const a A)") == "18: unknown sort 'A'");
}

TEST_CASE("a scope forgets its names, unless they are global") {
  Reading reading;
  const std::size_t names = reading.reader.symbols().mark().names;
  const auto in_scope = [&](const std::string& command, bool global) {
    reading.terms.push();
    reading.reader.push();
    reading.declare(command);
    if (global) reading.reader.make_command_global();
    reading.reader.pop();
    reading.terms.pop();
  };
  in_scope("(define-fun a_rather_long_name () Real (let ((k x)) k)) (declare-sort Real 0)", false);
  CHECK(reading.reader.symbols().mark().names == names);
  CHECK(reading.sort("Real") == Sort::Real);
  in_scope("(define-fun kept () Real (+ x 5))", true);
  in_scope("(declare-const other Real)", false);
  CHECK(reading.shown("kept") == "(+ x 5.0)");
  CHECK(reading.error("other") == "1: unknown symbol 'other'");
}

TEST_CASE("names that differ in one byte are different, at every length") {
  Symbols symbols;
  const std::size_t before = symbols.mark().names;
  std::size_t count = 0;
  for (std::size_t length = 1; length <= 20; ++length) {
    for (std::size_t place = 0; place <= length; ++place, ++count) {
      std::string name(length, 'v');
      if (place < length) name[place] = 'w';
      CHECK(symbols.text(symbols.intern(name)) == name);
    }
  }
  CHECK(symbols.mark().names - before == count);
}

TEST_CASE("a dialogue is cut only between commands, as soon as one is whole") {
  const std::vector<std::string> pieces = {"(a |)| \")\"\"\" ;)\n(b))", " ", "; (\r", "stray\n", ")", "|x y|(c)"};
  Splitter splitter;
  std::string buffer;
  std::vector<std::string> taken;
  for (const std::string& piece : pieces) {
    for (const char byte : piece) {
      if (std::string next = splitter.take(buffer += byte); !next.empty()) taken.push_back(std::move(next));
    }
  }
  CHECK(taken == pieces);
}

TEST_CASE("DIMACS is read as it is found") {
  const Cases cases = {
      {"\xEF\xBB\xBF"
       "c \xE9\r\np  cnf\t3 2\r\n1 -2\n0 c 9\n3",
       "1 -2 0 3 0 "},
      {"p cnf 2 2\n0 1 0\n%\n0\n", "0 1 0 "},
      {"p cnf 268435455 0", ""},
      {"1 2 0", "f:1:1: expected the header 'p cnf VARIABLES CLAUSES'"},
      {"p wcnf 1 1", "f:1:3: expected 'cnf' in the header, not 'wcnf'"},
      {"p cnf 268435456 0", "f:1:7: the number of variables must be from 0 to 268435455"},
      {"p cnf 1 2000000000\n1 0\n", "f:3:1: the header says 2000000000 clauses, but there are 1"},
      {"p cnf 1 1\n1 0 -1 0", "f:2:5: there are more clauses than the 1 that the header says"},
      {"p cnf 1 1\n1 -2 0", "f:2:3: variable 2 is beyond the 1 that the header says"},
      {"p cnf 1 1\n1x 0", "f:2:1: expected an integer, not '1x'"},
      {"p cnf 1 1\n18446744073709551617 0", "f:2:1: the integer '18446744073709551617' is too large"},
  };
  for (const auto& [text, result] : cases) CHECK(dimacs(text) == result);
}

TEST_CASE("the format comes from the extension, else from the content") {
  CHECK(detect_format("A.CNF.GZ", "(") == Format::Dimacs);
  CHECK(detect_format("a.smt2", "c") == Format::SmtLib);
  CHECK(detect_format("a", "\n p cnf") == Format::Dimacs);
  CHECK(detect_format("a.txt", "; c") == Format::SmtLib);
}

TEST_CASE("a zero follows a file that fills its last page, and released text stays readable") {
  const test::Scratch scratch;
  const std::string content(std::size_t{1} << 21, 'a');
  Source source(scratch.write("full", content));
  source.release_before(content.size());
  CHECK((source.text() == content));
  CHECK(Lexer(source.text()).next() == Token::Symbol);
  CHECK(Source(scratch.write("empty", "")).text().empty());
  CHECK_THROWS_AS(Source(scratch.path("")), FileError);
}

}  // namespace probant::input
