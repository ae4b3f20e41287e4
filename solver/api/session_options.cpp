// The commands that set and get options and attributes.
#include <algorithm>

#include "solver/api/session.hpp"
#include "solver/input/command_reader.hpp"

namespace probant::api {

namespace command = input::command;
using input::Option;

constexpr std::uint64_t kMaxGeneration = 10000;

void Session::set_limits(const Limits& limits) {
  limits_ = limits;
  apply_options();
}

void Session::shift_seeds(std::uint64_t shift) {
  seed_shift_ = shift;
  apply_options();
}

void Session::set_parameters(std::vector<command::SetOption> parameters) {
  parameters_ = std::move(parameters);
  speaks_z3_ = !parameters_.empty();
  restore_options();
}

void Session::restore_options() {
  const Settings& settings = certifier_.settings();
  values_ = {};
  values_[static_cast<std::size_t>(Option::RandomSeed)] = static_cast<std::uint64_t>(settings.options.seed);
  values_[static_cast<std::size_t>(Option::ProduceUnsatCores)] =
      settings.produce_cores || settings.core != CoreKind::Any ? 1 : 0;
  values_[static_cast<std::size_t>(Option::ModelBasedInstantiation)] = settings.options.patterns_only == 0 ? 1 : 0;
  values_[static_cast<std::size_t>(Option::LazyThreshold)] =
      static_cast<std::uint64_t>(settings.options.max_generation);
  for (const command::SetOption& parameter : parameters_)
    values_[static_cast<std::size_t>(parameter.option)] = parameter.number;
  apply_options();
}

void Session::apply_options() {
  const auto tighter = [](auto one, auto other) { return one == 0 || (other != 0 && other < one) ? other : one; };
  const std::uint64_t rlimit = value_of(Option::Rlimit);
  const std::uint64_t steps = tighter(value_of(Option::ResourceLimit), rlimit == 0 ? 0 : 1 + rlimit / kRlimitInStep);
  solver_.set_limits({tighter(limits_.seconds, static_cast<double>(value_of(Option::Timeout)) / 1000),
                      limits_.megabytes, tighter(limits_.steps, steps)});
  const std::uint64_t generation = std::max(value_of(Option::EagerThreshold), value_of(Option::LazyThreshold));
  solver_.set_instantiation(!is_on(Option::ModelBasedInstantiation),
                            static_cast<std::int32_t>(std::min(generation, kMaxGeneration)));
  solver_.set_seed(static_cast<std::int32_t>((value_of(Option::RandomSeed) + seed_shift_) & INT32_MAX));
}

void Session::perform(const command::SetLogic& command) {
  solver_.reader().set_logic(command.name);
  succeed();
}

void Session::perform(const command::SetInfo& command) {
  if (command.keyword == ":status") {
    const std::string_view word = command.symbol;
    status_ = word == "sat" ? sat::Result::Sat : word == "unsat" ? sat::Result::Unsat : sat::Result::Unknown;
  }
  if (command.keyword == ":boogie-vc-id") goal_name_ = command.symbol;
  succeed();
}

void Session::perform(const command::SetOption& command) {
  const Option option = command.option;
  if (option == Option::Unsupported) return reply("unsupported");
  speaks_z3_ = speaks_z3_ || command.is_parameter;
  if (is_channel(option)) return set_channel(option == Option::RegularChannel ? out_ : diagnostics_, command.string);
  // Else a global definition could outlive a name that it uses.
  if (option == Option::GlobalDeclarations && command.number != 0 &&
      solver_.reader().symbols().mark().declarations != 0) {
    lexer_.fail(":global-declarations is turned on after a declaration that is not global");
  }
  values_[static_cast<std::size_t>(option)] = command.number;
  apply_options();
  // Many files set the option and never ask, and then a copy of the certificate would only cost memory.
  if (option == Option::ProduceProofs && is_on(option) && !context().is_started() &&
      (file_ == nullptr || input::has_later_command(lexer_, {input::CommandKind::GetProof}))) {
    certifier_.start_recording();
  }
  succeed();
}

void Session::set_channel(Channel& channel, const std::string& name) {
  if (has_fixed_channels()) return succeed();
  if (file_ != nullptr && is_same_file(name, file_->name())) throw input::SyntaxError("the input cannot be a channel");
  channel.flush();
  try {
    channel = Channel(name);
  } catch (const FileError& error) {
    if (file_ != nullptr) throw;
    throw input::SyntaxError(error.what());
  }
  succeed();
}

void Session::perform(const command::GetOption& command) {
  const Option option = command.option;
  if (option == Option::Unsupported) return reply("unsupported");
  if (is_channel(option))
    return reply(input::quote_string((option == Option::RegularChannel ? out_ : diagnostics_).name()));
  if (is_boolean(option)) return reply(is_on(option) ? "true" : "false");
  reply(std::to_string(value_of(option)));
}

}  // namespace probant::api
