from collections.abc import Callable
from functools import cache, partial
from typing import Any

from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin
from rest_framework.request import Request

from compliance.idempotency.api import HEADER, answer_once


class IdempotencyMiddleware(MiddlewareMixin):
    """Comes last, since it calls the view. Being here, it cannot be left off a new route."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any) -> Any:
        if request.method == "POST" and HEADER in request.headers and hasattr(view, "cls"):
            return _keyed(view)(request, *args, **kwargs)
        return None


@cache
def _keyed(view: Any) -> Any:
    """The same route, with its `post` wrapped."""

    def initial(self: Any, request: Request, *args: Any, **kwargs: Any) -> None:
        """The key is looked at only after the token, its scope, the rate and whatever else the route checks first."""
        view.cls.initial(self, request, *args, **kwargs)
        if hasattr(self, "post"):
            self.post = partial(answer_once, self, self.post)

    keyed: Any = type(view.cls.__name__, (view.cls,), {"initial": initial})
    actions = [view.actions] if hasattr(view, "actions") else []
    return keyed.as_view(*actions, **view.initkwargs)
