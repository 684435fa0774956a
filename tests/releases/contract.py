"""What an OpenAPI document promises a client, and whether a later one keeps it."""

from compliance.web.schema.parts import operations, resolved

_PROSE = {"description", "summary", "example", "examples", "title", "tags"}


def promises(document):
    """The document without its prose and its errors."""
    paths = {}
    for path, method, operation in operations(document):
        answers = {status: answer for status, answer in operation["responses"].items() if status.startswith("2")}
        paths.setdefault(path, {})[method] = _plain({**operation, "responses": answers})
    return {"paths": paths, "components": {"schemas": _plain(document["components"]["schemas"], names=True)}}


def _plain(part, names=False):
    if isinstance(part, dict):
        return {
            key: _plain(each, key == "properties" and not names)
            for key, each in part.items()
            if names or key not in _PROSE
        }
    return list(map(_plain, part)) if isinstance(part, list) else part


def breaks(old, new):
    """A line for each thing that would break a client written against `old`. Additions break nothing."""

    def differences(was, now, place, *, sent, seen=()):
        if (pair := (was.get("$ref"), now.get("$ref"))) in seen:
            return
        was, now, seen = resolved(was, old), resolved(now, new), (*seen, pair) if any(pair) else seen
        if "oneOf" in now and "oneOf" not in was:  # the first is what a client gets unless it asks for another
            now = resolved(now["oneOf"][0], new)
        before, after = _types(was), _types(now)
        if before and after and not (before <= after if sent else after <= before):
            yield f"{place} is now {sorted(after)}, not {sorted(before)}"
        if sent and "enum" in now and not set(was.get("enum", ["anything"])) <= set(now["enum"]):
            yield f"{place} takes fewer values"
        before, after = set(was.get("required", ())), set(now.get("required", ()))
        for name in sorted(after - before if sent else (before - after) & now.get("properties", {}).keys()):
            yield f"{place}.{name} is now {'required' if sent else 'optional'}"
        for name, field in was.get("properties", {}).items():
            if name in now.get("properties", {}):
                yield from differences(field, now["properties"][name], f"{place}.{name}", sent=sent, seen=seen)
            else:
                yield f"{place}.{name} is gone"
        for key in ("items", "additionalProperties"):
            if isinstance(was.get(key), dict) and isinstance(now.get(key), dict):
                yield from differences(was[key], now[key], f"{place}[]", sent=sent, seen=seen)
        for key in ("allOf", "oneOf", "anyOf"):
            for pair in zip(was.get(key, ()), now.get(key, ()), strict=False):
                yield from differences(*pair, place, sent=sent, seen=seen)

    for path, method, operation in operations(old):
        place = f"{method.upper()} {path}"
        if (later := new["paths"].get(path, {}).get(method)) is None:
            yield f"{place} is gone"
            continue
        yield from differences(_sent(operation), _sent(later), place, sent=True)
        yield from differences(_answers(operation), _answers(later), place, sent=False)


def _types(schema):
    kind = schema.get("type", [])
    return {kind} if isinstance(kind, str) else set(kind)


def _bodies(part):
    return {"properties": {kind: media.get("schema", {}) for kind, media in part.get("content", {}).items()}}


def _sent(operation):
    parameters, body = operation.get("parameters", ()), operation.get("requestBody", {})
    return {
        "properties": {each["name"]: each["schema"] for each in parameters} | {"body": _bodies(body)},
        "required": [each["name"] for each in parameters if each.get("required")] + ["body"] * body.get("required", 0),
    }


def _answers(operation):
    return {"properties": {status: _bodies(answer) for status, answer in operation["responses"].items()}}
