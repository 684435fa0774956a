"""Rules of Conduct (Section 37): sanctions, their charges for settlement, and the year-end distribution."""
