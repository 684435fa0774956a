"""Which part of the manual concerns each page of the service."""

from fnmatch import fnmatchcase

from compliance.accounts.models import Role

CONTENTS = "index.md"
OWN_GUIDE = "the guide for the user's role"
GUIDES: dict[str, str] = {
    Role.AUDITOR: "guides/staff.md",
    Role.AUDIT_LEAD: "guides/staff.md",
    Role.COORDINATOR: "guides/coordinators.md",
    Role.ADR_ADMINISTRATOR: "guides/adr-administrators.md",
    Role.ADMINISTRATOR: "guides/administrators.md",
}
OWN_KIND = "the page for the case's kind"
OTHER_KINDS = "concepts/proceedings.md"
KINDS = {
    "reference_level_audit": OWN_GUIDE,
    "rules_of_conduct": "concepts/conduct.md",
    "use_limited_registration": "concepts/opportunity-costs.md#registration",
    "market_inquiry": "reference/checks.md#from-a-table-to-a-case",
}
# Each topic, with patterns for the names of its views. The first that matches is used.
TOPICS = {
    CONTENTS: "help",
    OWN_GUIDE: "home cases",
    "guides/searching.md": "search",
    OWN_KIND: "case case-step",
    OTHER_KINDS: "case-kinds case-open cost-recovery*",
    "guides/finding-your-way.md#saved-views": "view-save view-remove",
    "guides/staff.md#teams-queue": "queue case-assign",
    "guides/staff.md#dashboard": "dashboard",
    "guides/reports.md#the-monthly-list-for-ferc": "report-ferc-list",
    "guides/reports.md#a-coordinator-or-a-resource": "coordinator resource",
    "guides/reports.md": "report*",
    "concepts/notices.md#the-daily-digest": "digest",
    "guides/staff.md#open-audits": "audit-candidates audit-sample audit-open audits-open",
    "guides/staff.md#review-the-requests": "audit-workbench audit-request audit-facts audit-confirm",
    "guides/staff.md#decide": "audit-draft audit-countersign audit-return",
    "guides/coordinators.md#answer-an-audit": "audit-respond audit-produce case-upload case-reuse",
    "guides/coordinators.md#your-team": "team* invitation",
    "guides/adr-administrators.md": "audit-adr-letter audit-adr-outcome",
    "guides/administrators.md#setting-up": "first-administrator setup*",
    "guides/administrators.md#coordinators": "people-coordinator*",
    "guides/administrators.md#users": "people* person*",
    "guides/administrators.md#assigning-resources": "resources-assign",
    "guides/administrators.md": "admin:* calendar calendar-change resources resource-assign",
    "guides/amending.md#moving-an-open-case": "amendment-cases case-pack-change",
    "guides/amending.md": "amendment*",
    "guides/importing.md": "import*",
    "guides/shadow-markets.md#price-an-audit": "shadow-impact",
    "guides/shadow-markets.md": "shadow-*",
    "guides/readiness.md": "readiness",
    "concepts/uplift.md": "uplift*",
    "concepts/leads.md": "audit-leads",
    "concepts/audit.md": "audit-* suspensions",
    "concepts/automated-requests.md#the-evidence-locker": "locker*",
    "concepts/automated-requests.md": "request*",
    "concepts/manual-requests.md": "manual-request*",
    "concepts/opportunity-costs.md": "opportunity-*",
    "concepts/thresholds.md": "threshold*",
    "concepts/reference-levels.md": "resource-levels",
    "concepts/generated-bids.md": "resource-generated-bid",
    "concepts/conduct.md": "conduct-* penalties distribution*",
    "concepts/evidence.md#virus-scanning": "quarantine",
    "concepts/evidence.md": "case-document* stage-file file-suggestions descriptions-template",
    "concepts/dossiers.md": "dossier",
    "operations/verifying.md#each-night": "verification",
    "concepts/ledger.md": "log checkpoint public-key",
    "concepts/notices.md#webhooks": "webhook*",
    "concepts/notices.md#calendar-feed": "calendar-feed*",
    "concepts/notices.md": "inbox letter deliveries",
    "operations/security.md#the-second-factor": "mfa_*",
    "operations/security.md#signing-in": "account* logout *-password unsent openid_*",
    "reference/api.md": "api-docs",
    "reference/checks.md#from-a-table-to-a-case": "check* finding*",
    "reference/cost-data.md": "cost-data",
    "reference/prices.md": "*prices transport-rates market-charges lmps futures fuel-regions",
    "reference/rule-packs.md": "rule-*",
}


def topic_of(view: str, role: str = "", kind: str = "") -> str | None:
    """Return the page of the manual, and perhaps its anchor, for the view of that name."""
    found = (topic for topic, names in TOPICS.items() if any(fnmatchcase(view, name) for name in names.split()))
    topic = next(found, None)
    if topic == OWN_KIND:
        topic = KINDS.get(kind, OTHER_KINDS)
    return GUIDES.get(role, CONTENTS) if topic == OWN_GUIDE else topic
