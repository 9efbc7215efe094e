"""Points out a row of the uncertainty set that was given to `require`."""

import contextlib
from collections.abc import Iterator

from seawall import _core


@contextlib.contextmanager
def hinting(core: _core.Model) -> Iterator[None]:
    """Adds to the refusal of an unbounded set, which such a row may have been meant to bound."""
    try:
        yield
    except _core.InputError as error:
        if "assumption A2" in str(error) and (hint := core.hint_on_misplaced_rows()):
            raise _core.InputError(f"{error}. Note that {hint}") from None
        raise
