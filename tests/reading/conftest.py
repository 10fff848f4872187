import warnings

import pytest

from weibull.errors import DataWarning
from weibull.reading import read_life_data


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as a file, and return (lower, upper, count, entry) rows."""

    def rows(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        data = read_life_data(path, **options)
        return list(zip(data.lower, data.upper, data.count, data.entry, strict=True))

    return rows


@pytest.fixture
def _unused_columns_allowed():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "not used", DataWarning)
        yield
