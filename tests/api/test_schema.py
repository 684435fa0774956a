import pytest
import yaml
from django.core.management import call_command
from django.urls import reverse
from jsonschema import Draft202012Validator

from audits import api_examples
from compliance.web.schema.parts import operations, resolved
from compliance.web.schema.views import document
from tests.api.scene import example_of


def bodies(operation):
    for body in (operation.get("requestBody", {}), *operation["responses"].values()):
        yield from resolved(body, document()).get("content", {}).values()


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--format=openapi-json", "--file", tmp_path / "schema")
    assert "/api/v1/eligibility/" in (tmp_path / "schema").read_text()


def test_every_operation_has_a_summary_a_tag_and_its_errors():
    tags = {tag["name"] for tag in document()["tags"] if tag["description"]}
    for path, method, operation in operations(document()):
        assert operation["summary"], (method, path)
        assert operation["tags"][0] in tags, (method, path)
        assert operation["responses"].keys() > {"400", "401", "403", "404", "409", "500"}, (method, path)


def test_every_body_has_an_example_that_fits_its_schema():
    faults = []
    for path, method, operation in operations(document()):
        required = [each for each in operation.get("parameters", ()) if each.get("required")]
        for part in (*bodies(operation), *required):
            schema = {**part["schema"], "components": document()["components"]}
            validator = Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)
            faults += [(method, path, e.json_path, e.message) for e in validator.iter_errors(example_of(part))]
            assert example_of(part) not in (None, {}, []), (method, path)
    assert faults == []


def test_each_written_example_belongs_to_an_operation():
    written = {*api_examples.QUERIES, *api_examples.REQUESTS, *api_examples.ANSWERS}
    assert written - {operation["operationId"] for _, _, operation in operations(document())} == set()


@pytest.mark.parametrize(("path", "name"), [("/api/v1/levels/", "levels_create"), ("/api/v1/assess/", "assess_create")])
def test_the_written_answers_are_what_the_service_gives(world, path, name):
    def figures(answer):
        case = answer.get("cases", [{}])[0]
        return answer.get("minimum_load"), answer.get("energy"), case.get("status"), case.get("deadlines")

    answer = world.api(world.trader).post(path, api_examples.REQUESTS[name]).json()
    assert figures(answer) == figures(api_examples.ANSWERS[name])


def test_only_the_parts_of_one_record_and_fixed_lists_come_without_pages():
    whole = {
        path
        for path, method, operation in operations(document())
        if method == "get" and "{" not in path
        for media in operation["responses"]["200"].get("content", {}).values()
        if media["schema"].get("type") == "array"
    }
    assert whole == {"/api/v1/case-kinds/", "/api/v1/imports/kinds/", "/api/v1/roles/", "/api/v1/setup/"}


def test_the_schema_is_public_and_built_once(client, monkeypatch):
    as_json = client.get("/api/v1/schema/", headers={"Accept": "application/json"}).json()
    monkeypatch.delattr("compliance.web.schema.views.SchemaGenerator")
    assert yaml.safe_load(client.get("/api/v1/schema/").content) == as_json
    assert client.get("/api/v1/schema/?format=json").json() == as_json


def test_the_docs_are_public_with_nothing_inline_or_from_another_host(client):
    page = client.get(reverse("api-docs")).text
    assert page.count("<script") == page.count('<script src="/static/') == 2
    assert "//" not in page
    assert "style=" not in page
