import base64

import pytest


@pytest.fixture
def post_hook(client, settings, db):
    settings.ANYMAIL = {"WEBHOOK_SECRET": "hook:secret"}

    def post(path, body, secret="hook:secret"):
        headers = {"Authorization": f"Basic {base64.b64encode(secret.encode()).decode()}"}
        return client.post(f"/hooks/email/{path}/", body, "application/json", headers=headers)

    return post
