"""Small generators: selling their power, and keeping a feeder alive with them."""

import math
from random import Random

from grids import load_profile, sun_profile
from lp import Lp, total


def virtual_plant(batteries: int, periods: int, seed: int) -> str:
    """Wind, sun, a turbine and batteries bid as one in the day-ahead market, and settle imbalances at worse prices.

    Whether to charge or discharge, and to buy or sell, is chosen once the shortfalls are known.
    """
    draw = Random(seed)
    recourse = "turbine_* spill_* buy_* sell_* buying_* charge_* discharge_* charging_* energy_*"
    lp = Lp({"uncertain": "lull_*", "recourse": recourse})
    step, day = 24 / periods, range(periods)
    outputs = [[round(25 * shine, 1) for shine in sun_profile(periods, draw)]]
    for _ in range(2):
        size, phase = draw.uniform(20, 35), draw.uniform(0, 2 * math.pi)
        winds = (0.55 + 0.25 * math.sin(phase + 2 * math.pi * t / periods) + draw.uniform(-0.1, 0.1) for t in day)
        outputs.append([round(size * wind, 1) for wind in winds])
    for s, output in enumerate(outputs):
        lulls = [f"lull_{s}_{t}" for t in day if output[t]]
        lp.budgeted(lulls, len(lulls) // 4, binary=True)

    for b in range(batteries):
        size, efficiency = draw.randint(24, 48) / batteries, draw.uniform(0.9, 0.96)
        rate, wear = round(size / draw.uniform(2, 4), 1), draw.uniform(2, 5)
        for t in day:
            at = f"{b}_{t}"
            lp.binaries.append(f"charging_{at}")
            lp.cost.append(f"{step * wear:.2f} discharge_{at}")
            lp.bounds.append(f"{size * (0.5 if t == periods - 1 else 0.1):.2f} <= energy_{at} <= {size:.2f}")
            lp.rows += [f"charge_{at} - {rate} charging_{at} <= 0", f"discharge_{at} + {rate} charging_{at} <= {rate}"]
            stored = f"energy_{at} - {step * efficiency:.4f} charge_{at} + {step / efficiency:.4f} discharge_{at}"
            lp.rows.append(f"{stored} - energy_{b}_{t - 1} = 0" if t else f"{stored} = {size / 2:.2f}")

    fuel, ramp = draw.uniform(58, 68), step * draw.randint(5, 7)
    for t, use in enumerate(load_profile(periods, draw, base=0.35)):
        price = step * 90 * use * draw.uniform(0.92, 1.08)
        lp.binaries += [f"on_{t}", f"start_{t}", f"buying_{t}"]
        lp.cost += [f"{-price:.2f} bid_{t}", f"{price * draw.uniform(1.5, 2):.2f} buy_{t}"]
        lp.cost += [f"{-price * draw.uniform(0.3, 0.6):.2f} sell_{t}", f"{step * fuel:.2f} turbine_{t}"]
        lp.cost += [f"{step * 70:g} on_{t}", f"180 start_{t}"]
        lp.bounds.append(f"-20 <= bid_{t} <= 90")
        lp.rows += [f"buy_{t} - 110 buying_{t} <= 0", f"sell_{t} + 110 buying_{t} <= 110"]
        lp.rows += [f"turbine_{t} - 20 on_{t} <= 0", f"turbine_{t} - 4 on_{t} >= 0"]
        lp.rows.append(f"on_{t} - start_{t}{f' - on_{t - 1}' if t else ''} <= 0")
        if t:
            lp.rows.append(f"turbine_{t} - turbine_{t - 1} - 4 start_{t} <= {ramp:g}")
            lp.rows.append(f"turbine_{t - 1} - turbine_{t} + 4 on_{t} <= {ramp + 4:g}")
        terms = [f"turbine_{t} - spill_{t} + buy_{t} - sell_{t} - bid_{t}"]
        terms += [f"discharge_{b}_{t} - charge_{b}_{t}" for b in range(batteries)]
        for s, output in enumerate(outputs):
            if output[t]:
                terms.append(f"{-output[t] * draw.uniform(0.35, 0.55):.2f} lull_{s}_{t}")
        lp.rows.append(f"{total(terms)} = {15 * use - sum(output[t] for output in outputs):.1f}")
    return lp.text()


def feeder_hardening(buses: int, periods: int, seed: int) -> str:
    """One budget hardens lines of a radial feeder and places generators. A storm then fells lines that are not hard.

    Sturdier lines take more of the storm's budget, and load is shed by priority under the linear DistFlow equations.
    """
    draw = Random(seed)
    recourse = "real_* reactive_* voltage_* served_* output_* support_*"
    lp = Lp({"uncertain": "fell_*", "recourse": recourse, "set": "hardened_*"})
    # Each bus but the substation gives its number to the line that feeds it.
    parents = {bus: bus - 1 if draw.random() < 0.75 else draw.randrange(bus) for bus in range(1, buses)}
    loads = {bus: round(draw.uniform(0.04, 0.2), 3) for bus in parents}
    lengths = {bus: draw.uniform(0.5, 2) for bus in parents}
    priorities = {bus: draw.choice((1, 1, 1, 2, 5)) for bus in parents}
    sites = sorted(draw.sample(list(parents), buses // 4))
    below = dict(loads)
    for bus, parent in reversed(parents.items()):
        if parent:
            below[parent] += below[bus]
    drops = {0: 0.0}
    for bus, parent in parents.items():
        drops[bus] = drops[parent] + lengths[bus] * below[bus]
    # The intact feeder just holds its voltage at the peak.
    resistance = 0.035 / max(drops.values())

    lp.weighted({f"fell_{bus}": draw.uniform(0.7, 1.5) for bus in parents}, 0.1, binary=True)
    lp.binaries += [*(f"harden_{bus}" for bus in parents), *(f"place_{bus}" for bus in sites)]
    lp.rows += [f"hardened_{bus}: fell_{bus} + harden_{bus} <= 1" for bus in parents]
    spent = [*(f"{lengths[bus]:.2f} harden_{bus}" for bus in parents), *(f"2.5 place_{bus}" for bus in sites)]
    lp.rows.append(f"{total(spent)} <= {0.4 * buses:.1f}")
    for t, use in enumerate(load_profile(periods, draw)):
        lp.bounds.append(f"voltage_0_{t} = 1")
        for bus, parent in parents.items():
            at, load, limit = f"{bus}_{t}", use * loads[bus], round(1.2 * below[bus] + 0.5, 2)
            worth = round(1000 * priorities[bus] * load, 1)
            lp.cost.append(f"{worth} - {worth} served_{at}")
            lp.bounds += [f"served_{at} <= 1", f"0.95 <= voltage_{at} <= 1.05"]
            for flow, source, share in (("real", "output", 1), ("reactive", "support", 0.5)):
                terms = [f"{flow}_{at}", f"{-share * load:.4f} served_{at}"]
                terms += [f"-{flow}_{child}_{t}" for child in parents if parents[child] == bus]
                if bus in sites:
                    terms.append(f"{source}_{at}")
                    lp.rows.append(f"{source}_{at} - {0.4 * share:g} place_{bus} <= 0")
                lp.rows.append(f"{total(terms)} = 0")
                lp.bounds.append(f"-{limit} <= {flow}_{at} <= {limit}")
                lp.rows += [f"{sign} {flow}_{at} + {limit} fell_{bus} <= {limit}" for sign in (1, -1)]
            ohms = resistance * lengths[bus]
            drop = f"voltage_{at} - voltage_{parent}_{t} + {ohms:.6f} real_{at} + {0.8 * ohms:.6f} reactive_{at}"
            lp.rows += [f"{drop} - 0.1 fell_{bus} <= 0", f"{drop} + 0.1 fell_{bus} >= 0"]
    return lp.text()
