"""Takes a model from its files, or from another modelling tool."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypedDict, Unpack

from seawall import _core
from seawall._arguments import Path, listed, path_of, text_of
from seawall._core import Cells, InputError
from seawall._model import Model, by_names
from seawall._modelling.varying import picks_in
from seawall._tools import gurobi, linopy, pulp
from seawall._tools.matrices import Matrices
from seawall._tools.objects import make_distinct

Patterns: TypeAlias = str | Sequence[str]


class Declarations(TypedDict, total=False):
    """In the core's order."""

    uncertain: Any
    recourse: Any
    set: Any
    robust: Any
    determined: Any
    first_stage: Any
    vary: Patterns
    period: Patterns


def read(
    path: Path,
    *,
    first_stage: Patterns = (),
    vary: Patterns = (),
    period: Patterns = (),
    uncertain: Patterns = (),
    recourse: Patterns = (),
    set: Patterns = (),
    robust: Patterns = (),
    determined: Patterns = (),
    unc: Path | None = None,
    par: Path | None = None,
    aux: Path | None = None,
) -> Model:
    """Reads a model from an LP or MPS file. The patterns, such as `"ship_*"`, add to the file's own declarations.

    Args:
        path: The file, which may be gzipped.
        first_stage: The decision. If it is given, all other variables that are not uncertain are recourse.
        vary: Texts such as `"rhs meet* by 10% budget 3"`, as the command's `--vary` takes them.
        period: Texts such as `"2 demand_2 order_2"`, as the command's `--period` takes them.
        uncertain: The uncertain variables.
        recourse: The recourse variables. Without `first_stage`, all others are first-stage.
        set: The rows that limit which scenarios can happen.
        robust: The rows that must hold in every scenario.
        determined: The uncertain variables that the decision determines.
        unc: For a model in idol's format, the file of the uncertainty set.
        par: Its file of uncertain coefficients.
        aux: Its file of the second stage.
    """
    if (unc is None) != (par is None) or (aux is not None and unc is None):
        raise InputError("idol's files need both unc and par; give both")
    given = zip(
        Declarations.__annotations__,
        (uncertain, recourse, set, robust, determined, first_stage, vary, period),
        strict=True,
    )
    patterns = [[text_of(one, f"a pattern of {key}") for one in listed(texts, str)] for key, texts in given]
    others = [path_of(file, key) for key, file in {"unc": unc, "par": par, "aux": aux}.items() if file is not None]
    return by_names(_core.read([path_of(path), *others], patterns))


def from_gurobi(model: Any, **declarations: Unpack[Declarations]) -> Model:
    """Copies a `gurobipy.Model`, whose variables then index the new model and its results.

    The keywords are `first_stage`, `vary`, `period`, `uncertain`, `recourse`, `set`, `robust` and `determined`, as in
    `read`. They take the model's own variables and constraints as well as patterns.
    """
    return _from_matrices(gurobi.matrices_of(model), declarations)


def from_linopy(model: Any, **declarations: Unpack[Declarations]) -> Model:
    """Copies a `linopy.Model` with its labels, such as the one that PyPSA builds. It is used as `from_gurobi` is."""
    return _from_matrices(linopy.matrices_of(model), declarations)


def from_pulp(model: Any, **declarations: Unpack[Declarations]) -> Model:
    """Copies a `pulp.LpProblem`. It is used as `from_gurobi` is."""
    return _from_matrices(pulp.matrices_of(model), declarations)


def _from_matrices(matrices: Matrices, declarations: Mapping[str, Any]) -> Model:
    keys = list(Declarations.__annotations__)
    for key in declarations.keys() - keys:
        raise TypeError(f"there is no keyword {key}; the keywords are {', '.join(keys)}")
    renamed = {**make_distinct(matrices.variables, are_rows=False), **make_distinct(matrices.rows, are_rows=True)}
    picks = [picks_in(declarations.get(key, ()), key in ("set", "robust"), renamed) for key in keys]
    patterns, names = (
        [[text for text, own in some if own == is_exact] for some in picks] for is_exact in (False, True)
    )
    cells = Cells.from_terms(len(matrices.rows) + 1, *matrices.terms())
    model = by_names(_core.from_matrices(matrices, cells, patterns, names))
    model._renamed, model._row_labels = renamed, matrices.row_labels
    for name, entries in matrices.arrays.items():
        # A variable that only stood for a constant is gone.
        if entries.names and entries.names[0] in model:
            model._arrays[name] = model._of_entries(entries)
    return model
