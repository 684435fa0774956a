pack: cost_recovery
version: 1
title: After-market cost recovery
short_title: Cost recovery
edition: Section 30.12 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  business_days: >-
    The Trading Day, or the day of the answer, is day 0. A period runs to the end of its last Business Day, Pacific time.
  limit: >-
    A claim is limited to what the request asked for above the level that was used, times the quantity run or burned.
    A request that was capped, denied, refused or never decided counts as not approved, and so does what a hard cap cut
    off. An order of FERC is not held to the limit.
  timely: A request that was filed outside its window supports no claim.
  unverified: >-
    The part of a claim that CAISO does not verify is taken to be ineligible, so it may go to FERC. The 90 Business Days
    run from the notice of the amount verified.
  late_notice: >-
    The text sets no consequence for a late notice. It is taken and marked late, and staff can find its costs eligible
    only by saying why the lateness is excused, as by a waiver from FERC.
  extension: >-
    The 30 Business Days are added to the 90 for a filing, and are owed as soon as the 60 pass with no answer. They
    could instead be read as following the 60, so that earlier date is shown too.
  late_filing: Whether to hear a late filing is for FERC, so it is recorded and marked late.
  one_claim: A request has one claim at a time. After a withdrawal it may be claimed again, unless a part had been verified.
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
  request_submitted_at: {type: instant, optional: true}
  request_window_opens: {type: instant, optional: true}  # a manual request has only a cut-off
  request_window_closes: {type: instant, optional: true}

  # Levels for an automated request, and fuel prices for a manual one.
  request_kind: {choices: [automated, manual]}
  request_asked: money
  request_approved: {type: money, optional: true}
  request_at_hard_cap: {type: money, optional: true}  # known only if a hard cap held a level below what was granted
  market_used: {type: money, optional: true}
  limit_now: {type: money, optional: true}  # the limit on what the request has been granted by now

  quantity: number
  counted_in_hours: boolean
  hours_in_day: integer
  request_volume: {type: number, optional: true}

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
      checks: [claimable, one_claim, claiming]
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
      during: [under_review, to_verify, ferc_window, at_ferc, to_resettle]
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
      checks: [claimable, one_claim, verifying]
      action: Verify the amount
      intro: >-
        Verify only costs that were actually and prudently incurred, and not recovered through Bid Cost Recovery. The
        coordinator may take the rest to FERC. If none of the costs pass those tests, answer that they are ineligible.
      dated: true
      fields:
        amount: {type: money, label: Amount verified, help: Enter 0 if all of it has been recovered already.}
        fuel_price: &fuel_price {type: number, optional: true, label: Fuel price for the revised Bid Costs}
        reasons: text
      notice:
        letter: true
        to: *both
        text: >-
          Of the {opened_amount} claimed, {verified_amount} is verified as not yet recovered. Any part that is not
          verified may be filed with FERC until the end of {filing_after_verifying_due}.
    ferc_filed:
      label: Filed with FERC
      section: 30.12.5.1
      by: [coordinator]
      by_letter: true
      during: [under_review, ferc_window, to_resettle, closed]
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
      during: [at_ferc, to_resettle]
      once: true
      checks: [one_claim]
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
      repeats: true
      action: Record the resettlement
      intro: Each amount has its own. If both CAISO and FERC have allowed one, record CAISO's first.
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
    filing:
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
      label: Filing with FERC
      section: 30.12.5.1
      starts: {event: answered, having: {outcome: ineligible}}
      business_days: filing_days
      met_by: ferc_filed
      dropped_by: withdrawn
      owed_by: coordinator
      optional: true
      remind_before: [reminder_days]
      reading: business_days
    # Nobody owes it, since it also starts when the whole claim is verified.
    filing_after_verifying:
      label: Last day to file any unverified part with FERC
      section: 30.12.5.1
      starts: verified
      business_days: filing_days
      dropped_by: [withdrawn, ferc_filed]
      reading: unverified
    extended_filing:
      label: Extended filing with FERC
      section: 30.12.4.4
      starts: extended
      or_when_missed: answer
      counted_from: opened_trading_day
      business_days: filing_days
      extended: {by: extension_days}
      met_by: ferc_filed
      dropped_by: [withdrawn, answered]
      owed_by: coordinator
      optional: true
      remind_before: [reminder_days]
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
    - {name: the whole limit, events: [{<<: *opened, amount: 1000}], gives: {findings: []}}
    - {name: a cent above the limit, events: [{<<: *opened, amount: 1000.01}], gives: {findings: [claimed-above-the-limit]}}
    - name: a claim with penalties in it
      events: [{<<: *opened, includes_imbalance_penalties: true}]
      gives: {findings: [claimed-with-penalties]}
    - name: a claim before its Trading Day
      events: [{<<: *opened, at: 2026-03-31T12:00:00-07:00}]
      gives: {findings: [claimed-too-early]}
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
      events: [*opened, *invoice, *eligible, *verified, &resettled {type: resettled, at: 2026-08-01T10:00:00-07:00, statement: T+11M}]
      gives: {status: closed}
    - {name: then nothing is left for FERC, events: [*opened, *invoice, *eligible, *verified, *resettled, *filed], refused: no-right-to-file}
    - name: a cent is not verified
      events: [*opened, *invoice, *eligible, &in_part {<<: *verified, amount: 899.99}, *resettled]
      as_of: 2026-11-09T23:59:59-08:00
      gives: {status: ferc_window, deadlines: {filing_after_verifying: {due: "2026-11-09"}}, findings: [rest-may-go-to-ferc]}
    - name: and is not filed for in time
      events: [*opened, *invoice, *eligible, *in_part, *resettled]
      as_of: 2026-11-10T00:00:00-08:00
      gives: {status: closed}
    - name: the rest goes to FERC
      events: [*opened, *invoice, *eligible, *in_part, *resettled, *filed]
      gives: {status: at_ferc}
    - name: it goes a day late
      events: [*opened, *invoice, *eligible, *in_part, *resettled, {<<: *filed, at: 2026-11-10T00:00:00-08:00}]
      gives: {status: at_ferc, findings: [filing-late]}
    - name: FERC allows the rest
      events:
        - *opened
        - *invoice
        - *eligible
        - *in_part
        - *resettled
        - *filed
        - &order {type: ferc_decided, at: 2026-10-01T10:00:00-07:00, amount: 0.01, order: Granted.}
      gives: {status: to_resettle}
    - name: and that is resettled too
      events: [*opened, *invoice, *eligible, *in_part, *resettled, *filed, *order, {<<: *resettled, at: 2026-11-01T10:00:00-08:00}]
      gives: {status: closed}
    - {name: an order with no filing, events: [*opened, *invoice, *eligible, *in_part, *order], refused: nothing-before-ferc}
    - name: an answer after the amount is verified
      events: [*opened, *invoice, *eligible, *in_part, *resettled, {<<: *ineligible, at: 2026-08-02T10:00:00-07:00}]
      refused: nothing-to-answer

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
        when:
          - {resettled: false, verified_amount: {above: 0}}
          - {resettled: false, ferc_decided_amount: {above: 0}}
          - {resettled_count: 1, verified_amount: {above: 0}, ferc_decided_amount: {above: 0}}
        then: {status: to_resettle}
        because: Bid Cost Recovery is to be resettled with revised Bid Costs, on the usual timeline of Section 11.29.
      - id: over
        section: 30.12
        when: [{verified_amount: {at_least: opened_amount}}, {ferc_decided: true}, {withdrawn: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: before-ferc
        section: 30.12.5.1
        when: {ferc_filed: true}
        then: {status: at_ferc}
        because: The claim has been before FERC since {ferc_filed_on}.
      - id: eligible
        section: 30.12.4.2
        when: {answered_outcome: eligible, verified: false}
        then: {status: to_verify}
        because: The costs are eligible. An audit lead is to verify that they were actually and prudently incurred.
      - id: answer-awaited
        section: 30.12.4.1
        when: {answer_clock: [open, missed], extended: false, verified: false}
        then: {status: under_review}
        because: Staff are to say whether the costs are eligible for evaluation.
      - id: may-file
        section: 30.12.5.1
        when: [{filing_clock: open}, {filing_after_answer_clock: open}, {filing_after_verifying_clock: open}, {extended_filing_clock: open}]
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
        when: {request_status: [approved, accepted], request_at_hard_cap: unknown}
        because: Only what a request did not get can be claimed, and this one was granted in full.
        reading: limit
      - id: request-filed-late
        section: 30.12.1
        when: {request_submitted_at: {above: request_window_closes}}
        because: The request was due by {request_window_closes} and came on {request_submitted_at}, so it supports no claim.
        reading: timely
      - id: request-filed-early
        section: 30.12.1
        when: {request_submitted_at: {below: request_window_opens}}
        because: The request came before its window opened on {request_window_opens}, so it supports no claim.
        reading: timely
      - id: not-its-resource
        section: 30.12.1
        when: {coordinated_resource: false}
        because: Only the resource's Scheduling Coordinator on the Trading Day can claim its costs.
    usually:
      request_status: capped
      request_submitted_at: 2026-03-31T09:00:00-07:00
      request_window_opens: &opens 2026-03-25T00:00:00-07:00
      request_window_closes: &closes 2026-03-31T10:00:00-07:00
    examples:
      - {name: a capped request, fires: []}
      - {name: one never screened, given: {request_status: received}, fires: []}
      - {name: one never decided, given: {request_status: pending}, fires: []}
      - {name: an approved one, given: {request_status: approved}, fires: [nothing-unapproved]}
      - {name: one accepted above a hard cap, given: {request_status: accepted, request_at_hard_cap: 229}, fires: []}
      - {name: as the window opens, given: {request_submitted_at: *opens}, fires: []}
      - {name: as it closes, given: {request_submitted_at: *closes}, fires: []}
      - {name: a second early, given: {request_submitted_at: 2026-03-24T23:59:59-07:00}, fires: [request-filed-early]}
      - {name: a second late, given: {request_submitted_at: 2026-03-31T10:00:01-07:00}, fires: [request-filed-late]}
      - {name: one refused for another's resource, given: {request_status: refused, coordinated_resource: false}, fires: [not-its-resource]}

  one_claim:
    title: Whether the request has another claim
    match: all
    rules:
      - id: already-claimed
        section: 30.12.1
        when: {other_claims: {above: 0}}
        because: This request already has another claim that stands.
        reading: one_claim
    examples:
      - {name: the only claim, given: {other_claims: 0}, fires: []}
      - {name: a second, given: {other_claims: 1}, fires: [already-claimed]}

  # The limit of a claim is (asked - used) x the quantity. Where `used` is not given, the coordinator states it.
  shortfall:
    title: The figures that limit a claim
    match: first
    gives:
      asked: money
      used: {type: money, optional: true}
      granted: boolean  # whether `used` comes of an approval
    rules:
      - id: above-the-price-at-the-hard-cap
        section: 30.12.1
        when: {request_kind: manual, request_at_hard_cap: {above: market_used}}
        then: {asked: request_asked, used: request_at_hard_cap, granted: true}
        because: The fuel cost above {request_at_hard_cap}, at which a revised level reached its hard cap.
        reading: limit
      - id: above-the-hard-cap
        section: 30.12.1
        when: {request_kind: automated, request_at_hard_cap: known}
        then: {asked: request_asked, used: request_at_hard_cap, granted: true}
        because: What was asked above the hard cap of {request_at_hard_cap}.
        reading: limit
      - id: above-a-later-level
        section: 30.12.1
        when: {market_used: {above: request_approved}}
        then: {asked: request_asked, used: market_used, granted: true}
        because: What was asked above {market_used}, to which a later request raised the level.
        reading: limit
      - id: above-the-amount-approved
        section: 30.12.1
        when: {request_approved: known}
        then: {asked: request_asked, used: request_approved, granted: true}
        because: What was asked above the {request_approved} that was approved.
        reading: limit
      - id: above-what-the-market-used
        section: 30.12.1
        when: {market_used: known}
        then: {asked: request_asked, used: market_used, granted: false}
        because: What was asked above the {market_used} that the market used.
        reading: limit
      - id: above-what-the-coordinator-states
        section: 30.12.1
        when: {market_used: unknown}
        then: {asked: request_asked, granted: false}
        because: What was asked above what the market used, which is not on record.
        reading: limit
    usually: {request_kind: automated, request_asked: 500}
    examples:
      - {name: capped, given: {request_approved: 395, market_used: 395}, gives: {asked: 500, used: 395}}
      - {name: capped and then raised, given: {request_approved: 395, market_used: 450}, gives: {used: 450}}
      - {name: capped and then lowered, given: {request_approved: 395, market_used: 380}, gives: {used: 395, granted: true}}
      - {name: nothing approved, given: {market_used: 375}, gives: {used: 375, granted: false}}
      - {name: nothing on record, fires: [above-what-the-coordinator-states]}
      - name: approved above the hard cap
        given: {request_asked: 2500, request_approved: 2500, request_at_hard_cap: 2000}
        gives: {used: 2000}
      - name: accepted above the hard cap
        given: {request_kind: manual, request_asked: 300, market_used: 200, request_at_hard_cap: 229}
        gives: {used: 229}
      - name: a level that was at its cap already
        given: {request_kind: manual, request_asked: 300, market_used: 250, request_at_hard_cap: 229}
        gives: {used: 250}

  quantities:
    title: Why a quantity cannot be claimed for
    match: all
    rules:
      - id: no-quantity
        section: 30.12.1
        when: {quantity: {at_most: 0}}
        because: The quantity must be above zero.
      - id: more-hours-than-the-day
        section: 30.12.1
        when: {counted_in_hours: true, quantity: {above: hours_in_day}}
        because: The request covers a quantity of at most {hours_in_day}, the hours of its Trading Day.
        reading: limit
      - id: more-fuel-than-requested
        section: 30.12.1
        when: {quantity: {above: request_volume}}
        because: The request covers a quantity of at most {request_volume}, the volume that it gave.
        reading: limit
    usually: {counted_in_hours: false, hours_in_day: 24}
    examples:
      - {name: none, given: {quantity: 0}, fires: [no-quantity]}
      - {name: the whole day, given: {counted_in_hours: true, quantity: 24}, fires: []}
      - {name: more, given: {counted_in_hours: true, quantity: 24.01}, fires: [more-hours-than-the-day]}
      - {name: the whole volume, given: {quantity: 800, request_volume: 800}, fires: []}
      - {name: more fuel, given: {quantity: 800.01, request_volume: 800}, fires: [more-fuel-than-requested]}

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
      - id: more-than-is-still-unapproved
        section: 30.12.1
        when: {verified_amount: {above: limit_now, at_most: opened_amount}}
        because: The request has been granted in part since the claim, so no more than {limit_now} can be verified.
        reading: limit
    usually: {document_added: true, opened_amount: 900, limit_now: 500}
    examples:
      - {name: all that is still unapproved, given: {verified_amount: 500}, fires: []}
      - {name: a cent more, given: {verified_amount: 500.01}, fires: [more-than-is-still-unapproved]}

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: nothing-to-answer
        section: 30.12.4.1
        when:
          - {action: answered, opened_route: ferc_filing}
          - {action: answered, answered_outcome: ineligible}
          - {action: answered, verified: true}
        because: "No evaluation is pending: it was not asked for, or it is over."
      - id: nothing-before-ferc
        section: 30.12.5.2
        when: {action: ferc_decided, ferc_filed: false}
        because: No filing with FERC is on the record.
      - id: no-right-to-file
        section: 30.12.5.1
        when:
          - {action: ferc_filed, answer_clock: open}
          - {action: ferc_filed, verified_amount: {at_least: opened_amount}}
          - {action: ferc_filed, withdrawn: true}
        because: A claim goes to FERC if its notice said so, if some or all of it is found ineligible, or if it is not answered in time.

  effects:
    title: What follows
    match: all
    rules:
      - id: notice-late
        section: 30.12.2
        when: {notice_clock: late}
        because: The notice was due by the end of {notice_due}, and came on {opened_on}.
        reading: late_notice
      # The service refuses such a claim, so these three arise only in a case file.
      - id: claimed-above-the-limit
        section: 30.12.1
        when: {opened_amount: {above: opened_limit}}
        because: The claim of {opened_amount} is above its limit of {opened_limit}, so it could not be made as written.
        reading: limit
      - id: claimed-with-penalties
        section: 30.12.1
        when: {opened_includes_imbalance_penalties: true}
        because: The claim includes gas company imbalance penalties, which cannot be recovered.
      - id: claimed-too-early
        section: 30.12.2
        when: {opened_on: {below: opened_trading_day}}
        because: The claim was made on {opened_on}, before its Trading Day, {opened_trading_day}.
      - id: two-readings
        section: 30.12.4.4
        when: {extended_filing_clock: open}
        because: >-
          A filing with FERC is in time until {extended_filing_due}. One made by {narrow_extension_due} is in time on
          either reading.
        reading: extension
      - id: rest-may-go-to-ferc
        section: 30.12.4.5
        when: {verified_amount: {below: opened_amount}, filing_after_verifying_clock: open}
        because: The part that was not verified may be filed with FERC until the end of {filing_after_verifying_due}.
        reading: unverified
      - id: filing-late
        section: 30.12.5.1
        when:
          - {filing_clock: late}
          - {filing_after_answer_clock: late}
          - {ferc_filed_on: {above: filing_after_verifying_due}}
          - {extended_filing_clock: late, filing_after_answer_clock: not_started}
        because: The filing with FERC was made after its time had ended.
        reading: late_filing
