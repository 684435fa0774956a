"""What a label means: a column's heading, a field's name, or the words that lead up to a date."""

import re
from enum import Enum, auto

from compliance.extraction.suggesting.passages import GAP, pattern, words


class Role(Enum):
    """The meanings that a label can have."""

    INVOICED = auto()  # the date of an invoice
    TRADED = auto()  # the date of a deal, an order or a quote
    DATED = auto()  # a date, with no more said
    PRINTED = auto()  # when a copy was made
    FLOW = auto()
    BEGIN = auto()
    END = auto()
    BILLED = auto()  # a billing period, which may hold many deals
    OTHER_DATE = auto()  # due dates, expiries and the dates of contracts
    TIME = auto()
    PRICE = auto()
    BID = auto()
    OFFER = auto()
    OTHER_PRICE = auto()  # indexes, adders, fees and a market's statistics
    AMOUNT = auto()
    VOLUME = auto()
    UNIT = auto()
    HUB = auto()
    SIDE = auto()
    STATUS = auto()
    FILLED = auto()
    PRODUCT = auto()
    NOTE = auto()
    NAME = auto()  # of a party or a deal


MADE = (Role.INVOICED, Role.TRADED, Role.DATED, Role.PRINTED)
PRICES = (Role.PRICE, Role.BID, Role.OFFER)
_ON = r"(?: (?:date|dt|day|on|at|time))"
_DATE_CUES = {
    Role.OTHER_DATE: words(
        r"due(?! to)|payable|payments?|pay by|paid|remit\w*|valid\w*(?: (?:until|till?|through|thru|to))?|expir\w+"
        r"|lapses?|deadline|page|terms|net \d+|since"
        r"|(?:good|open|firm|holds?|held|stands) (?:until|till?|through|thru|to)|(?:by|before)(?=[\s\d:apm.]*$)|rev"
        r"|revision|version|form \w*-?\d+|modified|p\.?o\.? date|naesb(?=\W*$)"
        r"|(?:base |master )?(?:contract|agreement|naesb)(?: (?:date|dated|signed|of|effective))+|signed|ship date"
        r"|(?:last|previous|prior) (?:deal|trade|purchase|order)(?: was)? on"
        r"|holds?.{1,25}(?:until|till?)|(?:let (?:me|us) know|call (?:me|us|you)|get back to \w+|reply)(?=(?: on)?\s*$)"
        r"|settle\w*|(?:previous|prior|last|original|earlier|our|your) (?:invoice|bill|statement|quote|offer|letter)"
        r"(?: (?:date|dated|of))"
    ),
    Role.INVOICED: words(
        rf"(?:invoice|inv\.?|bill|billing|statement){_ON}|date of (?:invoice|issue)|invoiced|billed on|issue date"
    ),
    Role.TRADED: words(
        rf"(?:trade|trd|deal|transaction|txn|trans|execution|exec|order|quote|quotation|offer|bid|purchase|call){_ON}"
        r"|date of (?:the )?(?:trade|deal|transaction|quote|quotation|offer|call|purchase|bid)"
        r"|(?:traded|executed|transacted|agreed|entered|placed|submitted|quoted|struck|dealt|booked|done)"
        r"(?: on| at)?(?=\W*$)|session"
    ),
    Role.PRINTED: words(r"print(?:ed)?|exported|generated|downloaded|retrieved|run (?:date|on|at)|received|fax(?:ed)?"),
    Role.DATED: words(r"(?:issued|posted|sent|prepared|created|published|recorded|updated)(?: on| at)?(?=\W*$)|as of"),
    Role.BILLED: words(
        r"(?:billing|statement|invoice|service|production|delivery|flow) month|(?:billing|statement) period"
    ),
    Role.BEGIN: words(
        r"begin(?:s|ning)?|beg|start(?:s|ing)?|commenc\w+|first(?: (?:gas|flow|delivery))? day|first flow|from(?=\W*$)"
    ),
    Role.END: words(
        r"end(?:s|ing)?|stop|(?:last|final)(?: (?:gas|flow|delivery))? day|last flow|(?:to|through|thru)(?=\W*$)"
    ),
    Role.FLOW: words(
        r"gas (?:days?|dates?)|gd|flow(?:s|ing)?|deliver(?:y|ies)|delivered(?=(?: on)?\W*$)|del"
        r"|supply (?:date|day|period)"
        r"|strip|term|tenor|period|package|pkg|burn|for(?=(?: the| this)?\W*$)|cover(?:s|ing)"
        r"|service (?:dates?|days?)|dates|(?:trading|operating) day"
    ),
}
_PLAIN_DATE = words(r"date|dated|dt|time stamp|time|when")
_LEAD = 48
_HEADINGS = [
    (Role.FILLED, words(r"filled|fills?|(?:executed|traded|done) (?:qty|quantity|vol\w*)")),
    (Role.VOLUME, words(r"(?:qty|quantity|vol|volume|size|usage|dcq|mdq)(?! (?:units?|uom))")),
    (Role.UNIT, pattern(r"^(?:(?:price|qty|quantity|volume|rate) )?(?:units?|uom|currency|ccy)$")),
    (Role.STATUS, words(r"status|state|result|outcome|disposition")),
    (Role.SIDE, words(r"side|b/s|buy/sell|direction|action|bid / (?:offer|ask)")),
    (Role.PRODUCT, words(r"type|product|description|item|service|instrument|pricing|details?|firmness")),
    (Role.BEGIN, words(r"eff(?:ective)?\.? (?:date|dt)")),
    (Role.END, words(r"term(?:ination)?\.? (?:date|dt)")),
    (Role.NOTE, words(r"notes?|comments?|remarks?|memo|reason")),
    (Role.NAME, words(r"id|no|number|ref|reference|seller|buyer|supplier|counter party|cpty|trader|vendor|company")),
    (
        Role.OTHER_PRICE,
        words(
            r"index|adder|basis|premium|diff\w*|spread|transport\w*|fees?|tax|fuel(?! (?:price|cost))|commission|avg"
            r"|average"
            r"|vwap|wap|high|low|last(?! (?:gas )?da| flow)|mid\w*|settle(?:ment)?(?! date)|close|change|chg|prev\w*"
            r"|prior|old|original|heat rate|mwh?|penalty|market price|mark|fx|exchange rate|factor"
        ),
    ),
    (Role.OFFER, words(r"(?:offer|offered|ask|ofr|we sell)(?! (?:date|time|valid|exp\w*|good))")),
    (Role.BID, words(r"(?:bid|we buy)(?! (?:date|time))")),
    (Role.PRICE, pattern(r"(?:\$|usd|cents|¢|cost) ?(?:/|per) ?(?:mm ?btu|dth|dek|dec|th|mcf|gj|unit)|unit cost")),
    (
        Role.AMOUNT,
        words(r"amount|amt|total(?! (?:mmbtu|dth|therms))|ext|extended|extension|value|notional|cost|charges?"),
    ),
    (Role.PRICE, words(r"price|rate|px|prc|fixed|limit|quote(?=\W*$)")),
    (Role.VOLUME, words(r"mm btus?|dths?|therms?|de[ck]atherms?")),
    (Role.HUB, words(r"hub|location|loc|point|pt(?!\))|pool|market|zone|meter|pipeline")),
]
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_DAY_HEADING = words(r"days?")
_TIME_HEADING = words(r"time")
_LONGEST_LABEL = 45


def lead(text: str, since: int, start: int) -> str:
    """The words that lead up to a value: those in its own cell, or else those in the cell before."""
    cells = text[max(since, start - _LEAD) : start].split(GAP)
    return cells[-1] if len(cells) == 1 or len(cells[-1]) > 12 else " ".join(cells[-2:])


def date_role(label: str) -> Role | None:
    """What a date is, by the last cue before it. Of cues that end together, the longest counts."""
    cues = [(match.end(), -match.start(), role) for role, cue in _DATE_CUES.items() for match in cue.finditer(label)]
    if cues:
        role = max(cues, key=lambda cue: cue[:2])[2]
        # "Start of delivery" is still a start.
        ends = [each for _, _, each in cues if each in (Role.BEGIN, Role.END)]
        return ends[-1] if role == Role.FLOW and ends and len(label) < 26 else role
    return Role.DATED if _PLAIN_DATE.search(label) else None


def heading_role(label: str) -> Role | None:
    """What a column or a field holds, by its heading."""
    if len(label) > _LONGEST_LABEL or re.search(r"\d\d|\d[./]\d", label):
        return None
    label = _CAMEL.sub(" ", label)
    if role := next((role for role, cue in _HEADINGS if cue.search(label)), None):
        return Role.OTHER_DATE if role == Role.AMOUNT and "date" in label.lower() else role
    role = date_role(label)
    if role == Role.DATED and _TIME_HEADING.search(label) and not re.search("date|stamp", label, re.IGNORECASE):
        return Role.TIME
    return role or (Role.FLOW if _DAY_HEADING.search(label) else None)
