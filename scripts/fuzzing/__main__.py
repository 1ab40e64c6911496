import subprocess
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["lottery"]):
    from scripts.fuzzing.targets import TARGETS, corpus

seconds, *names = sys.argv[1:] or ["600"]
if unknown := set(names) - set(TARGETS):
    raise SystemExit(f"No such target: {', '.join(unknown)}. There are {', '.join(TARGETS)}.")
if len(names) != 1:
    # libFuzzer ends its process, so each target gets one of its own.
    runs = [subprocess.run([sys.executable, "-m", __package__, seconds, name]) for name in names or TARGETS]
    raise SystemExit(any(run.returncode for run in runs))

target, folder = TARGETS[names[0]], Path(tempfile.mkdtemp(prefix=f"lottery-fuzz-{names[0]}-"))
for number, data in enumerate(corpus(target)):
    (folder / f"seed-{number}").write_bytes(data)
print(f"Fuzzing {names[0]} for {seconds} s. Its corpus, and any input that shows a fault, go to {folder}.", flush=True)
flags = (
    f"-max_total_time={seconds}",
    "-timeout=10",
    f"-artifact_prefix={folder}/",
    "-verbosity=0",
    "-print_final_stats=1",
)
atheris.Setup([sys.argv[0], str(folder), *flags], target)
atheris.Fuzz()
