pack: lmp_components
version: 1
title: An LMP and its components
edition: Section 27 of the Fifth Replacement tariff
effective: {starts: null}  # open start: our texts give no date

known_amendments:
  extended_day_ahead:
    starts: 2026-05-01  # from published reports
    section: 27.1.1
    says: >-
      Our text is older than the Extended Day-Ahead Market, which began in May 2026. The components of an LMP may have
      been defined anew for it.

readings:
  rounding: >-
    Each figure may be out by half a unit in its last decimal place. OASIS gives five places; for a table with fewer,
    set decimal_places.
  greenhouse_gas: Our text names three components. A greenhouse gas component, where the table has one, is added too.
  system_value: The system's value is the one that more than half of the interval's priced nodes have.
  unpriced: A node whose figures are all zero was not priced, unless the priced nodes' energy component is zero too.
  absent_greenhouse_gas: >-
    Real-time prices have a greenhouse gas component, and day-ahead prices may have one under the Extended Day-Ahead
    Market. Some downloads leave it out.

parameters:
  decimal_places: {type: integer, value: 5, limits: [0, 7], section: 27.1.1, reading: rounding}
  day_ahead_ghg_starts: {type: date, value: 2026-05-01, section: 27.1.1, reading: absent_greenhouse_gas}

facts:
  gap: money
  allowance: money
  ghg: {type: money, optional: true}
  energy: money
  system_energy: {type: money, optional: true}
  shown_allowance: money  # what rounding explains, at the places that the figures show
  all_zero: boolean
  real_time: boolean
  trading_day: date

decisions:
  components:
    title: Whether an LMP is the sum of its components, and its energy component that of the system
    match: all
    gives: {verdict: {choices: [compliant, difference]}}
    rules:
      - id: sum-differs
        section: 27.1.1
        when: {gap: {above: allowance}}
        then: {verdict: difference}
        because: The LMP is {gap} from the sum of its components, and rounding explains at most {allowance}.
        reading: rounding
      - id: energy-differs
        section: 27.1.1.1
        when: {system_energy: known, energy: {not: system_energy}}
        then: {verdict: difference}
        because: The System Marginal Energy Cost is {energy} here, and {system_energy} at most nodes.
        reading: system_value
      - id: no-system-energy
        section: 27.1.1.1
        when: {system_energy: unknown}
        then: {verdict: difference}
        because: The System Marginal Energy Cost, {energy} here, differs among the nodes, and no value prevails.
        reading: system_value
      - id: sum-agrees
        section: 27.1.1
        when: {gap: {at_most: allowance}}
        then: {verdict: compliant}
        because: The LMP is the sum of its components, to within the {allowance} that rounding explains.
      - id: greenhouse-gas-added
        section: 27.1.1
        when: {ghg: {not: 0}}
        then: {verdict: compliant}
        because: The sum includes {ghg} for greenhouse gas.
        reading: greenhouse_gas
    usually: {gap: 0.00002, allowance: 0.00002, energy: 30}
    examples:
      - {name: rounding alone, given: {system_energy: 30}, fires: [sum-agrees]}
      - {name: more than rounding, given: {system_energy: 30, gap: 0.00003}, fires: [sum-differs]}
      - {name: an odd node, given: {system_energy: 31}, fires: [energy-differs, sum-agrees]}
      - {name: an even split, fires: [no-system-energy, sum-agrees]}
      - {name: a fourth component, given: {system_energy: 30, ghg: -2}, fires: [sum-agrees, greenhouse-gas-added]}

  unshown:
    title: What the table cannot show, and which rule above is then set aside
    match: all
    gives:
      verdict: {choices: [not_judged]}
      sets_aside: {choices: [all, sum-differs]}
      missing: {type: text, optional: true}
    rules:
      - id: node-not-priced
        section: 27.1.1
        when: {all_zero: true, system_energy: [unknown, {not: 0}]}
        then: {verdict: not_judged, sets_aside: all}
        because: Every figure at this node is zero, so the table gives it no price.
        reading: unpriced
      - id: greenhouse-gas-absent
        section: 27.1.1
        when:
          - {gap: {above: allowance}, ghg: unknown, real_time: true}
          - {gap: {above: allowance}, ghg: unknown, trading_day: {at_least: day_ahead_ghg_starts}}
        then: {verdict: not_judged, sets_aside: sum-differs, missing: ghg}
        because: >-
          The LMP is {gap} from the sum of three components, and the table lacks the greenhouse gas component (MGHG) that
          may explain it. Download the report in a version that has it.
        reading: absent_greenhouse_gas
      - id: figures-rounded
        section: 27.1.1
        when: {gap: {above: allowance, at_most: shown_allowance}}
        then: {verdict: not_judged, sets_aside: sum-differs, missing: decimal_places}
        because: >-
          The figures show fewer than {decimal_places} places, and rounding to those could explain the gap of {gap}. Set
          decimal_places to the places that the table keeps.
    usually: {gap: 0.02, allowance: 0.00002, shown_allowance: 0.00002, all_zero: false, real_time: false, trading_day: 2026-04-30}
    examples:
      - {name: a day-ahead gap, fires: []}
      - {name: zeros among priced nodes, given: {all_zero: true, gap: 0, system_energy: 30}, fires: [node-not-priced]}
      - {name: zeros alone, given: {all_zero: true, gap: 0}, fires: [node-not-priced]}
      - {name: zeros when energy is free, given: {all_zero: true, gap: 0, system_energy: 0}, fires: []}
      - {name: a real-time gap, given: {real_time: true}, fires: [greenhouse-gas-absent]}
      - {name: a real-time gap with all four components, given: {real_time: true, ghg: 0}, fires: []}
      - {name: the extended market's first day, given: {trading_day: 2026-05-01}, fires: [greenhouse-gas-absent]}
      - {name: cents, given: {shown_allowance: 0.02}, fires: [figures-rounded]}
      - {name: more than cents explain, given: {shown_allowance: 0.02, gap: 0.03}, fires: []}
