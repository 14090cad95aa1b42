"""Slow work, in processes of its own, so that no volunteer's answer waits for it."""
