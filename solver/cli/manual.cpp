// `probant manual`: the manual pages, in the man macros of roff.
#include <algorithm>
#include <cctype>

#include "solver/api/output.hpp"
#include "solver/api/settings.hpp"
#include "solver/cli/commands.hpp"
#include "solver/cli/pages.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::cli {

namespace {

std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') ? "\\&" : "";
  for (const char byte : text) {
    switch (byte) {
      case '\\': escaped += "\\e"; break;
      case '-': escaped += "\\-"; break;
      case '\'': escaped += "\\(aq"; break;
      case '\n': escaped += ' '; break;
      default: escaped += byte;
    }
  }
  return escaped;
}

std::string bold(std::string_view text) { return "\\fB" + roff(text) + "\\fR"; }
std::string italic(std::string_view text) { return "\\fI" + roff(text) + "\\fR"; }

std::string capitals(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return text;
}

std::string synopsis(const Page& page) {
  std::string line = bold(page.name()) + " [" + italic("OPTION") + "]...";
  for (const Syntax::Parameter& parameter : page.syntax.parameters) {
    const std::string& name = parameter.names.back();
    if (!parameter.is_positional()) {
      if (parameter.required)
        line += " " + bold(name) + " " + italic(parameter.value.empty() ? "VALUE" : parameter.value);
    } else if (parameter.repeats) {
      line += " " + italic(name) + "...";
    } else {
      line += parameter.required ? " " + italic(name) : " [" + italic(name) + "]";
    }
  }
  return line + "\n";
}

std::string option_list(const Syntax& syntax) {
  Words groups = {"Options"};
  for (const Syntax::Parameter& parameter : syntax.parameters) {
    if (std::ranges::find(groups, parameter.group) == groups.end()) groups.push_back(parameter.group);
  }
  std::string text;
  for (const std::string& group : groups) {
    text += (group == groups.front() ? ".SH " + capitals(group) : ".SS " + roff(group)) + "\n";
    for (const Syntax::Parameter& parameter : syntax.parameters) {
      if (parameter.group != group) continue;
      std::string names;
      for (const std::string& name : parameter.names) {
        names += (names.empty() ? "" : ", ") + (parameter.is_positional() ? italic(name) : bold(name));
      }
      text += ".TP\n" + names + (parameter.value.empty() ? "" : " " + italic(parameter.value)) + "\n" +
              roff(parameter.help) + "\n";
    }
  }
  return text;
}

/// A paragraph with indented lines keeps its layout. The one that lists the commands has a section of its own.
std::string notes(std::string_view footer) {
  constexpr std::string_view kExitCodes = "Exit codes: ";
  std::string text;
  std::string exit_status;
  while (!footer.empty()) {
    const std::string_view paragraph = footer.substr(0, footer.find("\n\n"));
    footer.remove_prefix(std::min(paragraph.size() + 2, footer.size()));
    if (paragraph.empty() || paragraph.starts_with("Commands")) continue;
    if (paragraph.starts_with(kExitCodes)) {
      exit_status = ".SH EXIT STATUS\n" + roff(paragraph.substr(kExitCodes.size())) + "\n";
      continue;
    }
    const bool has_layout = paragraph.starts_with(' ') || paragraph.find("\n ") != std::string_view::npos;
    text.append(text.empty() ? ".SH NOTES\n" : ".PP\n").append(has_layout ? ".nf\n" : "");
    for (const std::string_view line : tools::split_lines(paragraph)) text += roff(line) + "\n";
    if (has_layout) text += ".fi\n";
  }
  return text + exit_status;
}

std::string manual_page(const Page& page, const std::vector<Page>& all) {
  const bool is_main = &page == &all.front();
  std::string summary = page.summary;
  summary[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(summary[0])));
  std::string text = ".TH " + roff(capitals(page.name('-'))) + " 1 \"\" \"Probant " + std::string(api::version()) +
                     "\" \"Probant Manual\"\n.nh\n.ad l\n.SH NAME\n" + roff(page.name('-')) + " \\- " + roff(summary) +
                     "\n.SH SYNOPSIS\n" + synopsis(page);
  if (is_main) text += ".br\n" + bold("probant") + " " + italic("COMMAND") + " [" + italic("ARGUMENT") + "]...\n";
  text += ".SH DESCRIPTION\n" + roff(page.syntax.description) + "\n";
  if (is_main) {
    text += ".SH COMMANDS\n";
    for (const Page& other : all) {
      if (other.command.empty()) continue;
      text += ".TP\n" + bold(other.command) + "\n" + roff(other.summary) + "; see " + bold(other.name('-')) + "(1).\n";
    }
  }
  text += option_list(page.syntax) + notes(page.syntax.footer) + ".SH SEE ALSO\n";
  for (const Page& other : all) {
    if (other.command.empty() && &other != &page) text += bold(other.program) + "(1),\n";
  }
  return text + "and the guides in\n" + italic("share/doc/probant") + "\nunder the prefix of the installation.\n";
}

}  // namespace

int manual(const Words& words) {
  std::string command;
  std::string folder;
  Arguments arguments("probant manual", "Prints a manual page, as for: probant manual gate | man -l -");
  arguments.text("COMMAND", "", command, "A command, or check for probant-check; by default probant itself");
  arguments.folder("--out", folder, "Write all pages into this folder instead");
  if (!arguments.parse(words)) return kSuccess;
  if (!folder.empty() && !command.empty()) throw UsageError("--out writes the pages of all commands");
  const std::vector<Page> all = pages();
  if (!folder.empty()) {
    tools::make_folders(folder);
    for (const Page& page : all) tools::write_atomically(folder + "/" + page.name('-') + ".1", manual_page(page, all));
    return kSuccess;
  }
  const std::string wanted = command.empty() || command == "solve" ? "probant" : "probant-" + command;
  const auto page = std::ranges::find_if(all, [&](const Page& one) { return one.name('-') == wanted; });
  if (page == all.end()) throw UsageError("there is no command '" + command + "'");
  api::write_output(manual_page(*page, all));
  return kSuccess;
}

}  // namespace probant::cli
