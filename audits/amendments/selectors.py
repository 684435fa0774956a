from dataclasses import dataclass
from datetime import datetime

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Prefetch, QuerySet
from django.db.models.functions import TruncDate
from django.shortcuts import get_object_or_404

from audits.amendments.models import Draft, Revision
from audits.amendments.services.planning import name_of
from audits.cases.models import Case
from audits.cases.selectors.lookups import cases_for
from audits.cases.selectors.next_actions import still_open
from audits.cases.services.pack_changes import newer_pack
from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from rules.amending import untrusted
from rules.amending.differences import Difference, at_issue, differences
from rules.amending.merging import conflicts
from rules.errors import InputError


@dataclass(frozen=True)
class Overlap:
    """Another open draft of the pack. In the differences, `before` is what that one says."""

    draft: Draft
    names: list[str]
    differences: list[Difference]


def require_reviewer(user: User) -> None:
    """Refuse anyone but an administrator or an audit lead."""
    require_role(user, Role.ADMINISTRATOR, Role.AUDIT_LEAD, to="review amendments")


def drafts_for(user: User) -> QuerySet[Draft]:
    """Return every draft, if the user may review amendments."""
    require_reviewer(user)
    return Draft.objects.select_related("base", "amendment__published_by")


def listed_drafts(user: User) -> QuerySet[Draft]:
    """Return the drafts with each one's `latest` and `review` loaded, so that a list needs no query for each."""
    newest = Revision.objects.select_related("saved_by").prefetch_related("reviews").defer("text").order_by("-pk")[:1]
    return drafts_for(user).prefetch_related(Prefetch("revisions", newest, to_attr="newest"))


def draft_for(user: User, pk: int | str) -> Draft:
    """Return the draft for a user who may review it, or raise Http404."""
    return get_object_or_404(drafts_for(user), pk=pk)


def is_author(draft: Draft, user: User) -> bool:
    """Return whether the user has saved any revision of the draft."""
    return draft.revisions.filter(saved_by=user).exists()


def publishers(draft: Draft) -> QuerySet[User]:
    """Return the people who may publish the draft."""
    reviewers = User.objects.filter(is_active=True, role__in=[Role.ADMINISTRATOR, Role.AUDIT_LEAD])
    return reviewers.exclude(pk__in=draft.revisions.values("saved_by"))


def changes_in(draft: Draft) -> tuple[list[Difference], list[str]]:
    """Return the draft's differences from the version that it was drafted on, or else why it cannot be read."""
    try:
        base = untrusted.read(draft.base.source) if draft.base else None
        return differences(base, untrusted.read(draft.latest.text)), []
    except InputError as error:
        return [], str(error).splitlines()[:100]


def overlaps(draft: Draft) -> list[Overlap]:
    """Return the pack's other open drafts, each with the provisions on which it conflicts with this one."""
    if draft.state != "draft" or draft.base is None:
        return []
    found = []
    for other in Draft.objects.filter(pack=draft.pack, amendment=None, withdrawn_at=None).exclude(pk=draft.pk):
        ours, theirs = draft.latest.text, other.latest.text
        try:
            # On different bases, only what both drafts change is between them.
            own = {conflict.place for conflict in conflicts(draft.base.source, ours, theirs)}
            places = [c.place for c in conflicts((other.base or draft.base).source, theirs, ours) if c.place in own]
        except InputError:
            continue  # its own page says why it cannot be read
        said = [each for place in places for each in at_issue(place, untrusted.read(theirs), untrusted.read(ours))]
        found.append(Overlap(other, [*map(name_of, places)], said))
    return found


def cases_on_earlier_rules(user: User, now: datetime) -> QuerySet[Case]:
    """Return the open cases whose pack has a newer version, for an audit lead."""
    require_role(user, Role.AUDIT_LEAD, to="move cases to the current rules")
    cases = still_open(cases_for(user, now))
    # The answer rests on these alone, so one case stands for all that share them.
    alike = cases.values("kind", "pack", "moved_to", day=TruncDate("opened_at")).order_by()
    groups = {row["keys"][0]: row["keys"] for row in alike.annotate(keys=ArrayAgg("pk"))}
    behind = [pk for case in Case.objects.filter(pk__in=groups) if newer_pack(case) for pk in groups[case.pk]]
    return cases.filter(pk__in=behind).order_by("pk")
