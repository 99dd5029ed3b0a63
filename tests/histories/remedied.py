"""After a random history, a remedy does what it said, and can be taken back."""

import random
from collections import Counter

from tests.histories.all_four import AllFourChance
from tests.histories.described import no_event_or_commit_fails
from tests.histories.repair.properties import RepairPlay
from tests.support.shops import at, minute

QUICK = {"iterations": 1}


def _late_in(gantt):
    """An order that has lost its place is not on time either."""
    dated = [one for one in gantt["jobs"] if one["due"]]
    return {one["id"] for one in dated if not one["end"] or minute(one["end"]) > minute(one["due"])}


def a_remedy_holds(api, seed, chance=AllFourChance):
    draw = random.Random(seed)
    no_event_or_commit_fails(api, f"r{seed}", chance, moves=draw.randint(0, 10))
    return _apply_and_take_back_each(api, f"/v1/shops/dr{seed}", draw)


def a_remedy_holds_in_a_repair_shop(api, seed):
    play = RepairPlay(api, f"remedied{seed}")
    play.play(play.draw.randint(0, 10))
    return _apply_and_take_back_each(api, play.shop.path, play.draw)


def _apply_and_take_back_each(api, path, draw):
    shop = api.get(path)
    now = shop["now"]
    jobs = api.get(f"{path}/schedule")["gantt"]["jobs"]
    for job in jobs:
        if job["end"] and job["end"] > now and draw.random() < 0.7:
            due = at(minute(job["end"]) + draw.choice([-20, -5, 0, 30]))
            api.send(
                "POST",
                f"{path}/events",
                {
                    "id": f"due {job['id']}",
                    "type": "job_change",
                    "at": now,
                    "job": job["id"],
                    "due": due,
                    "solve": QUICK | {"commit": None},
                },
            )
    any_time = {"id": "any time", "type": "calendar_change", "at": now, "calendar": "any time", "weekly": None}
    api.post(f"{path}/events", any_time | {"solve": QUICK}, 202)
    run = api.post(f"{path}/remedies", {"solve": QUICK | {"overtime_calendar": "any time"}}, 202)["id"]
    api.work()
    assert api.get(f"{path}/runs/{run}")["error"] is None
    remedies = api.get(f"{path}/runs/{run}/remedies")["remedies"]
    for remedy in remedies:
        late_before = _late_in(api.get(f"{path}/schedule")["gantt"]) | set(shop["pending_jobs"])
        for event in remedy["events"]:
            api.post(f"{path}/events", event, 202)
        solve = QUICK | {"objective": draw.choice(["makespan", "weighted_tardiness", "delivery"]), "commit": None}
        run = api.post(f"{path}/runs", {"solve": solve}, 202)["id"]
        api.work()
        allowed = late_before.difference(remedy["saved"]).union(remedy["newly_late"])
        for alternative in api.get(f"{path}/runs/{run}/alternatives?gantt=false")["alternatives"]:
            late = {one["job"] for one in alternative["late_jobs"]}
            parts = {
                event["new_job"] for event in remedy["events"] if event.get("job") in allowed and "new_job" in event
            }
            assert late <= allowed | parts, (remedy, solve, alternative["late_jobs"])
        for event in reversed(remedy["events"]):
            undo = {"id": f"undo {event['id']}", "type": "retraction", "at": now, "event": event["id"], "solve": QUICK}
            api.post(f"{path}/events", undo, 202)
    return Counter(remedy["kind"] for remedy in remedies)
