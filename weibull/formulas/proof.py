"""Prove that the form chosen for print is the expression that was derived."""

import re
from decimal import Decimal
from typing import Any

import sympy as sp

# Each keeps an expression's value. The quick ones come first.
REWRITES = (
    lambda x: x,
    sp.expand,
    lambda x: sp.cancel(sp.expand(x)),
    lambda x: sp.expand(sp.expand_func(sp.expand_log(x, factor=True))),
    sp.simplify,
    lambda x: sp.simplify(sp.powdenest(sp.expand(x))),
    lambda x: sp.simplify(sp.combsimp(x.doit())),
)


def relation_between(shown: Any, derived: Any, form: str) -> str:
    """An equals sign, or ≈ if the form's one decimal is a factor, rightly rounded."""
    if _is_zero(shown - derived):
        return "="
    decimals = re.findall(r"\d+\.\d+", form)
    if len(decimals) == 1 and (ratio := sp.simplify(derived / shown)).is_number:
        typed = Decimal(decimals[0])
        if (typed * Decimal(float(ratio))).quantize(typed) == typed:
            return r"\approx"
    raise AssertionError(f"could not prove that {form} equals {derived}")


def _is_zero(gap: Any) -> bool:
    if gap.is_Matrix:
        return all(_is_zero(entry) for entry in sp.Matrix(gap.doit()))
    gap = _without_sums(gap, {})
    return any(rewrite(gap) == 0 for rewrite in REWRITES)


def _without_sums(expression: Any, names: dict[Any, Any]) -> Any:
    """Split each sum into its simplest sums, and give equal ones the same symbol.

    SymPy cannot rearrange sums of unknown length, but it can rearrange the symbols.
    """

    def split(term: Any, *limits: Any) -> Any:
        for index, first, last in limits:
            if (last - first).is_number:
                term = sp.Sum(term, (index, first, last)).doit()
                continue
            total = sp.S.Zero
            for part in sp.Add.make_args(sp.expand(term)):
                factor, rest = sp.factor_terms(part).as_independent(index, as_Add=False)
                if rest == 1:
                    total += factor * (last - first + 1)
                    continue
                key = rest.xreplace({index: sp.Symbol("index")}), first, last
                # An inner sum may still depend on the index of an outer one.
                free = sp.Sum(rest, (index, first, last)).free_symbols
                outer = sorted(free & indices, key=str)
                name = sp.Function(f"sum{len(names)}", positive=rest.is_positive)
                total += factor * names.setdefault(key, name(*outer))
            term = total
        return term

    indices = {index for x in expression.atoms(sp.Sum) for index in x.variables}
    return expression.replace(sp.Sum, split)
