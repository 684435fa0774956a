pack: commitment_bids
version: 1
title: Start-up, minimum load and transition bids
edition: Section 30.7 as filed in 2020
effective: {starts: null}  # open start: our texts give no date

readings:
  pairs: >-
    The text allows three segments and four pairs, though the last pair's segment has no end. Four pairs are accepted.
  overridden: CAISO replaces such a bid with the registered cost, so it is a lead and not a violation.
  hard_cap: >-
    The cap is per MWh, so an hourly bid is held to the cap times PMin, unless PMin is zero. A coordinator may bid above
    it, subject to verification, so that is a lead; but a bid above a default that is under the cap is a difference.

parameters:
  most_pairs: {type: integer, value: 4, limits: [3, 4], section: 30.7.8}

facts:
  component: {choices: [minimum_load, transition, shut_down]}
  methodology: {choices: [proxy, registered], optional: true}
  reliability_demand_response: boolean
  pairs: integer
  registered_pairs: {type: integer, optional: true}
  down_time: number
  previous_down_time: {type: number, optional: true}
  registered_down_time: {type: number, optional: true}
  start_up_time: number
  previous_start_up_time: {type: number, optional: true}
  registered_start_up_time: {type: number, optional: true}
  bid: money
  previous_bid: {type: money, optional: true}
  default_bid: {type: money, optional: true}
  hourly_cap: {type: money, optional: true}

decisions:
  start_up:
    title: What is wrong with one pair of a Start-Up Bid
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: too-many-pairs
        section: 30.7.8
        when: {pairs: {above: most_pairs}}
        then: {verdict: difference}
        because: The bid has {pairs} pairs, and may have {most_pairs}.
        reading: pairs
      - id: first-down-time
        section: 30.7.8(a)
        when: {previous_down_time: unknown, down_time: {not: 0}}
        then: {verdict: difference}
        because: The first down time is {down_time} minutes, and must be zero.
      - id: number-of-pairs
        section: 30.7.8(b)
        when: {pairs: {not: registered_pairs}}
        then: {verdict: difference}
        because: The number of pairs is {pairs} in the bid and {registered_pairs} in the Master File.
      - id: down-time-repeated
        section: 30.7.8(b)
        when: {down_time: {equals: previous_down_time}}
        then: {verdict: difference}
        because: The down time of {down_time} minutes comes twice in this bid.
      - id: down-time-differs
        section: 30.7.8(b)
        when: {down_time: {not: registered_down_time}}
        then: {verdict: difference}
        because: The down time is {down_time} minutes, where the Master File has {registered_down_time}.
      - id: start-up-too-slow
        section: 30.7.8(c)
        when: {start_up_time: {above: registered_start_up_time}}
        then: {verdict: difference}
        because: The Start-Up Time of {start_up_time} minutes exceeds the registered {registered_start_up_time}.
      - id: time-not-rising
        section: 30.7.8(d)
        when: {start_up_time: {at_most: previous_start_up_time}}
        then: {verdict: difference}
        because: The Start-Up Time of {start_up_time} minutes does not rise from {previous_start_up_time}.
      - id: start-up-negative
        section: 30.7.9(c)
        when: {bid: {below: 0}}
        then: {verdict: difference}
        because: The Start-Up Cost of {bid} is negative.
      - id: cost-not-rising
        section: 30.7.9(d)
        when: {bid: {at_most: previous_bid}}
        then: {verdict: difference}
        because: The Start-Up Cost of {bid} does not rise from {previous_bid}.
      - id: start-up-above-default
        section: 30.7.9(e)
        when: {methodology: proxy, bid: {above: default_bid}}
        then: {verdict: difference}
        because: The Start-Up Cost of {bid} is above the Default Start-Up Bid of {default_bid}.
      - id: start-up-overridden
        section: 30.7.9(f)
        when: {methodology: registered, bid: {not: default_bid}}
        then: {verdict: lead}
        because: The Start-Up Cost of {bid} is not the Registered Cost of {default_bid}.
        reading: overridden
      - id: demand-response-not-zero
        section: 30.7.9(h)
        when: {reliability_demand_response: true, bid: {not: 0}}
        then: {verdict: difference}
        because: A Reliability Demand Response Resource must bid zero to start, not {bid}.
    usually:
      methodology: proxy
      reliability_demand_response: false
      pairs: 4
      down_time: 0
      start_up_time: 30
      bid: 900
    examples:
      - {name: four pairs, fires: []}
      - {name: five pairs, given: {pairs: 5}, fires: [too-many-pairs]}
      - {name: a first down time of one, given: {down_time: 1}, fires: [first-down-time]}
      - name: as registered
        given: {registered_pairs: 4, registered_down_time: 0, registered_start_up_time: 30}
        fires: []
      - {name: a pair more, given: {registered_pairs: 3}, fires: [number-of-pairs]}
      - {name: a repeat, given: {previous_down_time: 0}, fires: [down-time-repeated]}
      - {name: another down time, given: {registered_down_time: 1}, fires: [down-time-differs]}
      - {name: a minute slower, given: {registered_start_up_time: 29}, fires: [start-up-too-slow]}
      - {name: just rising, given: {previous_start_up_time: 29, previous_bid: 899.99}, fires: []}
      - {name: a level time, given: {previous_start_up_time: 30}, fires: [time-not-rising]}
      - {name: a level cost, given: {previous_bid: 900}, fires: [cost-not-rising]}
      - {name: a cent below zero, given: {bid: -0.01}, fires: [start-up-negative]}
      - {name: at the default, given: {default_bid: 900}, fires: []}
      - {name: a cent above it, given: {default_bid: 899.99}, fires: [start-up-above-default]}
      - {name: the registered cost, given: {methodology: registered, default_bid: 900}, fires: []}
      - {name: a cent under it, given: {methodology: registered, default_bid: 900.01}, fires: [start-up-overridden]}
      - {name: demand response at zero, given: {reliability_demand_response: true, bid: 0}, fires: []}
      - {name: at a cent, given: {reliability_demand_response: true, bid: 0.01}, fires: [demand-response-not-zero]}

  other_bid:
    title: What is wrong with a Minimum Load Bid, a Transition Bid or a Shut-Down Cost
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: minimum-load-negative
        section: 30.7.10.1(a)
        when: {component: minimum_load, bid: {below: 0}}
        then: {verdict: difference}
        because: The Minimum Load Bid of {bid} is negative.
      - id: minimum-load-above-default
        section: 30.7.10.1(a)
        when:
          - &above {component: minimum_load, methodology: proxy, bid: {above: default_bid}, hourly_cap: unknown}
          - {<<: *above, hourly_cap: {above: default_bid}}
        then: {verdict: difference}
        because: The Minimum Load Bid of {bid} is above the Default Minimum Load Bid of {default_bid}.
      - id: minimum-load-not-registered
        section: 30.7.10.1(b)
        when: {component: minimum_load, methodology: registered, bid: {not: default_bid}}
        then: {verdict: difference}
        because: The Minimum Load Bid of {bid} must equal the registered {default_bid}.
      - id: minimum-load-above-hard-cap
        section: 39.6.1.1.3
        when: {component: minimum_load, bid: {above: hourly_cap}}
        then: {verdict: lead}
        because: The Minimum Load Bid of {bid} is above the hard cap, which is {hourly_cap} an hour at this PMin.
        reading: hard_cap
      - id: transition-negative
        section: 30.7.11(a)
        when: {component: transition, bid: {below: 0}}
        then: {verdict: difference}
        because: The Transition Bid of {bid} is negative.
      - id: transition-above-default
        section: 30.7.11(b)
        when: {component: transition, methodology: proxy, bid: {above: default_bid}}
        then: {verdict: difference}
        because: The Transition Bid of {bid} is above the Default Transition Bid of {default_bid}.
      - id: transition-not-registered
        section: 30.7.11(c)
        when: {component: transition, methodology: registered, bid: {not: default_bid}}
        then: {verdict: difference}
        because: The Transition Bid of {bid} must equal the registered {default_bid}.
      - id: shut-down-negative
        section: 30.7.9(i)
        when: {component: shut_down, bid: {below: 0}}
        then: {verdict: difference}
        because: The Shut-Down Cost of {bid} is negative.
    usually:
      component: minimum_load
      methodology: proxy
      bid: 375
      default_bid: 375
    examples:
      - {name: at the default, fires: []}
      - {name: a cent above, given: {bid: 375.01}, fires: [minimum-load-above-default]}
      - name: a cent above and under the cap
        given: {bid: 375.01, hourly_cap: 20000}
        fires: [minimum-load-above-default]
      - {name: zero, given: {bid: 0}, fires: []}
      - {name: a cent below zero, given: {bid: -0.01}, fires: [minimum-load-negative]}
      - {name: as registered, given: {methodology: registered}, fires: []}
      - {name: a cent under that, given: {methodology: registered, bid: 374.99}, fires: [minimum-load-not-registered]}
      - {name: at the hard cap, given: {hourly_cap: 375}, fires: []}
      - name: a cent above a capped default
        given: {hourly_cap: 375, bid: 375.01}
        fires: [minimum-load-above-hard-cap]
      - {name: a transition at its default, given: {component: transition}, fires: []}
      - {name: a transition above, given: {component: transition, bid: 375.01}, fires: [transition-above-default]}
      - {name: a negative transition, given: {component: transition, bid: -0.01}, fires: [transition-negative]}
      - name: a registered transition
        given: {component: transition, methodology: registered, bid: 374.99}
        fires: [transition-not-registered]
      - {name: a free shut-down, given: {component: shut_down, bid: 0}, fires: []}
      - {name: a negative shut-down, given: {component: shut_down, bid: -0.01}, fires: [shut-down-negative]}
