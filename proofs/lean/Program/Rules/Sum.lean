import Program.Constants

/-!
# A sum of keys with coefficients

It is a skew heap (Sleator and Tarjan) with the greatest key on top, so that equal keys meet. Its value is the sum of
its entries in whatever order, so nothing needs to be proved of the order.
-/
namespace Program

inductive Sum (κ : Type)
  | empty
  | node (key : κ) (coefficient : Rat) (left right : Sum κ)

namespace Sum
variable {κ : Type} [LT κ] [DecidableLT κ] [DecidableEq κ]

@[specialize] def merge : Sum κ → Sum κ → Sum κ
  | .empty, other | other, .empty => other
  | .node k c l r, .node k' c' l' r' =>
    if k < k' then .node k' c' (merge (.node k c l r) r') l' else .node k c (merge r (.node k' c' l' r')) l
termination_by first second => sizeOf first + sizeOf second

@[specialize] def insert (sum : Sum κ) (key : κ) (coefficient : Rat) : Sum κ :=
  match sum with
  | .empty => .node key coefficient .empty .empty
  | .node k c l r =>
    if key = k then .node k (add c coefficient) l r
    else if k < key then .node key coefficient sum .empty
    else .node k c (r.insert key coefficient) l

/-- Adds to `coefficient` those of the entries on top that have this key, and removes them. -/
@[specialize] def gather (key : κ) (coefficient : Rat) (sum : Sum κ) : Nat → Rat × Sum κ
  | 0 => (coefficient, sum)
  | fuel + 1 =>
    match sum with
    | .node k c l r => if k = key then gather key (add coefficient c) (merge l r) fuel else (coefficient, sum)
    | .empty => (coefficient, sum)

/-- The entries, each key once and with no coefficient 0, before those that are `done`. -/
@[specialize] def entries (sum : Sum κ) (done : List (κ × Rat)) : Nat → Option (List (κ × Rat))
  | 0 => none
  | fuel + 1 =>
    match sum with
    | .empty => some done
    | .node key coefficient left right =>
      let (coefficient, rest) := gather key coefficient (merge left right) plenty
      entries rest (if coefficient.num = 0 then done else (key, coefficient) :: done) fuel

@[specialize] def addScaled (sum : Sum κ) (factor : Rat) (entries : List (κ × Rat)) : Sum κ :=
  entries.foldl (fun sum entry => sum.insert entry.1 (multiply factor entry.2)) sum

@[inline] def cancels (sum : Sum κ) : Bool := sum.entries [] plenty matches some []

end Sum
end Program
