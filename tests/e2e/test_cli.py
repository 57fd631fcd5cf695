import os
import re
import subprocess

import pytest

from harness import FORELOAD, ROOT, foreload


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


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "JST-9"])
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
