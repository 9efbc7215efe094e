import json


class Bounds:
    """What `Model.bounds` returns: the keys of `seawall bounds --json`, each a dict by the bound's name.

    Attributes:
        lower: The lower bounds on the optimum. One that does not exist is None.
        upper: The upper bounds, likewise.
        seconds: The time that each bound took.
        notes: Remarks, such as why a bound does not exist.
    """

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
