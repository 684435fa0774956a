pack: renegotiation
version: 1
title: Renegotiation of a negotiated value
short_title: Renegotiation
edition: Section 39.7.1.3.2 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  established: A changed value is established on the day on which it is agreed. One that is kept or ended needs no filing.
  control: This is a control of the service. The tariff does not require it.

parameters:
  report_days: {type: integer, value: 7, limits: [1, 365], section: 39.7.1.3.2.2}
  reminder_days: {type: integer, value: 2, limits: [0, 250], section: 39.7.1.3.2.2, reading: control}

procedure:
  prefix: REN
  statuses:
    not_opened: Not opened
    awaiting_response: Awaiting response
    negotiating: In negotiation
    to_report: To be reported to FERC
    closed: Closed
  status: case_status
  timing: timing
  strike_out: true

  events:
    opened:
      label: Renegotiation required
      section: 39.7.1.3.2.1
      by: &staff [auditor, audit_lead]
      during: [not_opened]
      action: Require a value to be renegotiated
      dated: true
      fields:
        value: {choices: [default_energy_bid, opportunity_cost, maintenance_adder, operation_and_maintenance_adder]}
        ground: {choices: [outdated, possibly_erroneous, coordinator_changed]}
        request: {type: text, label: Changes proposed and information needed}
      notice: {letter: true, to: [coordinator], text: "The {opened_value} of this resource is to be renegotiated."}
    document_added:
      label: Document uploaded
      section: 39.7.1.3.2.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: [awaiting_response, negotiating]
    responded:
      label: Information provided
      section: 39.7.1.3.2.1
      by: [coordinator]
      by_letter: true
      during: [awaiting_response]
      action: Provide the information
      intro: Upload any documents first.
      fields:
        statement: text
      notice: {to: &both [coordinator, auditor], text: "The information was received on {responded_at}."}
    concluded:
      label: Renegotiation concluded
      section: 39.7.1.3.2.1
      by: *staff
      during: [awaiting_response, negotiating]
      action: Conclude the renegotiation
      dated: true
      fields:
        outcome: {choices: [kept, changed, ended], label: The value is}
        terms: {type: text, label: Terms and reasons}
      notice: {letter: true, to: *both, text: "The {opened_value} is {concluded_outcome}."}
    reported:
      label: Informational filing made
      section: 39.7.1.3.2.2
      by: *staff
      action: Record the informational filing
      intro: The filing is taken to cover every value established in this case before it.
      dated: true
      fields:
        docket: {type: text, label: FERC docket}

  clocks:
    report:
      label: Informational filing with FERC
      section: 39.7.1.3.2.2
      starts: [{event: concluded, having: {outcome: changed}}]
      restarts: once_met
      from_month_end: true
      days: report_days
      met_by: reported
      owed_by: auditor
      remind_before: [reminder_days]
      reading: established

  examples:
    - name: information is awaited
      events: [&opened {type: opened, at: 2026-04-01T10:00:00-07:00, value: opportunity_cost, ground: outdated, request: Limits.}]
      gives: {status: awaiting_response}
    - name: it has come
      events: [*opened, {type: responded, at: 2026-04-08T10:00:00-07:00, statement: Attached.}]
      gives: {status: negotiating}
    - name: changed on the last day of a month
      events: [*opened, {type: concluded, at: 2026-04-30T23:59:59-07:00, outcome: changed, terms: Lower.}]
      gives: {status: to_report, deadlines: {report: {due: "2026-05-07"}}}
    - name: changed on the first day of the next
      events: [*opened, {type: concluded, at: 2026-05-01T00:00:00-07:00, outcome: changed, terms: Lower.}]
      gives: {deadlines: {report: {due: "2026-06-07"}}}
    - name: kept
      events: [*opened, &kept {type: concluded, at: 2026-04-30T10:00:00-07:00, outcome: kept, terms: Still right.}]
      gives: {status: closed}
    - name: a kept value is not reported
      events: [*opened, *kept, {type: reported, at: 2026-05-01T10:00:00-07:00, docket: ER26-1}]
      refused: nothing-to-report

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, awaiting_response, negotiating, to_report, closed]}
    rules:
      - id: not-opened
        section: 39.7.1.3.2.1
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: report-owed
        section: 39.7.1.3.2.2
        when: {report_clock: [open, missed]}
        then: {status: to_report}
        because: Only the informational filing with FERC remains.
      - id: over
        section: 39.7.1.3.2.1
        when: {concluded: true}
        then: {status: closed}
        because: The {opened_value} was {concluded_outcome} on {concluded_on}.
      - id: negotiating
        section: 39.7.1.3.2.1
        when: {responded: true}
        then: {status: negotiating}
        because: The information came on {responded_on}.
      - id: information-awaited
        section: 39.7.1.3.2.1
        when: {opened: true}
        then: {status: awaiting_response}
        because: Information was asked for on {opened_on}. The tariff sets no date for it.

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: nothing-to-report
        section: 39.7.1.3.2.2
        when: {action: reported, report_clock: {not: [open, missed]}}
        because: No value in this case is waiting to be filed with FERC.
