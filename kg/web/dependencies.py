"""The state of a running server, and the one way in which a request reads the catalogue."""

from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from threading import BoundedSemaphore
from urllib.parse import urlsplit

from fastapi import Request

from kg.accounts.sessions import Sessions
from kg.graph import Graph
from kg.graph_access import take_snapshot
from kg.sparql.endpoint import Endpoint
from kg.views.review.quality import CountCache
from kg.views.snapshot import CatalogueSnapshot
from kg.web.site.config import SiteConfig
from kg.web.write_queue import WriteQueue

MAX_CONCURRENT_EXPORTS = 4


@dataclass(frozen=True)
class Site:
    graph: Graph
    timeout: float
    base: str = ""
    """The public URL of the site, if it differs from the one in the requests."""
    token: str = field(default="", repr=False)
    """A secret with which staff can sign in. Without it or an account, nothing can be written."""
    config: SiteConfig = field(default_factory=SiteConfig)
    sparql: Endpoint | None = None
    quality_counts: CountCache = field(default_factory=dict)
    write_queue: WriteQueue = field(default_factory=WriteQueue)
    exports: BoundedSemaphore = field(default_factory=lambda: BoundedSemaphore(MAX_CONCURRENT_EXPORTS))

    @cached_property
    def sessions(self) -> Sessions:
        return Sessions(self.graph, self.token)

    @cached_property
    def root(self) -> str:
        """The path of `base` without its last slash, which is empty for a site that has a host to itself."""
        return urlsplit(self.base).path.rstrip("/")


def get_site(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


def base_url(request: Request) -> str:
    """The site's own URL, with a trailing slash."""
    return get_site(request).base or str(request.base_url)


def read_catalogue(request: Request, *, primary: bool = False) -> AbstractContextManager[CatalogueSnapshot]:
    """Open a snapshot under the server's time limit. Every route reads through this.

    Pass `primary` for users who write, since a replica may not have their last decision yet.
    """
    site = get_site(request)
    return take_snapshot(site.graph, site.timeout, primary=primary)
