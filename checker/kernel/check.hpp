// The checker as its command line sees it, and the verdicts that it prints.
#pragma once

#include "checker/kernel/source.hpp"

namespace probant::check {

struct Options {
  std::string input;
  std::string certificate;
  std::string expect;  // "sat", "unsat", or empty
  bool dialogue = false;
  bool cores = false;
  bool strict = false;
  std::string replies{};  // a file, or empty
};

/// Checks a certificate, prints the verdicts and returns the exit code.
int run(const Options& options);

/// In theories/heap.
void tune_heap();

class Verdicts {
 public:
  Verdicts(const Options& settings, bool flush_each, Source* to_confirm = nullptr)
      : options(settings), replies(to_confirm), flush_each_(flush_each) {}

  void sat() { report("sat", "verified sat\n"); }
  /// `core` is the line that describes the core, used only if cores are asked for.
  void unsat(const std::string& core);
  void unknown() { report("", "unverified\n"); }
  void skipped(const std::string& command) const;
  void confirmed() const;

  /// Empty if there was a query and every verdict was as it should be.
  [[nodiscard]] const char* shortfall() const { return any_ ? shortfall_ : "the input has no query"; }

  const Options& options;
  Source* const replies;  // null unless there are replies to confirm

 private:
  void report(const std::string& answer, const std::string& lines);

  bool flush_each_;
  bool any_ = false;
  const char* shortfall_ = "";
};

/// The replies must not share a stream with the other two (theories/replies).
std::unique_ptr<Source> open_replies(const std::string& path, const Source& input, const Source& certificate);
/// Empty where the solver gives no values, and after the last reply (theories/replies).
std::string next_reply(Source& replies);

/// Tells the format of the input by its content, and checks the certificate against it.
void check_sources(Source& input, Source& certificate, Verdicts& verdicts);
void check_dimacs(Source& input, Source& certificate, Verdicts& verdicts);

}  // namespace probant::check
