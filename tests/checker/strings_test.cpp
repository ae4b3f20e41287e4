// Strings and regular expressions: how they are read, their values, and their axioms with the near misses of each.
#include "tests/checker/harness.hpp"
#include "tests/support/catch.hpp"

namespace probant::test {
namespace {

constexpr const char* kStringPrelude =
    "(declare-const x String) (declare-const y String) (declare-const z String) (declare-const i Int)"
    "(declare-const r RegLan) (declare-const p Bool) (declare-fun g (RegLan) Bool)";

/// Each is true in the model that gives no value, and its negation is not.
void expect_truths(const std::vector<std::string>& formulas) {
  for (const std::string& formula : formulas) {
    check_cases(kStringPrelude, {{"(assert " + formula + ") (check-sat)", "model, sat", kSat},
                                 {"(assert (not " + formula + ")) (check-sat)", "model, sat", "!makes an assertion"}});
  }
}

void expect_faults(const std::vector<std::pair<std::string, std::string>>& formulas) {
  for (const auto& [formula, reason] : formulas) {
    check_cases(kStringPrelude, {{"(assert " + formula + ") (check-sat)", "model, sat", "!" + reason}});
  }
}

struct StringStep {
  std::string rule;
  std::string clause;
  std::string parameters;
  std::string reason{};  // for its refusal
};

void expect_steps(const std::vector<StringStep>& steps) {
  for (const auto& [rule, clause, parameters, reason] : steps) {
    const std::string step = "c1 " + rule + " (" + clause + ") () (" + parameters + "), model, sat";
    check_cases(kStringPrelude, {{"(check-sat)", step, reason.empty() ? kSat : "!" + reason}});
  }
}

constexpr const char* kNotOffered = "no contradiction";

TEST_CASE("a string literal has the characters that the standard gives it", "[OR-62]") {
  expect_truths({
      R"((= (str.to_code """") 34))",
      R"((= "\u0041\u{41}\u{00041}" "AAA" (str.++ (_ char #x41) (_ char #x00041) "A")))",
      R"((= (str.to_code "\u{2ffff}") (str.to_code "\u{2FFFF}") 196607))",
      R"((= (str.len "\u{30000}") 9))",
      R"((= (str.len "\u{000041}") 10))",
      R"((= (str.len "\u{}") (str.len "\u12") (str.len "\x41") 4))",
      R"((= (str.len "\u004g") (str.len "\u{4g}") (str.len "\u{-1}") (str.len "\u{41 ") (str.len "u{41}}") 6))",
      R"((= (str.len "\u005cu0041") (str.len "ab0041") (str.len "abc41}") 6))",
      R"((= (str.len "\u004") (str.len "\u{41") 5))",
      "(= (str.to_code \"\x7f\") 127)",
  });
  expect_faults({{"(= x \"\xc3\xa9\")", "outside ASCII"},
                 {"(= x (_ char #x30000))", "expected a character"},
                 {"(= x (_ char #b1))", "expected a character"},
                 {"(= x (_ char |#x41|))", "expected a character"},
                 {"(= x (_ char 65))", "expected a character"},
                 {"(= x (_ char #x41 #x42))", "expected )"}});
}

TEST_CASE("a strict check takes every character that is printed or escaped", "[OR-53]") {
  check_cases("", {{R"((assert (= (str.len " ~\u{9}\u007f") 4)) (check-sat))", "model, sat", kSat}}, {"--strict"});
}

TEST_CASE("the operators of strings take their sorts alone", "[OR-62]") {
  expect_faults({{"(= (str.len i) 0)", "wrong sort"},
                 {"(= (str.len x y) 0)", "number of arguments"},
                 {"(= (str.++ x r) x)", "wrong sort"},
                 {"(= (str.++) x)", "number of arguments"},
                 {"(= (str.at x 0.0) x)", "wrong sort"},
                 {"(str.in_re x x)", "wrong sort"},
                 {"(str.< x)", "number of arguments"},
                 {"(str.< x y i)", "wrong sort"},
                 {"(= r (re.^ r))", "number of indices"},
                 {"(= r (re.loop r))", "one or two bounds"},
                 {"(= r ((_ re.loop 1 2 3) r))", "one or two bounds"},
                 {"(= r ((_ re.loop 1) r 2))", "number of arguments"},
                 {"(= r (re.loop r 1 i))", "must be a numeral"},
                 {"(= r (re.loop r (- 1) 2))", "must be a numeral"},
                 {"(= (@code x 0) 0)", "unknown symbol"},
                 {"(= (.from x 0) x)", "unknown symbol"},
                 {"(= (@.from x 0) x)", "unknown symbol"},
                 {"(forall ((s (String Int))) true)", "number of arguments for a sort"}});
  check_cases(kStringPrelude,
              {{"(check-sat)", "t1 call r (), t2 apply .proper (t1)", "!unknown operator"},
               {"(declare-fun str.len (String) Int) (assert (= (str.len x) 5)) (assert (str.is_digit y))"
                "(check-sat)",
                "model, t1 call x (), t2 apply \"\" (), t3 call str.len (t2), t4 Int 5, value t3 t4,"
                "t5 call y (), t6 apply \"7\" (), value t5 t6, sat",
                kSat}});
}

TEST_CASE("each function on strings has its value, also out of range", "[OR-63]") {
  expect_truths({
      R"((= x (str.++ x) ""))",
      R"((= (str.substr "abcd" 1 2) (str.substr "abc" 1 100000000000000000000) "bc"))",
      R"((= (str.substr "abc" (- 1) 2) (str.substr "abc" 3 1) (str.substr "abc" 4 1) (str.substr "abc" 1 (- 1)) ""))",
      R"((= (str.at "abc" 2) "c"))",
      R"((= (str.indexof "aabaaab" "aab" 1) (str.indexof "abababc" "abc" 0) (str.indexof "abcd" "" 4) 4))",
      R"((= (str.indexof "ab" "" 3) (str.indexof "ab" "a" (- 1)) (str.indexof "ab" "abb" 0) (- 1)))",
      R"((= (str.indexof "aabaabaaa" "aabaaa" 0) 3))",
      R"((= (str.replace "abab" "b" "cc") (str.replace "ab" "" "acc") "accab"))",
      R"((= (str.replace_all "abab" "b" "") (str.replace_all "aa" "" "c") "aa"))",
      R"((= (str.replace_re "abbc" (re.+ (str.to_re "b")) "-") "a-bc"))",
      R"((= (str.replace_re "bb" (re.* (str.to_re "b")) "-") "-bb"))",
      R"((= (str.replace_re_all "abbc" (re.* (str.to_re "b")) "-") "a--c"))",
      R"((= (str.replace_re_all "aaab" (re.++ (re.* (str.to_re "a")) (str.to_re "c")) "-") "aaab"))",
      R"((= (str.to_int "007") (str.to_code (str.from_code 7)) 7))",
      R"((= (str.to_int "") (str.to_int "-1") (str.to_int "1.0") (str.to_int "\u{131}") (str.to_code "ab") (- 1)))",
      R"((= (str.to_int "100000000000000000000") 100000000000000000000))",
      R"((= (str.from_int (- 1)) (str.from_code (- 1)) (str.from_code 196608) ""))",
      R"((= (str.from_int 0) (str.from_code 48) "0"))",
      R"((= (str.len (str.from_code 0)) (str.len (str.from_code 196607)) 1))",
      R"((and (str.< "" "a" "aa" "b") (str.<= "a" "a") (not (str.< "a" "a")) (not (str.<= "a" "b" "ab"))))",
      R"((and (str.is_digit "0") (str.is_digit "9") (not (str.is_digit ":")) (not (str.is_digit "10"))))",
      R"((and (str.prefixof "a" "ab") (str.suffixof "b" "ab") (str.contains "abc" "b") (not (str.contains "b" "ab"))))",
  });
}

TEST_CASE("regular expressions match, and are equal, as their languages do", "[OR-63]") {
  const std::string a = R"((str.to_re "a"))";
  expect_truths({
      R"((= r re.none (re.range "b" "a") (re.range "" "a") (re.range "a" "ab") ((_ re.loop 2 1) re.all)))",
      R"((= re.all (re.* re.allchar) (re.comp re.none) (re.union r (re.comp r)) (re.* (re.opt re.allchar))))",
      R"((= (str.to_re "") ((_ re.^ 0) re.none) (re.* re.none) ((_ re.loop 0 5) re.none)))",
      "(= (re.+ " + a + ") (re.loop " + a + " 1) (re.diff (re.* " + a + ") (str.to_re \"\") (str.to_re \"b\")))",
      "(= (re.opt " + a + ") (re.loop " + a + " 0 1) (ite p re.all (re.inter (re.* " + a + ") (re.opt re.allchar))))",
      "(distinct (re.* " + a + ") (re.+ " + a + "))",
      "(distinct (re.+ " + a + ") (re.* " + a + "))",
      "(distinct ((_ re.loop 1 5) re.allchar) ((_ re.loop 1 6) re.allchar))",
      "(distinct ((_ re.loop 0 5) re.allchar) re.all)",
      "(distinct (re.loop re.allchar 1) re.all)",
      "(distinct (re.* " + a + ") re.all)",
      "(= (re.comp (re.union " + a + " (str.to_re \"bb\"))) (re.diff re.all " + a + " (str.to_re \"bb\")))",
      "(str.in_re \"a\" ((_ re.loop 3 4) (re.opt " + a + ")))",
      "(not (str.in_re \"aaa\" ((_ re.loop 4 4611686018427387903) " + a + ")))",
      R"((and (str.in_re "b" (re.range "b" "d")) (str.in_re "d" (re.range "b" "d")) (str.in_re "\u{2ffff}" re.allchar)))",
      R"((not (or (str.in_re "a" (re.range "b" "d")) (str.in_re "e" (re.range "b" "d")) (str.in_re "" re.allchar))))",
  });
  expect_faults({{"(g re.all)", "cannot be evaluated"},
                 {"(= r (select ((as const (Array Int RegLan)) re.none) 0))", "cannot be evaluated"},
                 {"(distinct r re.all re.allchar)", "cannot be evaluated"},
                 {"(forall ((s String)) (= s s))", "cannot be enumerated"},
                 {"(str.in_re x ((_ re.loop 0 4611686018427387904) re.all))", "2^62"},
                 {"(str.in_re x ((_ re.loop 4611686018427387904 0) re.all))", "2^62"}});
}

TEST_CASE("a model gives strings and languages, and nothing that the theory fixes", "[OR-63]") {
  const std::string query = R"((assert (str.in_re x r)) (assert (= (str.len x) 2)) (check-sat))";
  check_cases(kStringPrelude,
              {{query, R"(model, value {x} {"ab"}, value {r} {(re.+ (re.range "a" "b"))}, sat)", kSat},
               {query, R"(model, value {x} {"ac"}, value {r} {(re.+ (re.range "a" "b"))}, sat)", "!makes an assertion"},
               {query, R"(model, value {x} {(str.++ "a" "b")}, value {r} {re.all}, sat)", "!not a value"},
               {query, R"(model, value {r} {(str.to_re x)}, sat)", "!not a value"},
               {query, R"(model, value {r} {re.all}, value {(str.len "")} {2}, sat)", "!the theory fixes"},
               {query, R"(model, value {(@apart re.all re.none)} {""}, sat)", "!cannot be evaluated"}});
}

TEST_CASE("a string in a model has at most 2^24 characters", "[OR-63]") {
  std::string script = R"((define-const d0 String "a"))";
  for (int level = 1; level <= 60; ++level) {
    const std::string half = " d" + std::to_string(level - 1);
    script += "(define-const d" + std::to_string(level) + " String (str.++" + half + half + "))";
  }
  check_cases(script, {{"(assert (= (str.len d16) 65536)) (check-sat)", "model, sat", kSat},
                       {"(assert (= d25 d25)) (check-sat)", "model, sat", "!more than 2^24 characters"},
                       {"(check-sat)", "c1 str-flatten () () ({d60} {d60})", "!more than 2^25 parts"}});
}

TEST_CASE("a search is refused before it fills the memory", "[OR-63]") {
  const std::string run = '"' + std::string(4200, 'a');
  expect_faults({{"(= x (str.replace_all " + run + "\" " + run + "b\" x))", "more than 2^23 states"}});
  std::string scattered;
  for (int code = 0; code < 70000; code += 2) scattered += " (str.to_re (str.from_code " + std::to_string(code) + "))";
  expect_faults({{"(str.in_re \"a\" (re.union" + scattered + "))", "more than 2^28 words"}});
}

TEST_CASE("a cut is not made where an earlier one has failed", "[OR-63]") {
  check_cases(kStringPrelude, {{"(assert (= i 3)) (check-sat)",
                                R"(model, define 0 ({i} {(@cut "aab" re.all (re.* (str.to_re "a")))}), sat)", kSat}});
}

TEST_CASE("the formulas of strings are offered for their own operators alone", "[OR-64]") {
  const std::string cut = "(@cut x r re.all)";
  expect_steps({
      {"str-length", "{(<= 0 (str.len x))}", "{x}"},
      {"str-length", "{(<= 1 (str.len x))}", "{x}", kNotOffered},
      {"str-length", "{(<= 0 (str.len x))}", "{x} {x}", "number of parameters"},
      {"str-length", "", "{i}", "wrong sort"},
      {"str-length", R"({(= (str.len (str.++ x "ab" y)) (+ (str.len x) 2 (str.len y)))})", R"({(str.++ x "ab" y)})"},
      {"str-length", R"({(= (str.len (str.++ x "ab")) (+ (str.len x) 1))})", R"({(str.++ x "ab")})", kNotOffered},
      {"str-code", "{(=> (<= 0 1) (<= 0 i) (< i 2) (= (@code (str.substr x 1 2) i) (@code x (+ 1 i))))}",
       "{(str.substr x 1 2)} {i}"},
      {"str-code", "{(=> (<= 0 1) (<= 0 i) (= (@code (str.substr x 1 2) i) (@code x (+ 1 i))))}",
       "{(str.substr x 1 2)} {i}", kNotOffered},
      {"str-code", "", "{x}", "number of parameters"},
      {"str-code", "", "{x} {0.0}", "wrong sort"},
      {"str-count", "{(= (@count (str.++ x y) 97) (+ (@count x 97) (@count y 97)))}", "{(str.++ x y)} {97}"},
      {"str-count", "{(= (@count (str.++ x y) 97) (+ (str.len x) (str.len y)))}", "{(str.++ x y)} {97}", kNotOffered},
      {"str-define",
       "{(or (= r re.all) (distinct (str.in_re (@apart r re.all) r) (str.in_re (@apart r re.all) re.all)))}",
       "{(@apart r re.all)}"},
      {"str-define", "{(<= 0 (str.len x))}", "{x}", kNotOffered},
      {"str-least", "{(=> (distinct (@code x i) (@code y i)) (<= 0 (@mismatch x y) i))}", "{(@mismatch x y)} {i}"},
      {"str-least", "{(=> (distinct (@code x i) (@code r i)) (<= 0 " + cut + " i))}", "{" + cut + "} {i}",
       "wrong sort"},
      {"str-least", "{(=> (distinct (@code x i) (@code y i)) (<= 0 (str.indexof x y 0) i))}",
       "{(str.indexof x y 0)} {i}", kNotOffered},
      {"re-unfold", "{(not (str.in_re x re.none))}", "{re.none} {x}"},
      {"re-unfold", "{(not (str.in_re x r))}", "{r} {x}", kNotOffered},
      {"re-unfold", "{(= (str.in_re x (re.union r re.all r)) (or (str.in_re x r) (str.in_re x (re.union re.all r))))}",
       "{(re.union r re.all r)} {x}"},
      {"re-unfold", "{(= (str.in_re x (re.union r r re.all)) (or (str.in_re x r) (str.in_re x r)))}",
       "{(re.union r r re.all)} {x}", kNotOffered},
      {"re-unfold", "{(= (str.in_re x (re.inter r re.all)) (and (str.in_re x r) (str.in_re x re.all)))}",
       "{(re.inter r re.all)} {x}"},
      {"re-unfold", "", "{re.none} {String?0}", "free variable"},
  });
}

TEST_CASE("str-flatten and str-cancel keep the parts and their order", "[OR-64]") {
  const std::string whole = R"((str.++ x "ab" y))";
  expect_steps({
      {"str-flatten", "{(= " + whole + R"( (str.++ (str.++ x "a") "" (str.++ "b" y)))})",
       "{" + whole + R"(} {(str.++ (str.++ x "a") "" (str.++ "b" y))})"},
      {"str-flatten", "", "{" + whole + R"(} {(str.++ x "ba" y)})", "different parts"},
      {"str-flatten", "", "{" + whole + R"(} {(str.++ y "ab" x)})", "different parts"},
      {"str-flatten", "", "{(str.++ x x)} {x}", "different parts"},
      {"str-flatten", "", "{(str.at x 0)} {(str.at x 1)}", "different parts"},
      {"str-cancel", "{(= (str.substr " + whole + " 0 (str.len x)) x)}", "{" + whole + "} {0}"},
      {"str-cancel", "{(= (str.substr " + whole + " (+ (str.len x) 2) (str.len y)) y)}", "{" + whole + "} {2}"},
      {"str-cancel", "{(= (str.substr " + whole + " 0 (str.len y)) y)}", "{" + whole + "} {2}", kNotOffered},
      {"str-cancel", "", "{" + whole + "} {3}", "such a part"},
      {"str-cancel", "", "{(str.replace_all x y z)} {0}", "such a part"},
      {"str-cancel", "", "{" + whole + "} {(- 1)}", "expected a natural"},
      {"str-cancel", "", "{" + whole + "} {0.0}", "expected a natural"},
      {"str-cancel", "", "{" + whole + "} {i}", "expected a natural"},
  });
}

/// The step that these confinements leave no value for x.
StringStep disjoint(const std::vector<std::string>& confinements, const std::string& reason = "") {
  StringStep step{"re-disjoint", "", "{x}", reason};
  for (const std::string& each : confinements) {
    if (!each.starts_with("(str.++") && !each.starts_with("(str.substr")) step.clause += " {(not " + each + ")}";
    step.parameters += " {" + each + "}";
  }
  return step;
}

TEST_CASE("re-disjoint needs an empty language", "[OR-65]") {
  const std::string left = "some string is left";
  const std::string pairs = R"((str.in_re x (re.* (str.to_re "ab"))))";
  const std::string all_a = R"((re.* (str.to_re "a")))";
  const std::string suffix = "(str.substr x i (str.len x))";
  expect_steps({
      disjoint({pairs, R"((str.contains x "aa"))"}),
      disjoint({pairs, R"((str.contains x "ba"))"}, left),
      disjoint({pairs, R"((not (str.suffixof "b" x)))", R"((not (= x "")))"}),
      disjoint({pairs, R"((not (str.suffixof "b" x)))", R"((not (= x "ab")))"}, left),
      disjoint({"(<= 3 (str.len x))", "(not (<= 4 (str.len x)))", pairs}),
      disjoint({"(<= 2 (str.len x))", "(not (<= 4 (str.len x)))", pairs}, left),
      disjoint({"(<= 3 (str.len x))", "(not (<= 5 (str.len x)))", pairs}, left),
      disjoint({pairs, "(<= 1 (mod (str.len x) 2))"}),
      disjoint({pairs, "(<= 2 (mod (str.len x) 3))"}, left),
      disjoint({pairs, "(not (<= 1 (mod (str.len x) 2)))"}, left),
      disjoint({pairs, "(<= 98 (@code x 2))"}),
      disjoint({pairs, "(<= 97 (@code x 2))"}, left),
      disjoint({pairs, "(<= 98 (@code x 3))"}, left),
      disjoint({"(<= 196608 (@code x 0))"}),
      disjoint({R"((= x "a"))", pairs}),
      disjoint({R"((= x "ab"))", pairs}, left),
      disjoint({R"((str.in_re "a" re.none))", R"((= x "a"))"}),
      disjoint({"(str.in_re y re.none)", "(= x y)"}),
      disjoint({"(str.in_re y re.none)", "(= y x)"}),
      disjoint({"(str.in_re y re.none)", "(= y z)"}, left),
      disjoint({"(str.in_re y " + all_a + ")", R"((str.++ y "a"))", R"((= x (str.++ y "a")))", pairs}),
      disjoint({"(str.in_re y " + all_a + ")", R"((str.++ y "b"))", R"((= x (str.++ y "b")))", pairs}, left),
      disjoint({"(= " + suffix + R"( "a"))", suffix, pairs}),
      disjoint({"(= " + suffix + R"( "b"))", suffix, pairs}, left),
      disjoint({"(str.substr x i (str.len y))"}, "does not reach the end"),
      disjoint({"(not (= x y))"}, "has no text"),
      disjoint({"(str.in_re x r)"}, "not constant"),
      disjoint({"(str.in_re x (str.to_re y))"}, "not constant"),
      disjoint({"p"}, "confines no string"),
      disjoint({"(<= 1 i)"}, "on no length"),
      disjoint({"(<= 1 (mod i 2))"}, "on no length"),
      disjoint({"(<= 1 (div (str.len x) 2))"}, "on no length"),
      disjoint({"(<= 1 (mod (str.len x) 0))"}, "modulus is 0"),
      disjoint({"(<= 0 (@code x i))"}, "expected a natural"),
      disjoint({"(<= (- 1) (@code x 0))"}, "expected a natural"),
      disjoint({"(<= 4611686018427387904 (str.len x))"}, "expected a natural"),
      {"re-disjoint", "{(not " + pairs + ")}", "{x} {" + pairs + R"(} {(= x "a")})", kNotOffered},
      {"re-disjoint", "", "", "number of parameters"},
  });
}

TEST_CASE("no other theory gets a regular expression as an argument", "[OR-63]") {
  check_cases(
      "(declare-const v Real) (declare-fun h (RegLan Real) Bool) (declare-const m (Array RegLan Bool))"
      "(declare-datatype Box ((box (content RegLan))))",
      {{"(assert (not (h re.all v))) (check-sat)", "model, value {v} {(@algebraic 1.0 2.0 (- 2.0) 0.0 0.0 1.0)}, sat",
        "!cannot be evaluated"},
       {"(assert (= (box re.all) (box re.none))) (check-sat)", "model, sat", "!cannot be evaluated"},
       {"(assert (select (store m re.all false) (re.* re.allchar))) (check-sat)",
        "model, define 0 ({(select m RegLan?0)} {true}), sat", "!read at a regular expression"}});
}

}  // namespace
}  // namespace probant::test
