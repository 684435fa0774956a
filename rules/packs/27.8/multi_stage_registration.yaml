pack: multi_stage_registration
version: 1
title: Multi-stage registration or change
short_title: Multi-stage change
edition: Section 27.8, Fifth Replacement Electronic Tariff
effective: {starts: null}  # open start: our text gives no date

readings:
  days: Days are calendar days. The day of the event is day 0, and a period that ends on a weekend or a holiday is not extended.
  notice: >-
    Notice is owed by the sixteenth day, and may come sooner. A request for more information does not stop the days.
    A later notice is marked late, and staff give the extenuating circumstances in it.
  waiting: >-
    The next change may take effect on the sixtieth day after the last one did. The later of the date given and any
    date in this service's cases counts.
  transitions: The limit of two each way applies to the transitions out of each configuration.
  control: This is a control of the service. The tariff does not require it.

parameters:
  lead_days: {type: integer, value: 16, limits: [1, 365], section: 27.8.1}
  notice_days: {type: integer, value: 16, limits: [1, 365], section: 27.8.1}
  waiting_days: {type: integer, value: 60, limits: [1, 3650], section: 27.8.3}
  fewest_configurations: {type: integer, value: 2, section: 27.8.1}
  most_configurations: {type: integer, value: 10, section: 27.8.1}
  most_unrestricted_configurations: {type: integer, value: 6, section: 27.8.2}
  most_transitions: {type: integer, value: 2, section: 27.8.2}
  fewest_ramp_segments: {type: integer, value: 1, section: 27.8.2}
  most_ramp_segments: {type: integer, value: 2, section: 27.8.2}
  material_above_percent: {type: number, value: 200, section: 27.8.3(2)}
  material_below_percent: {type: number, value: 50, section: 27.8.3(2)}
  reminder_days: {type: integer, value: 2, limits: [0, 250], section: 27.8.1, reading: control}

procedure:
  prefix: MSG
  statuses:
    not_opened: Not opened
    under_review: Under review
    awaiting_response: Awaiting response
    closed: Closed
  status: case_status
  findings: [effects]
  strike_out: true

  events:
    opened:
      label: Registration or change requested
      section: 27.8.1
      by: [coordinator]
      by_letter: true
      during: [not_opened]
      checks: [opening]
      action: Register or change a multi-stage resource
      intro: >-
        Describe the resource as it would be afterwards. Upload the registration form, the resource data template and
        the Transition Matrix on the next page.
      fields:
        change:
          label: What is asked
          help: If there are several changes, choose the first that applies.
          choices:
            - first_registration
            - configuration_added_or_removed
            - physical_units
            - start_up_or_shut_down_flags
            - transition_added_or_removed
            - transition_time
            - maximum_ramp_rate
        percent:
          type: number
          optional: true
          label: New value as a percentage of the present one
          help: Only for a transition time or a maximum ramp rate.
        wanted_on: {type: date, label: First day under the new settings}
        configurations: {type: integer, label: Number of configurations}
        transitions: {type: integer, label: "Most transitions out of one configuration, upward or downward"}
        ramp_segments: {type: integer, label: Most segments in one ramp rate}
        last_change_on: &last_change
          type: date
          optional: true
          label: The last such change took effect on
          help: Leave it empty if there was none, or if it was made in a case here.
          from_other_cases: [qualified_effective_on]
      notice:
        letter: true
        to: &both [coordinator, auditor]
        text: The request was received on {opened_at}. Notice of qualification is due by the end of {notice_due}.
    document_added:
      label: Document uploaded
      section: 27.8.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, awaiting_response]
    qualified:
      label: Notice of qualification
      section: 27.8.1
      by: &staff [auditor, audit_lead]
      during: [under_review, awaiting_response]
      checks: [qualifying]
      action: Give notice of qualification
      dated: true
      fields:
        effective_on: {type: date, label: First day under the new settings}
        last_change_on: *last_change
        remarks: {type: text, optional: true, help: "If this notice is late, give the extenuating circumstances."}
      notice:
        letter: true
        to: *both
        text: The resource is registered and qualified as of {qualified_on}. The new settings apply from {qualified_effective_on}.
    information_requested:
      label: Information requested
      section: 27.8.1
      by: *staff
      during: [under_review]
      action: Ask for information
      dated: true
      fields:
        request: {type: text, label: What is needed}
      notice: {letter: true, to: [coordinator], text: More information is needed to validate the request.}
    responded:
      label: Information provided
      section: 27.8.1
      by: [coordinator]
      by_letter: true
      during: [awaiting_response]
      action: Provide the information
      intro: Upload any documents first.
      fields:
        statement: text
      notice: {to: *both, text: "The information was received on {responded_at}."}
    declined:
      label: Not qualified
      section: 27.8.1
      by: *staff
      during: [under_review, awaiting_response]
      action: Find that it does not qualify
      dated: true
      fields:
        reasons: text
      notice: {letter: true, to: *both, text: The resource does not qualify for what was asked.}
    withdrawn:
      label: Request withdrawn
      section: 27.8.1
      by: [coordinator]
      by_letter: true
      aside: true
      during: [under_review, awaiting_response]
      action: Withdraw the request
      fields:
        reason: {type: text, optional: true}
      notice: {letter: true, to: *both, text: "The request was withdrawn on {withdrawn_on}."}

  clocks:
    lead:
      label: Last day to submit
      section: 27.8.1
      starts: opened
      counted_from: opened_wanted_on
      backwards: true
      days: lead_days
      reading: days
    waiting:
      label: Earliest date after the last change
      section: 27.8.3
      starts: opened
      counted_from: opened_last_change_on
      days: waiting_days
      reading: waiting
    notice:
      label: Notice of qualification
      section: 27.8.1
      starts: opened
      days: notice_days
      met_by: [qualified, declined]
      dropped_by: withdrawn
      owed_by: auditor
      remind_before: [reminder_days]
      reading: notice
    # Another change may have taken effect since this one was asked for.
    waiting_at_notice:
      label: Earliest date, as checked at the notice
      section: 27.8.3
      starts: qualified
      counted_from: qualified_last_change_on
      days: waiting_days
      reading: waiting
    next_change:
      label: Earliest date for the next change
      section: 27.8.3
      starts: qualified
      counted_from: qualified_effective_on
      days: waiting_days
      reading: waiting

  examples:
    - name: submitted 16 days ahead, and 60 days after the last change
      events:
        - &opened {type: opened, at: 2026-04-01T23:59:59-07:00, change: physical_units, wanted_on: 2026-04-17,
                   configurations: 2, transitions: 1, ramp_segments: 1, last_change_on: 2026-02-16}
      gives: {status: under_review, deadlines: {notice: {due: "2026-04-17"}}}
    - {name: 15 days ahead, events: [{<<: *opened, at: 2026-04-02T00:00:00-07:00}], refused: too-little-lead}
    - {name: 59 days after the last change, events: [{<<: *opened, last_change_on: 2026-02-17}], refused: too-soon-after-last}
    - {name: one configuration, events: [{<<: *opened, configurations: 1}], refused: number-of-configurations}
    - {name: ten, events: [{<<: *opened, configurations: 10}], gives: &taken {status: under_review}}
    - {name: eleven, events: [{<<: *opened, configurations: 11}], refused: number-of-configurations}
    - {name: six with five transitions, events: [{<<: *opened, configurations: 6, transitions: 5}], gives: *taken}
    - {name: seven with two, events: [{<<: *opened, configurations: 7, transitions: 2}], gives: *taken}
    - {name: seven with three, events: [{<<: *opened, configurations: 7, transitions: 3}], refused: too-many-transitions}
    - {name: no ramp segment, events: [{<<: *opened, ramp_segments: 0}], refused: number-of-ramp-segments}
    - {name: two segments, events: [{<<: *opened, ramp_segments: 2}], gives: *taken}
    - {name: three segments, events: [{<<: *opened, ramp_segments: 3}], refused: number-of-ramp-segments}
    - {name: a time doubled, events: [{<<: *opened, change: transition_time, percent: 200}], refused: not-material}
    - {name: more than doubled, events: [{<<: *opened, change: transition_time, percent: 200.01}], gives: *taken}
    - {name: a rate halved, events: [{<<: *opened, change: maximum_ramp_rate, percent: 50}], refused: not-material}
    - {name: less than half, events: [{<<: *opened, change: maximum_ramp_rate, percent: 49.99}], gives: *taken}
    - {name: a change of no stated size, events: [{<<: *opened, change: transition_time}], refused: size-not-given}
    - name: information is awaited
      events: [*opened, {type: information_requested, at: 2026-04-03T10:00:00-07:00, request: The matrix.}]
      gives: {status: awaiting_response}
    - name: notice on day 16
      events: [*opened, &qualified {type: qualified, at: 2026-04-17T23:59:59-07:00, effective_on: 2026-04-17}]
      gives: {status: closed, deadlines: {notice: {state: met}, next_change: {due: "2026-06-16"}}, findings: [settings-apply]}
    - name: notice on day 17
      events: [*opened, {type: qualified, at: 2026-04-18T00:00:00-07:00, effective_on: 2026-04-18}]
      gives: {deadlines: {notice: {state: late}}}
    - name: settings that would apply before the notice
      events: [*opened, {<<: *qualified, at: 2026-04-18T00:00:00-07:00}]
      refused: effective-too-early
    - name: another change took effect meanwhile
      events: [*opened, {<<: *qualified, last_change_on: 2026-04-10}]
      refused: changed-meanwhile

decisions:
  case_status:
    title: Where the case stands
    match: first
    gives:
      status: {choices: [not_opened, under_review, awaiting_response, closed]}
    rules:
      - id: not-opened
        section: 27.8.1
        when: {opened: false}
        then: {status: not_opened}
        because: The case has not been opened.
      - id: over
        section: 27.8.1
        when: [{qualified: true}, {declined: true}, {withdrawn: true}]
        then: {status: closed}
        because: Nothing more is due in this case.
      - id: information-awaited
        section: 27.8.1
        when: {information_requested_count: {above: responded_count}}
        then: {status: awaiting_response}
        because: Information was asked for on {information_requested_on}.
      - id: in-review
        section: 27.8.1
        when: {opened: true}
        then: {status: under_review}
        because: Staff are validating the request of {opened_on}.

  opening:
    title: Why a request cannot be taken
    match: all
    rules:
      - id: too-little-lead
        section: 27.8.1
        when: {opened_on: {above: lead_due}}
        because: >-
          A request must come at least {lead_days} days before its first day. For {opened_wanted_on} that was
          {lead_due}, so choose a later day.
        reading: days
      - id: too-soon-after-last
        section: 27.8.3
        when: {opened_wanted_on: {below: waiting_due}}
        because: The last change took effect on {opened_last_change_on}, so the next cannot before {waiting_due}.
        reading: waiting
      - id: number-of-configurations
        section: 27.8.1
        when: {opened_configurations: [{below: fewest_configurations}, {above: most_configurations}]}
        because: >-
          A resource has from {fewest_configurations} to {most_configurations} configurations, not
          {opened_configurations}.
      - id: too-many-transitions
        section: 27.8.2
        when: {opened_configurations: {above: most_unrestricted_configurations}, opened_transitions: {above: most_transitions}}
        because: >-
          With more than {most_unrestricted_configurations} configurations, each may have only {most_transitions}
          transitions upward and {most_transitions} downward.
        reading: transitions
      - id: number-of-ramp-segments
        section: 27.8.2
        when: {opened_ramp_segments: [{below: fewest_ramp_segments}, {above: most_ramp_segments}]}
        because: >-
          A ramp rate has from {fewest_ramp_segments} to {most_ramp_segments} segments, not {opened_ramp_segments}.
      - id: size-not-given
        section: 27.8.3(2)
        when: {opened_change: &sized [transition_time, maximum_ramp_rate], opened_percent: [unknown, {at_most: 0}]}
        because: Give the new {opened_change} as a percentage of the present one, above zero.
      - id: not-material
        section: 27.8.3(2)
        when: {opened_change: *sized, opened_percent: {at_least: material_below_percent, at_most: material_above_percent}}
        because: >-
          A change to {opened_percent}% is not material: that takes more than {material_above_percent}% or less than
          {material_below_percent}%. Make it as an ordinary Master File change.

  qualifying:
    title: Why a notice cannot be given
    match: all
    rules:
      - id: effective-too-early
        section: 27.8.1
        when: {qualified_effective_on: [{below: qualified_on}, {below: opened_wanted_on}]}
        because: The settings cannot apply before this notice, or before {opened_wanted_on}, the day asked for.
      - id: changed-meanwhile
        section: 27.8.3
        when: {qualified_effective_on: {below: waiting_at_notice_due}}
        because: >-
          Another change has the date {qualified_last_change_on}, so this one cannot take effect before
          {waiting_at_notice_due}.
        reading: waiting

  effects:
    title: What follows
    match: all
    rules:
      - id: settings-apply
        section: 27.8.3
        when: {qualified: true}
        because: >-
          The new settings apply from {qualified_effective_on}. No further such change can take effect before
          {next_change_due}.
