"""Self-contained HTML pages: no scripts, nothing fetched, and every value escaped."""

from functools import cache

import jinja2

from budgeted.model.exact import number_text
from budgeted_verify.reports import printable


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("budgeted_verify.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number_text, printable=printable, count="{:,}".format)
    return environment


def render(template: str, **values: object) -> str:
    """Fill in a file of `templates/`. Pages extend base.html."""
    return _environment().get_template(template).render(values)
