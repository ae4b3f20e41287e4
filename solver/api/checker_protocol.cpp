#include "solver/api/checker_protocol.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>

#include "solver/base/child.hpp"
#include "solver/input/error.hpp"
#include "solver/input/lexer.hpp"

namespace probant::api {

namespace {

constexpr std::string_view kRejected = "rejected: ";
constexpr std::string_view kUnsupported = "unsupported: ";
constexpr std::string_view kAboutReply = "the reply";
constexpr std::string_view kSkipped = "skipped ";

/// The checker writes control characters and backslashes as `\0A`.
std::string without_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '\\' && at + 2 < text.size()) {
      std::from_chars(&text[at + 1], &text[at + 1] + 2, byte, 16);
      at += 2;
    }
    plain += static_cast<char>(byte);
  }
  return plain;
}

/// Reads `core[ minimal]: LABEL ... ; POSITION ...` and its line break. Returns the length, or 0 if it is not all
/// there.
std::size_t read_core(std::string_view text, Verdict& verdict) {
  const std::size_t end = text.find('\n');
  if (end == std::string_view::npos) return 0;
  verdict.minimal = text.starts_with("core minimal:");
  std::string items = without_escapes(text.substr(0, end));
  const std::size_t semicolon = items.rfind(';');
  if (semicolon == std::string::npos) throw input::SyntaxError("no core");
  items[semicolon] = ')';
  input::Lexer lexer(items);
  lexer.seek(items.find(':') + 1);
  while (lexer.next() != input::Token::Close) verdict.labels.emplace_back(lexer.name());
  while (lexer.next() != input::Token::End) verdict.assumptions.push_back(lexer.natural());
  return end + 1;
}

Verdict::Kind kind_of(std::string_view line) {
  using enum Verdict::Kind;
  if (line == "verified sat") return VerifiedSat;
  if (line == "verified unsat") return VerifiedUnsat;
  if (line == "confirmed") return Confirmed;
  if (line.starts_with(kSkipped)) return Skipped;
  return line.starts_with(kRejected) ? Rejected : Other;
}

/// So that it cannot be taken for a flag.
std::string as_file(const std::string& path) { return path.starts_with('-') ? "./" + path : path; }

std::string beside_program(std::string_view name) {
  std::array<char, PATH_MAX> buffer;
  const ssize_t size = readlink("/proc/self/exe", buffer.data(), buffer.size());
  // Where the system does not tell, the bare name is left, which is looked for on PATH.
  const std::string_view program(buffer.data(), size < 0 ? 0 : static_cast<std::size_t>(size));
  return std::string(program.substr(0, program.rfind('/') + 1)).append(name);
}

}  // namespace

std::string checker_beside_program() { return beside_program("probant-check"); }

std::string verified_checker_beside_program() { return beside_program("probant-verified"); }

std::vector<std::string> CheckerCall::command() const {
  std::vector<std::string> words = {program};
  if (cores) words.emplace_back("--cores");
  if (dialogue) words.emplace_back("--dialogue");
  if (expects_unsat) words.emplace_back("--expect=unsat");
  if (!replies.empty()) words.push_back("--replies=" + replies);
  words.push_back(as_file(input));
  words.push_back(certificate == "-" ? certificate : as_file(certificate));
  return words;
}

std::vector<std::string> version_command(const std::string& program) { return {program, "--version"}; }

CheckerVersion::CheckerVersion(std::string_view output) : name(output.substr(0, output.find('\n'))) {
  const auto line_after = [&](std::string_view start) {
    const std::size_t at = output.find(start);
    const std::string_view rest = at == std::string_view::npos ? "" : output.substr(at + start.size());
    return rest.substr(0, rest.find('\n'));
  };
  release = line_after("\nversion ");
  source_digest = line_after("\nsource sha256 ");
}

/// From `skipped LINE:COLUMN: REASON`.
SkippedCommand Verdict::skipped_command() const {
  const std::string_view text = std::string_view(line).substr(kSkipped.size());
  const std::size_t end = std::min(text.find(": "), text.size());
  return {std::string(text.substr(0, end)), std::string(text.substr(std::min(end + 2, text.size())))};
}

std::string Verdict::refusal() const {
  const std::string cause = line.substr(kRejected.size());
  return (cause.starts_with(kAboutReply) ? "the checker refused " : "the checker refused the certificate: ") + cause;
}

std::optional<Verdict> take_verdict(std::string& output) {
  std::size_t length = output.find('\n') + 1;
  if (length == 0) return std::nullopt;
  Verdict verdict;
  verdict.line = output.substr(0, length - 1);
  verdict.kind = kind_of(verdict.line);
  if (verdict.kind == Verdict::Kind::VerifiedUnsat) {
    const std::size_t core_length = read_core(std::string_view(output).substr(length), verdict);
    if (core_length == 0) return std::nullopt;
    length += core_length;
  }
  output.erase(0, length);
  return verdict;
}

CheckResult::CheckResult(int code, std::string_view output) {
  std::uint64_t lines = 0;
  for (; !output.empty(); ++lines) {
    const std::string_view line = output.substr(0, output.find('\n'));
    output.remove_prefix(std::min(line.size() + 1, output.size()));
    sat += kind_of(line) == Verdict::Kind::VerifiedSat ? 1 : 0;
    unsat += kind_of(line) == Verdict::Kind::VerifiedUnsat ? 1 : 0;
    if (kind_of(line) == Verdict::Kind::VerifiedSat) answers.push_back(sat::Result::Sat);
    if (kind_of(line) == Verdict::Kind::VerifiedUnsat) answers.push_back(sat::Result::Unsat);
    if (line == "unverified") answers.push_back(sat::Result::Unknown);
    if (!line.empty()) last_line = line;
  }
  is_accepted = code == 0 && lines > 0 && sat + unsat == lines;
  is_unsupported = code == 1 && last_line.starts_with(kUnsupported);
  is_refused = code == 1 && !is_unsupported && !last_line.ends_with("out of memory");
  if (code < 0) last_line = describe_checker_end(code);
  cause = last_line.substr(last_line.starts_with(kRejected) ? kRejected.size()
                           : is_unsupported                 ? kUnsupported.size()
                                                            : 0);
}

CheckResult check_files(const CheckerCall& call) {
  Pipe output = Pipe::make();
  Child checker;
  checker.start({call.command(), {{output.writing.number(), STDOUT_FILENO}, {output.writing.number(), STDERR_FILENO}}});
  output.writing.close();
  std::string text;
  while (read_some(output.reading.number(), text, "the checker's verdicts")) {
  }
  return {checker.wait().code, text};
}

std::string describe_checker_end(int code) {
  return code < 0 ? "the checker was killed by signal " + std::to_string(-code)
                  : "the checker ended early, with exit code " + std::to_string(code);
}

}  // namespace probant::api
