"""An evaluator in plain Python: each wave should have 5 more enemies than the last, from 5 up."""

import json
import sys

for line in sys.stdin:
    request = json.loads(line)
    error = sum((enemies - 5 * wave) ** 2 for wave, enemies in enumerate(request["genome"], 1))
    print(json.dumps({"id": request["id"], "fitness": -error}), flush=True)
