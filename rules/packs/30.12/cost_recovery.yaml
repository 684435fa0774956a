pack: cost_recovery
version: 1
title: After-market cost recovery
edition: Section 30.12 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  business_days: >-
    The Trading Day, or the day of the answer, is day 0. A period runs to the end of its last Business Day, Pacific time.
  limit: >-
    A claim is limited to what the request asked for above the level that was used, times the quantity run or burned.
    A request that was capped, denied or refused counts as not approved. An order of FERC is not held to the limit.
  late_notice: >-
    The text sets no consequence for a late notice. It is taken and marked late, and staff can find its costs eligible
    only by saying why the lateness is excused, as by a waiver from FERC.
  extension: >-
    The 30 Business Days are added to the 90 for a filing, and are owed as soon as the 60 pass with no answer. They
    could instead be read as following the 60, so that earlier date is shown too.
  late_filing: Whether to hear a late filing is for FERC, so it is recorded and marked late.
  one_claim: A request has one claim at a time. After a withdrawal it may be claimed again.
  control: This is a control of the service. The tariff does not require it.

parameters:
  notice_days: {type: integer, value: 30, limits: [1, 250], section: 30.12.2}
  answer_days: {type: integer, value: 60, limits: [1, 250], section: 30.12.4.1}
  extension_days: {type: integer, value: 30, limits: [1, 250], section: 30.12.4.4}
  filing_days: {type: integer, value: 90, limits: [1, 250], section: 30.12.5.1}
  reminder_days: {type: integer, value: 5, limits: [0, 250], section: 30.12, reading: control}

facts:
  request_status: {choices: [approved, capped, refused, received, pending, accepted, denied], optional: true}
  coordinated_resource: {type: boolean, optional: true}  # on the Trading Day
  other_claims: {type: integer, optional: true}  # on the same request, and not withdrawn

procedure:
  prefix: ACR
  statuses:
    not_opened: Not opened
    under_review: Under review
    to_verify: To be verified
    ferc_window: Open to file with FERC
    at_ferc: Before FERC
    to_resettle: To be resettled
    closed: Closed
  status: case_status
  timing: timing
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Notice of claim
      section: 30.12.2
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      checks: [claimable, claiming]
      fields:
        route: {choices: [caiso_evaluation, ferc_filing], label: How the costs are to be recovered}
        trading_day: {type: date, label: Trading Day}
        quantity: number
        amount: {type: money, label: Amount claimed, help: "Fuel costs actually incurred above those used, in all."}
        limit: {type: money, label: Most that can be claimed}
        includes_imbalance_penalties: {type: boolean, label: The amount includes gas company imbalance penalties}
        statement: {type: text, optional: true, help: "How the fuel was bought, and why that was prudent."}
      notice:
        letter: true
        to: &both [coordinator, auditor]
        text: >-
          Notice of a claim for {opened_amount} on {opened_trading_day} was received on {opened_at}. Invoices or other
          documents must show the fuel costs actually incurred.
    document_added:
      label: Document uploaded
      section: 30.12.3
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, to_verify, ferc_window, at_ferc]
    answered:
      label: Answer on eligibility
      section: 30.12.4.1
      by: &staff [auditor, audit_lead]
      during: [under_review, to_verify, ferc_window]
      checks: [answering]
      action: Answer on eligibility
      dated: true
      fields:
        outcome: {choices: [eligible, ineligible], label: For evaluation the costs are}
        explanation: {type: text, label: How market and fuel conditions bore on the recovery of these costs}
        excuse: {type: text, optional: true, label: Why a late notice is excused}
      notice: {letter: true, to: *both, text: "The costs are {answered_outcome} for evaluation under Section 30.12.4."}
    extended:
      label: Extension given
      section: 30.12.4.4
      by: *staff
      during: [under_review]
      action: Give the extension
      intro: Use this if eligibility cannot be verified in time. An answer can still be given until the coordinator files.
      dated: true
      fields:
        reasons: text
      notice: {letter: true, to: *both, text: "Eligibility could not be verified in time. You may file with FERC until the end of {extended_filing_due}."}
    verified:
      label: Costs verified
      section: 30.12.4.2
      by: [audit_lead]
      during: [to_verify]
      checks: [claimable, verifying]
      action: Verify the amount
      intro: >-
        Verify only costs that were actually and prudently incurred, and not recovered through Bid Cost Recovery. If the
        costs fail those tests, answer that they are ineligible instead, which lets the coordinator go to FERC.
      dated: true
      fields:
        amount: {type: money, label: Amount verified, help: Enter 0 if all of it has been recovered already.}
        fuel_price: &fuel_price {type: number, optional: true, label: Fuel price for the revised Bid Costs}
        reasons: text
      notice: {letter: true, to: *both, text: "Of the {opened_amount} claimed, {verified_amount} is verified as not yet recovered."}
    ferc_filed:
      label: Filed with FERC
      section: 30.12.5.1
      by: [coordinator]
      by_letter: true
      during: [under_review, ferc_window, closed]
      once: true
      action: Report the filing with FERC
      intro: This step only records the filing. If it was made on an earlier day, ask audit staff to record it with that date.
      fields:
        docket: {type: text, label: FERC docket}
      notice: {to: *both, text: "A filing with FERC is on the record, from {ferc_filed_on}."}
    ferc_decided:
      label: FERC order recorded
      section: 30.12.5.2
      by: [audit_lead]
      during: [at_ferc]
      checks: [claimable]
      action: Record FERC's order
      dated: true
      fields:
        amount: {type: money, label: Amount found unrecovered, help: Enter 0 if FERC allowed nothing.}
        fuel_price: *fuel_price
        order: {type: text, label: Citation of the order}
      notice: {letter: true, to: *both, text: "FERC's order of {ferc_decided_on} allows {ferc_decided_amount}."}
    resettled:
      label: Resettled
      section: 30.12.4.3
      by: *staff
      during: [to_resettle]
      action: Record the resettlement
      dated: true
      fields:
        statement: {type: text, label: Recalculation Settlement Statement}
      notice: {to: *both, text: "Bid Cost Recovery was resettled on {resettled_on}."}
    withdrawn:
      label: Claim withdrawn
      section: 30.12.2
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, to_verify, ferc_window, at_ferc]
      action: Withdraw the claim
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The claim was withdrawn on {withdrawn_on}."}
    answer_missed:
      label: Answer not given in time
      section: 30.12.4.4
      notice:
        letter: true
        to: [coordinator, auditor, audit_lead]
        text: No answer was recorded by the end of {answer_due}. A filing with FERC may be made until the end of {extended_filing_due}.

  clocks:
    notice:
      label: Notice
      section: 30.12.2
      starts: opened
      counted_from: opened_trading_day
      business_days: notice_days
      met_by: opened
      owed_by: coordinator
      reading: business_days
    answer:
      label: Answer on eligibility
      section: 30.12.4.1
      starts: {event: opened, having: {route: caiso_evaluation}}
      counted_from: opened_trading_day
      business_days: answer_days
      met_by: answered
      dropped_by: [withdrawn, extended, ferc_filed]
      owed_by: auditor
      remind_before: [reminder_days]
      when_passed: answer_missed
      reading: business_days
    filing: &filing
      label: Filing with FERC
      section: 30.12.5.1
      starts: {event: opened, having: {route: ferc_filing}}
      counted_from: opened_trading_day
      business_days: filing_days
      met_by: ferc_filed
      dropped_by: withdrawn
      owed_by: coordinator
      optional: true
      remind_before: [reminder_days]
      reading: business_days
    filing_after_answer:
      <<: *filing
      starts: {event: answered, having: {outcome: ineligible}}
      counted_from: null
    extended_filing:
      <<: *filing
      label: Extended filing with FERC
      section: 30.12.4.4
      starts: extended
      or_when_missed: answer
      extended: {by: extension_days}
      dropped_by: [withdrawn, answered]
      reading: extension
    narrow_extension:
      label: End of the extension on the narrower reading
      section: 30.12.4.4
      starts: extended
      or_when_missed: answer
      counted_from: opened_trading_day
      business_days: answer_days
      extended: {by: extension_days}
      dropped_by: [withdrawn, answered]
      reading: extension

  examples:
    - name: notice on Business Day 30
      events:
        - &opened {type: opened, at: 2026-05-13T23:59:59-07:00, route: caiso_evaluation, trading_day: 2026-04-01,
                   quantity: 10, amount: 900, limit: 1000, includes_imbalance_penalties: false}
      gives: {status: under_review, deadlines: {notice: {due: "2026-05-13", state: met}, answer: {due: "2026-06-26"}}}
    - name: notice on day 31
      events: [&late {<<: *opened, at: 2026-05-14T00:00:00-07:00}]
      gives: {deadlines: {notice: {state: late}}, findings: [notice-late]}
    - name: eligible on day 60
      events: [*opened, &eligible {type: answered, at: 2026-06-26T23:59:59-07:00, outcome: eligible, explanation: A cold snap.}]
      gives: {status: to_verify, deadlines: {answer: {state: met}, extended_filing: null}}
    - {name: a late notice is not excused, events: [*late, *eligible], refused: lateness-not-excused}
    - {name: it is excused, events: [*late, {<<: *eligible, excuse: FERC waived it.}], gives: {status: to_verify}}
    - name: no answer on day 61
      events: [*opened]
      as_of: 2026-06-27T00:00:00-07:00
      gives:
        status: under_review
        deadlines: {answer: {state: missed}, extended_filing: {due: "2026-09-22"}, narrow_extension: {due: "2026-08-10"}}
        findings: [two-readings]
    - name: a filing on the last day of the extension
      events:
        - *opened
        - &extended {type: extended, at: 2026-06-20T10:00:00-07:00, reasons: Invoices are missing.}
        - &filed {type: ferc_filed, at: 2026-09-22T23:59:59-07:00, docket: ER26-1}
      gives: {status: at_ferc, deadlines: {answer: {state: dropped}, extended_filing: {state: met}}}
    - name: the extension runs out
      events: [*opened, *extended]
      as_of: 2026-09-23T00:00:00-07:00
      gives: {status: closed, deadlines: {extended_filing: {state: lapsed}}}
    - name: a filing while the answer is still to come
      events: [*opened, {<<: *filed, at: 2026-06-26T10:00:00-07:00}]
      refused: no-right-to-file
    - name: ineligible, with 90 Business Days from the answer
      events: [*opened, &ineligible {<<: *eligible, outcome: ineligible}]
      as_of: 2026-11-04T23:59:59-08:00
      gives: {status: ferc_window, deadlines: {filing_after_answer: {due: "2026-11-04"}}}
    - name: a day more
      events: [*opened, *ineligible]
      as_of: 2026-11-05T00:00:00-08:00
      gives: {status: closed}
    - {name: an answer cannot be given twice, events: [*opened, *ineligible, *eligible], refused: nothing-to-answer}
    - {name: nor eligibility found twice, events: [*opened, *eligible, *eligible], refused: already-eligible}
    - name: straight to FERC on day 90
      events: [&direct {<<: *opened, route: ferc_filing}, &day_90 {<<: *filed, at: 2026-08-10T23:59:59-07:00}]
      gives: {deadlines: {filing: {due: "2026-08-10", state: met}, answer: null}}
    - name: on day 91
      events: [*direct, {<<: *filed, at: 2026-08-11T00:00:00-07:00}]
      gives: {status: at_ferc, deadlines: {filing: {state: late}}, findings: [filing-late]}
    - name: FERC allows nothing
      events: [*direct, *day_90, {type: ferc_decided, at: 2026-10-01T10:00:00-07:00, amount: 0, order: Denied.}]
      gives: {status: closed}
    - name: the whole claim is verified
      events:
        - *opened
        - &invoice {type: document_added, at: 2026-05-14T10:00:00-07:00}
        - *eligible
        - &verified {type: verified, at: 2026-07-01T10:00:00-07:00, amount: 900, reasons: Invoiced.}
      gives: {status: to_resettle}
    - {name: a cent more, events: [*opened, *invoice, *eligible, {<<: *verified, amount: 900.01}], refused: more-than-claimed}
    - {name: with no document, events: [*opened, *eligible, *verified], refused: no-documents}
    - name: it is resettled
      events: [*opened, *invoice, *eligible, *verified, {type: resettled, at: 2026-08-01T10:00:00-07:00, statement: T+11M}]
      gives: {status: closed}

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, under_review, to_verify, ferc_window, at_ferc, to_resettle, closed]}
    rules:
      - id: not-opened
        section: 30.12.2
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: resettlement-owed
        section: 30.12.4.3
        when: [{resettled: false, verified_amount: {above: 0}}, {resettled: false, ferc_decided_amount: {above: 0}}]
        then: {status: to_resettle}
        because: Bid Cost Recovery is to be resettled with revised Bid Costs, on the usual timeline of Section 11.29.
      - id: over
        section: 30.12
        when: [{verified: true}, {ferc_decided: true}, {withdrawn: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: before-ferc
        section: 30.12.5.1
        when: {ferc_filed: true}
        then: {status: at_ferc}
        because: The claim has been before FERC since {ferc_filed_on}.
      - id: eligible
        section: 30.12.4.2
        when: {answered_outcome: eligible}
        then: {status: to_verify}
        because: The costs are eligible. An audit lead is to verify that they were actually and prudently incurred.
      - id: answer-awaited
        section: 30.12.4.1
        when: {answer_clock: [open, missed], extended: false}
        then: {status: under_review}
        because: Staff are to say whether the costs are eligible for evaluation.
      - id: may-file
        section: 30.12.5.1
        when: [{filing_clock: open}, {filing_after_answer_clock: open}, {extended_filing_clock: open}]
        then: {status: ferc_window}
        because: The coordinator may file its claim with FERC.
      - id: not-filed
        section: 30.12.5.1
        when: {opened: true}
        then: {status: closed}
        because: No filing with FERC was reported in time. One that was made can still be recorded.

  claimable:
    title: Why nothing can be claimed on a request
    match: all
    rules:
      - id: nothing-unapproved
        section: 30.12.1
        when: {request_status: {not: [capped, refused, denied]}}
        because: Only what a request did not get can be claimed, and this one was not capped, denied or refused.
        reading: limit
      - id: not-its-resource
        section: 30.12.1
        when: {coordinated_resource: false}
        because: Only the resource's Scheduling Coordinator on the Trading Day can claim its costs.
      - id: already-claimed
        section: 30.12.1
        when: {other_claims: {above: 0}}
        because: This request already has another claim that has not been withdrawn.
        reading: one_claim
    examples:
      - {name: a capped request, given: {request_status: capped, other_claims: 0}, fires: []}
      - {name: an approved one, given: {request_status: approved}, fires: [nothing-unapproved]}
      - {name: one refused for another's resource, given: {request_status: refused, coordinated_resource: false}, fires: [not-its-resource]}
      - {name: a second claim, given: {request_status: denied, other_claims: 1}, fires: [already-claimed]}

  claiming:
    title: Why a claim cannot be taken
    match: all
    rules:
      - id: before-the-trading-day
        section: 30.12.2
        when: {opened_on: {below: opened_trading_day}}
        because: Costs for {opened_trading_day} cannot be claimed before that day.
      - id: imbalance-penalties
        section: 30.12.1
        when: {opened_includes_imbalance_penalties: true}
        because: Gas company imbalance penalties cannot be recovered. Take them out of the amount.
      - id: nothing-claimed
        section: 30.12.1
        when: {opened_amount: {at_most: 0}}
        because: The amount claimed must be above zero.
      - id: above-the-limit
        section: 30.12.1
        when: {opened_amount: {above: opened_limit}}
        because: For that quantity the request went without {opened_limit}, so {opened_amount} cannot be claimed.
        reading: limit
    usually:
      {opened_on: 2026-04-01, opened_trading_day: 2026-04-01, opened_includes_imbalance_penalties: false, opened_amount: 1000, opened_limit: 1000}
    examples:
      - {name: "the whole limit, on the Trading Day", fires: []}
      - {name: a cent more, given: {opened_amount: 1000.01}, fires: [above-the-limit]}
      - {name: a cent, given: {opened_amount: 0.01}, fires: []}
      - {name: nothing, given: {opened_amount: 0}, fires: [nothing-claimed]}
      - {name: the day before, given: {opened_on: 2026-03-31}, fires: [before-the-trading-day]}
      - {name: with penalties, given: {opened_includes_imbalance_penalties: true}, fires: [imbalance-penalties]}

  answering:
    title: Why an answer cannot be given
    match: all
    rules:
      - id: already-eligible
        section: 30.12.4.1
        when: {answered_outcome: eligible, answered_count: {above: 1}}
        because: The costs have already been found eligible.
      - id: lateness-not-excused
        section: 30.12.2
        when: {answered_outcome: eligible, notice_clock: late, answered_excuse: unknown}
        because: >-
          The notice was due by the end of {notice_due} and came on {opened_on}. Say why that is excused, or find the
          costs ineligible.
        reading: late_notice

  verifying:
    title: Why an amount cannot be verified
    match: all
    rules:
      - id: no-documents
        section: 30.12.3
        when: {document_added: false}
        because: The case has no invoice or other document that shows the costs.
      - id: more-than-claimed
        section: 30.12.4.3
        when: {verified_amount: {above: opened_amount}}
        because: No more than the {opened_amount} claimed can be verified.

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: nothing-to-answer
        section: 30.12.4.1
        when: [{action: answered, opened_route: ferc_filing}, {action: answered, answered_outcome: ineligible}]
        because: "No evaluation is pending: it was not asked for, or the costs have been found ineligible."
      - id: no-right-to-file
        section: 30.12.5.1
        when:
          - {action: ferc_filed, answer_clock: open}
          - {action: ferc_filed, answered_outcome: eligible}
          - {action: ferc_filed, withdrawn: true}
        because: A claim goes to FERC if its notice said so, if it is found ineligible, or if it is not answered in time.

  effects:
    title: What follows
    match: all
    rules:
      - id: notice-late
        section: 30.12.2
        when: {notice_clock: late}
        because: The notice was due by the end of {notice_due}, and came on {opened_on}.
        reading: late_notice
      - id: two-readings
        section: 30.12.4.4
        when: {extended_filing_clock: open}
        because: >-
          A filing with FERC is in time until {extended_filing_due}. One made by {narrow_extension_due} is in time on
          either reading.
        reading: extension
      - id: filing-late
        section: 30.12.5.1
        when:
          - {filing_clock: late}
          - {filing_after_answer_clock: late}
          - {extended_filing_clock: late, filing_after_answer_clock: not_started}
        because: The filing with FERC was made after its time had ended.
        reading: late_filing
