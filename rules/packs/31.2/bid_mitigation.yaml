pack: bid_mitigation
version: 1
title: Mitigated bids and the exemptions
edition: Sections 31.2 and 34.1.5 as reconciled in 2023
effective: {starts: 2023-02-11}

readings:
  level: >-
    Section 31.2.3 is absent. Section II.C of the 2020 filing letter puts the greater of the Default Energy Bid and the
    Competitive LMP in the bid's place. Mitigation is taken never to raise a bid.
  trigger: >-
    The test that triggers mitigation is in 31.2.3, which is absent, so its result is an input. The text says that it
    rests on the non-competitive Congestion component, so a high bid left alone despite a positive one is a lead.

parameters:
  storage_exempt_below: {type: number, value: 5, section: "31.2, 34.1.5.1"}  # MW of PMax
  highest_parameter: {type: money, value: 0.01, section: 34.1.5.5}

facts:
  resource_type: {choices: [generator, storage, hybrid, demand_response, participating_load, virtual, legacy_rmr]}
  pmax: {type: number, optional: true}
  triggered: boolean
  congestion: money
  bid: money
  level: money
  competitive_lmp_parameter: money

decisions:
  exemption:
    title: What exempts a bid from mitigation
    match: all
    rules:
      - id: virtual-bid
        section: "31.2"
        when: {resource_type: virtual}
        because: A Virtual Bid is considered in the process, but is not mitigated.
      - id: exempt-resource
        section: 31.2, 34.1.5.1
        when: {resource_type: [demand_response, participating_load, hybrid]}
        because: Demand Response Resources, Participating Load and Hybrid Resources are not mitigated.
      - id: small-storage
        section: 31.2, 34.1.5.1
        when: {resource_type: storage, pmax: {below: storage_exempt_below}}
        because: A storage resource with a PMax of {pmax} MW, less than {storage_exempt_below} MW, is not mitigated.
    examples:
      - {name: a virtual bid, given: {resource_type: virtual}, fires: [virtual-bid]}
      - {name: a hybrid, given: {resource_type: hybrid}, fires: [exempt-resource]}
      - {name: a small battery, given: {resource_type: storage, pmax: 4.99}, fires: [small-storage]}
      - {name: a battery at the line, given: {resource_type: storage, pmax: 5}, fires: []}
      - {name: a small generator, given: {resource_type: generator, pmax: 1}, fires: []}

  mitigation:
    title: The price that goes to the market
    match: first
    gives:
      verdict: {choices: [computed, lead]}
      price: money
    rules:
      - id: within-the-level
        section: 31.2, 34.1.5
        when: {bid: {at_most: level}}
        then: {verdict: computed, price: bid}
        because: The bid of {bid} is not above {level}, so it stands.
        reading: level
      - id: mitigated
        section: 31.2, 34.1.5
        when: {triggered: true}
        then: {verdict: computed, price: level}
        because: Mitigation was triggered, so the bid of {bid} is lowered to {level}.
        reading: level
      - id: congested-but-not-triggered
        section: 31.2, 34.1.5
        when: {congestion: {above: 0}}
        then: {verdict: lead, price: bid}
        because: Mitigation was not triggered, though non-competitive Congestion added {congestion} and the bid is above {level}.
        reading: trigger
      - id: not-triggered
        section: 31.2, 34.1.5
        when: {triggered: false}
        then: {verdict: computed, price: bid}
        because: Mitigation was not triggered, so the bid of {bid} stands.
    usually: {triggered: true, congestion: 0.01, bid: 50.01, level: 50}
    examples:
      - {name: a cent above, gives: {price: 50}}
      - {name: at the level, given: {bid: 50}, fires: [within-the-level]}
      - {name: left alone, given: {triggered: false}, gives: {verdict: lead, price: 50.01}}
      - {name: no congestion, given: {triggered: false, congestion: 0}, gives: {verdict: computed, price: 50.01}}

  parameter:
    title: Whether the Competitive LMP Parameter is too high
    match: all
    rules:
      - id: parameter-too-high
        section: 34.1.5.5
        when: {competitive_lmp_parameter: {above: highest_parameter}}
        because: The Competitive LMP Parameter of {competitive_lmp_parameter} is above the limit of {highest_parameter}.
    examples:
      - {name: at the limit, given: {competitive_lmp_parameter: 0.01}, fires: []}
      - {name: above it, given: {competitive_lmp_parameter: 0.011}, fires: [parameter-too-high]}
