"""Networks as a file of a plan. Real secrets are never in a plan."""

from typing import Any

from django.core.exceptions import ValidationError

from directory.plans.columns import Column
from directory.plans.rows import Rows
from directory.plans.sections import Plan, section
from notifications.bridge.activation.credentials import validate_code_word, validate_pin
from notifications.bridge.models import Network, Pin


class DemoSecrets(Column):
    """Checked at every load, and read as nothing, so that the database never remembers them."""

    def read(self, plan: Plan, given: Any) -> None:
        if not isinstance(given, dict) or set(given) != {"code_word", "pin"}:
            raise ValidationError("Give a code_word and a pin, and nothing else.")
        validate_code_word(str(given["code_word"]))
        validate_pin(str(given["pin"]))

    def get(self, row: Any) -> None:
        return None

    def put(self, plan: Plan, row: Any, value: Any, new: bool) -> None:
        """`Networks.demo` sets them."""


@section
class Networks(Rows):
    file, model, order = "networks.yaml", Network, 150
    extra = {"demo": DemoSecrets()}

    def demo(self, plan: Plan) -> None:
        for row in (row for row in plan.files.get(self.file, []) if row.get("demo")):
            # An install that has set its own word is in earnest, and gets no known PINs either.
            pk = plan.id_of(Network, str(row["slug"]))
            for network in Network.objects.filter(pk=pk or 0, digest=""):
                network.keep(str(row["demo"]["code_word"]), demo=True)
                network.save()
                _give_pins(network, str(row["demo"]["pin"]))


def _give_pins(network: Network, digits: str) -> None:
    model = Pin()
    model.keep(digits, demo=True)
    same = {"digest": model.digest, "secret_set_at": model.secret_set_at, "secret_is_demo": True}
    for official in network.designated():
        Pin.objects.get_or_create(agency=network.agency, contact=official, defaults=same)
