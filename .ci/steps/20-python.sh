# The linter on all Python, and the type checker on all but the tests.
"$VENV/bin/pip" install --quiet ruff==0.17.8 mypy==2.5.0 numpy==2.4.6
"$VENV/bin/ruff" check .
git ls-files '*.py' | grep -v '^tests/' | xargs -n1 dirname | sort -u | while read -r folder; do
  MYPYPATH=benches "$VENV/bin/mypy" --strict --ignore-missing-imports --cache-dir target/mypy "$folder"/*.py
done
