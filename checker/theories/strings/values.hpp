// The values of the core operators of strings.
//
// A Text is a value whose arguments are Characters, each with its code as data. A Regular has the number of a Language
// of its model as data. Two Regulars may be one language, so only this theory takes them as arguments.
#pragma once

#include "checker/kernel/context.hpp"
#include "checker/theories/strings/matching.hpp"

namespace probant::check {

class StringValues : public Theory {
 public:
  using Theory::Theory;

  Term fixed_value(Term term, TermSpan args) override {
    const auto integer = [&](std::int64_t value) { return terms_.number(kInt, value); };
    const Position length = args.empty() ? 0 : terms_[args[0]].arity;
    switch (terms_[term].op) {
      case Op::Length: return integer(length);
      case Op::Join: {
        Codes whole;
        for (const Term part : args) append(whole, codes(part));
        return text(whole);
      }
      case Op::Substring: {
        const Position start = clamped(args[1]);
        if (start < 0 || start >= length || clamped(args[2]) < 0) return text({});
        return text(codes(args[0]).substr(start, clamped(args[2])));
      }
      case Op::Code: {
        const Position at = clamped(args[1]);
        return integer(at < 0 || at >= length ? -1 : Position{terms_[terms_.arg(args[0], at)].data});
      }
      case Op::Count: return integer(std::ranges::count(codes(args[0]), clamped(args[1])));
      case Op::IndexOf: return integer(index_of(codes(args[0]), codes(args[1]), clamped(args[2])));
      case Op::Mismatch: {
        const TermSpan first = terms_.args(args[0]);
        return integer(args[0] == args[1] ? -1
                                          : std::ranges::mismatch(first, terms_.args(args[1])).in1 - first.begin());
      }
      case Op::FromCode: {
        const std::int64_t code = clamped(args[0]);
        return text(code < 0 || code > kLastCharacter ? Codes() : Codes(1, static_cast<char32_t>(code)));
      }
      case Op::TextToInt: {
        std::string digits;
        for (const u32 code : codes(args[0])) digits += static_cast<char>(std::min(code, 127U));
        return all_digits(digits) ? terms_.number(kInt, Number::parse(digits)) : integer(-1);
      }
      case Op::IntToText: {
        const std::string digits = clamped(args[0]) < 0 ? "" : terms_.value(args[0]).exact().get_str();
        return text(Codes(digits.begin(), digits.end()));
      }
      default: return kNone;
    }
  }

  Term evaluate(Model& model, Term term, TermSpan args) override {
    auto& languages = model.state<Languages>();
    const Op op = terms_[term].op;
    const auto language_at = [&](std::size_t position) { return terms_[args[position]].data; };
    const bool is_expression = terms_.theory(term) == TheoryId::Strings && terms_.role(term) == Role::Spelling;
    if (is_expression) return regular(language(languages, op, args));
    switch (op) {
      case Op::Ite: return args[0] == kTrue ? args[1] : args[2];
      case Op::Equal: return boolean(languages.are_equal(language_at(0), language_at(1)));
      case Op::Member: {
        Language state = language_at(1);
        for (const u32 code : codes(args[0])) state = languages.derivative(state, code);
        return boolean(languages.is_nullable(state));
      }
      case Op::Cut:
        return terms_.number(kInt, Matcher{languages, codes(args[0])}.cut(0, language_at(1), language_at(2)));
      case Op::ReplaceAll: return text(Matcher{languages, codes(args[0])}.replace_all(language_at(1), codes(args[2])));
      default: break;
    }
    const Term value = fixed_value(term, args);
    require(value != kNone, "a term with a regular expression as its argument cannot be evaluated");
    return value;
  }

  u64 size(Model& /*model*/, Sort /*sort*/) override { return kCountless; }
  Term default_value(Model&, Sort sort) override { return sort == string() ? text({}) : regular(Languages::kNothing); }

 protected:
  Sort string() { return terms_.make(Op::StringSort, kNone); }
  Sort reglan() { return terms_.make(Op::RegLanSort, kNone); }
  Term regular(Language language) { return terms_.make(Op::Regular, reglan(), language); }

  Term text(const Codes& codes) {
    require_length(codes.size());
    const Sort sort = string();
    std::vector<Term> characters;
    for (const u32 code : codes) characters.push_back(terms_.make(Op::Character, sort, code));
    return terms_.make(Op::Text, sort, 0, characters);
  }

  [[nodiscard]] Codes codes(Term text) const {
    Codes result;
    for (const Term character : terms_.args(text)) result += static_cast<char32_t>(terms_[character].data);
    return result;
  }

  /// To the range from -1 to kUnbounded.
  [[nodiscard]] std::int64_t clamped(Term number) const {
    return std::clamp<mpz_class>(terms_.integer(number), -1, kUnbounded).get_si();
  }

  Language language(Languages& languages, Op op, TermSpan args) {
    std::vector<Language> parts;
    for (const Term argument : args) parts.push_back(terms_[argument].data);
    switch (op) {
      case Op::ReNone: return Languages::kNothing;
      case Op::ReUnion: return languages.combine(Languages::Shape::Union, parts);
      case Op::ReInter: return languages.combine(Languages::Shape::Intersection, parts);
      case Op::ReComplement: return languages.complement(parts[0]);
      case Op::ReStar: return languages.loop(parts[0], 0, kUnbounded);
      case Op::ReLoop: {
        require(std::max(clamped(args[1]), clamped(args[2])) < kUnbounded, "a loop has a bound of 2^62 or more");
        return languages.loop(parts[0], clamped(args[1]), clamped(args[2]));
      }
      case Op::ReRange: {
        if (terms_[args[0]].arity != 1 || terms_[args[1]].arity != 1) return Languages::kNothing;
        return languages.range(codes(args[0])[0], codes(args[1])[0]);
      }
      case Op::ReWord: {
        parts.clear();
        for (const u32 code : codes(args[0])) parts.push_back(languages.range(code, code));
        break;
      }
      default: break;
    }
    Language sequence = Languages::kEmptyWord;
    for (; !parts.empty(); parts.pop_back()) sequence = languages.sequence(parts.back(), sequence);
    return sequence;
  }
};

}  // namespace probant::check
