"""Requests generated from our own OpenAPI description. None may end in a 500.

`FUZZ_EXAMPLES=100 pytest tests/warning/site/test_generated_requests.py` looks harder.
"""

import os
import re

import pytest
import requests
import schemathesis
from django.db import transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from directory.base.members import issue_token
from tests.support.alerts import feature
from tests.support.doors import api_routes

pytestmark = [pytest.mark.outbox_only, pytest.mark.slow]
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 0))


def sent(client, case, headers):
    """Through Django's own client, which stays inside the test's transaction."""
    parts = case.as_transport_kwargs(base_url="http://127.0.0.1")
    request = requests.Request(**parts).prepare()
    kind = request.headers.get("Content-Type", "")
    return client.generic(
        request.method, request.path_url, request.body or "", kind, headers=headers
    )


def test_no_generated_request_is_a_server_error(kenton, client, caplog):
    client.raise_request_exception = False
    schema = schemathesis.openapi.from_dict(client.get("/api/schema/?format=json").json())
    kenton.dispatch("1HZ01", at="Kyles Lane")
    kenton.alert(feature())
    headers = {"Authorization": f"Bearer {issue_token(kenton.agency, 'fuzzer', 'admin')}"}
    real, statuses, errors = [path for path, *_ in api_routes()], [], {}

    for operation in (result.ok() for result in schema.get_all_operations()):
        pattern = re.sub(r"\{(\w+)\}", r"(?P<\1>[^/]+)", operation.path)
        row = next(filter(None, (re.fullmatch(pattern, path) for path in real)), None)

        @settings(
            max_examples=EXAMPLES or 4,
            derandomize=not EXAMPLES,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(
            st.one_of([operation.as_strategy(mode) for mode in GenerationMode]),
            st.sampled_from([row, row, None]),
        )
        def ask(case, row):
            if row:
                case.path_parameters = row.groupdict()
            with transaction.atomic():
                statuses.append(sent(client, case, headers).status_code)
                transaction.set_rollback(True)
            if statuses[-1] >= 500:
                errors[case.operation.label] = caplog.text[-700:], case.query, case.body

        ask()

    assert errors == {}
    assert sum(status < 300 for status in statuses) > len(statuses) / 5 > 100
