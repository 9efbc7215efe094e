"""What a back-test records for each row."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from seawall._arguments import text_of
from seawall._core import InputError
from seawall._expressions.expression import Expression
from seawall._expressions.term_array import joined
from seawall._labels.axes import declared, indexed
from seawall._modelling.formulation import Formulation

#: A name for each entry of a vector.
Kept: TypeAlias = tuple[list[str], Expression]
_OWN_COLUMNS = {"status", "objective", "in_set"}


def kept_in(model: Formulation, keep: Any) -> Kept | None:
    is_named = isinstance(keep, Mapping) and all(isinstance(name, str) for name in keep)
    given = keep.items() if is_named else ((None, one) for one in (keep if isinstance(keep, list | tuple) else [keep]))
    names, arrays = list[str](), list[Expression]()
    for name, key in given:
        try:
            array = model._expression(key)
        except KeyError as error:
            raise InputError(f"in keep, {error.args[0]}") from None
        arrays.append(array.unlabelled())
        names += (
            _names(model, array)
            if name is None
            else indexed(text_of(name, "a name"), array.shape, declared(array._labels))
        )
    for name in sorted(_OWN_COLUMNS.intersection(names)):
        raise InputError(f"the table of results has a column {name} already; keep it under another name, in a dict")
    return (names, joined(arrays)) if names else None


def _names(model: Formulation, array: Expression) -> list[str]:
    try:
        return model._names_of(array)
    except InputError:
        if array.shape or "..." in repr(array):
            raise InputError(
                "an array of expressions or a long sum needs a name; write keep={name: expression}"
            ) from None
        return [repr(array)]
