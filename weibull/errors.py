"""What can go wrong, in three kinds."""


class DataError(ValueError):
    """The input is invalid. The message names the argument, the rule and the value."""


class NoEstimateError(ValueError):
    """The data are valid, but this estimate does not exist for them."""


class FitWarning(UserWarning):
    """The estimate exists but is doubtful, such as a location above a failure."""
