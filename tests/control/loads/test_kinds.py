"""Each variant in the registry keeps the rules that let the rest of Lowtide know none of them by name."""

from dataclasses import fields

import pytest

from custom_components.lowtide.control.loads.kinds import DEVICE_MODELS, VARIANTS, Kind
from custom_components.lowtide.control.loads.load import LoadController


def test_every_kind_has_a_variant_and_a_device_model():
    assert {variant.kind for variant in VARIANTS.values()} == DEVICE_MODELS.keys() == set(Kind)


@pytest.mark.parametrize("variant", VARIANTS.values(), ids=VARIANTS)
def test_daily_settings_are_fields_of_the_config_and_the_state_can_begin_empty(variant):
    assert variant.daily_settings.keys() <= {field.name for field in fields(variant.config_type)}
    assert variant.state_type().revision == 0


def test_no_load_inherits_more_than_one_level():
    loads = LoadController.__subclasses__()

    assert len(loads) >= len(Kind)
    assert [(load.__bases__, load.__subclasses__()) for load in loads] == [((LoadController,), [])] * len(loads)
