# The examples, and the case's schema in an independent validator.
# ERT is large, so its test runs only where it is installed.
"$VENV/bin/pip" install --quiet pytest==9.2.0 jsonschema-rs==0.60.3 pandas==3.1.2 vtk==9.7.2 pyvista==0.49.3
PYTHONPATH=benches "$VENV/bin/pytest" -q -p no:cacheprovider tests/examples/test_examples.py tests/examples/test_laws.py \
  tests/examples/test_verification.py
