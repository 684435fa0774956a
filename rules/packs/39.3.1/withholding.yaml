pack: withholding
version: 1
title: Screens for physical and economic withholding
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  thresholds: >-
    The tariff gives no thresholds; these are the operator's. The Default Energy Bid stands in for the resource's cost.
    A lead is no violation, and shows neither market power nor intent.

# Starting values of ours. The operator amends them here, or sets them for one run.
parameters:
  threshold_mw: {type: number, value: 10, section: 39.3.1, reading: thresholds}
  capacity_percent: {type: number, value: 10, limits: [0, 100], section: 39.3.1(1), reading: thresholds}
  price_margin: {type: money, value: 10, section: 39.3.1(1)(ii), reading: thresholds}
  outage_price: {type: money, value: 250, section: 39.3.1(1)(i), reading: thresholds}
  markup_dollars: {type: money, value: 25, section: 39.3.1(2), reading: thresholds}
  markup_percent: {type: number, value: 50, section: 39.3.1(2), reading: thresholds}
  price_tolerance: {type: money, value: 0.01, section: 39.3.1(2)(ii), reading: thresholds}

facts:
  lmp: money
  margin: money  # the LMP less the Default Energy Bid
  limit_mw: number  # the greater of the two thresholds on capacity
  forced_outage_mw: number
  unoffered_mw: number
  declined_mw: {type: number, optional: true}
  shortfall_mw: {type: number, optional: true}
  outage_reported: boolean
  bid: money
  highest_ordinary_bid: money  # the Default Energy Bid plus the greater of the two markups
  undispatched_mw: number
  dispatched_mw: number
  distance_from_lmp: money

decisions:
  physical:
    title: Signs of physical withholding
    match: all
    gives: &lead
      verdict: {choices: [lead]}
    rules:
      - id: outage-at-a-high-price
        section: 39.3.1(1)(i)
        when: {forced_outage_mw: {above: limit_mw}, lmp: {above: outage_price}}
        then: {verdict: lead}
        because: A forced outage of {forced_outage_mw} MW, over {limit_mw} MW, came with an LMP of {lmp}, over {outage_price}.
        reading: thresholds
      - id: not-offered
        section: 39.3.1(1)(ii)
        when: {unoffered_mw: {above: limit_mw}, margin: {above: price_margin}}
        then: {verdict: lead}
        because: >-
          The resource did not offer {unoffered_mw} MW, over {limit_mw} MW, while the LMP exceeded its Default Energy Bid
          by {margin}, over {price_margin}.
        reading: thresholds
      - id: declined
        section: 39.3.1(1)(iii)
        when: {declined_mw: {above: limit_mw}, outage_reported: false}
        then: {verdict: lead}
        because: The resource declined {declined_mw} MW, over {limit_mw} MW, and the table shows no report of an outage.
        reading: thresholds
      - id: below-instruction
        section: 39.3.1(1)(iv)
        when: {shortfall_mw: {above: limit_mw}}
        then: {verdict: lead}
        because: Output was {shortfall_mw} MW below the Dispatch Instruction, over {limit_mw} MW.
        reading: thresholds
    usually: {lmp: 250.01, margin: 10.01, limit_mw: 10, forced_outage_mw: 10, unoffered_mw: 10, outage_reported: false}
    examples:
      - {name: at each threshold, given: {declined_mw: 10, shortfall_mw: 10}, fires: []}
      - name: past each
        given: {forced_outage_mw: 11, unoffered_mw: 11, declined_mw: 11, shortfall_mw: 11}
        fires: [outage-at-a-high-price, not-offered, declined, below-instruction]
      - {name: lower prices, given: {forced_outage_mw: 11, unoffered_mw: 11, lmp: 250, margin: 10}, fires: []}
      - {name: a reported derate, given: {declined_mw: 11, outage_reported: true}, fires: []}

  economic:
    title: Signs of economic withholding
    match: all
    gives: *lead
    rules:
      - id: priced-out
        section: 39.3.1(2)(i)
        when: {bid: {above: highest_ordinary_bid, at_least: lmp}, margin: {above: 0}, undispatched_mw: {above: threshold_mw}}
        then: {verdict: lead}
        because: >-
          The bid of {bid} is above {highest_ordinary_bid}. It left {undispatched_mw} MW undispatched, over
          {threshold_mw} MW, though the LMP of {lmp} exceeded the Default Energy Bid.
        reading: thresholds
      - id: sets-the-price
        section: 39.3.1(2)(ii)
        when: {bid: {above: highest_ordinary_bid}, dispatched_mw: {above: 0}, distance_from_lmp: {at_most: price_tolerance}}
        then: {verdict: lead}
        because: The bid of {bid} is above {highest_ordinary_bid}, was dispatched, and appears to have set the LMP of {lmp}.
        reading: thresholds
    usually: {bid: 90, highest_ordinary_bid: 75, lmp: 90, margin: 40, undispatched_mw: 11, dispatched_mw: 1, distance_from_lmp: 0}
    examples:
      - {name: a high marginal bid, fires: [priced-out, sets-the-price]}
      - {name: at the markup, given: {highest_ordinary_bid: 90}, fires: []}
      - {name: too few MW, given: {undispatched_mw: 10, dispatched_mw: 0}, fires: []}
