from typing import Any

import pytest

from rules.errors import InputError
from rules.files.source import Model, Source


class Sample(Model):
    name: str
    extra: Any = None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("name", "text"), [("f.json", '{"name": "Cañon"}\r\n'), ("f.yaml", "name: Cañon\r\n")])
def test_an_encoding_that_the_file_shows_is_read(tmp_path, name, text, encoding):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert Source.read(tmp_path / name).parse(Sample).name == "Cañon"


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.json: cannot be read"):
        Source.read(tmp_path / "absent.json")


def test_a_no_break_space_is_pointed_out():
    with pytest.raises(InputError, match="Line 1 has a no-break space"):
        Source("f.yaml", "name:\xa0a\nextra: b").parse(Sample)


def test_a_trailing_comma_is_pointed_out():
    with pytest.raises(InputError, match=r"line 1, column \d+: JSON allows no comma before a closing bracket"):
        Source("f.json", '{"name": "a",}').parse(Sample)


def test_a_code_page_is_not_guessed(tmp_path):
    (tmp_path / "f.yaml").write_bytes("extra: 1\nname: Cañon".encode("cp1252"))
    with pytest.raises(InputError, match=r"f\.yaml, line 2: not UTF-8"):
        Source.read(tmp_path / "f.yaml")


@pytest.mark.parametrize("text", ["30.10", "10:00", "NO", "007", "1e3", "2025-11-21"])
def test_yaml_leaves_what_looks_like_another_type_as_written(text):
    assert Source("f.yaml", f"name: a\nextra: {text}").parse(Sample).extra == text


def test_json_decimals_never_become_floats():
    assert Source("f.json", '{"name": "a", "extra": 0.10}').parse(Sample).extra == "0.10"


def test_json_may_escape_a_character_as_a_pair():
    assert Source("f.json", '{"name": "\\ud834\\udd1e"}').parse(Sample).name == "\U0001d11e"


def test_a_merge_of_a_merge_may_override_a_key():
    text = "name: a\nextra:\n  - [&one {x: 1}, &two {<<: *one, x: 2}]\n  - {<<: *two}"
    assert Source("f.yaml", text).parse(Sample).extra == [[{"x": 1}, {"x": 2}], {"x": 2}]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("f.yaml", "", "f.yaml: the file is empty"),
        ("f.yaml", 'name: "\\UFFFFFFFF"', "f.yaml, line 1, column 10: an escape stands for no character"),
        ("f.yaml", 'name: a\nextra: "\\ud800"', "f.yaml: an escape stands for no character"),
        ("f.json", '{"name": "a", "extra": {"\\udc00": 1}}', "f.json: an escape stands for no character"),
        ("f.json", '{"\\ud800": 1, "\\ud800": 2}', "f.json, line 1, column 15: '\\ud800' is given twice"),
        ("f.yaml", f"name: !!float {'1:' * 400}1", "f.yaml, line 1, column 7: the value does not fit its tag"),
        ("f.yaml", "name:", "f.yaml, line 1: name: has no value"),
        ("f.yaml", "- a", "f.yaml: the file does not hold a mapping"),
        ("f.yaml", "name: a\nname: b", "f.yaml, line 2, column 1: 'name' is given twice"),
        ("f.yaml", "name: !!bool maybe", "f.yaml, line 1, column 7: the value does not fit its tag"),
        ("f.yaml", "name: !!timestamp soon", "f.yaml, line 1, column 7: the value does not fit its tag"),
        ("f.yaml", "name: !!python/name:int", "f.yaml, line 1, column 7: could not determine a constructor"),
        ("f.yaml", "name: a\nextra: &loop [*loop]", "f.yaml: the file expands to more than"),
        ("f.json", '{"name": "a",\n"name": "b"}', "f.json, line 2, column 1: 'name' is given twice"),
        ("f.json", '{\n\t"name": "a",\n\t"nme": "b"\n}', "f.json, line 3: nme: is not a known field"),
        ("f.json", '{"name":\n}', "f.json, line 2, column 1: Expecting value"),
        ("f.json", "", "f.json: the file is empty"),
        ("f.json", " \r\n", "f.json: the file is empty"),
        ("f.json", '```json\n{"name": "a"}\n```', "f.json, line 1, column 1: ``` is a Markdown code fence"),
        ("f.json", '{"name": "a"}\n```', "f.json, line 2, column 1: ``` is a Markdown code fence"),
        ("f.yaml", "```yaml\nname: a\n```", "f.yaml, line 1, column 1: ``` is a Markdown code fence"),
        ("f.json", '// mine\n{"name": "a"}', "f.json, line 1, column 1: JSON has no comments"),
        ("f.json", '{"name": "a" /* mine */}', "f.json, line 1, column 14: JSON has no comments"),
        ("f.json", '{"name": "http://a",\n# mine\n"extra": 1}', "f.json, line 2, column 1: JSON has no comments"),
        ("f.json", "{'name': 'a'}", "f.json, line 1, column 2: JSON needs straight double quotes"),
        ("f.json", '{"name": \u201ca\u201d}', "f.json, line 1, column 10: JSON needs straight double quotes"),
        ("f.json", '{"name":\xa0"a"}', "f.json, line 1, column 9: this is a no-break space"),
        ("f.json", '{"name": "a"', "f.json, line 1, column 13: the file ends before the data does"),
        pytest.param("f.json", "[" * 100_000, "f.json: the data is nested too deeply", id="deep"),
    ],
)
def test_a_fault_names_file_place_and_cause(name, text, message):
    with pytest.raises(InputError) as refused:
        Source(name, text).parse(Sample)
    assert str(refused.value).startswith(message)
