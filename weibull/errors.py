"""What can go wrong, in four kinds."""


class DataError(ValueError):
    """The input is invalid. The message names the argument, the rule and the value."""


class NoEstimateError(ValueError):
    """The data are valid, but this estimate does not exist for them."""


class DataWarning(UserWarning):
    """The data were taken, but may not mean what they were taken to mean."""


class FitWarning(UserWarning):
    """The estimate exists but is doubtful, such as a location above a failure."""
