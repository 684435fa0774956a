import re

from django import forms

from compliance.web.charts import Tally
from compliance.web.forms import Form


def test_stacks_are_scaled_to_the_longest():
    long, short = Tally("T", "Name", {"A": "main", "B": "bad"}, {"Long": [3, 1], "Short": [0, 2]}).stacks
    assert [(piece.start, piece.size) for piece in long.pieces] == [(0, 75), (75, 25)]
    assert (short.total, short.room, short.place) == (2, 50, 75)


def test_a_single_checkbox_sits_beside_its_label():
    class Agreeing(Form):
        agreed = forms.BooleanField()

    html = str(Agreeing())
    assert re.search(r'class="tick"><input type="checkbox"[^>]*><label for="id_agreed">Agreed', html)
    assert html.count("<input") == 1
