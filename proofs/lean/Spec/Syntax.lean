/-!
# Tokens and S-expressions

SMT-LIB 2.6, sections 3.1 and 3.2. A text is an array of bytes, and a place in it is an index.
-/
namespace Spec

/-- Why an input has no meaning here. -/
inductive Failure
  /-- It breaks a rule of the standard. -/
  | illFormed (reason : String)
  /-- It uses a name that is neither declared nor defined in this specification. -/
  | unknown (name : String)
  /-- It uses a part of the standard, or an extension, that this specification leaves out. -/
  | unsupported (what : String)

/-! ## Characters -/

/-- The byte at a place, as a character. Past the end there is none, which is written `'\x00'`. -/
@[inline] def charAt (text : ByteArray) (i : Nat) : Char :=
  if h : i < text.size then Char.ofUInt8 text[i] else '\x00'

@[inline] def isLineBreak (c : Char) : Bool := c = '\n' || c = '\r'

@[inline] def isWhiteSpace (c : Char) : Bool := c = ' ' || c = '\t' || isLineBreak c

@[inline] def isSymbolChar (c : Char) : Bool :=
  c.isAlphanum ||
    c matches '_' | '?' | '-' | '.' | '=' | '+' | '<' | '>' | '*' | '/' | '!' | '$' | '@' | '~' | '%' | '^' | '&'

/-- The length of the run of characters with a property that starts at `i`. -/
@[specialize] def runLength (property : Char → Bool) (text : ByteArray) (i : Nat) (soFar := 0) : Nat :=
  if i < text.size ∧ property (charAt text i) then runLength property text (i + 1) (soFar + 1) else soFar
termination_by text.size - i

/-- The `length` characters from `i` on. -/
def slice (text : ByteArray) (i length : Nat) (soFar := "") : String :=
  match length with
  | 0 => soFar
  | rest + 1 => slice text (i + 1) rest (soFar.push (charAt text i))

/-- The number that decimal digits stand for. -/
def decimalValue (digits : String) : Option Nat :=
  if digits.isEmpty || !digits.all Char.isDigit then none
  else some (digits.foldl (fun value digit => 10 * value + (digit.toNat - '0'.toNat)) 0)

/-- Where the content starts. A byte-order mark of UTF-8 is no part of it. -/
def contentStart (text : ByteArray) : Nat :=
  if slice text 0 3 = "\xEF\xBB\xBF" then 3 else 0

/-! ## Tokens -/

inductive SExpr
  | numeral (value : Nat)
  | decimal (value : Rat)
  /-- The word after a `#`, as in a binary or hexadecimal literal. -/
  | bits (text : String)
  /-- No command here depends on the content of a string. -/
  | string
  /-- `|a|` and `a` are the same symbol. -/
  | symbol (name : String)
  /-- A reserved word of terms and sorts. Between bars it is a symbol, and so is the name of a command anyway. -/
  | reserved (word : String)
  /-- Without its colon. -/
  | keyword (name : String)
  | list (items : List SExpr)
  /-- What is no token, or a parenthesis without its partner. -/
  | invalid

inductive Token
  | opening
  | closing
  /-- White space, or a comment. -/
  | blank
  | atom (value : SExpr)

/-- What a run of symbol characters is. A numeral may have leading zeros. -/
def wordOf (first : Char) (word : String) : SExpr :=
  if first.isDigit then
    if let some value := decimalValue word then .numeral value
    else match (word.splitOn ".").map fun digits => (decimalValue digits, digits.length) with
      | [(some whole, _), (some fraction, places)] => .decimal (whole + fraction / 10 ^ places)
      | _ => .invalid
  else if word matches "let" | "!" | "_" | "as" | "forall" | "exists" | "match" | "par" then .reserved word
  else .symbol word

/-- The length of a string's content, which starts at `i`. Two quotes in it stand for one. -/
def stringLength (text : ByteArray) (i : Nat) (soFar := 0) : Nat :=
  if i ≥ text.size then soFar
  else if charAt text i ≠ '"' then stringLength text (i + 1) (soFar + 1)
  else if charAt text (i + 1) = '"' then stringLength text (i + 2) (soFar + 2)
  else soFar
termination_by text.size - i

/-- The token that starts at `i`, and how many bytes it has after its first. -/
@[inline] def tokenAt (text : ByteArray) (i : Nat) : Token × Nat :=
  let first := charAt text i
  let closedAfter (length : Nat) (value : SExpr) : Token × Nat :=
    (.atom (if i + 1 + length < text.size then value else .invalid), length + 1)
  if first = '(' then (.opening, 0)
  else if first = ')' then (.closing, 0)
  else if isWhiteSpace first then (.blank, 0)
  else if first = ';' then (.blank, runLength (!isLineBreak ·) text (i + 1))
  else if first = '"' then closedAfter (stringLength text (i + 1)) .string
  else if first = '|' then
    -- The standard allows no backslash. Only one before the bar is refused here, since z3 takes that for an escape.
    let length := runLength (· ≠ '|') text (i + 1)
    closedAfter length (if charAt text (i + length) = '\\' then .invalid else .symbol (slice text (i + 1) length))
  else
    let length := runLength isSymbolChar text (i + 1)
    if isSymbolChar first then (.atom (wordOf first (slice text i (length + 1))), length)
    else if first = ':' then (.atom (.keyword (slice text (i + 1) length)), length)
    else if first = '#' then (.atom (.bits (slice text (i + 1) length)), length)
    else (.atom .invalid, 0)

/-! ## S-expressions -/

def SExpr.isValid : SExpr → Bool
  | .invalid => false
  | .list items => (items.map isValid).all id
  | _ => true

/-- An S-expression that is inside no other, and the place where it starts. -/
structure Located where
  place : Nat
  expression : SExpr

/--
The S-expressions from `i` on. Those before are `done`, last first. The lists that are `open` at `i` are given from the
innermost outwards, each with its items so far, last first; the outermost starts at `start`.
-/
def expressionsFrom (text : ByteArray) (i start : Nat) («open» : List (List SExpr)) (done : List Located) :
    List Located :=
  if i < text.size then
    let (token, length) := tokenAt text i
    let next := i + 1 + length
    match token, «open» with
    | .blank, _ => expressionsFrom text next start «open» done
    | .opening, [] => expressionsFrom text next i [[]] done
    | .opening, _ => expressionsFrom text next start ([] :: «open») done
    | .atom value, [] => expressionsFrom text next i [] (⟨i, value⟩ :: done)
    | .atom value, items :: outer => expressionsFrom text next start ((value :: items) :: outer) done
    | .closing, [] => expressionsFrom text next i [] (⟨i, .invalid⟩ :: done)
    | .closing, [items] => expressionsFrom text next i [] (⟨start, .list items.reverse⟩ :: done)
    | .closing, items :: around :: outer =>
      expressionsFrom text next start ((.list items.reverse :: around) :: outer) done
  else if «open».isEmpty then done.reverse
  else (⟨start, .invalid⟩ :: done).reverse
termination_by text.size - i

def expressions (text : ByteArray) : List Located :=
  expressionsFrom text (contentStart text) 0 [] []

end Spec
