"""How the model listener hears: from two ears' signals to a place, and how sure it is of it.

    bands      the cochlea's filters
    glimpses   the cues in each band, 20 ms at a time, with onsets counting most
    head       the cues that the listener expects from each direction
    votes      the direction that each glimpse points to, and how much it counts
    images     from all the votes to a `Location`

Cues take the azimuth's sign: negative is left. Inside, a direction is a *laterality*: the sine of
the azimuth, to which interaural delay is nearly proportional. Cues larger than the head can make
have lateralities beyond ±1.
"""
