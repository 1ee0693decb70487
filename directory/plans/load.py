"""Create or update an agency from a folder of files."""

from contextlib import nullcontext
from pathlib import Path
from typing import Any

from auditlog.context import disable_auditlog
from django.core.exceptions import ValidationError
from django.db import transaction

import seeds
from directory.models import Agency
from directory.plans.files import read_file
from directory.plans.sections import Plan, all_sections, within

SEEDS = Path(seeds.__file__).parent
MAIN_FILE = "agency.yaml"


def shipped_plans() -> list[str]:
    return sorted(path.parent.name for path in SEEDS.glob(f"*/{MAIN_FILE}"))


def find_plan(name_or_folder: str | Path) -> Path:
    if (Path(name_or_folder) / MAIN_FILE).is_file():
        return Path(name_or_folder).resolve()
    if name_or_folder in shipped_plans():
        return SEEDS / name_or_folder
    raise ValidationError(
        f"“{name_or_folder}” is neither a folder with an {MAIN_FILE} nor one of the plans that come"
        f" with Warning Point: {', '.join(shipped_plans())}."
    )


def load_plan(
    name_or_folder: str | Path, demo_people: bool = False, residents: int | None = None
) -> Agency:
    """`residents` is how many to invent with `demo_people`, if not the plan's own number."""
    folder = find_plan(name_or_folder)
    return load_folder(folder, folder.name, demo_people, residents).agency


def load_folder(folder: Path, slug: str, demo_people: bool, residents: int | None) -> Plan:
    """Load all of it or nothing."""
    with within(f"The agency cannot be called “{slug}”"):
        Agency._meta.get_field("slug").clean(slug, None)
    files = _read_folder(folder)
    with transaction.atomic():
        # The lock keeps a second load of the same plan waiting for this one's memory.
        known = Agency.objects.select_for_update(no_key=True).filter(slug=slug).first()
        # History is for changes; a first load would only repeat the files.
        with nullcontext() if known else disable_auditlog():
            plan = Plan(known or Agency.objects.create(slug=slug), residents)
            plan.files = files
            _load_sections(plan, demo_people)
        plan.memory.save()
    return plan


def _load_sections(plan: Plan, demo_people: bool) -> None:
    for section in plan.sections:
        if section.file in plan.files:
            with within(section.file):
                section.load(plan, plan.files[section.file])
    for section in plan.sections if demo_people else []:
        section.demo(plan)


def _read_folder(folder: Path) -> dict[str, Any]:
    known = [section.file for section in all_sections()]
    paths = [p for p in folder.iterdir() if not p.name.startswith(".") and p.suffix != ".md"]
    if unknown := sorted(path.name for path in paths if path.name not in known):
        raise ValidationError(
            f"{', '.join(unknown)}: not part of a plan. Its files are: {', '.join(sorted(known))}."
        )
    files = {path.name: read_file(path) for path in paths}
    return {name: data for name, data in files.items() if data is not None or name == MAIN_FILE}
