pack: commitment_mitigation
version: 1
title: Commitment cost mitigation, a proposal
edition: The 2018 proposal that the 2020 filing defers, which is not in the tariff
effective: {starts: null}  # it has never taken effect in our texts; a run may suppose a first day

readings:
  phases: >-
    The first cap is 150%, as the proposal's text and the Board memo say, though two examples use 200%. With no supposed
    first day, the first phase applies. A bid above its cap is lowered to the cap.
  index: >-
    Counter-flow is taken as a positive number, so that unloaded capacity lowers the demand. A demand of zero or less is
    competitive. Net buyers can be pivotal, as in Table 2. No effectiveness threshold applies.
  off_line: >-
    An off-line unit that can start within the run's horizon supplies its PMin, and can withhold it. Where the horizon
    is not given, the shortest of the four applies.
  shut_down: >-
    A unit ramps for 15 minutes an interval, though one formula has 1. It is taken to be free to shut down unless it is
    said to be must-run or within its minimum run time.
  minimum_load: >-
    Mitigation never raises a bid, though ED.8 could. As in Table 2, it lasts through the minimum run time in both
    markets, counted from the first of consecutive failed intervals.

parameters:
  first_phase_months: {type: integer, value: 18, limits: [0, 1200], section: Proposal 5.1.1}
  first_cap_factor: {type: number, value: 1.5, section: Proposal 5.1.1}
  later_cap_factor: {type: number, value: 3, section: Proposal 5.1.1}
  first_multiplier: {type: number, value: 1.25, section: Proposal 5.3}
  later_multiplier: {type: number, value: 1.1, section: Proposal 5.3}
  critical_percent: {type: number, value: 85, limits: [0, 100], section: Proposal 5.2.1}
  pivotal_commitment_portfolios: {type: integer, value: 3, limits: [1, 100], section: Proposal E.2.2}
  commitment_interval_minutes: {type: integer, value: 15, limits: [1, 60], section: Proposal E.2.2}
  shortest_horizon_minutes: {type: integer, value: 60, limits: [1, 1440], section: Proposal 5.2.1}

facts:
  months_in_effect: integer
  market: {choices: [DAM, HASP, FMM, RTD]}
  minimum_online: boolean
  loading_percent: {type: number, optional: true}
  critical_earlier: boolean
  supply: number
  demand: number
  resource: text
  start_up_minutes: number
  horizon_minutes: number
  lowest_reachable_mw: number
  lowest_mw: number
  held_on: boolean
  resource_type:
    choices: [generator, pumped_storage, demand_response, participating_load, non_generator, virtual, external]
  designation: {choices: &designations [not_critical, competitive, non_competitive]}
  counter_flow: boolean
  scheduled_mw: number
  unloaded_mw: number
  component: {choices: [start_up, transition, minimum_load]}
  failed: boolean
  bid: money
  cap: money
  level: money

decisions:
  phase:
    title: Which cap and multiplier apply
    match: first
    gives: {multiplier: number, cap_factor: number}
    rules:
      - id: later-phase
        section: Proposal 5.1.1
        when: {months_in_effect: {at_least: first_phase_months}}
        then: {multiplier: later_multiplier, cap_factor: later_cap_factor}
        because: The first {first_phase_months} months have passed.
      - id: first-phase
        section: Proposal 5.1.1
        when: {months_in_effect: {below: first_phase_months}}
        then: {multiplier: first_multiplier, cap_factor: first_cap_factor}
        because: The figures for the first {first_phase_months} months apply.
        reading: phases
    examples:
      - {name: the 18th month, given: {months_in_effect: 17}, gives: {multiplier: 1.25, cap_factor: 1.5}}
      - {name: the 19th month, given: {months_in_effect: 18}, gives: {multiplier: 1.1, cap_factor: 3}}
      - {name: the first month, given: {months_in_effect: 0}, fires: [first-phase]}

  scope:
    title: Whether a constraint's suppliers are tested; if not, its designation
    match: first
    gives:
      designation: {choices: *designations, optional: true}
    rules:
      - id: no-commitment-in-the-rtd
        section: Proposal 5.2.1
        when: {market: RTD}
        then: {designation: not_critical}
        because: The test is made only where units are committed, and the RTD commits none.
      - id: minimum-online-constraint
        section: Proposal 5.2.2
        when: {minimum_online: true}
        then: {designation: non_competitive}
        because: A minimum online constraint is never competitive.
      - id: critical-now
        section: Proposal 5.2.1
        when: {loading_percent: {at_least: critical_percent}}
        because: The flow is {loading_percent}% of the limit, so the constraint is critical.
      - id: critical-earlier
        section: Proposal 5.2.1
        when: {critical_earlier: true}
        because: The flow is {loading_percent}% of the limit, and the constraint was critical in another pass of the run.
      - id: not-critical
        section: Proposal 5.2.1
        when: {critical_earlier: false}
        then: {designation: not_critical}
        because: The flow is {loading_percent}% of the limit, below the {critical_percent}% at which it is tested.
    usually: {market: DAM, minimum_online: false, critical_earlier: false, loading_percent: 84.99}
    examples:
      - {name: just short, gives: {designation: not_critical}}
      - {name: just critical, given: {loading_percent: 85}, fires: [critical-now]}
      - {name: critical in another pass, given: {critical_earlier: true}, fires: [critical-earlier]}
      - {name: minimum online, given: {minimum_online: true}, gives: {designation: non_competitive}}
      - {name: five-minute dispatch, given: {market: RTD, loading_percent: 100}, gives: {designation: not_critical}}

  designation:
    title: Whether a critical constraint is competitive
    gives:
      designation: {choices: *designations}
    rules:
      - id: index-below-one
        section: Proposal E.6
        when: {supply: {below: demand}}
        then: {designation: non_competitive}
        because: The supply of counter-flow, {supply} MW, is less than the demand of {demand} MW.
        reading: index
      - id: index-reaches-one
        section: Proposal E.6
        when: {supply: {at_least: demand}}
        then: {designation: competitive}
        because: The supply of counter-flow, {supply} MW, meets the demand of {demand} MW.
        reading: index
    examples:
      - {name: just enough, given: {supply: 30, demand: 30}, gives: {designation: competitive}}
      - {name: just short, given: {supply: 29.99, demand: 30}, gives: {designation: non_competitive}}
      - {name: no demand, given: {supply: 0, demand: -5}, gives: {designation: competitive}}

  start:
    title: Whether an off-line unit counts in real time
    gives: {counts: boolean}
    rules:
      - id: starts-within-the-horizon
        section: Proposal E.2.2
        when: {start_up_minutes: {below: horizon_minutes}}
        then: {counts: true}
        because: The off-line unit {resource} starts within the horizon of {horizon_minutes} minutes.
        reading: off_line
      - id: starts-after-the-horizon
        section: Proposal E.2.2
        when: {start_up_minutes: {at_least: horizon_minutes}}
        then: {counts: false}
        because: The off-line unit {resource} cannot start within {horizon_minutes} minutes, so it is left out.
        reading: off_line
    usually: {resource: EXAMPLE_1, horizon_minutes: 60}
    examples:
      - {name: in time, given: {start_up_minutes: 59}, gives: {counts: true}}
      - {name: too slow, given: {start_up_minutes: 60}, gives: {counts: false}}

  shut_down:
    title: Whether an on-line unit can withhold all of its output
    match: first
    gives: {may_stop: boolean}
    rules:
      - id: held-on
        section: Proposal E.2.2
        when: {held_on: true}
        then: {may_stop: false}
        because: The unit {resource} is must-run or within its minimum run time, so it cannot shut down.
      - id: can-shut-down
        section: Proposal E.2.2
        when: {lowest_reachable_mw: {at_most: lowest_mw}}
        then: {may_stop: true}
        because: The unit {resource} can ramp down to its minimum of {lowest_mw} MW, and so can shut down.
        reading: shut_down
      - id: ramps-too-slowly
        section: Proposal E.2.2
        when: {held_on: false}
        then: {may_stop: false}
        because: The unit {resource} can ramp down only to {lowest_reachable_mw} MW, so it cannot shut down.
        reading: shut_down
    usually: {resource: EXAMPLE_1, held_on: false, lowest_reachable_mw: 18, lowest_mw: 18}
    examples:
      - {name: just reaches its minimum, gives: {may_stop: true}}
      - {name: just fails to, given: {lowest_reachable_mw: 18.01}, gives: {may_stop: false}}
      - {name: must-run, given: {held_on: true}, gives: {may_stop: false}}

  resource_test:
    title: Whether a resource's commitment costs are mitigated
    match: first
    gives: {mitigated: boolean}
    rules:
      - id: exempt-resource
        section: Proposal ED.8
        when: {resource_type: [demand_response, participating_load, non_generator, virtual, external]}
        then: {mitigated: false}
        because: Demand response, participating load, and non-generator, virtual and external supply are not mitigated.
      - id: constraint-passes
        section: Proposal E.7.2
        when: {designation: [not_critical, competitive]}
        then: {mitigated: false}
        because: The constraint calls for no mitigation.
      - id: within-a-minimum-online-constraint
        section: Proposal 5.2.2
        when: {minimum_online: true}
        then: {mitigated: true}
        because: Every resource within a minimum online constraint would be mitigated.
      - id: no-counter-flow
        section: Proposal E.7.2
        when: {counter_flow: false}
        then: {mitigated: false}
        because: The resource gives no counter-flow, so it would not be mitigated.
      - id: relieves-a-binding-constraint
        section: Proposal E.7.2
        when: {unloaded_mw: {at_most: 0}}
        then: {mitigated: true}
        because: The resource can relieve a binding constraint that is not competitive, so it would be mitigated.
      - id: unloaded-the-constraint
        section: Proposal E.7.2
        when: {scheduled_mw: {at_least: unloaded_mw}}
        then: {mitigated: true}
        because: Its dispatch of {scheduled_mw} MW reaches the unloaded {unloaded_mw} MW, so it would be mitigated.
      - id: below-the-unloaded-capacity
        section: Proposal E.7.2
        when: {counter_flow: true}
        then: {mitigated: false}
        because: Its dispatch of {scheduled_mw} MW is below the unloaded {unloaded_mw} MW, so it would not be mitigated.
    usually:
      {resource_type: generator, designation: non_competitive, minimum_online: false, counter_flow: true, scheduled_mw: 6, unloaded_mw: 6}
    examples:
      - {name: just the unloaded capacity, fires: [unloaded-the-constraint]}
      - {name: just below it, given: {scheduled_mw: 5.99}, gives: {mitigated: false}}
      - {name: off on a binding constraint, given: {scheduled_mw: 0, unloaded_mw: 0}, fires: [relieves-a-binding-constraint]}
      - {name: with the flow, given: {counter_flow: false}, gives: {mitigated: false}}
      - {name: competitive, given: {designation: competitive}, gives: {mitigated: false}}
      - {name: a battery, given: {resource_type: non_generator}, gives: {mitigated: false}}
      - {name: minimum online, given: {minimum_online: true, counter_flow: false}, gives: {mitigated: true}}

  commitment_bid:
    title: The commitment cost that would go to the market
    match: first
    gives: {amount: money}
    rules:
      - id: minimum-load-mitigated
        section: Proposal ED.8
        when: {component: minimum_load, failed: true, bid: {above: level}, level: {at_most: cap}}
        then: {amount: level}
        because: The Minimum Load Bid of {bid} is lowered to {level}.
        reading: minimum_load
      - id: start-or-transition-mitigated
        section: Proposal ED.8
        when: {failed: true, bid: {above: level}, level: {at_most: cap}}
        then: {amount: level}
        because: The {component} bid of {bid} is lowered to {level} for the whole horizon.
      - id: held-to-the-cap
        section: Proposal 5.1.1
        when: {bid: {above: cap}}
        then: {amount: cap}
        because: The {component} bid of {bid} is lowered to its cap of {cap}.
        reading: phases
      - id: revenue-covers-the-bid
        section: Proposal ED.8
        when: {component: minimum_load, failed: true}
        then: {amount: bid}
        because: The Minimum Load Bid of {bid} is not above {level}, so it stands.
        reading: minimum_load
      - id: bid-stands
        section: Proposal 5.1.1
        when: {bid: {at_most: cap}}
        then: {amount: bid}
        because: The {component} bid of {bid} stands.
    usually: {component: minimum_load, failed: true, bid: 3600, cap: 3750, level: 3200}
    examples:
      - {name: minimum load, fires: [minimum-load-mitigated], gives: {amount: 3200}}
      - {name: a start, given: {component: start_up}, gives: {amount: 3200}}
      - {name: never raised, given: {level: 4000}, fires: [revenue-covers-the-bid], gives: {amount: 3600}}
      - {name: at the cap, given: {failed: false, bid: 3750}, fires: [bid-stands]}
      - {name: above the cap, given: {failed: false, bid: 3750.01}, gives: {amount: 3750}}
