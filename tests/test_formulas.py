"""A form is printed as typed, and only when it equals what was derived."""

import pytest
import sympy as sp

from weibull import table
from weibull.formulas import inline, show

x, beta, eta, gamma = sp.symbols("x beta eta gamma", positive=True)
n, i, j = sp.symbols("n i j", positive=True, integer=True)
t, y = sp.IndexedBase("t", positive=True), sp.IndexedBase("y", positive=True)
H = (x / eta) ** beta


def total(term, index=i):
    return sp.Sum(term, (index, 1, n))


LOGLIK = total(sp.log(-sp.exp(-((t[i] / eta) ** beta)).diff(t[i])))


@pytest.mark.parametrize(
    ("derived", "form", "tex"),
    [
        (x - gamma, "x - gamma", r"x - \gamma"),
        (x - gamma + 1, "x - (gamma - 1)", r"x - (\gamma - 1)"),
        (x**2, "(-x)**2", "(-x)^{2}"),
        (-(x**2), "-x**2", "-x^{2}"),
        (-x / 2, "-x/2", r"-\frac{x}{2}"),
        ((1 - x) / 2, "(-x + 1)/2", r"\frac{-x + 1}{2}"),
        (x ** (2 * beta), "(x**2)**beta", r"\left(x^{2}\right)^{\beta}"),
        (x / 2 / eta, "x//(2*eta)", r"x/(2 \eta)"),
        (x / 2 * eta, "x//2*eta", r"(x/2) \eta"),
        (x / 2 * eta, "eta*(x//2)", r"\eta (x/2)"),
        (2 * x / 3, "2*(x/3)", r"2 \cdot \frac{x}{3}"),
        (sp.log(2) ** (1 / beta), "ln(2)**(1/beta)", r"(\ln 2)^{1/\beta}"),
        (sp.log(x) * eta, "ln(x)*eta", r"(\ln x) \eta"),
        (sp.log(x * eta), "ln(x*eta)", r"\ln (x \eta)"),
        (2 * sp.log(x), "ln(x**2)", r"\ln x^{2}"),
        (sp.exp(2 * x), "exp(x)**2", r"\left(e^{x}\right)^{2}"),
        (sp.exp(-H), "exp(-(x//eta)**beta)", r"\exp\left[-(x/\eta)^{\beta}\right]"),
        (sp.exp(-H), "exp(-H(x))", "e^{-H(x)}"),
        (
            sp.gamma(1 / beta) / beta,
            "Gamma(1 + 1//betahat)",
            r"\Gamma(1 + 1/\hat{\beta})",
        ),
        (total(t[i]) - n, "Sum(t[[i]] - 1)", r"\sum (t_{(i)} - 1)"),
        (total(t[i]) * x, "Sum(t[i])*x", r"\left(\sum t_{i}\right) x"),
        (total(t[i]), "Sum(t[j], (j, 1, n))", r"\sum_{j=1}^{n} t_{j}"),
        (
            sp.Matrix([2, 2 * x]),
            "2*[1, x]",
            r"2 \begin{pmatrix} 1 \\[1ex] x \end{pmatrix}",
        ),
    ],
)
def test_a_form_prints_as_typed_with_the_brackets_that_it_needs(derived, form, tex):
    assert repr(show("y", derived, form)) == f"y = {tex}"


def test_sums_of_any_length_are_rearranged():
    form = (
        "n*ln(beta) - n*beta*ln(eta) + (beta - 1)*Sum(ln(t[i]))- Sum((t[i]/eta)**beta)"
    )
    assert r"(\beta - 1) \sum \ln t_{i}" in repr(show("l", LOGLIK, form))
    for right, wrong in [("- 1", "+ 1"), ("n*ln", "ln"), ("**beta", "**(beta - 1)")]:
        with pytest.raises(AssertionError, match="could not prove"):
            show("l", LOGLIK, form.replace(right, wrong))


@pytest.mark.parametrize(
    ("derived", "form"),
    [
        (H, "(x/eta)**(beta - 1)"),
        (H, "(x/eta)**beta*(1 + 1/10**30)"),
        (total(t[i] ** 2), "Sum(t[i])**2"),
        (total(t[i] * y[i]), "Sum(t[i])*Sum(y[i])"),
        (total(t[i]), "Sum(t[i], (i, 2, n))"),
        (total(total(t[i] * y[j] ** t[i], j)), "Sum(t[i])*Sum(y[j]**t[i], (j, 1, n))"),
        (6 * beta / sp.pi**2, "0.607*beta"),
        (6 * beta / sp.pi**2, "0.608*eta"),
        (sp.Float(1.5) ** 10, "1.6**10"),
        (sp.Matrix([1, x]), "[x, 1]"),
    ],
)
def test_a_wrong_form_is_refused(derived, form):
    with pytest.raises(AssertionError, match="could not prove"):
        show("y", derived, form)
    with pytest.raises(AssertionError, match="could not prove"):
        inline(derived, form)


def test_a_rounded_factor_is_marked_as_approximate():
    shown = show("v", 6 * beta / sp.pi**2, "6*beta//pi**2", "0.608*beta")
    assert repr(shown) == r"v = 6 \beta/\pi^{2} \approx 0.608 \beta"


def test_abbreviations_and_assumptions_serve_the_proof():
    derived = total(((t[i] - gamma) / eta) ** beta).diff(gamma)
    shown = show(
        r"s \propto",
        derived,
        "-c*Sum((t[i] - gamma)**(beta - 1))",
        where={"c": ("C'", beta / eta**beta)},
        given={t[i]: gamma + y[i]},
        end="= 0",
    )
    assert repr(shown) == r"s \propto -C' \sum (t_{i} - \gamma)^{\beta - 1} = 0"


@pytest.mark.parametrize(
    ("form", "error", "cause"),
    [
        ("unknown", NameError, "unknown"),
        ("H(gamma)", ValueError, "Lambda"),
        ("x % 2", ValueError, "operator"),
        ("x if x else 1", ValueError, "cannot hold"),
    ],
)
def test_a_form_that_cannot_be_read_says_why(form, error, cause):
    with pytest.raises(error, match=cause):
        show("y", H, form)


@pytest.mark.parametrize(
    ("label", "markdown"),
    [
        (None, "$$\ny = x\n$$"),
        ("a-name", "$$\ny = x\n$$ (a-name)"),
        ("I.2", "$$\ny = x \\tag{I.2}\n$$"),
    ],
)
def test_a_label_is_a_name_for_the_build_or_a_number(label, markdown):
    assert show("y", x, label=label)._repr_markdown_() == markdown


def test_tables_use_the_books_notation():
    cells = [sp.log(x) - sp.EulerGamma, inline(H, "(x//eta)**beta")]
    row = table(["a", "b"], [cells])._repr_markdown_().splitlines()[-1]
    assert r"\ln x - \gamma_{E}" in row
    assert r"(x/\eta)^{\beta}" in row
