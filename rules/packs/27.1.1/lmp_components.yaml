pack: lmp_components
version: 1
title: An LMP and its components
edition: Section 27 of the Fifth Replacement tariff
effective: {starts: null}  # open start: our texts give no date

readings:
  rounding: >-
    Each figure may be out by half a unit in its last decimal place. OASIS gives five places; for a table with fewer,
    set decimal_places.
  greenhouse_gas: Our text names three components. A greenhouse gas component, where the table has one, is added too.
  system_value: The system's value is the one that more than half of the interval's nodes have.

parameters:
  decimal_places: {type: integer, value: 5, limits: [0, 7], section: 27.1.1, reading: rounding}

facts:
  gap: money
  allowance: money
  ghg: {type: money, optional: true}
  energy: money
  system_energy: {type: money, optional: true}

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
