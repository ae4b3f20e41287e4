import Program

/-! # The command line: it reads two files, calls `Program.check`, and prints the outcome. -/
open Program

def help := "Checks a certificate against an SMT-LIB or DIMACS input, by a machine-verified program.
Usage: probant-verified [--expect sat|unsat] INPUT CERTIFICATE

  INPUT                 The problem, or - for standard input
  CERTIFICATE           A certificate; for DIMACS also LRAT, or a solver's s and v lines
  --expect sat|unsat    Fail unless every answer is this one
  -h,--help             Print this help
  --version             Print the version

Prints one line a query: verified sat, verified unsat or unverified; or rejected: with the reason; or unsupported:
with what only probant-check can check.
Exits with 0 if there is a query and all are verified as expected, 2 for a wrong call or an unreadable file,
and 1 otherwise."

structure Call where
  expected : Option Verdict := none
  files : List String := []
  /-- A flag that only `probant-check` has. -/
  foreignFlag : Option String := none

def Call.expect (call : Call) (word : String) : Except String Call :=
  match call.expected, word with
  | some _, _ => .error "--expect is given twice"
  | none, "sat" => .ok { call with expected := some .sat }
  | none, "unsat" => .ok { call with expected := some .unsat }
  | none, _ => .error "--expect takes sat or unsat"

def Call.read (call : Call) : List String → Except String Call
  | [] => .ok call
  | "--" :: files => .ok { call with files := call.files ++ files }
  | "--expect" :: word :: rest => do (← call.expect word).read rest
  | "--replies" :: _ :: rest => read { call with foreignFlag := "--replies" } rest
  | word :: rest =>
    if let some answer := word.dropPrefix? "--expect=" then do (← call.expect answer.copy).read rest
    else if word matches "--cores" | "--dialogue" | "--strict" || word.startsWith "--replies=" then
      read { call with foreignFlag := word } rest
    else if word.startsWith "-" && word != "-" then .error s!"unknown flag {word}"
    else read { call with files := call.files ++ [word] } rest

def readFile (path : String) : IO ByteArray := do
  if path = "-" then (← IO.getStdin).readBinToEnd else IO.FS.readBinFile path

/-- By the first bytes of gzip, xz, bzip2, zstd and UTF-16. -/
def isEncoded (bytes : ByteArray) : Bool :=
  let marks := ["\x1F\x8B", "\xFD7zXZ", "BZh", "\x28\xB5\x2F\xFD", "\xFF\xFE", "\xFE\xFF"]
  marks.any ((Spec.slice bytes 0 5).startsWith ·) || Spec.slice bytes 1 3 = "\x2A\x4D\x18"

/--
Writes backslashes, and all but printable ASCII, as `\0A`, so that no name can forge a verdict. A character is a byte.
-/
def oneLine (text : String) : ByteArray :=
  let digit (value : Nat) := value.digitChar.toUpper.toUInt8
  text.foldl (init := .empty) fun line c =>
    if c < ' ' || c > '~' || c = '\\'
      then line.push '\\'.toUInt8 |>.push (digit (c.toNat / 16)) |>.push (digit (c.toNat % 16))
    else line.push c.toUInt8

/-- Reading a numeral takes quadratic time. -/
def hasLongNumeral (bytes : ByteArray) : Bool :=
  let stride := 50000
  (bytes.size / stride).any fun i _ => Spec.runLength Char.isDigit bytes (i * stride) ≥ stride

def report (outcome : Outcome) (expected : Option Verdict) : IO UInt32 := do
  let verdicts := outcome.verdicts.map fun
    | .sat => "verified sat"
    | .unsat => "verified unsat"
    | .unverified => "unverified"
  let refusal := outcome.refusal.map fun
    | .rejected reason => s!"rejected: {reason}"
    | .unsupported what => s!"unsupported: {what}"
  let out ← IO.getStdout
  for line in verdicts ++ refusal.toList do out.write ((oneLine line).push '\n'.toUInt8)
  out.flush
  if refusal.isSome then return 1
  let shortfall :=
    if outcome.verdicts.isEmpty then some "there is no query"
    else if outcome.verdicts.contains .unverified then some "a query is not verified"
    else if expected.any fun answer => outcome.verdicts.any (· ≠ answer) then some "an answer is not the expected one"
    else none
  let some reason := shortfall | return 0
  IO.eprintln s!"probant-verified: {reason}"
  return 1

def run (words : List String) : IO UInt32 := do
  if words = ["-h"] || words = ["--help"] then IO.println help; return 0
  if words = ["--version"] then
    IO.println s!"probant-verified, for certificates of format version 1\nbuilt with Lean {Lean.versionString}"
    return 0
  let call ← IO.ofExcept (Call.read {} words)
  let [inputPath, certificatePath] := call.files | throw (.userError "give two files: the input and the certificate")
  if inputPath = "-" && certificatePath = "-" then throw (.userError "the input and the certificate are one stream")
  let input ← readFile inputPath
  let certificate ← readFile certificatePath
  if let some flag := call.foreignFlag then report ⟨[], some (.unsupported s!"the flag {flag}")⟩ none
  else if isEncoded input || isEncoded certificate then report ⟨[], some (.unsupported "compression")⟩ none
  else if hasLongNumeral input || hasLongNumeral certificate then
    report ⟨[], some (.unsupported "a numeral of 50,000 digits or more")⟩ none
  else report (check input certificate) call.expected

def main (words : List String) : IO UInt32 :=
  try run words catch error =>
    IO.eprintln s!"probant-verified: {error}"
    return 2
