pack: audit_candidates
version: 1
title: Leads for choosing whom to audit
edition: Section 30.11 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  leads: >-
    The tariff lets staff audit any automated request at any time, and does not say how to choose. These are the
    service's own screens. They are leads, not violations, and an operator can change their settings.

parameters:
  frequent_days: {type: integer, value: 10, limits: [1, 366], section: 30.11.3.5(a), reading: leads}
  near_threshold_percent: {type: number, value: 99, limits: [1, 100], section: 30.11.3.5(a), reading: leads}
  habit_requests: {type: integer, value: 3, limits: [1, 1000], section: 30.11.3.5(a), reading: leads}
  habit_percent: {type: number, value: 80, limits: [1, 100], section: 30.11.3.5(a), reading: leads}
  fewest_peers: {type: integer, value: 2, limits: [1, 100], section: 30.11.3.5(a), reading: leads}
  above_peers_percent: {type: number, value: 20, limits: [1, 1000], section: 30.11.3.5(a), reading: leads}

facts:
  days_with_requests: integer
  screened: integer
  at_threshold: integer
  percent_at_threshold: {type: number, optional: true}
  percent_above_peers: {type: number, optional: true}  # on its worst day; unknown with too few peers
  worst_day: {type: date, optional: true}
  earlier_failures: integer
  requests_while_barred: integer

decisions:
  leads:
    title: Why a coordinator's requests for a resource may be worth an audit
    match: all
    gives: {points: integer}
    rules:
      - id: requested-while-barred
        section: 30.11.3.5(c)
        when: {requests_while_barred: {above: 0}}
        then: {points: 5}
        because: The market took {requests_while_barred} of its requests while it was suspended.
        reading: leads
      - id: far-above-peers
        section: 30.11.3.5(a)
        when: {percent_above_peers: {at_least: above_peers_percent}}
        then: {points: 4}
        because: For {worst_day} it implied a fuel price {percent_above_peers}% above the median of other coordinators in its region.
        reading: leads
      - id: always-at-the-threshold
        section: 30.11.3.5(a)
        when: {screened: {at_least: habit_requests}, percent_at_threshold: {at_least: habit_percent}}
        then: {points: 3}
        because: "{at_threshold} of its {screened} screened requests were at or above {near_threshold_percent}% of the threshold."
        reading: leads
      - id: failed-before
        section: 30.11.3.5(a)
        when: {earlier_failures: {above: 0}}
        then: {points: 2}
        because: "The coordinator has failed an audit before. Determinations that stand: {earlier_failures}."
        reading: leads
      - id: frequent-requests
        section: 30.11.3.5(a)
        when: {days_with_requests: {at_least: frequent_days}}
        then: {points: 1}
        because: It made requests for {days_with_requests} Trading Days of the period.
        reading: leads
    usually: {days_with_requests: 9, screened: 3, at_threshold: 0, earlier_failures: 0, requests_while_barred: 0}
    examples:
      - {name: just under each screen, given: {percent_at_threshold: 79.9, percent_above_peers: 19.9}, fires: []}
      - {name: ten days, given: {days_with_requests: 10}, fires: [frequent-requests]}
      - {name: four in five, given: {percent_at_threshold: 80}, fires: [always-at-the-threshold]}
      - {name: too few to be a habit, given: {percent_at_threshold: 100, screened: 2}, fires: []}
      - {name: a fifth above its peers, given: {percent_above_peers: 20}, fires: [far-above-peers]}
      - {name: an earlier failure, given: {earlier_failures: 1}, fires: [failed-before]}
      - {name: barred, given: {requests_while_barred: 1}, fires: [requested-while-barred]}
