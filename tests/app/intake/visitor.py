"""A browser without a screen."""

import re
from datetime import date, timedelta

YESTERDAY = (date.today() - timedelta(days=1)).isoformat()


def csrf_in(page):
    return re.search(r'name="csrf" value="(\w+)"', page)[1]


def answers(*values):
    return {f"answer_{number}": value for number, value in enumerate(values, start=1)}


class Visitor:
    def __init__(self, site, token):
        self.browser, self.token, self.csrf = site.test_client(), token, ""

    def get(self, page=""):
        return self.browser.get(f"/form/{self.token}{page}")

    def send(self, page, **fields):
        self.csrf = self.csrf or csrf_in(self.get(page).text)
        return self.browser.post(f"/form/{self.token}{page}", data={"csrf": self.csrf, **fields})
