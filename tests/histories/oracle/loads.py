"""What may go into an oven together."""


def load_of(rules, key, rows):
    """Returns the steps that leave its oven with it. Anywhere else, that is itself alone."""
    row = rows[key]
    if row.start == row.end or not rules.may_be_in_an_oven(key, row.machine):
        return [key]
    return [
        other
        for other, one in rows.items()
        if (one.machine, one.end) == (row.machine, row.end)
        and one.start < one.end
        and rules.may_be_in_an_oven(other, row.machine)
        and not all(way.is_outside for way in rules.ways_on(other, row.machine))
    ]


def verify_load(rules, key, rows):
    """Of a step that is still ahead. Work that facts have placed may be together as it likes."""
    row = rows[key]
    load = [other for other in load_of(rules, key, rows) if not rules.is_fixed(other)]
    if len(load) < 2 or any(rules.may_be_outside(other, row.machine) for other in load):
        return
    assert {rows[other][:4] for other in load} == {row[:4]}, f"{load} do not begin together"
    assert len({(rules.step(other)["family"], rules.step(other)["pausable"]) for other in load}) == 1, f"{load} differ"
    ways = [way for other in load if (way := rules.sure_way(other, row.machine))]
    assert len({(way.needs_in("setup"), way.needs_in("run")) for way in ways}) <= 1, f"{load} differ in their needs"
    holds = max(way.oven_holds or 0 for way in rules.ways_on(key, row.machine))
    is_size_known = all(len(rules.ways[other]) == 1 and not rules.other_quantities[other[0]] for other in load)
    assert sum(map(rules.size, load)) <= holds or not is_size_known, f"{load} do not fit into the oven"
