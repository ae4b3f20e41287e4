#include "solver/api/ipasir.h"

#include <algorithm>
#include <exception>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

#include "solver/sat/solver.hpp"

namespace probant::api {

namespace {

using sat::Lit;

class Ipasir {
 public:
  /// No exception may reach a caller in C, and no answer may follow a call that was lost.
  template <typename Call>
  static int guarded(void* handle, Call call) {
    auto& self = *static_cast<Ipasir*>(handle);
    try {
      if (!self.broken_) return call(self);
    } catch (const std::exception&) {
      self.broken_ = true;
    }
    return 0;
  }

  void add(std::int32_t number) {
    return_to_input();
    if (number != 0) return clause_.push_back(import(number));
    solver_.add_clause(clause_, proof::kNoClause);
    clause_.clear();
  }

  void assume(std::int32_t number) {
    return_to_input();
    assumptions_.push_back(import(number));
  }

  int solve() {
    return_to_input();
    const std::vector<Lit> assumptions = std::exchange(assumptions_, {});
    if (!clause_.empty()) return 0;
    budget_.start({});
    result_ = solver_.solve(assumptions);
    if (result_ != sat::Result::Unsat) return result_ == sat::Result::Sat ? kSatisfiable : 0;
    failed_.assign(solver_.failed_assumptions().begin(), solver_.failed_assumptions().end());
    std::ranges::sort(failed_);
    return kUnsatisfiable;
  }

  /// A variable that was never mentioned is false.
  [[nodiscard]] std::int32_t value(std::int32_t number) const {
    if (result_ != sat::Result::Sat || !well_formed(number)) return 0;
    const Lit lit = find(number);
    return (lit.valid() ? solver_.model_value(lit) : number < 0) ? number : -number;
  }

  [[nodiscard]] bool failed(std::int32_t number) const {
    return result_ == sat::Result::Unsat && well_formed(number) && std::ranges::binary_search(failed_, find(number));
  }

  void set_terminate(void* data, int (*terminate)(void*)) {
    budget_.set_observer([=] { return terminate == nullptr || terminate(data) == 0; });
  }

  void set_learn(void* data, int max_length, void (*learn)(void*, std::int32_t*)) {
    const auto max_size = static_cast<std::uint32_t>(learn == nullptr ? 0 : std::max(max_length, 0));
    solver_.set_learned_listener(max_size, [this, data, learn](std::span<const Lit> clause) {
      learned_.clear();
      for (const Lit lit : clause) learned_.push_back(lit.negative() ? -numbers_[lit.var()] : numbers_[lit.var()]);
      learned_.push_back(0);
      learn(data, learned_.data());
    });
  }

 private:
  static constexpr int kSatisfiable = 10;
  static constexpr int kUnsatisfiable = 20;

  static bool well_formed(std::int32_t number) { return number != 0 && number != INT32_MIN; }

  void return_to_input() {
    if (std::exchange(result_, sat::Result::Unknown) == sat::Result::Sat) solver_.cancel();
  }

  [[nodiscard]] Lit find(std::int32_t number) const {
    const auto entry = vars_.find(std::abs(number));
    return entry == vars_.end() ? Lit() : Lit(entry->second, number < 0);
  }

  /// Callers may number their variables sparsely.
  Lit import(std::int32_t number) {
    if (!well_formed(number)) throw std::invalid_argument("not a literal");
    const auto [entry, is_new] = vars_.try_emplace(std::abs(number));
    if (is_new) {
      entry->second = solver_.new_var();
      numbers_.push_back(entry->first);
    }
    return {entry->second, number < 0};
  }

  Options options_;
  Budget budget_;
  sat::Solver solver_{options_, budget_, nullptr};
  std::unordered_map<std::int32_t, sat::Var> vars_;
  std::vector<std::int32_t> numbers_;
  std::vector<Lit> clause_;
  std::vector<Lit> assumptions_;
  std::vector<Lit> failed_;
  std::vector<std::int32_t> learned_;
  sat::Result result_ = sat::Result::Unknown;
  bool broken_ = false;
};

template <typename Call>
void perform(void* handle, Call call) {
  Ipasir::guarded(handle, [&](Ipasir& self) {
    call(self);
    return 0;
  });
}

}  // namespace

}  // namespace probant::api

using probant::api::Ipasir;
using probant::api::perform;

const char* ipasir_signature() { return "probant-" PROBANT_VERSION; }

void* ipasir_init() {
  try {
    return new Ipasir;
  } catch (const std::exception&) {
    return nullptr;
  }
}

void ipasir_release(void* solver) { delete static_cast<Ipasir*>(solver); }

void ipasir_add(void* solver, int32_t lit_or_zero) {
  perform(solver, [=](Ipasir& self) { self.add(lit_or_zero); });
}

void ipasir_assume(void* solver, int32_t lit) {
  perform(solver, [=](Ipasir& self) { self.assume(lit); });
}

int ipasir_solve(void* solver) {
  return Ipasir::guarded(solver, [](Ipasir& self) { return self.solve(); });
}

int32_t ipasir_val(void* solver, int32_t lit) {
  return Ipasir::guarded(solver, [=](Ipasir& self) { return self.value(lit); });
}

int ipasir_failed(void* solver, int32_t lit) {
  return Ipasir::guarded(solver, [=](Ipasir& self) { return self.failed(lit) ? 1 : 0; });
}

void ipasir_set_terminate(void* solver, void* data, int (*terminate)(void*)) {
  perform(solver, [=](Ipasir& self) { self.set_terminate(data, terminate); });
}

void ipasir_set_learn(void* solver, void* data, int max_length, void (*learn)(void*, int32_t*)) {
  perform(solver, [=](Ipasir& self) { self.set_learn(data, max_length, learn); });
}
