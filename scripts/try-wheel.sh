#!/bin/sh
# Builds a wheel, installs it outside the checkout without a compiler, and builds an example with it.
# Then resolves the dependencies as wheels for Windows and macOS, and solves with the packages that each would get.
set -eu
project=$(pwd)
place=$(mktemp -d)
trap 'rm -rf "$place"' EXIT
"${PYTHON:-python3}" -m venv "$place/env"
pip="$place/env/bin/python -m pip --quiet --disable-pip-version-check"
$pip wheel --no-deps --wheel-dir "$place" .
cd "$place"
$pip install --no-compile --only-binary :all: hullsmith-*.whl
env/bin/hullsmith --version
env/bin/hullsmith new bulkhead
env/bin/hullsmith build bulkhead.toml -o out --strict
test -s out/report.html
test -f env/lib/*/site-packages/hullsmith/py.typed

# pip would judge a dependency's markers by this machine; uv judges them by the platform that it is given.
"${PYTHON:-python3}" -m venv tools
tools/bin/python -m pip install --quiet --disable-pip-version-check "uv>=0.11"
resolve() {
    MACOSX_DEPLOYMENT_TARGET=${3:-} tools/bin/uv pip compile "$project/pyproject.toml" --quiet --system-certs \
        --no-cache --only-binary :all: --python env/bin/python --python-platform "$1" --python-version "$2" \
        --output-file "$1-$2.txt" >/dev/null
    echo "All dependencies have wheels for $1${3:+ $3}, Python $2"
}
for version in 3.11 3.12 3.13; do
    resolve x86_64-pc-windows-msvc $version
done
resolve aarch64-apple-darwin 3.11 13.0
resolve aarch64-apple-darwin 3.12 13.0
resolve aarch64-apple-darwin 3.13 15.0 # cvxopt has no wheel for an older macOS with this Python

own=$(env/bin/python -c 'import sys; print("%d.%d" % sys.version_info[:2])')
for platform in x86_64-pc-windows-msvc aarch64-apple-darwin; do
    [ -f "$platform-$own.txt" ] || resolve $platform "$own" 15.0
    # Whatever that platform would not get is taken out.
    tools/bin/uv pip sync --quiet --system-certs --no-cache --only-binary :all: --python env/bin/python \
        "$platform-$own.txt"
    tools/bin/uv pip install --quiet --no-cache --no-deps --python env/bin/python hullsmith-*.whl
    env/bin/python - "$platform" <<'END'
import sys

import hullsmith

solution = hullsmith.load("bulkhead.toml").solve()
assert solution.solver == "CHOLMOD" and solution.passes, (solution.solver, solution.notes)
print(f"With the packages of {sys.argv[1]}, {solution.solver} solves {solution.unknowns} unknowns")
END
done
