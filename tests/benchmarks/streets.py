"""A county's roads: importing, searching and drawing them, and the public page under a crowd."""

import asyncio
import gzip
import json
import math
import random
import threading
import time
from statistics import median

import aiohttp
import requests

from tests.benchmarks.console import SIGN_IN
from tests.support.county import LIFTED, county, p95
from tests.support.servers import Postgres

SEGMENTS, SIDE, BLOCKS = 50_000, 158, 8
CROWD, SECONDS = 500, 30
_STARTS = "Ash Bay Black Clear Cold Deer East Elk Fair Fox Glen Green High Hill Lake Long Mill Oak"
_ENDS = "brook crest dale field ford gate haven land mont ridge side stone view water wood worth"
_MORE = ["", "N ", "S ", "Old "], ["St", "Ave", "Rd", "Dr", "Ln", "Ct"]


def _roads():
    """A bent grid, 30 km across. Each street is eight blocks long, with four points to a block."""
    dice, features, streets = random.Random(1), [], []
    names = [
        f"{before}{start}{end} {kind}"
        for start in _STARTS.split()
        for end in _ENDS.split()
        for before in _MORE[0]
        for kind in _MORE[1]
    ]
    dice.shuffle(names)

    def at(x, y):
        return [round(-84.7 + (x + math.sin(y / 5)) * 0.0022, 6), round(38.85 + y * 0.0017, 6)]

    for across in range(2 * (SIDE + 1)):
        for along in range(SIDE):
            if along % BLOCKS == 0:
                streets.append(names.pop())
            first, row = 100 * (along % BLOCKS + 1), across // 2
            steps = [(along + n / 3, row)[:: 1 if across % 2 else -1] for n in range(4)]
            properties = {"FULLNAME": streets[-1], "MTFCC": "S1400" if row % 12 else "S1200"}
            properties |= {"LFROMHN": first, "LTOHN": first + 98}
            properties |= {"RFROMHN": first + 1, "RTOHN": first + 99}
            line = {"type": "LineString", "coordinates": [at(*step) for step in steps]}
            features.append({"type": "Feature", "geometry": line, "properties": properties})
    return {"type": "FeatureCollection", "features": features[:SEGMENTS]}, streets[:-40]


def run():
    with Postgres() as postgres:
        yield from _measure("PostgreSQL", postgres.url)
    yield from _measure("embedded", None)


def _timed(act):
    began = time.monotonic()
    result = act()
    return time.monotonic() - began, result


def _measure(name, database):
    roads, streets = _roads()
    with county(database, 10_000) as river:
        (file := river.install.home / "roads.geojson").write_text(json.dumps(roads))
        seconds, _ = _timed(lambda: river.install.run("import_roads", str(file), "--agency=river"))
        yield f"Import of {SEGMENTS:,} segments, {name}", "", f"{seconds:.0f} s"
        river.serve(**LIFTED)
        river.carrier.reset(latency=0.1)
        desk, url = requests.Session(), river.install.url
        desk.cookies["sessionid"] = river.install.python(SIGN_IN)

        def search(typed):
            return desk.get(f"{url}/console/locate/", params={"q": typed}).json()["results"]

        seconds, _ = _timed(lambda: search(f"150 {streets[0]}") and search(f"{streets[0]} &"))
        yield f"The first searches after a start, {name}", "", f"{seconds:.1f} s"
        chosen = random.Random(2).sample(streets, 30)
        whole = [f"150 {one}" for one in chosen[:20]] + chosen[20:25]
        whole += [search(f"{one} &")[0]["name"] for one in chosen[25:]]
        assert all(search(one)[0]["name"] == one for one in whole)
        keys = [one[:n] for one in whole for n in range(1, len(one) + 1)]
        times = [_timed(lambda: search(typed))[0] for typed in keys]  # noqa: B023
        figures = f"{median(times) * 1000:.0f}; {p95(times) * 1000:.0f}; {max(times) * 1000:.0f} ms"
        yield f"A search at each of {len(keys)} keys: median; p95; worst, {name}", "100 ms", figures

        for n, zoom in enumerate((9, 10, 12, 15)):
            x = int((180 - 84.53) / 360 * 2**zoom)
            y = int((1 - math.asinh(math.tan(math.radians(39))) / math.pi) / 2 * 2**zoom)
            seconds, tile = _timed(lambda: desk.get(f"{url}/console/roads/{zoom}/{x}/{y}.svg"))  # noqa: B023
            assert "<path" in tile.text
            what = f"A new tile, {31_100 / 2**zoom:.0f} km wide" if n else "The first tile"
            yield f"{what}, {name}", "", f"{seconds:.2f} s, {_kilobytes(tile)} kB"
        yield from _crowd(river, name, chosen)


def _kilobytes(response):
    return len(gzip.compress(response.content)) // 1000 + 1


def _crowd(river, name, streets):
    circle = {"latitude": 39, "longitude": -84.53, "miles": 1}
    river.api.post("notifications/", river.callout(0, to={"circle": circle}))
    base = f"{river.install.url}/alerts/river/"
    sizes = [_kilobytes(requests.get(base + path)) for path in ("", "map.svg")]
    yield f"The public page; its map, compressed, {name}", "", "{} kB; {} kB".format(*sizes)
    quiet = [river.timed_page()[0] for _ in range(30)]
    paths = [*["", "?lang=es", "map.svg", "?fbclid={}", "feed.geojson"] * 5][:24]
    paths.append("?address=1{}+" + streets[0].replace(" ", "+"))
    urls = [base + paths[n % 25].format(n % 90 + 10) for n in range(CROWD * SECONDS)]
    waits, busy = [], []
    crowd = threading.Thread(target=lambda: waits.extend(asyncio.run(_ask(urls))))
    began = time.monotonic()
    crowd.start()
    while crowd.is_alive():
        busy.append(river.timed_page()[0])
    assert len(waits) == len(urls)
    figures = f"{len(waits) / (time.monotonic() - began):.0f}; {p95(waits) * 1000:.0f} ms"
    yield f"Public requests a second, one in 25 an address check; p95, {name}", CROWD, figures
    figures = f"{p95(quiet) * 1000:.0f} ms; {p95(busy) * 1000:.0f} ms"
    yield f"A page before, p95 of 30; meanwhile, of {len(busy)}, {name}", "250 ms", figures


async def _ask(urls):
    """At a steady rate, whether or not the answers keep up. Each is timed from its due moment."""
    began, connector = time.monotonic(), aiohttp.TCPConnector(limit=200)

    async def one(session, url, due):
        async with session.get(url) as response:
            assert response.status == 200 and await response.read()
        return time.monotonic() - due

    options = {"cookie_jar": aiohttp.DummyCookieJar(), "auto_decompress": False}
    async with aiohttp.ClientSession(connector=connector, **options) as session:
        asked = []
        for n, url in enumerate(urls):
            await asyncio.sleep(max(0, (due := began + n / CROWD) - time.monotonic()))
            asked.append(asyncio.create_task(one(session, url, due)))
        return await asyncio.gather(*asked)
