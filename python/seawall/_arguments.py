"""Refuses an argument of the wrong kind in the user's terms, before the core does so in its own."""

import numbers
import os
from collections.abc import Iterable
from typing import Any, TypeAlias

Path: TypeAlias = str | os.PathLike[str]
#: The most characters of a value that a message quotes.
LONGEST_QUOTE = 60


def brief(value: object) -> str:
    """A value as a message shows it: itself if it is short, and otherwise its type."""
    text = repr(value)
    is_telling = len(text) <= LONGEST_QUOTE and "\n" not in text and " at 0x" not in text
    return text if is_telling else f"a value of the type {type(value).__name__}"


def wrong_kind(what: str, value: object, cure: str) -> TypeError:
    return TypeError(f"{what} cannot be {brief(value)}; {cure}")


def path_of(given: Any, what: str = "the path") -> str:
    if not isinstance(given, str | bytes | os.PathLike):
        raise wrong_kind(what, given, "give a string or a pathlib.Path")
    if "\0" in (path := os.fsdecode(given)):
        raise wrong_kind(what, given, "leave out the null character")
    return path


def text_of(given: Any, what: str) -> str:
    """The core takes only what UTF-8 can spell."""
    if not isinstance(given, str):
        raise wrong_kind(what, given, "give a string")
    if given.encode(errors="replace").decode() != given:
        raise wrong_kind(what, given, "leave out the characters that are not Unicode")
    return given


def listed(given: Any, kinds: Any) -> list[Any]:
    """What may be one thing of those kinds, or several."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, kinds | str) else [given]


def number_of(given: object, what: str) -> float:
    if not isinstance(given, numbers.Real):
        raise wrong_kind(what, given, "give one number")
    return float(given)
