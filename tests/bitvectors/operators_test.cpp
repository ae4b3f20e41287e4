// Every operator, on all arguments of one to four bits, against its definition on machine integers.
#include <functional>
#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"

namespace probant::test {

namespace {

constexpr int kWidths = 4;

std::string word(long value, int width) {
  std::string text = "#b";
  while (width-- > 0) text += ((value >> width) & 1) != 0 ? '1' : '0';
  return text;
}

std::string integer(long value) { return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value); }

/// Two arguments, read without and with sign.
struct Point {
  long a, b;
  int width;
  long size = 1L << width;
  long sa = 2 * a < size ? a : a - size;
  long sb = 2 * b < size ? b : b - size;

  [[nodiscard]] std::string result(long value) const { return word(value, width); }
  [[nodiscard]] bool overflows(long value) const { return 2 * value < -size || 2 * value >= size; }
  [[nodiscard]] long rotated(long left) const { return (a << (left % width)) | (a >> (width - left % width)); }
};

using P = const Point&;
std::string truth(bool value) { return value ? "true" : "false"; }

/// In the pattern, X and Y stand for the arguments.
struct Definition {
  std::string pattern;
  std::function<std::string(P)> value;
  int least_width = 1;
};

std::vector<Definition> definitions() {
  std::vector<Definition> all = {
      {"(bvnot X)", [](P p) { return p.result(p.size - 1 - p.a); }},
      {"(bvneg X)", [](P p) { return p.result(p.size - p.a); }},
      {"(bvand X Y)", [](P p) { return p.result(p.a & p.b); }},
      {"(bvor X Y)", [](P p) { return p.result(p.a | p.b); }},
      {"(bvxor X Y)", [](P p) { return p.result(p.a ^ p.b); }},
      {"(bvnand X Y)", [](P p) { return p.result(~(p.a & p.b)); }},
      {"(bvnor X Y)", [](P p) { return p.result(~(p.a | p.b)); }},
      {"(bvxnor X Y)", [](P p) { return p.result(~(p.a ^ p.b)); }},
      {"(bvcomp X Y)", [](P p) { return word(p.a == p.b ? 1 : 0, 1); }},
      {"(bvadd X Y)", [](P p) { return p.result(p.a + p.b); }},
      {"(bvsub X Y)", [](P p) { return p.result(p.a - p.b); }},
      {"(bvsub X Y X)", [](P p) { return p.result(-p.b); }},
      {"(bvmul X Y)", [](P p) { return p.result(p.a * p.b); }},
      {"(bvudiv X Y)", [](P p) { return p.result(p.b == 0 ? -1 : p.a / p.b); }},
      {"(bvurem X Y)", [](P p) { return p.result(p.b == 0 ? p.a : p.a % p.b); }},
      {"(bvsdiv X Y)", [](P p) { return p.result(p.b != 0   ? p.sa / p.sb
                                                 : p.sa < 0 ? 1
                                                            : -1); }},
      {"(bvsrem X Y)", [](P p) { return p.result(p.b == 0 ? p.a : p.sa % p.sb); }},
      {"(bvsmod X Y)", [](P p) { return p.result(p.b == 0 ? p.a : (p.sa % p.sb + p.sb) % p.sb); }},
      {"(bvshl X Y)", [](P p) { return p.result(p.a << p.b); }},
      {"(bvlshr X Y)", [](P p) { return p.result(p.a >> p.b); }},
      {"(bvashr X Y)", [](P p) { return p.result(p.sa >> p.b); }},
      {"(concat X Y)", [](P p) { return word(p.a * p.size + p.b, 2 * p.width); }},
      {"(ite (bvult X Y) X Y)", [](P p) { return p.result(std::min(p.a, p.b)); }},
      {"(= X Y)", [](P p) { return truth(p.a == p.b); }},
      {"(bvule X Y)", [](P p) { return truth(p.a <= p.b); }},
      {"(bvult X Y)", [](P p) { return truth(p.a < p.b); }},
      {"(bvuge X Y)", [](P p) { return truth(p.a >= p.b); }},
      {"(bvugt X Y)", [](P p) { return truth(p.a > p.b); }},
      {"(bvsle X Y)", [](P p) { return truth(p.sa <= p.sb); }},
      {"(bvslt X Y)", [](P p) { return truth(p.sa < p.sb); }},
      {"(bvsge X Y)", [](P p) { return truth(p.sa >= p.sb); }},
      {"(bvsgt X Y)", [](P p) { return truth(p.sa > p.sb); }},
      {"(bvnego X)", [](P p) { return truth(p.overflows(-p.sa)); }},
      {"(bvuaddo X Y)", [](P p) { return truth(p.a + p.b >= p.size); }},
      {"(bvsaddo X Y)", [](P p) { return truth(p.overflows(p.sa + p.sb)); }},
      {"(bvusubo X Y)", [](P p) { return truth(p.a - p.b < 0); }},
      {"(bvssubo X Y)", [](P p) { return truth(p.overflows(p.sa - p.sb)); }},
      {"(bvumulo X Y)", [](P p) { return truth(p.a * p.b >= p.size); }},
      {"(bvsmulo X Y)", [](P p) { return truth(p.overflows(p.sa * p.sb)); }},
      {"(bvsdivo X Y)", [](P p) { return truth(p.b != 0 && p.overflows(p.sa / p.sb)); }},
      {"(bv2nat X)", [](P p) { return integer(p.a); }},
      {"(ubv_to_int X)", [](P p) { return integer(p.a); }},
      {"(sbv_to_int X)", [](P p) { return integer(p.sa); }},
      {"((_ int2bv 3) (sbv_to_int X))", [](P p) { return word(p.sa, 3); }},
      {"((_ int_to_bv 2) (- (bv2nat X) 9))", [](P p) { return word(p.a - 9, 2); }},
  };
  for (int i = 0; i <= kWidths; ++i) {
    const auto indexed = [](const char* name, int index) {
      return "((_ " + (name + (' ' + std::to_string(index))) + ") X)";
    };
    all.push_back({indexed("zero_extend", i), [i](P p) { return word(p.a, p.width + i); }});
    all.push_back({indexed("sign_extend", i), [i](P p) { return word(p.sa, p.width + i); }});
    all.push_back({indexed("rotate_left", i), [i](P p) { return p.result(p.rotated(i)); }});
    all.push_back({indexed("rotate_right", i), [i](P p) { return p.result(p.rotated(12 - i)); }});
    all.push_back({indexed("repeat", i + 1), [i](P p) {
                     std::string text = "#b";
                     for (int copy = 0; copy <= i; ++copy) text += p.result(p.a).substr(2);
                     return text;
                   }});
    for (int low = 0; low <= i; ++low) {
      all.push_back({indexed(("extract " + std::to_string(i)).c_str(), low),
                     [i, low](P p) { return word(p.a >> low, i - low + 1); }, i + 1});
    }
  }
  return all;
}

/// The claim that the operator has its value at the point, where its arguments are written as `x` and `y`.
std::string claim(const Definition& definition, P point, const std::string& x, const std::string& y) {
  std::string text = "(= ";
  for (const char letter : definition.pattern) text += letter == 'X' ? x : letter == 'Y' ? y : std::string(1, letter);
  return text + " " + definition.value(point) + ")";
}

/// One query for each operator and width, on the conjunction of `formula` over all points.
void check_all(bool negated, const std::function<std::string(const Definition&, P)>& formula) {
  for (int width = 1; width <= kWidths; ++width) {
    const std::string sort = "(_ BitVec " + std::to_string(width) + ")";
    std::string script = "(declare-const x " + sort + ")(declare-const y " + sort + ")\n";
    std::string expected;
    for (const Definition& definition : definitions()) {
      if (width < definition.least_width) continue;
      script += negated ? "(push 1)(assert (not (and" : "(push 1)(assert (and (and";
      const long seconds = definition.pattern.find('Y') == std::string::npos ? 1 : 1L << width;
      for (long a = 0; a < 1L << width; ++a) {
        for (long b = 0; b < seconds; ++b) script += " " + formula(definition, {a, b, width});
      }
      script += ")))(check-sat)(pop 1)\n";
      expected += std::string(expected.empty() ? "" : " ") + (negated ? "unsat" : "sat");
    }
    INFO("width " << width);
    CHECK(certified_answers(script) == expected);
  }
}

std::string on_constants(const Definition& definition, P p) {
  return claim(definition, p, p.result(p.a), p.result(p.b));
}

std::string given(P p, const std::string& conclusion) {
  return "(=> (= x " + p.result(p.a) + ") (= y " + p.result(p.b) + ") " + conclusion + ")";
}

}  // namespace

TEST_CASE("both evaluators agree with the definitions, in a model") { check_all(false, on_constants); }

TEST_CASE("both evaluators agree with the definitions, in a proof") { check_all(true, on_constants); }

TEST_CASE("the circuits agree with the definitions") {
  check_all(true, [](const Definition& definition, P p) { return given(p, claim(definition, p, "x", "y")); });
}

TEST_CASE("with one constant argument, the simplified circuits agree with the definitions") {
  check_all(true, [](const Definition& definition, P p) {
    return given(
        p, "(and " + claim(definition, p, "x", p.result(p.b)) + " " + claim(definition, p, p.result(p.a), "y") + ")");
  });
}

}  // namespace probant::test
