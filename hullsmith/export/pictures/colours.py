"""The colour of each status, wherever a model is shown."""

STATUS_COLOURS = {"new": (0.16, 0.45, 0.75), "existing": (0.62, 0.64, 0.66), "removed": (0.80, 0.22, 0.18)}
