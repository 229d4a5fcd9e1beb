"""Words that mean the same on any machine, in the languages of Lowtide's forms."""

from ....control.types.machine import Stance
from .profile import Words

WORDS: Words = {
    Stance.IDLE: """
        off false no 0 not_running stopped ended completed program_finished programme_finished end_of_cycle
        ready_to_start delayed delay_start scheduled
        aus nein bereit fertig beendet inaktiv uit nee gereed klaar inactief
    """,
    Stance.RUNNING: """
        on true yes 1 active busy working in_progress filling heating washing main_wash soak draining final_spin
        an ein ja läuft aktiv waschen spülen schleudern trocknen aan bezig actief wassen spoelen centrifugeren drogen
    """,
    Stance.UPKEEP: "anti_crease crease_guard wrinkle_guard knitterschutz antikreuk",
    Stance.INTERRUPTED: "fault fehler störung storing",
}
# The machine may well be washing.
OUT_OF_REACH = "not_connected disconnected offline"
