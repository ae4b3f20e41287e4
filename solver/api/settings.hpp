// What a run is told from outside its input.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "solver/base/budget.hpp"
#include "solver/base/options.hpp"
#include "solver/engine/engine.hpp"

namespace probant::api {

enum class ProofFormat : std::uint8_t { Binary, Text, Lrat, Drat };

struct Settings {
  Options options;
  Limits limits;  // of each query
  CoreKind core = CoreKind::Any;
  bool produce_cores = false;  // as if the script set `:produce-unsat-cores`, which any other kind of core implies
  std::string checker;         // the program; if empty, nothing is checked
  std::string proof_path;      // if empty, the certificate is not kept
  ProofFormat proof_format = ProofFormat::Binary;
  bool interactive = false;  // someone watches standard error: show progress, and why an answer is unknown
};

std::string_view version();

}  // namespace probant::api
