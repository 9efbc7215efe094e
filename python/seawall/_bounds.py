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
        lines = []
        for side, values in (("lower", self.lower), ("upper", self.upper)):
            for name, value in values.items():
                shown = "-" if value is None else f"{value:.10g}"
                lines.append(f"{name:33} {side} {shown:>16} {self.seconds[name]:8.2f} s  {self.notes.get(name, '')}")
        return "\n".join(map(str.rstrip, lines))
