pack: supplemental_revenues
version: 1
title: Exceptional Dispatch supplemental revenues
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  period: >-
    Any Exceptional Dispatch starts a period, mitigated or not, and its day is the first of the period. Each dispatch's
    revenue is rounded to the cent, and the one that reaches the limit gets what is left.
  negative: >-
    The formula has no floor, so by default a dispatch whose bid and LMP are both below the Default Energy Bid lowers
    the running total. The other reading counts it as zero.

parameters:
  period_days: {type: integer, value: 30, limits: [1, 366], section: 39.10.4}
  negative_revenue: {choices: [counted, zero], value: counted, section: 39.10.5, reading: negative}

facts:
  purpose: {choices: [non_competitive_constraint, ancillary_or_ruc, minimum_dispatchable_level, delta_dispatch, other]}
  eligible_capacity: boolean
  csp_offer: boolean
  declined_cpm: boolean
  earned: money
  room: money
  repeated: boolean

decisions:
  unshown:
    title: Why the table cannot show an answer
    match: all
    rules:
      - id: dispatch-repeated
        section: 39.10.4
        when: {repeated: true}
        because: >-
          Both give the same interval and figures, and what accrues depends on whether both count. Take one out, or add
          their Energy together if they are different dispatches.
    examples:
      - {name: a repeat, given: {repeated: true}, fires: [dispatch-repeated]}
      - {name: a row of its own, given: {repeated: false}, fires: []}

  bars:
    title: What denies a dispatch supplemental revenues
    match: all
    rules:
      - id: not-mitigated
        section: "39.10"
        when: {purpose: other}
        because: The dispatch had none of the four purposes that bring mitigation, so it earns no supplemental revenues.
      - id: not-eligible-capacity
        section: 39.10.3
        when: {eligible_capacity: false}
        because: The capacity that was dispatched is not Eligible Capacity.
      - id: offered-into-csp
        section: 39.10.3
        when: {csp_offer: true}
        because: The capacity has an offer in the Competitive Solicitation Process.
      - id: cpm-not-declined
        section: 39.10.3
        when: {declined_cpm: false}
        because: The resource has not declined an Exceptional Dispatch CPM designation.
    usually: {purpose: delta_dispatch, eligible_capacity: true, csp_offer: false, declined_cpm: true}
    examples:
      - {name: eligible, fires: []}
      - {name: another purpose, given: {purpose: other}, fires: [not-mitigated]}
      - {name: capacity under contract, given: {eligible_capacity: false}, fires: [not-eligible-capacity]}
      - {name: an offer, given: {csp_offer: true}, fires: [offered-into-csp]}
      - {name: nothing declined, given: {declined_cpm: false}, fires: [cpm-not-declined]}

  accrual:
    title: How much of a dispatch's revenue accrues
    match: first
    gives: {revenue: money}
    rules:
      - id: limit-already-reached
        section: 39.10.5
        when: {room: {at_most: 0}}
        then: {revenue: 0}
        because: The limit has been reached, so nothing more accrues in this period.
      - id: reaches-the-limit
        section: 39.10.4
        when: {earned: {at_least: room}}
        then: {revenue: room}
        because: This dispatch reaches the limit for the {period_days} days, of which {room} was left.
        reading: period
      - id: loss-is-zero
        section: 39.10.5
        when: {earned: {below: 0}, negative_revenue: zero}
        then: {revenue: 0}
        because: The result is negative, and counts as zero.
        reading: negative
      - id: loss-is-counted
        section: 39.10.5
        when: {earned: {below: 0}}
        then: {revenue: earned}
        because: The result is negative, and lowers the running total.
        reading: negative
      - id: within-the-limit
        section: 39.10.5
        when: {earned: {below: room}}
        then: {revenue: earned}
        because: All of it accrues, since {room} of the limit was left.
    usually: {earned: 100, room: 100.01}
    examples:
      - {name: a cent to spare, fires: [within-the-limit]}
      - {name: a cent too much, given: {room: 99.99}, gives: {revenue: 99.99}}
      - {name: a loss after the limit, given: {room: 0, earned: -5}, gives: {revenue: 0}}
      - {name: a loss, given: {earned: -5}, fires: [loss-is-counted]}
      - {name: the other reading, given: {earned: -5}, parameters: {negative_revenue: zero}, gives: {revenue: 0}}
