"""The alert rules and the dashboard, against a real Prometheus."""

import json
import math
import re
import shutil
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from harness import DEPLOY, eventually, free_address, probe, run


def test_the_rules_are_valid_and_fire_when_they_should():
    run("promtool", "check", "config", "prometheus.yml", cwd=DEPLOY / "prometheus")
    assert "SUCCESS" in run("promtool", "test", "rules", "alerts.test.yml", cwd=DEPLOY / "prometheus")


def test_every_dashboard_query_and_every_alerts_metric_has_data(cluster):
    metrics, web = free_address(), free_address()
    cluster.coordinator("--metrics", metrics)
    cluster.worker()
    cluster.submit(probe(10, 1_000_000, 10))
    config = (DEPLOY / "prometheus/prometheus.yml").read_text()
    (cluster.folder / "prometheus.yml").write_text(config.replace("127.0.0.1:9420", metrics).replace("15s", "1s"))
    shutil.copy(DEPLOY / "prometheus/alerts.yml", cluster.folder)
    cluster.spawn(
        "prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=tsdb", f"--web.listen-address={web}"
    )

    def values(query):
        url = f"http://{web}/api/v1/query?{urlencode({'query': query.replace('$__rate_interval', '10s')})}"
        try:
            with build_opener(ProxyHandler({})).open(url) as response:
                return [float(series["value"][1]) for series in json.load(response)["data"]["result"]]
        except OSError:
            return []

    eventually(lambda: sum(values("rate(ludoforge_evaluations_total[10s])")) > 0)
    panels = json.loads((DEPLOY / "grafana/dashboard.json").read_text())["panels"]
    queries = [target["expr"] for panel in panels for target in panel["targets"]]
    queries += re.findall(r"(?:ludoforge_\w+|\bup\b)(?:\{.*?\})?", (cluster.folder / "alerts.yml").read_text())
    assert len(queries) > 15
    for query in queries:
        found = values(query)
        assert found and all(map(math.isfinite, found)), query
