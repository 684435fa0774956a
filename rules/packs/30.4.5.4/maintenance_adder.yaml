pack: maintenance_adder
version: 1
title: Major maintenance adder
short_title: Maintenance adder
edition: Section 30.4.5.4 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  days: Days are calendar days. The day of the event is day 0, and a period that ends on a weekend or a holiday is not extended.
  waiting: >-
    New information may come on the thirtieth day after the last adder was determined, agreed or ordered by FERC.
    The later of the date given and any date in this service's cases counts.
  petition: The text sets no time for the adder once FERC finds the information sufficient. The usual ten days are used.
  established: >-
    The 2020 text has these adders reported to FERC, and a later edition of Section 39 omits them. The 2020 text is
    followed. An adder is established on the day on which it is determined, set as interim or agreed.
  impasse: A dispute begins when its notice is received. The right to go to FERC arises once day 60 has ended.
  in_dispute: >-
    A dispute on the information does not stop the coordinator from giving more, and staff owe an answer to each
    submission. Finding it sufficient ends the dispute. After FERC's order, a new finding can be disputed afresh.
  control: This is a control of the service. The tariff does not require it.

parameters:
  waiting_days: {type: integer, value: 30, limits: [1, 3650], section: 30.4.5.4.2}
  sufficiency_days: {type: integer, value: 15, limits: [1, 365], section: 30.4.5.4.2}
  determination_days: {type: integer, value: 10, limits: [1, 365], section: 30.4.5.4.2}
  negotiation_days: {type: integer, value: 60, limits: [1, 3650], section: 30.4.5.4.2}
  effect_days: {type: integer, value: 1, limits: [1, 250], section: 30.4.5.4.2}
  report_days: {type: integer, value: 7, limits: [1, 365], section: 39.7.1.3.2.2}
  reminder_days: {type: integer, value: 2, limits: [0, 250], section: 30.4.5.4.2, reading: control}

procedure:
  prefix: MMA
  statuses:
    not_opened: Not opened
    under_review: Under review
    awaiting_response: Awaiting response
    information_disputed: Information in dispute
    to_determine: To determine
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
      label: Adder proposed
      section: 30.4.5.4.1
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      checks: [opening]
      action: Propose a major maintenance adder
      intro: Base it only on this resource's actual or estimated maintenance costs. Upload the documents on the next page.
      fields:
        proposal: {type: text, label: The proposed adders and their basis}
        last_determined_on:
          type: date
          optional: true
          label: The present adder was determined on
          help: Leave it empty if there is none, or if it was determined in a case here.
          from_other_cases: [determined_on, agreed_on, ferc_decided_on]
      notice:
        letter: true
        to: &both [coordinator, auditor]
        text: The proposal was received on {opened_at}. You will hear by the end of {sufficiency_due} whether the information is enough.
    document_added:
      label: Document uploaded
      section: 30.4.5.4.2
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, awaiting_response, information_disputed, to_determine, negotiating, impasse, at_ferc]
    reviewed:
      label: Information reviewed
      section: 30.4.5.4.2
      by: &staff [auditor, audit_lead]
      during: [under_review, information_disputed]
      action: Say whether the information is enough
      dated: true
      fields:
        outcome: {choices: [sufficient, insufficient], label: In amount and accuracy the information is}
        reasons: {type: text, label: "Reasons, and anything more that is needed"}
      notice: {letter: true, to: *both, text: "The information is {reviewed_outcome}."}
    responded:
      label: More information provided
      section: 30.4.5.4.2
      by: [coordinator]
      by_letter: true
      during: [awaiting_response, under_review, information_disputed]
      repeats: true
      action: Provide more information
      intro: Upload any documents first.
      fields:
        statement: text
      notice: {to: *both, text: "The information was received on {responded_at}. An answer is due by the end of {sufficiency_latest_due}."}
    information_disputed:
      label: Finding on the information disputed
      section: 30.4.5.4.2
      by: [coordinator]
      by_letter: true
      aside: true
      during: [awaiting_response]
      action: Dispute the finding
      fields:
        grounds: text
      notice: {letter: true, to: *both, text: "The parties negotiate in good faith until the end of {information_talks_due}."}
    information_agreed:
      label: Dispute on the information resolved
      section: 30.4.5.4.2
      by: *staff
      during: [information_disputed]
      action: Record that the information is agreed
      dated: true
      fields:
        terms: text
      notice: {letter: true, to: *both, text: "The adder will be determined by the end of {determination_due}."}
    petitioned:
      label: FERC petitioned
      section: 30.4.5.4.2
      by: [coordinator]
      by_letter: true
      during: [information_disputed]
      action: Report a petition to FERC
      fields:
        docket: {type: text, label: FERC docket}
      notice: {to: *both, text: "A petition to FERC is on the record, from {petitioned_on}."}
    petition_decided:
      label: Petition decided
      section: 30.4.5.4.2
      by: *staff
      during: [information_disputed]
      action: Record FERC's order on the petition
      dated: true
      fields:
        outcome: {choices: [sufficient, insufficient], label: FERC found the information}
      notice: {to: *both, text: "FERC found the information {petition_decided_outcome}."}
    determined:
      label: Adder determined
      section: 30.4.5.4.2
      by: *staff
      during: [to_determine]
      action: Determine the adder
      intro: Enter 0 for a cost that gets no adder.
      dated: true
      fields: &adders
        start_up: {type: money, label: Adder for each start}
        minimum_load: {type: money, label: Adder for each hour at Minimum Load}
        reasons: text
      notice:
        letter: true
        to: *both
        text: The adders are {determined_start_up} for each start and {determined_minimum_load} for each hour at Minimum Load.
    disputed:
      label: Adder disputed
      section: 30.4.5.4.2
      by: [coordinator]
      by_letter: true
      aside: true
      once: true
      during: [to_report, closed]
      action: Dispute the adder
      fields:
        grounds: text
      notice: {letter: true, to: *both, text: "The parties negotiate in good faith until the end of {negotiation_due}."}
    interim_set:
      label: Interim adder set
      section: 30.4.5.4.4
      by: *staff
      repeats: true
      during: &in_dispute [negotiating, impasse, at_ferc]
      action: Set the interim adder
      dated: true
      fields: *adders
      notice: {letter: true, to: *both, text: An interim adder applies until the dispute is settled.}
    agreed:
      label: Adder agreed
      section: 30.4.5.4.2
      by: *staff
      during: *in_dispute
      action: Record the agreed adder
      dated: true
      fields: *adders
      notice: {letter: true, to: *both, text: "The agreed adders take effect on {effect_due}."}
    ferc_filed:
      label: Filed with FERC
      section: 30.4.5.4.3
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
      section: 30.4.5.4.3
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
    withdrawn:
      label: Proposal withdrawn
      section: 30.4.5.4.2
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, awaiting_response, information_disputed, to_determine, negotiating, impasse, at_ferc]
      action: Withdraw the proposal
      intro: If an adder is in dispute, this ends the dispute and leaves the adder as determined.
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The proposal was withdrawn on {withdrawn_on}."}
    abandoned:
      label: Closed as not pursued
      section: 30.4.5.4.2
      by: *staff
      aside: true
      during: [awaiting_response, information_disputed, impasse]
      action: Close as not pursued
      intro: This decides nothing. If the coordinator takes the matter up again, strike this step out.
      fields:
        reason: text
      notice: {letter: true, to: *both, text: The case is closed as not pursued. Write to audit staff to take it up again.}

  clocks:
    waiting:
      label: Earliest date for new information
      section: 30.4.5.4.2
      starts: opened
      counted_from: opened_last_determined_on
      days: waiting_days
      reading: waiting
    sufficiency:
      label: Answer on the information
      section: 30.4.5.4.2
      starts: [opened, responded]
      repeats: true
      one_meets_all: true
      days: sufficiency_days
      met_by: reviewed
      dropped_by: [information_agreed, {event: petition_decided, having: {outcome: sufficient}}, withdrawn, abandoned]
      owed_by: auditor
      remind_before: [reminder_days]
      reading: days
    information_talks:
      label: Agreement on the information
      section: 30.4.5.4.2
      starts: information_disputed
      restarts: true
      days: negotiation_days
      met_by: [information_agreed, {event: reviewed, having: {outcome: sufficient}}]
      dropped_by: [withdrawn, abandoned]
      owed_by: auditor
      optional: true
      reading: impasse
    determination:
      label: Determination
      section: 30.4.5.4.2
      starts:
        - {event: reviewed, having: {outcome: sufficient}}
        - information_agreed
        - {event: petition_decided, having: {outcome: sufficient}}
      days: determination_days
      met_by: determined
      dropped_by: withdrawn
      owed_by: auditor
      remind_before: [reminder_days]
      reading: days
    negotiation:
      label: Agreement on the adder
      section: 30.4.5.4.2
      starts: disputed
      days: negotiation_days
      met_by: agreed
      dropped_by: withdrawn
      owed_by: auditor
      optional: true
      reading: impasse
    effect:
      label: The agreed adder takes effect
      section: 30.4.5.4.2
      starts: agreed
      business_days: effect_days
    report:
      label: Informational filing with FERC
      section: 39.7.1.3.2.2
      starts: [determined, interim_set, agreed]
      repeats: true
      one_meets_all: true
      from_month_end: true
      days: report_days
      met_by: reported
      owed_by: auditor
      remind_before: [reminder_days]
      reading: established

  examples:
    - name: new information on day 29
      events: [{type: opened, at: 2026-03-31T23:59:59-07:00, proposal: More., last_determined_on: 2026-03-02}]
      refused: too-soon-to-update
    - name: new information on day 30
      events: [&opened {type: opened, at: 2026-04-01T00:00:00-07:00, proposal: More., last_determined_on: 2026-03-02}]
      gives: {status: under_review, deadlines: {sufficiency: {due: "2026-04-16"}}}
    - name: found sufficient on day 15
      events: [*opened, &enough {type: reviewed, at: 2026-04-16T23:59:59-07:00, outcome: sufficient, reasons: Complete.}]
      gives: {status: to_determine, deadlines: {sufficiency: {state: met}, determination: {due: "2026-04-26"}}}
    - name: found insufficient on day 16
      events: [*opened, &short {type: reviewed, at: 2026-04-17T00:00:00-07:00, outcome: insufficient, reasons: No invoices.}]
      gives: {status: awaiting_response, deadlines: {sufficiency: {state: late}}}
    - name: more information starts the 15 days again
      events: [*opened, *short, {type: responded, at: 2026-05-01T10:00:00-07:00, statement: Invoices.}]
      gives: {status: under_review, deadlines: {sufficiency: {due: "2026-05-16", state: open}}}
    - name: determined on day 10
      events: [*opened, *enough, &set {type: determined, at: 2026-04-26T23:59:59-07:00, start_up: 900, minimum_load: 0, reasons: As shown.}]
      gives: {status: to_report, deadlines: {determination: {state: met}, report: {due: "2026-05-07"}}}
    - name: determined on day 11
      events: [*opened, *enough, {<<: *set, at: 2026-04-27T00:00:00-07:00}]
      gives: {deadlines: {determination: {state: late}}}
    - name: reported on the seventh
      events: [*opened, *enough, *set, &reported {type: reported, at: 2026-05-07T23:59:59-07:00, docket: ER26-1}]
      gives: {status: closed, deadlines: {report: {state: met}}}
    - name: not reported by the eighth
      events: [*opened, *enough, *set]
      as_of: 2026-05-08T00:00:00-07:00
      gives: {deadlines: {report: {state: missed}}}
    - name: nothing has been established
      events: [*opened, *reported]
      refused: nothing-to-report
    - name: a petition on day 60 of the dispute
      events:
        - *opened
        - *short
        - &objected {type: information_disputed, at: 2026-05-01T10:00:00-07:00, grounds: It is all there.}
        - {type: petitioned, at: 2026-06-30T23:59:59-07:00, docket: EL26-1}
      refused: too-soon-to-petition
    - name: a petition on day 61, which succeeds
      events:
        - *opened
        - *short
        - *objected
        - {type: petitioned, at: 2026-07-01T00:00:00-07:00, docket: EL26-1}
        - &order {type: petition_decided, at: 2026-09-01T10:00:00-07:00, outcome: sufficient}
      gives: {status: to_determine, deadlines: {determination: {due: "2026-09-11"}}, findings: [time-after-petition]}
    - name: a late answer stays late when the next is on time
      events: [*opened, *short, &more {type: responded, at: 2026-05-04T10:00:00-07:00, statement: More.}, &then_enough {<<: *enough, at: 2026-05-05T10:00:00-07:00}]
      gives: {deadlines: {sufficiency: {runs: [{due: "2026-04-16", state: late}, {due: "2026-05-19", state: met}]}}}
    - name: information that comes during a dispute starts 15 days
      events: [*opened, *short, *objected, *more]
      gives: {status: information_disputed, deadlines: {sufficiency: {due: "2026-05-19", state: open}}}
    - name: finding it sufficient ends the dispute
      events: [*opened, *short, *objected, *more, *then_enough]
      gives: {status: to_determine, deadlines: {information_talks: {state: met}, determination: {due: "2026-05-15"}}}
    - name: a dispute with nothing new to review
      events: [*opened, *short, *objected, *then_enough]
      refused: nothing-to-review
    - name: one dispute goes to FERC once
      events: [*opened, *short, *objected, &petition {type: petitioned, at: 2026-07-01T00:00:00-07:00, docket: EL26-1}, *petition]
      refused: already-petitioned
    - name: a second dispute has its own 60 days
      events:
        - *opened
        - *short
        - *objected
        - *petition
        - {<<: *order, outcome: insufficient}
        - {<<: *more, at: 2026-09-02T10:00:00-07:00}
        - {<<: *short, at: 2026-09-03T10:00:00-07:00}
        - {<<: *objected, at: 2026-09-04T10:00:00-07:00}
      gives: {status: information_disputed, deadlines: {information_talks: {due: "2026-11-03", state: open}}}
    - name: an order with no petition
      events: [*opened, *short, *objected, *order]
      refused: no-petition
    - name: the information is agreed
      events: [*opened, *short, *objected, {type: information_agreed, at: 2026-06-30T10:00:00-07:00, terms: Estimates will do.}]
      gives: {deadlines: {determination: {due: "2026-07-10"}}}
    - name: the adder is disputed
      events: [*opened, *enough, *set, &disputed {type: disputed, at: 2026-05-01T10:00:00-07:00, grounds: Too low.}]
      gives: {status: negotiating, deadlines: {negotiation: {due: "2026-06-30"}}, findings: [interim-owed]}
    - name: there is no adder to dispute
      events: [*opened, {type: withdrawn, at: 2026-04-02T10:00:00-07:00}, *disputed]
      refused: nothing-to-dispute
    - name: agreed on the eve of a holiday weekend
      events:
        - *opened
        - *enough
        - *set
        - *disputed
        - {<<: *set, type: interim_set, at: 2026-05-04T10:00:00-07:00}
        - {<<: *set, type: agreed, at: 2026-05-22T10:00:00-07:00, start_up: 950}
      gives: {deadlines: {effect: {due: "2026-05-26"}, report: {due: "2026-05-07"}}, findings: [interim-adjusted]}
    - name: a filing with FERC on day 60
      events: [*opened, *enough, *set, *disputed, {type: ferc_filed, at: 2026-06-30T23:59:59-07:00, docket: ER26-2}]
      refused: order-of-ferc-filed
    - name: a filing on day 61
      events: [*opened, *enough, *set, *disputed, {type: ferc_filed, at: 2026-07-01T00:00:00-07:00, docket: ER26-2}]
      gives: {status: at_ferc}

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, under_review, awaiting_response, information_disputed, to_determine, negotiating, impasse, at_ferc, to_report, closed]}
    rules:
      - id: not-opened
        section: 30.4.5.4.2
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: before-ferc
        section: 30.4.5.4.3
        when: {<<: &unsettled {agreed: false, ferc_decided: false, withdrawn: false, abandoned: false}, ferc_filed: true}
        then: {status: at_ferc}
        because: The adder has been before FERC since {ferc_filed_on}.
      - id: not-agreed
        section: 30.4.5.4.3
        when: {<<: *unsettled, negotiation_clock: lapsed}
        then: {status: impasse}
        because: Nothing was agreed by the end of {negotiation_due}, so the coordinator may file its values with FERC.
      - id: negotiating
        section: 30.4.5.4.2
        when: {<<: *unsettled, disputed: true}
        then: {status: negotiating}
        because: The adder has been in dispute since {disputed_on}.
      - id: report-owed
        section: 39.7.1.3.2.2
        when: {report_clock: [open, missed]}
        then: {status: to_report}
        because: Only the informational filing with FERC remains.
      - id: over
        section: 30.4.5.4.2
        when: [{determined: true}, {withdrawn: true}, {abandoned: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: adder-owed
        section: 30.4.5.4.2
        when: {determination_clock: [open, missed]}
        then: {status: to_determine}
        because: The information is enough to determine the adder.
      - id: information-in-dispute
        section: 30.4.5.4.2
        when: {information_disputed_count: {above: petition_decided_count}}
        then: {status: information_disputed}
        because: >-
          The information is in dispute. If it is not agreed by the end of {information_talks_due}, the coordinator may
          petition FERC.
      - id: in-review
        section: 30.4.5.4.2
        when: {sufficiency_clock: [open, missed]}
        then: {status: under_review}
        because: Staff are checking whether the information is sufficient and accurate.
      - id: information-awaited
        section: 30.4.5.4.2
        when: {opened: true}
        then: {status: awaiting_response}
        because: More information is needed. The tariff sets no date for it.

  opening:
    title: Why a proposal cannot be taken
    match: all
    rules:
      - id: too-soon-to-update
        section: 30.4.5.4.2
        when: {opened_on: {below: waiting_due}}
        because: >-
          An adder was determined on {opened_last_determined_on}, so new information cannot be submitted before
          {waiting_due}.
        reading: waiting

  timing:
    title: Steps that come too early or too late
    match: all
    rules:
      - id: too-soon-to-petition
        section: 30.4.5.4.2
        when: {action: petitioned, information_talks_clock: open}
        because: FERC may be petitioned only if nothing is agreed by the end of {information_talks_due}.
        reading: impasse
      - id: no-petition
        section: 30.4.5.4.2
        when: {action: petition_decided, petitioned_count: {at_most: petition_decided_count}}
        because: No petition is waiting for FERC's order.
      - id: already-petitioned
        section: 30.4.5.4.2
        when: {action: petitioned, petitioned_count: {above: petition_decided_count}}
        because: This dispute has been before FERC since {petitioned_on}.
      - id: nothing-to-review
        section: 30.4.5.4.2
        when: {action: reviewed, status: information_disputed, sufficiency_clock: {not: [open, missed]}}
        because: No new information is waiting for an answer. If the dispute is resolved, record the agreement.
        reading: in_dispute
      - id: nothing-to-dispute
        section: 30.4.5.4.2
        when: [{action: disputed, determined: false}]
        because: No adder has been determined in this case.
      - id: nothing-to-report
        section: 39.7.1.3.2.2
        when: {action: reported, report_clock: {not: [open, missed]}}
        because: No value in this case is waiting to be filed with FERC.

  effects:
    title: What follows
    match: all
    rules:
      - id: time-after-petition
        section: 30.4.5.4.2
        when: {petition_decided_outcome: sufficient, determined: false}
        because: FERC found the information sufficient, so the adder is to be determined.
        reading: petition
      - id: interim-owed
        section: 30.4.5.4.4
        when: {status: [negotiating, impasse, at_ferc], interim_set: false}
        because: Staff are to set an interim adder for as long as the dispute lasts.
      - id: interim-adjusted
        section: 30.4.5.4.4
        when: [{interim_set: true, agreed: true}, {interim_set: true, ferc_decided: true}]
        because: The difference from the interim adder goes into the next Settlement Statement.
