"""How the model listener hears: from two ears' signals to a place, and how sure it is of it."""
