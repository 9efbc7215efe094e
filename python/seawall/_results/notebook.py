"""The tables that a notebook shows for a result."""

import html


def table(rows: list[tuple[str, str]]) -> str:
    cells = (f'<tr><th>{html.escape(a)}</th><td style="text-align:left">{html.escape(b)}</td></tr>' for a, b in rows)
    return f"<table>{''.join(cells)}</table>"


def listing(title: str, values: dict[str, float], unfolded: bool = False) -> str:
    if not values:
        return ""
    most = 50
    rows = [(name, f"{value:.10g}") for name, value in values.items() if value or len(values) <= most]
    rows[most:] = [("...", f"{len(rows) - most} more")] * (len(rows) > most)
    zeros = ", zeros left out" if len(values) > most else ""
    state = " open" if unfolded else ""
    return f"<details{state}><summary>{title} ({len(values)}{zeros})</summary>{table(rows)}</details>"
