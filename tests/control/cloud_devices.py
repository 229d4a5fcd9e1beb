"""Devices behind a cloud, for the unruly house. Each seed gives them another mix of the quirks of real ones.

Commands arrive late or never, show before they are true, and run out. Old values are replayed. Like the house, the
devices judge each command from their own side.
"""

import heapq
from dataclasses import replace
from datetime import timedelta
from itertools import count

from custom_components.lowtide.control.types.readings import DeviceReading, Dial, Modes, Pause, Setting
from custom_components.lowtide.control.types.traits import NO_TRAITS, Traits

MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
PROGRAMME = {6: 21, 9: 18, 17: 21.5, 22: 17}
WRITES_PER_DAY = 8


class CloudDevice:
    """`real` is its setting, `shown` what Home Assistant has of that, and `own` its setting without Lowtide."""

    traits = NO_TRAITS

    def __init__(self, house, setting):
        self.house, self.random = house, house.random
        self.real = self.shown = self.own = setting
        self.is_set_aside = self.by_person = False
        self.touched_at = self._misled_at = house.now - DAY
        self.by_hand = None
        self._events, self._order, self._commands = [], count(), 0

    def later(self, delay, event):
        heapq.heappush(self._events, (self.house.now + delay, next(self._order), event))

    @property
    def next_event_at(self):
        return self._events[0][0] if self._events else self.house.now + DAY

    def catch_up(self):
        while self.next_event_at <= self.house.now:
            heapq.heappop(self._events)[2]()

    def unless_overtaken(self, delay, event):
        commands = self._commands
        self.later(delay, lambda: commands == self._commands and event())

    def show(self, setting=None):
        self.shown, self.by_person = setting or self.real, False

    def take(self, setting, *, is_dropped):
        assert not self.is_set_aside, f"{self.house.now}: {type(self).__name__} is written to while it is set aside"
        self._commands += 1
        before, luck = self.real, self.random.random()
        # Undone twice in a row, a command looks just like a person who insists, and is respected as one.
        may_mislead = self.house.drop_rate and not setting.resumes and self.house.now - self._misled_at > 30 * MINUTE
        if is_dropped and luck < 0.5 and may_mislead and (setting.setpoint_c or setting != self.own):
            # A heater that is off again after a restart may have been turned off by hand, and so stays off.
            self._misled_at = self.house.now
            self.house.seen["commands that a poll takes back"] += 1
            self.show(setting)
        if is_dropped:
            self.unless_overtaken(MINUTE, self.show)
            return
        self.obey(setting)
        if luck < 0.3:
            self.house.seen["slow polls"] += 1
            self.unless_overtaken(self.random.uniform(0.5, 5) * MINUTE, self.show)
            return
        self.show()
        if luck > 0.85 and may_mislead and before.setpoint_c:
            self._misled_at = self.house.now
            self.house.seen["stale values"] += 1
            self.unless_overtaken(3 * MINUTE, lambda: self.show(before))
            self.unless_overtaken(4 * MINUTE, self.show)

    def obey(self, setting):
        self.real = setting

    def set_by_hand(self, setting):
        self._commands += 1
        self.real = self.shown = self.by_hand = setting
        self.by_person, self.touched_at = True, self.house.now

    def set_aside(self):
        """A person goes away for some hours, and says so at the device."""
        if not self.is_set_aside:
            self.is_set_aside = True
            self.later(self.random.uniform(0.5, 9) * HOUR, self.come_back)

    def come_back(self):
        self.is_set_aside = False

    def check_is_handed_back(self):
        allowed = (self.own, self.by_hand)
        assert self.is_set_aside or self.real in allowed, f"{self.house.now}: {type(self).__name__} is at {self.real}"


class Thermostat(CloudDevice):
    """Has a programme, which ends any hold. Some show their holds, drop them within the hour and have a quota."""

    def __init__(self, house):
        local = house.now.astimezone(house.zone)
        period = max((hour for hour in PROGRAMME if hour <= local.hour), default=max(PROGRAMME))
        super().__init__(house, Setting(setpoint_c=PROGRAMME[period]))
        self.shows_holds = house.seed % 2 == 0
        self.traits = Traits(has_programme=True)
        if self.shows_holds:
            self.traits = Traits(has_programme=True, overlays=True, writes_per_day=WRITES_PER_DAY)
        self.is_held = self.shows_held = False
        self.written = []
        self.resumes_again_at = house.now
        self.later(HOUR, self.strike_the_hour)

    def strike_the_hour(self):
        now = self.house.now
        self.later(HOUR, self.strike_the_hour)
        if celsius := PROGRAMME.get(now.astimezone(self.house.zone).hour):
            self.house.seen["periods"] += 1
            self.own, self.by_hand = Setting(setpoint_c=celsius), None
            self._commands += 1
            self.resume()

    def resume(self):
        self.real, self.is_held = self.own, False
        self.show()

    def show(self, setting=None):
        super().show(setting)
        self.shows_held = self.is_held or self.shown != self.own

    def obey(self, setting):
        self.real, self.is_held = (self.own, False) if setting.resumes else (setting, True)
        if self.shows_holds and self.is_held and self.random.random() < 0.3:
            self.unless_overtaken(self.random.uniform(10, 60) * MINUTE, self.resume)

    def take(self, setting, *, is_dropped):
        now = self.house.now
        if self.shows_holds and not setting.resumes and setting != self.by_hand:
            self.written = [at for at in self.written if now - at < DAY] + [now]
            assert len(self.written) < WRITES_PER_DAY, f"{now}: the thermostat's quota is passed"
        if setting.resumes:
            self.resumes_again_at = now + DAY / WRITES_PER_DAY * is_dropped
        super().take(setting, is_dropped=is_dropped)

    def change_by_hand(self):
        self.set_by_hand(Setting(setpoint_c=self.random.choice((16, 24))))
        self.is_held = self.shows_held = True

    def check_is_handed_back(self):
        """With its quota used up, a hand-back that was lost is repeated only at the quota's pace."""
        if self.house.now < self.resumes_again_at:
            return
        super().check_is_handed_back()
        is_ours = self.shows_holds and self.is_held and not (self.by_hand or self.is_set_aside)
        assert not is_ours, f"{self.house.now}: the thermostat is left off its programme"

    def reading(self):
        """Its action only repeats its mode."""
        reading = DeviceReading(
            self.shown,
            Dial(min_c=5, max_c=30, step_k=0.5),
            working=True,
            by_person=self.by_person,
            on_programme=not self.shows_held if self.shows_holds else None,
            can_turn_off=True,
            traits=self.traits,
        )
        away = {"setting": Setting(setpoint_c=12), "in_service": False, "pause": Pause.PRESET, "preset": "away"}
        return replace(reading, **away) if self.is_set_aside else reading


class WaterHeater(CloudDevice):
    """Has no reading. It has only modes, or shows `off` while it is idle, or drops a setpoint after an hour."""

    MODES = Modes("on", "off", "eco")

    def __init__(self, house):
        self.quirk = ("modes", "off while idle", "lapses")[house.seed % 3]
        super().__init__(house, self.MODES.setting_of("eco") if self.quirk == "modes" else Setting(setpoint_c=55))
        self.traits = {"off while idle": Traits(off_means_idle=True), "lapses": Traits(lasts=HOUR)}.get(
            self.quirk, NO_TRAITS
        )

    def obey(self, setting):
        self.real = setting
        if self.quirk == "lapses":
            self.unless_overtaken(HOUR, self.lapse)

    def lapse(self):
        self.real = self.by_hand or self.own
        self.show()

    def change_by_hand(self):
        if self.quirk != "modes":
            self.set_by_hand(Setting(setpoint_c=self.random.choice((52, 60))))

    def reading(self):
        if self.quirk == "modes":
            reading = DeviceReading(self.shown, modes=self.MODES, can_turn_off=True)
        else:
            is_off = self.quirk == "off while idle" and (self.shown.setpoint_c < 50 or self.house.now.hour % 2 == 0)
            dial, pause = Dial(min_c=35, max_c=65, step_k=1), Pause.OFF if is_off else None
            reading = DeviceReading(self.shown, dial, not is_off, None, self.by_person, pause=pause, traits=self.traits)
        return replace(reading, in_service=False, pause=Pause.PRESET) if self.is_set_aside else reading
