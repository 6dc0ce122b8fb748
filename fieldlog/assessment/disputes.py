"""Warnings about what no single save allows, but a merge can bring together."""

from collections.abc import Iterator

from fieldlog.assessment.result import Assessment, Notice
from fieldlog.i18n import ngettext


def dispute_warnings(result: Assessment) -> Iterator[Notice]:
    if disputed := [entry.id for entry in result.log.entries.values() if entry.conflicts]:
        message = ngettext(
            "{count} record was changed differently on two computers. Choose the right value.",
            "{count} records were changed differently on two computers. Choose the right values.",
            len(disputed),
        )
        yield Notice("conflict", message.format(count=len(disputed)), tuple(sorted(disputed)))
