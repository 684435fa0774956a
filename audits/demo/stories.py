"""A case in every state, each played through the real services on dates counted back from today."""

from datetime import date

from audits.demo.cast import Cast
from audits.demo.playing import Play, Story
from audits.demo.weekend import WeekendPlay

STORIES = (
    Story("SAMPLE_2_STEAM", opened=110, responded=107, drafted=101, determined=100, disputed=98, resolved=80,
          adr_outcome="overturned"),
    Story("SAMPLE_1_CT1", opened=72, responded=68, drafted=62, determined=61),
    Story("EXAMPLE_2_CC1", opened=58, responded=55, drafted=50, determined=49, supported=True),
    Story("EXAMPLE_1_CT2", opened=45, responded=41, drafted=35, determined=34, disputed=31, resolved=12),
    Story("FICTION_1_UNIT 1", opened=33, responded=29, drafted=22, determined=21, disputed=18, weekend=True),
    Story("FICTION_1_UNIT 2", opened=14, responded=10, drafted=3, determined=2),
    Story("SAMPLE_3_CC1", opened=16, responded=12, drafted=1, supported=True),
    Story("EXAMPLE_3_PEAKER", opened=9, responded=4, weekend=True),
    Story("FICTION_2_CC1", opened=7),
    Story("EXAMPLE_1_CT1", opened=3),
)  # fmt: skip


def play_all(cast: Cast, today: date) -> None:
    """Play every audit's steps in order of time, since one case can escalate another."""
    plays = [(WeekendPlay if story.weekend else Play)(story, cast, today) for story in STORIES]
    steps = [step for play in plays for step in play.steps()]
    for moment, step in sorted(steps, key=lambda timed: timed[0]):
        step(moment)
