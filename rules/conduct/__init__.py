"""The Rules of Conduct (Section 37): sanctions, meter data penalties and the distribution of their proceeds."""
