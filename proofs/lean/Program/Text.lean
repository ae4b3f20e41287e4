import Program.Step

/-! # The text encoding (section 2 of FORMAT.md). Nothing is proved of it, since any step is checked. -/
namespace Program.Text
open Spec

/-- The next token that is not blank; that is blank only at the end. -/
def tokenFrom (text : ByteArray) (place : Nat) : Token × Nat :=
  if place < text.size then
    match tokenAt text place with
    | (.blank, length) => tokenFrom text (place + 1 + length)
    | (token, length) => (token, place + 1 + length)
  else (.blank, place)
termination_by text.size - place

def token : Parse Token := fun text place => let (token, next) := tokenFrom text place; .ok token next

/-- The items of a list whose parenthesis is open. -/
def itemsAfter (items : Array SExpr) : Nat → Parse (Array SExpr)
  | 0 => throw outOfFuel
  | fuel + 1 => do
    match ← token with
    | .blank => malformed "the certificate is cut short"
    | .closing => return items
    | .atom value => itemsAfter (items.push value) fuel
    | .opening => itemsAfter (items.push (.list (← itemsAfter #[] fuel).toList)) fuel

def expression : Parse SExpr := do
  match ← token with
  | .atom value => return value
  | .opening => return .list (← itemsAfter #[] plenty).toList
  | _ => malformed "the certificate is cut short"

@[inline] def list {α : Type} (item : SExpr → Parse α) : Parse (Array α) := do
  let .opening ← token | malformed "expected a list"
  (← itemsAfter #[] plenty).mapM item

def symbol : SExpr → Parse String
  | .symbol name | .reserved name => pure name
  | _ => malformed "expected a symbol"

/-- The number in `t7` or `c7`. -/
def numbered (letter : Char) (word : String) : Parse Nat := do
  let some number := if word.front = letter then decimalValue (word.drop 1).copy else none
    | malformed s!"expected {if letter = 't' then "a term" else "a clause"}, not {word}"
  if number = 0 || number ≥ 2147483647 then malformed s!"no such term or clause: {word}"
  return number

def clause (item : SExpr) : Parse Nat := do numbered 'c' (← symbol item)

def literal (item : SExpr) : Parse Nat := do
  let word ← symbol item
  if word.front = '-' then return 2 * (← numbered 't' (word.drop 1).copy) + 1 else return 2 * (← numbered 't' word)

def hint (item : SExpr) : Parse Nat := do
  let word ← symbol item
  if word.front = 'c' then return 2 * (← numbered 'c' word)
  if !word.contains '.' then return 2 * (← numbered 't' word) + 1
  let [term, index] := word.splitOn "." | malformed "expected a hint"
  let some (index + 1) := decimalValue index | malformed "the index of a hint counts from 1"
  return 2 * (← numbered 't' term) + 1 + (index + 1) <<< 32

def unsigned : SExpr → Parse Rat
  | .numeral value => pure value
  | .list [.symbol "/", .numeral numerator, .numeral denominator] =>
    if denominator = 0 then malformed "a denominator is 0" else pure (mkRat numerator denominator)
  | _ => malformed "expected a rational"

def rational : SExpr → Parse Rat
  | .list [.symbol "-", value] => return -(← unsigned value)
  | value => unsigned value

@[inline] def encoding : Encoding where
  natural := do
    let .numeral value ← expression | malformed "expected a numeral"
    return value
  clause := expression >>= clause
  literal := expression >>= literal
  rational := expression >>= rational
  name := expression >>= symbol
  sort := expression
  operator := expression
  clauses := list clause
  literals := list literal
  hints := list hint
  rationals := list rational

def step : Parse Step := do
  let first ← symbol (← expression)
  let isNumbered := (first.drop 1).front.isDigit
  let word ← if isNumbered then symbol (← expression) else pure first
  let some (tag, _) := stepWords.find? (·.2 = word) | malformed s!"unknown step {word}"
  if isNumbered != (definesTerm tag || definesClause tag) then malformed s!"wrong start for the step {word}"
  encoding.fields tag (← if isNumbered then numbered (if definesTerm tag then 't' else 'c') first else pure 0)

def header : Parse Unit := do
  let .atom (.symbol "probant-certificate") ← token | malformed "not a certificate"
  let .atom (.symbol "v1") ← token | malformed "unknown version of the certificate format"

end Program.Text
