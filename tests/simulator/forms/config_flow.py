import probatio
from homeassistant.config_entries import ConfigFlow, ConfigSubentryFlow, OptionsFlow
from homeassistant.data_entry_flow import section

SCHEMA = probatio.Schema(
    {
        probatio.Required("name", description={"suggested_value": "Tank"}): str,
        probatio.Required("more"): section(probatio.Schema({probatio.Required("litres", default=200): int})),
    }
)


def title(answers):
    return f"{answers['name']} {answers['more']['litres']}"


class Details:
    async def async_step_details(self, answers=None):
        if answers and answers["name"] != "bad":
            return self.async_create_entry(title=title(answers), data=answers)
        return self.async_show_form(step_id="details", data_schema=SCHEMA, errors=answers and {"name": "bad_name"})


class Options(Details, OptionsFlow):
    async_step_init = Details.async_step_details


class Load(Details, ConfigSubentryFlow):
    async_step_user = Details.async_step_details

    async def async_step_reconfigure(self, answers=None):
        if answers:
            return self.async_update_and_abort(
                self._get_entry(), self._get_reconfigure_subentry(), title=title(answers)
            )
        return self.async_show_form(step_id="reconfigure", data_schema=SCHEMA)


class Hub(Details, ConfigFlow, domain="forms"):
    async def async_step_user(self, answers=None):
        return self.async_show_menu(step_id="user", menu_options=["details"])

    @staticmethod
    def async_get_options_flow(entry):
        return Options()

    @classmethod
    def async_get_supported_subentry_types(cls, entry):
        return {"load": Load}
