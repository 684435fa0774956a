from datetime import date

from compliance.rulebook.selectors import pack_in_force

DAY = date(2026, 1, 5)


def test_a_setting_reaches_only_the_packs_in_which_it_is_a_reading(db, settings):
    settings.RULE_PARAMETERS = {"most_transitions": "3"}
    assert pack_in_force("multi_stage", DAY).parameter("most_transitions", int) == 3
    assert pack_in_force("multi_stage_registration", DAY).parameter("most_transitions", int) == 2
