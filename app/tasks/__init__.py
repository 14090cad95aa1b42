"""One package for each kind of trial. `app/protocol/tasks.py` says what each must give."""
