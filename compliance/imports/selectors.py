from dataclasses import replace
from typing import IO

from django.db.models import QuerySet
from django.http import Http404

from compliance.accounts.access import require_role
from compliance.accounts.models import User
from compliance.imports.kinds import Kind, all_kinds, kind_named
from compliance.imports.models import HeadingChoice, Import
from compliance.imports.tables.options import Options
from rules.errors import InputError


def kinds_for(user: User) -> list[Kind]:
    """Return the kinds of data that the user's role may import."""
    return [kind for kind in all_kinds() if user.role in kind.roles]


def kind_for(user: User, name: str) -> Kind:
    """Return a kind that the user may import, or raise Http404 or PermissionDenied."""
    try:
        kind = kind_named(name)
    except InputError as error:
        raise Http404(str(error)) from error
    require_role(user, *kind.roles, to=f"import {kind.name}")
    return kind


def remembered_headings(user: User, kind: Kind, file: IO[bytes], name: str, options: Options) -> dict[str, str]:
    """Return the headings that the user chose when they last imported a file laid out like this one."""
    choices = HeadingChoice.objects.filter(user=user, kind=kind.name)
    layout = kind.layout_of(file, name, replace(options, headings={})) if choices.exists() else None
    choice = choices.filter(layout=layout.digest).first() if layout else None
    return dict(choice.headings) if choice else {}


def imports_for(user: User) -> QuerySet[Import]:
    """Return the past imports that the user may see.

    Audit staff see where all data came from. A coordinator's user sees only its own files.
    """
    imports = Import.objects.select_related("imported_by")
    if user.is_coordinator:
        return imports.filter(imported_by=user)
    return imports if user.is_audit_staff else imports.filter(kind__in=[kind.name for kind in kinds_for(user)])
