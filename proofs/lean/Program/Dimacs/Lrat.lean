import Std.Data.HashMap.Basic
import Program.Dimacs.LratSteps

/-!
# Checking LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp)

A RAT step is checked as one `rup` for each resolvent, with the step's own hints and then those of the group. The
clauses with a literal are found by an index, which only a RAT step brings up to date.
-/
namespace Program.Lrat

abbrev Clauses := Std.HashMap Nat (Array Literal)

structure Occurrences where
  /-- For a literal, the numbers of the clauses that have it or had it. -/
  numbers : Std.HashMap Literal (List Nat) := {}
  /-- The clauses that are not in those lists yet. -/
  pending : List Nat := []

def listUnder (number : Nat) (numbers : Std.HashMap Literal (List Nat)) (literal : Literal) :=
  numbers.insert literal (number :: numbers.getD literal [])

def Occurrences.update (occurrences : Occurrences) (clauses : Clauses) : Occurrences :=
  let list numbers number := (clauses.getD number #[]).toList.foldl (listUnder number) numbers
  ⟨occurrences.pending.foldl list occurrences.numbers, []⟩

def Occurrences.note (occurrences : Occurrences) (number : Nat) : Occurrences :=
  { occurrences with pending := number :: occurrences.pending }

def offerHint (clauses : Clauses) (facts : Facts) (hint : Nat) : Facts :=
  match clauses[hint]? with
  | some clause => facts.offer clause
  | none => facts

def propagate (clauses : Clauses) (facts : Facts) (clause : Array Literal) (hints : Array Nat) : Facts :=
  hints.foldl (offerHint clauses) (facts.deny clause)

/-- Gives the facts back if each resolvent on `pivot` with one of the `others` is refuted. -/
def refuteResolvents (clauses : Clauses) (clause : Array Literal) (pivot : Literal) (hints : Array Nat)
    (groups : Std.HashMap Nat (Array Nat)) (facts : Facts) : (others : List (Nat × Array Literal)) → Option Facts
  | [] => some facts
  | (number, other) :: rest =>
    if !other.contains (negate pivot) then refuteResolvents clauses clause pivot hints groups facts rest else
    let facts := propagate clauses facts (clause ++ other.filter (· ≠ negate pivot)) (hints ++ groups.getD number #[])
    if facts.isContradictory then refuteResolvents clauses clause pivot hints groups facts rest else none

/-- Gives the facts and the index back if the clause keeps satisfiability. -/
def justify (clauses : Clauses) (occurrences : Occurrences) (facts : Facts) (clause : Array Literal) (hints : Array Nat)
    (groups : List (Nat × Array Nat)) : Option (Facts × Occurrences) :=
  let facts := propagate clauses facts clause hints
  if facts.isContradictory then some (facts, occurrences) else
  match clause[0]? with
  | none => none
  | some pivot =>
    if pivot < 2 then none else
    let occurrences := occurrences.update clauses
    let others := (occurrences.numbers.getD (negate pivot) []).filterMap fun number => clauses[number]?.map (number, ·)
    (refuteResolvents clauses clause pivot hints (.ofList groups) facts others).map (·, occurrences)

def citesLiveClauses (clauses : Clauses) (hints : Array Nat) (groups : List (Nat × Array Nat)) : Bool :=
  hints.all clauses.contains && groups.all fun group => clauses.contains group.1 && group.2.all clauses.contains

/-- Succeeds if the clauses, or some before them if it `isRefuted`, are unsatisfiable. -/
def replay (bytes : ByteArray) (isBinary : Bool) (place last : Nat) (clauses : Clauses) (occurrences : Occurrences)
    (facts : Facts) (isRefuted : Bool) : Nat → Except Refusal Unit
  | 0 => .error outOfFuel
  | fuel + 1 =>
    let refuse (reason : String) := .error (.rejected s!"LRAT after clause {last}: {reason}")
    match step isBinary bytes place with
    | .error refusal _ => .error (refusal.within s!"LRAT after clause {last}")
    | .ok .end _ => if isRefuted then .ok () else refuse "the proof ends without the empty clause"
    | .ok (.deletion numbers) place =>
      let size := clauses.size
      let clauses := numbers.foldl (·.erase ·) clauses
      if clauses.size + numbers.size ≠ size then refuse "no such clause"
      else replay bytes isBinary place last clauses occurrences facts isRefuted fuel
    | .ok (.addition number clause hints groups) place =>
      if number ≤ last then refuse "clause numbers must increase"
      else if !citesLiveClauses clauses hints groups then refuse "no such clause"
      else match justify clauses occurrences facts clause hints groups with
        | some (facts, occurrences) =>
          replay bytes isBinary place number (clauses.insert number clause) (occurrences.note number) facts
            (isRefuted || clause.isEmpty) fuel
        | none => refuse "no contradiction is reached"

def load (clauses : Clauses) (number : Nat) : List Spec.Dimacs.Clause → Clauses
  | [] => clauses
  | clause :: rest => load (clauses.insert number (clause.map Dimacs.encode).toArray) (number + 1) rest

def check (formula : Spec.Dimacs.Formula) (bytes : ByteArray) (isBinary : Bool) (start : Nat) : Except Refusal Unit :=
  let clauses := load {} 1 formula.clauses
  replay bytes isBinary start formula.clauses.length clauses { pending := clauses.keys } {}
    (formula.clauses.any (·.isEmpty)) plenty

end Program.Lrat
