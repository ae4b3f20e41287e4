// Equations, searches, lengths and memberships on short strings.
//
// The alphabet has three letters, so that the tests often hold. Empty strings and positions out of range are common.
#include <algorithm>

#include "solver/tools/generate/vocabulary.hpp"

namespace probant::tools::generate {

namespace {

class StringTests final : public Vocabulary {
 public:
  StringTests(std::uint32_t variables, Random& random) {
    for (std::uint32_t i = 1; i <= variables; ++i)
      variables_.push_back({"s" + std::to_string(i), draw_letters(random, 4)});
  }

  Literal draw_atom(Random& random) override {
    const String left = draw_operation(random);
    const String right = random.coin() ? draw_word(random) : draw_variable(random);
    const std::uint32_t count = random.below(5);
    switch (random.below(6)) {
      case 0: return equal(left, right);
      case 1: return starts_with(left, right);
      case 2: return add("(str.suffixof " + right.text + " " + left.text + ")", left.value.ends_with(right.value));
      case 3: return contains(left, right);
      case 4: return is_at_most(left, count);
      default: return repeats(left, draw_word(random));
    }
  }

  /// A prefix of a prefix that is none; a part that the whole lacks; or a part that is too long for it.
  Literals draw_conflict(Random& random) override {
    const std::vector<std::uint32_t> picks = draw_different(3, variables_.size(), random);
    const String& x = variables_[picks[0]];
    const String& y = variables_[picks[1]];
    const String& z = variables_[picks[2]];
    const String word = draw_word(random);
    const std::uint32_t count = random.below(3);
    switch (random.below(3)) {
      case 0: return {equal(x, join(y, z)), starts_with(y, word), -starts_with(x, word)};
      case 1: return {equal(x, join(y, z)), contains(z, word), -contains(x, word)};
      default: return {contains(x, y), is_at_most(x, count), -is_at_most(y, count)};
    }
  }

  [[nodiscard]] std::string declarations() const override {
    std::string text;
    for (const String& variable : variables_) text += "(declare-fun " + variable.text + " () String)\n";
    return text;
  }

 private:
  struct String {
    std::string text;
    std::string value;  // in the hidden model
  };

  static std::string draw_letters(Random& random, std::uint32_t most) {
    std::string letters(random.below(most + 1), ' ');
    for (char& letter : letters) letter = "aab0"[random.below(4)];
    return letters;
  }
  static String draw_word(Random& random) {
    const std::string letters = draw_letters(random, 2);
    return {'"' + letters + '"', letters};
  }
  const String& draw_variable(Random& random) const { return variables_[random.below(variables_.size())]; }
  static String join(const String& a, const String& b) {
    return {"(str.++ " + a.text + " " + b.text + ")", a.value + b.value};
  }

  String draw_operation(Random& random) const {
    const String& x = draw_variable(random);
    const String& y = draw_variable(random);
    const String word = draw_word(random);
    const std::uint32_t start = random.below(4);
    const std::uint32_t count = random.below(4);
    switch (random.below(5)) {
      case 0: return join(x, y);
      case 1: return join(word, x);
      case 2:
        return {"(str.substr " + x.text + " " + std::to_string(start) + " " + std::to_string(count) + ")",
                x.value.substr(std::min<std::size_t>(start, x.value.size()), count)};
      case 3: {
        std::string replaced = x.value;
        if (const std::size_t at = replaced.find(word.value); at != std::string::npos)
          replaced.replace(at, word.value.size(), y.value);
        return {"(str.replace " + x.text + " " + word.text + " " + y.text + ")", replaced};
      }
      default: return x;
    }
  }

  Literal equal(const String& a, const String& b) {
    return add("(= " + a.text + " " + b.text + ")", a.value == b.value);
  }
  Literal starts_with(const String& whole, const String& part) {
    return add("(str.prefixof " + part.text + " " + whole.text + ")", whole.value.starts_with(part.value));
  }
  Literal contains(const String& whole, const String& part) {
    return add("(str.contains " + whole.text + " " + part.text + ")",
               whole.value.find(part.value) != std::string::npos);
  }
  Literal is_at_most(const String& a, std::uint32_t length) {
    return add("(<= (str.len " + a.text + ") " + std::to_string(length) + ")", a.value.size() <= length);
  }
  /// Whether it consists of copies of the word, and of digits.
  Literal repeats(const String& a, const String& word) {
    std::vector<bool> is_reached(a.value.size() + 1);
    is_reached[0] = true;
    for (std::size_t at = 0; at < a.value.size(); ++at) {
      if (is_reached[at] && a.value[at] == '0') is_reached[at + 1] = true;
      if (is_reached[at] && a.value.substr(at).starts_with(word.value)) is_reached[at + word.value.size()] = true;
    }
    return add("(str.in_re " + a.text + " (re.* (re.union (str.to_re " + word.text + R"() (re.range "0" "9")))))",
               is_reached.back());
  }

  std::vector<String> variables_;
};

}  // namespace

std::unique_ptr<Vocabulary> make_string_tests(std::uint32_t variables, Random& random) {
  return std::make_unique<StringTests>(variables, random);
}

}  // namespace probant::tools::generate
