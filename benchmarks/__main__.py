"""./run bench [NAME...]"""

import os
import sys
from importlib import import_module
from pathlib import Path

os.environ.setdefault("GR_CONF_LOG_LOG_LEVEL", "warn")
known = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
if unknown := set(sys.argv[1:]) - set(known):
    sys.exit(f"no benchmark {', '.join(sorted(unknown))}; there are: {', '.join(known)}")
for name in sys.argv[1:] or known:
    print(f"\n## {name}", flush=True)
    import_module(f"benchmarks.{name}").run()
