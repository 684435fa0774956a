pack: registered_costs
version: 2
title: Limits on registered costs
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  hard_cap: >-
    The cap is per MWh, so an hourly cost is held to the cap times PMin, unless PMin is zero. This section names the cap
    only for resources that are not multi-stage.

parameters:
  cost_percent: {type: number, value: 150, section: 39.6.1.6}
  transition_percent: {type: number, value: 150, section: 39.6.1.7}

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
      - id: transition-share
        section: 39.6.1.7
        when: {component: transition}
        then: {verdict: computed, percent: transition_percent}
        because: The limit is {transition_percent}% of any rise in projected start-up cost from the lower configuration.
      - id: cost-share
        section: 39.6.1.6
        when: {component: [start_up, minimum_load]}
        then: {verdict: computed, percent: cost_percent}
        because: The limit is {cost_percent}% of the Projected Proxy Cost.
    usually:
      component: start_up
    examples:
      - {name: a transition, given: {component: transition}, fires: [transition-share]}
      - {name: a start-up, fires: [cost-share]}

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
      - id: above-hard-cap
        section: 39.6.1.6
        when: {component: minimum_load, multi_stage: false, registered_cost: {above: hourly_cap}}
        then: {verdict: difference}
        because: >-
          The registered cost of {registered_cost} is above the hard cap, which is {hourly_cap} an hour at this PMin.
        reading: hard_cap
      - id: transition-out-of-range
        section: 39.6.1.7
        when: {component: transition, registered_cost: [{below: 0}, {above: limit}]}
        then: {verdict: difference}
        because: The registered Transition Cost of {registered_cost} is not from zero to {limit}.
    usually:
      component: start_up
      registered_cost: 450
      limit: 450
    examples:
      - {name: at the limit, fires: []}
      - {name: a cent above, given: {registered_cost: 450.01}, fires: [above-limit]}
      - {name: at the hard cap, given: {component: minimum_load, multi_stage: false, hourly_cap: 450}, fires: []}
      - name: a cent above it
        given: {component: minimum_load, multi_stage: false, hourly_cap: 449.99}
        fires: [above-hard-cap]
      - name: a configuration above it
        given: {component: minimum_load, multi_stage: true, hourly_cap: 449.99}
        fires: []
      - {name: a transition at the limit, given: {component: transition}, fires: []}
      - name: a transition above
        given: {component: transition, registered_cost: 450.01}
        fires: [transition-out-of-range]
      - {name: a transition of zero, given: {component: transition, registered_cost: 0}, fires: []}
      - name: a negative transition
        given: {component: transition, registered_cost: -0.01}
        fires: [transition-out-of-range]
