"""A labelled expression, at a fixed point, must equal what pandas makes of the same numbers."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp  # noqa: F401 (the formulas use it)
from conftest import assert_optimum, example

import seawall

random = np.random.default_rng(0)
PLANTS, CITIES = pd.Index(["Hull", "Derby"], name="plant"), pd.Index(["York", "Bath", "New Ash"], name="city")
ARCS = pd.MultiIndex.from_tuples([("b", 2), ("a", 1), ("b", 1)], names=["tail", "head"])
X = pd.DataFrame(random.normal(size=(2, 3)), PLANTS, CITIES)
V, P, F = (pd.Series(random.normal(size=len(index)), index) for index in (CITIES, PLANTS, ARCS))
# Data in other orders than the variables.
D = pd.DataFrame(random.normal(size=(2, 3)), PLANTS[::-1], CITIES[[1, 2, 0]])
S, Q = D.iloc[0].rename(None), D.iloc[:, 0].rename(None)


@pytest.fixture(scope="module")
def point():
    m = seawall.Model()
    data = {"x": X, "v": V, "p": P, "f": F}
    arrays = {name: m.first_stage(name, lower=a, upper=a.iloc[::-1]) for name, a in data.items()}
    arrays["w"] = m.first_stage("w", CITIES[::-1], lower=S, upper=S)
    return arrays, m.solve(quiet=True)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("v + S", "V + S"), ("S - v", "S - V"), ("S * v", "S * V"), ("v / S", "V / S"), ("v + w", "V + S"),
        ("w * v", "S * V"), ("D * x", "D * X"), ("x - S", "X - S"), ("x + v", "X + V"), ("v * D", "D * V"),
        ("x * Q", "X.mul(Q, axis=0)"), ("p + x", "X.add(P, axis=0)"), ("D * p", "D.mul(P, axis=0)"),
        ("x + D.T", "X + D"), ("x * D.stack()", "X * D"), ("v + [1, 2, 3]", "V + [1, 2, 3]"), ("-v", "-V"),
        ("p[:, None] * w", "pd.DataFrame(np.outer(P, S), PLANTS, S.index)"), ("f + F[::-1]", "2 * F"),
        ("S @ v", "S @ V"), ("v @ S", "S @ V"), ("w @ v", "S @ V"), ("S.dot(v)", "S @ V"), ("np.dot(v, S)", "S @ V"),
        ("D @ v", "D @ V"), ("p @ D", "P @ D"), ("Q @ x", "Q @ X"), ("x @ S", "X @ S"), ("x @ w", "X @ S"),
        ("D @ x.T", "D @ X.T"), ("x @ np.ones(3)", "X.sum(axis=1)"), ("x @ [1, 1, 1]", "X.sum(axis=1)"),
        ("(sp.csr_array([[1, 1]]) @ x)[0]", "X.sum(axis=0)"), ("x.T", "X.T"), ("x.transpose(1, 0)", "X.T"),
        ("np.swapaxes(x, 0, 1)", "X.T"), ("x.sum(axis=0)", "X.sum(axis=0)"), ("x.sum('city')", "X.sum(axis=1)"),
        ("x.sum(-1, keepdims=True) + x", "X.add(X.sum(axis=1), axis=0)"), ("np.mean(x, axis=1)", "X.mean(axis=1)"),
        ("x.sum()", "X.sum().sum()"), ("sum(x)", "X.sum(axis=0)"), ("x[1]", "X.iloc[1]"), ("x[:1]", "X[:1]"),
        ("x[..., ::-2]", "X.iloc[:, ::-2]"), ("x[0, [2, 0]]", "X.iloc[0, [2, 0]]"), ("v[S > 0]", "V[(S > 0)[CITIES]]"),
        ("x[:, S > 0]", "X.loc[:, S > 0]"), ("x[D > 0].sum()", "X[D > 0].sum().sum()"), ("v.loc['Bath']", "V['Bath']"),
        ("x.loc['Hull']", "X.loc['Hull']"), ("x.loc[:, 'Bath':]", "X.loc[:, 'Bath':]"),
        ("x.loc['Derby', ['Bath', 'York']]", "X.loc['Derby', ['Bath', 'York']]"), ("f.loc['b']", "F.loc['b']"),
        ("f.loc['b', 1]", "F.loc['b', 1]"), ("f.loc[:, 1]", "F.loc[:, 1]"), ("v.loc[S > 0]", "V.loc[S > 0]"),
        ("f.sum(level='head')", "F.groupby(level='head').sum()"), ("f.sum(level=0)", "F.groupby(level=0).sum()"),
        ("v.shift(fill_value=7)", "V.shift(fill_value=7)"),
        ("x.shift(-2, 'city')", "X.shift(-2, axis=1, fill_value=0)"),
        ("x.shift(1, 0, S)", "X.shift().fillna(S)"), ("np.cumsum(v)", "V.cumsum()"), ("np.diff(v)", "V.diff()[1:]"),
        ("np.cumsum(x, axis=0)", "X.cumsum()"), ("np.roll(v, 1)", "pd.Series(np.roll(V, 1), CITIES)"),
        ("np.concatenate([v[-1:], v[:-1]]) + v", "np.roll(V, 1) + V"), ("np.stack([v, w], axis=1).sum(1)", "V + S"),
        ("np.vstack([x, w]).sum(0)", "X.sum() + S"), ("np.column_stack([v, S]).sum(1)", "V + S"),
        ("np.hstack([x, D]).sum(1)", "(X + D).sum(axis=1)"), ("seawall.Expression.of([v, w, S]).sum(0)", "V + 2 * S"),
        ("v[1:] - v[:-1].unlabelled()", "V.diff()[1:]"), ("pickle.loads(pickle.dumps(v)) + S", "V + S"),
    ],
)  # fmt: skip
def test_it_acts_as_pandas_does(point, formula, expected):
    arrays, result = point
    found, wanted = result[eval(formula, globals(), arrays)], eval(expected)
    assert isinstance(found, float if np.isscalar(wanted) else type(wanted))
    if not np.isscalar(wanted):
        assert [set(axis) for axis in found.axes] == [set(axis) for axis in wanted.axes]
        wanted = wanted.reindex_like(found)
    np.testing.assert_allclose(found, wanted, atol=1e-9)


def test_the_variables_set_the_order(point):
    arrays, result = point
    pd.testing.assert_frame_equal(result[D - arrays["x"]], (D - X).loc[PLANTS, CITIES])
    assert arrays["x"].labels[1].equals(CITIES)


@pytest.mark.parametrize(
    ("shape", "names"),
    [
        (range(1, 3), ["x[1]", "x[2]"]),
        (["a", "b"], ["x[a]", "x[b]"]),
        (("a", "b"), ["x[a]", "x[b]"]),
        (np.array(["a", "b"]), ["x[a]", "x[b]"]),
        ({"a": 1, "b": 2}.keys(), ["x[a]", "x[b]"]),
        (pd.Index([2, 3]), ["x[2]", "x[3]"]),
        (pd.date_range("2030-01-01", periods=2), ["x[2030-01-01]", "x[2030-01-02]"]),
        (ARCS, ["x[b,2]", "x[a,1]", "x[b,1]"]),
        ([("a", 1), ("a", 2)], ["x[a,1]", "x[a,2]"]),
        ((["a"], 2), ["x[a,0]", "x[a,1]"]),
        (([5, 7], range(1)), ["x[5,0]", "x[7,0]"]),
        ([PLANTS, ["a"]], ["x[Hull,a]", "x[Derby,a]"]),
        ([1, 2], ["x[0,0]", "x[0,1]"]),
        ((1, 2), ["x[0,0]", "x[0,1]"]),
        (np.array([1, 2]), ["x[0,0]", "x[0,1]"]),
        (np.int32(1), ["x[0]"]),
        ([], ["x"]),
    ],
)
def test_labels_name_the_variables_and_counts_stay_a_shape(shape, names):
    m = seawall.Model()
    m.first_stage("x", shape)
    assert list(m.solve(quiet=True).first_stage) == names


def test_the_series_in_a_list_are_aligned():
    m = seawall.Model()
    x = m.first_stage("x", (2, CITIES), lower=[S, V], upper=[S, V])
    result = m.solve(quiet=True)
    np.testing.assert_allclose(result[x], [S[CITIES], V])
    np.testing.assert_allclose(result[x / [S, V]], 1)
    np.testing.assert_allclose(seawall.Budget.fit([V, S], holdout=0).nominal, (V + S[CITIES]) / 2)


def test_three_axes_give_a_long_series_that_evaluate_takes_back():
    m = seawall.Model()
    values = random.random((2, 3, 2))
    x = m.first_stage("x", (PLANTS, ARCS, 2), lower=values)
    m.minimize(x.sum())
    long = m.solve(quiet=True)[x]
    assert long["Derby", "a", 1, 0] == pytest.approx(values[1, 1, 0])
    y = m.first_stage("y", (PLANTS, CITIES, range(2)), lower=values)
    given = m.solve(quiet=True)[y]
    pd.testing.assert_series_equal(m.evaluate({x: values, y: given[::-1]}, quiet=True)[y], given)


def depots():
    mean, swing = pd.Series({"York": 10, "New Ash": 100}), pd.Series({"New Ash": 50, "York": 1})
    m = seawall.Model()
    stock = m.first_stage("stock", ["New Ash", "York"])
    demand = m.uncertain("demand", mean.index, within=seawall.Budget(mean, swing, 1))
    m.require(demand <= stock, name="cover")
    m.minimize(pd.Series({"York": 2, "New Ash": 1}) @ stock)
    return m


@pytest.mark.parametrize("file", ["depots.lp", "depots.mps"])
def test_labels_read_back_from_a_file(tmp_path, file):
    m = depots()
    m.first_stage("odd", ["a*", "50%", "x-y: <é>", pd.Timestamp("2030-01-01 06:00")])
    m.write(tmp_path / file)
    assert "cover[York]" in (tmp_path / file).read_text()
    again, result = seawall.read(tmp_path / file), m.solve(quiet=True)
    assert_optimum(result, 172)
    assert result["stock"].to_dict() == {"New Ash": 150, "York": 11}
    assert again.solve(quiet=True).first_stage == result.first_stage
    assert "stock[New Ash]" in result.report()
    plan = {"stock": pd.Series({"York": 20, "New Ash": 200}), "odd": 0}
    for model in (m, again, pickle.loads(pickle.dumps(m))):
        assert_optimum(model.evaluate(plan, quiet=True), 240)


def test_sets_align_their_parameters():
    table = pd.DataFrame({"Bath": [1, 5, 9], "York": [4, 2, 9]}, ["dry", "wet", "wild"])
    possible = pd.Series({"wild": 0, "dry": 1, "wet": 1})
    for within, worst in (
        (seawall.Box(table.min(), table.loc["wet"].iloc[::-1]), {"York": 2, "Bath": 5}),
        (seawall.Cardinality(table.min(), table.loc["wet"].iloc[::-1], 1), {"York": 2, "Bath": 6}),
        (seawall.Scenarios(table, possible), {"York": 2, "Bath": 5}),
    ):
        m = seawall.Model()
        demand = m.uncertain("demand", ["York", "Bath"], within=within)
        m.minimize(demand.sum())
        result = m.solve(quiet=True)
        assert result[demand].to_dict() == worst
    assert result.worst_case["demand.pick[wet]"] == 1


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ("v + S[:2]", r"only the first has \['York'\]"),
        ("v >= S.rename({'York': 'york'})", r"only the second has \['york'\]"),
        ("v * pd.Series([1, 2, 3])", "do not match"),
        ("v + pd.concat([S, S])", "some repeat"),
        ("v[1:] - v[:-1]", "write a lag with .shift"),
        ("v + p", "add an axis"),
        ("v + v[:1]", "do not match"),
        ("Q @ v", "do not match"),
        ("v @ D", "do not match"),
        ("v[Q > 0]", "do not match"),
        ("v['York']", r"\.loc\['York'\]"),
        ("v.loc['Rye']", "no label Rye among"),
        ("v.sum('town')", "the axes are named"),
        ("m.first_stage('z', CITIES, upper=Q)", "in the upper bound of z, the labels"),
        ("m.first_stage('z', ['a', 'b', 'a'])", r"\['a'\] repeat"),
        ("m.first_stage('z', {'a', 'b'})", "give a count, a list or an index"),
        ("m.first_stage('z', 'ab')", "give a count, a list or an index"),
        ("m.uncertain('z', CITIES, within=seawall.Budget(S, Q, 1))", "do not match"),
        ("m.uncertain('z', PLANTS, within=seawall.Scenarios(D))", "the scenarios have the shape"),
        ("m.evaluate({v: Q, p: Q})", "in the value of .* do not match"),
    ],
)
def test_a_mismatch_is_refused(mistake, message):
    m = seawall.Model()
    names = {"m": m, "v": m.first_stage("v", CITIES), "p": m.first_stage("p", PLANTS)}
    with pytest.raises((seawall.InputError, LookupError), match=message):
        eval(mistake, globals(), names)
    assert repr(m) == "<Model: 5 first-stage, 0 uncertain and 0 recourse variables, 0 rows>"


def test_data_is_aligned_without_labelled_variables():
    mean, swing = pd.Series({"York": 10, "Bath": 100}), pd.Series({"Bath": 50, "York": 1})
    m = seawall.Model()
    stock = m.first_stage("stock", 2)
    m.require(stock >= m.uncertain("demand", within=seawall.Budget(mean, swing, 1)))
    m.minimize(stock.sum())
    result = m.solve(quiet=True)
    assert result[stock].tolist() == [11, 150]
    assert result[mean * stock + swing].tolist() == [111, 15050]
    assert "demand.up[0]" in result.worst_case
    assert result["demand[York]"] == result["demand"][0]


@pytest.mark.parametrize(
    "steps",
    [
        "x >= V; S @ x", "x @ V; x <= S", "V * x + S * x", "V * x; x / S", "x[:2] >= V[:2]; S @ x", "x >= V; x[S > 0]",
        "y.sum(axis=0) >= V; D * y", "X * y; y.sum(axis=1) <= Q", "D @ x; x + y[0] >= V",
        "x - np.roll(x, 1) == V; S @ x",
        "S @ m.first_stage('z', 3, upper=V.abs()).unlabelled()", "x >= V; m.evaluate({x: S, y: 0})",
        "x >= m.first_stage('z', CITIES); S @ x", "x >= m.uncertain('z', within=seawall.Box(V, V + 1)); S @ x",
        "x * pd.Series([3, 1, 2]) + pd.Series([3, 1, 2]).sort_values()", "V * x + S.rename({'Bath': 'Rye'})",
    ],
)  # fmt: skip
def test_two_orders_do_not_meet_through_unlabelled_variables(steps):
    m = seawall.Model()
    with pytest.raises(seawall.InputError, match="order.*give the variables labels"):
        exec(steps, globals(), {"m": m, "x": m.first_stage("x", 3), "y": m.first_stage("y", (2, 3))})


@pytest.mark.parametrize(
    ("rows", "sound"),
    [
        ("size <= 800 * build", False),
        ("[size[k] <= 800 * build[k] for k in range(3)]", False),
        ("ship.sum(axis=1) <= size, ship <= build[:, None]", False),
        ("ship.sum(axis=1) <= size, ship <= build", True),
        ("size[[2, 0, 1]] <= 800 * build", True),
        ("size.sum() <= 800 * build.sum()", True),
    ],
)
def test_two_orders_do_not_meet_through_rows(rows, sound, tmp_path):
    m = seawall.Model()
    arrays = {"build": m.first_stage("build", 3), "size": m.first_stage("size", 3), "ship": m.recourse("ship", (3, 3))}
    m.require(eval(rows, arrays))
    m.minimize(V.abs() @ arrays["build"] + S.abs() @ arrays["size"])
    if sound:
        assert_optimum(m.solve(quiet=True), 0)
        return
    for task in (m.solve, m.check, lambda: m.write(tmp_path / "model.lp")):
        with pytest.raises(seawall.InputError, match="build stands for .* and size for .* rows pair the two"):
            task()


def test_labelled_variables_may_be_paired_crosswise():
    m = seawall.Model()
    sent, got = m.first_stage("sent", ["east", "west"], lower=[1, 2]), m.first_stage("got", ["west", "east"])
    m.require(got.loc["west"] == sent.loc["east"], got.loc["east"] == sent.loc["west"])
    m.minimize(got.loc["east"])
    assert_optimum(m.solve(quiet=True), 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "formula",
    [
        "(v * x)[1:] - (v * x)[:-1]", "np.roll(v * x, 1) + v", "(v * x)[::-1] + v", "v * x + s * z", "np.diff(v * x)",
        "v @ x + w @ x[[2, 0, 1]]", "v * x + counted", "v @ y.sum(axis=0) + s @ y.sum(axis=1)", "(v * x)[:, None] + y",
    ],
)  # fmt: skip
def test_unlabelled_variables_still_go_by_position(formula):
    m = seawall.Model()
    fixed = {"x": random.random(3), "y": random.random((3, 3)), "z": random.random(3)}
    arrays = {name: m.first_stage(name, a.shape, lower=a, upper=a) for name, a in fixed.items()}
    data = {"v": V, "w": V.iloc[[2, 0, 1]], "s": pd.Series([4, 5, 6]) if "z" in formula else S}
    data["counted"] = pd.Series([1, 2, 3])
    found = m.solve(quiet=True)[eval(formula, globals(), arrays | data)]
    assert not isinstance(found, pd.Series | pd.DataFrame)
    np.testing.assert_allclose(found, eval(formula, globals(), fixed | {k: a.to_numpy() for k, a in data.items()}))


def test_other_labels_on_unlabelled_variables_get_a_warning():
    x = seawall.Model().first_stage("x", 2)
    with pytest.warns(UserWarning, match="differ, and are paired by position"):
        assert repr((pd.Series([1, 2], ["a", "b"]) * x + pd.Series([3, 4], ["a", "c"]))[1]) == "2 * x[1] + 4"


@pytest.mark.parametrize("first", ["", "import pandas"])
def test_pandas_may_be_imported_at_any_time(first):
    program = f"""{first}
import sys
finders = list(sys.meta_path)
import seawall
assert sys.meta_path == finders
repr(seawall.read({str(example("depots.lp"))!r}).solve(quiet=True))
print("pandas" in sys.modules)
x = seawall.Model().first_stage("x", 2)
import pandas
print(pandas.Series([3, 5]) @ x, (pandas.DataFrame([[1, 2]]) @ x)[0], pandas.Series([3, 5]) @ pandas.Series([1, 1]))
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed == f"{bool(first)}\n3 * x[0] + 5 * x[1] x[0] + 2 * x[1] 8\n"
