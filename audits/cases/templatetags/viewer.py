"""Writes a document's text with its marks. A template would take seconds over the cells of a full page."""

from django import template
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from audits.cases.views.viewer import Cell
from compliance.extraction.checking.marks import Piece

register = template.Library()


@register.filter
def marked(cells: list[Cell]) -> SafeString:
    """Write the spans of a cell or a line as HTML."""
    return format_html_join("  ", "{}", ((_span(cell),) for cell in cells))


@register.filter
def laid_over(pieces: list[Piece]) -> SafeString:
    """Write a span as the content of an SVG `text`."""
    return format_html_join("", "{}", ((_offered(piece, "tspan"),) for piece in pieces))


def _span(cell: Cell) -> SafeString:
    text = format_html_join("", "{}", ((_marked(piece),) for piece in cell.pieces))
    return format_html('<span class="unseen">Struck out: </span><s>{}</s>', text) if cell.struck_out else text


def _marked(piece: Piece) -> SafeString:
    text = _offered(piece, "span")
    if piece.is_anchor:
        return format_html('<mark class="shown" id="spot">{}</mark>', text)
    if piece.is_shown:
        return format_html('<mark class="shown">{}</mark>', text)
    return format_html("<mark>{}</mark>", text) if piece.is_marked else text


def _offered(piece: Piece, tag: str) -> SafeString:
    if not piece.kind:
        return escape(piece.text)
    element = '<{0} data-kind="{1}" data-value="{2}" data-label="{3}"{5}>{4}</{0}>'
    return format_html(element, tag, piece.kind, piece.value, piece.label, piece.text, " data-shown" * piece.is_shown)
