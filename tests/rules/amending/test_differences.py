from rules.amending import untrusted
from rules.amending.book import provisions
from rules.amending.differences import differences
from tests.amending import AUDIT, NEW_KIND, SCREENS, edited, text_of, with_values

BASE = text_of(SCREENS)


def said(old, new):
    return [
        (each.kind, each.name, each.change, *((d.label, d.before, d.after) for d in each.details))
        for each in differences(untrusted.read(old), untrusted.read(new))
    ]


def test_a_parameter_is_one_difference_however_many_rules_quote_it():
    assert said(NEW_KIND, with_values(NEW_KIND, report_days=4)) == [
        ("Parameter", "Report days", "changed", ("Value", "3", "4"))
    ]


def test_a_condition_is_in_words_with_its_parameter():
    new = edited(BASE, "{at_least: frequent_days}", "{above: frequent_days, at_most: 20}")
    before = "days with requests is at least 10 (frequent days)"
    after = "days with requests is above 10 (frequent days) and at most 20"
    assert said(BASE, new) == [("Rule", "Frequent requests", "changed", ("If", before, after))]


def test_a_clock_and_a_step_are_named_by_their_labels():
    new = edited(
        edited(NEW_KIND, "days: report_days", "business_days: report_days"), "by: [auditor]", "by: [audit_lead]"
    )
    assert said(NEW_KIND, new) == [
        ("Step", "Visit made", "changed", ("Taken by", "auditor", "audit lead")),
        ("Clock", "Report", "changed", ("Days", "3 (report days)", ""), ("Business Days", "", "3 (report days)")),
    ]


def test_comments_and_the_heading_that_the_service_writes_are_no_difference():
    assert said(BASE, "# A comment\n" + edited(BASE, "version: 1", "version: 9\ndocket: X")) == []


def test_moving_a_rule_is_a_difference():
    *rest, done, made, none = NEW_KIND.splitlines(keepends=True)
    [(kind, _, _, order)] = said(NEW_KIND, "".join([*rest, made, done, none]))
    assert (kind, order) == ("Order of rules", ("Order", "Done; Made; None", "Made; Done; None"))


def test_examples_that_are_removed_edited_or_given_other_assumptions_are_flagged():
    new = edited(BASE, "{name: ten days,", "{name: eleven days,")
    new = edited(edited(new, "screened: 2}", "screened: 1}"), "days_with_requests: 9", "days_with_requests: 1")
    found = differences(untrusted.read(BASE), untrusted.read(new))
    assert {(each.name[:17], each.change, each.alters_an_example) for each in found} == {
        ("Eleven days", "added", False),
        ("Ten days", "removed", True),
        ("Too few to be a h", "changed", True),
        ("What the examples", "changed", True),
    }


def test_a_huge_number_is_not_written_out():
    [(*_, (_, _, after))] = said(BASE, with_values(BASE, habit_percent="1e999990"))
    assert after == "1e999990"


def test_the_audit_reads_as_the_tariff_does():
    book = provisions(untrusted.read(text_of(AUDIT)))
    clock = {term.label: term.text for term in book["procedure", "clocks", "adr_request"].terms.values()}
    assert clock["Starts with"] == "“Determination issued” where outcome is unsupported"
    assert (clock["Business Days"], clock["Section"]) == ("5 (ADR request days)", "30.11.3.5(b)")
