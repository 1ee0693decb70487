"""What a stored draft can do. Each is checked as it is made, shown, and then sent."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from directory.models import Group, Membership, Place
from notifications.audience.area import area_of
from notifications.audience.widening import joint_scene
from notifications.compose import followups
from notifications.compose.preview import preview
from notifications.compose.requests import read_draft
from notifications.compose.sending import prepare, send
from notifications.compose.updates import read_update
from notifications.content import parts
from notifications.models import Mode, Notification
from warning.console.maps import simplified
from warning.console.models import StoredDraft
from warning.console.progress import CHANNEL_NAMES
from warning.eas.compose import originating
from warning.eas.compose.drafts import EasDraft, build
from warning.eas.delivery import withdrawal
from warning.eas.models import Message
from warning.sirens import activations
from warning.sirens.api import ActivateSerializer
from warning.sirens.models import Activation, Siren

LARGE = 100


class Action:
    page = ""
    form_at = ""

    def __init__(self, stored: StoredDraft, member: Membership) -> None:
        self.stored, self.member, self.agency = stored, member, member.agency
        self.body: dict[str, Any] = stored.body
        self.read()

    def read(self) -> None:
        """Raises a refusal, if the body is wrong."""

    def show(self) -> dict[str, Any]:
        """For its confirming page. It has the `mode`."""
        raise NotImplementedError

    def prepare(self) -> None:
        """Any long reading, ahead of the transaction."""

    def send(self, typed: str) -> str:
        """Returns the page that shows what was sent."""
        raise NotImplementedError

    def _about(self, rows: QuerySet[Any]) -> Any:
        return get_object_or_404(rows, agency=self.agency, pk=self.stored.about)

    def _sent(self, notification: Notification) -> str:
        self.stored.sent = notification
        return f"/console/sent/{notification.pk}/"


class Send(Action):
    page, form_at = "confirm", "/console/compose/"

    def read(self) -> None:
        self.draft = read_draft(self.member, self.body)

    def preview(self) -> dict[str, Any]:
        return preview(self.draft)

    def show(self) -> dict[str, Any]:
        seen = self.preview()
        self.stored.recipients = seen["recipients"]
        return {
            "mode": self.draft.mode,
            "draft": self.draft,
            "seen": seen,
            "area": simplified(area_of(self.agency, self.draft.to)),
            "large": self._is_large(),
            "whom": self._whom(),
            "channels": [CHANNEL_NAMES[channel] for channel in self.draft.channels],
        }

    def _whom(self) -> list[str]:
        to, spot = self.body.get("to", {}), self.stored.spot or "the point on the map"
        names = ["The drawn area"] if "area" in to else []
        if circle := to.get("circle"):
            names.append(f"Within {_reach(circle)} of {spot}")
        if wedge := to.get("wedge"):
            names.append(f"{_reach(wedge)} downwind of {spot}, in a {wedge['wind_from']} wind")
        if street := to.get("street"):
            along = parts.along(street["name"], street.get("start", ""), street.get("end", ""))
            names.append(f"Within {_reach(street)} of {along.en.removeprefix('on ')}")
        places = Place.objects.filter(agency=self.agency, slug__in=to.get("places", []))
        groups = Group.objects.filter(agency=self.agency, slug__in=to.get("groups", []))
        names += [f"All of {place}" for place in places.defer("geometry")]
        return names + [f"The group {group}" for group in groups]

    def _is_large(self) -> bool:
        return self.draft.mode == Mode.LIVE and self.stored.recipients >= LARGE

    def prepare(self) -> None:
        prepare(self.draft, counted=True)

    def send(self, typed: str) -> str:
        confirmed = self.stored.recipients
        if self._is_large() and typed.replace(",", "") != str(confirmed):
            raise ValidationError(f"Type the head count, {confirmed}, to send it.")
        sent, people = self._go()
        if abs(people - confirmed) > 5 + confirmed // 10:
            raise ValidationError("The head count has changed. Check it again.")
        return self._sent(sent)

    def _go(self) -> tuple[Notification, int]:
        sent = send(self.draft)
        return sent, sent.counts["recipients"]


def _reach(shape: dict[str, Any]) -> str:
    unit = next(unit for unit in ("miles", "feet", "meters") if unit in shape)
    return parts.distance(float(shape[unit]), unit).en


class SendUpdate(Send):
    def read(self) -> None:
        self.form_at = f"/console/sent/{self.stored.about}/update/"
        self.update = read_update(self._about(Notification.objects.all()), self.member, self.body)
        self.draft = self.update.whole

    def preview(self) -> dict[str, Any]:
        return self.update.preview()

    def show(self) -> dict[str, Any]:
        thread = self.update.thread
        scene = joint_scene(self.agency, [*(one.to for one in thread.holding), self.draft.to])
        whom = [f"Everyone whom {thread.first} is for", *self._whom()]
        return super().show() | {"area": simplified(scene and scene.area), "whom": whom}

    def _is_large(self) -> bool:
        return self.draft.mode == Mode.LIVE and self.update.added >= LARGE

    def prepare(self) -> None:
        """Its people were found as it was read."""

    def _go(self) -> tuple[Notification, int]:
        return self.update.send(), len(self.update.whole.found or ())


class Correct(Action):
    page = "confirm_correction"

    def read(self) -> None:
        self.original = self._about(Notification.objects.all())
        self.form_at = f"/console/sent/{self.original.pk}/"

    def show(self) -> dict[str, Any]:
        seen = followups.preview_correction(self.original, **self.body)
        return {"mode": self.original.mode, "one": self.original, "seen": seen}

    def send(self, typed: str) -> str:
        return self._sent(followups.correct(self.original, self.member, **self.body))


class Sound(Action):
    page, form_at = "confirm_sirens", "/console/sirens/"

    def read(self) -> None:
        reader = ActivateSerializer(data=self.body)
        reader.is_valid(raise_exception=True)
        self.fields = reader.validated_data

    def show(self) -> dict[str, Any]:
        activations.check(self.member, **self.fields)
        sirens = Siren.objects.filter(agency=self.agency)
        chosen = sirens.filter(number__in=self.fields["sites"]) if self.fields["sites"] else sirens
        signal = Activation.Signal(self.fields["signal"]).label
        return {
            "mode": self.fields["mode"],
            "signal": signal,
            "sites": chosen,
            "asked": self.fields,
        }

    def send(self, typed: str) -> str:
        activations.activate(self.member, **self.fields)
        return _log_or(self.fields.get("reference", ""), self.form_at)


class Originate(Action):
    page, form_at = "confirm_eas", "/console/eas/"

    def read(self) -> None:
        if self.stored.about:
            earlier = self._about(Message.objects.all())
            self.draft = originating.update_draft(earlier, self.member, **self.body)
        else:
            self.draft = EasDraft(self.agency, by=self.member, **self.body)

    def show(self) -> dict[str, Any]:
        message, narration = build(self.draft)
        return {"mode": message.mode, "message": message, "narration": narration}

    def send(self, typed: str) -> str:
        return _log_or(originating.originate(self.draft).reference, self.form_at)


class CancelEas(Action):
    page, form_at = "confirm_eas", "/console/eas/"

    def read(self) -> None:
        self.message = self._about(Message.objects.all())

    def show(self) -> dict[str, Any]:
        return {"mode": self.message.mode, "message": self.message, "cancelling": True}

    def send(self, typed: str) -> str:
        withdrawal.cancel(self.message, self.member, self.body["reason"])
        return self.form_at


def _log_or(reference: str, page: str) -> str:
    return f"/console/log/{reference}/" if reference.startswith("incident:") else page


ACTIONS: dict[str, Any] = {
    "send": Send,
    "update": SendUpdate,
    "correct": Correct,
    "sirens": Sound,
    "eas": Originate,
    "cancel-eas": CancelEas,
}
