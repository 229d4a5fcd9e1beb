"""The profiles of washers, dryers and dishwashers."""

from . import home_connect, lg_thinq, miele, smartthings, whirlpool

PROFILES = (home_connect.PROFILE, lg_thinq.PROFILE, miele.PROFILE, smartthings.PROFILE, whirlpool.PROFILE)
