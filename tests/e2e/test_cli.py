import json
import os
import pty
import re
import subprocess

import pytest

from harness import foreload
from report import FORELOAD, ROOT


def test_every_command_has_help_with_an_example():
    commands = re.findall(r"^  ([a-z][a-z-]+)  ", foreload("--help").stdout, re.M)
    assert {"run", "check-config", "replay"} <= set(commands)
    for command in commands:
        assert f"Example:\n  foreload {command}" in foreload(command, "--help").stdout


def test_version():
    assert re.fullmatch(r"foreload \d+\.\d+\.\d+\n", foreload("--version").stdout)


@pytest.mark.parametrize("arguments, remedy", [
    ([], "name a command"),
    (["replya"], 'did you mean "replay"?'),
    (["replay"], "INPUT is required"),
    (["replay", "-", "--horizn", "3"], 'did you mean "--horizon"?'),
    (["replay", "-", "--tracker", "ema:n=0"], "--tracker: ema: n must be"),
    (["run", "--interval", "5"], "--interval: \"5\" is not a duration"),
])
def test_a_wrong_command_line_exits_with_2(arguments, remedy):
    result = foreload(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert remedy in result.stderr


def test_check_config_and_run_refuse_a_wrong_file_alike(tmp_path):
    assert foreload("check-config", ROOT / "config/foreload.toml").returncode == 0
    config = tmp_path / "foreload.toml"
    config.write_text('\nhorizonz = ["1m"]\n')
    for result in foreload("check-config", config), foreload("run", "--config", config):
        assert result.returncode == 1
        assert f'{config}:2: unknown key "horizonz"; did you mean "horizons"?' in result.stderr


def test_check_config_names_a_capacity_that_no_signal_has_yet(tmp_path):
    config = tmp_path / "foreload.toml"
    config.write_text('[capacity]\nnet_transmitt = 1e6\nnet_receive = 1e6\n"filesystem_used:/" = 0.9\n')
    result = foreload("check-config", config)
    assert result.returncode == 0
    assert re.findall('"(.*)"', result.stderr) == ["net_transmitt"]


@pytest.mark.parametrize("name, unit, flags, best", [
    ("", "", [], "small"),
    ("", " Mbit/s", [], "large"),
    ("", " Mbit/s", ["--prefer", "low"], "small"),
    (" download", "", [], "large"),
    (" download", " ms", [], "small"),
])
def test_recommend_knows_which_way_is_better(name, unit, flags, best):
    rows = "".join(f"{1_700_000_000 + 3600 * t},{10 + t % 3}{unit},{90 + t % 5}{unit}\n" for t in range(100))
    result = foreload("recommend", "-", "--horizon", "1d", *flags, input=f"time,small{name},large{name}\n{rows}")
    assert result.stdout.splitlines()[1].startswith(f"1,{best}")


@pytest.mark.parametrize("zone", ["Asia/Tokyo", ":Asia/Tokyo", "JST-9"])
def test_replay_reads_a_pipe_in_the_local_zone(zone):
    result = foreload("replay", "-", input="time,v\n2024-03-14 21:00:00,5\n", env={**os.environ, "TZ": zone})
    assert result.stdout.splitlines()[1].startswith("1710417600,5,5,5")


def test_replay_prints_nothing_for_a_file_that_goes_wrong_late():
    result = foreload("replay", "-", input="".join(f"{i},1\n" for i in range(50_000)) + "50000,x\n")
    assert (result.returncode, result.stdout) == (1, "")
    assert "standard input:50001:" in result.stderr


def test_a_full_disk_is_a_failure():
    with open("/dev/full", "w") as full:
        result = subprocess.run([FORELOAD, "replay", "-"], input=b"1,1\n2,2\n", stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1
    assert b"No space left" in result.stderr


@pytest.fixture
def trace(tmp_path):
    path = tmp_path / "trace.csv"
    path.write_text("time,a,b\n" + "".join(f"{t},{t % 45},{t * t % 17}\n" for t in range(20_000)))
    return path


def test_backtest_agrees_with_replay(trace):
    flags = trace, "--column", "a", "--tracker", "ema", "--predictor", "tar", "--horizon", "10"
    rows = [line.split(",") for line in foreload("replay", *flags).stdout.splitlines()[1:]]
    errors = [abs(float(later[2]) - float(row[3])) for row, later in zip(rows[130:], rows[140:])]
    (measures,) = json.loads(foreload("backtest", *flags, "--json").stdout)["predictors"][0]["horizons"][0]["series"]
    assert measures["error"] == pytest.approx(sum(errors) / len(errors))


def test_backtest_shows_progress_only_on_a_terminal(trace):
    assert foreload("backtest", trace, "--predictor", "hold").stderr.count("\n") == 1  # what was read
    screen, terminal = pty.openpty()
    with subprocess.Popen([FORELOAD, "backtest", *[trace] * 20], stdout=terminal, stderr=terminal) as process:
        shown = b""
        while b"%" not in shown:
            shown += os.read(screen, 100)
        assert re.search(rb"\n\rbacktest: \d+%", shown)
        process.kill()


def test_the_report_loads_nothing_and_never_replaces_a_trace(trace, tmp_path):
    report = tmp_path / "report.html"
    assert foreload("backtest", trace, "--predictor", "auto", "--html", report).returncode == 0
    assert report.read_text().count("data-rows=") == 2
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=", report.read_text())
    assert foreload("backtest", "--html", trace, trace).returncode == 2
