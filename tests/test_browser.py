"""A newcomer's first minutes, in Chromium on the real frontend: the forms, and then the card."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tools.demo_setup import add_dashboard
from tools.instance import QUIET_MORNING, Instance, Settings, add_simulated_home, wait_until
from tools.instance.browser import PATIENCE_MS, chromium, open_page

NAME = "<img src=x onerror=alert(1)>"
TANK = "water_heater.simulated_tank"
# Playwright stops a press at the window if its target has moved, and tries again. So presses count at the document.
COUNT_EFFORT = """() => {
    window.effort = { clicks: 0, typed: new Set() };
    document.addEventListener("pointerdown", () => effort.clicks++, true);
    addEventListener("beforeinput", (event) => effort.typed.add(event.composedPath()[0]), true);
}"""

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture
def instance(socket_enabled, tmp_path):
    """A home without Lowtide. Its tank can wait but would heat if asked, and power is dear for two more hours."""
    with Instance(tmp_path, Settings(starts_at=QUIET_MORNING)) as instance:
        add_simulated_home(instance)
        client, cheap = instance.client, instance.now() + timedelta(hours=2)
        # Sun that would only fill the battery sooner would be free.
        client.call("simulated_home.set_home", tank_c=53, battery_percent=100)
        client.call("simulated_home.set_prices", price=9, export_price=8)
        client.call("simulated_home.set_prices", start=cheap, end=cheap + timedelta(hours=2), price=-2, export_price=-3)
        add_dashboard(client, {"cards": []})
        yield instance


def press(within, name):
    within.get_by_role("button", name=name).click()


def add_home_and_water_heater(page):
    """Return the clicks, and the fields that were typed into, as the page itself has counted them."""
    page.goto("/config/integrations/dashboard")
    page.evaluate(COUNT_EFFORT)
    press(page, "Add integration")
    page.locator("dialog-add-integration input").first.fill("Lowtide")
    page.locator("dialog-add-integration").get_by_text("Lowtide", exact=True).click()
    page.get_by_text("Where does your electricity price come from?").wait_for()
    press(page, "Next")
    page.get_by_text("Next: choose what to steer").click()
    page.locator("ha-checkbox").filter(has_text="Simulated tank (Water heater)").click()
    press(page, "Next")
    page.get_by_role("textbox", name="Name").fill(NAME)
    page.locator("ha-selector-number").filter(has_text="People in the house").locator("input").fill("2")
    press(page, "Submit")
    expect(page.locator("step-flow-create-entry")).to_contain_text("Add dashboard")
    press(page, re.compile("finish", re.IGNORECASE))
    return page.evaluate("[effort.clicks, effort.typed.size]")


def add_ready_dashboard(page):
    page.goto("/config/lovelace/dashboards")
    page.wait_for_function("customElements.get('lowtide-card') !== undefined")
    press(page, "Add dashboard")
    page.locator("dashboard-card").filter(has_text="Lowtide").click()
    press(page, "Create")
    page.locator("ha-sidebar [href='/dashboard-lowtide']").first.click()
    expect(page.locator("hui-view lowtide-card .run.planned").first).to_be_visible()
    page.get_by_role("tab", name="Settings").click()
    expect(page.get_by_text("Maximum temperature")).to_be_visible()


def add_card(page):
    """The page is loaded anew, but Home Assistant has not been restarted."""
    page.goto("/lowtide-demo/0?edit=1")
    # The picker lists only the cards that have loaded when it opens.
    page.wait_for_function("customElements.get('lowtide-card') !== undefined")
    press(page, "Add card")
    page.get_by_role("tab", name="By card").click()
    page.locator("hui-card-picker input").first.fill("Lowtide")
    page.locator("hui-card-picker .card").filter(has_text="Lowtide").locator(".overlay").first.click()
    page.locator("lowtide-card-editor").get_by_role("textbox", name="Title").fill("Our plan")
    expect(page.locator("hui-dialog-edit-card lowtide-card")).to_contain_text("Our plan")
    press(page, re.compile(r"^\s*Save\s*$"))
    press(page, "Done")
    # Leaving the editor moves the card, which has no box to measure in between.
    expect(page.locator("hui-card-options, hui-card-edit-mode")).to_have_count(0)


def watch_for_complaints(page):
    """The frontend's own errors are left out: it can't fetch other integrations' icons here, for one."""
    complaints = []

    def on_console(message):
        if message.type in ("error", "warning") and "lowtide-card" in message.text + message.location["url"]:
            complaints.append(message.text)

    page.on("console", on_console)
    page.on("pageerror", lambda error: "lowtide-card" in (error.stack or "") and complaints.append(error.stack))
    page.on("dialog", lambda dialog: (complaints.append(f"alert: {dialog.message}"), dialog.dismiss()))
    return complaints


def check_drawing(card, client):
    first = card.locator(".run.planned").first
    expect(first).to_be_visible()
    for line in (".price .line.published", ".price .line.estimated", ".solar .area.expected", ".load .line.expected"):
        assert card.locator(line).first.bounding_box()["width"] > 20
    assert first.bounding_box()["x"] > card.locator(".rule.now").first.bounding_box()["x"]

    zone = ZoneInfo(client.command("get_config")["time_zone"])

    def tooltip_agrees_with_the_plan():
        first.hover()
        run = client.call_with_response("lowtide.get_plan")["loads"][0]["runs"][0]
        start = datetime.fromisoformat(run["start"]).astimezone(zone)
        text = " ".join(card.get_by_role("tooltip").all_inner_texts())
        cost = re.search(r"kWh · (-?)€([\d.]+)", text)
        return (
            f"{start:%H:%M} –" in text
            and cost
            and float(cost[1] + cost[2]) == pytest.approx(run["cost"], abs=0.01)
            and re.search("Power is cheap|Using solar power|Needed now", text)
        )

    # A new plan can come at any time.
    wait_until(tooltip_agrees_with_the_plan, "the first run's time, cost and reason")
    expect(card.get_by_text(NAME, exact=True).first).to_be_visible()
    expect(card.locator("img")).to_have_count(0)


def wait_for_tank(client, *, heats):
    client.wait_for(TANK, lambda tank: (tank.attributes["temperature"] >= 60) == heats)


def check_actions(page, card, client):
    wait_for_tank(client, heats=False)
    press(card, NAME)
    press(card, "Run now")
    wait_for_tank(client, heats=True)
    expect(card.locator(".run.running")).to_be_visible()
    expect(card.locator(".fact").first).to_contain_text(NAME)

    resume = card.get_by_role("button", name="Resume automatic")
    expect(resume).to_be_focused()
    # Until the last action has been answered, the button takes no key.
    expect(resume).to_be_enabled()
    page.keyboard.press("Enter")
    wait_for_tank(client, heats=False)
    expect(card.locator(".run.past").first).to_be_visible()


def check_phone(page, card):
    page.set_viewport_size({"width": 360, "height": 800})
    expect(card.locator(".narrow")).to_be_visible()
    # The frontend takes some frames to put its sidebar away and lay the view out anew.
    fits = "card => card.clientWidth > 300 && card.clientWidth <= 360 && card.scrollWidth <= card.clientWidth"
    wait_until(lambda: card.locator("ha-card").evaluate(fits), "the card to fit the phone")


def check_restart(card, instance):
    instance.stop()
    expect(card.get_by_text("This is the last known plan")).to_be_visible()
    instance.start()
    expect(card.get_by_text("This is the last known plan")).to_be_hidden()
    expect(card.locator(".run.past").first).to_be_visible()
    instance.client.call("switch.turn_off", entity_id="switch.home_automatic_control")
    expect(card.get_by_text("Automatic control is off")).to_be_visible()


def test_newcomer_sets_up_a_water_heater_and_runs_it_from_the_card(instance):
    with chromium() as browser:
        page = open_page(browser, instance)
        complaints = watch_for_complaints(page)
        assert add_home_and_water_heater(page) == [8, 3]
        add_ready_dashboard(page)
        add_card(page)

        card = page.locator("hui-view lowtide-card")
        check_drawing(card, instance.client)
        check_actions(page, card, instance.client)
        check_phone(page, card)
        check_restart(card, instance)
    assert complaints == []
