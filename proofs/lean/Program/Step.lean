import Program.Refusal

/-! # The steps of a certificate, as they are read. Terms and clauses are still numbers here. -/
namespace Program

inductive Axiom
  | antisymmetry | distinct | polynomial | quotient | floor | productSign

inductive Rule
  | rup
  | farkas (multipliers : Array Rat)
  | congruence (pairs : Array Nat)
  | axiom (name : Axiom) (parameters : Array Nat)

inductive TermStep
  | apply (operator : Spec.SExpr) (arguments : Array Nat)
  | call (name : String) (arguments : Array Nat)
  | integer (value : Rat)
  | real (value : Rat)
  | element (sort : Spec.SExpr) (index : Nat)

/-! A hint for a clause is twice its number. One for a term is one more than that, and has its index from bit 32 on. -/

@[inline] def hintTerm (hint : Nat) : Nat := hint.toUInt32.toNat / 2

@[inline] def hintIndex (hint : Nat) : Nat := hint >>> 32

inductive ModelKind
  | plain | lasting | amended

inductive Step
  | term (number : Nat) (term : TermStep)
  | assume (number literal : Nat)
  | derive (number : Nat) (clause hints : Array Nat) (rule : Rule)
  | delete (clauses : Array Nat)
  | push
  | end
  | unknown
  | unsat (clause : Nat)
  | model (kind : ModelKind)
  | domain (sort : Spec.SExpr) (size : Nat)
  | value (point value : Nat)
  | true (literals : Array Nat)
  | sat

/-- Each tag with its word. -/
def stepWords : List (Nat × String) :=
  let numbered (first : Nat) (words : String) := ((words.splitOn " ").zipIdx first).map Prod.swap
  numbered 32 "assume rup farkas congruence antisymmetry distinct polynomial quotient floor product-sign symmetry" ++
  numbered 1 "apply call Int Real element" ++
  numbered 8 "delete push end symmetric pick" ++
  numbered 16 "unknown unsat unsat-minimal model domain value true sat define refute lasting-model amend" ++
  numbered 48 "circuit bitwise bv-polynomial conversion bv-quotient" ++
  numbered 56 "written unwritten same-rest extensionality constructors field clash acyclic instance skolem specialize \
    suppose variable forall par choice unfold float-bounds float-order float-error"

def definesTerm (tag : Nat) : Bool := (1 ≤ tag && tag ≤ 5) || (68 ≤ tag && tag ≤ 71)

def definesClause (tag : Nat) : Bool := tag ≥ 32 && !definesTerm tag

def codedOperators : Array Spec.SExpr :=
  ("or = ite <= + * - @bit @bits concat bvand bvor bvxor bvadd bvule".splitOn " ").toArray.map .symbol

/-- Reads from a place in the bytes on. -/
abbrev Parse := ReaderT ByteArray (EStateM Refusal Nat)

@[macro_inline] def malformed {α : Type} (reason : String) : Parse α := throw (.rejected reason)

/-- The fields of one encoding. -/
structure Encoding where
  natural : Parse Nat
  clause : Parse Nat
  literal : Parse Nat
  rational : Parse Rat
  name : Parse String
  sort : Parse Spec.SExpr
  operator : Parse Spec.SExpr
  clauses : Parse (Array Nat)
  literals : Parse (Array Nat)
  hints : Parse (Array Nat)
  rationals : Parse (Array Rat)

/-- What follows the tag, and the number of the term or clause if it defines one. -/
@[inline] def Encoding.fields (encoding : Encoding) (tag number : Nat) : Parse Step :=
  let derive (rule : Parse Rule) : Parse Step := return .derive number (← encoding.literals) (← encoding.hints) (← rule)
  let byAxiom (name : Axiom) := derive do return .axiom name (← encoding.literals)
  match tag with
  | 33 => derive (pure .rup)
  | 8 => return .delete (← encoding.clauses)
  | 1 => return .term number (.apply (← encoding.operator) (← encoding.literals))
  | 34 => derive do return .farkas (← encoding.rationals)
  | 35 => derive do return .congruence (← encoding.literals)
  | 2 => return .term number (.call (← encoding.name) (← encoding.literals))
  | 3 => return .term number (.integer (← encoding.rational))
  | 4 => return .term number (.real (← encoding.rational))
  | 5 => return .term number (.element (← encoding.sort) (← encoding.natural))
  | 9 => return .push
  | 10 => return .end
  | 16 => return .unknown
  | 17 => return .unsat (← encoding.clause)
  | 19 => return .model .plain
  | 20 => return .domain (← encoding.sort) (← encoding.natural)
  | 21 => return .value (← encoding.literal) (← encoding.literal)
  | 22 => return .true (← encoding.literals)
  | 23 => return .sat
  | 26 => return .model .lasting
  | 27 => return .model .amended
  | 32 => return .assume number (← encoding.literal)
  | 36 => byAxiom .antisymmetry
  | 37 => byAxiom .distinct
  | 38 => byAxiom .polynomial
  | 39 => byAxiom .quotient
  | 40 => byAxiom .floor
  | 41 => byAxiom .productSign
  | _ =>
    match stepWords.lookup tag with
    | some word => throw (.unsupported s!"the step {word}")
    | none => malformed "unknown tag"

/-- A sort or an operator, which must be the whole text. -/
def onlyExpression (text : ByteArray) : Parse Spec.SExpr :=
  match Spec.expressions text with
  | [only] => pure only.expression
  | _ => malformed "expected one sort or operator"

end Program
