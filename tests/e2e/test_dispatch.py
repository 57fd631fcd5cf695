"""The shipped configs, in front of the real agent, which is steered by a signal that the test posts."""

import csv
import http.client
import http.server
import json
import re
import signal
import socket
import threading
from collections import Counter
from pathlib import Path

import pytest

from harness import eventually, fetch
from servers import await_port, free_port, haproxy_config, nginx_config

CONFIG = 'trackers = ["none"]\ncapacity.queue = 100\ndispatch.signals = ["queue"]\n'


class Site(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers["Content-Length"] or 0)) or str(self.server.server_port).encode()
        self.send_response(200)
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def start_site():
    sites = []

    def start():
        sites.append(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Site))
        threading.Thread(target=sites[-1].serve_forever, args=[0.05]).start()
        return sites[-1].server_port

    yield start
    for site in sites:
        site.shutdown()


@pytest.fixture
def start_node(start_agent):
    """An agent whose load is held at so many percent."""
    done = threading.Event()

    def start(load, *flags, check_port=0):
        agent = start_agent("--agent-check", f"127.0.0.1:{check_port}", *flags, config=CONFIG)
        agent.check_port = int(eventually(lambda: re.search(r"agent-checks at \S+:(\d+)", agent.log()))[1])

        def post():
            while not done.wait(0.05):
                try:
                    fetch(agent.url + "/v1/samples", json.dumps({"signal": "queue", "value": load}).encode())
                except (OSError, http.client.HTTPException):
                    pass

        threading.Thread(target=post).start()
        return agent

    yield start
    done.set()


class HAProxy:
    def __init__(self, processes, nodes):
        self.port, self.admin = free_port(), free_port()
        config = haproxy_config(self.port, nodes).replace("agent-inter 1s", "agent-inter 500ms")
        config = config.replace("global\n", f"global\n    stats socket ipv4@127.0.0.1:{self.admin} level admin\n")
        processes.start("/usr/sbin/haproxy", "-f", processes.write("haproxy.cfg", config))
        await_port(self.admin)

    def ask(self, command):
        with socket.create_connection(("127.0.0.1", self.admin)) as connection:
            connection.sendall(f"{command}\n".encode())
            return connection.makefile().read()

    def servers(self, column):
        return [row[column] for row in csv.DictReader(self.ask("show stat").splitlines()) if row["type"] == "2"]


def test_haproxy_deals_by_the_weights_and_keeps_an_operators_word(processes, start_node, start_site):
    idle, full, sites = start_node(0), start_node(100), (start_site(), start_site())
    haproxy = HAProxy(processes, [(sites[0], idle.check_port), (sites[1], full.check_port)])
    eventually(lambda: haproxy.servers("weight") == ["100", "8"])
    served = Counter(int(fetch(f"http://127.0.0.1:{haproxy.port}/")[1]) for _ in range(216))
    assert served[sites[1]] == pytest.approx(16, abs=4)

    haproxy.ask("set server nodes/web1 state drain; set server nodes/web2 state maint")
    for agent in idle, full:
        agent.process.terminate()
    assert [agent.process.wait(20) for agent in (idle, full)] == [0, 0]
    assert haproxy.servers("uweight") == ["100", "8"], "an agent that stops leaves its last weight"
    assert [status.split()[0] for status in haproxy.servers("status")] == ["DRAIN", "MAINT"]


@pytest.mark.parametrize("stores", [False, True])
def test_a_node_whose_agent_restarts_at_peak_keeps_its_share(processes, start_node, start_site, stores):
    flags = ["--state-dir", processes.folder / "state"] if stores else []
    nodes, sites = [start_node(85, *flags), start_node(85), start_node(85)], [start_site() for _ in range(3)]
    haproxy = HAProxy(processes, [(site, node.check_port) for site, node in zip(sites, nodes)])
    eventually(lambda: haproxy.servers("weight") == ["18"] * 3)
    weights = set()

    def watch(until):
        eventually(lambda: weights.add(tuple(haproxy.servers("weight"))) or until())

    nodes[0].process.terminate()
    watch(lambda: nodes[0].process.poll() is not None)
    again = start_node(85, *flags, check_port=nodes[0].check_port)
    watch(lambda: again.json("/v1/load")["state"] == "busy")
    assert weights == {("18", "18", "18")}


@pytest.mark.parametrize("inherited", ["", "satisfy any;"])
def test_nginx_leaves_a_denial_of_its_own_a_denial(processes, start_node, start_site, inherited):
    agent, port = start_node(100), free_port()
    config = nginx_config(processes.folder, port, start_site(), int(agent.address.split(":")[1]))
    processes.start("/usr/sbin/nginx", "-c", processes.write("nginx.conf", config.replace(
        "location / {", inherited + "location / { deny all;")))
    await_port(port)
    assert {fetch(f"http://127.0.0.1:{port}/")[0] for _ in range(20)} == {403}


def test_the_agent_check_answers_without_being_asked(start_node):
    with socket.create_connection(("127.0.0.1", start_node(0).check_port)) as connection:
        assert re.fullmatch(r"(97|100)%\n", connection.makefile().read())


def test_nginx_sheds_a_share_and_admits_all_when_the_agent_hangs_or_dies(processes, start_node, start_site):
    agent, port = start_node(100), free_port()
    config = nginx_config(processes.folder, port, start_site(), int(agent.address.split(":")[1]))
    processes.start("/usr/sbin/nginx", "-c", processes.write("nginx.conf", config))
    await_port(port)

    def answers(count):
        return Counter(fetch(f"http://127.0.0.1:{port}/", b"form") for _ in range(count))

    eventually(lambda: agent.json("/v1/load")["state"] == "overloaded")
    shedding = answers(100)
    assert {status for status, _ in shedding} == {200, 503}
    assert shedding[200, "form"] == pytest.approx(40, abs=10)
    for fate in signal.SIGSTOP, signal.SIGKILL:
        agent.halt(fate)
        assert answers(10) == {(200, "form"): 10}


def test_nginx_spares_a_checkout_and_a_session_and_refuses_a_prefetch_first(processes, start_node, start_site):
    agent, port = start_node(100), free_port()
    config = nginx_config(processes.folder, port, start_site(), int(agent.address.split(":")[1]))
    processes.start("/usr/sbin/nginx", "-c", processes.write("nginx.conf", config.replace("50ms", "10s")))
    await_port(port)
    eventually(lambda: agent.json("/v1/load")["state"] == "overloaded")

    kinds = {"checkout": ("/checkout?step=2", {}), "session": ("/", {"Cookie": "a=b; session=1"}),
             "prefetch": ("/prefetch/1", {"Cookie": "session=1"}), "new": ("/", {})}
    served = Counter()
    for turn in range(45):
        for kind in "prefetch", "new", "new", "new", "new", "checkout", "session":
            path, headers = kinds[kind]
            served[kind] += fetch(f"http://127.0.0.1:{port}{path}", None, headers)[0] == 200 and turn >= 5
    assert (served["checkout"], served["session"], served["prefetch"]) == (40, 40, 0)
    assert served["new"] == pytest.approx(0.4 * 280 - 80, abs=10), "0.6 of all are refused"


def test_nginx_passes_large_uploads_and_keeps_its_connection_through_refusals(processes, start_node, start_site):
    agent, port = start_node(100), free_port()
    config = nginx_config(processes.folder, port, start_site(), int(agent.address.split(":")[1]))
    config = config.replace("location / {", "location / { client_max_body_size 20m;").replace("50ms", "10s")
    config = config.replace("proxy_http_version", "proxy_bind 127.0.0.9; proxy_http_version")
    processes.start("/usr/sbin/nginx", "-c", processes.write("nginx.conf", config))
    await_port(port)
    assert "server_name " in config

    eventually(lambda: fetch(f"http://127.0.0.1:{port}/", b"x" * (5 << 20))[0] == 200)
    eventually(lambda: agent.json("/v1/load")["state"] == "overloaded")
    assert 503 in [fetch(f"http://127.0.0.1:{port}/")[0] for _ in range(30)]
    # The kernel lists a closed connection for a minute. These are from 127.0.0.9 to the agent.
    agent_port = f"{int(agent.address.split(':')[1]):04X}"
    assert len(re.findall(f"0900007F:.... 0100007F:{agent_port}", Path("/proc/net/tcp").read_text())) == 1


def test_a_web_page_cannot_post_samples(start_agent):
    url, sample = start_agent().url + "/v1/samples", b'{"signal": "queue", "value": 1}'
    assert fetch(url, sample, {"Origin": "https://example.org"})[0] == 403
    assert fetch(url, sample)[0] == 204
