import asyncio
from concurrent.futures import ThreadPoolExecutor

from aiohttp.test_utils import RawTestServer, TestClient

from warning.site.serving.crowd import Crowd


def test_only_an_answer_that_is_fit_for_anyone_is_shared():
    asked = []

    def application(environ, start):
        asked.append(environ["PATH_INFO"])
        private = environ["PATH_INFO"].endswith("own") or "address" in environ["QUERY_STRING"]
        start("200 OK", [("Cache-Control", "private" if private else "public, max-age=15")])
        return [f"{environ['QUERY_STRING']} {environ.get('HTTP_COOKIE')}".encode()]

    async def ask_all():
        async with TestClient(RawTestServer(Crowd(application).serve)) as client:

            async def ask(path, **headers):
                return await (await client.get(path, headers=headers)).text()

            await asyncio.gather(*(ask(f"/alerts/a/?mark={n}") for n in range(20)))
            assert len(asked) < 20
            assert await ask("/alerts/a/?lang=es") == "lang=es None"
            assert await ask("/alerts/a/", Cookie="lang=es") == " lang=es"
            for path in ("/alerts/a/?address=", "/alerts/own?n="):
                assert await ask(f"{path}1") != await ask(f"{path}2")

    with ThreadPoolExecutor(1) as apart:  # A browser test may have left a loop on this thread.
        apart.submit(asyncio.run, ask_all()).result()
