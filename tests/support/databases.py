import os
import uuid
from contextlib import contextmanager

from sqlalchemy import make_url

POSTGRESQL = os.environ.get("TEST_POSTGRESQL", "postgresql:///postgres")


@contextmanager
def scratch_database(server, options=""):
    name = f"reshop_test_{uuid.uuid4().hex}"
    server.execute(f"CREATE DATABASE {name} {options}")
    try:
        yield make_url(POSTGRESQL).set(database=name).render_as_string(hide_password=False)
    finally:
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")
