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
    Model& model = replay.model_;
    if (tag == Tag::LastingModel || nodes_ == 0) model.clear();
    const std::size_t numbers = replay.numbered_.size();
    for (tag = replay.next_step(); tag != Tag::Sat; tag = replay.next_step()) amend(tag, replay, model);
    replay.numbered_.resize(numbers);

    // A term that is evaluated again is listed again, and the lists must not grow with the queries.
    if (model.state<Ledger>().uses.size() > std::size_t{8} * terms_.size()) drop_all_values(model);
    const std::vector<Term> formulas = context_.script.assertions_and(context_.script.assumptions());
    for (const Term formula : formulas) {
      require(evaluate(model, formula) == kTrue, "the model makes an assertion or assumption false");
    }
    context_.script.keep_terms();
    nodes_ = terms_.size();
    context_.verified_model = {model.steps, formulas, context_.script.assertions().size()};
    context_.verdicts.sat();
    return true;
  }

  void forget() override {
    if (terms_.size() < nodes_) nodes_ = 0;
  }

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

  void amend(Tag tag, Replay& replay, Model& model) {
    if (tag == Tag::Domain) {
      const Sort sort = replay.read_sort();
      set_domain(model, sort, replay.read_natural());
    } else if (tag == Tag::Value) {
      const Term point = replay.read_literal();
      set_value(model, point, replay.read_literal());
    } else if (tag == Tag::True) {
      for (const Term literal : replay.read_terms()) set_value(model, positive(literal), kTrue ^ sign_of(literal));
    } else {
      require(defines_term(tag), "the step cannot be part of a lasting model");
      replay.model_step(tag);
    }
  }

  static void set_domain(Model& model, Sort sort, u64 size) {
    if (model.domains_.has(sort)) {
      require(size >= model.domains_[sort], "a sort gets fewer elements");
      require(!model.state<Ledger>().has_composite, "a sort grows after an array or datatype has had a value");
      model.domains_.set(sort, kNone);
      std::erase_if(model.steps.domains, [&](const auto& domain) { return domain.first == sort; });
    }
    model.set_domain(sort, size);
    model.steps.domains.emplace_back(sort, size);
  }

  void set_value(Model& model, Term spelled, Term value) {
    auto& ledger = model.state<Ledger>();
    const Term point = model.spelled_point(spelled);
    note_sort(ledger, point);
    for (const Term argument : terms_.args(point)) note_sort(ledger, argument);
    model.points_.set(point, kNone);
    model.set_value(spelled, value);
    auto& points = model.steps.points;
    if (ledger.places.has(point)) {
      points[ledger.places[point]] = points.back();
      points.pop_back();
    } else {
      ledger.places.set(point, static_cast<u32>(points.size() - 1));
    }
    terms_.is(point, Op::Call) ? drop_users(model, point) : drop_all_values(model);
  }

  void note_sort(Ledger& ledger, Term term) const {
    const Sort sort = terms_.sort(term);
    ledger.has_composite |= terms_.is(sort, SortKind::Array) || terms_.is(sort, SortKind::Datatype);
  }

  static void drop_all_values(Model& model) {
    model.values.clear();
    model.state<Ledger>().first_use.clear();
    model.state<Ledger>().uses.clear();
  }

  static void drop_users(Model& model, Term point) {
    auto& ledger = model.state<Ledger>();
    for (std::vector<Term> changed{point}; !changed.empty();) {
      const Term term = changed.back();
      changed.pop_back();
      for (u32 use = ledger.first_use[term]; use != kNone; use = ledger.uses[use].next) {
        model.values.set(ledger.uses[use].user, kNone);
        changed.push_back(ledger.uses[use].user);
      }
      if (ledger.first_use.has(term)) ledger.first_use.set(term, kNone);
    }
  }

  Term evaluate(Model& model, Term formula) {
    if (model.values.has(formula)) return model.values.image(formula);
    auto& ledger = model.state<Ledger>();
    const auto add_use = [&](Term used, Term user) {
      ledger.uses.push_back({user, ledger.first_use[used]});
      ledger.first_use.set(used, static_cast<u32>(ledger.uses.size() - 1));
    };
    const auto known = [&](Term term) {
      require(terms_.is_value(term) || terms_.is_application(term), "a lasting model meets a quantifier");
      note_sort(ledger, term);
      return terms_.is_value(term) ? term : kNone;
    };
    return terms_.transform(formula, model.values, known, [&](Term term, std::span<Term> args) {
      for (const Term argument : terms_.args(term)) add_use(argument, term);
      const Node node = terms_[term];
      if (node.kind == Op::Call) add_use(terms_.make(node.kind, node.sort, node.data, args), term);
      return model.apply(term, args);
    });
  }

  u32 nodes_ = 0;  // the terms that the lasting model needs; 0 if it has lost some
};

std::unique_ptr<Theory> make_amendments(Context& context) { return std::make_unique<Amendments>(context); }

}  // namespace probant::check
