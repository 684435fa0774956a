from datetime import date

from compliance.rulebook.selectors import pack_in_force

DAY = date(2026, 1, 5)


def test_a_setting_reaches_only_the_packs_in_which_it_is_a_reading(db, settings):
    settings.RULE_PARAMETERS = {"last_reminder_days": "1"}
    assert pack_in_force("reference_level_audit", DAY).parameter("last_reminder_days", int) == 1
    assert pack_in_force("rules_of_conduct", DAY).parameter("last_reminder_days", int) == 5
