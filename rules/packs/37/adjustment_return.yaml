pack: adjustment_return
version: 1
title: The return of a meter data market adjustment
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
  shares: >-
    The parties affected are those charged Unaccounted for Energy in the Service Area during the error. Each gets its
    part of the total of the shares given, to the cent, and the cents left over go to the largest remainders.
  loss: A party gets no more than its loss, where that is given. What it does not get is excess, and goes to no other party.
  collected: The adjustment is taken to be collected once the case has closed, with its penalty paid.

facts:
  adjustment: money
  returned_before: boolean
  case_closed: boolean
  pro_rata: money
  loss: {type: money, optional: true}
  excess: money

decisions:
  timing:
    title: When an adjustment may be returned
    match: all
    rules:
      - id: no-adjustment-to-return
        section: 37.5.2.3
        when: {adjustment: 0, returned_before: false}
        because: No market adjustment stands in this case.
      - id: adjustment-not-collected
        section: 37.5.2.3
        when: {adjustment: {above: 0}, case_closed: false}
        because: Only what has been collected is returned. Record payment first, and the end of any appeal or referral.
        reading: collected
    usually: {adjustment: 5000, returned_before: false, case_closed: true}
    examples:
      - {name: paid, fires: []}
      - {name: unpaid, given: {case_closed: false}, fires: [adjustment-not-collected]}
      - {name: none, given: {adjustment: 0}, fires: [no-adjustment-to-return]}
      - {name: overturned after its return, given: {adjustment: 0, returned_before: true}, fires: []}

  share:
    title: What one affected party gets
    gives: {amount: money}
    rules:
      - id: returned-pro-rata
        section: "37.11"
        when: {loss: [unknown, {at_least: pro_rata}]}
        then: {amount: pro_rata}
        because: The adjustment is returned in proportion to each party's share of Unaccounted for Energy.
        reading: shares
      - id: returned-up-to-the-loss
        section: 37.5.2.3
        when: {loss: {below: pro_rata}}
        then: {amount: loss}
        because: A party whose share is more than its loss gets the amount of its loss.
        reading: loss
    usually: {pro_rata: 100}
    examples:
      - {name: no loss is given, gives: {amount: 100}}
      - {name: an equal loss, given: {loss: 100}, fires: [returned-pro-rata]}
      - {name: a cent less, given: {loss: 99.99}, gives: {amount: 99.99}}

  remainder:
    title: What is left after those affected
    match: all
    rules:
      - id: excess-goes-with-the-penalties
        section: 37.5.2.3
        when: {excess: {above: 0}}
        because: The {excess} that is left is distributed under 37.9.4. Add it to the year's penalties in the trust account.
    examples:
      - {name: nothing, given: {excess: 0}, fires: []}
      - {name: a cent, given: {excess: 0.01}, fires: [excess-goes-with-the-penalties]}
