"""How a room follows its plan: on a relay, by a setpoint, or through a water circuit."""
