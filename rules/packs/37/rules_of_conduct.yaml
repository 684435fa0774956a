pack: rules_of_conduct
version: 1
title: Rules of Conduct investigation
short_title: Rules of Conduct
edition: Section 37, early edition (since amended)
effective: {starts: null}  # open start: our text gives no date
known_amendments:
  april_2024:
    starts: 2024-04-01
    section: "37"
    says: Section 37 was amended from April 1, 2024 (ER24-872). This result follows an earlier edition, and may differ.
  january_2025:
    starts: 2025-01-01
    section: "37"
    says: Section 37 was amended again from January 1, 2025 (ER25-54). This result does not follow that amendment.

readings:
  limits: >-
    The day of discovery, or of the violation, is day 0, and a period runs to the end of its last day. An investigation
    commences when its case is opened, and a sanction is assessed when it is put on a Settlement Statement.
  ferc: >-
    The days that FERC takes over a referral or an appeal are added to both limits. They bind the first assessment, even
    of an amount that FERC sets, but not FERC's later change to it, or a matter under 37.7.
  response: >-
    The 30 days are calendar days. They run to their end unless the participant says that its response is complete. A
    late response is accepted until the sanction is determined.
  results: >-
    The results include the facts and the sanction that they carry. A heavier sanction, or a longer delay, needs a new
    notice of results and a new time to respond, unless FERC has set the sanction.
  excuse: >-
    Staff decide on an excuse after it is claimed, and before the sanction is determined. The tariff gives no other
    period for that, so the date shown is the limit on assessing a sanction.
  revision: >-
    A sanction rests on the violations that stand. When they change it is determined again, and what was determined before
    stays on the record. It can fall at any time, and rise only within the time limits.
  participant: >-
    A ladder belongs to the Market Participant, whichever Scheduling Coordinator represented it. Cases concern the same
    participant if they give it the same name.

parameters:
  investigation_days: {type: integer, value: 90, section: 37.10.1}
  years_from_discovery: {type: integer, value: 1, section: 37.10.1}
  years_from_violation: {type: integer, value: 3, section: 37.10.1}
  days_to_respond: {type: integer, value: 30, section: 37.8.6}
  limit_reminder_days: {type: integer, value: 40, section: 37.10.1}
  last_reminder_days: {type: integer, value: 5, section: 37.8.6}
  ladder_scope: {choices: [participant, coordinator], value: participant, section: 37.9.1, reading: participant}

facts:
  # Only the service knows these.
  names_resource: {type: boolean, optional: true}
  worked_amount: {type: money, optional: true}
  needs_ferc_approval: {type: boolean, optional: true}
  as_shown: {type: boolean, optional: true}  # whether the sanction is the one that the audit lead read
  same_as_before: {type: boolean, optional: true}
  heavier_than_stated: {type: boolean, optional: true}  # than both the latest results and any sanction determined

procedure:
  prefix: ROC
  resource: optional
  statuses:
    not_opened: Not opened
    investigating: Investigating
    notified: Open for evidence
    awaiting_response: Awaiting response
    to_determine: To determine
    with_ferc: With FERC
    to_revise: To determine again
    to_assess: To settle
    awaiting_payment: Awaiting payment
    under_appeal: Under appeal
    closed: Closed
  status: case_status
  timing: timing
  findings: [owed, tolling]

  events:
    opened:
      label: Investigation opened
      section: 37.8.3
      by: &staff [auditor, audit_lead]
      during: [not_opened]
      action: Open a Rules of Conduct case
      intro: Open one case for each violation. If the investigation commenced before today, give that time in the last field.
      internal: true
      dated: true
      checks: [opening]
      fields: &matter
        rule:
          label: Rule of Conduct
          choices:
            - &order 37.2.1_operating_order
            - &curtailment 37.2.2_load_curtailment
            - &maintenance 37.2.3_maintenance_practices
            - &adequacy 37.2.4_resource_adequacy
            - 37.3.1_feasible_bids
            - &report 37.4.1_outage_report
            - &approval 37.4.2_outage_approval
            - &explanation 37.4.3_outage_explanation
            - 37.5.1_accurate_information
            - &meter 37.5.2_meter_data
            - &information 37.6.1_required_information
            - &investigation 37.6.2_investigation_information
            - &audit 37.6.3_audit_materials
            - &self_audit 37.6.3_self_audit
            - &manipulation 37.7_market_manipulation
        violation_date:
          type: date
          label: Date of the violation
          help: For late information, the day it was due. For meter data, the first Trading Day.
        discovered_on: {type: date, label: Date discovered}
        summary: {type: text, label: What happened}
        participant:
          type: text
          optional: true
          label: Market Participant
          help: Only if it is not the coordinator itself. Write it alike in each case, since it has its own ladders.
        source: {type: text, optional: true, label: Arises from, help: Such as the reference of an audit or a finding.}
    notice_given:
      label: Notice of investigation
      section: 37.8.4
      by: *staff
      during: [investigating, notified, with_ferc]
      action: Give notice to the coordinator
      intro: This shows the case to the coordinator and issues a letter. Contact any other Market Participant yourself.
      fields:
        details: {type: text, label: What is being investigated, help: In enough detail to allow a meaningful response.}
      notice:
        letter: true
        to: [coordinator]
        text: >-
          Audit staff are investigating a possible violation of the Rules of Conduct ({opened_rule}), dated
          {opened_violation_date}. You may present any facts or documents in this case.
    results_notified:
      label: Results of the investigation
      section: 37.8.6
      by: *staff
      during: [notified, awaiting_response, to_determine, to_revise, to_assess]
      action: Notify the results
      intro: >-
        This issues a letter with the facts entered and the sanction that they carry, and starts the time to respond.
        Enter the facts first, since a heavier sanction than the letter states needs a new letter and a new period.
      repeats: true
      fields:
        findings: text
      notice:
        letter: true
        to: [coordinator]
        text: >-
          These are the results of the investigation, and replace any earlier ones. They are not a determination. You
          may respond by the end of {response_due}.
    sanction_stated:
      label: Facts and sanction stated with the results
      section: 37.8.6
      fields:
        sanction: {choices: [penalty, warning, none], optional: true, label: Sanction proposed}
        amount: {type: money, optional: true, label: Penalty proposed}
        market_adjustment: {type: money, optional: true, label: Market adjustment proposed}
        late_until: {type: date, optional: true}
        facts: {type: text, optional: true}
    responded:
      label: Response to the findings
      section: 37.8.6
      by: [coordinator]
      by_letter: true
      during: [awaiting_response, to_determine, with_ferc, to_revise]
      action: Respond to the findings
      intro: Upload any documents first. You can add to your response until the sanction is determined.
      repeats: true
      fields:
        statement: {type: text, label: Response}
        complete:
          type: boolean
          optional: true
          label: This completes the response
          help: Yes gives up the rest of the time to respond, so the sanction may be determined at once.
      notice: {letter: true, to: [coordinator, auditor], text: "The response was received on {responded_at}."}
    response_period_ended:
      label: Time to respond ended
      section: 37.8.6
      notice: {to: [auditor], text: "The time to respond ended with {response_due}."}
    evidence_presented:
      label: Evidence presented
      section: 37.8.5
      by: [coordinator]
      by_letter: true
      during: [notified, awaiting_response, to_determine, with_ferc, to_revise]
      action: Present facts or claim an excuse
      repeats: true
      fields:
        statement: {type: text, label: Facts that staff should consider}
        excuse:
          optional: true
          label: Excuse claimed under 37.9.2
          choices: [uncontrollable_force, safety_or_licensing, emergency, conflicting_directive]
      notice: {to: [auditor], text: The coordinator has presented evidence in this case.}
    assessed:
      label: Penalty put on a statement
      section: 37.8.10
      by: *staff
      during: [to_assess, under_appeal, to_revise, awaiting_response, with_ferc]
      action: Record the Settlement Statement
      intro: The penalty counts as assessed from the time it is on a statement.
      dated: true
      checks: [assessing]
      fields:
        amount: {type: money, label: Whole penalty now on statements}
        statement: {type: text, optional: true, label: Statement}
      notice: {to: [coordinator], text: "The penalty of {assessed_amount} was put on a Settlement Statement on {assessed_on}."}
    paid:
      label: Payment received
      section: 37.9.3.2
      by: *staff
      during: [awaiting_payment, to_assess, to_revise, awaiting_response, with_ferc]
      action: Record payment
      dated: true
      repeats: true
      checks: [paying]
      fields:
        amount: {type: money, label: Penalty paid so far, help: With any earlier payments in this case.}
    order_facts_entered:
      label: Facts of the order entered
      section: 37.2.5
      by: *staff
      during: &unsettled [investigating, notified, awaiting_response, to_determine, with_ferc, to_revise, to_assess]
      action: Enter the facts of the order
      internal: true
      repeats: true
      checks: [order_facts]
      fields:
        manual_instruction: {type: boolean, label: CAISO issued a separate and non-automated Dispatch Instruction}
        system_emergency: {type: boolean, label: A System Emergency existed when the order took effect or during the failure}
        energy_mwh: {type: number, optional: true, label: Energy not delivered in MWh, help: "For 37.2.1, if it can be objectively determined."}
        lmp: {type: number, optional: true, label: Its Dispatch Interval LMP in $/MWh}
    outage_facts_entered:
      label: Facts of the Outage entered
      section: 37.4.4
      by: *staff
      during: *unsettled
      action: Enter the facts of the Outage
      internal: true
      repeats: true
      fields:
        system_emergency: {type: boolean, label: It occurred during a System Emergency}
        deviation_penalty: {type: boolean, label: An Uninstructed Deviation Penalty may be assessed for it}
    delay_entered:
      label: Delay entered
      section: 37.6.1.2
      by: *staff
      action: Enter the delay
      internal: true
      repeats: true
      checks: [delay]
      fields:
        late_until: {type: date, label: Late until, help: "The day it was received. If it is still outstanding, the last day to charge for now."}
    meter_data_entered:
      label: Meter data entered
      section: "37.11"
      by: *staff
      during: *unsettled
      internal: true
      repeats: true
      checks: [meter_period]
      fields:
        found_by: {choices: [coordinator, caiso]}
        after_reissue: {type: boolean, label: Discovered after the reissue or recalculation}
        rerun: {type: boolean, label: Settlement is re-run}
        first_day: date
        last_day: date
        file: text
    excuse_decided:
      label: Excuse decided
      section: 37.9.2
      by: *staff
      during: [investigating, notified, awaiting_response, to_determine, with_ferc, to_revise, to_assess, awaiting_payment]
      action: Decide on an excuse
      aside: true
      intro: >-
        The latest decision holds, and answers every claim so far. The determination states it. If you do not accept an
        excuse that was claimed, the determination also gives the coordinator your reasons.
      internal: true
      repeats: true
      checks: [excusing]
      fields:
        excuse:
          label: Excuse accepted
          choices: [uncontrollable_force, safety_or_licensing, emergency, conflicting_directive, no_excuse]
        days: {type: integer, optional: true, label: Days excused, help: Only if it covers part of a delay.}
        reasons: text
    review_recorded:
      label: FERC's review of the obligation
      section: 37.6.4
      by: *staff
      during: [investigating, notified, awaiting_response, to_determine]
      action: Record FERC's review of the obligation
      aside: true
      intro: The time to submit is tolled from the request until FERC resolves it. Record it again once FERC has.
      internal: true
      repeats: true
      checks: [reviewing]
      fields:
        sought_on: {type: date, label: Day the participant asked FERC}
        resolved_on: {type: date, optional: true, label: Day FERC resolved it}
    determined:
      label: Determination of the sanction
      section: 37.8.7
      by: [audit_lead]
      during: [to_determine, to_revise, to_assess]
      checks: [facts_needed, determining, fair_notice]
      fields:
        sanction: {choices: [penalty, warning, none]}
        amount: {type: money, label: Penalty}
        market_adjustment: {type: money, optional: true}
        participant: {type: text, optional: true, label: Market Participant}
        officer: {type: text, optional: true, label: For the attention of}
        findings: {type: text, optional: true, label: Findings and conclusions}
        excuse: {type: text, optional: true, label: Decision on an excuse}
        working: {type: text, optional: true}
      notice:
        letter: true
        to: [coordinator, auditor]
        text: >-
          This is the determination in the matter of {opened_violation_date} ({opened_rule}), and replaces any earlier
          one. A sanction that audit staff determine may be appealed to FERC under 37.8.10, and the statement that
          carries it must then be disputed too, in the time that 11.29.8.2 allows. One that FERC has set may be
          disputed as 37.9.3.4 allows.
    sanction_outdated:
      label: Sanction to be determined again
      section: 37.9.1
      fields:
        determination: {type: integer, label: Number of the determination affected}
        cause: {type: text, optional: true, label: After a step in}
      notice:
        to: [coordinator, audit_lead]
        text: What the sanction in this case rests on has changed. An audit lead will determine it again.
    penalty_raised:
      label: Increase to be put on a statement
      section: 37.10.1
      fields:
        determination: {type: integer, label: Number of the determination affected}
    nothing_to_assess:
      label: Time limits no longer apply
      section: 37.10.1
    referred:
      label: Referred to FERC
      section: 37.8.2
      by: *staff
      during: [investigating, notified, awaiting_response, to_determine, to_revise, to_assess, awaiting_payment, closed]
      action: Record a referral to FERC
      aside: true
      intro: A coordinator that knows of the case sees that it is with FERC, but not your reasons.
      internal: true
      dated: true
      fields:
        ground: {choices: [market_manipulation, no_objective_determination, emergency_enhancement, modified_sanction]}
        reasons: text
    ferc_decided:
      label: FERC's answer to the referral
      section: 37.8.2
      by: *staff
      during: [with_ferc, under_appeal]
      action: Record FERC's answer
      internal: true
      dated: true
      checks: [ferc_amount]
      fields:
        outcome: {choices: [enhancement_approved, enhancement_declined, sanction_set, returned_to_staff, closed_with_no_sanction]}
        amount: {type: money, optional: true, label: Penalty that FERC set}
        order: {type: text, optional: true, label: FERC's order or docket}
    appealed:
      label: Appealed to FERC
      section: 37.8.10
      by: [coordinator]
      by_letter: true
      during: [to_revise, to_assess, awaiting_payment, closed, awaiting_response, with_ferc]
      action: Record an appeal to FERC
      aside: true
      intro: The appeal itself is filed with FERC. Recording it here tolls payment.
      fields:
        grounds: {type: text, label: Docket and grounds}
      notice: {to: [coordinator, auditor], text: An appeal to FERC is recorded. Payment is tolled until FERC decides.}
    appeal_decided:
      label: Appeal decided
      section: 37.8.10
      by: *staff
      during: [under_appeal]
      action: Record FERC's decision
      intro: If the violation is overturned, the participant's later sanctions that counted it are determined again.
      dated: true
      checks: [appeal_amount]
      fields:
        outcome: {choices: [upheld, withdrawn, modified, overturned]}
        amount: {type: money, optional: true, label: Penalty as modified}
        order: {type: text, optional: true, label: FERC's order or docket}
      notice: {letter: true, to: [coordinator, auditor], text: "The appeal has ended: {appeal_decided_outcome}."}
    opening_corrected:
      label: Opening corrected
      section: 37.8.3
      by: *staff
      during: [investigating, notified]
      action: Correct the opening
      aside: true
      intro: Enter all of it as it should be.
      internal: true
      corrects: opened
      checks: [opening]
      fields:
        <<: *matter
        took_effect_at: {type: instant, optional: true, label: When the investigation commenced, help: Leave it empty if that was right.}
    discontinued:
      label: Closed before notice
      section: 37.8.3
      by: *staff
      during: [investigating]
      action: Close without notice
      aside: true
      internal: true
      fields:
        reasons: text
    dismissed:
      label: Closed with no violation
      section: 37.8.6
      by: *staff
      during: [notified, awaiting_response, to_determine]
      action: Close with no violation
      aside: true
      fields:
        reasons: text
      notice: {letter: true, to: [coordinator], text: The investigation is closed. No violation was found.}

  clocks:
    investigation:
      label: Investigation
      section: 37.10.1
      starts: opened
      counted_from: opened_discovered_on
      days: investigation_days
      met_by: opened
      owed_by: auditor
      reading: limits
    response:
      label: Response
      section: 37.8.6
      starts: results_notified
      restarts: true
      days: days_to_respond
      met_by: responded
      dropped_by:
        - dismissed
        - determined
        - {event: appeal_decided, having: {outcome: modified}}
        - {event: appeal_decided, having: {outcome: overturned}}
      owed_by: coordinator
      optional: true
      remind_before: [last_reminder_days]
      reading: response
    full_response:
      label: Completing the response
      section: 37.8.6
      starts: responded
      restarts: true
      counted_from: results_notified_on
      days: days_to_respond
      met_by: {event: responded, having: {complete: true}}
      dropped_by:
        - dismissed
        - determined
        - results_notified
        - {event: appeal_decided, having: {outcome: modified}}
        - {event: appeal_decided, having: {outcome: overturned}}
      owed_by: coordinator
      optional: true
      remind_before: [last_reminder_days]
      when_passed: response_period_ended
      reading: response
    excuse:
      label: Decision on the excuse claimed
      section: 37.8.5
      starts:
        - {event: evidence_presented, having: {excuse: uncontrollable_force}}
        - {event: evidence_presented, having: {excuse: safety_or_licensing}}
        - {event: evidence_presented, having: {excuse: emergency}}
        - {event: evidence_presented, having: {excuse: conflicting_directive}}
      restarts: once_met
      counted_from: opened_discovered_on
      years: years_from_discovery
      tolled: {starts: [referred, appealed], ends: [ferc_decided, appeal_decided], throughout: true}
      met_by:
        - excuse_decided
        - {event: ferc_decided, having: {outcome: sanction_set}}
      dropped_by:
        - dismissed
        - {event: ferc_decided, having: {outcome: closed_with_no_sanction}}
        - {event: appeal_decided, having: {outcome: modified}}
        - {event: appeal_decided, having: {outcome: overturned}}
      owed_by: auditor
      reading: excuse
    discovery_limit:
      label: Assessment (limit from discovery)
      section: 37.10.1
      starts: opened
      counted_from: opened_discovered_on
      years: years_from_discovery
      tolled: {starts: [referred, appealed], ends: [ferc_decided, appeal_decided], throughout: true}
      met_by: assessed
      dropped_by:
        - discontinued
        - dismissed
        - {event: opened, having: {rule: 37.7_market_manipulation}}
        - {event: ferc_decided, having: {outcome: closed_with_no_sanction}}
        - {event: determined, having: {sanction: warning}}
        - {event: determined, having: {sanction: none}}
        - {event: appeal_decided, having: {outcome: overturned}}
        - nothing_to_assess
      owed_by: auditor
      remind_before: [limit_reminder_days, last_reminder_days]
      reading: ferc
    violation_limit:
      label: Assessment (limit from the violation)
      section: 37.10.1
      starts: opened
      counted_from: opened_violation_date
      years: years_from_violation
      tolled: {starts: [referred, appealed], ends: [ferc_decided, appeal_decided], throughout: true}
      met_by: assessed
      dropped_by:
        - discontinued
        - dismissed
        - {event: opened, having: {rule: 37.7_market_manipulation}}
        - {event: ferc_decided, having: {outcome: closed_with_no_sanction}}
        - {event: determined, having: {sanction: warning}}
        - {event: determined, having: {sanction: none}}
        - {event: appeal_decided, having: {outcome: overturned}}
        - nothing_to_assess
      owed_by: auditor
      remind_before: [limit_reminder_days, last_reminder_days]
      reading: ferc
    increase_discovery_limit:
      label: Assessment of the increase (limit from discovery)
      section: 37.10.1
      starts: penalty_raised
      restarts: true
      counted_from: opened_discovered_on
      years: years_from_discovery
      tolled: {starts: [referred, appealed], ends: [ferc_decided, appeal_decided], throughout: true}
      met_by: assessed
      dropped_by:
        - {event: determined, having: {sanction: warning}}
        - {event: determined, having: {sanction: none}}
        - {event: appeal_decided, having: {outcome: overturned}}
        - nothing_to_assess
      owed_by: auditor
      remind_before: [limit_reminder_days, last_reminder_days]
      reading: revision
    increase_violation_limit:
      label: Assessment of the increase (limit from the violation)
      section: 37.10.1
      starts: penalty_raised
      restarts: true
      counted_from: opened_violation_date
      years: years_from_violation
      tolled: {starts: [referred, appealed], ends: [ferc_decided, appeal_decided], throughout: true}
      met_by: assessed
      dropped_by:
        - {event: determined, having: {sanction: warning}}
        - {event: determined, having: {sanction: none}}
        - {event: appeal_decided, having: {outcome: overturned}}
        - nothing_to_assess
      owed_by: auditor
      remind_before: [limit_reminder_days, last_reminder_days]
      reading: revision

  examples:
    - name: opened on day 90
      events:
        - &opened {type: opened, at: 2025-06-01T23:59:59-07:00, rule: 37.5.1_accurate_information, violation_date: 2025-01-15, discovered_on: 2025-03-03, summary: A false report.}
      gives:
        status: investigating
        deadlines: {investigation: {due: 2025-06-01, state: met}, discovery_limit: {due: 2026-03-03}, violation_limit: {due: 2028-01-15}}
    - name: opened on day 91
      events: [{<<: *opened, at: 2025-06-02T00:00:00-07:00}]
      refused: investigation-too-late
    - name: the last moment to respond
      as_of: 2025-07-31T23:59:59-07:00
      events:
        - *opened
        - &notice {type: notice_given, at: 2025-06-03T10:00:00-07:00, details: The report of January 15.}
        - &results {type: results_notified, at: 2025-07-01T10:00:00-07:00, findings: It was false.}
      gives: {status: awaiting_response, deadlines: {response: {due: 2025-07-31, state: open}}}
    - name: determined on day 30
      events: [*opened, *notice, *results, &determined {type: determined, at: 2025-07-31T23:59:59-07:00, sanction: penalty, amount: 2500}]
      refused: time-to-respond-is-running
    - name: a holding reply does not end the 30 days
      events: [*opened, *notice, *results, &holding {type: responded, at: 2025-07-02T10:00:00-07:00, statement: More will follow.}, *determined]
      refused: time-to-respond-is-running
    - name: after a holding reply, they end by themselves
      as_of: 2025-08-01T00:00:00-07:00
      events: [*opened, *notice, *results, *holding]
      gives: {status: to_determine, deadlines: {response: {state: met}, full_response: {due: 2025-07-31, state: lapsed}}}
    - name: a complete response ends them
      events: [*opened, *notice, *results, *holding, &complete {<<: *holding, at: 2025-07-03T10:00:00-07:00, complete: true}]
      gives: {status: to_determine}
    - name: new results start them again
      events: [*opened, *notice, *results, *complete, {<<: *results, at: 2025-07-10T10:00:00-07:00}]
      gives: {status: awaiting_response, deadlines: {response: {due: 2025-08-09, state: open}}}
    - name: a claim of an excuse is not lost behind later evidence
      events:
        - *opened
        - *notice
        - {type: evidence_presented, at: 2025-06-04T10:00:00-07:00, statement: A flood., excuse: uncontrollable_force}
        - {type: evidence_presented, at: 2025-06-05T10:00:00-07:00, statement: The logs.}
        - *results
        - *complete
        - *determined
      refused: excuse-is-undecided
    - name: determined on day 31, and assessed on the last day of the year from discovery
      events:
        - *opened
        - *notice
        - *results
        - &in_time {<<: *determined, at: 2025-08-01T00:00:00-07:00}
        - &assessed {type: assessed, at: 2026-03-03T23:59:59-08:00, amount: 2500}
      gives: {status: awaiting_payment, deadlines: {discovery_limit: {state: met}}}
    - name: a day later, the penalty has lapsed
      as_of: 2026-03-04T00:00:00-08:00
      events: [*opened, *notice, *results, *in_time]
      gives: {status: closed, findings: [penalty-lapsed]}
    - name: a warning becomes a penalty, on the last day to assess it
      as_of: 2026-03-03T23:59:59-08:00
      events: &raised
        - *opened
        - *notice
        - *results
        - {<<: *in_time, sanction: warning, amount: 0}
        - {type: sanction_outdated, at: 2025-09-01T10:00:00-07:00, determination: 1}
        - {<<: *in_time, at: 2025-09-02T10:00:00-07:00}
        - {type: penalty_raised, at: 2025-09-02T10:00:00-07:00, determination: 2}
      gives: {status: to_assess, deadlines: {increase_discovery_limit: {due: 2026-03-03, state: open}}}
    - name: a day later, the increase has lapsed
      as_of: 2026-03-04T00:00:00-08:00
      events: *raised
      gives: {status: closed, findings: [raised-penalty-lapsed]}
    - name: a penalty that FERC sets has only FERC's ten days added
      events:
        - *opened
        - {type: referred, at: 2025-06-10T10:00:00-07:00, ground: modified_sanction, reasons: Inadvertent.}
        - {type: ferc_decided, at: 2025-06-20T10:00:00-07:00, outcome: sanction_set, amount: 2500}
        - *in_time
        - {<<: *assessed, at: 2026-03-14T00:00:00-07:00}
      refused: time-to-assess-has-run-out
    - name: a statement for another amount
      events: [*opened, *notice, *results, *in_time, {<<: *assessed, amount: 25000}]
      refused: statement-differs
    - name: ten days with FERC are added
      events:
        - *opened
        - {type: referred, at: 2025-06-10T10:00:00-07:00, ground: no_objective_determination, reasons: Unclear.}
        - {type: ferc_decided, at: 2025-06-20T10:00:00-07:00, outcome: returned_to_staff}
      gives: {status: investigating, deadlines: {discovery_limit: {due: 2026-03-13}, violation_limit: {due: 2028-01-25}}}
    - name: the last moment of the three years
      as_of: 2025-09-30T23:59:59-07:00
      events: [&old {<<: *opened, violation_date: 2022-09-30}]
      gives: {status: investigating}
    - name: the three years have run
      as_of: 2025-10-01T00:00:00-07:00
      events: [*old]
      gives: {status: closed, deadlines: {violation_limit: {state: missed}}}

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status:
        choices: [not_opened, investigating, notified, awaiting_response, to_determine, with_ferc, to_revise, to_assess,
                  awaiting_payment, under_appeal, closed]
    rules:
      - {id: not-opened, section: 37.8.3, when: {opened: false}, then: {status: not_opened}, because: No investigation is open.}
      - id: appeal-pending
        section: 37.8.10
        when: {appealed_count: {above: appeal_decided_count}}
        then: {status: under_appeal}
        because: The sanction is under appeal, and payment is tolled until FERC decides.
      - id: referral-pending
        section: 37.8.2
        when: {referred_count: {above: ferc_decided_count}}
        then: {status: with_ferc}
        because: The matter is with FERC, and that time does not count against the limits.
      - id: closed-on-appeal
        section: 37.8.10
        when: {appeal_decided_outcome: overturned}
        then: &closed {status: closed}
        because: FERC overturned the sanction.
      - id: closed-with-no-violation
        section: 37.8.6
        when: [{discontinued: true}, {dismissed: true}, {ferc_decided_outcome: closed_with_no_sanction, determined: false}]
        then: *closed
        because: The matter was closed with no sanction.
      - id: closed-by-time
        section: 37.10.1
        when: &barred
          - {discovery_limit_clock: missed, opened_rule: {not: *manipulation}}
          - {violation_limit_clock: missed, opened_rule: {not: *manipulation}}
        then: *closed
        because: The time to assess a sanction has run out.
        reading: limits
      - id: response-awaited-again
        section: 37.8.6
        when:
          - {determined: true, response_clock: open, appeal_decided_outcome: &unmodified [unknown, {not: modified}]}
          - {determined: true, full_response_clock: open, appeal_decided_outcome: *unmodified}
        then: {status: awaiting_response}
        because: New results have been notified, and the participant may respond before the sanction is determined again.
        reading: results
      - id: sanction-is-outdated
        section: 37.9.1
        when: {sanction_outdated_determination: determined_count, appeal_decided_outcome: *unmodified}
        then: {status: to_revise}
        because: What the sanction rests on has changed, so an audit lead is to determine it again.
        reading: revision
      - id: rest-to-pay-after-a-lapse
        section: 37.9.3.2
        when:
          - {increase_discovery_limit_clock: missed, penalty_raised_determination: determined_count, appeal_decided_outcome: *unmodified, assessed: true, paid_amount: [unknown, {below: assessed_amount}]}
          - {increase_violation_limit_clock: missed, penalty_raised_determination: determined_count, appeal_decided_outcome: *unmodified, assessed: true, paid_amount: [unknown, {below: assessed_amount}]}
        then: {status: awaiting_payment}
        because: The increase has lapsed, and what was assessed before it is not yet paid in full.
        reading: revision
      - id: closed-after-a-lapse
        section: 37.10.1
        when:
          - {increase_discovery_limit_clock: missed, penalty_raised_determination: determined_count, appeal_decided_outcome: *unmodified}
          - {increase_violation_limit_clock: missed, penalty_raised_determination: determined_count, appeal_decided_outcome: *unmodified}
          - {increase_discovery_limit_clock: missed, penalty_raised_determination: determined_count, assessed: false}
          - {increase_violation_limit_clock: missed, penalty_raised_determination: determined_count, assessed: false}
        then: *closed
        because: The increase has lapsed, and no penalty is left to pay.
        reading: revision
      - id: penalty-to-assess
        section: 37.9.3.1
        when:
          - {appeal_decided_outcome: *unmodified, determined_amount: {above: 0}, assessed_amount: [unknown, {below: determined_amount}]}
          - {appeal_decided_outcome: modified, appeal_decided_amount: {above: 0}, assessed_amount: [unknown, {below: appeal_decided_amount}]}
        then: {status: to_assess}
        because: The penalty is determined, and is to be put on a Settlement Statement.
      - id: penalty-to-pay
        section: 37.9.3.2
        when:
          - {appeal_decided_outcome: *unmodified, determined_amount: {above: 0}, paid_amount: [unknown, {below: determined_amount}]}
          - {appeal_decided_outcome: modified, appeal_decided_amount: {above: 0}, paid_amount: [unknown, {below: appeal_decided_amount}]}
        then: {status: awaiting_payment}
        because: The penalty is on a Settlement Statement, and is not yet paid in full.
      - id: closed-after-determination
        section: 37.8.7
        when: {determined: true}
        then: *closed
        because: The sanction is determined, and no penalty is left to pay.
      - id: ready-to-determine
        section: 37.8.6
        when:
          - {response_clock: [lapsed, late]}
          - {response_clock: met, full_response_clock: [met, late, lapsed]}
          - {ferc_decided_outcome: sanction_set}
        then: {status: to_determine}
        because: An audit lead is to determine the sanction.
        reading: response
      - id: response-awaited
        section: 37.8.6
        when: {results_notified: true}
        then: {status: awaiting_response}
        because: The findings have been notified, and the participant may respond.
      - id: open-for-evidence
        section: 37.8.5
        when: {notice_given: true}
        then: {status: notified}
        because: Staff are investigating, and the participant may present evidence.
      - id: under-investigation
        section: 37.8.3
        when: {opened: true}
        then: {status: investigating}
        because: Staff are investigating, and have not given notice.
    usually:
      {opened: true, opened_rule: *audit, notice_given: false, results_notified: false, assessed: false, determined: false,
       determined_count: 1, discontinued: false, dismissed: false, appealed_count: 0, appeal_decided_count: 0, referred_count: 0,
       ferc_decided_count: 0, response_clock: not_started, full_response_clock: not_started, discovery_limit_clock: open,
       violation_limit_clock: open, increase_discovery_limit_clock: not_started, increase_violation_limit_clock: not_started}
    examples:
      - {name: nothing yet, given: {opened: false}, gives: {status: not_opened}}
      - {name: appealed, given: {appealed_count: 1}, gives: {status: under_appeal}}
      - {name: referred, given: {referred_count: 1}, gives: {status: with_ferc}}
      - {name: overturned, given: {appeal_decided_outcome: overturned}, gives: {status: closed}}
      - {name: dismissed, given: {dismissed: true}, gives: {status: closed}}
      - {name: out of time, given: {discovery_limit_clock: missed}, gives: {status: closed}}
      - {name: old manipulation, given: {violation_limit_clock: missed, opened_rule: *manipulation}, gives: {status: investigating}}
      - {name: outdated, given: {sanction_outdated_determination: 1}, gives: {status: to_revise}}
      - {name: determined, given: {determined_amount: 1000}, gives: {status: to_assess}}
      - {name: raised, given: {determined_amount: 2000, assessed_amount: 1000}, gives: {status: to_assess}}
      - {name: a cent unpaid, given: {determined_amount: 1000, assessed_amount: 1000, paid_amount: 999.99}, gives: {status: awaiting_payment}}
      - {name: paid, given: {determined: true, determined_amount: 1000, assessed_amount: 1000, paid_amount: 1000}, gives: {status: closed}}
      - {name: new results, given: {determined: true, response_clock: open}, gives: {status: awaiting_response}}
      - name: an increase has lapsed, and the rest is unpaid
        given: &lapse {determined_amount: 2000, assessed: true, assessed_amount: 1000, penalty_raised_determination: 1, increase_violation_limit_clock: missed}
        gives: {status: awaiting_payment}
      - {name: and the rest is paid, given: {<<: *lapse, paid_amount: 1000}, gives: {status: closed}}
      - {name: answered in full, given: {response_clock: met, full_response_clock: met}, gives: {status: to_determine}}
      - {name: results sent, given: {results_notified: true}, gives: {status: awaiting_response}}
      - {name: notice sent, given: {notice_given: true}, gives: {status: notified}}

  owed:
    title: Whether the violation stands, and its penalty
    match: first
    gives: {stands: boolean, penalty: money, increase_lapsed: {type: boolean, optional: true}}
    rules:
      - id: nothing-determined
        section: 37.8.6
        when: {determined: false}
        then: &nothing {stands: false, penalty: 0}
        because: No sanction has been determined.
      - id: penalty-overturned
        section: 37.8.10
        when: {appeal_decided_outcome: overturned}
        then: *nothing
        because: The violation was overturned. Nothing is owed, and it counts towards no other sanction.
      - id: penalty-waived
        section: 37.9.1
        when: {appeal_decided_outcome: modified, appeal_decided_amount: 0}
        then: {stands: true, penalty: 0}
        because: On appeal, FERC set the penalty at nothing. The violation stands.
      - id: penalty-lapsed
        section: 37.10.1
        when: *barred
        then: *nothing
        because: The penalty was not assessed in time. Nothing is owed, and it counts towards no other sanction.
      - id: raised-penalty-lapsed
        section: 37.10.1
        when:
          - {increase_discovery_limit_clock: missed, penalty_raised_determination: determined_count, assessed: false}
          - {increase_violation_limit_clock: missed, penalty_raised_determination: determined_count, assessed: false}
        then: {stands: true, penalty: 0, increase_lapsed: true}
        because: The sanction rose to a penalty that was not assessed in time. The violation stands, and nothing is owed.
        reading: revision
      - id: penalty-modified
        section: 37.9.1
        when: {appeal_decided_outcome: modified}
        then: {stands: true, penalty: appeal_decided_amount}
        because: On appeal, FERC set the penalty at {appeal_decided_amount}.
      - id: increase-lapsed
        section: 37.10.1
        when:
          - {increase_discovery_limit_clock: missed, penalty_raised_determination: determined_count, assessed_amount: known}
          - {increase_violation_limit_clock: missed, penalty_raised_determination: determined_count, assessed_amount: known}
        then: {stands: true, penalty: assessed_amount, increase_lapsed: true}
        because: The increase was not assessed in time, so the penalty stays at {assessed_amount}.
        reading: revision
      - id: penalty-as-determined
        section: 37.8.7
        when: {determined_sanction: penalty}
        then: {stands: true, penalty: determined_amount}
        because: The penalty is {determined_amount}.
      - id: no-penalty-determined
        section: 37.8.7
        when: {determined: true}
        then: {stands: true, penalty: 0}
        because: "There is no financial penalty. The sanction is: {determined_sanction}."
    usually:
      {determined: true, determined_sanction: penalty, determined_amount: 5000, opened_rule: *audit,
       determined_count: 1, assessed: true, discovery_limit_clock: met, violation_limit_clock: met,
       increase_discovery_limit_clock: not_started, increase_violation_limit_clock: not_started}
    examples:
      - {name: an increase has lapsed, given: *lapse, gives: {stands: true, penalty: 1000}}
      - {name: it was all increase, given: {<<: *lapse, assessed: false}, fires: [raised-penalty-lapsed]}
      - {name: waived long ago, given: {appeal_decided_outcome: modified, appeal_decided_amount: 0, violation_limit_clock: missed}, gives: {stands: true}}
      - {name: not yet, given: {determined: false}, gives: {stands: false}}
      - {name: overturned, given: {appeal_decided_outcome: overturned}, gives: {stands: false, penalty: 0}}
      - {name: lapsed, given: {violation_limit_clock: missed}, gives: {stands: false}}
      - {name: modified, given: {appeal_decided_outcome: modified, appeal_decided_amount: 1200}, gives: {stands: true, penalty: 1200}}
      - {name: upheld, given: {appeal_decided_outcome: upheld}, gives: {penalty: 5000}}
      - {name: a warning, given: {determined_sanction: warning}, gives: {stands: true, penalty: 0}}

  tolling:
    title: Whether the time to submit is tolled
    match: all
    rules:
      - id: obligation-under-review
        section: 37.6.4
        when: {review_recorded: true, review_recorded_resolved_on: unknown}
        because: FERC was asked on {review_recorded_sought_on} to review the obligation. Nothing accrues until it has.
    examples:
      - {name: pending, given: {review_recorded: true}, fires: [obligation-under-review]}
      - {name: resolved, given: {review_recorded: true, review_recorded_resolved_on: 2025-05-01}, fires: []}

  # The service asks this after each step, and records the event that it gives.
  increase:
    title: Whether the time limits start again or end, once a sanction has changed
    match: first
    gives:
      event: {choices: [penalty_raised, nothing_to_assess], optional: true}
    rules:
      - id: limits-have-ended
        section: 37.8.2
        when:
          - {status: [awaiting_payment, closed], discovery_limit_clock: open, violation_limit_clock: open}
          - {status: [awaiting_payment, closed], increase_discovery_limit_clock: open, increase_violation_limit_clock: open}
          - {assessed: true, ferc_decided_outcome: sanction_set, increase_discovery_limit_clock: open, increase_violation_limit_clock: open}
          - {assessed: true, appeal_decided_outcome: modified, increase_discovery_limit_clock: open, increase_violation_limit_clock: open}
        then: {event: nothing_to_assess}
        because: Nothing is left to assess that the time limits bind.
        reading: ferc
      - id: limits-do-not-bind
        section: 37.8.2
        when:
          - {opened_rule: *manipulation}
          - {assessed: true, ferc_decided_outcome: sanction_set}
          - {assessed: true, appeal_decided_outcome: modified}
        then: {}
        because: The limits bind neither a matter under 37.7, nor FERC's change to a penalty that was assessed in time.
        reading: ferc
      - id: increase-to-assess
        section: 37.10.1
        when:
          - {status: to_assess, discovery_limit_clock: [met, dropped], penalty_raised_determination: [unknown, {not: determined_count}]}
          - {status: to_assess, discovery_limit_clock: [met, dropped], increase_discovery_limit_clock: dropped}
        then: {event: penalty_raised}
        because: The penalty has risen, and the increase must be on a Settlement Statement within the time limits.
        reading: revision
      - {id: limits-are-unchanged, section: 37.10.1, when: {assessed: [true, false]}, then: {}, because: The time limits stand as they are.}
    usually:
      {status: to_assess, opened_rule: *audit, assessed: true, determined_count: 2, discovery_limit_clock: met, violation_limit_clock: met,
       increase_discovery_limit_clock: not_started, increase_violation_limit_clock: not_started}
    examples:
      - {name: raised by staff, gives: {event: penalty_raised}}
      - {name: already counting, given: {penalty_raised_determination: 2}, fires: [limits-are-unchanged]}
      - {name: raised by FERC after the first assessment, given: {appeal_decided_outcome: modified}, fires: [limits-do-not-bind]}
      - name: lowered again
        given: {status: closed, increase_discovery_limit_clock: open, increase_violation_limit_clock: open}
        gives: {event: nothing_to_assess}

  revision:
    title: Whether a sanction that is determined again may rise
    match: all
    rules:
      - id: too-late-to-raise
        section: 37.10.1
        when:
          - {today: {above: discovery_limit_due}, determined: true, opened_rule: {not: *manipulation}, worked_amount: {above: 0}, assessed_amount: unknown}
          - {today: {above: violation_limit_due}, determined: true, opened_rule: {not: *manipulation}, worked_amount: {above: 0}, assessed_amount: unknown}
          - {today: {above: discovery_limit_due}, assessed_amount: {below: worked_amount}, ferc_decided_outcome: &not_set [unknown, {not: sanction_set}]}
          - {today: {above: violation_limit_due}, assessed_amount: {below: worked_amount}, ferc_decided_outcome: *not_set}
        because: The rules now give {worked_amount}, but the time to assess more has run out.
        reading: revision
    usually: {determined: true, opened_rule: *audit, worked_amount: 10000, assessed_amount: 5000, discovery_limit_due: 2026-03-03, violation_limit_due: 2028-01-15}
    examples:
      - {name: on the last day, given: {today: 2026-03-03}, fires: []}
      - {name: a day later, given: {today: 2026-03-04}, fires: [too-late-to-raise]}
      - {name: lowered a day later, given: {today: 2026-03-04, worked_amount: 2500}, fires: []}

  timing:
    title: Steps that do not fit the rule or the moment
    match: all
    rules:
      - id: time-to-respond-is-running
        section: 37.8.6
        when: {action: determined, status: awaiting_response}
        because: The participant has until the end of {response_due} to respond to the findings.
        reading: response
      - id: excuse-is-undecided
        section: 37.8.5
        when: {action: determined, excuse_clock: [open, tolled, missed]}
        because: The participant has claimed an excuse. Decide on it, with reasons, before the sanction is determined.
        reading: excuse
      - id: delay-is-longer-than-stated
        section: 37.8.6
        when: {action: determined, delay_entered_late_until: {above: sanction_stated_late_until}, ferc_decided_outcome: *not_set}
        because: >-
          The results gave a delay until {sanction_stated_late_until}, and it now runs until {delay_entered_late_until}.
          Notify the results again, which starts a new time to respond.
        reading: results
      - id: time-to-assess-has-run-out
        section: 37.10.1
        when:
          - {action: assessed, assessed: false, opened_rule: {not: *manipulation}, status: closed, determined_sanction: penalty, today: {above: discovery_limit_due}}
          - {action: assessed, assessed: false, opened_rule: {not: *manipulation}, status: closed, determined_sanction: penalty, today: {above: violation_limit_due}}
        because: With FERC's time left out (37.8.2), a penalty had to be on a statement by {discovery_limit_due} and by {violation_limit_due}.
        reading: ferc
      - id: wait-for-the-review
        section: 37.6.4
        when: {action: [results_notified, determined], review_recorded: true, review_recorded_resolved_on: unknown}
        because: FERC has not resolved its review of the obligation, so the time to submit is still tolled.
      - id: manipulation-is-for-ferc
        section: 37.8.2
        when: {action: [results_notified, determined, excuse_decided], opened_rule: *manipulation, ferc_decided_outcome: [unknown, {not: sanction_set}]}
        because: Only FERC enforces 37.7. Refer the matter.
      - id: step-is-for-another-rule
        section: 37.8.3
        when:
          - {action: order_facts_entered, opened_rule: {not: &orders [*order, *curtailment, *maintenance, *adequacy]}}
          - {action: outage_facts_entered, opened_rule: {not: &outages [*report, *approval, *explanation]}}
          - {action: delay_entered, opened_rule: {not: &daily [*explanation, *information, *investigation, *audit, *self_audit]}}
          - {action: review_recorded, opened_rule: {not: [*information, *investigation, *audit, *self_audit]}}
          - {action: meter_data_entered, opened_rule: {not: *meter}}
        because: This step does not apply to a case under {opened_rule}.
      - id: no-response-is-due
        section: 37.8.6
        when:
          - {action: responded, response_clock: [not_started, dropped]}
          - {action: responded, determined_at: {above: results_notified_at}}
        because: A response is given after the results are notified, and before the sanction is determined.
      - id: nothing-to-appeal
        section: 37.8.10
        when:
          - {action: appealed, determined_sanction: [unknown, none]}
          - {action: appealed, appealed_count: {at_least: determined_count}, appeal_decided_outcome: [unknown, {not: withdrawn}]}
        because: There is no sanction that has not been appealed already.
      - id: nothing-to-refer
        section: 37.8.2
        when:
          - {action: referred, status: closed, determined: false}
          - {action: referred, discovery_limit_clock: missed, opened_rule: {not: *manipulation}}
          - {action: referred, violation_limit_clock: missed, opened_rule: {not: *manipulation}}
        because: The case is closed, and has no sanction that FERC could modify.
      - id: no-referral-is-pending
        section: 37.8.2
        when: {action: ferc_decided, status: under_appeal, referred_count: {at_most: ferc_decided_count}}
        because: No referral awaits an answer. Record FERC's decision on the appeal.
      - id: too-late-to-dismiss
        section: 37.8.7
        when: {action: dismissed, determined: true}
        because: A sanction is already determined, and only a new determination or FERC can change it.
      - id: appeal-was-final
        section: 37.8.10
        when: {action: [determined, appealed, referred, delay_entered, results_notified, excuse_decided], appeal_decided_outcome: [modified, overturned]}
        because: FERC's decision on the appeal is final.
      - id: no-delay-to-charge
        section: 37.6.1.2
        when: {action: delay_entered, status: closed, determined: false}
        because: The case was closed with no sanction.
      - id: nothing-to-assess
        section: 37.9.3.1
        when:
          - {action: assessed, appeal_decided_outcome: *unmodified, determined_sanction: [unknown, {not: penalty}]}
          - {action: assessed, status: [under_appeal, to_revise, awaiting_response, with_ferc], assessed_amount: {at_least: determined_amount}}
        because: There is no penalty left to put on a statement.
      - id: nothing-to-pay
        section: 37.9.3.2
        when: [{action: paid, assessed: false}, {action: paid, paid_amount: {at_least: assessed_amount}}]
        because: No penalty that is on a statement is left to pay.
    usually:
      {status: to_determine, opened_rule: *audit, review_recorded: false, response_clock: met, excuse_clock: not_started,
       determined: false, determined_count: 1, appealed_count: 0, referred_count: 0, ferc_decided_count: 0, assessed: false,
       discovery_limit_clock: open, violation_limit_clock: open, today: 2026-03-04}
    examples:
      - {name: an excuse is claimed, given: {action: determined, excuse_clock: open}, fires: [excuse-is-undecided]}
      - {name: it is decided, given: {action: determined, excuse_clock: met}, fires: []}
      - name: a day more of delay
        given: {action: determined, sanction_stated_late_until: 2025-03-13, delay_entered_late_until: 2025-03-14}
        fires: [delay-is-longer-than-stated]
      - name: assessed a day late
        given: {action: assessed, status: closed, determined_sanction: penalty, discovery_limit_due: 2026-03-03}
        fires: [time-to-assess-has-run-out]
      - {name: referring a dismissed case, given: {action: referred, status: closed}, fires: [nothing-to-refer]}
      - {name: referring a warning, given: {action: referred, status: closed, determined: true}, fires: []}
      - {name: an answer to no referral, given: {action: ferc_decided, status: under_appeal}, fires: [no-referral-is-pending]}
      - {name: dismissing a sanction, given: {action: dismissed, determined: true}, fires: [too-late-to-dismiss]}
      - {name: paid before a statement, given: {action: paid}, fires: [nothing-to-pay]}
      - {name: after a withdrawn appeal, given: {action: appealed, determined_sanction: penalty, appealed_count: 1, appeal_decided_outcome: withdrawn}, fires: []}
      - {name: too soon, given: {action: determined, status: awaiting_response}, fires: [time-to-respond-is-running]}
      - {name: in its turn, given: {action: determined}, fires: []}
      - {name: under review, given: {action: determined, review_recorded: true}, fires: [wait-for-the-review]}
      - {name: manipulation, given: {action: determined, opened_rule: *manipulation}, fires: [manipulation-is-for-ferc]}
      - {name: meter data in an audit matter, given: {action: meter_data_entered}, fires: [step-is-for-another-rule]}
      - {name: a second response, given: {action: responded}, fires: []}
      - {name: a response to nothing, given: {action: responded, response_clock: not_started}, fires: [no-response-is-due]}
      - {name: no sanction, given: {action: appealed}, fires: [nothing-to-appeal]}
      - {name: a warning, given: {action: appealed, determined_sanction: warning}, fires: []}
      - {name: after FERC, given: {action: determined, appeal_decided_outcome: modified}, fires: [appeal-was-final]}
      - {name: after a dismissal, given: {action: delay_entered, status: closed}, fires: [no-delay-to-charge]}
      - {name: a warning on a statement, given: {action: assessed, status: under_appeal, determined_sanction: warning}, fires: [nothing-to-assess]}

  opening:
    title: Opening an investigation
    match: all
    rules:
      - id: dates-out-of-order
        section: 37.10.1
        when: [{opened_discovered_on: {below: opened_violation_date}}, {opened_discovered_on: {above: opened_on}}]
        because: The discovery must lie between the violation, on {opened_violation_date}, and the opening, on {opened_on}.
      - id: investigation-too-late
        section: 37.10.1
        when: {investigation_clock: late, opened_rule: {not: *manipulation}}
        because: An investigation had to commence within {investigation_days} days of discovery, by {investigation_due}.
        reading: limits
      - id: violation-too-old
        section: 37.10.1
        when: {violation_limit_clock: missed, opened_rule: {not: *manipulation}}
        because: No sanction for this violation could be assessed after {violation_limit_due}.
      - id: name-the-unit
        section: 37.4.1.2
        when: {opened_rule: [*adequacy, *report], names_resource: false}
        because: Violations of this rule are counted for each Generating Unit, so name the resource.
    usually:
      {opened_rule: *report, opened_violation_date: 2025-03-03, opened_discovered_on: 2025-03-03, opened_on: 2025-03-03,
       investigation_clock: met, violation_limit_clock: open}
    examples:
      - {name: all on one day, fires: []}
      - {name: discovered beforehand, given: {opened_discovered_on: 2025-03-02}, fires: [dates-out-of-order]}
      - {name: late, given: {investigation_clock: late}, fires: [investigation-too-late]}
      - {name: late manipulation, given: {investigation_clock: late, opened_rule: *manipulation}, fires: []}
      - {name: old, given: {violation_limit_clock: missed}, fires: [violation-too-old]}
      - {name: no unit, given: {names_resource: false}, fires: [name-the-unit]}

  order_facts:
    title: The Energy not delivered
    match: all
    rules:
      - id: energy-needs-its-price
        section: 37.2.1.2
        when:
          - {order_facts_entered_energy_mwh: known, order_facts_entered_lmp: unknown}
          - {order_facts_entered_energy_mwh: {below: 0}}
        because: Give the Energy as a quantity of zero or more, with its LMP, or leave both empty.
    examples:
      - {name: no price, given: {order_facts_entered_energy_mwh: 50}, fires: [energy-needs-its-price]}
      - {name: both, given: {order_facts_entered_energy_mwh: 50, order_facts_entered_lmp: -3}, fires: []}

  delay:
    title: The end of a delay
    match: all
    rules:
      - id: delay-out-of-range
        section: 37.6.1.2
        when: [{delay_entered_late_until: {below: opened_violation_date}}, {delay_entered_late_until: {above: today}}]
        because: The day must lie between the due date, {opened_violation_date}, and today.
    usually: {opened_violation_date: 2025-03-03, today: 2025-03-10}
    examples:
      - {name: today, given: {delay_entered_late_until: 2025-03-10}, fires: []}
      - {name: tomorrow, given: {delay_entered_late_until: 2025-03-11}, fires: [delay-out-of-range]}

  meter_period:
    title: The period of a meter error
    match: all
    rules:
      - id: hours-outside-the-case
        section: 37.10.1
        when: [{meter_data_entered_first_day: {below: opened_violation_date}}, {meter_data_entered_last_day: {above: opened_discovered_on}}]
        because: >-
          The errors run from {meter_data_entered_first_day} to {meter_data_entered_last_day}. They must lie between the
          violation, on {opened_violation_date}, and its discovery, on {opened_discovered_on}.
    usually: {opened_violation_date: 2025-03-03, opened_discovered_on: 2025-09-01}
    examples:
      - {name: from the first day, given: {meter_data_entered_first_day: 2025-03-03}, fires: []}
      - {name: from the day before, given: {meter_data_entered_first_day: 2025-03-02}, fires: [hours-outside-the-case]}

  excusing:
    title: Accepting an excuse
    match: all
    rules:
      - id: emergency-cannot-excuse-an-order
        section: 37.9.2.3
        when: {excuse_decided_excuse: emergency, opened_rule: *orders}
        because: An emergency does not excuse acting against an operating order.
      - id: no-days-to-excuse
        section: 37.9.2.1
        when: [{excuse_decided_days: known, opened_rule: {not: *daily}}, {excuse_decided_days: known, excuse_decided_excuse: no_excuse}]
        because: Give days only with an excuse, for a sanction that accrues by the day.
    examples:
      - {name: against an order, given: {excuse_decided_excuse: emergency, opened_rule: *order}, fires: [emergency-cannot-excuse-an-order]}
      - {name: days of an order, given: {excuse_decided_days: 2, opened_rule: *order}, fires: [no-days-to-excuse]}
      - {name: days of a delay, given: {excuse_decided_excuse: emergency, excuse_decided_days: 2, opened_rule: *audit}, fires: []}

  reviewing:
    title: FERC's review of an obligation
    match: all
    rules:
      - id: review-sought-too-late
        section: 37.6.4
        when: {review_recorded_sought_on: {above: opened_violation_date}}
        because: Review had to be sought by the due date, {opened_violation_date}, so it tolls nothing.
      - id: review-dates-out-of-order
        section: 37.6.4
        when: [{review_recorded_resolved_on: {below: review_recorded_sought_on}}, {review_recorded_resolved_on: {above: today}}]
        because: FERC's answer must lie between the request, on {review_recorded_sought_on}, and today.
    usually: {opened_violation_date: 2025-03-03, review_recorded_sought_on: 2025-03-03, today: 2025-04-01}
    examples:
      - {name: on the due date, fires: []}
      - {name: a day after, given: {review_recorded_sought_on: 2025-03-04}, fires: [review-sought-too-late]}
      - {name: answered beforehand, given: {review_recorded_resolved_on: 2025-03-02}, fires: [review-dates-out-of-order]}

  facts_needed:
    title: Facts without which no sanction is determined
    match: all
    rules:
      - id: order-facts-needed
        section: 37.2.5
        when: {opened_rule: *orders, order_facts_entered: false, ferc_decided_outcome: *not_set, excuse_decided_excuse: [unknown, no_excuse]}
        because: Enter the facts of the order first, since an emergency or an automated instruction changes the sanction.
      - id: outage-facts-needed
        section: 37.4.4
        when:
          - {opened_rule: *outages, outage_facts_entered: false, ferc_decided_outcome: *not_set, excuse_decided_excuse: [unknown, no_excuse]}
          - {opened_rule: *outages, outage_facts_entered: false, ferc_decided_outcome: *not_set, excuse_decided_excuse: known, excuse_decided_days: known}
        because: Enter the facts of the Outage first, since an emergency or a deviation penalty changes the sanction.
    usually: {order_facts_entered: false, outage_facts_entered: false}
    examples:
      - {name: an order, given: {opened_rule: *order}, fires: [order-facts-needed]}
      - {name: an excused order, given: {opened_rule: *order, excuse_decided_excuse: uncontrollable_force}, fires: []}
      - {name: an outage, given: {opened_rule: *report}, fires: [outage-facts-needed]}

  determining:
    title: Determining a sanction
    match: all
    rules:
      - id: sanction-has-changed
        section: 37.9.1
        when: {as_shown: false}
        because: The rules now give another sanction than the one that you confirmed. Read the working again.
      - id: enhancement-waits-for-ferc
        section: 37.2.5
        when: {needs_ferc_approval: true}
        because: The tripled amount is above the limit for a day. Refer it to FERC, and record the answer first.
      - id: nothing-to-revise
        section: 37.9.1
        when: {same_as_before: true}
        because: This sanction is already determined, and nothing has changed it.
    examples:
      - {name: as shown, given: {as_shown: true, needs_ferc_approval: false, same_as_before: false}, fires: []}
      - {name: overtaken, given: {as_shown: false}, fires: [sanction-has-changed]}
      - {name: tripled, given: {needs_ferc_approval: true}, fires: [enhancement-waits-for-ferc]}
      - {name: a second click, given: {same_as_before: true}, fires: [nothing-to-revise]}

  fair_notice:
    title: Whether the participant could respond to this sanction
    match: all
    rules:
      - id: sanction-is-heavier-than-stated
        section: 37.8.6
        when: {heavier_than_stated: true, ferc_decided_outcome: *not_set}
        because: >-
          The results that were notified did not state so heavy a sanction. Notify the results again, which starts a new
          time to respond.
        reading: results
    examples:
      - {name: heavier, given: {heavier_than_stated: true}, fires: [sanction-is-heavier-than-stated]}
      - {name: as stated, given: {heavier_than_stated: false}, fires: []}
      - {name: set by FERC, given: {heavier_than_stated: true, ferc_decided_outcome: sanction_set}, fires: []}

  assessing:
    title: Putting a penalty on a statement
    match: all
    rules:
      - id: statement-differs
        section: 37.9.3.1
        when: {assessed_amount: {not: determined_amount}, appeal_decided_outcome: *unmodified}
        because: The penalty is {determined_amount}, not {assessed_amount}.
      - id: statement-differs-from-the-appeal
        section: 37.9.3.1
        when: {assessed_amount: {not: appeal_decided_amount}, appeal_decided_outcome: modified}
        because: On appeal, FERC set the penalty at {appeal_decided_amount}, not {assessed_amount}.
      - id: statement-differs-from-the-referral
        section: 37.9.3.1
        when: {assessed_amount: {not: ferc_decided_amount}, appeal_decided_outcome: *unmodified}
        because: FERC set the penalty at {ferc_decided_amount}, not {assessed_amount}.
      - id: assessed-too-late
        section: 37.10.1
        when:
          - {assessed_on: {above: discovery_limit_due}, assessed_count: 1, opened_rule: {not: *manipulation}}
          - {assessed_on: {above: violation_limit_due}, assessed_count: 1, opened_rule: {not: *manipulation}}
          - {assessed_on: {above: discovery_limit_due}, ferc_decided_outcome: *not_set, appeal_decided_outcome: *unmodified}
          - {assessed_on: {above: violation_limit_due}, ferc_decided_outcome: *not_set, appeal_decided_outcome: *unmodified}
        because: A penalty had to be on a statement by {discovery_limit_due} and by {violation_limit_due}.
        reading: limits
    usually:
      {opened_rule: *audit, assessed_count: 1, assessed_amount: 5000, determined_amount: 5000, assessed_on: 2026-03-03,
       discovery_limit_due: 2026-03-03}
    examples:
      - {name: on the last day, fires: []}
      - {name: a day later, given: {assessed_on: 2026-03-04}, fires: [assessed-too-late]}
      - {name: a cent short, given: {assessed_amount: 4999.99}, fires: [statement-differs]}
      - {name: lowered on appeal, given: {appeal_decided_outcome: modified, appeal_decided_amount: 10}, fires: [statement-differs-from-the-appeal]}
      - {name: lowered on referral, given: {ferc_decided_amount: 10}, fires: [statement-differs-from-the-referral]}
      - {name: FERC's amount first assessed late, given: {assessed_on: 2026-03-04, ferc_decided_outcome: sanction_set}, fires: [assessed-too-late]}
      - {name: FERC's later increase, given: {assessed_on: 2026-03-04, ferc_decided_outcome: sanction_set, assessed_count: 2}, fires: []}

  paying:
    title: Recording payment
    match: all
    rules:
      - id: more-than-the-penalty
        section: 37.9.3.2
        when:
          - {paid_amount: {above: assessed_amount}}
          - {paid_amount: {above: determined_amount}, appeal_decided_outcome: *unmodified}
          - {paid_amount: {above: appeal_decided_amount}}
        because: "{paid_amount} is more than the penalty that stands and is on a statement."
      - {id: payment-below-zero, section: 37.9.3.2, when: {paid_amount: {below: 0}}, because: A payment cannot be below zero.}
    usually: {assessed_amount: 5000, determined_amount: 5000}
    examples:
      - {name: in full, given: {paid_amount: 5000}, fires: []}
      - {name: a cent over, given: {paid_amount: 5000.01}, fires: [more-than-the-penalty]}
      - {name: lowered since the statement, given: {paid_amount: 5000, determined_amount: 2500}, fires: [more-than-the-penalty]}
      - {name: negative, given: {paid_amount: -1}, fires: [payment-below-zero]}

  ferc_amount:
    title: FERC's answer to a referral
    match: all
    rules:
      - id: amount-goes-with-a-sanction-set
        section: 37.9.1
        when:
          - {ferc_decided_outcome: sanction_set, ferc_decided_amount: unknown}
          - {ferc_decided_outcome: {not: sanction_set}, ferc_decided_amount: known}
          - {ferc_decided_amount: {below: 0}}
        because: Give an amount of zero or more if FERC set the sanction, and only then.
      - id: determined-case-cannot-close
        section: 37.9.1
        when: {ferc_decided_outcome: closed_with_no_sanction, determined: true}
        because: A sanction is already determined. Record that FERC set it, with an amount of zero.
    usually: {determined: false}
    examples:
      - {name: no amount, given: {ferc_decided_outcome: sanction_set}, fires: [amount-goes-with-a-sanction-set]}
      - {name: waived, given: {ferc_decided_outcome: sanction_set, ferc_decided_amount: 0}, fires: []}
      - {name: closed too late, given: {ferc_decided_outcome: closed_with_no_sanction, determined: true}, fires: [determined-case-cannot-close]}

  appeal_amount:
    title: FERC's decision on an appeal
    match: all
    rules:
      - id: amount-goes-with-a-modification
        section: 37.9.1
        when:
          - {appeal_decided_outcome: modified, appeal_decided_amount: unknown}
          - {appeal_decided_outcome: {not: modified}, appeal_decided_amount: known}
          - {appeal_decided_amount: {below: 0}}
        because: Give an amount of zero or more if FERC modified the penalty, and only then.
    examples:
      - {name: no amount, given: {appeal_decided_outcome: modified}, fires: [amount-goes-with-a-modification]}
      - {name: upheld, given: {appeal_decided_outcome: upheld}, fires: []}
