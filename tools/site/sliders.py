"""Make a slider a figure like the others: with its caption's alt text, and no box."""

from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx


def _as_figures(app: Sphinx, doctree: nodes.document) -> None:
    for cell in doctree.findall(nodes.container):
        metadata: dict[str, Any] = cell.attributes.get("cell_metadata", {})
        image = metadata.get("mystnb", {}).get("image", {})
        for output in list(cell.findall(nodes.raw)) if "alt" in image else []:
            html = output.astext()
            if html.startswith('<div class="wb-slider'):
                described = f'<img alt="{escape(image["alt"])} Now showing '
                output[:] = [nodes.Text(html.replace('<img alt="', described))]
                # In dark mode the theme puts a pale box behind this class.
                output["classes"].remove("text_html")


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handler."""
    app.connect("doctree-read", _as_figures)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
