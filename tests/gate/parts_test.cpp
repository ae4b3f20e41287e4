// What the gate is built from: processes, files, digests, escaping, and the runner of tasks.
#include <algorithm>
#include <filesystem>

#include "solver/base/child.hpp"
#include "solver/input/error.hpp"
#include "solver/tools/cluster/runner.hpp"
#include "solver/tools/cluster/slurm.hpp"
#include "solver/tools/common/files.hpp"
#include "solver/tools/common/json.hpp"
#include "solver/tools/common/json_value.hpp"
#include "solver/tools/common/processes.hpp"
#include "solver/tools/common/record.hpp"
#include "solver/tools/common/sha256.hpp"
#include "solver/tools/common/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/programs.hpp"

namespace probant::tools {
namespace {

using Strings = std::vector<std::string>;

Invocation shell(const std::string& script, const std::string& folder = "") {
  return {.command = {"sh", "-c", script}, .folder = folder};
}

TEST_CASE("JSON is written in each spacing") {
  const auto text = [](JsonWriter::Spacing outer, JsonWriter::Spacing inner) {
    JsonWriter json(inner);
    json.object(outer).key("a\"").array().number(1).boolean(true).string_or_null("").end();
    return json.key("b").object().key("c").decimal(0.5, 2).end().end().finish();
  };
  using enum JsonWriter::Spacing;
  CHECK(text(Tight, Tight) == "{\"a\\\"\":[1,true,null],\"b\":{\"c\":0.50}}\n");
  CHECK(text(Lines, Spaced) == "{\n  \"a\\\"\": [1, true, null],\n  \"b\": {\"c\": 0.50}\n}\n");
}

TEST_CASE("JSON is read as it is written, and as other programs rewrite it") {
  const std::string odd = "é\"\\\n\xFF\\x41";
  JsonWriter writer(JsonWriter::Spacing::Lines);
  writer.object().key("a").strings({odd, ""}).key("n").number(UINT64_MAX).key("d").decimal(0.5, 2).key("z").null();
  const JsonValue json = JsonValue::parse(writer.key("t").boolean(true).end().finish());
  CHECK(json["a"].strings() == Strings{odd, ""});
  CHECK((json["n"].natural() == UINT64_MAX && json["d"].number() == 0.5 && json["t"].boolean()));
  CHECK((json["z"].is_null() && json["absent"]["deeper"].items().empty()));
  CHECK(JsonValue::parse(R"( "\u00e9\u20AC\ud83d\ude00\/\t" )").string() == "é€😀/\t");
  CHECK_THROWS_AS(json["d"].natural(), input::SyntaxError);
  CHECK_THROWS_AS(json["n"].string(), input::SyntaxError);
  for (const std::string& text : Strings{"", "{", "[1,]", "{\"a\" 1}", "{1: 1}", "\"a", "\"\\", "\"\\q\"", "\"\\u12\"",
                                         "1 1", "nul", std::string(100000, '[')}) {
    CAPTURE(text);
    CHECK_THROWS_AS(JsonValue::parse(text), input::SyntaxError);
  }
}

TEST_CASE("a child gets its descriptors even where their numbers cross") {
  Pipe first = Pipe::make();
  Pipe second = Pipe::make();
  const int one = first.writing.number();
  const int other = second.writing.number();
  Child child;
  child.start({{"sh", "-c", "echo x >/dev/fd/" + std::to_string(one) + "; echo y >/dev/fd/" + std::to_string(other)},
               {{one, other}, {other, one}}});
  REQUIRE(child.wait().code == 0);
  std::string text;
  read_some(first.reading.number(), text, "a pipe");
  read_some(second.reading.number(), text, "a pipe");
  CHECK(text == "y\nx\n");
}

TEST_CASE("a process gives its streams and its end") {
  const test::Scratch scratch;
  Invocation invocation = shell("cat; cat in >&2; exit 3", scratch.path(""));
  invocation.input_path = scratch.write("in", std::string(200000, 'x'));
  invocation.kept_bytes = 150000;
  const Outcome outcome = run_process(invocation);
  CHECK(outcome.describe_end() == "exit code 3");
  CHECK(outcome.out.size() == 150000);
  CHECK(outcome.err.size() == 150000);
  CHECK(outcome.truncated);

  CHECK(run_process(shell("kill -9 $$")).code == -9);
  CHECK(run_process({.command = {"sh", "-c", "ulimit -v"}, .megabytes = 100}).out == "102400\n");
  CHECK(run_process({.command = {"sleep", "600"}, .seconds = 0.01}).timed_out);
  CHECK_THROWS_AS(run_process({.command = {scratch.path("absent")}}), FileError);
}

TEST_CASE("a process takes its own children with it") {
  const test::Scratch scratch;
  // The second flock waits until no process holds the lock.
  CHECK(run_process(shell("exec 9>lock; flock 9; sleep 600 &", scratch.path(""))).succeeded());
  CHECK(run_process(shell("flock -w 300 lock true", scratch.path(""))).succeeded());
}

TEST_CASE("of several processes the first to end is returned") {
  Processes processes;
  processes.start(1, shell("sleep 600"));
  processes.start(2, shell("echo two"));
  const Processes::Finished finished = processes.wait();
  CHECK(finished.tag == 2);
  CHECK(finished.outcome.out == "two\n");
  CHECK_FALSE(processes.wait_for(0));
  CHECK(processes.running() == 1);
}

TEST_CASE("folders give their problems in order, each once") {
  const test::Scratch scratch;
  for (const char* folder : {"in/deep", "in/.git", "in/out"}) make_folders(scratch.path(folder));
  for (const char* name : {"b.smt2", "a.CNF.gz", "notes.txt", "deep/c.p", ".git/d.smt2", "out/e.smt2"}) {
    scratch.write(std::string("in/") + name, "");
  }
  std::filesystem::create_symlink("..", scratch.path("in/deep/loop"));
  std::filesystem::create_symlink("absent", scratch.path("in/z.smt2"));
  Strings found = collect_problems({scratch.path("in"), scratch.path("in/b.smt2"), scratch.path("in/notes.txt")},
                                   {scratch.path("in/out")});
  for (std::string& path : found) path.erase(0, scratch.path("in/").size());
  CHECK(found == Strings{"a.CNF.gz", "b.smt2", "deep/c.p", "z.smt2", "notes.txt"});
  CHECK(collect_problems({scratch.path("in/out")}, {scratch.path("in/out")}).size() == 1);
  CHECK_THROWS_AS(collect_problems({scratch.path("absent")}), FileError);
}

TEST_CASE("digests are those of sha256sum") {
  const test::Scratch scratch;
  for (const std::size_t size : {0, 1, 55, 56, 63, 64, 65, 100001}) {
    std::string bytes;
    for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(i * 131 + size);
    const std::string expected = test::run({"sha256sum"}, bytes).out.substr(0, 64);
    CHECK(sha256(bytes) == expected);
    CHECK(sha256_of_file(scratch.write("bytes", bytes)) == expected);
  }
}

TEST_CASE("a record is one line whatever it holds") {
  const Strings texts = {"", "a\tb\nc\\", "\\t", std::string(1, '\0')};
  RecordWriter writer;
  writer(texts, -3, 0.5, true);
  const std::string line = writer.line();
  CHECK(split_lines(line).size() == 1);
  Strings read;
  int number = 0;
  double half = 0;
  bool yes = false;
  RecordReader reader(line);
  reader(read, number, half, yes);
  CHECK((read == texts && number == -3 && half == 0.5 && yes));
  CHECK_THROWS_AS(reader(number), BadRecord);
}

TEST_CASE("any bytes stay text") {
  CHECK(printable("é\n\x1B\xC2\x9B\xFF\xC0\x80\xED\xA0\x80\xE2\x82") ==
        R"(é\x0a\x1b\xc2\x9b\xff\xc0\x80\xed\xa0\x80\xe2\x82)");
  CHECK(markup("<a href='x'>\"&\xEF\xBF\xBF") == R"(&lt;a href=&#39;x&#39;&gt;&quot;&amp;\xef\xbf\xbf)");
  CHECK(json_string("é\"\\\n\xFF") == R"("é\"\\\u000a\\xff")");
  const std::string word = "a 'b' $(c) \"d\"\n\\";
  CHECK(test::run({"sh", "-c", "printf %s " + shell_word(word)}).out == word);
}

TEST_CASE("batches are sized to the site") {
  using cluster::Site;
  const Site site = Site::read(
      "MaxArraySize            = 1001\nMaxJobCount             = 10000\n"
      "SchedulerParameters     = batch_sched_delay=9,max_array_tasks=500\n",
      "1/31/0/32\n");
  CHECK(site.count_batches(10, 0.01) == 10);      // no batch is empty
  CHECK(site.count_batches(10000, 0.01) == 32);   // every processor has one
  CHECK(site.count_batches(10000, 1) == 100);     // each runs ten times the delay and the launch
  CHECK(site.count_batches(200, 1000) == 200);    // a long task is a batch
  CHECK(site.count_batches(10000, 1000) == 500);  // the limit of an array
  CHECK(Site::read("MaxArraySize = 0\n", "").count_batches(5, 1000) == 1);
}

TEST_CASE("a runner repeats what is killed, a bounded number of times, and resumes") {
  const test::Scratch scratch;
  const std::string folder = scratch.path("shared");
  cluster::Settings settings;
  settings.jobs = 1;
  const Invocation counted = shell("echo >>runs; wc -l <runs", scratch.path(""));
  {
    cluster::Runner runner(folder, settings);
    CHECK_THROWS_AS(cluster::Runner(folder, settings), FileError);
    runner.add(7, shell("echo >>kills; kill -9 $$", scratch.path("")));
    CHECK(test::contains(runner.wait().loss, "signal 9"));
    CHECK(test::read_file(scratch.path("kills")) == "\n\n\n");
    runner.add(8, counted, "inputs");
    CHECK(runner.wait().outcome.out == "1\n");
    REQUIRE(runner.retry(8));
    CHECK(runner.wait().outcome.out == "2\n");
    CHECK(runner.unfinished() == 0);
  }
  cluster::Runner runner(folder, settings);
  runner.add(1, counted, "inputs");
  CHECK(runner.wait().outcome.out == "2\n");
  runner.add(2, counted, "other inputs");
  CHECK(runner.wait().outcome.out == "3\n");
}

}  // namespace
}  // namespace probant::tools
