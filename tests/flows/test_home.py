import json
from pathlib import Path
from unittest.mock import AsyncMock

import pytest
from homeassistant.components.energy.data import async_get_manager
from homeassistant.data_entry_flow import section
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from probatio import to_field_list
from pytest_homeassistant_custom_component.common import MockModule, mock_config_flow, mock_integration, mock_platform

import custom_components.lowtide
from custom_components.lowtide.flows.home.flow import HomeFlow
from custom_components.lowtide.sources import HomeConfig, HomeSources

from ..sources.conftest import berlin  # noqa: F401
from ..sources.helpers import (
    HOUR,
    MIDNIGHT,
    at,
    listed,
    outlook_of,
    price_integration,
    set_prices,
    set_sensor,
    solar_provider,
)

pytestmark = pytest.mark.usefixtures("berlin")
TEXTS = json.loads((Path(custom_components.lowtide.__file__).parent / "translations/en.json").read_text())
NIGHT = {"start": "22:00:00", "end": "6:00", "price": 0.1}


class Dialog:
    """Drives the flow, and checks that everything it shows has its texts."""

    def __init__(self, hass):
        self.hass = hass

    async def open(self, entry=None):
        context = {"source": "reconfigure", "entry_id": entry.entry_id} if entry else {"source": "user"}
        self.shown = await self.hass.config_entries.flow.async_init("home", context=context)
        self.check_texts()

    async def send(self, *inputs):
        for user_input in inputs:
            data = {"next_step_id": user_input} if isinstance(user_input, str) else user_input
            self.shown = await self.hass.config_entries.flow.async_configure(self.shown["flow_id"], data)
            self.check_texts()
        return self.shown

    async def to_overview(self):
        await self.open()
        await self.send({"source": "entity"}, {"entity": "sensor.price"})

    async def save(self):
        return (await self.send("finish"))["result"]

    def check_texts(self):
        if self.shown["type"] not in ("form", "menu"):
            return
        texts = TEXTS["config"]["step"][self.shown["step_id"]]
        errors = [TEXTS["config"]["error"][key] for key in (self.shown.get("errors") or {}).values()]
        for text in (texts["description"], *errors, *texts.get("menu_option_descriptions", {}).values()):
            text.format_map(self.placeholders)
        if self.shown["type"] == "menu":
            assert set(self.shown["menu_options"]) == set(texts["menu_options"]) - {"found"}
            return
        json.dumps(to_field_list(self.shown["data_schema"], custom_serializer=cv.custom_serializer))
        fields = {str(key) for key, field in self.shown["data_schema"].schema.items() if not isinstance(field, section)}
        assert fields <= texts["data"].keys() & texts["data_description"].keys()

    @property
    def placeholders(self):
        return self.shown["description_placeholders"] or {}

    @property
    def suggested(self):
        return {
            str(key): key.description["suggested_value"] for key in self.shown["data_schema"].schema if key.description
        }

    def options(self, field):
        return [option["value"] for option in self.shown["data_schema"].schema[field].config["options"]]


@pytest.fixture
async def dialog(hass, berlin):  # noqa: F811
    """The home's forms under a domain of their own, so that saving starts no planner."""
    mock_integration(hass, MockModule("home", async_setup_entry=AsyncMock(return_value=True)))
    mock_platform(hass, "home.config_flow", None)
    set_prices(hass, [hour / 100 for hour in range(24)])
    for name in ("grid", "export", "solar", "battery", "house"):
        set_sensor(hass, f"sensor.{name}", "1000", "W")
    set_sensor(hass, "sensor.level", "50", "%")
    set_sensor(hass, "number.share", "100", "%")
    set_sensor(hass, "sensor.outside", "41", "°F")
    for phase in "123":
        set_sensor(hass, f"sensor.l{phase}", "3", "A")
    with mock_config_flow("home", HomeFlow):
        yield Dialog(hass)


async def test_a_found_price_is_picked_shown_and_saved(dialog):
    await dialog.open()
    assert dialog.suggested == {"source": "sensor.price"}

    await dialog.send({"source": "sensor.price"})
    assert dialog.placeholders["unit"] == "EUR/kWh"
    assert dialog.placeholders["rows"].startswith("| 09:00 | 0.090 | 0.000 |\n| 10:00 | 0.100 |")
    assert (await dialog.save()).data == {"price": {"entity": "sensor.price", "currency": "EUR"}}


async def test_an_integration_with_an_action_is_offered_once(hass, dialog):
    hass.states.async_remove("sensor.price")
    price_integration(hass, "nordpool.get_prices_for_date", lambda _: {"SE3": listed([120] * 24)}, "SE3-current_price")
    set_sensor(hass, "sensor.price", "0.12", "EUR/kWh")
    [entry] = hass.config_entries.async_entries("nordpool")
    lowest = er.async_get(hass).async_get_or_create("sensor", "nordpool", "SE3-lowest_price", config_entry=entry)
    set_sensor(hass, lowest.entity_id, "0.1", "EUR/kWh")

    await dialog.open()
    assert dialog.options("source") == ["sensor.price", "entity", "tariff"]
    await dialog.send({"source": "sensor.price"})
    assert "| 09:00 | 0.120 |" in dialog.placeholders["rows"]


async def test_a_whole_home_is_set_up(hass, dialog):
    provider_id, _ = solar_provider(hass, {MIDNIGHT + 12 * HOUR: 2000, MIDNIGHT + 13 * HOUR: 1000})
    set_prices(hass, [0.07] * 24, "sensor.feed_in")
    await dialog.to_overview()
    await dialog.send(
        *("bill", {"vat_percent": 19, "surcharge": 0.05, "grid_fee": 0.2, "periods": [NIGHT]}),
        *("export", "export_entity", {"entity": "sensor.feed_in", "fee": 0.01}),
        *("solar", {"providers": [provider_id]}),
        *(
            "meters",
            {"grid_power": ["sensor.grid"], "solar_power": ["sensor.solar"], "battery_power": ["sensor.battery"]},
        ),
        *("battery", {"level": ["sensor.level"], "capacity_kwh": 10, "charge_kw": 3}),
        *("weather", {"outdoor_temperature": "sensor.outside"}),
        *("fuse", {"fuse_amps": 25, "phases": "3", "phase_currents": ["sensor.l1", "sensor.l2", "sensor.l3"]}),
        *("name", {"name": " Cabin "}),
    )
    assert dialog.placeholders["house_now"] == "3.0 kW"
    entry = await dialog.save()

    config = HomeConfig.from_data(json.loads(json.dumps(dict(entry.data))))
    outlook = await outlook_of(HomeSources(hass, config))
    assert entry.title == "Cabin"
    assert outlook.import_price[[at(outlook, 12), at(outlook, 23)]] == pytest.approx(
        [0.12 * 1.19 + 0.25, 0.23 * 1.19 + 0.15]
    )
    assert outlook.export_price == pytest.approx([0.06] * 192)
    assert outlook.solar_kw[at(outlook, 12)] == 2
    assert outlook.outdoor_c[0] == pytest.approx(5)
    assert (config.import_limit_kw, config.phases) == (17.25, 3)
    assert (config.battery.discharge_kw, config.battery.round_trip_efficiency) == (3, 0.9)
    assert config.grid_entities == {"sensor.grid", "sensor.l1", "sensor.l2", "sensor.l3"}
    assert config.entity_ids == set(hass.states.async_entity_ids()) - {"sensor.export", "sensor.house", "number.share"}


async def test_a_grid_meter_belongs_to_one_home(dialog):
    await dialog.to_overview()
    await dialog.send("meters", {"grid_power": ["sensor.grid"]})
    first = await dialog.save()

    await dialog.to_overview()
    refused = await dialog.send("meters", {"grid_power": ["sensor.grid"]}, "finish")
    assert (refused["step_id"], refused["errors"]) == ("meters", {"grid_power": "meter_taken"})
    assert (await dialog.send({"grid_power": ["sensor.house"]}, "finish"))["type"] == "create_entry"
    await dialog.open(first)
    assert (await dialog.send("finish"))["reason"] == "reconfigure_successful"


async def test_a_peak_charge_and_a_ban_on_export_are_set_up(dialog):
    await dialog.to_overview()
    await dialog.send("meters", {"grid_power": ["sensor.grid"]})
    await dialog.send("peak", {"price_per_kw": 4.5, "window_minutes": "15", "top_days": 3})
    await dialog.send("curtailment", {"export_limit_kw": 0})
    assert (dialog.placeholders["peak"], dialog.placeholders["curtailment"]) == ("4.5 EUR/kW", "0.0 kW")

    config = HomeConfig.from_data((await dialog.save()).data)

    assert (config.peak_tariff.window, config.peak_tariff.top_days) == (HOUR / 4, 3)
    assert (config.export_limit_kw, config.curtails) == (0, False)


async def test_the_meter_of_a_peak_charge_can_be_removed_only_after_the_charge(dialog):
    await dialog.to_overview()
    await dialog.send("meters", {"grid_power": ["sensor.grid"]}, "peak", {"price_per_kw": 4.5})

    assert (await dialog.send("meters", {})).get("errors") == {"grid_power": "peak_needs_meter"}
    assert (await dialog.send({"grid_power": ["sensor.grid"]}, "peak", {}, "meters", {}))["step_id"] == "overview"


async def test_a_time_of_use_tariff_needs_no_entity(dialog):
    await dialog.open()
    await dialog.send(
        {"source": "tariff"}, {"price": 0.3, "periods": [{"start": "10:00", "end": "11:00", "price": 0.1}]}
    )
    assert "| 09:00 | 0.300 | 0.000 |\n| 10:00 | 0.100 | 0.000 |\n| 11:00 | 0.300" in dialog.placeholders["rows"]


@pytest.mark.parametrize(
    ("inputs", "earns"),
    [
        (["export_net"], "0.180"),
        (["export_spot", {"share_percent": 50, "fee": 0.005}], "0.040"),
        (["export_fixed", {"price": 0.08}], "0.080"),
        (["export_net", "export", "export_none"], "0.000"),
    ],
)
async def test_each_way_of_being_paid_for_export_shows_in_the_preview(dialog, inputs, earns):
    await dialog.to_overview()
    await dialog.send("bill", {"vat_percent": 100}, "export", *inputs)
    assert dialog.placeholders["rows"].startswith(f"| 09:00 | 0.180 | {earns} |")


async def test_the_unit_is_asked_for_only_when_it_is_ambiguous(hass, dialog):
    set_prices(hass, [25] * 24, unit=None)
    await dialog.to_overview()
    assert dialog.shown["step_id"] == "unit"

    await dialog.send({"unit": "cents_per_kwh"})
    assert "| 0.250 |" in dialog.placeholders["rows"]


async def test_a_wrong_unit_is_put_right_by_choosing_the_price_again(hass, dialog):
    set_prices(hass, [25] * 24, unit=None)
    await dialog.to_overview()
    await dialog.send({"unit": "per_kwh"}, "source", {"source": "sensor.price"})
    assert (dialog.shown["step_id"], dialog.suggested) == ("unit", {"unit": "per_kwh"})

    await dialog.send({"unit": "cents_per_kwh"})
    assert "| 0.250 |" in dialog.placeholders["rows"]


async def test_a_fault_that_shows_only_once_the_unit_is_known_leads_back_to_the_entity(hass, dialog):
    hass.states.async_set("sensor.price", "1", {"prices": listed([1], MIDNIGHT - 9 * HOUR)})
    await dialog.to_overview()
    await dialog.send({"unit": "per_kwh"})
    assert (dialog.shown["step_id"], dialog.shown["errors"]) == ("price", {"entity": "source_out_of_date"})


async def test_a_sensor_with_only_the_price_now_is_accepted_after_saying_so(hass, dialog):
    set_sensor(hass, "sensor.price", "3.2", "¢/kWh", today=[1, 2], friendly_name="[x](y) <b>")
    await dialog.to_overview()
    assert dialog.shown["step_id"] == "price_now_only"
    assert dialog.placeholders == {"source": r"\[x\](y) \<b\>", "found": r"today \[1, …\]"}

    await dialog.send("other_source", {"source": "entity"}, {"entity": "sensor.price"}, "use_history")
    assert dialog.placeholders["rows"].startswith("| 09:00 | 0.032 | 0.000 |\n| 10:00 | ≈ 0.032 |")


@pytest.mark.parametrize(
    ("state", "attributes", "error"),
    [
        ("on", {"slots": [{"label": "cheap"}]}, "source_unknown_prices"),
        ("5", {"unit_of_measurement": "W"}, "source_not_a_price"),
        ("1.2", {"unit_of_measurement": "€/m³", "prices": listed([1.2] * 24)}, "source_not_a_price"),
        ("unavailable", {}, "source_unavailable"),
        ("1", {"unit_of_measurement": "€/kWh", "prices": listed([1], MIDNIGHT - 9 * HOUR)}, "source_out_of_date"),
    ],
)
async def test_an_entity_without_usable_prices_is_refused_with_the_cause(hass, dialog, state, attributes, error):
    hass.states.async_set("sensor.price", state, attributes)
    await dialog.to_overview()
    assert dialog.shown["errors"] == {"entity": error}

    set_prices(hass, [0.2] * 24)
    assert (await dialog.send({"entity": "sensor.price"}))["step_id"] == "overview"


@pytest.mark.parametrize(
    ("step", "user_input", "field", "error"),
    [
        ("bill", {"periods": [NIGHT, {"start": "1:00", "end": "2:00", "price": 0}]}, "periods", "period_hidden"),
        ("bill", {"periods": [NIGHT | {"end": "7:5"}]}, "periods", "period_unreadable"),
        ("bill", {"support": {"threshold": 0.77}}, "base", "support_incomplete"),
        ("meters", {"grid_power": ["sensor.level"]}, "grid_power", "not_power"),
        ("meters", {"house_power": ["sensor.gone"]}, "house_power", "entity_missing"),
        ("meters", {"grid_power": ["sensor.grid"], "solar_power": ["sensor.grid"]}, "solar_power", "sensor_twice"),
        ("meters", {"grid_export_power": ["sensor.export"]}, "grid_power", "import_sensor_needed"),
        (
            "meters",
            {"grid_power": ["sensor.grid"], "grid_export_power": ["sensor.export"], "grid_sign": "export"},
            "grid_sign",
            "sign_with_export_sensor",
        ),
        ("meters", {"history": {"energy_in": ["a:b"], "energy_out": ["a:b"]}}, "base", "sensor_twice"),
        ("peak", {"price_per_kw": 4}, "price_per_kw", "grid_meter_needed"),
        ("curtailment", {"device": "switch.export"}, "curtail", "curtail_needed"),
        ("curtailment", {"curtail": True, "device": "number.share"}, "device", "not_power"),
        ("battery", {"level": ["sensor.level"]}, "capacity_kwh", "capacity_needed"),
        ("battery", {"capacity_kwh": 5}, "level", "level_needed"),
        ("battery", {"level": ["sensor.grid"], "capacity_kwh": 5}, "level", "not_percent"),
        ("weather", {"outdoor_temperature": "sensor.grid"}, "outdoor_temperature", "not_temperature"),
        ("fuse", {"fuse_amps": 16, "import_limit_kw": 9}, "import_limit_kw", "limit_above_fuse"),
        (
            "fuse",
            {"fuse_amps": 16, "phases": "3", "phase_currents": ["sensor.l1"]},
            "phase_currents",
            "one_sensor_per_phase",
        ),
        ("fuse", {"phase_currents": ["sensor.l1"]}, "fuse_amps", "fuse_needed"),
        ("fuse", {"fuse_amps": 16, "phase_currents": ["sensor.level"]}, "phase_currents", "not_current"),
        ("solar", {"entities": ["sensor.solar"]}, "entities", "source_unknown_forecast"),
        ("name", {"name": " "}, "name", "name_needed"),
    ],
)
async def test_a_contradiction_is_refused_by_its_field_and_the_input_kept(dialog, step, user_input, field, error):
    await dialog.to_overview()
    await dialog.send(step, user_input)
    assert dialog.shown["errors"] == {field: error}
    assert all(dialog.suggested[key] == value for key, value in user_input.items() if not isinstance(value, dict))


async def test_export_in_another_currency_is_refused(hass, dialog):
    set_prices(hass, [0.7] * 24, "sensor.feed_in", "SEK/kWh")
    await dialog.to_overview()
    await dialog.send("export", "export_entity", {"entity": "sensor.feed_in"})
    assert dialog.shown["errors"] == {"entity": "source_other_currency"}


async def test_a_solar_list_with_no_unit_gets_the_question(hass, dialog):
    hass.states.async_set("sensor.wind", "1", {"forecast": listed([500] * 24, key="value")})
    await dialog.to_overview()
    await dialog.send("solar", {"entities": ["sensor.wind"]})
    assert dialog.shown["errors"] == {"entities": "source_solar_unit"}

    await dialog.send({"entities": ["sensor.wind"], "unit": "w"})
    outlook = await outlook_of(HomeSources(hass, HomeConfig.from_data((await dialog.save()).data)))
    assert outlook.solar_kw[0] == 0.5


async def test_a_provider_and_its_own_sensor_are_not_counted_twice(hass, dialog):
    provider_id, _ = solar_provider(hass, {MIDNIGHT + 12 * HOUR: 2000})
    entry = hass.config_entries.async_get_entry(provider_id)
    sensor = er.async_get(hass).async_get_or_create("sensor", "sunny", "today", config_entry=entry)
    await dialog.to_overview()
    await dialog.send("solar", {"providers": [provider_id], "entities": [sensor.entity_id]})
    assert dialog.shown["errors"] == {"entities": "solar_twice"}


async def test_set_up_starts_from_the_energy_dashboard_with_its_signs(hass, dialog):
    provider_id, _ = solar_provider(hass, {MIDNIGHT + 12 * HOUR: 2000})
    set_prices(hass, [0.4] * 24, "sensor.tariff")
    set_sensor(hass, "sensor.size", "8000", "Wh")
    grid = {"stat_energy_from": "meter:in", "stat_energy_to": "meter:out", "stat_rate": "sensor.grid"}
    prices = {"entity_energy_price": "sensor.tariff", "number_energy_price_export": 0.08}
    battery = {"stat_energy_to_home": "b:home", "stat_energy_from_solar": "b:sun", "entity_capacity": "sensor.size"}
    (await async_get_manager(hass)).data = {
        "energy_sources": [
            {"type": "grid", **grid, **prices},
            {
                "type": "solar",
                "stat_energy_from": "pv:kwh",
                "stat_rate": "sensor.solar",
                "config_entry_solar_forecast": [provider_id, "gone"],
            },
            {"type": "battery", "stat_rate": "sensor.battery", "stat_soc": "sensor.level", **battery},
            {"type": "gas", "stat_energy_from": "gas:m3"},
        ]
    }
    await dialog.open()
    assert dialog.suggested == {"source": "sensor.tariff"}
    await dialog.send(dialog.suggested)
    config = HomeConfig.from_data((await dialog.save()).data)

    meters = HomeSources(hass, config).meters()
    assert (meters.grid_kw, meters.solar_kw, meters.battery_kw, meters.house_kw) == (1, 1, -1, 3)
    assert (config.battery.capacity_kwh, config.contract.export.source.price) == (8, 0.08)
    assert config.solar.provider_ids == (provider_id,)
    assert config.meters.energy_in_ids == ("meter:in", "pv:kwh", "b:home")
    assert config.meters.energy_out_ids == ("meter:out", "b:sun")


async def test_the_dashboards_fixed_price_is_suggested(hass, dialog):
    (await async_get_manager(hass)).data = {"energy_sources": [{"type": "grid", "number_energy_price": 0.31}]}
    await dialog.open()
    await dialog.send(dialog.suggested)
    assert dialog.suggested == {"price": 0.31}


async def test_reconfiguring_shows_the_settings_clears_them_and_saves_only_at_the_end(dialog):
    await dialog.to_overview()
    await dialog.send("battery", {"level": ["sensor.level"], "capacity_kwh": 10}, "fuse", {"fuse_amps": 20})
    entry = await dialog.save()

    await dialog.open(entry)
    await dialog.send("battery")
    assert dialog.suggested["capacity_kwh"] == 10
    await dialog.send({}, "fuse", {}, "source", {"source": "tariff"}, {"price": 0.3})
    assert HomeConfig.from_data(entry.data).battery

    assert (await dialog.send("finish"))["reason"] == "reconfigure_successful"
    config = HomeConfig.from_data(entry.data)
    assert (config.battery, config.import_limit_kw, config.entity_ids) == (None, None, frozenset())


async def test_a_home_whose_price_is_gone_can_be_reconfigured(hass, dialog):
    await dialog.to_overview()
    entry = await dialog.save()
    hass.config_entries.async_update_entry(entry, data={"price": {"entity": "sensor.gone"}})

    await dialog.open(entry)
    assert dialog.placeholders["rows"] == "| – | – | – |"
    await dialog.send("source", {"source": "sensor.gone"})
    assert dialog.shown["errors"] == {"source": "source_unavailable"}
    await dialog.send({"source": "sensor.price"}, "finish")
    assert entry.data["price"]["entity"] == "sensor.price"


@pytest.mark.parametrize(
    ("inputs", "back_at"),
    [
        (["source", {"source": "entity"}], "source"),
        (["source", {"source": "tariff"}], "source"),
        (["export", "export_entity"], "export"),
        (["export", "export_fixed"], "export"),
    ],
)
async def test_a_price_form_that_is_sent_empty_goes_back(dialog, inputs, back_at):
    await dialog.to_overview()
    assert (await dialog.send(*inputs, {}))["step_id"] == back_at


async def test_periods_need_a_normal_price(dialog):
    await dialog.open()
    assert (await dialog.send({"source": "tariff"}, {"periods": [NIGHT]}))["errors"] == {"price": "price_needed"}


async def test_an_estimated_export_price_is_marked(hass, dialog):
    set_prices(hass, [0.07] * 10, "sensor.feed_in")
    await dialog.to_overview()
    await dialog.send("export", "export_entity", {"entity": "sensor.feed_in"})
    assert dialog.placeholders["rows"].startswith("| 09:00 | 0.090 | 0.070 |\n| 10:00 | 0.100 | ≈ 0.070 |")


async def test_gas_export_and_other_days_are_not_offered_and_the_only_weather_is_taken(hass, dialog):
    for name in ("power_current_day", "power_next_day", "power_export_current_day", "gas_current_day"):
        hass.states.async_set(f"event.octopus_{name}_rates", "x", {"rates": listed([0.2] * 24, key="value_inc_vat")})
    hass.states.async_set("weather.home", "sunny")
    await dialog.open()
    assert dialog.options("source") == ["event.octopus_power_current_day_rates", "sensor.price", "entity", "tariff"]

    await dialog.send(dialog.suggested)
    assert dialog.placeholders["unit"] == "GBP/kWh"
    assert HomeConfig.from_data((await dialog.save()).data).weather_id == "weather.home"


@pytest.mark.parametrize(
    ("state", "kind", "rows"),
    [
        ("-0.09", "sign", "| 09:00 | -0.090 | 0.000 |\n| 10:00 | -0.100 |"),
        ("0.0009", "factor", "| 09:00 | 0.001 | 0.000 |\n| 10:00 | 0.001 |"),
        ("0.10", "step", "| 09:00 | 0.100 | 0.000 |\n| 10:00 | 0.110 |"),
        ("0.154", "fee", "| 09:00 | 0.154 | 0.000 |\n| 10:00 | 0.164 |"),
    ],
)
async def test_a_list_that_disagrees_with_its_state_is_shown_beside_it_and_corrected(hass, dialog, state, kind, rows):
    set_sensor(hass, "sensor.price", state, "EUR/kWh", prices=listed([hour / 100 for hour in range(24)]))
    await dialog.to_overview()
    shown = [dialog.placeholders[key].replace("\\", "") for key in ("state", "listed")]
    assert shown == [f"{float(state):g} EUR/kWh", "0.09 EUR/kWh"]

    await dialog.send({"trust": kind})
    assert dialog.placeholders["rows"].startswith(rows)

    await dialog.send("source", {"source": "sensor.price"}, {"trust": "list"})
    assert dialog.placeholders["rows"].startswith("| 09:00 | 0.090 |")
    sources = HomeSources(hass, HomeConfig.from_data((await dialog.save()).data))
    await outlook_of(sources)
    assert not sources.faults


async def test_the_dashboards_one_spot_sensor_earns_export_no_taxes_or_fees(hass, dialog):
    set_prices(hass, [0.05] * 24)
    grid = {"type": "grid", "entity_energy_price": "sensor.price", "entity_energy_price_export": "sensor.price"}
    (await async_get_manager(hass)).data = {"energy_sources": [grid]}
    await dialog.open()
    await dialog.send(dialog.suggested, "bill", {"vat_percent": 25, "surcharge": 0.08})

    outlook = await outlook_of(HomeSources(hass, HomeConfig.from_data((await dialog.save()).data)))
    assert (outlook.import_price[0], outlook.export_price[0]) == pytest.approx((0.1425, 0.05))


@pytest.mark.parametrize("in_helpers", [False, True])
async def test_a_dual_tariff_meter_on_the_dashboard_is_asked_when_each_price_applies(hass, dialog, in_helpers):
    sources = []
    for name, price, earned in (("low", 0.2, 0.05), ("normal", 0.3, 0.07)):
        set_sensor(hass, f"input_number.{name}", price, "EUR/kWh")
        own = {"entity_energy_price": f"input_number.{name}"} if in_helpers else {"number_energy_price": price}
        sources.append({"type": "grid", "number_energy_price_export": earned} | own)
    (await async_get_manager(hass)).data = {"energy_sources": sources}
    await dialog.open()
    assert (await dialog.send(dialog.suggested))["step_id"] == "rate_times"
    assert (await dialog.send({"start": "23:00"}))["errors"] == {"end": "start_and_end_needed"}

    await dialog.send({"start": "23:00", "end": "07:00", "whole_days": ["wed"]})
    await dialog.send(dialog.suggested)

    outlook = await outlook_of(HomeSources(hass, HomeConfig.from_data((await dialog.save()).data)))
    slots = [at(outlook, hour) for hour in (22, 23, 36)]
    assert outlook.import_price[slots] == pytest.approx([0.3, 0.2, 0.2])
    assert outlook.export_price[slots] == pytest.approx([0.07, 0.05, 0.05])


async def test_octopus_germanys_euros_go_with_an_export_price_in_euros(hass, dialog):
    set_sensor(hass, "sensor.price", "0.31", "€/kWh", rates=listed([0.31] * 24, key="value_inc_vat"))
    set_prices(hass, [0.08] * 24, "sensor.feed_in")
    await dialog.to_overview()
    await dialog.send("export", "export_entity", {"entity": "sensor.feed_in"})
    assert dialog.placeholders["unit"] == "EUR/kWh"
    assert dialog.placeholders["rows"].startswith("| 09:00 | 0.310 | 0.080 |")
