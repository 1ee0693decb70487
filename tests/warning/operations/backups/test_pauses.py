import os

import pytest

from tests.support.install import Install

POSTGRES = os.environ.get("TEST_DATABASE_URL")
# The first table's file is slow to open, as on a network disk that has gone to sleep.
SLOWLY = """
import time
from django.core.management import call_command
from django.db import connection
from warning.operations.backups import archive

pauses, table_path = [2], archive.table_path

def slow(name):
    if connection.in_atomic_block and pauses:
        time.sleep(pauses.pop())
    return table_path(name)

archive.table_path = slow
with connection.cursor() as cursor:
    cursor.execute("SET idle_in_transaction_session_timeout = '1s'")
"""


@pytest.mark.processes
@pytest.mark.django_db
@pytest.mark.skipif(not POSTGRES, reason="Only PostgreSQL ends an idle transaction.")
def test_a_slow_disk_does_not_end_the_transaction(tmp_path):
    file = str(tmp_path / "slow.zip")
    with Install(POSTGRES) as install:
        for command in ("backup", "restore"):
            said = install.python(f"{SLOWLY}call_command({command!r}, {file!r})\nassert not pauses")
    assert said.startswith("Restored")
