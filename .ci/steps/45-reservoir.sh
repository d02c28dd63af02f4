# A deck through OPM Flow and then through us, with our output read back by resdata.
if ! command -v flow curl | wc -l | grep -qx 2; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends libopm-simulators-bin curl >/dev/null
fi
# resdata imports six without requiring it.
"$VENV/bin/pip" install --quiet pytest==9.2.0 pandas==3.1.2 resdata==6.3.5 six==1.17.0
PYTHONPATH=benches "$VENV/bin/pytest" -q -p no:cacheprovider tests/examples/test_reservoir.py
