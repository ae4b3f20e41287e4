import Std.Data.HashMap.Basic
import Program.Rules.Linear

/-! # Multiplying out, for the axiom `polynomial` (section 6 of FORMAT.md) -/
namespace Program

/-- A monomial is the sorted list of its factors. -/
abbrev Polynomial := List (List Literal × Rat)

namespace Polynomial

def ofSum (sum : Sum (List Literal)) : Build Polynomial :=
  match sum.entries [] plenty with
  | some entries => pure entries
  | none => .refuse outOfFuel

/-- Each 16 factors of a monomial, and each 64 bits of its coefficient, count as one more. -/
def weight (p : Polynomial) : Nat :=
  p.foldl (fun total entry => total + 1 + entry.1.length / 16 + (entry.2.num.natAbs.log2 + entry.2.den.log2) / 64) 0

def times (p q : Polynomial) : Build Polynomial :=
  if weight p * q.length + weight q * p.length > 2097152 then .refuse (.unsupported "a polynomial of this size") else
  ofSum (p.foldl (fun sum entry => sum.addScaled entry.2 (q.map fun other => (entry.1.merge other.1, other.2))) .empty)

/-- Adds each polynomial to the sum, with the coefficient of its part. -/
def combine (sum : Sum (List Literal)) : List (Literal × Rat) → List Polynomial → Sum (List Literal)
  | part :: parts, p :: ps => combine (sum.addScaled part.2 p) parts ps
  | _, _ => sum

abbrev Cache := Std.HashMap Literal Polynomial

def of : (fuel : Nat) → Literal → Cache → Build (Polynomial × Cache)
  | 0, _, _ => .refuse outOfFuel
  | fuel + 1, term, cache =>
    match cache[term]? with
    | some known => pure (known, cache)
    | none => do
      let node ← nodeOf term
      let (result, cache) ← match ← Build.read (openLinear · term), node.head with
        | some (constant, parts), _ => do
          let (ps, cache) ← Build.mapWith (of fuel) (parts.map (·.1)) cache
          pure (← ofSum (combine (Sum.empty.insert [] constant) parts ps), cache)
        | none, .operator .times => do
          let (ps, cache) ← Build.mapWith (of fuel) node.arguments.toList cache
          pure (← Build.fold times [([], 1)] ps, cache)
        | none, _ => pure ([([term], 1)], cache)
      return (result, cache.insert term result)

end Polynomial
end Program
