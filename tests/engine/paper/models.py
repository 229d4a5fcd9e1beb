import numpy as np

from custom_components.lowtide.engine.paper.thermal_model import ThermalModel


def water_heater(draws_l, *, slot_hours=1.0, power_kw=4.0, band_c=(50, 70), initial_c=50):
    return ThermalModel.water_heater(
        slot_hours=slot_hours,
        power_kw=power_kw,
        volume_l=300,
        loss_kw_per_k=0.003,
        room_c=20,
        inlet_c=10,
        draws_l=np.array(draws_l, float),
        band_c=band_c,
        initial_c=initial_c,
    )


def air_conditioner(outdoor_c, *, initial_c=24):
    return ThermalModel.room(
        slot_hours=1.0,
        power_kw=2.0,
        heat_per_kw=-3.0,
        capacity_kwh_per_k=5,
        loss_kw_per_k=0.25,
        ambient_c=np.array(outdoor_c, float),
        gain_kw=0.5,
        band_c=(22, 24),
        initial_c=initial_c,
    )


def random_model(random, slots):
    if random.random() < 0.5:
        return water_heater(random.uniform(0, 50, slots))
    return air_conditioner(random.uniform(24, 36, slots))
