"""The names of z3py that this package lacks. They can be imported, and say so when they are used."""

from typing import Any, NoReturn

from ._errors import unsupported

FEATURES = {
    "optimisation": "Optimize",
    "Horn clauses": "Fixedpoint",
    "tactics": """Tactic Goal Then AndThen OrElse ParOr ParThen ParAndThen Repeat TryFor With WithParams When Cond
        FailIf Probe Simplifier tactics describe_tactics probes describe_probes help_simplify""",
    "contexts and global options": "Context main_ctx set_param set_option get_param reset_params set_pp_option",
    "sequences and characters": "SeqSort CharSort CharVal Unit LastIndexOf",
    "sets": """SetSort EmptySet FullSet SetAdd SetDel SetUnion SetIntersect SetComplement SetDifference IsMember
        IsSubset""",
    "arrays as functions": "Lambda Map AsArray Default Ext",
    "recursive functions": "RecFunction RecAddDefinition",
    "special relations": "PartialOrder LinearOrder TreeOrder PiecewiseLinearOrder TransitiveClosure",
    "roots as terms": "Sqrt Cbrt",
    "further sorts": "FiniteDomainSort FiniteDomainVal DisjointSum DatatypeSort DeclareTypeVar",
    "de Bruijn variables": "Var RealVar get_var_index is_var substitute_vars",
    "hooks into the solver": "UserPropagateBase OnClause Model is_app_of",
}


def _stand_in(name: str, feature: str) -> Any:
    def refuse(*arguments: Any, **options: Any) -> NoReturn:
        raise unsupported(f"{name} ({feature})")

    # A class, since some are derived from.
    return type(name, (), {"__new__": refuse, "__doc__": f"Not supported: {feature}.", "__module__": "probant"})


ABSENT = {name: _stand_in(name, feature) for feature, names in FEATURES.items() for name in names.split()}
