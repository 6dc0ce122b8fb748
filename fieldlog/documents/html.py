"""One self-contained HTML file, for the screen and for printing."""

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from fieldlog.documents import layout
from fieldlog.documents.chart import chart_svg
from fieldlog.documents.content import Document
from fieldlog.documents.wording import BLANK, page_number_parts, signature_captions

_COUNTERS = {"{page}": "counter(page)", "{pages}": "counter(pages)"}


def render_html(document: Document) -> bytes:
    environment = Environment(
        loader=PackageLoader("fieldlog.documents"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("document.html").render(
        document=document,
        layout=layout,
        drawing=lambda chart: Markup(chart_svg(chart)),
        css_text=_css_text,
        page_number=Markup(" ").join(_COUNTERS.get(part) or _css_text(part) for part in page_number_parts()),
        blank=BLANK,
        captions=signature_captions(),
    )
    return page.encode()


def _css_text(text: str) -> Markup:
    """Returns a CSS string with all punctuation escaped, so that the text cannot end the string or the style."""
    return Markup('"' + "".join(sign if sign.isalnum() else f"\\{ord(sign):06x}" for sign in text) + '"')
