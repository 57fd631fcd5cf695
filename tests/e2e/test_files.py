"""Users' files as the program meets them: packed, in workbooks, in other encodings, and too large."""

import gzip
import os
import resource
import subprocess
import zipfile
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import openpyxl
import pytest

FORELOAD = os.environ["FORELOAD"]
CORPUS = Path(__file__).parent.parent / "fuzz" / "corpus"


def run(*words, zone="UTC"):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
    return subprocess.run([FORELOAD, *map(str, words)], capture_output=True, text=True, preexec_fn=cap,
                          env=os.environ | {"TZ": zone})


def column(done, place):
    assert done.returncode == 0, done.stderr
    return [line.split(",")[place] for line in done.stdout.splitlines()[1:]]


@pytest.mark.parametrize("example", sorted(CORPUS.glob("*/example")), ids=lambda path: path.parent.name)
def test_a_format_reads_the_same_however_it_was_saved(example, tmp_path):
    text = example.read_text()
    expected = run("replay", example, "--column", 1, "--year", 2024)
    assert any(column(expected, 1))
    assert "delimited text" not in expected.stderr
    for saved in (text.replace("\n", "\r\n").encode("utf-8-sig"), text.replace("\n", "\r").encode("utf-16"),
                  text.encode("utf-16-be"), gzip.compress(text.encode())):
        (tmp_path / "f").write_bytes(saved)
        assert run("replay", tmp_path / "f", "--column", 1, "--year", 2024).stdout == expected.stdout


@pytest.mark.parametrize("encoding, names", [
    ("cp1251", ["Время", "ЦП"]), ("cp1251", ["time", "Память"]), ("cp1251", ["ДАТА", "Пам'ять"]),
    ("cp932", ["日時", "CPU使用率"]), ("cp932", ["time", "メモリ"]), ("gbk", ["时间", "内存"]),
    ("gbk", ["日期", "CPU使用率"]), ("cp1252", ["Zeit", "Größe °C"]), ("cp1252", ["time", "DURAÇÃO"]),
    ("cp1252", ["time", "user’s “load” µs"])])
def test_a_code_page_is_found_from_a_header_alone(encoding, names, tmp_path):
    (tmp_path / "f").write_bytes(f"{','.join(names)}\n2024-03-14 12:00,1\n".encode(encoding))
    assert run("columns", tmp_path / "f").stdout == names[1] + "\n"


def test_one_line_says_what_was_read(tmp_path):
    (tmp_path / "f").write_text("time,host,load\n2024-03-14 13:00,a,1\n2024-03-14 13:00,b,2\n2024-03-14 13:05,a,\n")
    done = run("columns", tmp_path / "f", zone="Europe/Berlin")
    assert done.stdout == "a load\nb load\n"
    assert done.stderr == (f"foreload: {tmp_path}/f: delimited text, 2 series, 2 samples from 2024-03-14 12:00 to "
                           "2024-03-14 12:00 UTC, step 5m, read in zone Europe/Berlin\n")


@pytest.mark.parametrize("epoch", [openpyxl.utils.datetime.WINDOWS_EPOCH, openpyxl.utils.datetime.MAC_EPOCH])
def test_a_workbook_reads_as_its_sheet_shows(epoch, tmp_path):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["Report of 2024"])
    sheet = book.create_sheet("Runs")
    sheet.append([None, "start", "elapsed", 'share, "used"'])
    for hour in range(6):
        sheet.append([None, datetime(2024, 3, 14, hour), timedelta(hours=25, seconds=hour), 0.125 if hour else "#N/A"])
        sheet.cell(hour + 2, 4).number_format = "0.0%"
    book.save(tmp_path / "f.xlsx")
    done = run("replay", tmp_path / "f.xlsx", "--column", 'share, "used"', "--time-column", "start")
    assert column(done, 0) == [str(1710374400 + 3600 * hour) for hour in range(6)]
    assert column(done, 1) == [""] + 5 * ["12.5"]
    assert column(run("durations", tmp_path / "f.xlsx", "--sheet", "runs"), 1) == [str(90000 + s) for s in range(6)]


def test_a_merged_cell_holds_for_all_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["host", "time", "load"], ["a", 1, 5], [None, 2, 6], ["b", 1, 7], [None, 2, 8]]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("A4:A5")
    book.save(tmp_path / "f.xlsx")
    assert column(run("replay", tmp_path / "f.xlsx", "--column", "b"), 1) == ["7", "8"]


@pytest.mark.parametrize("written, zone, coming", [
    ([f"{2020 + m // 12}-{m % 12 + 1:02}" for m in range(48)], "America/New_York",
     ["2024-01-01", "2024-02-01", "2024-03-01", "2024-04-01"]),
    (["2023-08-31", "2023-09-30", "2023-11-30", "2023-12-31"], "UTC",
     ["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"]),
    (["2023-01", "2023-04", "2023-07", "2023-10"], "Asia/Tokyo", ["2024-01-01"])])
def test_monthly_data_is_forecast_in_calendar_months(written, zone, coming, tmp_path):
    (tmp_path / "f").write_text("month,used\n" + "".join(f"{month},{i}\n" for i, month in enumerate(written)))
    times = column(run("forecast", tmp_path / "f", "--horizon", "4mo", zone=zone), 0)
    assert [str(datetime.fromtimestamp(int(time), ZoneInfo(zone)))[:19] for time in times] == [
        day + " 00:00:00" for day in coming]


def test_a_log_of_several_jobs_says_whose_each_run_is(tmp_path):
    (tmp_path / "f").write_text("start,job,duration\n1710417600,=a,5\n1710417700,b,7\n")
    assert run("durations", tmp_path / "f").stdout.splitlines() == [
        "timestamp,value,forecast,lower,upper,job", "1710417600,5,,,,'=a", "1710417700,7,,,,b"]


def test_what_is_past_a_limit_is_refused_by_name(tmp_path):
    (tmp_path / "f.gz").write_bytes(gzip.compress(b"1,1\n" * (4 << 20)) * 200)
    assert "unpacked, is over the limit of 1 GiB" in run("replay", tmp_path / "f.gz").stderr

    openpyxl.Workbook().save(tmp_path / "small.xlsx")
    with zipfile.ZipFile(tmp_path / "small.xlsx") as small, zipfile.ZipFile(tmp_path / "f.xlsx", "w") as large:
        for name in small.namelist():
            large.writestr(name, small.read(name))
        large.getinfo("xl/worksheets/sheet1.xml").file_size = 3 << 30
    assert "unpacked, it is over the limit of 1 GiB" in run("replay", tmp_path / "f.xlsx").stderr

    (tmp_path / "wide").write_text("".join(f"{1710417600 + row}{',1' * 10_000}\n" for row in range(20)))
    assert "limit of 20000000 forecasts" in run("forecast", tmp_path / "wide", "--horizon", 5000).stderr
    assert "shorter --horizon" in run("backtest", tmp_path / "wide", "--horizon", 5000).stderr
