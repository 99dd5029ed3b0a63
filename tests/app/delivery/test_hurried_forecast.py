"""A timed run plays only the futures that it has time for."""

import time

import pytest

import solver
from app.shop.planning.forecast.outlook import LEAST_FUTURES_IN_A_HURRY, MOST_FUTURES, Forecast
from app.shop.timing.risk.costs import Costs
from app.shop.timing.risk.experience import learn
from app.shop.timing.situation import Situation
from tests.support.shops import at, job, shop

A_DAY = 86_400


@pytest.mark.parametrize(("seconds_left", "futures"), [(-1, LEAST_FUTURES_IN_A_HURRY), (A_DAY, MOST_FUTURES)])
def test_it_plays_the_least_once_its_time_is_up_and_all_if_there_is_plenty(api, monkeypatch, seconds_left, futures):
    api.create(shop(job("J", {"A": 100}, due=at(100)), schedule={"J.1": ("A", 0)}))
    situation = Situation(api.stored_afresh("s"))
    experience = learn(situation.shop, 0.3)
    forecast = Forecast(situation, experience, Costs(situation, experience))
    forecast.fit_in_before(time.monotonic() + seconds_left, situation.current)
    played = []
    ends = solver.Futures.ends
    monkeypatch.setattr(solver.Futures, "ends", lambda *given: played.append(ends(*given)) or played[-1])
    outlook = forecast.of(situation.current).outlooks["J"]
    assert [len(one) for one in played] == [futures]
    assert outlook.likely_end < outlook.safe_end
    assert 0 < outlook.on_time_chance < 1
