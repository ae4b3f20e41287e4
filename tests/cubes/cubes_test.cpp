// Joining by hand, and `--jobs` and `--slurm` as users call them. No Slurm is on the PATH here, so its tasks run
// locally.
#include <csignal>
#include <filesystem>

#include "proofs/bytes.hpp"
#include "proofs/cube_tree.hpp"
#include "proofs/piece.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/cubes/papers.hpp"
#include "tests/cubes/problems.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::test {
namespace {

using Flags = std::vector<std::string>;

Flags operator+(Flags first, const Flags& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Flags on_threads() { return {program("probant"), "--stats", "--jobs", "3", "--solo-steps", "0"}; }

Flags in_tasks(const Scratch& scratch) {
  return Flags{"env", "PATH=/nonexistent", program("probant"), "--stats", "--slurm", "--jobs", "2"} +
         Flags{"--solo-steps", "0", "--cubes", "8", "--shared", scratch.path("shared")};
}

std::uint64_t statistic(const Run& run, const std::string& name) {
  const std::size_t at = run.err.find(name + " ");
  REQUIRE(at != std::string::npos);
  return std::stoull(run.err.substr(at + name.size()));
}

std::string first_line(const Run& run) { return run.out.substr(0, run.out.find('\n')); }

/// Unsatisfiable, and long enough for the helpers to arrive.
std::string hard_cnf() { return random_cnf(220, 1, 45); }

/// All eight clauses over three variables, refuted in four cubes over the first two. Each piece derives one clause,
/// under the same number as the others. The cube `missing` is claimed to be refuted, but its piece is not joined.
Run check_four_cubes(int missing) {
  std::string cnf = "p cnf 3 8\n";
  for (int signs = 0; signs < 8; ++signs) {
    cnf += std::string(signs & 4 ? "1" : "-1") + (signs & 2 ? " 2" : " -2") + (signs & 1 ? " 3" : " -3") + " 0\n";
  }
  const auto start = [](proof::Writer& writer) {
    for (int clause = 0; clause < 8; ++clause) writer.input_clause();
    writer.set_term_count(3);
    return writer.pin();
  };
  api::StringSink certificate;
  proof::Writer joint(certificate);
  const proof::Prefix prefix = start(joint);
  proof::CubeTree tree(&joint, [](proof::CubeTree::Code code) { return code; });
  const auto [left, right] = tree.cut(proof::CubeTree::kRoot, 2);
  const auto [first, second] = tree.cut(left, 4);
  const auto [third, fourth] = tree.cut(right, 4);
  const std::array leaves = {first, second, third, fourth};

  for (proof::ClauseId index = 0; index < 4; ++index) {
    CHECK_FALSE(tree.is_closed(proof::CubeTree::kRoot));
    const std::vector<proof::Literal> cube = tree.cube(leaves[index]);
    api::StringSink steps;
    proof::Writer own(steps);
    start(own);
    const std::array premises = {2 * index + 1, 2 * index + 2};
    const proof::ClauseId id =
        own.rup(std::array{cube[0] ^ 1U, cube[1] ^ 1U}, std::span<const proof::ClauseId>(premises));
    own.flush();
    proof::Piece piece(joint, prefix);
    if (static_cast<int>(index) == missing) {
      CHECK_THROWS_AS(piece.clause(id), proof::ProofError);
      tree.close(leaves[index], cube, proof::kNoClause);
    } else {
      piece.append(steps.text.substr(proof::kBinaryHeader.size()));
      tree.close(leaves[index], cube, piece.clause(id));
    }
    piece.close();
  }
  joint.unsat(tree.finish().value().clause);
  joint.step(proof::Tag::End);
  joint.flush();
  const Scratch scratch;
  return run({program("probant-check"), scratch.write("f.cnf", cnf), scratch.write("f.proof", certificate.text)});
}

TEST_CASE("joined cubes are verified, unless one is missing") {
  CHECK(check_four_cubes(-1).out == "verified unsat\n");
  for (int missing = 0; missing < 4; ++missing) {
    const Run check = check_four_cubes(missing);
    CHECK(check.code == 1);
    CHECK(contains(check.out, "rejected: "));
  }
}

TEST_CASE("a refutation closes the ancestors that it does not look below") {
  proof::CubeTree tree(nullptr, {});
  const auto [left, right] = tree.cut(proof::CubeTree::kRoot, 2);
  const auto [deep, beside] = tree.cut(left, 4);
  tree.close(deep, {2, 10}, proof::kNoClause);
  CHECK(tree.is_closed(beside));
  CHECK(tree.is_closed(tree.cut(beside, 6).first));
  CHECK_FALSE(tree.is_closed(right));
  tree.close(right, {3, 12}, proof::kNoClause);
  CHECK(tree.finish().value().failed == std::vector<proof::CubeTree::Code>{10, 12});
}

TEST_CASE("a piece may not conclude, touch the prefix or cite what it lacks") {
  using namespace std::string_view_literals;
  for (const std::string_view steps : {"\x11\x01"sv, "\x0b\x02\0"sv, "\x21\x01\0\0"sv, "\x21\x07\0\0"sv,
                                       "\x21\x05\0\x0c\0"sv, "\x21\x05\x08\0\0"sv, "\x21\x05\x02"sv, "\x02\x09x"sv}) {
    api::StringSink sink;
    proof::Writer joint(sink);
    CHECK_THROWS_AS(proof::Piece(joint, {3, 4}).append(steps), proof::ProofError);
  }
}

TEST_CASE("several jobs give certificates in every format") {
  const Scratch scratch;
  const std::string file = scratch.write("hard.cnf", hard_cnf());
  const std::string proof = scratch.path("proof");
  std::uint64_t cuts = 0;
  for (const std::string format : {"binary", "text", "lrat", "drat"}) {
    CAPTURE(format);
    const Run solved = run(on_threads() + Flags{file, "--no-check", "--proof", proof, "--proof-format", format});
    CHECK(solved.code == 20);
    cuts += statistic(solved, "cubes.cuts");
    if (format == "drat") REQUIRE(run({program("probant"), "elaborate", file, proof, "-o", proof + ".lrat"}).code == 0);
    CHECK(run({program("probant-check"), file, format == "drat" ? proof + ".lrat" : proof}).out == "verified unsat\n");
  }
  CHECK(cuts > 0);
  CHECK(run(on_threads() + Flags{file, "--no-check"}).code == 20);
}

TEST_CASE("workers may add variables, before the fork and after it") {
  const Scratch scratch;
  const std::string file = scratch.write("pigeons.cnf", crowded_holes(9));
  const std::string proof = scratch.path("proof");
  for (const std::string solo : {"0", "1000"}) {
    const Run solved = run({program("probant"), "--stats", "--jobs", "2", "--solo-steps", solo, file, "--proof", proof,
                            "--proof-format", "lrat"});
    CHECK(solved.code == 20);
    CHECK(statistic(solved, "sat.factored") > 0);
    CHECK(run({program("probant-check"), file, proof}).out == "verified unsat\n");
  }
}

TEST_CASE("threads and tasks give the verified answers of one job") {
  const Scratch scratch;
  std::vector<std::pair<std::string, Flags>> problems = {
      {injection_with_gap(9), {}},
      {crowded_numbers("Real", 7, 5) + "(check-sat)", {}},
      {crowded_numbers("Int", 12, 11) + "(assert (= (+ p0 p1 p2) (* 3 p3) 9))(check-sat)", {}},
      {"(declare-const x (_ BitVec 12))(declare-const y (_ BitVec 12))(define-fun w ((v (_ BitVec 12))) (_ BitVec 24)"
       " ((_ zero_extend 12) v))(assert (= (bvmul (w x) (w y)) (_ bv1000003 24)))(check-sat)",
       {}}};
  for (int seed = 0; seed < 3; ++seed) {
    problems.push_back({random_cnf(180, seed), {}});
    problems.push_back({random_cnf(150, seed), {"--engine", "cdcl", "--inprocess", "2"}});
  }
  std::uint64_t thread_cuts = 0;
  std::uint64_t tasks = 0;
  for (const auto& [text, flags] : problems) {
    CAPTURE(text);
    const std::string file = scratch.write("problem", text);
    const Run alone = run(Flags{program("probant"), file});
    const Run threads = run(on_threads() + flags + Flags{file});
    const Run cluster = run(in_tasks(scratch) + flags + Flags{file});
    for (const Run& spread : {threads, cluster}) {
      CHECK(first_line(spread) == first_line(alone));
      CHECK(statistic(spread, "answers.verified") == 1);
    }
    thread_cuts += statistic(threads, "cubes.cuts");
    tasks += statistic(cluster, "cubes.helpers");
  }
  CHECK(thread_cuts > 0);
  CHECK(tasks > 0);
  CHECK(tools::list_folder(scratch.path("shared")).empty());
}

TEST_CASE("scopes, cores, values and later queries keep working") {
  const Scratch scratch;
  const std::string log = scratch.path("log");
  const std::string script = "(set-option :produce-unsat-cores true)(declare-const free Bool)(push)\n" +
                             crowded_numbers("Real", 7, 6) +
                             "(define-fun low ((x Real)) Bool (< x 6))(assert (! (> p0 (- 1)) :named idle))\n"
                             "(set-option :regular-output-channel \"" +
                             log +
                             "\")(echo \"once\")"
                             "(set-option :regular-output-channel \"stdout\")(push)\n"
                             "(assert (! (and (low p0) (low p1) (low p2) (low p3) (low p4) (low p5)) :named most))\n"
                             "(check-sat-assuming (free (low p6)))(get-unsat-core)(get-unsat-assumptions)\n"
                             "(check-sat)(get-value (p6))(pop)(check-sat-assuming ((low p6)))(pop)(check-sat)\n";
  const std::string file = scratch.write("script.smt2", script);
  const std::string expected = "unsat\n(most (low p6))\n((low p6))\nsat\n((p6 6.0))\nsat\nsat\n";
  for (const Flags& command : {on_threads() + Flags{file, "--core", "minimal"}, on_threads(), in_tasks(scratch)}) {
    std::filesystem::remove(log);
    const Run answered = run(command, script);
    CHECK(answered.out == expected);
    CHECK(statistic(answered, "answers.verified") == 4);
    CHECK(statistic(answered, "cubes.refuted") > 0);
    CHECK(read_file(log) == "\"once\"\n");
  }
}

TEST_CASE("an easy problem, or one with a step limit, starts no helper") {
  const Scratch scratch;
  const Run easy = run({program("probant"), "--stats", "--jobs", "4", scratch.write("easy.cnf", random_cnf(40, 0))});
  CHECK(statistic(easy, "cubes.refuted") + statistic(easy, "cubes.helpers") == 0);

  const Flags limited = {scratch.write("hard.cnf", hard_cnf()), "--steps", "1000", "--proof"};
  CHECK(run(on_threads() + limited + Flags{scratch.path("many")}).out == "s UNKNOWN\n");
  run(Flags{program("probant")} + limited + Flags{scratch.path("one")});
  CHECK(read_file(scratch.path("many")) == read_file(scratch.path("one")));
}

TEST_CASE("limits and Ctrl-C end all jobs") {
  const Scratch scratch;
  const std::string file = scratch.write("endless.smt2", crowded_numbers("Real", 20, 18) + "(check-sat)");
  for (const Flags& command : {on_threads(), in_tasks(scratch)}) {
    CHECK(contains(run(command + Flags{file, "--timeout", "0.2"}).err, "unknown: timeout"));
    CHECK(contains(run(command + Flags{file, "--memory", "1"}).err, "unknown: memout"));
    const Run interrupted =
        run(Flags{"timeout", "--foreground", "--preserve-status", "-s", "INT", "0.3"} + command + Flags{file});
    CHECK(interrupted.code == 128 + SIGINT);
  }
}

TEST_CASE("a slow cube is cut again") {
  const Scratch scratch;
  for (const std::string& text : {hard_cnf(), crowded_numbers("Real", 8, 6) + "(check-sat)"}) {
    const Flags flags = {"--cube-seconds", "0.000001", "--cube-times", scratch.path("times"), "--expect", "unsat"};
    CHECK(run(in_tasks(scratch) + flags + Flags{scratch.write("problem", text)}).code == 0);
    const std::string times = read_file(scratch.path("times"));
    CAPTURE(times);
    CHECK(contains(times, "slow-cube\t"));
  }
}

/// The files of reports that a run leaves when it fails at its first write of the certificate.
std::vector<std::string> break_off(const Scratch& scratch, const std::string& file) {
  REQUIRE(run(in_tasks(scratch) + Flags{file, "--proof", "/dev/full"}).code == 2);
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path("shared"))) {
    if (entry.path().extension() == ".reports") paths.push_back(entry.path());
  }
  REQUIRE_FALSE(paths.empty());
  return paths;
}

TEST_CASE("a run takes up the results of the last one, and believes only the checker") {
  const Scratch scratch;
  const std::string file = scratch.write("hard.cnf", hard_cnf());

  for (const std::string& path : break_off(scratch, file)) {
    std::string bytes = read_file(path);
    bytes[bytes.size() / 2] ^= 1;
    tools::write_atomically(path, bytes);
  }
  CHECK(run(in_tasks(scratch) + Flags{file}).code == 20);

  // Whole files, which claim that their cubes are refuted and leave out the steps.
  for (const std::string& path : break_off(scratch, file)) {
    const std::string bytes = read_file(path);
    tools::cubes::ReportReader reader(bytes);
    tools::cubes::ReportWriter forged(path);
    while (std::optional<sat::cubes::Report> report = reader.next()) {
      report->clauses.assign(report->clauses.size(), 1);
      if (report->kind != sat::cubes::Report::Kind::Steps) forged.write(*report);
    }
    forged.commit();
  }
  const Run refused = run(in_tasks(scratch) + Flags{file});
  CHECK(refused.code == 3);
  CHECK(refused.out == "s UNKNOWN\n");
}

TEST_CASE("the flags of a cluster need --slurm") {
  for (const Flags& flags : {Flags{"--cubes", "4"}, Flags{"--jobs", "0"}, Flags{"--jobs", "100000"}}) {
    CHECK(run(Flags{program("probant")} + flags).code == 2);
  }
}

}  // namespace
}  // namespace probant::test
