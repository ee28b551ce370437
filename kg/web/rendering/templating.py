"""Renders Jinja templates, with autoescaping, in the language of the request."""

from collections.abc import MutableMapping
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import jinja2
from fastapi import Request
from fastapi.responses import HTMLResponse
from markupsafe import Markup, escape

from kg.errors import Error
from kg.i18n import ENGLISH, Locale, current_locale, format_number
from kg.search.snippets import excerpt
from kg.views.labels import property_label, term_label
from kg.web.dependencies import get_site
from kg.web.rendering import labels
from kg.web.rendering.highlight import highlight, highlight_spans, span_in_context, with_code
from kg.web.rendering.page_addresses import canonical_url, switch_url
from kg.web.rendering.staff import StaffContext
from kg.web.site.config import SiteConfig

TEMPLATES = Path(__file__).parents[1] / "templates"
current_request: ContextVar[Request] = ContextVar("current_request")


def build_url(path: str, **parameters: object) -> str:
    """The address of one of the site's pages, under the path of `--base`. Empty parameters are left out."""
    query = urlencode({name: value for name, value in parameters.items() if value not in (None, "")}, doseq=True)
    return get_site(current_request.get()).root + (f"{path}?{query}" if query else path)


def render(template: str, **context: object) -> str:
    request = current_request.get()
    site = get_site(request)
    environment = _environment(current_locale.get(), site.root, site.config)
    return environment.get_template(template).render({"request": request, **context})


def render_page(template: str, status: int = 200, **context: object) -> HTMLResponse:
    return HTMLResponse(render(template, http_status=status, **context), status)


def check_templates(config: SiteConfig) -> None:
    """Compile a site's own templates, so that a mistake in one stops the server from starting."""
    environment = _environment(ENGLISH, "", config)
    for path in sorted(config.folder.glob("templates/**/*.html")) if config.folder else ():
        try:
            environment.compile(path.read_text("utf-8"))
        except jinja2.TemplateSyntaxError as error:
            raise Error(f"{path}, line {error.lineno}: {error.message}") from None
        except (OSError, UnicodeError) as error:
            raise Error(f"{path} cannot be read as UTF-8 text: {error}") from None


class _Environment(jinja2.Environment):
    def make_globals(self, own: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A copy is faster to read than Jinja's chain of maps. The globals are all set before a template is read."""
        return {**self.globals, **(own or {})}


@lru_cache(maxsize=32)
def _environment(locale: Locale, root: str, config: SiteConfig) -> jinja2.Environment:
    """Each language has an environment of its own, because an imported macro sees only the global variables."""
    own = [config.folder / "templates"] if config.folder else []
    # A site's template can extend the one that it replaces, by the name `default/…`.
    defaults = jinja2.PrefixLoader({"default": jinja2.FileSystemLoader(TEMPLATES)})
    environment = _Environment(
        loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader([*own, TEMPLATES], "utf-8-sig"), defaults]),
        extensions=["jinja2.ext.i18n"],
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["ext.i18n.trimmed"] = True
    _install_translations(environment, locale)
    environment.globals.update(
        root=root,
        site=config,
        language=locale.language,
        direction=locale.direction,
        staff=StaffContext(current_request),
        build_url=build_url,
        canonical_url=canonical_url,
        switch_url=switch_url,
        term_label=term_label,
        property_label=property_label,
        tree_node_label=labels.tree_node_label,
    )
    environment.filters.update(
        highlight=highlight,
        highlight_spans=highlight_spans,
        span_in_context=span_in_context,
        with_code=with_code,
        excerpt=excerpt,
        percent=labels.percent,
        format_time=labels.format_time,
        number=format_number,
        capped_count=labels.capped_count,
        capitalize_first=labels.capitalize_first,
    )
    return environment


def _install_translations(environment: jinja2.Environment, locale: Locale) -> None:
    """A translation is markup, and the values that are put into it are escaped.

    These take the place of Jinja's own functions, which are slower and do not format `%(num)s`.
    """
    translations = locale.translations

    @lru_cache(maxsize=2000)
    def without_values(message: str) -> Markup:
        return _fill(translations.gettext(message), {})

    def gettext(message: str, /, **values: object) -> Markup:
        return _fill(translations.gettext(message), values) if values else without_values(message)

    def pgettext(context: str, message: str, /, **values: object) -> Markup:
        return _fill(translations.pgettext(context, message), values)

    def ngettext(singular: str, plural: str, count: int, /, **values: object) -> Markup:
        return _fill(translations.ngettext(singular, plural, count), {"num": format_number(count), **values})

    environment.newstyle_gettext = True  # type: ignore[attr-defined]
    environment.globals.update(_=gettext, gettext=gettext, pgettext=pgettext, ngettext=ngettext)


def _fill(message: str, values: dict[str, object]) -> Markup:
    return Markup(message % {name: escape(value) for name, value in values.items()})
