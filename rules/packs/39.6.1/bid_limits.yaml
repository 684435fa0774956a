pack: bid_limits
version: 1
title: Bid caps and floors
edition: The early edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  steps: >-
    The energy cap rises twelve and twenty-four whole months after the section took effect. Our text does not give
    that day, so without it a price between the first cap and the last is not judged.

parameters:
  first_cap: {type: money, value: 500, section: 39.6.1.1}
  second_cap: {type: money, value: 750, section: 39.6.1.1}
  last_cap: {type: money, value: 1000, section: 39.6.1.1}
  first_months: {type: integer, value: 12, section: 39.6.1.1}
  second_months: {type: integer, value: 24, section: 39.6.1.1}
  energy_floor: {type: money, value: -30, section: 39.6.1.4}
  justification_days: {type: integer, value: 7, section: 39.6.1.4}
  ruc_cap: {type: money, value: 250, section: 39.6.1.2}
  service_cap: {type: money, value: 250, section: 39.6.1.3}
  capacity_floor: {type: money, value: 0, section: 39.6.1.5}

facts:
  product: {choices: [energy, virtual, import, ancillary_service, ruc, mileage]}
  price: money
  verified_price: {type: money, optional: true}
  trading_day: date
  months_in_effect: {type: integer, optional: true}

decisions:
  price:
    title: Whether a bid price is within its limits
    match: first
    gives:
      verdict: {choices: [compliant, difference, lead, not_judged]}
      limit: {type: money, optional: true}
      missing: {type: text, optional: true}
    rules:
      - id: not-yet-in-effect
        section: 39.6.1
        when: {months_in_effect: {below: 0}}
        then: {verdict: not_judged}
        because: The Trading Day, {trading_day}, is before the section took effect.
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
      - id: no-mileage-bids
        section: 39.6.1
        when: {product: mileage}
        then: {verdict: not_judged}
        because: This edition sets no limits for Mileage Bids.
      - id: energy-below-floor
        section: 39.6.1.4
        when: {price: {below: energy_floor}}
        then: {verdict: lead, limit: energy_floor}
        because: >-
          The Energy Bid of {price} is below {energy_floor}. It cannot set an LMP, and is paid as bid only if its costs
          are justified within {justification_days} days after the month ends and FERC accepts them.
      - id: above-first-cap
        section: 39.6.1.1
        when: {months_in_effect: {below: first_months}, price: {above: first_cap}}
        then: {verdict: difference, limit: first_cap}
        because: The Energy Bid of {price} is above the cap of {first_cap} for the first {first_months} months.
      - id: above-second-cap
        section: 39.6.1.1
        when: {months_in_effect: {below: second_months}, price: {above: second_cap}}
        then: {verdict: difference, limit: second_cap}
        because: The Energy Bid of {price} is above the cap of {second_cap} that holds to month {second_months}.
      - id: above-last-cap
        section: 39.6.1.1
        when: {price: {above: last_cap}}
        then: {verdict: difference, limit: last_cap}
        because: The Energy Bid of {price} is above the highest cap, {last_cap}.
      - id: cap-unknown
        section: 39.6.1.1
        when: {months_in_effect: unknown, price: {above: first_cap}}
        then: {verdict: not_judged, missing: section_effective}
        because: Whether {price} is allowed depends on the day on which the section took effect.
        reading: steps
      - id: energy-within-limits
        section: 39.6.1.1
        when: {price: {at_least: energy_floor}}
        then: {verdict: compliant}
        because: The Energy Bid of {price} is at least {energy_floor}, and within the cap.
    usually: {product: energy, trading_day: 2010-06-01}
    examples:
      - {name: RUC at the cap, given: {product: ruc, price: 250}, fires: [ruc-within-limits]}
      - {name: RUC a cent above, given: {product: ruc, price: 250.01}, fires: [ruc-above-cap]}
      - {name: RUC at the floor, given: {product: ruc, price: 0}, fires: [ruc-within-limits]}
      - {name: RUC a cent below, given: {product: ruc, price: -0.01}, fires: [capacity-below-floor]}
      - {name: reserve at the cap, given: {product: ancillary_service, price: 250}, fires: [service-within-limits]}
      - {name: reserve a cent above, given: {product: ancillary_service, price: 250.01}, fires: [service-above-cap]}
      - {name: reserve at the floor, given: {product: ancillary_service, price: 0}, fires: [service-within-limits]}
      - {name: reserve a cent below, given: {product: ancillary_service, price: -0.01}, fires: [capacity-below-floor]}
      - {name: before the section, given: {months_in_effect: -1, price: 10}, fires: [not-yet-in-effect]}
      - {name: mileage, given: {product: mileage, price: 1}, fires: [no-mileage-bids]}
      - {name: energy at the floor, given: {price: -30}, fires: [energy-within-limits]}
      - {name: energy a cent below, given: {price: -30.01}, fires: [energy-below-floor]}
      - {name: at the first cap, given: {months_in_effect: 11, price: 500}, fires: [energy-within-limits]}
      - {name: a cent above the first, given: {months_in_effect: 11, price: 500.01}, fires: [above-first-cap]}
      - {name: at the second cap, given: {months_in_effect: 12, price: 750}, fires: [energy-within-limits]}
      - {name: a cent above the second, given: {months_in_effect: 23, price: 750.01}, fires: [above-second-cap]}
      - {name: at the last cap, given: {months_in_effect: 24, price: 1000}, fires: [energy-within-limits]}
      - {name: a cent above the last, given: {price: 1000.01}, fires: [above-last-cap]}
      - {name: undated and low, given: {price: 500}, fires: [energy-within-limits]}
      - {name: undated and higher, given: {price: 500.01}, fires: [cap-unknown]}
