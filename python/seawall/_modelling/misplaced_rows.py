"""Points out a row of the uncertainty set that was given to `require`."""

import contextlib
import json
from collections.abc import Iterator

from seawall import _core


def _hint(core: _core.Model) -> str:
    most = 5
    rows = core.misplaced_rows()
    if not rows:
        return ""
    names = ", ".join(rows[:most]) + (f" and {len(rows) - most} more" if len(rows) > most else "")
    subject, them = (f"row {names} holds", "it") if len(rows) == 1 else (f"rows {names} hold", "them")
    return (
        f"{subject} only uncertain variables, so no decision can help to meet {them} in every scenario; to limit the "
        f"scenarios instead, give {them} to uncertainty() and not to require()"
    )


def with_notes(text: str, core: _core.Model, notes: list[str]) -> str:
    """The text of a result with these notes first, and with one more if such a row may be why it is infeasible."""
    if not (hint := _hint(core)) and not notes:
        return text
    # What follows the notes may hold a million rows, so it is neither read nor written again.
    head, mark, rest = text.partition(',\n  "first_stage": ')
    keys = json.loads(head + "}")
    keys["notes"] = notes + keys["notes"] + ([hint] if hint and keys["status"] == "infeasible" else [])
    return json.dumps(keys, indent=2, ensure_ascii=False).removesuffix("\n}") + mark + rest


@contextlib.contextmanager
def hinting(core: _core.Model) -> Iterator[None]:
    """Adds to the refusal of an unbounded set, which such a row may have been meant to bound."""
    try:
        yield
    except _core.InputError as error:
        if "assumption A2" in str(error) and (hint := _hint(core)):
            raise _core.InputError(f"{error}. Note that {hint}") from None
        raise
