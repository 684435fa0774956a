pack: lap_prices
version: 1
title: Load Aggregation Point prices
edition: Section 27 of the Fifth Replacement tariff
effective: {starts: null}  # open start: our texts give no date

readings:
  default_lap: >-
    A Default LAP's price comes from the optimization, which applies an effectiveness threshold. It can depart from the
    weighted average, so a gap is a lead.
  nodes: >-
    A node is taken to be in a LAP from the first Trading Day on which the table lists it there to the last. Outside
    those days, the LAP may have been defined without it.
  rounding: The tariff does not say how a LAP price is rounded, so a figure that was rounded to the cent agrees.

parameters:
  allowance: {type: money, value: 0.005, limits: [0, 1000], section: 27.2.2, reading: rounding}

facts:
  lap_type: {choices: [default, custom]}
  market: {choices: [DAM, FMM, RTD]}
  caiso_lap_price: {type: money, optional: true}
  gap: {type: money, optional: true}
  nodes_absent: integer

decisions:
  weights:
    title: What weights the LMPs
    match: first
    rules:
      - id: scheduled-demand
        section: 27.2.2.1
        when: {market: DAM}
        because: The weights are the Demand that the IFM scheduled at each node.
      - id: metered-demand
        section: 27.2.2.2.2
        when: {lap_type: custom}
        because: The weights come from Meter Data.
      - id: system-load
        section: 27.2.2.2.1
        when: {lap_type: default}
        because: The weights are the distribution of system Load.
    usually: {lap_type: custom}
    examples:
      - {name: day-ahead, given: {market: DAM}, fires: [scheduled-demand]}
      - {name: a Custom LAP in real time, given: {market: FMM}, fires: [metered-demand]}
      - {name: a Default LAP in real time, given: {market: RTD, lap_type: default}, fires: [system-load]}

  comparison:
    title: Whether CAISO's price is the weighted average
    match: first
    gives: {verdict: {choices: [computed, compliant, difference, lead]}}
    rules:
      - id: price-agrees
        section: 27.2.2
        when: {gap: {at_most: allowance}}
        then: {verdict: compliant}
        because: CAISO's figure for the LAP price, {caiso_lap_price}, agrees.
      - id: custom-price-differs
        section: 27.2.2
        when: {lap_type: custom, gap: {above: allowance}}
        then: {verdict: difference}
        because: CAISO's figure for the LAP price is {caiso_lap_price}, which is {gap} from the weighted average.
      - id: default-price-differs
        section: 27.2.2
        when: {gap: {above: allowance}}
        then: {verdict: lead}
        because: CAISO's figure for the LAP price is {caiso_lap_price}, which is {gap} from the weighted average.
        reading: default_lap
      - id: custom-price
        section: 27.2.2
        when: {lap_type: custom}
        then: {verdict: computed}
        because: A Custom LAP's price is the weighted average.
      - id: default-price
        section: 27.2.2
        when: {lap_type: default}
        then: {verdict: computed}
        because: A Default LAP's price should be near the weighted average.
        reading: default_lap
    usually: {lap_type: custom}
    examples:
      - {name: half a cent, given: {gap: 0.005}, gives: {verdict: compliant}}
      - {name: more, given: {gap: 0.00501}, gives: {verdict: difference}}
      - {name: more at a Default LAP, given: {gap: 0.00501, lap_type: default}, gives: {verdict: lead}}
      - {name: nothing to compare, fires: [custom-price]}
      - {name: nothing to compare at a Default LAP, given: {lap_type: default}, fires: [default-price]}

  unshown:
    title: Why the table cannot show an answer
    match: all
    rules:
      - id: node-absent
        section: 27.2.2
        when:
          - {nodes_absent: {above: 0}, gap: {above: allowance}}
          - {nodes_absent: {above: 0}, gap: unknown}
        because: The average needs every node of the LAP. Give a node that had no Demand a row with 0 MW.
        reading: nodes
    usually: {nodes_absent: 1}
    examples:
      - {name: a node is absent and the prices differ, given: {gap: 0.00501}, fires: [node-absent]}
      - {name: there is no price to compare, fires: [node-absent]}
      - {name: the prices agree without it, given: {gap: 0.005}, fires: []}
      - {name: every node is there, given: {nodes_absent: 0, gap: 1}, fires: []}
