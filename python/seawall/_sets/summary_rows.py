"""The rows of pandas data that sum up others, such as margins. The core judges them as it does those of a file."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seawall import _core
from seawall._expressions.numeric import Numbers, numbers
from seawall._labels.alignment import is_default
from seawall._labels.axes import Index, spelt
from seawall._labels.pandas_types import is_pandas


def rows_of_data(values: Numbers, index: Index, captions: Sequence[Any] = ()) -> tuple[NDArray[np.intp], list[str]]:
    """The places of the other rows, and the notes. The captions are columns of text that also label the rows."""
    names = spelt(index)
    parts = [[""] * len(index) if is_default(index) else names]
    parts += [column.astype(str).where(column.notna(), "").tolist() for column in captions]
    labels = [", ".join(filter(None, cells)) for cells in zip(*parts, strict=True)]
    named = [
        f"{name} ({label})" if label not in ("", name) else name for name, label in zip(names, labels, strict=True)
    ]
    summaries, notes = _core.summary_rows(np.ascontiguousarray(values).ravel(), labels, named)
    return np.delete(np.arange(len(index)), summaries), notes


def without_summaries(data: Any) -> Any:
    """For scenarios or samples that have no result to hold the notes, which become warnings."""
    if not is_pandas(data):
        return data
    kept, notes = rows_of_data(numbers(data), data.index)
    for note in notes:
        warnings.warn(f"{note}; to have every row taken as it is, pass the data with .to_numpy()", stacklevel=1)
    return data if len(kept) == len(data) else data.iloc[kept]
