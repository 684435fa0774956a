"""Keeps the import paths of earlier releases working. It serves all three packages, since both others import this."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pkgutil import resolve_name
from types import ModuleType

# Where each module or name is now. A module that became a folder finds its former names in the file given.
MOVED = {
    "audits.amendments.drafting": "audits.amendments.services.drafting",
    "audits.amendments.findings": "audits.amendments.services.draft_report",
    "audits.amendments.impact": "audits.amendments.services.impact",
    "audits.amendments.planning": "audits.amendments.services.planning",
    "audits.amendments.publishing": "audits.amendments.services.publishing",
    "audits.automated_requests.eligibility": "audits.automated_requests.selectors.eligibility",
    "audits.automated_requests.eligibility_api": "audits.automated_requests.api",
    "audits.automated_requests.filing": "audits.automated_requests.services.filing",
    "audits.automated_requests.locker": "audits.automated_requests.services.locker",
    "audits.automated_requests.screening": "audits.automated_requests.services.screening",
    "audits.automated_requests.selectors": "audits.automated_requests.selectors.lookups",
    "audits.automated_requests.tables": "audits.automated_requests.services.request_files",
    "audits.cases.api": "audits.cases.api.cases",
    "audits.cases.calendar_api": "audits.cases.api.calendar",
    "audits.cases.calendar_changes": "audits.cases.services.calendar_changes",
    "audits.cases.calendar_views": "audits.cases.views.calendar",
    "audits.cases.document_views": "audits.cases.views.documents",
    "audits.cases.histories": "audits.cases.selectors.histories",
    "audits.cases.journal": "audits.cases.services.journal",
    "audits.cases.moves": "audits.cases.selectors.next_actions",
    "audits.cases.opening": "audits.cases.services.opening",
    "audits.cases.opening_api": "audits.cases.api.opening",
    "audits.cases.opening_views": "audits.cases.views.opening",
    "audits.cases.projections": "audits.cases.services.projections",
    "audits.cases.rebuilding": "audits.cases.services.rebuilding",
    "audits.cases.replaying": "audits.cases.selectors.replaying",
    "audits.cases.rows": "audits.cases.api.case_list",
    "audits.cases.selectors": "audits.cases.selectors.lookups",
    "audits.cases.services": "audits.cases.services.recording",
    "audits.cases.sweep": "audits.cases.services.sweep",
    "audits.cases.templatetags.moves": "audits.cases.templatetags.cases",
    "audits.cases.timeline": "audits.cases.views.timeline",
    "audits.cases.upload_views": "audits.cases.views.upload",
    "audits.cases.views": "audits.cases.views.case",
    "audits.conduct.consequences": "audits.conduct.services.settlement",
    "audits.conduct.determining": "audits.conduct.services.determining",
    "audits.conduct.distributing": "audits.conduct.services.distributing",
    "audits.conduct.matters": "audits.conduct.services.opening",
    "audits.conduct.meter_data": "audits.conduct.services.meter_data",
    "audits.conduct.selectors": "audits.conduct.selectors.lookups",
    "audits.conduct.working": "audits.conduct.selectors.sanctions",
    "audits.correspondence.webhooks.bars": "audits.correspondence.webhooks.suspensions",
    "audits.desk.dashboard": "audits.desk.selectors.dashboard",
    "audits.desk.docket": "audits.desk.selectors.docket",
    "audits.desk.homes": "audits.desk.views.homes",
    "audits.desk.lists": "audits.desk.views.lists",
    "audits.desk.outcomes": "audits.desk.selectors.outcomes",
    "audits.desk.selectors": "audits.desk.selectors.lookups",
    "audits.desk.selectors:bars_in_force": "audits.desk.selectors.lookups:suspensions_in_force",
    "audits.desk.views": "audits.desk.views.pages",
    "audits.desk.views:SearchForm": "audits.search.views:SearchForm",
    "audits.desk.views:search": "audits.search.views:search",
    "audits.manual_requests.announcements": "audits.manual_requests.services.announcements",
    "audits.manual_requests.deciding": "audits.manual_requests.services.deciding",
    "audits.manual_requests.filing": "audits.manual_requests.services.filing",
    "audits.manual_requests.screening": "audits.manual_requests.services.screening",
    "audits.market_checks.documents": "audits.market_checks.json_results",
    "audits.market_checks.findings_api": "audits.market_checks.api",
    "audits.market_checks.review_views": "audits.market_checks.views",
    "audits.market_checks.reviewing": "audits.market_checks.services.reviewing",
    "audits.market_checks.running": "audits.market_checks.services.running",
    "audits.market_checks.screenings": "audits.market_checks.services.screenings",
    "audits.market_checks.spool": "audits.market_checks.services.spool",
    "audits.market_checks.tables": "audits.market_checks.services.tables",
    "audits.reference_levels.api": "audits.request_audits.api.audit",
    "audits.reference_levels.apps": "audits.request_audits.apps",
    "audits.reference_levels.arithmetic": "audits.request_audits.selectors.recomputed_costs",
    "audits.reference_levels.bulk": "audits.request_audits.services.bulk",
    "audits.reference_levels.bulk_api": "audits.request_audits.api.candidates",
    "audits.reference_levels.bulk_views": "audits.request_audits.views.candidates",
    "audits.reference_levels.candidate_api": "audits.request_audits.api.candidates",
    "audits.reference_levels.candidate_views": "audits.request_audits.views.candidates",
    "audits.reference_levels.candidates": "audits.request_audits.selectors.candidates",
    "audits.reference_levels.drafts": "audits.request_audits.selectors.drafts",
    "audits.reference_levels.entered": "audits.request_audits.selectors.auditor_facts",
    "audits.reference_levels.forms": "audits.request_audits.forms",
    "audits.reference_levels.proceeding": "audits.request_audits.proceeding",
    "audits.reference_levels.readiness": "audits.request_audits.selectors.readiness",
    "audits.reference_levels.receipts": "audits.request_audits.selectors.receipts",
    "audits.reference_levels.response_api": "audits.request_audits.api.audit",
    "audits.reference_levels.response_views": "audits.request_audits.views.audit",
    "audits.reference_levels.review": "audits.request_audits.selectors.review",
    "audits.reference_levels.serializers": "audits.request_audits.serializers",
    "audits.reference_levels.services": "audits.request_audits.services.auditing",
    "audits.reference_levels.urls": "audits.request_audits.urls",
    "audits.reference_levels.views": "audits.request_audits.views.audit",
    "audits.reference_levels.workbench": "audits.request_audits.selectors.workbench",
    "audits.request_audits.services.auditing:standing_failures": "audits.request_audits.selectors.audited:failures",
    "audits.thresholds.cut_off": "audits.thresholds.selectors.cut_off",
    "audits.thresholds.elections": "audits.thresholds.selectors.elections",
    "audits.thresholds.pricing": "audits.thresholds.selectors.pricing",
    "audits.thresholds.rule_sets": "audits.thresholds.services.rule_sets",
    "audits.thresholds.same_day": "audits.thresholds.services.same_day",
    "audits.thresholds.selectors": "audits.thresholds.selectors.lookups",
    "audits.thresholds.services": "audits.thresholds.services.conditions",
    "audits.thresholds.stored_prices": "audits.thresholds.selectors.stored_prices",
    "compliance.accounts.api": "compliance.accounts.api.teams",
    "compliance.accounts.password_views": "compliance.accounts.views.passwords",
    "compliance.accounts.second_factor": "compliance.accounts.services.second_factor",
    "compliance.accounts.second_factor_views": "compliance.accounts.views.second_factor",
    "compliance.accounts.services": "compliance.accounts.services.users",
    "compliance.accounts.sign_in_forms": "compliance.accounts.views.sign_in_forms",
    "compliance.accounts.team_views": "compliance.accounts.views.team",
    "compliance.accounts.teams": "compliance.accounts.services.teams",
    "compliance.accounts.token_api": "compliance.accounts.api.tokens",
    "compliance.accounts.tokens": "compliance.accounts.services.tokens",
    "compliance.accounts.unsent": "compliance.accounts.services.held_forms",
    "compliance.accounts.unsent_views": "compliance.accounts.views.held_forms",
    "compliance.accounts.views": "compliance.accounts.views.own_account",
    "compliance.backups.taking": "compliance.backups.creating",
    "compliance.evidence.api": "compliance.evidence.api.documents",
    "compliance.evidence.bucket": "compliance.evidence.storage.bucket",
    "compliance.evidence.clamd": "compliance.evidence.services.clamd",
    "compliance.evidence.errors": "compliance.evidence.storage.errors",
    "compliance.evidence.folder": "compliance.evidence.storage.folder",
    "compliance.evidence.inventory": "compliance.evidence.storage.inventory",
    "compliance.evidence.previews": "compliance.evidence.services.previews",
    "compliance.evidence.receiving": "compliance.evidence.services.receiving",
    "compliance.evidence.rendering": "compliance.evidence.readers.rendering",
    "compliance.evidence.scanning": "compliance.evidence.services.scanning",
    "compliance.evidence.services": "compliance.evidence.services.intake",
    "compliance.evidence.serving": "compliance.evidence.services.serving",
    "compliance.evidence.staging": "compliance.evidence.services.staging",
    "compliance.evidence.staging_views": "compliance.evidence.views.staging",
    "compliance.evidence.store": "compliance.evidence.storage.store",
    "compliance.imports.command_line:progress_bar": "compliance.progress:progress_bar",
    "compliance.ledger.checkpoint_checks": "compliance.ledger.verification.signatures",
    "compliance.rulebook.api": "compliance.rulebook.api.calculations",
    "compliance.rulebook.book_api": "compliance.rulebook.api.book",
    "compliance.runtime.database": "compliance.runtime.database.embedded",
    "compliance.runtime.pooling": "compliance.runtime.database.pooling",
    "compliance.runtime.roles": "compliance.runtime.database.roles",
    "compliance.web.api": "compliance.web.api.fields",
    "compliance.web.api_errors": "compliance.web.api.errors",
    "compliance.web.api_input": "compliance.web.api.input",
    "compliance.web.pagination": "compliance.web.api.pagination",
    "rules.apportioning": "rules.costs.apportioning",
    "rules.bidding": "rules.dates.bidding",
    "rules.calendar": "rules.dates.calendar",
    "rules.candidates": "rules.audit.candidates",
    "rules.documentation": "rules.audit.documentation",
    "rules.early_filing": "rules.audit.early_filing",
    "rules.examples": "rules.amending.examples",
    "rules.pacific": "rules.dates.pacific",
    "rules.periods": "rules.dates.periods",
    "rules.remembering": "rules.procedure.caching",
    "rules.replay": "rules.procedure.replay",
    "rules.review_file": "rules.audit.review_file",
    "rules.source": "rules.files.source",
    "rules.syntax_faults": "rules.files.syntax_faults",
    "rules.yaml_loader": "rules.files.yaml_loader",
    "audits.amendments.models:FINDINGS": "audits.amendments.models:REPORT",
    "audits.amendments.services.draft_report:Findings": "audits.amendments.services.draft_report:DraftReport",
    "audits.cost_recovery.services:standing_of": "audits.cost_recovery.services:request_facts",
    "rules.engine.trace:Step": "rules.engine.trace:FiredRule",
}
# Constants that the packs now state. These are the values that they had, and nothing here reads them.
RETIRED = {
    "audits.cost_recovery.selectors:TO_RESETTLE": "to_resettle",
    "rules.audit.documentation:CLAIM_TESTS": ("amount_requested", "no_imbalance_penalty"),
    "rules.audit.documentation:DOCUMENT_TESTS": (
        *("document_kind", "existed_in_time", "procurement_period", "document_price", "not_denied_before"),
    ),
    "rules.costs.resource:FEWEST_POINTS": 2,
    "rules.costs.resource:MOST_POINTS": 11,
    "rules.costs.resource:MOST_START_UPS": 3,
}
_PARENTS = {old.replace(":", ".").rpartition(".")[0] for old in (*MOVED, *RETIRED)}


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in MOVED and name not in _PARENTS:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.loader:
            spec.loader = _WithFormerNames(spec.loader)
            return spec
        return ModuleSpec(name, _Gone(), is_package=name not in MOVED)


class _Gone(Loader):
    """Loads a module from its new place. A package that is gone is left empty, to hold its moved modules."""

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ in MOVED:
            sys.modules[module.__name__] = import_module(MOVED[module.__name__])


class _WithFormerNames(Loader):
    """Loads a module that still exists, and lets it answer to the names that have left it."""

    def __init__(self, loader: Loader) -> None:
        self.loader = loader

    def exec_module(self, module: ModuleType) -> None:
        def former(name: str) -> object:
            if (old := f"{module.__name__}:{name}") in MOVED:
                return resolve_name(MOVED[old])
            if old in RETIRED:
                return RETIRED[old]
            # An import asks a package for a name before it looks for a file of that name.
            if module.__name__ in MOVED and name[0] != "_" and not PathFinder.find_spec(name, module.__path__):
                return getattr(import_module(MOVED[module.__name__]), name)
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

        if module.__spec__:
            module.__spec__.loader = module.__loader__ = self.loader
        module.__getattr__ = former  # type: ignore[method-assign]
        self.loader.exec_module(module)


sys.meta_path.insert(0, _Finder())
