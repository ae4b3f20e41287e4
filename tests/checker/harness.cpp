#include "tests/checker/harness.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <utility>

#include "tests/support/catch.hpp"

namespace probant::test {

namespace {

/// Turns SMT-LIB terms into term steps.
class Expander {
 public:
  std::string text = "probant-certificate v1\n";

  void step(std::string line) {
    line.erase(0, line.find_first_not_of(" \n"));
    if (line == "push" || line == "model" || line == "lasting-model" || line == "amend") saved_.push_back(count_);
    if (line == "pop" || line == "sat") {
      count_ = saved_.empty() ? count_ : saved_.back();
      if (!saved_.empty()) saved_.pop_back();
    }
    if (line == "reset") count_ = 0;
    if (line == "refute") outer_count_ = std::exchange(count_, 0);
    if (line.starts_with("unsat ") && outer_count_ >= 0) count_ = std::exchange(outer_count_, -1);
    for (std::size_t open = 0; (open = line.find('{')) != std::string::npos;) {
      const std::size_t close = line.find('}');
      std::string spaced;
      for (const char byte : line.substr(open + 1, close - open - 1)) {
        spaced += byte == '(' || byte == ')' ? std::string{' ', byte, ' '} : std::string{byte};
      }
      std::istringstream tokens(spaced);
      line.replace(open, close - open + 1, term(tokens));
    }
    if (line != "pop" && line != "reset") text += line + '\n';
  }

 private:
  std::string define(const std::string& body) {
    std::string name = 't' + std::to_string(++count_);
    text += name + ' ' + body + '\n';
    return name;
  }

  /// Empty at a closing parenthesis. `U#2` is an element, `f:S` is `(as f S)`, and `extract/3/0` is `(_ extract 3 0)`.
  /// `U?2` is a variable, and `'A?2` one of a sort parameter.
  std::string term(std::istream& tokens) {
    std::string head;
    tokens >> head;
    if (head == ")") return "";
    if (head.starts_with('"')) return define("apply " + head + " ()");
    if (head.starts_with("#b")) {
      const std::string value = std::to_string(std::stoul(head.substr(2), nullptr, 2));
      return define("apply (_ bv" + value + ' ' + std::to_string(head.size() - 2) + ") ()");
    }
    if (const std::size_t mark = head.find('#'); mark != std::string::npos) {
      return define("element " + head.replace(mark, 1, " "));
    }
    if (const std::size_t mark = head.find('?'); mark != std::string::npos) {
      const std::string sort = head[0] == '\'' ? "(_ par " + head.substr(1, mark - 1) + ")" : head.substr(0, mark);
      return define("variable " + sort + ' ' + head.substr(mark + 1));
    }
    if (head[0] >= '0' && head[0] <= '9') {
      const std::size_t point = head.find('.');
      if (point == std::string::npos) return define("Int " + head);
      const std::string scale = '1' + std::string(head.size() - point - 1, '0');
      return define("Real (/ " + head.erase(point, 1) + ' ' + scale + ')');
    }
    std::string arguments;
    if (head == "(") {
      tokens >> head;
      for (std::string argument; !(argument = term(tokens)).empty();) arguments += ' ' + argument;
    }
    if (const std::size_t mark = head.find(':'); mark != std::string::npos) {
      return define("apply (as " + head.replace(mark, 1, " ") + ") (" + arguments + ')');
    }
    if (head.size() > 1 && contains(head, "/")) {
      std::ranges::replace(head, '/', ' ');
      return define("apply (_ " + head + ") (" + arguments + ')');
    }
    if (head.starts_with("bv") || head.starts_with("fp.") || head.starts_with("str.") || head.starts_with("re.") ||
        head[0] == '@' || contains(" concat RNE RNA RTP RTN RTZ ", ' ' + head + ' '))
      return define("apply " + head + " (" + arguments + ')');
    if (head == "forall" || head == "par") return define(head + " (" + arguments + ')');
    if (head.starts_with("choice")) return define("choice" + arguments + ' ' + head.substr(6));
    const std::string theory =
        " true false not and or => xor = distinct ite + - * / div mod abs <= < >= > to_int to_real is_int "
        "select store @diff ";
    return define((contains(theory, ' ' + head + ' ') ? "apply " : "call ") + head + " (" + arguments + ')');
  }

  int count_ = 0;
  int outer_count_ = -1;  // during a nested refutation
  std::vector<int> saved_;
};

/// Returns whether the checker has refused by name, after no other verdicts than those of the whole checker.
bool agrees_or_refuses(const std::string& without, std::vector<std::string> command, const Run& whole) {
  command[0] = partial_checker(without);
  const Run part = run(command);
  INFO("without " << without << ": " << part.out << part.err);
  if (!contains(part.out, "built without")) {
    CHECK((part.out == whole.out && part.err == whole.err && part.code == whole.code));
    return false;
  }
  CHECK(whole.out.starts_with(part.out.substr(0, part.out.rfind("rejected: "))));
  CHECK((without == "theories" || part.out.ends_with("built without " + without + '\n')));
  CHECK(part.code == 1);
  return true;
}

/// Where the kernel is not enough, one folder is left out. `turn` picks it, so that the cases share the folders out.
void compare_partial_checkers(const std::vector<std::string>& command, const Run& whole, std::size_t turn) {
  if (!agrees_or_refuses("theories", command, whole)) return;
  std::vector<std::string> folders;
  for (const auto& entry : std::filesystem::directory_iterator(PROBANT_SOURCE_DIR "/checker/theories")) {
    const std::string name = entry.path().filename();
    if (std::filesystem::exists(partial_checker(name))) folders.push_back(name);
  }
  REQUIRE(!folders.empty());
  std::ranges::sort(folders);
  agrees_or_refuses(folders[turn % folders.size()], command, whole);
}

std::string verdicts_in(const std::string& output) {
  std::string verdicts;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("verified ") || line == "unverified") verdicts += line + '\n';
  }
  return verdicts;
}

/// It must give the same verdicts and exit code, or stop early as unsupported. It prints no cores.
void compare_second_checker(const char* program, std::vector<std::string> command, const Run& first) {
  command[0] = program;
  std::erase(command, "--cores");
  const Run second = run(command);
  INFO("first: " << first.out << first.err << "second: " << second.out << second.err);
  if (contains(second.out, "unsupported: ")) {
    CHECK((second.code == 1 && verdicts_in(first.out).starts_with(verdicts_in(second.out))));
  } else {
    CHECK((second.code == first.code && verdicts_in(second.out) == verdicts_in(first.out)));
  }
}

class Recorder {
 public:
  void note_call(const std::string& input, const std::string& certificate, const std::vector<std::string>& flags,
                 const Run& result) {
    if (folder_ == nullptr) return;
    files_ = {{"input", input}, {"certificate", certificate}, {"flags", ""}};
    for (std::size_t i = 0; i < flags.size(); ++i) {
      const bool is_file = i > 0 && flags[i - 1] == "--replies";
      if (is_file) files_["replies"] = read_file(flags[i]);
      files_["flags"] += is_file ? "replies\n" : flags[i] + '\n';
    }
    result_ = result;
  }

  /// Does nothing unless the result is that of the last call.
  void note_expectation(const Run& result, int code, const std::string& kind = "", const std::string& text = "") {
    if (files_.empty() || result.out != result_.out || result.err != result_.err || result.code != result_.code) return;
    files_["test"] = Catch::getResultCapture().getCurrentTestName();
    files_["code"] = std::to_string(code) + '\n';
    if (!kind.empty()) files_[kind] = text;
    const std::filesystem::path folder = std::filesystem::path(folder_) / std::to_string(++count_);
    std::filesystem::create_directories(folder);
    for (const auto& [name, bytes] : std::exchange(files_, {})) std::ofstream(folder / name, std::ios::binary) << bytes;
  }

 private:
  const char* folder_ = std::getenv("PROBANT_RECORD");
  std::map<std::string, std::string> files_;
  Run result_;
  std::size_t count_ = 0;
};

Recorder& recorder() {
  static Recorder one;
  return one;
}

}  // namespace

std::string partial_checker(const std::string& without) {
  const char* folder = std::getenv("PROBANT_PARTIAL");
  return folder == nullptr ? "" : std::string(folder) + "/without-" + without;
}

std::string certificate(const std::string& shorthand) {
  Expander expander;
  std::istringstream steps(shorthand);
  for (std::string line; std::getline(steps, line, ',');) expander.step(line);
  return expander.text + "end\n";
}

std::string checker() {
  const char* other = std::getenv("PROBANT_CHECKER");
  return other != nullptr ? other : program("probant-check");
}

Run check(const std::string& input, const std::string& certificate, const std::vector<std::string>& flags) {
  const Scratch scratch;
  std::vector<std::string> command{checker()};
  command.insert(command.end(), flags.begin(), flags.end());
  command.push_back(scratch.write("input", input));
  command.push_back(scratch.write("certificate", certificate));
  Run result = run(command);
  recorder().note_call(input, certificate, flags, result);
  if (const char* second = std::getenv("PROBANT_SECOND")) compare_second_checker(second, command, result);
  if (!partial_checker().empty()) compare_partial_checkers(command, result, input.size() + certificate.size());
  return result;
}

void expect_outcome(const Run& result, const std::string& outcome) {
  INFO(result.out << result.err);
  if (outcome.starts_with('!')) {
    const std::size_t start = result.out.find("rejected: ");
    CHECK((start != std::string::npos && contains(result.out.substr(start), outcome.substr(1))));
    CHECK(result.code == 1);
    recorder().note_expectation(result, 1, "reason", outcome.substr(1));
  } else {
    const int code = outcome.empty() || contains(outcome, "unverified") ? 1 : 0;
    CHECK(result.out == outcome);
    CHECK(result.code == code);
    recorder().note_expectation(result, code, "output", outcome);
  }
}

void expect_code(const Run& result, int code) {
  INFO(result.out << result.err);
  CHECK(result.code == code);
  recorder().note_expectation(result, code);
}

void check_cases(const std::string& prelude, const std::vector<Case>& cases, const std::vector<std::string>& flags) {
  for (const Case& row : cases) {
    INFO(row.input << " | " << row.steps << " | " << row.outcome);
    expect_outcome(check(prelude + row.input, certificate(row.steps), flags), row.outcome);
  }
}

}  // namespace probant::test
