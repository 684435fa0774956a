"""The words by which traders say what a price is, and what became of it."""

from compliance.extraction.suggesting.passages import words

INDEX = words(
    r"index(?:ed|es)?|indices|idx|gas daily|gdd|gda|iferc|inside ferc|ngi|platts|nymex|bid week|mid point|floating"
    r"|adder|premium|discount|differential|spread|basis(?! (?:of|for))(?<!firm.basis)|fom|swap|futures?"
)
FIXED = words(r"fixed|fp|flat price")
CHARGE = words(
    r"transport(?:ation)?|transmission|reservation|fees?|surcharges?|tax(?:es)?|penalt(?:y|ies)|commission|brokerage"
    r"|imbalance|cash out|non compliance|storage|parking|(?:demand|customer|meter|service|delivery|fuel|late) charges?"
    r"|(?:pipeline|retained) fuel|fuel (?:retention|loss)|shrink\w*|interest|distribution|backbone|franchise"
    r"|public purpose|ghg|carbon|allowances?|o&m|freight|damages|adjustments?|true up|overruns?|park (?:and|&) loan"
    r"|wheeling|balancing|(?:buy|bought|sell|sold) (?:it |them )?back|floor price|price floor|mark price"
    r"|cap (?:and|&) trade"
)
TOTAL = words(r"(?:sub )?totals?|amount|balance(?! of)|average|avg|weighted|wacog|vwap|notional")
STALE = words(
    r"earlier|previous(?:ly)?|prior|yesterday(?:'s)?|yday|old|original(?:ly)?|stale|supersed\w+|replac\w+|ignore"
    r"|disregard"
    r"|instead of|rather than|(?:up|down) from|last (?:week|night|month|year)(?:'s)?|incorrect(?:ly)?|in error"
    r"|went (?:for|at)|as billed"
)
DEAD = words(
    r"stale|superseded|replaced|void(?:ed)?|busted|reversed|reversal|gone|no longer|off the table|in error|dead|a typo"
)
HEARSAY = words(
    r"heard?|hearing|rumou?r\w*|some one|somebody|another|else where|competitors?|others"
    r"|other (?:guys?|desks?|shops?|\w+ers?)"
    r"|(?:last )?print(?:s|ed)|last trade[ds]?|last(?=\W*$)|settled?|closed|(?:screen|ice) (?:is|shows|has|was|at)"
    r"|saw|seeing"
    r"|forecast|expect\w*|budget\w*|threshold|cap|caiso(?:'s)?|for (?:reference|comparison|context)|compared?|versus|vs"
    r"|could (?:go|hit|reach)|high of|low of|trading (?:at|around|near)|(?<!we.)(?<!you.)traded(?! price|[\sa-z]{0,4}:)"
    r"|i know|(?:am|was|i'm) told|apparently|reportedly|word is|is (?:showing|paying)|they(?:'re| are)? (?:paid|paying)"
    r"|might|could (?:be|see)|surprised|likely|henry (?:hub )?(?:is|was)|you (?:sell|sold)(?! (?:us|me|to))"
    r"|just sold(?! (?:to )?you)|target"
)
BID = words(
    r"bids?|bidding|(?:i|we)(?:'d|'ll| would| will| can| could)? pay|(?:offer\w*|willing|order) to (?:pay|buy|purchase)"
    r"|buy order|limit|hoping (?:for|to pay)|was thinking"
)
OFFER = words(r"offer(?:s|ed|ing)?|ofr|ask(?:s|ed|ing)?|quot(?:e|es|ed|ing|ation)|sellers? (?:at|wanted|were)")
UNFILLED = words(
    r"un filled|unexecuted|unmatched|unsuccessful\w*|not (?:been |get )?"
    r"(?:filled|hit|executed|lifted|matched|accepted|traded)"
    r"|(?:never|didn't|did not|wasn't) (?:get |got )?(?:fill|hit|trade|execute|transact|clear)\w*|failed"
    r"|no (?:fills?|sellers?|takers?|executions?|offers?|trades?|deal|response|luck|gas)"
    r"|no(?:body| one) (?:hit|would|took|sold)"
    r"|(?:unable to|could not|couldn't|cannot|can't) (?:buy|source|fill|procure|supply|sell|accept)"
    r"|nothing (?:to sell|to offer|available|left|traded|done)|sold out|declined?|without a (?:fill|trade|seller)"
    r"|pull(?:ed|ing)? (?:my|the|our) bid"
)
ENDED = words(r"cancell?ed|cxl\w*|withdrawn|withdrew|expired|pulled|rejected|killed|lapsed|timed out")
CORRECTS = words(r"correction|typo|meant|fat finger\w*|my (?:bad|mistake)|should (?:be|read|have)|make (?:that|it)")
# A price that is changed by so much, and not said again.
MOVES = words(
    r"(?:add|up|down|knock|shave|take|drop|improve|raise|lower|bump)\w*(?: \w+){0,2} (?:\d+ (?:cents?|c|¢)|\$?0?\.\d\d"
    r"|a (?:penny|nickel|dime|quarter|dollar|buck))|(?:cents?|penny|nickel|dime) (?:better|lower|higher|less|more|off)"
    r"|split the difference"
)
FINAL = words(
    r"now|new|revised|updated|corrected|amended|refreshed|final|should (?:be|read)|agreed|done|bought|purchased"
    r"|confirm\w*"
)
DONE = words(
    r"done|sold(?! out)|bought|purchased|filled|executed|confirm(?:s|ed|ing)|traded|lifted|booked|accepted"
    r"|completed?|matched"
)
