"""Project networks with uncertain durations."""

from random import Random

from lp import Lp, total


def project_crashing(tasks: int, phases: int, seed: int) -> str:
    """Tasks are shortened ahead, or given reviews that narrow how far they can slip.

    Once the slips are known, each phase has some overtime to spend, and late milestones cost a penalty.
    """
    draw = Random(seed)
    lp = Lp({"uncertain": "slip_*", "recourse": "finish_* rush_* late_*", "set": "reviewed_*"})
    groups = [range(tasks * p // phases, tasks * (p + 1) // phases) for p in range(phases)]
    finishes: list[int] = []
    lp.budgeted([f"slip_{j}" for j in range(tasks)], round(0.13 * tasks, 2), binary=False)
    for p, group in enumerate(groups):
        earlier = [j for before in groups[max(0, p - 2) : p] for j in before]
        for j in group:
            days, rate = draw.randint(6, 24), draw.randint(10, 30)
            lp.whole(f"reviews_{j}", 2)
            lp.cost += [f"{rate} crash_{j}", f"{rate * draw.uniform(2, 3):.0f} rush_{j}"]
            lp.cost.append(f"{days * draw.uniform(1, 3):.0f} reviews_{j}")
            lp.rows.append(f"reviewed_{j}: slip_{j} + {draw.uniform(0.25, 0.4):.2f} reviews_{j} <= 1")
            lp.rows.append(f"crash_{j} + rush_{j} <= {0.35 * days:.1f}")
            lp.bounds.append(f"crash_{j} <= {0.25 * days:g}")
            start = f"finish_{j} + crash_{j} + rush_{j} - {days * draw.uniform(0.4, 1):.1f} slip_{j}"
            awaited = draw.sample(earlier, min(len(earlier), draw.randint(2, 3)))
            lp.rows += [f"{start} - finish_{i} >= {days}" for i in awaited] or [f"{start} >= {days}"]
            finishes.append(days + max((finishes[i] for i in awaited), default=0))
        lp.rows.append(f"{total(f'slip_{j}' for j in group)} <= 1.5")
        lp.rows.append(f"{total(f'rush_{j}' for j in group)} <= {len(group)}")
        lp.rows.append(f"{total(f'reviews_{j}' for j in group)} <= {len(group) * 2 // 3}")
    for m, done in enumerate((tasks // 3, 2 * tasks // 3, tasks)):
        lp.cost.append(f"{150 if done == tasks else 50} late_{m}")
        lp.rows += [f"finish_{j} - late_{m} <= {max(finishes[:done])}" for j in range(done)]
    return lp.text()
