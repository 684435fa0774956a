pack: raaim
version: 1
title: Non-Availability Charges and Availability Incentive Payments
edition: Section 40.9.6 as reconciled in 2023
effective: {starts: 2018-04-01}  # the first day that the text provides for, in 40.9.6(d)

readings:
  earlier_months: >-
    Our text took effect on September 28, 2019, but provides for months from April 2018, so it is applied to them too.
    The text in force then may have differed.
  advisory: Nothing is invoiced for an advisory month, so nothing rolls over from it.
  soft_offer_cap: >-
    Section 43A.4.1.1 is absent. The CPM Soft Offer Cap comes from CAISO's notices, and the month in which it rose from
    a published report.
  rmr_price: >-
    The charge is based on the RMR Contract's capacity costs, so their monthly price takes the RAAIM price's place,
    even where it is lower.
  eligible_capacity: The eligible capacity is the average MW times the availability above the upper bound.
  charge_rate: The Non-Availability Charge rate that limits payments is the RAAIM price, for CPM and RMR capacity too.
  cents: Shares are rounded down to the cent, and the cents left over go to the largest remainders.

parameters:
  lower_bound: {type: number, value: 94.5, limits: [0, 100], section: 40.9.6(a)}  # percent
  upper_bound: {type: number, value: 98.5, limits: [0, 100], section: 40.9.6(b)}
  price_percent: {type: number, value: 60, limits: [0, 1000], section: 40.9.6.1(b)}
  rate_multiple: {type: number, value: 3, limits: [0, 100], section: 40.9.6.2(c)(2)}
  earlier_offer_cap: {type: money, value: 6.31, limits: [0, 1000], section: 40.9.6.1(b), reading: soft_offer_cap}
  offer_cap: {type: money, value: 7.34, limits: [0, 1000], section: 40.9.6.1(b), reading: soft_offer_cap}  # $/kW-month
  offer_cap_starts: {type: date, value: 2024-06-01, section: 40.9.6.1(b), reading: soft_offer_cap}
  advisory_starts: {type: date, value: 2018-04-01, section: 40.9.6(d)}
  advisory_ends: {type: date, value: 2018-05-31, section: 40.9.6(d)}
  text_starts: {type: date, value: 2019-09-28, section: 40.9.6, reading: earlier_months}

facts:
  month: date
  december: boolean
  capacity_type: {choices: [system, local, flexible, cpm, flexible_cpm, rmr, flexible_rmr]}
  pool: {choices: [local_and_system, flexible]}
  availability_percent: number
  cpm_soft_offer_cap: {type: money, optional: true}
  raaim_price: money
  cpm_price: {type: money, optional: true}
  rmr_price: {type: money, optional: true}
  funds: money
  cost_at_limit: money
  repeated: boolean

decisions:
  standard:
    title: Where a month's availability lies
    match: first
    gives: {outcome: {choices: [charge, payment, neither]}}
    rules:
      - id: below-the-standard
        section: 40.9.6(a)
        when: {availability_percent: {below: lower_bound}}
        then: {outcome: charge}
        because: Availability of {availability_percent}% is below {lower_bound}%, so a charge is due.
      - id: above-the-standard
        section: 40.9.6(b)
        when: {availability_percent: {above: upper_bound}}
        then: {outcome: payment}
        because: Availability of {availability_percent}% is above {upper_bound}%, so it is eligible for a payment.
        reading: eligible_capacity
      - id: within-the-standard
        section: 40.9.6(c)
        when: {availability_percent: {at_least: lower_bound, at_most: upper_bound}}
        then: {outcome: neither}
        because: >-
          Availability of {availability_percent}% is from {lower_bound}% to {upper_bound}%, so there is no charge and no
          payment.
    examples:
      - {name: just below, given: {availability_percent: 94.49}, gives: {outcome: charge}}
      - {name: the lower bound, given: {availability_percent: 94.5}, gives: {outcome: neither}}
      - {name: the upper bound, given: {availability_percent: 98.5}, gives: {outcome: neither}}
      - {name: just above, given: {availability_percent: 98.51}, gives: {outcome: payment}}

  pooling:
    title: Which pool a kind of capacity pays into and is paid from
    gives: {pool: {choices: [local_and_system, flexible]}}
    rules:
      - id: flexible-pool
        section: 40.9.6.1(c)
        when: {capacity_type: [flexible, flexible_cpm, flexible_rmr]}
        then: {pool: flexible}
        because: Flexible capacity has a pool of its own.
      - id: local-and-system-pool
        section: 40.9.6.2(a)
        when: {capacity_type: [system, local, cpm, rmr]}
        then: {pool: local_and_system}
        because: It belongs to the pool for local and system capacity.
    examples:
      - {name: flexible capacity, given: {capacity_type: flexible}, gives: {pool: flexible}}
      - {name: an RMR Resource, given: {capacity_type: rmr}, gives: {pool: local_and_system}}

  soft_offer_cap:
    title: The CPM Soft Offer Cap for a month
    match: first
    gives: {cap: money}
    rules:
      - id: cap-given
        section: 40.9.6.1(b)
        when: {cpm_soft_offer_cap: known}
        then: {cap: cpm_soft_offer_cap}
        because: The CPM Soft Offer Cap was set to {cpm_soft_offer_cap}/kW-month for this run.
      - id: earlier-cap
        section: 40.9.6.1(b)
        when: {month: {below: offer_cap_starts}}
        then: {cap: earlier_offer_cap}
        because: The CPM Soft Offer Cap was {earlier_offer_cap}/kW-month before {offer_cap_starts}.
        reading: soft_offer_cap
      - id: present-cap
        section: 40.9.6.1(b)
        when: {month: {at_least: offer_cap_starts}}
        then: {cap: offer_cap}
        because: The CPM Soft Offer Cap is {offer_cap}/kW-month from {offer_cap_starts}.
        reading: soft_offer_cap
    examples:
      - {name: the last month at the old cap, given: {month: 2024-05-01}, gives: {cap: 6.31}}
      - {name: the first at the new, given: {month: 2024-06-01}, gives: {cap: 7.34}}
      - {name: a cap for one run, given: {month: 2024-06-01, cpm_soft_offer_cap: 8}, gives: {cap: 8}}

  charge_price:
    title: The price at which a shortfall is charged
    match: first
    gives:
      price: {type: money, optional: true}
      lacks: {choices: [cpm, rmr], optional: true}  # the price that is missing
    rules:
      - id: ra-at-raaim-price
        section: 40.9.6.1(a)(1)
        when: {capacity_type: [system, local, flexible]}
        then: {price: raaim_price}
        because: Resource Adequacy Capacity is charged at the RAAIM price.
      - id: rmr-at-contract-price
        section: 40.9.6(e)
        when: {capacity_type: [rmr, flexible_rmr], rmr_price: known}
        then: {price: rmr_price}
        because: RMR Capacity is charged at its contract's price, {rmr_price}/kW-month.
        reading: rmr_price
      - id: rmr-price-unknown
        section: 40.9.6(e)
        when: {capacity_type: [rmr, flexible_rmr]}
        then: {lacks: rmr}
        because: RMR Capacity is charged at its contract's price, which was not given.
      - id: cpm-at-own-price
        section: 40.9.6.1(a)(2)
        when: {cpm_price: {above: raaim_price}}
        then: {price: cpm_price}
        because: Its CPM price, {cpm_price}/kW-month, is above the RAAIM price, and applies.
      - id: cpm-at-raaim-price
        section: 40.9.6.1(a)(2)
        when: {cpm_price: {at_most: raaim_price}}
        then: {price: raaim_price}
        because: Its CPM price, {cpm_price}/kW-month, is not above the RAAIM price, so the RAAIM price applies.
      - id: cpm-price-unknown
        section: 40.9.6.1(a)(2)
        when: {cpm_price: unknown}
        then: {lacks: cpm}
        because: CPM Capacity is charged at the greater of the RAAIM price and its own, which was not given.
    usually: {raaim_price: 3.786, capacity_type: cpm}
    examples:
      - {name: local capacity, given: {capacity_type: local, cpm_price: 6}, gives: {price: 3.786}}
      - {name: a cheap contract, given: {capacity_type: rmr, rmr_price: 2}, gives: {price: 2}}
      - {name: no contract price, given: {capacity_type: rmr}, fires: [rmr-price-unknown]}
      - {name: a higher CPM price, given: {cpm_price: 3.79}, gives: {price: 3.79}}
      - {name: a lower CPM price, given: {cpm_price: 3.78}, gives: {price: 3.786}}
      - {name: no CPM price, fires: [cpm-price-unknown]}

  payout:
    title: How much of a pool is paid out in a month
    gives: {paid: money, limited: boolean}
    rules:
      - id: rate-is-limited
        section: 40.9.6.2(c)(2)
        when: {funds: {at_least: cost_at_limit}}
        then: {paid: cost_at_limit, limited: true}
        because: The pool has enough to pay the highest rate, {rate_multiple} times the RAAIM price.
        reading: charge_rate
      - id: funds-are-shared
        section: 40.9.6.2(c)(1)
        when: {funds: {below: cost_at_limit}}
        then: {paid: funds, limited: false}
        because: The pool's {funds} is shared by eligible capacity, at less than {rate_multiple} times the RAAIM price.
        reading: cents
    usually: {cost_at_limit: 100}
    examples:
      - {name: a cent short, given: {funds: 99.99}, gives: {paid: 99.99, limited: false}}
      - {name: a cent over, given: {funds: 100.01}, gives: {paid: 100, limited: true}}

  balance:
    title: What becomes of a month's unpaid funds
    match: first
    gives: {balance_is: {choices: [rolled_over, distributed, not_invoiced]}}
    rules:
      - id: advisory-balance
        section: 40.9.6(d)
        when: &advisory {month: {at_least: advisory_starts, at_most: advisory_ends}}
        then: {balance_is: not_invoiced}
        because: The month is advisory, so there are no funds.
        reading: advisory
      - id: year-end
        section: 40.9.6.2(d)
        when: {december: true}
        then: {balance_is: distributed}
        because: What is left after December goes to the Load Serving Entities.
      - id: roll-over
        section: 40.9.6.2(d)
        when: {december: false}
        then: {balance_is: rolled_over}
        because: What is left is added to the next month's funds.
    usually: {december: false}
    examples:
      - {name: the last advisory month, given: {month: 2018-05-01}, gives: {balance_is: not_invoiced}}
      - {name: the month after, given: {month: 2018-06-01}, gives: {balance_is: rolled_over}}
      - {name: December, given: {month: 2025-12-01, december: true}, gives: {balance_is: distributed}}

  unshown:
    title: Why the table cannot show an answer
    match: all
    rules:
      - id: capacity-repeated
        section: 40.9.6.2
        when: {repeated: true}
        because: >-
          Both rows give the same resource, month, kind of capacity and figures. Take one out, or add their MW together
          if they are different capacity.
    examples:
      - {name: a repeat, given: {repeated: true}, fires: [capacity-repeated]}
      - {name: a row of its own, given: {repeated: false}, fires: []}

  cautions:
    title: What a reader should know about an early month
    match: all
    rules:
      - id: advisory-month
        section: 40.9.6(d)
        when: *advisory
        because: The month is advisory, so its amounts are shown on Settlement Statements but not invoiced.
        reading: advisory
      - id: before-our-text
        section: 40.9.6
        when: {month: {below: text_starts}}
        because: The month began before {text_starts}.
        reading: earlier_months
    examples:
      - {name: an advisory month, given: {month: 2018-04-01}, fires: [advisory-month, before-our-text]}
      - {name: the first whole month of our text, given: {month: 2019-10-01}, fires: []}

  distribution:
    title: How a pool is shared after December
    rules:
      - id: by-load-ratio
        section: 40.9.6.2(d)
        when: {pool: local_and_system}
        because: The pool for local and system capacity is shared by each entity's load for the year.
        reading: cents
      - id: by-flexible-obligation
        section: 40.9.6.2(d)
        when: {pool: flexible}
        because: The flexible pool is shared by each entity's obligation to show Flexible RA Capacity for the year.
        reading: cents
    examples:
      - {name: local and system, given: {pool: local_and_system}, fires: [by-load-ratio]}
      - {name: flexible, given: {pool: flexible}, fires: [by-flexible-obligation]}
