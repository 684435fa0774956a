pack: penalty_proceeds
version: 1
title: The year-end distribution of penalties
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
  assessed: >-
    A penalty belongs to the year in which it was put on a Settlement Statement. One that FERC has overturned, and a
    warning letter, leave the participant eligible.
  cents: Shares are rounded down, and the cents left over go to the largest remainders, so that they add up exactly.

facts:
  penalised: boolean
  in_trust: money
  eligible_gmc: money
  year_ends: date
  today: date
  approved_on: {type: date, optional: true}
  already_approved: boolean

decisions:
  eligibility:
    title: Whether a Market Participant shares in the proceeds
    gives: {eligible: boolean}
    rules:
      - id: no-penalty-in-the-year
        section: 37.9.4
        when: {penalised: false}
        then: {eligible: true}
        because: A Market Participant that was assessed no financial penalty in the year is eligible.
      - id: penalised-in-the-year
        section: 37.9.4
        when: {penalised: true}
        then: {eligible: false}
        because: A Market Participant that was assessed a financial penalty in the year gets no share.
        reading: assessed
    examples:
      - {name: a clean year, given: {penalised: false}, gives: {eligible: true}}
      - {name: a penalty, given: {penalised: true}, gives: {eligible: false}}

  paid_out:
    title: How much of the trust account is distributed
    gives: {amount: money}
    rules:
      - id: all-is-distributed
        section: 37.9.4
        when: {in_trust: {at_most: eligible_gmc}}
        then: {amount: in_trust}
        because: All {in_trust} is shared in proportion to the {eligible_gmc} of GMC that eligible participants paid.
        reading: cents
      - id: limited-to-gmc
        section: 37.9.4
        when: {in_trust: {above: eligible_gmc}}
        then: {amount: eligible_gmc}
        because: >-
          Eligible participants paid {eligible_gmc} of GMC, and get no more than that. The rest of the {in_trust} is
          treated under 11.8.5.3(b).
    usually: {eligible_gmc: 5000}
    examples:
      - {name: as much as the GMC, given: {in_trust: 5000}, fires: [all-is-distributed]}
      - {name: a cent more, given: {in_trust: 5000.01}, gives: {amount: 5000}}

  timing:
    title: When a distribution may be prepared and paid
    match: all
    rules:
      - id: year-not-ended
        section: 37.9.4
        when: {today: {at_most: year_ends}}
        because: Proceeds are distributed after the year has ended, on {year_ends}.
      - id: year-already-distributed
        section: 37.9.4
        when: {already_approved: true}
        because: FERC's approval of a distribution for this year is already recorded.
      - id: approval-out-of-time
        section: 37.9.4
        when: [{approved_on: {at_most: year_ends}}, {approved_on: {above: today}}]
        because: FERC's approval must be dated after {year_ends}, and not in the future.
    usually: {year_ends: 2025-12-31, today: 2026-01-01, already_approved: false}
    examples:
      - {name: the last day of the year, given: {today: 2025-12-31}, fires: [year-not-ended]}
      - {name: the next day, given: {approved_on: 2026-01-01}, fires: []}
      - {name: twice, given: {already_approved: true}, fires: [year-already-distributed]}
      - {name: approved tomorrow, given: {approved_on: 2026-01-02}, fires: [approval-out-of-time]}
      - {name: approved within the year, given: {approved_on: 2025-12-31}, fires: [approval-out-of-time]}
