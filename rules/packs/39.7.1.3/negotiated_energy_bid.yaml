pack: negotiated_energy_bid
version: 1
title: Negotiated Default Energy Bid
short_title: Default Energy Bid
edition: Section 39.7.1.3, later edition
effective: {starts: null}  # open start: our text gives no date

readings:
  days: Days are calendar days. The day of the event is day 0, and a period that ends on a weekend or a holiday is not extended.
  business_days: The day of the event is day 0, and the period runs to the end of its last Business Day, Pacific time.
  generally: The text says that a bid "generally" takes effect in this time. Staff are held to it as a target.
  established: A value is established on the day on which it is accepted, agreed or set, and not when it takes effect.
  impasse: >-
    The right to file with FERC arises once the last day of negotiation has ended, even if no written response was
    given. It has no time limit, and the parties may still agree.
  control: This is a control of the service. The tariff does not require it.

parameters:
  response_days: {type: integer, value: 10, limits: [1, 250], section: 39.7.1.3.1}
  effect_days: {type: integer, value: 11, limits: [1, 250], section: 39.7.1.3.1}
  negotiation_days: {type: integer, value: 60, limits: [1, 3650], section: 39.7.1.3.1}
  report_days: {type: integer, value: 7, limits: [1, 365], section: 39.7.1.3.2.2}
  reminder_days: {type: integer, value: 2, limits: [0, 250], section: 39.7.1.3.1, reading: control}

procedure:
  prefix: DEB
  statuses:
    not_opened: Not opened
    under_review: Under review
    negotiating: In negotiation
    impasse: Not agreed in time
    at_ferc: Before FERC
    to_apply: To be put into effect
    to_report: To be reported to FERC
    closed: Closed
  status: case_status
  timing: timing
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Bid proposed
      section: 39.7.1.3.1
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      action: Propose a negotiated Default Energy Bid
      intro: Upload the supporting documents on the next page.
      fields:
        proposal: {type: text, label: The proposed bid and its basis}
      notice:
        letter: true
        to: &both [coordinator, auditor]
        text: The proposal was received on {opened_at}. A written response is due by the end of {response_due}.
    document_added:
      label: Document uploaded
      section: 39.7.1.3.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, negotiating, impasse, at_ferc]
    responded:
      label: Written response given
      section: 39.7.1.3.1
      by: &staff [auditor, audit_lead]
      during: [under_review, impasse]
      once: true
      action: Respond to the proposal
      dated: true
      fields:
        outcome: {choices: [accepted, not_accepted]}
        reasons: text
      notice: {letter: true, to: *both, text: "The proposed Default Energy Bid is {responded_outcome}."}
    agreed:
      label: Bid agreed
      section: 39.7.1.3.1
      by: *staff
      during: [negotiating, impasse, at_ferc]
      action: Record the agreed bid
      dated: true
      fields:
        terms: {type: text, label: The agreed bid and its terms}
      notice: {letter: true, to: *both, text: "A Default Energy Bid was agreed on {agreed_on}."}
    ferc_filed:
      label: Filed with FERC
      section: 39.7.1.3.1
      by: [coordinator]
      by_letter: true
      during: [impasse]
      action: Report a filing with FERC
      intro: The filing is made with FERC under Section 205 of the Federal Power Act. This step only records it.
      fields:
        docket: {type: text, label: FERC docket}
      notice: {to: *both, text: "A filing with FERC is on the record, from {ferc_filed_on}."}
    ferc_decided:
      label: FERC order recorded
      section: 39.7.1.3.1
      by: *staff
      during: [at_ferc]
      action: Record FERC's order
      dated: true
      fields:
        terms: {type: text, label: What FERC ordered}
      notice: {to: *both, text: "FERC's order of {ferc_decided_on} is on the record."}
    applied:
      label: Bid put into effect
      section: 39.7.1.3.1
      by: *staff
      during: [to_apply]
      action: Record that the bid is in effect
      dated: true
      notice: {letter: true, to: *both, text: "The negotiated Default Energy Bid took effect on {applied_on}."}
    reported:
      label: Informational filing made
      section: 39.7.1.3.2.2
      by: *staff
      action: Record the informational filing
      intro: The filing is taken to cover every value established in this case before it.
      dated: true
      fields:
        docket: {type: text, label: FERC docket}
    option_elected:
      label: Other option elected meanwhile
      section: 39.7.1.3.1
      by: [coordinator]
      by_letter: true
      aside: true
      repeats: true
      during: &pending [under_review, negotiating, impasse, at_ferc]
      action: Elect another option meanwhile
      fields:
        option: {type: text, label: The option under Section 39.7}
      notice: {to: *both, text: Another option is elected until the proposal is settled.}
    temporary_set:
      label: Temporary bid set
      section: 39.7.1.5
      by: *staff
      aside: true
      repeats: true
      during: *pending
      action: Set a temporary bid
      intro: Only if no other option is elected, or the data do not allow one. Ask the coordinator for the data first.
      dated: true
      fields:
        terms: {type: text, label: The temporary bid and its basis}
      notice: {letter: true, to: *both, text: A temporary Default Energy Bid applies until the proposal is settled.}
    withdrawn:
      label: Proposal withdrawn
      section: 39.7.1.3.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, negotiating, impasse, at_ferc]
      action: Withdraw the proposal
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The proposal was withdrawn on {withdrawn_on}."}
    abandoned:
      label: Closed as not pursued
      section: 39.7.1.3.1
      by: *staff
      aside: true
      during: [impasse]
      action: Close as not pursued
      intro: This decides nothing. If the coordinator takes the matter up again, strike this step out.
      fields:
        reason: text
      notice: {letter: true, to: *both, text: The case is closed as not pursued. Write to audit staff to take it up again.}

  clocks:
    response:
      label: Written response
      section: 39.7.1.3.1
      starts: opened
      business_days: response_days
      met_by: responded
      dropped_by: [agreed, ferc_filed, withdrawn, abandoned]
      owed_by: auditor
      remind_before: [reminder_days]
      reading: business_days
    negotiation:
      label: Agreement
      section: 39.7.1.3.1
      starts: opened
      days: negotiation_days
      met_by: [&accepted {event: responded, having: {outcome: accepted}}, agreed]
      dropped_by: withdrawn
      owed_by: auditor
      optional: true
      reading: days
    effect:
      label: Putting the bid into effect
      section: 39.7.1.3.1
      starts: [*accepted, agreed]
      business_days: effect_days
      met_by: applied
      owed_by: auditor
      remind_before: [reminder_days]
      reading: generally
    report:
      label: Informational filing with FERC
      section: 39.7.1.3.2.2
      starts: [*accepted, agreed, temporary_set]
      repeats: true
      one_meets_all: true
      from_month_end: true
      days: report_days
      met_by: reported
      owed_by: auditor
      remind_before: [reminder_days]
      reading: established

  examples:
    - name: a proposal
      events: [&opened {type: opened, at: 2026-04-01T10:00:00-07:00, proposal: Cost plus a share.}]
      gives: {status: under_review, deadlines: {response: {due: "2026-04-15"}, negotiation: {due: "2026-05-31"}}}
    - name: accepted on the tenth Business Day
      events: [*opened, &yes {type: responded, at: 2026-04-15T23:59:59-07:00, outcome: accepted, reasons: Sound.}]
      gives:
        status: to_apply
        deadlines: {response: {state: met}, effect: {due: "2026-04-30"}, report: {due: "2026-05-07"}}
    - name: answered on the eleventh
      events: [*opened, &no {type: responded, at: 2026-04-16T00:00:00-07:00, outcome: not_accepted, reasons: Too high.}]
      gives: {status: negotiating, deadlines: {response: {state: late}}, findings: [other-options-open]}
    - name: in effect on the eleventh Business Day
      events: [*opened, *yes, &applied {type: applied, at: 2026-04-30T23:59:59-07:00}]
      gives: {status: to_report, deadlines: {effect: {state: met}}, findings: [bid-stands]}
    - name: in effect on the twelfth
      events: [*opened, *yes, {type: applied, at: 2026-05-01T00:00:00-07:00}]
      gives: {deadlines: {effect: {state: late}}}
    - name: reported seven days after the month's end
      events: [*opened, *yes, *applied, &reported {type: reported, at: 2026-05-07T23:59:59-07:00, docket: ER26-1}]
      gives: {status: closed, deadlines: {report: {state: met}}}
    - name: reported on the eighth
      events: [*opened, *yes, *applied, {type: reported, at: 2026-05-08T00:00:00-07:00, docket: ER26-1}]
      gives: {deadlines: {report: {state: late}}}
    - name: nothing has been established
      events: [*opened, *reported]
      refused: nothing-to-report
    - name: a temporary bid is reported, and then the agreed one
      events:
        - *opened
        - *no
        - {type: temporary_set, at: 2026-04-20T10:00:00-07:00, terms: An average of like units.}
        - *reported
        - {type: agreed, at: 2026-05-31T23:59:59-07:00, terms: Cost plus less.}
      gives: {deadlines: {negotiation: {state: met}, report: {due: "2026-06-07", state: open}}}
    - name: an overdue filing does not hide the next month's
      events:
        - *opened
        - *no
        - &temporary {type: temporary_set, at: 2026-04-20T10:00:00-07:00, terms: An average of like units.}
        - {<<: *temporary, at: 2026-04-27T10:00:00-07:00}
        - {type: agreed, at: 2026-05-12T10:00:00-07:00, terms: Cost plus less.}
      gives: {deadlines: {report: {runs: [{due: "2026-05-07", state: missed}, {due: "2026-06-07", state: open}]}}}
    - name: one filing covers both months
      events: [*opened, *no, *temporary, {type: agreed, at: 2026-05-12T10:00:00-07:00, terms: Less.}, {<<: *reported, at: 2026-05-13T10:00:00-07:00}]
      gives: {deadlines: {report: {runs: [{due: "2026-05-07", state: late}, {due: "2026-06-07", state: met}]}}}
    - name: a filing with FERC on day 60
      events: [*opened, *no, {type: ferc_filed, at: 2026-05-31T23:59:59-07:00, docket: ER26-2}]
      refused: order-of-ferc-filed
    - name: a filing on day 61
      events: [*opened, *no, {type: ferc_filed, at: 2026-06-01T00:00:00-07:00, docket: ER26-2}]
      gives: {status: at_ferc}

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, under_review, negotiating, impasse, at_ferc, to_apply, to_report, closed]}
    rules:
      - id: not-opened
        section: 39.7.1.3.1
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: bid-to-apply
        section: 39.7.1.3.1
        when: {effect_clock: [open, missed]}
        then: {status: to_apply}
        because: The bid is settled, and has yet to be put into effect.
      - id: report-owed
        section: 39.7.1.3.2.2
        when:
          - {report_clock: &owed [open, missed], applied: true}
          - {report_clock: *owed, ferc_decided: true}
          - {report_clock: *owed, withdrawn: true}
          - {report_clock: *owed, abandoned: true}
        then: {status: to_report}
        because: Only the informational filing with FERC remains.
      - id: over
        section: 39.7.1.3.1
        when: [{applied: true}, {ferc_decided: true}, {withdrawn: true}, {abandoned: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: before-ferc
        section: 39.7.1.3.1
        when: {ferc_filed: true}
        then: {status: at_ferc}
        because: The proposal has been before FERC since {ferc_filed_on}.
      - id: not-agreed
        section: 39.7.1.3.1
        when: {negotiation_clock: lapsed}
        then: {status: impasse}
        because: Nothing was agreed by the end of {negotiation_due}, so the coordinator may file its proposal with FERC.
        reading: impasse
      - id: negotiating
        section: 39.7.1.3.1
        when: {responded: true}
        then: {status: negotiating}
        because: The proposal was not accepted, and the parties negotiate in good faith.
      - id: proposed
        section: 39.7.1.3.1
        when: {opened: true}
        then: {status: under_review}
        because: The proposal was received on {opened_on}.

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: nothing-to-report
        section: 39.7.1.3.2.2
        when: {action: reported, report_clock: {not: [open, missed]}}
        because: No value in this case is waiting to be filed with FERC.

  effects:
    title: What follows
    match: all
    rules:
      - id: other-options-open
        section: 39.7.1.3.1
        when: {status: [under_review, negotiating, impasse, at_ferc]}
        because: Until the proposal is settled, the coordinator may use any other option of Section 39.7.
      - id: bid-stands
        section: 39.7.1.3.1
        when: {applied: true}
        because: The bid applies from {applied_on} until FERC or the parties change it, or it ends on its own terms.
