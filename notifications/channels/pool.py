"""Which sender of a pool each phone hears from.

It follows from the two numbers alone, so it is the same for every message and on every machine.
Each sender draws a lot for the phone, weighted by its rate. So all finish together, and adding or
removing a sender moves only the phones that it gains or loses.
"""

from collections.abc import Sequence
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from notifications.channels.provider import Route


def members_for(addresses: Sequence[str], pool: Sequence[Route]) -> list[int]:
    if len(pool) < 2:
        return [0] * len(addresses)
    lots = _numbers(addresses)[:, None] ^ _numbers([route.sender for route in pool])
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        lots = (lots ^ (lots >> np.uint64(shift))) * np.uint64(factor)
    evenly = ((lots >> np.uint64(12)) + 0.5) / 2**52
    waits = -np.log(evenly) / [route.per_second for route in pool]
    return list(waits.argmin(axis=1).tolist())


def _numbers(texts: Sequence[str]) -> NDArray[np.uint64]:
    digests = (blake2b(text.encode(), digest_size=8).digest() for text in texts)
    return np.frombuffer(b"".join(digests), "<u8")
