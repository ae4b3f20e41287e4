import Spec.Values

/-!
# Commands, and the stack of assertions

SMT-LIB 2.6, sections 3.9, 4.1 and 4.2. Commands that only print are passed over. So is every option, but for
`:global-declarations` and those with which z3 would read the script otherwise. Nothing checks that a script keeps
to its logic.
-/
namespace Spec

/-- What is left to do of a command, once it is read and its names are in the signature. -/
inductive Command
  | nothing
  | assert (formula : Term)
  | checkSat (assumptions : List Term)
  | push (levels : Nat)
  | pop (levels : Nat)
  | setGlobalDeclarations (isOn : Bool)
  | resetAssertions
  | reset
  | exit

def readSortedVariable : SExpr → Read (String × Srt)
  | .list [name, sort] => return (← readSymbol name, ← readSort [] sort)
  | .reserved word => throw (.unknown word)
  | _ => throw (.illFormed "expected a name and a sort")

def declareSort (name : SExpr) (arity : Nat) : Read Unit := do
  if arity > 1000 then throw (.unsupported "a sort of more than 1,000 arguments")
  let body := ((List.range arity).map Srt.parameter).foldl .applied (.declared (← freshNumber))
  addSort (← readSymbol name) ⟨arity, body⟩

def defineSort (name : SExpr) (parameters : List SExpr) (body : SExpr) : Read Unit := do
  let parameters ← parameters.mapM readSymbol
  requireDifferent parameters
  addSort (← readSymbol name) ⟨parameters.length, ← readSort parameters body⟩

def declareFunction (name : SExpr) (domain : List SExpr) (range : SExpr) : Read Unit := do
  discard <| addFunction (← readSymbol name) (← domain.mapM (readSort [])) (← readSort [] range) (isDefined := false)

def defineFunction (name : SExpr) (parameters : List SExpr) (range body : SExpr) : Read Unit := do
  let parameters ← parameters.mapM readSortedVariable
  requireDifferent (parameters.map (·.1))
  let range ← readSort [] range
  let (body, sort) ← readTerm (Scope.bind {} parameters) body
  require (sort.fits range) "the body has the wrong sort"
  discard <| addDefinition (← readSymbol name) parameters range body

/-- Whether z3 gives a script another meaning with this setting. It takes `-` and `.` for `_`, and ignores case. -/
def changesMeaning (option : String) (value : List SExpr) : Bool :=
  let name := option.map fun c => if c = '-' || c = '.' then '_' else c.toLower
  let isAmong (names : List String) := names.any (name.endsWith ·)
  isAmong ["global_decls", "numeral_as_real", "ignore_int", "array_weak"] && !(value matches [.symbol "false"]) ||
    isAmong ["array_extensional", "hi_div0"] && !(value matches [.symbol "true"])

/-- Whether the command is well formed, and only prints or says how to print and search. -/
def isPassedOver (name : String) (arguments : List SExpr) : Bool :=
  arguments.all SExpr.isValid && match name, arguments with
    | "set-option", .keyword option :: value => value.length ≤ 1 && !changesMeaning option value
    | "set-info", .keyword _ :: value => value.length ≤ 1
    | "echo", [.string] | "get-value", [.list _]
    | "get-info", [.keyword _] | "get-option", [.keyword _] => true
    | _, [] => name.startsWith "get-"
    | _, _ => false

/--
Beyond the standard, an assumption may be any formula, and `define-const` is a `define-fun` without parameters. `push`
and `pop` without a numeral mean 1, and `declare-sort` without one means 0.
-/
def readCommand (name : String) (arguments : List SExpr) : Read Command :=
  let only (declaration : Read Unit) : Read Command := do declaration; return .nothing
  match name, arguments with
  | "assert", [formula] => return .assert (← readFormula formula)
  | "declare-fun", [name, .list domain, range] => only (declareFunction name domain range)
  | "declare-const", [name, sort] => only (declareFunction name [] sort)
  | "define-fun", [name, .list parameters, range, body] => only (defineFunction name parameters range body)
  | "define-const", [name, sort, body] => only (defineFunction name [] sort body)
  | "declare-sort", [name, .numeral arity] => only (declareSort name arity)
  | "declare-sort", [name] => only (declareSort name 0)
  | "define-sort", [name, .list parameters, body] => only (defineSort name parameters body)
  | "declare-fun", [_, .list (.reserved "par" :: _)] | "define-fun", [_, .list (.reserved "par" :: _)] =>
    throw (.unknown "par")
  | "set-logic", [.symbol _] => do
    if (← get).signature.isEmpty then return .nothing else throw (.unsupported "set-logic after a declaration")
  | "check-sat", [] => return .checkSat []
  | "check-sat-assuming", [.list assumptions] => return .checkSat (← assumptions.mapM readFormula)
  | "push", [.numeral levels] => return .push levels
  | "push", [] => return .push 1
  | "pop", [.numeral levels] => return .pop levels
  | "pop", [] => return .pop 1
  | "reset-assertions", [] => return .resetAssertions
  | "reset", [] => return .reset
  | "exit", [] => return .exit
  | "set-option", [.keyword "global-declarations", .symbol "true"] => return .setGlobalDeclarations true
  | "set-option", [.keyword "global-declarations", .symbol "false"] => return .setGlobalDeclarations false
  | "set-option", .keyword "global-declarations" :: _ => throw (.illFormed "expected true or false")
  | _, _ =>
    if isPassedOver name arguments then return .nothing
    else if name.startsWith "get-" || name.startsWith "set-" || name = "echo" then
      throw (.unsupported s!"this form of {name}")
    else throw (.unknown name)

/-- The state of a solver. The first level of the stack is level 0. -/
structure State where
  signature : Signature := {}
  /-- For each level after the first, the signature before its `push`; the last level first. -/
  saved : List Signature := []
  level : Nat := 0
  /-- Each with its level; the last first. -/
  assertions : List (Nat × Formula) := []
  areDeclarationsGlobal : Bool := false
  /-- All that were ever made, the last first. Only their names go out of scope. -/
  definitions : List Definition := []
  nextNumber : Nat := 0

/-- Reads a command, which may declare and define names. Also gives those definitions. -/
def State.read (state : State) : SExpr → Except Failure (Command × List Definition × State)
  | .list (.symbol name :: arguments) =>
    match readCommand name arguments { signature := state.signature, nextNumber := state.nextNumber } with
    | .ok command { signature, nextNumber, definitions } =>
      .ok (command, definitions, { state with signature, nextNumber, definitions := definitions ++ state.definitions })
    | .error failure _ => .error failure
  | _ => .error (.illFormed "expected a command")

def State.execute (state : State) : Command → Except Failure State
  | .nothing | .checkSat _ | .exit => .ok state
  | .assert term => .ok { state with assertions := (state.level, ⟨state.definitions, term⟩) :: state.assertions }
  | .push levels =>
    if levels > 1000000 then .error (.unsupported "a push of more than 1,000,000 levels")
    else .ok { state with level := state.level + levels, saved := List.replicate levels state.signature ++ state.saved }
  | .pop levels =>
    if levels > state.level then .error (.illFormed "a pop of more levels than are open") else
    let level := state.level - levels
    let earlier := (state.signature :: state.saved).drop levels
    .ok { state with
      level
      saved := earlier.tail
      signature := if state.areDeclarationsGlobal then state.signature else earlier.headD {}
      assertions := state.assertions.dropWhile (·.1 > level) }
  | .setGlobalDeclarations isOn =>
    -- The standard allows it only at the start.
    if isOn = state.areDeclarationsGlobal || (state.level = 0 && state.signature.isEmpty)
      then .ok { state with areDeclarationsGlobal := isOn }
    else .error (.unsupported "a change of :global-declarations after a declaration or a push")
  | .resetAssertions =>
    let signature := if state.areDeclarationsGlobal then state.signature else {}
    .ok { state with level := 0, saved := [], assertions := [], signature }
  | .reset => .ok { definitions := state.definitions, nextNumber := state.nextNumber }

/-- What a `check-sat` asks about: all assertions on the stack, and its own assumptions. -/
def State.formulas (state : State) (assumptions : List Term) : List Formula :=
  assumptions.map (⟨state.definitions, ·⟩) ++ state.assertions.map (·.2)

/-- The formulas of each query, up to `exit` or the end. A failure ends the list, as `none`. -/
def State.queries (state : State) : List Located → List (Option (List Formula))
  | [] => []
  | first :: rest =>
    match state.read first.expression with
    | .error _ => [none]
    | .ok (.exit, _, _) => []
    | .ok (.checkSat assumptions, _, state) => some (state.formulas assumptions) :: state.queries rest
    | .ok (command, _, state) =>
      match state.execute command with
      | .error _ => [none]
      | .ok state => state.queries rest

end Spec
