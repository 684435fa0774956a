pack: hydro_rights_audit
version: 1
title: Hydro transmission rights audit
short_title: Hydro rights audit
edition: Section 39.7.1.7.2, later edition
effective: {starts: null}  # open start: our text gives no date

readings:
  silence: >-
    The text sets no time for a response or a determination. Staff may decide without a response, since rights that
    are not shown do not count.

procedure:
  prefix: HTA
  statuses:
    not_opened: Not opened
    awaiting_response: Awaiting response
    under_review: Under review
    closed: Closed
  status: case_status
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Audit opened
      section: 39.7.1.7.2(e)
      by: &staff [auditor, audit_lead]
      during: [not_opened]
      action: Audit hydro transmission rights
      dated: true
      fields:
        request: {type: text, optional: true, label: What is needed}
      notice:
        letter: true
        to: [coordinator]
        text: Audit staff ask for information that supports the transmission rights behind your Hydro Default Energy Bid.
    document_added:
      label: Document uploaded
      section: 39.7.1.7.2(e)
      by: [coordinator]
      by_letter: true
      aside: true
      during: [awaiting_response, under_review]
    responded:
      label: Information provided
      section: 39.7.1.7.2(e)
      by: [coordinator]
      by_letter: true
      during: [awaiting_response]
      action: Provide the information
      intro: Upload any documents first.
      fields:
        statement: text
      notice: {to: &both [coordinator, auditor], text: "The information was received on {responded_at}."}
    determined:
      label: Determination issued
      section: 39.7.1.7.2(f)
      by: *staff
      during: [awaiting_response, under_review]
      checks: [determining]
      action: Issue the determination
      intro: This records the decision. Import the resource's revised cost data to change its bid here.
      dated: true
      fields:
        outcome: {choices: [accurate, inaccurate, not_shown], label: What the coordinator asserted is}
        reverts:
          type: boolean
          label: Staff choose to revert the resource for inaccurate information
          help: Where the rights are not shown, the resource reverts to its default hubs whatever you choose.
        reasons: text
      notice:
        letter: true
        to: *both
        text: >-
          The audit has found the assertions {determined_outcome}. A resource goes back to its default pricing hubs
          whenever its rights are not shown, and for inaccurate information if staff so choose.
    information_requested:
      label: More information requested
      section: 39.7.1.7.2(e)
      by: *staff
      during: [awaiting_response, under_review]
      repeats: true
      aside: true
      action: Ask for more information
      dated: true
      fields:
        request: {type: text, label: What is needed}
      notice: {letter: true, to: [coordinator], text: Audit staff ask for more information.}
    withdrawn:
      label: Audit called off
      section: 39.7.1.7.2(e)
      by: *staff
      aside: true
      during: [awaiting_response, under_review]
      action: Call off the audit
      dated: true
      fields:
        reason: text
      notice: {letter: true, to: *both, text: The audit is called off with no determination.}

  examples:
    - name: information is awaited
      events: [&opened {type: opened, at: 2026-04-01T10:00:00-07:00}]
      gives: {status: awaiting_response, findings: [no-time-set]}
    - name: it has come
      events: [*opened, &responded {type: responded, at: 2026-04-08T10:00:00-07:00, statement: Attached.}]
      gives: {status: under_review}
    - name: inaccurate information reverts the hubs
      events: [*opened, *responded, &found {type: determined, at: 2026-04-15T10:00:00-07:00, outcome: inaccurate, reverts: true, reasons: Sold.}]
      gives: {status: closed, findings: [hubs-revert]}
    - name: staff may let inaccurate information pass
      events: [*opened, *responded, {<<: *found, reverts: false}]
      gives: {findings: []}
    - name: rights that are not shown revert whatever staff choose
      events: [*opened, {<<: *found, outcome: not_shown, reverts: false}]
      gives: {status: closed, findings: [hubs-revert-without-rights]}
    - name: a second question before the first is answered
      events: [*opened, {type: information_requested, at: 2026-04-02T10:00:00-07:00, request: Contracts.}, *responded]
      gives: {status: awaiting_response}
    - name: accurate information cannot revert them
      events: [*opened, *responded, {<<: *found, outcome: accurate}]
      refused: no-ground-to-revert

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, awaiting_response, under_review, closed]}
    rules:
      - id: not-opened
        section: 39.7.1.7.2(e)
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: over
        section: 39.7.1.7.2(e)
        when: [{determined: true}, {withdrawn: true}]
        then: {status: closed}
        because: The audit is over.
      - id: in-review
        section: 39.7.1.7.2(e)
        when: {responded_count: {above: information_requested_count}}
        then: {status: under_review}
        because: The information came on {responded_on}.
      - id: information-awaited
        section: 39.7.1.7.2(e)
        when: {opened: true}
        then: {status: awaiting_response}
        because: Audit staff are waiting for the coordinator's information.

  determining:
    title: Why a determination cannot be issued
    match: all
    rules:
      - id: no-ground-to-revert
        section: 39.7.1.7.2(f)
        when: {determined_outcome: accurate, determined_reverts: true}
        because: A resource reverts to its default hubs only if its rights are misstated or not shown.

  effects:
    title: What follows
    match: all
    rules:
      - id: no-time-set
        section: 39.7.1.7.2(e)
        when: {status: awaiting_response}
        because: The tariff sets no date for the response.
        reading: silence
      - id: hubs-revert-without-rights
        section: 39.7.1.7.2(c)
        when: {determined_outcome: not_shown}
        because: The rights are not shown, so the Hydro Default Energy Bid reverts to the default pricing hubs.
      - id: hubs-revert
        section: 39.7.1.7.2(f)
        when: {determined_outcome: inaccurate, determined_reverts: true}
        because: The Hydro Default Energy Bid goes back to the default pricing hubs.
