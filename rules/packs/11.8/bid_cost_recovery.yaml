pack: bid_cost_recovery
version: 1
title: Bid Cost Recovery
edition: The 2020 tariff text
effective: {starts: null}  # open start: our texts give no date

readings:
  intervals: A Settlement Interval lasts five minutes. A longer interval stands for several that are alike.
  netting: >-
    Our texts leave out 11.8.5. Each payment is netted over the Trading Day, and only then floored at zero.
  revenue: >-
    Our texts leave out market revenue. It is Energy times the LMP, plus award payments. The revenue on Minimum Load
    Energy counts only where its cost does, and self-scheduled Energy has neither cost nor revenue.
  real_time_energy: >-
    Real-time cost and revenue are those of the difference between the dispatch and the Day-Ahead Schedule.
  ruc_alone: >-
    A RUC interval with no real-time interval beside it ran at Minimum Load, if it ran, and earned its own LMP.
  one_start: >-
    One Start-Up is recovered once, in the IFM, or else RUC, or else real time. A resource starts again only after it
    has been both uncommitted and below Minimum Load.
  transitions: >-
    Our texts leave out how transition and pumping costs qualify. Each counts whole, once, under CAISO's commitment.
  bands: Our texts define neither tolerance band nor the Real-Time Performance Metric, so all three are inputs.
  day_ahead_factor: >-
    Our texts leave out the Day-Ahead Metered Energy Adjustment Factor, so day-ahead Energy above Minimum Load counts
    as scheduled, unless its cost and revenue are given.
  same_schedule: >-
    Other bids are priced on the same schedules, meter values and LMPs. The market might have cleared otherwise.
  resettlement: A resettlement pays the rise in uplift, up to the amount that was allowed.

parameters:
  settlement_minutes: {type: integer, value: 5, limits: [1, 60], section: "11.8", reading: intervals}

facts:
  market: {choices: [IFM, RUC, RTM]}
  kind: {choices: [generator, rmr, non_generator, virtual]}
  committed_by: {choices: [caiso, self, none]}
  rmr_dispatch: boolean
  testing: boolean
  superseded: boolean
  in_earlier_market: boolean
  carried_over: boolean
  start_taken: boolean
  start_cancelled: boolean
  start_terminated: boolean
  metered_start: {choices: [within, earlier, never]}
  meter: {choices: [zero, below_band, within_band, band_unknown]}
  shut_down: boolean
  decommitted: boolean
  dispatched: boolean
  multi_stage: boolean
  deviation: {choices: [within_band, outside_band, band_unknown]}
  has_metric: boolean
  cost_is_negative: boolean
  revenue_is_negative: boolean
  payment: {choices: [day-ahead, RUC and real-time]}
  net: money
  has_real_time: boolean
  has_ruc_alone: boolean
  meter_departs: boolean
  purpose: {choices: [overpayment, resettlement]}
  change: money
  allowed: {type: money, optional: true}

decisions:
  eligibility:
    title: Which costs a resource can recover
    match: first
    gives: {recovers: boolean, commitment_costs: boolean, less_adders: boolean}
    rules:
      - id: virtual-award
        section: "11.8"
        when: {kind: virtual}
        then: {recovers: false, commitment_costs: false, less_adders: false}
        because: A Virtual Award is not eligible for Bid Cost Recovery.
      - id: non-generator
        section: "11.8"
        when: {kind: non_generator}
        then: {recovers: true, commitment_costs: false, less_adders: false}
        because: A Non-Generator Resource recovers Energy and award costs, but no commitment or pumping costs.
      - id: rmr-resource
        section: 11.13.3
        when: {kind: rmr}
        then: {recovers: true, commitment_costs: true, less_adders: true}
        because: An RMR Resource's bid costs are taken without their opportunity cost and major maintenance adders.
      - id: eligible-resource
        section: "11.8"
        when: {kind: generator}
        then: {recovers: true, commitment_costs: true, less_adders: false}
        because: Each interval's shortfall is its bid cost, as mitigated, less its market revenue.
        reading: revenue
    examples:
      - {name: a virtual award, given: {kind: virtual}, gives: {recovers: false}}
      - {name: a battery, given: {kind: non_generator}, gives: {recovers: true, commitment_costs: false}}
      - {name: an RMR unit, given: {kind: rmr}, gives: {less_adders: true}}
      - {name: a generator, given: {kind: generator}, gives: {commitment_costs: true, less_adders: false}}

  ifm_start_up:
    title: Whether an IFM Commitment Period's start counts
    match: first
    gives: &start {counts: {choices: [whole, prorated, nothing]}}
    rules:
      - id: ifm-start-settled-later
        section: 11.8.1.3
        when: {superseded: true}
        then: {counts: nothing}
        because: A later market's configuration settles this start.
      - id: ifm-start-self-committed
        section: 11.8.2.1.1(a)
        when: {committed_by: self}
        then: {counts: nothing}
        because: The period holds a Self-Commitment Period, so its start costs nothing.
      - id: ifm-start-rmr-dispatch
        section: 11.8.2.1.1(b)
        when: {rmr_dispatch: true}
        then: {counts: nothing}
        because: The period holds an RMR Dispatch, so its start costs nothing.
      - id: ifm-start-carried-over
        section: 11.8.2.1.1(c)
        when: {carried_over: true}
        then: {counts: nothing}
        because: The resource has run since the previous Trading Day, so there was no start.
      - id: ifm-start-terminated
        section: 11.8.2.1.1(d)
        when: {start_terminated: true}
        then: {counts: prorated}
        because: CAISO ended the start, so it counts for the share of the Start-Up Time that had passed.
      - id: ifm-start-not-metered
        section: 11.8.2.1.1(e)
        when: {metered_start: never}
        then: {counts: nothing}
        because: The meter never reaches Minimum Load in the period, so it shows no start.
      - id: ifm-start-taken
        section: 11.8.2.1.1(e)
        when: {start_taken: true}
        then: {counts: nothing}
        because: The resource had not stopped since the start of another period.
        reading: one_start
      - id: ifm-start-in-advance
        section: 11.8.2.1.1(f)
        when: {metered_start: earlier}
        then: {counts: whole}
        because: The resource started earlier that day and stayed on, so the start counts.
      - id: ifm-start-metered
        section: 11.8.2.1.1(e)
        when: {metered_start: within}
        then: {counts: whole}
        because: The meter shows a start, whose cost is spread evenly over the period.
    usually: &a_start
      committed_by: caiso
      superseded: false
      rmr_dispatch: false
      testing: false
      in_earlier_market: false
      carried_over: false
      start_taken: false
      start_cancelled: false
      start_terminated: false
      metered_start: within
    examples:
      - {name: a start, gives: {counts: whole}}
      - {name: another configuration, given: {superseded: true}, gives: {counts: nothing}}
      - {name: an hour of self-commitment, given: {committed_by: self}, gives: {counts: nothing}}
      - {name: an RMR Dispatch, given: {rmr_dispatch: true}, gives: {counts: nothing}}
      - {name: on at midnight, given: {carried_over: true}, gives: {counts: nothing}}
      - {name: ended by CAISO, given: {start_terminated: true, metered_start: never}, gives: {counts: prorated}}
      - {name: never on, given: {metered_start: never}, gives: {counts: nothing}}
      - {name: never off, given: {start_taken: true, metered_start: earlier}, gives: {counts: nothing}}
      - {name: early, given: {metered_start: earlier}, gives: {counts: whole}}

  ruc_start_up:
    title: Whether a RUC Commitment Period's start counts
    match: first
    gives: *start
    rules:
      - id: ruc-start-settled-later
        section: 11.8.1.3
        when: {superseded: true}
        then: {counts: nothing}
        because: The real-time configuration settles this start.
      - id: ruc-start-self-committed
        section: 11.8.1
        when: {committed_by: self}
        then: {counts: nothing}
        because: The period holds a Self-Commitment Period, so its start costs nothing.
      - id: ruc-start-in-ifm
        section: 11.8.3.1.1(a)
        when: {in_earlier_market: true}
        then: {counts: nothing}
        because: The period holds an IFM Commitment Period, so RUC has no start.
      - id: ruc-start-rmr-dispatch
        section: 11.8.3.1.1(b)
        when: {rmr_dispatch: true}
        then: {counts: nothing}
        because: The period holds an RMR Dispatch, so its start costs nothing.
      - id: ruc-start-carried-over
        section: 11.8.3.1.1(c)
        when: {carried_over: true}
        then: {counts: nothing}
        because: The resource has run since the previous Trading Day, so there was no start.
      - id: ruc-start-cancelled
        section: 11.8.3.1.1(d)
        when: {start_cancelled: true}
        then: {counts: nothing}
        because: The start was cancelled before it began, or delayed beyond the period.
      - id: ruc-start-terminated
        section: 11.8.3.1.1(e)
        when: {start_terminated: true}
        then: {counts: prorated}
        because: CAISO ended the start, so it counts for the share of the Start-Up Time that had passed.
      - id: ruc-start-not-metered
        section: 11.8.3.1.1(f)
        when: {metered_start: [never, earlier]}
        then: {counts: nothing}
        because: The meter does not show the resource Off before the period and On within it.
      - id: ruc-start-taken
        section: 11.8.3.1.1(f)
        when: {start_taken: true}
        then: {counts: nothing}
        because: This start belongs to another period.
        reading: one_start
      - id: ruc-start-metered
        section: 11.8.3.1.1(f)
        when: {metered_start: within}
        then: {counts: whole}
        because: The meter shows a start, whose cost is spread evenly over the period.
    usually: *a_start
    examples:
      - {name: a start, gives: {counts: whole}}
      - {name: another configuration, given: {superseded: true}, gives: {counts: nothing}}
      - {name: self-commitment, given: {committed_by: self}, gives: {counts: nothing}}
      - {name: around an IFM period, given: {in_earlier_market: true}, gives: {counts: nothing}}
      - {name: an RMR Dispatch, given: {rmr_dispatch: true}, gives: {counts: nothing}}
      - {name: on at midnight, given: {carried_over: true}, gives: {counts: nothing}}
      - {name: cancelled, given: {start_cancelled: true, start_terminated: true}, gives: {counts: nothing}}
      - {name: ended by CAISO, given: {start_terminated: true}, gives: {counts: prorated}}
      - {name: already on, given: {metered_start: earlier}, gives: {counts: nothing}}
      - {name: just before an IFM period, given: {start_taken: true}, gives: {counts: nothing}}

  rtm_start_up:
    title: Whether an RTM Commitment Period's start counts
    match: first
    gives: *start
    rules:
      - id: rtm-start-self-committed
        section: 11.8.4.1.1(a)
        when: {committed_by: self}
        then: {counts: nothing}
        because: The period holds a Self-Commitment Period, so its start costs nothing.
      - id: rtm-start-rmr-dispatch
        section: 11.8.4.1.1(b)
        when: {rmr_dispatch: true}
        then: {counts: nothing}
        because: The period holds an RMR Dispatch, so its start costs nothing.
      - id: rtm-start-for-testing
        section: 11.8.4.1.1(c)
        when: {testing: true}
        then: {counts: nothing}
        because: The resource was started for a test, so its start costs nothing.
      - id: rtm-start-carried-over
        section: 11.8.4.1.1(d)
        when: {carried_over: true}
        then: {counts: nothing}
        because: The resource has run since the previous Trading Day, so there was no start.
      - id: rtm-start-taken
        section: 11.8.4.1.1(h)
        when: {start_taken: true}
        then: {counts: nothing}
        because: This start belongs to another period.
        reading: one_start
      - id: rtm-start-terminated
        section: 11.8.4.1.1(e)
        when: {start_terminated: true}
        then: {counts: prorated}
        because: CAISO ended the start, so it counts for the share of the Start-Up Time that had passed.
      - id: rtm-start-not-metered
        section: 11.8.4.1.1(f)
        when: {metered_start: never}
        then: {counts: nothing}
        because: The meter never reaches Minimum Load in the period, so it shows no start.
      - id: rtm-start-in-advance
        section: 11.8.4.1.1(g)
        when: {metered_start: earlier}
        then: {counts: whole}
        because: The resource started earlier that day and stayed on, so the start counts.
      - id: rtm-start-metered
        section: 11.8.4.1.1(f)
        when: {metered_start: within}
        then: {counts: whole}
        because: The meter shows a start, whose cost is spread evenly over the period.
    usually: *a_start
    examples:
      - {name: a start, gives: {counts: whole}}
      - {name: self-commitment, given: {committed_by: self}, gives: {counts: nothing}}
      - {name: an RMR Dispatch, given: {rmr_dispatch: true}, gives: {counts: nothing}}
      - {name: a PMax test, given: {testing: true}, gives: {counts: nothing}}
      - {name: on at midnight, given: {carried_over: true}, gives: {counts: nothing}}
      - {name: the first start in an IFM period, given: {start_taken: true}, gives: {counts: nothing}}
      - {name: ended by CAISO, given: {start_terminated: true}, gives: {counts: prorated}}
      - {name: never on, given: {metered_start: never}, gives: {counts: nothing}}
      - {name: early, given: {metered_start: earlier}, gives: {counts: whole}}

  minimum_load:
    title: Whether an interval's minimum load cost counts
    match: first
    gives:
      counts: {choices: [whole, difference, negative, nothing]}
      missing: {choices: [tolerance_mw], optional: true}
    rules:
      - id: rmr-minimum-load-after-ifm
        section: 11.8.3.1 and 11.8.4.1
        when: {kind: rmr, market: [RUC, RTM]}
        then: {counts: nothing}
        because: An RMR Resource's RUC and real-time bid costs hold no minimum load cost.
      - id: shut-down-from-schedule
        section: 11.8.4.1.2
        when: {market: RTM, decommitted: true, dispatched: false}
        then: {counts: negative}
        because: CAISO shut the resource down from a Day-Ahead Schedule that it had committed, so the cost is negative.
      - id: not-committed
        section: 11.8.2.1.2(a)
        when: {committed_by: none}
        then: {counts: nothing}
        because: This market did not commit the resource, so it has no minimum load cost.
      - id: self-committed
        section: 11.8.1
        when: {committed_by: self}
        then: {counts: nothing}
        because: A self-committed interval has no minimum load cost.
      - id: rmr-dispatch
        section: 11.8.2.1.2(b), 11.8.3.1.2 and 11.8.4.1.2
        when: {rmr_dispatch: true}
        then: {counts: nothing}
        because: An RMR Dispatch has no minimum load cost.
      - id: disqualified-by-shut-down
        section: 11.17.2
        when: {shut_down: true}
        then: {counts: nothing}
        because: The resource should have shut down, so its minimum load cost is disqualified.
      - id: committed-for-testing
        section: 11.8.4.1.2
        when: {market: RTM, testing: true}
        then: {counts: nothing}
        because: A commitment for a test has no minimum load cost.
      - id: settled-in-ruc
        section: 11.8.1.3(3)(a)
        when: {market: IFM, superseded: true}
        then: {counts: nothing}
        because: RUC committed another configuration, and settles the minimum load cost.
      - id: ifm-decommitted
        section: 11.8.2.1.2(c) and (d)
        when: {market: IFM, decommitted: true}
        then: {counts: whole}
        because: CAISO shut the resource down or lowered its configuration, so the performance metric replaces the On test.
      - id: ifm-off
        section: 11.8.2.1.2(e)
        when: {market: IFM, meter: [zero, below_band]}
        then: {counts: nothing}
        because: The meter shows nothing, or less than Minimum Load less the Tolerance Band, so the resource is Off.
        reading: bands
      - id: ifm-band-unknown
        section: 11.8.2.1.2(e)
        when: {market: IFM, meter: band_unknown}
        then: {counts: nothing, missing: tolerance_mw}
        because: The meter is below Minimum Load, so whether the resource is On depends on the Tolerance Band.
        reading: bands
      - id: ifm-on
        section: 11.8.2.1.2(e)
        when: {market: IFM}
        then: {counts: whole}
        because: CAISO committed the resource and the meter shows it On, so its minimum load cost counts.
      - id: change-of-configuration
        section: 11.8.1.3(2)(b)
        when: {market: RTM, in_earlier_market: true, multi_stage: true}
        then: {counts: difference}
        because: Real time counts its configuration's minimum load cost, less that of the IFM's or RUC's.
      - id: counted-earlier
        section: 11.8.3.1.2 and 11.8.4.1.2
        when: {in_earlier_market: true}
        then: {counts: nothing}
        because: An earlier market committed the interval, so this one has no minimum load cost.
      - id: ruc-not-dispatched
        section: 11.8.3.1.2
        when: {market: RUC, dispatched: false}
        then: {counts: nothing}
        because: The resource was not dispatched in real time, so RUC has no minimum load cost.
      - id: committed-after-ifm
        section: 11.8.3.1.2 and 11.8.4.1.2
        when: {market: [RUC, RTM]}
        then: {counts: whole}
        because: CAISO first committed the interval in this market, so its minimum load cost counts.
    usually:
      market: IFM
      kind: generator
      committed_by: caiso
      meter: within_band
      dispatched: true
      rmr_dispatch: false
      testing: false
      shut_down: false
      superseded: false
      decommitted: false
      in_earlier_market: false
      multi_stage: false
    examples:
      - {name: committed and running, fires: [ifm-on]}
      - {name: an RMR unit in real time, given: {kind: rmr, market: RTM}, gives: {counts: nothing}}
      - {name: bought back, given: {market: RTM, decommitted: true, dispatched: false}, gives: {counts: negative}}
      - {name: uncommitted, given: {committed_by: none}, gives: {counts: nothing}}
      - {name: self-committed, given: {committed_by: self}, gives: {counts: nothing}}
      - {name: an RMR Dispatch, given: {rmr_dispatch: true}, gives: {counts: nothing}}
      - {name: a shut-down ignored, given: {shut_down: true}, gives: {counts: nothing}}
      - {name: a test, given: {market: RTM, testing: true}, gives: {counts: nothing}}
      - {name: RUC's configuration, given: {superseded: true}, gives: {counts: nothing}}
      - {name: shut down by CAISO, given: {decommitted: true, meter: zero}, gives: {counts: whole}}
      - {name: below the band, given: {meter: below_band}, gives: {counts: nothing}}
      - {name: no band, given: {meter: band_unknown}, gives: {missing: tolerance_mw}}
      - {name: moved up, given: {market: RTM, in_earlier_market: true, multi_stage: true}, gives: {counts: difference}}
      - {name: in the IFM too, given: {market: RUC, in_earlier_market: true}, gives: {counts: nothing}}
      - {name: never called on, given: {market: RUC, dispatched: false}, gives: {counts: nothing}}
      - {name: real time has no On test, given: {market: RTM, meter: zero}, gives: {counts: whole}}

  other_commitment_cost:
    title: Whether a transition or pumping cost counts
    match: first
    gives: {counts: {choices: [whole, nothing]}}
    rules:
      - id: cost-not-under-caiso
        section: 11.8.1
        when: {committed_by: [self, none]}
        then: {counts: nothing}
        because: CAISO did not commit the interval, so it has no transition or pumping cost.
      - id: cost-in-another-market
        section: 11.8.1.3
        when: [{superseded: true}, {in_earlier_market: true}]
        then: {counts: nothing}
        because: Another market settles the transition or pumping cost.
      - id: cost-under-caiso
        section: 11.8.1.3
        when: {committed_by: caiso}
        then: {counts: whole}
        because: CAISO committed the interval, so its transition or pumping cost counts.
        reading: transitions
    usually: {committed_by: caiso, superseded: false, in_earlier_market: false}
    examples:
      - {name: a transition, gives: {counts: whole}}
      - {name: self-committed, given: {committed_by: self}, gives: {counts: nothing}}
      - {name: as the IFM planned, given: {in_earlier_market: true}, gives: {counts: nothing}}

  awards:
    title: Whether an award's bid cost and payment count
    match: first
    gives: {counts: {choices: [whole, nothing]}}
    rules:
      - id: rmr-availability
        section: 11.8.3.1
        when: {kind: rmr, market: RUC}
        then: {counts: nothing}
        because: An RMR Resource's RUC bid cost holds no availability cost.
      - id: award-counts
        section: 11.8.2.1, 11.8.3.1 and 11.8.4.1
        when: {market: [IFM, RUC, RTM]}
        then: {counts: whole}
        because: An Ancillary Service or RUC award costs its bid, and earns its price.
    examples:
      - {name: an RMR unit in RUC, given: {kind: rmr, market: RUC}, gives: {counts: nothing}}
      - {name: a reserve, given: {kind: rmr, market: IFM}, gives: {counts: whole}}

  metric:
    title: What the Real-Time Performance Metric scales
    match: first
    gives:
      scales: {choices: [cost, revenue, both, neither]}
      missing: {choices: [metric, metric_tolerance_mw], optional: true}
    rules:
      - id: metric-within-band
        section: 11.8.4.4.5
        when: {deviation: within_band}
        then: {scales: neither}
        because: The meter is within the band around the dispatch, so the performance metric does not apply.
      - id: metric-scales-neither
        section: 11.8.4.4.3
        when: {cost_is_negative: true, revenue_is_negative: false}
        then: {scales: neither}
        because: The cost is negative and the revenue is not, so the metric scales neither.
      - id: metric-band-unknown
        section: 11.8.4.4.5
        when: {deviation: band_unknown}
        then: {scales: neither, missing: metric_tolerance_mw}
        because: The meter departs from the dispatch, so whether the metric applies depends on its band.
        reading: bands
      - id: metric-unknown
        section: 11.8.4.4
        when: {has_metric: false}
        then: {scales: neither, missing: metric}
        because: The meter is outside the band around the dispatch, so the metric is needed.
        reading: bands
      - id: metric-scales-cost
        section: 11.8.4.4.1
        when: {cost_is_negative: false, revenue_is_negative: false}
        then: {scales: cost}
        because: Neither is negative, so the metric scales the Energy and minimum load cost, and not the revenue.
        reading: bands
      - id: metric-scales-both
        section: 11.8.4.4.2
        when: {cost_is_negative: false, revenue_is_negative: true}
        then: {scales: both}
        because: Only the revenue is negative, so the metric scales it, and the Energy and minimum load cost.
        reading: bands
      - id: metric-scales-revenue
        section: 11.8.4.4.4
        when: {cost_is_negative: true, revenue_is_negative: true}
        then: {scales: revenue}
        because: Both are negative, so the metric scales the revenue alone.
        reading: bands
    usually: {deviation: outside_band, has_metric: true, cost_is_negative: false, revenue_is_negative: false}
    examples:
      - {name: within the band, given: {deviation: within_band}, gives: {scales: neither}}
      - {name: a saving, given: {cost_is_negative: true}, gives: {scales: neither}}
      - {name: no band, given: {deviation: band_unknown}, gives: {missing: metric_tolerance_mw}}
      - {name: no metric, given: {has_metric: false}, gives: {missing: metric}}
      - {name: the usual case, gives: {scales: cost}}
      - {name: a negative price, given: {revenue_is_negative: true}, gives: {scales: both}}
      - {name: bought back, given: {cost_is_negative: true, revenue_is_negative: true}, gives: {scales: revenue}}

  methods:
    title: What else the day's figures rest on
    match: all
    rules:
      - id: real-time-difference
        section: 11.8.4.1
        when: {has_real_time: true}
        because: Real time settles the change from the Day-Ahead Schedule.
        reading: real_time_energy
      - id: ruc-without-real-time
        section: 11.8.3.1.2
        when: {has_ruc_alone: true}
        because: A RUC commitment has no real-time interval beside it.
        reading: ruc_alone
      - id: schedule-not-delivered
        section: 11.8.2.1
        when: {meter_departs: true}
        because: The meter shows less than a Day-Ahead Schedule above Minimum Load.
        reading: day_ahead_factor
    usually: {has_real_time: false, has_ruc_alone: false, meter_departs: false}
    examples:
      - {name: a plain day, fires: []}
      - {name: real time, given: {has_real_time: true}, fires: [real-time-difference]}
      - {name: RUC alone, given: {has_ruc_alone: true}, fires: [ruc-without-real-time]}
      - {name: short of the schedule, given: {meter_departs: true}, fires: [schedule-not-delivered]}

  uplift:
    title: What a payment comes to
    match: first
    gives: {amount: money}
    rules:
      - id: shortfall-is-paid
        section: 11.13.3
        when: {net: {above: 0}}
        then: {amount: net}
        because: The {payment} intervals net to a shortfall of {net}, which is paid.
        reading: netting
      - id: no-shortfall
        section: 11.13.3
        when: {net: {at_most: 0}}
        then: {amount: 0}
        because: The {payment} intervals net to {net}, so nothing is paid.
        reading: netting
    usually: {payment: day-ahead}
    examples:
      - {name: a cent short, given: {net: 0.01}, gives: {amount: 0.01}}
      - {name: a surplus, given: {net: -300}, gives: {amount: 0}}

  other_bids:
    title: What other bids would have changed
    match: first
    gives: {amount: money}
    rules:
      - id: uplift-overpaid
        section: "11.8"
        when: {purpose: overpayment}
        then: {amount: change}
        because: With the supported bids, the uplift is {change} less.
        reading: same_schedule
      - id: resettlement-at-the-limit
        section: 30.12.4.3
        when: {change: {above: allowed}}
        then: {amount: allowed}
        because: The revised Bid Costs raise the uplift by {change}, which is held to the {allowed} that was allowed.
        reading: resettlement
      - id: resettlement
        section: 30.12.4.3
        when: {purpose: resettlement}
        then: {amount: change}
        because: The revised Bid Costs raise the uplift by {change}.
        reading: resettlement
    usually: {purpose: resettlement, change: 100}
    examples:
      - {name: an audit, given: {purpose: overpayment}, fires: [uplift-overpaid]}
      - {name: more than was verified, given: {allowed: 99.99}, gives: {amount: 99.99}}
      - {name: all that was verified, given: {allowed: 100}, fires: [resettlement]}
