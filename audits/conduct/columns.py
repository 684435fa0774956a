"""The files that can be downloaded."""

from compliance.web.exports import Column
from rules.conduct.meter import hour_ending
from rules.costs.working import fact
from rules.dates import pacific

CHARGES = (
    Column("Line", lambda line: line.pk, "line", "pk"),
    Column("Charge code", lambda line: line.code, "code"),
    Column("Coordinator", lambda line: line.coordinator.code, "coordinator", "coordinator__code"),
    Column("Market Participant", lambda line: line.participant),
    Column("Resource", lambda line: str(line.case.resource or "") if line.case else ""),
    Column("Trade date", lambda line: line.trade_date, "trade_date"),
    Column("Amount", lambda line: line.amount, "amount"),
    Column("Section", lambda line: line.section),
    Column("Case", lambda line: str(line.case or "")),
    Column("Payment tolled", lambda line: "yes" if line.payment_tolled else "no"),
    Column("Description", lambda line: line.description),
    Column("Recorded", lambda line: line.recorded_at),
)
HOURS = (
    Column("Trading Day", lambda each: pacific.day_of(each.hour.start)),
    Column("Hour ending", lambda each: hour_ending(each.hour.start)),
    Column("Node", lambda each: each.hour.node),
    Column("Error (MWh)", lambda each: abs(each.hour.mwh)),
    Column("Owes the market", lambda each: "yes" if each.hour.mwh > 0 else "no"),
    Column("LMP", lambda each: each.hour.lmp),
    Column("Price applied", lambda each: each.price),
    Column("Value", lambda each: fact(each.value)),
)
