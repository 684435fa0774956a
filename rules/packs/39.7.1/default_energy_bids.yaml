pack: default_energy_bids
version: 1
title: Default Energy Bids
edition: The later edition of Section 39, with the default O&M values as filed in 2020
effective: {starts: null}  # open start: our texts give no date

known_amendments:
  default_om:
    starts: 2022-01-01
    section: 39.7.1.1.2
    says: >-
      This result uses a default operation and maintenance value as filed in 2020. CAISO changed those values from
      January 1, 2022, and we do not have the new ones.
  # CAISO's notices give us only the year of these two, so the cautions start with it.
  soft_cap:
    starts: 2024-01-01
    section: "39.7.1"
    says: >-
      This result holds a Default Energy Bid to the Soft Energy Bid Cap. CAISO filed to change that limit during 2024
      (ER24-2168), and we have neither the new text nor FERC's order.
  storage_bids:
    starts: 2024-01-01
    section: 39.7.1.8
    says: >-
      This result follows the rules for storage bids as they stood before 2024. CAISO filed to change them during that
      year (ER24-2168), and we have neither the new text nor FERC's order.

readings:
  curve: >-
    A segment that starts below the share of PMax is limited to the greater of its two averages. Each is then raised
    to the highest rate of any segment below it, and greenhouse gas is priced on the result. At a negative gas
    price the fuel cost takes the running minimum instead, since it is the cost that may not fall.
  feasibility: >-
    The LMP option's feasibility test is in a Business Practice Manual that we do not have. A segment passes with
    enough dispatches to fill one quartile.
  hydro_gas: >-
    The gas floor uses the commodity price without transport, as the filing letter's example does. The text can also
    mean the region's delivered price.
  hydro_first: A resource with data for a Hydro Default Energy Bid and no rank order is taken to have requested one.
  caps: The caps' values and first day come from CAISO's notices. No cap is applied to an earlier day.

parameters:
  energy_multiplier: {type: number, value: 1.1, section: 39.7.1.1}
  limited_below_percent: {type: number, value: 80, section: 39.7.1.1.1}
  fewest_curve_points: {type: integer, value: 2, limits: [2, 100], section: 39.7.1.1.1}
  most_curve_points: {type: integer, value: 11, limits: [2, 100], section: 39.7.1.1.1}
  day_ahead_ghg_lag_days: {type: integer, value: 1, section: 39.7.1.1.1.4}  # after the Real-Time Market uses a price
  days_after_change: {type: integer, value: 90, section: 39.7.1}
  lmp_days: {type: integer, value: 90, section: 39.7.1.2}
  lmp_lowest_percent: {type: number, value: 25, section: 39.7.1.2}
  lmp_fewest_dispatches: {type: integer, value: 4, limits: [1, 100000], section: 39.7.1.2, reading: feasibility}
  mitigated_above_percent: {type: number, value: 80, section: 39.8.1}
  default_bid_adder: {type: money, value: 24, section: 39.8.3}
  hydro_floor_multiplier: {type: number, value: 1.1, section: 39.7.1.7.1.1}
  hydro_short_term_multiplier: {type: number, value: 1.4, section: 39.7.1.7.1.2}
  hydro_long_term_multiplier: {type: number, value: 1.1, section: 39.7.1.7.1.3}
  hydro_gas_price: {choices: [commodity, delivered], value: commodity, section: 39.7.1.7.1.1, reading: hydro_gas}
  turbine_btu_per_kwh: {type: number, value: 11176, section: 39.7.1.7.1.1}  # the filing letter's figure
  storage_multiplier: {type: number, value: 1.1, section: 39.7.1.8}
  soft_cap: {type: money, value: 1000, section: 39.6.1.1.1}
  hard_cap: {type: money, value: 2000, section: 39.6.1.1.2}
  caps_start: {type: date, value: 2021-03-20, section: 39.6.1.1}
  adders_limited_above: {type: money, value: 1000, section: 39.7.1.1}
  adder_limit: {type: money, value: 100, section: 39.7.1.1}
  # $/MWh, by technology
  om_solar: {type: money, value: 0.00, section: 39.7.1.1.2}
  om_nuclear: {type: money, value: 1.00, section: 39.7.1.1.2}
  om_coal: {type: money, value: 2.00, section: 39.7.1.1.2}
  om_wind: {type: money, value: 2.00, section: 39.7.1.1.2}
  om_hydro: {type: money, value: 2.50, section: 39.7.1.1.2}
  om_combined_cycle: {type: money, value: 2.80, section: 39.7.1.1.2}
  om_steam: {type: money, value: 2.80, section: 39.7.1.1.2}
  om_geothermal: {type: money, value: 3.00, section: 39.7.1.1.2}
  om_landfill_gas: {type: money, value: 4.00, section: 39.7.1.1.2}
  om_combustion_turbine: {type: money, value: 4.80, section: 39.7.1.1.2}
  om_reciprocating_engine: {type: money, value: 4.80, section: 39.7.1.1.2}
  om_biomass: {type: money, value: 5.00, section: 39.7.1.1.2}

facts:
  trading_day: date
  rmr: boolean
  storage: boolean
  hydro: boolean
  option: {choices: [variable_cost, negotiated, lmp, frequently_mitigated, hydro, storage]}
  days_since_change: {type: integer, optional: true}
  curve_points: integer
  from_mw: number
  limited_below_mw: number
  dispatches: integer
  mitigation_percent: number
  must_offer: boolean
  resource_adequacy_percent: number
  bid: money
  approved: boolean

decisions:
  default_rank:
    title: The rank order where the coordinator gave none
    match: first
    gives:
      first: &option {choices: [variable_cost, negotiated, lmp, hydro], optional: true}
      second: *option
      third: *option
      fourth: *option
    rules:
      - id: rank-for-rmr
        section: 39.7.1.6
        when: {rmr: true}
        then: {first: variable_cost, second: negotiated}
        because: With no rank order, an RMR resource takes variable cost, then a negotiated rate.
      - id: rank-for-storage
        section: 39.7.1
        when: {storage: true}
        then: {first: variable_cost, second: lmp}
        because: With no rank order, a storage resource takes variable cost, then the LMP option.
      - id: rank-for-hydro
        section: 39.7.1.7
        when: {hydro: true}
        then: {first: hydro, second: variable_cost, third: negotiated, fourth: lmp}
        because: The Hydro Default Energy Bid comes before the default rank order.
        reading: hydro_first
      - id: rank-by-default
        section: 39.7.1
        when: {hydro: false}
        then: {first: variable_cost, second: negotiated, third: lmp}
        because: With no rank order, variable cost comes first, then a negotiated rate, then the LMP option.
    usually: {rmr: false, storage: false, hydro: false}
    examples:
      - {name: a generator, gives: {first: variable_cost, second: negotiated, third: lmp}}
      - {name: RMR, given: {rmr: true}, fires: [rank-for-rmr]}
      - {name: a battery, given: {storage: true}, gives: {first: variable_cost, second: lmp}}
      - {name: a reservoir, given: {hydro: true}, gives: {first: hydro}}

  option_bars:
    title: What closes an option to a resource
    match: all
    rules:
      - id: rmr-options
        section: 39.7.1.6
        when: {rmr: true, option: {not: [variable_cost, negotiated]}}
        because: An RMR resource has only the variable cost and negotiated options.
      - id: options-after-a-change
        section: 39.7.1
        when: {days_since_change: {at_least: 0, below: days_after_change}, option: {not: [variable_cost, negotiated]}}
        because: For {days_after_change} days after its configurations change, a resource has only the variable cost and negotiated options.
      - id: hydro-option-needs-a-reservoir
        section: 39.7.1.7
        when: {option: hydro, hydro: false}
        because: The option is for a hydro resource with storage, and needs its hydro data.
      - id: storage-option-needs-storage
        section: 39.7.1.8
        when: {option: storage, storage: false}
        because: The option is for a storage resource.
    usually: {option: lmp, rmr: false, storage: false, hydro: false}
    examples:
      - {name: an ordinary resource, fires: []}
      - {name: RMR on LMPs, given: {rmr: true}, fires: [rmr-options]}
      - {name: RMR negotiated, given: {rmr: true, option: negotiated}, fires: []}
      - {name: the 90th day, given: {days_since_change: 89}, fires: [options-after-a-change]}
      - {name: the 91st day, given: {days_since_change: 90}, fires: []}
      - {name: before the change, given: {days_since_change: -1}, fires: []}
      - {name: no reservoir, given: {option: hydro}, fires: [hydro-option-needs-a-reservoir]}
      - {name: a reservoir, given: {option: hydro, hydro: true}, fires: []}
      - {name: no battery, given: {option: storage}, fires: [storage-option-needs-storage]}
      - {name: a battery, given: {option: storage, storage: true}, fires: []}

  multiplier:
    title: The multiplier on variable cost
    gives: {multiplier: number}
    rules:
      - id: energy-multiplier
        section: 39.7.1.1
        when: {rmr: false}
        then: {multiplier: energy_multiplier}
        because: Variable cost is multiplied by {energy_multiplier}.
      - id: no-multiplier-for-rmr
        section: 39.7.1.6
        when: {rmr: true}
        then: {multiplier: 1}
        because: An RMR resource has no multiplier on its variable cost.
    examples:
      - {name: a market resource, given: {rmr: false}, gives: {multiplier: 1.1}}
      - {name: RMR, given: {rmr: true}, gives: {multiplier: 1}}

  curve_limits:
    title: Why a heat rate or cost curve cannot be used
    match: all
    rules:
      - id: curve-has-too-few-or-too-many-points
        section: 39.7.1.1.1
        when: {curve_points: [{below: fewest_curve_points}, {above: most_curve_points}]}
        because: A curve needs {fewest_curve_points} to {most_curve_points} points from PMin to PMax, and has {curve_points}.
    examples:
      - {name: one point, given: {curve_points: 1}, fires: [curve-has-too-few-or-too-many-points]}
      - {name: the fewest, given: {curve_points: 2}, fires: []}
      - {name: the most, given: {curve_points: 11}, fires: []}
      - {name: one more, given: {curve_points: 12}, fires: [curve-has-too-few-or-too-many-points]}

  segment_limit:
    title: Whether a segment's incremental rate is limited to its averages
    match: all
    rules:
      - id: low-segment-is-limited
        section: 39.7.1.1.1
        when: {from_mw: {below: limited_below_mw}}
        because: The segment starts below {limited_below_percent}% of PMax, so it is limited to the greater of its two averages.
        reading: curve
    examples:
      - {name: just below, given: {from_mw: 39.99, limited_below_mw: 40}, fires: [low-segment-is-limited]}
      - {name: at the share, given: {from_mw: 40, limited_below_mw: 40}, fires: []}

  lmp_feasibility:
    title: Whether a segment has too few dispatches for the LMP option
    match: all
    rules:
      - id: too-few-dispatches
        section: 39.7.1.2
        when: {dispatches: {below: lmp_fewest_dispatches}}
        because: It needs {lmp_fewest_dispatches} dispatches in the last {lmp_days} days, and has {dispatches}.
        reading: feasibility
    examples:
      - {name: one short, given: {dispatches: 3}, fires: [too-few-dispatches]}
      - {name: enough, given: {dispatches: 4}, fires: []}

  bid_adder_bars:
    title: What denies a unit the Bid Adder
    match: all
    rules:
      - id: not-mitigated-often-enough
        section: 39.8.1
        when: {mitigation_percent: {at_most: mitigated_above_percent}}
        because: A Mitigation Frequency of {mitigation_percent}% is not above {mitigated_above_percent}%.
      - id: capacity-already-owed
        section: 39.8.1
        when: [{must_offer: true}, {resource_adequacy_percent: {at_least: 100}}]
        because: All of the unit's capacity is already under contract or obligation.
    usually: {mitigation_percent: 80.01, must_offer: false, resource_adequacy_percent: 99.99}
    examples:
      - {name: just eligible, fires: []}
      - {name: exactly the share, given: {mitigation_percent: 80}, fires: [not-mitigated-often-enough]}
      - {name: all resource adequacy, given: {resource_adequacy_percent: 100}, fires: [capacity-already-owed]}
      - {name: all CPM, given: {must_offer: true}, fires: [capacity-already-owed]}

  adder_limits:
    title: Whether the adders on variable cost are limited
    match: all
    rules:
      - id: adders-limited
        section: 39.7.1.1
        when: {approved: true, bid: {above: adders_limited_above}}
        because: An approved request takes the bid above {adders_limited_above}, so each adder is limited to {adder_limit}.
    usually: {approved: true, bid: 1000.01}
    examples:
      - {name: a cent above, fires: [adders-limited]}
      - {name: at the line, given: {bid: 1000}, fires: []}
      - {name: no request, given: {approved: false}, fires: []}

  bid_cap:
    title: The cap that binds a Default Energy Bid
    match: all
    gives: {cap: money}
    rules:
      - id: soft-cap
        section: 39.7.1
        when: {trading_day: {at_least: caps_start}, approved: false, bid: {above: soft_cap}}
        then: {cap: soft_cap}
        because: Without an approved change request, the Soft Energy Bid Cap of {soft_cap} applies.
        reading: caps
      - id: hard-cap
        section: 39.6.1.1.2
        when: {trading_day: {at_least: caps_start}, approved: true, bid: {above: hard_cap}}
        then: {cap: hard_cap}
        because: The Hard Energy Bid Cap of {hard_cap} applies even after an approved change request.
        reading: caps
    usually: {trading_day: 2021-03-20, approved: false, bid: 1000.01}
    examples:
      - {name: a cent above the soft cap, gives: {cap: 1000}}
      - {name: at the soft cap, given: {bid: 1000}, fires: []}
      - {name: the day before the caps, given: {trading_day: 2021-03-19}, fires: []}
      - {name: approved at the hard cap, given: {approved: true, bid: 2000}, fires: []}
      - {name: approved above it, given: {approved: true, bid: 2000.01}, gives: {cap: 2000}}
