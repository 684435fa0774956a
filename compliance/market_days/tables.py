"""The tables of a market day, and their columns. Most columns have the name of a field in `rules.markets`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, get_args

from compliance.imports.tables.columns import Column, Type
from rules.markets.fields import Service
from rules.markets.resources import Kind

ENERGY, MINIMUM_LOAD, START_UP, DEFAULT_ENERGY, NO_BID = (
    "energy",
    "minimum_load",
    "start_up",
    "default_energy",
    "no_bid",
)
# A column of `resources`, by the field of `Initial` or of `Storage` that it fills.
INITIAL = {name: f"initial_{name}" for name in ("on", "hours", "mw", "configuration")}
STORAGE = {name: name for name in ("max_mwh", "min_mwh", "initial_mwh", "final_mwh", "efficiency")}


def _name(name: str, text: str, *aliases: str, required: bool = False) -> Column:
    return Column(name, Type.TEXT, text, aliases=aliases, required=required, max_length=100)


def _number(name: str, text: str, unit: str = "", **terms: Any) -> Column:
    return Column(name, Type.DECIMAL, text, unit=unit, **terms)


def _amount(name: str, text: str, unit: str = "", **terms: Any) -> Column:
    return _number(name, text, unit, minimum=0, **terms)


def _flag(name: str, text: str) -> Column:
    return Column(name, Type.BOOLEAN, text)


def _optional(column: Column) -> Column:
    return replace(column, required=False)


_NODE = _name("node", "The node's name", "bus", "node_id", "pnode", required=True)
_BRANCH = _name("branch", "The branch's name", "line", "branch_id", required=True)
_RESOURCE = _name("resource", "The Resource ID", "resource_id", "res_id", "unit", required=True)
_CONFIGURATION = _name("configuration", "For a multi-stage resource: the configuration", "config_id")
_LAP = _name("lap", "The Load Aggregation Point", required=True)
_SERVICE = Column(
    "service",
    Type.CHOICE,
    "The Ancillary Service",
    required=True,
    choices=get_args(Service),
    synonyms={
        **dict.fromkeys(("RU", "reg up"), "regulation_up"),
        **dict.fromkeys(("RD", "reg down"), "regulation_down"),
        **dict.fromkeys(("SR", "spin"), "spinning_reserve"),
        **dict.fromkeys(("NR", "non-spin"), "non_spinning_reserve"),
    },
)
_WHEN = (
    Column(
        "interval", Type.INTEGER, "Counted from 1; a blank is every interval", aliases=("first_interval",), minimum=1
    ),
    Column("last_interval", Type.INTEGER, "To make the row cover a range", aliases=("to_interval",), minimum=1),
)
# Read, but never written.
HOUR = Column("hour", Type.INTEGER, aliases=("hour_ending", "he", "opr_hr", "trade_hour", "hour_beginning"), minimum=1)
_UNIT = (
    _number("pmin", "PMin; for storage, its charging limit as a negative number; a blank is 0", "MW"),
    _number("pmax", "PMax", "MW", required=True),
    _amount("min_up_hours", "The least time on line after a start"),
    _amount("min_down_hours", "The least time off after a shut-down"),
    _amount("proxy_start_up_cost", "For commitment cost mitigation: a start's proxy cost", "$"),
    _amount("proxy_minimum_load_cost", "For commitment cost mitigation: an hour's proxy cost at minimum load", "$"),
    _amount("start_up_opportunity_cost", "Added to a start's reference level; a blank is none", "$"),
    _amount("minimum_load_opportunity_cost", "Added to that of an hour at minimum load; a blank is none", "$"),
)

TABLES: Mapping[str, Sequence[Column]] = {
    "day": (
        Column("trading_day", Type.DATE, "The Trading Day", aliases=("date", "trade_date", "trading_date")),
        Column("name", Type.TEXT, "Your name for the day", max_length=200),
        Column(
            "market",
            Type.CHOICE,
            "A blank is DAM",
            choices=("DAM", "RTM"),
            synonyms={"DA": "DAM", "IFM": "DAM", "day-ahead": "DAM", "RT": "RTM", "real-time": "RTM"},
        ),
        Column("interval_minutes", Type.INTEGER, "It must divide an hour; a blank is 60", minimum=5, maximum=60),
        _flag("penalties", "No makes every limit firm; a blank is yes"),
        _number("maximum_price", "The maximum Energy Bid price; a blank takes the rule pack's", "$/MWh"),
    ),
    "intervals": (
        Column("interval", Type.INTEGER, "Counted from 1", required=True, minimum=1),
        Column("start", Type.INSTANT, "A blank follows on from the interval before", aliases=("interval_start",)),
        Column("minutes", Type.INTEGER, "A blank takes the day's interval_minutes", minimum=1),
    ),
    "nodes": (_NODE, _number("loss_factor", "The Marginal Cost of Losses, as a fraction of the energy price")),
    "branches": (
        _BRANCH,
        _name("from_node", "Where a positive flow starts", "from", "from_bus", required=True),
        _name("to_node", "Where it ends", "to", "to_bus", required=True),
        _number("reactance", "In any one unit", aliases=("x",), required=True),
        _amount("limit_mw", "A blank is not enforced", "MW", aliases=("limit", "rating")),
        _amount("emergency_limit_mw", "After a contingency; a blank is limit_mw", "MW", aliases=("emergency_limit",)),
        _number("shift_mw", "What a phase shifter makes flow when the angles at both ends are equal", "MW"),
    ),
    "contingencies": (_name("contingency", "Rows with one name are lost together", required=True), _BRANCH),
    "limit_adjustments": (
        _BRANCH,
        *_WHEN,
        _amount("percent", "Of both limits; a blank is 100", "%"),
        _flag("enforced", "No lifts the limits; a blank is yes"),
    ),
    "outages": (_optional(_BRANCH), _optional(_RESOURCE), *_WHEN),
    "laps": (_LAP, _NODE, _amount("factor", "Its Load Distribution Factor", aliases=("ldf",), required=True)),
    "loads": (
        _optional(_NODE),
        _optional(_LAP),
        *_WHEN,
        _number("mw", "Demand", "MW", aliases=("load", "demand"), required=True),
    ),
    "reserves": (_SERVICE, *_WHEN, _amount("mw", "The system's need", "MW", required=True)),
    "resources": (
        _RESOURCE,
        _optional(_NODE),
        _name("owner", "Its Scheduling Coordinator", "coordinator", "scid"),
        *_UNIT,
        _amount("ramp_up", "MW a minute; a blank is no limit", "MW/min"),
        _amount("ramp_down", "MW a minute; a blank is no limit", "MW/min"),
        _amount("start_up_mw", "The most output in the interval of a start", "MW"),
        _amount("shut_down_mw", "The most output in the interval before a shut-down", "MW"),
        _flag("must_run", "On line whenever it is available"),
        _flag("existing_right", "Its self-schedule is a TOR, ETC or Converted Right"),
        _flag("initial_on", "On line just before the first interval; a blank is no"),
        _amount("initial_hours", "How long it has been on, or off; a blank is longer than any limit"),
        _number("initial_mw", "Its output then; a blank frees the first interval of ramp limits", "MW"),
        _name("initial_configuration", "For a multi-stage resource that begins on"),
        _amount("max_mwh", "Makes it storage: the most that it holds", "MWh"),
        _amount("min_mwh", "Storage: the least that it holds", "MWh"),
        _amount("initial_mwh", "Storage: what it holds at the start", "MWh"),
        _amount("final_mwh", "Storage: the least that it must hold at the end", "MWh"),
        _amount("efficiency", "Storage: the share of charging energy that is stored; a blank is 1", maximum=1),
        Column("kind", Type.CHOICE, "For mitigation; a blank is generator", choices=get_args(Kind)),
        _name("portfolio", "For mitigation: the affiliate group in control; a blank is the owner", "affiliate_group"),
        _flag("net_buyer", "For mitigation: its portfolio is a net buyer's; a blank is no"),
        _amount("start_up_minutes", "For mitigation in real time: its Start-Up Time"),
    ),
    "configurations": (
        _RESOURCE,
        replace(_CONFIGURATION, required=True),
        *_UNIT,
        _flag("startable", "The plant can start into it, and shut down from it; a blank is yes"),
    ),
    "transitions": (
        _RESOURCE,
        _name("from_configuration", "The configuration that it leaves", "from", required=True),
        _name("to_configuration", "The configuration that it enters", "to", required=True),
        _amount("cost", "The Transition Bid", "$", required=True),
        _amount("proxy_cost", "For commitment cost mitigation: its proxy cost", "$"),
        _amount("opportunity_cost", "Added to its reference level; a blank is none", "$"),
    ),
    "bids": (
        _RESOURCE,
        _CONFIGURATION,
        *_WHEN,
        Column(
            "bid_type",
            Type.CHOICE,
            "The part of the bid",
            aliases=("type",),
            required=True,
            choices=(START_UP, MINIMUM_LOAD, ENERGY, DEFAULT_ENERGY, NO_BID),
            synonyms={"min load": MINIMUM_LOAD, "DEB": DEFAULT_ENERGY, "default energy bid": DEFAULT_ENERGY},
        ),
        _number("to_mw", "Energy: where the step ends; a blank is PMax", "MW"),
        _number(
            "price",
            "Dollars for a start, for an hour at minimum load, or for a MWh",
            "$",
            aliases=("cost", "bid", "bid_price", "price_mwh"),
        ),
        _amount("hours_off", "Start-up: the least time off at which this price applies; a blank is 0"),
        _amount("slope", "Energy: the price's rise for each MW into the step"),
    ),
    "operating_limits": (
        _RESOURCE,
        *_WHEN,
        _number("lower_mw", "A floor on output while on line; a blank is PMin", "MW"),
        _number("upper_mw", "A derate or a forecast; a blank is PMax", "MW"),
    ),
    "self_schedules": (_RESOURCE, *_WHEN, _amount("mw", "Output that takes any price", "MW", required=True)),
    "reserve_offers": (
        _RESOURCE,
        _SERVICE,
        _amount("mw", "The capacity offered", "MW", required=True),
        _amount("price", "Dollars for a MW for an hour", "$/MW", required=True),
    ),
    "commitments": (
        _RESOURCE,
        *_WHEN,
        _flag("on", "Whether it is on line; a blank is yes"),
        replace(_CONFIGURATION, help="A blank leaves the choice to the market"),
    ),
}

READ = {name: (*columns, HOUR) if _WHEN[1] in columns else columns for name, columns in TABLES.items()}
