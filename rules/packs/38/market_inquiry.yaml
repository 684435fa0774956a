pack: market_inquiry
version: 1
title: Market monitoring inquiry
short_title: Market inquiry
edition: The early edition of Section 38
effective: {starts: null}  # open start: our texts give no date

readings:
  no_clocks: >-
    Section 38 gives an inquiry no steps or deadlines, and we do not have Appendix P. These steps are the service's
    own. An inquiry imposes no sanction: that needs a case under Section 37.

procedure:
  prefix: MMI
  resource: optional
  roles: [auditor, audit_lead, coordinator]
  statuses: {not_opened: Not opened, under_inquiry: Under inquiry, closed: Closed}
  status: status
  events:
    opened:
      label: Inquiry opened
      section: "38.2"
      by: [auditor, audit_lead]
      during: [not_opened]
      action: Open a market monitoring inquiry
      intro: The coordinator is not told, and cannot see the case until staff write to it. It never sees the grounds.
      internal: true
      fields:
        grounds: {type: text, label: Grounds, help: "What was seen, and why it needs looking into."}
    concluded:
      label: Inquiry concluded
      section: "38.4"
      by: [audit_lead]
      during: [under_inquiry]
      action: Conclude the inquiry
      intro: A coordinator that knows of the inquiry sees that it is closed, but not the outcome or the reasons.
      internal: true
      fields:
        outcome:
          choices: [no_action, rules_of_conduct_case, corrective_action, recommendation, referral_to_an_agency]
          help: See 38.2 for the Rules of Conduct, 38.4.1 for corrective action, and 38.4.2 for the last two.
        reasons: text
    reopened:
      label: Inquiry reopened
      section: "38.2"
      by: [audit_lead]
      during: [closed]
      action: Reopen the inquiry
      internal: true
      fields:
        reasons: text
  examples:
    - name: an inquiry stays open until it is concluded
      given:
        as_of: 2026-06-01T09:00:00-07:00
        cases:
          - {id: A, kind: market_inquiry, coordinator: SC1, events: [
              &opened {type: opened, at: "2025-11-21T10:00:00-08:00", grounds: Bids above the cap.}]}
          - {id: B, kind: market_inquiry, coordinator: SC1, events: [
              *opened,
              &concluded {type: concluded, at: "2025-12-01T10:00:00-08:00", outcome: no_action, reasons: A typing slip.}]}
          - {id: C, kind: market_inquiry, coordinator: SC1, events: [
              *opened, *concluded, {type: reopened, at: "2025-12-09T10:00:00-08:00", reasons: It happened again.}]}
      gives: {A: {status: under_inquiry}, B: {status: closed}, C: {status: under_inquiry}}
    - name: it is concluded once
      given:
        as_of: 2026-06-01T09:00:00-07:00
        cases: [{id: A, kind: market_inquiry, coordinator: SC1, events: [*opened, *concluded, *concluded]}]
      refused: order-of-concluded

decisions:
  status:
    title: Where the inquiry stands
    match: first
    gives:
      status: {choices: [not_opened, under_inquiry, closed]}
    rules:
      - id: not-opened
        section: "38.2"
        when: {opened: false}
        then: {status: not_opened}
        because: No inquiry has been opened.
      - id: concluded
        section: "38.4"
        when: {concluded_count: {above: reopened_count}}
        then: {status: closed}
        because: The inquiry is closed.
      - id: under-inquiry
        section: "38.2"
        when: {opened: true}
        then: {status: under_inquiry}
        because: Staff are looking into this. No deadline runs, and no violation has been found.
        reading: no_clocks
    examples:
      - {name: before the first step, given: {opened: false, concluded_count: 0, reopened_count: 0}, fires: [not-opened]}
