// The tools around certificates. None is trusted: what they write is checked like any other certificate.
//
// Each takes a whole file, tells its format from its content, and throws ProofError if it cannot do its job.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "proofs/cnf.hpp"
#include "proofs/sink.hpp"

namespace probant::proof {

struct StepCount {
  std::string_view word;
  std::uint64_t count = 0;
};

/// Writes a certificate as text, if there is an `out`. Returns how often each kind of step occurs, the commonest first.
std::vector<StepCount> print(std::string_view certificate, Sink* out);

/// Writes only the steps and terms that the conclusions need, in the format of `proof`. DRAT needs the `formula`;
/// for all else it may be null.
void trim(std::string_view proof, const Cnf* formula, Sink& out);

/// Checks a DRAT refutation, and writes the part of it that is needed as LRAT.
void elaborate(const Cnf& formula, std::string_view drat, bool binary_output, Sink& out);

}  // namespace probant::proof
