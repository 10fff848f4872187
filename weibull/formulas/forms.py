"""Read a typed form once, for both its value and its LaTeX, so that the two agree."""

import ast
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import sympy as sp
from sympy.printing.latex import LatexPrinter

# How tightly a term holds together. An open one, such as ln t, would swallow a factor.
SUM, SIGNED, OPEN, PRODUCT, FRACTION, ATOM = range(6)
CONSTANTS = {"pi": sp.pi, "gamma_E": sp.EulerGamma, "oo": sp.oo}
ENCLOSING = {
    "sqrt": (sp.sqrt, r"\sqrt{%s}"),
    "binomial": (sp.binomial, r"\binom{%s}{%s}"),
    "abs": (sp.Abs, r"\left|%s\right|"),
}


class Term(NamedTuple):
    """Part of a form."""

    value: Any
    tex: str
    binding: int = ATOM

    def held(self, binding: int) -> str:
        """The LaTeX, in brackets if it holds together less tightly than this."""
        return self.tex if self.binding >= binding else _bracket(self.tex)


class _Textbook(LatexPrinter):  # type: ignore[misc]
    def _print_exp(self, expr: Any, exp: str | None = None) -> Any:
        return self._do_exponent(_exponential(self._print(expr.args[0])), exp)

    def _print_log(self, expr: Any, exp: str | None = None) -> Any:
        inner = self._print(expr.args[0])
        bare = expr.args[0].is_Atom or expr.args[0].is_Indexed
        return self._do_exponent(rf"\ln {inner if bare else _bracket(inner)}", exp)

    def _as_ordered_terms(self, expr: Any, order: Any = None) -> list[Any]:
        terms = super()._as_ordered_terms(expr, order)
        return sorted(terms, key=lambda term: term.could_extract_minus_sign())


def latex(expression: Any) -> str:
    """An expression in the book's notation, grouped as SymPy groups it."""
    if isinstance(expression, sp.Basic | sp.MatrixBase):
        expression = expression.xreplace({sp.EulerGamma: sp.Symbol("gamma_E")})
    return str(_Textbook({"mat_delim": "("}).doprint(expression))


def _bracket(tex: str, square: bool = False) -> str:
    opening, closing = "[]" if square or re.search(r"(?<!_\{)\(", tex) else "()"
    if re.search(r"\\(frac|sum|prod|int|binom|left)|\^", tex):
        return rf"\left{opening}{tex}\right{closing}"
    return opening + tex + closing


def _exponential(tex: str) -> str:
    tall = re.search(r"\\(frac|sum|int|left)|\^", tex)
    return rf"\exp{_bracket(tex, square=True)}" if tall else f"e^{{{tex}}}"


class Reader:
    """Reads forms in the given names. CONTRIBUTING.md has their grammar."""

    def __init__(self, names: Mapping[str, Any], where: Mapping[str, Any]) -> None:
        self._names, self._where = {**CONSTANTS, **names}, where

    def read(self, form: str) -> Term:
        """The whole of one form."""
        return self._term(ast.parse(f"({form})", mode="eval").body)

    def _term(self, node: ast.expr, low: bool = False) -> Term:
        """Read a part. In a `low` place, such as an exponent, fractions use a slash."""
        match node:
            case ast.Constant(int(number) | float(number)):
                return Term(sp.Rational(str(number)), str(number))
            case ast.Name(name):
                return self._name(name)
            case ast.UnaryOp(ast.USub(), operand):
                x = self._term(operand, low)
                return Term(-x.value, f"-{x.held(OPEN)}", SIGNED)
            case ast.BinOp(left, operator, right):
                b = self._term(right, low or isinstance(operator, ast.Pow))
                return _combine(self._term(left, low), operator, b, low)
            case ast.Attribute(matrix, "T"):
                x = self._term(matrix)
                return Term(x.value.T, rf"{x.held(ATOM)}^{{\mathsf T}}", FRACTION)
            case ast.Subscript(ast.Name(name), place):
                ordered = isinstance(place, ast.List)
                places = getattr(place, "elts", [place])
                at = [self._term(x, low=True) for x in places]
                tex = ("({})" if ordered else "{}").format(",".join(x.tex for x in at))
                base = self._name(name)
                return Term(_apply(base, at), f"{base.tex}_{{{tex}}}")
            case ast.Call(ast.Name(name), arguments, []):
                return self._call(name, arguments, low)
            case ast.List(rows):
                cells = [[self._term(x) for x in getattr(r, "elts", [r])] for r in rows]
                tex = r" \\[1ex] ".join(" & ".join(x.tex for x in r) for r in cells)
                values = sp.ImmutableMatrix([[x.value for x in r] for r in cells])
                return Term(values, rf"\begin{{pmatrix}} {tex} \end{{pmatrix}}")
        raise ValueError(f"a form cannot hold {ast.unparse(node)}")

    def _name(self, name: str) -> Term:
        if name in self._where:
            value = self._where[name]
            if isinstance(value, tuple):
                return Term(value[1], value[0])
            return Term(value, latex(sp.Symbol(name)))
        if name in self._names:
            value = self._names[name]
            spelt = isinstance(value, sp.Symbol | sp.IndexedBase | sp.MatrixSymbol)
            spelt = spelt or name in CONSTANTS
            return Term(value, latex(value if spelt else sp.Symbol(name)))
        if name.endswith("hat"):
            plain = self._name(name.removesuffix("hat"))
            return Term(plain.value, rf"\hat{{{plain.tex}}}")
        raise NameError(f"{name} is neither a variable nor a name in `where`")

    def _call(self, name: str, arguments: list[ast.expr], low: bool) -> Term:
        if name in ("Sum", "Product", "Integral"):
            return self._over_range(name, *arguments)
        terms = [self._term(argument, low) for argument in arguments]
        x = terms[0]
        if name == "exp":
            return Term(sp.exp(x.value), _exponential(x.tex), FRACTION)
        if name == "ln":
            return Term(sp.log(x.value), rf"\ln {x.held(FRACTION)}", OPEN)
        if name == "factorial":
            return Term(sp.factorial(x.value), rf"{x.held(ATOM)}!\,", FRACTION)
        if name in ENCLOSING:
            function, tex = ENCLOSING[name]
            value = function(*(x.value for x in terms))
            return Term(value, tex % tuple(x.tex for x in terms))
        called = Term(sp.gamma, r"\Gamma") if name == "Gamma" else self._name(name)
        inside = _bracket(", ".join(x.tex for x in terms))
        return Term(_apply(called, terms), called.tex + inside)

    def _over_range(self, name: str, body: ast.expr, *limits: ast.expr) -> Term:
        """A sum, product or integral. With no range, it runs over the sample."""
        span: Any = limits[0] if limits else ast.parse("i, 1, n", mode="eval").body
        index, first, last = (self._term(x, low=True) for x in span.elts)
        x = self._term(body)
        value = getattr(sp, name)(x.value, (index.value, first.value, last.value))
        if name == "Integral":
            tex = rf"\int_{{{first.tex}}}^{{{last.tex}}} {x.held(OPEN)}\,d{index.tex}"
            return Term(value, tex, PRODUCT)
        sign = r"\sum" if name == "Sum" else r"\prod"
        ends = f"_{{{index.tex}={first.tex}}}^{{{last.tex}}}" if limits else ""
        return Term(value, f"{sign}{ends} {x.held(OPEN)}", OPEN)


def _apply(function: Term, arguments: list[Term]) -> Any:
    values = tuple(x.value for x in arguments)
    if isinstance(function.value, sp.IndexedBase) or hasattr(function.value, "rows"):
        return function.value[values if len(values) > 1 else values[0]]
    if callable(function.value) and not isinstance(function.value, sp.Symbol):
        return function.value(*values)
    if set(values) <= function.value.free_symbols:
        return function.value
    raise ValueError(f"to evaluate {function.tex} elsewhere, give a Lambda in `where`")


def _between(left: str, right: str) -> str:
    """What separates two factors. The site may break a line at a thin space."""
    if right[0].isdigit() or (left.isdigit() and right.startswith(r"\frac")):
        return r" \cdot "
    return r"\," if re.match(r"\\(left|exp|frac|Gamma|int)|e\^", right) else " "


def _combine(a: Term, operator: ast.operator, b: Term, low: bool) -> Term:
    signed = a.binding == SIGNED
    match operator:
        case ast.Add():
            return Term(a.value + b.value, f"{a.tex} + {b.held(OPEN)}", SUM)
        case ast.Sub():
            return Term(a.value - b.value, f"{a.tex} - {b.held(OPEN)}", SUM)
        case ast.Pow():
            return Term(a.value**b.value, f"{a.held(ATOM)}^{{{b.tex}}}", FRACTION)
        case ast.Div() if not low:
            top = a.tex[1:] if signed else a.tex
            tex = rf"{'-' * signed}\frac{{{top}}}{{{b.tex}}}"
            return Term(a.value / b.value, tex, SIGNED if signed else FRACTION)
    swallows = a.binding == OPEN or (signed and re.search(r"\\(ln|sum|prod)", a.tex))
    left = _bracket(a.tex) if swallows else a.held(SIGNED)
    match operator:
        case ast.Div() | ast.FloorDiv():
            tex = f"{left}/{b.held(FRACTION)}"
            return Term(a.value / b.value, tex, SIGNED if signed else OPEN)
        case ast.Mult() | ast.MatMult():
            right = b.held(OPEN) if "/" not in b.tex else b.held(PRODUCT)
            tex = left + _between(left, right) + right
            binding = SIGNED if signed else min(PRODUCT, max(b.binding, OPEN))
            bracketed = right != b.tex and not signed
            return Term(a.value * b.value, tex, PRODUCT if bracketed else binding)
    raise ValueError(f"a form cannot hold the operator {type(operator).__name__}")
