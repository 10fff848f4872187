"""Show what SymPy derived as a textbook would print it. This module needs SymPy."""

import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp

from .forms import Reader, latex
from .proof import relation_between

__all__ = ["inline", "show"]


@dataclass(frozen=True, repr=False)
class _Display:
    tex: str
    label: str | None

    def __repr__(self) -> str:
        return self.tex

    def _repr_markdown_(self) -> str:
        if self.label is None:
            return f"$$\n{self.tex}\n$$"
        if re.fullmatch(r"([A-Z]\.)?[\d.]+", self.label):
            return f"$$\n{self.tex} \\tag{{{self.label}}}\n$$"
        return f"$$\n{self.tex}\n$$ ({self.label})"


@dataclass(frozen=True, repr=False)
class _Inline:
    tex: str

    def __repr__(self) -> str:
        return self.tex

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.tex}$"


def show(
    left: str,
    derived: Any,
    *forms: str,
    label: str | None = None,
    where: Mapping[str, Any] | None = None,
    given: Mapping[Any, Any] | None = None,
    end: str = "",
) -> object:
    r"""Display ``left = form``, having proved that the form equals `derived`.

    Parameters
    ----------
    left : str
        The left side, in LaTeX. An equals sign follows, unless it ends in a relation.
    derived : SymPy expression or matrix
    *forms : str
        Python expressions in the caller's names, each typeset in the order and
        grouping typed. With none, `derived` is shown as it stands.
    label : str, optional
        A name for the book to number, or the number itself.
    where : mapping, optional
        Further names for the forms, each with its value or ``(LaTeX, value)``.
    given : mapping, optional
        Substitutions for the proof alone, such as ``{t: gamma + x}`` for t > γ.
    end : str, optional
        LaTeX to follow, such as ``"= 0"``.

    Raises
    ------
    AssertionError
        If a form cannot be proved equal to `derived`.

    Examples
    --------
    >>> t, beta, eta = sp.symbols("t beta eta", positive=True)
    >>> show("H(t)", t**beta * eta**-beta, "(t//eta)**beta")
    H(t) = (t/\eta)^{\beta}
    """
    sides = _proved(derived, forms, where, given) or [("=", latex(derived))]
    if re.search(r"([=<>]|\\(approx|propto|to|sim|leq?|geq?))\s*$", left):
        sides[0] = ("", sides[0][1])
    words = [left, *(word for side in sides for word in side), end]
    return _Display(" ".join(filter(None, words)), label)


def inline(
    derived: Any,
    form: str,
    *,
    where: Mapping[str, Any] | None = None,
    given: Mapping[Any, Any] | None = None,
) -> object:
    """A proved form with no left side, for a cell of `weibull.table`. See `show`."""
    ((_, tex),) = _proved(derived, (form,), where, given)
    return _Inline(tex)


def _proved(
    derived: Any,
    forms: tuple[str, ...],
    where: Mapping[str, Any] | None,
    given: Mapping[Any, Any] | None,
) -> list[tuple[str, str]]:
    """Each form's relation to what was derived, and its LaTeX."""
    caller = sys._getframe(2)
    reader = Reader({**caller.f_globals, **caller.f_locals}, where or {})
    swaps = {old: sp.sympify(new) for old, new in (given or {}).items()}
    sides = []
    for form in forms:
        term = reader.read(form)
        shown, proved = (sp.sympify(x).xreplace(swaps) for x in (term.value, derived))
        sides.append((relation_between(shown, proved, form), term.tex))
    return sides
