// Stand-ins for the folders that need no script. These definitions are weak: the linker takes the folder's own if
// the folder is built. So any choice of folders links, with no flag and no state.
#include "checker/kernel/dimacs.hpp"

namespace probant::check {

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
