pack: negotiated_opportunity_cost
version: 1
title: Negotiated Opportunity Cost
short_title: Opportunity Cost
edition: Section 30.4.6.3 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  negotiation: >-
    The 60 calendar days run from the last submission before negotiation began, which is taken to have completed the
    documentation. Interim values and a filing with FERC are open once day 60 has ended.
  established: >-
    Values are established on the day on which they are approved, agreed or updated, or accepted as interim values.
  control: This is a control of the service. The tariff does not require it.

parameters:
  negotiation_days: {type: integer, value: 60, limits: [1, 3650], section: 30.4.6.3}
  report_days: {type: integer, value: 7, limits: [1, 365], section: 39.7.1.3.2.2}
  reminder_days: {type: integer, value: 2, limits: [0, 250], section: 30.4.6.3, reading: control}

procedure:
  prefix: NOC
  statuses:
    not_opened: Not opened
    awaiting_response: Awaiting response
    under_review: Under review
    negotiating: In negotiation
    impasse: Not agreed in time
    at_ferc: Before FERC
    to_report: To be reported to FERC
    closed: Closed
  status: case_status
  timing: timing
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Methodology requested
      section: 30.4.6.3
      by: &staff [auditor, audit_lead]
      during: [not_opened]
      action: Ask for an Opportunity Cost methodology
      intro: Only for an eligible limitation of a Use-Limited Resource that the Opportunity Cost calculator cannot model.
      dated: true
      fields:
        limitation: {type: text, label: "The limitation, and why the calculator cannot model it"}
      notice:
        letter: true
        to: [coordinator]
        text: >-
          The calculator cannot give Opportunity Costs for this limitation. Propose a methodology, with its supporting
          documents and a schedule for updating the values.
    document_added:
      label: Document uploaded
      section: 30.4.6.3
      by: [coordinator]
      by_letter: true
      aside: true
      during: [awaiting_response, under_review, negotiating, impasse, at_ferc]
    proposed:
      label: Methodology proposed
      section: 30.4.6.3
      by: [coordinator]
      by_letter: true
      during: [awaiting_response]
      action: Propose the methodology
      intro: Upload the supporting documents first.
      fields:
        methodology: text
        schedule: {type: text, label: Schedule for updating the values}
      notice: {letter: true, to: &both [coordinator, auditor], text: "The proposal was received on {proposed_at}."}
    reviewed:
      label: Methodology reviewed
      section: 30.4.6.3
      by: *staff
      during: [under_review]
      action: Answer the proposal
      dated: true
      fields:
        outcome: {choices: [approved, to_be_negotiated, incomplete], label: The proposal is}
        reasons: text
      notice: {letter: true, to: *both, text: "The proposal is {reviewed_outcome}."}
    agreed:
      label: Methodology agreed
      section: 30.4.6.3
      by: *staff
      during: [negotiating, impasse, at_ferc]
      action: Record the agreed methodology
      dated: true
      fields:
        terms: {type: text, label: "The methodology, its values and its schedule"}
      notice: {letter: true, to: *both, text: "A methodology was agreed on {agreed_on}."}
    continued:
      label: Negotiation continued
      section: 30.4.6.3
      by: *staff
      during: [impasse]
      action: Record that both sides will go on
      dated: true
      notice: {to: *both, text: The parties have agreed to go on negotiating.}
    interim_proposed:
      label: Interim values proposed
      section: 30.4.6.3
      by: *staff
      aside: true
      during: &unsettled [negotiating, impasse, at_ferc]
      action: Propose interim values
      dated: true
      fields:
        values: text
      notice: {letter: true, to: *both, text: "Accept or reject the interim values. If you reject them, the resource gets no Opportunity Costs meanwhile."}
    interim_answered:
      label: Interim values answered
      section: 30.4.6.3
      by: [coordinator]
      by_letter: true
      during: *unsettled
      action: Accept or reject the interim values
      fields:
        answer: {choices: [accepted, rejected]}
      notice: {letter: true, to: *both, text: "The interim values are {interim_answered_answer}."}
    ferc_filed:
      label: Filed with FERC
      section: 30.4.6.3
      by: [coordinator]
      by_letter: true
      during: [negotiating, impasse]
      action: Report a filing with FERC
      intro: The filing is made with FERC under Section 205 of the Federal Power Act. This step only records it.
      fields:
        docket: {type: text, label: FERC docket}
      notice: {to: *both, text: "A filing with FERC is on the record, from {ferc_filed_on}."}
    ferc_decided:
      label: FERC order recorded
      section: 30.4.6.3
      by: *staff
      during: [at_ferc]
      action: Record FERC's order
      dated: true
      fields:
        terms: {type: text, label: What FERC ordered}
      notice: {to: *both, text: "FERC's order of {ferc_decided_on} is on the record."}
    reported:
      label: Informational filing made
      section: 39.7.1.3.2.2
      by: *staff
      action: Record the informational filing
      intro: The filing is taken to cover every value established in this case before it.
      dated: true
      fields:
        docket: {type: text, label: FERC docket}
    updated:
      label: Values updated
      section: 30.4.6.3
      by: *staff
      aside: true
      repeats: true
      during: [to_report, closed]
      action: Update the values
      intro: An update changes the values alone. Another methodology needs a new request under Section 30.4.6.1.2.
      dated: true
      fields:
        values: text
      notice: {letter: true, to: *both, text: The Opportunity Cost values are updated under the same methodology.}
    withdrawn:
      label: Request withdrawn
      section: 30.4.6.3
      by: [coordinator]
      by_letter: true
      aside: true
      during: [awaiting_response, under_review, negotiating, impasse, at_ferc]
      action: Withdraw the request
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The request was withdrawn on {withdrawn_on}."}
    abandoned:
      label: Closed as not pursued
      section: 30.4.6.3
      by: *staff
      aside: true
      during: [awaiting_response, impasse]
      action: Close as not pursued
      intro: This decides nothing. If the coordinator takes the matter up again, strike this step out.
      fields:
        reason: text
      notice: {letter: true, to: *both, text: The case is closed as not pursued. Write to audit staff to take it up again.}

  clocks:
    negotiation:
      label: Last day of the least period of negotiation
      section: 30.4.6.3
      starts: {event: reviewed, having: {outcome: to_be_negotiated}}
      counted_from: proposed_on
      days: negotiation_days
      dropped_by: [agreed, withdrawn]
      reading: negotiation
    report:
      label: Informational filing with FERC
      section: 39.7.1.3.2.2
      starts:
        - {event: reviewed, having: {outcome: approved}}
        - {event: interim_answered, having: {answer: accepted}}
        - agreed
        - updated
      repeats: true
      one_meets_all: true
      from_month_end: true
      days: report_days
      met_by: reported
      owed_by: auditor
      remind_before: [reminder_days]
      reading: established

  examples:
    - name: a methodology is awaited
      events: [&opened {type: opened, at: 2026-03-20T10:00:00-07:00, limitation: A shared permit.}]
      gives: {status: awaiting_response}
    - name: it is proposed
      events: [*opened, &proposed {type: proposed, at: 2026-04-01T10:00:00-07:00, methodology: By share., schedule: Monthly.}]
      gives: {status: under_review}
    - name: approved, and reported on the seventh
      events:
        - *opened
        - *proposed
        - &approved {type: reviewed, at: 2026-04-30T10:00:00-07:00, outcome: approved, reasons: Sound.}
        - &reported {type: reported, at: 2026-05-07T23:59:59-07:00, docket: ER26-1}
      gives: {status: closed, deadlines: {report: {state: met}}}
    - name: not reported by the eighth
      events: [*opened, *proposed, *approved]
      as_of: 2026-05-08T00:00:00-07:00
      gives: {status: to_report, deadlines: {report: {state: missed}}}
    - name: an update is reported in its turn
      events: [*opened, *proposed, *approved, *reported, &updated {type: updated, at: 2026-06-15T10:00:00-07:00, values: Lower.}]
      gives: {status: to_report, deadlines: {report: {due: "2026-07-07"}}}
    - name: there is no methodology to update
      events: [*opened, {type: withdrawn, at: 2026-04-01T10:00:00-07:00}, *updated]
      refused: nothing-to-update
    - name: nothing has been established
      events: [*opened, *reported]
      refused: nothing-to-report
    - name: the days run from the complete documentation
      events:
        - *opened
        - *proposed
        - {type: reviewed, at: 2026-04-03T10:00:00-07:00, outcome: incomplete, reasons: No permit.}
        - {<<: *proposed, at: 2026-04-06T10:00:00-07:00}
        - &talks {type: reviewed, at: 2026-04-10T10:00:00-07:00, outcome: to_be_negotiated, reasons: Too high.}
      gives: {status: negotiating, deadlines: {negotiation: {due: "2026-06-05"}}}
    - name: a filing with FERC on day 60
      events: [*opened, *proposed, *talks, {type: ferc_filed, at: 2026-05-31T23:59:59-07:00, docket: ER26-2}]
      refused: still-negotiating
    - name: a filing on day 61
      events: [*opened, *proposed, *talks, {type: ferc_filed, at: 2026-06-01T00:00:00-07:00, docket: ER26-2}]
      gives: {status: at_ferc}
    - name: interim values are accepted
      events:
        - *opened
        - *proposed
        - *talks
        - &interim {type: interim_proposed, at: 2026-06-01T10:00:00-07:00, values: Half.}
        - &answer {type: interim_answered, at: 2026-06-02T10:00:00-07:00, answer: accepted}
      gives: {status: impasse, deadlines: {report: {due: "2026-07-07"}}, findings: [interim-applies]}
    - name: they are rejected, and the talks go on
      events: [*opened, *proposed, *talks, *interim, {<<: *answer, answer: rejected}, {type: continued, at: 2026-06-03T10:00:00-07:00}]
      gives: {status: negotiating, findings: [no-opportunity-costs]}
    - name: none were proposed
      events: [*opened, *proposed, *talks, *answer]
      refused: nothing-to-answer

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, awaiting_response, under_review, negotiating, impasse, at_ferc, to_report, closed]}
    rules:
      - id: not-opened
        section: 30.4.6.3
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: before-ferc
        section: 30.4.6.3
        when: {<<: &live {agreed: false, ferc_decided: false, withdrawn: false, abandoned: false}, ferc_filed: true}
        then: {status: at_ferc}
        because: The Opportunity Costs have been before FERC since {ferc_filed_on}.
      - id: not-agreed
        section: 30.4.6.3
        when: {<<: *live, negotiation_clock: lapsed, continued: false}
        then: {status: impasse}
        because: >-
          Nothing was agreed by the end of {negotiation_due}. The parties may go on, or the coordinator may file with
          FERC.
      - id: negotiating
        section: 30.4.6.3
        when: {<<: *live, reviewed_outcome: to_be_negotiated}
        then: {status: negotiating}
        because: The parties negotiate in good faith, at least until the end of {negotiation_due}.
      - id: in-review
        section: 30.4.6.3
        when: {<<: *live, proposed_count: {above: reviewed_count}}
        then: {status: under_review}
        because: The proposal was received on {proposed_on}. The tariff sets no date for the answer.
      - id: proposal-awaited
        section: 30.4.6.3
        when: {<<: *live, reviewed_outcome: [unknown, incomplete]}
        then: {status: awaiting_response}
        because: A complete proposal is awaited. The tariff sets no date for it.
      - id: report-owed
        section: 39.7.1.3.2.2
        when: {report_clock: [open, missed]}
        then: {status: to_report}
        because: Only the informational filing with FERC remains.
      - id: over
        section: 30.4.6.3
        when: {opened: true}
        then: {status: closed}
        because: Nothing more is due in this case.

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: still-negotiating
        section: 30.4.6.3
        when: {action: [ferc_filed, interim_proposed], negotiation_clock: open}
        because: This is open only if nothing is agreed by the end of {negotiation_due}.
        reading: negotiation
      - id: nothing-to-answer
        section: 30.4.6.3
        when:
          - {action: interim_answered, interim_proposed: false}
          - {action: interim_answered, interim_answered_at: {at_least: interim_proposed_at}}
        because: No interim values are waiting for an answer.
      - id: nothing-to-update
        section: 30.4.6.3
        when: {action: updated, reviewed_outcome: [unknown, {not: approved}], agreed: false, ferc_decided: false}
        because: No methodology was established in this case.
      - id: nothing-to-report
        section: 39.7.1.3.2.2
        when: {action: reported, report_clock: {not: [open, missed]}}
        because: No value in this case is waiting to be filed with FERC.

  effects:
    title: What follows
    match: all
    rules:
      - id: interim-applies
        section: 30.4.6.3
        when: {status: [negotiating, impasse, at_ferc], interim_answered_answer: accepted}
        because: The interim values apply until the Opportunity Costs are settled.
      - id: no-opportunity-costs
        section: 30.4.6.3
        when: {interim_answered_answer: rejected, agreed: false, ferc_decided: false}
        because: The resource gets no Opportunity Costs until they are agreed or FERC orders them.
