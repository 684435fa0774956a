pack: manual_requests
version: 1
title: Manual Reference Level Change Requests
edition: Section 30.11 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  size: >-
    An increase that equals the greater of the percentage and the dollar amount is enough. For gas it is measured on
    the commodity price, without transport. The dollar amount does not apply to a cost that is not stated in $/MMBtu.
  cut_off: >-
    The Day-Ahead Market runs on the day before its Trading Day, and the Real-Time Market on the day itself. If that
    is not a Business Day, the request is due on the last Business Day before it. One made at the cut-off is in time.
  documents: A cost calculation alone does not show what fuel costs, so at least one other document is needed.
  hydro: >-
    A request for a Hydro Default Energy Bid follows one that the same coordinator has made for a gas-fired resource
    in the same fuel region, market and Trading Day. It can be accepted once that one is accepted and the region has
    had a same-day update, which happens only in the Real-Time Market.
  too_late_to_accept: >-
    A request can be accepted until the end of the day on which its market runs. After that it can only be denied,
    which leaves after-market recovery open.
  same_day: >-
    A same-day update is made, and takes effect, on its own Trading Day and after that day's cut-off for manual
    requests.

parameters:
  least_increase_percent: {type: number, value: 10, limits: [0, 100], section: 30.11.4.1}
  least_increase_dollars: {type: money, value: 0.50, section: 30.11.4.1}
  cut_off_time: {type: time, value: "08:00", section: 30.11.4.2}
  day_ahead_lead_days: {type: integer, value: 1, limits: [0, 7], section: 30.11.4.2}

facts:
  coordinates_resource: boolean
  submitted_at: instant
  due_at: instant
  includes_imbalance_penalties: boolean
  cost_documents: integer  # those that are not the cost calculation

  market: {choices: [DAM, RTM]}
  bid_type: {choices: [start_up, minimum_load, energy]}
  gas_fired: boolean
  hydro_bid: boolean
  registered_cost: boolean
  non_resource_specific: boolean
  gas_request: {choices: [none, pending, accepted]}  # the best placed of those that a hydro request can follow

  requested_price: money
  caiso_price: money
  increase: money
  percentage_increase_needed: money  # least_increase_percent of caiso_price
  priced_per_mmbtu: boolean

  status: {choices: [refused, pending, accepted, denied]}
  outcome: {choices: [accepted, denied]}
  market_day_over: boolean
  region_updated: boolean

  review_opens: instant  # the later of the cut-off and the start of the Trading Day
  trading_day_ends: instant
  recorded_at: instant
  effective_at: instant

decisions:
  standing:
    title: Whether the coordinator may ask for this resource
    match: all
    rules:
      - id: not-the-resources-coordinator
        section: 30.11.4.1
        when: {coordinates_resource: false}
        because: The resource is not assigned to this Scheduling Coordinator on that Trading Day.
    examples:
      - {name: its own, given: {coordinates_resource: true}, fires: []}
      - {name: another's, given: {coordinates_resource: false}, fires: [not-the-resources-coordinator]}

  submission:
    title: What a submission must meet
    match: all
    rules:
      - id: past-the-cut-off
        section: 30.11.4.2
        when: {submitted_at: {above: due_at}}
        because: A manual request for this market and Trading Day was due by {due_at}.
        reading: cut_off
      - id: imbalance-penalties-claimed
        section: 30.11.2.1
        when: {includes_imbalance_penalties: true}
        because: A gas company's imbalance penalties cannot be recovered through a request.
      - id: no-supporting-document
        section: 30.11.4.2
        when: {cost_documents: 0}
        because: A manual request must come with a document that shows the fuel cost, such as a quote or an invoice.
        reading: documents
    usually:
      submitted_at: 2025-11-17T08:00:00-08:00
      due_at: 2025-11-17T08:00:00-08:00
      includes_imbalance_penalties: false
      cost_documents: 1
    examples:
      - {name: at the cut-off, fires: []}
      - {name: a second late, given: {submitted_at: 2025-11-17T08:00:01-08:00}, fires: [past-the-cut-off]}
      - {name: penalties, given: {includes_imbalance_penalties: true}, fires: [imbalance-penalties-claimed]}
      - {name: only a calculation, given: {cost_documents: 0}, fires: [no-supporting-document]}

  bids:
    title: Which bids a manual request may cover
    match: all
    rules:
      - id: non-resource-specific
        section: 30.11.2.1
        when: {non_resource_specific: true}
        because: No request can be made for a Non-Resource-Specific System Resource.
      - id: registered-cost-commitment-bid
        section: 30.11.2.1
        when: {registered_cost: true, bid_type: [start_up, minimum_load]}
        because: Under the Registered Cost methodology, start-up and minimum load bids cannot be changed by request.
      - id: only-energy-for-other-fuels
        section: 30.11.4.1(b)
        when: {gas_fired: false, bid_type: [start_up, minimum_load]}
        because: For a resource that does not burn gas, a manual request can cover only the Default Energy Bid.
      - id: hydro-outside-real-time
        section: 30.11.6
        when: {hydro_bid: true, bid_type: energy, market: DAM}
        because: A Hydro Default Energy Bid changes only with its region's same-day update, in the Real-Time Market.
        reading: hydro
      - id: hydro-without-a-gas-request
        section: 30.11.6
        when: {hydro_bid: true, bid_type: energy, gas_request: none}
        because: >-
          A request for a Hydro Default Energy Bid needs one for a gas-fired resource of yours in the same fuel region,
          market and Trading Day. File that one first.
        reading: hydro
    usually:
      market: RTM
      bid_type: energy
      gas_fired: true
      hydro_bid: false
      registered_cost: false
      non_resource_specific: false
      gas_request: none
    examples:
      - {name: gas start-up, given: {bid_type: start_up}, fires: []}
      - {name: an import with no source, given: {non_resource_specific: true}, fires: [non-resource-specific]}
      - {name: registered cost energy, given: {registered_cost: true}, fires: []}
      - name: registered cost minimum load
        given: {registered_cost: true, bid_type: minimum_load}
        fires: [registered-cost-commitment-bid]
      - {name: oil energy, given: {gas_fired: false}, fires: []}
      - {name: oil start-up, given: {gas_fired: false, bid_type: start_up}, fires: [only-energy-for-other-fuels]}
      - {name: hydro alone, given: {gas_fired: false, hydro_bid: true}, fires: [hydro-without-a-gas-request]}
      - {name: hydro with gas, given: {gas_fired: false, hydro_bid: true, gas_request: pending}, fires: []}
      - name: hydro a day ahead
        given: {gas_fired: false, hydro_bid: true, gas_request: pending, market: DAM}
        fires: [hydro-outside-real-time]

  size:
    title: Whether the increase is large enough
    match: first
    gives:
      enough: boolean
    rules:
      - id: increase-below-the-percentage
        section: 30.11.4.1
        when: [{increase: {below: percentage_increase_needed}}, {increase: {at_most: 0}}]
        then: {enough: false}
        because: "{requested_price} is not at least {least_increase_percent}% above the {caiso_price} that CAISO used."
        reading: size
      - id: increase-below-the-dollar-amount
        section: 30.11.4.1
        when: {priced_per_mmbtu: true, increase: {below: least_increase_dollars}}
        then: {enough: false}
        because: "{requested_price} is not at least {least_increase_dollars} above the {caiso_price} that CAISO used."
        reading: size
      - id: increase-is-large-enough
        section: 30.11.4.1
        when: {increase: {above: 0}}
        then: {enough: true}
        because: "{requested_price} is {increase} above the {caiso_price} that CAISO used, which is enough."
        reading: size
    usually: {priced_per_mmbtu: true, caiso_price: 2, percentage_increase_needed: 0.20}
    examples:
      - {name: fifty cents on two dollars, given: {requested_price: 2.50, increase: 0.50}, gives: {enough: true}}
      - {name: a cent less, given: {requested_price: 2.49, increase: 0.49}, fires: [increase-below-the-dollar-amount]}
      - name: a tenth on eight dollars
        given: {caiso_price: 8, percentage_increase_needed: 0.80, requested_price: 8.80, increase: 0.80}
        gives: {enough: true}
      - name: a cent short of a tenth
        given: {caiso_price: 8, percentage_increase_needed: 0.80, requested_price: 8.79, increase: 0.79}
        gives: {enough: false}
      - name: a cost per MWh needs only the percentage
        given: {priced_per_mmbtu: false, requested_price: 2.20, increase: 0.20}
        gives: {enough: true}
      - name: no increase on a cost of nothing
        given: {priced_per_mmbtu: false, caiso_price: 0, percentage_increase_needed: 0, requested_price: 0, increase: 0}
        gives: {enough: false}

  deciding:
    title: Whether staff may decide the request now
    match: all
    rules:
      - id: decided-once
        section: 30.11.4.3
        when: {status: {not: pending}}
        because: The request has already been {status}.
      - id: too-late-to-accept
        section: 30.11.5
        when: {outcome: accepted, market_day_over: true}
        because: The market has run, so a revised level can no longer apply. The request can only be denied.
        reading: too_late_to_accept
      - id: hydro-awaits-the-gas-request
        section: 30.11.6
        when: {outcome: accepted, hydro_bid: true, gas_request: {not: accepted}}
        because: The coordinator's request for its gas-fired resource in this fuel region has not been accepted.
        reading: hydro
      - id: hydro-awaits-the-regional-update
        section: 30.11.6
        when: {outcome: accepted, hydro_bid: true, region_updated: false}
        because: The fuel region has had no same-day update for this Trading Day.
        reading: hydro
    usually:
      {status: pending, outcome: accepted, market_day_over: false, hydro_bid: false, gas_request: none, region_updated: false}
    examples:
      - {name: waiting, fires: []}
      - {name: a second time, given: {status: denied}, fires: [decided-once]}
      - {name: after the market, given: {market_day_over: true}, fires: [too-late-to-accept]}
      - {name: denied after the market, given: {market_day_over: true, outcome: denied}, fires: []}
      - name: hydro too soon
        given: {hydro_bid: true, gas_request: pending}
        fires: [hydro-awaits-the-gas-request, hydro-awaits-the-regional-update]
      - {name: hydro in turn, given: {hydro_bid: true, gas_request: accepted, region_updated: true}, fires: []}

  effect:
    title: What the decision does
    rules:
      - id: accepted-revises-level-and-threshold
        section: 30.11.5
        when: {outcome: accepted, hydro_bid: false}
        because: >-
          The Reference Level is recalculated on the accepted fuel cost with no multiplier, and the Reasonableness
          Threshold is set to it.
      - id: accepted-hydro-takes-the-regional-price
        section: 30.11.6
        when: {outcome: accepted, hydro_bid: true}
        because: The Hydro Default Energy Bid is recalculated on the region's updated gas price. It has no threshold.
        reading: hydro
      - id: denied-changes-nothing
        section: 30.11.4.3
        when: {outcome: denied}
        because: >-
          The Reference Level stays as it was. The same documents cannot support an automated request (30.11.3.1).
          After-market recovery under 30.12 is still open.
    usually: {hydro_bid: false}
    examples:
      - {name: accepted, given: {outcome: accepted}, fires: [accepted-revises-level-and-threshold]}
      - {name: hydro, given: {outcome: accepted, hydro_bid: true}, fires: [accepted-hydro-takes-the-regional-price]}
      - {name: denied, given: {outcome: denied}, fires: [denied-changes-nothing]}

  regional_review:
    title: When same-day prices, those of manual requests among them, may update a fuel region
    match: all
    rules:
      - id: review-before-the-cut-off
        section: 30.11.1.3
        when: [{effective_at: {below: review_opens}}, {recorded_at: {below: review_opens}}]
        because: Same-day prices for this Trading Day are reviewed from {review_opens}.
        reading: same_day
      - id: update-after-the-trading-day
        section: 30.11.1.3(b)
        when: {effective_at: {at_least: trading_day_ends}}
        because: The Trading Day ended at {trading_day_ends}. To record a past update, give the time that it took effect.
        reading: same_day
    usually:
      review_opens: 2025-11-18T08:00:00-08:00
      trading_day_ends: 2025-11-19T00:00:00-08:00
      recorded_at: 2025-11-18T08:00:00-08:00
      effective_at: 2025-11-18T08:00:00-08:00
    examples:
      - {name: at the cut-off, fires: []}
      - {name: recorded afterwards, given: {recorded_at: 2025-12-01T08:00:00-08:00}, fires: []}
      - {name: in effect too early, given: {effective_at: 2025-11-18T07:59:00-08:00}, fires: [review-before-the-cut-off]}
      - {name: made too early, given: {recorded_at: 2025-11-18T07:59:00-08:00}, fires: [review-before-the-cut-off]}
      - {name: at midnight, given: {effective_at: 2025-11-19T00:00:00-08:00}, fires: [update-after-the-trading-day]}
