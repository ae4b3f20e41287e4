import Program.Rules.Polynomial
import Program.Step

/-! # The axioms of arithmetic, and `distinct` (section 6 of FORMAT.md). Each gives its clauses. -/
namespace Program.Axiom

def requireAlike (a b : Literal) : Build Unit := do
  let sort ← sortOf a
  demand (sort.isNumeric && sort = (← sortOf b)) "the parameters must be two Int or two Real terms"

def antisymmetryOf (a b : Literal) : Build (List (List Literal)) := do
  requireAlike a b
  let equal ← equality a b
  let up ← atMost a b
  let down ← atMost b a
  return [[negate equal, up], [negate equal, down], [equal, negate up, negate down]]

def pairwiseEqualities : List Literal → Build (List Literal)
  | [] => pure []
  | first :: rest => do return (← Build.map (equality first) rest) ++ (← pairwiseEqualities rest)

def distinctOf (t : Literal) : Build (List (List Literal)) := do
  let node ← nodeOf t
  demand (t % 2 = 0 && node.head = .operator .distinct) "the parameter is not a distinct"
  if node.arguments.size > 4096 then .refuse (.unsupported "the axiom distinct on more than 4,096 terms") else
  return [t :: (← pairwiseEqualities node.arguments.toList)]

def polynomialOf (a b : Literal) : Build (List (List Literal)) := do
  requireAlike a b
  let (p, cache) ← Polynomial.of plenty a {}
  let (q, _) ← Polynomial.of plenty b cache
  demand (p = q) "the polynomials differ"
  return [[← equality a b]]

def realQuotientOf (a b : Literal) : Build (List (List Literal)) := do
  let t ← make .divide [a, b]
  return [[← equality b (← make (.decimal 0) []), ← equality a (← make .times [b, t])]]

def integerQuotientOf (a b : Literal) : Build (List (List Literal)) := do
  let q ← make .div [a, b]
  let r ← make .mod [a, b]
  let nought ← make (.numeral 0) []
  let isZero ← equality b nought
  return [
    [isZero, ← equality a (← make .plus [← make .times [b, q], r])],
    [isZero, ← atMost nought r],
    [← atMost b nought, ← lessThan r b],
    [← atMost nought b, ← lessThan r (← opposite b)]]

def quotientOf (t : Literal) : Build (List (List Literal)) := do
  let node ← nodeOf t
  match node.head, node.arguments.toList with
  | .operator .divide, [a, b] => realQuotientOf a b
  | .operator .div, [a, b] | .operator .mod, [a, b] => integerQuotientOf a b
  | _, _ => reject "the parameter is not a division"

def floorOf (t : Literal) : Build (List (List Literal)) := do
  let node ← nodeOf t
  match node.head, node.arguments.toList with
  | .operator .toInt, [a] =>
    let floor ← asReal (← make .toInt [a])
    return [[← atMost floor a], [← lessThan a (← make .plus [floor, ← make (.decimal 1) []])]]
  | _, _ => reject "the parameter is not a to_int"

def productSignOf (a b : Literal) : Build (List (List Literal)) := do
  requireAlike a b
  let nought ← zeroLike a
  let p ← make .times [a, b]
  return [
    [← lessThan a nought, ← lessThan b nought, ← atMost nought p],
    [← atMost a nought, ← atMost b nought, ← lessThan nought p]]

def clauses : Axiom → List Literal → Build (List (List Literal))
  | .antisymmetry, [a, b] => antisymmetryOf a b
  | .distinct, [t] => distinctOf t
  | .polynomial, [a, b] => polynomialOf a b
  | .quotient, [t] => quotientOf t
  | .floor, [t] => floorOf t
  | .productSign, [a, b] => productSignOf a b
  | _, _ => reject "wrong number of parameters"

end Program.Axiom
