"""Signing in as a person would."""

import re

from django.test import Client

from compliance.ledger.models import Action
from tests.service import code_for

PASSWORD = "a long passphrase"
LOGIN, CODE, ENROL = "/accounts/login/", "/accounts/login/code/", "/accounts/second-factor/enrol/"


def real_user(world, name="real", role="auditor", *coordinators):
    user = world.user(name, role, *coordinators, is_demo=False)
    user.set_password(PASSWORD)
    user.save()
    return user


def signed_in(user, code=None):
    browser = Client()
    browser.post(LOGIN, {"username": user.username, "password": PASSWORD})
    if code:
        browser.post(CODE, {"code": code})
    return browser


def enrol(browser):
    """The key and the recovery codes."""
    key = re.search(r"<code>(\w+)</code>", browser.get(ENROL).text)[1]
    return key, re.findall(r"<code>(\d+)</code>", browser.post(ENROL, {"code": code_for(key)}, follow=True).text)


def is_in(browser):
    return browser.get("/accounts/").status_code == 200


def logged(topic):
    return list(Action.objects.filter(topic=topic).order_by("pk").values_list("text", flat=True))
