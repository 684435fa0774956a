pack: commitment_costs
version: 1
title: Default start-up, minimum load and transition bids
edition: Section 30.4 as filed in 2020, with the later edition of Section 39.6.1
effective: {starts: null}  # open start: our texts give no date

readings:
  registered_months: >-
    Registered costs may be kept for two months after twelve months of prices exist, as 30.4.2 says. Section 30.4.7
    can be read to allow only one, which is a limit of 13.
  election: An election in the Master File stands unless the resource's data shows that it is not allowed.
  auxiliary_power: >-
    Section 30.4.5.2(b) does not list auxiliary power among the start-up costs of a resource that does not burn gas.
    Equation 8 of the filing's appendix includes it, and the tariff governs.
  hard_cap: >-
    The cap is per MWh, so an hourly cost is limited to the cap times PMin. It is not applied where PMin is zero. Its
    value and first day come from CAISO's notices.

parameters:
  commitment_multiplier: {type: number, value: 1.25, section: 30.4.4.1}
  start_up_grid_share: {type: number, value: 0.5, section: 30.4.5.1(b)(iii)}
  most_start_up_segments: {type: integer, value: 3, limits: [1, 99], section: "30.7.9"}
  other_fuel_auxiliary_power: {choices: [left_out, included], value: left_out, section: 30.4.5.2(b), reading: auxiliary_power}
  registered_cap_percent: {type: number, value: 150, section: 39.6.1.6}
  registered_months: {type: integer, value: 14, limits: [12, 14], section: 30.4.2, reading: registered_months}
  min_load_hard_cap: {type: money, value: 2000, section: 39.6.1.1.3}
  hard_cap_starts: {type: date, value: 2021-03-20, section: 39.6.1.1.3}

facts:
  trading_day: date
  non_resource_specific: boolean
  non_generator: boolean
  gas: boolean
  start_up_segments: integer
  elected: {choices: [proxy, registered]}
  use_limited: {type: boolean, optional: true}
  months_of_lmps: {type: integer, optional: true}
  registered_cost: money
  registered_cap: money
  pmin: number
  hourly_cost: money
  hourly_cap: money

decisions:
  methodology:
    title: How a default commitment cost bid is set
    match: first
    gives:
      method: {choices: [proxy, registered, none]}
    rules:
      - id: no-commitment-costs
        section: 30.4.1(a)
        when: [{non_resource_specific: true}, {non_generator: true}]
        then: {method: none}
        because: Non-resource-specific and non-generating resources have no default commitment cost bids.
      - id: proxy-by-default
        section: 30.4.1
        when: {elected: proxy}
        then: {method: proxy}
        because: The resource is under the Proxy Cost methodology.
      - id: proxy-unless-use-limited
        section: 30.4.7
        when: {use_limited: false}
        then: {method: proxy}
        because: Only a Use-Limited Resource may register its costs, so proxy costs apply.
      - id: proxy-once-prices-exist
        section: 30.4.2
        when: {months_of_lmps: {at_least: registered_months}}
        then: {method: proxy}
        because: With {months_of_lmps} months of LMPs the resource may no longer register its costs, so proxy costs apply.
        reading: registered_months
      - id: registered-by-election
        section: 30.4.4.3
        when: {elected: registered}
        then: {method: registered}
        because: The resource is under the Registered Cost methodology.
        reading: election
    usually: {non_resource_specific: false, non_generator: false, elected: registered, use_limited: true, months_of_lmps: 13}
    examples:
      - {name: the last month, gives: {method: registered}}
      - {name: a month more, given: {months_of_lmps: 14}, gives: {method: proxy}}
      - {name: the stricter reading, parameters: {registered_months: 13}, gives: {method: proxy}}
      - {name: not use-limited, given: {use_limited: false}, gives: {method: proxy}}
      - {name: only the election is known, given: {use_limited: null, months_of_lmps: null}, gives: {method: registered}}
      - {name: proxy elected, given: {elected: proxy}, gives: {method: proxy}}
      - {name: an import, given: {non_resource_specific: true}, gives: {method: none}}
      - {name: a battery, given: {non_generator: true}, gives: {method: none}}

  start_up_limits:
    title: Why start-up data cannot be used
    match: all
    rules:
      - id: too-many-start-up-segments
        section: "30.7.9"
        when: {start_up_segments: {above: most_start_up_segments}}
        because: A start-up curve may have at most {most_start_up_segments} segments, and has {start_up_segments}.
    examples:
      - {name: the most, given: {start_up_segments: 3}, fires: []}
      - {name: one more, given: {start_up_segments: 4}, fires: [too-many-start-up-segments]}

  auxiliary_power_bars:
    title: Why a start-up cost leaves out auxiliary power
    match: all
    rules:
      - id: no-auxiliary-power-for-other-fuels
        section: 30.4.5.2(b)
        when: {gas: false, other_fuel_auxiliary_power: left_out}
        because: Auxiliary power counts only in the start-up cost of a gas-fired resource.
        reading: auxiliary_power
    examples:
      - {name: gas, given: {gas: true}, fires: []}
      - {name: oil, given: {gas: false}, fires: [no-auxiliary-power-for-other-fuels]}
      - {name: oil by Equation 8, parameters: {other_fuel_auxiliary_power: included}, given: {gas: false}, fires: []}

  opportunity_cost:
    title: Whether an opportunity cost is added
    match: first
    gives: {added: boolean}
    rules:
      - id: no-opportunity-cost
        section: 30.4.6.1.2
        when: {use_limited: false}
        then: {added: false}
        because: Only a Use-Limited Resource has opportunity costs.
      - id: opportunity-cost-added
        section: 30.4.4.2
        when: [{use_limited: true}, {use_limited: unknown}]
        then: {added: true}
        because: An opportunity cost is added after the multiplier.
        reading: election
    examples:
      - {name: use-limited, given: {use_limited: true}, gives: {added: true}}
      - {name: not stated, gives: {added: true}}
      - {name: not use-limited, given: {use_limited: false}, gives: {added: false}}

  registered_limit:
    title: Whether a registered cost is within its cap
    gives: {capped: boolean}
    rules:
      - id: registered-within-cap
        section: 39.6.1.6
        when: {registered_cost: {at_most: registered_cap}}
        then: {capped: false}
        because: The registered {registered_cost} is within {registered_cap_percent}% of the projected proxy cost.
      - id: registered-above-cap
        section: 30.4.7(b)
        when: {registered_cost: {above: registered_cap}}
        then: {capped: true}
        because: The registered {registered_cost} is lowered to {registered_cap_percent}% of the projected proxy cost.
    examples:
      - {name: at the cap, given: {registered_cost: 450, registered_cap: 450}, gives: {capped: false}}
      - {name: a cent above, given: {registered_cost: 450.01, registered_cap: 450}, gives: {capped: true}}

  min_load_limit:
    title: Whether the Minimum Load Cost Hard Cap binds
    match: all
    rules:
      - id: above-the-min-load-hard-cap
        section: 39.6.1.1.3
        when: {trading_day: {at_least: hard_cap_starts}, pmin: {above: 0}, hourly_cost: {above: hourly_cap}}
        because: The hard cap is {min_load_hard_cap}/MWh at a PMin of {pmin} MW.
        reading: hard_cap
    usually: {trading_day: 2021-03-20, pmin: 10, hourly_cost: 20000.01, hourly_cap: 20000}
    examples:
      - {name: a cent above, fires: [above-the-min-load-hard-cap]}
      - {name: at the cap, given: {hourly_cost: 20000}, fires: []}
      - {name: the day before the cap, given: {trading_day: 2021-03-19}, fires: []}
      - {name: no minimum output, given: {pmin: 0, hourly_cap: 0}, fires: []}
