"""Gives an order that is in the shop the routings that a request names, or changes one step of them."""

from collections.abc import Sequence

from app.errors import InvalidError
from app.shop.events.jobs.rerouting import Rerouting
from app.shop.model.routings.stored import Routing
from app.shop.model.routings.switching import other_routings, routings_of, switch
from app.shop.model.routings.whole import in_and_out_of_the_plan, step_from, template_of, whole_routing, whole_steps
from app.shop.model.work import Job, Operation
from app.shop.requests.bodies import OperationRequest, WaysToMakeIt
from app.shop.requests.routing.reader import OldRouting, RoutingReader
from app.shop.requests.routing.step_order import merged_order
from app.shop.requests.routing.ways import Way, WayReader, chosen_way, require_no_links

FINDINGS = (0, 1)  # The chances of a step that is dropped, and of one that is confirmed.


class NewWays:
    """Each method returns whether it has changed anything."""

    def __init__(self, reader: RoutingReader, rerouting: Rerouting, *, keeps_links: bool) -> None:
        self.way_reader = WayReader(reader)
        self._reader = reader
        self._rerouting = rerouting
        self._is_list = rerouting.is_list
        self._keeps_links = keeps_links

    def take(self, job: Job, request: WaysToMakeIt, place: str) -> bool:
        ways = self.way_reader.ways_in(job, request, place)
        is_a_new_product = bool(ways) and request.operations is None and request.routings is None
        if request.names("product"):
            job.product = request.product
        if not ways:
            return self._take_no_steps(job, request, place)
        if self._is_list and request.operations is not None and job.routings:
            return self._take_listed_steps(job, ways[0])
        old_routings = job.routings
        chosen = chosen_way(job, request, ways, place)
        if job.routing is None or chosen.id in {None, job.routing}:
            is_changed = self._reroute(job, chosen, fields_stay=self._is_list and not is_a_new_product)
        elif not (is_changed := self._begin_anew(job, chosen)):
            return False
        job.routing = chosen.id
        job.routings = self.way_reader.routings_beside(job, chosen, ways)
        return is_changed or job.routings != old_routings

    def _take_no_steps(self, job: Job, request: WaysToMakeIt, place: str) -> bool:
        if request.names("operations") and not self._is_list:
            raise InvalidError.at(
                f"{place}/operations", f"job {job.id} cannot be without operations; cancel it instead"
            )
        if request.routing in {None, job.routing}:
            return False
        if request.routing is None or request.routing not in other_routings(job):
            raise InvalidError.at(f"{place}/routing", f"job {job.id} has no routing {request.routing}")
        return self.switch(job, request.routing, place)

    def switch(self, job: Job, routing: str, place: str) -> bool:
        if not self._rerouting.leave_its_routing(job, place):
            return False
        switch(job, routing, self._reader.durations)
        self._rerouting.change.new_steps.update(job.operations)
        return True

    def _begin_anew(self, job: Job, way: Way) -> bool:
        steps = self._reader.read(job, way.steps, way.place)
        if not self._rerouting.leave_its_routing(job, way.place):
            return False
        job.operations, job.left_out = in_and_out_of_the_plan(steps)
        self._rerouting.change.new_steps.update(job.operations)
        return True

    def _take_listed_steps(self, job: Job, way: Way) -> bool:
        """An ERP may go on listing the routing that it knows, though a run has chosen another. Only its facts count."""
        names = {step.id for step in way.steps}
        fitting = [one.id for one in routings_of(job) if names <= {step.id for step in one.steps}]
        other = fitting[0] if fitting and job.routing not in fitting else None
        if other and not (way.has_begun(job.quantity) and self.switch(job, other, way.place)):
            return False
        return self._reroute(job, way, fields_stay=True) or other is not None

    def _reroute(self, job: Job, way: Way, *, fields_stay: bool) -> bool:
        if not fields_stay:
            return self._rerouting.reroute(job, self._reader.read(job, way.steps, way.place), way.place)
        old = self._old_routing(job)
        return self._rerouting.reroute(job, self._reader.read(job, _with_findings(way, old), way.place, old), way.place)

    def _old_routing(self, job: Job) -> OldRouting:
        begun = {step.id for step in job.operations if step in self._rerouting.has_begun}
        steps = {step.id: step for step in whole_steps(job, self._reader.durations)}
        return OldRouting(steps, begun, self._keeps_links)

    def change_step(self, job: Job, changed: OperationRequest) -> bool:
        """It is one of the routing that the order is on, or else of the first other that has it."""
        if len(job.routings) > 1:
            require_no_links(f"job {job.id}", Way(None, [changed], ""))
        if any(step.id == changed.id for step in whole_routing(job)):
            return self._rerouting.reroute(job, self._with_changed(job, self._old_routing(job), changed), "")
        for routing in job.routings:
            steps = {one.id: step_from(one, job, self._reader.durations) for one in routing.steps}
            if changed.id in steps:
                templates = tuple(map(template_of, self._with_changed(job, OldRouting(steps, ()), changed)))
                job.routings = tuple(Routing(one.id, templates) if one is routing else one for one in job.routings)
                return templates != routing.steps
        raise InvalidError.at("/operation", f"job {job.id} has no operation {changed.id}")

    def _with_changed(self, job: Job, old: OldRouting, changed: OperationRequest) -> list[Operation]:
        steps = [changed if name == changed.id else OperationRequest(id=name) for name in old.steps]
        return self._reader.read(job, steps, "", old)


def _with_findings(way: Way, old: OldRouting) -> Sequence[OperationRequest]:
    """An ERP seldom knows the steps that depend on an inspection. So a list that lacks one says nothing of it."""
    steps = [_with_its_finding(step, old.steps.get(step.id)) for step in way.steps]
    listed = {step.id: step for step in steps}
    unlisted = {name for name, step in old.steps.items() if step.chance is not None} - listed.keys() - set(old.begun)
    if not unlisted:
        return steps
    for name, step in listed.items():
        if step.after is not None and name in old.steps:
            awaited = [earlier for earlier in old.steps[name].after if earlier in unlisted]
            listed[name] = step.model_copy(update={"after": [*step.after, *awaited]})
    return [listed.get(name) or OperationRequest(id=name) for name in merged_order(list(listed), old.steps, unlisted)]


def _with_its_finding(listed: OperationRequest, old: Operation | None) -> OperationRequest:
    """A list may go on giving the usual chance of a step that has been confirmed or dropped."""
    if old is None or old.chance not in FINDINGS or listed.chance is None or listed.chance in FINDINGS:
        return listed
    return listed.model_copy(update={"chance": old.chance})
