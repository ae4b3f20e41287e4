#include "solver/theories/bitvectors/logic.hpp"

#include <algorithm>
#include <array>

#include "solver/base/random.hpp"
#include "solver/terms/walk.hpp"

namespace probant::bitvectors {

namespace {

// Narrower words would have one sample too often.
constexpr std::uint32_t kLeastSampledWidth = 16;
constexpr std::uint32_t kSampleBits = 64;
constexpr std::size_t kMaxOpened = 128;
constexpr int kMaxNesting = 8;
constexpr std::array<std::uint64_t, 6> kVariableTables = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
                                                          0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};

std::uint64_t apply_gate(Op op, std::uint64_t a, std::uint64_t b) {
  return op == Op::BvNot ? ~a : op == Op::BvAnd ? a & b : op == Op::BvOr ? a | b : a ^ b;
}

}  // namespace

bool WordLogic::is_logic(Term word) const {
  const Op op = terms_.op(word);
  if (op == Op::Extract) return words_.width(terms_.arg(word, 0)) <= kSampleBits;
  const bool is_gate = op == Op::BvNot || op == Op::BvAnd || op == Op::BvOr || op == Op::BvXor;
  return (is_gate || op == Op::Concat) && words_.width(word) <= kSampleBits;
}

std::uint64_t WordLogic::combine_samples(Term word) const {
  if (terms_.is_number(word)) return mpz_get_ui(to_integer(terms_.number(word)).get_mpz_t());
  if (!is_logic(word)) return Random(word.index()).next();
  const auto args = terms_.args(word);
  const std::uint64_t first = *samples_[args.front()];
  const std::uint64_t last = *samples_[args.back()];
  if (terms_.op(word) == Op::Extract) return first >> terms_.data(word);
  return terms_.op(word) == Op::Concat ? first << words_.width(args[1]) | last
                                       : apply_gate(terms_.op(word), first, last);
}

std::uint64_t WordLogic::sample(Term root) {
  walk_up(
      root, stack_, [&](Term word) { return samples_[word].has_value(); },
      [&](Term word) { return is_logic(word) ? terms_.args(word) : std::span<const Term>(); },
      [&](Term word) {
        samples_.set(word, combine_samples(word) & (UINT64_MAX >> (kSampleBits - words_.width(word))));
      });
  return *samples_[root];
}

/// None past the limits, which also bound the recursion.
std::optional<WordLogic::Table> WordLogic::table(Term word, std::uint32_t position, int depth) {
  for (Op op = terms_.op(word); is_logic(word) && (op == Op::Extract || op == Op::Concat); op = terms_.op(word)) {
    const std::uint32_t border = op == Op::Concat ? words_.width(terms_.arg(word, 1)) : 0;
    const bool is_low = position < border;
    position = op == Op::Extract ? position + terms_.data(word) : is_low ? position : position - border;
    word = terms_.arg(word, is_low ? 1 : 0);
  }
  if (terms_.is_number(word)) return test_bit(terms_.number(word), position) ? UINT64_MAX : 0;
  if (!is_logic(word)) {
    const std::size_t place = std::ranges::find(variables_, std::pair(word, position)) - variables_.begin();
    if (place == kVariableTables.size()) return std::nullopt;
    if (place == variables_.size()) variables_.emplace_back(word, position);
    return kVariableTables[place];
  }
  if (depth == kMaxNesting) return std::nullopt;
  const auto args = terms_.args(word);
  const std::optional<Table> first = table(args[0], position, depth + 1);
  const std::optional<Table> last = first && args.size() > 1 ? table(args[1], position, depth + 1) : first;
  return last ? std::optional(apply_gate(terms_.op(word), *first, *last)) : std::nullopt;
}

bool WordLogic::are_same(Term first, Term second, std::vector<Term>& opened) {
  std::vector<Term> cone;
  for (std::vector<Term> stack{first, second}; !stack.empty();) {
    const Term word = stack.back();
    stack.pop_back();
    if (!is_logic(word) || std::ranges::count(cone, word) > 0) continue;
    if (cone.size() == kMaxOpened) return false;
    cone.push_back(word);
    stack.insert(stack.end(), terms_.args(word).begin(), terms_.args(word).end());
  }
  for (std::uint32_t position = 0; position < words_.width(first); ++position) {
    terms_.note_work(cone.size());
    variables_.clear();
    const std::optional<Table> own = table(first, position, 0);
    if (!own || own != table(second, position, 0)) return false;
  }
  opened = std::move(cone);
  return true;
}

Term WordLogic::representative(Term word, std::vector<Term>& opened) {
  if (!is_logic(word) || words_.width(word) < kLeastSampledWidth) return word;
  const std::uint64_t own = sample(word);
  return known_.find_or_add(mix(mix(words_.width(word), own), own >> 32), word, [&](Term known) {
    return terms_.sort(known) == terms_.sort(word) && sample(known) == own && context_.is_normal(known) &&
           are_same(word, known, opened);
  });
}

void WordLogic::push() {
  samples_.push();
  known_.push();
}

void WordLogic::pop() {
  samples_.pop();
  known_.pop();
}

}  // namespace probant::bitvectors
