pack: use_limited_registration
version: 1
title: Registration as Use-Limited
short_title: Use-Limited status
edition: Section 30.4.6.1 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  annual_showing: >-
    The next showing is due one year after the last was accepted. The text sets no consequence for a late one, so the
    registration stands until staff end it.
  established: Calculated values are established on the day on which staff approve them.
  control: This is a control of the service. The tariff does not require it.

parameters:
  showing_years: {type: integer, value: 1, limits: [1, 10], section: 30.4.6.1}
  contracts_end: {type: date, value: 2022-04-01, section: 30.4.6.1.1}
  report_days: {type: integer, value: 7, limits: [1, 365], section: 39.7.1.3.2.2}
  showing_reminder_days: {type: integer, value: 20, limits: [0, 250], section: 30.4.6.1, reading: control}
  reminder_days: {type: integer, value: 2, limits: [0, 250], section: 39.7.1.3.2.2, reading: control}

procedure:
  prefix: ULR
  statuses:
    not_opened: Not opened
    under_review: Under review
    registered: Registered
    renewing: Showing under review
    closed: Closed
  status: case_status
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Registration requested
      section: 30.4.6.1
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      action: Register a Use-Limited Resource
      intro: For a resource whose starts, run-hours or energy must be rationed. Upload the supporting documents next.
      checks: [barred_resources]
      fields:
        resource_type:
          choices: [none_of_these, variable_energy, reliability_demand_response, wholly_must_take, wholly_dedicated_cogeneration]
          label: Type of resource
        limits: {type: text, label: "Each limit, its period and its cause"}
      notice: {letter: true, to: &both [coordinator, auditor], text: "The request was received on {opened_at}."}
    document_added:
      label: Document uploaded
      section: 30.4.6.1.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: &live [under_review, registered, renewing]
    accepted:
      label: Showing accepted
      section: 30.4.6.1.1
      by: &staff [auditor, audit_lead]
      during: [under_review, renewing]
      action: Accept the showing
      dated: true
      checks: [criteria]
      fields:
        cause:
          choices: [design, environmental, qualifying_contract, soft_cap, other_contract]
          label: What causes the limit
          help: >-
            A qualifying contract is a long-term one that a Local Regulatory Authority had approved or had before it by
            January 1, 2015, and weighed with its limits. A cap that can be exceeded by paying more is a soft cap.
        unseen_by_market: {type: boolean, label: The market process cannot recognise the limit}
        rationed: {type: boolean, label: "Use must be rationed, and does not depend on an energy source outside its control"}
        reasons: text
      notice: {letter: true, to: *both, text: "The resource is registered as Use-Limited. The next showing is due by {showing_due}."}
    refused:
      label: Showing refused
      section: 30.4.6.1.1
      by: *staff
      during: [under_review, renewing]
      action: Refuse the showing
      intro: This changes no bid. Import the resource's cost data with USE_LIMITED as N to take away any adders.
      dated: true
      fields:
        reasons: text
      notice: {letter: true, to: *both, text: The showing is refused. A dispute goes to ADR under Section 13.}
    shown:
      label: Annual showing made
      section: 30.4.6.1
      by: [coordinator]
      by_letter: true
      during: [registered]
      action: Make the annual showing
      intro: Upload the supporting documents first. Use this also to ask for a new or a changed limit.
      fields:
        limits: {type: text, label: "Each limit, its period and its cause"}
      notice: {letter: true, to: *both, text: "The showing was received on {shown_at}."}
    limit_validated:
      label: Limit validated
      section: 30.4.6.1.2
      by: *staff
      aside: true
      repeats: true
      during: &standing [registered, renewing]
      action: Validate a limit
      intro: This replaces any earlier limit of the same kind and period.
      checks: [limit_faults]
      fields:
        limit: &kind {choices: [starts, run_hours, energy], label: What is limited}
        period: &period {choices: [monthly, annual, rolling, daily], help: A rolling limit holds for any twelve months.}
        quantity: {type: integer, label: "Starts, run-hours or MWh allowed in the period"}
        first_month: {type: integer, optional: true, label: "First month of an annual limit's year", help: "From 1 to 12. If blank, January."}
        method: {choices: [calculated, negotiated], label: Its Opportunity Cost is}
        negotiated_cost: {type: money, optional: true, help: "For each start, run-hour or MWh. If blank, the cost data keeps its value."}
      notice: {letter: true, to: *both, text: "A {limit_validated_period} limit on {limit_validated_limit} is validated."}
    limit_ended:
      label: Limit ended
      section: 30.4.6.1.2
      by: *staff
      aside: true
      repeats: true
      during: *standing
      action: End a limit
      fields: {limit: *kind, period: *period, reason: text}
      notice: {letter: true, to: *both, text: "The {limit_ended_period} limit on {limit_ended_limit} has ended."}
    calculator_set:
      label: Calculator set up
      section: 30.4.6.2.2
      by: *staff
      aside: true
      repeats: true
      during: *standing
      action: Set up the calculator
      checks: [setting_faults]
      fields:
        hub: {type: text, label: Electric pricing hub, help: As the imported futures name it.}
        min_up_hours: {type: integer, label: Minimum up time in hours}
        min_down_hours: {type: integer, label: Minimum down time in hours}
        margin_percent: {type: number, optional: true, label: Margin in percent, help: "If blank, the calculator's own."}
        comparable_node: {type: text, optional: true, help: Used while the resource's own node has too few months of LMPs.}
        configuration_starts:
          type: text
          optional: true
          label: Start-Ups that each configuration takes
          help: "For a multi-stage resource, the lowest first, such as: 1, 2, 3"
    use_reported:
      label: Use reported
      section: 30.4.6.2.2
      by: [coordinator]
      by_letter: true
      aside: true
      repeats: true
      during: *standing
      action: Report a month's use
      intro: For the month under way, give what you expect by its end. A later figure for a month replaces the earlier.
      checks: [use_faults]
      fields:
        month: {type: date, label: Any day of the month}
        starts: {type: integer, optional: true}
        run_hours: {type: number, optional: true, label: Run-hours}
        energy: {type: number, optional: true, label: Energy in MWh}
    values_approved:
      label: Opportunity Costs approved
      section: 30.4.6.2.1
      by: *staff
      during: *standing
      fields:
        starts: {type: date, label: First Trading Day}
        values: text
      notice: {letter: true, to: *both, text: "The resource's Opportunity Costs are set from {values_approved_starts}."}
    reported:
      label: Informational filing made
      section: 39.7.1.3.2.2
      by: *staff
      aside: true
      during: [registered, renewing, closed]
      action: Record the informational filing
      intro: The filing is taken to cover every value approved in this case before it.
      dated: true
      fields:
        docket: {type: text, label: FERC docket}
    ended:
      label: Registration ended
      section: 30.4.6.1.2
      by: *staff
      aside: true
      during: *standing
      action: End the registration
      intro: This stops the monthly calculation. Import the resource's cost data with USE_LIMITED as N to take away its adders.
      dated: true
      fields:
        reason: text
      notice: {letter: true, to: *both, text: "The registration ended on {ended_on}."}
    withdrawn:
      label: Request withdrawn
      section: 30.4.6.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review]
      action: Withdraw the request
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The request was withdrawn on {withdrawn_on}."}

  clocks:
    showing:
      label: Annual showing
      section: 30.4.6.1
      starts: accepted
      restarts: true
      years: showing_years
      met_by: shown
      owed_by: coordinator
      dropped_by: ended
      remind_before: [showing_reminder_days]
      reading: annual_showing
    report:
      label: Informational filing with FERC
      section: 39.7.1.3.2.2
      starts: values_approved
      repeats: true
      one_meets_all: true
      from_month_end: true
      days: report_days
      met_by: reported
      owed_by: auditor
      remind_before: [reminder_days]
      reading: established

  examples:
    - name: a request is reviewed
      events: [&opened {type: opened, at: 2022-03-01T10:00:00-08:00, resource_type: none_of_these, limits: A permit.}]
      gives: {status: under_review}
    - name: a wind farm may not register
      events: [{<<: *opened, resource_type: variable_energy}]
      refused: barred-type
    - name: a contract on its last day
      events:
        - *opened
        - &accepted {type: accepted, at: 2022-03-31T23:00:00-07:00, cause: qualifying_contract, unseen_by_market: true, rationed: true, reasons: Shown.}
      gives: {status: registered, deadlines: {showing: {due: "2023-03-31", state: open}}, findings: []}
    - name: a contract a day later
      events: [*opened, {<<: *accepted, at: 2022-04-01T00:00:00-07:00}]
      refused: contracts-no-longer-qualify
    - name: a soft cap
      events: [*opened, {<<: *accepted, cause: soft_cap}]
      refused: cause-does-not-qualify
    - name: the market sees the limit
      events: [*opened, {<<: *accepted, unseen_by_market: false}]
      refused: market-recognises-limit
    - name: nothing needs rationing
      events: [*opened, {<<: *accepted, rationed: false}]
      refused: use-not-rationed
    - name: the showing is overdue, and the contract no longer qualifies
      events: [*opened, *accepted]
      as_of: 2023-04-01T00:00:00-07:00
      gives: {status: registered, deadlines: {showing: {state: missed}}, findings: [showing-overdue, contract-lapsed]}
    - name: the showing is made
      events: [*opened, *accepted, &shown {type: shown, at: 2023-03-31T10:00:00-07:00, limits: A permit.}]
      gives: {status: renewing, deadlines: {showing: {state: met}}}
    - name: it is accepted for another year
      events: [*opened, *accepted, *shown, {<<: *accepted, at: 2023-04-10T10:00:00-07:00, cause: environmental}]
      gives: {status: registered, deadlines: {showing: {due: "2024-04-10"}}}
    - name: it is refused
      events: [*opened, *accepted, *shown, {type: refused, at: 2023-04-10T10:00:00-07:00, reasons: No permit.}]
      gives: {status: closed}
    - name: approved values are filed by the seventh
      events: [*opened, *accepted, {type: values_approved, at: 2022-04-25T10:00:00-07:00, starts: 2022-05-01, values: None.}]
      gives: {deadlines: {report: {due: "2022-05-07"}}}
    - name: a thirteenth month
      events:
        - *opened
        - *accepted
        - &limit {type: limit_validated, at: 2022-04-04T10:00:00-07:00, limit: starts, period: annual, quantity: 90, first_month: 13, method: calculated}
      refused: no-such-month
    - name: a calculated limit with a negotiated cost
      events: [*opened, *accepted, {<<: *limit, first_month: 12, negotiated_cost: 5}]
      refused: cost-not-negotiated
    - name: a margin of more than the whole
      events: [*opened, *accepted, {type: calculator_set, at: 2022-04-04T10:00:00-07:00, hub: SP15, min_up_hours: 1, min_down_hours: 1, margin_percent: 101}]
      refused: no-such-margin
    - name: use below zero
      events: [*opened, *accepted, &use {type: use_reported, at: 2022-04-04T10:00:00-07:00, month: 2022-03-01, energy: -1}]
      refused: use-below-zero
    - name: use in a month to come
      events: [*opened, *accepted, {<<: *use, month: 2022-05-01, energy: 1}]
      refused: month-to-come

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, under_review, registered, renewing, closed]}
    rules:
      - id: not-opened
        section: 30.4.6.1
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: over
        section: 30.4.6.1
        when: [{refused: true}, {ended: true}, {withdrawn: true}]
        then: {status: closed}
        because: The resource is not registered as Use-Limited in this case.
      - id: in-review
        section: 30.4.6.1.1
        when: {accepted: false}
        then: {status: under_review}
        because: The request was received on {opened_on}. The tariff sets no date for the answer.
      - id: showing-in-review
        section: 30.4.6.1
        when: {shown_count: {at_least: accepted_count}}
        then: {status: renewing}
        because: The registration stands while the showing of {shown_on} is reviewed.
      - id: use-limited
        section: 30.4.6.1
        when: {accepted: true}
        then: {status: registered}
        because: The resource is Use-Limited, on the showing that was accepted on {accepted_on}.

  barred_resources:
    title: Resources that may not register
    match: all
    rules:
      - id: barred-type
        section: 30.4.6.1.1
        when: {opened_resource_type: {not: none_of_these}}
        because: "A resource of this type may not register as Use-Limited: {opened_resource_type}."

  criteria:
    title: Why a showing cannot be accepted
    match: all
    rules:
      - id: cause-does-not-qualify
        section: 30.4.6.1.1(1)
        when: {accepted_cause: [soft_cap, other_contract]}
        because: The limit must come from design, an environmental restriction or a qualifying contract.
      - id: contracts-no-longer-qualify
        section: 30.4.6.1.1
        when: {accepted_cause: qualifying_contract, accepted_on: {at_least: contracts_end}}
        because: No contract qualifies from {contracts_end}.
      - id: market-recognises-limit
        section: 30.4.6.1.1(2)
        when: {accepted_unseen_by_market: false}
        because: A limit that the market process recognises does not qualify.
      - id: use-not-rationed
        section: 30.4.6.1.1(3)
        when: {accepted_rationed: false}
        because: The resource must be free to choose its hours, and need to ration them.

  limit_faults:
    title: Why a limit cannot be recorded
    match: all
    rules:
      - id: no-such-month
        section: 30.4.6.1.2
        when: {limit_validated_first_month: [{below: 1}, {above: 12}]}
        because: The first month is a number from 1 to 12.
        reading: control
      - id: cost-not-negotiated
        section: 30.4.6.1.2
        when: {limit_validated_method: calculated, limit_validated_negotiated_cost: known}
        because: A limit that the calculator can model may not have a negotiated cost.

  setting_faults:
    title: Why the calculator cannot be set up so
    match: all
    rules:
      - id: no-such-margin
        section: 30.4.6.2.2
        when: {calculator_set_margin_percent: [{below: 0}, {above: 100}]}
        because: The margin is from 0 to 100 percent.
        reading: control

  use_faults:
    title: Why use cannot be recorded
    match: all
    rules:
      - id: use-below-zero
        section: 30.4.6.2.2
        when: [{use_reported_run_hours: {below: 0}}, {use_reported_energy: {below: 0}}]
        because: Run-hours and energy cannot be below zero.
        reading: control
      - id: month-to-come
        section: 30.4.6.2.2
        when: {use_reported_month: {above: use_reported_on}}
        because: Give a day that has begun. Use cannot be reported for a month to come.
        reading: control

  effects:
    title: What follows
    match: all
    rules:
      - id: showing-overdue
        section: 30.4.6.1
        when: {status: registered, showing_clock: missed}
        because: The annual showing was due by {showing_due}. Staff may end the registration.
        reading: annual_showing
      - id: contract-lapsed
        section: 30.4.6.1.1
        when: {status: [registered, renewing], accepted_cause: qualifying_contract, today: {at_least: contracts_end}}
        because: The registration rests on a contract, and none qualifies from {contracts_end}.
