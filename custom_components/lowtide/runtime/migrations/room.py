"""Migrations of what a room has learned."""

from typing import Any

# Version 1 planned on the floor area until it had seen a day.
_TRUSTED_AFTER_HOURS = 24
_LEAST_MISS_KW = 0.05


def seed_rooms(home: dict[str, Any]) -> None:
    """Start the model of air and mass from the heat balance of version 1, and its twin from how far ahead it was."""
    for load in home.get("loads", {}).values():
        if "ahead_k" in load:
            old, ahead_k = load["model"], load.pop("ahead_k")
            seed = {"products": old["products"], "miss_kw": max(old["usual_miss_kw"] or 0.0, _LEAST_MISS_KW)}
            is_trusted = old["hours"] >= _TRUSTED_AFTER_HOURS
            load["model"] = {"hours": old["hours"], "error_k": old["error_k"], "seed": seed if is_trusted else None}
            load["twin"] = {"air_k": ahead_k, "mass_k": ahead_k}
    for key, ledger in home.get("account", {}).get("ledgers", {}).items():
        if twin := home["loads"].get(key, {}).get("twin"):
            twin["extra_kwh"] = ledger["ahead_kwh"]
