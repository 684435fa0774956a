pack: default_paths
version: 1
title: Default competitive path designations
edition: The later edition of Section 39
effective: {starts: null}  # open start: our texts give no date

readings:
  instances: >-
    An instance is an hour in which the constraint was binding when tested. An hour that the table does not list was not
    one.

parameters:
  trading_days: {type: integer, value: 60, limits: [1, 3660], section: 39.7.3.1}
  fewest_hours: {type: integer, value: 10, limits: [1, 100000], section: 39.7.3.1(1)}
  competitive_share: {type: number, value: 75, limits: [0, 100], section: 39.7.3.1(2)}  # percent
  update_days: {type: integer, value: 7, section: 39.7.3}

facts:
  path_15_or_26: boolean
  sufficient_data: boolean
  congested_hours: integer
  competitive_percent: {type: number, optional: true}
  days_since_update: {type: integer, optional: true}

decisions:
  designation:
    title: A constraint's default designation
    match: first
    gives:
      designation: {choices: [competitive, non_competitive]}
    rules:
      - id: path-lacks-data
        section: 39.7.3.3, 39.7.3.4
        when: {path_15_or_26: true, sufficient_data: false}
        then: {designation: competitive}
        because: Where CAISO lacks sufficient data, Path 15 and Path 26 are competitive.
      - id: other-lacks-data
        section: 39.7.3.1, 39.7.3.2
        when: {sufficient_data: false}
        then: {designation: non_competitive}
        because: Where CAISO lacks sufficient data, the constraint is non-competitive.
      - id: path-seldom-congested
        section: 39.7.3.3, 39.7.3.4
        when: {path_15_or_26: true, congested_hours: {below: fewest_hours}}
        then: {designation: competitive}
        because: With fewer than {fewest_hours} congested hours, Path 15 and Path 26 are competitive.
        reading: instances
      - id: other-seldom-congested
        section: 39.7.3.1, 39.7.3.2
        when: {congested_hours: {below: fewest_hours}}
        then: {designation: non_competitive}
        because: With fewer than {fewest_hours} congested hours, the constraint is non-competitive.
        reading: instances
      - id: mostly-competitive
        section: 39.7.3.1 to 39.7.3.4
        when: {competitive_percent: {at_least: competitive_share}}
        then: {designation: competitive}
        because: It was congested in {fewest_hours} hours or more, and competitive in at least {competitive_share}% of them.
        reading: instances
      - id: too-seldom-competitive
        section: 39.7.3.1 to 39.7.3.4
        when: {competitive_percent: {below: competitive_share}}
        then: {designation: non_competitive}
        because: It was congested in {fewest_hours} hours or more, and competitive in under {competitive_share}% of them.
        reading: instances
    usually: {path_15_or_26: false, sufficient_data: true, congested_hours: 10, competitive_percent: 75}
    examples:
      - {name: both conditions just met, gives: {designation: competitive}}
      - {name: an hour short, given: {congested_hours: 9}, gives: {designation: non_competitive}}
      - {name: just under the share, given: {competitive_percent: 74.99}, gives: {designation: non_competitive}}
      - {name: no data, given: {sufficient_data: false}, gives: {designation: non_competitive}}
      - {name: Path 15 an hour short, given: {path_15_or_26: true, congested_hours: 9}, gives: {designation: competitive}}
      - {name: Path 15 with no data, given: {path_15_or_26: true, sufficient_data: false}, fires: [path-lacks-data]}

  update:
    title: Whether the designations were updated too late
    match: all
    rules:
      - id: updated-late
        section: 39.7.3
        when: {days_since_update: {above: update_days}}
        because: The update came {days_since_update} days after the last, and one is due every {update_days} days.
    examples:
      - {name: a week, given: {days_since_update: 7}, fires: []}
      - {name: a day more, given: {days_since_update: 8}, fires: [updated-late]}
