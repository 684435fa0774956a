pack: meea_audit
version: 1
title: MEEA audit
edition: Section 27.5.3, Fifth Replacement Electronic Tariff
effective: {starts: null}  # open start: our text gives no date

readings:
  notice: The day of the notice is day 0, so the audit may begin on the tenth Business Day after it.
  days: Days are calendar days, and a period that ends on a weekend or a holiday is not extended.
  lateness: The text sets no consequence for a late audit. It can still be completed, and is marked late.
  disputes: >-
    Any dispute about an MEEA may go to ADR, before or after the audit's finding. The audit and its 180 days go on
    meanwhile. A dispute that ended before the finding does not overturn it.
  control: This is a control of the service. The tariff does not require it.

parameters:
  notice_days: {type: integer, value: 10, limits: [1, 250], section: 27.5.3.7}
  audit_days: {type: integer, value: 180, limits: [1, 3650], section: 27.5.3.7}
  reminder_days: {type: integer, value: 10, limits: [0, 250], section: 27.5.3.7, reading: control}

procedure:
  prefix: MEA
  resource: optional
  statuses:
    not_opened: Not opened
    notice_given: Notice given
    under_review: Under review
    awaiting_response: Awaiting response
    adr_pending: ADR pending
    closed: Closed
  status: case_status
  timing: timing
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Notice of audit
      section: 27.5.3.7
      by: &staff [auditor, audit_lead]
      during: [not_opened]
      action: Give notice of an MEEA audit
      intro: >-
        An audit under a Market Efficiency Enhancement Agreement (MEEA) checks only that the signatory has stated its
        resources accurately and has met the terms for MEEA pricing. Name the signatory's Scheduling Coordinator.
      dated: true
      fields:
        scope: {type: text, optional: true, label: Data and periods to be audited}
      notice:
        letter: true
        to: [coordinator]
        text: Data supplied under your MEEA will be audited. The audit will begin no earlier than {earliest_start_due}.
    document_added:
      label: Document uploaded
      section: 27.5.3.2.2
      by: [coordinator]
      by_letter: true
      aside: true
      during: [notice_given, under_review, awaiting_response, adr_pending]
    begun:
      label: Audit begun
      section: 27.5.3.7
      by: *staff
      during: [notice_given, adr_pending]
      action: Begin the audit
      dated: true
      notice: {to: [coordinator], text: "The audit began on {begun_on}."}
    completed:
      label: Audit completed
      section: 27.5.3.7
      by: *staff
      during: [under_review, awaiting_response, adr_pending]
      action: Complete the audit
      dated: true
      fields:
        outcome: {choices: [supported, unsupported], label: The signatory's certification is}
        reasons: text
      notice:
        letter: true
        to: &both [coordinator, auditor]
        text: The audit has found the certification {completed_outcome}. A dispute goes to ADR under Section 13.
    information_requested:
      label: Information requested
      section: 27.5.3.7
      by: *staff
      during: [under_review, awaiting_response, adr_pending]
      repeats: true
      aside: true
      action: Ask for information
      intro: The signatory need not give marginal costs. Tags, transmission data, plans or contracts will do.
      dated: true
      fields:
        request: {type: text, label: What is needed}
      notice: {letter: true, to: [coordinator], text: Audit staff ask for information to support your certification.}
    responded:
      label: Information provided
      section: 27.5.3.7
      by: [coordinator]
      by_letter: true
      during: [awaiting_response, adr_pending]
      action: Provide the information
      intro: Upload any documents first.
      fields:
        statement: text
      notice: {to: *both, text: "The information was received on {responded_at}."}
    adr_requested:
      label: ADR requested
      section: 27.5.3.6
      by: [coordinator]
      by_letter: true
      aside: true
      during: [notice_given, under_review, awaiting_response, adr_pending, closed]
      repeats: true
      action: Ask for ADR
      fields:
        grounds: text
      notice: {letter: true, to: *both, text: "A request for ADR was received on {adr_requested_at}."}
    adr_resolved:
      label: ADR outcome recorded
      section: 27.5.3.6
      by: *staff
      during: [adr_pending]
      action: Record the ADR outcome
      dated: true
      fields:
        outcome: {choices: [upheld, withdrawn, overturned]}
        award: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "ADR ended on {adr_resolved_on}. Its outcome: {adr_resolved_outcome}."}
    withdrawn:
      label: Audit called off
      section: 27.5.3.7
      by: *staff
      aside: true
      during: [notice_given, under_review, awaiting_response, adr_pending]
      action: Call off the audit
      dated: true
      fields:
        reason: text
      notice: {letter: true, to: *both, text: The audit is called off with no determination.}

  clocks:
    earliest_start:
      label: Earliest start
      section: 27.5.3.7
      starts: opened
      business_days: notice_days
      reading: notice
    completion:
      label: Completion of the audit
      section: 27.5.3.7
      starts: opened
      days: audit_days
      met_by: completed
      dropped_by: withdrawn
      owed_by: auditor
      remind_before: [reminder_days]
      reading: days

  examples:
    - name: ten Business Days over Thanksgiving, and 180 days
      events: [&opened {type: opened, at: 2025-11-21T10:00:00-08:00}]
      gives:
        status: notice_given
        deadlines: {earliest_start: {due: "2025-12-09"}, completion: {due: "2026-05-20"}}
        findings: [pricing-continues]
    - name: beginning on the ninth Business Day
      events: [*opened, {type: begun, at: 2025-12-08T23:59:59-08:00}]
      refused: too-soon-to-begin
    - name: beginning on the tenth
      events: [*opened, &begun {type: begun, at: 2025-12-09T00:00:00-08:00}]
      gives: {status: under_review}
    - name: information is awaited
      events: [*opened, *begun, {type: information_requested, at: 2025-12-10T10:00:00-08:00, request: Tags.}]
      gives: {status: awaiting_response}
    - name: completed on day 180
      events: [*opened, *begun, &failed {type: completed, at: 2026-05-20T23:59:59-07:00, outcome: unsupported, reasons: No tags.}]
      gives: {status: closed, deadlines: {completion: {state: met}}, findings: [default-price-applies]}
    - name: completed on day 181
      events: [*opened, *begun, &passed {type: completed, at: 2026-05-21T00:00:00-07:00, outcome: supported, reasons: Tagged.}]
      gives: {deadlines: {completion: {state: late}}, findings: [completed-late]}
    - name: a finding is disputed
      events: [*opened, *begun, *failed, {type: adr_requested, at: 2026-06-01T10:00:00-07:00, grounds: See the tags.}]
      gives: {status: adr_pending, findings: [pricing-continues]}
    - name: a dispute during the audit, whose days go on
      events: [*opened, *begun, &dispute {type: adr_requested, at: 2025-12-10T10:00:00-08:00, grounds: Its scope.}]
      gives: {status: adr_pending, deadlines: {completion: {due: "2026-05-20", state: open}}}
    - name: winning that dispute does not overturn the later finding
      events: [*opened, *begun, *dispute, {type: adr_resolved, at: 2026-01-05T10:00:00-08:00, outcome: overturned}, *failed]
      gives: {status: closed, findings: [default-price-applies]}
    - name: the audit is completed during a dispute, and only once
      events: [*opened, *begun, *dispute, *failed, *passed]
      refused: audit-is-over
    - name: it begins only once
      events: [*opened, *begun, *dispute, {<<: *begun, at: 2025-12-11T10:00:00-08:00}]
      refused: audit-has-begun
    - name: it cannot be completed before it begins
      events: [*opened, *dispute, *failed]
      refused: audit-has-not-begun
    - name: an answer to no question
      events: [*opened, *begun, *dispute, {type: responded, at: 2025-12-11T10:00:00-08:00, statement: Tags.}]
      refused: nothing-to-provide

decisions:
  case_status:
    title: Where the audit stands
    match: first
    gives:
      status: {choices: [not_opened, notice_given, under_review, awaiting_response, adr_pending, closed]}
    rules:
      - id: not-opened
        section: 27.5.3.7
        when: {opened: false}
        then: {status: not_opened}
        because: No notice has been given.
      - id: in-adr
        section: 27.5.3.6
        when: {adr_requested_count: {above: adr_resolved_count}}
        then: {status: adr_pending}
        because: A dispute has been in ADR since {adr_requested_on}.
      - id: over
        section: 27.5.3.7
        when: [{completed: true}, {withdrawn: true}]
        then: {status: closed}
        because: The audit is over.
      - id: information-awaited
        section: 27.5.3.7
        when: {information_requested_count: {above: responded_count}}
        then: {status: awaiting_response}
        because: Information was asked for on {information_requested_on}. The tariff sets no date for it.
      - id: under-way
        section: 27.5.3.7
        when: {begun: true}
        then: {status: under_review}
        because: The audit began on {begun_on}.
      - id: notice-given
        section: 27.5.3.7
        when: {opened: true}
        then: {status: notice_given}
        because: Notice was given on {opened_on}. The audit may begin on or after {earliest_start_due}.

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: too-soon-to-begin
        section: 27.5.3.7
        when: {action: begun, today: {below: earliest_start_due}}
        because: The signatory is owed {notice_days} Business Days of notice, so the audit cannot begin before {earliest_start_due}.
        reading: notice
      # A dispute hides where the audit itself stands, so these keep its steps in order.
      - id: audit-is-over
        section: 27.5.3.7
        when:
          - {action: &of_the_audit [begun, completed, information_requested, responded, withdrawn], status: adr_pending, completed: true}
          - {action: *of_the_audit, status: adr_pending, withdrawn: true}
        because: The audit is over, and only the dispute remains.
        reading: disputes
      - id: audit-has-begun
        section: 27.5.3.7
        when: {action: begun, status: adr_pending, begun: true}
        because: The audit began on {begun_on}.
      - id: audit-has-not-begun
        section: 27.5.3.7
        when: {action: [completed, information_requested], status: adr_pending, begun: false}
        because: The audit has not begun.
      - id: nothing-to-provide
        section: 27.5.3.7
        when: {action: responded, status: adr_pending, information_requested_count: {at_most: responded_count}}
        because: No request for information is waiting for an answer.

  effects:
    title: What follows
    match: all
    rules:
      - id: pricing-continues
        section: 27.5.3.2.2
        when: {status: {not: closed}}
        because: MEEA pricing applies to the periods in question until the challenge is resolved.
      - id: default-price-applies
        section: 27.5.3.2.2
        when:
          - {status: closed, completed_outcome: unsupported, adr_resolved_outcome: [unknown, upheld, withdrawn]}
          - {status: closed, completed_outcome: unsupported, adr_resolved_at: {below: completed_at}}
        because: Energy that MEEA resources are not shown to have supplied takes the default price of its Integrated Balancing Authority Area.
      - id: completed-late
        section: 27.5.3.7
        when: {completion_clock: late}
        because: The audit was completed more than {audit_days} days after its notice.
        reading: lateness
