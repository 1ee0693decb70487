"""What a person would learn of a fault: the alarms, the fallback group's email, the heartbeat."""

import threading
import time
from datetime import datetime
from http.server import BaseHTTPRequestHandler, HTTPServer

from tests.faults.waiting import within


class Alarms:
    """Gives the agency a fallback group of one."""

    def __init__(self, river):
        self.river, self.person = river, river.official(["sms", "email"])
        river.api.post("groups/", {"slug": "fallback", "name": "Fallback"})
        river.api.patch(f"contacts/{self.person['id']}/", {"groups": ["fallback"]})
        river.api.patch("agencies/river/", {"fallback_group": "fallback"})

    def told(self, words, seconds=45):
        """When the fallback group had an email with these words.

        Wait on this before reading the alarms, since reading them can raise one.
        """
        carrier, address = self.river.carrier, self.person["email"]
        emails = within(seconds, lambda: carrier.got(address, words, "email"), every=0.5)
        return emails[0]["at"] if emails else None

    def raised(self, code):
        rows = self.river.api.get(f"alarms/?code={code}")["results"]
        return min((datetime.fromisoformat(r["raised_at"]).timestamp() for r in rows), default=None)

    def standing(self):
        return [row["code"] for row in self.river.api.get("alarms/?standing=true")["results"]]

    def cleared(self, seconds=90):
        """When none was left standing."""
        return within(seconds, lambda: not self.standing() and time.time(), every=0.5)


class Monitor(HTTPServer):
    """The outside service at HEARTBEAT_URL."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Beat)
        self.url, self.beats = f"http://127.0.0.1:{self.server_port}/", []

    def __enter__(self):
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def hears(self, install):
        """Whether a heartbeat comes once it is due. It is made due now, to save a minute."""
        before = len(self.beats)
        install.sql("DELETE FROM notifications_mark WHERE name LIKE 'chore:%heartbeat'")
        return bool(within(6, lambda: len(self.beats) > before))


class _Beat(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.beats.append(time.time())
        self.send_response(200)
        self.end_headers()

    def log_message(self, *_):
        pass
