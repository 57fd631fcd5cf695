"""What can be checked of the image and the manifests with no container engine and no cluster."""

import json
import re
import subprocess
import urllib.parse
from pathlib import Path

import pytest
import yaml

from harness import eventually, fetch
from report import FORELOAD, ROOT
from servers import free_port

FOLDER = ROOT / "packaging/kubernetes"
HAS_IPV6 = Path("/proc/net/if_inet6").exists() and " lo" in Path("/proc/net/if_inet6").read_text()


def objects(name):
    return {each["kind"]: each for each in yaml.safe_load_all((FOLDER / name).read_text())}


def start_pod(processes, manifest, prometheus=""):
    """Runs the container's arguments, with its volumes' paths mapped to this machine's. Returns its URL."""
    workload = manifest.get("DaemonSet") or manifest["Deployment"]
    pod, port = workload["spec"]["template"], free_port()
    assert workload["spec"]["selector"]["matchLabels"] == pod["metadata"]["labels"]
    (container,) = pod["spec"]["containers"]
    volumes = {volume["name"]: volume for volume in pod["spec"]["volumes"]}
    assert volumes["config"]["configMap"]["name"] == manifest["ConfigMap"]["metadata"]["name"]
    for name, text in manifest["ConfigMap"]["data"].items():
        processes.write(name, re.sub(r"http://prometheus[^\"]*", prometheus, text))

    arguments = " ".join(container["args"]).replace(":19180", f":{port}")
    for mount in container["volumeMounts"]:
        host_path = volumes[mount["name"]].get("hostPath", {}).get("path")
        assert not host_path or mount["readOnly"]
        arguments = arguments.replace(mount["mountPath"], host_path or str(processes.folder))
    processes.start(FORELOAD, *arguments.split())
    for probe in "livenessProbe", "readinessProbe":
        eventually(lambda: fetch(f"http://127.0.0.1:{port}{container[probe]['httpGet']['path']}")[0] == 200)
    if HAS_IPV6:
        assert fetch(f"http://[::1]:{port}/healthz")[0] == 200
    return f"http://127.0.0.1:{port}"


def test_the_daemonset_samples_the_host(processes):
    url = start_pod(processes, objects("daemonset.yml"))
    assert 'foreload_sample_ratio{signal="cpu"}' in fetch(url + "/metrics")[1]


def test_keda_finds_a_forecast_where_it_looks(processes, serve):
    def answer(request):
        form = {key: value for key, value in urllib.parse.parse_qsl(request.body)}
        values = [[time, "250"] for time in range(int(form["start"]), int(form["end"]) + 1, int(form["step"]))]
        result = [{"metric": {"service": name}, "values": values} for name in ("shop", "blog")]
        request.reply(200, json.dumps({"status": "success", "data": {"result": result}}).encode())

    manifest = objects("queries.yml")
    url = start_pod(processes, manifest, serve(answer).url)
    trigger = objects("keda.yml")["ScaledObject"]["spec"]["triggers"][0]["metadata"]
    asked = urllib.parse.urlsplit(trigger["url"])
    service = manifest["Service"]
    assert asked.netloc == f"{service['metadata']['name']}.default:{service['spec']['ports'][0]['port']}"

    def value():
        found = json.loads(fetch(f"{url}{asked.path}?{asked.query}")[1])
        for key in trigger["valueLocation"].split("."):
            found = found and (found[int(key)] if key.isdigit() else found.get(key))
        return found

    assert eventually(value) == pytest.approx(250)


def test_the_image_installs_every_library_that_the_program_needs():
    dockerfile = (FOLDER / "Dockerfile").read_text().split()
    headers = subprocess.check_output(["objdump", "-p", FORELOAD], text=True)
    for library in re.findall(r"NEEDED\s+(\S+)", headers):
        owners = subprocess.check_output(["dpkg", "-S", f"*-linux-gnu*/{library}"], text=True)
        assert {line.split(":")[0] for line in owners.splitlines()} & {*dockerfile, "libc6", "libgcc-s1", "libstdc++6"}
