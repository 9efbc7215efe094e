"""Models with periods. Each family has a size, and draws its data from a seed."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import seawall
from seawall import Expression, Model

Numbers = NDArray[np.float64]


def _season(periods: int, seed: int, mean: float) -> Numbers:
    random = np.random.default_rng(seed)
    wave = np.sin(2 * np.pi * (np.arange(periods) / 12 + random.uniform()))
    return np.asarray(mean * (1 + 0.4 * wave) * random.uniform(0.9, 1.1, periods))


def _so_far(flow: Expression) -> Expression:
    return Expression.of(np.tri(len(flow)) @ flow)


@dataclass(frozen=True)
class Factories:
    """The inventory of Ben-Tal, Goryashko, Guslitzer and Nemirovski (2004), in which demand may miss by a fifth."""

    periods: int

    @property
    def season(self) -> Numbers:
        return 1 + 0.5 * np.sin(np.pi * np.arange(self.periods) / 12)

    @property
    def prices(self) -> Numbers:
        return np.outer([1, 1.5, 2], self.season)

    @property
    def most(self) -> float:
        return 13600 * self.periods / 24

    def model(self) -> Model:
        m, steps = Model(), np.arange(self.periods)
        demand = m.uncertain(
            "demand", self.periods, lower=800 * self.season, upper=1200 * self.season, period=steps + 1
        )
        make = m.recourse("make", (3, self.periods), upper=567, period=steps)
        stock = 500 + _so_far(make.sum(axis=0) - demand)
        m.require(stock >= 500, stock <= 2000, make.sum(axis=1) <= self.most)
        m.minimize((self.prices * make).sum())
        return m


def _inventory(
    periods: int, within: seawall.Budget | seawall.Ellipsoid | seawall.Cardinality, setup: float = 0
) -> Model:
    m, steps = Model(), np.arange(periods)
    demand = m.uncertain("demand", periods, within=within, period=steps + 1)
    order = m.recourse("order", periods, upper=260 if setup else 150, period=steps)
    held, short = (m.recourse(name, periods, period=steps + 1) for name in ("held", "short"))
    m.require(held - short == _so_far(order - demand))
    cost = (order + 0.4 * held + 3 * short).sum()
    if setup:
        runs = m.recourse("runs", periods, binary=True, period=steps)
        m.require(order <= 260 * runs)
        cost += setup * runs.sum()
    m.minimize(cost)
    return m


def budgeted_inventory(periods: int, seed: int) -> Model:
    mean = _season(periods, seed, 100)
    return _inventory(periods, seawall.Budget(mean, 0.4 * mean, periods**0.5))


def correlated_inventory(periods: int, seed: int) -> Model:
    mean, steps = _season(periods, seed, 100), np.arange(periods)
    covariance = 0.04 * np.outer(mean, mean) * 0.5 ** np.abs(steps[:, None] - steps)
    return _inventory(periods, seawall.Ellipsoid(mean, radius=2, covariance=covariance))


def lot_sizing(periods: int, seed: int) -> Model:
    mean = _season(periods, seed, 100)
    return _inventory(periods, seawall.Cardinality(mean, 0.5 * mean, 2, "up"), setup=90)


def supply_chain(periods: int, seed: int) -> Model:
    """Three stores in a row. What one ships to the next arrives two periods later."""
    m, steps, mean = Model(), np.arange(periods), _season(periods, seed, 50)
    demand = m.uncertain("demand", periods, lower=0.6 * mean, upper=1.4 * mean, period=steps + 1)
    start = m.first_stage("start", 3, upper=200)
    ship = m.recourse("ship", (3, periods), upper=75, period=steps + 1)
    lost = m.recourse("lost", periods, period=steps + 1)
    arrived = np.eye(periods, k=-2) @ ship.T
    leaves = [demand - lost, ship[0], ship[1]]
    stocks = [start[k] + _so_far(arrived[:, k] - leaves[k]) for k in range(3)]
    m.require(lost <= demand, [stock >= 0 for stock in stocks])
    m.minimize(
        2 * start.sum()
        + ship.sum() / 2
        + 9 * lost.sum()
        + sum(s.sum() * c for s, c in zip(stocks, (0.9, 0.5, 0.2), strict=True))
    )
    return m


def reservoirs(periods: int, seed: int) -> Model:
    """Four in a cascade, whose inflow remembers the last period's. Each period has a budget of its own."""
    m, steps, mean = Model(), np.arange(periods), _season(periods, seed, 10)
    labels = np.broadcast_to(steps, (4, periods))
    shock = m.uncertain("shock", (4, periods), within=seawall.Budget(0, 1, 1, groups=labels), period=steps + 1)
    memory = np.tril(0.6 ** np.abs(steps[:, None] - steps))
    inflow = mean + 2 * shock @ memory.T
    turbine = m.recourse("turbine", (4, periods), upper=np.array([[15], [25], [35], [45]]), period=steps + 1)
    spill = m.recourse("spill", (4, periods), period=steps + 1)
    fuel = m.recourse("fuel", (3, periods), upper=np.array([[15], [15], [np.inf]]), period=steps + 1)
    passed = turbine + spill
    level = 15 + (inflow + np.eye(4, k=-1) @ passed - passed) @ np.tri(periods).T
    m.require(
        level >= 0,
        level <= 30,
        level[:, -1] >= 10,
        turbine.sum(axis=0) + fuel.sum(axis=0) >= _season(periods, seed + 1, 120),
    )
    m.minimize((np.array([1, 3, 10]) @ fuel).sum())
    return m


def microgrid(periods: int, seed: int) -> Model:
    """Two generators are committed at the start, and a battery follows the sun. Each day has a budget of clouds."""
    m, steps = Model(), np.arange(periods)
    clear = 90 * np.maximum(0.05, np.sin(np.pi * (steps % 24 - 6) / 12))
    sun = m.uncertain(
        "sun", periods, within=seawall.Budget(clear, 0.7 * clear, 3, "down", groups=steps // 24), period=steps + 1
    )
    on = m.first_stage("on", (2, periods), binary=True)
    diesel = m.recourse("diesel", (2, periods), period=steps + 1)
    charge, discharge = (m.recourse(name, periods, upper=25, period=steps + 1) for name in ("charge", "discharge"))
    dumped, lost = (m.recourse(name, periods, period=steps + 1) for name in ("dumped", "lost"))
    energy = 30 + _so_far(0.9 * charge - 1.1 * discharge)
    m.require(diesel <= 40 * on, diesel >= 12 * on, energy >= 0, energy <= 90)
    m.require(sun + diesel.sum(axis=0) + discharge - charge + lost - dumped == _season(periods, seed, 55))
    m.minimize((np.array([12, 6]) @ on + np.array([1, 1.5]) @ diesel + 20 * lost).sum())
    return m


def contracts(periods: int, seed: int) -> Model:
    """Each of four contracts halves the range of the demand in a quarter of the periods."""
    m, steps, mean = Model(), np.arange(periods), _season(periods, seed, 100)
    signed = m.first_stage("signed", 4, binary=True)
    swing = 0.4 * mean * (1 - 0.5 * signed[4 * steps // periods])
    demand = m.uncertain("demand", periods, within=seawall.Box(mean - swing, mean + swing), period=steps + 1)
    order = m.recourse("order", periods, upper=150, period=steps)
    held, short = (m.recourse(name, periods, period=steps + 1) for name in ("held", "short"))
    m.require(held - short == _so_far(order - demand))
    m.minimize(7 * periods * signed.sum() + (order + 0.4 * held + 3 * short).sum())
    return m


def cash(periods: int, seed: int) -> Model:
    """A treasurer lends for one period or for three, and borrows at a high rate if the takings fall short."""
    m, steps, mean = Model(), np.arange(periods), _season(periods, seed, 100)
    takings = m.uncertain("takings", periods, lower=0.75 * mean, upper=1.25 * mean, period=steps + 1)
    short, long, loan = (m.recourse(name, periods, period=steps + 1) for name in ("short", "long", "loan"))
    due = np.eye(periods, k=-1) @ (1.002 * short - 1.05 * loan) + np.eye(periods, k=-3) @ (1.03 * long)
    m.require(short + long - loan == due + takings - _season(periods, seed + 1, 80) + 100 * (steps == 0))
    m.maximize(short[-1] - loan[-1] + 0.9 * long[-3:].sum())
    return m


def workforce(periods: int, seed: int) -> Model:
    """Recruits start a period later, if they pass. The classes that train them are opened at the start."""
    m, steps, work = Model(), np.arange(periods), _season(periods, seed, 100)
    opened = m.first_stage("opened", periods, binary=True)
    load = m.uncertain("load", periods, lower=0.85 * work, upper=1.15 * work, period=steps + 1)
    passing = m.uncertain("passing", periods, lower=0.6, upper=0.9, period=steps + 1)
    hired = m.recourse("hired", periods, period=steps)
    staff, agency = (m.recourse(name, periods, period=steps + 1) for name in ("staff", "agency"))
    m.require(staff == 0.9 * np.eye(periods, k=-1) @ staff + 80 * (steps == 0) + passing * hired)
    m.require(hired <= 60 * opened, staff + agency >= load)
    m.minimize((40 * opened + hired + staff + 3 * agency).sum())
    return m


def outages(periods: int, seed: int) -> Model:
    """A line may fail in two periods. A standby unit must be started a period ahead, and a battery fills in."""
    m, steps = Model(), np.arange(periods)
    line = m.uncertain("line", periods, within=seawall.Cardinality(90, 70, 2, "down"), period=steps + 1)
    running = m.recourse("running", periods, binary=True, period=steps)
    bought, made, lost = (m.recourse(name, periods, period=steps + 1) for name in ("bought", "made", "lost"))
    stored = m.recourse("stored", periods, upper=60, period=steps + 1)
    drawn = np.eye(periods, k=-1) @ stored - stored
    m.require(bought <= line, made <= 50 * running, bought + made + drawn + lost >= _season(periods, seed, 65))
    m.minimize((25 * running + bought + 2 * made + 12 * lost + 0.1 * stored).sum())
    return m


FAMILIES: dict[Callable[[int, int], Model], tuple[int, ...]] = {
    supply_chain: (12, 48),
    reservoirs: (12, 36),
    lot_sizing: (8, 48),
    microgrid: (24, 72),
    # These played no part in tuning.
    budgeted_inventory: (12, 48),
    correlated_inventory: (12, 24),
    contracts: (12, 24),
    cash: (12, 48),
    workforce: (12, 24),
    outages: (8, 24),
}
