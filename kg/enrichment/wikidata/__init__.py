"""Finds the catalogue's people, works, organizations and places in Wikidata. `matching.py` has the rules."""

from kg.enrichment.wikidata.service import Wikidata

__all__ = ["Wikidata"]
