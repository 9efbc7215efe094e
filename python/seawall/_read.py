"""Reads a model from its files."""

from collections.abc import Sequence
from typing import TypeAlias

from seawall import _core
from seawall._arguments import Path, listed, path_of, text_of
from seawall._core import InputError
from seawall._model import Model, by_names

Patterns: TypeAlias = str | Sequence[str]


def read(
    path: Path,
    *,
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
        uncertain: The uncertain variables.
        recourse: The recourse variables. All others are first-stage.
        set: The rows that limit which scenarios can happen.
        robust: The rows that must hold in every scenario.
        determined: The uncertain variables that the decision determines.
        unc: For a model in idol's format, the file of the uncertainty set.
        par: Its file of uncertain coefficients.
        aux: Its file of the second stage.
    """
    if (unc is None) != (par is None) or (aux is not None and unc is None):
        raise InputError("idol's files need both unc and par; give both")
    stages = {"uncertain": uncertain, "recourse": recourse, "set": set, "robust": robust, "determined": determined}
    patterns = [[text_of(one, f"a pattern of {key}") for one in listed(given, str)] for key, given in stages.items()]
    others = [path_of(file, key) for key, file in {"unc": unc, "par": par, "aux": aux}.items() if file is not None]
    return by_names(_core.read([path_of(path), *others], patterns))
