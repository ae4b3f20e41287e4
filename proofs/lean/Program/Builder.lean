import Program.Table

/-! # Core terms: how each operator is read (section 1 of FORMAT.md) -/
namespace Program
open Spec

@[inline] def make (operator : Operator) (arguments : List Literal) : Build Literal :=
  intern (.operator operator) arguments

def Node.number? (node : Node) : Option Rat :=
  match node.head with
  | .operator (.numeral value) => some value
  | .operator (.decimal value) => some value
  | _ => none

/-- An `Int` becomes a `Real`, and any other term stays. -/
def asReal (term : Literal) : Build Literal := do
  let node ← nodeOf term
  match node.head, node.sort with
  | .operator (.numeral value), _ => make (.decimal value) []
  | _, .int => make .toReal [term]
  | _, _ => pure term

/-- The term as one of this sort. -/
def convert (term : Literal) (sort : Srt) : Build Literal := do
  let term ← if sort matches .real then asReal term else pure term
  demand ((← sortOf term) = sort) "an argument has the wrong sort"
  return term

def convertAll : List Literal → List Srt → Build (List Literal)
  | [], [] => pure []
  | term :: terms, sort :: sorts => do return (← convert term sort) :: (← convertAll terms sorts)
  | _, _ => reject "wrong number of arguments"

def disjunction : List Literal → Build Literal
  | [] => pure falseLiteral
  | [only] => pure only
  | literals => make .or literals

def conjunction (literals : List Literal) : Build Literal := do return negate (← disjunction (literals.map negate))

/-- The order of the sides leaves no trace. -/
@[inline] def sides (a b : Literal) : List Literal := if a ≤ b then [a, b] else [b, a]

def equality (a b : Literal) : Build Literal := make .equal (sides a b)

def disequality (a b : Literal) : Build Literal := do return negate (← equality a b)

def atMost (a b : Literal) : Build Literal := make .le [a, b]

def lessThan (a b : Literal) : Build Literal := do return negate (← atMost b a)

@[specialize] def links (relation : Literal → Literal → Build Literal) : List Literal → Build (List Literal)
  | first :: second :: rest => do return (← relation first second) :: (← links relation (second :: rest))
  | _ => pure []

@[inline] def chain (relation : Literal → Literal → Build Literal) (terms : List Literal) : Build Literal := do
  conjunction (← links relation terms)

def negatePremises : List Literal → List Literal
  | [] => []
  | [conclusion] => [conclusion]
  | premise :: rest => negate premise :: negatePremises rest

def opposite (term : Literal) : Build Literal := do
  match (← nodeOf term).head with
  | .operator (.numeral value) => make (.numeral (-value)) []
  | .operator (.decimal value) => make (.decimal (-value)) []
  | _ => make .minus [term]

/-- Squaring again and again would fill any memory. -/
def requireModest (value : Rat) : Build Unit :=
  demand (value.num.natAbs.log2 + value.den.log2 < 33554432) "a number has more than 2^25 bits"

def quotient (a b : Literal) : Build Literal := do
  match (← nodeOf a).number?, (← nodeOf b).number? with
  | some x, some y => if y = 0 then make .divide [a, b] else do requireModest (x / y); make (.decimal (x / y)) []
  | _, _ => make .divide [a, b]

/-- The 0 of a term's sort. -/
def zeroLike (term : Literal) : Build Literal := do
  if (← sortOf term) matches .real then make (.decimal 0) [] else make (.numeral 0) []

/-- The arguments are well sorted, and converted. -/
def reduce (operator : Operator) (arguments : List Literal) : Build Literal :=
  match operator, arguments with
  | .true, _ => pure trueLiteral
  | .false, _ => pure falseLiteral
  | .not, [a] => pure (negate a)
  | .or, _ => disjunction arguments
  | .and, _ => conjunction arguments
  | .implies, _ => disjunction (negatePremises arguments)
  | .xor, a :: rest => Build.fold disequality a rest
  | .equal, _ => chain equality arguments
  | .distinct, [a, b] => disequality a b
  | .le, _ => chain atMost arguments
  | .ge, _ => chain (fun a b => atMost b a) arguments
  | .lt, _ => chain lessThan arguments
  | .gt, _ => chain (fun a b => lessThan b a) arguments
  | .plus, [a] | .times, [a] | .toReal, [a] => pure a
  | .minus, [a] => opposite a
  | .divide, a :: rest => Build.fold quotient a rest
  | .div, a :: rest => Build.fold (fun a b => make .div [a, b]) a rest
  | .abs, [a] => do make .ite [← atMost (← zeroLike a) a, a, ← opposite a]
  | .isInt, [a] => do equality (← asReal (← make .toInt [a])) a
  | .divisible n, [a] => do
    demand (n ≠ 0) "the divisor must be positive"
    equality (← make .mod [a, ← make (.numeral n) []]) (← make (.numeral 0) [])
  | _, _ => make operator arguments

def apply (operator : Operator) (arguments : List Literal) : Build Literal := do
  let sorts ← Build.map sortOf arguments
  demand (operator.result sorts).isSome "the arguments have the wrong sorts or number"
  let needsReals := operator matches .divide | .toReal | .toInt | .isInt || sorts.any (· matches .real)
  reduce operator (← if needsReals then Build.map asReal arguments else pure arguments)

end Program
