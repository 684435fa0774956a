pack: meter_data_penalties
version: 1
title: Penalties for inaccurate meter data
edition: Section 37, early edition (since amended)
effective: {starts: null}  # open start: our text gives no date
known_amendments:
  april_2024:
    starts: 2024-04-01
    section: "37"
    says: Section 37 was amended from April 1, 2024 (ER24-872). This result follows an earlier edition, and may differ.
  january_2025:
    starts: 2025-01-01
    section: "37"
    says: Section 37 was amended again from January 1, 2025 (ER25-54). This result does not follow that amendment.

readings:
  no_netting: Each hour is priced by itself. An error in the market's favour does not offset one against it.
  floor: >-
    Where there is no re-run and the coordinator does not owe the market, Table A2 prices at the hourly LMP, while its
    note sets a floor. We follow the table, and value an hour with a negative LMP at nothing.
  threshold: >-
    The threshold tests a Trading Day's penalty, to the cent, without the market adjustment. If one day passes it, every
    day is charged. If none does, there is neither a penalty nor an adjustment.

parameters:
  self_reported_percent: {type: number, value: 30, section: 37.11.1}
  caiso_found_percent: {type: number, value: 75, section: 37.11.1}
  price_floor: {type: money, value: 10, section: 37.11.1}
  daily_threshold: {type: money, value: 1000, section: 37.11.1}
  meter_price_when_not_owing: {choices: [hourly_lmp, applicable_price], value: hourly_lmp, section: "37.11", reading: floor}
  meter_threshold_tests: {choices: [penalty, whole_charge], value: penalty, section: 37.11.1, reading: threshold}

facts:
  found_by: {choices: [coordinator, caiso]}
  after_reissue: boolean
  rerun: boolean
  owes_market: boolean
  largest_penalty: money  # of any Trading Day
  largest_charge: money  # with the market adjustment

decisions:
  share:
    title: The share of the error's value that is charged
    match: first
    gives: {percent: number}
    rules:
      - id: corrected-in-time
        section: 37.11.1
        when: {after_reissue: false}
        then: {percent: 0}
        because: The error was discovered before the statement was reissued or recalculated, so it is not a violation.
      - id: found-by-the-coordinator
        section: 37.11.1
        when: {found_by: coordinator}
        then: {percent: self_reported_percent}
        because: The Scheduling Coordinator found the error, so the penalty is {self_reported_percent}% of its value.
      - id: found-by-caiso
        section: 37.11.1
        when: {found_by: caiso}
        then: {percent: caiso_found_percent}
        because: CAISO found the error, so the penalty is {caiso_found_percent}% of its value.
    usually: {after_reissue: true, found_by: caiso}
    examples:
      - {name: before the reissue, given: {after_reissue: false}, gives: {percent: 0}}
      - {name: self-reported, given: {found_by: coordinator}, gives: {percent: 30}}
      - {name: found by CAISO, gives: {percent: 75}}

  pricing:
    title: The least price of an hour, and whether its value is returned to the market
    match: first
    gives: {floor: money, adjusts: boolean}
    rules:
      - id: settled-by-a-rerun
        section: 37.11.1, Table A1
        when: {rerun: true}
        then: {floor: price_floor, adjusts: false}
        because: Each hour is priced at the greater of its LMP and {price_floor}. A re-run settles the Energy itself.
        reading: no_netting
      - id: owed-to-the-market
        section: 37.11, Table A2
        when: {owes_market: true}
        then: {floor: price_floor, adjusts: true}
        because: >-
          An hour in which the coordinator owes the market is priced at the greater of its LMP and {price_floor}. With no
          re-run, that value is also charged as a market adjustment.
        reading: no_netting
      - id: not-owed-at-the-lmp
        section: 37.11, Table A2
        when: {meter_price_when_not_owing: hourly_lmp}
        then: {floor: 0, adjusts: false}
        because: An hour in which the coordinator does not owe the market is priced at its LMP, with no market adjustment.
        reading: floor
      - id: not-owed-at-the-applicable-price
        section: 37.11, Table A2
        when: {meter_price_when_not_owing: applicable_price}
        then: {floor: price_floor, adjusts: false}
        because: >-
          An hour in which the coordinator does not owe the market is priced at the greater of its LMP and {price_floor},
          with no market adjustment.
        reading: floor
    usually: {rerun: false, owes_market: false}
    examples:
      - {name: a re-run, given: {rerun: true, owes_market: true}, gives: {floor: 10, adjusts: false}}
      - {name: owing with no re-run, given: {owes_market: true}, gives: {floor: 10, adjusts: true}}
      - {name: not owing, gives: {floor: 0, adjusts: false}}
      - {name: the other reading, parameters: {meter_price_when_not_owing: applicable_price}, gives: {floor: 10, adjusts: false}}

  threshold:
    title: Whether the sanction is large enough to impose
    match: first
    gives: {imposed: boolean}
    rules:
      - id: a-penalty-passes-the-threshold
        section: 37.11.1
        when: {largest_penalty: {above: daily_threshold}}
        then: {imposed: true}
        because: The largest penalty for a Trading Day, {largest_penalty}, is more than {daily_threshold}.
        reading: threshold
      - id: a-charge-passes-the-threshold
        section: 37.11.1
        when: {largest_charge: {above: daily_threshold}, meter_threshold_tests: whole_charge}
        then: {imposed: true}
        because: The largest charge for a Trading Day, {largest_charge} with its adjustment, is more than {daily_threshold}.
        reading: threshold
      - id: no-day-passes-the-threshold
        section: 37.11.1
        when: {largest_penalty: {at_most: daily_threshold}}
        then: {imposed: false}
        because: The largest penalty for a Trading Day, {largest_penalty}, is not more than {daily_threshold}, so none is imposed.
        reading: threshold
    usually: {largest_penalty: 1000, largest_charge: 4333.33}
    examples:
      - {name: at the threshold, gives: {imposed: false}}
      - {name: a cent over, given: {largest_penalty: 1000.01}, gives: {imposed: true}}
      - {name: the other reading, parameters: {meter_threshold_tests: whole_charge}, gives: {imposed: true}}
      - name: at the threshold on the other reading
        given: {largest_penalty: 230.77, largest_charge: 1000}
        parameters: {meter_threshold_tests: whole_charge}
        gives: {imposed: false}
