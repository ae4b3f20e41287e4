// What another solver has printed. Lines that are no reply, such as banners and statistics, are passed over.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "solver/sat/literal.hpp"

namespace probant::tools::audit {

struct Reply {
  sat::Result result = sat::Result::Unknown;
  std::string model;     // all that follows the answer; for DIMACS the literals
  bool doubted = false;  // an earlier command, nobody knows which, was `unsupported`
};

struct Replies {
  /// Those before the first error. A later one is to a script that has lost a command.
  std::vector<Reply> answers;
  std::string error;
  bool timed_out = false;  // by the solver's own word
};

/// `asked` says for each query whether a `get-model` follows it.
Replies read_smt_replies(const std::string& output, const std::vector<bool>& asked);
/// The `s` and `v` lines of the SAT Competition, or failing them its exit codes.
Replies read_dimacs_replies(const std::string& output, int exit_code);
/// None unless they are literals of these variables. A 0 ends them.
std::optional<std::vector<std::int32_t>> read_assignment(const std::string& literals, std::uint32_t variables);

}  // namespace probant::tools::audit
