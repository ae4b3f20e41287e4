// `probant completion`: a script with which a shell completes the commands and flags of both programs.
#include <algorithm>
#include <array>

#include "solver/api/output.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/pages.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::cli {

namespace {

using Parameter = Syntax::Parameter;
using tools::shell_word;

enum class Offer : std::uint8_t { Nothing, Choices, Files, Folders };

Offer offer_for(const Parameter& parameter) {
  if (parameter.value.find('|') != std::string::npos) return Offer::Choices;
  if (parameter.value == "DIR") return Offer::Folders;
  const bool is_file = parameter.value == "PATH" || parameter.value == "FILE" || parameter.is_positional();
  return is_file ? Offer::Files : Offer::Nothing;
}

std::string choices_of(const Parameter& parameter) {
  std::string words = parameter.value;
  std::ranges::replace(words, '|', ' ');
  return words;
}

std::string joined(const Words& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : separator).append(word);
  return text;
}

std::string with_backslashes(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char byte : text) escaped.append(special.find(byte) == std::string_view::npos ? "" : "\\") += byte;
  return escaped;
}

Words command_names(const std::vector<Page>& all) {
  Words names;
  for (const Page& page : all) {
    if (!page.command.empty()) names.push_back(page.command);
  }
  return names;
}

bool is_main_page(const Page& page) { return page.name() == "probant"; }

/// A pattern for `case PROGRAM\ FIRST-WORD`. That of probant itself matches all, so its case comes last.
std::string case_pattern(const Page& page) {
  return is_main_page(page) ? "*" : page.command.empty() ? page.program + "\\ *" : "*\\ " + page.command;
}

std::string bash_case(const Page& page) {
  Words flags;
  std::string values;
  std::string positional;
  for (const Parameter& parameter : page.syntax.parameters) {
    constexpr std::array<std::string_view, 4> kOffers = {"offer=nothing", "offer=words words=", "offer=files",
                                                         "offer=folders"};
    const Offer offer = offer_for(parameter);
    const std::string action = std::string(kOffers[static_cast<std::size_t>(offer)]) +
                               (offer == Offer::Choices ? shell_word(choices_of(parameter)) : "");
    if (parameter.is_positional()) {
      if (offer == Offer::Choices) positional = "    *) " + action + " ;;\n";
      continue;
    }
    flags.insert(flags.end(), parameter.names.begin(), parameter.names.end());
    if (!parameter.value.empty()) values += "    " + joined(parameter.names, " | ") + ") " + action + " ;;\n";
  }
  return "  " + case_pattern(page) + ")\n    flags=" + shell_word(joined(flags, " ")) + "\n    case $previous in\n" +
         values + positional + "    esac\n    ;;\n";
}

std::string bash_completion(const std::vector<Page>& all) {
  std::string cases;
  for (auto page = all.rbegin(); page != all.rend(); ++page) cases += bash_case(*page);
  return R"sh(# Completion of probant and probant-check for bash.
_probant() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command='' flags words='' offer=files
  # In --flag=value, bash makes the equals sign a word.
  [[ $current == = ]] && current=''
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  case "${1##*/} $command" in
)sh" + cases +
         R"sh(  esac
  if [[ $current == -* ]]; then
    offer=words words=$flags
  elif ((COMP_CWORD == 1)) && [[ $1 != *probant-check ]]; then
    words=)sh" +
         shell_word(joined(command_names(all), " ")) + R"sh(
  fi
  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$current"
    case $offer in
    files) compgen -f -- "$current" ;;
    folders) compgen -d -- "$current" ;;
    esac
  )
  [[ $offer == words ]] || compopt -o filenames 2>/dev/null
  return 0
}
complete -F _probant probant probant-check
)sh";
}

std::string zsh_case(const Page& page) {
  std::string text = "  " + case_pattern(page) + ")\n";
  if (!page.command.empty()) text += "    shift words && ((--CURRENT))\n";
  text += "    _arguments -S";
  for (const Parameter& parameter : page.syntax.parameters) {
    const std::array<std::string, 4> actions = {" ", "(" + choices_of(parameter) + ")", "_files", "_files -/"};
    const std::string& action = actions[static_cast<std::size_t>(offer_for(parameter))];
    for (const std::string& name : parameter.names) {
      std::string word = (parameter.repeats ? "*:" : ":") + name + ":" + action;
      if (!parameter.is_positional()) {
        const bool has_value = !parameter.value.empty();
        word = "*" + name +
               (!has_value               ? ""
                : name.starts_with("--") ? "="
                                         : "+") +
               "[" + with_backslashes(parameter.help, "[]\\") + "]" +
               (has_value ? ":" + parameter.value + ":" + action : "");
      }
      text += " \\\n      " + shell_word(word);
    }
  }
  return text + "\n    ;;\n";
}

std::string zsh_completion(const std::vector<Page>& all) {
  std::string summaries;
  std::string cases;
  for (const Page& page : all) {
    if (!page.command.empty()) summaries += "    " + shell_word(page.command + ":" + page.summary) + "\n";
    cases.insert(0, zsh_case(page));
  }
  return "#compdef probant probant-check\n_probant() {\n  local command=''\n  local -a summaries=(\n" + summaries +
         R"sh(  )
  ((CURRENT > 2)) && command=$words[2]
  if ((CURRENT == 2)) && [[ $service != probant-check && $PREFIX != -* ]]; then
    _describe command summaries
  fi
  case "$service $command" in
)sh" + cases +
         R"sh(  esac
}
# Loaded from fpath, this file is the function's first call; sourced, it only registers it.
if [[ $funcstack[1] == _probant ]]; then _probant "$@"; else compdef _probant probant probant-check; fi
)sh";
}

std::string fish_word(std::string_view text) { return "'" + with_backslashes(text, "'\\") + "'"; }

std::string fish_lines(const Page& page) {
  std::string start = "complete -c " + page.program;
  if (page.program == "probant") start += " -n " + fish_word("__probant_command_is \"" + page.command + "\"");
  std::string text;
  for (const Parameter& parameter : page.syntax.parameters) {
    const Offer offer = offer_for(parameter);
    if (parameter.is_positional()) {
      if (offer == Offer::Choices) text += start + " -f -a " + fish_word(choices_of(parameter)) + "\n";
      continue;
    }
    text += start;
    for (const std::string& name : parameter.names) {
      text += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
    }
    const std::array<std::string, 4> values = {" -x", " -x -a " + fish_word(choices_of(parameter)), " -r",
                                               " -x -a '(__fish_complete_directories)'"};
    if (!parameter.value.empty()) text += values[static_cast<std::size_t>(offer)];
    text += " -d " + fish_word(parameter.help) + "\n";
  }
  return text;
}

std::string fish_completion(const std::vector<Page>& all) {
  std::string text = R"sh(# Completion of probant and probant-check for fish.
function __probant_command_is
    set -l command (commandline -opc)[2]
    contains -- "$command" )sh" +
                     joined(command_names(all), " ") + R"sh(; or set command ''
    test "$command" = "$argv[1]"
end
)sh";
  for (const Page& page : all) {
    if (!page.command.empty()) {
      text += "complete -c probant -n 'test (count (commandline -opc)) = 1' -a " + page.command + " -d " +
              fish_word(page.summary) + "\n";
    }
    text += fish_lines(page);
  }
  return text;
}

}  // namespace

int completion(const Words& words) {
  int shell = -1;
  Arguments arguments("probant completion",
                      "Prints a script that completes the commands and flags of probant and probant-check.");
  arguments.choice("SHELL", {"bash", "zsh", "fish"}, shell, "The shell");
  arguments.require_last();
  arguments.footer(
      "An installation has these scripts where the shells look for them. Otherwise:\n"
      "  bash:  source <(probant completion bash)\n"
      "  zsh:   source <(probant completion zsh)\n"
      "  fish:  probant completion fish | source");
  if (!arguments.parse(words)) return kSuccess;
  constexpr std::array kWriters = {bash_completion, zsh_completion, fish_completion};
  api::write_output(kWriters[static_cast<std::size_t>(shell)](pages()));
  return kSuccess;
}

}  // namespace probant::cli
