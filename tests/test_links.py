"""The links of the pages outside docs/, and the guard that `make docs` gives to those inside it."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = sorted(ROOT.glob("*.md"))


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for address in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        path, _, anchor = address.partition("#")
        yield address, (page.parent / path).resolve() if path else page.resolve(), anchor


def broken(page):
    return [
        address
        for address, target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_resolve(page):
    assert broken(page) == []


def test_a_broken_link_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# The `year's` end (37.9)\n[a](#the-years-end-379) [b](#end) [c](gone.md) [d](page.md)")
    assert broken(page) == ["#end", "gone.md"]


def test_the_site_fails_on_a_broken_link_or_anchor_or_a_page_outside_its_navigation_and_on_nothing_else(tmp_path):
    for name in ("docs", "tools"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "mkdocs.yml", tmp_path)
    (tmp_path / "docs/stray.md").write_text("# Stray\n\n[a](gone.md) [b](glossary.md#gone) [c](glossary.md#the-market)")
    done = subprocess.run([sys.executable, "-m", "mkdocs", "build"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "Aborted with 3 warnings" in done.stdout + done.stderr, done.stderr
    assert all(fault in done.stderr for fault in ("'gone.md'", "'glossary.md#gone'", "- stray.md"))
    assert not re.search(r'<(script|link) [^>]*(src|href)="(https?:)?//', (tmp_path / "site/index.html").read_text())
