#include "proofs/reader.hpp"
#include "proofs/tools.hpp"

namespace probant::proof {

std::vector<StepCount> print(std::string_view certificate, Sink* out) {
  std::vector<StepCount> counts;
  for (const Signature& signature : signatures()) counts.push_back({signature.word});
  Reader reader(certificate);
  std::string text(kTextHeader);
  try {
    while (const Step* step = reader.next()) {
      ++counts[step->signature - signatures().data()].count;
      if (out == nullptr) continue;
      append_text(text, *step);
      drain_if_full(text, *out);
    }
  } catch (const ProofError&) {
    if (out != nullptr) drain(text, *out);  // the steps before the damage are what one wants to see
    throw;
  }
  if (out != nullptr) drain(text, *out);
  std::erase_if(counts, [](const StepCount& entry) { return entry.count == 0; });
  std::ranges::stable_sort(counts, std::greater(), &StepCount::count);
  return counts;
}

}  // namespace probant::proof
