"""Logs of the real df, free, top and sadf, kept as a cron job would keep them."""

import os
import random
import subprocess
import time

import pytest

from harness import foreload, rows_of

START = 1772409600
GIB = 2 ** 30


def run(*command):
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"}).stdout


def log_of(tmp_path, *commands):
    """The file, and each time's output."""
    outputs = ["".join(run(*command.split()) for command in commands) for _ in range(3)]
    path = tmp_path / "cron.log"
    path.write_text("".join(run("date", "-u", f"-d@{START + 60 * i}") + text for i, text in enumerate(outputs)))
    return path, outputs


def series(path, column):
    return [(float(row["timestamp"]), float(row["value"]))
            for row in rows_of(foreload("replay", path, "--column", column)) if row["value"]]


def line_of(text, test):
    return next(words for words in map(str.split, text.splitlines()) if words and test(words))


@pytest.mark.parametrize("flags, place", [("-k", 2), ("-P", 2), ("-T", 3), ("-B1", 2)])
def test_df(tmp_path, flags, place):
    path, outputs = log_of(tmp_path, f"df {flags}")
    used = [float(line_of(text, lambda words: words[-1] == "/")[place]) for text in outputs]
    assert series(path, "/ Used") == [(START + 60 * i, each) for i, each in enumerate(used)]


def test_df_and_free_for_people_in_one_log(tmp_path):
    path, _ = log_of(tmp_path, "df -h", "free -h")
    disk = os.statvfs("/")
    assert series(path, "/ Used")[0][1] == pytest.approx((disk.f_blocks - disk.f_bfree) * disk.f_frsize, rel=0.1)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGESIZE")
    assert series(path, "Mem total")[0][1] == pytest.approx(memory, rel=0.1)


def test_free_and_top(tmp_path):
    path, outputs = log_of(tmp_path, "free -m")
    assert [value for _, value in series(path, "Mem used")] == [
        float(line_of(text, lambda words: words[0] == "Mem:")[2]) for text in outputs]
    path, outputs = log_of(tmp_path, "top -b -n 1")
    assert series(path, "Tasks total") == [
        (START + 60 * i, float(line_of(text, lambda words: words[0] == "Tasks:")[1])) for i, text in enumerate(outputs)]
    assert len(series(path, f" {os.getpid()} %CPU")) == 3


def test_each_form_of_sadf_gives_the_same_figures(tmp_path):
    run("/usr/lib/sysstat/sadc", "-S", "DISK", "1", "3", tmp_path / "sa")
    found = []
    for flag, idle, packets in [("-d", "all %idle", "lo rxpck/s"), ("-dh", "all %idle", "lo rxpck/s"),
                                ("-j", "all idle", "lo rxpck")]:
        path = tmp_path / flag
        path.write_text(run("sadf", flag, tmp_path / "sa", "--", "-u", "-P", "ALL", "-r", "-d", "-n", "DEV"))
        found.append([series(path, column) for column in (idle, "memfree", packets)])
    assert len(found[0][0]) == 2 and abs(found[0][0][0][0] - time.time()) < 600
    assert found[0] == found[1] == found[2]


def test_plan_takes_the_sizes_from_a_log_of_df(tmp_path):
    path = tmp_path / "df.log"
    path.write_text("".join(
        f"{time.ctime(START + 86400 * day)}\nFilesystem Size Used Avail Use% Mounted on\ntmpfs 1G 1G 0 100% /run\n"
        f"/dev/a 500G {300 + 4 * day}G {175 - 4 * day}G 70% /data\n/dev/b 30G 8.0G 20G 29% /\n" for day in range(30)))
    data, root = rows_of(foreload("plan", path))
    assert (data["series"], float(data["capacity"])) == ("/data Used", 475 * GIB)
    assert float(data["seconds_left"]) / 86400 == pytest.approx(59 / 4, abs=1.3)
    assert (root["series"], root["seconds_left"]) == ("/ Used", "")
    assert float(rows_of(foreload("plan", path, "--limit", "90%"))[0]["capacity"]) == pytest.approx(0.9 * 475 * GIB)


def test_columns_shows_its_guesses_and_the_step_of_rows_in_no_order(tmp_path):
    rows = [f"14.03.2024 12:{minute:02};{host};1,5\n" for minute in range(60) for host in "ab"]
    random.Random(1).shuffle(rows)
    said = foreload("columns", "-", "--layout", input="Zeit;Host;Last\n" + "".join(rows)).stderr
    for guess in "step 1m", "3 cells between semicolons", '--time-column: "Zeit"', '--key: "Host"':
        assert guess in said
