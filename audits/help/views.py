"""Serves each file of the manual under its own path, so that the links between them need no rewriting."""

from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.http import require_safe
from markdown import Markdown
from pymdownx.slugs import slugify

MANUAL = Path(__file__).with_name("manual")
# As in mkdocs.yml, so that a heading has the same anchor here, on the site and in the repository.
_EXTENSIONS: dict[str, dict[str, Any]] = {
    "toc": {"slugify": slugify(case="lower"), "toc_depth": "1-2"},
    "tables": {"use_align_attribute": True},  # the content security policy refuses a style attribute
    "pymdownx.highlight": {"use_pygments": False},
    "pymdownx.superfences": {},
}


@login_not_required
@require_safe
def manual(request: HttpRequest, name: str = "index.md") -> HttpResponseBase:
    """Show a page of the manual, or send one of its pictures. It holds no data, so anyone may read it."""
    if (path := files().get(name)) is None:
        raise Http404
    if path.suffix != ".md":
        return FileResponse(path.open("rb"))
    return render(request, "help/page.html", _page(path))


@cache
def files() -> dict[str, Path]:
    """The manual's pages and pictures, by their paths within it. Nothing else is ever opened."""
    found = (path for path in MANUAL.rglob("*") if path.suffix in (".md", ".png"))
    return {path.relative_to(MANUAL).as_posix(): path for path in found}


@cache
def _page(path: Path) -> dict[str, Any]:
    markdown: Any = Markdown(extensions=list(_EXTENSIONS), extension_configs=_EXTENSIONS)
    html = markdown.convert(path.read_text(encoding="utf-8"))
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace("</table>", "</table></div>")
    return {"html": html, "top": markdown.toc_tokens[0]}
