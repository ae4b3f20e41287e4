// Simplifications of strings. The rewriter folds operators on values by itself.
#include "solver/theories/rewriting/rules.hpp"

#include <vector>

#include "solver/theories/strings/laws.hpp"

namespace probant::strings {

namespace {

constexpr std::size_t kMaxFlatParts = 64;  // a chain of longer concatenations would take quadratic space

class StringRules final : public Rules {
 public:
  explicit StringRules(RewriteContext& context) : terms_(context.terms), proof_(context.proof), make_(context.terms) {}

  Rewrite step(Term term) override {
    const Op op = terms_.op(term);
    if (op == Op::Join) return flatten(term);
    return op == Op::Substring ? whole_substring(term) : Rewrite{term};
  }
  [[nodiscard]] const char* counter() const override { return "rewrite.strings"; }

 private:
  /// (str.++ (str.++ x "a") "b" "") → (str.++ x "ab")
  Rewrite flatten(Term join) {
    std::vector<Term> parts;
    for (const Term& arg : terms_.args(join)) {
      const bool opens = terms_.op(arg) == Op::Join && parts.size() + terms_.args(arg).size() <= kMaxFlatParts;
      for (const Term part : opens ? terms_.args(arg) : std::span(&arg, 1)) {
        if (terms_.is_zero(part)) continue;
        if (terms_.is_number(part) && !parts.empty() && terms_.is_number(parts.back())) {
          parts.back() = make_.text(codes_of(terms_, parts.back()) + codes_of(terms_, part));
        } else {
          parts.push_back(part);
        }
      }
    }
    const Term flat = parts.empty() ? make_.empty() : make_.join(parts);
    return flat == join ? Rewrite{join} : Rewrite{flat, make_.same_parts(join, flat).log(proof_)};
  }

  /// (str.substr s 0 (str.len s)) → s, since s is the first part of s and "".
  Rewrite whole_substring(Term substring) {
    const Term s = terms_.arg(substring, 0);
    if (!terms_.is_zero(terms_.arg(substring, 1)) || terms_.arg(substring, 2) != make_.size(s)) return {substring};
    const Term padded = make_.join({s, make_.empty()});
    const std::array steps = {make_.same_parts(padded, s).log(proof_), make_.cancel(padded, 0).log(proof_)};
    const ClauseId proof =
        proof_.congruence({terms_.equal(substring, s)}, {steps[0], steps[1]}, {substring, make_.window(padded, 0)});
    proof_.release_all(steps);
    return {s, proof};
  }

  TermTable& terms_;
  ProofLog& proof_;
  Laws make_;
};

}  // namespace

std::unique_ptr<Rules> make_rules(RewriteContext& context) { return std::make_unique<StringRules>(context); }

}  // namespace probant::strings
