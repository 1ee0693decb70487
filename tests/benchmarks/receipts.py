"""Signed receipts, posted as fast as the product will take them."""

import asyncio
from urllib.parse import urlencode

import aiohttp
from twilio.request_validator import RequestValidator

from tests.support.install import AUTH_TOKEN


def signed(install, deliveries):
    validator, requests = RequestValidator(AUTH_TOKEN), []
    for row in deliveries:
        url = f"{install.url}/hooks/twilio/status/bulk/{row['id']}/"
        form = {
            "MessageSid": row["provider_id"],
            "MessageStatus": "delivered",
            "To": row["address"],
        }
        headers = {"X-Twilio-Signature": validator.compute_signature(url, form)}
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        requests.append((url, urlencode(form), headers))
    return requests


async def post_all(requests, at_once=16):
    waiting = iter(requests)

    async def poster(session):
        for url, body, headers in waiting:
            async with session.post(url, data=body, headers=headers) as response:
                assert response.status in (200, 204)

    async with aiohttp.ClientSession() as session:
        await asyncio.gather(*(poster(session) for _ in range(at_once)))
