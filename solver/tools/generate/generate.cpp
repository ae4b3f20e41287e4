// Random clauses of three literals over a pool of atoms.
//
// At the threshold (Mitchell, Selman and Levesque) there are so many that about half of the problems are satisfiable.
// A satisfiable problem keeps only clauses that hold in a hidden model, and those with more true literals less often,
// so that counting signs does not give the model away (Jia, Moore and Strain). An unsatisfiable one hides the leaves
// of a refutation among such clauses. That grows backwards from the empty clause: a clause gives way to several from
// which it follows, by resolution or by a conflict of the theory.
#include "solver/tools/generate/generate.hpp"

#include <algorithm>
#include <cstdlib>
#include <deque>

#include "solver/tools/generate/vocabulary.hpp"

namespace probant::tools::generate {

namespace {

constexpr std::uint32_t kWidth = 3;

struct Shape {
  std::string_view logic;
  std::uint32_t default_size;
  std::uint32_t atoms_per_variable;
  std::uint32_t clauses_per_hundred_atoms;  // at the threshold; measured, but for CNF
};

constexpr Shape kShapes[] = {
    {"", 150, 1, 426},      {"QF_UF", 30, 5, 250}, {"QF_LRA", 15, 5, 276},
    {"QF_LIA", 15, 5, 265}, {"QF_FP", 5, 5, 260},  {"QF_SLIA", 5, 5, 210},
};

const Shape& shape_of(Kind kind) { return kShapes[static_cast<std::size_t>(kind)]; }

template <typename Items>
void mix(Items& items, Random& random) {
  for (std::uint32_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[random.below(left)]);
}

class Generator {
 public:
  explicit Generator(const Recipe& recipe)
      : recipe_(recipe), random_(recipe.seed), atoms_(recipe.size * shape_of(recipe.kind).atoms_per_variable) {
    switch (recipe.kind) {
      case Kind::Cnf: vocabulary_ = std::make_unique<Vocabulary>(); break;
      case Kind::Uf: vocabulary_ = make_equalities(recipe.size, random_); break;
      case Kind::Fp: vocabulary_ = make_float_comparisons(recipe.size, random_); break;
      case Kind::Str: vocabulary_ = make_string_tests(recipe.size, random_); break;
      default: vocabulary_ = make_inequalities(recipe.size, recipe.kind == Kind::Lia, random_);
    }
    for (std::uint32_t i = 0; i < atoms_; ++i) vocabulary_->draw_atom(random_);
  }

  std::string run() {
    std::size_t count = std::size_t{atoms_} * shape_of(recipe_.kind).clauses_per_hundred_atoms / 100;
    if (recipe_.answer == Answer::Unsat) add_refutation(count / 4);
    while (clauses_.size() < count) {
      Literals clause = draw_clause();
      if (recipe_.answer == Answer::Threshold || suits_hidden_model(clause)) clauses_.push_back(std::move(clause));
    }
    mix(clauses_, random_);
    return recipe_.kind == Kind::Cnf ? dimacs() : script();
  }

 private:
  Literals draw_clause() {
    Literals clause;
    for (const std::uint32_t atom : draw_different(kWidth, atoms_, random_)) {
      clause.push_back((random_.coin() ? 1 : -1) * static_cast<Literal>(atom + 1));
    }
    return clause;
  }

  /// Each further true literal passes with the chance 0.618, at which true and false literals are equally common.
  bool suits_hidden_model(const Literals& clause) {
    const auto true_literals = std::ranges::count_if(clause, [&](Literal each) { return vocabulary_->holds(each); });
    for (int further = 1; further < true_literals; ++further) {
      if (random_.below(1000) >= 618) return false;
    }
    return true_literals > 0;
  }

  /// Literals that cannot all be true, over atoms that `clause` lacks.
  Literals draw_conflict(const Literals& clause) {
    if (random_.coin()) {
      if (Literals conflict = vocabulary_->draw_conflict(random_); !conflict.empty()) return conflict;
    }
    for (;;) {
      const auto atom = static_cast<Literal>(1 + random_.below(atoms_));
      if (std::ranges::none_of(clause, [&](Literal each) { return std::abs(each) == atom; })) return {atom, -atom};
    }
  }

  /// The open clauses are unsatisfiable together. Each successor of a clause has one literal of a conflict, and
  /// otherwise only literals of that clause.
  void add_refutation(std::size_t leaves) {
    std::deque<Literals> open(1);
    while (open.size() < leaves) {
      Literals clause = std::move(open.front());
      open.pop_front();
      for (const Literal literal : draw_conflict(clause)) {
        if (clause.size() == kWidth) std::rotate(clause.begin(), clause.begin() + 1, clause.end());
        Literals successor = clause;
        successor.resize(std::min<std::size_t>(clause.size(), kWidth - 1));
        successor.push_back(literal);
        mix(successor, random_);
        open.push_back(std::move(successor));
      }
    }
    clauses_.assign(open.begin(), open.end());
  }

  [[nodiscard]] std::string_view answer() const { return kAnswerNames[static_cast<std::size_t>(recipe_.answer)]; }

  [[nodiscard]] std::string command() const {
    std::string text = "probant generate ";
    text.append(kKindNames[static_cast<std::size_t>(recipe_.kind)]).append(" --answer ").append(answer());
    return text + " --size " + std::to_string(recipe_.size) + " --seed " + std::to_string(recipe_.seed) + "\n";
  }

  [[nodiscard]] std::string dimacs() const {
    std::string text = "c " + command() + "p cnf " + std::to_string(atoms_) + " " + std::to_string(clauses_.size());
    for (const Literals& clause : clauses_) {
      text += '\n';
      for (const Literal literal : clause) text.append(std::to_string(literal)) += ' ';
      text += '0';
    }
    return text + "\n";
  }

  [[nodiscard]] std::string script() const {
    std::string text = "; " + command();
    text.append("(set-logic ").append(shape_of(recipe_.kind).logic).append(")\n(set-info :status ");
    text.append(recipe_.answer == Answer::Threshold ? "unknown" : answer()).append(")\n");
    text += vocabulary_->declarations();
    for (const Literals& clause : clauses_) {
      text += clause.size() == 1 ? "(assert" : "(assert (or";
      for (const Literal literal : clause) text.append(" ").append(vocabulary_->text(literal));
      text += clause.size() == 1 ? ")\n" : "))\n";
    }
    return text + "(check-sat)\n";
  }

  Recipe recipe_;
  Random random_;
  std::uint32_t atoms_;  // in the pool; the conflicts of a refutation add more
  std::unique_ptr<Vocabulary> vocabulary_;
  std::vector<Literals> clauses_;
};

}  // namespace

std::vector<std::uint32_t> draw_different(std::uint32_t count, std::uint32_t bound, Random& random) {
  std::vector<std::uint32_t> numbers;
  while (numbers.size() < count) {
    const std::uint32_t number = random.below(bound);
    if (std::ranges::find(numbers, number) == numbers.end()) numbers.push_back(number);
  }
  return numbers;
}

std::uint32_t default_size(Kind kind) { return shape_of(kind).default_size; }

std::string file_name(const Recipe& recipe) {
  std::string name(kKindNames[static_cast<std::size_t>(recipe.kind)]);
  name.append("-").append(kAnswerNames[static_cast<std::size_t>(recipe.answer)]);
  name += "-" + std::to_string(recipe.size) + "-" + std::to_string(recipe.seed);
  return name + (recipe.kind == Kind::Cnf ? ".cnf" : ".smt2");
}

std::string problem(const Recipe& recipe) { return Generator(recipe).run(); }

}  // namespace probant::tools::generate
