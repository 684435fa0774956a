pack: hydro_rights_notice
version: 1
title: Loss of hydro transmission rights
short_title: Hydro rights lost
edition: Section 39.7.1.7.2, later edition
effective: {starts: null}  # open start: our text gives no date

readings:
  business_days: The first day without the rights is day 0, and notice is in time until the end of the fifth Business Day after it.
  lateness: The text sets no consequence for a late notice. It is taken, and marked late.

parameters:
  notice_days: {type: integer, value: 5, limits: [1, 250], section: 39.7.1.7.2(d)}

procedure:
  prefix: HTN
  statuses:
    not_opened: Not opened
    under_review: Under review
    closed: Closed
  status: case_status
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Loss of rights notified
      section: 39.7.1.7.2(d)
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      action: Report lost transmission rights
      intro: For a resource whose Hydro Default Energy Bid uses a pricing hub other than its default.
      fields:
        loss: {choices: [annual_firm_rights, practice_of_buying_monthly_rights], label: What has ended}
        lost_on: {type: date, label: First day without the rights}
        hubs: {type: text, label: Hubs and MW affected}
      notice: {letter: true, to: &both [coordinator, auditor], text: "The notice was received on {opened_at}."}
    document_added:
      label: Document uploaded
      section: 39.7.1.7.2(d)
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review]
    hubs_revised:
      label: Pricing hubs revised
      section: 39.7.1.7.2(c)
      by: [auditor, audit_lead]
      during: [under_review]
      action: Record the revised hubs
      intro: This records the decision. Import the resource's revised cost data to change its bid here.
      dated: true
      fields:
        outcome: {choices: [default_hub_only, reweighted, unchanged]}
        reasons: text
      notice: {letter: true, to: *both, text: "The pricing hubs of the Hydro Default Energy Bid: {hubs_revised_outcome}."}
    withdrawn:
      label: Notice withdrawn
      section: 39.7.1.7.2(d)
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review]
      action: Withdraw the notice
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The notice was withdrawn on {withdrawn_on}."}

  clocks:
    notice:
      label: Notice of the loss
      section: 39.7.1.7.2(d)
      starts: opened
      counted_from: opened_lost_on
      business_days: notice_days
      met_by: opened
      owed_by: coordinator
      reading: business_days

  examples:
    - name: notice on the fifth Business Day, over Thanksgiving
      events: [&opened {type: opened, at: 2025-12-02T23:59:59-08:00, loss: annual_firm_rights, lost_on: 2025-11-21, hubs: North.}]
      gives: {status: under_review, deadlines: {notice: {due: "2025-12-02", state: met}}, findings: []}
    - name: notice on the sixth
      events: [{<<: *opened, at: 2025-12-03T00:00:00-08:00}]
      gives: {deadlines: {notice: {state: late}}, findings: [notice-late]}
    - name: the hubs are revised
      events: [*opened, {type: hubs_revised, at: 2025-12-04T10:00:00-08:00, outcome: default_hub_only, reasons: No rights remain.}]
      gives: {status: closed}

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, under_review, closed]}
    rules:
      - id: not-opened
        section: 39.7.1.7.2(d)
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: over
        section: 39.7.1.7.2(d)
        when: [{hubs_revised: true}, {withdrawn: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: notified
        section: 39.7.1.7.2(c)
        when: {opened: true}
        then: {status: under_review}
        because: Staff are to revise the hubs. Without supporting rights, the bid goes back to its default hub.

  effects:
    title: What follows
    match: all
    rules:
      - id: notice-late
        section: 39.7.1.7.2(d)
        when: {notice_clock: late}
        because: The notice was due by the end of {notice_due}, and came on {opened_on}.
        reading: lateness
