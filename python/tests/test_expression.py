"""An expression, at a fixed point, must equal what NumPy makes of the same numbers."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp  # noqa: F401 (the formulas use it)

import seawall

random = np.random.default_rng(0)
X, V, C = random.normal(size=(3, 4)), random.normal(size=4), random.normal(size=(2, 3, 4))
A = random.normal(size=(5, 3)) * (random.random((5, 3)) < 0.5)
B = random.normal(size=(4, 2))


@pytest.fixture(scope="module")
def point():
    m = seawall.Model()
    arrays = [m.first_stage(name, a.shape, lower=a, upper=a) for name, a in zip("xvc", (X, V, C), strict=True)]
    return arrays, m.solve(quiet=True)


@pytest.mark.parametrize(
    "formula",
    [
        "x + v", "V - x", "2 - x / V", "-x * X[:, :1] + 1", "x * v", "(x + 1) * (2 - x[0])", "np.float64(3) * x",
        "x[1]", "x[::-1, 1:3]", "x[X > 0]", "x[[0, 0, 2], [1, 1, 3]]", "c[..., None]", "x[2, 3]", "x[:0].sum()",
        "x.T", "c.transpose(2, 0, 1)", "x.reshape(2, -1)", "c.ravel()", "sum(x)", "x + [v[0], 1, 2, v[1]]",
        "c.sum()", "c.sum(axis=1)", "c.sum(axis=(0, -1))", "x.sum(0, keepdims=True)", "np.sum(x, axis=1)",
        "V @ v", "v @ V", "A @ x", "x @ B", "X @ v", "v @ B", "x @ V", "A[0] @ x", "list(V) @ v", "v @ v", "x @ v",
        "x @ x.T", "v @ x.T", "c @ B", "A @ c", "C @ v", "A[0] @ c", "sp.csr_array(A) @ x", "x @ sp.csc_array(B)",
        "sp.csr_matrix(X) @ v", "v @ sp.coo_matrix(B)", "sp.csr_array(X) + x", "np.dot(V, v)", "np.dot(x, B)",
        "np.concatenate([v, [1, 2], x[0]])", "np.vstack([x, V])", "np.stack([v, V], axis=1)", "np.roll(x, 1, axis=0)",
        "np.diff(x)", "np.diff(c, axis=1)", "np.cumsum(x)", "np.cumsum(c, axis=0)", "np.mean(x, axis=0)",
    ],
)  # fmt: skip
def test_it_acts_as_an_array(point, formula):
    (x, v, c), result = point
    expected = eval(formula, globals(), {"x": X, "v": V, "c": C})
    expression = eval(formula, globals(), {"x": x, "v": v, "c": c})
    assert expression.shape == np.shape(expected)
    np.testing.assert_allclose(result[expression], expected, atol=1e-9)


def test_pandas_and_pickles(point):
    (x, v, _), result = point
    np.testing.assert_allclose(result[pd.DataFrame(X) * x + pd.Series(V)], X * X + V)
    np.testing.assert_allclose(result[pickle.loads(pickle.dumps(x[1] * v - 2))], X[1] * V - 2)


def test_it_prints_as_mathematics(point):
    (x, v, _), _ = point
    assert repr(2 * x[0, 1] - v[3] * x[2, 0] + 5 <= 0) == "2 * x[0,1] - x[2,0] * v[3] + 5 <= 0"
    assert repr(v) == "<Expression of shape (4,): v[0], v[1], v[2], ...>"


@pytest.mark.parametrize(
    ("mistake", "cure"),
    [
        ("m.require(0 <= x[0] <= 1)", "two constraints"),
        ("m.require((0 <= x) <= x)", "two constraints"),
        ("m.require(x < 1)", "write <="),
        ("m.require(x)", "compare an expression"),
        ("m.require(1 <= 2)", "compare an expression"),
        ("x + other", "another model"),
        ("m.require(other >= 1)", "another model"),
        ("m.minimize(other.sum())", "another model"),
        ("x + np.ones(4)", r"shapes \(3,\) and \(4,\)"),
        ("np.ones((2, 2)) @ x", "Transpose with .T"),
        ("m.minimize(x)", r"\.sum\(\)"),
        ("x * x * x", "at most two variables"),
        ("1 + x / x", "only by numbers"),
        ("x + [1, float('nan'), 2]", "NaN"),
        ("max(x[0], 0)", "write <="),
        ("np.ones(3).dot(x)", "write a @ x"),
        ("np.sort(x)", "use slices"),
        ("m.solve(time_limit='5')", "its type is float"),
        ("abs(x)", "t >= e"),
        ("m.first_stage('x')", "its own name"),
        ("m.first_stage(3)", "name comes first"),
        ("m.first_stage('z', 2.5)", "give a count"),
        ("m.first_stage('z', 2, upper=[1, 2, 3])", "or the shape"),
        ("m.first_stage('z', 2, upper=[1, -1])", "leave it no value"),
        ("m.recourse('z', 3, upper=x)", "with a constraint"),
        ("m.solve(gapp=1)", "the options are gap"),
        ("m.solve(method='guess')", "approximate"),
        ("m.solve(backend='cplex')", "highs, gurobi or scip"),
    ],
)
def test_a_mistake_raises_at_once_with_the_cure(mistake, cure):
    m = seawall.Model()
    names = {"m": m, "x": m.first_stage("x", 3), "other": seawall.Model().first_stage("x", 3)}
    with pytest.raises((TypeError, seawall.InputError), match=cure):
        eval(mistake, globals(), names)
    assert repr(m) == "<Model: 3 first-stage, 0 uncertain and 0 recourse variables, 0 rows>"
