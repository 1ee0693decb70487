"""Write an agency out as a folder that `load_plan` reads."""

from pathlib import Path

from django.core.exceptions import ValidationError

from directory.models import Agency
from directory.plans.files import write_file
from directory.plans.sections import Plan


def export_plan(agency: Agency, folder: Path) -> list[str]:
    """Return the names of the files. Residents, invented people and secrets are in none."""
    if folder.exists() and any(not path.name.startswith(".") for path in folder.iterdir()):
        raise ValidationError(f"{folder} already holds files. Name a new or empty folder.")
    plan = Plan(agency)
    files = {section.file: data for section in plan.sections if (data := section.export(plan))}
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        write_file(folder / name, data)
    return list(files)
