"""OCPP 1.6, from lbbrhzn/ocpp.

The limit is a profile of the running transaction. The integration's number would write the station's stored limit,
and its switch would end the transaction.
"""

from datetime import timedelta

from ....control.types.traits import Traits
from ..matching import Match, Role
from .profile import ChargerProfile, CurrentAction, FromUniqueId, Value, states

_STATUS = Role("sensor", unique_id=r"\.status_connector\.sensor$")

OCPP = ChargerProfile(
    match=Match("ocpp", requires=(_STATUS,)),
    status=_STATUS,
    states=states(
        unplugged=("Available", "Reserved"),
        # There is no transaction yet, or no longer.
        locked=("Preparing", "Finishing"),
        idle=("SuspendedEVSE", "SuspendedEV"),
        charging=("Charging",),
    ),
    power=Role("sensor", unique_id=r"\.power_active_import\.sensor$"),
    current=_STATUS,
    current_action=CurrentAction(
        action="ocpp.set_charge_rate",
        data={
            "devid": FromUniqueId(r"^ocpp\.(.+?)\.(?:conn\d+\.)?status_connector"),
            "conn_id": FromUniqueId(r"\.conn(\d+)\.", 1),
            "custom_profile": {
                "transactionId": Value.SESSION,
                "chargingProfileId": 1,
                "stackLevel": 0,
                "chargingProfilePurpose": "TxProfile",
                "chargingProfileKind": "Relative",
                "chargingSchedule": {
                    "chargingRateUnit": "A",
                    "chargingSchedulePeriod": [{"startPeriod": 0, "limit": Value.AMPS}],
                },
            },
        },
        session=Role("sensor", unique_id=r"\.transaction_id\.sensor$"),
    ),
    current_traits=Traits(shows_within=timedelta(minutes=4)),
)
