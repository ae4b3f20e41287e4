#include "tests/cli/client.hpp"

#include <unistd.h>

#include <csignal>
#include <sstream>

namespace probant::test {

namespace {

std::vector<std::vector<int>> pigeon_clauses(int holes) {
  std::vector<std::vector<int>> clauses(holes + 1);
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    for (int hole = 1; hole <= holes; ++hole) {
      clauses[pigeon].push_back(pigeon * holes + hole);
      for (int other = 0; other < pigeon; ++other) clauses.push_back({-pigeon * holes - hole, -other * holes - hole});
    }
  }
  return clauses;
}

}  // namespace

Run probant(Words arguments, const std::string& input) {
  arguments.insert(arguments.begin(), program("probant"));
  return run(arguments, input);
}

Words lines(const std::string& text) {
  Words result;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) result.push_back(line);
  return result;
}

std::string repeated(const std::string& piece, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += piece;
  return text;
}

std::string pigeon_script(int holes) {
  std::ostringstream text;
  for (int variable = 1; variable <= holes * (holes + 1); ++variable)
    text << "(declare-const v" << variable << " Bool)";
  text << "(define-const pigeons Bool (and";
  for (const std::vector<int>& clause : pigeon_clauses(holes)) {
    text << "(or";
    for (const int literal : clause) literal > 0 ? text << " v" << literal : text << " (not v" << -literal << ")";
    text << ")";
  }
  return text.str() + "))\n";
}

std::string pigeon_cnf(int holes) {
  const std::vector<std::vector<int>> clauses = pigeon_clauses(holes);
  std::ostringstream text;
  text << "p cnf " << holes * (holes + 1) << " " << clauses.size() << "\n";
  for (const std::vector<int>& clause : clauses) {
    for (const int literal : clause) text << literal << " ";
    text << "0\n";
  }
  return text.str();
}

Client::Client(Words arguments) {
  // A test that is started in the background inherits an ignored SIGINT, which the program would respect.
  std::signal(SIGINT, SIG_DFL);
  arguments.insert(arguments.begin(), {"sh", "-c", "echo $$; exec \"$@\"", "sh", program("probant")});
  const int out = output_.writing.number();
  child_.start({arguments, {{input_.reading.number(), STDIN_FILENO}, {out, STDOUT_FILENO}, {out, STDERR_FILENO}}});
  output_.writing.close();
  id_ = std::stoi(read_line());
}

void Client::send(const std::string& text) const { write_all(input_.writing.number(), text, "the pipe"); }

std::string Client::read_line() {
  while (received_.find('\n') == std::string::npos) {
    if (!read_some(output_.reading.number(), received_, "the pipe")) return "";
  }
  std::string line = received_.substr(0, received_.find('\n'));
  received_.erase(0, line.size() + 1);
  return line;
}

void Client::signal(int number) const { kill(id_, number); }

int Client::finish() {
  input_.writing.close();
  return child_.wait().code;
}

}  // namespace probant::test
