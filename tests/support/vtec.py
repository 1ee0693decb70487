"""Valid VTEC histories as the NWS would issue them, and a plain model of what should stand."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from hypothesis import strategies as st

START = datetime(2027, 1, 10, 12, tzinfo=UTC)
# Three zones of one county, one of another of ours, and two that are a neighbor's.
COUNTY_OF = dict.fromkeys(("MTZ004", "MTZ005", "MTZ006"), "030063")
COUNTY_OF |= {"MTZ043": "030047", "IDZ005": "016035", "IDZ006": "016035"}
OUR_COUNTIES = ["030063", "030047"]
OUR_ZONES = [zone for zone, county in COUNTY_OF.items() if county in OUR_COUNTIES]
NAMES = {
    "WS.A": "Winter Storm Watch",
    "WS.W": "Winter Storm Warning",
    "HU.A": "Hurricane Watch",
    "HU.W": "Hurricane Warning",
}
ENDINGS = ("CAN", "EXP", "UPG")
# The NWS follows up an event with no end within this, and we allow it as long again.
REISSUE = timedelta(hours=8)


@dataclass(frozen=True)
class Segment:
    number: int
    sent: datetime
    action: str
    product: str
    zones: tuple
    ends: datetime | None

    @property
    def stands_until(self):
        return self.ends or self.sent + 2 * REISSUE

    def as_feature(self):
        end = f"{self.ends:%y%m%dT%H%MZ}" if self.ends else "000000T0000Z"
        kinds = {"NEW": "Alert", "EXA": "Alert", "EXB": "Alert", "CAN": "Cancel"}
        properties = {
            "id": f"message-{self.number}",
            "event": NAMES[self.product],
            "status": "Actual",
            "messageType": kinds.get(self.action, "Update"),
            "sent": self.sent.isoformat(),
            "expires": (self.sent + REISSUE).isoformat(),
            "geocode": {"UGC": self.zones, "SAME": sorted({COUNTY_OF[z] for z in self.zones})},
            "parameters": {
                "VTEC": [f"/O.{self.action}.KMSO.{self.product}.0007.000000T0000Z-{end}/"]
            },
        }
        return {"type": "Feature", "geometry": None, "properties": properties}


@st.composite
def issued(draw):
    """Products in order, each a list of segments: a watch, and perhaps its warning."""
    hazard = draw(st.sampled_from(["WS", "HU"]))
    watch, warning = f"{hazard}.A", f"{hazard}.W"
    now, active, begun, products, count = START, {watch: {}, warning: {}}, set(), [], 0
    zones = st.sets(st.sampled_from(sorted(COUNTY_OF)), max_size=3)

    def an_end():
        return None if hazard == "HU" else now + timedelta(hours=draw(st.sampled_from([2, 4, 9])))

    for turn in range(draw(st.integers(1, 7))):
        changes, adding = {}, {watch: set(), warning: set()}
        for product in (watch, warning):
            for zone, ends in list(active[product].items()):
                options = [
                    "CON",
                    "CON",
                    "CAN",
                    "COR",
                    *["EXT"] * bool(ends),
                    *["UPG"] * (product == watch),
                ]
                action = "EXP" if ends and ends <= now else draw(st.sampled_from(options))
                ends = an_end() if action == "EXT" else ends
                changes[product, zone], active[product][zone] = (action, ends), ends
                if action in ENDINGS:
                    del active[product][zone]
                adding[warning] |= {zone} if action == "UPG" else set()
            adding[product] |= draw(zones) | (set() if turn or product == warning else {"MTZ005"})
            ends = an_end()
            for zone in sorted(z for z in adding[product] if (product, z) not in changes):
                action = draw(st.sampled_from(["EXA", "EXB"])) if product in begun else "NEW"
                changes[product, zone], active[product][zone] = (action, ends), ends
            begun |= {product} if active[product] else set()
        groups = {}
        for (product, zone), (action, ends) in changes.items():
            groups.setdefault((action, product, ends), []).append(zone)
        segments = [
            Segment(count + n, now, action, product, tuple(some), ends)
            for n, ((action, product, ends), some) in enumerate(groups.items())
        ]
        products.append(segments)
        count += len(segments)
        now += timedelta(minutes=draw(st.sampled_from([20, 90, 125])))
    return products


@st.composite
def received(draw, lossy):
    """Pairs of a time and the segments that came then. If `lossy`, some are late or missing."""
    arrivals, late = [], []
    fates = ["on time"] * 3 + ["twice"] + ["late", "missing"] * lossy
    for segments in filter(None, draw(issued())):
        now, late = late, []
        for segment in segments:
            fate = draw(st.sampled_from(fates))
            now += [segment] * {"on time": 1, "twice": 2}.get(fate, 0)
            late += [segment] * (fate in ("late", "twice"))
        arrivals.append((segments[0].sent + timedelta(seconds=30), draw(st.permutations(now))))
    return arrivals


class Model:
    """In each zone, the latest message that we have had is the truth."""

    def __init__(self):
        self.latest = {}

    def hear(self, segment, now):
        # A message that was stale when it came says nothing, unless it ends something.
        if segment.action in ENDINGS or min(segment.stands_until, segment.sent + REISSUE) > now:
            for zone in segment.zones:
                known = self.latest.get((segment.product, zone))
                if known is None or known.sent < segment.sent:
                    self.latest[segment.product, zone] = segment

    def standing(self, now):
        """For each event that stands in any zone of ours, when it ends."""
        ends = {}
        for (product, zone), one in self.latest.items():
            if zone in OUR_ZONES and one.action not in ENDINGS and one.stands_until > now:
                ends[NAMES[product]] = max(one.stands_until, ends.get(NAMES[product], now))
        return ends
