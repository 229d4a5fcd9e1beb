"""The batteries that Lowtide knows, one file for each make. None has been tried on real hardware."""

from typing import Final

from . import (
    foxess,
    fronius,
    goodwe,
    homewizard,
    huawei,
    indevolt,
    marstek,
    sigenergy,
    simulated,
    sofar,
    solaredge,
    solax,
    sungrow,
    tesla,
    zendure,
)

PROFILES: Final = {
    profile.key: profile
    for profile in (
        foxess.PROFILE,
        fronius.PROFILE,
        goodwe.PROFILE,
        homewizard.PROFILE,
        huawei.PROFILE,
        indevolt.PROFILE,
        marstek.PROFILE,
        sigenergy.PROFILE,
        simulated.PROFILE,
        sofar.PROFILE,
        solaredge.CORE,
        solaredge.MULTI,
        solax.PROFILE,
        sungrow.PROFILE,
        tesla.PROFILE,
        zendure.PROFILE,
    )
}
