// A model that outlasts its query, and the changes that later queries make to it (section 8 of proofs/FORMAT.md).
//
// Invariant: `Model::values` has only what evaluation would give now. Each term there is listed as a user of its
// arguments, and a call also of the point that it read, so a change of a point reaches all that depends on it.
#include "checker/kernel/replay.hpp"

namespace probant::check {

class Amendments final : public Theory {
 public:
  using Theory::Theory;

  bool query_step(Tag tag, Replay& replay) override {
    model_ = &replay.model();
    if (tag == Tag::LastingModel || nodes_ == 0) model_->clear();
    replay.read_model(*this);

    // A term that is evaluated again is listed again, and the lists must not grow with the queries.
    if (ledger().uses.size() > std::size_t{8} * terms_.size()) drop_all_values();
    const std::vector<Term> formulas = script_.assertions_and(script_.assumptions());
    for (const Term formula : formulas) {
      require(evaluate(formula) == kTrue, "the model makes an assertion or assumption false");
    }
    script_.keep_terms();
    nodes_ = terms_.size();
    context_.verified_model = {model_->steps, formulas, script_.assertions().size()};
    context_.verdicts.sat();
    return true;
  }

  void forget() override {
    if (terms_.size() < nodes_) nodes_ = 0;
  }

  // The steps of a model. Each may replace what an earlier one has given.
  void set_domain(Sort sort, u64 size) {
    if (model_->domains_.has(sort)) {
      require(size >= model_->domains_[sort], "a sort gets fewer elements");
      require(!ledger().has_composite, "a sort grows after an array or datatype has had a value");
      model_->domains_.set(sort, kNone);
      std::erase_if(model_->steps.domains, [&](const auto& domain) { return domain.first == sort; });
    }
    model_->set_domain(sort, size);
  }

  void set_value(Term spelled, Term value) {
    const Term point = model_->spelled_point(spelled);
    note_sort(point);
    for (const Term argument : terms_.args(point)) note_sort(argument);
    model_->points_.set(point, kNone);
    model_->set_value(spelled, value);
    auto& points = model_->steps.points;
    if (ledger().places.has(point)) {
      points[ledger().places[point]] = points.back();
      points.pop_back();
    } else {
      ledger().places.set(point, static_cast<u32>(points.size() - 1));
    }
    terms_.is(point, Op::Call) ? drop_users(point) : drop_all_values();
  }

  static void other_step(Tag /*tag*/, Replay& /*replay*/) { refuse("the step cannot be part of a lasting model"); }

 private:
  struct Use {
    Term user;
    u32 next;
  };
  struct Ledger {
    TermMap places;     // of the points in `ModelSteps::points`
    TermMap first_use;  // of each term, in `uses`
    std::vector<Use> uses;
    bool has_composite = false;  // values of arrays and datatypes depend on the sizes of sorts
  };

  Ledger& ledger() { return model_->state<Ledger>(); }

  void note_sort(Term term) {
    const Sort sort = terms_.sort(term);
    ledger().has_composite |= terms_.is(sort, Op::ArraySort) || terms_.is(sort, Op::DatatypeSort);
  }

  void drop_all_values() {
    model_->values.clear();
    ledger().first_use.clear();
    ledger().uses.clear();
  }

  void drop_users(Term point) {
    for (std::vector<Term> changed{point}; !changed.empty();) {
      const Term term = changed.back();
      changed.pop_back();
      for (u32 use = ledger().first_use[term]; use != kNone; use = ledger().uses[use].next) {
        model_->values.set(ledger().uses[use].user, kNone);
        changed.push_back(ledger().uses[use].user);
      }
      if (ledger().first_use.has(term)) ledger().first_use.set(term, kNone);
    }
  }

  Term evaluate(Term formula) {
    if (model_->values.has(formula)) return model_->values.image(formula);
    const auto add_use = [&](Term used, Term user) {
      ledger().uses.push_back({user, ledger().first_use[used]});
      ledger().first_use.set(used, static_cast<u32>(ledger().uses.size() - 1));
    };
    const auto known = [&](Term term) {
      require(terms_.is_value(term) || terms_.is_application(term), "a lasting model meets a quantifier");
      note_sort(term);
      return terms_.is_value(term) ? term : kNone;
    };
    return terms_.transform(formula, model_->values, known, [&](Term term, std::span<Term> args) {
      for (const Term argument : terms_.args(term)) add_use(argument, term);
      if (terms_.is(term, Op::Call)) add_use(terms_.remake(term, args), term);
      return model_->apply(term, args);
    });
  }

  Model* model_ = nullptr;
  u32 nodes_ = 0;  // the terms that the lasting model needs; 0 if it has lost some
};

std::unique_ptr<Theory> make_amendments(Context& context) { return std::make_unique<Amendments>(context); }

}  // namespace probant::check
