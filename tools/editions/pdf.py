"""The whole book as a PDF, typeset by XeLaTeX from the pages parsed for the site."""

import io
import os
import re
import shutil
import subprocess
import sys
import unicodedata
from pathlib import Path
from typing import Any

import matplotlib

from ..site.cover import draw
from .built import EditionError, sphinx_on
from .latex import PERSIAN, Translator, arrange

NAME = "weibull-book"
ASSETS = Path(__file__).with_name("assets")
# A file that only each Debian package provides.
PACKAGES = {
    "texlive-xetex": "xelatex.ini",
    "texlive-latex-extra": "adjustbox.sty",
    "texlive-fonts-recommended": "ptmr7t.tfm",
    "fonts-freefont-otf": "FreeSerif.otf",
}
FONTS = r"""
\setmainfont{FreeSerif}[Extension=.otf,
  ItalicFont=*Italic, BoldFont=*Bold, BoldItalicFont=*BoldItalic]
\setsansfont{FreeSans}[Extension=.otf,
  ItalicFont=*Oblique, BoldFont=*Bold, BoldItalicFont=*BoldOblique]
\setmonofont{DejaVuSansMono}[Path=./, Extension=.ttf, Scale=0.84,
  ItalicFont=*-Oblique, BoldFont=*-Bold, BoldItalicFont=*-BoldOblique]
"""
LOOK = (
    "hmargin=24mm, vmargin=26mm, verbatimforcewraps, verbatimwithframe=false,"
    "pre_border-radius=0pt, VerbatimColor={gray}{0.955}, TitleColor={HTML}{1B4965},"
    "InnerLinkColor={HTML}{005A8E}, OuterLinkColor={HTML}{005A8E}, iconpackage=none"
)
# What the log says of a page that came out wrong. Under 2 pt is too little to see, and
# code that is split between pages reports a few points of height that do no harm.
FAULT = re.compile(
    r"^Missing character.*|^Too wide to read.*|^LaTeX Warning: .* undefined.*"
    r"|^Overfull \\[hv]box \((?![01]\.|\d\.\d+pt too high\) detected).*"
    r"|^.*Float too large.*",
    re.M,
)


def build(site: Path) -> None:
    """Write weibull-book.pdf into the site. The LaTeX and its log stay beside it."""
    (site / f"{NAME}.pdf").unlink(missing_ok=True)
    _require_tex()
    folder = site.resolve().parent / "latex"
    shutil.rmtree(folder, ignore_errors=True)
    _write_latex(site, folder)
    draw(folder / "cover.pdf", (8.27, 6), 17, 2)
    draw(folder / "mark.pdf", (1, 1), 3, 4.5)
    # Matplotlib brings these fonts, so they need no further package.
    for font in Path(matplotlib.get_data_path(), "fonts", "ttf").glob("DejaVuSans*"):
        shutil.copy(font, folder)
    log = _typeset(folder)
    for fault in FAULT.findall(log):
        print(f"{NAME}.log: {fault}", file=sys.stderr)
    shutil.copy(folder / f"{NAME}.pdf", site)


def _require_tex() -> None:
    missing = [p for p in ("xelatex", "latexmk", "kpsewhich") if not shutil.which(p)]
    if not missing:
        search = ["kpsewhich", *PACKAGES.values()]
        found = subprocess.run(search, capture_output=True, text=True).stdout
        missing = [file for file in PACKAGES.values() if file not in found]
    if missing:
        raise EditionError(
            f"The PDF needs XeLaTeX, and this computer lacks {', '.join(missing)}. "
            "On Debian or Ubuntu:\n  sudo apt-get install --no-install-recommends "
            f"{' '.join(PACKAGES)} latexmk\nElsewhere, install TeX Live or MacTeX."
        )


def _settings() -> dict[str, Any]:
    return {
        "latex_engine": "xelatex",
        "today_fmt": "%B %Y",
        "latex_use_xindy": False,
        "latex_domain_indices": False,
        "latex_table_style": ["booktabs"],
        "latex_elements": {
            "papersize": "a4paper",
            "pointsize": "11pt",
            "extraclassoptions": "oneside,openany",
            "fontenc": r"\usepackage{mathptmx}\usepackage[no-math]{fontspec}",
            "fontpkg": FONTS,
            "fvset": r"\fvset{fontsize=\small}",
            "fncychap": "",
            "sphinxsetup": LOOK,
            "figure_align": "H",  # the text finds a figure by its place
            "preamble": (ASSETS / "preamble.tex").read_text("utf-8")
            + r"\input{glyphs}",
            "tableofcontents": r"\def\contentsname{Contents}\sphinxtableofcontents",
            "maketitle": r"\cover",
            "makeindex": "",
            "printindex": "",
        },
    }


def _write_latex(site: Path, folder: Path) -> None:
    warnings = io.StringIO()
    with sphinx_on(site, "latex", folder, warnings, **_settings()) as app:
        config = app.config
        config.latex_documents = [
            (config.root_doc, f"{NAME}.tex", config.html_title, config.author, "manual")
        ]
        app.set_translator("latex", Translator, override=True)
        app.connect("doctree-resolved", arrange)
        # Not app.build(), which would run the chapters again for the new settings.
        app.builder.write(None, [])
        app.builder.finish()
    if warnings.getvalue():
        raise EditionError(f"Sphinx warned:\n{warnings.getvalue()}")
    latex = PERSIAN.sub("", (folder / f"{NAME}.tex").read_text("utf-8"))
    (folder / "glyphs.tex").write_text(
        "".join(
            f"\\newunicodechar{{{letter}}}{{\\glyph{{{ord(letter)}}}}}\n"
            for letter in sorted(set(latex))
            if letter > "\xa0" and unicodedata.category(letter)[0] in "LNS"
        ),
        "utf-8",
    )


def _typeset(folder: Path) -> str:
    run = subprocess.run(
        ["latexmk", "-norc", "-xelatex", "-halt-on-error", f"{NAME}.tex"],
        cwd=folder,
        env=os.environ | {"max_print_line": "1000"},  # one message, one line
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if run.returncode:
        error = re.search(r"(?m)^!.*(\n.*){0,8}", run.stdout)
        raise EditionError(
            f"XeLaTeX failed; its log is in {folder}.\n"
            f"{error[0] if error else run.stderr[-1000:]}"
        )
    return (folder / f"{NAME}.log").read_text("utf-8", "replace")
