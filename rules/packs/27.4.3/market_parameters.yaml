pack: market_parameters
version: 1
title: Scheduling and pricing parameters of the shadow market
edition: Section 27 of the Fifth Replacement tariff
effective: {starts: null}  # open start: our texts give no date

readings:
  priorities: >-
    The tariff gives only the scheduling price of a Transmission Constraint, and says that existing rights outrank it.
    The others are multiples of it, so that a self-schedule is cut first, then reserves, then a constraint is relaxed,
    then existing rights are cut, and the balance of energy is given up last.
  surplus: The tariff names no pricing parameter for supply that must be cut. The lowest Energy Bid price is used.
  little_more: The pricing run may relax only what the scheduling run did, and this much more, so that it sets the price.
  maximum_price: Our texts do not state the maximum Energy Bid price for every date. A market day may give its own.
  trigger: >-
    The test that triggers mitigation is in 31.2.3, which is absent. The mitigation pass takes the one that 34.1.5.4
    gives for Legacy RMR Units: a non-competitive Congestion component of the LMP that is above zero.

parameters:
  day_ahead_transmission: {type: money, value: 5000, section: 27.4.3.1}
  real_time_transmission: {type: money, value: 1500, section: 27.4.3.1}
  effectiveness_percent: {type: number, value: 2, section: 27.4.3.6}
  maximum_price: {type: money, value: 1000, section: 27.4.3.2, reading: maximum_price}
  minimum_price: {type: money, value: -150, section: 39.6.1.4, reading: surplus}
  self_schedule_multiple: {type: number, value: 0.2, limits: [0.1, 100], section: 27.4.3, reading: priorities}
  reserve_multiple: {type: number, value: 0.5, limits: [0.1, 100], section: 27.4.3, reading: priorities}
  existing_right_multiple: {type: number, value: 2, limits: [1, 100], section: 27.4.3.5, reading: priorities}
  balance_multiple: {type: number, value: 3, limits: [1, 100], section: 27.4.3.3, reading: priorities}
  pricing_margin_mw: {type: number, value: 0.01, limits: [0.001, 10], section: 27.4.3.2, reading: little_more}
  mitigation_trigger: {type: money, value: 0, limits: [0, 1000], section: "31.2, 34.1.5.4", reading: trigger}

facts:
  market: {choices: [DAM, RTM]}

decisions:
  transmission:
    title: The price at which the scheduling run relaxes a Transmission Constraint
    match: first
    gives: {price: money}
    rules:
      - id: day-ahead
        section: 27.4.3.1
        when: {market: DAM}
        then: {price: day_ahead_transmission}
        because: The day-ahead market relaxes a constraint that costs more than {day_ahead_transmission} a MWh to relieve.
      - id: real-time
        section: 27.4.3.1
        when: {market: RTM}
        then: {price: real_time_transmission}
        because: The real-time market relaxes a constraint that costs more than {real_time_transmission} a MWh to relieve.
    examples:
      - {name: day-ahead, given: {market: DAM}, gives: {price: 5000}}
      - {name: real time, given: {market: RTM}, gives: {price: 1500}}
