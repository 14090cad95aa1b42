"""What localisation adds to the exported tables."""

from app.protocol.columns import BidsTask, Column
from app.protocol.exercises import AttemptTable

BIDS = BidsTask(
    "lateralization",
    "Say where a sound is heard over headphones, from -90° (left) to 90° (right).",
    subject="where sounds are heard",
    note="Azimuths are in degrees: negative is left, 0 is ahead, positive is right.",
)
RESPONSES = (
    Column(
        "response_deg",
        "The azimuth pointed at: 0 ahead, negative left.",
        "deg",
        after="azimuth_deg",
        heading="Answer",
    ),
    Column(
        "predicted_azimuth_deg",
        "Where the model listener hears the sound.",
        "deg",
        after="duration_s",
    ),
    Column(
        "image",
        "If asked, how it was heard: one (clear place), spread (out) or two (places).",
        heading="Image",
    ),
)
MEASURES = (
    Column("anchor_error_deg", "The mean absolute error on the anchors.", "deg", after="flags"),
    Column(
        "repeat_spread_deg",
        "The standard deviation of the answers to RAW.",
        "deg",
        after="anchor_error_deg",
    ),
)
TRAINING_TABLE = AttemptTable(
    "training",
    "Match unlabelled sounds to their positions.",
    (
        Column("azimuth_deg", "The sound's azimuth.", "deg", after="sound"),
        Column("response_deg", "The position it was matched to.", "deg", after="azimuth_deg"),
    ),
)
