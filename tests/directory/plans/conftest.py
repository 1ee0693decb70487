import pytest

from directory.plans.load import load_plan

AGENCY = "name: Lake County\ntime_zone: America/Chicago\n"


class Folder:
    """A plan on disk. Keywords are its YAML files, by name."""

    def __init__(self, path):
        self.path = path
        path.mkdir()
        self.write(agency=AGENCY)

    def write(self, **files):
        for name, text in files.items():
            (self.path / f"{name}.yaml").write_text(text)

    def load(self, demo_people=False, **files):
        self.write(**files)
        return load_plan(self.path, demo_people)


@pytest.fixture
def lake(db, tmp_path):
    return Folder(tmp_path / "lake")
