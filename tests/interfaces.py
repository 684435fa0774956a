"""The pages and the API behind one interface, so that a story can be played through either."""

from django.core.files.uploadedfile import SimpleUploadedFile

from audits.cases.models import Case


class Pages:
    """Uses only links that the page before it offers, and only fields that its form shows."""

    def __init__(self, world):
        self.world = world

    def submit(self, user, start, address, data):
        browser = self.world.browser(user)
        assert f'href="{address}"' in browser.get(start).text, f"{start} does not offer {address}"
        form = browser.get(address, follow=True).text
        assert [name for name in data if f'name="{name}"' not in form] == []
        answer = browser.post(address, data)
        assert answer.status_code == 302, answer.context.get("problem") or answer.context["form"].errors
        return Case.objects.get(pk=answer.url.split("/")[2])

    def open(self, user, kind, data):
        return self.submit(user, "/cases/new/", f"/cases/new/{kind}/", data)

    def step(self, user, case, event, data):
        self.submit(user, case.get_absolute_url(), f"/cases/{case.pk}/steps/{event}/", data)

    def upload(self, user, case, **described):
        data = {"form-TOTAL_FORMS": 1, "form-INITIAL_FORMS": 0, "form-0-file": _file()}
        data |= {f"form-0-{name}": value for name, value in described.items()}
        self.submit(user, case.get_absolute_url(), f"/cases/{case.pk}/upload/", data)

    def status(self, user, case):
        return self.world.browser(user).get(case.get_absolute_url()).context["assessment"].standing.status


class Api:
    def __init__(self, world):
        self.world = world

    def post(self, user, address, data, format="json"):
        answer = self.world.api(user).post(f"/api/v1/{address}", data, format=format)
        assert answer.status_code == 201, answer.text
        return answer.json()

    def open(self, user, kind, data):
        return Case.objects.get(pk=self.post(user, f"case-kinds/{kind}/open/", data)["id"])

    def step(self, user, case, event, data):
        assert event in [step["event"] for step in self.world.api(user).get(f"/api/v1/cases/{case.pk}/steps/").json()]
        self.post(user, f"cases/{case.pk}/steps/{event}/", data)

    def upload(self, user, case, **described):
        self.post(user, f"cases/{case.pk}/documents/", {"file": _file(), **described}, format="multipart")

    def status(self, user, case):
        return self.world.api(user).get(f"/api/v1/cases/{case.pk}/").json()["status"]


def _file():
    return SimpleUploadedFile("support.txt", b"Supporting figures.")
