import Std.Data.HashMap.Basic
import Spec.Terms
import Program.Builder

/-!
# From the terms of the specification to core terms

`let` is expanded by sharing. The body of a definition is built once, over variables, and a call substitutes for those.
-/
namespace Program
open Spec

/-- The variable with index `i` becomes `values[i]`. `done` has the results so far, by the nodes' indices. -/
def substitute (values : Array Literal) :
    (fuel : Nat) → Literal → (done : Std.HashMap Nat Literal) → Build (Literal × Std.HashMap Nat Literal)
  | 0, _, _ => .refuse outOfFuel
  | fuel + 1, term, done => do
    let node ← nodeOf term
    if node.reach = 0 then return (term, done) else
    match done[term / 2]? with
    | some result => return (withSignOf term result, done)
    | none =>
      let (arguments, done) ← Build.mapWith (substitute values fuel) node.arguments.toList done
      let result ← match node.head with
        | .operator operator => apply operator arguments
        | .call number range => intern (.call number range) arguments
        | .variable index sort =>
          if h : index < values.size then convert values[index] sort else reject "no such variable"
        | .element .. => reject "an element has no variables"
      return (withSignOf term result, done.insert (term / 2) result)

structure Body where
  domain : List Srt
  term : Literal

/-- By the numbers of the functions. -/
abbrev Bodies := Std.HashMap Nat Body

def call (bodies : Bodies) (function : FunctionSymbol) (arguments : List Literal) : Build Literal := do
  if !function.isDefined then
    intern (.call function.number function.range) (← convertAll arguments function.domain)
  else match bodies[function.number]? with
  | none => reject "a function has no definition"
  | some body =>
    let arguments ← convertAll arguments body.domain
    if arguments.isEmpty then return body.term else
    return (← substitute arguments.toArray plenty body.term {}).1

abbrev Variables := Std.TreeMap String Literal

def Variables.bind (variables : Variables) : List String → List Literal → Variables
  | name :: names, value :: values => Variables.bind (variables.insert name value) names values
  | _, _ => variables

mutual

def translate (bodies : Bodies) (variables : Variables) : Term → Build Literal
  | .operator operator arguments => do apply operator (← translateAll bodies variables arguments)
  | .call function arguments => do call bodies function (← translateAll bodies variables arguments)
  | .variable name =>
    match variables[name]? with
    | some value => pure value
    | none => reject "a variable is not bound"
  | .let names values body => do translate bodies (variables.bind names (← translateAll bodies variables values)) body

def translateAll (bodies : Bodies) (variables : Variables) : List Term → Build (List Literal)
  | [] => pure []
  | first :: rest => do return (← translate bodies variables first) :: (← translateAll bodies variables rest)

end

def translateFormula (bodies : Bodies) (term : Term) : Build Literal := do convert (← translate bodies {} term) .bool

def parametersFrom (index : Nat) : List Srt → Build (List Literal)
  | [] => pure []
  | sort :: sorts => do return (← intern (.variable index sort) []) :: (← parametersFrom (index + 1) sorts)

/-- The definitions come last first. -/
def define (bodies : Bodies) : List Definition → Build Bodies
  | [] => pure bodies
  | last :: earlier => do
    let bodies ← define bodies earlier
    let parameters ← parametersFrom 0 last.function.domain
    let term ← convert (← translate bodies (Variables.bind {} last.parameters parameters) last.body) last.function.range
    return bodies.insert last.function.number ⟨last.function.domain, term⟩

end Program
