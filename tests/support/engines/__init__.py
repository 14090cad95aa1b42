"""The three browser engines, each playing into a real sound server.

Each is a context manager that takes a `SoundCard`, and gives a window with `open(url)`,
`evaluate(expression)`, `click(x, y)`, `type(text)` and `screenshot()`.
"""
