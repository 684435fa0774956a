from rest_framework.response import Response
from rest_framework.test import force_authenticate

from compliance.accounts.models import User
from compliance.web.api.pagination import ranking_view


def test_a_record_added_between_pages_neither_repeats_nor_hides_one(world):
    filed = [world.request().pk for _ in range(3)]
    api = world.api(world.auditor)
    first = api.get("/api/v1/requests/", {"page_size": 2}).json()
    world.request()
    second = api.get(first["next"]).json()
    assert [row["id"] for row in first["results"] + second["results"]] == filed[::-1]
    assert (first["previous"], second["next"]) == (None, None)


def test_a_ranking_is_paged_both_ways(rf):
    @ranking_view
    def letters(request):
        assert request.query_params.dict() == {"of": "abcde"}
        return Response(list(request.query_params["of"]))

    def page(address):
        force_authenticate(request := rf.get(address), User())
        return letters(request).data

    first = page("/?of=abcde&page_size=2")
    second = page(first["next"])
    last = page(second["next"])
    assert [each["results"] for each in (first, second, last)] == [["a", "b"], ["c", "d"], ["e"]]
    assert (first["previous"], last["next"]) == (None, None)
    assert page(second["previous"])["results"] == ["a", "b"]
