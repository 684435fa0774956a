"""Rule packs: loaded from a file, and tried with their examples as an amendment is."""

import json
from collections.abc import Iterator

from pydantic import ValidationError

from rules.amending import examples, trial
from rules.engine.pack import Pack
from rules.engine.schema import PackFile
from rules.engine.values import plain
from rules.errors import PackError
from rules.files.source import Source, problems_of
from tests.fuzzing.inputs import ROOT, joined

SOURCES = [
    *("rules/files/*.py", "rules/engine/*.py", "rules/procedure/casefile.py", "rules/procedure/clocks.py"),
    *(f"rules/amending/{each}.py" for each in ("untrusted", "trial", "faults", "examples", "contract")),
]
# Short ones, which between them use most of the syntax.
_PACKS = (
    *("27.4.3/market_parameters", "39.8/bid_adders", "39.6.1/registered_costs", "37/adjustment_return"),
    *("38/market_inquiry", "39.7.1.7.2/hydro_rights_audit", "39.7.1.3/renegotiation", "27.5.3/meea_negotiation"),
)


def seeds() -> Iterator[bytes]:
    for name in (_PACKS[0], _PACKS[4]):
        yield from (joined(how, _shipped(name)) for how in ("file", name))
    for name in _PACKS:
        data = Source(name, _shipped(name)).data()
        for each in filter(None, (data.get("procedure"), *data.get("decisions", {}).values())):
            each["examples"] = each.get("examples", [])[:2]
        yield joined("data", json.dumps(data))


def read(how: str, content: bytes) -> None:
    """`how` is "file", "data" or the shipped pack that is amended. As JSON data, a pack is read far faster."""
    source = Source.decoded("pack.json" if how == "data" else "pack.yaml", content)
    if how == "file":
        _use(Pack.load(source))
    elif how == "data":
        try:
            pack = Pack(PackFile.model_validate(source.data()), source)
        except ValidationError as error:
            raise PackError(problems_of(error, 1, PackFile)[0]) from error
        pack.check_gaps()
        _use(pack)
    elif problems := trial.in_this_process(trial.Candidate(source.text, shipped=_shipped(how))).problems:
        raise PackError("\n".join(problems))


def _use(pack: Pack) -> None:
    for name, value in pack.parameters.items():  # as the rulebook's pages and its API show them
        pack.types[name].say(value).encode()
        plain(value)
    if failures := list(examples.failures(pack)):
        raise PackError("\n".join(failures))


def _shipped(name: str) -> str:
    return (ROOT / f"rules/packs/{name}.yaml").read_text()
