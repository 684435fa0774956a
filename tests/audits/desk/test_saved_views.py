import re

import pytest

from audits.desk import services
from audits.desk.models import SavedView


def in_menu(client, address="/"):
    found = re.search(r"data-saved-views>(.*?)</ul>", client.get(address).text, re.S)
    return re.findall(r'href="([^"]+)".*?</svg>(.*?)</a>', found[1] if found else "")


def test_a_view_is_saved_replaced_and_removed_by_its_owner_alone(world):
    client, other = world.browser(world.auditor), world.browser(world.lead)
    assert "Save this view" not in client.get("/queue/?page=2&q=").text
    assert "Save this view" in client.get("/queue/?only=overdue").text
    saved = client.post("/views/save/", {"name": "<b>Late", "address": "/queue/?sort=-due&page=3&q=&only=overdue"})
    assert saved.url == "/queue/?only=overdue&sort=-due"
    assert in_menu(client) == [("/queue/?only=overdue&amp;sort=-due", "&lt;b&gt;Late")]
    assert in_menu(other) == []
    assert "Remove the view" in client.get("/queue/?sort=-due&kind=&only=overdue").text

    client.post("/views/save/", {"name": "<b>Late", "address": "/suspensions/?state=ended"})
    view = SavedView.objects.get()
    assert view.address == "/suspensions/?state=ended"
    assert other.post("/views/remove/", {"view": view.pk}).status_code == 404
    assert client.post("/views/remove/", {"view": view.pk}).url == view.address
    assert in_menu(client) == []


def test_only_a_list_of_this_service_can_be_saved(world):
    client = world.browser(world.trader)
    for address in ("", "/nowhere/", "/dashboard/?months=3", "javascript:alert(1)", "//[", "/cases/?q=" + "x" * 2000):
        assert client.post("/views/save/", {"name": "Mine", "address": address}).status_code == 400, address
    assert client.post("/views/save/", {"name": " ", "address": "/cases/?only=open"}).status_code == 400
    assert not SavedView.objects.exists()
    assert client.post("/views/save/", {"name": "Mine", "address": "//example.com/cases/?q=a"}).url == "/cases/?q=a"


def test_a_full_menu_takes_only_a_replacement(world):
    for number in range(services.MOST_VIEWS):
        services.save_view(str(number), "/cases/", by=world.trader)
    with pytest.raises(services.InputError, match="You can keep 20 views"):
        services.save_view("another", "/cases/", by=world.trader)
    assert services.save_view("7", "/suspensions/", by=world.trader).address == "/suspensions/"
