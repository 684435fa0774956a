# The section's numbers are stated once, as the parameters of multi_stage_registration. Those in the examples here
# govern nothing.
pack: multi_stage
version: 1
title: Multi-Stage Generating Resources
edition: Section 27.8 of the Fifth Replacement Electronic Tariff
effective: {starts: null}  # open start: our texts give no date

readings:
  initial: The initial configuration is the one that a transition leaves, so the limit holds for each configuration.

facts:
  configurations: integer
  upward_transitions: integer
  downward_transitions: integer
  ramp_segments: integer
  reserve_ramp_segments: {type: integer, optional: true}
  regulation_ramp_segments: {type: integer, optional: true}
  new_value: number
  lowest_minor: number
  highest_minor: number
  days_of_notice: integer
  days_since_change: {type: integer, optional: true}
  # Each of these is the parameter of the same name in multi_stage_registration.
  fewest_configurations: integer
  most_configurations: integer
  most_unrestricted_configurations: integer
  most_transitions: integer
  fewest_ramp_segments: integer
  most_ramp_segments: integer
  lead_days: integer
  waiting_days: integer

decisions:
  configuration:
    title: What is wrong with a registered configuration
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: number-of-configurations
        section: 27.8.1
        when: {configurations: [{below: fewest_configurations}, {above: most_configurations}]}
        then: {verdict: difference}
        because: >-
          A resource must have {fewest_configurations} to {most_configurations} configurations, and this one has
          {configurations}.
      - id: too-many-transitions
        section: 27.8.2
        when:
          - {configurations: {above: most_unrestricted_configurations}, upward_transitions: {above: most_transitions}}
          - {configurations: {above: most_unrestricted_configurations}, downward_transitions: {above: most_transitions}}
        then: {verdict: difference}
        because: >-
          With {configurations} configurations, each may have {most_transitions} transitions each way. This one has
          {upward_transitions} up and {downward_transitions} down.
        reading: initial
      - id: ramp-segments
        section: 27.8.2
        when:
          - {ramp_segments: &outside [{below: fewest_ramp_segments}, {above: most_ramp_segments}]}
          - {reserve_ramp_segments: *outside}
          - {regulation_ramp_segments: *outside}
        then: {verdict: difference}
        because: Each ramp rate must have {fewest_ramp_segments} to {most_ramp_segments} segments.
    usually:
      configurations: 7
      upward_transitions: 2
      downward_transitions: 2
      ramp_segments: 2
      fewest_configurations: 2
      most_configurations: 10
      most_unrestricted_configurations: 6
      most_transitions: 2
      fewest_ramp_segments: 1
      most_ramp_segments: 2
    examples:
      - {name: two each way, fires: []}
      - {name: one configuration, given: {configurations: 1}, fires: [number-of-configurations]}
      - {name: two, given: {configurations: 2}, fires: []}
      - {name: ten, given: {configurations: 10}, fires: []}
      - {name: eleven, given: {configurations: 11}, fires: [number-of-configurations]}
      - {name: six with many, given: {configurations: 6, upward_transitions: 5, downward_transitions: 5}, fires: []}
      - {name: three up, given: {upward_transitions: 3}, fires: [too-many-transitions]}
      - {name: three down, given: {downward_transitions: 3}, fires: [too-many-transitions]}
      - {name: one segment, given: {ramp_segments: 1}, fires: []}
      - {name: no segment, given: {ramp_segments: 0}, fires: [ramp-segments]}
      - {name: three for reserve, given: {reserve_ramp_segments: 3}, fires: [ramp-segments]}
      - {name: three for regulation, given: {regulation_ramp_segments: 3}, fires: [ramp-segments]}

  minor:
    title: Whether a change of Transition Time or Ramp Rate is too small to count
    match: all
    gives:
      verdict: {choices: [compliant]}
    rules:
      - id: not-material
        section: 27.8.3(2)
        when: {new_value: {at_least: lowest_minor, at_most: highest_minor}}
        then: {verdict: compliant}
        because: The new value of {new_value} is from {lowest_minor} to {highest_minor}, so the change is not material.
    usually:
      lowest_minor: 15
      highest_minor: 60
    examples:
      - {name: half, given: {new_value: 15}, fires: [not-material]}
      - {name: less than half, given: {new_value: 14.99}, fires: []}
      - {name: double, given: {new_value: 60}, fires: [not-material]}
      - {name: more than double, given: {new_value: 60.01}, fires: []}

  change:
    title: What is wrong with the timing of a change
    match: all
    gives:
      verdict: {choices: [difference, lead]}
    rules:
      - id: short-notice
        section: 27.8.1
        when: {days_of_notice: {below: lead_days}}
        then: {verdict: difference}
        because: The change needs {lead_days} days' notice, and had {days_of_notice}.
      - id: too-soon
        section: 27.8.3
        when: {days_since_change: {below: waiting_days}}
        then: {verdict: difference}
        because: Changes must be {waiting_days} days apart, and these are {days_since_change}.
    usually:
      days_of_notice: 16
      days_since_change: 60
      lead_days: 16
      waiting_days: 60
    examples:
      - {name: just in time, fires: []}
      - {name: a day short, given: {days_of_notice: 15}, fires: [short-notice]}
      - {name: a day too soon, given: {days_since_change: 59}, fires: [too-soon]}
