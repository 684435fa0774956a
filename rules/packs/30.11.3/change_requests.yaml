pack: change_requests
version: 1
title: Reference Level Change Requests
edition: Section 30.11 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  bar: >-
    A suspension bars one coordinator's automated requests for one resource. Manual requests and after-market
    recovery stay open. Where suspensions overlap, the one that ends last is named.

facts:
  coordinates_resource: boolean
  suspended: boolean
  suspension_case: {type: text, optional: true}
  suspension_escalated: {type: boolean, optional: true}
  suspension_ends: {type: instant, optional: true}

decisions:
  standing_to_file:
    title: Whether a coordinator may submit automated requests for a resource
    match: all
    rules:
      - id: barred-after-a-failed-audit
        section: 30.11.3.5(c)(1)
        when: {suspended: true, suspension_ends: known, suspension_escalated: false}
        because: Case {suspension_case} bars automated requests for this resource until {suspension_ends}.
        reading: bar
      - id: barred-after-a-further-failed-audit
        section: 30.11.3.5(c)(2)
        when: {suspended: true, suspension_ends: known, suspension_escalated: true}
        because: Case {suspension_case}, a further failure, bars automated requests for this resource until {suspension_ends}.
        reading: bar
      - id: barred-while-adr-is-pending
        section: 30.11.3.5(b)
        when: {suspended: true, suspension_ends: unknown}
        because: Case {suspension_case} bars automated requests for this resource, with no end date while ADR is pending.
        reading: bar
      - id: not-the-resources-coordinator
        section: 30.11.3.1
        when: {coordinates_resource: false}
        because: The resource is not assigned to this Scheduling Coordinator on that day.
    usually: {coordinates_resource: true, suspended: true, suspension_ends: 2026-02-13T14:00:00-08:00}
    examples:
      - {name: in good standing, given: {suspended: false}, fires: []}
      - {name: a first failure, given: {suspension_escalated: false}, fires: [barred-after-a-failed-audit]}
      - {name: a later failure, given: {suspension_escalated: true}, fires: [barred-after-a-further-failed-audit]}
      - {name: in ADR, given: {suspension_ends: null}, fires: [barred-while-adr-is-pending]}
      - {name: another's resource, given: {suspended: false, coordinates_resource: false}, fires: [not-the-resources-coordinator]}
