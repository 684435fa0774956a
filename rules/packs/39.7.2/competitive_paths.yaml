pack: competitive_paths
version: 1
title: The three-pivotal-supplier test
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  counter_flow: >-
    Every negative shift factor gives counter-flow, however small; the effectiveness threshold of 27.4.3.6 is not
    applied. Of portfolios that tie, the one whose loss would remove more supply is taken first.
  short_start: >-
    The text gives one Start-Up Time for the Real-Time Market and a shorter one for the FMM. The shorter governs the FMM,
    and the longer the HASP and the RTD. An off-line unit that is slower to start has no available capacity.
  off_line: >-
    The shorter Start-Up Time governs the FMM, and the longer the HASP and the RTD. A unit that starts in time can reach
    its PMin and one interval's ramp, and can stay off. Only (b)(iii) speaks of PMin, so the other reading,
    ramp_only, gives a unit in the fringe the ramp alone.
  twelve_months: >-
    The period ends on the portfolio's last day in the table. The Business Practice Manual's formula is absent, so the
    average is the plain one that the tariff describes.

parameters:
  pivotal_portfolios: {type: integer, value: 3, limits: [1, 100], section: 39.7.2.2(B)(a)(iv)}
  net_buyer_months: {type: integer, value: 12, limits: [1, 120], section: 39.7.2.2(B)(a)(vi)}
  short_start_minutes: {type: number, value: 60, section: 39.7.2.2(B)(b)(iii)}
  fmm_short_start_minutes: {type: number, value: 15, section: 39.7.2.2(B)(b)(iii)}
  fmm_interval_minutes: {type: integer, value: 15, section: 39.7.2.2(B)(b)(vi)}
  rtd_interval_minutes: {type: integer, value: 5, section: 39.7.2.2(B)(b)(vi)}
  off_line_capacity: {choices: [pmin_and_ramp, ramp_only], value: pmin_and_ramp, section: 39.7.2.2(B)(b)(vi), reading: off_line}

facts:
  market: {choices: [DAM, HASP, FMM, RTD]}
  gas_designation: boolean
  supply: number
  demand: number
  resource: text
  start_up_minutes: number
  physical_resources: boolean
  daily_net_demand: {type: number, optional: true}

decisions:
  designation:
    title: Whether a binding constraint is competitive
    match: first
    gives:
      designation: {choices: [competitive, non_competitive]}
    rules:
      - id: deemed-for-gas
        section: 39.7.2.2(A)
        when: {gas_designation: true}
        then: {designation: non_competitive}
        because: CAISO deemed the constraint non-competitive while it enforced the natural gas constraint.
      - id: day-ahead-fails
        section: 39.7.2.2(B)(a)
        when: {market: DAM, supply: {below: demand}}
        then: {designation: non_competitive}
        because: The fringe supply of counter-flow, {supply} MW, is less than the demand of {demand} MW.
        reading: counter_flow
      - id: day-ahead-passes
        section: 39.7.2.2(B)(a)
        when: {market: DAM}
        then: {designation: competitive}
        because: The fringe supply of counter-flow, {supply} MW, meets the demand of {demand} MW.
        reading: counter_flow
      - id: real-time-fails
        section: 39.7.2.2(B)(b)
        when: {supply: {below: demand}}
        then: {designation: non_competitive}
        because: The fringe supply and what cannot be withheld come to {supply} MW, less than the demand of {demand} MW.
        reading: counter_flow
      - id: real-time-passes
        section: 39.7.2.2(B)(b)
        when: {supply: {at_least: demand}}
        then: {designation: competitive}
        because: The fringe supply and what cannot be withheld come to {supply} MW, which meets the demand of {demand} MW.
        reading: counter_flow
    usually: {market: DAM, gas_designation: false, supply: 100, demand: 100}
    examples:
      - {name: just enough, fires: [day-ahead-passes]}
      - {name: just short, given: {supply: 99.99}, fires: [day-ahead-fails]}
      - {name: just enough in real time, given: {market: FMM}, fires: [real-time-passes]}
      - {name: just short in real time, given: {market: RTD, supply: 99.99}, fires: [real-time-fails]}
      - {name: the gas constraint, given: {gas_designation: true}, gives: {designation: non_competitive}}

  short_start:
    title: Whether an off-line unit's PMin can be withheld
    match: first
    gives: {counts: boolean}
    rules:
      - id: starts-in-time
        section: 39.7.2.2(B)(b)(iii)
        when:
          - {market: FMM, start_up_minutes: {at_most: fmm_short_start_minutes}}
          - {market: [HASP, RTD], start_up_minutes: {at_most: short_start_minutes}}
        then: {counts: true}
        because: The off-line unit {resource} starts in {start_up_minutes} minutes, so its PMin can be withheld.
        reading: off_line
      - id: starts-too-slowly
        section: 39.7.2.2(B)(b)(iii)
        when: {market: {not: DAM}}
        then: {counts: false}
        because: The off-line unit {resource} needs {start_up_minutes} minutes to start, so it is left out.
        reading: short_start
    usually: {resource: EXAMPLE_1}
    examples:
      - {name: in time for the FMM, given: {market: FMM, start_up_minutes: 15}, fires: [starts-in-time]}
      - {name: too slow for the FMM, given: {market: FMM, start_up_minutes: 16}, gives: {counts: false}}
      - {name: in time for the HASP, given: {market: HASP, start_up_minutes: 60}, fires: [starts-in-time]}
      - {name: too slow for the HASP, given: {market: HASP, start_up_minutes: 61}, gives: {counts: false}}

  position:
    title: Whether a portfolio is a net buyer's
    gives: {net_buyer: boolean}
    rules:
      - id: no-physical-resources
        section: 39.7.2.2(B)(a)(vi)
        when: {physical_resources: false}
        then: {net_buyer: false}
        because: A participant with no physical resources is deemed a net seller.
      - id: net-buyer
        section: 39.7.2.2(B)(a)(vi)
        when: {physical_resources: true, daily_net_demand: {above: 0}}
        then: {net_buyer: true}
        because: Over {net_buyer_months} months Measured Demand exceeds Supply, so the portfolio is a net buyer's.
        reading: twelve_months
      - id: net-seller
        section: 39.7.2.2(B)(a)(vi)
        when: {physical_resources: true, daily_net_demand: {at_most: 0}}
        then: {net_buyer: false}
        because: Over {net_buyer_months} months Measured Demand does not exceed Supply, so the portfolio is a net seller's.
        reading: twelve_months
    usually: {physical_resources: true, daily_net_demand: 0.01}
    examples:
      - {name: just a buyer, gives: {net_buyer: true}}
      - {name: in balance, given: {daily_net_demand: 0}, gives: {net_buyer: false}}
      - {name: a trader, given: {physical_resources: false}, gives: {net_buyer: false}}
