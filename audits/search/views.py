from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from audits.cases.filters import referenced
from audits.cases.selectors.lookups import cases_for
from audits.search import selectors
from audits.search.models import Kind
from audits.search.queries import LONGEST_QUERY, parse
from compliance.web.forms import Form
from compliance.web.views import Head, paging, user_of

_FIRST = 10


class SearchForm(Form):
    q = forms.CharField(max_length=LONGEST_QUERY, required=False)
    kind = forms.ChoiceField(choices=Kind.choices, required=False)


def search(request: HttpRequest) -> HttpResponse:
    """Show the first results of every kind, or all of one kind. A full reference goes straight to its case."""
    user, form, now = user_of(request), SearchForm(request.GET), timezone.now()
    form.is_valid()
    if not (text := form.cleaned_data.get("q")):
        return render(request, "search/search.html", {"problems": form.errors.get("q")})
    query, only = parse(text), form.cleaned_data.get("kind")
    context: dict[str, Any] = {"sought": text, "only": only, "behind": selectors.is_behind()}
    if only:
        found = selectors.find(user, query, Kind(only), now)
        context |= paging(request, found.entries)
        sections = [(found, selectors.show(user, query, context["page_obj"].object_list))]
    elif not text.isdecimal() and (case := cases_for(user, now).filter(referenced(text)).first()):
        return redirect(case)
    else:
        context["cases"] = Head.of(selectors.cases_named(user, text, now), _FIRST)
        context["resources"] = Head.of(selectors.resources_named(user, text, now), _FIRST)
        context["coordinators"] = Head.of(selectors.coordinators_named(user, text), _FIRST)
        every = [selectors.find(user, query, kind, now) for kind in Kind]
        sections = [(found, selectors.show(user, query, found.entries[:_FIRST])) for found in every]
    return render(request, "search/search.html", {**context, "sections": [each for each in sections if each[1]]})
