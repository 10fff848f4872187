"""The make targets and page addresses of release 0.1.0 still exist."""

import json
from pathlib import Path

from tests.released import surface

ROOT = Path(__file__).parents[2]
RELEASED = json.loads((ROOT / "tests/released/recorded/project.json").read_text())


def test_every_make_target_remains():
    assert set(RELEASED["targets"]) <= set(surface.make_targets(ROOT))


def test_every_page_keeps_its_address():
    assert set(RELEASED["pages"]) <= set(surface.pages(ROOT))
    for page in RELEASED["pages"]:
        assert any((ROOT / f"{page}{end}").is_file() for end in (".md", ".ipynb")), page
