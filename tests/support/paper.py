"""Where the paper's volunteers heard the noise in its Lombard experiment (its Fig. 6 and text)."""

SOURCE_DEG = -60
MEAN_DEG = {"MWF": 3, "MWF-ITF": -25, "MWF-ITF-R": -54}
# Their means for MWF-ITF-R ran from -64° to -49° over the levels, so up to this far from -54°.
WITHIN_DEG = 10
# At 0 dB the two weights are one filter. At 30 dB the fixed one had let the noise go to 4°.
HELD_DEG, LOST_DEG = MEAN_DEG["MWF-ITF-R"], 4
