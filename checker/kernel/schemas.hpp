// A schema is a term in SMT-LIB's notation, as proofs/FORMAT.md writes them, in which letters stand for given terms.
//
// Schemas are part of this program, so their depth is small and they have no faults of syntax. No declaration hides an
// operator from them.
#pragma once

#include "checker/kernel/builder.hpp"

namespace probant::check {

struct Schemas {
  Builder& build;
  std::string letters;
  std::vector<Term> values;  // of the letters, in order

  void let(char letter, Term value) {
    values.resize(letters.size());
    letters += letter;
    values.push_back(value);
  }

  [[nodiscard]] Term term(std::string_view schema) const { return clause(schema)[0]; }

  /// The terms of some schemas that follow each other.
  [[nodiscard]] std::vector<Term> clause(std::string_view schemas) const {
    Source source(schemas);
    Lexer lexer(source);
    return read_until(Token::End, lexer);
  }

 private:
  std::vector<Term> read_until(Token last, Lexer& lexer) const {
    std::vector<Term> terms;
    while (lexer.next() != last) terms.push_back(read(lexer));
    return terms;
  }

  Term read(Lexer& lexer) const {
    if (lexer.token() != Token::Symbol && lexer.token() != Token::Open) return build.literal(lexer);
    if (lexer.text().size() == 1) return values.at(letters.find(lexer.text()));
    const bool has_arguments = lexer.token() == Token::Open;
    const Meanings meanings = build.symbols.lookup(has_arguments ? lexer.next_symbol() : lexer.text());
    std::vector<Term> args = has_arguments ? read_until(Token::Close, lexer) : std::vector<Term>();
    return build.apply({.op = meanings.op != nullptr ? meanings.op : meanings.abbreviation}, args);
  }
};

}  // namespace probant::check
