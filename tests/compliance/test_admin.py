import re

from django.apps import apps

from compliance.web.admin_site import site


def test_the_admin_holds_users_and_reference_data_only():
    assert {model._meta.label for model in apps.get_models() if site.is_registered(model)} == {
        "accounts.User",
        "registry.Coordinator",
    }
    assert not any(site.get_model_admin(model).inlines for model in apps.get_models() if site.is_registered(model))


def test_no_case_event_request_or_document_has_an_admin_page(world):
    case, administrator = world.opened(), world.browser(world.administrator)
    for model in ("cases/case", "cases/event", "automated_requests/automatedrequest", "evidence/document"):
        assert administrator.get(f"/admin/{model}/").status_code == 404
        assert administrator.post(f"/admin/{model}/{case.pk}/change/").status_code == 404
    assert administrator.post(f"/admin/registry/coordinator/{world.sc1.pk}/delete/", {"post": "yes"}).status_code == 403


def test_the_admin_names_no_other_host(world):
    administrator = world.browser(world.administrator)
    for path in ("", "accounts/user/", f"accounts/user/{world.trader.pk}/change/", "registry/coordinator/add/"):
        addresses = re.findall(r'(?:src|href)="([^"]*)"', administrator.get(f"/admin/{path}").text)
        assert addresses
        assert [address for address in addresses if "//" in address] == []
