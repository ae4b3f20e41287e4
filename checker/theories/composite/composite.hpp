// What arrays and datatypes share: the size and the default of a sort whose values are made of other values.
//
// Such sorts may nest without limit, and datatypes may recur. So sizes and heights start countless, and fall until each
// sort agrees with its parts. A recursive sort stays countless, and one without values keeps a countless height.
#pragma once

#include "checker/kernel/context.hpp"

namespace probant::check {

class CompositeTheory : public Theory {
 public:
  using Theory::Theory;

  u64 size(Model& model, Sort sort) final { return entry(model, sort).measure.size; }
  /// kNone for a datatype without values.
  Term default_value(Model& model, Sort sort) final { return entry(model, sort).default_value; }

 protected:
  struct Measure {
    u64 size = kCountless;
    u64 height = kCountless;  // of its shallowest value
    bool operator==(const Measure&) const = default;
  };

  /// The sorts that the values of one of this theory's sorts are made of.
  virtual std::vector<Sort> parts(Sort sort) = 0;
  /// From the estimates of its parts.
  virtual Measure measure(Model& model, Sort sort) = 0;
  /// The sorts of less height have their defaults.
  virtual Term make_default(Model& model, Sort sort) = 0;

  // For the axioms.
  Term equal(Term a, Term b) {
    require(terms_.sort(a) == terms_.sort(b), "a term has the wrong sort");
    return build_(Op::Equal, a, b);
  }
  bool same(Term a, Term b) { return a == b || context_.holds(equal(a, b)); }

  /// The theory of a composite sort; else null.
  [[nodiscard]] CompositeTheory* composite(Sort sort) const {
    return terms_.theory(sort) == TheoryId::Core ? nullptr : dynamic_cast<CompositeTheory*>(&build_.owner(sort));
  }
  [[nodiscard]] std::vector<Sort> parts_of(Sort sort) const {
    return composite(sort) != nullptr ? composite(sort)->parts(sort) : std::vector<Sort>();
  }
  /// What is known so far of a part of the sort that is being measured.
  static Measure estimate(Model& model, Sort part) { return model.state<Entries>()[part].measure; }

 private:
  struct Entry {
    Measure measure;
    Term default_value = kNone;
  };
  using Entries = std::map<Sort, Entry>;

  const Entry& entry(Model& model, Sort sort) {
    auto& entries = model.state<Entries>();
    const auto [place, is_new] = entries.try_emplace(sort);
    if (!is_new) return place->second;
    std::vector<Sort> reached{sort};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const Sort part : parts_of(reached[next])) {
        if (!entries.try_emplace(part).second) continue;
        if (composite(part) != nullptr) {
          reached.push_back(part);
        } else {
          entries[part].measure = {model.size(part), 0};
        }
      }
    }
    std::ranges::reverse(reached);
    for (bool changed = true; changed;) {
      changed = false;
      for (const Sort part : reached) {
        const Measure next = composite(part)->measure(model, part);
        changed |= next != entries[part].measure;
        entries[part].measure = next;
      }
    }
    std::ranges::sort(reached, {}, [&](Sort part) { return entries[part].measure.height; });
    for (const Sort part : reached) {
      if (entries[part].measure.height < kCountless) {
        entries[part].default_value = composite(part)->make_default(model, part);
      }
    }
    return place->second;
  }
};

}  // namespace probant::check
