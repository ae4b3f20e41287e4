// How the sorts, literals and operators of strings are read.
#include "checker/theories/strings/strings.hpp"

namespace probant::check {

namespace {

/// A signature has a letter for the sort of each argument and index, and one for the result: S, R, I or B.
struct StringOperator : Operator {
  std::string_view signature;
  std::string_view meaning{};  // if it is no core operator: a term over a, b and c
};

constexpr StringOperator core(std::string_view name, std::string_view signature, Op op) {
  const auto arity = static_cast<u32>(signature.size() - 1);
  return {{name, op, Operands::Own, arity, arity, 0, TheoryId::Strings}, signature};
}
constexpr StringOperator list(std::string_view name, std::string_view signature, Op op) {
  return {{name, op, Operands::Own, 1, kAny, 0, TheoryId::Strings}, signature};
}
constexpr StringOperator macro(std::string_view name, std::string_view signature, const char* term, u32 indices = 0) {
  const auto arity = static_cast<u32>(signature.size() - 1 - indices);
  return {{name, {}, Operands::Own, arity, arity, indices, TheoryId::Strings}, signature, term};
}
/// With more than two arguments it is a chain of comparisons, or else groups to the left.
constexpr StringOperator pairwise(std::string_view name, std::string_view signature, const char* term) {
  return {{name, {}, Operands::Own, 2, kAny, 0, TheoryId::Strings}, signature, term};
}

constexpr StringOperator kStringOperators[] = {
    list("str.++", "SS", Op::Join),
    core("str.len", "SI", Op::Length),
    core("str.substr", "SIIS", Op::Substring),
    core("str.indexof", "SSII", Op::IndexOf),
    core("str.from_code", "IS", Op::FromCode),
    core("str.to_int", "SI", Op::TextToInt),
    core("str.from_int", "IS", Op::IntToText),
    core("str.in_re", "SRB", Op::Member),
    core("str.replace_re_all", "SRSS", Op::ReplaceAll),
    core("@code", "SII", Op::Code),
    core("@count", "SII", Op::Count),
    core("@mismatch", "SSI", Op::Mismatch),
    core("@cut", "SRRI", Op::Cut),
    core("@apart", "RRS", Op::Apart),
    core("re.none", "R", Op::ReNone),
    core("str.to_re", "SR", Op::ReWord),
    core("re.range", "SSR", Op::ReRange),
    list("re.++", "RR", Op::ReSequence),
    list("re.union", "RR", Op::ReUnion),
    list("re.inter", "RR", Op::ReInter),
    core("re.comp", "RR", Op::ReComplement),
    core("re.*", "RR", Op::ReStar),
    core("@loop", "RIIR", Op::ReLoop),
    macro("str.at", "SIS", "(str.substr a b 1)"),
    macro("str.prefixof", "SSB", "(str.in_re b (re.++ (str.to_re a) re.all))"),
    macro("str.suffixof", "SSB", "(str.in_re b (re.++ re.all (str.to_re a)))"),
    macro("str.contains", "SSB", "(str.in_re a (re.++ re.all (str.to_re b) re.all))"),
    macro("str.to_code", "SI", "(ite (= (str.len a) 1) (@code a 0) (- 1))"),
    macro("str.is_digit", "SB", "(<= 48 (str.to_code a) 57)"),
    pairwise("str.<", "SSB", "(< (@code a (@mismatch a b)) (@code b (@mismatch a b)))"),
    pairwise("str.<=", "SSB", "(<= (@code a (@mismatch a b)) (@code b (@mismatch a b)))"),
    macro("str.replace", "SSSS", R"((let ((i (str.indexof a b 0)))
        (ite (< i 0) a (str.++ (str.substr a 0 i) c (str.substr a (+ i (str.len b)) (str.len a))))))"),
    macro("str.replace_re", "SRSS", R"((let ((i (@cut a re.all (re.++ b re.all))))
        (let ((s (str.substr a i (str.len a))))
          (ite (< i 0) a (str.++ (str.substr a 0 i) c (str.substr s (@cut s b re.all) (str.len s)))))))"),
    macro("str.replace_all", "SSSS", "(str.replace_re_all a (str.to_re b) c)"),
    macro("re.all", "R", "(re.comp re.none)"),
    macro("re.allchar", "R", R"((re.range "\u{0}" "\u{2ffff}"))"),
    macro("re.+", "RR", "(re.++ a (re.* a))"),
    macro("re.opt", "RR", R"((re.union a (str.to_re "")))"),
    pairwise("re.diff", "RRR", "(re.inter a (re.comp b))"),
    macro("re.loop", "RIIR", "(@loop a b c)", 2),
    macro("re.^", "RIR", "(@loop a b b)", 1),
};
static_assert(table_lists(TheoryId::Strings, kStringOperators));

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

}  // namespace

std::unique_ptr<Theory> make_strings(Context& context) { return std::make_unique<Strings>(context); }

Strings::Strings(Context& context) : Theory(context) {
  for (const Operator& op : kStringOperators) {
    context.symbols.define_operator(op.name, op);
    names_.define_operator(without_at_signs(op.name), op);
  }
}

Sort Strings::named_sort(const SortHead& head, TermSpan args) {
  require(args.empty(), "wrong number of arguments for a sort");
  return head.word->text == "String" ? string() : reglan();
}

Term Strings::literal(const Lexer& lexer) {
  Codes result;
  for (std::string_view rest = lexer.text(); !rest.empty();) {
    const auto [code, bytes] = first_character(rest);
    result += code;
    rest.remove_prefix(bytes);
  }
  return text(result);
}

/// `(_ char #x41)`
Head Strings::indexed_head(Lexer& lexer) {
  const bool is_hexadecimal = lexer.next() == Token::Bits && lexer.text().starts_with("#x");
  const u32 code = is_hexadecimal ? character_of(lexer.text().substr(2)) : kNone;
  require(code != kNone, "expected a character from #x0 to #x2ffff");
  lexer.expect(Token::Close, ")");
  return {.function = text({code})};
}

Term Strings::apply(const Head& head, std::span<Term> args) {
  const auto& op = static_cast<const StringOperator&>(*head.op);
  const bool is_variadic = op.max_arity == kAny;
  const std::map<char, Sort> sorts{{'S', string()}, {'R', reglan()}, {'I', kInt}, {'B', kBool}};
  for (std::size_t i = 0; i < args.size(); ++i) build_.convert(args[i], sorts.at(op.signature[is_variadic ? 0 : i]));
  if (is_variadic && args.size() == 1) return args[0];
  if (op.meaning.empty()) return terms_.make(op.op, sorts.at(op.signature.back()), 0, args);
  std::vector<Term> values(args.begin(), args.end());
  for (u32 i = 0; i < op.indices; ++i) values.push_back(terms_.arg(head.indices, i));
  if (!is_variadic) return instance(op.meaning, "abc", values);
  const bool is_chain = op.signature.back() == 'B';
  for (std::size_t i = 1; i < args.size(); ++i) {
    values[i] = instance(op.meaning, "ab", std::array{is_chain ? args[i - 1] : values[i - 1], args[i]});
  }
  return is_chain ? build_.build(Op::And, std::span(values).subspan(1)) : values.back();
}

Term Strings::instance(std::string_view source, std::string_view names, TermSpan values) {
  Symbols symbols = names_;
  Parser parser(build_, symbols);
  for (std::size_t i = 0; i < values.size(); ++i) parser.bind(symbols.intern(names.substr(i, 1)), values[i]);
  Source bytes(source);
  Lexer lexer(bytes);
  return parser.term(lexer.advanced(), false);
}

}  // namespace probant::check
