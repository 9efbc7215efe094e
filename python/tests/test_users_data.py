"""What users' data must not silently become: numbers that they are not, scenarios that are totals, unknown names."""

import numpy as np
import pandas as pd
import pytest

import seawall

HOURS = pd.to_timedelta([1, 2], unit="h")
DAYS = pd.to_datetime(["2031-03-01", "2031-03-02"])
MASKED = np.ma.masked_equal([1.0, -999.0], -999)
NO_NUMBERS = {
    "durations": pd.Series(HOURS),
    "an index of durations": HOURS,
    "an array of durations": np.array([1, 2], "m8[ns]"),
    "a duration in a list": [1.0, np.timedelta64(2, "ns")],
    "a duration among objects": np.array([1.0, np.timedelta64(2, "ns")], object),
    "NaT": pd.Series(pd.to_timedelta([1, None], unit="h")),
    "NaT among numbers": pd.Series([1.0, pd.NaT], dtype=object),
    "dates": pd.Series(DAYS),
    "dates with a zone": pd.Series(DAYS.tz_localize("UTC")),
    "dates as categories": pd.Series(DAYS, dtype="category"),
    "periods": pd.Series(DAYS.to_period("D")),
    "a masked entry": MASKED,
    "a masked integer": np.ma.masked_equal([1, -999], -999),
    "a masked entry in a list": list(MASKED),
    "NA": pd.Series([1, None], dtype="Int64"),
    "complex numbers": np.array([1, 2j]),
}
WAYS_IN = {
    "product": lambda m, data: m["x"] * data,
    "@ from the left": lambda m, data: data @ m["x"],
    "@ from the right": lambda m, data: m["x"] @ data,
    "rows of a matrix": lambda m, data: [data, data] @ m["x"],
    "quotient": lambda m, data: m["x"] / data,
    "constraint": lambda m, data: m["x"] <= data,
    "bound": lambda m, data: m.recourse("z", 2, upper=data),
    "bounds in a list": lambda m, data: m.recourse("z", (2, 2), upper=[data, data]),
    "box": lambda m, data: m.uncertain("v", within=seawall.Box(0, data)),
    "budget": lambda m, data: m.uncertain("v", within=seawall.Budget(data, 1, 1)),
    "covariance": lambda m, data: m.uncertain("v", within=seawall.Ellipsoid(0, covariance=[data, data])),
    "listed scenarios": lambda m, data: m.uncertain("v", within=seawall.Scenarios(data)),
    "fit": lambda m, data: seawall.Box.fit(data, holdout=0),
    "decision": lambda m, data: m.evaluate({"x": data}),
    "scenario": lambda m, data: m.evaluate({"x": 1}, {"u": data}),
    "table": lambda m, data: m.evaluate({"x": 1}, scenarios=[data, data]),
    "column": lambda m, data: m.evaluate({"x": 1}, scenarios={"u[0]": data, "u[1]": [1, 1]}),
    "probabilities": lambda m, data: m.expectation(np.eye(2), data, radius=0),
}


def shop(labels=2):
    m = seawall.Model()
    x, u, y = m.first_stage("x", labels), m.uncertain("u", labels, upper=100), m.recourse("y", labels)
    m.require(x + y >= u)
    m.minimize(x.sum() + 2 * y.sum())
    return m


@pytest.mark.parametrize("way", WAYS_IN)
def test_what_is_no_number_is_refused(way):
    WAYS_IN[way](shop(), np.ma.masked_equal([0.5, 0.5], -999))
    for data in NO_NUMBERS.values():
        with pytest.raises((TypeError, seawall.InputError), match=r"number|finite value"):
            WAYS_IN[way](shop(), data)


def test_a_column_of_durations_is_refused_with_the_cure():
    table = pd.DataFrame({"u[0]": [1.0, 2.0], "u[1]": HOURS})
    with pytest.raises(seawall.InputError, match=r"column u\[1\].*divide it by"):
        shop().evaluate({"x": 0}, scenarios=table)
    with pytest.raises(TypeError):
        seawall.Box.fit(table, holdout=0)
    assert shop().evaluate({"x": 0}, scenarios=table.assign(**{"u[1]": HOURS.seconds / 3600})).summary["mean"] == 6


def test_durations_may_be_labels():
    assert list(seawall.Model().first_stage("x", HOURS.to_numpy()).labels[0]) == list(HOURS)


SALES = pd.DataFrame(
    {"day": list("aabbccdd"), "town": ["York", "Bath"] * 4, "sold": [31, 12, 47, 19, 26, 23, 36, 11]},
)


@pytest.mark.parametrize("statistic", ["sum", "mean"])
def test_the_margin_of_a_pivot_table_is_no_scenario(statistic):
    table = SALES.pivot_table("sold", "day", "town", aggfunc=statistic, margins=True)
    m = shop(["York", "Bath"])
    for given in table, table.reset_index(), {"u": table}:
        result = m.evaluate({"x": 0}, scenarios=given)
        assert (result.summary["count"], result.summary["mean"]) == (4, pytest.approx(102.5))
        assert any("All" in note and "passed over" in note and "sums up" in note for note in result.notes)
    assert m.expectation(table, radius=0).evaluate({"x": 0}).objective == pytest.approx(102.5)
    assert m.evaluate({"x": 0}, scenarios=table[["York", "Bath"]].to_numpy()).summary["count"] == 5


def test_a_total_enters_no_set():
    table = SALES.pivot_table("sold", "day", "town", aggfunc="sum", margins=True, margins_name="Razem")
    with pytest.warns(UserWarning, match="Razem sums up"):
        assert seawall.Box.fit(table, holdout=0).coverage.fitted_rows == 4
    m = seawall.Model()
    with pytest.warns(UserWarning, match="Razem sums up"):
        u = m.uncertain("u", within=seawall.Scenarios(table[["York", "Bath"]]))
    m.require(m.first_stage("x") >= u.sum())
    m.minimize(m["x"])
    assert m.solve().objective == pytest.approx(66)


@pytest.mark.parametrize("label", ["St\u00a0Ives", "wind \u2265 9", "\u22123 K", "大阪\u3000港", "a\u200bb"])
def test_typography_in_a_name_is_read_back(label, tmp_path):
    m = shop([label])

    def file(text):
        (tmp_path / "file").write_text(text, "utf-8")
        return tmp_path / "file"

    result = m.solve()
    assert m.evaluate(file(result.to_json())).objective == pytest.approx(100)
    assert m.evaluate({"x": 0}, file(result.to_json())).objective == pytest.approx(200)
    for text in "x[{}],7", "x[{}] 7", "value;name\n7;x[{}]", '<?xml?>\n<variable name="x[{}]" value="7"/>':
        assert m.evaluate(file(text.format(label))).objective == pytest.approx(193)
    for heading in f"u[{label}]", label:
        assert m.evaluate({"x": 0}, scenarios=file(f"day;{heading}\nMon;4\n")).summary["mean"] == pytest.approx(8)


def test_a_result_keeps_apart_names_that_look_alike(tmp_path):
    m = shop(["St Ives", "St\u00a0Ives"])
    m.require(m["x"][1] <= 40)
    (tmp_path / "result.json").write_text(m.solve().to_json(), "utf-8")
    assert m.evaluate(tmp_path / "result.json").objective == pytest.approx(260)
