#include "checker/kernel/check.hpp"

#include <gmp.h>

#include <cstdio>
#include <cstdlib>

#include "checker/kernel/replay.hpp"

namespace probant::check {

namespace {

/// GMP's manual lets an allocation function neither fail nor throw, so the check ends here.
[[noreturn]] void refuse_for_lack_of_memory() noexcept {
  std::fputs("rejected: out of memory\n", stdout);
  std::fflush(stdout);
  if (std::ferror(stdout) != 0) {
    std::fputs("probant-check: cannot write the verdicts\n", stderr);
    std::_Exit(2);
  }
  std::_Exit(1);
}

void* reallocate_limbs(void* block, std::size_t /*old_size*/, std::size_t size) noexcept {
  void* const moved = std::realloc(block, size);
  if (moved == nullptr) refuse_for_lack_of_memory();
  return moved;
}

void* allocate_limbs(std::size_t size) noexcept { return reallocate_limbs(nullptr, 0, size); }

void print(const std::string& text, bool flush) {
  std::fwrite(text.data(), 1, text.size(), stdout);
  if (flush) std::fflush(stdout);
  if (std::ferror(stdout) != 0) throw FileError("cannot write the verdicts");
}

/// Writes control characters and backslashes as `\0A`, so that no name in the text can forge a verdict.
std::string one_line(std::string_view text) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  std::string line;
  for (const unsigned char byte : text) {
    const bool escaped = byte < ' ' || byte == '\\';
    line += escaped ? std::string{'\\', kHex[byte / 16], kHex[byte % 16]} : std::string(1, byte);
  }
  return line + '\n';
}

bool is_dimacs(Source& input) {
  input.skip_space();
  return input.peek() == 'c' || input.peek() == 'p';
}

int check_files(const Options& options) {
  try {
    Source input(options.input);
    Source certificate(options.certificate);
    if (certificate.competes_with(input)) throw FileError("the input and the certificate are one stream");
    std::unique_ptr<Source> replies;
    if (!options.replies.empty()) replies = open_replies(options.replies, input, certificate);
    Verdicts verdicts(options, !certificate.is_regular_file(), replies.get());
    check_sources(input, certificate, verdicts);
    print("", true);
    if (*verdicts.shortfall() == '\0') return 0;
    // A program at the other end of a pipe has seen the verdicts, and its user wants no more.
    if (certificate.is_regular_file()) std::fprintf(stderr, "probant-check: %s\n", verdicts.shortfall());
  } catch (const Refusal& refusal) {
    print("rejected: " + one_line(refusal.what()), true);
  } catch (const std::bad_alloc&) {
    print("rejected: out of memory\n", true);
  }
  return 1;
}

}  // namespace

void check_sources(Source& input, Source& certificate, Verdicts& verdicts) {
  input.skip_byte_order_mark();
  if (!verdicts.options.dialogue && is_dimacs(input)) return check_dimacs(input, certificate, verdicts);
  Replay(input, certificate, verdicts).run();
}

void Verdicts::unsat(const std::string& core) {
  report("unsat", "verified unsat\n" + (options.cores ? one_line(core) : ""));
}

void Verdicts::skipped(const std::string& command) const { print("skipped " + one_line(command), flush_each_); }

void Verdicts::confirmed() const { print("confirmed\n", true); }

void Verdicts::report(const std::string& answer, const std::string& lines) {
  any_ = true;
  if (!options.expect.empty() && answer != options.expect) shortfall_ = "an answer is not the expected one";
  if (answer.empty()) shortfall_ = "a query is not verified";
  print(lines, flush_each_);
}

int run(const Options& options) {
  tune_heap();
  mp_set_memory_functions(allocate_limbs, reallocate_limbs, nullptr);  // GMP by itself would abort
  try {
    return check_files(options);
  } catch (const FileError& error) {
    std::fprintf(stderr, "probant-check: %s\n", error.what());
    return 2;
  }
}

}  // namespace probant::check
