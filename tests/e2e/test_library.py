import re
import subprocess
from pathlib import Path

from report import FORELOAD, ROOT


def test_the_example_in_the_docs_builds_against_an_installed_library(tmp_path):
    manual = (ROOT / "docs/library.md").read_text()
    for language, name in ("cpp", "example.cpp"), ("cmake", "CMakeLists.txt"):
        (tmp_path / name).write_text(re.search(rf"```{language}\n(.*?)```", manual, re.S)[1])
    for arguments in (["--install", Path(FORELOAD).parent, "--prefix", tmp_path / "prefix"],
                      ["-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix"], ["--build", "build"]):
        subprocess.run(["cmake", *arguments], cwd=tmp_path, check=True)
    output = subprocess.check_output(tmp_path / "build/example", text=True, timeout=60)
    assert re.fullmatch(r"trend in 10 steps: 494\.5.*\nthis node is \w+, weight \d+\n", output)
