// The steps of a model that has more than tables: definitions by terms, and nested refutations.
//
// Each definition has a solution whatever the functions before it are: it mentions no later one, and the calls within
// its group descend. A nested refutation shows that its suppositions contradict each other in every interpretation.
#include "checker/theories/quantifiers/evaluation.hpp"
#include "checker/theories/quantifiers/rules.hpp"

namespace probant::check {

/// The subterms and functions of the definitions so far.
struct Mentioned : TermMap {
  /// Returns whether the term has a quantifier.
  bool add(const Terms& terms, Term root) {
    const auto combine = [&](Term term, TermSpan below) {
      if (terms.is(term, Op::Call)) set(terms[term].data, kTrue);
      const bool binds = terms.is(term, Op::Forall);
      return binds || std::ranges::any_of(below, [](Term mark) { return positive(mark) != kTrue; }) ? term : kTrue;
    };
    return positive(terms.transform(root, *this, combine)) != kTrue;
  }
};

class Quantifiers final : public QuantifierRules {
 public:
  using QuantifierRules::QuantifierRules;

  void model_step(Tag tag, Replay& replay) override {
    if (tag == Tag::Refute) return read_refutation(replay);
    const u64 measure_size = replay.read_natural();
    define(replay.model(), measure_size, replay.read_terms());
  }

  bool query_step(Tag /*tag*/, Replay& /*replay*/) override { refuse("the step can only be part of a model"); }

  /// The first call settles what the model's steps have claimed. Each refuted formula may serve the later ones.
  Term evaluate(Model& model, Term term, TermSpan /*args*/) override {
    if (!std::exchange(model.state<Progress>().is_settled, true)) {
      for (const auto& [function, definition] : model.steps.definitions) model.values.set(definition.first, kTrue);
      for (const TermSpan suppositions : model.steps.refuted) {
        for (const Term supposition : suppositions.subspan(1)) {
          require(LazyEvaluation(build_, model).evaluate(supposition) == kTrue, "the model makes a supposition false");
        }
        model.values.set(suppositions[0], kFalse ^ sign_of(suppositions[0]));
      }
    }
    return LazyEvaluation(build_, model).evaluate(term);
  }

 private:
  /// A function in a `define` step.
  struct Member {
    std::vector<Term> variables;
    Term body;
    std::vector<Term> measure;
  };
  using Group = std::map<Term, Member>;

  /// It has terms and clauses of its own, so it can cite nothing that rests on an assertion.
  void read_refutation(Replay& replay) {
    context_.theories.forget();  // any symmetric set
    Numbering& numbering = replay;
    Numbering outer = std::exchange(numbering, {});
    suppositions_ = &replay.model().steps.refuted.emplace_back();
    for (Tag tag = replay.next_step(); tag != Tag::Unsat; tag = replay.next_step()) {
      require(tag != Tag::Assume, "the step cannot be part of a nested refutation");
      if (!replay.derivation_step(tag)) refuse("the step cannot be part of a nested refutation");
    }
    require(replay.read_clause().empty(), "a nested refutation must end in the empty clause");
    require(!suppositions_->empty(), "a nested refutation supposes nothing");
    suppositions_ = nullptr;
    numbering = std::move(outer);
  }

  /// Each function has its head, its body and its measure among the fields.
  void define(Model& model, u64 measure_size, TermSpan fields) {
    require(measure_size < fields.size() && fields.size() % (measure_size + 2) == 0, "wrong number of terms");
    auto& mentioned = model.state<Mentioned>();
    Group group;
    for (; !fields.empty(); fields = fields.subspan(measure_size + 2)) {
      const auto [call, variables] = split_spine(terms_, fields[0]);
      require(terms_.is(call, Op::Call), "the head is not a declared function");
      const Term function = terms_[call].data;
      require(!terms_[function].open && !terms_[terms_.sort(function)].open, "the function has a sort parameter");
      require(terms_.sort(fields[1]) == terms_.sort(fields[0]), "the body has not the sort of the head");
      const Member member{variables, fields[1], {fields.begin() + 2, fields.begin() + 2 + measure_size}};
      std::vector<Term> parts = variables;
      parts.push_back(build_(Op::Equal, fields[0], fields[1]));
      const Term equation = variables.empty() ? parts[0] : make_forall(parts);
      for (const Term part : fields.subspan(1, measure_size + 1)) {
        require(terms_[part].loose <= variables.size() && !terms_[part].generic, "a variable is out of scope");
        open(part, variables);  // which checks their sorts
      }
      for (const Term part : member.measure) require(!mentioned.add(terms_, part), "a measure has a quantifier");
      require(model.steps.definitions.emplace(function, std::pair(equation, member.body)).second, "defined twice");
      group.emplace(function, member);
    }
    for (const auto& [function, member] : group) {
      require(!mentioned.has(function), "an earlier definition or a measure mentions the function");
    }
    for (const auto& [function, member] : group) {
      mentioned.add(terms_, member.body);
      std::vector<Term> parts = member.variables;
      parts.push_back(descent(group, member));
      if (parts.back() == kTrue) continue;
      const std::vector<Term> denial{negate(member.variables.empty() ? parts[0] : make_forall(parts))};
      require(std::ranges::count(model.steps.refuted, denial) > 0, "the calls are not shown to descend");
    }
  }

  /// The formula that each call within the group is on less than the caller's arguments, if evaluation reaches it.
  Term descent(const Group& group, const Member& caller) {
    const auto both = [&](Term a, Term b) { return a == kTrue ? b : b == kTrue ? a : build_(Op::And, a, b); };
    const auto unless = [&](Term excuse, Term duty) { return duty == kTrue ? kTrue : build_(Op::Or, excuse, duty); };
    TermMap duties;
    const auto combine = [&](Term term, TermSpan /*images*/) {
      const std::vector<Term> args = terms_.copy_args(term);
      Term duty = kTrue;
      for (std::size_t i = args.size(); i-- > 0;) {
        Term own = duties[args[i]];
        if (terms_.is(term, Op::Ite) && i > 0) own = unless(i == 1 ? negate(args[0]) : args[0], own);
        duty = both(own, terms_.is(term, Op::Or) ? unless(args[i], duty) : duty);
      }
      require(duty == kTrue || terms_.is_application(term), "a recursive call is under a quantifier");
      const auto callee = terms_.is(term, Op::Call) ? group.find(terms_[term].data) : group.end();
      return callee == group.end() ? duty : both(duty, is_less(callee->second, args, caller));
    };
    terms_.transform(caller.body, duties, combine);
    return duties[caller.body];
  }

  /// In the lexicographic order, where an integer descends to 0 and a record to its fields.
  Term is_less(const Member& callee, TermSpan args, const Member& caller) {
    require(args.size() == callee.variables.size(), "an array is defined by recursion");
    Term result = kFalse;
    for (std::size_t i = caller.measure.size(); i-- > 0;) {
      const Term whole = caller.measure[i];
      const Term next = open(callee.measure[i], args);
      Term less = kTrue;
      Term part = next;
      for (; part != whole && terms_.is(part, Op::Field); part = terms_.arg(part, 0)) {
        less = build_(Op::And, negate(build_.owner(part).open_condition(part)), less);
      }
      if (part != whole || next == whole) less = kFalse;
      if (terms_.sort(whole) == kInt && terms_.sort(next) == kInt) {
        less = build_(Op::And, build_(Op::LessEqual, terms_.number(kInt, 0), whole), build_(Op::Less, next, whole));
      }
      const Term same = terms_.sort(whole) == terms_.sort(next) ? build_(Op::Equal, next, whole) : kFalse;
      result = build_(Op::Or, less, build_(Op::And, same, result));
    }
    return result;
  }
};

std::unique_ptr<Theory> make_quantifiers(Context& context) { return std::make_unique<Quantifiers>(context); }

}  // namespace probant::check
