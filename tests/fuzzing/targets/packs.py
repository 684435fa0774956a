"""Rule packs: loaded from a file, and tried with their examples as an amendment is."""

from collections.abc import Iterator

from rules.amending import trial
from rules.engine.pack import Pack
from rules.engine.values import plain
from rules.errors import PackError
from rules.files.source import Source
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
    for name in _PACKS:
        yield from (joined(how, _shipped(name)) for how in ("file", name))


def read(how: str, content: bytes) -> None:
    """`how` is "file", or the shipped pack that is amended."""
    source = Source.decoded("pack.yaml", content)
    if how == "file":
        pack = Pack.load(source)
        for name, value in pack.parameters.items():  # as the rulebook's pages and its API show them
            pack.types[name].say(value).encode()
            plain(value)
    elif problems := trial.in_this_process(trial.Candidate(source.text, shipped=_shipped(how))).problems:
        raise PackError("\n".join(problems))


def _shipped(name: str) -> str:
    return (ROOT / f"rules/packs/{name}.yaml").read_text()
