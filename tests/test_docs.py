import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_test_that_the_plans_cite_exists():
    cited = re.findall(r"`(tests/\S+)::(\w+)`", (ROOT / "docs/planners/plans.md").read_text())
    assert len(cited) > 60
    assert [name for file, name in cited if f"def {name}(" not in (ROOT / file).read_text()] == []


def test_every_link_between_pages_leads_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)
