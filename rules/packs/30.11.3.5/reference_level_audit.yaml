pack: reference_level_audit
version: 1
title: Audit of automated Reference Level Change Requests
short_title: Request audit
edition: Section 30.11 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  business_days: >-
    The day of the event is day 0, and the period runs to the end of its last Business Day, Pacific time.
    The calendar is an editable default, not the tariff's own definition.
  silence: >-
    Silence suspends no one by itself. Once the response is overdue, staff may find the request unsupported.
  escalation: >-
    An earlier unsupported determination counts for as long as it stands, with no look-back limit. The parameter
    escalation_scope says whether it must concern the same resource.
  suspension_time: >-
    A suspension ends at the Pacific wall-clock time of its notice. At that instant requests are allowed again.
  adr_clock: >-
    The text does not say whether the days keep running during ADR. The parameter adr_clock chooses: toll stops
    them, and concurrent lets them run. A withdrawn dispute has the same effect as one upheld.
  overturned: >-
    An overturned determination lifts its suspension at once and no longer counts against a later one. What held on
    an earlier date is not rewritten.
  gas_day: >-
    One of the document's lines must price gas for a run of days that includes the Trading Day. A standard gas
    trading day is taken to be a Business Day, and the last one to be `gas_window_days` of them before the Trading Day.
  matching: >-
    A request is tested against the lines that cover its Trading Day, and needs one that passes. A document for
    other days is not relied on, and is no mark against the request.
  several_requests: >-
    Each request has its own outcome. The case is unsupported if any one of them is, and that is one determination.
  one_audit: >-
    A request is in one case at a time, and cannot be failed twice. It may be audited again if it was found
    supported, if it was dropped or its audit withdrawn, or if the determination was overturned or struck out.
  withdrawal: >-
    Before a determination, staff may withdraw the audit or drop a request from it. Nothing is then found.
  follow_up: >-
    Each request for more information has its own period, and one answer meets the oldest that is outstanding. The
    parameter answer_restarts_determination says whether an answer starts the time for the determination afresh.
  more_time: >-
    The tariff gives staff no power to move a deadline, so only a waiver from FERC moves one. Staff can promise to
    wait: a response is then still late, but no determination for silence is made until the promised day has ended.
  struck_out: >-
    Two people may strike out a determination that was issued in error. Its suspension lifts at once, it no longer
    counts against a later one, and the case returns to where it stood. Once ADR has ended, its outcome governs.
  multiplier: >-
    An amount is taken to include a multiplier if it is within multiplier_tolerance of the multiplied cost, which
    allows for rounding before and after multiplying.
  control: This is a control of the service. The tariff does not require it.

parameters:
  response_days: {type: integer, value: 5, limits: [1, 250], section: 30.11.3.5(a)}
  information_days: {type: integer, value: 5, limits: [1, 250], section: 30.11.3.5(a)}
  answer_restarts_determination: {type: boolean, value: false, section: 30.11.3.5(a), reading: follow_up}
  determination_days: {type: integer, value: 10, limits: [1, 250], section: 30.11.3.5(a)}
  adr_request_days: {type: integer, value: 5, limits: [1, 250], section: 30.11.3.5(b)}
  first_suspension_days: {type: integer, value: 60, limits: [1, 3650], section: 30.11.3.5(c)(1)}
  repeat_suspension_days: {type: integer, value: 180, limits: [1, 3650], section: 30.11.3.5(c)(2)}
  adr_clock: {choices: [toll, concurrent], value: toll, section: 30.11.3.5(b), reading: adr_clock}
  escalation_scope: {choices: [coordinator, resource], value: coordinator, section: 30.11.3.5(c)(2), reading: escalation}
  gas_window_days: {type: integer, value: 1, limits: [1, 30], section: Appendix A, reading: gas_day}
  early_reminder_days: {type: integer, value: 2, limits: [0, 250], section: 30.11.3.5, reading: control}
  multiplier_tolerance: {type: money, value: 0.02, section: 30.11.3.1, reading: multiplier}
  last_reminder_days: {type: integer, value: 0, limits: [0, 250], section: 30.11.3.5, reading: control}

facts:
  # Opening a case
  coordinators_named: integer
  resources_named: integer
  refused_requests: integer
  requests_in_open_cases: integer
  open_cases: {type: text, optional: true}
  requests_already_failed: integer
  requests_left: integer
  # Drafting, countersigning and ADR
  proposed_outcome: {choices: [supported, unsupported]}
  recommendation: {choices: [supported, unsupported, needs_review]}
  departing_requests: {type: integer, optional: true}
  unexplained_requests: {type: text, optional: true}
  departure_explained: boolean
  draft_is_waiting: {type: boolean, optional: true}
  signs_own_draft: boolean
  signs_latest_draft: boolean
  record_changed_since_draft: boolean
  receipt_time_given: boolean
  decided_the_case: {type: boolean, optional: true}  # a case file names no people
  # A request. Fuel prices are delivered prices, in $/MMBtu.
  market: {choices: [DAM, RTM]}
  trading_day: date
  day_before: date
  last_gas_trading_day: date
  submitted_at: instant
  requested_amount: money
  claimed_price: {type: money, optional: true}
  caiso_price: {type: money, optional: true}
  recomputed_cost: {type: money, optional: true}
  multiplier_percent: {type: number, optional: true}  # of the multiplied cost that is nearest to the amount
  distance_from_multiplied_cost: {type: money, optional: true}
  includes_imbalance_penalty: {type: boolean, optional: true}
  calculations: integer
  matching_documents: integer
  qualifying_documents: integer
  undecided_documents: integer
  # A document
  kind: {choices: [quote, invoice, failed_bid, other]}
  dated: {type: date, optional: true}
  made_no_earlier_than: {type: instant, optional: true}
  made_no_later_than: {type: instant, optional: true}
  lodged_at: {type: instant, optional: true}
  covers_trading_day: {type: boolean, optional: true}
  linked_by_coordinator: {type: boolean, optional: true}  # false if it is linked to other requests only
  linked_by_auditor: {type: boolean, optional: true}
  # One of its lines. `gas_day` is the Trading Day if the line covers it, and otherwise the line's first day.
  gas_day: {type: date, optional: true}
  first_gas_day: {type: date, optional: true}
  last_gas_day: {type: date, optional: true}
  price: {type: money, optional: true}
  volume: {type: number, optional: true}
  accepted_by_auditor: {type: boolean, optional: true}
  backed_denied_request: {type: boolean, optional: true}
  # A tally of findings
  passed: integer
  failed: integer
  undecided: integer

procedure:
  prefix: RLA
  statuses:
    not_opened: Not opened
    awaiting_response: Awaiting response
    under_review: Under review
    adr_window: ADR window
    adr_pending: ADR pending
    closed: Closed
  status: case_status
  timing: timing

  events:
    opened:
      label: Audit opened
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [not_opened]
      checks: [opening]
      fields:
        message: {type: text, optional: true}
      notice:
        letter: true
        to: [coordinator]
        text: >-
          Audit staff ask for the cost calculations and the Documentation of Contemporaneously Available Information
          behind each automated Reference Level Change Request in this audit. Submit your response by the end of {response_due}.
    document_added:
      label: Document uploaded
      section: 30.11.3.5(a)
      by: [coordinator]
      during: [awaiting_response, under_review]
    responded:
      label: Response submitted
      section: 30.11.3.5(a)
      by: [coordinator]
      during: [awaiting_response]
      fields:
        statement: {type: text, optional: true}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: The response was received on {responded_at}. The determination is due by the end of {determination_due}.
    information_requested:
      label: More information requested
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [awaiting_response, under_review]
      action: Ask for more information
      intro: The coordinator gets a letter, and a period of its own in which to answer.
      aside: true
      repeats: true
      fields:
        request: {type: text, label: Information needed, help: The coordinator reads this.}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: Audit staff ask for more information. Submit it by the end of {information_latest_due}.
    information_provided:
      label: More information provided
      section: 30.11.3.5(a)
      by: [coordinator]
      during: [awaiting_response, under_review]
      action: Answer the request for information
      intro: Upload any documents first. Each answer meets one request for information, the oldest that is outstanding.
      repeats: true
      fields:
        statement: {type: text, optional: true, label: Your answer}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: The answer to a request for more information was received on {information_provided_at}.
    response_extended:
      label: More time recorded
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [awaiting_response, under_review]
      action: Record more time
      intro: >-
        A waiver from FERC moves the response's deadline. Staff can only promise to wait, and a response that comes
        after the deadline is then still marked late.
      checks: [more_time]
      aside: true
      repeats: true
      fields:
        authority: {choices: [ferc_waiver, staff], label: Who gives the time}
        due: {type: date, label: Until the end of}
        reason: {type: text, help: The coordinator reads this. Give the docket of a waiver.}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: >-
          More time is recorded for the response, until the end of {response_extended_due}. No determination for silence
          is made before then. Only a waiver from FERC moves the deadline itself, so a response is late after the end
          of {response_due}.
    request_dropped:
      label: Request dropped from the audit
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [awaiting_response, under_review]
      checks: [dropping]
      aside: true
      repeats: true
      fields:
        reason: {type: text, help: The coordinator reads this.}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: A request is dropped from this audit, with no determination. The audit of the others goes on.
    withdrawn:
      label: Audit withdrawn
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [awaiting_response, under_review]
      action: Withdraw the audit
      intro: The case closes with no determination, and its clocks stop. Its requests can be audited again in a new case.
      aside: true
      fields:
        reason: {type: text, help: The coordinator reads this.}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: The audit is withdrawn, with no determination. Nothing more is due in this case.
    facts_entered:
      label: Review facts entered
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [awaiting_response, under_review]
      internal: true
      repeats: true
    determination_drafted:
      label: Determination drafted
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      during: [awaiting_response, under_review]
      checks: [drafting]
      internal: true
      repeats: true
      fields:
        outcome: {choices: [supported, unsupported]}
        reasons: text
        departure_reason: {type: text, optional: true}
      notice:
        to: [audit_lead]
        text: A draft determination is waiting for the countersignature of an audit lead other than its drafter.
    draft_returned:
      label: Draft returned
      section: 30.11.3.5(a)
      by: [audit_lead]
      during: [awaiting_response, under_review]
      checks: [returning]
      internal: true
      fields:
        comment: text
      notice:
        to: [auditor]
        text: An audit lead has returned the draft determination with a comment.
    determined:
      label: Determination issued
      section: 30.11.3.5(a)
      by: [audit_lead]
      during: [awaiting_response, under_review]
      checks: [countersigning]
      fields:
        outcome: {choices: [supported, unsupported]}
        reasons: {type: text, optional: true}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: >-
          The audit's determination is: {determined_outcome}. A suspension follows if any automated Reference Level Change
          Request in it is unsupported. It stops this resource's automated requests, and not its manual ones.
    determination_corrected:
      label: Wording of the determination corrected
      section: 30.11.3.5(a)
      by: [audit_lead]
      action: Correct the determination's wording
      intro: A new letter is issued. The outcomes, the suspension and every deadline stay as they are.
      aside: true
      repeats: true
      fields:
        reasons: {type: text, label: The reasons as they should read}
        reason: {type: text, label: Reason for the correction, help: The coordinator reads this.}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: The wording of the determination of {determined_at} is corrected. No outcome or date changes.
    void_proposed:
      label: Striking out proposed
      section: 30.11.3.5(a)
      by: [auditor, audit_lead]
      action: Propose to strike out the determination
      intro: Use this if the determination was issued in error. Nothing changes until another audit lead confirms it.
      internal: true
      aside: true
      repeats: true
      fields:
        reason: text
      notice:
        to: [audit_lead]
        text: It is proposed to strike out the determination. An audit lead other than the proposer must confirm that.
    determination_voided:
      label: Determination struck out
      section: 30.11.3.5(a)
      by: [audit_lead]
      action: Strike out the determination
      intro: The entry stays in the history. Any suspension lifts at once, and the case returns to where it stood.
      seconds: void_proposed
      voids: determined
      also_voids: [determination_drafted, determination_corrected, adr_requested, void_proposed]
      checks: [striking_out]
      aside: true
      fields:
        reason: {type: text, help: The coordinator reads this.}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: >-
          The determination was issued in error, and is struck out, with any request for ADR against it. It suspends
          nothing from now on and counts against no later determination. The audit goes on from where it stood.
    adr_requested:
      label: ADR requested
      section: 30.11.3.5(b)
      by: [coordinator, auditor, audit_lead, adr_administrator]
      during: [adr_window]
      checks: [adr_receipt]
      fields:
        grounds: {type: text, optional: true}
      notice:
        letter: true
        to: [coordinator, auditor, adr_administrator]
        text: A request for ADR was received on {adr_requested_at}. The suspension holds while ADR is pending.
    adr_resolved:
      label: ADR outcome recorded
      section: 30.11.3.5(b)
      by: [adr_administrator]
      during: [adr_pending]
      checks: [adr_independence]
      fields:
        outcome: {choices: [upheld, withdrawn, overturned]}
        award: {type: text, optional: true}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: "ADR ended on {adr_resolved_at}. Its outcome: {adr_resolved_outcome}."

    adr_corrected:
      label: ADR outcome corrected
      section: 30.11.3.5(b)
      by: [adr_administrator]
      action: Correct the ADR outcome
      intro: The mistaken entry stays in the history. From now on the case is read as if this had been recorded instead.
      corrects: adr_resolved
      checks: [adr_independence]
      repeats: true
      fields:
        outcome: {choices: [upheld, withdrawn, overturned]}
        award: {type: text, optional: true}
        took_effect_at: {type: instant, label: ADR ended}
        reason: {type: text, label: Reason for the correction}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: "The record of ADR is corrected. It ended on {adr_resolved_at}. Its outcome: {adr_resolved_outcome}."
    adr_outcome_voided:
      label: ADR outcome struck out
      section: 30.11.3.5(b)
      by: [adr_administrator]
      action: Strike out the ADR outcome
      intro: Use this if ADR has not in fact ended. The dispute goes back on the docket, and the suspension holds.
      voids: adr_resolved
      checks: [adr_independence]
      fields:
        reason: text
      notice:
        letter: true
        to: [coordinator, auditor]
        text: An ADR outcome was recorded by mistake. ADR is still pending, and the suspension holds.
    # The service records the rest as time passes.
    response_reminded:
      label: Response due soon
      section: 30.11.3.5(a)
      notice:
        to: [coordinator]
        text: Your response is due by the end of {response_due}. Uploading documents does not submit it.
    response_missed:
      label: Response deadline missed
      section: 30.11.3.5(a)
      notice:
        letter: true
        to: [coordinator, auditor]
        text: >-
          No response was submitted by the end of {response_due}. A late response is accepted and marked late,
          but until one arrives staff may find the request unsupported, once any time that they promised has ended.
    determination_reminded:
      label: Determination due soon
      section: 30.11.3.5(a)
      internal: true
      notice:
        to: [auditor]
        text: The determination is due by the end of {determination_due}, and needs a countersignature by then.
    determination_escalated:
      label: Late determination escalated
      section: 30.11.3.5(a)
      internal: true
      notice:
        to: [audit_lead, auditor]
        text: No determination was issued by the end of {determination_due}.
    adr_request_reminded:
      label: ADR window closing
      section: 30.11.3.5(b)
      notice:
        to: [coordinator]
        text: If you dispute the determination, ask for ADR by the end of {adr_request_due}.
    adr_window_lapsed:
      label: ADR window lapsed
      section: 30.11.3.5(b)
      notice:
        letter: true
        to: [coordinator, auditor]
        text: No request for ADR was recorded by the end of {adr_request_due}, so the case is closed.
    suspension_changed:
      label: Suspension changed
      section: 30.11.3.5(c)
      notice:
        letter: true
        to: [coordinator, auditor]
        text: A step in another case has changed this suspension.
    suspension_ended:
      label: Suspension ended
      section: 30.11.3.5(c)
      notice:
        letter: true
        to: [coordinator, auditor]
        text: The suspension in this case has ended. A suspension in any other case runs to its own end.

  clocks:
    response:
      label: Response
      section: 30.11.3.5(a)
      starts: opened
      business_days: response_days
      moved: {when: {event: response_extended, having: {authority: ferc_waiver}}, to: due}
      promised: {when: {event: response_extended, having: {authority: staff}}, to: due}
      met_by: responded
      dropped_by: withdrawn
      owed_by: coordinator
      remind_before: [early_reminder_days, last_reminder_days]
      reminder: response_reminded
      when_passed: response_missed
      reading: business_days
    information:
      label: More information
      section: 30.11.3.5(a)
      starts: information_requested
      repeats: true
      business_days: information_days
      met_by: information_provided
      dropped_by: [determined, withdrawn]
      owed_by: coordinator
      remind_before: [early_reminder_days, last_reminder_days]
      reading: follow_up
    determination:
      label: Determination
      section: 30.11.3.5(a)
      starts: responded
      business_days: determination_days
      restarted: {when: information_provided, only_if: answer_restarts_determination}
      met_by: determined
      dropped_by: withdrawn
      owed_by: auditor
      remind_before: [early_reminder_days, last_reminder_days]
      reminder: determination_reminded
      when_passed: determination_escalated
      reading: business_days
    adr_request:
      label: ADR request
      section: 30.11.3.5(b)
      starts: &failure {event: determined, having: {outcome: unsupported}}
      business_days: adr_request_days
      met_by: adr_requested
      owed_by: coordinator
      optional: true
      remind_before: [early_reminder_days, last_reminder_days]
      reminder: adr_request_reminded
      when_passed: adr_window_lapsed
      reading: business_days

  suspension:
    starts: *failure
    counts: escalation
    length: suspension_length
    end: suspension_end
    other_reading: adr_clock
    struck_out_by: determination_voided
    when_changed: suspension_changed
    when_ended: suspension_ended

  examples:
    - name: ADR upheld, with the days stopped while it was pending
      given:
        as_of: 2026-02-01T09:00:00-08:00
        cases:
          - &upheld
            id: A
            kind: reference_level_audit
            coordinator: SC1
            resource: UNIT 1
            events:
              - &opened {type: opened, at: 2025-11-21T10:00:00-08:00}
              - &responded {type: responded, at: 2025-12-02T16:30:00-08:00}
              - &failed {type: determined, at: 2025-12-15T14:00:00-08:00, outcome: unsupported}
              - &disputed {type: adr_requested, at: 2025-12-19T14:00:00-08:00}
              - {type: adr_resolved, at: 2026-01-28T14:00:00-08:00, outcome: upheld}
      gives:
        A:
          status: closed
          deadlines:
            response: {due: 2025-12-02, state: met}
            determination: {due: 2025-12-16, state: met}
            adr_request: {due: 2025-12-22, state: met}
          suspension: {days: 60, ends: 2026-03-25T14:00:00-07:00, other_reading: {ends: 2026-02-13T14:00:00-08:00}}
    - name: overturning the first failure shortens the second
      given:
        as_of: 2026-02-01T09:00:00-08:00
        cases:
          - <<: *upheld
            events:
              - *opened
              - *responded
              - *failed
              - *disputed
              - {type: adr_resolved, at: 2026-01-28T14:00:00-08:00, outcome: overturned}
          - <<: *upheld
            id: B
            resource: UNIT 2
            events: [*opened, {type: determined, at: 2026-01-05T09:00:00-08:00, outcome: unsupported}]
      gives:
        A: {suspension: {ends: 2026-01-28T14:00:00-08:00, active: false}}
        B: {suspension: {days: 60, ends: 2026-03-06T09:00:00-08:00, active: true}}
    - name: an outcome entered as overturned is corrected to upheld
      given:
        as_of: 2026-02-01T09:00:00-08:00
        cases:
          - <<: *upheld
            events:
              - *opened
              - *responded
              - *failed
              - *disputed
              - {type: adr_resolved, at: 2026-01-29T09:00:00-08:00, outcome: overturned}
              - type: adr_corrected
                at: 2026-01-30T09:00:00-08:00
                outcome: upheld
                took_effect_at: 2026-01-28T14:00:00-08:00
                reason: The wrong outcome was chosen.
      gives:
        A: {status: closed, suspension: {ends: 2026-03-25T14:00:00-07:00, active: true}}
    - name: ADR cannot be requested once the sixth Business Day has begun
      given:
        as_of: 2026-01-01T00:00:00-08:00
        cases:
          - <<: *upheld
            events: [*opened, *responded, *failed, {type: adr_requested, at: 2025-12-23T00:00:00-08:00}]
      refused: late-adr-request

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, awaiting_response, under_review, adr_window, adr_pending, closed]}
    rules:
      - id: audit-is-withdrawn
        section: 30.11.3.5(a)
        when: {withdrawn: true}
        then: {status: closed}
        because: The audit was withdrawn on {withdrawn_at}, so the case is closed with no determination.
        reading: withdrawal
      - id: adr-has-ended
        section: 30.11.3.5(b)
        when: {adr_resolved: true}
        then: {status: closed}
        because: "ADR has ended, so the case is closed. Its outcome: {adr_resolved_outcome}."
      - id: adr-is-pending
        section: 30.11.3.5(b)
        when: {adr_requested: true}
        then: {status: adr_pending}
        because: ADR was requested on {adr_requested_at} and has no outcome yet.
      - id: adr-may-be-requested
        section: 30.11.3.5(b)
        when: {adr_request_clock: open}
        then: {status: adr_window}
        because: The determination is “unsupported”, and the coordinator may still ask for ADR.
      - id: determination-is-final
        section: 30.11.3.5(b)
        when: {determined: true}
        then: {status: closed}
        because: The determination is “{determined_outcome}” and no ADR is open to it, so the case is closed.
      - id: staff-are-reviewing
        section: 30.11.3.5(a)
        when: {responded: true}
        then: {status: under_review}
        because: The response arrived on {responded_at}, and staff have not yet issued a determination.
      - id: response-is-awaited
        section: 30.11.3.5(a)
        when: {opened: true}
        then: {status: awaiting_response}
        because: The audit was opened on {opened_at}, and no response has been submitted.
        reading: silence
      - id: audit-not-opened
        section: 30.11.3.5(a)
        when: {opened: false}
        then: {status: not_opened}
        because: The audit has not been opened.
    usually:
      opened: true
      responded: false
      withdrawn: false
      determined: false
      adr_requested: false
      adr_resolved: false
      adr_request_clock: not_started
    examples:
      - {name: withdrawn, given: {withdrawn: true}, gives: {status: closed}}
      - {name: nothing has happened, given: {opened: false}, gives: {status: not_opened}}
      - {name: just opened, gives: {status: awaiting_response}}
      - {name: answered, given: {responded: true}, gives: {status: under_review}}
      - {name: found supported, given: {determined: true}, gives: {status: closed}}
      - {name: just failed, given: {determined: true, adr_request_clock: open}, gives: {status: adr_window}}
      - {name: not disputed in time, given: {determined: true, adr_request_clock: lapsed}, gives: {status: closed}}
      - {name: disputed, given: {determined: true, adr_requested: true}, gives: {status: adr_pending}}
      - {name: dispute over, given: {adr_requested: true, adr_resolved: true}, gives: {status: closed}}

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: determination-waits-for-response
        section: 30.11.3.5(a)
        when: {action: [determination_drafted, determined], response_clock: open}
        because: The coordinator has not responded and has until the end of {response_due} to do so.
        reading: silence
      - id: late-adr-request
        section: 30.11.3.5(b)
        when: {action: adr_requested, adr_request_clock: lapsed}
        because: ADR had to be requested within {adr_request_days} Business Days, by the end of {adr_request_due}.
      - id: determination-waits-as-promised
        section: 30.11.3.5(a)
        when: {action: [determination_drafted, determined], response_clock: missed, today: {at_most: response_promised}}
        because: The coordinator has not responded, and staff have promised to wait until the end of {response_promised}.
        reading: more_time
      - id: no-information-is-owed
        section: 30.11.3.5(a)
        when: {action: information_provided, information_clock: {not: [open, missed]}}
        because: No request for more information is waiting for an answer.
        reading: follow_up
      - id: no-determination-to-mend
        section: 30.11.3.5(a)
        when: {action: [determination_corrected, void_proposed], determined: false}
        because: The case has no determination to mend.
      - id: adr-outcome-governs
        section: 30.11.3.5(b)
        when: {action: [void_proposed, determination_voided], adr_resolved: true}
        because: ADR has ended, and staff cannot strike out a determination on which it has ruled.
        reading: struck_out
    usually:
      today: 2025-12-08
      response_clock: met
      information_clock: not_started
      adr_request_clock: not_started
      determined: false
      adr_resolved: false
    examples:
      - name: on the promised day
        given: {action: determined, response_clock: missed, response_promised: 2025-12-08}
        fires: [determination-waits-as-promised]
      - {name: the day after it, given: {action: determined, response_clock: missed, response_promised: 2025-12-07}, fires: []}
      - {name: an answer to nothing, given: {action: information_provided}, fires: [no-information-is-owed]}
      - {name: a late answer, given: {action: information_provided, information_clock: missed}, fires: []}
      - {name: nothing to correct, given: {action: determination_corrected}, fires: [no-determination-to-mend]}
      - {name: after ADR, given: {action: determination_voided, adr_resolved: true}, fires: [adr-outcome-governs]}
      - {name: too early, given: {action: determined, response_clock: open}, fires: [determination-waits-for-response]}
      - {name: after silence, given: {action: determined, response_clock: missed}, fires: []}
      - {name: a late response is accepted, given: {action: responded, response_clock: missed}, fires: []}
      - {name: ADR in time, given: {action: adr_requested, adr_request_clock: open}, fires: []}
      - {name: ADR too late, given: {action: adr_requested, adr_request_clock: lapsed}, fires: [late-adr-request]}

  opening:
    title: What one case may cover
    match: all
    rules:
      - id: one-coordinator-and-resource
        section: 30.11.3.5(a)
        when: [{coordinators_named: {not: 1}}, {resources_named: {not: 1}}]
        because: A case covers one or more requests, all made by one coordinator for one resource.
      - id: refused-request-has-no-audit
        section: 30.11.3.5(a)
        when: {refused_requests: {above: 0}}
        because: A request that was refused changed no Reference Level, so there is nothing to audit.
        reading: control
      - id: request-already-under-audit
        section: 30.11.3.5(a)
        when: {requests_in_open_cases: {above: 0}}
        because: "A request that you chose is already in a case that is not closed: {open_cases}."
        reading: one_audit
      - id: request-already-failed
        section: 30.11.3.5(c)
        when: {requests_already_failed: {above: 0}}
        because: A request that you chose was in a case found unsupported, and that determination stands.
        reading: one_audit
    usually:
      {coordinators_named: 1, resources_named: 1, refused_requests: 0, requests_in_open_cases: 0, requests_already_failed: 0}
    examples:
      - {name: fresh requests for one resource, fires: []}
      - {name: two resources, given: {resources_named: 2}, fires: [one-coordinator-and-resource]}
      - {name: two coordinators, given: {coordinators_named: 2}, fires: [one-coordinator-and-resource]}
      - {name: a refused request, given: {refused_requests: 1}, fires: [refused-request-has-no-audit]}
      - {name: opened twice, given: {requests_in_open_cases: 1}, fires: [request-already-under-audit]}
      - {name: failed before, given: {requests_already_failed: 1}, fires: [request-already-failed]}

  more_time:
    title: Recording more time for the response
    match: all
    rules:
      - id: more-time-is-later
        section: 30.11.3.5(a)
        when:
          - {response_extended_authority: ferc_waiver, response_extended_due: {below: response_due}}
          - {response_extended_authority: staff, response_extended_due: {at_most: response_due}}
        because: The response is already due by the end of {response_due}, so {response_extended_due} gives no more time.
        reading: more_time
      - id: nothing-to-wait-for
        section: 30.11.3.5(a)
        when: {response_extended_authority: staff, responded: true}
        because: The response has arrived, so staff have nothing to wait for.
        reading: more_time
    usually: {response_extended_authority: staff, response_extended_due: 2025-12-09, response_due: 2025-12-02, responded: false}
    examples:
      - {name: a promise of a week, fires: []}
      - {name: an earlier day, given: {response_extended_due: 2025-12-01}, fires: [more-time-is-later]}
      - {name: a promise after the response, given: {responded: true}, fires: [nothing-to-wait-for]}
      - {name: a waiver after the response, given: {responded: true, response_extended_authority: ferc_waiver}, fires: []}

  dropping:
    title: Dropping a request from the audit
    match: all
    rules:
      - id: last-request-stays
        section: 30.11.3.5(a)
        when: {requests_left: 0}
        because: That would leave the audit with no request. Withdraw the audit instead.
        reading: withdrawal
    examples:
      - {name: one of two, given: {requests_left: 1}, fires: []}
      - {name: the only one, given: {requests_left: 0}, fires: [last-request-stays]}

  drafting:
    title: Drafting a determination
    match: all
    rules:
      - id: departure-needs-a-reason
        section: 30.11.3.5(a)
        when:
          - {departure_explained: false, proposed_outcome: supported, recommendation: {not: supported}}
          - {departure_explained: false, proposed_outcome: unsupported, recommendation: {not: unsupported}}
        because: The rules recommend “{recommendation}”. Give your reason for deciding “{proposed_outcome}”.
        reading: control
      - id: request-departure-needs-a-reason
        section: 30.11.3.5(a)
        when: {departure_explained: false, departing_requests: {above: 0}}
        because: "Give your reason for departing from the rules' result on: {unexplained_requests}."
        reading: control
    usually: {proposed_outcome: supported, departure_explained: false}
    examples:
      - name: the recommended outcome, on another request
        given: {recommendation: unsupported, proposed_outcome: unsupported, departing_requests: 2}
        fires: [request-departure-needs-a-reason]
      - {name: following the rules, given: {recommendation: supported}, fires: []}
      - {name: departing in silence, given: {recommendation: unsupported}, fires: [departure-needs-a-reason]}
      - {name: departing with a reason, given: {recommendation: unsupported, departure_explained: true}, fires: []}
      - name: deciding on incomplete facts
        given: {recommendation: needs_review, proposed_outcome: unsupported}
        fires: [departure-needs-a-reason]

  returning:
    title: Returning a draft
    match: all
    rules:
      - id: no-draft-to-return
        section: 30.11.3.5(a)
        when: {draft_is_waiting: false}
        because: No draft is waiting for a countersignature.
        reading: control
    examples:
      - {name: a draft waits, given: {draft_is_waiting: true}, fires: []}
      - {name: already returned, given: {draft_is_waiting: false}, fires: [no-draft-to-return]}

  countersigning:
    title: Countersigning a determination
    match: all
    rules:
      - id: countersignature-needs-a-draft
        section: 30.11.3.5(a)
        when: {determination_drafted: false}
        because: There is no draft determination to countersign.
        reading: control
      - id: returned-draft-is-not-signed
        section: 30.11.3.5(a)
        when: {determination_drafted: true, draft_is_waiting: false}
        because: This draft was returned. A new one is needed.
        reading: control
      - id: edit-voids-countersignature
        section: 30.11.3.5(a)
        when: {determination_drafted: true, signs_latest_draft: false}
        because: The draft that you signed is not the latest one. Read the current draft, then countersign that.
        reading: control
      - id: drafter-cannot-countersign
        section: 30.11.3.5(a)
        when: {signs_own_draft: true}
        because: You wrote this draft, so another audit lead must countersign it.
        reading: control
      - id: draft-overtaken-by-the-record
        section: 30.11.3.5(a)
        when: {record_changed_since_draft: true}
        because: Since this draft, the response has arrived or the rules' recommendation has changed. Draft it again.
        reading: control
    usually: {determination_drafted: true, signs_latest_draft: true, signs_own_draft: false, record_changed_since_draft: false}
    examples:
      - {name: a second person signs the current draft, fires: []}
      - {name: no draft, given: {determination_drafted: false}, fires: [countersignature-needs-a-draft]}
      - {name: edited since it was read, given: {signs_latest_draft: false}, fires: [edit-voids-countersignature]}
      - {name: returned, given: {draft_is_waiting: false}, fires: [returned-draft-is-not-signed]}
      - {name: own draft, given: {signs_own_draft: true}, fires: [drafter-cannot-countersign]}
      - {name: new evidence, given: {record_changed_since_draft: true}, fires: [draft-overtaken-by-the-record]}

  striking_out:
    title: Striking out a determination takes two people
    match: all
    rules:
      - id: striking-out-needs-a-proposal
        section: 30.11.3.5(a)
        when: {proposer: nobody}
        because: Another member of the audit staff must first propose to strike out the determination.
        reading: struck_out
      - id: proposer-cannot-strike-out
        section: 30.11.3.5(a)
        when: {proposer: same_person}
        because: You proposed this, so another audit lead must confirm it.
        reading: struck_out
    examples:
      - {name: two people, given: {proposer: another_person}, fires: []}
      - {name: no proposal, given: {proposer: nobody}, fires: [striking-out-needs-a-proposal]}
      - {name: one person, given: {proposer: same_person}, fires: [proposer-cannot-strike-out]}

  adr_receipt:
    title: When an ADR request was received
    match: all
    rules:
      - id: letter-needs-time-of-receipt
        section: 30.11.3.5(b)
        when: {role: {not: coordinator}, receipt_time_given: false}
        because: Staff record an ADR request only when it came by letter. Give the time at which it was received.
        reading: control
      - id: coordinator-cannot-backdate
        section: 30.11.3.5(b)
        when: {role: coordinator, receipt_time_given: true}
        because: Your request for ADR counts from the moment that you submit it. It cannot be given another time.
        reading: control
    examples:
      - {name: filed by the coordinator, given: {role: coordinator, receipt_time_given: false}, fires: []}
      - {name: a letter, given: {role: auditor, receipt_time_given: true}, fires: []}
      - {name: an undated letter, given: {role: auditor, receipt_time_given: false}, fires: [letter-needs-time-of-receipt]}
      - {name: backdated, given: {role: coordinator, receipt_time_given: true}, fires: [coordinator-cannot-backdate]}

  adr_independence:
    title: Who may record, correct or strike out an ADR outcome
    match: all
    rules:
      - id: decider-cannot-record-adr
        section: 30.11.3.5(b)
        when: {decided_the_case: true}
        because: You drafted or countersigned this determination, so another ADR administrator must deal with its outcome.
        reading: control
    examples:
      - {name: took no part in the determination, given: {decided_the_case: false}, fires: []}
      - {name: decided it in an earlier role, given: {decided_the_case: true}, fires: [decider-cannot-record-adr]}

  escalation:
    title: Whether the coordinator's earlier unsupported determination counts against a later one
    match: first
    gives: {counts: boolean}
    rules:
      - id: overturned-failure-does-not-count
        section: 30.11.3.5(c)(2)
        when: {adr_resolved_outcome: overturned}
        then: {counts: false}
        because: its determination was overturned on {adr_resolved_at}, so it does not count.
        reading: overturned
      - id: other-resource-does-not-count
        section: 30.11.3.5(c)(2)
        when: {escalation_scope: resource, same_resource: false}
        then: {counts: false}
        because: it concerns another resource, so it does not count.
        reading: escalation
      - id: earlier-failure-counts
        section: 30.11.3.5(c)(2)
        when: [{escalation_scope: coordinator}, {same_resource: true}]
        then: {counts: true}
        because: its unsupported determination of {determined_at} stands, so it counts.
        reading: escalation
    usually: {same_resource: false}
    examples:
      - {name: any resource of the coordinator, gives: {counts: true}}
      - {name: upheld, given: {adr_resolved_outcome: upheld}, gives: {counts: true}}
      - {name: overturned, given: {adr_resolved_outcome: overturned}, gives: {counts: false}}
      - {name: by resource and another one, parameters: {escalation_scope: resource}, gives: {counts: false}}
      - name: by resource and the same one
        parameters: {escalation_scope: resource}
        given: {same_resource: true}
        gives: {counts: true}

  suspension_length:
    title: How long the suspension is
    gives: {days: integer}
    rules:
      - id: first-failure-suspends
        section: 30.11.3.5(c)(1)
        when: {standing_earlier_failures: 0}
        then: {days: first_suspension_days}
        because: No earlier determination counts, so the suspension lasts {first_suspension_days} days.
      - id: repeat-failure-suspends-longer
        section: 30.11.3.5(c)(2)
        when: {standing_earlier_failures: {at_least: 1}}
        then: {days: repeat_suspension_days}
        because: An earlier failure has not been overturned, which makes this suspension {repeat_suspension_days} days.
        reading: escalation
    examples:
      - {name: first failure, given: {standing_earlier_failures: 0}, gives: {days: 60}}
      - {name: second failure, given: {standing_earlier_failures: 1}, gives: {days: 180}}
      - {name: third failure, given: {standing_earlier_failures: 2}, gives: {days: 180}}

  suspension_end:
    title: What ADR does to the end of the suspension
    gives:
      open_ended: {type: boolean, optional: true}
      paused_from: {type: instant, optional: true}
      paused_until: {type: instant, optional: true}
      not_before: {type: instant, optional: true}
      lifted_at: {type: instant, optional: true}
    rules:
      - id: days-run-from-the-notice
        section: 30.11.3.5(c)
        when: {adr_requested: false}
        because: The days run from the notice of {determined_at}.
        reading: suspension_time
      - id: bar-holds-during-adr
        section: 30.11.3.5(b)
        when: {adr_requested: true, adr_resolved: false}
        then: {open_ended: true}
        because: ADR is pending, so the suspension holds and has no end date yet.
      - id: adr-tolls-the-days
        section: 30.11.3.5(b)
        when: {adr_resolved_outcome: [upheld, withdrawn], adr_clock: toll}
        then: {paused_from: adr_requested_at, paused_until: adr_resolved_at}
        because: The days stopped at the ADR request of {adr_requested_at}, and the rest run from {adr_resolved_at}.
        reading: adr_clock
      - id: days-run-during-adr
        section: 30.11.3.5(b)
        when: {adr_resolved_outcome: [upheld, withdrawn], adr_clock: concurrent}
        then: {not_before: adr_resolved_at}
        because: The days kept running during ADR. The suspension ends with them, but not before the outcome of {adr_resolved_at}.
        reading: adr_clock
      - id: overturning-lifts-the-bar
        section: 30.11.3.5(b)
        when: {adr_resolved_outcome: overturned}
        then: {lifted_at: adr_resolved_at}
        because: ADR overturned the determination on {adr_resolved_at}, which lifts the suspension.
        reading: overturned
    usually:
      adr_requested: true
      adr_requested_at: &requested 2025-12-19T14:00:00-08:00
      adr_resolved: true
      adr_resolved_at: &resolved 2026-01-28T14:00:00-08:00
    examples:
      - {name: no ADR, given: {adr_requested: false, adr_resolved: false}, fires: [days-run-from-the-notice]}
      - {name: pending, given: {adr_resolved: false}, gives: {open_ended: true}}
      - {name: withdrawn, given: {adr_resolved_outcome: withdrawn}, gives: {paused_from: *requested, paused_until: *resolved}}
      - name: upheld, running concurrently
        parameters: {adr_clock: concurrent}
        given: {adr_resolved_outcome: upheld}
        gives: {not_before: *resolved}
      - {name: overturned, given: {adr_resolved_outcome: overturned}, gives: {lifted_at: *resolved}}

  document_match:
    title: Whether a request is tested against a document
    match: first
    gives: {matches: boolean}
    rules:
      - id: auditor-sets-document-aside
        section: 30.11.3.5(a)
        when: {linked_by_auditor: false}
        then: {matches: false}
        because: The auditor has ruled that it does not concern this request.
        reading: matching
      - id: auditor-links-document
        section: 30.11.3.5(a)
        when: {linked_by_auditor: true}
        then: {matches: true}
        because: The auditor has linked it to this request.
        reading: matching
      - id: line-covers-trading-day
        section: Appendix A
        when: {covers_trading_day: true}
        then: {matches: true}
        because: It prices gas for the Trading Day.
        reading: matching
      - id: coordinator-links-document
        section: 30.11.3.5(a)
        when: {linked_by_coordinator: true}
        then: {matches: true}
        because: The coordinator has linked it to this request.
        reading: matching
      - id: gas-days-not-known
        section: Appendix A
        when: {covers_trading_day: unknown, linked_by_coordinator: unknown}
        then: {matches: true}
        because: Its gas days are not all known, so it may concern this request.
        reading: matching
      - id: document-is-for-other-requests
        section: Appendix A
        when: [{covers_trading_day: false}, {linked_by_coordinator: false}]
        then: {matches: false}
        because: It prices other gas days, or the coordinator offers it for other requests.
        reading: matching
    examples:
      - {name: a weekend package and its Sunday, given: {covers_trading_day: true}, gives: {matches: true}}
      - {name: another week's invoice, given: {covers_trading_day: false}, gives: {matches: false}}
      - {name: set aside, given: {covers_trading_day: true, linked_by_auditor: false}, gives: {matches: false}}
      - {name: linked by the auditor, given: {covers_trading_day: false, linked_by_auditor: true}, gives: {matches: true}}
      - {name: linked by the coordinator, given: {covers_trading_day: false, linked_by_coordinator: true}, gives: {matches: true}}
      - {name: not described, gives: {matches: true}}
      - {name: not described and offered for another request, given: {linked_by_coordinator: false}, gives: {matches: false}}

  # The documentation tests. Each decision from here on that gives a `result` is one, but for all_tests. A test that
  # reads a fact about a document or a line is run on each matching document, and any other once on the request.
  calculation_and_document:
    title: 1. A calculation and a qualifying document
    match: first
    gives: &finding
      result: {choices: [pass, fail, needs_review]}
    rules:
      - id: no-cost-calculation
        section: 30.11.3.5(a)
        when: {calculations: 0}
        then: {result: fail}
        because: No cost calculation was submitted.
      - id: calculation-and-document-submitted
        section: 30.11.3.5(a)
        when: {qualifying_documents: {at_least: 1}}
        then: {result: pass}
        because: The cost calculation was submitted, and at least one document passes every test.
      - id: documents-still-undecided
        section: 30.11.3.5(a)
        when: {undecided_documents: {at_least: 1}}
        then: {result: needs_review}
        because: No document passes every test yet, but at least one may once its missing facts are known.
      - id: no-document-for-the-day
        section: 30.11.3.5(a)
        when: {matching_documents: 0}
        then: {result: fail}
        because: No document gives a usable gas price for {trading_day}.
        reading: matching
      - id: no-qualifying-document
        section: 30.11.3.5(a)
        when: {qualifying_documents: 0}
        then: {result: fail}
        because: No document that was submitted qualifies.
    usually: {trading_day: 2024-01-22, calculations: 1, matching_documents: 1, qualifying_documents: 0, undecided_documents: 0}
    examples:
      - {name: both, given: {qualifying_documents: 1}, gives: {result: pass}}
      - {name: no calculation, given: {calculations: 0, qualifying_documents: 1}, gives: {result: fail}}
      - {name: a doubtful document, given: {undecided_documents: 1}, gives: {result: needs_review}}
      - {name: only a document that fails, gives: {result: fail}}
      - {name: nothing for the day, given: {matching_documents: 0}, fires: [no-document-for-the-day]}

  document_kind:
    title: 2. A kind of document that counts
    gives: *finding
    rules:
      - id: listed-kind-of-document
        section: Appendix A
        when: {kind: [quote, invoice, failed_bid]}
        then: {result: pass}
        because: Its kind, {kind}, is one that the tariff lists.
      - id: other-kind-accepted
        section: Appendix A
        when: {kind: other, accepted_by_auditor: true}
        then: {result: pass}
        because: The auditor accepts it as appropriate evidence of fuel cost.
      - id: other-kind-rejected
        section: Appendix A
        when: {kind: other, accepted_by_auditor: false}
        then: {result: fail}
        because: It is not of a listed kind, and the auditor does not accept it.
      - id: other-kind-undecided
        section: Appendix A
        when: {kind: other, accepted_by_auditor: unknown}
        then: {result: needs_review}
        because: It is not of a listed kind. The auditor must say whether it is accepted.
    examples:
      - {name: a quote, given: {kind: quote}, gives: {result: pass}}
      - {name: a failed bid, given: {kind: failed_bid}, gives: {result: pass}}
      - {name: accepted, given: {kind: other, accepted_by_auditor: true}, gives: {result: pass}}
      - {name: rejected, given: {kind: other, accepted_by_auditor: false}, gives: {result: fail}}
      - {name: not yet judged, given: {kind: other}, gives: {result: needs_review}}

  existed_in_time:
    title: 3. It existed when the request was made
    match: first
    gives: *finding
    rules:
      - id: receipt-proves-it-existed
        section: Appendix A
        when: {lodged_at: {at_most: submitted_at}}
        then: {result: pass}
        because: Its SHA-256 matches a locker receipt of {lodged_at}, which proves that it existed at the request.
      - id: document-came-first
        section: Appendix A
        when: {made_no_later_than: {at_most: submitted_at}}
        then: {result: pass}
        because: It existed by {made_no_later_than}, and the request was submitted on {submitted_at}.
      - id: document-came-later
        section: Appendix A
        when: {made_no_earlier_than: {above: submitted_at}}
        then: {result: fail}
        because: It was made after the request of {submitted_at}.
      - id: document-time-unknown
        section: Appendix A
        when: {made_no_later_than: [unknown, {above: submitted_at}]}
        then: {result: needs_review}
        because: Its date ({dated}) does not show that it existed at {submitted_at}. Its date and time are needed.
    usually: {submitted_at: &submitted 2024-01-12T09:00:00-08:00}
    examples:
      - {name: at the same instant, given: {made_no_later_than: *submitted}, gives: {result: pass}}
      - {name: a second later, given: {made_no_earlier_than: 2024-01-12T09:00:01-08:00}, gives: {result: fail}}
      - name: the same day, with no time
        given: {made_no_earlier_than: 2024-01-12T00:00:00-08:00, made_no_later_than: 2024-01-13T00:00:00-08:00}
        gives: {result: needs_review}
      - {name: undated, gives: {result: needs_review}}
      - {name: undated but lodged with the request, given: {lodged_at: *submitted}, gives: {result: pass}}
      - {name: lodged too late to prove it, given: {lodged_at: 2024-01-12T09:00:01-08:00}, gives: {result: needs_review}}

  procurement_period:
    title: 4. It prices the right procurement
    match: first
    gives: *finding
    rules:
      - id: prices-another-gas-day
        section: Appendix A
        when: {gas_day: {not: trading_day}}
        then: {result: fail}
        because: It prices gas for {gas_day}, but the request is for {trading_day}.
        reading: gas_day
      - id: priced-too-early
        section: Appendix A
        when: {dated: {below: last_gas_trading_day}}
        then: {result: fail}
        because: It is dated {dated}, before {last_gas_trading_day}, the last standard gas trading day for this request.
        reading: gas_day
      - id: priced-too-late
        section: Appendix A
        when: [{market: DAM, dated: {above: day_before}}, {market: RTM, dated: {above: trading_day}}]
        then: {result: fail}
        because: It is dated {dated}, too late to price procurement for the {market} on {trading_day}.
      - id: procurement-dates-unknown
        section: Appendix A
        when: [{dated: unknown}, {gas_day: unknown}]
        then: {result: needs_review}
        because: Both its date ({dated}) and its gas day ({gas_day}) are needed.
      - id: prices-current-procurement
        section: Appendix A
        when: {gas_day: trading_day, dated: {at_least: last_gas_trading_day}}
        then: {result: pass}
        because: Dated {dated}, it prices gas for {gas_day}, which is current procurement for the {market}.
        reading: gas_day
    usually:  # a Monday, whose last standard gas trading day is the Friday
      {market: DAM, trading_day: 2024-01-22, day_before: 2024-01-21, last_gas_trading_day: 2024-01-19, gas_day: 2024-01-22}
    examples:
      - {name: Friday for Monday, given: {dated: 2024-01-19}, gives: {result: pass}}
      - {name: Thursday for Monday, given: {dated: 2024-01-18}, gives: {result: fail}}
      - {name: same-day gas for the day-ahead market, given: {dated: 2024-01-22}, gives: {result: fail}}
      - {name: same-day gas in real time, given: {dated: 2024-01-22, market: RTM}, gives: {result: pass}}
      - {name: the day after, given: {dated: 2024-01-23, market: RTM}, gives: {result: fail}}
      - {name: a hedge for later, given: {dated: 2024-01-19, gas_day: 2024-01-25}, gives: {result: fail}}
      - {name: no gas day, given: {dated: 2024-01-19, gas_day: null}, gives: {result: needs_review}}

  document_price:
    title: 5. Its price supports the claim
    match: first
    gives: *finding
    rules:
      - id: price-not-above-caiso
        section: 30.11.2.2
        when: {price: {at_most: caiso_price}}
        then: {result: fail}
        because: Its price of {price} does not exceed the {caiso_price} that CAISO used.
      - id: price-below-claim
        section: 30.11.2.2
        when: {price: {below: claimed_price}}
        then: {result: fail}
        because: Its price of {price} does not cover the {claimed_price} claimed.
      - id: price-supports-claim
        section: 30.11.2.2
        when: {price: {above: caiso_price, at_least: claimed_price}}
        then: {result: pass}
        because: Its price of {price} exceeds CAISO's {caiso_price} and covers the {claimed_price} claimed.
      - id: a-price-is-unknown
        section: 30.11.2.2
        when: [{price: unknown}, {caiso_price: unknown}, {claimed_price: unknown}]
        then: {result: needs_review}
        because: "Three prices are needed: the document's ({price}), CAISO's ({caiso_price}) and the claim's ({claimed_price})."
    usually: {caiso_price: 2.50, claimed_price: 3.50}
    examples:
      - {name: exactly the price claimed, given: {price: 3.50}, gives: {result: pass}}
      - {name: a cent short, given: {price: 3.49}, gives: {result: fail}}
      - {name: no more than CAISO used, given: {price: 2.50, claimed_price: 2.50}, gives: {result: fail}}
      - {name: CAISO's price unknown, given: {price: 3.50, caiso_price: null}, gives: {result: needs_review}}

  amount_requested:
    title: 6. The amount follows the cost formula
    match: first
    gives: *finding
    rules:
      - id: amount-within-cost
        section: 30.11.3.2
        when: {requested_amount: {at_most: recomputed_cost}}
        then: {result: pass}
        because: The {requested_amount} requested is no more than the recomputed cost of {recomputed_cost}.
      - id: amount-applies-the-multiplier
        section: 30.11.3.1
        when: {requested_amount: {above: recomputed_cost}, distance_from_multiplied_cost: {at_most: multiplier_tolerance}}
        then: {result: fail}
        because: >-
          The {requested_amount} requested is the cost with the {multiplier_percent}% multiplier applied, which a
          request must leave out. The recomputed cost is {recomputed_cost}.
        reading: multiplier
      - id: amount-above-cost
        section: 30.11.3.2
        when: {requested_amount: {above: recomputed_cost}}
        then: {result: fail}
        because: The {requested_amount} requested exceeds the cost of {recomputed_cost}, which takes no multiplier.
      - id: cost-not-recomputed
        section: 30.11.3.2
        when: {recomputed_cost: unknown}
        then: {result: needs_review}
        because: The cost at the documented price is not known.
    usually: {requested_amount: 380, recomputed_cost: 380}
    examples:
      - {name: at cost, gives: {result: pass}}
      - {name: a cent above, given: {requested_amount: 380.01}, gives: {result: fail}}
      - name: multiplied, and two cents off
        given: {requested_amount: 475.02, distance_from_multiplied_cost: 0.02, multiplier_percent: 125}
        fires: [amount-applies-the-multiplier]
      - name: three cents off
        given: {requested_amount: 475.03, distance_from_multiplied_cost: 0.03}
        fires: [amount-above-cost]
      - {name: not recomputed, given: {recomputed_cost: null}, gives: {result: needs_review}}

  no_imbalance_penalty:
    title: 7. No gas imbalance penalty
    gives: *finding
    rules:
      - id: claim-is-free-of-penalties
        section: 30.11.2.1
        when: {includes_imbalance_penalty: false}
        then: {result: pass}
        because: The claim holds no gas imbalance penalty.
      - id: claim-holds-a-penalty
        section: 30.11.2.1
        when: {includes_imbalance_penalty: true}
        then: {result: fail}
        because: The claim holds a gas imbalance penalty, which a request may not recover.
      - id: penalties-not-checked
        section: 30.11.2.1
        when: {includes_imbalance_penalty: unknown}
        then: {result: needs_review}
        because: The auditor has not yet said whether the claim holds a gas imbalance penalty.
    examples:
      - {name: none, given: {includes_imbalance_penalty: false}, gives: {result: pass}}
      - {name: included, given: {includes_imbalance_penalty: true}, gives: {result: fail}}
      - {name: not checked, gives: {result: needs_review}}

  not_denied_before:
    title: 8. Not used for a denied manual request
    gives: *finding
    rules:
      - id: document-is-new
        section: 30.11.3.1
        when: {backed_denied_request: false}
        then: {result: pass}
        because: It did not back a manual request that CAISO denied.
      - id: document-was-denied-before
        section: 30.11.3.1
        when: {backed_denied_request: true}
        then: {result: fail}
        because: It backed a manual request that CAISO had already denied.
      - id: earlier-use-not-checked
        section: 30.11.3.1
        when: {backed_denied_request: unknown}
        then: {result: needs_review}
        because: The auditor has not yet said whether it backed a manual request that CAISO denied.
    examples:
      - {name: new, given: {backed_denied_request: false}, gives: {result: pass}}
      - {name: reused, given: {backed_denied_request: true}, gives: {result: fail}}
      - {name: not checked, gives: {result: needs_review}}

  all_tests:
    title: A document or a request, on all its tests
    gives: *finding
    rules:
      - id: every-test-passes
        section: 30.11.3.5(a)
        when: &all_pass {passed: {at_least: 1}, failed: 0, undecided: 0}
        then: {result: pass}
        because: Every test passes.
      - id: a-test-fails
        section: 30.11.3.5(a)
        when: &any_fail {failed: {at_least: 1}}
        then: {result: fail}
        because: At least one test fails.
      - id: a-test-is-undecided
        section: 30.11.3.5(a)
        when: &in_doubt [{failed: 0, undecided: {at_least: 1}}, {failed: 0, passed: 0}]
        then: {result: needs_review}
        because: No test fails, but a fact is missing.
    usually: &one_pass {passed: 1, failed: 0, undecided: 0}
    examples:
      - {name: all pass, gives: {result: pass}}
      - {name: a failure outweighs a doubt, given: {failed: 1, undecided: 1}, gives: {result: fail}}
      - {name: a doubt, given: {undecided: 1}, gives: {result: needs_review}}

  recommendation:
    title: What the rules recommend for the case
    gives:
      recommendation: {choices: [supported, unsupported, needs_review]}
    rules:
      - id: recommend-supported
        section: 30.11.3.5(a)
        when: *all_pass
        then: {recommendation: supported}
        because: Every request passes every test.
      - id: recommend-unsupported
        section: 30.11.3.5(c)
        when: *any_fail
        then: {recommendation: unsupported}
        because: At least one request fails a test.
        reading: several_requests
      - id: recommend-review
        section: 30.11.3.5(a)
        when: *in_doubt
        then: {recommendation: needs_review}
        because: No request fails, but facts are missing.
    usually: *one_pass
    examples:
      - {name: all supported, gives: {recommendation: supported}}
      - {name: one of two fails, given: {failed: 1}, gives: {recommendation: unsupported}}
      - {name: one in doubt, given: {undecided: 1}, gives: {recommendation: needs_review}}
      - {name: nothing reviewed, given: {passed: 0}, gives: {recommendation: needs_review}}
