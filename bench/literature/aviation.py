"""Aircraft for a day's flights."""

from random import Random

from lp import Lp, total

SEATS = (90, 150, 220)


def fleet_assignment(spokes: int, banks: int, seed: int) -> str:
    """Each round trip from a hub gets a type of aircraft. The passengers of direct and connecting trips then compete
    for the seats, and some of those who are spilled take the next bank."""
    draw = Random(seed)
    lp = Lp({"uncertain": "surge_*", "recourse": "spill_* moved_*"})
    hours = [draw.uniform(1, 3) for _ in range(spokes)]
    trips: list[tuple[int | None, int | None]] = [(s, None) for s in range(spokes)] + [(None, s) for s in range(spokes)]
    trips += [(s, other) for s in range(spokes) for other in draw.sample(range(spokes), 3) if other != s]
    lp.budgeted([f"surge_{k}_{b}" for k in range(len(trips)) for b in range(banks)], len(trips) * banks // 8, False)
    for b in range(banks):
        aboard: list[tuple[float, list[str]]] = []
        for k, trip in enumerate(trips):
            at, is_direct = f"{k}_{b}", None in trip
            usual = draw.uniform(40, 110) if is_direct else draw.uniform(8, 25)
            fare = 60 + 45 * sum(hours[s] for s in trip if s is not None) * draw.uniform(0.8, 1.2)
            lp.cost += [f"{fare:.0f} spill_{at}", f"{0.7 * fare:.0f} moved_{at}"]
            surge = f"{0.6 * usual:.1f} surge_{at}"
            lp.rows.append(f"spill_{at} + moved_{at} - {surge} <= {usual:.1f}")
            aboard.append((usual, [surge, f"-spill_{at}", f"-moved_{at}", f"0.4 moved_{k}_{(b - 1) % banks}"]))
        for s in range(spokes):
            kinds = [f"fly_{s}_{b}_{seats}" for seats in SEATS]
            lp.binaries += kinds
            lp.cost += [
                f"{hours[s] * (2400 + 32 * seats):.0f} {kind}" for seats, kind in zip(SEATS, kinds, strict=True)
            ]
            lp.rows.append(f"{total(kinds)} = 1")
            room = [f"{-seats} {kind}" for seats, kind in zip(SEATS, kinds, strict=True)]
            for leg in (0, 1):
                own = [aboard[k] for k, trip in enumerate(trips) if trip[leg] == s]
                terms = [term for _, listed in own for term in listed]
                lp.rows.append(f"{total(terms + room)} <= {-sum(usual for usual, _ in own):.1f}")
        for seats in SEATS[1:]:
            lp.rows.append(f"{total(f'fly_{s}_{b}_{seats}' for s in range(spokes))} <= {round(0.4 * spokes)}")
    return lp.text()
