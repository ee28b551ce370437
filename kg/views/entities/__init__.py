"""One entity: its summary in a list, its values, its links and its page."""
