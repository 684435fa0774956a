"""What a page does when it has too many rows to count, or too many coordinators to list."""

from compliance.accounts.models import User
from compliance.registry import forms
from compliance.registry.models import Resource
from compliance.web import views


def test_a_long_list_says_that_it_has_more_and_every_page_opens(world, monkeypatch):
    monkeypatch.setattr(views, "MOST_COUNTED", 60)
    Resource.objects.bulk_create(Resource(resource_id=f"LONG {number:03}") for number in range(160))
    client = world.browser(world.auditor)

    def page(query):
        return client.get(f"/resources/?q=LONG&{query}").text

    assert "More than 60 found" in page("")
    assert "1 to 50 of more than 60" in page("")
    assert "101 to 150 of more than 150" in page("page=3")
    assert 'rel="next"' in page("page=3")
    assert "1 to 50 of 160" in page("count=all")
    for last in ("4", "5", "0", "9" * 30):
        assert "151 to 160 of 160" in page(f"page={last}")
    monkeypatch.setattr(views, "MOST_COUNTED", 160)
    assert "1 to 50 of 160" in page("")


def test_too_many_coordinators_to_list_are_typed(world, monkeypatch):
    client, new = world.browser(world.administrator), {"username": "new", "role": "coordinator"}
    assert "coordinators_typed" not in client.get("/people/add/").text
    monkeypatch.setattr(forms, "MOST_LISTED", 1)
    refused = client.post("/people/add/", new | {"coordinators_typed": "sc1, nobody"}).text
    assert "no Scheduling Coordinator with the ID NOBODY" in refused
    assert 'name="coordinators_typed" value="SC1, NOBODY"' in refused
    client.post("/people/add/", new | {"coordinators_typed": "sc1 SC2"})
    added = User.objects.get(username="new")
    assert [each.code for each in added.coordinators.all()] == ["SC1", "SC2"]
    for address in (f"/people/{added.pk}/role/", f"/admin/accounts/user/{added.pk}/change/"):
        assert 'name="coordinators_typed" value="SC1, SC2"' in client.get(address).text

    assert 'name="coordinator_typed" value="SC2"' in client.get(f"/people/invite/?coordinator={world.sc2.pk}").text
    client.post(f"/resources/{world.unit1.pk}/assign/", {"coordinator_typed": " sc2", "starts": "2026-01-01"})
    assert world.unit1.assignments.first().coordinator == world.sc2
