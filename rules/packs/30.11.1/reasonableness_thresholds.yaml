pack: reasonableness_thresholds
version: 1
title: Gas price indices and Reasonableness Thresholds
edition: Section 30.11.1 as filed in 2020, with the later edition of Section 39.7.1.1.1.3
effective: {starts: null}  # open start: our texts give no date

readings:
  days_without_an_index: >-
    Saturdays, Sundays, Mondays and the day after a holiday have no published daily index, even where a Monday-only
    index is used. Nor has a day that falls back on an older index, or one that staff mark. The scalar applies to the
    commodity price, not to transport.
  trigger: A rise of exactly the trigger percentage is enough, as the filing letter says.
  registered: No change request can be made for a registered cost, so no threshold is given for one.
  manual: >-
    An accepted manual request sets the reference level and the threshold to the cost at the accepted price, with no
    multiplier or scalar, even where that is less than they were.
  update_after_manual: >-
    A same-day update reaches every gas-fired resource in the region, including one whose manual request was accepted
    earlier; the filing letter expects such a resource to go on to an automated request. The revised level lasts the
    day, so the update never takes the threshold below it.
  manual_after_update: >-
    A manual request accepted after the update sets the threshold to the revised level, as the proviso in 30.11.1.2.1
    says. Section 30.11.1.3(b) can be read to keep the update's threshold for the rest of the day where it is greater.
  other_costs: >-
    For a resource that does not burn gas, the scalar applies to the fuel cost and not to the other hourly costs at
    minimum load. Equation 10 of the filing's appendix scales both.

parameters:
  usual_scalar: {type: number, value: 110, section: 30.11.1.2.1(ii)}
  no_index_scalar: {type: number, value: 125, section: 30.11.1.2.1(i)}
  other_fuel_scalar: {type: number, value: 110, section: 30.11.1.2.2}
  update_percent: {type: number, value: 10, section: 30.11.1.3}
  monday_least_volume: {type: number, value: 25000, section: 39.7.1.1.1.3(b)(i)}
  monday_least_transactions: {type: integer, value: 5, section: 39.7.1.1.1.3(b)(ii)}
  other_fuel_scaling: {choices: [fuel, fuel_and_other_costs], value: fuel, section: 30.11.1.2.2, reading: other_costs}
  manual_after_update: {choices: [revised_level, greater], value: revised_level, section: 30.11.5, reading: manual_after_update}

facts:
  trading_day: date
  market: {choices: [DAM, RTM]}
  weekday: {choices: [monday, tuesday, wednesday, thursday, friday, saturday, sunday]}
  latest_index_day: {type: date, optional: true}
  monday_volume: {type: number, optional: true}
  monday_transactions: {type: integer, optional: true}
  index_price: money
  trigger_price: money
  same_day_price: {type: money, optional: true}
  gas: boolean
  after_holiday: boolean
  marked_no_index: boolean
  updated: boolean
  bid_type: {choices: [start_up, minimum_load, transition, energy]}
  non_resource_specific: boolean
  registered: boolean
  hydro_bid: boolean
  manual_accepted: boolean
  accepted_after_update: boolean

decisions:
  gas_index:
    title: Which gas price index applies
    match: first
    gives:
      source: {choices: [monday_only, daily, most_recent, none]}
    rules:
      - id: monday-only-index
        section: 39.7.1.1.1.3(b), (c)
        when:
          weekday: monday
          monday_volume: {at_least: monday_least_volume}
          monday_transactions: {at_least: monday_least_transactions}
        then: {source: monday_only}
        because: >-
          The Monday-only index is liquid enough: {monday_volume} MMBtu on average, and {monday_transactions}
          transactions.
      - id: day-ahead-index
        section: 39.7.1.1.1.3(b)
        when: {market: DAM, latest_index_day: {equals: trading_day}}
        then: {source: daily}
        because: The Day-Ahead Market uses its index for delivery on {trading_day}.
      - id: real-time-index
        section: 39.7.1.1.1.3(c)
        when: {market: RTM, latest_index_day: {equals: trading_day}}
        then: {source: daily}
        because: The Real-Time Market uses its index for delivery on {trading_day}.
      - id: most-recent-index
        section: 39.7.1.1.1.3(a)
        when: {latest_index_day: {below: trading_day}}
        then: {source: most_recent}
        because: There is no index for {trading_day}, so the most recent one applies, that of {latest_index_day}.
      - id: no-index-known
        section: 39.7.1.1.1.3(a)
        when: {latest_index_day: unknown}
        then: {source: none}
        because: No gas price index is known for {trading_day} or any earlier day.
    usually:
      {trading_day: 2024-01-08, market: RTM, weekday: monday, latest_index_day: 2024-01-08, monday_volume: 25000, monday_transactions: 5}
    examples:
      - {name: just liquid enough, gives: {source: monday_only}}
      - {name: too little volume, given: {monday_volume: 24999}, fires: [real-time-index]}
      - {name: too few trades, given: {monday_transactions: 4, market: DAM}, fires: [day-ahead-index]}
      - {name: liquidity not known, given: {monday_volume: null}, gives: {source: daily}}
      - {name: not a Monday, given: {trading_day: 2024-01-09, weekday: tuesday}, gives: {source: most_recent}}
      - {name: nothing at all, given: {monday_volume: null, latest_index_day: null}, gives: {source: none}}

  same_day_update:
    title: Whether same-day gas trading updates a region's thresholds
    match: first
    gives: {updated: boolean}
    rules:
      - id: no-update-day-ahead
        section: 30.11.1.3(b)
        when: {market: DAM}
        then: {updated: false}
        because: A same-day update applies to the Real-Time Market only.
      - id: no-same-day-price
        section: 30.11.1.3
        when: {same_day_price: unknown}
        then: {updated: false}
        because: There is no same-day price to compare with the index.
      - id: same-day-price-triggers
        section: 30.11.1.3(a)
        when: {same_day_price: {at_least: trigger_price, above: index_price}}
        then: {updated: true}
        because: The same-day price of {same_day_price} is at least {update_percent}% above the index of {index_price}.
        reading: trigger
      - id: same-day-price-too-low
        section: 30.11.1.3(a)
        when: {same_day_price: known}
        then: {updated: false}
        because: The same-day price of {same_day_price} is not {update_percent}% above the index of {index_price}.
    usually: {market: RTM, index_price: 2.00, trigger_price: 2.20, same_day_price: 2.20}
    examples:
      - {name: exactly the trigger, gives: {updated: true}}
      - {name: just under it, given: {same_day_price: 2.1999}, gives: {updated: false}}
      - {name: no rise from zero, given: {index_price: 0, trigger_price: 0, same_day_price: 0}, gives: {updated: false}}
      - {name: day-ahead, given: {market: DAM}, fires: [no-update-day-ahead]}
      - {name: no trades, given: {same_day_price: null}, fires: [no-same-day-price]}

  fuel_scalar:
    title: The percentage of the fuel price that a threshold allows
    match: first
    gives: {percent: number}
    rules:
      - id: scalar-for-other-fuels
        section: 30.11.1.2.2
        when: {gas: false}
        then: {percent: other_fuel_scalar}
        because: The resource does not burn gas, so its fuel cost is taken at {other_fuel_scalar}%.
        reading: other_costs
      - id: scalar-after-an-update
        section: 30.11.1.2.1(i)
        when: {updated: true}
        then: {percent: usual_scalar}
        because: The commodity price was updated on the day, so it is taken at {usual_scalar}%.
      - id: scalar-over-a-weekend
        section: 30.11.1.2.1(i)
        when: {weekday: [saturday, sunday, monday]}
        then: {percent: no_index_scalar}
        because: No daily index is published for a Saturday, Sunday or Monday, so the scalar is {no_index_scalar}%.
        reading: days_without_an_index
      - id: scalar-after-a-holiday
        section: 30.11.1.2.1(i)
        when: {after_holiday: true}
        then: {percent: no_index_scalar}
        because: No daily index is published for the day after a holiday, so the scalar is {no_index_scalar}%.
        reading: days_without_an_index
      - id: scalar-on-a-marked-day
        section: 30.11.1.2.1(i)
        when: {marked_no_index: true}
        then: {percent: no_index_scalar}
        because: Staff marked the day as having no published index, so the scalar is {no_index_scalar}%.
        reading: days_without_an_index
      - id: scalar-on-an-older-index
        section: 30.11.1.2.1(i)
        when: {latest_index_day: {below: trading_day}}
        then: {percent: no_index_scalar}
        because: The day has no index of its own and takes that of {latest_index_day}, so the scalar is {no_index_scalar}%.
        reading: days_without_an_index
      - id: scalar-on-other-days
        section: 30.11.1.2.1(ii)
        when: {marked_no_index: false}
        then: {percent: usual_scalar}
        because: The day has a published index, so the scalar is {usual_scalar}%.
        reading: days_without_an_index
    usually:
      {gas: true, trading_day: 2024-01-09, latest_index_day: 2024-01-09, weekday: tuesday, after_holiday: false, marked_no_index: false, updated: false}
    examples:
      - {name: Tuesday, gives: {percent: 110}}
      - {name: Friday, given: {weekday: friday}, gives: {percent: 110}}
      - {name: Saturday, given: {weekday: saturday}, gives: {percent: 125}}
      - {name: Sunday, given: {weekday: sunday}, gives: {percent: 125}}
      - {name: Monday, given: {weekday: monday}, gives: {percent: 125}}
      - {name: after a holiday, given: {after_holiday: true}, gives: {percent: 125}}
      - {name: marked by staff, given: {marked_no_index: true}, gives: {percent: 125}}
      - {name: on the index of the day before, given: {latest_index_day: 2024-01-08}, gives: {percent: 125}}
      - {name: the same after an update, given: {latest_index_day: 2024-01-08, updated: true}, gives: {percent: 110}}
      - {name: an updated Monday, given: {weekday: monday, updated: true}, gives: {percent: 110}}
      - {name: coal on a Monday, given: {weekday: monday, gas: false}, gives: {percent: 110}}

  threshold_basis:
    title: What a level's threshold rests on
    match: first
    gives:
      basis: {choices: [scaled_fuel, accepted_price, greater_of_both, none]}
    rules:
      - id: none-if-not-resource-specific
        section: 30.11.1.1
        when: {non_resource_specific: true}
        then: {basis: none}
        because: A Non-Resource-Specific System Resource has no threshold.
      - id: none-for-a-hydro-bid
        section: 30.11.1.1
        when: {hydro_bid: true}
        then: {basis: none}
        because: A Hydro Default Energy Bid has no threshold.
      - id: none-for-a-registered-cost
        section: 30.11.2.1
        when: {registered: true}
        then: {basis: none}
        because: A registered cost cannot be changed by request, so it has no threshold.
        reading: registered
      - id: none-for-a-transition
        section: 30.11.1.2
        when: {bid_type: transition}
        then: {basis: none}
        because: Thresholds are set for start-up, minimum load and energy, and not for transitions.
      - id: update-follows-a-manual-request
        section: 30.11.1.3(a)(i)
        when: {manual_accepted: true, gas: true, updated: true, accepted_after_update: false}
        then: {basis: greater_of_both}
        because: >-
          The region was updated after the manual request was accepted, so the threshold is that of the update, and no
          less than the revised reference level.
        reading: update_after_manual
      - id: update-outlasts-a-manual-request
        section: 30.11.1.3(b)
        when: {manual_accepted: true, gas: true, updated: true, manual_after_update: greater}
        then: {basis: greater_of_both}
        because: >-
          The region's update lasts the day, so the threshold is that of the update, and no less than the revised
          reference level.
        reading: manual_after_update
      - id: manual-request-follows-an-update
        section: 30.11.1.2.1
        when: {manual_accepted: true, gas: true, updated: true}
        then: {basis: accepted_price}
        because: A manual request was accepted after the region's update, so the threshold equals the revised reference level.
        reading: manual_after_update
      - id: threshold-follows-a-manual-request
        section: 30.11.5
        when: [{manual_accepted: true, gas: true}, {manual_accepted: true, bid_type: energy}]
        then: {basis: accepted_price}
        because: A manual request was accepted, so the threshold equals the revised reference level.
        reading: manual
      - id: threshold-on-scaled-fuel
        section: 30.11.1.2
        when: {registered: false}
        then: {basis: scaled_fuel}
        because: The threshold is the cost-based default bid at a scaled fuel price.
    usually:
      bid_type: start_up
      gas: true
      non_resource_specific: false
      registered: false
      hydro_bid: false
      manual_accepted: false
      updated: false
      accepted_after_update: false
    examples:
      - {name: a proxy cost, gives: {basis: scaled_fuel}}
      - {name: an import, given: {non_resource_specific: true}, gives: {basis: none}}
      - {name: hydro, given: {bid_type: energy, hydro_bid: true, manual_accepted: true}, gives: {basis: none}}
      - {name: registered, given: {registered: true}, gives: {basis: none}}
      - {name: a transition, given: {bid_type: transition}, gives: {basis: none}}
      - {name: manual for gas, given: {manual_accepted: true}, gives: {basis: accepted_price}}
      - {name: an update alone, given: {updated: true}, gives: {basis: scaled_fuel}}
      - {name: manual and then an update, given: {manual_accepted: true, updated: true}, gives: {basis: greater_of_both}}
      - name: an update and then manual
        given: &late {manual_accepted: true, updated: true, accepted_after_update: true}
        gives: {basis: accepted_price}
        fires: [manual-request-follows-an-update]
      - {name: the other reading, parameters: {manual_after_update: greater}, given: *late, gives: {basis: greater_of_both}}
      - {name: manual for oil energy, given: {manual_accepted: true, gas: false, bid_type: energy}, gives: {basis: accepted_price}}
      - {name: manual cannot move an oil start-up, given: {manual_accepted: true, gas: false}, gives: {basis: scaled_fuel}}
