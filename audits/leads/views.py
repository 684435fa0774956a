from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from audits.cases.selectors.lookups import case_for
from audits.leads.selectors.leads import leads_in
from audits.request_audits.selectors.audited import KIND
from compliance.web.views import user_of


def leads(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    case = case_for(user, pk, KIND)
    screened = sorted(leads_in(user, case), key=lambda each: not each.leads)
    return render(request, "leads/case.html", {"case": case, "documents": screened})
