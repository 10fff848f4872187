"""Arguments that several functions share are refused in the same words by each."""

import pytest

import weibull as wb

LIFE = wb.Weibull(shape=2)
SAMPLE = LIFE.rvs(20, rng=1)
FIT = wb.fit(SAMPLE)


@pytest.mark.parametrize("rng", [-1, 0.5, "seed"])
@pytest.mark.parametrize(
    "call",
    [
        lambda rng: LIFE.rvs(3, rng=rng),
        lambda rng: wb.fit(SAMPLE, method="two-quantile-averaged", rng=rng),
        lambda rng: wb.interval(FIT, "shape", method="bootstrap", rng=rng),
        lambda rng: wb.goodness_of_fit(FIT, rng=rng),
        lambda rng: wb.simulate(LIFE, 5, rng=rng),
    ],
)
def test_a_bad_seed(call, rng):
    with pytest.raises(wb.DataError, match=f"rng must be an integer.*got {rng!r}"):
        call(rng)


@pytest.mark.parametrize("size", [-1, 2.5, (3, -1)])
def test_a_bad_size(size):
    with pytest.raises(wb.DataError, match="size must be a whole number"):
        LIFE.rvs(size)


def test_a_whole_size_may_be_a_float():
    assert LIFE.rvs(2e1, rng=1).tolist() == SAMPLE.tolist()


@pytest.mark.parametrize("level", [1e-20, 1 - 1e-16])
def test_a_level_lost_in_rounding(level):
    with pytest.raises(wb.DataError, match="1e-13 or more from 0 and 1"):
        wb.interval(FIT, "life", at=0.1, level=level, side="lower")


def test_a_row_that_is_one_number():
    with pytest.raises(wb.DataError, match=r"rows\[0\] must be a list of cells; got 1"):
        wb.table(["Age"], [1, 2])
