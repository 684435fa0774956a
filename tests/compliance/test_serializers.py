from importlib import import_module

from django.conf import settings
from rest_framework.serializers import ModelSerializer


def descendants(parent):
    for child in parent.__subclasses__():
        yield child
        yield from descendants(child)


def test_every_serializer_lists_the_fields_that_it_shows():
    """With `exclude` or `__all__`, a column that is added later would be shown to coordinators unasked."""
    import_module(settings.ROOT_URLCONF)
    ours = [each for each in descendants(ModelSerializer) if not each.__module__.startswith("tests.")]
    metas = {f"{each.__module__}.{each.__name__}": each.Meta for each in ours if hasattr(each, "Meta")}
    assert {"compliance", "audits"} <= {name.partition(".")[0] for name in metas}
    assert [name for name, meta in metas.items() if not isinstance(getattr(meta, "fields", None), list | tuple)] == []
