"""The book's cover and mark, drawn from the package's own densities."""

from pathlib import Path
from typing import Any

import numpy as np
from sphinx.application import Sphinx
from sphinx.config import Config

import weibull as wb

NAVY, PAPER, ORANGE = "#1b4965", "#ffffff", "#ffb454"
COVER = (
    '<img class="cover dark-light" src="{}" width="900" height="330" alt="Weibull '
    'densities of one scale, from a falling curve to a narrow peak as the shape grows">'
)


def draw(path: Path, size: tuple[float, float], curves: int, width: float) -> None:
    """Densities of one scale and rising shape, on a ground of navy."""
    from matplotlib.colors import LinearSegmentedColormap
    from matplotlib.figure import Figure

    figure = Figure(figsize=size, facecolor=NAVY)
    ax = figure.add_axes((0.08, 0.12, 0.84, 0.78), frameon=False, xticks=[], yticks=[])
    colours = LinearSegmentedColormap.from_list("", ["#56b4e9", PAPER, ORANGE])
    ages = np.linspace(0, 2, 241)
    for place, shape in enumerate(np.geomspace(1, 5, curves)):
        density = wb.Weibull(shape=shape).pdf(ages)
        ax.plot(ages, density, color=colours(place / (curves - 1)), lw=width)
    ax.margins(0.03)
    figure.savefig(path)


def _draw_for_site(app: Sphinx, config: Config) -> None:
    folder = Path(app.doctreedir).parent / "cover"
    pictures = {"cover.svg": ((9, 3.3), 17, 1.8), "favicon.svg": ((1, 1), 3, 4.5)}
    folder.mkdir(parents=True, exist_ok=True)
    for name, look in pictures.items():
        path = folder / name
        if not path.exists() or path.stat().st_mtime < Path(__file__).stat().st_mtime:
            draw(path, *look)
    config.html_static_path = [*config.html_static_path, str(folder)]
    config.html_favicon = config.html_logo = str(folder / "favicon.svg")


def _add_cover(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    if page == app.config.root_doc:
        address = context["pathto"]("_static/cover.svg", True)
        context["body"] = COVER.format(address) + context["body"]


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handlers."""
    app.connect("config-inited", _draw_for_site, priority=100)
    app.connect("html-page-context", _add_cover)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
