#include "solver/api/journal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include "proofs/bytes.hpp"
#include "proofs/step.hpp"

namespace probant::api {

namespace {

Descriptor create(const std::string& path) {
  return Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
}

}  // namespace

Journal::Journal(const std::string& folder, const std::string& stem) : folder_(folder), stem_(stem) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw FileError("cannot make the folder " + folder, error.value());
  waiting_steps_ = make_unnamed_file(folder);
}

void Journal::write(std::span<const std::uint8_t> steps) {
  write_all(waiting_steps_.number(), proof::as_text(steps), folder_);
}

bool Journal::rewind() {
  waiting_steps_ = make_unnamed_file(folder_);
  return true;
}

void Journal::add_script(std::string_view text) {
  waiting_script_ += text;
  line_ += static_cast<std::uint64_t>(std::ranges::count(text, '\n'));
}

/// Whoever creates the script has the name, so that many solvers can share a folder.
void Journal::create_files() {
  std::string base;
  for (unsigned number = 1; !script_.descriptor.is_open(); ++number) {
    base = folder_ + "/" + stem_ + "-" + std::to_string(number);
    script_ = {base + ".smt2", create(base + ".smt2")};
    const int error = errno;
    if (!script_.descriptor.is_open() && error != EEXIST) throw FileError("cannot write " + script_.path, error);
  }
  for (const auto& [file, suffix] : {std::pair(&certificate_, ".proof"), std::pair(&goals_, ".goals")}) {
    *file = {base + suffix, create(base + suffix)};
    if (const int error = errno; !file->descriptor.is_open()) throw FileError("cannot write " + file->path, error);
  }
}

/// The next steps will overwrite the `end` that closes these.
void Journal::move_steps() {
  const int certificate = certificate_.descriptor.number();
  lseek(waiting_steps_.number(), 0, SEEK_SET);
  for (std::string steps; read_some(waiting_steps_.number(), steps, folder_); steps.clear())
    write_all(certificate, steps, certificate_.path);
  write_all(certificate, std::string(1, static_cast<char>(proof::Tag::End)), certificate_.path);
  lseek(certificate, -1, SEEK_CUR);
  rewind();
}

void Journal::add_query(std::string_view answer, std::string_view name) {
  if (!script_.descriptor.is_open()) create_files();
  move_steps();
  write_all(script_.descriptor.number(), std::exchange(waiting_script_, {}), script_.path);
  std::string row = std::string(answer) + "\tline " + std::to_string(line_) + "\t" + std::string(name);
  std::ranges::replace(row, '\n', ' ');
  write_all(goals_.descriptor.number(), row + "\n", goals_.path);
}

}  // namespace probant::api
