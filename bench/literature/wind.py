"""Siting wind farms, whose possible shortfalls grow with their sizes."""

from random import Random

from lp import Lp, total


def wind_siting(buses: int, hours: int, seed: int) -> str:
    """Each bus of a ring may get whole turbines, gas units and a stronger line. Lulls share one budget over the day."""
    draw = Random(seed)
    lp = Lp({"uncertain": "lull_*", "recourse": "wind_* gas_* flow_* shed_*", "set": "fall_* smoothing"})
    ring, day = range(buses), range(hours)
    lulls = []
    for i in ring:
        lp.whole(f"turbines_{i}", 12)
        lp.whole(f"units_{i}", 4)
        lp.cost += [f"{hours * draw.randint(45, 70)} turbines_{i}", f"{hours * draw.randint(90, 140)} units_{i}"]
        lp.cost.append(f"{hours * draw.uniform(1, 3):.1f} line_{i}")
        load, windiness = draw.randint(20, 60), draw.uniform(3, 6)
        for t in day:
            at, output = f"{i}_{t}", windiness * draw.uniform(0.6, 1.2)
            lulls.append(f"lull_{at}")
            lp.cost += [f"{draw.uniform(18, 26):.1f} gas_{at}", f"150 shed_{at}"]
            lp.bounds.append(f"flow_{at} free")
            lp.rows += [
                f"fall_{at}: lull_{at} - {0.7 * output:.2f} turbines_{i} <= 0",
                f"wind_{at} + lull_{at} - {output:.2f} turbines_{i} <= 0",
                f"gas_{at} - 15 units_{i} <= 0",
                *(f"{way}flow_{at} - line_{i} <= 5" for way in ("", "- ")),
                f"wind_{at} + gas_{at} + shed_{at} + flow_{(i - 1) % buses}_{t} - flow_{at}"
                f" >= {load * draw.uniform(0.8, 1.2):.1f}",
            ]
    growth = total(f"{-0.2 * hours:g} turbines_{i}" for i in ring)
    lp.rows.append(f"smoothing: {total(lulls)} + {growth} <= {2 * buses * hours}")
    return lp.text()
