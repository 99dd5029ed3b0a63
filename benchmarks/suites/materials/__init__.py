"""Plants that wait for purchases, and for the parts that other orders make."""

from benchmarks.peers.cpsat_materials import StockModel
from benchmarks.peers.on_plants import first_plans, rush_orders
from benchmarks.report import Bench
from benchmarks.suites.links.growth import growth
from benchmarks.suites.materials.events import costs_of_events
from benchmarks.suites.materials.plants import generate_stocked_plant


def run(bench: Bench) -> None:
    growth(bench, generate_stocked_plant, "Ten times the orders, the materials and the purchases.")
    costs_of_events(bench)
    first_plans(bench, {generate_stocked_plant: StockModel})
    rush_orders(bench, {generate_stocked_plant: StockModel})
