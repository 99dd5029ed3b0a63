from app.shop.model.people.amounts import WHOLE
from app.shop.model.people.capacity import Capacity
from app.shop.requests.bodies import ShopRequest
from app.shop.requests.new_shop import new_shop
from tests.support.shops import daily, shop

HOUR = 3600


def test_a_capacity_may_be_asked_while_another_thread_works_it_out(monkeypatch):
    """A run's preview and its result are checked at once. The second thread is played by a call within the first."""
    body = shop(calendars={"days": daily(("07:00", "15:00"))}, resources=[{"id": "crew", "calendar": "days"}])
    plant = new_shop(ShopRequest.model_validate(body), now=0)
    capacity, morning, answers = Capacity(plant, plant.resources["crew"]), (plant.start, plant.start + 2 * HOUR), []

    def interrupted(begin, end):
        monkeypatch.undo()
        answers.append(capacity.steps(*morning))
        return capacity._work_out(begin, end)

    monkeypatch.setattr(capacity, "_work_out", interrupted)
    answers.append(capacity.steps(*morning))
    assert answers == 2 * [[(plant.start, 0), (plant.start + HOUR, WHOLE)]]
