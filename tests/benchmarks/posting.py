"""Webhooks, posted as fast as the product will take them."""

import asyncio

import aiohttp


async def post_all(requests, at_once=16):
    waiting = iter(requests)

    async def poster(session):
        for url, body, headers in waiting:
            async with session.post(url, data=body, headers=headers) as response:
                assert response.status in (200, 204)

    async with aiohttp.ClientSession() as session:
        await asyncio.gather(*(poster(session) for _ in range(at_once)))
