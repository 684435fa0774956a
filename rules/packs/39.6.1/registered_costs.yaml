pack: registered_costs
version: 1
title: Limits on registered costs
edition: The early edition of Section 39
effective: {starts: null}  # open start: our texts give no date

parameters:
  local_percent: {type: number, value: 200, section: 39.6.1.6}
  other_percent: {type: number, value: 400, section: 39.6.1.6}

facts:
  component: {choices: [start_up, minimum_load, transition]}
  local_capacity_area: {type: boolean, optional: true}
  multi_stage: {type: boolean, optional: true}
  registered_cost: money
  limit: {type: money, optional: true}
  hourly_cap: {type: money, optional: true}

decisions:
  share:
    title: The most that may be registered, as a percentage of the Projected Proxy Cost
    match: first
    gives:
      verdict: {choices: [computed, not_judged]}
      percent: {type: number, optional: true}
      missing: {type: text, optional: true}
    rules:
      - id: no-transition-costs
        section: 39.6.1.6
        when: {component: transition}
        then: {verdict: not_judged}
        because: This edition sets no limit for Transition Costs.
      - id: local-share
        section: 39.6.1.6
        when: {local_capacity_area: true}
        then: {verdict: computed, percent: local_percent}
        because: In a Local Capacity Area the limit is {local_percent}% of the Projected Proxy Cost.
      - id: other-share
        section: 39.6.1.6
        when: {local_capacity_area: false}
        then: {verdict: computed, percent: other_percent}
        because: Outside a Local Capacity Area the limit is {other_percent}% of the Projected Proxy Cost.
      - id: area-unknown
        section: 39.6.1.6
        when: {local_capacity_area: unknown}
        then: {verdict: not_judged, missing: local_capacity_area}
        because: The limit depends on whether the resource is in a Local Capacity Area.
    usually:
      component: start_up
    examples:
      - {name: a transition, given: {component: transition}, fires: [no-transition-costs]}
      - {name: local, given: {local_capacity_area: true}, fires: [local-share]}
      - {name: elsewhere, given: {local_capacity_area: false}, fires: [other-share]}
      - {name: not said, fires: [area-unknown]}

  cost:
    title: What is wrong with a registered cost
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: above-limit
        section: 39.6.1.6
        when: {component: [start_up, minimum_load], registered_cost: {above: limit}}
        then: {verdict: difference}
        because: The registered cost of {registered_cost} is above the limit of {limit}.
    usually:
      component: start_up
      registered_cost: 450
      limit: 450
    examples:
      - {name: at the limit, fires: []}
      - {name: a cent above, given: {registered_cost: 450.01}, fires: [above-limit]}
