"""An amendment that only gives parameters new values. The service writes its text."""

from collections.abc import Mapping
from datetime import date

from audits.amendments.models import Draft
from audits.amendments.services import drafting, publishing
from compliance.accounts.models import User
from compliance.rulebook.lineage import Lineage
from compliance.rulebook.selectors import library
from rules import words
from rules.amending.parameters import Answer, Proposal
from rules.files.source import PlacedError


def propose(*, pack: str, values: Mapping[str, object], effective: date, by: User) -> Proposal:
    """Try the values on the version that is in force on the effective date. Nothing is stored."""
    drafting.require_drafter(by)
    publishing.require_usable(effective)
    if not (lineage := Lineage(pack)).packs:
        raise PlacedError(("pack",), f"There is no pack named {pack}{words.guess(pack, library().names) or '.'}")
    return Proposal(lineage.current(effective), values)


def draft(
    *,
    pack: str,
    values: Mapping[str, object],
    effective: date,
    docket: str,
    answers: Mapping[str, Answer],
    by: User,
    title: str = "",
) -> Draft:
    """Save the values as a draft, with an answer for each example that they affect, and check it."""
    proposal = propose(pack=pack, values=values, effective=effective, by=by)
    text, version = proposal.text(answers), proposal.pack.version
    saved = drafting.start(title=title or proposal.title, pack=pack, version=version, text=text, docket=docket, by=by)
    publishing.check(saved, effective=effective, by=by)
    return Draft.objects.get(pk=saved.pk)
