pack: scarcity_values
version: 1
title: Scarcity Reserve Demand Curve Values
edition: Section 27 of the Fifth Replacement tariff
effective: {starts: null}  # open start: our texts give no date

readings:
  sub_regions: >-
    The text gives the two higher steps for the Expanded System Region alone. Its table gives the same values for the
    System Region and each Sub-Region, and is followed.

parameters:
  regulation_up_percent: {type: number, value: 20, section: 27.1.2.3.4}
  spinning_percent: {type: number, value: 10, section: 27.1.2.3.3}
  non_spinning_first_mw: {type: number, value: 70, section: 27.1.2.3.2}
  non_spinning_second_mw: {type: number, value: 210, section: 27.1.2.3.2}
  non_spinning_first_percent: {type: number, value: 50, section: 27.1.2.3.2}
  non_spinning_second_percent: {type: number, value: 60, section: 27.1.2.3.2}
  non_spinning_third_percent: {type: number, value: 70, section: 27.1.2.3.2}
  regulation_down_first_mw: {type: number, value: 32, section: 27.1.2.3.1}
  regulation_down_second_mw: {type: number, value: 84, section: 27.1.2.3.1}
  regulation_down_first_percent: {type: number, value: 50, section: 27.1.2.3.1}
  regulation_down_second_percent: {type: number, value: 60, section: 27.1.2.3.1}
  regulation_down_third_percent: {type: number, value: 70, section: 27.1.2.3.1}

facts:
  service: {choices: [regulation_up, regulation_down, spinning_reserve, non_spinning_reserve]}
  region: {choices: [expanded_system, system, sub_region], optional: true}
  shortage_mw: number

decisions:
  curve:
    title: The share of the maximum Energy Bid price that a shortage brings
    match: first
    gives: {percent: number}
    rules:
      - id: no-shortage
        section: 27.1.2.3
        when: {shortage_mw: {at_most: 0}}
        then: {percent: 0}
        because: Supply is sufficient, so no scarcity value applies.
      - id: regulation-up
        section: 27.1.2.3.4
        when: {service: regulation_up}
        then: {percent: regulation_up_percent}
        because: Any shortage of Regulation Up brings {regulation_up_percent}%.
      - id: spinning
        section: 27.1.2.3.3
        when: {service: spinning_reserve}
        then: {percent: spinning_percent}
        because: Any shortage of Spinning Reserve brings {spinning_percent}%.
      - id: non-spinning-first-step
        section: 27.1.2.3.2
        when: {service: non_spinning_reserve, shortage_mw: {at_most: non_spinning_first_mw}}
        then: {percent: non_spinning_first_percent}
        because: Non-Spinning Reserve is {shortage_mw} MW short, which is at most {non_spinning_first_mw} MW.
      - id: non-spinning-second-step
        section: 27.1.2.3.2
        when: {service: non_spinning_reserve, shortage_mw: {at_most: non_spinning_second_mw}}
        then: {percent: non_spinning_second_percent}
        because: >-
          Non-Spinning Reserve is {shortage_mw} MW short, which is above {non_spinning_first_mw} MW and at most
          {non_spinning_second_mw} MW.
      - id: non-spinning-third-step
        section: 27.1.2.3.2
        when: {service: non_spinning_reserve}
        then: {percent: non_spinning_third_percent}
        because: Non-Spinning Reserve is {shortage_mw} MW short, which is above {non_spinning_second_mw} MW.
      - id: regulation-down-first-step
        section: 27.1.2.3.1
        when: {service: regulation_down, shortage_mw: {at_most: regulation_down_first_mw}}
        then: {percent: regulation_down_first_percent}
        because: Regulation Down is {shortage_mw} MW short, which is at most {regulation_down_first_mw} MW.
      - id: regulation-down-second-step
        section: 27.1.2.3.1
        when: {service: regulation_down, shortage_mw: {at_most: regulation_down_second_mw}}
        then: {percent: regulation_down_second_percent}
        because: >-
          Regulation Down is {shortage_mw} MW short, which is above {regulation_down_first_mw} MW and at most
          {regulation_down_second_mw} MW.
      - id: regulation-down-third-step
        section: 27.1.2.3.1
        when: {service: regulation_down}
        then: {percent: regulation_down_third_percent}
        because: Regulation Down is {shortage_mw} MW short, which is above {regulation_down_second_mw} MW.
    usually: {service: non_spinning_reserve, shortage_mw: 1}
    examples:
      - {name: no shortage, given: {shortage_mw: 0}, gives: {percent: 0}}
      - {name: Regulation Up, given: {service: regulation_up}, gives: {percent: 20}}
      - {name: Spinning Reserve, given: {service: spinning_reserve}, gives: {percent: 10}}
      - {name: 70 MW, given: {shortage_mw: 70}, gives: {percent: 50}}
      - {name: 210 MW, given: {shortage_mw: 210}, gives: {percent: 60}}
      - {name: past 210 MW, given: {shortage_mw: 210.01}, gives: {percent: 70}}
      - {name: 32 MW down, given: {service: regulation_down, shortage_mw: 32}, gives: {percent: 50}}
      - {name: 84 MW down, given: {service: regulation_down, shortage_mw: 84}, gives: {percent: 60}}
      - {name: past 84 MW down, given: {service: regulation_down, shortage_mw: 84.01}, gives: {percent: 70}}

  regions:
    title: Where the value rests on the table alone
    match: all
    rules:
      - id: higher-step-in-a-sub-region
        section: 27.1.2.3
        when:
          - {region: [system, sub_region], service: non_spinning_reserve, shortage_mw: {above: non_spinning_first_mw}}
          - {region: [system, sub_region], service: regulation_down, shortage_mw: {above: regulation_down_first_mw}}
        because: The shortage is not that of the Expanded System Region, and the same step applies.
        reading: sub_regions
    usually: {service: regulation_down, region: sub_region}
    examples:
      - {name: the first step, given: {shortage_mw: 32}, fires: []}
      - {name: the second, given: {shortage_mw: 33}, fires: [higher-step-in-a-sub-region]}
