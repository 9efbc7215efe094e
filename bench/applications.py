"""Writes the application models to a folder, and lists the gap for each."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from expansion import line_expansion
from families import lot_sizing, unit_commitment
from interdiction import guarded_grid
from logistics import inventory, transport
from microgrids import connected, island
from scheduling import network_commitment, reserves


@dataclass(frozen=True)
class Application:
    name: str
    generate: Callable[[int], str]
    gap: float = 0.001

    def text(self, seed: int) -> str:
        return f"\\ {self.name} with seed {seed}; solve with --gap {self.gap}\n{self.generate(seed)}"


# In a name, n counts buses, units or sites, t periods and g guards, and b is the budget.
APPLICATIONS = (
    *(
        Application(f"expansion-n6-t{t}-b{b}", partial(line_expansion, 6, t, b))
        for t, b in ((5, 3), (20, 10), (20, 25))
    ),
    *(Application(f"reserves-n30-t{t}-b{b}", partial(reserves, 30, t, b)) for t, b in ((2, 4), (24, 2), (24, 4))),
    *(Application(f"island-t{t}-b{b}", partial(island, t, b)) for t, b in ((24, 6), (96, 12))),
    Application("island-restarts-t24-b6", partial(island, 24, 6, restarts=True)),
    *(Application(f"microgrid-t{t}-b{b}", partial(connected, t, b)) for t, b in ((24, 3), (24, 6), (48, 12))),
    *(
        Application(f"commitment-n{n}-t24-b{b}", partial(network_commitment, n, 24, b))
        for n, b in ((6, 6), (6, 12), (14, 6))
    ),
    *(Application(f"one-bus-n{n}-t{t}", partial(unit_commitment, n, t)) for n, t in ((5, 12), (10, 24))),
    Application("one-bus-quick-starts-n2-t4", partial(unit_commitment, 2, 4, quick_starts=2)),
    *(
        Application(f"{kind}-n24-g{g}-b{b}", partial(guarded_grid, 24, g, b, hardening=kind == "hardening"))
        for kind in ("defence", "hardening")
        for g, b in ((2, 2), (3, 3), (3, 4))
    ),
    *(Application(f"inventory-t{t}-b{b}", partial(inventory, t, b)) for t, b in ((12, 3), (24, 6), (24, 12))),
    *(Application(f"transport-n{n}-b{b}", partial(transport, n, b), 0.002) for n, b in ((15, 5), (30, 9), (30, 18))),
    *(Application(f"lot-sizing-n{n}", partial(lot_sizing, n), 0.002) for n in (10, 15, 20)),
    *(Application(f"stores-infeasible-n{n}", partial(lot_sizing, n, disposal=False)) for n in (10, 30)),
)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("--seed", type=int, default=1, help="for all random data (default: %(default)s)")
    arguments = options.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for application in APPLICATIONS:
        path = arguments.folder / f"{application.name}.lp"
        path.write_text(application.text(arguments.seed))
        print(f"{path} --gap {application.gap}")


if __name__ == "__main__":
    main()
