"""How a planner describes the sheet-metal plant on the board. Every field that has no focus yet takes a click."""

from tests.support.browser import button

CREWS = {"Operators": {"Day": 2, "Late": 2}, "Welders": {"Day": 1, "Late": 1}, "Finishers": {"Day": 2}}
# For each work centre: its machines on both shifts, those by day only, and what each needs.
CENTRES = {
    "LASER": (2, 0, "Operators", 0.5),
    "PUNCH": (0, 1, "Operators", 0.5),
    "BRAKE": (2, 1, "Operators", 1),
    "WELD": (2, 1, "Welders", 1),
    "POWDER": (0, 1, "Finishers", 1),
    "IM-80T": (2, 0, "Operators", 0.25),
    "IM-200T": (2, 0, "Operators", 0.25),
    "ASSY": (0, 3, "Finishers", 1),
    "PACK": (1, 0, "Operators", 0.5),
}


def field(page, label):
    return page.get_by_label(label, exact=True).locator("visible=true").last


def enter(page, label, value):
    box = field(page, label)
    if not box.evaluate("one => one === document.activeElement"):
        box.click(position={"x": 8, "y": 8})
    box.fill(str(value))


def describe_the_plant(page, holidays):
    button(page, "Add a shift").click()
    for number, day in enumerate(holidays, 1):
        button(page, "Add a holiday").click()
        enter(page, f"Holiday {number}: first day", day)
    for number, (name, people) in enumerate(CREWS.items(), 1):
        button(page, "Add a crew").click()
        enter(page, f"Crew {number}: name", name)
        for shift, count in people.items():
            enter(page, f"Crew {number}: On {shift}", count)
    for name, (on_both, by_day, crew, amount) in CENTRES.items():
        if on_both:
            field(page, f"{name}: Late").check()
        if on_both + by_day > 1:
            enter(page, f"{name}: machines", on_both + by_day)
        if on_both and by_day:
            field(page, f"{name} {on_both + 1}: Late").uncheck()
        enter(page, f"{name}: needs {crew}", amount)
    enter(page, "POWDER: changeover in minutes", 25)
