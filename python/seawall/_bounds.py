import json


class Bounds:
    """The keys of `seawall bounds --json`, each a dict by the bound's name. A bound that does not exist is None."""

    format: int
    lower: dict[str, float | None]
    upper: dict[str, float | None]
    seconds: dict[str, float]
    notes: dict[str, str]

    def __init__(self, text: str) -> None:
        vars(self).update(json.loads(text))

    def __repr__(self) -> str:
        lines = [
            f"{name:33} {side} {'-' if value is None else format(value, '.10g'):>16} {self.seconds[name]:8.2f} s  {self.notes.get(name, '')}"
            for side, values in (("lower", self.lower), ("upper", self.upper))
            for name, value in values.items()
        ]
        return "\n".join(map(str.rstrip, lines))
