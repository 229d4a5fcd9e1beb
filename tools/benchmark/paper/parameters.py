"""The simulated household. What the paper doesn't give is a usual value for a house in the United States."""

LITRES_PER_GALLON = 3.785411784


def celsius(degrees_f: float) -> float:
    """Convert a temperature."""
    return (degrees_f - 32) / 1.8


def fahrenheit(degrees_c: float) -> float:
    """Convert a temperature."""
    return degrees_c * 1.8 + 32


# From the paper.
DAILY_HOT_WATER_L = 180 * LITRES_PER_GALLON
HOUSE_BAND_C = (celsius(72), celsius(75))
PANEL_M2 = 25
PANEL_TILT_DEGREES = 20
BATTERY_FLOOR_SHARE = 0.2

# Chosen here.
TANK_L = 80 * LITRES_PER_GALLON
TANK_KW = 4.5
TANK_LOSS_KW_PER_K = 0.002
TANK_BAND_C = (celsius(120), celsius(150))
TANK_ROOM_C = celsius(68)
INLET_C = celsius(60)
THERMOSTAT_OFF_C = celsius(130)
DRAW_NOISE = 0.2

HOUSE_KWH_PER_K = 8.0
HOUSE_LOSS_KW_PER_K = 0.25
HOUSE_GAIN_KW = 0.5
WINDOW_M2 = 2.0
AC_KW = 2.5
AC_COP = 3.0
STOVE_KW = 2.0

BATTERY_KWH = 10.0
PANEL_EFFICIENCY = 0.16
PANEL_LOSS_PER_K = 0.0047
SYSTEM_EFFICIENCY = 0.86 * 0.96
"""Wiring, soiling and the like, and the inverter."""
GROUND_ALBEDO = 0.2
LATITUDE, LONGITUDE, UTC_OFFSET_HOURS = 38.717, -93.55, -6
"""Of the weather station."""
