"""Give a slider's frames the alt text of its caption, as MyST-NB does for a PNG."""

from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx


def _describe_frames(app: Sphinx, doctree: nodes.document) -> None:
    for cell in doctree.findall(nodes.container):
        metadata: dict[str, Any] = cell.attributes.get("cell_metadata", {})
        image = metadata.get("mystnb", {}).get("image", {})
        for output in list(cell.findall(nodes.raw)) if "alt" in image else []:
            html = output.astext()
            if html.startswith('<div class="wb-slider'):
                described = f'<img alt="{escape(image["alt"])} Now showing '
                output[:] = [nodes.Text(html.replace('<img alt="', described))]


def setup(app: Sphinx) -> dict[str, bool]:
    """Connect the handler."""
    app.connect("doctree-read", _describe_frames)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
