import time

from harness import eventually
from servers import free_port
from stand_in import make_certificate


def probes(**targets):
    return "".join(f'[probes.{name}]\ninterval = "500ms"\n{settings}\n' for name, settings in targets.items())


def sample(agent, signal, probe):
    return agent.signal(signal, probe=probe).get("sample")


def answer(request):
    if request.path == "/slow":
        time.sleep(0.1)
        request.reply(200, b"x" * 1000, **{"Content-Length": 101_000})
        time.sleep(0.1)
        request.wfile.write(b"x" * 100_000)
    elif request.path == "/endless":
        request.wfile.write(b"HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n")
        for _ in range(100_000):
            request.wfile.write(b"1000\r\n" + b"x" * 0x1000 + b"\r\n")
    elif request.path == "/hang":
        time.sleep(30)
    elif request.path == "/garbage":
        request.wfile.write(b"SSH-2.0-OpenSSH\r\n\r\n")
    elif request.path == "/half":
        request.reply(200, b"x", **{"Content-Length": 2})
    else:
        request.reply(int(request.path[1:]), b"ok", Location="/elsewhere")


def test_a_probe_measures_latency_transfer_and_throughput_and_providers_are_ranked(start_agent, serve):
    url = serve(answer).url
    agent = start_agent(config=probes(slow=f'url = "{url}/slow"', fast=f'url = "{url}/200"', dead=f'url = "{url}/500"',
                                      endless=f'url = "{url}/endless"\nmax_bytes = 500_000'))
    assert eventually(lambda: sample(agent, "probe_latency", "slow")) >= 0.1
    assert eventually(lambda: sample(agent, "probe_throughput", "slow")) <= 101_000 / 0.2
    eventually(lambda: (sample(agent, "probe_throughput", "slow") or 1e9)
               < (sample(agent, "probe_transfer_rate", "slow") or 0))
    eventually(lambda: sample(agent, "probe_success", "endless") == 1)

    path = "/v1/recommend?horizon=7d&hours=09:00-17:00"
    ranking = eventually(lambda: len((found := agent.json(path)).get("providers", [])) == 3 and found)
    assert ranking["unranked"] == ["dead"]
    assert ranking["best"] is None and "too little history" in ranking["recommendation"]
    assert agent.get("/v1/recommend?hours=noon")[0] == 400


def test_a_failure_is_a_failure_and_not_a_fast_answer(start_agent, serve):
    url = serve(answer).url
    reasons = {"503": "status 503", "301": 'probe "/elsewhere" instead', "hang": "timed out after 500ms",
               "garbage": "not HTTP", "half": "hung up before the end"}
    agent = start_agent(config=probes(refused=f'url = "http://127.0.0.1:{free_port()}"',
                                      **{path: f'url = "{url}/{path}"' for path in reasons}))
    for name, reason in {"refused": "Connection refused", **reasons}.items():
        eventually(lambda: sample(agent, "probe_success", name), until=lambda success: success == 0)
        assert agent.signal("probe_latency", probe=name)["trend"] is None
        assert any(f"probe:{name} " in line and reason in line for line in agent.log().splitlines())
    assert "is sampling" in agent.log().splitlines()[0], "its own address comes before any target's"
    agent.ready()


def test_certificates_and_their_names_are_checked(start_agent, serve, tmp_path):
    right = serve(answer, make_certificate(tmp_path, "right")).url
    wrong = serve(answer, make_certificate(tmp_path, "wrong", "DNS:other.example")).url
    agent = start_agent(config=probes(trusted=f'url = "{right}/200"\nca_file = "right.pem"',
                                      unknown=f'url = "{right}/200"',
                                      misnamed=f'url = "{wrong}/200"\nca_file = "wrong.pem"'))
    for name, success in {"trusted": 1, "unknown": 0, "misnamed": 0}.items():
        eventually(lambda: sample(agent, "probe_success", name) == success)
    assert "self-signed" in agent.log() and "mismatch" in agent.log()


def test_a_stop_does_not_wait_for_a_probe(start_agent, serve):
    server = serve(lambda _: time.sleep(120))
    agent = start_agent(config=f'probes.a = {{ url = "{server.url}", interval = "5m", timeout = "5m" }}')
    eventually(lambda: server.requests)
    agent.process.terminate()
    assert agent.process.wait(60) == 0
