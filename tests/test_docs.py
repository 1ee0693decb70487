import pkgutil
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_every_test_that_the_plans_cite_exists():
    cited = re.findall(r"`(tests/\S+)::(\w+)`", (ROOT / "docs/planners/plans.md").read_text())
    assert len(cited) > 60
    assert [name for file, name in cited if f"def {name}(" not in (ROOT / file).read_text()] == []


def test_every_duty_that_software_does_cites_a_scenario():
    lines = (ROOT / "docs/planners/plans.md").read_text().splitlines()
    rows = [line.split("|")[1:-1] for line in lines if line.count("|") == 4]
    ours = [row for row in rows if row[1].strip().startswith(("automatic", "prompted"))]
    assert len(ours) > 60
    assert [duty for duty, _, tests in ours if "`tests/scenarios/" not in tests] == []


PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "seeds/README.md"]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_between_pages_leads_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (
                page,
                path,
                anchor,
            )


def test_the_readme_lists_every_page():
    listed = (ROOT / "README.md").read_text()
    pages = [page.relative_to(ROOT).as_posix() for page in ROOT.glob("docs/**/*.md")]
    assert [page for page in pages if f"({page})" not in listed] == []


def test_the_names_and_files_that_programmers_are_sent_to_exist():
    text = "".join(page.read_text() for page in ROOT.glob("docs/programmers/*.md"))
    names = re.findall(r"`((?:directory|notifications|warning)\.[\w.]+)`", text)
    files = re.findall(r"`([a-z]+/[a-z_]+\.py)`", text)
    assert len(names) > 20 and len(files) > 15
    for name in names:
        pkgutil.resolve_name(name)  # One that has moved would warn, which is an error here.
    assert [
        f for f in files if not ((ROOT / f).exists() or (ROOT / "notifications" / f).exists())
    ] == []
