import django_filters
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse

from compliance.accounts.access import require_role
from compliance.accounts.models import Role, User
from compliance.ledger import checkpoints, signing
from compliance.ledger.models import Action, Checkpoint
from compliance.web.exports import text_download
from compliance.web.filters import DateFilter
from compliance.web.views import FilteredList, user_of


class ActionFilter(django_filters.FilterSet):  # type: ignore[misc]
    topic = django_filters.ChoiceFilter(label="Topic", choices=Action.Topic.choices, empty_label="Any")
    actor = django_filters.CharFilter("actor__username", "iexact", label="Username")
    q = django_filters.CharFilter("text", "icontains", label="Text")
    since = DateFilter("at__date", "gte", label="From")
    until = DateFilter("at__date", "lte", label="To")


def actions_for(user: User) -> QuerySet[Action]:
    """Return the log's entries, if the user's role may read them."""
    require_role(user, Role.AUDIT_LEAD, Role.ADMINISTRATOR, to="read the log")
    return Action.objects.select_related("actor")


def latest_checkpoint(user: User) -> Checkpoint:
    """Return the last signed checkpoint.

    It is not for coordinators: the chains' names and lengths would show how busy their rivals are.
    """
    require_role(user, Role.AUDIT_LEAD, Role.ADMINISTRATOR, to="fetch a checkpoint")
    if (checkpoint := Checkpoint.objects.last()) is None:
        raise Http404("No checkpoint has been signed yet.")
    return checkpoint


class Log(FilteredList[Action]):
    template_name = "ledger/log.html"
    filterset_class = ActionFilter

    def visible(self) -> QuerySet[Action]:
        return actions_for(self.user)


def checkpoint_file(request: HttpRequest) -> HttpResponse:
    checkpoint = latest_checkpoint(user_of(request))
    return text_download(checkpoints.as_file(checkpoint), f"checkpoint-{checkpoint.number}.json", "text/plain")


def public_key_file(request: HttpRequest) -> HttpResponse:
    return text_download(signing.public_pem(checkpoints.keys().private().public_key()), "public-key.pem", "text/plain")
