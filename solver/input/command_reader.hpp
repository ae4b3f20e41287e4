// The one reader of SMT-LIB commands. A command is read in two steps, so that the caller can prepare for its kind, or
// skip it. Faults are thrown as `SyntaxError`.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>

#include "solver/input/command.hpp"
#include "solver/input/lexer.hpp"
#include "solver/input/script_reader.hpp"

namespace probant::input {

/// From the first token of a command to its name.
CommandKind read_command_name(Lexer& lexer);

/// From the name through the closing parenthesis. Nothing changes but the names of `reader`, whose lexer this must be.
/// With the `domains` of a model, the terms of `get-value` may have abstract values.
Command read_command(CommandKind kind, Lexer& lexer, ScriptReader& reader,
                     const std::map<Sort, std::uint32_t>* domains = nullptr);
/// The same for a command that has neither terms nor sorts.
Command read_plain_command(CommandKind kind, Lexer& lexer);

/// Whether a command of one of these kinds follows the one that the lexer has just read, before the script ends.
bool has_later_command(Lexer lexer, std::initializer_list<CommandKind> kinds);

}  // namespace probant::input
