"""The choice between comfort and saving, which is one number: the price of cold water."""

from enum import StrEnum


class Reserve(StrEnum):
    """The values are stored."""

    SMALL = "small"
    NORMAL = "normal"
    LARGE = "large"


# What a kWh of cold water costs, in mean prices of a kWh of heat. Tuned on measured households: see docs/dev/models.md.
COLD_KWH_IN_MEAN_PRICES = {Reserve.SMALL: 10.0, Reserve.NORMAL: 25.0, Reserve.LARGE: 80.0}
