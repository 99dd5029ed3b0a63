"""Repair shops: longest waits, routings, attributes, and the dates that are quoted before inspection."""

from benchmarks.peers.cpsat_repair import RoutingModel, WaitModel
from benchmarks.peers.on_plants import first_plans, rush_orders
from benchmarks.report import Bench
from benchmarks.suites.links.growth import growth
from benchmarks.suites.repair import plants
from benchmarks.suites.repair.combinations import memory_of_attributes
from benchmarks.suites.repair.quotes import quotes_at_intake


def run(bench: Bench) -> None:
    for name, generate in plants.BY_FEATURE.items():
        growth(bench, generate, f"Ten times the orders, with {name}.")
    memory_of_attributes(bench)
    quotes_at_intake(bench)
    kinds = {plants.generate_waiting_plant: WaitModel, plants.generate_routed_plant: RoutingModel}
    first_plans(bench, kinds)
    rush_orders(bench, kinds)
