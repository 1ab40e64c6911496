# Sourced by the other scripts: `use_environment EXTRAS` makes .venv with those extras, and puts it first on PATH.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

find_python() {
  local candidate
  for candidate in ${PYTHON:-python3 python3.11 python}; do
    if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$candidate"
      return
    fi
  done
  echo "Error: this needs Python 3.11 or later. Set PYTHON to its path." >&2
  return 2
}

use_environment() {
  local venv="$ROOT/.venv" stamp python
  # A copy of pyproject.toml marks a finished install, and shows when it is out of date.
  stamp="$venv/installed-${1:-base}"
  if ! cmp -s "$ROOT/pyproject.toml" "$stamp"; then
    echo "Setting up $venv ..." >&2
    python=$(find_python)
    "$python" -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$ROOT${1:+[$1]}" >&2
    cp "$ROOT/pyproject.toml" "$stamp"
  fi
  export PATH="$venv/bin:$PATH"
}
