"""Which solver options are safe to pass on."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from seawall._core import InputError


def steering(
    solver: str, options: Mapping[str, str], allowed: Collection[str], kind_of: Callable[[str], Any]
) -> dict[str, Any]:
    """The options with values of the solver's own types. Those that are allowed only steer the search."""
    typed = {}
    for name, text in options.items():
        if name not in allowed:
            raise InputError(
                f"the solver option {name} is refused, since {solver} lacks it, Seawall sets it, or it could break a "
                f"bound; these are taken: {', '.join(sorted(allowed))}"
            )
        kind, number = kind_of(name), {"true": "1", "false": "0"}.get(text.lower(), text)
        try:
            typed[name] = bool(["0", "1"].index(number)) if kind is bool else kind(number)
        except ValueError:
            raise bad_value(solver, name, text) from None
    return typed


def bad_value(solver: str, name: str, value: object) -> InputError:
    return InputError(f"{solver} does not take the value {value} for {name}; its manual has the range")
