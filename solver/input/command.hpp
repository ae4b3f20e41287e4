// The commands of SMT-LIB, as the reader yields them. The views in them are of the script's text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "solver/input/symbols.hpp"

namespace probant::input {

enum class CommandKind : std::uint8_t {
  Assert,
  CheckSat,
  CheckSatAssuming,
  CheckSatUsing,
  DeclareConst,
  DeclareDatatype,
  DeclareDatatypes,
  DeclareFun,
  DeclareSort,
  DeclareSortParameter,
  DefineConst,
  DefineFun,
  DefineFunRec,
  DefineFunsRec,
  DefineSort,
  Echo,
  Eval,
  Exit,
  GetAssertions,
  GetAssignment,
  GetInfo,
  GetModel,
  GetOption,
  GetProof,
  GetUnsatAssumptions,
  GetUnsatCore,
  GetValue,
  Labels,
  Pop,
  Push,
  Reset,
  ResetAssertions,
  SetInfo,
  SetLogic,
  SetOption,
  Unknown,
};

enum class Effect : std::uint8_t {
  Assertion,
  Declaration,  // or a definition
  Scope,        // `push`, `pop` and the resets
  Query,
  Inquiry,  // `eval`, `labels` or a `get-...` command, which only tells something
  Setting,
  Remark,  // `echo` and `set-info`
  End,
  Unknown,
};

CommandKind command_kind(std::string_view name);
/// Of any name, also of one that is no command: a solver's own `get-...` commands are inquiries too.
Effect effect_of(std::string_view name);
Effect effect_of(CommandKind kind);

enum class Option : std::uint8_t {
  // Boolean
  GlobalDeclarations,
  ModelBasedInstantiation,
  PrintSuccess,
  ProduceAssertions,
  ProduceAssignments,
  ProduceModels,
  ProduceProofs,
  ProduceUnsatAssumptions,
  ProduceUnsatCores,
  // Numerals
  RandomSeed,
  EagerThreshold,  // of the generation of an instance, as is the next
  LazyThreshold,
  ResourceLimit,
  Rlimit,   // in z3's units
  Timeout,  // in milliseconds
  Verbosity,
  // Strings
  DiagnosticChannel,
  RegularChannel,
  Ignored,
  Unsupported,
};

Option find_option(std::string_view keyword);
constexpr bool is_boolean(Option option) { return option < Option::RandomSeed; }
constexpr bool is_channel(Option option) {
  return option == Option::DiagnosticChannel || option == Option::RegularChannel;
}

/// A term, and how the script has it.
struct Written {
  Term term;
  std::string_view text;
};

namespace command {

struct Assert {
  Written formula;
  Name label;  // at its top, or `kNone`
};
/// The reader has entered the new names already.
struct Declare {};
struct CheckSat {
  std::vector<Written> assumptions{};
};
struct Push {
  std::uint64_t levels;
};
struct Pop {
  std::uint64_t levels;
};
struct ResetAssertions {};
struct Reset {};
struct Exit {};
struct Echo {
  std::string_view string;  // with its quotes
};
struct SetLogic {
  std::string_view name;
};
struct SetInfo {
  std::string_view keyword;
  std::string_view symbol;  // its value, if that is one
};
struct SetOption {
  Option option;
  std::uint64_t number = 0;  // 1 for `true`
  std::string string{};
  bool is_parameter = false;  // of z3, so that the client expects its words
};
struct GetAssertions {};
struct GetAssignment {};
struct GetInfo {
  std::string_view keyword;
};
struct GetModel {};
struct GetOption {
  Option option;
};
struct GetProof {};
struct GetUnsatAssumptions {};
struct GetUnsatCore {};
struct GetValue {
  std::vector<Written> terms{};
};
struct Eval {
  Term term;
};
struct Labels {};

}  // namespace command

using Command =
    std::variant<command::Assert, command::Declare, command::CheckSat, command::Push, command::Pop,
                 command::ResetAssertions, command::Reset, command::Exit, command::Echo, command::SetLogic,
                 command::SetInfo, command::SetOption, command::GetAssertions, command::GetAssignment, command::GetInfo,
                 command::GetModel, command::GetOption, command::GetProof, command::GetUnsatAssumptions,
                 command::GetUnsatCore, command::GetValue, command::Eval, command::Labels>;

}  // namespace probant::input
