"""Names that the integration's files share."""

DOMAIN = "simulated_home"

CONF_DATA_FOLDER = "data_folder"
CONF_FIRST_DAY = "first_day"
CONF_SEED = "seed"
