"""A catalogue with something to review, and a client that fills in the pages' own forms."""

from kg.graph_access import for_writing
from kg.store.descriptions import matches, review_queue
from tests.catalogues import load
from tests.identity.resolving import entity_of, paper, person
from tests.web.library import Page

TOKEN = "a long enough sécret"
REASONS = ("a co-author in common", "but other years of birth")
ABSTRACT = "Shad <b>swim</b> up the Hudson River to spawn. We compare catches at three stations on the Hudson River."


def queue_pairs(graph, *pairs):
    """Queue pairs of rows, so that these tests do not depend on how `resolve` weighs them."""
    with for_writing(graph).writing() as session:
        match = matches.Match("a:1", "b:2", 0.625, REASONS)
        review_queue.set_review_queue(session, [(one.id, other.id, match) for one, other in pairs])


def doubtful_catalogue(graph, folder):
    """Load two sources, and return the two doubtful pairs."""
    load(graph, folder, [paper("1", "Peat", [person("Quill, Ada", birthdate="1950"), "Thorne, Basil"])], "a")
    authors = [person("Quill, Adelaide", birthdate="1951"), "Ferro, Ugo", "Thorne, Basil"]
    load(graph, folder, [paper("2", "Bogs", authors)], "b")
    quills = [entity_of(graph, "type = Person and name ~ quill", record) for record in ("a:1", "b:2")]
    papers = [entity_of(graph, "type = Paper", record) for record in ("a:1", "b:2")]
    queue_pairs(graph, quills, papers)
    return quills, papers


def linked_catalogue(graph, folder):
    """Return a paper, and the river that `link` finds in its abstract."""
    river = {"key": "hudson", "type": "Location", "class": "river", "name": "Hudson River"}
    load(graph, folder, [river, paper("shad", "Shad of the Hudson River", abstract=ABSTRACT)])
    graph.link()
    return entity_of(graph, "type = Paper", "test:shad"), entity_of(graph, "class = river", "test:hudson")


def form_of(page, button):
    """The URL and the fields that pressing the button would send."""
    [pressed, *_] = page.root.xpath("//button[starts-with(normalize-space(), $text)]", text=button)
    [form] = pressed.xpath("ancestor::form")
    own = {pressed.get("name"): pressed.get("value")} if pressed.get("name") else {}
    return form.action, dict(form.form_values()) | own


def press(client, page, button, status=200, **typed):
    action, fields = form_of(page, button)
    return Page(client.post(action, data=fields | typed), status)


def signed_in(client, path="/review"):
    return press(client, Page(client.get(path)), "Sign in", token=TOKEN)
