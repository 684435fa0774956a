import pytest

pytestmark = pytest.mark.xdist_group("browser")


def test_the_editor_renumbers_its_lines_and_sends_its_pieces_as_one_text(visit):
    page = visit("administrator")
    page.goto("/amendments/new/?pack=audit_candidates")
    page.get_by_label("Title").fill("A slip")
    box = page.locator("textarea")
    text = box.input_value().replace("match: all", "mtach: all")
    box.fill(text)
    page.get_by_role("button", name="Look for faults").click()
    line = text[: text.index("mtach")].count("\n") + 1
    assert "Did you mean match?" in page.locator(f"#line-{line}").inner_text()

    first, second = page.locator("textarea").all()
    first.press("Control+End")
    first.press("Enter")
    assert page.locator(".piece pre").last.inner_text().split()[0] == str(line + 2)
    first.press("ArrowDown")
    assert second.evaluate("box => box === document.activeElement")
    assert first.evaluate("box => box.scrollHeight === box.previousElementSibling.scrollHeight")
