"""The dossier's PDF. The standing is the case page's. The rest comes from the copy, so nothing withheld can show."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from reportlab.platypus import CondPageBreak

from audits.automated_requests.models import AutomatedRequest
from audits.cases.models import Case
from audits.cases.proceedings import proceeding_of
from audits.cases.selectors.documents import Produced
from audits.cases.selectors.histories import assessment_of, pack_of
from audits.cases.step_fields import label_of
from audits.dossiers import dating, format, markets
from audits.dossiers.exhibits import exhibits_of
from audits.dossiers.format import EVENT, EXHIBIT, LETTER, Manifest
from audits.dossiers.gathering import Contents
from audits.request_audits.selectors import outcomes
from audits.shadow_markets.models import Status
from audits.shadow_markets.selectors import pricings, results
from compliance.accounts.models import Role
from compliance.registry.selectors import letterhead
from compliance.rulebook.selectors import citation
from compliance.web import pdf
from rules import words
from rules.engine.pack import Pack
from rules.markets.result import STATEMENT
from rules.procedure.assessment import Assessment
from rules.procedure.casefile import read_fields
from rules.procedure.suspensions import state_of

Record = Mapping[str, Any]
_LEVEL = {"market", "bid_type", "segment", "configuration"}
_ABSENT = {
    format.QUARANTINED: "Left out, because the virus scanner has it in quarantine.",
    format.TAKEN_BACK: "Left out, because the coordinator took it back before it responded.",
    format.MISSING: "Left out, because it is missing from the file store.",
}


def render(case: Case, contents: Contents, manifest: Manifest, fingerprint: str) -> bytes:
    """Write the PDF. `fingerprint` is that of the key that signs the dossier."""
    pack, full = pack_of(case), contents.copy == "full"
    copy = "Full copy, with internal material" if full else "Coordinator's copy, without internal material"
    about = {
        "Kind of case": pack.file.title,
        "Coordinator": str(case.coordinator),
        "Resource": str(case.resource or ""),
        "Rules": f"{citation(pack)}, version {pack.version}",
        "Made": _instant(manifest.made_at),
        "Copy": copy,
    }
    head = letterhead()
    blocks = [
        *pdf.masthead(head.office, head.lines),
        *_title(f"Dossier of case {case}"),
        *_facts(about),
        *_standing(assessment_of(case, datetime.fromisoformat(manifest.made_at))),
        *_section("Requests audited", [_request(entry.record) for entry in contents.requests]),
        *_history(case, pack, contents, manifest),
        *_section("Uplift (staff only)", [_uplift(study) for study in contents.own.records(format.UPLIFT)]),
        *_section("Evidence", [_document(each, manifest) for each in exhibits_of(contents.own, contents.documents)]),
        *_section("Letters", [_facts(_file(letter, "letters", manifest)) for letter in contents.own.records(LETTER)]),
        *_section(
            "Market impact (staff only)", [_pricing(each, contents) for each in contents.own.records(markets.PRICING)]
        ),
        *_section("Locker receipts", [_receipt(entry.record, contents) for entry in contents.receipts]),
        *_proof(contents, fingerprint),
        *_timestamps(contents),
        *pdf.small_print("All times are Pacific. This service is independent of the California ISO."),
    ]
    name = f"Dossier of case {case}"
    return pdf.render(blocks, title=name, author=head.office, footer=f"{name}. {copy}. Confidential.")


def _standing(assessment: Assessment) -> pdf.Blocks:
    rows = {"Status": assessment.history.pack.procedure.statuses[assessment.standing.status]}
    for deadline in assessment.standing.deadlines.values():
        runs = (f"{words.day(run.due)} ({words.name(run.state)})" for run in deadline.runs or [deadline])
        rows[deadline.clock.label] = "; ".join(runs)
    if suspension := assessment.latest_suspension:
        until = f"until {words.instant(suspension.ends)}" if suspension.ends else "with no end date yet"
        state = state_of(suspension.starts, suspension.ends, assessment.as_of, lifted=suspension.lifted)
        rows["Suspension"] = f"{suspension.days} days, from {words.instant(suspension.starts)} {until} ({state})"
    readings = dict.fromkeys(fired.reading for fired in assessment.trace if fired.reading)
    return [
        *_title("Where it stands"),
        *_facts(rows),
        *pdf.heading("Why"),
        *pdf.facts((f"Section {fired.section}", fired.because) for fired in assessment.trace),
        *(pdf.heading("How the tariff was read") if readings else ()),
        *pdf.text("\n".join(readings)),
    ]


def _request(record: Record) -> pdf.Blocks:
    request = AutomatedRequest(**{name: record[name] for name in record.keys() & _LEVEL})
    answer = AutomatedRequest.Status(record["status"]).label
    rows = {
        "Asked for": f"{request.level_name}: {_money(record, 'requested_amount')}",
        "Market": f"{request.get_market_display()}, {words.day(date.fromisoformat(record['trading_day']))}",
        "Submitted": _instant(record["submitted_at"]),
        "Fuel price claimed": _money(record, "fuel_price"),
        "Answer": f"{answer}. {' '.join(fired['because'] for fired in record['trace'])}",
    }
    return [*pdf.heading(f"Request {record['id']}"), *_facts(rows)]


def _uplift(study: Record) -> pdf.Blocks:
    result = study["result"]
    rows = {
        "Worked out": _instant(study["recorded_at"]),
        **{f"Bid {number}": said for number, said in enumerate(study["inputs"]["basis"], 1)},
        "As settled": _money(result, "settled"),
        "With those bids": _money(result, "recomputed"),
        words.sentence_case(study["purpose"]): _money(result, "amount"),
    }
    day = words.day(date.fromisoformat(study["trading_day"]))
    return [*pdf.heading(f"Study {study['id']}: Bid Cost Recovery for {day}"), *_facts(rows)]


def _history(case: Case, pack: Pack, contents: Contents, manifest: Manifest) -> pdf.Blocks:
    documents = {entry.row: entry.record["filename"] for entry in contents.documents}
    produced = {exhibit["event_id"]: documents[exhibit["document_id"]] for exhibit in contents.own.records(EXHIBIT)}
    blocks = _title("History")
    told = (event for event in contents.own.records(EVENT) if "recorded_at" in event)
    for event in sorted(told, key=lambda event: (event["at"], event["id"])):
        spec = pack.procedure.events[event["type"]]
        actor = manifest.names["actor_id"].get(str(event.get("actor_id")))
        rows = {
            "By": f"{actor} ({dict(Role.choices).get(event['role'], event['role'])})" if actor else "",
            "Recorded": _instant(event["recorded_at"]) if event["recorded_at"] != event["at"] else "",
            "Document": produced.get(event["id"]) or event.get("particulars", {}).get("filename", ""),
            **proceeding_of(case).named(event.get("particulars", {})),
        }
        said = []
        for name, value in read_fields(spec, event.get("data", {})).items():
            field = spec.fields[name]
            text = field.say(value) if field.type == "text" else words.sentence_case(field.say(value))
            said += [("" if n else label_of(name, field), line) for n, line in enumerate(_lines(text))]
        internal = " (staff only)" if event.get("internal") else ""
        blocks += pdf.heading(f"{_instant(event['at'])}: {spec.label}{internal}")
        blocks += pdf.facts([*(row for row in rows.items() if row[1]), *said])
        if not event.get("internal") and (decided := event.get("particulars", {}).get("outcomes")):
            table = outcomes.table(decided)
            blocks += pdf.table(table.columns, table.rows)
        blocks += pdf.facts(_test_results(event))
    return blocks


def _test_results(event: Record) -> list[tuple[str, str]]:
    """The tests behind a determination. A draft's are in the events file."""
    review = {} if event.get("internal") else event.get("details", {}).get("review", {})
    rows = []
    for request in review.get("requests", ()):
        parts = [(f"Request {request['request']}", request)]
        parts += [(f"Document {document['document']}", document) for document in request["documents"]]
        for name, part in parts:
            for n, found in enumerate(part["findings"]):
                result = f"{found['title']}: {words.name(found['result'])}."
                rows.append(("" if n else name, f"{result} {found['because']} (Section {found['section']})"))
    return rows + [("Recommended", fired["because"]) for fired in review.get("trace", ())]


def _document(produced: Produced, manifest: Manifest) -> pdf.Blocks:
    document = produced.document
    rows = {
        "State": "" if produced.is_current else produced.state_label,
        "Kind": document.get_kind_display(),
        "Received": words.instant(document.received_at),
        "Dated": words.day(document.dated) if document.dated else "",
        **{f"Line {number}": str(line) for number, line in enumerate(document.price_lines, 1)},
        "Linked to requests": ", ".join(map(str, sorted(produced.requests))),
        **_file({"id": document.pk, "sha256": document.sha256}, "evidence", manifest),
    }
    return [*pdf.heading(f"Document {document.pk}: {document.filename}"), *_facts(rows)]


def _receipt(record: Record, contents: Contents) -> pdf.Blocks:
    documents = (str(entry.row) for entry in contents.documents if entry.record["sha256"] == record["sha256"])
    rows = {"Lodged": _instant(record["lodged_at"]), "Document": ", ".join(documents), "SHA-256": record["sha256"]}
    return [*pdf.heading(f"Receipt {record['id']}"), *_facts(rows)]


def _pricing(record: Record, contents: Contents) -> pdf.Blocks:
    determined = next(event for event in contents.own.records(EVENT) if event["id"] == record["determination_id"])
    blocks = pdf.heading(f"Asked for on {_instant(record['asked_at'])}")
    blocks += pdf.text(
        f"{STATEMENT}\nIt prices the determination of {_instant(determined['at'])}. {pricings.SUPPORTED_BIDS}"
    )
    blocks += pdf.facts(
        (f"Request {each['request']}", each["said"]) for each in pricings.request_lines(record["requests"])
    )
    days = {each["day"]: each for each in pricings.request_lines(record["requests"])}
    for each in markets.runs_in(contents.own):
        if each.run["pricing_id"] == record["id"]:
            day = days[each.run["day_id"]]
            blocks += pdf.heading(f"Shadow run {each.run['id']}: {words.day(day['trading_day'])}, {day['market']}")
            blocks += _facts(_shadow_result(each))
    return blocks


def _shadow_result(each: markets.ShadowRun) -> dict[str, str]:
    if not each.outcome:
        return {"Status": "It had not ended."}
    summary = each.outcome.get("summary", {})
    rows = {
        "Status": f"{Status(each.outcome['status']).label}. {each.outcome.get('problem', '')}",
        "Gap": results.percent(Decimal(summary["gap"])) if summary.get("gap") else "",
    }
    for figure in pricings.figures(summary) if each.files else ():
        sides = f"{_money(figure, 'as_bid')} as bid, and {_money(figure, 'supported')} with the supported bids."
        rows[figure["label"]] = f"{sides} {figure['statement']}"
    return rows | {
        "Commitment": summary.get("commitment", ""),
        "Prices": summary.get("prices", ""),
        "Files": ", ".join(each.files),
    }


def _file(record: Record, folder: str, manifest: Manifest) -> dict[str, str]:
    path = next((name for name in manifest.files if name.startswith(f"{folder}/{record['id']}-")), None)
    return {"File": path or _ABSENT[manifest.left_out[record["sha256"]]], "SHA-256": record["sha256"]}


def _proof(contents: Contents, fingerprint: str) -> pdf.Blocks:
    own, withheld = contents.own, sum("id" not in entry.fields for entry in contents.own.entries)
    rows = {
        "Signing key": fingerprint,
        "Entries": f"{len(own.entries)}" + (f", of which {withheld} are internal and withheld" if withheld else ""),
        "Last hash": own.entries[-1].hash,
        "Earlier cases": ", ".join(chain.reference for chain in contents.siblings),
    }
    return [
        *_title("How to check this dossier"),
        *pdf.text(
            "This PDF is for reading. The proof is the zip that it came in, which holds the sealed events, the files, "
            "the rules and the calendar. This command checks them and makes each decision again:\n"
            "caiso-compliance verify_dossier FILE --key KEY\n"
            "Get the public key from the issuing office. The one in the zip proves nothing, since whoever altered a "
            "dossier could replace it too."
        ),
        *_facts(rows),
    ]


def _timestamps(contents: Contents) -> pdf.Blocks:
    """The records that a dispute most often turns on. `verify_dossier` lists the rest."""
    if not contents.stamps:
        return []
    letters = [entry for entry in contents.own.entries if entry.table == LETTER]
    names = {(entry.table, entry.row): dating.name_of(entry) for entry in (*contents.documents, *letters)}
    names |= {(entry.table, entry.row): f"Locker receipt {entry.row}" for entry in contents.receipts}
    rows = [
        (name, words.instant(stamp.at), str(stamp.number))
        for stamp in contents.stamps
        for each in stamp.dated
        if (name := names.pop((each.table, each.row), None))
    ]
    rows += [(name, "Not stamped yet", "") for name in names.values()]
    return [
        *_title("Timestamps"),
        *pdf.text(
            "An outside authority has signed that this dossier's records existed by certain times. Get its root "
            "certificate from the authority itself, and save it as authority.pem. Add --authority authority.pem to "
            "the command above, and it says by when each record existed.\n"
            f"OpenSSL can check the authority's signatures too. This checks timestamp {contents.stamps[0].number} in "
            f"the unpacked zip, and {format.TIMESTAMPS_GUIDE} gives the command for each:\n"
            f"{dating.command_for(contents.stamps[0])}"
        ),
        *(pdf.table({"Record": 58, "Existed by": 28, "Timestamp": 14}, rows) if rows else ()),
    ]


def _title(text: str) -> pdf.Blocks:
    """It is never the last line of a page."""
    return [CondPageBreak(120), *pdf.title(text)]


def _section(title: str, items: list[pdf.Blocks]) -> pdf.Blocks:
    return [*_title(title), *(block for item in items for block in item)] if items else []


def _facts(rows: Mapping[str, str | None]) -> pdf.Blocks:
    return pdf.facts((label, value) for label, value in rows.items() if value)


def _lines(text: str) -> list[str]:
    return [line for line in text.splitlines() if line.strip()]


def _instant(text: str) -> str:
    return words.instant(datetime.fromisoformat(text))


def _money(record: Record, name: str) -> str:
    return words.money(Decimal(record[name])) if name in record else ""
