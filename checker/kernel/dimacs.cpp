#include "checker/kernel/dimacs.hpp"

#include "checker/kernel/certificate.hpp"

namespace probant::check {

namespace {

bool at_end_of_formula(Source& source) {
  const int next = skip_comments(source);
  return next == Source::kEnd || next == '%' || next == kCtrlZ;
}

void read_clause(Source& source, Formula& formula, std::vector<Term>& clause) {
  while (!at_end_of_formula(source)) {
    const std::int64_t literal = read_integer(source);
    if (literal == 0) return;
    clause.push_back(formula.admit(literal, formula.variables));
  }
  if (source.peek() != kCtrlZ) return;
  // The last clause may lack its 0, so a stray mark could pass for its end.
  while (source.peek() == kCtrlZ || is_space(source.peek())) source.advance();
  require(source.peek() == Source::kEnd, "an end-of-file mark (Ctrl-Z) stands inside a clause");
}

void read_formula(Source& source, Formula& formula) {
  skip_comments(source);
  require(read_word(source) == "p" && read_word(source) == "cnf", "expected the header p cnf");
  const std::int64_t variables = read_integer(source);
  const std::int64_t count = read_integer(source);
  require(variables >= 0 && variables <= kMaxVariable, "the number of variables must be from 0 to 268435455");
  formula.variables = static_cast<u32>(variables);
  for (std::vector<Term> clause; !at_end_of_formula(source); clause.clear()) {
    require(formula.clauses.greatest_number() < count, "more clauses than the header says");
    read_clause(source, formula, clause);
    formula.clauses.store(formula.clauses.greatest_number() + 1, clause);
  }
  formula.clauses.pin();
  require(formula.clauses.greatest_number() == count, "fewer clauses than the header says");
  source.decode_rest();
}

/// Replays a certificate in Probant's own format.
class CnfReplay {
 public:
  CnfReplay(Formula& formula, Certificate& in) : formula_(formula), in_(in) {}

  void run(Verdicts& verdicts) {
    const Tag conclusion = clause_steps();
    if (conclusion == Tag::Unsat) {
      require(formula_.clauses[in_.clause()].empty(), "the clause is not empty");
      verdicts.unsat("core: ;");
    } else if (conclusion == Tag::Model) {
      model();
      verdicts.sat();
      if (verdicts.replies != nullptr) confirm_value_lines(formula_, verdicts);
    } else {
      require(conclusion == Tag::Unknown, "the step is not allowed here");
      verdicts.unknown();
    }
    require(clause_steps() == Tag::End, "the step is not allowed after the conclusion");
    in_.finish();
  }

 private:
  /// Returns the first step of another kind.
  Tag clause_steps() {
    while (true) {
      const Tag tag = in_.step(last_term() + 1);
      if (tag == Tag::Rup) {
        rup();
      } else if (tag == Tag::Delete) {
        erase();
      } else if (tag == Tag::Apply) {
        define();
      } else {
        return tag;
      }
    }
  }

  [[nodiscard]] u32 last_term() const { return formula_.variables + disjuncts_.greatest_number(); }

  void define() {
    const u64 code = in_.operator_code();
    const bool is_or = code == 0 ? in_.expression([](Lexer& lexer) { return lexer.symbol() == "or"; }) : code == 1;
    require(is_or, "the only operator on DIMACS variables is or");
    require(last_term() < kMaxVariable, "more than 2^28 - 1 variables");
    read_literals(last_term());
    disjuncts_.store(disjuncts_.greatest_number() + 1, list_);
  }

  void offer_definition(Hint hint) {
    require(hint.code / 2 > formula_.variables && hint.index == 0, "a hint is not a clause or a whole or");
    const Term term = formula_.admit(hint.code / 2, last_term());
    const TermSpan disjuncts = disjuncts_[hint.code / 2 - formula_.variables];
    for (const Term disjunct : disjuncts) formula_.facts.offer({term, negate(disjunct)});
    formula_.facts.offer(disjuncts, negate(term));
  }

  void erase() {
    in_.clauses(list_);
    for (const u32 number : list_) formula_.clauses.erase(number);
  }

  void read_literals(u32 limit) {
    in_.literals(list_);
    for (Term& literal : list_) literal = formula_.admit(literal / 2, limit) ^ sign_of(literal);
  }

  void rup() {
    read_literals(last_term());
    in_.hints(hints_);
    formula_.facts.deny(list_);
    for (const Hint hint : hints_) {
      if (hint.code % 2 == 0) {
        formula_.facts.offer(formula_.clauses[hint.code / 2]);
      } else {
        offer_definition(hint);
      }
    }
    require(formula_.facts.contradictory(), "no contradiction is reached");
    formula_.clauses.store(in_.clause_number(), list_);
  }

  void model() {
    formula_.facts.truncate(0);
    for (Tag tag = in_.step(0); tag != Tag::Sat; tag = in_.step(0)) {
      require(tag == Tag::True, "the step cannot be part of a model");
      read_literals(formula_.variables);
      for (const Term literal : list_) {
        require(!formula_.facts.is_true(literal), "a point is given twice");
        formula_.facts.add(literal);
      }
    }
    formula_.check_model();
  }

  Formula& formula_;
  Certificate& in_;
  Clauses disjuncts_;  // of each term that the certificate defines
  std::vector<u32> list_;
  std::vector<Hint> hints_;
};

}  // namespace

void check_dimacs(Source& input, Source& certificate, Verdicts& verdicts) {
  Formula formula;
  locating([&] { return input.describe(input.position()); }, [&] { read_formula(input, formula); });
  certificate.skip_byte_order_mark();
  const bool binary_lrat = certificate.peek() == 'a' || certificate.peek() == 'd';
  const int first = skip_comments(certificate);
  if (binary_lrat || is_digit(first)) {
    check_lrat(formula, certificate, binary_lrat);
    verdicts.unsat("core: ;");
  } else if (first == 's') {
    locating([&] { return certificate.describe(certificate.position()); },
             [&] { check_solution(formula, certificate); });
    verdicts.sat();
  } else {
    Certificate in(certificate);
    locating([&] { return in.describe(); }, [&] { CnfReplay(formula, in).run(verdicts); });
  }
}

}  // namespace probant::check
