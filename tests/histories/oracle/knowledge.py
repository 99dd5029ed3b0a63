"""Nothing is shown as known that nobody said."""


def verify_knowledge(rules, gantt):
    rows = {(row["job"], row["operation"]): row for row in gantt["operations"]}
    for key, row in rows.items():
        if row["state"] == "planned":
            assert not row.get("assumed"), f"{key} is assumed, though it is only planned"
        elif row["state"] == "done" and not row.get("assumed"):
            assert _is_known_over(rules, key, row), f"{key} is shown as done, though nobody said so"
        elif row["state"] == "running" and not row.get("assumed"):
            assert rules.signs(key) or rules.signs_after(key), f"{key} is shown as running, though nobody said so"
        assert not row.get("assumed") or rules.facts.finish(key) is None, f"{key} is assumed, though it was reported"
    for job in gantt["jobs"]:
        own = [row for key, row in rows.items() if key[0] == job["id"]]
        if own and job["end"] and all(row["state"] == "done" for row in own) and not job.get("cancelled"):
            is_assumed = any(row.get("assumed") for row in own)
            assert is_assumed or not job.get("assumed"), f"all of job {job['id']} is known to be done"
            assert job.get("assumed") or not all(row.get("assumed") for row in own), f"job {job['id']} is only assumed"


def _is_known_over(rules, key, row):
    facts = rules.facts
    if facts.finish(key) is not None or facts.listed(key, "done") or key in facts.left_out:
        return True
    has_no_rest = key[0] in rules.cancelled and (facts.pauses(key) or facts.listed(key, "running"))
    was_taken_over = key in facts.reports and rules.starts_after(key, row["machine"], 0)
    return bool(key in rules.left_at or rules.signs_after(key) or has_no_rest or was_taken_over)
