"""Natures that met no procedure, so that an admin can see what the plan is missing."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from difflib import SequenceMatcher

from django.core.exceptions import ValidationError
from django.db.models import CharField, Count, Exists, Max, OuterRef, Value
from django.db.models.functions import Cast, Concat
from django.utils import timezone

from directory.models import Agency
from warning.cad.models import Incident, Synonym, nature_key
from warning.procedures.models import Run, Situation

DAYS = 90
MOST = 200


@dataclass
class Unmatched:
    nature: str
    count: int
    last_at: datetime
    last_id: int
    suggestion: Situation | None = None


def unmatched(agency: Agency) -> list[Unmatched]:
    """The commonest first. One that an admin has mapped or called routine is left out."""
    reference = Concat(Value("incident:"), Cast(OuterRef("pk"), CharField()))
    incidents = Incident.objects.filter(
        ~Exists(Run.objects.filter(agency=agency, reference=reference)),
        agency=agency,
        situation=None,
        updated_at__gt=timezone.now() - timedelta(days=DAYS),
    )
    whole = Synonym.objects.filter(agency=agency, scope=Synonym.Scope.WHOLE)
    settled = {"", *map(nature_key, whole.values_list("words", flat=True))}
    found: dict[str, Unmatched] = {}
    counted = incidents.values_list("nature").annotate(Count("pk"), Max("updated_at"), Max("pk"))
    for nature, count, last_at, last_id in counted:
        if (key := nature_key(nature)) not in settled:
            row = found.setdefault(key, Unmatched(nature, 0, last_at, last_id))
            row.count += count
            row.last_at, row.last_id = max((row.last_at, row.last_id), (last_at, last_id))
    rows = sorted(found.values(), key=lambda row: (-row.count, row.nature))
    situations = list(Situation.objects.filter(agency=agency).exclude(response="other"))
    for row in rows[:MOST]:
        row.suggestion = _nearest(row.nature, situations)
    return rows


def _nearest(nature: str, situations: list[Situation]) -> Situation | None:
    """The one whose name or guidance shares the most with the nature, if any shares half."""
    words = [word for word in nature_key(nature).split() if len(word) > 3]

    def shared(situation: Situation) -> int:
        own = nature_key(f"{situation.name} {situation.guidance}").split()
        return sum(
            any(w[0] == o[0] and SequenceMatcher(None, w, o).ratio() > 0.8 for o in own)
            for w in words
        )

    best = max(situations, key=shared, default=None)
    return best if best and shared(best) * 2 > len(words) else None


def settle(agency: Agency, nature: str, situation: Situation | None) -> None:
    """From now on this nature is that situation, or with none, routine."""
    known = Synonym.objects.filter(agency=agency, words=nature).first()
    if known and known.scope != Synonym.Scope.WHOLE:
        raise ValidationError(f"“{nature}” is already under Synonyms. Change it there.")
    synonym = known or Synonym(agency=agency, words=nature, scope=Synonym.Scope.WHOLE)
    synonym.situation, synonym.routine = situation, situation is None
    synonym.full_clean()
    synonym.save()
