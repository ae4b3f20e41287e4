import Program.Table

/-! # Constants, and the core operators on them -/
namespace Program
open Spec

/-! Most numbers are integers, and for those the library would still compute a greatest common divisor. -/

def add (a b : Rat) : Rat := if a.den = 1 && b.den = 1 then Rat.ofInt (a.num + b.num) else a + b

def multiply (a b : Rat) : Rat := if a.den = 1 && b.den = 1 then Rat.ofInt (a.num * b.num) else a * b

/-- `ε` has the elements of declared sorts. -/
inductive Constant (ε : Type)
  | truth (holds : Bool)
  | number (value : Rat)
  | element (value : ε)
  deriving DecidableEq, Hashable

namespace Constant
variable {ε : Type}

def isTrue : Constant ε → Bool
  | .truth holds => holds
  | _ => false

def toRat : Constant ε → Rat
  | .number value => value
  | _ => 0

def withSignOf (signed : Literal) : Constant ε → Constant ε
  | .truth holds => .truth (holds != (signed % 2 != 0))
  | other => other

end Constant

def Head.constant? {ε : Type} : Head → Option (Constant ε)
  | .operator .true => some (.truth true)
  | .operator (.numeral value) => some (.number value)
  | .operator (.decimal value) => some (.number value)
  | _ => none

/-- The value that the operator has in every interpretation, if it is a core operator and has one. -/
@[specialize] def compute {ε : Type} [DecidableEq ε] (operator : Operator) (arguments : List (Constant ε)) :
    Option (Constant ε) :=
  match operator, arguments with
  | .or, _ => some (.truth (arguments.any Constant.isTrue))
  | .equal, [a, b] => some (.truth (a = b))
  | .distinct, _ => some (.truth (arguments.Pairwise (· ≠ ·)))
  | .ite, [condition, a, b] => some (if condition.isTrue then a else b)
  | .le, [a, b] => some (.truth (a.toRat ≤ b.toRat))
  | .plus, _ => some (.number (arguments.foldl (add · ·.toRat) 0))
  | .times, _ => some (.number (arguments.foldl (multiply · ·.toRat) 1))
  | .minus, [a] => some (.number (-a.toRat))
  | .minus, a :: b :: rest => some (.number ((b :: rest).foldl (fun x y => add x (-y.toRat)) a.toRat))
  | .divide, [a, b] => if b.toRat = 0 then none else some (.number (a.toRat / b.toRat))
  | .div, [a, b] => if b.toRat.floor = 0 then none else some (.number (a.toRat.floor / b.toRat.floor : Int))
  | .mod, [a, b] => if b.toRat.floor = 0 then none else some (.number (a.toRat.floor % b.toRat.floor : Int))
  | .toReal, [a] => some a
  | .toInt, [a] => some (.number a.toRat.floor)
  | _, _ => (Head.operator operator).constant?

end Program
