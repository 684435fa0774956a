pack: constrained_output
version: 1
title: Constrained Output Generators
edition: Section 27.7.1 as filed in 2020
effective: {starts: null}  # open start: our texts give no date

readings:
  overridden: CAISO replaces such a bid with the Calculated Energy Bid, so it is a lead and not a violation.

parameters:
  range_mw: {type: number, value: 0.01, section: 27.7.1}

facts:
  operating_range: number
  elected_on: {type: date, optional: true}
  year_starts: date
  use_limited: {type: boolean, optional: true}
  methodology: {choices: [proxy, registered]}
  energy_bid: {type: money, optional: true}
  calculated_energy_bid: {type: money, optional: true}

decisions:
  status:
    title: What is wrong with a Constrained Output Generator's registration or bid
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: range-differs
        section: 27.7.1
        when: {operating_range: {not: range_mw}}
        then: {verdict: difference}
        because: PMin must be PMax less {range_mw} MW, and is PMax less {operating_range}.
      - id: elected-late
        section: 27.7.1
        when: {elected_on: {at_least: year_starts}}
        then: {verdict: difference}
        because: The election was made on {elected_on}, and had to come before {year_starts}.
      - id: must-use-proxy
        section: 27.7.1
        when: {use_limited: false, methodology: registered}
        then: {verdict: difference}
        because: Only a Use-Limited Resource may register its costs, so this COG's must be Proxy Costs.
      - id: bid-overridden
        section: 27.7.1
        when: {energy_bid: {not: calculated_energy_bid}}
        then: {verdict: lead}
        because: The Energy Bid of {energy_bid} is not the Calculated Energy Bid of {calculated_energy_bid}.
        reading: overridden
    usually:
      operating_range: 0.01
      year_starts: 2025-01-01
      methodology: proxy
      calculated_energy_bid: 80
    examples:
      - {name: in order, given: {elected_on: 2024-12-31, use_limited: false, energy_bid: 80}, fires: []}
      - {name: no range, given: {operating_range: 0}, fires: [range-differs]}
      - {name: too wide, given: {operating_range: 0.02}, fires: [range-differs]}
      - {name: a day late, given: {elected_on: 2025-01-01}, fires: [elected-late]}
      - {name: registered and use-limited, given: {methodology: registered, use_limited: true}, fires: []}
      - {name: registered and not, given: {methodology: registered, use_limited: false}, fires: [must-use-proxy]}
      - {name: another bid, given: {energy_bid: 80.01}, fires: [bid-overridden]}
