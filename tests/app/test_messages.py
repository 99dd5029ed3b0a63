"""Every warning and note has a code and its values, beside its text."""

import ast
from string import Formatter

from app.errors import MAX_LISTED
from app.messages.message import Warnings
from app.messages.notes import Note
from app.messages.reasons import Why
from app.messages.warnings import Warn
from tests.support.processes import ROOT
from tests.support.shops import at, event, job, shop


def calls():
    for file in (ROOT / "app").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            match node:
                case ast.Call(func=ast.Attribute(value=ast.Name(id="Warn" | "Note" | "Why" as kind), attr=name)):
                    yield {"Warn": Warn, "Note": Note, "Why": Why}[kind][name], node


def test_each_message_is_given_just_the_values_that_it_names():
    found = list(calls())
    assert len(found) > 60
    for wording, call in found:
        given = {keyword.arg for keyword in call.keywords} | ({"job", "operation"} if call.args else set())
        assert given == {name for _, name, _, _ in Formatter().parse(wording.value) if name}, wording


def test_no_two_codes_share_a_text():
    assert all(len(kind) == len(kind.__members__) for kind in (Warn, Note, Why))


def test_an_event_its_preview_and_its_history_have_the_same_messages(api):
    api.create(shop(job("J", {"A": 60}, due=at(70)), schedule={"J.1": ("A", 0)}))
    breakdown = event("machine_down", 5, machine="A", until=at(100))
    replies = [api.post("events/preview", breakdown), api.tell(breakdown), api.get("events")["events"][0]]
    for reply in replies:
        assert reply["warnings"] == ["this makes job J late"]
        assert reply["messages"] == [{"code": "made_late", "text": "this makes job J late", "values": {"jobs": ["J"]}}]


def test_the_notes_on_a_file_have_codes(api):
    text = b"job,operation,machine,duration,Remark\nJ,1,A,5,x\n"
    reply = api.send("POST", "/v1/shops/import", content=text, params={"id": "s"}).json()
    assert [(one["code"], one["values"]) for one in reply["messages"]] == [
        ("columns_not_read", {"headings": ["Remark"]})
    ]


def test_cases_of_one_code_share_a_message_and_keep_their_values():
    warnings = Warnings()
    warnings.extend(Warn.NOT_DOWN(machine=name) for name in "ABCDE")
    [joined] = warnings
    assert joined["text"].endswith("machine C was not down; and 2 more like these")
    assert [values["machine"] for values in (joined["values"], *joined["more"])] == list("ABCDE")


def test_a_long_list_is_cut_and_counted():
    values = Warn.MADE_LATE(jobs=[str(number) for number in range(5000)])["values"]
    assert (len(values["jobs"]), values["jobs_count"]) == (MAX_LISTED, 5000)


def test_a_name_is_never_read_as_a_pattern():
    assert Warn.NOT_DOWN(machine="{jobs}")["text"] == "machine {jobs} was not down"


def test_a_refusal_has_a_code_and_values_where_a_form_can_cause_it(api):
    api.create(shop(job("J", {"A": 60}), schedule={"J.1": ("A", 0)}))
    [twice] = api.tell(event("job_insertion", 0, jobs=[job("J", {"A": 5})]), 422)["errors"]
    assert (twice["code"], twice["values"]) == ("job_exists", {"job": "J"})
    [none] = api.tell(event("closure", 0, start=at(5), end=at(9), amount=0), 422)["errors"]
    assert (none["detail"], none["code"]) == ("`amount` must be more than 0", "greater_than")
    assert none["values"] == {"field": "amount", "limit": 0}


def test_a_refused_file_names_the_option_and_the_orders_to_leave_out(api):
    def refusal(rows):
        content = b"job;operation;machine;duration\nJ;1;A;5\n" + rows
        return api.send("POST", "/v1/shops/import", content=content, params={"id": "s"}).json()

    [doubt] = refusal(b"K;1;A;1,500\n")["errors"]
    assert (doubt["code"], doubt["values"]["option"]) == ("doubt", "decimal")
    assert doubt["values"]["doubt"] == "row 3, column D (duration): 1,500 could be a fraction or thousands (order K)"
    assert refusal(b"K;1;A;soon\n")["faulty_orders"] == ["K"]


def test_blocked_work_has_a_code(api):
    jobs = job("J", {"A": 60}, {"B": 5}), job("K", {"B": 5})
    api.create(shop(*jobs, schedule={"J.1": ("A", 5), "J.2": ("B", 65), "K.1": ("B", 5)}))
    api.tell(event("machine_down", 0, machine="A"))
    api.tell(event("job_change", 0, job="K", hold=True))
    found = [(one["code"], one["machines"]) for one in api.get("schedule")["gantt"]["blocked"]]
    assert found == [("down", ["A"]), ("awaits_blocked", []), ("on_hold", [])]
