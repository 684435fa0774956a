"""Matching, the review table, and the page of one request."""

from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from audits.cases.services.document_mending import withdraw_document
from audits.request_audits.selectors.review import review_of

TUESDAY = date(2025, 11, 18)


def test_a_weekend_package_supports_its_three_days_and_another_weeks_invoice_is_not_tested(checked):
    found = checked.get("findings").json()
    assert (found["responded"], found["recommendation"]) == (True, "unsupported")
    assert [(each["result"], each["relies_on"], len(each["documents"])) for each in found["requests"]] == [
        *[("pass", [checked.package.pk], 1)] * 3,
        ("fail", [], 0),
    ]
    assert found["requests"][3]["reason"] == "No document gives a usable gas price for Nov 18, 2025."
    assert checked.world.browser(checked.world.auditor).get(checked.page).text.count(">Fail<") == 1


def test_an_auditor_overrules_a_link_either_way_and_takes_that_back(checked):
    def rule(request, document, linked):
        link = {"request": checked.ids[request], "document": document.pk, "linked": linked}
        assert checked.post("facts", {"links": [link]}).status_code == 201
        return checked.get("findings").json()["requests"][request]

    assert (rule(0, checked.package, False)["documents"], checked.results()) == ([], ["fail", "pass", "pass", "fail"])
    assert rule(0, checked.package, None)["result"] == "pass"
    linked = rule(3, checked.stray, True)
    assert ([each["document"] for each in linked["documents"]], linked["result"]) == ([checked.stray.pk], "fail")
    assert linked["reason"].startswith("invoice.txt: ") is True
    assert "Nov 25, 2025" in linked["reason"]
    stranger = {"request": checked.ids[0], "document": checked.stray.pk + 99, "linked": True}
    assert checked.post("facts", {"links": [stranger]}).status_code == 400


def test_a_withdrawn_document_is_neither_tested_nor_shown(world, checked):
    withdraw_document(checked.case, checked.package.pk, by=world.trader, reason="The wrong unit's.")
    assert checked.results() == ["fail"] * 4
    auditor = world.browser(world.auditor)
    assert auditor.get(f"{checked.page}requests/{checked.ids[0]}/", {"document": checked.package.pk}).status_code == 404
    assert auditor.get(checked.page).context["history"][0][0]["filename"] == "invoice.txt"


def test_an_auditor_corrects_lines_and_the_short_form_still_works(checked):
    def correct(**facts):
        return checked.post("facts", {"documents": [{"id": checked.stray.pk, **facts}]})

    correct(gas_day=TUESDAY)
    assert checked.results() == ["pass"] * 4
    correct(price="3.49")
    assert checked.results()[3] == "fail"
    # $3.00 for the commodity is $3.50 with the region's transport.
    correct(lines=[{"gas_day": TUESDAY, "last_gas_day": "2025-11-19", "price": "3.00", "basis": "commodity"}])
    assert checked.results()[3] == "pass"
    backwards = correct(lines=[{"gas_day": TUESDAY, "last_gas_day": "2025-11-17", "price": "3.50"}])
    assert backwards.status_code == 400
    assert "before it starts" in backwards.text
    correct(lines=None)
    assert checked.results()[3] == "fail"


def test_a_new_audit_has_no_recommendation_and_the_move_is_the_coordinators(world, audit_of):
    audit = audit_of(2)
    page = world.browser(world.auditor).get(audit.page).text
    assert "No response yet" in page
    assert "recommend" not in page
    assert ">Fail<" not in page
    assert audit.get("findings").json()["responded"] is False
    assert (audit.buttons(world.auditor), audit.buttons(world.trader)) == ([], ["Upload documents"])
    audit.upload("quote")
    assert audit.buttons(world.trader) == ["Submit the response"]


def test_the_primary_button_follows_the_case(world, weekend):
    def buttons():
        return [weekend.buttons(user) for user in (world.auditor, world.lead, world.trader)]

    assert buttons() == [["Confirm tests 7 and 8"], ["Confirm tests 7 and 8"], []]
    weekend.confirm(weekend.package)
    assert buttons() == [["Draft the determination"], ["Draft the determination"], []]
    draft = weekend.draft(outcome="unsupported")
    assert buttons() == [[], ["Countersign the draft"], []]
    weekend.sign(draft)
    assert buttons() == [[], [], ["Ask for ADR"]]


def test_a_request_for_information_is_the_coordinators_move(world, checked):
    for question in ("Which hub?", "Which supplier?"):
        assert checked.post("steps/information_requested", {"request": question}).status_code == 201
    trader = world.browser(world.trader)
    assert (checked.buttons(world.auditor), checked.buttons(world.trader)) == (
        [],
        ["Answer the request for information"],
    )
    assert "Which hub?" in trader.get(f"{checked.page}steps/information_provided/").text
    checked.post("steps/information_provided", {"statement": "The border."}, world.trader)
    assert [event.data["request"] for event in trader.get(checked.page).context["asked"]] == ["Which supplier?"]
    checked.post("steps/information_provided", {"statement": "Example Gas."}, world.trader)
    assert (checked.buttons(world.auditor), checked.buttons(world.trader)) == (["Draft the determination"], [])


def test_a_request_that_needs_a_fact_is_the_next_step(world, checked):
    checked.upload("undated", gas_day=TUESDAY)
    checked.confirm(*(each.document for each in review_of(checked.case).produced))
    assert checked.buttons(world.auditor) == [f"Review request {checked.ids[3]}"]


def test_confirming_tests_7_and_8_offers_only_what_is_unchecked(world, weekend):
    weekend.post("facts", {"requests": [{"id": weekend.ids[0], "includes_imbalance_penalty": True}]})
    auditor, path = world.browser(world.auditor), f"{weekend.page}confirm/"
    offered = auditor.get(path).context["form"].initial
    assert offered == {"requests": weekend.ids[1:], "documents": [weekend.package.pk]}
    assert auditor.post(path, {**offered, "requests": weekend.ids}).status_code == 400
    assert auditor.post(path, {**offered, "requests": [weekend.ids[1]]}).status_code == 302
    assert weekend.results() == ["fail", "pass", "needs_review", "fail"]


def test_a_row_opens_to_the_eight_tests_beside_the_document(world, checked):
    auditor, (_, sunday, monday, _) = world.browser(world.auditor), checked.ids
    assert f"{checked.page}requests/{sunday}/" in auditor.get(checked.page).text
    page = auditor.get(f"{checked.page}requests/{sunday}/")
    assert [test.title[0] for test in page.context["results"]] == list("12345678")
    assert "gas for 2025-11-15 at 3.50</pre>" in page.text
    assert f'requests/{monday}/" rel="next"' in page.text
    assert auditor.get(f"{checked.page}requests/{world.request().pk}/").status_code == 404
    assert auditor.get(f"{checked.page}requests/{sunday}/", {"document": "none"}).status_code == 404


def test_facts_lines_and_links_are_entered_on_the_requests_page(world, checked):
    auditor, (saturday, sunday, _, tuesday) = world.browser(world.auditor), checked.ids
    path = f"{checked.page}requests/{tuesday}/?document={checked.stray.pk}"
    lines = {"line-TOTAL_FORMS": 2, "line-INITIAL_FORMS": 1, "line-0-gas_day": TUESDAY, "line-0-price": "$3.75"}
    back = auditor.post(path, {**lines, "line-0-last_gas_day": "2025-11-01"})
    assert back.status_code == 400
    assert "before it starts" in back.text
    assert "$3.75" in back.text
    assert auditor.post(path, lines).url == path
    assert checked.results() == ["pass"] * 4
    auditor.post(path, {"restore_lines": "on"})
    assert checked.results()[3] == "fail"

    path = f"{checked.page}requests/{saturday}/?document={checked.package.pk}"
    assert auditor.post(path, {"linked": "false", "onward": ""}).url == f"{checked.page}requests/{sunday}/"
    assert "an auditor set it aside" in auditor.get(path).text
    assert checked.results() == ["fail", "pass", "pass", "fail"]
    events = checked.case.events.count()
    auditor.post(path, {"linked": "false"})
    assert checked.case.events.count() == events


def test_a_request_is_read_but_not_changed_after_the_determination(world, checked):
    checked.sign(checked.draft(outcome="unsupported"))
    auditor, path = world.browser(world.auditor), f"{checked.page}requests/{checked.ids[0]}/"
    assert "Enter facts" not in auditor.get(path).text
    assert auditor.post(path, {"linked": "false"}).status_code == 409


@pytest.mark.parametrize("page", ["", "draft/", "confirm/"])
def test_more_requests_and_documents_take_no_more_queries(world, audit_of, page):
    auditor, counts = world.browser(world.auditor), []
    for days, unit in ((2, world.unit1), (9, world.unit2)):
        audit = audit_of(days, unit)
        for request in audit.requests:
            audit.invoice(request.trading_day, dated=request.trading_day - timedelta(days=1))
        audit.respond()
        auditor.get(audit.page + page)
        with CaptureQueriesContext(connection) as queries:
            assert auditor.get(audit.page + page).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
