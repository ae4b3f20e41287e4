// Symmetry breaking (section 7 of proofs/FORMAT.md): the one place where a clause is no consequence of the input.
#include "checker/kernel/replay.hpp"

namespace probant::check {

class Symmetry final : public Theory {
 public:
  using Theory::Theory;

  /// `symmetric` and `pick`
  bool query_step(Tag tag, Replay& replay) override {
    if (tag == Tag::Symmetric) {
      open(replay.read_terms(), script_.assertions_and(script_.assumptions()));
    } else {
      pick(replay.read_terms());
    }
    return false;
  }

  void derive(Tag /*rule*/, TermSpan parameters) override {
    const Term constant = only(parameters);
    require(subject_ != kNone, "no term has been picked");
    require(is_member(constant), "the constant is not in the symmetric set");
    context_.offer({negate(build_(Op::Equal, subject_, constant)), build_(Op::Equal, subject_, picked_)});
  }

  void forget() override {
    members_.clear();
    subject_ = kNone;
  }

 private:
  /// A subterm, with the arguments of nested disjunctions in place of these.
  struct Part {
    Term term;
    std::vector<Term> operands;
  };

  /// Requires that every permutation of `constants` leaves the conjunction of `formulas` as it is.
  void open(TermSpan constants, std::vector<Term> formulas) {
    require(members_.keys().empty(), "a query has a second symmetric set");
    require(constants.size() >= 2, "a symmetric set needs two constants");
    for (const Term constant : constants) {
      require(terms_.is(constant, Op::Call) && terms_[constant].arity == 0, "not a declared constant");
      // A formula for all sorts can be about an instance of the constant without having it as a subterm.
      require(!terms_[terms_.sort(terms_[constant].data)].open, "the constant has a sort parameter");
      require(terms_.is(terms_.sort(constant), Op::DeclaredSort), "the constant's sort is not a declared one");
      require(terms_.sort(constant) == terms_.sort(constants[0]), "the constants differ in sort");
      require(!members_.has(constant), "a constant is listed twice");
      members_.set(constant, 1);
    }
    const u32 size = terms_.size();
    for (Term& formula : formulas) formula = negate(formula);
    const std::vector<Part> problem = list_parts(terms_.make(Op::Or, kBool, 0, formulas));
    const Term original = normal_form(problem, constants, constants);
    std::vector<Term> permuted(constants.begin(), constants.end());
    std::swap(permuted[0], permuted[1]);
    require(normal_form(problem, constants, permuted) == original, "swapping two constants changes the problem");
    std::ranges::rotate_copy(constants, constants.begin() + 1, permuted.begin());
    require(normal_form(problem, constants, permuted) == original, "rotating the constants changes the problem");
    terms_.truncate(size);
  }

  void pick(TermSpan parameters) {
    require(parameters.size() == 1 || parameters.size() == 2, "wrong number of parameters");
    picked_ = parameters[0];
    require(is_member(picked_), "the constant is not in the symmetric set");
    subject_ = parameters.size() == 2 ? parameters[1] : kNone;
    if (subject_ != kNone) {
      require(terms_.is_ground(subject_), "the term has a free variable or sort parameter");
      require(terms_.sort(subject_) == terms_.sort(picked_), "the term has not the sort of the constant");
      images_.clear();
      terms_.transform(subject_, images_, [&](Term term, TermSpan /*images*/) {
        require(!is_member(term), "the term mentions a member of the symmetric set");
        return term;
      });
    }
    members_.set(picked_, 0);
  }

  /// The subterms that `root` is made of, oldest first.
  [[nodiscard]] std::vector<Part> list_parts(Term root) const {
    std::vector<Part> result;
    TermMap listed;
    TermMap opened_for;  // the part for which a nested disjunction was last opened
    for (std::vector<Term> stack{root}; !stack.empty();) {
      const Term term = positive(stack.back());
      stack.pop_back();
      if (listed.has(term)) continue;
      listed.set(term, 0);
      std::vector<Term> operands = terms_.copy_args(term);
      for (std::size_t i = 0; terms_.is(term, Op::Or) && i < operands.size(); ++i) {
        const Term nested = operands[i];
        if (!terms_.is(nested, Op::Or) || opened_for[nested] == term) continue;
        opened_for.set(nested, term);
        operands.insert(operands.end(), terms_.args(nested).begin(), terms_.args(nested).end());
      }
      if (terms_.is(term, Op::Or)) std::erase_if(operands, [&](Term operand) { return terms_.is(operand, Op::Or); });
      stack.insert(stack.end(), operands.begin(), operands.end());
      result.push_back({term, std::move(operands)});
    }
    std::ranges::sort(result, {}, &Part::term);
    return result;
  }

  /// The last part with its constants replaced, and with sorted arguments wherever their order means nothing.
  Term normal_form(const std::vector<Part>& parts, TermSpan constants, TermSpan replacements) {
    images_.clear();
    for (std::size_t i = 0; i < constants.size(); ++i) images_.set(constants[i], replacements[i]);
    std::vector<Term> args;
    for (const auto& [term, operands] : parts) {
      if (images_.has(term)) continue;
      args.clear();
      for (const Term operand : operands) args.push_back(images_.image(operand));
      const Op op = terms_[term].op;
      if (op == Op::Or || op == Op::Equal || op == Op::Distinct || op == Op::Add || op == Op::Multiply) {
        std::ranges::sort(args);
      }
      if (op == Op::Or) args.erase(std::unique(args.begin(), args.end()), args.end());
      if (op == Op::Or && args.size() == 1) {
        images_.set(term, args[0]);
      } else {
        images_.set(term, args.empty() ? term : terms_.remake(term, args));
      }
    }
    return images_[parts.back().term];
  }

  [[nodiscard]] bool is_member(Term term) const { return members_[term] == 1; }

  TermMap members_;  // 1 while a constant is in the set, then 0
  TermMap images_;
  Term picked_ = kNone;
  Term subject_ = kNone;  // the term of the last pick
};

std::unique_ptr<Theory> make_symmetry(Context& context) { return std::make_unique<Symmetry>(context); }

}  // namespace probant::check
