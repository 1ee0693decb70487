"""One call-out with pages open, and faults in turn."""

import time
from collections import Counter
from dataclasses import dataclass

from tests.faults.cad import Page
from tests.faults.callout import Callout
from tests.support.servers import wait_for


@dataclass
class Recovery:
    """Seconds, each from the fault's beginning or, for a provider's, from its end."""

    new_page: float
    escalation: float
    pause: float
    during_callout: bool


class Trial:
    def __init__(self, river, people):
        self.river, self.carrier = river, river.carrier
        self.carrier.reset(latency=0.1)
        self.callout = Callout(river, people).under_way()

    def survive(self, fault):
        """Fails unless the reply is heard, the escalation happens and a new page leaves."""
        river, carrier, callout = self.river, self.carrier, self.callout
        replier, silent, backup = (river.official() for _ in range(3))
        answered, new = river.page(replier), Page(river)
        carrier.text_to(replier["name"], answered["code"])
        then = [{"to": {"contacts": [backup["id"]]}, "within": 900}]
        escalating, before = river.page(silent, within=1, then=then), time.time()
        with fault(river):
            began = time.time()
            carrier.do("send", number=replier["name"], body="ack")
            paged = new.send().arrival()
            assert paged, "The new page never left."
            escalated = carrier.text_to(backup["name"], escalating["code"])["at"]
            carrier.text_to(replier["name"], "is yours")
            sending = callout.left > 0
            wait_for("the call-out", lambda: not callout.left or callout.first_after(paged))
        wait_for("every process", river.install.is_healthy)
        assert river.api.get(f"notifications/{answered['id']}/")["state"] == "acknowledged"
        return Recovery(paged - began, escalated - began, callout.longest_pause(before), sending)

    def pages_repeated(self):
        texts = self.carrier.texts()
        pages = Counter((text["to"], text["body"]) for text in texts if "ACK" in text["body"])
        return pages.total() - len(pages)
