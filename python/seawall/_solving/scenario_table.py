"""A table of scenarios, from a DataFrame, an array or a CSV file."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from seawall._arguments import Path
from seawall._core import InputError
from seawall._expressions.numeric import Numbers, floats
from seawall._expressions.origin import UNCERTAIN
from seawall._labels.alignment import is_default
from seawall._labels.axes import Index, product, shown, spelt
from seawall._labels.pandas_types import is_pandas, is_xarray
from seawall._modelling.formulation import Formulation
from seawall._modelling.set_values import observable_names
from seawall._sets.summary_rows import rows_of_data
from seawall._solving.given_values import observable

Rows: TypeAlias = "ArrayLike | Path | Mapping[Any, ArrayLike]"


@dataclass(frozen=True, eq=False)
class ScenarioTable:
    #: By the name of an uncertain variable, or of a value of a ready-made set.
    columns: dict[str, Numbers]
    index: Index
    notes: list[str] = field(default_factory=list)
    #: For pandas data, the other columns that hold text. None for a file or an array, whose rows stand as they are.
    captions: list[Any] | None = None


def table_of(model: Formulation, given: Rows, rest: Mapping[str, float] | None = None) -> ScenarioTable:
    """`rest` has the values for columns that are missing, and for cells that are empty."""
    names, needed = observable_names(model)
    if not names:
        raise InputError("the model has no uncertain variables, and so no scenarios; add them with uncertain()")
    if isinstance(given, str | os.PathLike):
        table = _from_file(given, names, needed, rest or {})
    elif isinstance(given, Mapping):
        arrays = [model._names_of(model._expression(key)) for key in given]
        table = _joined([_from_data(data, own, own) for own, data in zip(arrays, given.values(), strict=True)])
    else:
        table = _from_data(given, names, needed)
    if rest and table.columns:
        _fill(table, rest)
    _demand_columns(table, needed)
    if not len(table.index):
        raise InputError("the table of scenarios has no rows; give at least one")
    for name, column in table.columns.items():
        for k in np.flatnonzero(~np.isfinite(column)).tolist():
            raise InputError(f"row {table.index[k]} of the scenarios has no finite value for {name}; give one")
    return _without_summaries(table)


def _fill(table: ScenarioTable, rest: Mapping[str, float]) -> None:
    if lacking := [name for name in rest if name not in table.columns]:
        table.notes.append(f"the scenarios have no columns for {shown(lacking)}; the rest fills them")
    for name, value in rest.items():
        column = table.columns.get(name, np.full(len(table.index), np.nan))
        table.columns[name] = np.where(np.isnan(column), value, column)


def _without_summaries(table: ScenarioTable) -> ScenarioTable:
    if table.captions is None or not table.columns:
        return table
    kept, notes = rows_of_data(np.column_stack(list(table.columns.values())), table.index, table.captions)
    index = table.index if len(kept) == len(table.index) else table.index[kept]
    return ScenarioTable({name: column[kept] for name, column in table.columns.items()}, index, table.notes + notes)


def _headings(names: Sequence[str], needed: Sequence[str]) -> dict[str, str]:
    """The names by their labels, such as `York` for `demand[York]`, where no needed name has the same label."""
    taken, headings = set(names), dict[str, str]()
    for some in (needed, names):
        labels = {name: name.partition("[")[2][:-1] for name in some if name.endswith("]")}
        counts = Counter(labels.values())
        headings |= {label: name for name, label in labels.items() if counts[label] == 1 and label not in taken}
    return headings


def _demand_columns(table: ScenarioTable, needed: Sequence[str]) -> None:
    if lacking := [name for name in needed if name not in table.columns]:
        raise InputError(
            f"the scenarios have no columns for {shown(lacking)}; head each column with such a name, or with its label "
            "alone if no other uncertain variable has that label"
        )


def _from_data(data: Any, names: list[str], needed: list[str]) -> ScenarioTable:
    import pandas

    if is_xarray(data) and data.ndim > 1 and any(name in data.indexes for name in data.dims[1:]):
        rows, *others = map(data.get_index, data.dims)
        data = pandas.DataFrame(data.values.reshape(len(rows), -1), rows, product(others))
    if is_pandas(data) and data.ndim == 2:
        return _from_frame(data, names, needed)
    array = _numbers(data, "the scenarios")
    width = int(np.prod(array.shape[1:]))
    if not array.ndim or width not in (len(needed), len(names)):
        raise InputError(
            f"the scenarios have the shape {array.shape}; give a row for each scenario, with the {len(needed)} values "
            f"{shown(needed)}"
        )
    columns = zip(needed if width == len(needed) else names, array.reshape(len(array), width).T, strict=True)
    if is_pandas(data):
        return ScenarioTable(dict(columns), data.index, captions=[])
    return ScenarioTable(dict(columns), pandas.RangeIndex(len(array)))


def _from_frame(frame: Any, names: list[str], needed: list[str]) -> ScenarioTable:
    known = _headings(names, needed) | {name: name for name in names}
    columns, others, captions = dict[str, Numbers](), [], []
    for k, heading in enumerate(spelt(frame.columns)):
        # The columns that `pandas.concat` makes of a dict have the array's name as their first level.
        name = known.get(heading) or known.get("{}[{}]".format(*heading.partition(",")[::2]))
        if name in columns:
            raise InputError(f"several columns of the scenarios stand for {name}; keep one")
        if name is None:
            others.append(heading.encode(errors="backslashreplace").decode())
            if (column := frame.iloc[:, k]).dtype.kind not in "biuf":
                captions.append(column)
        else:
            columns[name] = _numbers(frame.iloc[:, k], f"the column {heading}")
    note = f"these columns of the scenarios are no uncertain variables, and were passed over: {', '.join(others)}"
    return ScenarioTable(columns, frame.index, [note] if others else [], captions)


def _numbers(data: Any, what: str) -> Numbers:
    try:
        return floats(data)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers: {error}") from None


def _joined(parts: list[ScenarioTable]) -> ScenarioTable:
    labelled = [part.index for part in parts if not is_default(part.index)]
    if len({len(part.index) for part in parts}) != 1 or not all(labelled[0].equals(other) for other in labelled):
        raise InputError("the tables of the scenarios have different rows; give all the same rows, in the same order")
    columns = {name: column for part in parts for name, column in part.columns.items()}
    notes = [note for part in parts for note in part.notes]
    captions = next((part.captions for part in parts if part.captions is not None), None)
    return ScenarioTable(columns, labelled[0] if labelled else parts[0].index, notes, captions)


def _from_file(path: Path, names: list[str], needed: list[str], rest: Mapping[str, float]) -> ScenarioTable:
    import pandas

    def read(known: dict[str, str]) -> ScenarioTable:
        wanted = set(needed)
        core = observable({heading: UNCERTAIN for heading in known}, [h for h in known if known[h] in wanted])
        headings, values, labels, notes = core.read_rows(path, [(h, rest[known[h]]) for h in known if known[h] in rest])
        columns = zip(map(known.__getitem__, headings), values.reshape(len(labels), -1).T, strict=True)
        return ScenarioTable(
            dict(columns), pandas.Index(labels) if any(labels) else pandas.RangeIndex(len(labels)), notes
        )

    try:
        return read({name: name for name in names})
    except InputError as error:
        # A row of data could pass for headings that are numbers.
        short = {name: label for label, name in _headings(names, needed).items() if not label.isdecimal()}
        if not short or "there is no column" not in str(error):
            raise
    return read({short.get(name, name): name for name in names})
