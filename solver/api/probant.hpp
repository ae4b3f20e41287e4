// Probant as a C++ library: an incremental SMT solver whose answers are verified by `probant-check` in a second
// process.
//
//     probant::smt::Solver solver;
//     const auto x = solver.constant("x", solver.real_sort());
//     solver.add(solver.apply("<", {x, solver.real(1, 3)}));
//     if (solver.check().answer == probant::smt::Answer::Sat) std::cout << solver.value(x);
//
// Sorts, functions and terms are small handles. They belong to the solver that made them and stay valid as long as it
// lives, whatever is popped. Solvers share nothing, so each may run on its own thread; one solver takes one call at a
// time, but for `interrupt`. Misuse throws `Error` and changes nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// The CMake target sets this to the checker that was built or installed with the library.
#ifndef PROBANT_CHECKER
#define PROBANT_CHECKER ""
#endif

namespace probant::smt {

class Error : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// Two terms are equal if they were built alike. A default-constructed handle is none.
template <typename Kind>
class Handle {
 public:
  Handle() = default;
  friend bool operator==(const Handle&, const Handle&) = default;
  /// Tells the handles of one kind and one solver apart. It is small enough to index an array.
  [[nodiscard]] std::uint32_t id() const { return index_; }

 private:
  friend class Solver;
  Handle(const void* owner, std::uint32_t index) : owner_(owner), index_(index) {}

  const void* owner_ = nullptr;
  std::uint32_t index_ = 0;
};

struct SortTag;
struct FunctionTag;
struct TermTag;
using Sort = Handle<SortTag>;
using Function = Handle<FunctionTag>;
using Term = Handle<TermTag>;

/// Of each `check`. 0 is no limit.
struct Limits {
  double seconds = 0;
  std::uint64_t megabytes = 0;  // of the whole process
  std::uint64_t steps = 0;      // the same on every machine
};

enum class Cores : std::uint8_t { Any, Minimal, Smallest };

struct Config {
  /// Without it no process is started, and no result is verified.
  bool check = true;
  /// The checker's path. By default: the one that came with the library, else beside this program, else on PATH.
  std::string checker;
  /// Keeps what `script` and `certificate` return, in memory.
  bool record = false;
  Cores cores = Cores::Any;
  Limits limits;
  std::uint32_t seed = 0;
};

enum class Answer : std::uint8_t { Sat, Unsat, Unknown };

struct Result {
  Answer answer = Answer::Unknown;
  /// With `Config::check`, an answer that is not verified is `Unknown`.
  bool verified = false;
  /// Of `Unknown`: timeout, memout, resourceout, interrupted, incomplete, or how the checker failed.
  std::string reason;
};

/// Together with the untracked assertions, these are unsatisfiable.
struct Core {
  std::vector<Term> tracked;
  std::vector<Term> assumptions;
  bool minimal = false;  // no member can be dropped
};

enum class CertificateFormat : std::uint8_t { Binary, Text };

class Solver {
 public:
  Solver() : Solver(Config()) {}
  explicit Solver(const Config& config) : Solver(config, PROBANT_CHECKER) {}
  Solver(Solver&& other) noexcept;
  Solver& operator=(Solver&& other) noexcept;
  ~Solver();

  // Sorts.

  Sort bool_sort() { return sort("Bool"); }
  Sort int_sort() { return sort("Int"); }
  Sort real_sort() { return sort("Real"); }
  Sort bitvector_sort(std::uint32_t width);
  /// The precision counts the hidden bit: a `double` is (11, 53).
  Sort float_sort(std::uint32_t exponent_bits, std::uint32_t precision);
  Sort rounding_mode_sort() { return sort("RoundingMode"); }
  Sort string_sort() { return sort("String"); }
  /// Any sort, as SMT-LIB writes it.
  Sort sort(std::string_view text);
  Sort declare_sort(std::string_view name);
  Sort array_sort(Sort index, Sort element);
  /// A `declare-datatype` or `declare-datatypes` command, as SMT-LIB writes it. Then `sort` knows the datatypes, and
  /// `literal` and `apply` their constructors, selectors and testers.
  void declare_datatypes(std::string_view command);
  [[nodiscard]] Sort sort_of(Term term) const;

  // Terms. A name is taken once. It is no operator, has no `|` or `\`, and does not start with `.` or `@`. The names of
  // floating point and of strings are free until they are used.

  Term constant(std::string_view name, Sort sort);
  Function function(std::string_view name, const std::vector<Sort>& domain, Sort range);
  Term boolean(bool value) { return literal(value ? "true" : "false"); }
  Term integer(std::int64_t value);
  Term real(std::int64_t numerator, std::int64_t denominator = 1);
  /// Throws if the value does not fit the width.
  Term bitvector(std::uint64_t value, std::uint32_t width);
  /// The nearest float of the format, with ties to even.
  Term floating(double value, std::uint32_t exponent_bits = 11, std::uint32_t precision = 53);
  /// The characters of this UTF-8, which has no escapes. Throws if it is malformed, or has a code above 0x2FFFF.
  Term string(std::string_view text);
  /// The array of sort `array` that has `element` at every index.
  Term const_array(Sort array, Term element);
  /// A term without declared symbols, as SMT-LIB writes it: "0.125", "(- 100000000000000000000)".
  Term literal(std::string_view text);
  /// An operator as SMT-LIB spells it: "and", "ite", "<=", "(_ divisible 3)".
  Term apply(std::string_view op, const std::vector<Term>& arguments);
  Term apply(Function function, const std::vector<Term>& arguments);
  /// Binds constants within `body`. Each pattern is a list of terms that together trigger an instance.
  Term forall(const std::vector<Term>& constants, Term body, const std::vector<std::vector<Term>>& patterns = {}) {
    return quantify("forall", constants, body, patterns);
  }
  Term exists(const std::vector<Term>& constants, Term body) { return quantify("exists", constants, body, {}); }

  // Assertions.

  void add(Term formula);
  /// An assertion that a core may have or leave out.
  void track(Term formula);
  void push();
  void pop(std::uint64_t levels = 1);

  // Queries.

  Result check(const std::vector<Term>& assumptions = {});
  void set_limits(const Limits& limits);
  /// Makes a running `check` return `Unknown`, from any thread. Returns whether one was running.
  bool interrupt();

  // After `Sat`, until the assertions change.

  /// As SMT-LIB writes it: "true", "(- 5)", "(/ 1.0 3.0)", "(as @0 U)".
  std::string value(Term term);
  bool bool_value(Term term);
  /// Of an `Int` term; throws if the value does not fit.
  std::int64_t int_value(Term term);
  /// Of a bit-vector, without sign; throws if the value does not fit.
  std::uint64_t bitvector_value(Term term);
  /// Of a float of any format; throws if no `double` has the value.
  double double_value(Term term);
  /// Of a string, as UTF-8.
  std::string string_value(Term term);

  // After `Unsat`, until the assertions change.

  Core core();

  // With `Config::record`. `probant-check` takes the two as its input and its certificate.

  /// All calls so far, as an SMT-LIB script.
  [[nodiscard]] std::string script() const;
  std::string certificate(CertificateFormat format = CertificateFormat::Binary);

 private:
  struct State;

  Solver(const Config& config, const char* own_checker);
  [[nodiscard]] State& state() const;
  Term quantify(std::string_view binder, const std::vector<Term>& constants, Term body,
                const std::vector<std::vector<Term>>& patterns);
  template <typename Kind>
  std::uint32_t index_of(Handle<Kind> handle) const;
  [[nodiscard]] std::vector<std::uint32_t> indices_of(const std::vector<Term>& terms) const;

  std::unique_ptr<State> state_;
};

}  // namespace probant::smt
