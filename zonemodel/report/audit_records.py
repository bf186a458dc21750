"""An audit as plain records. Every key is public: add, but never rename."""

from zonemodel.core.audit.verdicts import Audit, Finding, Loading, size

Record = dict[str, object]
ALL_NAMES, FIRST_NAMES = 100, 3
"""An item names all its loads in a study with up to so many, and else only the first."""


def audit_record(audit: Audit | None) -> Record | None:
    if audit is None:
        return None
    most = ALL_NAMES if len(audit.names) <= ALL_NAMES else FIRST_NAMES
    return {
        "tolerates_any_single_fault": audit.failures.passes,
        "concurrently_maintainable": audit.maintenance.passes,
        "single_points_against": audit.failures.against,
        "not_maintainable_against": audit.maintenance.against,
        "single_points": [_failure(audit, each, most) for each in audit.failures.findings],
        "not_maintainable": [_taken_out(audit, each, most) for each in audit.maintenance.findings],
        f"{audit.kind}s": score_records(audit),
        "loading": list(map(_loading, audit.loadings)),
    }


def score_records(audit: Audit) -> list[Record]:
    return [
        {
            audit.kind: name,
            "tolerates_any_single_fault": not failures.against,
            "concurrently_maintainable": not work.against,
            "single_points": failures.listed,
            "single_points_until_repair": failures.lasting,
            "single_points_against": failures.against,
            "not_maintainable": work.listed,
            "not_maintainable_against": work.against,
            "first_single_points": [item.words for item in failures.reasons],
            "first_not_maintainable": [item.words for item in work.reasons],
        }
        for name, failures, work in zip(
            audit.names, audit.failures.scores, audit.maintenance.scores, strict=True
        )
    ]


def _failure(audit: Audit, finding: Finding, most: int) -> Record:
    item, lasting, switched, against, shortfall = finding
    return {
        "event": item.words,
        "item": item.name,
        "kind": item.mode,
        "interrupts": size(lasting) + size(switched),
        "against": against,
        "until_repair": size(lasting),
        "names_until_repair": audit.first_names(lasting, most),
        "names_until_switching": audit.first_names(switched, most),
        "shortfall": shortfall or None,
    }


def _taken_out(audit: Audit, finding: Finding, most: int) -> Record:
    return {
        "item": finding.item.name,
        "kind": finding.item.mode,
        "interrupts": size(finding.lasting),
        "against": finding.against,
        "names": audit.first_names(finding.lasting, most),
        "shortfall": finding.shortfall or None,
    }


def _loading(loading: Loading) -> Record:
    return {
        "item": loading.name,
        "kind": loading.kind,
        "capacity": loading.capacity,
        "normal_mw": loading.normal,
        "normal_loading": loading.share(loading.normal),
        "normal_level": loading.normal_level or None,
        "worst_mw": loading.worst,
        "worst_loading": loading.share(loading.worst),
        "worst_level": loading.worst_level or None,
        "worst_failure": loading.failure or None,
    }
