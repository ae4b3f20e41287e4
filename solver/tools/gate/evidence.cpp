#include "solver/tools/gate/evidence.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <filesystem>
#include <set>

#include "solver/tools/common/files.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/manifest.hpp"
#include "solver/tools/gate/recheck_script.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::string_view kCertificateFolder = "certificates/";
constexpr std::string_view kInputFolder = "kept-inputs/";
constexpr std::size_t kStemBytes = 120;
constexpr std::size_t kDigestDigits = 16;

/// The copies have the tree of the originals, so that includes are found among them.
std::string kept_name(const std::string& name) {
  std::string kept(kInputFolder);
  for (const std::filesystem::path& step : std::filesystem::path(normal_path(name))) {
    kept.append(kept.ends_with('/') ? "" : "/").append(step == ".." ? "_up_" : step.native());
  }
  return kept;
}

std::size_t count_queries(const Report& report) {
  std::size_t count = 0;
  for (const Problem& problem : report.problems) {
    const Finding& finding = problem.finding;
    count += std::max<std::size_t>(finding.queries.size(), finding.sat_queries + finding.unsat_queries);
  }
  return count;
}

}  // namespace

std::string manifest_in(const std::string& evidence) { return evidence + "/manifest.json"; }

std::string certificate_folder(const std::string& evidence) { return evidence + "/" + std::string(kCertificateFolder); }

std::vector<std::string> own_folders(const std::string& evidence) {
  if (evidence.empty()) return {};
  return {certificate_folder(evidence), evidence + "/" + std::string(kInputFolder)};
}

std::vector<std::string> evidence_stems(const std::vector<std::string>& paths) {
  std::vector<std::string> stems;
  std::map<std::string, std::size_t> uses;
  for (const std::string& path : paths) {
    std::string stem = path.substr(path.rfind('/') + 1, kStemBytes);
    for (char& byte : stem) {
      const bool is_inner_mark = &byte != stem.data() && (byte == '.' || byte == '-');
      if (std::isalnum(static_cast<unsigned char>(byte)) == 0 && !is_inner_mark) byte = '_';
    }
    const std::size_t use = ++uses[stem];
    stems.push_back(use == 1 ? stem : stem + "+" + std::to_string(use));
  }
  return stems;
}

std::string evidence_name(const std::string& stem, const std::vector<std::string>& digests) {
  std::string all;
  for (const std::string& digest : digests) all += digest;
  return std::string(kCertificateFolder) + stem + "-" +
         (digests.size() == 1 ? all : sha256(all)).substr(0, kDigestDigits);
}

std::vector<std::string> evidence_files(const Problem& problem) {
  const Finding& finding = problem.finding;
  std::vector<std::string> files = {finding.certificate, finding.partial_certificate, finding.script};
  files.insert(files.end(), problem.kept.begin(), problem.kept.end());
  for (const Query& query : finding.queries) {
    for (const Exhibit& exhibit : query.insight.exhibits)
      files.insert(files.end(), {exhibit.script, exhibit.certificate});
  }
  std::ranges::sort(files);
  files.erase(std::unique(files.begin(), files.end()), files.end());
  std::erase(files, "");
  return files;
}

bool is_evidence_file(const std::string& name) {
  return (name.starts_with(kCertificateFolder) || name.starts_with(kInputFolder)) && normal_path(name) == name &&
         name.find('\0') == std::string::npos;
}

Evidence::Evidence(const std::string& folder, PathNames names)
    : folder_(absolute_path(folder)), names_(std::move(names)), lock_(lock_folder(folder)) {
  read_last_manifest();
  make_folders(certificate_folder(folder_));
}

Evidence::~Evidence() {
  try {
    for (const std::string& folder : {folder_ + "/", certificate_folder(folder_)}) {
      for (const std::string& name : list_folder(folder)) {
        if (name.starts_with(".probant-") && name.ends_with(".part")) std::remove((folder + name).c_str());
      }
    }
  } catch (const std::exception&) {
    // They do no harm, and the next run tries again.
  }
}

void Evidence::read_last_manifest() {
  if (!exists(manifest_in(folder_))) return;
  try {
    last_ = read_manifest(manifest_in(folder_));
  } catch (const FileError&) {
    // With the certificates' folder beside it, it is ours however damaged it is.
    if (!exists(certificate_folder(folder_))) throw FileError(folder_ + " holds a manifest.json that is not a gate's");
  }
  for (const Problem& problem : last_.problems) listed_[normal_path(problem.path)] = &problem;
}

const Problem* Evidence::listed(const Problem& problem) const {
  if (listed_.empty()) return nullptr;
  for (const std::string& spelling : names_.spellings(problem.path)) {
    if (const auto found = listed_.find(spelling); found != listed_.end()) return found->second;
  }
  return nullptr;
}

bool Evidence::has_changed(const Problem& problem) const {
  const Problem* last = listed(problem);
  if (last == nullptr) return false;
  // Where a run ended before it had read the includes, only the input's own digest is known.
  const std::vector<std::string>& before = last->finding.digests;
  const std::vector<std::string>& now = problem.finding.digests;
  for (std::size_t i = 0; i < before.size() && i < now.size(); ++i) {
    if (before[i] != now[i]) return true;
  }
  return false;
}

std::string Evidence::describe_loss(const Report& report) const {
  const bool has_fewer_problems = report.problems.size() < last_.problems.size();
  if (!has_fewer_problems && count_queries(report) >= count_queries(last_)) return "";
  return (has_fewer_problems ? "fewer problems than in the last manifest: " + std::to_string(report.problems.size()) +
                                   ", not " + std::to_string(last_.problems.size())
                             : "fewer queries than in the last manifest: " + std::to_string(count_queries(report)) +
                                   ", not " + std::to_string(count_queries(last_))) +
         "; --baseline fails a gate that loses goals";
}

void Evidence::keep_inputs(Problem& problem) const {
  const Finding& finding = problem.finding;
  std::vector<std::string> kept;
  for (std::size_t i = 0; i < finding.digests.size(); ++i) {
    const std::string& original = i == 0 ? problem.path : finding.includes[i - 1];
    const std::string copy = folder_ + "/" + kept.emplace_back(kept_name(names_.name(original)));
    if (exists(copy) && sha256_of_file(copy) == finding.digests[i]) continue;
    copy_atomically(original, copy);
    if (sha256_of_file(copy) != finding.digests[i]) throw FileError(original + " changed during the run");
  }
  problem.kept = std::move(kept);
}

void Evidence::keep_checker(const std::string& program) const {
  const std::string copy = folder_ + "/" + std::string(kKeptChecker);
  copy_atomically(program, copy);
  chmod(copy.c_str(), S_IRWXU | S_IRGRP | S_IXGRP | S_IROTH | S_IXOTH);
}

void Evidence::seal(const Report& report) const {
  const Report named = names_.renamed(report, folder_);
  // Inputs that were given by absolute paths are found from anywhere.
  const bool needs_origin =
      !report.conditions.keeps_inputs &&
      std::ranges::any_of(report.problems, [](const Problem& problem) { return problem.path.starts_with('/'); });
  const std::string origin = needs_origin ? relative_path(absolute_path("."), folder_) : "";
  write_atomically(folder_ + "/recheck.sh", recheck_script(named, origin));
  write_atomically(manifest_in(folder_), manifest(named));
  remove_superseded(report);
}

void Evidence::remove_superseded(const Report& report) const {
  std::set<std::string> superseded;
  for (const Problem& problem : report.problems) {
    if (!has_changed(problem)) continue;
    for (std::string& name : evidence_files(*listed(problem))) superseded.insert(std::move(name));
  }
  if (superseded.empty()) return;
  for (const Problem& problem : report.problems) {
    for (const std::string& name : evidence_files(problem)) superseded.erase(name);
  }
  // By the folder's own names, so that a forged manifest can reach nothing outside it.
  const std::string folder = certificate_folder(folder_);
  for (const std::string& name : list_folder(folder)) {
    if (superseded.contains(std::string(kCertificateFolder) + name)) std::remove((folder + name).c_str());
  }
}

}  // namespace probant::tools::gate
