#include "solver/api/session.hpp"

#include <cassert>
#include <new>
#include <variant>

#include "solver/base/watch.hpp"
#include "solver/input/command_reader.hpp"
#include "solver/terms/too_large.hpp"

namespace probant::api {

namespace command = input::command;
using input::CommandKind;
using input::Effect;
using input::Option;
using input::Token;

namespace {

/// Whether the next command is one that the checker follows.
bool concerns_queries(input::Lexer lexer) {
  if (lexer.next() != Token::Open || lexer.next() != Token::Symbol) return false;
  if (input::command_kind(lexer.name()) == CommandKind::SetOption) {
    return lexer.next() == Token::Keyword && input::find_option(lexer.text()) == Option::GlobalDeclarations;
  }
  const Effect effect = input::effect_of(lexer.name());
  return effect != Effect::Remark && effect != Effect::Inquiry;
}

/// Whether the next command is a whole `get-...` command.
bool is_inquiry(input::Lexer lexer) {
  if (lexer.next() != Token::Open) return false;
  input::Lexer end = lexer;
  return lexer.next() == Token::Symbol && input::effect_of(lexer.name()) == Effect::Inquiry && end.skip_expression();
}

bool asks_for_values(CommandKind kind) {
  return kind == CommandKind::GetValue || kind == CommandKind::GetModel || kind == CommandKind::GetAssignment ||
         kind == CommandKind::Eval;
}

}  // namespace

Session::Session(Certifier& certifier, Channel out, Channel diagnostics)
    : certifier_(certifier),
      out_(std::move(out)),
      diagnostics_(std::move(diagnostics)),
      limits_(certifier.settings().limits),
      solver_(certifier, lexer_) {
  restore_options();
}

void Session::run(input::Source& source) {
  certifier_.follow_file(source, !out_.drops_text());
  file_ = &source;
  text_ = source.text();
  certifier_.begin_reading(limits_);
  execute_commands();
  out_.flush();
  if (!script_error_.empty()) {
    // The checker would only find the same error. What was answered before it is still worth its certificate.
    certifier_.dismiss_checker();
    if (certifier_.tally().queries() == 0) return;
  }
  certifier_.finish();
}

void Session::execute(std::string_view commands) {
  certifier_.relay(commands);
  text_ = commands;
  execute_commands();
  position_of(text_.size());
  keep_text_before(text_.size());
  known_offset_ = kept_offset_ = 0;
}

void Session::execute_commands() {
  lexer_ = input::Lexer(text_);
  while (!ended_ && lexer_.next() != Token::End) {
    command_start_ = lexer_.offset();
    solver_.reader().begin_command();
    if (file_ == nullptr) certifier_.begin_reading(limits_);
    try {
      solver_.has_given_up() ? execute_without_memory() : execute_command();
    } catch (const input::SyntaxError& error) {
      report_error(error.what(), error.offset);
    } catch (const NotEvaluable& error) {
      report_error(error.what(), lexer_.offset());
    } catch (const LimitReached& limit) {
      owes_reply_ ? report_error("the values were not found: " + std::string(describe(limit.stop)), command_start_)
                  : give_up();
    } catch (const TooLarge& excess) {
      owes_reply_ ? report_error(excess.what(), command_start_) : give_up();
    } catch (const std::bad_alloc&) {
      if (solver_.has_given_up()) throw;
      give_up();
    }
    file_ != nullptr ? file_->release_before(command_start_) : out_.flush();
  }
}

/// The command is tried again, without any effect.
void Session::give_up() {
  solver_.give_up();
  lexer_.seek(command_start_);
}

void Session::execute_command() {
  const CommandKind kind = input::read_command_name(lexer_);
  const std::map<Sort, std::uint32_t>* domains = nullptr;
  if (asks_for_values(kind)) {
    // From here on the checker waits for a reply, so each way out of the command must send one.
    owes_reply_ = true;
    solver_.begin_reply();
    if (solver_.stands(sat::Result::Sat) || solver_.has_candidate()) domains = &solver_.model_or_candidate().domains();
  }
  const input::Command command = input::read_command(kind, lexer_, solver_.reader(), domains);
  for (const input::Definition& definition : solver_.reader().definitions()) {
    solver_.assert_definition(definition.axiom, is_on(Option::GlobalDeclarations));
  }
  std::visit([this](const auto& typed) { perform(typed); }, command);
  if (is_on(Option::GlobalDeclarations)) solver_.reader().make_command_global();
}

/// Once memory has run out, the engine and the tables may be in any state. Each query still gets its `unknown`.
void Session::execute_without_memory() {
  const CommandKind kind = input::read_command_name(lexer_);
  if (kind == CommandKind::Exit || kind == CommandKind::Echo || kind == CommandKind::GetInfo) {
    return std::visit([this](const auto& typed) { perform(typed); }, input::read_plain_command(kind, lexer_));
  }
  const Effect effect = input::effect_of(lexer_.name());
  lexer_.skip_to_close();
  if (effect == Effect::Query) return perform(command::CheckSat());
  if (effect == Effect::Inquiry) throw input::SyntaxError("the session has run out of memory or time");
  succeed();
}

/// Offsets never go back.
input::Position Session::position_of(std::size_t offset) {
  assert(offset >= known_offset_);
  known_position_ = known_position_.after(text_.substr(known_offset_, offset - known_offset_));
  known_offset_ = offset;
  return known_position_;
}

/// For an offset within the current command.
std::string Session::place_of(std::size_t offset) {
  const input::Position place =
      position_of(command_start_).after(text_.substr(command_start_, offset - command_start_));
  return place.describe(file_ != nullptr ? file_->name() : "stdin");
}

void Session::report_error(const std::string& cause, std::size_t offset) {
  if (std::exchange(owes_reply_, false)) certifier_.withhold_reply();
  error_ = cause;
  std::string message = place_of(offset == input::SyntaxError::kNowhere ? command_start_ : offset) + ": " + cause;
  if (lexer_.token() == Token::End) {
    message += "; the command starts on line " + std::to_string(position_of(command_start_).line);
  }
  reply("(error " + input::quote_string(message) + ")");
  const bool goes_to_file = !has_fixed_channels() && out_.name() != "stdout" && out_.name() != "stderr";
  if (file_ != nullptr && goes_to_file) write_diagnostic("probant: " + message + "\n");
  lexer_.seek(command_start_);
  if (!is_inquiry(lexer_)) {
    script_error_ = std::move(message);
    has_lost_command_ = true;
    ended_ = file_ != nullptr;
  } else if (first_inquiry_error_.empty()) {
    first_inquiry_error_ = std::move(message);
  }
  if (!ended_) skip_failed_command();
}

void Session::skip_failed_command() {
  if (!solver_.has_given_up()) solver_.reader().undo_command();
  if (file_ == nullptr) certifier_.note_error(position_of(command_start_), concerns_queries(lexer_));
  lexer_.next();
  lexer_.skip_expression();
  // In a file, the checker would stop at it.
  keep_text_before(command_start_);
  if (Journal* journal = certifier_.journal()) journal->add_script("; Here a command had an error, and no effect.\n");
  kept_offset_ = lexer_.end_offset();
}

void Session::keep_text_before(std::size_t offset) {
  const std::size_t start = std::exchange(kept_offset_, offset);
  if (Journal* journal = certifier_.journal()) journal->add_script(text_.substr(start, offset - start));
}

std::vector<std::string> Session::remarks() const {
  std::vector<std::string> remarks = {first_inquiry_error_, first_warning_};
  std::erase(remarks, "");
  return remarks;
}

/// A wait for whoever reads the replies does not count against the next commands.
void Session::reply(std::string_view text) {
  out_.print_line(text);
  certifier_.begin_reading(limits_);
}

void Session::succeed() {
  if (is_on(Option::PrintSuccess)) reply("success");
}

void Session::perform(const command::Assert& command) {
  const bool named = command.label != input::kNone;
  const Naming naming = !named ? Naming::Unnamed : is_on(Option::ProduceUnsatCores) ? Naming::Tracked : Naming::Named;
  solver_.assert_formula(command.formula.term, naming, named ? solver_.reader().symbols().text(command.label) : "",
                         is_on(Option::ProduceAssertions) ? input::spelling(command.formula.text) : "");
  succeed();
}

void Session::perform(const command::Declare& /*command*/) { succeed(); }

void Session::perform(const command::CheckSat& command) {
  std::vector<Term> assumptions;
  assumption_texts_.clear();
  for (const auto& [term, text] : command.assumptions) {
    assumptions.push_back(term);
    assumption_texts_.push_back(input::spelling(text));
  }
  const auto later = {CommandKind::CheckSat, CommandKind::CheckSatAssuming, CommandKind::CheckSatUsing,
                      CommandKind::Push};
  solver_.check(std::move(assumptions), file_ != nullptr && !input::has_later_command(lexer_, later));
  steps_ += certifier_.budget().steps();
  print_answer();
}

void Session::print_answer() {
  const Answer& answer = last_answer();
  if (Journal* journal = certifier_.journal(); journal != nullptr && !certifier_.was_interrupted()) {
    keep_text_before(lexer_.end_offset());
    journal->add_query(describe(answer.result), goal_name_);
  }
  reply(describe(withholds_models() && answer.result == sat::Result::Sat ? sat::Result::Unknown : answer.result));
  out_.flush();
  certifier_.begin_reading(limits_);
  if (certifier_.was_interrupted()) ended_ = true;
  if (certifier_.should_explain(answer)) diagnose("unknown: " + answer.reason);
  compare_with_status();
  if (observer_) observer_();
}

void Session::compare_with_status() {
  const sat::Result status = std::exchange(status_, sat::Result::Unknown);
  const sat::Result result = last_answer().result;
  if (status == sat::Result::Unknown || result == sat::Result::Unknown || status == result) return;
  const std::string warning = place_of(command_start_) + ": warning: the answer is " + std::string(describe(result)) +
                              ", but :status says " + std::string(describe(status));
  print_diagnostic(warning);
  if (first_warning_.empty()) first_warning_ = warning;
}

/// A client in a dialogue counts lines, and asks for a reason if it wants one. But a failed check is always told.
void Session::diagnose(const std::string& message) {
  const bool wanted = file_ != nullptr || certifier_.settings().interactive || !certifier_.failure().empty();
  if (wanted) print_diagnostic(message);
}

void Session::print_diagnostic(const std::string& message) {
  if (diagnostics_.name().empty()) return;
  diagnostics_.print_line((diagnostics_.name() == "stderr" ? "probant: " : "; ") + message);
  diagnostics_.flush();
}

void Session::perform(const command::Push& command) {
  solver_.push(command.levels);
  certifier_.begin_reading(limits_);
  succeed();
}

void Session::perform(const command::Pop& command) {
  solver_.pop(command.levels);
  succeed();
}

void Session::perform(const command::ResetAssertions& /*command*/) {
  solver_.reset_assertions();
  succeed();
}

void Session::perform(const command::Reset& /*command*/) {
  solver_.reset();
  succeed();
  status_ = sat::Result::Unknown;
  has_lost_command_ = false;
  goal_name_.clear();
  restore_options();
  if (has_fixed_channels()) return;
  out_.flush();
  out_ = Channel("stdout");
  diagnostics_ = Channel("stderr");
}

void Session::perform(const command::Exit& /*command*/) {
  ended_ = true;
  succeed();
}

}  // namespace probant::api
