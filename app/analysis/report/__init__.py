"""Results as HTML, figures, a methods paragraph and `statistics.json`."""
