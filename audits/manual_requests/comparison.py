"""A request's fuel cost beside the prices in its documents, on one basis. It informs staff, and decides nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from audits.manual_requests.models import ManualRequest
from compliance.evidence.lines import COMMODITY, DELIVERED, PriceLine
from compliance.evidence.models import Document, DocumentKind
from compliance.prices.selectors import transport_rate_on
from rules import words

PASS, FAIL, UNKNOWN, OTHER_DAY = "pass", "fail", "needs_review", "other_day"


@dataclass(frozen=True)
class Compared:
    """`comparable_price` is the line's price on the request's basis, or None if that cannot be told."""

    document: Document
    line: PriceLine
    comparable_price: Decimal | None
    result: str
    because: str


@dataclass(frozen=True)
class Comparison:
    """`transport` is the fuel region's rate, and is None for a fuel other than gas, or if none is stored."""

    transport: Decimal | None
    lines: list[Compared]
    result: str
    because: str


def compare(request: ManualRequest) -> Comparison:
    """Compare the request with each price that its documents are said to show. A calculation is no evidence of cost.

    A gas request is for the commodity alone, so transport is taken off a delivered price. A decided request is compared
    on the rate that was stored at the time.
    """
    is_gas = request.basis in (ManualRequest.Basis.GAS, ManualRequest.Basis.HYDRO)
    stored = transport_rate_on(request.region, request.trading_day, request.decided_at) if is_gas else None
    transport = stored.rate if stored else None
    lines = list(_compared(request, transport, is_gas=is_gas))
    return Comparison(transport, lines, *_verdict(request, lines))


def _compared(request: ManualRequest, transport: Decimal | None, *, is_gas: bool) -> Iterator[Compared]:
    for document in request.documents.all():
        if document.kind == DocumentKind.CALCULATION:
            continue
        for line in [line for line in document.price_lines if line.price is not None] or [PriceLine()]:
            prices, said = _on_its_basis(request, line, transport, is_gas=is_gas)
            result, finding = _judged(request, line, prices)
            only = next(iter(prices)) if len(prices) == 1 else None
            yield Compared(document, line, only, result, f"{said} {finding}".strip())


def _on_its_basis(
    request: ManualRequest, line: PriceLine, transport: Decimal | None, *, is_gas: bool
) -> tuple[set[Decimal], str]:
    """Each price that the line could stand for, which is two if its basis is not stated, and how they were reached."""
    if (price := line.price) is None:
        return set(), "No price was entered for it, so read the document."
    if request.unit != "MMBtu":
        return set(), f"It is in $/MMBtu, and the request is in $/{request.unit}."
    if not is_gas or line.basis == COMMODITY:
        return {price}, ""
    if transport is None:
        return set(), f"No transport rate is stored for {request.region}, so its commodity price is not known."
    net, less = price - transport, f"less {words.money(transport)} transport"
    if line.basis == DELIVERED:
        return {net}, f"{words.money(price)} delivered, {less}, is {words.money(net)}."
    return {net, price}, f"It is not said to be commodity or delivered. If delivered, {less}, it is {words.money(net)}."


def _judged(request: ManualRequest, line: PriceLine, prices: set[Decimal]) -> tuple[str, str]:
    asked = request.fuel_price
    if line.gas_day and line.last_gas_day and not line.gas_day <= request.trading_day <= line.last_gas_day:
        return OTHER_DAY, f"It is not for {words.day(request.trading_day)}."
    if not prices:
        return UNKNOWN, ""
    if max(prices) < asked:
        at_least = "at least " if len(prices) > 1 else ""
        return FAIL, f"The request is {at_least}{words.money(asked - max(prices))} higher."
    if min(prices) < asked:
        return UNKNOWN, "It covers the request on only one of the two."
    return (PASS, "It covers the request.") if line.gas_day else (UNKNOWN, "It is high enough, but has no gas day.")


def _verdict(request: ManualRequest, lines: list[Compared]) -> tuple[str, str]:
    basis = "" if request.basis == ManualRequest.Basis.OTHER else " before transport"
    asked, day = f"{words.money(request.fuel_price)} requested", words.day(request.trading_day)
    counted = [each for each in lines if each.result != OTHER_DAY]
    results = {each.result for each in counted}
    if not counted:
        return FAIL, f"No document gives a price for {day}."
    if results == {FAIL}:
        known = [each.comparable_price for each in counted if each.comparable_price is not None]
        most = f" The highest is {words.money(max(known))}{basis}." if len(known) == len(counted) else ""
        return FAIL, f"The {asked} is above every price that the documents give for {day}.{most}"
    if results == {PASS}:
        return PASS, f"Every price that the documents give for {day} covers the {asked}{basis}."
    if PASS in results:
        return UNKNOWN, f"Only some of the documents' prices are known to cover the {asked}{basis}."
    return UNKNOWN, f"It is not known whether the documents cover the {asked}{basis}."
