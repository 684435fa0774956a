pack: regulation_mileage
version: 1
title: Mileage multipliers and awards
edition: Section 27 of the Fifth Replacement tariff
effective: {starts: null}  # open start: our texts give no date

readings:
  week: >-
    The week ends on the row's own day, and hours correspond by the Pacific clock. The text does not say on which later
    day a week's multiplier is used.

parameters:
  week_days: {type: integer, value: 7, limits: [1, 366], section: 27.1.3}

facts:
  procured_mw: number
  capacity_mw: number
  mileage_award_mw: number
  most_mw: number

decisions:
  multiplier:
    title: Whether a week has a System Mileage Multiplier
    gives: {verdict: {choices: [computed, not_judged]}}
    rules:
      - id: mileage-over-capacity
        section: 27.1.3
        when: {procured_mw: {above: 0}}
        then: {verdict: computed}
        because: The multiplier is the Mileage in this hour over {week_days} days, divided by the capacity procured.
        reading: week
      - id: nothing-procured
        section: 27.1.3
        when: {procured_mw: {at_most: 0}}
        then: {verdict: not_judged}
        because: No capacity was procured in this hour of the {week_days} days, so there is no multiplier.
    examples:
      - {name: some capacity, given: {procured_mw: 0.01}, gives: {verdict: computed}}
      - {name: none, given: {procured_mw: 0}, gives: {verdict: not_judged}}

  award:
    title: Whether a Mileage award is within its bounds
    match: first
    gives: {verdict: {choices: [compliant, difference]}}
    rules:
      - id: award-below-capacity
        section: 27.1.3
        when: {mileage_award_mw: {below: capacity_mw}}
        then: {verdict: difference}
        because: The Mileage award of {mileage_award_mw} MW is less than the Regulation capacity, {capacity_mw} MW.
      - id: award-above-product
        section: 27.1.3
        when: {mileage_award_mw: {above: most_mw}}
        then: {verdict: difference}
        because: The Mileage award of {mileage_award_mw} MW is more than the multiplier allows, {most_mw} MW.
      - id: award-within-bounds
        section: 27.1.3
        when: {mileage_award_mw: {at_least: capacity_mw, at_most: most_mw}}
        then: {verdict: compliant}
        because: The Mileage award of {mileage_award_mw} MW is from {capacity_mw} MW to {most_mw} MW.
    usually: {capacity_mw: 20, most_mw: 70}
    examples:
      - {name: too little, given: {mileage_award_mw: 19.99}, fires: [award-below-capacity]}
      - {name: the most, given: {mileage_award_mw: 70}, gives: {verdict: compliant}}
      - {name: too much, given: {mileage_award_mw: 70.01}, fires: [award-above-product]}
