"""Every URL and method, for every kind of caller, against the table in routes/."""

from django.test import Client

from compliance.accounts.services.users import issue_token
from tests.access.walk import METHODS, send, served, table
from tests.compliance.accounts.signing import ENROL, enrol

ELIGIBILITY = "/api/v1/eligibility/"


def gets_in(response):
    asked_to_sign_in = response.status_code == 302 and "/login/?next=" in response.url
    return not (asked_to_sign_in or response.status_code in (401, 403, 404, 405))


def program(user, scope="write"):
    return Client(headers={"Authorization": f"Token {issue_token(user, scope=scope)}"})


class Walk:
    def __init__(self, scene):
        self.scene, self.faults, world = scene, [], scene.world
        users = {name: getattr(world, name) for name in ("auditor", "lead", "adr", "administrator", "rival")}
        users["owner"] = world.trader
        self.browsers = {"anonymous": Client(), **{name: world.browser(user) for name, user in users.items()}}
        self.programs = {"anonymous": Client(), **{name: program(user) for name, user in users.items()}}
        enrol(self.browsers["owner"])  # so that someone has the pages of a second factor
        self.unenrolled = world.browser(world.user("unenrolled", "audit_lead", is_demo=False))
        self.bidding = program(world.lead, "eligibility")
        self.readers = {name: program(user, "read") for name, user in users.items()}

    def expect(self, holds, who, client, method, route):
        response = send(client, method, route, self.scene)
        if response.status_code >= 500 or not holds(response):
            self.faults.append(f"{method} {route.template}: {who} got {response.status_code}")

    def listed(self, route, method, admitted):
        for who, client in (self.programs if route.is_api else self.browsers).items():
            if who == "rival" and "{" in route.template and "owner" in admitted and who not in admitted:
                self.expect(lambda got: got.status_code == 404, who, client, method, route)
            else:
                self.expect(gets_in if who in admitted else kept_out, who, client, method, route)

    def unlisted(self, route, method):
        """Whoever gets furthest tries it. A page that only shows may answer a POST as a GET, but to nobody else."""
        clients, readers = self.programs if route.is_api else self.browsers, route.admitted.get("GET", set())
        if readers and (method == "HEAD" or (method == "POST" and not route.is_api)):
            for who in sorted(clients.keys() - readers)[-1:]:
                self.expect(kept_out, who, clients[who], method, route)
        elif method == "OPTIONS" and route.is_api:  # it describes the route to any user
            if "anonymous" not in readers:
                self.expect(kept_out, "anonymous", clients["anonymous"], method, route)
        else:
            who = max(set().union(*route.admitted.values()), default="owner")
            self.expect(kept_out, who, clients[who], method, route)

    def narrowed(self, route, method, admitted):
        """Staff without a second factor, and tokens with a narrow scope."""
        if not admitted or "anonymous" in admitted:
            return
        if route.template != ENROL:
            self.expect(only_enrols, "unenrolled staff", self.unenrolled, method, route)
        if route.is_api:
            holds = gets_in if route.template.startswith(ELIGIBILITY) else out_of_scope
            self.expect(holds, "an eligibility token", self.bidding, method, route)
        if route.is_api and method != "GET":
            self.expect(out_of_scope, "a read-only token", self.readers[max(admitted)], method, route)


def kept_out(response):
    return not gets_in(response)


def only_enrols(response):
    return response.get("Location") == ENROL or b"second_factor_required" in response.whole


def out_of_scope(response):
    return response.status_code == 403 and b"token_scope" in response.whole


def test_each_route_admits_those_in_the_table_and_nobody_else(scene):
    walk, routes = Walk(scene), list(table())
    unknown = set(served()) - {route.pattern(scene) for route in routes}
    walk.faults += [f"{pattern} has no line in tests/access/routes/" for pattern in sorted(unknown)]
    for route in routes:
        for method in METHODS:
            if method in route.admitted:
                walk.listed(route, method, route.admitted[method])
                walk.narrowed(route, method, route.admitted[method])
            else:
                walk.unlisted(route, method)
    assert not walk.faults, "\n".join(walk.faults)
