#include "solver/api/sort_store.hpp"

#include <utility>

#include "solver/input/command_reader.hpp"
#include "solver/terms/print.hpp"

namespace probant::api {

Phrase::Phrase(TypedSolver& solver, std::string_view text) : solver_(solver), text_(text) {
  solver.reader().begin_command();
  // A program may have declared any name of a dialect, which the reader does not know.
  solver.reader().set_reads_dialects(false);
  solver.lexer() = input::Lexer(text_);
  solver.lexer().next();
}

Phrase::~Phrase() {
  solver_.reader().set_reads_dialects(true);
  if (!is_kept_) solver_.reader().undo_command();
}

std::string Phrase::finish() {
  solver_.lexer().expect(input::Token::End, "nothing more");
  return input::spelling(text_);
}

SortStore::Id SortStore::read(std::string_view text) {
  restore();
  Phrase phrase(solver_, text);
  const Sort found = solver_.reader().read_sort();
  phrase.finish();
  return id_of(found);
}

SortStore::Id SortStore::id_of(Sort sort) {
  if (const auto known = known_.find(sort); known != known_.end()) return known->second;
  const auto [entry, is_new] = ids_.try_emplace(print_sort(solver_.terms(), sort), static_cast<Id>(texts_.size()));
  if (is_new) texts_.push_back(entry->first);
  sorts_.emplace(entry->second, sort);
  known_.emplace(sort, entry->second);
  return entry->second;
}

Sort SortStore::sort(Id id) {
  if (!sorts_.contains(id)) read(texts_[id]);
  return sorts_.at(id);
}

void SortStore::add_declaration(std::string command) {
  transcript_.write(command + "\n");
  declarations_.push_back(std::move(command));
  declared_ = {declarations_.size(), declarations_.size()};
}

void SortStore::restore() {
  for (; declared_.in_transcript < declarations_.size(); ++declared_.in_transcript) {
    transcript_.write(declarations_[declared_.in_transcript] + "\n");
  }
  for (; declared_.in_solver < declarations_.size(); ++declared_.in_solver) {
    Phrase phrase(solver_, declarations_[declared_.in_solver]);
    solver_.reader().read_declaration(input::read_command_name(solver_.lexer()));
    phrase.keep();
  }
}

void SortStore::pop() {
  declared_ = scopes_.back();
  scopes_.pop_back();
  sorts_.clear();
  known_.clear();
}

void SortStore::forget() {
  declared_.in_solver = 0;
  for (Count& scope : scopes_) scope.in_solver = 0;
  sorts_.clear();
  known_.clear();
}

}  // namespace probant::api
