pack: bid_limits
version: 2
title: Bid caps and floors
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

known_amendments:
  soft_cap_2024:
    starts: 2024-01-01  # the notice gives the year, and we lack the day
    section: 39.6.1.1.1
    says: >-
      In 2024 CAISO filed to change how the soft cap applies to Default Energy Bids and storage bids (ER24-2168). We have
      seen neither that text nor FERC's order, so a bid above the soft cap may be allowed on other terms.

readings:
  cost_verification: >-
    A coordinator may submit a price above the soft or the hard cap, and CAISO then verifies its costs. Such a bid is a
    lead, not a violation. The caps' values come from CAISO's notices.
  single_cap: Before the soft and hard caps began, the one cap that the 2020 filing letter describes applies.

parameters:
  caps_start: {type: date, value: 2021-03-20, section: 39.6.1.1}
  single_cap: {type: money, value: 1000, section: 39.6.1.1, reading: single_cap}
  soft_cap: {type: money, value: 1000, section: 39.6.1.1.1}
  hard_cap: {type: money, value: 2000, section: 39.6.1.1.2}
  energy_floor: {type: money, value: -150, section: 39.6.1.4}
  ruc_cap: {type: money, value: 250, section: 39.6.1.2}
  service_cap: {type: money, value: 250, section: 39.6.1.3}
  capacity_floor: {type: money, value: 0, section: 39.6.1.5}
  mileage_cap: {type: money, value: 50, section: 39.6.1.3.1}
  mileage_floor: {type: money, value: 0, section: 39.6.1.5.1}

facts:
  product: {choices: [energy, virtual, import, ancillary_service, ruc, mileage]}
  price: money
  verified_price: {type: money, optional: true}
  trading_day: date
  months_in_effect: {type: integer, optional: true}
  intertie: boolean
  demand: boolean

decisions:
  price:
    title: Whether a bid price is within its limits
    match: first
    gives:
      verdict: {choices: [compliant, difference, lead, not_judged]}
      limit: {type: money, optional: true}
      missing: {type: text, optional: true}
      amended_by: {type: text, optional: true}
    rules:
      - id: ruc-above-cap
        section: 39.6.1.2
        when: {product: ruc, price: {above: ruc_cap}}
        then: {verdict: difference, limit: ruc_cap}
        because: The RUC Availability Bid of {price} is above the maximum of {ruc_cap}.
      - id: service-above-cap
        section: 39.6.1.3
        when: {product: ancillary_service, price: {above: service_cap}}
        then: {verdict: difference, limit: service_cap}
        because: The Ancillary Service Bid of {price} is above the maximum of {service_cap}.
      - id: capacity-below-floor
        section: 39.6.1.5
        when: {product: [ruc, ancillary_service], price: {below: capacity_floor}}
        then: {verdict: difference, limit: capacity_floor}
        because: The bid of {price} is below the minimum of {capacity_floor}.
      - id: ruc-within-limits
        section: 39.6.1.2
        when: {product: ruc}
        then: {verdict: compliant}
        because: The RUC Availability Bid of {price} is from {capacity_floor} to {ruc_cap}.
      - id: service-within-limits
        section: 39.6.1.3
        when: {product: ancillary_service}
        then: {verdict: compliant}
        because: The Ancillary Service Bid of {price} is from {capacity_floor} to {service_cap}.
      - id: mileage-above-cap
        section: 39.6.1.3.1
        when: {product: mileage, price: {above: mileage_cap}}
        then: {verdict: difference, limit: mileage_cap}
        because: The Mileage Bid of {price} is above the maximum of {mileage_cap}.
      - id: mileage-below-floor
        section: 39.6.1.5.1
        when: {product: mileage, price: {below: mileage_floor}}
        then: {verdict: difference, limit: mileage_floor}
        because: The Mileage Bid of {price} is below the minimum of {mileage_floor}.
      - id: mileage-within-limits
        section: 39.6.1.3.1
        when: {product: mileage}
        then: {verdict: compliant}
        because: The Mileage Bid of {price} is from {mileage_floor} to {mileage_cap}.
      - id: energy-below-floor
        section: 39.6.1.4
        when: {price: {below: energy_floor}}
        then: {verdict: difference, limit: energy_floor}
        because: The Energy Bid of {price} is below the minimum of {energy_floor}.
      - id: above-single-cap
        section: 39.6.1.1
        when: {trading_day: {below: caps_start}, price: {above: single_cap}}
        then: {verdict: difference, limit: single_cap}
        because: The Energy Bid of {price} is above the cap of {single_cap} that held before {caps_start}.
        reading: single_cap
      - id: within-single-cap
        section: 39.6.1.1
        when: {trading_day: {below: caps_start}}
        then: {verdict: compliant}
        because: The Energy Bid of {price} is from {energy_floor} to {single_cap}.
      - id: above-hard-cap
        section: 39.6.1.1.2
        when: {price: {above: hard_cap}}
        then: {verdict: lead, limit: hard_cap}
        because: The Energy Bid of {price} is above the Hard Energy Bid Cap of {hard_cap}.
        reading: cost_verification
      - id: soft-cap-does-not-apply
        section: 39.6.1.1.2
        when: {product: [virtual, import]}
        then: {verdict: compliant}
        because: The {product} bid of {price} is from {energy_floor} to {hard_cap}; the soft cap does not apply to it.
      - id: within-soft-cap
        section: 39.6.1.1.1
        when: {price: {at_most: soft_cap}}
        then: {verdict: compliant}
        because: The Energy Bid of {price} is from {energy_floor} to {soft_cap}.
      - id: above-soft-cap-verified
        section: 39.6.1.1.1
        when: {price: {at_most: verified_price}}
        then: {verdict: compliant, limit: soft_cap, amended_by: soft_cap_2024}
        because: The Energy Bid of {price} is above the soft cap, and within the verified {verified_price}.
      - id: above-soft-cap
        section: 39.6.1.1.1
        when: {price: {above: soft_cap}}
        then: {verdict: lead, limit: soft_cap, amended_by: soft_cap_2024}
        because: The Energy Bid of {price} is above the Soft Energy Bid Cap of {soft_cap}; no verified price covers it.
        reading: cost_verification
    usually: {product: energy, trading_day: 2021-03-20}
    examples:
      - {name: RUC at the cap, given: {product: ruc, price: 250}, fires: [ruc-within-limits]}
      - {name: RUC a cent above, given: {product: ruc, price: 250.01}, fires: [ruc-above-cap]}
      - {name: RUC at the floor, given: {product: ruc, price: 0}, fires: [ruc-within-limits]}
      - {name: RUC a cent below, given: {product: ruc, price: -0.01}, fires: [capacity-below-floor]}
      - {name: reserve at the cap, given: {product: ancillary_service, price: 250}, fires: [service-within-limits]}
      - {name: reserve a cent above, given: {product: ancillary_service, price: 250.01}, fires: [service-above-cap]}
      - {name: reserve at the floor, given: {product: ancillary_service, price: 0}, fires: [service-within-limits]}
      - {name: reserve a cent below, given: {product: ancillary_service, price: -0.01}, fires: [capacity-below-floor]}
      - {name: mileage at the cap, given: {product: mileage, price: 50}, fires: [mileage-within-limits]}
      - {name: mileage a cent above, given: {product: mileage, price: 50.01}, fires: [mileage-above-cap]}
      - {name: mileage at the floor, given: {product: mileage, price: 0}, fires: [mileage-within-limits]}
      - {name: mileage a cent below, given: {product: mileage, price: -0.01}, fires: [mileage-below-floor]}
      - {name: energy at the floor, given: {price: -150}, fires: [within-soft-cap]}
      - {name: energy a cent below, given: {price: -150.01}, fires: [energy-below-floor]}
      - {name: a virtual bid a cent below, given: {product: virtual, price: -150.01}, fires: [energy-below-floor]}
      - {name: at the soft cap, given: {price: 1000}, fires: [within-soft-cap]}
      - {name: a cent above the soft cap, given: {price: 1000.01}, fires: [above-soft-cap]}
      - {name: verified, given: {price: 1200, verified_price: 1200}, fires: [above-soft-cap-verified]}
      - {name: a cent unverified, given: {price: 1200.01, verified_price: 1200}, fires: [above-soft-cap]}
      - {name: at the hard cap, given: {price: 2000, verified_price: 2500}, fires: [above-soft-cap-verified]}
      - {name: a cent above the hard cap, given: {price: 2000.01, verified_price: 2500}, fires: [above-hard-cap]}
      - {name: an import at the hard cap, given: {product: import, price: 2000}, fires: [soft-cap-does-not-apply]}
      - {name: a virtual bid above it, given: {product: virtual, price: 2000.01}, fires: [above-hard-cap]}
      - {name: at the single cap, given: {trading_day: 2021-03-19, price: 1000}, fires: [within-single-cap]}
      - {name: a cent above the single cap, given: {trading_day: 2021-03-19, price: 1000.01}, fires: [above-single-cap]}

  unshown:
    title: Why a table cannot show whether a price above the soft cap needed verifying
    match: all
    gives: {verdict: {choices: [not_judged]}}
    rules:
      - id: intertie-of-unknown-kind
        section: 39.6.1.1.1
        when: {intertie: true, price: {at_most: hard_cap}}
        then: {verdict: not_judged}
        because: >-
          The soft cap does not apply to a Non-Resource-Specific System Resource, and the table does not say whether this
          intertie bid is for one. If it is, give its product as import.
      - id: demand-above-soft-cap
        section: 39.6.1.1.1
        when: {demand: true, price: {at_most: hard_cap}}
        then: {verdict: not_judged}
        because: Section 30.11 verifies a supplier's costs, and our texts do not say when Demand may bid above the soft cap.
    usually: {intertie: false, demand: false, price: 2000}
    examples:
      - {name: a generator, fires: []}
      - {name: an intertie at the hard cap, given: {intertie: true}, fires: [intertie-of-unknown-kind]}
      - {name: an intertie above it, given: {intertie: true, price: 2000.01}, fires: []}
      - {name: a load, given: {demand: true}, fires: [demand-above-soft-cap]}
