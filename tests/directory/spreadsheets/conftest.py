import io
from contextlib import closing

import openpyxl
import pytest

from directory.models import Contact
from directory.spreadsheets.columns.options import Options
from directory.spreadsheets.export import export_csv
from directory.spreadsheets.models import Import
from directory.spreadsheets.planning.plan import Plan
from directory.spreadsheets.writing.applying import apply_plan


class Outcome:
    def __init__(self, report):
        self.counts = {name: count for name, count in report.counts.items() if count}
        self.lines = list(report.lines())
        self.notes = " ".join(report.notes)
        self.refusals = [(n.row, n.column, n.detail) for n in self.lines if n.action == "refused"]
        self.warnings = " ".join(n.detail for n in self.lines if n.action == "warning")


class Office:
    """An agency's admin, importing and exporting."""

    def __init__(self, agency):
        self.agency = agency

    def plan(self, data, **options):
        plan = Plan(self.agency, Options(**options))
        try:
            plan.work_out(io.BytesIO(data.encode() if isinstance(data, str) else data), _quiet)
        except BaseException:
            plan.close()
            raise
        return plan

    def apply(self, plan):
        with closing(plan):
            apply_plan(plan, Import(agency=self.agency, filename="list.csv"), _quiet)
            return Outcome(plan.report)

    def imports(self, data, **options):
        return self.apply(self.plan(data, **options))

    def export(self, subject="contacts"):
        return "".join(export_csv(self.agency, subject))

    def contact(self, name):
        return Contact.objects.get(agency=self.agency, name=name)

    def points(self, name):
        return [str(point) for point in self.contact(name).points.all()]

    def groups(self, name):
        return sorted(self.contact(name).groups.values_list("slug", flat=True))

    def locations(self, name):
        return list(self.contact(name).locations.values_list("address", "latitude", "longitude"))


def _quiet(stage, done):
    pass


@pytest.fixture
def office(agency):
    return Office(agency)


@pytest.fixture
def elsewhere(other_agency):
    return Office(other_agency)


@pytest.fixture(scope="session")
def xlsx():
    def make(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(file := io.BytesIO())
        return file.getvalue()

    return make
