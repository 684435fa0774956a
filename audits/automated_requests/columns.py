"""How the list of requests is sorted and exported."""

from compliance.web.exports import Column

COLUMNS = (
    Column("Request", lambda filed: filed.pk, "request", "pk"),
    Column("Resource ID", lambda filed: filed.resource.resource_id, "resource", "resource__resource_id"),
    Column("Coordinator ID", lambda filed: filed.coordinator.code, "coordinator", "coordinator__code"),
    Column("Trading Day", lambda filed: filed.trading_day, "trading_day"),
    Column("Market", lambda filed: filed.market, "market"),
    Column("Reference Level", lambda filed: filed.level_name),
    Column("Requested ($)", lambda filed: filed.requested_amount, "requested", "requested_amount"),
    Column("Threshold ($)", lambda filed: filed.answer.threshold, "threshold", "latest_threshold"),
    Column("Approved ($)", lambda filed: filed.answer.approved_amount),
    Column("Fuel price ($/MMBtu)", lambda filed: filed.fuel_price),
    Column("Status", lambda filed: filed.answer.get_status_display(), "status", "latest_status"),
    Column("Submitted (Pacific)", lambda filed: filed.submitted_at),
    Column("Source", lambda filed: filed.get_source_display()),
    Column("Cautions", lambda filed: " ".join(filed.answer.cautions)),
)
