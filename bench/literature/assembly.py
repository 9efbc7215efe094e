"""Making products from bought components."""

import math
from random import Random

from lp import Lp, total


def assemble_to_order(products: int, periods: int, seed: int) -> str:
    """Shared components are ordered ahead in lots. Extra orders arrive in whole units, and whole units are built.

    Missing components come by express, and orders that are not built wait.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "extra_*", "recourse": "build_* waiting_* stock_* express_*"})
    parts = range(3 * products // 2)
    prices = [draw.randint(10, 60) for _ in parts]
    bills = [{c: draw.choice((1, 1, 2, 3)) for c in draw.sample(parts, 4)} for _ in range(products)]
    means = [draw.randint(3, 10) for _ in bills]
    hours = [draw.randint(2, 5) for _ in bills]
    for p, bill in enumerate(bills):
        worth = sum(prices[c] * count for c, count in bill.items()) * draw.uniform(1.8, 2.6)
        for t in range(periods):
            at = f"{p}_{t}"
            lp.whole(f"extra_{at}", 1 + means[p] // 2)
            lp.whole(f"build_{at}", 4 * means[p])
            # An order that still waits at the end is lost.
            lp.cost.append(f"{worth * (1 if t == periods - 1 else 0.2):.0f} waiting_{at}")
            carried = f" - waiting_{p}_{t - 1}" if t else ""
            lp.rows.append(f"build_{at} + waiting_{at}{carried} - extra_{at} = {means[p] + draw.randint(-2, 2)}")
        lp.rows.append(f"{total(f'extra_{p}_{t}' for t in range(periods))} <= {math.ceil(0.25 * periods * means[p])}")
    workload = sum(hour * mean for hour, mean in zip(hours, means, strict=True))
    for t in range(periods):
        lp.cost.append(f"18 labour_{t}")
        lp.bounds.append(f"labour_{t} <= {1.5 * workload:g}")
        lp.rows.append(f"{total(f'{hour} build_{p}_{t}' for p, hour in enumerate(hours))} - labour_{t} <= 0")
        lp.rows.append(f"{total(f'{hour} extra_{p}_{t}' for p, hour in enumerate(hours))} <= {round(0.15 * workload)}")
    for c, price in enumerate(prices):
        users = {p: bill[c] for p, bill in enumerate(bills) if c in bill}
        lot, usual = draw.choice((5, 10, 20)), sum(count * means[p] for p, count in users.items())
        for t in range(periods if users else 0):
            at = f"{c}_{t}"
            lp.whole(f"lots_{at}", math.ceil(3 * usual / lot))
            lp.cost += [f"{lot * price} lots_{at}", f"{0.04 * price:.2f} stock_{at}", f"{2.5 * price} express_{at}"]
            used = total(f"{count} build_{p}_{t}" for p, count in users.items())
            carried = f" - stock_{c}_{t - 1}" if t else ""
            lp.rows.append(f"{used} + stock_{at}{carried} - {lot} lots_{at} - express_{at} = 0")
    return lp.text()
