// A stand-in for each folder of checker/theories. These definitions are weak: the linker takes the folder's own if
// the folder is built. So any choice of folders links, with no flag and no state.
#include "checker/kernel/dimacs.hpp"
#include "checker/kernel/theory.hpp"

namespace probant::check {

[[gnu::weak]] std::unique_ptr<Theory> make_arrays(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_bitvectors(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_cores(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_datatypes(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_dialects(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_floats(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_nonlinear(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_polymorphism(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_quantifiers(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_replies(Context&) { return nullptr; }
[[gnu::weak]] std::unique_ptr<Theory> make_symmetry(Context&) { return nullptr; }

// These need no script.
[[gnu::weak]] void tune_heap() {}
[[gnu::weak]] std::unique_ptr<Decoder> start_decoder(std::string_view, int&, const std::string&) {
  refuse_absent("compression");
}
[[gnu::weak]] void check_lrat(Formula&, Source&, bool) { refuse_absent("lrat"); }
[[gnu::weak]] void check_solution(Formula&, Source&) { refuse_absent("solutions"); }
[[gnu::weak]] std::unique_ptr<Source> open_replies(const std::string&, const Source&, const Source&) {
  refuse_absent("replies");
}
[[gnu::weak]] void confirm_value_lines(const Formula&, Verdicts&) { refuse_absent("replies"); }

}  // namespace probant::check
