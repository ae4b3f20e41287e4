// Boogie and Dafny themselves, with probant as their z3. These cases are hidden; `./dev verifiers` installs the two.
#include <regex>

#include "tests/support/catch.hpp"
#include "tests/support/evidence.hpp"

namespace probant::test {
namespace {

std::string verify(const std::string& name, const std::string& source, const std::vector<std::string>& flags = {}) {
  const Scratch scratch;
  std::vector<std::string> command = {"timeout", "300", "boogie", "/nologo", "/z3exe:" + program("probant")};
  if (name.ends_with(".dfy")) {
    command[2] = "dafny";
    command.emplace_back("/compile:0");
  }
  command.insert(command.end(), flags.begin(), flags.end());
  command.push_back(scratch.write(name, source));
  return run(command).out;
}

constexpr const char* kFill = R"(procedure Fill(n: int, a: [int]int) returns (b: [int]int)
  requires n >= 0;
  ensures (forall k: int :: 0 <= k && k < n ==> b[k] == 7);
  ensures (forall k: int :: 0 <= k && k <= n ==> b[k] == 7);
{
  var i: int;
  i := 0; b := a;
  while (i < n) invariant i <= n && (forall k: int :: 0 <= k && k < i ==> b[k] == 7); { b[i] := 7; i := i + 1; }
}
procedure Distance(x: int, y: int) returns (d: int) ensures d >= 0; { if (x < y) { d := y - x; } else { d := x - y; } }
)";

TEST_CASE("Boogie reports exactly the postcondition that fails", "[.verifiers]") {
  const std::string out = verify("fill.bpl", kFill);
  INFO(out);
  CHECK(contains(out, "fill.bpl(4,3): Related location"));
  CHECK(out.ends_with("finished with 1 verified, 1 error\n"));
}

TEST_CASE("Boogie's queries are kept under the names of their procedures", "[.verifiers]") {
  const Scratch scratch;
  run({"env", "PROBANT_CERTIFICATES=" + scratch.path("kept"), "boogie", "/z3exe:" + program("probant"),
       scratch.write("fill.bpl", kFill)});
  CHECK(recheck(scratch.path("kept")).at("dialogue-1") == "unverified\nverified unsat\nverified unsat\n");
  const std::regex goals("unknown\tline \\d+\tFill\nunsat\tline \\d+\tFill\nunsat\tline \\d+\tDistance\n");
  CHECK(std::regex_match(read_file(scratch.path("kept/dialogue-1.goals")), goals));
}

TEST_CASE("Boogie calls no procedure verified that Probant could not read or finish", "[.verifiers]") {
  const std::string unread = verify("unread.bpl", R"(function {:builtin "no-such-operator"} f(int): int;
procedure Wrong(x: int) { assert f(x) > 0; })");
  INFO(unread);
  CHECK(contains(unread, "finished with 0 verified"));
  CHECK_FALSE(unread.ends_with(" 0 errors\n"));
  const std::string stopped = verify("fill.bpl", kFill, {"/z3opt:rlimit=1"});
  INFO(stopped);
  CHECK(contains(stopped, " out of resource\n"));
}

TEST_CASE("Dafny reports exactly the method that is wrong", "[.verifiers]") {
  const std::string out = verify("largest.dfy", R"(method Largest(a: array<int>) returns (m: int)
  requires a.Length > 0
  ensures forall k :: 0 <= k < a.Length ==> a[k] <= m
{
  m := a[0];
  var i := 1;
  while i < a.Length
    invariant i <= a.Length && forall k :: 0 <= k < i ==> a[k] <= m
  { if a[i] > m { m := a[i]; } i := i + 1; }
}
method First(s: seq<int>) returns (x: int) { x := s[0]; }
)");
  INFO(out);
  CHECK(contains(out, "largest.dfy(11,"));
  CHECK(out.ends_with(" verified, 1 error\n"));
}

}  // namespace
}  // namespace probant::test
