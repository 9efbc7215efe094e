import numpy as np
import pandas as pd
import pytest

import seawall

KINDS = pytest.mark.parametrize("kind", [seawall.Box, seawall.Budget])


def draw(count, seed=1):
    random = np.random.default_rng(seed)
    return [100, 20, 5] + [10, 3, 1] * (random.gamma(4, size=(count, 3)) + random.normal(size=(count, 1)))


def inside(found, rows):
    """From the set's parameters alone."""
    if isinstance(found, seawall.Box):
        return ((found.lower - 1e-9 <= rows) & (rows <= found.upper + 1e-9)).all(axis=1)
    z = np.abs(rows - found.nominal) / found.deviation
    return (z.max(axis=1) <= 1 + 1e-9) & (z.sum(axis=1) <= found.budget + 1e-9)


@KINDS
@pytest.mark.parametrize("coverage", [0.5, 0.9, 1])
def test_a_set_covers_what_it_says(kind, coverage):
    rows = draw(4000)
    found = kind.fit(rows, coverage)
    told = found.coverage
    assert (told.target, told.fitted_rows, told.held_out_rows) == (coverage, 3000, 1000)
    assert coverage <= told.fitted <= coverage + 0.001
    assert inside(found, rows).sum() == round(3000 * told.fitted + 1000 * told.held_out)
    assert inside(found, draw(50_000, seed=2)).mean() == pytest.approx(coverage, abs=0.025)


@KINDS
def test_rows_that_are_held_out_reveal_an_overfit(kind):
    told = kind.fit(np.random.default_rng(0).normal(size=(40, 200)), coverage=0.9).coverage
    assert told.fitted >= 0.9
    assert told.held_out < 0.5


@KINDS
def test_the_seed_picks_the_split(kind):
    first, again, other = (repr(kind.fit(draw(50), seed=seed)) for seed in (3, 3, 4))
    assert first == again != other
    assert str(kind.fit(draw(9), 0.5, holdout=0).coverage).endswith("of 9 fitted rows (target 50.0%)")


@KINDS
def test_the_model_sees_the_same_set(kind):
    history = pd.DataFrame(draw(12), columns=["York", "Bath", "Hull"]).assign(Rye=0.1)
    found = kind.fit(history, coverage=0.6, holdout=0)
    m = seawall.Model()
    demand = m.uncertain("demand", within=found)
    m.minimize(demand.sum())
    assert m.solve(quiet=True)[demand]["Rye"] == 0.1
    notes = [m.evaluate({}, {demand: day.iloc[::-1]}, quiet=True).notes for _, day in history.iterrows()]
    assert notes.count([]) == round(12 * found.coverage.fitted) < 12


@KINDS
@pytest.mark.parametrize("shape", [(), (2, 3)])
def test_the_values_have_the_shape_of_a_sample(kind, shape):
    found = kind.fit(np.random.default_rng(0).random((20, *shape)))
    assert seawall.Model().uncertain("u", within=found).shape == shape


@KINDS
@pytest.mark.parametrize(
    ("samples", "keywords", "message"),
    [
        (draw(9), {"coverage": 90}, "such as 0.9"),
        (draw(9), {"holdout": 1}, "such as 0.25"),
        (draw(2), {}, "too few rows"),
        ([], {}, "a row for each observation"),
        ([1, 2, np.inf], {}, "finite"),
        ([1, 2, np.nan], {}, "missing"),
        (pd.DataFrame({"day": ["Mon", "Tue"], "York": [1, 2]}), {}, r"\['day'\] do not hold numbers"),
    ],
)
def test_bad_samples_are_refused(kind, samples, keywords, message):
    with pytest.raises(seawall.InputError, match=message):
        kind.fit(samples, **keywords)
