#include "solver/tools/gate/evidence.hpp"

#include <cctype>
#include <cstdio>
#include <set>

#include "solver/input/error.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "solver/tools/gate/reports.hpp"

namespace probant::tools::gate {

namespace {

constexpr std::string_view kCertificateFolder = "certificates/";
constexpr std::size_t kStemBytes = 120;
constexpr std::size_t kDigestDigits = 16;

constexpr std::string_view kRecheckStart = R"sh(#!/bin/sh
# Checks this evidence again with sha256sum and probant-check alone. Run it in the folder in which the gate ran.
# PROBANT_CHECK names the checker, if it is not on PATH.
evidence=$(dirname -- "$0")
checker=${PROBANT_CHECK:-probant-check}
checked=0 faults=0

fault() { printf '%s: %s\n' "$1" "$2" && faults=$((faults + 1)); }
# digest FILE SHA256
digest() { [ "$(sha256sum <"$1")" = "$2  -" ] || fault "$1" 'is not the file that the gate read'; }
# check INPUT CERTIFICATE [--expect=ANSWER]
check() {
  checked=$((checked + 1))
  reply=$("$checker" ${3:+"$3"} -- "$1" "$evidence/$2" 2>&1) || fault "$1" "$reply"
}

)sh";

constexpr std::string_view kRecheckEnd = R"sh(
echo "certificates checked: $checked, faults: $faults"
[ "$checked" -gt 0 ] && [ "$faults" -eq 0 ]
)sh";

std::string recheck_lines(const Problem& problem) {
  const Finding& finding = problem.finding;
  const std::string path = shell_word(problem.path == "-" ? "./-" : problem.path);
  std::string lines;
  for (std::size_t i = 0; i < finding.digests.size(); ++i) {
    lines +=
        "digest " + (i == 0 ? path : shell_word(finding.includes[i - 1])) + " " + shell_word(finding.digests[i]) + "\n";
  }
  if (!finding.certificate.empty()) {
    lines += "check " + (finding.script.empty() ? path : "\"$evidence\"/" + shell_word(finding.script)) + " " +
             shell_word(finding.certificate);
    if (finding.verdict != Verdict::Mixed) lines.append(" --expect=").append(describe(finding.verdict));
    lines += '\n';
  }
  if (!problem.passed()) lines += "fault " + path + " " + shell_word(printable(problem.shortfall)) + "\n";
  return lines;
}

/// The strings that follow a key in a line of our own JSON, as they are spelled there.
std::vector<std::string> strings_after(std::string_view line, std::string_view key) {
  const std::string start = json_string(key) + ": \"";
  std::vector<std::string> strings;
  for (std::size_t at = 0; (at = line.find(start, at)) != std::string_view::npos;) {
    const std::size_t first = at += start.size();
    while (at < line.size() && line[at] != '"') at += line[at] == '\\' ? 2 : 1;
    strings.emplace_back(line.substr(first, at - first));
  }
  return strings;
}

}  // namespace

std::string certificate_folder(const std::string& evidence) {
  return evidence.empty() ? "" : evidence + "/" + std::string(kCertificateFolder);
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

Evidence::Evidence(const std::string& folder) : folder_(absolute_path(folder)), lock_(lock_folder(folder)) {
  read_manifest();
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

void Evidence::read_manifest() {
  const std::optional<std::string> text = read_if_present(folder_ + "/manifest.json");
  if (!text) return;
  // With the certificates' folder beside it, it is ours however damaged it is.
  if (!exists(certificate_folder(folder_)) && strings_after(*text, "solver").empty()) {
    throw FileError(folder_ + " holds a manifest.json that is not a gate's");
  }
  for (const std::string_view line : split_lines(*text)) {
    const std::vector<std::string> paths = strings_after(line, "path");
    if (paths.empty()) continue;
    Listed listed{strings_after(line, "sha256"), strings_after(line, "certificate")};
    for (std::string& script : strings_after(line, "script")) listed.files.push_back(std::move(script));
    listed_['"' + paths.front() + '"'] = std::move(listed);
  }
}

bool Evidence::has_changed(const Problem& problem) const {
  const auto found = listed_.find(json_string(problem.path));
  if (found == listed_.end()) return false;
  // Where a run ended before it had read the includes, only the input's own digest is known.
  const std::vector<std::string>& before = found->second.digests;
  const std::vector<std::string>& now = problem.finding.digests;
  for (std::size_t i = 0; i < before.size() && i < now.size(); ++i) {
    if (before[i] != now[i]) return true;
  }
  return false;
}

void Evidence::seal(const Report& report) const {
  std::string script(kRecheckStart);
  for (const Problem& problem : report.problems) script += recheck_lines(problem);
  write_atomically(folder_ + "/recheck.sh", script.append(kRecheckEnd));
  write_atomically(folder_ + "/manifest.json", manifest(report));
  remove_superseded(report);
}

void Evidence::remove_superseded(const Report& report) const {
  std::set<std::string> superseded;
  for (const Problem& problem : report.problems) {
    if (!has_changed(problem)) continue;
    const std::vector<std::string>& files = listed_.find(json_string(problem.path))->second.files;
    superseded.insert(files.begin(), files.end());
  }
  for (const Problem& problem : report.problems) {
    superseded.erase(problem.finding.certificate);
    superseded.erase(problem.finding.script);
  }
  // By the folder's own names, so that a forged manifest can reach nothing outside it.
  const std::string folder = certificate_folder(folder_);
  for (const std::string& name : list_folder(folder)) {
    if (superseded.contains(std::string(kCertificateFolder) + name)) std::remove((folder + name).c_str());
  }
}

}  // namespace probant::tools::gate
