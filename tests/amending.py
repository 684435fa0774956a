"""Short ways to edit a pack and to publish the result."""

import re
from datetime import date

from audits.amendments.services import drafting, publishing
from rules.amending.trial import in_this_process
from rules.library import shipped

AUDIT, SCREENS = "reference_level_audit", "audit_candidates"

# It states no real provision.
NEW_KIND = """\
pack: site_visit
version: 1
title: Site visit
edition: Illustration
effective: {starts: null}
parameters:
  report_days: {type: integer, value: 3, section: "1.1"}
procedure:
  prefix: VISIT
  resource: none
  statuses: {not_opened: Not opened, open: Open, closed: Closed}
  status: where
  events:
    opened: {label: Visit made, section: "1.1", by: [auditor], action: Record a visit, during: [not_opened]}
    reported: {label: Report sent, section: "1.1", by: [coordinator], action: Send the report, during: [open]}
  clocks:
    report: {label: Report, section: "1.1", starts: opened, days: report_days, met_by: reported, owed_by: coordinator}
  examples:
    - name: three days to report
      events: [{type: opened, at: 2025-03-03T09:00:00-08:00}]
      gives: {deadlines: {report: {due: 2025-03-06}}}
decisions:
  where:
    title: Where the case stands
    match: first
    gives: {status: {choices: [not_opened, open, closed]}}
    rules:
      - {id: done, section: "1.1", when: {reported: true}, then: {status: closed}, because: It was reported.}
      - {id: made, section: "1.1", when: {opened: true}, then: {status: open}, because: A report is owed.}
      - {id: none, section: "1.1", when: {opened: false}, then: {status: not_opened}, because: There was no visit.}
"""


def text_of(name):
    return shipped().versions(name)[-1].source.text


def edited(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def with_values(text, **values):
    for name, value in values.items():
        text, count = re.subn(rf"(?m)^(  {name}: .*?value: )[^,}}]+", rf"\g<1>{value}", text)
        assert count == 1
    return text


def without_examples(text):
    """Of a pack whose examples are written as lists of their own."""
    return re.sub(r"(?m)^( +)examples:.*\n(?:\1 .*\n|\n)*", "", text)


def drafted(world, text, **more):
    return drafting.start(title="An invented change", text=text, by=world.administrator, **more)


def checked(world, draft, effective):
    return publishing.check(draft, effective=date.fromisoformat(effective), by=world.lead, trial=in_this_process)


def published(world, draft, effective, docket="DEMO-1", confirmed=False):
    review = checked(world, draft, effective)
    assert review.report.passes, review.report
    terms = {"review": review.pk, "effective": review.effective, "docket": docket, "confirmed": confirmed}
    return publishing.publish(draft, **terms, by=world.lead)
