"""Families from the literature, in two halves. The solver may be tuned on one; the other only measures it.

No module serves both halves, so that a tuning model can be read without seeing a held-out one.
"""

from collections.abc import Callable
from functools import partial

from applications import Application

from .assembly import assemble_to_order
from .aviation import fleet_assignment
from .computing import edge_placement
from .farming import crop_planning
from .freight import echelon_inventory, hub_location
from .manufacturing import reverse_logistics
from .power import feeder_hardening, virtual_plant
from .projects import project_crashing
from .staffing import nurse_staffing
from .storage import fleet_charging, gas_storage
from .upkeep import pipe_renewal, spare_parts
from .wind import wind_siting

GAP = 0.005


def family(name: str, generate: Callable[[int, int, int], str], *sizes: tuple[int, int]) -> list[Application]:
    """The name has a place for each of the generator's two sizes."""
    return [Application(name.format(*size), partial(generate, *size), GAP) for size in sizes]


TUNING = (
    *family("echelon-inventory-n{}-t{}", echelon_inventory, (4, 12), (5, 20)),
    *family("hub-location-n{}-h{}", hub_location, (12, 6), (15, 8)),
    *family("nurse-staffing-n{}-t{}", nurse_staffing, (4, 7), (6, 14)),
    *family("crop-planning-n{}-c{}", crop_planning, (8, 6), (16, 8)),
    *family("virtual-plant-n{}-t{}", virtual_plant, (2, 24), (4, 48)),
    *family("feeder-hardening-n{}-t{}", feeder_hardening, (33, 3), (69, 4)),
    *family("assemble-to-order-n{}-t{}", assemble_to_order, (8, 4), (16, 6)),
    *family("spare-parts-n{}-d{}", spare_parts, (8, 5), (20, 6)),
    *family("pipe-renewal-n{}-t{}", pipe_renewal, (8, 6), (12, 10)),
    *family("wind-siting-n{}-t{}", wind_siting, (6, 4), (12, 8)),
)

HELD_OUT = (
    *family("fleet-assignment-n{}-t{}", fleet_assignment, (6, 2), (12, 4)),
    *family("reverse-logistics-n{}-p{}", reverse_logistics, (45, 9), (90, 14)),
    *family("gas-storage-n{}-t{}", gas_storage, (3, 26), (5, 52)),
    *family("fleet-charging-n{}-t{}", fleet_charging, (10, 24), (20, 48)),
    *family("project-crashing-n{}-p{}", project_crashing, (60, 10), (120, 15)),
    *family("edge-placement-n{}-s{}", edge_placement, (25, 8), (50, 15)),
)
