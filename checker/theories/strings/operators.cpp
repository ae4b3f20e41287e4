// Strings and regular expressions (section 16 of proofs/FORMAT.md): how their sorts, literals and operators are read.
#include "checker/theories/strings/rules.hpp"

namespace probant::check {

namespace {

/// z3 also takes the bounds as arguments, and lets the upper one be missing.
Term loop(const Use& u) {
  Schemas about{u.build, "amn", {u.args.begin(), u.args.end()}};
  if (u.head.indices != kNone) {
    require(u.args.size() == 1, "wrong number of arguments for re.loop");
    for (const Term index : u.terms.args(u.head.indices)) about.values.push_back(index);
  }
  require(about.values.size() == 2 || about.values.size() == 3, "a loop must have one or two bounds");
  for (const Term bound : TermSpan(about.values).subspan(1)) {
    require(u.terms.is(bound, Op::Number) && u.terms.value(bound).sign() >= 0, "a bound of a loop must be a numeral");
  }
  return about.term(about.values.size() == 3 ? "(@loop a m n)" : "(re.++ (@loop a m m) (re.* a))");
}

constexpr Operator kStringOperators[] = {
    {"str.++", "SS*:S", Op::Join},
    {"str.len", "S:I", Op::Length},
    {"str.substr", "SII:S", Op::Substring},
    {"str.indexof", "SSI:I", Op::IndexOf},
    {"str.from_code", "I:S", Op::FromCode},
    {"str.to_int", "S:I", Op::TextToInt},
    {"str.from_int", "I:S", Op::IntToText},
    {"str.in_re", "SL:B", Op::Member},
    {"str.replace_re_all", "SLS:S", Op::ReplaceAll},
    {"@code", "SI:I", Op::Code},
    {"@count", "SI:I", Op::Count},
    {"@mismatch", "SS:I", Op::Mismatch},
    {"@cut", "SLL:I", Op::Cut},
    {"@apart", "LL:S", Op::Apart},
    {"re.none", ":L", Op::ReNone},
    {"str.to_re", "S:L", Op::ReWord},
    {"re.range", "SS:L", Op::ReRange},
    {"re.++", "LL*:L", Op::ReSequence},
    {"re.union", "LL*:L", Op::ReUnion},
    {"re.inter", "LL*:L", Op::ReInter},
    {"re.comp", "L:L", Op::ReComplement},
    {"re.*", "L:L", Op::ReStar},
    {"@loop", "LII:L", Op::ReLoop},
    {"str.at", "SI", "(str.substr a b 1)"},
    {"str.prefixof", "SS", "(str.in_re b (re.++ (str.to_re a) re.all))"},
    {"str.suffixof", "SS", "(str.in_re b (re.++ re.all (str.to_re a)))"},
    {"str.contains", "SS", "(str.in_re a (re.++ re.all (str.to_re b) re.all))"},
    {"str.to_code", "S", "(ite (= (str.len a) 1) (@code a 0) (- 1))"},
    {"str.is_digit", "S", "(<= 48 (str.to_code a) 57)"},
    {"str.<", "SS", "(< (@code a (@mismatch a b)) (@code b (@mismatch a b)))", kChainable},
    {"str.<=", "SS", "(<= (@code a (@mismatch a b)) (@code b (@mismatch a b)))", kChainable},
    {"str.replace", "SSS", R"((ite (< (str.indexof a b 0) 0) a
        (str.++ (str.substr a 0 (str.indexof a b 0)) c (.from a (+ (str.indexof a b 0) (str.len b))))))"},
    {"str.replace_re", "SLS", "(ite (< (.first a b) 0) a (str.++ (str.substr a 0 (.first a b)) c (.after a b)))"},
    {"str.replace_all", "SSS", "(str.replace_re_all a (str.to_re b) c)"},
    {"re.all", "", "(re.comp re.none)"},
    {"re.allchar", "", R"((re.range "\u{0}" "\u{2ffff}"))"},
    {"re.+", "L", "(re.++ a (re.* a))"},
    {"re.opt", "L", R"((re.union a (str.to_re "")))"},
    {"re.diff", "LL", "(re.inter a (re.comp b))", kLeftAssoc},
    {.name = "re.loop", .signature = "LI*", .meaning = loop, .indices = kNone},
    {"re.^", "L#", "(@loop a b b)"},
    {".from", "SI", "(str.substr a b (str.len a))"},
    {".first", "SL", "(@cut a re.all (re.++ b re.all))"},
    {".after", "SL", "(.from (.from a (.first a b)) (@cut (.from a (.first a b)) b re.all))"},
    {".proper", "L", R"((re.diff a (str.to_re "")))"},
};

/// The character with these one to five hexadecimal digits, or kNone.
u32 character_of(std::string_view digits) {
  u32 code = 0;
  const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), code, 16);
  return error == std::errc() && stop == digits.end() && digits.size() <= 5 && code <= kLastCharacter ? code : kNone;
}

/// The first character of the rest of a literal, and the number of its bytes.
std::pair<u32, std::size_t> first_character(std::string_view rest) {
  const std::size_t brace = rest.substr(0, 9).find('}');
  if (rest.starts_with("\\u{") && brace != std::string_view::npos) {
    if (const u32 code = character_of(rest.substr(3, brace - 3)); code != kNone) return {code, brace + 1};
  } else if (rest.starts_with("\\u") && rest.size() >= 6) {
    if (const u32 code = character_of(rest.substr(2, 4)); code != kNone) return {code, 6};
  }
  const auto byte = static_cast<unsigned char>(rest[0]);
  require(byte < 128, "a string has a byte outside ASCII; write the character as \\u{...}");
  return {byte, 1};
}

class Strings final : public StringRules {
 public:
  using StringRules::StringRules;

  Sort named_sort(const SortHead& head, TermSpan args) override {
    require(args.empty(), "wrong number of arguments for a sort");
    return head.word->text == "String" ? string() : reglan();
  }

  Term literal(const Lexer& lexer) override {
    Codes result;
    for (std::string_view rest = lexer.text(); !rest.empty();) {
      const auto [code, bytes] = first_character(rest);
      if (bytes == 1 && (code < ' ' || code > '~')) parser_.extension("a control character in a string");
      result += static_cast<char32_t>(code);
      rest.remove_prefix(bytes);
    }
    return text(result);
  }

  /// `(_ char #x41)`
  Head indexed_head(Lexer& lexer) override {
    const bool is_hexadecimal = lexer.next() == Token::Bits && lexer.text().starts_with("#x");
    const u32 code = is_hexadecimal ? character_of(lexer.text().substr(2)) : kNone;
    require(code != kNone, "expected a character from #x0 to #x2ffff");
    lexer.expect(Token::Close, ")");
    return {.function = text({code})};
  }
};

}  // namespace

std::unique_ptr<Theory> make_strings(Context& context) {
  context.symbols.define_operators(kStringOperators);
  return std::make_unique<Strings>(context);
}

}  // namespace probant::check
