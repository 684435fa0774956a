pack: meea_negotiation
version: 1
title: MEEA negotiation
edition: Section 27.5.3, Fifth Replacement Electronic Tariff
effective: {starts: null}  # open start: our text gives no date

readings:
  days: The day on which the written request is received is day 0. ADR is open once calendar day 180 has ended.

parameters:
  negotiation_days: {type: integer, value: 180, limits: [1, 3650], section: 27.5.3.3}

procedure:
  prefix: MEN
  resource: none
  statuses:
    not_opened: Not opened
    negotiating: In negotiation
    impasse: Not agreed in time
    adr_pending: ADR pending
    to_file: To be filed with FERC
    at_ferc: Before FERC
    to_return: Data to be returned
    closed: Closed
  status: case_status
  strike_out: true

  events:
    opened:
      label: MEEA requested
      section: 27.5.3.3
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      action: Ask to negotiate an MEEA
      intro: >-
        A Market Efficiency Enhancement Agreement (MEEA) gives location-specific prices to resources in an Integrated
        Balancing Authority Area. Do not enter metered data here: it may have to be destroyed, and this record is permanent.
      fields:
        request: {type: text, label: "The requesting entity, and the resources that it controls"}
      notice: {letter: true, to: &both [coordinator, auditor], text: "The request was received on {opened_at}."}
    # Nobody may upload: data must be returned or destroyed if no agreement is signed, and a stored document cannot be.
    document_added: {label: Document uploaded, section: 27.5.3.5}
    executed:
      label: MEEA executed
      section: 27.5.3.3
      by: &staff [auditor, audit_lead]
      during: [negotiating, impasse, adr_pending]
      checks: [contents]
      action: Record the executed agreement
      dated: true
      fields:
        complete:
          type: boolean
          label: It lists the resources and loads, their locations, the injection and withdrawal points, and the Resource IDs
      notice: {letter: true, to: *both, text: "The agreement was executed on {executed_on}, and goes to FERC for approval."}
    adr_requested:
      label: ADR invoked
      section: 27.5.3.3
      by: [coordinator]
      by_letter: true
      during: [impasse]
      action: Invoke ADR
      fields:
        grounds: text
      notice: {letter: true, to: *both, text: "A request for ADR was received on {adr_requested_at}."}
    adr_resolved:
      label: End of ADR recorded
      section: 27.5.3.3
      by: *staff
      during: [adr_pending]
      action: Record the end of ADR
      dated: true
      fields:
        award: text
      notice: {letter: true, to: *both, text: "ADR ended on {adr_resolved_on}."}
    ferc_filed:
      label: Filed with FERC
      section: 27.5.3.3
      by: *staff
      during: [to_file]
      action: Record the filing with FERC
      dated: true
      fields:
        docket: {type: text, label: FERC docket}
      notice: {to: *both, text: "The agreement was filed with FERC on {ferc_filed_on}."}
    ferc_decided:
      label: FERC order recorded
      section: 27.5.3.3
      by: *staff
      during: [at_ferc]
      action: Record FERC's order
      dated: true
      fields:
        outcome: {choices: [approved, rejected]}
      notice: {letter: true, to: *both, text: "FERC has {ferc_decided_outcome} the agreement."}
    data_returned:
      label: Confidential data dealt with
      section: 27.5.3.5
      by: *staff
      during: [to_return]
      action: Record what became of the data
      dated: true
      fields:
        disposal: {choices: [returned, destroyed, none_received], label: The confidential data}
      notice: {letter: true, to: *both, text: "The confidential data of this negotiation: {data_returned_disposal}."}
    withdrawn:
      label: Request withdrawn
      section: 27.5.3.3
      by: [coordinator]
      by_letter: true
      aside: true
      during: [negotiating, impasse, adr_pending]
      action: Withdraw the request
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The request was withdrawn on {withdrawn_on}."}
    abandoned:
      label: Closed as not pursued
      section: 27.5.3.3
      by: *staff
      aside: true
      during: [impasse]
      action: Close as not pursued
      intro: This decides nothing. If the coordinator takes the matter up again, strike this step out.
      fields:
        reason: text
      notice: {letter: true, to: *both, text: The case is closed as not pursued. Write to audit staff to take it up again.}

  clocks:
    negotiation:
      label: Execution of an agreement
      section: 27.5.3.3
      starts: opened
      days: negotiation_days
      met_by: executed
      dropped_by: withdrawn
      owed_by: auditor
      optional: true
      reading: days

  examples:
    - name: a request
      events: [&opened {type: opened, at: 2026-04-01T10:00:00-07:00, request: Two hydro units.}]
      gives: {status: negotiating, deadlines: {negotiation: {due: "2026-09-28"}}}
    - name: ADR on day 180
      events: [*opened, {type: adr_requested, at: 2026-09-28T23:59:59-07:00, grounds: No progress.}]
      refused: order-of-adr-requested
    - name: ADR on day 181
      events: [*opened, {type: adr_requested, at: 2026-09-29T00:00:00-07:00, grounds: No progress.}]
      gives: {status: adr_pending}
    - name: executed on day 180
      events: [*opened, &executed {type: executed, at: 2026-09-28T23:59:59-07:00, complete: true}]
      gives: {status: to_file, deadlines: {negotiation: {state: met}}}
    - name: an agreement that lacks a required part
      events: [*opened, {<<: *executed, complete: false}]
      refused: agreement-incomplete
    - name: filed and approved
      events:
        - *opened
        - *executed
        - {type: ferc_filed, at: 2026-10-01T10:00:00-07:00, docket: ER27-1}
        - {type: ferc_decided, at: 2026-12-01T10:00:00-08:00, outcome: approved}
      gives: {status: closed}
    - name: withdrawn
      events: [*opened, {type: withdrawn, at: 2026-05-01T10:00:00-07:00}]
      gives: {status: to_return}

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, negotiating, impasse, adr_pending, to_file, at_ferc, to_return, closed]}
    rules:
      - id: not-opened
        section: 27.5.3.3
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: over
        section: 27.5.3.3
        when: [{ferc_decided: true}, {data_returned: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: data-held
        section: 27.5.3.5
        when: [{withdrawn: true}, {abandoned: true}]
        then: {status: to_return}
        because: No agreement was executed, so the confidential data must be returned, or else destroyed.
      - id: before-ferc
        section: 27.5.3.3
        when: {ferc_filed: true}
        then: {status: at_ferc}
        because: The agreement has been before FERC since {ferc_filed_on}.
      - id: filing-owed
        section: 27.5.3.3
        when: {executed: true}
        then: {status: to_file}
        because: The agreement must be filed with FERC. The tariff sets no date for that.
      - id: in-adr
        section: 27.5.3.3
        when: {adr_requested_count: {above: adr_resolved_count}}
        then: {status: adr_pending}
        because: The matter has been in ADR since {adr_requested_on}.
      - id: not-agreed
        section: 27.5.3.3
        when: {negotiation_clock: lapsed}
        then: {status: impasse}
        because: No agreement was executed by the end of {negotiation_due}, so the requesting entity may invoke ADR.
      - id: negotiating
        section: 27.5.3.3
        when: {opened: true}
        then: {status: negotiating}
        because: The parties negotiate in good faith.

  contents:
    title: What an agreement must contain
    match: all
    rules:
      - id: agreement-incomplete
        section: 27.5.3.2.1
        when: {executed_complete: false}
        because: >-
          An executed agreement must list its resources and loads, their locations, the injection and withdrawal points,
          and the Resource IDs.
