"""Rosters under uncertain need and absence."""

from random import Random

from lp import Lp, total

WEEK = range(7)


def on_duty(team: str, day: int) -> list[str]:
    """Each nurse works five days in a row, and is counted by the first of them."""
    return [f"{team}_{first}" for first in WEEK if (day - first) % 7 < 5]


def nurse_staffing(wards: int, days: int, seed: int) -> str:
    """Wards and a float pool are rostered ahead; the more nurses are on duty, the more may be absent.

    Absences and extra need come in whole nurses, as do the floats, loans and agency shifts that cover them.
    """
    draw = Random(seed)
    recourse = "float_* loan_* agency_* overtime_* short_*"
    lp = Lp({"uncertain": "extra_* absent_*", "recourse": recourse, "set": "rostered_*"})
    for team, wage in [("pool", 290), *((f"staff_{w}", draw.randint(230, 260)) for w in range(wards))]:
        for first in WEEK:
            weekend = sum(f"{team}_{first}" in on_duty(team, day) for day in (5, 6))
            lp.whole(f"{team}_{first}", 8)
            lp.cost.append(f"{wage * (5 + 0.25 * weekend) * days / 7:.0f} {team}_{first}")
    for w in range(wards):
        usual, agency = draw.randint(8, 16), draw.randint(560, 680)
        for t in range(days):
            at, staff = f"{w}_{t}", on_duty(f"staff_{w}", t)
            for name, most in (("extra", 3), ("absent", 3), ("float", 6), ("loan", 2), ("agency", 2)):
                lp.whole(f"{name}_{at}", most)
            lp.cost += [f"20 float_{at} + 45 loan_{at} + {agency} agency_{at} + 420 overtime_{at} + 1500 short_{at}"]
            lp.rows.append(f"rostered_{at}: {total(staff)} - 5 absent_{at} >= 0")
            lp.rows.append(f"{total(staff)} - 10 overtime_{at} >= 0")
            # A nurse from the next ward does not know this one's patients.
            cover = f"float_{at} + 0.8 loan_{(w + 1) % wards}_{t} - loan_{at} + 0.9 agency_{at} + overtime_{at}"
            need = usual * (0.8 if t % 7 > 4 else 1) * draw.uniform(0.9, 1.1)
            lp.rows.append(f"{total(staff)} + {cover} + short_{at} - absent_{at} - extra_{at} >= {need:.1f}")
        lp.rows.append(f"{total(f'overtime_{w}_{t}' for t in range(days))} <= {0.4 * days:.1f}")
        lp.rows.append(f"{total(f'extra_{w}_{t}' for t in range(days))} <= {days}")
    for t in range(days):
        pool = (f"-{name}" for name in on_duty("pool", t))
        lp.rows.append(f"{total([*(f'float_{w}_{t}' for w in range(wards)), *pool])} <= 0")
        lp.rows.append(f"{total(f'extra_{w}_{t}' for w in range(wards))} <= {wards + 1}")
    for name, share in (("extra", 0.5), ("absent", 0.25)):
        everywhere = (f"{name}_{w}_{t}" for w in range(wards) for t in range(days))
        lp.rows.append(f"{total(everywhere)} <= {round(share * wards * days)}")
    return lp.text()
