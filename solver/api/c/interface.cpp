// The C interface, on the C++ library.
#include <dlfcn.h>
#include <unistd.h>

#include <filesystem>
#include <new>

#include "solver/api/probant.h"
#include "solver/api/probant.hpp"
#include "solver/api/settings.hpp"
#include "solver/base/random.hpp"

namespace probant::api {

namespace {

using smt::Error;

/// An id has a number of its solver in its upper half, so that another solver's is nearly always noticed.
template <typename Public, typename Handle>
class Handles {
 public:
  explicit Handles(std::uint64_t mark) : mark_(mark) {}

  Public give(Handle handle) {
    if (handle.id() >= known_.size()) known_.resize(handle.id() + std::size_t{1});
    known_[handle.id()] = handle;
    return {mark_ | handle.id()};
  }

  Handle operator()(Public handle) const {
    if (handle.id == 0) throw Error("a sort, function or term is empty");
    const std::uint64_t index = handle.id ^ mark_;
    if (index >= known_.size() || known_[index] == Handle())
      throw Error("a sort, function or term is not of this solver");
    return known_[index];
  }

  std::vector<Handle> operator()(const Public* handles, std::size_t count) const {
    if (handles == nullptr && count > 0) throw Error("an array is null");
    std::vector<Handle> result;
    for (; result.size() < count; ++handles) result.push_back((*this)(*handles));
    return result;
  }

 private:
  std::uint64_t mark_;
  std::vector<Handle> known_;
};

std::string_view text_at(const char* text) {
  if (text == nullptr) throw Error("a text is null");
  return text;
}

/// The library may have been moved since it was installed. Empty in a program that has it inside.
std::string checker_beside_library() {
  Dl_info library{};
  if (dladdr(reinterpret_cast<void*>(&checker_beside_library), &library) == 0) return "";
  std::error_code error;
  const std::filesystem::path folder = std::filesystem::canonical(library.dli_fname, error).parent_path();
  for (const char* programs : {PROBANT_PROGRAMS_FROM_LIBRARY, "../bin"}) {
    const std::filesystem::path checker = folder / programs / "probant-check";
    if (!error && access(checker.c_str(), X_OK) == 0) return checker;
  }
  return "";
}

smt::Config read_config(const probant_config* given) {
  const probant_config config =
      given != nullptr && given->size >= sizeof(probant_config) ? *given : probant_config PROBANT_CONFIG_INIT;
  if (given != nullptr && given->size != sizeof(probant_config)) throw Error("the configuration has a wrong size");
  if (config.cores < PROBANT_ANY_CORE || config.cores > PROBANT_SMALLEST_CORE) throw Error("no such kind of core");
  return {.check = config.unchecked == 0,
          .checker = config.checker != nullptr ? config.checker : checker_beside_library(),
          .record = config.record != 0,
          .cores = static_cast<smt::Cores>(config.cores),
          .limits = {},
          .seed = config.seed};
}

/// `note` gets the message, and must not throw.
template <typename Call, typename Note>
probant_status status_of(Call call, Note note) noexcept {
  try {
    call();
    return PROBANT_OK;
  } catch (const Error& error) {
    note(error.what());
    return PROBANT_MISUSE;
  } catch (const std::bad_alloc&) {
    note("out of memory");
    return PROBANT_NO_MEMORY;
  } catch (const std::exception& error) {
    note(error.what());
    return PROBANT_FAILURE;
  }
}

}  // namespace

}  // namespace probant::api

namespace smt = probant::smt;

struct probant_solver {
  explicit probant_solver(const smt::Config& config) : solver(config) {}

  [[nodiscard]] std::uint64_t mark(std::uint64_t kind) const {
    return ((probant::Random(reinterpret_cast<std::uintptr_t>(this)).next() << 2) | kind) << 32;
  }

  smt::Solver solver;
  probant::api::Handles<probant_sort, smt::Sort> sorts{mark(1)};
  probant::api::Handles<probant_function, smt::Function> functions{mark(2)};
  probant::api::Handles<probant_term, smt::Term> terms{mark(3)};
  std::array<char, 1024> error{};  // so that noting one needs no memory
  std::string reason;
  std::string text;
  std::vector<probant_term> core;
};

namespace {

template <typename Call>
probant_status perform(probant_solver* self, Call call) noexcept {
  if (self == nullptr) return PROBANT_MISUSE;
  self->error[0] = '\0';
  return probant::api::status_of(call, [&](std::string_view message) {
    self->error[message.copy(self->error.data(), self->error.size() - 1)] = '\0';
  });
}

void require_place(const void* result) {
  if (result == nullptr) throw smt::Error("the pointer for a result is null");
}

template <typename Result, typename Make>
probant_status produce(probant_solver* self, Result* result, Make make) noexcept {
  return perform(self, [&] {
    require_place(result);
    *result = make();
  });
}

template <typename Make>
probant_status produce_sort(probant_solver* self, probant_sort* sort, Make make) noexcept {
  return produce(self, sort, [&] { return self->sorts.give(make(self->solver)); });
}

template <typename Make>
probant_status produce_term(probant_solver* self, probant_term* term, Make make) noexcept {
  return produce(self, term, [&] { return self->terms.give(make(self->solver)); });
}

using probant::api::text_at;

}  // namespace

const char* probant_version() { return probant::api::version().data(); }

probant_status probant_new(const probant_config* config, probant_solver** solver) {
  if (solver == nullptr) return PROBANT_MISUSE;
  return probant::api::status_of([&] { *solver = new probant_solver(probant::api::read_config(config)); },
                                 [](const char*) {});
}

void probant_delete(probant_solver* solver) { delete solver; }

const char* probant_error(const probant_solver* solver) {
  return solver == nullptr ? "the solver is null" : solver->error.data();
}

// Sorts.

probant_status probant_read_sort(probant_solver* solver, const char* text, probant_sort* sort) {
  return produce_sort(solver, sort, [&](smt::Solver& own) { return own.sort(text_at(text)); });
}

probant_status probant_bitvector_sort(probant_solver* solver, uint32_t width, probant_sort* sort) {
  return produce_sort(solver, sort, [&](smt::Solver& own) { return own.bitvector_sort(width); });
}

probant_status probant_float_sort(probant_solver* solver, uint32_t exponent_bits, uint32_t precision,
                                  probant_sort* sort) {
  return produce_sort(solver, sort, [&](smt::Solver& own) { return own.float_sort(exponent_bits, precision); });
}

probant_status probant_array_sort(probant_solver* solver, probant_sort index, probant_sort element,
                                  probant_sort* sort) {
  return produce_sort(solver, sort,
                      [&](smt::Solver& own) { return own.array_sort(solver->sorts(index), solver->sorts(element)); });
}

probant_status probant_declare_sort(probant_solver* solver, const char* name, probant_sort* sort) {
  return produce_sort(solver, sort, [&](smt::Solver& own) { return own.declare_sort(text_at(name)); });
}

probant_status probant_declare_datatypes(probant_solver* solver, const char* command) {
  return perform(solver, [&] { solver->solver.declare_datatypes(text_at(command)); });
}

probant_status probant_sort_of(probant_solver* solver, probant_term term, probant_sort* sort) {
  return produce_sort(solver, sort, [&](smt::Solver& own) { return own.sort_of(solver->terms(term)); });
}

// Terms.

probant_status probant_constant(probant_solver* solver, const char* name, probant_sort sort, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.constant(text_at(name), solver->sorts(sort)); });
}

probant_status probant_declare_function(probant_solver* solver, const char* name, const probant_sort* domain,
                                        size_t count, probant_sort range, probant_function* function) {
  return produce(solver, function, [&] {
    return solver->functions.give(
        solver->solver.function(text_at(name), solver->sorts(domain, count), solver->sorts(range)));
  });
}

probant_status probant_boolean(probant_solver* solver, int value, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.boolean(value != 0); });
}

probant_status probant_integer(probant_solver* solver, int64_t value, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.integer(value); });
}

probant_status probant_real(probant_solver* solver, int64_t numerator, int64_t denominator, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.real(numerator, denominator); });
}

probant_status probant_bitvector(probant_solver* solver, uint64_t value, uint32_t width, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.bitvector(value, width); });
}

probant_status probant_floating(probant_solver* solver, double value, uint32_t exponent_bits, uint32_t precision,
                                probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.floating(value, exponent_bits, precision); });
}

probant_status probant_string(probant_solver* solver, const char* bytes, size_t size, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) {
    if (bytes == nullptr && size > 0) throw smt::Error("a text is null");
    return own.string({bytes, size});
  });
}

probant_status probant_const_array(probant_solver* solver, probant_sort array, probant_term element,
                                   probant_term* term) {
  return produce_term(solver, term,
                      [&](smt::Solver& own) { return own.const_array(solver->sorts(array), solver->terms(element)); });
}

probant_status probant_literal(probant_solver* solver, const char* text, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) { return own.literal(text_at(text)); });
}

probant_status probant_apply(probant_solver* solver, const char* op, const probant_term* arguments, size_t count,
                             probant_term* term) {
  return produce_term(solver, term,
                      [&](smt::Solver& own) { return own.apply(text_at(op), solver->terms(arguments, count)); });
}

probant_status probant_call(probant_solver* solver, probant_function function, const probant_term* arguments,
                            size_t count, probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) {
    return own.apply(solver->functions(function), solver->terms(arguments, count));
  });
}

probant_status probant_forall(probant_solver* solver, const probant_term* constants, size_t count, probant_term body,
                              const probant_term* patterns, const size_t* pattern_sizes, size_t pattern_count,
                              probant_term* term) {
  return produce_term(solver, term, [&](smt::Solver& own) {
    if (pattern_sizes == nullptr && pattern_count > 0) throw smt::Error("an array is null");
    std::vector<std::vector<smt::Term>> lists;
    for (; lists.size() < pattern_count; patterns += lists.back().size()) {
      lists.push_back(solver->terms(patterns, pattern_sizes[lists.size()]));
    }
    return own.forall(solver->terms(constants, count), solver->terms(body), lists);
  });
}

probant_status probant_exists(probant_solver* solver, const probant_term* constants, size_t count, probant_term body,
                              probant_term* term) {
  return produce_term(
      solver, term, [&](smt::Solver& own) { return own.exists(solver->terms(constants, count), solver->terms(body)); });
}

// Assertions and queries.

probant_status probant_add(probant_solver* solver, probant_term formula) {
  return perform(solver, [&] { solver->solver.add(solver->terms(formula)); });
}

probant_status probant_track(probant_solver* solver, probant_term formula) {
  return perform(solver, [&] { solver->solver.track(solver->terms(formula)); });
}

probant_status probant_push(probant_solver* solver) {
  return perform(solver, [&] { solver->solver.push(); });
}

probant_status probant_pop(probant_solver* solver, uint64_t levels) {
  return perform(solver, [&] { solver->solver.pop(levels); });
}

probant_status probant_set_limits(probant_solver* solver, double seconds, uint64_t megabytes, uint64_t steps) {
  return perform(solver, [&] { solver->solver.set_limits({seconds, megabytes, steps}); });
}

probant_status probant_check(probant_solver* solver, const probant_term* assumptions, size_t count,
                             probant_answer* answer) {
  return produce(solver, answer, [&] {
    smt::Result result = solver->solver.check(solver->terms(assumptions, count));
    solver->reason = std::move(result.reason);
    return result.answer == smt::Answer::Sat     ? PROBANT_SAT
           : result.answer == smt::Answer::Unsat ? PROBANT_UNSAT
                                                 : PROBANT_UNKNOWN;
  });
}

const char* probant_reason_unknown(const probant_solver* solver) {
  return solver == nullptr ? "" : solver->reason.c_str();
}

int probant_interrupt(probant_solver* solver) { return solver != nullptr && solver->solver.interrupt() ? 1 : 0; }

// Results.

probant_status probant_value(probant_solver* solver, probant_term term, const char** text) {
  return produce(solver, text, [&] { return (solver->text = solver->solver.value(solver->terms(term))).c_str(); });
}

probant_status probant_bool_value(probant_solver* solver, probant_term term, int* value) {
  return produce(solver, value, [&] { return solver->solver.bool_value(solver->terms(term)) ? 1 : 0; });
}

probant_status probant_int_value(probant_solver* solver, probant_term term, int64_t* value) {
  return produce(solver, value, [&] { return solver->solver.int_value(solver->terms(term)); });
}

probant_status probant_bitvector_value(probant_solver* solver, probant_term term, uint64_t* value) {
  return produce(solver, value, [&] { return solver->solver.bitvector_value(solver->terms(term)); });
}

probant_status probant_double_value(probant_solver* solver, probant_term term, double* value) {
  return produce(solver, value, [&] { return solver->solver.double_value(solver->terms(term)); });
}

probant_status probant_string_value(probant_solver* solver, probant_term term, const char** bytes, size_t* size) {
  return produce(solver, bytes, [&] {
    require_place(size);
    solver->text = solver->solver.string_value(solver->terms(term));
    *size = solver->text.size();
    return solver->text.c_str();
  });
}

probant_status probant_core(probant_solver* solver, const probant_term** members, size_t* count, int* minimal) {
  return produce(solver, members, [&] {
    require_place(count);
    const smt::Core core = solver->solver.core();
    solver->core.clear();
    for (const smt::Term member : core.tracked) solver->core.push_back(solver->terms.give(member));
    for (const smt::Term member : core.assumptions) solver->core.push_back(solver->terms.give(member));
    *count = solver->core.size();
    if (minimal != nullptr) *minimal = core.minimal ? 1 : 0;
    return solver->core.data();
  });
}

probant_status probant_script(probant_solver* solver, const char** text) {
  return produce(solver, text, [&] { return (solver->text = solver->solver.script()).c_str(); });
}

probant_status probant_certificate(probant_solver* solver, int as_text, const char** bytes, size_t* size) {
  return produce(solver, bytes, [&] {
    require_place(size);
    solver->text =
        solver->solver.certificate(as_text != 0 ? smt::CertificateFormat::Text : smt::CertificateFormat::Binary);
    *size = solver->text.size();
    return solver->text.c_str();
  });
}
