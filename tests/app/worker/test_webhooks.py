import base64
import hmac
import json
import ssl
import time
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

import pytest
import trustme

from app.client import Client
from app.service.admin.webhooks import add_webhook, list_webhooks, retry_webhook
from app.service.ledger import open_run
from app.worker.courier import Courier
from tests.support.processes import eventually
from tests.support.shops import QUICK, RUSH, at, insertion, job, small_shop


@pytest.fixture
def receiver():
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            server.received.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
            if self.path == "/slow":
                server.released.wait(100)
            self.send_response(server.status)
            for name, value in {"Location": "/elsewhere", **server.headers}.items():
                self.send_header(name, value)
            self.end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.received, server.status, server.released, server.headers = [], 204, Event(), {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


def deliver(api, seconds_later=0):
    then, courier = api.service.now() + seconds_later, Courier(api.service, Event())
    api.service.now = lambda: then
    courier.make_rounds()
    for thread in courier.threads.values():
        thread.join()


def test_each_kind_of_message_arrives_signed_as_the_specification_says(any_api, receiver):
    api = any_api
    secret = add_webhook(api.service, receiver.url).secret
    add_webhook(api.service, f"{receiver.url}/other", ["another shop"])
    api.create(small_shop())
    run, _ = api.solve(insertion("e", 2, RUSH, solve={"commit": "keep"}))
    with open_run(api.service, "s", api.tell(insertion("f", 2, job("S", {"A": 1})))["id"]) as (ledger, doomed):
        ledger.fail_run(doomed, "no luck")
    deliver(api)
    deliver(api, 1000)
    messages = [json.loads(body) for _, _, body in receiver.received]
    assert [message["type"] for message in messages] == ["run.finished", "schedule.committed", "run.failed"]
    assert messages[1]["data"] == {"shop": "s", "version": 2, "run": run, "alternative": "keep", "by": "local"}
    for _, headers, body in receiver.received:
        signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
        digest = hmac.digest(base64.b64decode(secret.removeprefix("whsec_")), signed, "sha256")
        assert headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"


@pytest.mark.parametrize("status", [500, 307])
def test_a_failure_is_retried_with_back_off_then_listed_and_can_be_sent_again(api, receiver, status):
    receiver.status, api.service.settings.webhook_retries = status, [5, 300]
    webhook = add_webhook(api.service, f"{receiver.url}/in").id
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    attempts = []
    for pause in (0, 4, 2, 290, 50, 10_000):
        deliver(api, pause)
        attempts.append(len(receiver.received))
    assert attempts == [1, 1, 2, 2, 3, 3]
    (failure,) = api.get("/v1/webhook-failures")["failures"]
    assert {(path, headers["webhook-id"]) for path, headers, _ in receiver.received} == {("/in", failure["id"])}
    assert (failure["error"], failure["next_attempt"]) == (f"HTTP {status}", None)
    assert "reshop_webhook_failures 1.0" in api.send("GET", "/metrics").text
    receiver.status = 200
    retry_webhook(api.service, webhook)
    deliver(api)
    assert api.get("/v1/webhook-failures")["failures"] == []


def test_a_receiver_that_is_gone_is_switched_off(api, receiver):
    receiver.status = 410
    add_webhook(api.service, receiver.url)
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    deliver(api)
    assert [webhook.enabled for webhook in list_webhooks(api.service)] == [False]


def test_a_receiver_that_hangs_delays_neither_solving_nor_another_receiver(processes, api, receiver):
    database = api.service.settings.database
    add_webhook(api.service, f"{receiver.url}/slow")
    assert processes.run("webhooks", "add", f"{receiver.url}/quick", database=database).says("whsec_")
    with Client("s", http=processes.serve(database).http()) as client:
        client.create_shop(small_shop())
        client.commit(client.wait(client.insert("e", at(2), [RUSH], solve=QUICK)["id"])["id"])
        eventually(lambda: "/slow" in [path for path, _, _ in receiver.received])
        assert client.wait(client.insert("f", at(2), [job("S", {"A": 1})], solve=QUICK)["id"])["status"] == "done"
        eventually(lambda: len(receiver.received) >= 4)
    assert sorted(path for path, _, _ in receiver.received) == ["/quick"] * 3 + ["/slow"]


@pytest.mark.parametrize(("status", "wish", "pause"), [(429, None, 5), (429, "120", 120), (503, "date", 120)])
def test_a_receiver_that_asks_for_a_pause_gets_it_for_all_its_messages(any_api, receiver, status, wish, pause):
    api, receiver.status = any_api, status
    add_webhook(api.service, receiver.url)
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH, solve={"commit": "keep"}))
    if wish:
        receiver.headers["Retry-After"] = formatdate(time.time() + pause, usegmt=True) if wish == "date" else wish
    attempts = []
    for seconds in (0, 0.6 * pause, 0.6 * pause):
        deliver(api, seconds)
        attempts.append(len(receiver.received))
        receiver.status = 204
    assert attempts == [1, 1, 3]


def test_an_authority_in_the_systems_store_is_trusted(api, receiver, tmp_path, monkeypatch):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    receiver.socket = context.wrap_socket(receiver.socket, server_side=True)
    for name in ("SSL_CERT_FILE", "SSL_CERT_DIR"):
        monkeypatch.delenv(name, raising=False)
    add_webhook(api.service, receiver.url.replace("http:", "https:"))
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    deliver(api)
    assert "CERTIFICATE_VERIFY_FAILED" in api.get("/v1/webhook-failures")["failures"][0]["error"]
    monkeypatch.setattr(ssl.SSLContext, "load_default_certs", lambda context, _: authority.configure_trust(context))
    deliver(api, 10)
    assert len(receiver.received) == 1


@pytest.mark.parametrize(
    ("name", "value"), [("SSL_CERT_FILE", "missing.pem"), ("HTTPS_PROXY", "ftp://a:secret@127.0.0.1")]
)
def test_a_bad_variable_is_listed_as_the_cause_and_loses_no_message(api, receiver, monkeypatch, name, value):
    add_webhook(api.service, receiver.url)
    api.create(small_shop())
    api.solve(insertion("e", 2, RUSH))
    with monkeypatch.context() as patch:
        for spelling in (name, name.lower()):
            patch.setenv(spelling, value)
        for spelling in ("NO_PROXY", "no_proxy"):
            patch.delenv(spelling, raising=False)
        deliver(api)
    [failure] = api.get("/v1/webhook-failures")["failures"]
    assert (name in failure["error"], "secret" in failure["error"]) == (True, False)
    deliver(api, 10)
    assert len(receiver.received) == 1
