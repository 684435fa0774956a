pack: conduct_sanctions
version: 1
title: Sanctions under the Rules of Conduct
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
  rolling_year: >-
    An earlier violation counts if it is less than twelve months old, so not on its anniversary. Each rule has its own
    ladder for each Market Participant, and a failure that is excused or exempt is on none.
  day_limit: >-
    The limit for a day is used up in order, by amounts before tripling. A violation that it cuts to nothing still counts
    on its ladder.
  one_a_day: A unit's further failures on one day are part of the first, and climb no ladder.
  first_day: >-
    The text excuses a unit's first failure of the month, and makes one violation of a day's failures. We take a second
    failure on that first day to be part of the first.
  unit_ladder: A unit's penalties are counted for the Market Participant that incurred them.
  instruction: >-
    "This rule" in 37.2.5 is all of 37.2, so without a non-automated Dispatch Instruction there is no penalty at all.
  unstated: An exception or an enhancement applies only where it is recorded.
  days: Days are calendar days, from the day after the due date to the day of receipt. One rate holds for all of them.
  self_audit: A late self-audit has its own rate, and is not on the ladder of other audit violations.

parameters:
  rolling_months: {type: integer, value: 12, section: 37.2.1.2}
  order_first: {type: money, value: 5000, section: 37.2.1.2}
  order_later: {type: money, value: 10000, section: 37.2.1.2}
  order_most: {type: money, value: 10000, section: 37.2.1.2}
  curtailment_each: {type: money, value: 10000, section: 37.2.2.2}
  maintenance_each: {type: money, value: 10000, section: 37.2.3.2}
  adequacy_first: {type: money, value: 5000, section: 37.2.4.2}
  adequacy_later: {type: money, value: 10000, section: 37.2.4.2}
  order_emergency_factor: {type: integer, value: 3, section: 37.2.5}
  day_most: {type: money, value: 10000, section: 37.2.6}
  free_failures: {type: integer, value: 1, section: 37.4.1.2}
  first_day_failures: {choices: [one_failure, a_violation], value: one_failure, section: 37.4.1.2, reading: first_day}
  report_first: {type: money, value: 1000, section: 37.4.1.2(b)(i)}
  report_second: {type: money, value: 2000, section: 37.4.1.2(b)(ii)}
  report_later: {type: money, value: 5000, section: 37.4.1.2(b)(iii)}
  approval_first: {type: money, value: 5000, section: 37.4.2.2}
  approval_later: {type: money, value: 10000, section: 37.4.2.2}
  explanation_daily: {type: money, value: 500, section: 37.4.3.2}
  outage_emergency_factor: {type: integer, value: 3, section: 37.4.4}
  accuracy_first: {type: money, value: 2500, section: 37.5.1.2}
  accuracy_second: {type: money, value: 5000, section: 37.5.1.2}
  accuracy_later: {type: money, value: 10000, section: 37.5.1.2}
  information_daily: {type: money, value: 500, section: 37.6.1.2}
  investigation_first: {type: money, value: 1000, section: 37.6.2.2}
  investigation_second: {type: money, value: 2000, section: 37.6.2.2}
  investigation_later: {type: money, value: 5000, section: 37.6.2.2}
  self_audit_daily: {type: money, value: 1000, section: 37.6.3.2}
  audit_first: {type: money, value: 1000, section: 37.6.3.2}
  audit_second: {type: money, value: 2000, section: 37.6.3.2}
  audit_later: {type: money, value: 5000, section: 37.6.3.2}

facts:
  rule:
    choices:
      - &order 37.2.1_operating_order
      - &curtailment 37.2.2_load_curtailment
      - &maintenance 37.2.3_maintenance_practices
      - &adequacy 37.2.4_resource_adequacy
      - &bids 37.3.1_feasible_bids
      - &report 37.4.1_outage_report
      - &approval 37.4.2_outage_approval
      - &explanation 37.4.3_outage_explanation
      - &accuracy 37.5.1_accurate_information
      - &meter 37.5.2_meter_data
      - &information 37.6.1_required_information
      - &investigation 37.6.2_investigation_information
      - &audit 37.6.3_audit_materials
      - &self_audit 37.6.3_self_audit
      - &manipulation 37.7_market_manipulation
  names_resource: boolean
  has_meter_data: boolean
  system_emergency: {type: boolean, optional: true}
  manual_instruction: {type: boolean, optional: true}
  deviation_penalty: {type: boolean, optional: true}
  excuse: {choices: [uncontrollable_force, safety_or_licensing, emergency, conflicting_directive], optional: true}
  excused_days: {type: integer, optional: true}  # known where the excuse covers only some days
  tolled_days: integer
  days_charged: {type: integer, optional: true}  # days late, less those excused or tolled
  energy_value: {type: money, optional: true}
  ferc_amount: {type: money, optional: true}
  enhancement: {choices: [approved, declined], optional: true}
  # From the participant's earlier violations of the same rule.
  earlier: integer  # in the rolling period
  unit_failures_today: integer
  unit_failures_this_month: integer
  unit_warnings_this_month: integer
  unit_penalties: integer  # in the rolling period
  # From the steps before.
  so_far: money
  day_left: money  # of the day's limit, after the participant's earlier violations of 37.2 that day
  day_total: money  # with them, and with this one tripled

decisions:
  untolled:
    title: Whether days under FERC's review are charged all the same
    match: all
    rules:
      - id: review-tolls-nothing
        section: 37.6.4
        when: {rule: *explanation, tolled_days: {at_least: 1}}
        because: FERC's review tolls only the obligations of 37.6, so no day is taken off a late explanation.
    usually: {tolled_days: 1}
    examples:
      - {name: an outage explanation, given: {rule: *explanation}, fires: [review-tolls-nothing]}
      - {name: required information, given: {rule: *information}, fires: []}

  liability:
    title: Whether a failure is sanctioned
    match: first
    gives:
      result: {choices: [penalty, set_by_ferc, meter_data, warning, referral, none, not_judged]}
      counts: boolean  # towards later violations
      missing: {choices: [resource, days_late, meter_data], optional: true}
    rules:
      - id: amount-set-by-ferc
        section: 37.9.1
        when: {ferc_amount: known}
        then: {result: set_by_ferc, counts: true}
        because: FERC set the penalty at {ferc_amount}.
      - id: manipulation-is-referred
        section: "37.7"
        when: {rule: *manipulation}
        then: {result: referral, counts: false}
        because: Market manipulation is referred to FERC, which decides any sanction.
      - id: excused-by-uncontrollable-force
        section: 37.9.2.1
        when:  # only a sanction that accrues by the day can be excused in part
          - {excuse: uncontrollable_force, excused_days: unknown}
          - {excuse: uncontrollable_force, rule: {not: &daily [*explanation, *information, *investigation, *audit, *self_audit]}}
        then: &nothing {result: none, counts: false}
        because: Uncontrollable Force caused the failure, so it is excused.
      - id: excused-by-safety
        section: 37.9.2.2
        when: [{excuse: safety_or_licensing, excused_days: unknown}, {excuse: safety_or_licensing, rule: {not: *daily}}]
        then: *nothing
        because: The participant was meeting safety, licensing or like requirements, so the failure is excused.
      - id: excused-by-emergency
        section: 37.9.2.3
        when:
          - {excuse: emergency, excused_days: unknown, rule: {not: &orders [*order, *curtailment, *maintenance, *adequacy]}}
          - {excuse: emergency, rule: [*bids, *report, *approval, *accuracy, *meter]}
        then: *nothing
        because: The participant acted in good faith to preserve reliability in a System Emergency, so it is excused.
      - id: excused-by-directive
        section: 37.9.2.4
        when: [{excuse: conflicting_directive, excused_days: unknown}, {excuse: conflicting_directive, rule: {not: *daily}}]
        then: *nothing
        because: A FERC order or a CAISO operating order required the conduct, so it is excused.
      - id: no-manual-instruction
        section: 37.2.5
        when: {rule: *orders, manual_instruction: false}
        then: *nothing
        because: CAISO issued no separate, non-automated Dispatch Instruction, so there is no penalty.
        reading: instruction
      - id: infeasible-bid-loses-payment
        section: 37.3.1.2
        when: {rule: *bids}
        then: *nothing
        because: >-
          An infeasible bid carries no penalty. Settlement rescinds the payment for any Ancillary Service or RUC Capacity
          that was unavailable, except as 37.3.2 provides.
      - id: deviation-penalty-instead
        section: 37.4.4
        when: {rule: &outages [*report, *approval, *explanation], deviation_penalty: true}
        then: *nothing
        because: An Uninstructed Deviation Penalty may be assessed for this, so 37.4 does not sanction it.
      - id: meter-data-given
        section: 37.5.2.2
        when: {rule: *meter, has_meter_data: true}
        then: {result: meter_data, counts: false}
        because: Inaccurate meter data is sanctioned by the method of 37.11.
      - id: meter-data-needed
        section: 37.5.2.2
        when: {rule: *meter}
        then: {result: not_judged, counts: false, missing: meter_data}
        because: A meter data penalty needs the error and the LMP of each hour, which are entered in a case.
      - id: unit-needed
        section: 37.4.1.2
        when: {rule: [*adequacy, *report], names_resource: false}
        then: {result: not_judged, counts: false, missing: resource}
        because: This rule is counted for each Generating Unit, and no resource is named.
      - id: days-needed
        section: 37.6.1.2
        when: {rule: *daily, days_charged: unknown}
        then: {result: not_judged, counts: true, missing: days_late}
        because: This sanction accrues by the day, and the days late are not known.
      - id: no-day-to-charge
        section: 37.6.1.2
        when: {rule: *daily, days_charged: {at_most: 0}}
        then: *nothing
        because: There is no day of delay to charge, so there is no violation.
      - id: one-sanction-a-unit-a-day
        section: 37.2.4.2
        when: {rule: *adequacy, unit_failures_today: {at_least: 1}}
        then: *nothing
        because: The unit already has its one sanction for this day.
        reading: one_a_day
      - id: second-failure-of-the-first-day
        section: 37.4.1.2
        when: {rule: *report, unit_failures_today: 1, unit_failures_this_month: free_failures, first_day_failures: a_violation}
        then: &warning {result: warning, counts: true}
        because: The unit failed again on the day of its first failure. That is the month's first violation, so a warning letter.
        reading: first_day
      - id: one-violation-a-unit-a-day
        section: 37.4.1.2
        when: {rule: *report, unit_failures_today: {at_least: 1}}
        then: *nothing
        because: The unit's failures on one day count as one, and this day's is already counted.
        reading: first_day
      - id: first-failure-of-the-month
        section: 37.4.1.2
        when: {rule: *report, unit_failures_this_month: {below: free_failures}}
        then: {result: none, counts: true}
        because: The unit's first failure to report an Outage in a calendar month is not a violation.
      - id: first-violation-of-the-month
        section: 37.4.1.2(a)
        when: {rule: *report, unit_warnings_this_month: 0}
        then: *warning
        because: This is the unit's first violation in the calendar month, so the sanction is a warning letter.
      - id: violation-is-penalised
        section: 37.9.1
        when: {earlier: {at_least: 0}}
        then: {result: penalty, counts: true}
        because: No excuse has been accepted for this violation ({rule}), and no exception is recorded.
    usually:
      {rule: *report, names_resource: true, has_meter_data: false, earlier: 0, unit_failures_today: 0,
       unit_failures_this_month: 2, unit_warnings_this_month: 1}
    examples:
      - {name: FERC's own amount, given: {rule: *manipulation, ferc_amount: 250000}, gives: {result: set_by_ferc}}
      - {name: manipulation, given: {rule: *manipulation}, gives: {result: referral}}
      - {name: a wildfire, given: {excuse: uncontrollable_force}, gives: {result: none, counts: false}}
      - {name: a wildfire for two of five days, given: {rule: *audit, excuse: uncontrollable_force, excused_days: 2, days_charged: 3}, gives: {result: penalty}}
      - {name: a wildfire and no days to divide, given: {excuse: uncontrollable_force, excused_days: 0}, gives: {result: none}}
      - {name: a licence condition, given: {excuse: safety_or_licensing}, gives: {result: none}}
      - {name: good faith in an emergency, given: {excuse: emergency}, gives: {result: none}}
      - {name: good faith against an order, given: {rule: *order, excuse: emergency}, gives: {result: penalty}}
      - {name: required by an order, given: {excuse: conflicting_directive}, gives: {result: none}}
      - {name: an automated instruction only, given: {rule: *order, manual_instruction: false}, gives: {result: none}}
      - {name: a manual instruction, given: {rule: *order, manual_instruction: true}, gives: {result: penalty}}
      - {name: an infeasible bid, given: {rule: *bids}, gives: {result: none}}
      - {name: a deviation penalty applies, given: {deviation_penalty: true}, gives: {result: none}}
      - {name: none applies, given: {deviation_penalty: false}, gives: {result: penalty}}
      - {name: meter data, given: {rule: *meter, has_meter_data: true}, gives: {result: meter_data}}
      - {name: no meter data, given: {rule: *meter}, gives: {result: not_judged, missing: meter_data}}
      - {name: no unit, given: {names_resource: false}, gives: {result: not_judged, missing: resource}}
      - {name: no days, given: {rule: *information}, gives: {result: not_judged, missing: days_late}}
      - {name: on time, given: {rule: *information, days_charged: 0}, gives: {result: none, counts: false}}
      - {name: a day late, given: {rule: *information, days_charged: 1}, gives: {result: penalty}}
      - {name: a unit's first of the day, given: {rule: *adequacy}, gives: {result: penalty}}
      - {name: a unit's second of the day, given: {rule: *adequacy, unit_failures_today: 1}, gives: {result: none}}
      - {name: the month's first failure, given: {unit_failures_this_month: 0, unit_warnings_this_month: 0}, gives: {result: none, counts: true}}
      - {name: its second, given: {unit_failures_this_month: 1, unit_warnings_this_month: 0}, gives: {result: warning}}
      - {name: its third, gives: {result: penalty}}
      - name: twice on the first day
        given: &twice {unit_failures_today: 1, unit_failures_this_month: 1, unit_warnings_this_month: 0}
        gives: {result: none, counts: false}
      - {name: the same on the other reading, given: *twice, parameters: {first_day_failures: a_violation}, gives: {result: warning}}

  rate:
    title: The amount for the violation, or for each day of it
    gives: {amount: money, daily: boolean}
    rules:
      - id: order-first
        section: 37.2.1.2
        when: {rule: *order, earlier: 0}
        then: {amount: order_first, daily: false}
        because: The first violation in {rolling_months} months carries {order_first}.
        reading: rolling_year
      - id: order-later
        section: 37.2.1.2
        when: {rule: *order, earlier: {at_least: 1}}
        then: {amount: order_later, daily: false}
        because: After {earlier} in {rolling_months} months, a violation carries {order_later}.
        reading: rolling_year
      - id: curtailment-each
        section: 37.2.2.2
        when: {rule: *curtailment}
        then: {amount: curtailment_each, daily: false}
        because: Each failure to curtail Load carries {curtailment_each}.
      - id: maintenance-each
        section: 37.2.3.2
        when: {rule: *maintenance}
        then: {amount: maintenance_each, daily: false}
        because: Each violation carries {maintenance_each}.
      - id: adequacy-first
        section: 37.2.4.2
        when: {rule: *adequacy, earlier: 0}
        then: {amount: adequacy_first, daily: false}
        because: The first violation in {rolling_months} months carries {adequacy_first}.
        reading: rolling_year
      - id: adequacy-later
        section: 37.2.4.2
        when: {rule: *adequacy, earlier: {at_least: 1}}
        then: {amount: adequacy_later, daily: false}
        because: After {earlier} in {rolling_months} months, a violation carries {adequacy_later}.
        reading: rolling_year
      - id: report-first
        section: 37.4.1.2(b)(i)
        when: {rule: *report, unit_penalties: 0}
        then: {amount: report_first, daily: false}
        because: The unit has had its warning this month, and no penalty in {rolling_months} months, so this carries {report_first}.
        reading: unit_ladder
      - id: report-second
        section: 37.4.1.2(b)(ii)
        when: {rule: *report, unit_penalties: 1}
        then: {amount: report_second, daily: false}
        because: The unit has had its warning this month, and one penalty in {rolling_months} months, so this carries {report_second}.
        reading: unit_ladder
      - id: report-later
        section: 37.4.1.2(b)(iii)
        when: {rule: *report, unit_penalties: {at_least: 2}}
        then: {amount: report_later, daily: false}
        because: >-
          The unit has had its warning this month, and {unit_penalties} penalties in {rolling_months} months, so this
          carries {report_later}.
        reading: unit_ladder
      - id: approval-first
        section: 37.4.2.2
        when: {rule: *approval, earlier: 0}
        then: {amount: approval_first, daily: false}
        because: The first unapproved Outage in {rolling_months} months carries {approval_first}.
        reading: rolling_year
      - id: approval-later
        section: 37.4.2.2
        when: {rule: *approval, earlier: {at_least: 1}}
        then: {amount: approval_later, daily: false}
        because: After {earlier} in {rolling_months} months, an unapproved Outage carries {approval_later}.
        reading: rolling_year
      - id: explanation-daily
        section: 37.4.3.2
        when: {rule: *explanation}
        then: {amount: explanation_daily, daily: true}
        because: A late explanation of a Forced Outage carries {explanation_daily} a day.
        reading: days
      - id: accuracy-first
        section: 37.5.1.2
        when: {rule: *accuracy, earlier: 0}
        then: {amount: accuracy_first, daily: false}
        because: The first violation in {rolling_months} months carries {accuracy_first}.
        reading: rolling_year
      - id: accuracy-second
        section: 37.5.1.2
        when: {rule: *accuracy, earlier: 1}
        then: {amount: accuracy_second, daily: false}
        because: The second violation in {rolling_months} months carries {accuracy_second}.
        reading: rolling_year
      - id: accuracy-later
        section: 37.5.1.2
        when: {rule: *accuracy, earlier: {at_least: 2}}
        then: {amount: accuracy_later, daily: false}
        because: After {earlier} in {rolling_months} months, a violation carries {accuracy_later}.
        reading: rolling_year
      - id: information-daily
        section: 37.6.1.2
        when: {rule: *information}
        then: {amount: information_daily, daily: true}
        because: Late information carries {information_daily} a day.
        reading: days
      - id: investigation-first
        section: 37.6.2.2
        when: {rule: *investigation, earlier: 0}
        then: {amount: investigation_first, daily: true}
        because: The first violation in {rolling_months} months carries {investigation_first} a day.
        reading: rolling_year
      - id: investigation-second
        section: 37.6.2.2
        when: {rule: *investigation, earlier: 1}
        then: {amount: investigation_second, daily: true}
        because: The second violation in {rolling_months} months carries {investigation_second} a day.
        reading: rolling_year
      - id: investigation-later
        section: 37.6.2.2
        when: {rule: *investigation, earlier: {at_least: 2}}
        then: {amount: investigation_later, daily: true}
        because: After {earlier} in {rolling_months} months, a violation carries {investigation_later} a day.
        reading: rolling_year
      - id: self-audit-daily
        section: 37.6.3.2
        when: {rule: *self_audit}
        then: {amount: self_audit_daily, daily: true}
        because: A late annual self-audit carries {self_audit_daily} a day.
        reading: self_audit
      - id: audit-first
        section: 37.6.3.2
        when: {rule: *audit, earlier: 0}
        then: {amount: audit_first, daily: true}
        because: The first violation in {rolling_months} months carries {audit_first} a day.
        reading: rolling_year
      - id: audit-second
        section: 37.6.3.2
        when: {rule: *audit, earlier: 1}
        then: {amount: audit_second, daily: true}
        because: The second violation in {rolling_months} months carries {audit_second} a day.
        reading: rolling_year
      - id: audit-later
        section: 37.6.3.2
        when: {rule: *audit, earlier: {at_least: 2}}
        then: {amount: audit_later, daily: true}
        because: After {earlier} in {rolling_months} months, a violation carries {audit_later} a day.
        reading: rolling_year
    usually: {earlier: 0, unit_penalties: 0}
    examples:
      - {name: a first order, given: {rule: *order}, gives: {amount: 5000, daily: false}}
      - {name: a second order, given: {rule: *order, earlier: 1}, gives: {amount: 10000}}
      - {name: load not curtailed, given: {rule: *curtailment}, gives: {amount: 10000}}
      - {name: poor maintenance, given: {rule: *maintenance}, gives: {amount: 10000}}
      - {name: first unavailable, given: {rule: *adequacy}, gives: {amount: 5000}}
      - {name: again unavailable, given: {rule: *adequacy, earlier: 1}, gives: {amount: 10000}}
      - {name: a unit's first penalty, given: {rule: *report, earlier: 5}, gives: {amount: 1000}}
      - {name: its second, given: {rule: *report, unit_penalties: 1}, gives: {amount: 2000}}
      - {name: its third, given: {rule: *report, unit_penalties: 2}, gives: {amount: 5000}}
      - {name: a first unapproved outage, given: {rule: *approval}, gives: {amount: 5000}}
      - {name: a second unapproved outage, given: {rule: *approval, earlier: 1}, gives: {amount: 10000}}
      - {name: a late explanation, given: {rule: *explanation, earlier: 3}, gives: {amount: 500, daily: true}}
      - {name: first inaccuracy, given: {rule: *accuracy}, gives: {amount: 2500}}
      - {name: second inaccuracy, given: {rule: *accuracy, earlier: 1}, gives: {amount: 5000}}
      - {name: third inaccuracy, given: {rule: *accuracy, earlier: 2}, gives: {amount: 10000}}
      - {name: late information, given: {rule: *information, earlier: 3}, gives: {amount: 500, daily: true}}
      - {name: first late to an investigation, given: {rule: *investigation}, gives: {amount: 1000, daily: true}}
      - {name: second late to an investigation, given: {rule: *investigation, earlier: 1}, gives: {amount: 2000, daily: true}}
      - {name: third late to an investigation, given: {rule: *investigation, earlier: 2}, gives: {amount: 5000, daily: true}}
      - {name: a second late self-audit, given: {rule: *self_audit, earlier: 1}, gives: {amount: 1000, daily: true}}
      - {name: first late to an audit, given: {rule: *audit}, gives: {amount: 1000, daily: true}}
      - {name: second late to an audit, given: {rule: *audit, earlier: 1}, gives: {amount: 2000, daily: true}}
      - {name: third late to an audit, given: {rule: *audit, earlier: 2}, gives: {amount: 5000, daily: true}}

  energy:
    title: Whether the Energy not delivered raises the amount
    match: all
    gives: {amount: money}
    rules:
      - id: energy-is-worth-less
        section: 37.2.1.2
        when: {rule: *order, energy_value: {at_most: so_far}}
        then: {amount: so_far}
        because: The Energy not delivered is worth {energy_value}, which is no more than {so_far}.
      - id: energy-is-worth-more
        section: 37.2.1.2
        when: {rule: *order, energy_value: {above: so_far, at_most: order_most}}
        then: {amount: energy_value}
        because: The Energy not delivered is worth {energy_value}, which is more than {so_far}.
      - id: energy-is-worth-too-much
        section: 37.2.1.2
        when: {rule: *order, energy_value: {above: order_most}}
        then: {amount: order_most}
        because: The Energy not delivered is worth {energy_value}, and one violation carries at most {order_most}.
    usually: {rule: *order, so_far: 5000}
    examples:
      - {name: no quantity, fires: []}
      - {name: worth the same, given: {energy_value: 5000}, gives: {amount: 5000}}
      - {name: a cent more, given: {energy_value: 5000.01}, gives: {amount: 5000.01}}
      - {name: at the most, given: {energy_value: 10000}, fires: [energy-is-worth-more]}
      - {name: a cent over it, given: {energy_value: 10000.01}, gives: {amount: 10000}}

  day_limit:
    title: The limit on a day's sanctions under 37.2
    match: all
    gives: {amount: money}
    rules:
      - id: within-the-day-limit
        section: 37.2.6
        when: {rule: *orders, so_far: {at_most: day_left}}
        then: {amount: so_far}
        because: Of the {day_most} allowed for one day, {day_left} is left, which covers it.
      - id: cut-to-the-day-limit
        section: 37.2.6
        when: {rule: *orders, so_far: {above: day_left}}
        then: {amount: day_left}
        because: Of the {day_most} allowed for one day, only {day_left} is left.
        reading: day_limit
    usually: {rule: *curtailment, so_far: 10000}
    examples:
      - {name: the whole limit, given: {day_left: 10000}, gives: {amount: 10000}}
      - {name: a cent less, given: {day_left: 9999.99}, gives: {amount: 9999.99}}
      - {name: another section, given: {rule: *approval, day_left: 0}, fires: []}

  emergency:
    title: Tripling in a System Emergency
    match: all
    gives: {factor: integer}
    rules:
      - id: order-in-an-emergency
        section: 37.2.5
        when: {rule: *orders, system_emergency: true, enhancement: [unknown, approved]}
        then: {factor: order_emergency_factor}
        because: A System Emergency existed, so the amount is multiplied by {order_emergency_factor}.
      - id: enhancement-declined
        section: 37.2.5
        when: {rule: *orders, system_emergency: true, enhancement: declined}
        then: {factor: 1}
        because: A System Emergency existed, but FERC did not approve the enhancement.
      - id: outage-in-an-emergency
        section: 37.4.4
        when: {rule: *outages, system_emergency: true}
        then: {factor: outage_emergency_factor}
        because: It occurred in a System Emergency, so the amount is multiplied by {outage_emergency_factor}.
    usually: {rule: *order, system_emergency: true}
    examples:
      - {name: an order, gives: {factor: 3}}
      - {name: no emergency, given: {system_emergency: false}, fires: []}
      - {name: declined by FERC, given: {enhancement: declined}, gives: {factor: 1}}
      - {name: an outage, given: {rule: *explanation}, gives: {factor: 3}}
      - {name: information is never tripled, given: {rule: *information}, fires: []}

  approval:
    title: Whether a tripled amount waits for FERC
    match: all
    gives: {waits: boolean}
    rules:
      - id: enhancement-needs-approval
        section: 37.2.5
        when: {rule: *orders, day_total: {above: day_most}, enhancement: unknown}
        then: {waits: true}
        because: Tripling takes the day to {day_total}, above {day_most}, so it is not levied until FERC approves.
      - id: enhancement-approved
        section: 37.2.5
        when: {rule: *orders, enhancement: approved}
        then: {waits: false}
        because: FERC approved the enhancement.
    usually: {rule: *order, day_total: 10000.01}
    examples:
      - {name: at the limit, given: {day_total: 10000}, fires: []}
      - {name: a cent over, gives: {waits: true}}
      - {name: approved, given: {enhancement: approved}, gives: {waits: false}}
      - {name: an outage needs none, given: {rule: *approval}, fires: []}

  remarks:
    title: What else the result rests on
    match: all
    rules:
      - id: emergency-not-stated
        section: 37.2.5
        when: [{rule: *orders, system_emergency: unknown}, {rule: *outages, system_emergency: unknown}]
        because: No System Emergency is recorded. One would enhance the amount.
        reading: unstated
      - id: instruction-not-stated
        section: 37.2.5
        when: {rule: *orders, manual_instruction: unknown}
        because: This assumes that CAISO issued a separate, non-automated Dispatch Instruction.
        reading: unstated
      - id: emergency-is-no-excuse
        section: 37.9.2.3
        when: {rule: *orders, excuse: emergency}
        because: An emergency does not excuse acting against an operating order.
      - id: some-days-excused
        section: 37.9.2
        when: {rule: *daily, excused_days: {at_least: 1}}
        because: "Days excused, and not charged: {excused_days}."
      - id: some-days-tolled
        section: 37.6.4
        when: {rule: [*information, *investigation, *audit, *self_audit], tolled_days: {at_least: 1}}
        because: "Days tolled while FERC reviewed the obligation, and not charged: {tolled_days}."
    usually: {rule: *order, system_emergency: false, manual_instruction: true, tolled_days: 0}
    examples:
      - {name: all stated, fires: []}
      - {name: no word of an emergency, given: {system_emergency: null}, fires: [emergency-not-stated]}
      - {name: no word of an instruction, given: {manual_instruction: null}, fires: [instruction-not-stated]}
      - {name: an emergency pleaded, given: {excuse: emergency}, fires: [emergency-is-no-excuse]}
      - {name: a day excused, given: {rule: *audit, excused_days: 1}, fires: [some-days-excused]}
      - {name: a day tolled, given: {rule: *audit, tolled_days: 1}, fires: [some-days-tolled]}
