"""Plants with skills by shift, and plants with ovens."""

from benchmarks.generator import generate_oven_plant, generate_skilled_plant
from benchmarks.peers.cpsat_ovens import OvenModel
from benchmarks.peers.cpsat_skills import SkilledModel
from benchmarks.peers.on_plants import first_plans, rush_orders
from benchmarks.report import Bench
from benchmarks.suites.links.growth import growth
from benchmarks.suites.skills_and_ovens.one_skill import one_skill_against_a_pool

KINDS = {generate_skilled_plant: SkilledModel, generate_oven_plant: OvenModel}


def run(bench: Bench) -> None:
    growth(bench, generate_skilled_plant, "Ten times the orders and the people, with five skills.")
    growth(bench, generate_oven_plant, "Ten times the orders, with ovens.")
    one_skill_against_a_pool(bench)
    first_plans(bench, KINDS)
    rush_orders(bench, KINDS)
