# The running server against its OpenAPI document.
"$VENV/bin/pip" install --quiet schemathesis==4.32.5 pytest==9.2.0
"$VENV/bin/pytest" -q -p no:cacheprovider tests/service/test_contract.py
