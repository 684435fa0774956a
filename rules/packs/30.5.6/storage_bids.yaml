pack: storage_bids
version: 1
title: State-of-charge targets and Hybrid Dynamic Limits
edition: Section 30.5.6 as reconciled in 2023
effective: {starts: 2021-12-15}

readings:
  real_time_only: >-
    The text offers end-of-hour targets in the Real-Time Market, and only a starting State of Charge in the Day-Ahead
    Market. A day-ahead target is therefore a difference.
  conflict: A range conflicts with an obligation only if no value in it would meet the obligation.
  reflect: >-
    Limits are to reflect the range of the bids, and may narrow it to show availability. A limit outside that range is a
    lead, since the text does not forbid it.

parameters:
  look_ahead_hours: {type: integer, value: 6, section: 30.5.6.2}
  interval_minutes: {type: integer, value: 5, section: 30.5.6.2}

facts:
  market: {choices: [DAM, RTM]}
  regulation_energy_management: {type: boolean, optional: true}
  min_target: number
  max_target: number
  min_energy_limit: {type: number, optional: true}
  max_energy_limit: {type: number, optional: true}
  min_charge_limit: {type: number, optional: true}
  max_charge_limit: {type: number, optional: true}
  adequacy_minimum: {type: number, optional: true}
  service_minimum: {type: number, optional: true}
  service_maximum: {type: number, optional: true}
  lower_limit: number
  upper_limit: number
  lowest_bid: {type: number, optional: true}
  highest_bid: {type: number, optional: true}
  intervals_uncovered: integer
  first_uncovered: {type: instant, optional: true}

decisions:
  targets:
    title: What is wrong with end-of-hour state-of-charge targets
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: day-ahead-target
        section: 30.5.6.1
        when: {market: DAM}
        then: {verdict: difference}
        because: End-of-hour targets are for the Real-Time Market.
        reading: real_time_only
      - id: regulation-energy-management
        section: 30.5.6.1
        when: {regulation_energy_management: true}
        then: {verdict: difference}
        because: A resource that uses Regulation Energy Management may not submit end-of-hour targets.
      - id: above-master-file
        section: 30.5.6.1(i)
        when: {max_target: {above: max_energy_limit}}
        then: {verdict: difference}
        because: The maximum target of {max_target} MWh is above the Master File's limit of {max_energy_limit}.
      - id: below-master-file
        section: 30.5.6.1(i)
        when: {min_target: {below: min_energy_limit}}
        then: {verdict: difference}
        because: The minimum target of {min_target} MWh is below the Master File's limit of {min_energy_limit}.
      - id: above-charge-limit
        section: 30.5.6.1(ii)
        when: {max_target: {above: max_charge_limit}}
        then: {verdict: difference}
        because: The maximum target of {max_target} MWh is above the State of Charge limit of {max_charge_limit}.
      - id: below-charge-limit
        section: 30.5.6.1(ii)
        when: {min_target: {below: min_charge_limit}}
        then: {verdict: difference}
        because: The minimum target of {min_target} MWh is below the State of Charge limit of {min_charge_limit}.
      - id: targets-crossed
        section: 30.5.6.1(iii)
        when: {min_target: {above: max_target}}
        then: {verdict: difference}
        because: The minimum target of {min_target} MWh is above the maximum of {max_target}.
      - id: conflicts-with-adequacy
        section: 30.5.6.1(iv)
        when: {max_target: {below: adequacy_minimum}}
        then: {verdict: difference}
        because: The RA Capacity obligation needs {adequacy_minimum} MWh, and the targets allow {max_target} at most.
        reading: conflict
      - id: too-low-for-service
        section: 30.5.6.1(v)
        when: {max_target: {below: service_minimum}}
        then: {verdict: difference}
        because: Ancillary Services need {service_minimum} MWh, and the targets allow {max_target} at most.
        reading: conflict
      - id: too-high-for-service
        section: 30.5.6.1(v)
        when: {min_target: {above: service_maximum}}
        then: {verdict: difference}
        because: Ancillary Services allow {service_maximum} MWh at most, and the targets need {min_target}.
        reading: conflict
    usually:
      market: RTM
      min_target: 40
      max_target: 80
    examples:
      - {name: at the Master File's limits, given: {min_energy_limit: 40, max_energy_limit: 80}, fires: []}
      - {name: at the charge limits, given: {min_charge_limit: 40, max_charge_limit: 80}, fires: []}
      - name: just meeting obligations
        given: {adequacy_minimum: 80, service_minimum: 80, service_maximum: 40}
        fires: []
      - {name: one value, given: {min_target: 80}, fires: []}
      - {name: day-ahead, given: {market: DAM}, fires: [day-ahead-target]}
      - name: managed for regulation
        given: {regulation_energy_management: true}
        fires: [regulation-energy-management]
      - {name: too full, given: {max_energy_limit: 79.99}, fires: [above-master-file]}
      - {name: too empty, given: {min_energy_limit: 40.01}, fires: [below-master-file]}
      - {name: over the charge limit, given: {max_charge_limit: 79.99}, fires: [above-charge-limit]}
      - {name: under the charge limit, given: {min_charge_limit: 40.01}, fires: [below-charge-limit]}
      - {name: crossed, given: {min_target: 80.01}, fires: [targets-crossed]}
      - {name: short of RA, given: {adequacy_minimum: 80.01}, fires: [conflicts-with-adequacy]}
      - {name: short of a reserve, given: {service_minimum: 80.01}, fires: [too-low-for-service]}
      - {name: no room to regulate down, given: {service_maximum: 39.99}, fires: [too-high-for-service]}

  hybrid:
    title: What is wrong with Hybrid Dynamic Limits
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: day-ahead-limits
        section: 30.5.6.2
        when: {market: DAM}
        then: {verdict: difference}
        because: Hybrid Dynamic Limits may not be submitted in the Day-Ahead Market.
      - id: limits-crossed
        section: 30.5.6.2
        when: {lower_limit: {above: upper_limit}}
        then: {verdict: difference}
        because: The lower limit of {lower_limit} MW is above the upper limit of {upper_limit}.
      - id: look-ahead-uncovered
        section: 30.5.6.2
        when: {market: RTM, intervals_uncovered: {above: 0}}
        then: {verdict: difference}
        because: >-
          The {look_ahead_hours}-hour look-ahead lacks limits for {intervals_uncovered} of its {interval_minutes}-minute
          intervals, first at {first_uncovered}.
      - id: outside-the-bids
        section: 30.5.6.2
        when: [{upper_limit: {above: highest_bid}}, {lower_limit: {below: lowest_bid}}]
        then: {verdict: lead}
        because: The limits, {lower_limit} to {upper_limit} MW, go outside the bids, {lowest_bid} to {highest_bid}.
        reading: reflect
    usually:
      market: RTM
      lower_limit: -20
      upper_limit: 50
      lowest_bid: -20
      highest_bid: 50
      intervals_uncovered: 0
    examples:
      - {name: the range of the bids, fires: []}
      - {name: one value, given: {lower_limit: 50}, fires: []}
      - {name: crossed, given: {lower_limit: 50.01}, fires: [limits-crossed]}
      - {name: day-ahead, given: {market: DAM}, fires: [day-ahead-limits]}
      - {name: one interval short, given: {intervals_uncovered: 1}, fires: [look-ahead-uncovered]}
      - {name: above the bids, given: {upper_limit: 50.01}, fires: [outside-the-bids]}
      - {name: below the bids, given: {lower_limit: -20.01}, fires: [outside-the-bids]}
