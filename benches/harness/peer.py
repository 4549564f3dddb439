"""Times the peer. Reads a model as a line of JSON, then answers each line that holds a number of calls."""

import json
import resource
import sys
import time

from rust_bpmn_analyzer_bindings import analyze_safeness


def peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


model = json.loads(sys.stdin.readline())

for line in sys.stdin:
    start = time.perf_counter()
    for _ in range(int(line)):
        safe = analyze_safeness(model).fulfilled
    ms = (time.perf_counter() - start) * 1000
    print(json.dumps({"ms": ms, "safe": safe, "peak": peak_bytes()}), flush=True)
