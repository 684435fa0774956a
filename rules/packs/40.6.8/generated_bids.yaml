pack: generated_bids
version: 1
title: Generated Bids
edition: Sections 30.7.3 and 40.6.8 as filed in 2020
effective: {starts: null}  # open start: our texts give no date

readings:
  capacity: >-
    Resource Adequacy Capacity is counted from 0 MW, less what an Outage notice covers. Sections 40.6.1 and 40.6.2 are
    absent from our texts, so all of it must be offered unless the input says otherwise.
  awards: >-
    Section 30 calls for a real-time bid up to the top of a Day-Ahead Schedule and RUC Award. It is priced like any other
    Generated Bid, though CAISO may self-schedule the part that the Day-Ahead Schedule covers.
  basis: >-
    A Generated Bid uses the default bids, as its definition in Appendix A says. The filing letter's note 38, and
    30.7.9(g) for a missing start-up cost, leave out the multiplier, which is the other reading.
  rising: A generated segment is priced no lower than the one before it, since a bid curve may not fall.
  feasibility: >-
    The feasibility test is in a Business Practice Manual that we do not have. A segment passes with enough dispatches
    to fill one quartile.

parameters:
  generated_bid_basis: {choices: [default_bids, costs], value: default_bids, section: Appendix A, reading: basis}
  price_taker_price: {type: money, value: 0, section: 40.6.8.1.2}
  new_import_days: {type: integer, value: 90, limits: [0, 3660], section: 40.6.8.1.1}
  import_lmp_days: {type: integer, value: 90, limits: [1, 3660], section: 40.6.8.1.3}
  import_lowest_percent: {type: number, value: 25, limits: [1, 100], section: 40.6.8.1.3}
  import_fewest_dispatches: {type: integer, value: 4, limits: [1, 100000], section: 40.6.8.1.3, reading: feasibility}

facts:
  market: {choices: [DAM, RTM]}
  resource_type:
    choices:
      - generator
      - import
      - load_following_mss
      - use_limited
      - non_generator
      - variable_energy
      - hydro
      - proxy_demand
      - reliability_demand_response
      - participating_load
      - combined_heat_and_power
      - conditionally_available
      - non_dispatchable
      - regulatory_must_take
  must_offer: boolean
  short_start: boolean
  assessment_hour: {type: boolean, optional: true}
  elected: {choices: &options [price_taker, lmp, negotiated], optional: true}
  alternative: {choices: *options, optional: true}
  days_as_import: {type: integer, optional: true}
  dispatches: integer
  revised: boolean
  registered: boolean
  cost_known: boolean
  price: money
  price_before: money

decisions:
  adequacy:
    title: Whether CAISO inserts a bid for Resource Adequacy Capacity that has none
    match: first
    gives:
      inserted: {type: boolean, optional: true}
    rules:
      - id: load-following-mss
        section: 30.7.3.4
        when: {resource_type: load_following_mss}
        then: {inserted: false}
        because: CAISO generates no bid for a Load-following MSS.
      - id: exempt-type
        section: 40.6.8(d)
        when: {resource_type: {not: [generator, import]}}
        then: {inserted: false}
        because: "CAISO inserts no bid for the Resource Adequacy Capacity of this type of resource: {resource_type}."
      - id: import-in-real-time
        section: 40.6.8(e)
        when: {resource_type: import, market: RTM}
        then: {inserted: false}
        because: CAISO inserts no real-time bid for an import's capacity, which may still incur Non-Availability Charges.
      - id: short-start-unit
        section: 40.6.8(c)
        when: {resource_type: generator, market: RTM, short_start: true}
        then: {inserted: true}
        because: All of a Short Start Unit's Resource Adequacy Capacity needs a real-time bid.
        reading: capacity
      - id: need-not-offer
        section: 40.6.8
        when: {must_offer: false}
        then: {inserted: false}
        because: The capacity need not be offered in this market.
      - id: import-hour-unknown
        section: 40.6.8(e)
        when: {resource_type: import, assessment_hour: unknown}
        because: An import gets a bid only in an availability assessment hour, and assessment_hour is not given.
      - id: import-outside-assessment-hours
        section: 40.6.8(e)
        when: {resource_type: import, assessment_hour: false}
        then: {inserted: false}
        because: An import gets no bid outside the availability assessment hours.
      - id: import-in-an-assessment-hour
        section: 40.6.8(e)
        when: {resource_type: import}
        then: {inserted: true}
        because: In an availability assessment hour, an import's Resource Adequacy Capacity needs a day-ahead bid.
        reading: capacity
      - id: day-ahead-capacity
        section: 40.6.8(a)
        when: {market: DAM}
        then: {inserted: true}
        because: Resource Adequacy Capacity with no Outage notice needs a day-ahead bid.
        reading: capacity
      - id: real-time-capacity
        section: 40.6.8(b)
        when: {market: RTM}
        then: {inserted: true}
        because: Resource Adequacy Capacity with no Outage notice needs a real-time bid.
        reading: capacity
    usually: {market: DAM, resource_type: generator, must_offer: true, short_start: false}
    examples:
      - {name: day-ahead, gives: {inserted: true}}
      - {name: real time, given: {market: RTM}, gives: {inserted: true}}
      - {name: no real-time obligation, given: {market: RTM, must_offer: false}, gives: {inserted: false}}
      - {name: a short start, given: {market: RTM, must_offer: false, short_start: true}, gives: {inserted: true}}
      - {name: hydro, given: {resource_type: hydro}, gives: {inserted: false}}
      - {name: an MSS, given: {resource_type: load_following_mss}, fires: [load-following-mss]}
      - {name: an import, given: {resource_type: import, assessment_hour: true}, fires: [import-in-an-assessment-hour]}
      - {name: an import at night, given: {resource_type: import, assessment_hour: false}, gives: {inserted: false}}
      - {name: an import at some hour, given: {resource_type: import}, fires: [import-hour-unknown]}
      - {name: an import in real time, given: {resource_type: import, market: RTM}, gives: {inserted: false}}

  awards:
    title: Whether CAISO inserts a bid for a Day-Ahead Schedule or RUC Award that has none
    match: first
    gives: {inserted: boolean}
    rules:
      - id: awards-not-covered
        section: 30.7.3.1
        when: [{resource_type: [use_limited, load_following_mss]}, {market: DAM}]
        then: {inserted: false}
        because: CAISO covers an award only in real time, and never for a Use-Limited Resource or Load-following MSS.
      - id: awards-covered
        section: 30.7.3.1
        when: {market: RTM}
        then: {inserted: true}
        because: A Day-Ahead Schedule or RUC Award needs a real-time bid.
        reading: awards
    usually: {market: RTM}
    examples:
      - {name: hydro, given: {resource_type: hydro}, gives: {inserted: true}}
      - {name: use-limited, given: {resource_type: use_limited}, gives: {inserted: false}}

  basis:
    title: Whether a level's multiplier is kept
    match: first
    gives: {multiplied: boolean}
    rules:
      - id: at-cost
        section: 30.7.3.4
        when: {generated_bid_basis: costs, revised: false, registered: false, cost_known: true}
        then: {multiplied: false}
        because: The bid is generated at cost, with no multiplier.
        reading: basis
      - id: at-the-default-bid
        section: Appendix A
        when: {generated_bid_basis: [default_bids, costs]}
        then: {multiplied: true}
        because: The bid is generated from the default bid.
        reading: basis
    usually: {revised: false, registered: false, cost_known: true}
    examples:
      - {name: as defined, gives: {multiplied: true}}
      - {name: the other reading, parameters: {generated_bid_basis: costs}, gives: {multiplied: false}}
      - {name: a revised level, parameters: {generated_bid_basis: costs}, given: {revised: true}, gives: {multiplied: true}}

  falling:
    title: Whether a segment is raised to the one before it
    match: all
    rules:
      - id: raised-to-the-segment-before
        section: 40.6.8(c)
        when: {price: {below: price_before}}
        because: A segment at {price} is raised to the {price_before} of the one before it.
        reading: rising
    examples:
      - {name: level, given: {price: 40, price_before: 40}, fires: []}
      - {name: lower, given: {price: 39.99, price_before: 40}, fires: [raised-to-the-segment-before]}

  import_option:
    title: Which option prices a segment of an import's bid; none if the election is incomplete
    match: first
    gives:
      option: {choices: *options, optional: true}
    rules:
      - id: price-taker-by-default
        section: 40.6.8.1.1
        when: {elected: unknown}
        then: {option: price_taker}
        because: With no election, the price taker option applies.
      - id: option-as-elected
        section: 40.6.8.1.1
        when: {elected: [price_taker, negotiated]}
        then: {option: elected}
        because: The coordinator elected the {elected} option.
      - id: no-alternative
        section: 40.6.8.1.3
        when: {alternative: unknown}
        because: The LMP-based option needs an alternative, which is the price taker or the negotiated option.
      - id: first-day-unknown
        section: 40.6.8.1.1
        when: {days_as_import: unknown}
        because: The LMP-based option is closed for an import's first {new_import_days} days, and import_since is not given.
      - id: new-import
        section: 40.6.8.1.1
        when: {alternative: known, days_as_import: {below: new_import_days}}
        then: {option: alternative}
        because: The LMP-based option is closed for an import's first {new_import_days} days, so its alternative applies.
      - id: too-few-import-dispatches
        section: 40.6.8.1.3
        when: {alternative: known, dispatches: {below: import_fewest_dispatches}}
        then: {option: alternative}
        because: >-
          The LMP-based option needs {import_fewest_dispatches} dispatches in {import_lmp_days} days. A segment has
          {dispatches}, so the alternative applies to it.
        reading: feasibility
      - id: lmp-based-option
        section: 40.6.8.1.3
        when: {dispatches: {at_least: import_fewest_dispatches}}
        then: {option: lmp}
        because: The coordinator elected the LMP-based option, and a segment has {dispatches} dispatches.
        reading: feasibility
    usually: {elected: lmp, alternative: negotiated, days_as_import: 90, dispatches: 4}
    examples:
      - {name: the 91st day, gives: {option: lmp}}
      - {name: the 90th day, given: {days_as_import: 89}, gives: {option: negotiated}}
      - {name: no alternative, given: {alternative: null}, fires: [no-alternative]}
      - {name: no first day, given: {days_as_import: null}, fires: [first-day-unknown]}
      - {name: too few dispatches, given: {dispatches: 3}, gives: {option: negotiated}}
      - {name: no election, given: {elected: null}, gives: {option: price_taker}}
      - {name: negotiated, given: {elected: negotiated}, fires: [option-as-elected]}
