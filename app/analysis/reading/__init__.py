"""From files of answers to `Responses`."""
