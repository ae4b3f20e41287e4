import Std.Data.TreeMap.Basic
import Spec.Syntax
import Spec.Theories

/-!
# Sorts and terms

SMT-LIB 2.6, sections 3.3 to 3.6 and 5.2: which S-expressions are sorts and well-sorted terms, and what the names in
them refer to.
-/
namespace Spec

/-- A function symbol with its rank. Each declaration or definition has a number of its own, whatever its name. -/
structure FunctionSymbol where
  number : Nat
  domain : List Srt
  range : Srt
  isDefined : Bool

inductive Term
  | operator (operator : Operator) (arguments : List Term)
  | call (function : FunctionSymbol) (arguments : List Term)
  | variable (name : String)
  /-- The names are bound all at once, to values that none of them has a say in. -/
  | let (names : List String) (values : List Term) (body : Term)

/-- What a `define-fun` or a `:named` label says. -/
structure Definition where
  function : FunctionSymbol
  parameters : List String
  body : Term

/-- A sort symbol stands for its body, with the arguments for the parameters. -/
structure SortSymbol where
  arity : Nat
  body : Srt

/-- The names that the script has declared or defined. -/
structure Signature where
  sorts : Std.TreeMap String SortSymbol := {}
  functions : Std.TreeMap String FunctionSymbol := {}

def Signature.isEmpty (signature : Signature) : Bool := signature.sorts.isEmpty && signature.functions.isEmpty

/-- What reading a command can change. -/
structure Reading where
  signature : Signature
  nextNumber : Nat
  /-- Those of this command, last first. -/
  definitions : List Definition := []

abbrev Read := EStateM Failure Reading

def require (condition : Bool) (reason : String) : Read Unit :=
  if condition then pure () else throw (.illFormed reason)

def freshNumber : Read Nat :=
  modifyGet fun reading => (reading.nextNumber, { reading with nextNumber := reading.nextNumber + 1 })

def invalidToken : Failure := .unsupported "a token that the standard does not have"

def readSymbol : SExpr → Read String
  | .symbol name => pure name
  | .invalid => throw invalidToken
  | .reserved word => throw (.unsupported s!"the reserved word {word} as a name")
  | _ => throw (.illFormed "expected a symbol")

def requireDifferent (names : List String) : Read Unit :=
  let sorted := names.mergeSort
  require ((sorted.zip sorted.tail).all fun (name, next) => name ≠ next) "a name is bound twice"

/-! ## Sorts -/

/-- Beyond the standard, a declaration may hide `Int` or `Real`, as in a logic that lacks them. -/
def sortSymbol (signature : Signature) (name : String) : Option SortSymbol :=
  match signature.sorts[name]?, name with
  | some symbol, _ => some symbol
  | none, "Bool" => some ⟨0, .bool⟩
  | none, "Int" => some ⟨0, .int⟩
  | none, "Real" => some ⟨0, .real⟩
  | none, _ => none

def applySort (parameters : List String) (name : String) (arguments : List Srt) : Read Srt := do
  let parameter := (parameters.idxOf? name).map fun position => SortSymbol.mk 0 (.parameter position)
  let some symbol := parameter <|> sortSymbol (← get).signature name | throw (.unknown name)
  require (arguments.length = symbol.arity) "a sort has the wrong number of arguments"
  return if arguments.isEmpty then symbol.body else symbol.body.substitute arguments

/-- Beyond the standard, `(S)` is `S`. -/
def readSort (parameters : List String) : SExpr → Read Srt
  | .symbol name => applySort parameters name []
  | .list (.symbol name :: arguments) => do applySort parameters name (← arguments.mapM (readSort parameters))
  | .list (.reserved "_" :: .symbol name :: _) => throw (.unknown name)
  | .list (.reserved word :: _) => throw (.unknown word)
  | _ => throw (.illFormed "expected a sort")

def addSort (name : String) (symbol : SortSymbol) : Read Unit := do
  require (name ≠ "Bool") "Bool cannot be declared"
  if (← get).signature.sorts.contains name then throw (.unsupported "a name that is declared twice")
  modify fun reading => { reading with signature.sorts := reading.signature.sorts.insert name symbol }

/-! ## Function symbols -/

def addFunction (name : String) (domain : List Srt) (range : Srt) (isDefined : Bool) : Read FunctionSymbol := do
  require (Operator.ofCore name).isNone "an operator of Core cannot be declared"
  if (← get).signature.functions.contains name then throw (.unsupported "a name that is declared twice")
  let function : FunctionSymbol := { number := ← freshNumber, domain, range, isDefined }
  modify fun reading => { reading with signature.functions := reading.signature.functions.insert name function }
  return function

def addDefinition (name : String) (parameters : List (String × Srt)) (range : Srt) (body : Term) :
    Read FunctionSymbol := do
  let function ← addFunction name (parameters.map (·.2)) range (isDefined := true)
  modify fun reading => { reading with definitions := ⟨function, parameters.map (·.1), body⟩ :: reading.definitions }
  return function

/-! ## Terms -/

/--
The variables around a term. A term with a label must be closed, so each variable has the number of labelled terms
that its binder is inside of, and cannot be used inside one more. In `(let ((x a)) (! (let ((y b)) t) :named n))`,
`t` may use `y`, whose number is 1 like its own, but not `x`, whose number is 0.
-/
structure Scope where
  variables : Std.TreeMap String (Srt × Nat) := {}
  labels : Nat := 0

def Scope.bind (scope : Scope) (variables : List (String × Srt)) : Scope :=
  { scope with variables := scope.variables.insertMany (variables.map fun (name, sort) => (name, sort, scope.labels)) }

def applyOperator (name : String) (indices : List Nat) (arguments : List Term) (sorts : List Srt) :
    Read (Term × Srt) := do
  let some operator := Operator.named name indices | throw (.unknown name)
  let some sort := operator.result sorts | throw (.illFormed s!"the arguments of {name} have the wrong sorts or number")
  return (.operator operator arguments, sort)

/-- A variable hides a function, and either hides an operator. The standard would forbid the latter. -/
def applyName (scope : Scope) (name : String) (arguments : List Term) (sorts : List Srt) : Read (Term × Srt) := do
  if let some (sort, labels) := scope.variables[name]? then
    require arguments.isEmpty "a variable has arguments"
    if labels ≠ scope.labels then throw (.unsupported "a label on a term with a variable from outside it")
    return (.variable name, sort)
  else if let some function := (← get).signature.functions[name]? then
    if !Srt.allFit sorts function.domain then
      throw (.illFormed s!"the arguments of {name} have the wrong sorts or number")
    return (.call function arguments, function.range)
  else applyOperator name [] arguments sorts

def readIndex : SExpr → Read Nat
  | .numeral value => pure value
  | _ => throw (.illFormed "expected a numeral")

/-- Applies an identifier, which may be indexed, and may be qualified by the sort of the result. -/
def applyIdentifier (scope : Scope) (arguments : List Term) (sorts : List Srt) : SExpr → Read (Term × Srt)
  | .symbol name => applyName scope name arguments sorts
  | .list (.reserved "_" :: .symbol name :: indices@(.numeral _ :: _)) => do
    applyOperator name (← indices.mapM readIndex) arguments sorts
  | .list (.reserved "_" :: .symbol name :: _ :: _) => throw (.unknown name)
  | .list [.reserved "as", identifier, stated] => do
    let stated ← readSort [] stated
    let (term, sort) ← applyIdentifier scope arguments sorts identifier
    require (sort = stated) "a term has another sort than `as` states"
    return (term, sort)
  | .reserved word => throw (.unknown word)
  | .invalid => throw invalidToken
  | _ => throw (.illFormed "expected a term")

/-- The `:named` labels among the attributes of a term. An attribute is a keyword, and perhaps a value. -/
def readLabels : List SExpr → Read (List String)
  | [] => pure []
  | [.keyword "named"] => throw (.illFormed "expected a symbol")
  | .keyword "named" :: name :: rest => return (← readSymbol name) :: (← readLabels rest)
  | [.keyword _] => pure []
  | .keyword _ :: .keyword next :: rest => readLabels (.keyword next :: rest)
  | .keyword _ :: _value :: rest => readLabels rest
  | _ => throw (.illFormed "expected a keyword")

mutual

def readTerm (scope : Scope) : SExpr → Read (Term × Srt)
  | .numeral value => pure (.operator (.numeral value) [], .int)
  | .decimal value => pure (.operator (.decimal value) [], .real)
  | .bits _ => throw (.unknown "BitVec")
  | .string => throw (.unknown "String")
  | .list [.reserved "let", .list bindings, body] => do
    let (names, values, sorts) ← readBindings scope bindings
    require (!names.isEmpty) "a let binds nothing"
    requireDifferent names
    let (body, sort) ← readTerm (scope.bind (names.zip sorts)) body
    return (.let names values body, sort)
  | .list (.reserved "!" :: annotated :: attributes) => do
    let labels ← readLabels attributes
    if labels.isEmpty then readTerm scope annotated else
    let (term, sort) ← readTerm { scope with labels := scope.labels + 1 } annotated
    -- Each label defines a constant, which stands for the term from here on.
    let term ← labels.foldlM (fun term label => return .call (← addDefinition label [] sort term) []) term
    return (term, sort)
  | identifier@(.list (.reserved "_" :: _)) | identifier@(.list (.reserved "as" :: _)) =>
    applyIdentifier scope [] [] identifier
  | .list (.reserved "let" :: _) | .list (.reserved "!" :: _) => throw (.illFormed "expected a term")
  | .list (.reserved word :: _) => throw (.unknown word)
  -- Beyond the standard, there may be no arguments.
  | .list (identifier :: arguments) => do
    let (arguments, sorts) ← readTerms scope arguments
    applyIdentifier scope arguments sorts identifier
  | identifier => applyIdentifier scope [] [] identifier

def readTerms (scope : Scope) : List SExpr → Read (List Term × List Srt)
  | [] => pure ([], [])
  | first :: others => do
    let (term, sort) ← readTerm scope first
    let (terms, sorts) ← readTerms scope others
    return (term :: terms, sort :: sorts)

def readBindings (scope : Scope) : List SExpr → Read (List String × List Term × List Srt)
  | [] => pure ([], [], [])
  | .list [name, value] :: others => do
    let name ← readSymbol name
    let (term, sort) ← readTerm scope value
    let (names, terms, sorts) ← readBindings scope others
    return (name :: names, term :: terms, sort :: sorts)
  | _ => throw (.illFormed "expected a binding")

end

def readFormula (expression : SExpr) : Read Term := do
  let (term, sort) ← readTerm {} expression
  require (sort = .bool) "expected a term of sort Bool"
  return term

end Spec
