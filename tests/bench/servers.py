"""Starts servers on loopback, with the configs that the project ships."""

import re
import socket
import subprocess
import tempfile
import time
import urllib.request
from contextlib import ExitStack
from pathlib import Path

from report import ROOT


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def await_port(port: int) -> None:
    for _ in range(1200):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise TimeoutError(f"nothing listens on port {port}")


def haproxy_config(ports: int | list[int], nodes: list[tuple[int, int | None]], balance: str = "roundrobin") -> str:
    """Each node is its own port and its agent's, if it has one. Each port is a balancer, which knows of no other."""
    shipped = (ROOT / "packaging/haproxy/haproxy.cfg").read_text().replace("balance roundrobin", f"balance {balance}")
    defaults, balancer = re.sub(r"(?m)^    server .*\n", "", shipped).split("frontend web")
    for number, (node, agent) in enumerate(nodes, 1):
        balancer += f"    server web{number} 127.0.0.1:{node} {f'agent-port {agent}' if agent else 'no-agent-check'}\n"
    config = "global\n    nbthread 1\n    maxconn 4000\n" + defaults
    for number, port in enumerate([ports] if isinstance(ports, int) else ports):
        own = balancer.replace("bind :80", f"bind 127.0.0.1:{port}")
        config += f"frontend web{number or ''}" + own.replace("backend nodes", f"backend nodes{number or ''}")
    return config


def nginx_config(folder: Path, port: int, backend: int, agent: int | None) -> str:
    site = (ROOT / "packaging/nginx/foreload-admit.conf").read_text().replace("listen 80", f"listen 127.0.0.1:{port}")
    site = site.replace(":8080", f":{backend}")
    site = site.replace(":19180", f":{agent}") if agent else site.replace("auth_request /_foreload;", "")
    paths = "".join(f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    return (f"daemon off; master_process off; pid {folder}/nginx.pid; error_log stderr;"
            f"events {{ worker_connections 4000; }} http {{ access_log off; {paths}\n{site}}}")


class Servers(ExitStack):
    """Processes and a folder that last for a `with` block."""

    def __init__(self) -> None:
        super().__init__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))

    def write(self, text: str) -> Path:
        path = self.folder / f"{len(list(self.folder.iterdir()))}.conf"
        path.write_text(text)
        return path

    def start(self, *command: object, port: int | None = None) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.callback(process.wait)
        self.callback(process.kill)
        if port:
            await_port(port)
        return process

    def start_prometheus(self, config: str = "{}") -> str:
        """Its URL, once it is ready. Its data is in `tsdb` in the folder."""
        port = free_port()
        self.start("prometheus", "--config.file", self.write(config), "--storage.tsdb.path", self.folder / "tsdb",
                   "--storage.tsdb.retention.time=1y", f"--web.listen-address=127.0.0.1:{port}", port=port)
        for _ in range(1200):
            try:
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{port}/-/ready")
                return f"http://127.0.0.1:{port}"
            except OSError:
                time.sleep(0.1)
        raise TimeoutError("Prometheus is not ready")
