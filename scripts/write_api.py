"""Writes docs/api.md from the docstrings of the installed package: python scripts/write_api.py"""

import functools
import importlib
import inspect
import pathlib
import re
from collections.abc import Iterator
from typing import Any

PAGE = pathlib.Path(__file__).resolve().parents[1] / "docs/api.md"
MODULES = ("seawall", "seawall.pyomo", "seawall.backends")
OPENING = """# Python reference

This page lists every public name. [Python](python.md) and [Data](data.md) show them at work.
It is generated from the docstrings by `python scripts/write_api.py`, and `help()` shows the same text."""
#: The package makes these, and a user only reads them.
RETURNED = {
    "Bounds",
    "Candidate",
    "Constraint",
    "Coverage",
    "Expression",
    "Plan",
    "Progress",
    "Result",
    "Program",
    "Settings",
}


def prose(documented: Any) -> str:
    """The docstring, with its sections of arguments, attributes and options as lists."""
    text = inspect.cleandoc(documented.__doc__ or "")
    if not text:
        raise ValueError(f"{documented} has no docstring")
    text = re.sub(r"\n {8}", " ", text)
    text = re.sub(r"^ {4}(\S+): ", r"- `\1`: ", text, flags=re.MULTILINE)
    return re.sub(r"^(Args|Attributes|Options):$", r"\1:\n", text, flags=re.MULTILINE).replace("Args:", "Arguments:")


def call(name: str, function: Any) -> str:
    """The signature without types, which would bury the names."""
    parameters = inspect.signature(function).parameters.values()
    bare = [one.replace(annotation=one.empty) for one in parameters if one.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


def members(name: str, kind: type) -> Iterator[str]:
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("seawall")]
    for key in dict.fromkeys(key for base in own for key in vars(base)):
        member = getattr(kind, key)
        if key == "__getitem__" and member.__doc__:
            yield f"### `{name}[key]`\n\n{prose(member)}"
        elif key.startswith("_"):
            continue
        elif isinstance(member, property | functools.cached_property):
            yield f"### `{name}.{key}`\n\n{prose(member)}"
        elif inspect.isroutine(member) and key not in getattr(kind, "__dataclass_fields__", ()):
            yield f"### `{call(f'{name}.{key}', member)}`\n\n{prose(member)}"


def sections(module: Any) -> Iterator[str]:
    # The model is where a reader begins.
    for name in sorted(module.__all__, key=lambda name: name != "Model"):
        if name.startswith("_"):
            continue
        thing, title = getattr(module, name), f"{module.__name__}.{name}"
        is_class = inspect.isclass(thing)
        called = not is_class or not (name in RETURNED or issubclass(thing, Exception))
        yield f"## `{call(title, thing) if called else title}`\n\n{prose(thing)}"
        if is_class:
            yield from members(name, thing)


def page() -> str:
    parts = [section for name in MODULES for section in sections(importlib.import_module(name))]
    return "\n\n".join([OPENING, *parts]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
