"""The build hook. A build that cannot bundle goes on, and its verifier says what it cannot check."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        script = Path(self.root, "scripts", "bundling", "bundle.py")
        done = subprocess.run([sys.executable, script], capture_output=True, text=True)
        if done.returncode != 0:
            self.app.display_warning(done.stderr)
        # Git ignores the bundle, and so would the build.
        build_data["artifacts"].append("/lottery/site/verifier/bundled/noble.mjs")
