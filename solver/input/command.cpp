#include "solver/input/command.hpp"

#include <algorithm>
#include <utility>

namespace probant::input {

namespace {

struct CommandRow {
  std::string_view name;
  CommandKind kind;
  Effect effect;
};

// The most frequent come first.
constexpr CommandRow kCommands[] = {
    {"assert", CommandKind::Assert, Effect::Assertion},
    {"declare-fun", CommandKind::DeclareFun, Effect::Declaration},
    {"declare-const", CommandKind::DeclareConst, Effect::Declaration},
    {"define-fun", CommandKind::DefineFun, Effect::Declaration},
    {"check-sat", CommandKind::CheckSat, Effect::Query},
    {"push", CommandKind::Push, Effect::Scope},
    {"pop", CommandKind::Pop, Effect::Scope},
    {"check-sat-assuming", CommandKind::CheckSatAssuming, Effect::Query},
    {"check-sat-using", CommandKind::CheckSatUsing, Effect::Query},
    {"declare-datatype", CommandKind::DeclareDatatype, Effect::Declaration},
    {"declare-datatypes", CommandKind::DeclareDatatypes, Effect::Declaration},
    {"declare-sort", CommandKind::DeclareSort, Effect::Declaration},
    {"declare-sort-parameter", CommandKind::DeclareSortParameter, Effect::Declaration},
    {"define-const", CommandKind::DefineConst, Effect::Declaration},
    {"define-fun-rec", CommandKind::DefineFunRec, Effect::Declaration},
    {"define-funs-rec", CommandKind::DefineFunsRec, Effect::Declaration},
    {"define-sort", CommandKind::DefineSort, Effect::Declaration},
    {"echo", CommandKind::Echo, Effect::Remark},
    {"eval", CommandKind::Eval, Effect::Inquiry},
    {"exit", CommandKind::Exit, Effect::End},
    {"get-assertions", CommandKind::GetAssertions, Effect::Inquiry},
    {"get-assignment", CommandKind::GetAssignment, Effect::Inquiry},
    {"get-info", CommandKind::GetInfo, Effect::Inquiry},
    {"get-model", CommandKind::GetModel, Effect::Inquiry},
    {"get-option", CommandKind::GetOption, Effect::Inquiry},
    {"get-proof", CommandKind::GetProof, Effect::Inquiry},
    {"get-unsat-assumptions", CommandKind::GetUnsatAssumptions, Effect::Inquiry},
    {"get-unsat-core", CommandKind::GetUnsatCore, Effect::Inquiry},
    {"get-value", CommandKind::GetValue, Effect::Inquiry},
    {"labels", CommandKind::Labels, Effect::Inquiry},
    {"reset", CommandKind::Reset, Effect::Scope},
    {"reset-assertions", CommandKind::ResetAssertions, Effect::Scope},
    {"set-info", CommandKind::SetInfo, Effect::Remark},
    {"set-logic", CommandKind::SetLogic, Effect::Setting},
    {"set-option", CommandKind::SetOption, Effect::Setting},
};
static_assert(std::size(kCommands) == static_cast<std::size_t>(CommandKind::Unknown));

constexpr std::pair<std::string_view, Option> kOptions[] = {
    {":diagnostic-output-channel", Option::DiagnosticChannel},
    {":global-declarations", Option::GlobalDeclarations},
    {":interactive-mode", Option::ProduceAssertions},
    {":print-success", Option::PrintSuccess},
    {":produce-assertions", Option::ProduceAssertions},
    {":produce-assignments", Option::ProduceAssignments},
    {":produce-models", Option::ProduceModels},
    {":produce-proofs", Option::ProduceProofs},
    {":produce-unsat-assumptions", Option::ProduceUnsatAssumptions},
    {":produce-unsat-cores", Option::ProduceUnsatCores},
    {":random-seed", Option::RandomSeed},
    {":regular-output-channel", Option::RegularChannel},
    {":reproducible-resource-limit", Option::ResourceLimit},
    {":timeout", Option::Timeout},
    {":verbosity", Option::Verbosity},
};

}  // namespace

CommandKind command_kind(std::string_view name) {
  const CommandRow* row = std::ranges::find(kCommands, name, &CommandRow::name);
  return row == std::end(kCommands) ? CommandKind::Unknown : row->kind;
}

Effect effect_of(CommandKind kind) {
  const CommandRow* row = std::ranges::find(kCommands, kind, &CommandRow::kind);
  return row == std::end(kCommands) ? Effect::Unknown : row->effect;
}

Effect effect_of(std::string_view name) {
  return name.starts_with("get-") ? Effect::Inquiry : effect_of(command_kind(name));
}

Option find_option(std::string_view keyword) {
  for (const auto& [spelling, option] : kOptions) {
    if (spelling == keyword) return option;
  }
  return Option::Unsupported;
}

}  // namespace probant::input
