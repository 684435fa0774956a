# The Mitigation Frequency, the default adder and the other exclusions are in default_energy_bids.
pack: bid_adders
version: 1
title: Bid Adders
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  run_hours: >-
    Section 39.8.2 pro-rates a run-hour criterion that 39.8.1 does not state. By default a unit that falls short of it
    keeps its adder, and is a lead. The other reading denies the adder.

parameters:
  yearly_run_hours: {type: number, value: 200, section: 39.8.2}
  period_months: {type: integer, value: 12, limits: [1, 120], section: 39.8.2}
  too_few_run_hours: {choices: [lead, denied], value: lead, section: 39.8.2, reading: run_hours}

facts:
  option_agreed: boolean
  run_hours: number
  run_hours_needed: number

decisions:
  conditions:
    title: What else stands between a unit and the Bid Adder
    match: all
    gives: {denies: boolean}
    rules:
      - id: option-not-agreed
        section: 39.8.1
        when: {option_agreed: false}
        then: {denies: true}
        because: The coordinator has not agreed to the Frequently Mitigated Unit option.
      - id: few-run-hours-are-a-lead
        section: 39.8.2
        when: {run_hours: {below: run_hours_needed}, too_few_run_hours: lead}
        then: {denies: false}
        because: The unit ran for {run_hours} hours, fewer than {run_hours_needed}.
        reading: run_hours
      - id: few-run-hours-deny
        section: 39.8.2
        when: {run_hours: {below: run_hours_needed}, too_few_run_hours: denied}
        then: {denies: true}
        because: The unit ran for {run_hours} hours, and needs {run_hours_needed}.
        reading: run_hours
    usually: {option_agreed: true, run_hours: 200, run_hours_needed: 200}
    examples:
      - {name: just enough hours, fires: []}
      - {name: no agreement, given: {option_agreed: false}, fires: [option-not-agreed]}
      - {name: an hour short, given: {run_hours: 199}, fires: [few-run-hours-are-a-lead]}
      - {name: the other reading, given: {run_hours: 199}, parameters: {too_few_run_hours: denied}, fires: [few-run-hours-deny]}
