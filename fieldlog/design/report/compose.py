"""Puts the design report together, in the language in force and in the methodology's order."""

import hashlib
from collections.abc import Iterator, Sequence

from fieldlog.design.reading import ModelFile
from fieldlog.design.report import basis, calculation, outcomes
from fieldlog.design.report.parts import Facts
from fieldlog.design.report.programme import programme
from fieldlog.design.report.specification import specification
from fieldlog.design.requirements import Requirements, judge, verdict
from fieldlog.documents.content import Block, Document, Heading, Paragraph, Signatures, Signer
from fieldlog.i18n import _, language
from fieldlog.records.settings import AgreedPlan


def design_report(
    file: ModelFile,
    required: Sequence[Requirements],
    plan: AgreedPlan,
    *,
    credit_spares: bool = True,
    part: str = "all",
) -> Document:
    """Returns the report. `part` is a key of stated.REPORT_PARTS."""
    facts = Facts(file, judge(file.model, required), plan, credit_spares)
    titles = {
        "calculation": _("Reliability design report"),
        "programme": _("Test programme"),
        "specification": _("Reliability requirements for the specification (draft)"),
    }
    blocks: list[Block] = [basis.identification(facts)]
    if part in ("all", "calculation"):
        blocks += _calculation(facts)
    if part == "all":
        blocks += [Heading(f"8. {titles['programme']}", new_page=True), *programme(facts)]
    elif part == "programme":
        blocks += programme(facts)
    elif part == "specification":
        blocks += specification(facts)
    blocks.append(Signatures([Signer(_("Designed by")), Signer(_("Checked by"))]))
    if part in ("all", "calculation"):
        blocks += [Heading(_("Annex A. The design's margins"), new_page=True), *outcomes.margins(facts)]
    if part == "all":
        heading = _("Annex B. {title}").format(title=titles["specification"])
        blocks += [Heading(heading, new_page=True), *specification(facts)]
    footer = f"{file.name} · {hashlib.sha256(file.text.encode()).hexdigest()[:12]}"
    title = titles.get(part, titles["calculation"])
    name = " · ".join(filter(None, (title, facts.detail("facility")[:60])))
    return Document(title, language(), blocks, footer=footer, name=name)


def _calculation(facts: Facts) -> Iterator[Block]:
    yield Paragraph(verdict(facts.judged), "boxed")
    yield from (Paragraph(warning, "note") for warning in facts.file.warnings)
    sections = (
        (_("Required values and the conditions for reaching them"), basis.required_values),
        (_("Method of assessing and checking reliability"), basis.method),
        (_("Failure criteria and operating modes"), basis.criteria),
        (_("Reliability tree"), calculation.tree),
        (_("Assessment of reliability"), calculation.assessment),
        (_("Resulting values"), outcomes.resulting_values),
        (_("Conclusion on the design"), outcomes.conclusion),
    )
    for number, (heading, content) in enumerate(sections, 1):
        yield Heading(f"{number}. {heading}")
        yield from content(facts)
