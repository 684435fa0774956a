pack: document_leads
version: 1
title: Leads about an audit's documents
edition: Section 30.11 as filed in 2020
effective: {starts: null}  # open start: our text gives no date

readings:
  leads: >-
    The tariff has staff review a coordinator's documents, and does not say what should make them look twice. These are
    the service's own screens. A lead is not a finding and changes no test's result. An operator can change their settings.

parameters:
  file_clock_minutes: {type: integer, value: 15, limits: [0, 10080], section: 30.11.3.5(a), reading: leads}
  # A time with no zone is read as Pacific. If it was really UTC, that makes it up to 8 hours too late.
  file_clock_minutes_without_zone: {type: integer, value: 495, limits: [0, 10080], section: 30.11.3.5(a), reading: leads}
  same_wording_percent: {type: integer, value: 75, limits: [1, 100], section: 30.11.3.5(a), reading: leads}
  package_days: {type: integer, value: 4, limits: [0, 31], section: 30.11.3.5(a), reading: leads}
  series_documents: {type: integer, value: 10, limits: [3, 100000], section: 30.11.3.5(a), reading: leads}
  most_sharing_a_reference: {type: integer, value: 3, limits: [2, 100], section: 30.11.3.5(a), reading: leads}
  far_from_index_percent: {type: number, value: 50, limits: [1, 10000], section: 30.11.3.5(a), reading: leads}
  far_from_index_dollars: {type: money, value: 1, limits: [0, 1000], section: 30.11.3.5(a), reading: leads}
  oldest_index_days: {type: integer, value: 3, limits: [0, 31], section: 30.11.3.5(a), reading: leads}

facts:
  file_read: {type: boolean, optional: true}  # whether the file has been read yet
  request: {type: text, optional: true}
  # The file's own dates
  submitted_at: {type: instant, optional: true}
  file_date: {type: text, optional: true}  # in words
  happening: {choices: [created, modified, photographed, sent], optional: true}
  zone_given: {type: boolean, optional: true}
  minutes_later: {type: integer, optional: true}  # than the request
  held_by_then: {type: boolean, optional: true}  # the service had the file, or its hash, when the request was made
  stated_as_later: {type: boolean, optional: true}  # it is stated as made after the request, on the file's own day or later
  # One document against another
  figures_found: boolean  # a price, a date or a reference was read in it
  others_left_uncompared: boolean  # some documents could not be compared with it
  other_document: {type: text, optional: true}
  wording_percent: {type: integer, optional: true}
  pricing: {choices: [identical, different, absent], optional: true}
  dating: {choices: [identical, different, absent], optional: true}
  timing: {choices: [identical, different, absent], optional: true}
  reference: {choices: [identical, different, absent], optional: true}
  hub: {choices: [identical, different, absent], optional: true}
  differences: {type: text, optional: true}
  price_count: {type: integer, optional: true}
  alike_documents: integer  # the coordinator's files with just this wording
  days_around_a_day_off: {type: integer, optional: true}  # the span of the dates that differ, if one is no Business Day
  # The hub
  region: {type: text, optional: true}
  resource_hub: {type: text, optional: true}
  document_hub: {type: text, optional: true}
  hub_source: {type: text, optional: true}
  delivery_point: {choices: [identical, different, unclear], optional: true}
  # The price
  trading_day: {type: date, optional: true}
  basis: {choices: [commodity, delivered], optional: true}
  price: {type: money, optional: true}
  index: {type: money, optional: true}
  index_days_old: {type: integer, optional: true}
  dollars_apart: {type: money, optional: true}
  percent_apart: {type: number, optional: true}  # unknown if the index is zero
  side: {choices: [above, below], optional: true}

decisions:
  file_dates:
    title: The file's own dates are later than the request
    match: first
    gives: &outcome
      outcome: {choices: [lead, nothing_seen, not_checked]}
      innocent_explanation: {type: text, optional: true}  # with no closing full stop
    rules:
      - id: dates-of-no-request
        section: 30.11.3.5(a)
        when: {request: unknown}
        then: {outcome: not_checked}
        because: The document is not tested for any request.
      - id: held-by-the-request
        section: 30.11.3.5(a)
        when: {held_by_then: true}
        then: {outcome: nothing_seen}
        because: The service had this very file, or its hash, by the time of {request}.
      - id: dates-not-read
        section: 30.11.3.5(a)
        when: {file_read: false}
        then: {outcome: not_checked}
        because: The file has not been read yet.
      - id: no-file-dates
        section: 30.11.3.5(a)
        when: {minutes_later: unknown}
        then: {outcome: not_checked}
        because: No date was found in the file's own properties.
      - id: file-in-time
        section: 30.11.3.5(a)
        when: {minutes_later: {at_most: file_clock_minutes}}
        then: {outcome: nothing_seen}
        because: "{file_date}. That is no more than {file_clock_minutes} minutes after {request}, if it is after it at all."
        reading: leads
      - id: stated-as-later
        section: 30.11.3.5(a)
        when: {stated_as_later: true}
        then: {outcome: nothing_seen}
        because: "{file_date}. The document is stated as made after {request}, so the documentation tests already weigh that."
        reading: leads
      - id: file-zone-decides
        section: 30.11.3.5(a)
        when: {zone_given: false, minutes_later: {at_most: file_clock_minutes_without_zone}}
        then: {outcome: not_checked}
        because: "{file_date}. Whether that is after {request}, submitted on {submitted_at}, depends on the zone."
        reading: leads
      - id: mail-sent-later
        section: 30.11.3.5(a)
        when: {happening: sent}
        then:
          outcome: lead
          innocent_explanation: >-
            An earlier mail may have been forwarded for the audit, or a price agreed by telephone may have been confirmed
            afterwards. The sender's clock may be wrong
        because: "{file_date}, after {request} was submitted on {submitted_at}."
        reading: leads
      - id: file-changed-later
        section: 30.11.3.5(a)
        when: {happening: modified}
        then:
          outcome: lead
          innocent_explanation: >-
            Saving, signing, turning or redacting a file changes this date, even if no figure changes. So does adding later
            deals to a running log. The computer's clock may be wrong
        because: "{file_date}, after {request} was submitted on {submitted_at}."
        reading: leads
      - id: file-made-later
        section: 30.11.3.5(a)
        when: {minutes_later: known}
        then:
          outcome: lead
          innocent_explanation: >-
            An earlier paper, screen or mail may have been scanned, photographed, printed or exported for the audit. The
            device's clock may be wrong
        because: "{file_date}, after {request} was submitted on {submitted_at}."
        reading: leads
    usually: {request: request 12, file_read: true, held_by_then: false, stated_as_later: false, zone_given: true, happening: created}
    examples:
      - {name: no request, given: {request: null}, fires: [dates-of-no-request]}
      - {name: lodged with the request, given: {held_by_then: true, minutes_later: 9000}, fires: [held-by-the-request]}
      - {name: not read yet, given: {file_read: false}, fires: [dates-not-read]}
      - {name: a text file, fires: [no-file-dates]}
      - {name: a clock a quarter of an hour fast, given: {minutes_later: 15}, fires: [file-in-time]}
      - {name: a minute more, given: {minutes_later: 16}, fires: [file-made-later]}
      - {name: an invoice that is stated as later, given: {minutes_later: 9000, stated_as_later: true}, fires: [stated-as-later]}
      - {name: a time that may be UTC, given: {minutes_later: 495, zone_given: false}, fires: [file-zone-decides]}
      - {name: too late even for UTC, given: {minutes_later: 496, zone_given: false}, fires: [file-made-later]}
      - {name: a later mail, given: {minutes_later: 16, happening: sent}, fires: [mail-sent-later]}
      - {name: saved again, given: {minutes_later: 16, happening: modified}, fires: [file-changed-later]}

  near_repeat:
    title: It nearly repeats another document, with a different price or date
    match: first
    gives: *outcome
    rules:
      - id: repeat-not-read
        section: 30.11.3.5(a)
        when: {file_read: false}
        then: {outcome: not_checked}
        because: The file has not been read yet.
      - id: repeat-without-figures
        section: 30.11.3.5(a)
        when: {figures_found: false}
        then: {outcome: not_checked}
        because: No price, date or reference could be read in the file.
      - id: repeat-partly-checked
        section: 30.11.3.5(a)
        when: {other_document: unknown, others_left_uncompared: true}
        then: {outcome: not_checked}
        because: >-
          No repeat was seen, but not all of the coordinator's other documents were compared. Some have no text, or too
          many are alike.
      - id: no-repeat
        section: 30.11.3.5(a)
        when: [{other_document: unknown}, {wording_percent: {below: same_wording_percent}}]
        then: {outcome: nothing_seen}
        because: No other document of the coordinator's looks like the same one with its price or date changed.
        reading: leads
      - id: another-deal
        section: 30.11.3.5(a)
        when: [{reference: different}, {reference: absent, hub: different}, {reference: absent, pricing: different, timing: different}]
        then: {outcome: nothing_seen}
        because: "{other_document} is another deal on the same form: it has its own reference, hub or time of day."
        reading: leads
      - id: days-of-one-package
        section: 30.11.3.5(a)
        when: {pricing: identical, days_around_a_day_off: {at_most: package_days}}
        then: {outcome: nothing_seen}
        because: "{other_document} prices another day of the same weekend or holiday package."
        reading: leads
      - id: same-reference-changed
        section: 30.11.3.5(a)
        when: [{reference: identical, pricing: different}, {reference: identical, dating: different}]
        then:
          outcome: lead
          innocent_explanation: >-
            The supplier may have corrected or reissued the document, or may use one reference for several deliveries
        because: It has the reference of {other_document} and {wording_percent}% of its wording. {differences}
        reading: leads
      - id: same-dates-another-price
        section: 30.11.3.5(a)
        when: {dating: identical, pricing: different}
        then:
          outcome: lead
          innocent_explanation: >-
            The supplier may have quoted again as the market moved, priced a second lot, or corrected a mistake. A scan may
            have been misread
        because: It has the dates of {other_document} and {wording_percent}% of its wording. {differences}
        reading: leads
      - id: a-price-recurs-in-a-series
        section: 30.11.3.5(a)
        when: {reference: absent, dating: different, price_count: 1, alike_documents: {at_least: series_documents}}
        then: {outcome: nothing_seen}
        because: Among {alike_documents} documents on one form, a single price can be expected to come up again.
        reading: leads
      - id: same-price-another-date
        section: 30.11.3.5(a)
        when: [{pricing: identical, dating: different}, {pricing: identical, dating: identical, timing: different}]
        then:
          outcome: lead
          innocent_explanation: >-
            The price may be fixed by a contract, or may not have moved. The same document may have been sent or printed
            twice. A scan may have been misread
        because: It has the prices of {other_document} and {wording_percent}% of its wording. {differences}
        reading: leads
      - id: same-form-only
        section: 30.11.3.5(a)
        when: {other_document: known}
        then: {outcome: nothing_seen}
        because: "{other_document} is a plain copy, or another day's deal on the same form."
        reading: leads
    usually: &pair
      {file_read: true, figures_found: true, others_left_uncompared: false, other_document: quote.pdf, wording_percent: 75,
       pricing: identical, dating: identical,
       timing: absent, reference: absent, hub: identical, price_count: 1, alike_documents: 2}
    examples:
      - {name: not read yet, given: {file_read: false}, fires: [repeat-not-read]}
      - {name: a page of noise, given: {figures_found: false}, fires: [repeat-without-figures]}
      - {name: others have no text, given: {other_document: null, others_left_uncompared: true}, fires: [repeat-partly-checked]}
      - {name: nothing like it, given: {other_document: null}, fires: [no-repeat]}
      - {name: another supplier's wording, given: {wording_percent: 74, pricing: different}, fires: [no-repeat]}
      - {name: only the price differs, given: {pricing: different}, fires: [same-dates-another-price]}
      - {name: only the date differs, given: {dating: different}, fires: [same-price-another-date]}
      - {name: only the time differs, given: {timing: different}, fires: [same-price-another-date]}
      - {name: a plain copy, fires: [same-form-only]}
      - {name: daily quotes on one form, given: {pricing: different, dating: different}, fires: [same-form-only]}
      - {name: a second quote later that day, given: {pricing: different, timing: different}, fires: [another-deal]}
      - {name: a quote for another hub, given: {pricing: different, hub: different}, fires: [another-deal]}
      - {name: another invoice number, given: {pricing: different, reference: different}, fires: [another-deal]}
      - {name: one number and two deals, given: {pricing: different, dating: different, reference: identical}, fires: [same-reference-changed]}
      - {name: a long weekend, given: {dating: different, days_around_a_day_off: 4}, fires: [days-of-one-package]}
      - {name: longer than a package, given: {dating: different, days_around_a_day_off: 5}, fires: [same-price-another-date]}
      - {name: ten on one form, given: {dating: different, alike_documents: 10}, fires: [a-price-recurs-in-a-series]}
      - {name: nine on one form, given: {dating: different, alike_documents: 9}, fires: [same-price-another-date]}
      - {name: two prices recur together, given: {dating: different, alike_documents: 10, price_count: 2}, fires: [same-price-another-date]}

  denied_repeat:
    title: It nearly repeats a document behind a denied manual request
    match: first
    gives: *outcome
    rules:
      - id: none-denied
        section: 30.11.3.1
        when: {other_document: unknown, others_left_uncompared: false}
        then: {outcome: nothing_seen}
        because: No document behind a denied manual request on record is like it.
      - id: denied-not-read
        section: 30.11.3.1
        when: [{file_read: false}, {figures_found: false}]
        then: {outcome: not_checked}
        because: The file has not been read yet, or no price, date or reference could be read in it.
      - id: denied-partly-checked
        section: 30.11.3.1
        when: {other_document: unknown}
        then: {outcome: not_checked}
        because: No repeat was seen, but a document behind a denied manual request has no text to compare.
      - id: unlike-the-denied
        section: 30.11.3.1
        when: [{wording_percent: {below: same_wording_percent}}, {reference: different}, {reference: absent, hub: different}]
        then: {outcome: nothing_seen}
        because: "{other_document} has other wording, another reference or another hub."
        reading: leads
      - id: repeats-the-denied
        section: 30.11.3.1
        when: [{reference: identical}, {pricing: identical}, {dating: identical, timing: [identical, absent]}]
        then:
          outcome: lead
          innocent_explanation: >-
            The supplier may have quoted afresh on the same form. The manual request may have been denied for a reason that
            has nothing to do with the document, or only after the automated request was made
        because: It has {wording_percent}% of the wording of {other_document}. {differences}
        reading: leads
      - id: form-of-the-denied
        section: 30.11.3.1
        when: {other_document: known}
        then: {outcome: nothing_seen}
        because: "{other_document} is another deal on the same form."
        reading: leads
    usually: *pair
    examples:
      - {name: no denied request, given: {other_document: null, file_read: false}, fires: [none-denied]}
      - {name: not read yet, given: {other_document: null, others_left_uncompared: true, file_read: false}, fires: [denied-not-read]}
      - {name: the denied one has no text, given: {other_document: null, others_left_uncompared: true}, fires: [denied-partly-checked]}
      - {name: the same paper saved again, fires: [repeats-the-denied]}
      - {name: with a new date, given: {dating: different}, fires: [repeats-the-denied]}
      - {name: with a new price, given: {pricing: different}, fires: [repeats-the-denied]}
      - {name: other wording, given: {wording_percent: 74}, fires: [unlike-the-denied]}
      - {name: the next day's quote, given: {pricing: different, dating: different}, fires: [form-of-the-denied]}
      - {name: a fresh quote that day, given: {pricing: different, timing: different}, fires: [form-of-the-denied]}

  hub:
    title: The hub is not the resource's
    match: first
    gives: *outcome
    rules:
      - id: hub-of-no-request
        section: 30.11.3.5(a)
        when: {request: unknown}
        then: {outcome: not_checked}
        because: The document is not tested for any request.
      - id: no-hub-named
        section: 30.11.3.5(a)
        when: {document_hub: unknown}
        then: {outcome: not_checked}
        because: No hub is stated for its price, and none has been read from it.
      - id: same-hub
        section: 30.11.3.5(a)
        when: {delivery_point: identical}
        then: {outcome: nothing_seen}
        because: The hub {hub_source}, {document_hub}, is that of fuel region {region}.
      - id: no-fuel-region
        section: 30.11.3.5(a)
        when: {region: unknown}
        then: {outcome: not_checked}
        because: The resource has no fuel region on record.
      - id: no-known-hub
        section: 30.11.3.5(a)
        when: {resource_hub: unknown}
        then: {outcome: not_checked}
        because: No pricing hub is on record for fuel region {region}. It comes from CAISO's workbook of fuel regions.
      - id: another-hub
        section: 30.11.3.5(a)
        when: {delivery_point: different}
        then:
          outcome: lead
          innocent_explanation: >-
            The gas may have been bought upstream and shipped on the coordinator's own capacity. The plant may be on two
            pipelines, or its fuel region may be out of date
        because: The hub {hub_source} is {document_hub}, but the resource's fuel region, {region}, is priced at {resource_hub}.
        reading: leads
      - id: hub-unclear
        section: 30.11.3.5(a)
        when: {document_hub: known}
        then: {outcome: not_checked}
        because: The service cannot tell whether the hub {hub_source}, {document_hub}, is {resource_hub}.
    usually: {request: request 12, region: FRSCE3, resource_hub: SoCal Citygate, document_hub: SoCal CG}
    examples:
      - {name: no request, given: {request: null}, fires: [hub-of-no-request]}
      - {name: no hub, given: {document_hub: null}, fires: [no-hub-named]}
      - {name: another spelling, given: {delivery_point: identical}, fires: [same-hub]}
      - {name: no region, given: {region: null, resource_hub: null}, fires: [no-fuel-region]}
      - {name: no workbook, given: {resource_hub: null}, fires: [no-known-hub]}
      - {name: Malin, given: {document_hub: Malin, delivery_point: different}, fires: [another-hub]}
      - {name: a meter's name, given: {document_hub: Meter 7, delivery_point: unclear}, fires: [hub-unclear]}

  index:
    title: The price is far from the day's index
    match: first
    gives: *outcome
    rules:
      - id: price-of-no-request
        section: 30.11.3.5(a)
        when: {request: unknown}
        then: {outcome: not_checked}
        because: The document is not tested for any request.
      - id: no-price-stated
        section: 30.11.3.5(a)
        when: {price: unknown}
        then: {outcome: not_checked}
        because: It has no stated price for {trading_day}.
      - id: no-index
        section: 30.11.3.5(a)
        when: [{index: unknown}, {index_days_old: {above: oldest_index_days}}]
        then: {outcome: not_checked}
        because: >-
          The resource's fuel region has no index and transport rate on record for {trading_day} or the
          {oldest_index_days} days before.
        reading: leads
      - id: near-the-index
        section: 30.11.3.5(a)
        when: [{percent_apart: {below: far_from_index_percent}}, {dollars_apart: {below: far_from_index_dollars}}]
        then: {outcome: nothing_seen}
        because: Its {basis} price of {price} for {trading_day} is {dollars_apart} {side} the index of {index}.
        reading: leads
      - id: far-above-the-index
        section: 30.11.3.5(a)
        when: {side: above}
        then:
          outcome: lead
          innocent_explanation: >-
            The index averages earlier trading, and requests exist for days on which gas has since jumped. Same-day gas, small
            lots and pipeline limits cost more. The price may be mistyped
        because: Its {basis} price of {price} for {trading_day} is {dollars_apart} above the index of {index}.
        reading: leads
      - id: far-below-the-index
        section: 30.11.3.5(a)
        when: {price: known}
        then:
          outcome: lead
          innocent_explanation: >-
            The price may be for a therm, a premium over an index, or fixed by an earlier contract. Gas may have fallen since
            the index was set
        because: Its {basis} price of {price} for {trading_day} is {dollars_apart} below the index of {index}.
        reading: leads
    usually: {request: request 12, basis: delivered, price: 3, index: 2, index_days_old: 0, dollars_apart: 1, percent_apart: 50, side: above}
    examples:
      - {name: no request, given: {request: null}, fires: [price-of-no-request]}
      - {name: no price, given: {price: null}, fires: [no-price-stated]}
      - {name: no index, given: {index: null}, fires: [no-index]}
      - {name: an index of four days before, given: {index_days_old: 4}, fires: [no-index]}
      - {name: Friday's index on Monday, given: {index_days_old: 3}, fires: [far-above-the-index]}
      - {name: half as much again, fires: [far-above-the-index]}
      - {name: just under half, given: {percent_apart: 49.9}, fires: [near-the-index]}
      - {name: under a dollar on cheap gas, given: {dollars_apart: 0.99, percent_apart: 200}, fires: [near-the-index]}
      - {name: an index of zero, given: {index: 0, percent_apart: null}, fires: [far-above-the-index]}
      - {name: half the index, given: {price: 1, side: below}, fires: [far-below-the-index]}
