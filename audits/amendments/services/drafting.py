"""An administrator's work on a draft. A faulty text is kept too: the check says what is wrong with it."""

from collections.abc import Mapping
from datetime import datetime
from http import HTTPStatus

from django.db import transaction
from django.utils import timezone

from audits.amendments.models import Draft
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger.services import seal, seal_revision
from compliance.rulebook.lineage import Lineage
from compliance.rulebook.services import keep_pack
from compliance.web.statuses import Declined
from rules.amending import untrusted
from rules.amending.merging import Side
from rules.amending.provisions import touched
from rules.engine.pack import Pack
from rules.errors import InputError
from rules.files.source import PlacedError


class OutOfTurn(Declined):
    status, code = HTTPStatus.CONFLICT, "out_of_turn"


def require_drafter(user: User) -> None:
    """Refuse anyone but an administrator."""
    require_role(user, Role.ADMINISTRATOR, to="draft an amendment")


@transaction.atomic
def start(
    *,
    title: str,
    by: User,
    pack: str = "",
    version: int | None = None,
    text: str = "",
    release: bool = False,
    docket: str = "",
    now: datetime | None = None,
) -> Draft:
    """Start a draft. With no `text`, it is a copy. With no `pack`, the text names it, and may be a new kind of case."""
    require_drafter(by)
    if not (pack or text):
        raise InputError("Give the pack's text, or name a pack to copy.")
    text = text and untrusted.tidied(text)
    lineage = Lineage(pack or untrusted.read(text).pack)
    if pack and not lineage.packs:
        raise PlacedError(("pack",), f"There is no pack named {pack}. For a new one, give only its text.")
    base, shipped = starting_point(lineage, version, text, release=release)
    text = text or (copied.source.text if (copied := shipped or base) else "")
    base_id, release_id = (keep_pack(each) if each else None for each in (base, shipped))
    saved = {"title": title, "text": text, "docket": " ".join(docket.split()), "saved_by": by}
    alike = Draft.objects.filter(pack=lineage.name, base=base_id, release=release_id, amendment=None, withdrawn_at=None)
    if (last := alike.first()) and last.revisions.filter(pk=last.latest.pk, **saved).exists():
        return last  # a double click
    draft = seal(Draft.objects.create(pack=lineage.name, base_id=base_id, release_id=release_id))
    seal(draft.revisions.create(**saved, saved_at=now or timezone.now()))
    return draft


def starting_point(
    lineage: Lineage, version: int | None, text: str = "", *, release: bool = False
) -> tuple[Pack | None, Pack | None]:
    """Return the version that a draft's changes are measured from, and any shipped one that it takes in."""
    if release:
        if lineage.held_back is None:
            raise PlacedError(("release",), "No shipped version of this pack is waiting to be merged.")
        # With no shipped version before it, the release has a pack of the same name as the operator's own.
        return (lineage.taken_in or lineage.packs[:1])[-1], lineage.held_back
    if version is not None:
        if version not in (numbers := [pack.version for pack in lineage.packs]):
            raise PlacedError(("version",), f"The pack has no version {version}.")
        return lineage.packs[numbers.index(version)], None
    if not lineage.packs:
        return None, None
    current = lineage.current(timezone.localdate())
    try:
        untrusted.read(text)
    except InputError:
        return current, None
    # A file may have been downloaded before the latest amendment. Measured from that, it would repeal it.
    return min([current, *reversed(lineage.packs)], key=lambda pack: len(touched(pack.source.text, text))), None


@transaction.atomic
def revise(
    draft: Draft,
    *,
    by: User,
    revision: int | None = None,
    title: str = "",
    text: str = "",
    choices: Mapping[str, Side] | None = None,
    now: datetime | None = None,
) -> Draft:
    """Save a new revision, which voids the review. `revision` is the one that the editor began from."""
    require_drafter(by)
    draft = take(draft)
    last = draft.latest
    known = {clash.key for clash in draft.review.report.conflicts} if draft.review else set()
    if strange := sorted((choices or {}).keys() - known - last.choices.keys()):
        raise PlacedError(("choices",), f"The latest check found no conflict {strange[0]}. Check the draft again.")
    title, text = title or last.title, untrusted.tidied(text) if text else last.text
    choices = {**last.choices, **(choices or {})}
    if (title, text, choices) == (last.title, last.text, last.choices):
        return draft
    if revision not in {None, last.pk}:
        raise OutOfTurn(
            f"{last.saved_by} saved this draft after you opened it. Open it again, and make your change there."
        )
    saved = {"title": title, "text": text, "choices": choices, "docket": last.docket, "saved_by": by}
    seal(draft.revisions.create(**saved, saved_at=now or timezone.now()))
    return Draft.objects.get(pk=draft.pk)


@transaction.atomic
def withdraw(draft: Draft, *, by: User) -> Draft:
    """Withdraw an open draft. It stays on record, and can no longer change."""
    require_drafter(by)
    draft = take(draft)
    draft.withdrawn_at = timezone.now()
    draft.save(update_fields=["withdrawn_at"])
    seal_revision(draft)
    return draft


def take(draft: Draft) -> Draft:
    """Lock the draft and return it as it now is, or refuse if it is no longer open."""
    return still_open(Draft.objects.select_for_update(no_key=True).get(pk=draft.pk))


def still_open(draft: Draft) -> Draft:
    """Return the draft, or refuse if it has been published or withdrawn."""
    if draft.state != "draft":
        raise OutOfTurn(f"This draft has been {draft.state}, and cannot change. Draft another amendment.")
    return draft
