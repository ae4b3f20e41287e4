"""Shows a term as the Python that would build it. A large one is cut short, so the recursion is bounded."""

from __future__ import annotations

from ._arrays import ArrayRef
from ._floats import FPRMRef, get_default_rounding_mode
from ._logic import Binder, Source
from ._terms import ExprRef, FuncDeclRef

MAX_DEPTH = 40
MAX_PARTS = 1000

# Python's operator, and how tightly it binds.
INFIX = {
    **{
        op: (symbol, 1)
        for symbol, ops in {
            "==": "=",
            "!=": "distinct",
            "<": "< bvslt fp.lt str.<",
            "<=": "<= bvsle fp.leq str.<=",
            ">": "> bvsgt fp.gt",
            ">=": ">= bvsge fp.geq",
        }.items()
        for op in ops.split()
    },
    "bvor": ("|", 2),
    "bvxor": ("^", 3),
    "bvand": ("&", 4),
    "bvshl": ("<<", 5),
    "bvashr": (">>", 5),
    **dict.fromkeys(("+", "bvadd", "fp.add"), ("+", 6)),
    **dict.fromkeys(("-", "bvsub", "fp.sub"), ("-", 6)),
    **dict.fromkeys(("*", "bvmul", "fp.mul"), ("*", 7)),
    **dict.fromkeys(("/", "div", "bvsdiv", "fp.div"), ("/", 7)),
    **dict.fromkeys(("mod", "bvsmod", "fp.rem"), ("%", 7)),
}
PREFIX = {"-": "-", "bvneg": "-", "fp.neg": "-", "bvnot": "~"}
PREFIX_BINDING = 8
FUNCTIONS = dict(
    pair.split(":")
    for pair in """
    and:And or:Or not:Not =>:Implies xor:Xor ite:If distinct:Distinct to_real:ToReal to_int:ToInt is_int:IsInt
    store:Store const:K bvult:ULT bvule:ULE bvugt:UGT bvuge:UGE bvudiv:UDiv bvurem:URem bvsrem:SRem bvlshr:LShR
    concat:Concat extract:Extract zero_extend:ZeroExt sign_extend:SignExt repeat:RepeatBitVec rotate_left:RotateLeft
    rotate_right:RotateRight bv2nat:BV2Int int2bv:Int2BV fp:fpFP fp.abs:fpAbs fp.add:fpAdd fp.sub:fpSub fp.mul:fpMul
    fp.div:fpDiv fp.fma:fpFMA fp.sqrt:fpSqrt fp.roundToIntegral:fpRoundToIntegral fp.min:fpMin fp.max:fpMax fp.eq:fpEQ
    fp.isNaN:fpIsNaN fp.isInfinite:fpIsInf fp.isZero:fpIsZero fp.isNormal:fpIsNormal fp.isSubnormal:fpIsSubnormal
    fp.isNegative:fpIsNegative fp.isPositive:fpIsPositive to_fp:fpToFP to_fp_unsigned:fpToFPUnsigned fp.to_sbv:fpToSBV
    fp.to_ubv:fpToUBV fp.to_real:fpToReal fp.to_ieee_bv:fpToIEEEBV
    str.++:Concat str.len:Length str.substr:SubString str.prefixof:PrefixOf str.suffixof:SuffixOf str.contains:Contains
    str.indexof:IndexOf str.replace:Replace str.to_int:StrToInt str.from_int:IntToStr str.to_code:StrToCode
    str.from_code:StrFromCode str.to_re:Re str.in_re:InRe re.range:Range re.++:Concat re.union:Union re.inter:Intersect
    re.comp:Complement re.diff:Diff re.*:Star re.+:Plus re.opt:Option re.loop:Loop re.none:Empty re.all:Full
    re.allchar:AllChar
    """.split()
)


class _Printer:
    def __init__(self) -> None:
        self.room = MAX_PARTS

    def show_all(self, terms: tuple[ExprRef, ...], depth: int, least: int = 0) -> list[str]:
        texts: list[str] = []
        for term in terms:
            if self.room <= 0:
                return [*texts, "..."]
            texts.append(self.show(term, depth + 1, least))
        return texts

    def show(self, term: ExprRef, depth: int, least: int) -> str:
        """In parentheses unless it binds at least this tightly."""
        self.room -= 1
        if type(term).__repr__ is not ExprRef.__repr__:
            text = repr(term)
            return f"({text})" if least >= INFIX["*"][1] and "/" in text else text
        if term._args and (depth > MAX_DEPTH or self.room < 0):
            return "..."
        text, binding = self.expand(term, depth)
        return f"({text})" if binding < least else text

    def expand(self, term: ExprRef, depth: int) -> tuple[str, int]:
        head, args = term._head, term._args
        if isinstance(head, Source):
            return head.text if len(head.text) <= 10 * MAX_PARTS else head.text[: 10 * MAX_PARTS] + "...", 9
        if isinstance(head, Binder):
            names = ", ".join(variable._name for variable in head.variables)
            names = names if len(head.variables) == 1 else f"[{names}]"
            return f"{'ForAll' if head.word == 'forall' else 'Exists'}({names}, {self.show(args[0], depth + 1, 0)})", 9
        if isinstance(head, FuncDeclRef):
            return f"{head._name}({', '.join(self.show_all(args, depth))})" if args else head._name, 9
        op = str(head)
        if not args and op.startswith("re."):
            return f"{FUNCTIONS[op]}({term._sort})", 9
        if op == "str.at":
            return f"{self.show(args[0], depth + 1, 9)}.at({self.show(args[1], depth + 1, 0)})", 9
        if not args:
            return f"{op}()" if isinstance(term, FPRMRef) else op.capitalize(), 9
        if op == "select":
            return f"{self.show(args[0], depth + 1, 9)}[{self.show(args[1], depth + 1, 0)}]", 9
        if op in PREFIX and len(args) == 1:
            return PREFIX[op] + self.show(args[0], depth + 1, PREFIX_BINDING + 1), PREFIX_BINDING
        operands = args[1:] if op.startswith("fp.") and args[0].eq(get_default_rounding_mode()) else args
        if op in INFIX and (len(operands) == 2 or op in "+*"):
            symbol, binding = INFIX[op]
            first = self.show(operands[0], depth + 1, max(binding, 2))
            rest = self.show_all(operands[1:], depth, binding + 1)
            return (symbol if binding == 7 else f" {symbol} ").join([first, *rest]), binding
        return self.call(term, op, self.show_all(args, depth)), 9

    @staticmethod
    def call(term: ExprRef, op: str, texts: list[str]) -> str:
        name, *indices = op.strip("(_ )").split()
        if name.startswith(("to_fp", "fp.to_")) and indices:
            texts.append(repr(term._sort))
        elif name.startswith(("rotate", "int2bv", "re.loop")):
            texts += indices
        elif name == "const" and isinstance(term, ArrayRef):
            texts.insert(0, repr(term.domain()))
        else:
            texts[:0] = indices
        return f"{FUNCTIONS.get(name, name)}({', '.join(texts)})"


def show(term: ExprRef) -> str:
    return _Printer().show(term, 0, 0)
