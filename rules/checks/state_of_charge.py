from rules.checks._bids import by_faults
from rules.checks._columns import MARKET
from rules.screening.check import RowCheck, Topic
from rules.screening.fields import COORDINATOR, RESOURCE, TRADING_DAY, Column
from rules.screening.results import Result, Row

_BOUNDS = {
    "min_energy_limit": "The Master File's lower energy limit",
    "max_energy_limit": "The Master File's upper energy limit",
    "min_charge_limit": "The lower State of Charge limit",
    "max_charge_limit": "The upper State of Charge limit",
    "adequacy_minimum": "The least charge that meets the RA Capacity obligation; 0 if there is none",
    "service_minimum": "The least charge that meets Ancillary Service obligations; 0 if there are none",
    "service_maximum": "The most charge that meets them; the upper energy limit if there are none",
}
_NEEDED = (*_BOUNDS, "regulation_energy_management")


class StateOfCharge(RowCheck):
    """Tests a Non-Generator Resource's end-of-hour state-of-charge targets against its limits and obligations. The
    charge that an obligation needs is an input, since it rests on Sections 8 and 40, which we do not have."""

    name = "state-of-charge"
    title = "State-of-charge targets"
    topic = Topic.BIDS
    section = "30.5.6.1"
    pack = "storage_bids"
    columns = (
        COORDINATOR,
        RESOURCE,
        TRADING_DAY,
        Column("hour", "integer", "The hour ending", minimum=1, maximum=25, optional=True, aliases=("opr_hr", "he")),
        MARKET,
        Column("min_target", "number", "The minimum end-of-hour target", unit="MWh"),
        Column("max_target", "number", "The maximum end-of-hour target", unit="MWh"),
        *(Column(name, "number", text, unit="MWh", optional=True) for name, text in _BOUNDS.items()),
        Column("regulation_energy_management", "boolean", "Whether the resource uses it", optional=True),
    )

    def judge(self, row: Row) -> Result:
        faults = self.findings(row, "targets", **row.pick("market", "min_target", "max_target", *_NEEDED))
        sound = "The targets are in order, within the resource's limits, and leave room for its obligations."
        return by_faults(self, row, faults, sound, needs=_NEEDED)
