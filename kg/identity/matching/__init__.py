"""Probabilistic matching: merges descriptions that are probably one entity, and separates probable namesakes.

`pipeline` runs the stages: update the `match_records` in `state`, build their `profiles`, select pairs by `blocking`,
compare them in `documents`, `organizations` and `persons`, add up the features in `scoring`, merge the matches in
`clustering`, and turn the clusters into `results` and pairs for `review`. Each stage works only on what has changed
since the last run.
"""
