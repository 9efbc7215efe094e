"""Farm planning under uncertain yields."""

import math
from random import Random

from lp import Lp, product, total


def crop_planning(farms: int, crops: int, seed: int) -> str:
    """A cooperative sows and sells forward. Drought and blight then cut the yield of each hectare.

    The harvest goes to the contracts and to spot markets with falling prices, and what is missing is bought in.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "drought_* blight_*", "recourse": "haul_* spot_* cover_*"})
    markets = range(farms // 4 + 2)
    fields = [(draw.random(), draw.random()) for _ in range(farms)]
    towns = [(draw.random(), draw.random()) for _ in markets]
    lands = [draw.randint(150, 500) for _ in fields]
    thirsts = [round(draw.uniform(2, 7), 1) for _ in range(crops)]
    lp.budgeted([f"drought_{f}" for f in range(farms)], round(0.3 * farms, 2), binary=False)
    rarities = {f"blight_{f}_{c}": draw.uniform(0.6, 1.6) for f in range(farms) for c in range(crops)}
    lp.weighted(rarities, 0.12, binary=False)
    for f, land in enumerate(lands):
        lp.rows.append(f"{total(f'area_{f}_{c}' for c in range(crops))} <= {land}")
        water = land * sum(thirsts) / crops * draw.uniform(0.85, 1.1)
        lp.rows.append(f"{total(f'{thirst} area_{f}_{c}' for c, thirst in enumerate(thirsts))} <= {water:.0f}")
    for c, thirst in enumerate(thirsts):
        tonnes, income = draw.uniform(3, 10), (1100 + 90 * thirst) * draw.uniform(0.92, 1.08)
        price = income / tonnes
        for f, land in enumerate(lands):
            area, usual = f"area_{f}_{c}", tonnes * draw.uniform(0.85, 1.15)
            lp.binaries.append(f"grow_{f}_{c}")
            lp.cost += [f"{draw.randint(3000, 7000)} grow_{f}_{c}", f"{income * draw.uniform(0.4, 0.5):.0f} {area}"]
            # Rotation keeps any one crop to a part of the farm.
            lp.rows += [f"{area} - {0.4 * land:.0f} grow_{f}_{c} <= 0", f"{area} - 20 grow_{f}_{c} >= 0"]
            losses = {f"drought_{f}": 0.05 * thirst, f"blight_{f}_{c}": draw.uniform(0.2, 0.45)}
            lost = total(product(round(usual * share, 3), area, cause) for cause, share in losses.items())
            lp.rows.append(f"{total(f'haul_{f}_{c}_{m}' for m in markets)} - {usual:.2f} {area} + {lost} <= 0")
            lp.cost += [f"{4 + 25 * math.dist(fields[f], towns[m]):.1f} haul_{f}_{c}_{m}" for m in markets]
        for m in markets:
            at, appetite = f"{c}_{m}", tonnes * sum(lands) / crops / len(markets) * draw.uniform(0.7, 1.3)
            lp.cost += [f"{-price * draw.uniform(1, 1.1):.1f} forward_{at}", f"{1.6 * price:.1f} cover_{at}"]
            lp.bounds.append(f"forward_{at} <= {1.2 * appetite:.0f}")
            terms = [f"haul_{f}_{at}" for f in range(farms)]
            for tier, share in enumerate((0.9, 0.7, 0.45)):
                lp.cost.append(f"{-share * price:.1f} spot_{at}_{tier}")
                lp.bounds.append(f"spot_{at}_{tier} <= {0.15 * appetite:.0f}")
                terms.append(f"-spot_{at}_{tier}")
            lp.rows.append(f"{total(terms)} + cover_{at} - forward_{at} = 0")
    return lp.text()
