// Where certificates and replies go.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "proofs/sink.hpp"
#include "solver/base/system.hpp"

namespace probant::api {

/// A file that appears under its name only once it is whole. A device or a pipe, and standard output, which `-` names,
/// are written as they are.
class OutputFile final : public proof::Sink {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile() override { discard(); }

  void write(std::span<const std::uint8_t> bytes) override;
  bool rewind() override;
  void commit();
  /// Removes what was not committed. Safe in a signal handler.
  void discard() const;

 private:
  void open_temporary();
  void create_temporary();

  std::string path_;
  std::string temporary_;           // empty if the path is written as it is
  std::optional<mode_t> old_mode_;  // of the file that is replaced
  Descriptor file_;
  bool committed_ = false;
};

class StringSink final : public proof::Sink {
 public:
  void write(std::span<const std::uint8_t> bytes) override;
  bool rewind() override {
    text.clear();
    return true;
  }

  std::string text;
};

/// An output channel of SMT-LIB, with a buffer.
class Channel {
 public:
  /// `stdout`, `stderr`, or a file to append to.
  explicit Channel(std::string name);
  /// Has no name, and keeps all text for `take`.
  Channel() = default;
  /// Has no name, and drops all text.
  static Channel nowhere();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool drops_text() const { return drops_text_; }
  void print_line(std::string_view line);
  void flush();
  std::string take() { return std::exchange(buffer_, {}); }

 private:
  std::string name_;
  Descriptor file_;
  int descriptor_ = -1;
  std::string buffer_;
  bool drops_text_ = false;
};

/// Whether both paths exist and are one regular file.
bool is_same_file(const std::string& first, const std::string& second);
/// The same for files that may not exist yet.
bool is_same_place(const std::string& first, const std::string& second);
/// Whether an `OutputFile` at this path is standard output.
bool is_standard_output(const std::string& path);
/// Leaves standard output to a file that is open on it: all else that is written there goes to standard error.
void divert_output();

/// Writes to standard output at once.
void write_output(std::string_view text);
/// Writes to standard error, and passes over a failure, of which there would be nowhere to tell.
void write_diagnostic(std::string_view text);

}  // namespace probant::api
