import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile


class Desk:
    """An open audit, and the two ways to send it a file."""

    def __init__(self, world):
        self.case = world.opened()
        self.page, self.route = f"/cases/{self.case.pk}/", f"/api/v1/cases/{self.case.pk}/documents/"
        self.browser, self.api = world.browser(world.trader), world.api(world.trader)

    def by_api(self, content=b"quote", name="quote.txt"):
        return self.api.post(self.route, {"file": SimpleUploadedFile(name, content), "kind": "quote"}, "multipart")

    def by_page(self, content=None, name="quote.txt", **more):
        form = {"form-TOTAL_FORMS": 3, "form-INITIAL_FORMS": 0, "form-0-kind": "quote", "form-0-price": "3.51"}
        file = {"form-0-file": SimpleUploadedFile(name, content)} if content else {}
        return self.browser.post(f"{self.page}upload/", form | file | more)

    def kept(self, page):
        return dict(re.findall(r'name="(form-\d+-file-kept)" value="([^"]+)"', page.text))

    def ahead(self, content=b"quote", name="quote.txt"):
        return self.browser.post("/files/stage/", {"file": SimpleUploadedFile(name, content)})


@pytest.fixture
def desk(world, clock):
    desk = Desk(world)
    clock("2025-11-24 09:00")
    return desk
