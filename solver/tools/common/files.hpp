// Files and folders as the tools need them. Every failure is an `FileError`.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/base/system.hpp"

namespace probant::tools {

/// The problems that PATH arguments name, in the order given, and each file once. A file counts whatever it is called.
/// A folder gives all below it with a problem's extension, sorted by name, except for hidden files and folders, and
/// for the folders `excluded`, where the caller keeps its own output, unless a path names one. Links are followed.
std::vector<std::string> collect_problems(const std::vector<std::string>& paths,
                                          const std::vector<std::string>& excluded = {});

Descriptor open_to_read(const std::string& path);
/// The bytes as they are; none if there is no such file.
std::optional<std::string> read_if_present(const std::string& path);
/// The file appears whole or not at all.
void write_atomically(const std::string& path, std::string_view bytes);
/// Likewise. It makes the folders above the copy.
void copy_atomically(const std::string& original, const std::string& copy);
/// Also makes the folders above it.
void make_folders(const std::string& path);
/// Removes a file, or a folder with all in it, as far as it can.
void remove_tree(const std::string& path);
/// Makes the folder, and keeps other runs out of it while the result is open, where the file system has locks.
Descriptor lock_folder(const std::string& path);
bool exists(const std::string& path);
/// Has a network file system forget which names it believes to be absent from the folder.
void refresh_folder(const std::string& path);
/// The names in a folder, sorted.
std::vector<std::string> list_folder(const std::string& path);
std::string absolute_path(const std::string& path);

/// A new folder that is removed with all that it holds.
class TemporaryFolder {
 public:
  /// In `parent`, or by default in TMPDIR. Its name starts with a dot.
  explicit TemporaryFolder(const std::string& parent = "");
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() { remove_tree(path_); }

  /// Absolute.
  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
  Descriptor opened_;  // by which `remove_temporaries` finds it
};

/// For a process that must end without unwinding: removes each `TemporaryFolder`, and each unfinished
/// `api::OutputFile`. It does not use `new`.
void remove_temporaries() noexcept;

/// A file in TMPDIR that has no name there, so that it goes with this process however that ends.
class UnnamedFile {
 public:
  UnnamedFile();

  /// Calls `work` with a path of the file. That path is good in this process only and tells a user nothing, so a
  /// `FileError` that names it is thrown again with the folder in its place.
  void use(const std::function<void(const std::string& path)>& work) const;

 private:
  std::string folder_;
  Descriptor file_;
};

}  // namespace probant::tools
