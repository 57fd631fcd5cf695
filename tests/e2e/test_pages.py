"""Every report and the live page in headless Chromium, on a phone's width and a desk's."""

import base64
import math
import os
import shutil
import signal
import subprocess

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from harness import eventually, fetch, foreload, rows_of
from test_anomalies import imported_agent

START = 1772409600
HOSTILE = "<script>document.title='taken'</script>"
NAMES = [HOSTILE, "a-very-long-name-" * 6, *(f"host{number}" for number in range(58))]


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "disable-dev-shm-usage", "no-proxy-server",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 f"user-data-dir={tmp_path_factory.mktemp('profile')}", *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


class Page:
    def __init__(self, driver, width):
        self.driver, self.width = driver, width
        driver.get("about:blank")
        driver.get_log("browser")
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                               {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False})

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        return self.driver.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)", selector)

    def check(self):
        assert self.driver.get_log("browser") == []
        assert self.driver.title != "taken"
        assert self.driver.execute_script("return document.documentElement.scrollWidth") <= self.width
        assert len(self.texts(".chart canvas")) == 2 * len(self.texts(".chart")) > 0


@pytest.fixture(params=[390, 1400])
def page(chromium, request):
    return Page(chromium, request.param)


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """Each command's page and CSV, of series that grow at their own pace and each have one spike."""
    folder = tmp_path_factory.mktemp("reports")
    rows = [",".join([str(START + 3600 * hour), *(
        f"{20 + 3 * math.sin(hour * math.pi / 12) + hour * (1 + place) / 400 + (15 + place / 4) * (hour == 200):.2f}"
        for place in range(len(NAMES)))]) for hour in range(240)]
    (folder / "a.csv").write_text("\n".join([",".join(["time", *NAMES]), *rows]))
    made = {}
    for command, *flags in [("plan", "--capacity", 100), ("size", "--capacity", 100), ("anomalies",),
                            ("forecast", "--capacity", 100, "--horizon", "2d"), ("backtest", "--column", "script")]:
        path = folder / f"{command}.html"
        done = foreload(command, folder / "a.csv", *flags, "--timezone", "Asia/Tokyo", "--html", path)
        made[command] = path.as_uri(), done
    return made


@pytest.mark.parametrize("command", ["plan", "size", "anomalies", "forecast", "backtest"])
def test_a_report_draws_and_keeps_a_name_as_text(page, reports, command):
    page.driver.get(reports[command][0])
    page.check()
    assert "Times are in Asia/Tokyo" in page.find("footer").text
    for button in page.driver.find_elements(By.CSS_SELECTOR, "button.more:not([hidden])"):
        button.send_keys(Keys.ENTER)
    assert HOSTILE in page.find("body").text


def test_a_printed_report_has_its_lines(chromium, reports):
    chromium.get(reports["forecast"][0])
    picture = subprocess.run(["pdftoppm", "-r", "72", "-l", "1", "-"], input=base64.b64decode(chromium.print_page()),
                             capture_output=True, check=True).stdout.split(b"\n", 3)[3]
    assert sum(blue > red + 80 for red, blue in zip(picture[::3], picture[2::3])) > 500


@pytest.mark.parametrize("command", ["plan", "size", "anomalies"])
def test_a_table_agrees_with_the_csv_and_is_searched_and_sorted_by_keyboard(page, reports, command):
    url, done = reports[command]
    page.driver.get(url)
    page.find("button.more").send_keys(Keys.ENTER)
    order = sorted if command == "size" else list  # its CSV is by name, and its table by need
    assert order(page.texts(".table td:first-child")) == [row["series"] for row in rows_of(done)]
    page.find("input[type=search]").send_keys("HOST1")
    page.find("th button").send_keys(Keys.ENTER)
    assert list(dict.fromkeys(page.texts(".table td:first-child"))) == ["host1", *(f"host{n}" for n in range(10, 20))]
    page.find("th button").send_keys(Keys.SPACE)
    assert page.texts(".table td:first-child")[0] == "host19"
    page.check()


def test_the_live_page_filters_explains_and_soon_says_that_the_agent_is_gone(page, start_agent, tmp_path):
    agent = imported_agent(start_agent, tmp_path / "state", {"memory": lambda _: 0.999})
    fetch(agent.url + "/v1/samples", b'{"signal": "queue", "value": 3}')
    page.driver.get(agent.url)
    eventually(lambda: "queue" in page.texts("#cards h2"))
    assert "The trend is" in page.find(".explanation").text
    eventually(lambda: any("usually" in text for text in page.texts(".usually")))
    page.check()
    page.find("#filter").send_keys("memo")
    eventually(lambda: page.texts("#cards h2") == ["Memory"])
    page.find("#range").send_keys("D")
    eventually(lambda: page.texts("#line") == ["five-minute mean"])
    page.check()
    agent.halt(signal.SIGKILL)
    eventually(lambda: "does not answer" in page.find("#status").text, seconds=15)
