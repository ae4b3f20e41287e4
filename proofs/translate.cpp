// LRAT and DRAT are stricter than the certificate in three ways, which the clausal sink makes up for: a clause number
// is never used again, a replaced clause must be deleted by name, and every hint must yield a unit or the conflict.
// They have no terms either, so the defining clauses of a new variable become RAT steps.
#include "proofs/translate.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "proofs/reader.hpp"

namespace probant::proof {

namespace {

/// Cuts the stream into steps, and passes on the text that a subclass makes of them.
class Translator : public Sink {
 public:
  explicit Translator(Sink& out) : out_(out) {}

  void write(std::span<const std::uint8_t> steps) final {
    if (reader_) {
      reader_->resume(as_text(steps));
    } else {
      reader_.emplace(as_text(steps));
      start();
    }
    while (const Step* step = reader_->next()) translate(*step);
    written_ = written_ || !text.empty();
    drain(text, out_);
  }

  bool rewind() final {
    if (!forget_output()) return false;
    reader_.reset();
    return true;
  }

 protected:
  virtual void start() = 0;
  virtual void translate(const Step& step) = 0;

  bool forget_output() {
    if (written_ && !out_.rewind()) return false;
    written_ = false;
    text.clear();
    return true;
  }

  std::string text;

 private:
  Sink& out_;
  std::optional<Reader> reader_;
  bool written_ = false;
};

class TextSink final : public Translator {
 public:
  using Translator::Translator;

 private:
  void start() override { text = kTextHeader; }
  void translate(const Step& step) override { append_text(text, step); }
};

class ClausalSink final : public Translator {
 public:
  ClausalSink(Sink& out, Cnf formula, bool lrat) : Translator(out), formula_(std::move(formula)), lrat_(lrat) {}

 private:
  struct Clause {
    std::uint64_t id = 0;  // in the output; 0 if it is not there
    std::vector<Literal> literals;
  };

  void start() override {
    clauses_.assign(2, {});
    definitions_.clear();
    last_id_ = inputs_left_ = 0;
    refuted_ = in_model_ = false;
    for (const int literal : formula_) {
      if (literal == 0) {
        clauses_.back().id = last_id_ = ++inputs_left_;
        clauses_.emplace_back();
      } else {
        clauses_.back().literals.push_back(admit(2 * static_cast<Literal>(std::abs(literal)) + (literal < 0 ? 1 : 0)));
      }
    }
  }

  void translate(const Step& step) override {
    if (refuted_) return;
    const std::vector<std::uint64_t>& numbers = step.fields[0].numbers;
    switch (step.tag()) {
      case Tag::Rup:
        if (lrat_) drop_repeated_literals();
        return add(step.number, numbers, step.fields[1].hints);
      case Tag::Apply:
        if (lrat_) drop_repeated_literals();
        return define(admit(2 * std::uint64_t{step.number}), step.fields[1].numbers);
      case Tag::Delete: return erase(numbers);
      case Tag::Unsat: return add(0, {}, std::array{Hint(static_cast<ClauseId>(numbers[0]))});  // it was in the input
      case Tag::Model:
        in_model_ = forget_output();
        if (in_model_) text += "s SATISFIABLE\n";
        return;
      case Tag::True:
        if (in_model_) values(numbers);
        return;
      case Tag::Sat:
        if (in_model_) text += "v 0\n";
        return;
      case Tag::Unknown:
      case Tag::End: return;
      default: throw ProofError("LRAT and DRAT have no step like " + std::string(step.signature->word));
    }
  }

  /// The long clause has no resolvent on the new variable, and each short one a tautology with the long one.
  void define(Literal variable, std::span<const std::uint64_t> disjuncts) {
    std::vector<Clause>& clauses = definitions_[variable / 2];
    Clause whole{++last_id_, {negated(variable)}};
    for (const std::uint64_t disjunct : disjuncts) {
      whole.literals.push_back(admit(disjunct));
      clauses.push_back({++last_id_, {variable, negated(admit(disjunct))}});
    }
    write_rat(whole, 0);
    for (const Clause& clause : clauses) write_rat(clause, whole.id);
    clauses.push_back(std::move(whole));
  }

  void write_rat(const Clause& clause, std::uint64_t partner) {
    if (lrat_) append_id(clause.id);
    for (const Literal literal : clause.literals) append_literal(literal);
    if (lrat_) text += "0 ";
    if (lrat_ && partner != 0) text += '-', append_id(partner);
    text += "0\n";
  }

  /// To cake_lpr a clause is no unit if its last literal is repeated, so such input clauses give way to copies.
  void drop_repeated_literals() {
    for (; inputs_left_ > 0; --inputs_left_) {
      const Clause& clause = clauses_[inputs_left_];
      if (clause.id == 0 || without_repeats(clause.literals).size() == clause.literals.size()) continue;
      const std::vector<std::uint64_t> literals(clause.literals.begin(), clause.literals.end());
      add(inputs_left_, literals, std::array{Hint(inputs_left_)});
    }
  }

  Literal admit(std::uint64_t literal) {
    if (literal >= is_false_.size()) is_false_.resize((literal | 1U) + 1);
    return static_cast<Literal>(literal);
  }

  void append_id(std::uint64_t id) {
    append_decimal(text, id);
    text += ' ';
  }

  void append_literal(std::uint64_t literal) {
    if (literal % 2 != 0) text += '-';
    append_id(literal / 2);
  }

  void falsify(Literal literal) {
    is_false_[literal] = 1;
    falsified_.push_back(literal);
  }

  void add(ClauseId number, std::span<const std::uint64_t> literals, std::span<const Hint> hints) {
    bool tautology = false;  // never of use as a hint, so it is left out
    for (const std::uint64_t code : literals) {
      const Literal literal = admit(code);
      tautology = tautology || is_false_[negated(literal)] != 0;
      if (is_false_[literal] == 0) falsify(literal);
    }
    lemma_ = falsified_;
    if (!tautology) write_lemma(hints);
    for (const Literal literal : falsified_) is_false_[literal] = 0;
    falsified_.clear();
    refuted_ = lemma_.empty();
    if (refuted_) return;
    if (number >= clauses_.size()) clauses_.resize(number + 1);
    erase(std::array{std::uint64_t{number}});
    clauses_[number].id = tautology ? 0 : last_id_;
    clauses_[number].literals = lemma_;
  }

  void write_lemma(std::span<const Hint> hints) {
    ++last_id_;
    if (lrat_) append_id(last_id_);
    for (const Literal literal : lemma_) append_literal(literal);
    if (lrat_) {
      text += "0 ";
      for (const Hint hint : hints) {
        if (follow(hint)) break;
      }
    }
    text += "0\n";
  }

  bool follow(Hint hint) {
    if (hint.code % 2 == 0 && hint.code / 2 < clauses_.size()) return follow(clauses_[hint.code / 2]);
    if (hint.code % 2 == 0 || !definitions_.contains(hint.code / 2)) throw ProofError("a hint is not a stored clause");
    return std::ranges::any_of(definitions_[hint.code / 2], [&](const Clause& clause) { return follow(clause); });
  }

  /// Cites the clause if it has an effect. True if that is the conflict.
  bool follow(const Clause& clause) {
    if (clause.id == 0) return false;
    Literal unit = 0;
    for (const Literal literal : clause.literals) {
      if (is_false_[literal] != 0) continue;
      if ((unit != 0 && unit != literal) || is_false_[negated(literal)] != 0) return false;
      unit = literal;
    }
    append_id(clause.id);
    if (unit != 0) falsify(negated(unit));
    return unit == 0;
  }

  void erase(std::span<const std::uint64_t> numbers) {
    bool line_open = false;
    for (const std::uint64_t number : numbers) {
      if (number >= clauses_.size() || clauses_[number].id == 0) continue;
      Clause& clause = clauses_[number];
      if (lrat_) {
        if (!std::exchange(line_open, true)) append_id(last_id_), text += "d ";
        append_id(clause.id);
      } else if (clause.literals.size() > 1) {  // DRAT checkers ignore the deletion of units, with a warning
        text += "d ";
        for (const Literal literal : clause.literals) append_literal(literal);
        text += "0\n";
      }
      clause.id = 0;
    }
    if (line_open) text += "0\n";
  }

  void values(std::span<const std::uint64_t> literals) {
    constexpr std::size_t kPerLine = 10;
    for (std::size_t i = 0; i < literals.size(); ++i) {
      if (i % kPerLine == 0) text += "v ";
      append_literal(literals[i]);
      if ((i + 1) % kPerLine == 0 || i + 1 == literals.size()) text.back() = '\n';
    }
  }

  Cnf formula_;
  bool lrat_;
  std::vector<Clause> clauses_;                                         // by their number in the certificate
  std::unordered_map<std::uint32_t, std::vector<Clause>> definitions_;  // by variable
  std::vector<char> is_false_;
  std::vector<Literal> falsified_;
  std::vector<Literal> lemma_;
  std::uint64_t last_id_ = 0;
  ClauseId inputs_left_ = 0;  // that may still have repeated literals
  bool refuted_ = false;
  bool in_model_ = false;
};

}  // namespace

std::unique_ptr<Sink> text_sink(Sink& out) { return std::make_unique<TextSink>(out); }

std::unique_ptr<Sink> lrat_sink(Sink& out, Cnf formula) {
  return std::make_unique<ClausalSink>(out, std::move(formula), true);
}

std::unique_ptr<Sink> drat_sink(Sink& out, Cnf formula) {
  return std::make_unique<ClausalSink>(out, std::move(formula), false);
}

}  // namespace probant::proof
