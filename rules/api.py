"""The library's public API, gathered from the modules that hold it."""

from rules.amending.examples import failures
from rules.audit.documentation import Claim, Document, recommend, review_claim, review_document
from rules.audit.review_file import ReviewFile, review_file
from rules.conduct.sanctions import sanctions
from rules.conduct.violations import Violation
from rules.costs.implied import implied_fuel_price
from rules.costs.inputs import LevelsFile
from rules.costs.levels import reference_levels
from rules.dates.calendar import Calendar, default_calendar
from rules.engine.pack import Pack
from rules.engine.trace import FiredRule
from rules.errors import EngineError, InputError, PackError, Refusal, RoleRefusal, RulesError
from rules.files.source import Source
from rules.library import Library, shipped
from rules.opportunity.calculator import opportunity_costs
from rules.opportunity.inputs import OpportunityFile
from rules.procedure.alarms import alarms
from rules.procedure.assessment import Assessment, assess
from rules.procedure.casefile import CaseFile, assess_file
from rules.procedure.history import Event, History
from rules.procedure.standing import check_order, check_role
from rules.screening.catalogue import check_named
from rules.screening.results import Row
from rules.screening.run import Screening
from rules.uplift.inputs import UpliftFile
from rules.uplift.other_bids import uplift

__all__ = [
    "Assessment",
    "Calendar",
    "CaseFile",
    "Claim",
    "Document",
    "EngineError",
    "Event",
    "FiredRule",
    "History",
    "InputError",
    "LevelsFile",
    "Library",
    "OpportunityFile",
    "Pack",
    "PackError",
    "Refusal",
    "ReviewFile",
    "RoleRefusal",
    "Row",
    "RulesError",
    "Screening",
    "Source",
    "UpliftFile",
    "Violation",
    "alarms",
    "assess",
    "assess_file",
    "check_named",
    "check_order",
    "check_role",
    "default_calendar",
    "failures",
    "implied_fuel_price",
    "opportunity_costs",
    "recommend",
    "reference_levels",
    "review_claim",
    "review_document",
    "review_file",
    "sanctions",
    "shipped",
    "uplift",
]  # fmt: skip
