#include "solver/tools/common/files.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <set>

#include "solver/api/output.hpp"
#include "solver/input/error.hpp"
#include "solver/input/format.hpp"

namespace probant::tools {

namespace {

void remove_tree_at(const char* path) {
  constexpr int kOpenFolders = 16;
  const auto remove_one = [](const char* name, const struct stat*, int, FTW*) {
    std::remove(name);
    return 0;
  };
  nftw(path, remove_one, kOpenFolders, FTW_DEPTH | FTW_PHYS);
}

class ProblemCollector {
 public:
  explicit ProblemCollector(const std::vector<std::string>& excluded) {
    for (const std::string& folder : excluded) {
      if (struct stat status{}; stat(folder.c_str(), &status) == 0) excluded_.insert(identity_of(status));
    }
  }

  void add(const std::string& path) {
    struct stat status {};
    if (const int error = stat(path.c_str(), &status) == 0 ? 0 : errno) {
      throw FileError("cannot read " + path, error);
    }
    std::vector<std::string> pending;
    visit(path, status, pending);
    while (!pending.empty()) {
      const std::string next = std::move(pending.back());
      pending.pop_back();
      const bool wanted = input::has_problem_extension(next);
      if (stat(next.c_str(), &status) != 0) {
        if (wanted) found.push_back(next);  // a broken link is a problem that cannot be read, not one that is absent
      } else if (S_ISDIR(status.st_mode) ? !excluded_.contains(identity_of(status))
                                         : wanted && S_ISREG(status.st_mode)) {
        visit(next, status, pending);
      }
    }
  }

  std::vector<std::string> found;

 private:
  using Identity = std::pair<dev_t, ino_t>;

  static Identity identity_of(const struct stat& status) { return {status.st_dev, status.st_ino}; }

  void visit(const std::string& path, const struct stat& status, std::vector<std::string>& pending) {
    if (!seen_.insert(identity_of(status)).second) return;
    if (!S_ISDIR(status.st_mode)) return found.push_back(path);
    const std::vector<std::string> names = list_folder(path);
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
      if (!name->starts_with('.')) pending.push_back(path + (path.ends_with('/') ? "" : "/") + *name);
    }
  }

  std::set<Identity> excluded_;
  std::set<Identity> seen_;
};

}  // namespace

std::vector<std::string> collect_problems(const std::vector<std::string>& paths,
                                          const std::vector<std::string>& excluded) {
  ProblemCollector collector(excluded);
  for (const std::string& path : paths) collector.add(path);
  return std::move(collector.found);
}

Descriptor open_to_read(const std::string& path) {
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (const int error = errno; !file.is_open()) throw FileError("cannot read " + path, error);
  return file;
}

std::optional<std::string> read_if_present(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (const int error = errno; !file.is_open()) {
    if (error == ENOENT) return std::nullopt;
    throw FileError("cannot read " + path, error);
  }
  std::string bytes;
  while (read_some(file.number(), bytes, path)) {
  }
  return bytes;
}

void write_atomically(const std::string& path, std::string_view bytes) {
  api::OutputFile file(path);
  file.write({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  file.commit();
}

void copy_atomically(const std::string& original, const std::string& copy) {
  const Descriptor source = open_to_read(original);
  if (const std::size_t slash = copy.rfind('/'); slash != std::string::npos) make_folders(copy.substr(0, slash + 1));
  api::OutputFile file(copy);
  for (std::string bytes; read_some(source.number(), bytes, original); bytes.clear()) {
    file.write({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  }
  file.commit();
}

void make_folders(const std::string& path) {
  int error = 0;
  for (std::size_t end = 0; end != std::string::npos;) {
    end = path.find('/', end + 1);
    error = mkdir(path.substr(0, end).c_str(), 0777) == 0 ? 0 : errno;
  }
  if (struct stat status{}; stat(path.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) {
    throw FileError("cannot make the folder " + path, error);
  }
}

void remove_tree(const std::string& path) { remove_tree_at(path.c_str()); }

Descriptor lock_folder(const std::string& path) {
  make_folders(path);
  // A file and not the folder itself, since NFS locks only what is open for writing.
  Descriptor lock(open((path + "/.lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
  if (const int error = errno; !lock.is_open()) throw FileError("cannot write in " + path, error);
  if (flock(lock.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw FileError("another run is using " + path);
  }
  return lock;
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

void refresh_folder(const std::string& path) {
  const Descriptor opened(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
}

std::vector<std::string> list_folder(const std::string& path) {
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(path.c_str()), closedir);
  if (const int error = errno; !folder) throw FileError("cannot read " + path, error);
  std::vector<std::string> names;
  for (errno = 0; const dirent* entry = readdir(folder.get()); errno = 0) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  if (const int error = errno; error != 0) throw FileError("cannot read " + path, error);
  std::ranges::sort(names);
  return names;
}

std::string absolute_path(const std::string& path) {
  if (path.starts_with('/')) return path;
  std::array<char, PATH_MAX> folder;
  if (getcwd(folder.data(), folder.size()) == nullptr) throw FileError("cannot find the working folder", errno);
  return path == "." ? folder.data() : folder.data() + ("/" + path);
}

TemporaryFolder::TemporaryFolder(const std::string& parent) {
  const std::string place = parent.empty() ? temporary_place() : parent;
  path_ = absolute_path(place) + "/.probant-" + std::to_string(getpid()) + "-XXXXXX";
  if (const int error = mkdtemp(path_.data()) != nullptr ? 0 : errno) {
    throw FileError("cannot make a folder in " + place, error);
  }
  opened_ = Descriptor(open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
}

/// They are what the process has open under a name that starts with `.probant-` and its own number.
void remove_temporaries() noexcept {
  std::array<char, 32> prefix;
  std::snprintf(prefix.data(), prefix.size(), ".probant-%d-", getpid());
  const std::unique_ptr<DIR, int (*)(DIR*)> descriptors(opendir("/proc/self/fd"), closedir);
  if (!descriptors) return;
  while (const dirent* entry = readdir(descriptors.get())) {
    std::array<char, PATH_MAX> target{};
    if (readlinkat(dirfd(descriptors.get()), entry->d_name, target.data(), target.size() - 1) <= 0) continue;
    const std::string_view path = target.data();
    if (path.substr(path.rfind('/') + 1).starts_with(prefix.data())) remove_tree_at(target.data());
  }
}

UnnamedFile::UnnamedFile() : folder_(temporary_place()), file_(make_unnamed_file(folder_)) {}

void UnnamedFile::use(const std::function<void(const std::string& path)>& work) const {
  const std::string own = "/proc/self/fd/" + std::to_string(file_.number());
  try {
    work(own);
  } catch (const FileError& error) {
    std::string message = error.what();
    const std::size_t start = message.find(own + ":");
    if (start == std::string::npos) throw;
    throw FileError(message.replace(start, own.size(), "a temporary file in " + folder_));
  }
}

}  // namespace probant::tools
