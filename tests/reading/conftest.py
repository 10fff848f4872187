import pytest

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
