"""A plain `pytest` skips what needs a build. Asked for by `-m`, those tests fail."""

import pytest

from tests.site.built import SITE

NEEDS = {
    "site": ("book/index.html", "needs the built site: run `make test-site`"),
    "editions": ("slides", "needs the built editions: run `make test-editions`"),
}


def pytest_collection_modifyitems(config, items):
    for marker, (built, reason) in NEEDS.items():
        if config.option.markexpr != marker and not (SITE / built).exists():
            for item in items:
                if item.get_closest_marker(marker):
                    item.add_marker(pytest.mark.skip(reason=reason))
