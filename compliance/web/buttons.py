"""For a form whose buttons each act on one row."""

import re

from django.http import HttpRequest

from compliance.web.api.fields import ID
from rules.errors import InputError


def pressed(request: HttpRequest, *names: str) -> tuple[str, int]:
    """Return the name of the button that was pressed, and the id that is its value."""
    for name in names:
        if re.fullmatch(ID, request.POST.get(name, "")):
            return name, int(request.POST[name])
    raise InputError("The form named no action. Go back, reload the page, and press the button again.")
