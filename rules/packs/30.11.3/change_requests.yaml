pack: change_requests
version: 1
title: Reference Level Change Requests
edition: Section 30.11 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  bar: >-
    A suspension stops one coordinator's automated requests for one resource. Manual requests and after-market
    recovery stay open. Where suspensions overlap, the one that ends last is named.
  window: >-
    A request travels with a Bid, so it is taken while its market takes Bids for the Trading Day. In the Real-Time
    Market that lasts until Bids for the day's last hour close, and the request applies from the first hour still open.
  hard_cap: >-
    No level applies above its hard cap, so no more than the cap is approved, as for a manual request. The rest can be
    claimed after the market.
  unscreened: A request that cannot be priced is kept and can be audited, but is neither approved nor capped.

parameters:
  day_ahead_opens_days_before: {type: integer, value: 7, limits: [1, 30], section: 30.5.1(a)}
  day_ahead_closes: {type: time, value: "10:00", section: 30.5.1(a)}
  real_time_opens: {type: time, value: "13:00", section: 30.5.1(a)}
  real_time_lead_minutes: {type: integer, value: 75, limits: [0, 1440], section: 30.5.1(a)}

facts:
  coordinates_resource: boolean
  suspended: boolean
  suspension_case: {type: text, optional: true}
  suspension_escalated: {type: boolean, optional: true}
  suspension_ends: {type: instant, optional: true}

  market: {choices: [DAM, RTM]}
  trading_day: date
  bid_type: {choices: [start_up, minimum_load, energy]}
  submitted_at: instant
  window_opens: instant
  window_closes: instant
  includes_imbalance_penalty: boolean
  # Unknown for a resource with no cost data.
  hydro_option: {type: boolean, optional: true}
  registered_cost: {type: boolean, optional: true}
  non_resource_specific: {type: boolean, optional: true}

  requested_amount: money
  threshold: {type: money, optional: true}
  hard_cap: {type: money, optional: true}  # on this level, where it binds
  missing: {type: text, optional: true}

decisions:
  standing_to_file:
    title: Whether a coordinator may submit automated requests for a resource
    match: all
    rules:
      - id: barred-after-a-failed-audit
        section: 30.11.3.5(c)(1)
        when: {suspended: true, suspension_ends: known, suspension_escalated: false}
        because: Case {suspension_case} suspends automated requests for this resource until {suspension_ends}.
        reading: bar
      - id: barred-after-a-further-failed-audit
        section: 30.11.3.5(c)(2)
        when: {suspended: true, suspension_ends: known, suspension_escalated: true}
        because: Case {suspension_case}, a further failure, suspends automated requests for this resource until {suspension_ends}.
        reading: bar
      - id: barred-while-adr-is-pending
        section: 30.11.3.5(b)
        when: {suspended: true, suspension_ends: unknown}
        because: Case {suspension_case} suspends automated requests for this resource, with no end date while ADR is pending.
        reading: bar
      - id: not-the-resources-coordinator
        section: 30.11.3.1
        when: {coordinates_resource: false}
        because: The resource is not assigned to this Scheduling Coordinator on that day.
    usually: {coordinates_resource: true, suspended: true, suspension_ends: 2026-02-13T14:00:00-08:00}
    examples:
      - {name: in good standing, given: {suspended: false}, fires: []}
      - {name: a first failure, given: {suspension_escalated: false}, fires: [barred-after-a-failed-audit]}
      - {name: a later failure, given: {suspension_escalated: true}, fires: [barred-after-a-further-failed-audit]}
      - {name: in ADR, given: {suspension_ends: null}, fires: [barred-while-adr-is-pending]}
      - {name: another's resource, given: {suspended: false, coordinates_resource: false}, fires: [not-the-resources-coordinator]}

  admissibility:
    title: Whether this request may be made
    match: all
    rules:
      - id: no-request-for-non-resource-specific
        section: 30.11.2.1
        when: {non_resource_specific: true}
        because: No request may be made for a Non-Resource-Specific System Resource.
      - id: no-automated-request-for-hydro
        section: 30.11.3.1
        when: {hydro_option: true, bid_type: energy}
        because: A Hydro Default Energy Bid cannot be changed by an automated request.
      - id: no-request-under-registered-cost
        section: 30.11.2.1
        when: {registered_cost: true, bid_type: [start_up, minimum_load]}
        because: The resource's {bid_type} cost is under the Registered Cost methodology, which a request cannot change.
      - id: no-request-for-imbalance-penalties
        section: 30.11.2.1
        when: {includes_imbalance_penalty: true}
        because: A request may not recover a gas company's imbalance penalties. File it again without them.
      - id: bidding-window-not-open
        section: 30.5.1(a)
        when: {submitted_at: {below: window_opens}}
        because: The {market} takes requests for {trading_day} from {window_opens}.
        reading: window
      - id: bidding-window-closed
        section: 30.5.1(a)
        when: {submitted_at: {above: window_closes}}
        because: The {market} took requests for {trading_day} until {window_closes}.
        reading: window
    usually:
      market: DAM
      trading_day: 2024-01-13
      bid_type: energy
      submitted_at: 2024-01-12T09:00:00-08:00
      window_opens: &opens 2024-01-06T00:00:00-08:00
      window_closes: &closes 2024-01-12T10:00:00-08:00
      includes_imbalance_penalty: false
    examples:
      - {name: as the window opens, given: {submitted_at: *opens}, fires: []}
      - {name: as the window closes, given: {submitted_at: *closes}, fires: []}
      - {name: a second early, given: {submitted_at: 2024-01-05T23:59:59-08:00}, fires: [bidding-window-not-open]}
      - {name: a second late, given: {submitted_at: 2024-01-12T10:00:01-08:00}, fires: [bidding-window-closed]}
      - {name: an import, given: {non_resource_specific: true}, fires: [no-request-for-non-resource-specific]}
      - {name: hydro energy, given: {hydro_option: true}, fires: [no-automated-request-for-hydro]}
      - {name: hydro start-up, given: {hydro_option: true, bid_type: start_up}, fires: []}
      - {name: registered start-up, given: {registered_cost: true, bid_type: start_up}, fires: [no-request-under-registered-cost]}
      - {name: energy of a registered resource, given: {registered_cost: true}, fires: []}
      - {name: a penalty, given: {includes_imbalance_penalty: true}, fires: [no-request-for-imbalance-penalties]}

  evaluation:
    title: The request against its Reasonableness Threshold
    match: first
    gives:
      status: {choices: [approved, capped, received]}
      approved_amount: {type: money, optional: true}
    rules:
      - id: held-to-the-hard-cap
        section: 39.6.1.1
        when: {requested_amount: {above: hard_cap}, threshold: {above: hard_cap}}
        then: {status: capped, approved_amount: hard_cap}
        because: The {requested_amount} requested is above the hard cap on this level, so {hard_cap} is approved.
        reading: hard_cap
      - id: within-the-threshold
        section: 30.11.3.4
        when: {requested_amount: {at_most: threshold}}
        then: {status: approved, approved_amount: requested_amount}
        because: The {requested_amount} requested is within the Reasonableness Threshold of {threshold}, so it is approved.
      - id: capped-at-the-threshold
        section: 30.11.3.4
        when: {requested_amount: {above: threshold}}
        then: {status: capped, approved_amount: threshold}
        because: The {requested_amount} requested is above the Reasonableness Threshold, so {threshold} is approved.
      - id: threshold-unknown
        section: 30.11.3.4
        when: {threshold: unknown}
        then: {status: received}
        because: The request could not be screened. {missing}
        reading: unscreened
    usually: {threshold: 395}
    examples:
      - {name: below, given: {requested_amount: 380}, gives: {status: approved, approved_amount: 380}}
      - {name: at the threshold, given: {requested_amount: 395}, gives: {status: approved, approved_amount: 395}}
      - {name: a cent above, given: {requested_amount: 395.01}, gives: {status: capped, approved_amount: 395}}
      - name: at the hard cap
        given: {requested_amount: 2000, threshold: 2765.18, hard_cap: 2000}
        gives: {status: approved, approved_amount: 2000}
      - name: a cent above the hard cap
        given: {requested_amount: 2000.01, threshold: 2765.18, hard_cap: 2000}
        gives: {status: capped, approved_amount: 2000}
      - name: a threshold below the hard cap
        given: {requested_amount: 2500, hard_cap: 2000}
        gives: {status: capped, approved_amount: 395}
      - {name: no prices, given: {requested_amount: 380, threshold: null}, gives: {status: received}}
