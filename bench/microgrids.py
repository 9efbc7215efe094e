"""A day of a microgrid with a battery, in kW. Sun and load each err in a budget of periods."""

import math
from dataclasses import dataclass
from random import Random

from grids import load_profile, sun_profile
from lp import Lp, swing, total


@dataclass(frozen=True)
class Forecast:
    sun: float
    load: float

    @property
    def net(self) -> float:
        return round(self.load - self.sun, 1)

    @property
    def sun_error(self) -> float:
        return round(0.15 * self.sun, 2)

    @property
    def load_error(self) -> float:
        return round(0.1 * self.load, 2)

    def balance(self, supply: str, t: int) -> str:
        sun = [swing(f"sun_{t}", self.sun_error)] if self.sun_error else []
        return f"{total([supply, *sun, swing(f'load_{t}', -self.load_error)])} = {self.net}"


def forecasts(lp: Lp, periods: int, sun: float, load: float, budgets: tuple[int, int], draw: Random) -> list[Forecast]:
    for source, budget in zip(("sun", "load"), budgets, strict=True):
        lp.two_sided([f"{source}_{t}" for t in range(periods)], budget, binary=True)
    profiles = zip(sun_profile(periods, draw), load_profile(periods, draw, base=0.4), strict=True)
    return [Forecast(sun * shine, load * use) for shine, use in profiles]


def island(periods: int, budget: int, seed: int, restarts: bool = False) -> str:
    """A diesel set is committed ahead, and a dump load takes any surplus.

    The ramp limit is below the least output, so the set can start and stop only if restarts are exempt from it.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "up_* down_*", "recourse": "diesel_* dump_* charge_* discharge_* energy_*"})
    step = 24 / periods
    day = forecasts(lp, periods, draw.uniform(650, 850), draw.uniform(600, 750), (budget, budget), draw)
    highs = [now.net + now.sun_error + now.load_error for now in day]
    least, most, ramp = draw.randint(180, 230), math.ceil(max(highs)), step * draw.randint(120, 170)
    # The dump load is just large enough for the set to cover every scenario with the battery idle.
    cover = [max(least, *(high - ramp * abs(t - s) for s, high in enumerate(highs))) for t in range(periods)]
    dump = math.ceil(max(output - 2 * now.net + high for output, now, high in zip(cover, day, highs, strict=True)))
    size, rate, efficiency = draw.randint(500, 700), draw.randint(200, 300), draw.uniform(0.9, 0.96)
    fuel, idle, wear, upkeep = draw.uniform(0.9, 1.3), draw.uniform(18, 30), draw.uniform(0.03, 0.08), 0.01
    leap = least if restarts else 0

    for t, now in enumerate(day):
        lp.binaries.append(f"on_{t}")
        lp.cost += [f"{step * fuel:.4f} diesel_{t} + {step * idle:.3f} on_{t} + {step * 0.4:.4f} dump_{t}"]
        lp.cost += [f"{step * wear:.4f} {way}_{t}" for way in ("charge", "discharge")]
        if now.sun_error:
            lp.cost.append(swing(f"sun_{t}", step * upkeep * now.sun_error))
        lp.bounds += [f"dump_{t} <= {dump}", f"charge_{t} <= {rate}", f"discharge_{t} <= {rate}"]
        lp.bounds.append(f"{0.2 * size:.1f} <= energy_{t} <= {0.85 * size:.1f}")
        lp.rows += [f"diesel_{t} - {most} on_{t} <= 0", f"diesel_{t} - {least} on_{t} >= 0"]
        lp.rows.append(now.balance(f"diesel_{t} - dump_{t} + discharge_{t} - charge_{t}", t))
        stored = f"energy_{t} - {step * efficiency:.5f} charge_{t} + {step / efficiency:.5f} discharge_{t}"
        lp.rows.append(f"{stored} - energy_{t - 1} = 0" if t else f"{stored} = {size / 2}")
        if t > 0:
            lp.binaries += [f"start_{t}", f"stop_{t}"]
            lp.cost += [f"8 start_{t} + 4 stop_{t}"]
            lp.rows += [f"on_{t} - on_{t - 1} - start_{t} + stop_{t} = 0", f"start_{t} + stop_{t} <= 1"]
            for high, low, switch in ((t, t - 1, "start"), (t - 1, t, "stop")):
                exemption = f" - {leap} {switch}_{t}" if leap else ""
                lp.rows.append(f"diesel_{high} - diesel_{low}{exemption} <= {ramp:g}")
    lp.rows.append(f"energy_{periods - 1} = {size / 2}")
    lp.cost.append(f"{step * upkeep * sum(now.sun for now in day):.3f}")
    return lp.text()


def connected(periods: int, budget: int, seed: int) -> str:
    """Whether to charge or discharge, and to buy or sell, is fixed ahead. The load's budget is twice the sun's."""
    draw = Random(seed)
    recourse = "turbine_* charge_* discharge_* buy_* sell_* shiftable_* early_* late_*"
    lp = Lp({"uncertain": "up_* down_*", "recourse": recourse})
    step = 24 / periods
    day = forecasts(lp, periods, draw.uniform(950, 1250), draw.uniform(800, 950), (budget, 2 * budget), draw)
    size, rate, efficiency = draw.randint(1300, 1800), draw.randint(400, 550), draw.uniform(0.92, 0.96)
    fuel, wear, discomfort = draw.uniform(0.6, 0.75), draw.uniform(0.2, 0.35), draw.uniform(0.25, 0.4)
    valley, shoulder, peak = draw.uniform(0.35, 0.5), draw.uniform(0.8, 0.95), draw.uniform(1.25, 1.45)
    wishes = [draw.randint(70, 170) for _ in day]
    stored: list[str] = []

    for t, now in enumerate(day):
        hour = step * t
        tariff = peak if 9 <= hour < 12 or 17 <= hour < 21 else shoulder if 7 <= hour < 23 else valley
        prices = {"turbine": fuel, "charge": wear, "discharge": wear, "buy": tariff, "sell": -tariff}
        prices |= {"early": discomfort, "late": discomfort}
        lp.cost += [f"{step * price:.4f} {name}_{t}" for name, price in prices.items()]
        lp.bounds += [f"70 <= turbine_{t} <= 750", f"40 <= shiftable_{t} <= 210"]
        for switch, on, off, most in (("charging", "charge", "discharge", rate), ("buying", "buy", "sell", 1600)):
            lp.binaries.append(f"{switch}_{t}")
            lp.rows += [f"{on}_{t} - {most} {switch}_{t} <= 0", f"{off}_{t} + {most} {switch}_{t} <= {most}"]
        # With no variable for the state of charge, as this model is usually written, the rows are dense.
        stored.append(f"{step * efficiency:.5f} charge_{t} - {step / efficiency:.5f} discharge_{t}")
        lp.rows += [f"{total(stored)} >= {-0.4 * size:.1f}", f"{total(stored)} <= {0.5 * size:.1f}"]
        lp.rows.append(f"shiftable_{t} - early_{t} + late_{t} = {wishes[t]}")
        lp.rows.append(now.balance(f"turbine_{t} + discharge_{t} - charge_{t} + buy_{t} - sell_{t} - shiftable_{t}", t))
    lp.rows += [f"{total(stored)} = 0", f"{total(f'shiftable_{t}' for t in range(periods))} = {sum(wishes)}"]
    return lp.text()
