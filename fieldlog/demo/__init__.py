"""The examples that `fieldlog demo` opens. Their dates are counted back from today."""

from fieldlog.demo.examples import warehouse, worked_examples
from fieldlog.demo.sites import other_sites
from fieldlog.demo.story import Setting
from fieldlog.journal.store import Journal
from fieldlog.panel_input.sample import add_sample_log
from fieldlog.plans.agreed import PlanRequest, agree
from fieldlog.text import times
from fieldlog.text.zones import local_zone_name


def fill(journal: Journal) -> None:
    """Adds the methodology's three examples, and nine made-up sites of three made-up contractors, one with a panel log."""
    now = times.utc_now().replace(minute=0, second=0, microsecond=0)
    setting = Setting(now, local_zone_name(fallback="UTC"), agree(PlanRequest()))
    main_site = warehouse(setting)
    stories = [*worked_examples(setting), main_site, *other_sites(setting)]
    journal.receive(revision for story in stories for revision in story.revisions)
    add_sample_log(journal, journal.load(main_site.id))
