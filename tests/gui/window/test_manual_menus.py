"""Each **Menu > Entry** that the manual names is in the window."""

import re

from tests.test_manual import PAGES, prose


def plain(action):
    return action.text().replace("&", "").removesuffix("…")


def test_the_manual_names_only_menu_entries_that_exist(window):
    text = " ".join(word for page in PAGES for word in prose(page).split())
    named = set(re.findall(r"\*\*(\w+) > ([^*]+)\*\*", text))
    menus = window.menuBar().actions()
    offered = {(plain(menu), plain(entry)) for menu in menus for entry in menu.menu().actions()}

    assert ("Network", "Work Order") in named
    assert named - offered == set()
