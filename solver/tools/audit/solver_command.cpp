#include <unistd.h>

#include <algorithm>
#include <stdexcept>

#include "solver/tools/audit/examiner.hpp"
#include "solver/tools/common/text.hpp"

namespace probant::tools::audit {

namespace {

constexpr std::string_view kInputMark = "{input}";
constexpr std::string_view kProofMark = "{proof}";

bool mentions(const Words& words, std::string_view mark) {
  return std::ranges::any_of(words, [&](const std::string& word) { return word.find(mark) != std::string::npos; });
}

void fill_in(std::string& word, std::string_view mark, const std::string& path) {
  for (std::size_t at = 0; (at = word.find(mark, at)) != std::string::npos; at += path.size()) {
    word.replace(at, mark.size(), path);
  }
}

Words split_words(const std::string& line) {
  Words words;
  bool between = true;
  char quote = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char byte = line[at];
    const bool blank = quote == 0 && (byte == ' ' || byte == '\t' || byte == '\n');
    if (std::exchange(between, blank) && !blank) words.emplace_back();
    if (blank) continue;
    const bool escapes = byte == '\\' && at + 1 < line.size() &&
                         (quote == 0 || (quote == '"' && std::string_view("\"\\$").find(line[at + 1]) < 3));
    if (escapes) {
      words.back() += line[++at];
    } else if (quote == 0 ? byte == '\'' || byte == '"' : byte == quote) {
      quote = quote == 0 ? byte : '\0';
    } else if (quote == 0 && std::string_view("|<>;&").find(byte) != std::string_view::npos) {
      throw std::invalid_argument(std::string("no shell runs the command: for '") + byte + "' use sh -c '...'");
    } else {
      words.back() += byte;
    }
  }
  if (quote != 0) throw std::invalid_argument("a quote is not closed");
  if (words.empty()) throw std::invalid_argument("there is no command");
  return words;
}

}  // namespace

SolverCommand::SolverCommand(const std::string& line, bool reads_standard_input)
    : words_(split_words(line)), reads_standard_input_(reads_standard_input) {
  if (!reads_standard_input && !mentions(words_, kInputMark)) words_.emplace_back(kInputMark);
}

bool SolverCommand::writes_proof() const { return mentions(words_, kProofMark); }

Words SolverCommand::words(const std::string& input, const std::string& proof) const {
  Words words = words_;
  for (std::string& word : words) {
    fill_in(word, kInputMark, input);
    fill_in(word, kProofMark, proof);
  }
  return words;
}

std::string SolverCommand::line(const std::string& input, const std::string& proof) const {
  const Words filled = words(input, proof);
  std::string line;
  for (std::size_t i = 0; i < filled.size(); ++i) {
    const bool on_path = i == 0 && words_[i].find('/') == std::string::npos;
    const bool is_file = !on_path && access(words_[i].c_str(), F_OK) == 0;
    line.append(i > 0 ? " " : "").append(shell_word(is_file ? absolute_path(filled[i]) : filled[i]));
  }
  return reads_standard_input_ ? line + " < " + input : line;
}

}  // namespace probant::tools::audit
