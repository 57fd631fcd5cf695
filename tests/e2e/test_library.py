import os
import re
import subprocess
from pathlib import Path
from types import SimpleNamespace

from harness import Prometheus, eventually
from report import FORELOAD, ROOT
from servers import free_port


def test_the_example_in_the_docs_builds_against_an_installed_library(tmp_path):
    manual = (ROOT / "docs/library.md").read_text()
    for language, name in ("cpp", "example.cpp"), ("cmake", "CMakeLists.txt"):
        (tmp_path / name).write_text(re.search(rf"```{language}\n(.*?)```", manual, re.S)[1])
    for arguments in (["--install", Path(FORELOAD).parent, "--prefix", tmp_path / "prefix"],
                      ["-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix"], ["--build", "build"]):
        subprocess.run(["cmake", *arguments], cwd=tmp_path, check=True)
    output = subprocess.check_output(tmp_path / "build/example", text=True, timeout=60)
    assert re.fullmatch(r"trend in 10 steps: 494\.5.*\nthis node is \w+, weight \d+\n", output)


def test_a_program_built_with_pkg_config_serves_the_metrics_from_its_own_exposer(processes, tmp_path):
    manual = (ROOT / "docs/library.md").read_text()
    address = f"127.0.0.1:{free_port()}"
    source = re.findall(r"```cpp\n(.*?)```", manual, re.S)[1]
    (tmp_path / "shop.cpp").write_text(source.replace("127.0.0.1:9200", address))
    subprocess.run(["cmake", "--install", Path(FORELOAD).parent, "--prefix", tmp_path / "prefix"], check=True)
    libraries = next(tmp_path.glob("prefix/**/pkgconfig")).parent
    env = {**os.environ, "PKG_CONFIG_PATH": f"{libraries}/pkgconfig", "LD_LIBRARY_PATH": str(libraries)}
    subprocess.run(re.search(r"(?m)^    (g\+\+ .*)", manual)[1], shell=True, cwd=tmp_path, env=env, check=True)

    processes.start(tmp_path / "shop", env=env)
    prometheus = Prometheus(processes, Prometheus.scraping(SimpleNamespace(address=address)))
    eventually(lambda: prometheus.query('foreload_forecast_ratio{signal="cpu"} and on () exposer_scrapes_total'))
