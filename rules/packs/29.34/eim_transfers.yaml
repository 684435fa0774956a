pack: eim_transfers
version: 1
title: EIM Transfer limits after a failed sufficiency test
edition: Section 29.34(n)(1) as reconciled in 2023
effective: {starts: 2023-02-11}

readings:
  less_restrictive: >-
    Section 29.34(n)(2), which gives the direction, is absent. Both values are measured in the direction that is
    limited, so the greater is the less restrictive.

facts:
  sufficient_supply: boolean
  last_sufficient_mw: {type: number, optional: true}
  base_schedule_mw: {type: number, optional: true}
  transfer_mw: {type: number, optional: true}
  transfer_limit: number

decisions:
  consequence:
    title: What follows from the test of Supply
    gives:
      held: boolean
      in_uncertainty_requirement: {type: boolean, optional: true}
    rules:
      - id: supply-sufficient
        section: 29.34(n)(1)
        when: {sufficient_supply: true}
        then: {held: false}
        because: Supply was sufficient, so this section holds no limit.
      - id: supply-insufficient
        section: 29.34(n)(1)(A)
        when: {sufficient_supply: false}
        then: {held: true, in_uncertainty_requirement: false}
        because: Supply was insufficient, so the area is left out of the EIM Area's Uncertainty Requirement.
    examples:
      - {name: a pass, given: {sufficient_supply: true}, gives: {held: false}}
      - {name: a failure, given: {sufficient_supply: false}, gives: {held: true, in_uncertainty_requirement: false}}

  limit:
    title: Where the EIM Transfer limit is held
    gives: {limit: number}
    rules:
      - id: held-at-last-sufficient
        section: 29.34(n)(1)(B)
        when: {last_sufficient_mw: {at_least: base_schedule_mw}}
        then: {limit: last_sufficient_mw}
        because: >-
          The limit is held at the {last_sufficient_mw} MW of the last interval with sufficient Supply, which is no more
          restrictive than the base schedule's {base_schedule_mw} MW.
        reading: less_restrictive
      - id: held-at-base-schedule
        section: 29.34(n)(1)(B)
        when: {last_sufficient_mw: {below: base_schedule_mw}}
        then: {limit: base_schedule_mw}
        because: >-
          The limit is held at the base schedule's {base_schedule_mw} MW, which is less restrictive than the
          {last_sufficient_mw} MW of the last interval with sufficient Supply.
        reading: less_restrictive
    usually: {last_sufficient_mw: 200}
    examples:
      - {name: a lower base schedule, given: {base_schedule_mw: 199}, gives: {limit: 200}}
      - {name: a higher one, given: {base_schedule_mw: 201}, gives: {limit: 201}}

  transfer:
    title: Whether the EIM Transfer kept to the limit
    match: first
    gives: {verdict: {choices: [compliant, difference]}}
    rules:
      - id: transfer-above-limit
        section: 29.34(n)(1)(B)
        when: {transfer_mw: {above: transfer_limit}}
        then: {verdict: difference}
        because: The EIM Transfer of {transfer_mw} MW is above the limit of {transfer_limit} MW.
      - id: transfer-within-limit
        section: 29.34(n)(1)(B)
        when: {transfer_mw: {at_most: transfer_limit}}
        then: {verdict: compliant}
        because: The EIM Transfer of {transfer_mw} MW is within the limit of {transfer_limit} MW.
    usually: {transfer_limit: 200}
    examples:
      - {name: at the limit, given: {transfer_mw: 200}, gives: {verdict: compliant}}
      - {name: above it, given: {transfer_mw: 200.01}, gives: {verdict: difference}}
