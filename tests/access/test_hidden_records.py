"""A record that a user may not see answers exactly as one that does not exist, on every route and method."""

import re
from collections import defaultdict
from dataclasses import replace

from tests import conduct
from tests.access.test_every_case import USERS
from tests.access.test_leaks import FRESH
from tests.access.walk import METHODS, send, table

MISSING = "987654321"


def answer(client, method, route, scene):
    response = send(client, method, route, scene)
    headers = {name: value for name, value in response.items() if name in ("Allow", "Content-Type", "Location")}
    text = FRESH.sub("", f"{response.status_code} {headers} {response.whole.decode()}")
    return text.replace(route.address(scene), "ADDRESS")


def differences(scene, name, routes, users):
    for who in sorted(users):
        client = scene.world.browser(getattr(scene.world, USERS[who]))
        for route in routes:
            missing = replace(route, template=route.template.replace(f"{{{name}}}", MISSING))
            # The methods that a route does not serve all go one way.
            for method in {*route.admitted, "OPTIONS" if route.is_api else METHODS[3]}:
                hidden, absent = (answer(client, method, each, scene) for each in (route, missing))
                if hidden != absent:
                    yield f"{method} {route.template} as {who}: {hidden[:3]}, but {absent[:3]} if it is missing"


def routes_by_record():
    """By the first record that an address names. The rest are reached only through that one."""
    found = defaultdict(list)
    for route in table():
        if (named := re.search(r"{(\w+)}", route.template)) and not route.template.startswith("/admin/"):
            found[named[1]].append(route)
    return found


def test_a_hidden_record_answers_as_a_missing_one(scene):
    faults = []
    for name, routes in routes_by_record().items():
        admitted = {who for route in routes for users in route.admitted.values() for who in users}
        faults += differences(scene, name, routes, USERS.keys() - admitted)
    assert not faults, "\n".join(faults)


def test_so_does_a_case_with_no_suspension_on_the_routes_of_adr(scene):
    routes = routes_by_record()["disputed"]
    scene.disputed = scene.case
    assert list(differences(scene, "disputed", routes, ["adr"])) == []


def test_so_does_a_matter_of_which_its_coordinator_has_had_no_notice(scene):
    routes = routes_by_record()
    scene.case = scene.matter = conduct.opened(scene.world).pk
    for name in ("case", "matter"):
        assert list(differences(scene, name, routes[name], ["owner"])) == []
