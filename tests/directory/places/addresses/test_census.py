import csv
import email
import io
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from directory.models import Location
from directory.places import jobs
from directory.places.addresses import census
from directory.places.addresses.importing import import_address_points
from directory.places.models import UnplacedAddress
from tests.directory.places.files import text_file

ANSWERS = {
    "1 OAK ST": ["Match", "Exact", "1 OAK ST, RIVERTON, KY, 41011", "-84.51,39.06", "1", "L"],
    "2 OAK ST": ["Match", "Non_Exact", "2 OAK ST, RIVERTON, KY, 41017", "-84.52,39.06", "1", "R"],
    "3 OAK ST": ["Match", "Non_Exact", "3 W OAK ST, RIVERTON, KY, 41011", "-84.5,39.0", "1", "L"],
    "4 OAK ST": ["Match", "Exact", "4 OAK ST, RIVERTON, WY, 82501", "-108.4,43.0", "1", "L"],
    "5 OAK ST": ["Tie"],
}


class Geocoder(BaseHTTPRequestHandler):
    def do_POST(self):
        head = f"Content-Type: {self.headers['Content-Type']}\r\n\r\n".encode()
        body = self.rfile.read(int(self.headers["Content-Length"]))
        form = {
            part.get_param("name", header="content-disposition"): part.get_payload()
            for part in email.message_from_bytes(head + body).get_payload()
        }
        rows = list(csv.reader(io.StringIO(form["addressFile"])))
        self.server.asked.append((self.path, form["benchmark"], rows))
        if self.server.fault == "silent":
            self.server.done.wait(5)
            return
        out = io.StringIO()
        csv.writer(out, quoting=csv.QUOTE_ALL).writerows(
            [n, ", ".join(parts), *ANSWERS.get(parts[0], ["No_Match"])]
            for n, *parts in rows[::-1]
            if parts[0] != "7 OAK ST"
        )
        self.send_response(502 if self.server.fault == "down" else 200)
        self.end_headers()
        self.wfile.write(b"<p>Busy</p>" if self.server.fault else out.getvalue().encode())

    def log_message(self, *args):
        pass


@pytest.fixture
def geocoder(settings):
    with HTTPServer(("127.0.0.1", 0), Geocoder) as server:
        server.asked, server.fault, server.done = [], None, threading.Event()
        settings.CENSUS_GEOCODER_URL = f"http://127.0.0.1:{server.server_port}/geocoder"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.done.set()
        server.shutdown()


def run_jobs():
    jobs.place_new_addresses()
    jobs.ask_the_census_geocoder()


def test_only_the_address_is_sent_and_only_certain_matches_are_kept(county, home, geocoder):
    for number in range(1, 7):
        home(f"{number} Oak Street Apt 9", city="Riverton", state="KY", postal_code="41011")
    run_jobs()

    [(path, benchmark, rows)] = geocoder.asked
    assert (path, benchmark) == ("/geocoder/locations/addressbatch", "Public_AR_Current")
    assert rows[0] == ["0", "1 OAK ST", "RIVERTON", "KY", "41011"]
    assert list(Location.objects.values_list("longitude", flat=True)) == [
        -84.51,
        -84.52,
        *[None] * 4,
    ]
    assert {address.reason for address in UnplacedAddress.objects.all()} == {"census_miss"}


def test_an_address_that_failed_is_never_sent_again(agency, home, geocoder):
    home("6 Oak St", city="Riverton")
    run_jobs()
    home("6 OAK STREET", city="riverton")
    import_address_points(agency, text_file())
    run_jobs()
    assert len(geocoder.asked) == 1
    assert [address.reason for address in UnplacedAddress.objects.all()] == ["census_miss"] * 2


def test_what_the_address_points_know_or_doubt_is_not_sent(agency, home, geocoder):
    import_address_points(agency, text_file())
    home("111 E 11th St"), home("5 Main St"), home("PO Box 1")
    run_jobs()
    assert geocoder.asked == []


def test_nothing_is_sent_unless_it_is_switched_on(home, geocoder, settings):
    settings.CENSUS_GEOCODER_URL = ""
    home("1 Oak St")
    run_jobs()
    assert geocoder.asked == [] and UnplacedAddress.objects.get().reason == "not_found"


@pytest.mark.parametrize("fault", ["down", "html", "silent"])
def test_an_outage_is_logged_and_the_address_waits(home, geocoder, fault, monkeypatch, caplog):
    home("1 Oak St")
    geocoder.fault = fault
    with monkeypatch.context() as patch:
        patch.setattr(census, "TIMEOUT", 0.2)
        run_jobs()
    assert "Census geocoder" in caplog.text

    geocoder.fault = None
    geocoder.done.set()
    run_jobs()
    assert Location.objects.get().latitude == 39.06


def test_an_address_left_out_of_the_answer_waits_and_holds_up_no_other(home, geocoder):
    home("7 Oak St"), home("1 Oak St")
    run_jobs()
    waiting = UnplacedAddress.objects.get()
    assert (waiting.address, waiting.reason) == ("7 Oak St", "not_found")


def test_an_answer_for_an_address_edited_meanwhile_is_dropped(home, geocoder, monkeypatch):
    home("1 Oak St")
    post = census.requests.post

    def post_while_editing(*args, **kwargs):
        Location.objects.update(address="9 Elm St")
        return post(*args, **kwargs)

    monkeypatch.setattr(census.requests, "post", post_while_editing)
    run_jobs()
    assert len(geocoder.asked) == 1 and Location.objects.get().latitude is None
