pack: opportunity_costs
version: 1
title: The Opportunity Cost calculator
edition: Sections 30.4.6.1.2 and 30.4.6.2 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  operation: >-
    The unit begins off and rested, and keeps its minimum up and down times. Its last run may go on past the last hour.
    Ramp rates and outages are left out.
  margin: >-
    The margin is in a Business Practice Manual, which we do not have, so it is an input. It is taken off what remains
    of a limit, and the result is rounded down.
  exhausted: A limit with nothing left has no cost, since there cannot be one unit fewer.
  several_limits: >-
    Limits of one kind count the same hours, so their costs are not added. The highest of those that set an adder is used.
  advisory: >-
    The cost of an annual limit is advisory, as the text says, and so is that of a period that has not begun.
  rolling: >-
    A rolling limit holds for the twelve months that end with each month ahead. One unit fewer is taken from them all.
  heat_rate: >-
    An implied heat rate is the power price over the sum of the gas price and the emission rate times the allowance
    price. Hourly rates use gas with transport, and the hub's monthly rates the commodity alone. Prices are forecast to
    the cent.
  same_hour: >-
    Hours are matched by date and Pacific clock hour, and February 29 uses the 28th. An hour that the clocks skipped uses
    the next. Where last year's month is not over, the same month of the year before it is used.
  multi_stage: >-
    A multi-stage resource runs in its highest configuration, whose start-up cost includes the transitions to it. A
    transition costs the further Start-Ups that it takes, at the Start-Up Opportunity Cost.
  monthly_costs: >-
    A month's costs are the proxy costs at its gas future, with the latest of every other price. A start is the hottest,
    and the variable cost is the mean of the segments, weighted by their MW.
  negotiated: >-
    A negotiated cost replaces the calculated ones of its kind. Its limit still restricts the hours that are chosen.
  control: This is a control of the service. The tariff does not require it.

parameters:
  margin_percent: {type: number, value: 0, limits: [0, 100], section: 30.4.6.2.2, reading: margin}
  history_months: {type: integer, value: 12, limits: [1, 120], section: 30.4.6.2.2}
  annual_costs: {choices: [advisory, binding], value: advisory, section: 30.4.6.2.1, reading: advisory}
  calculation_day: {type: integer, value: 20, limits: [1, 28], section: 30.4.6.2.1, reading: control}

facts:
  allowed: integer
  period: {choices: [monthly, annual, rolling], optional: true}
  begun: boolean
  proxy_costs: boolean
  has_daily_limit: boolean
  months_begun: integer
  has_comparable_node: boolean

decisions:
  use_of_cost:
    title: Whether a limit's cost sets the adder
    match: first
    gives: {sets_adder: boolean}
    rules:
      - id: limit-exhausted
        section: 30.4.6.2.2
        when: {allowed: {below: 1}}
        then: {sets_adder: false}
        because: Nothing of the limit is left after the margin, so it has no cost.
        reading: exhausted
      - id: later-period-advisory
        section: 30.4.6.2.1
        when: {begun: false}
        then: {sets_adder: false}
        because: The limit's period begins later, so its cost is advisory.
        reading: advisory
      - id: annual-advisory
        section: 30.4.6.2.1
        when: {period: annual, annual_costs: advisory}
        then: {sets_adder: false}
        because: The cost of an annual limit is advisory.
        reading: advisory
      - id: sets-adder
        section: 30.4.6.2.1
        when: {begun: true}
        then: {sets_adder: true}
        because: The cost sets the adder, unless another limit of its kind has a higher one.
        reading: several_limits
    usually: {allowed: 1, period: monthly, begun: true}
    examples:
      - {name: the last start of the month, gives: {sets_adder: true}}
      - {name: none left, given: {allowed: 0}, fires: [limit-exhausted]}
      - {name: a later month, given: {begun: false}, fires: [later-period-advisory]}
      - {name: a year, given: {period: annual}, gives: {sets_adder: false}}
      - {name: a year that binds, given: {period: annual}, parameters: {annual_costs: binding}, gives: {sets_adder: true}}
      - {name: twelve rolling months, given: {period: rolling}, gives: {sets_adder: true}}

  adder_bars:
    title: Why a Use-Limited Resource gets no Opportunity Cost
    match: all
    rules:
      - id: needs-proxy-costs
        section: 30.4.6.1.2
        when: {proxy_costs: false}
        because: Only a resource under the Proxy Cost methodology may have Opportunity Costs.
      - id: daily-limit-bars-all
        section: 30.4.6.1.2
        when: {has_daily_limit: true}
        because: >-
          The resource has a limit whose period is within the day-ahead horizon, so it may have no Opportunity Cost for
          any limit.
    usually: {proxy_costs: true, has_daily_limit: false}
    examples:
      - {name: eligible, fires: []}
      - {name: registered costs, given: {proxy_costs: false}, fires: [needs-proxy-costs]}
      - {name: a daily limit, given: {has_daily_limit: true}, fires: [daily-limit-bars-all]}

  pricing_node:
    title: Whose LMPs are forecast
    match: first
    gives: {node: {choices: [own, comparable, none]}}
    rules:
      - id: own-node
        section: 30.4.6.2.2
        when: {months_begun: {above: history_months}}
        then: {node: own}
        because: The resource's own node has more than {history_months} months of LMPs.
      - id: comparable-node
        section: 30.4.6.2.2
        when: {has_comparable_node: true}
        then: {node: comparable}
        because: The resource's node has {history_months} months of LMPs or fewer, so a comparable node is used.
      - id: too-little-history
        section: 30.4.6.2.2
        when: {has_comparable_node: false}
        then: {node: none}
        because: >-
          Too little price history: the resource's node has {history_months} months of fifteen-minute LMPs or fewer.
          Import more, or name a comparable node.
    examples:
      - {name: into a thirteenth month, given: {months_begun: 13, has_comparable_node: true}, gives: {node: own}}
      - {name: twelve months, given: {months_begun: 12, has_comparable_node: true}, gives: {node: comparable}}
      - {name: no other node, given: {months_begun: 12, has_comparable_node: false}, gives: {node: none}}
