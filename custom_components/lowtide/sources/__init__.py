"""Other integrations' entities and actions, read as timelines in UTC, kW, °C and currency per kWh."""
