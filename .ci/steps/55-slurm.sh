# The Slurm executor, against a private cluster on loopback that the tests start and stop.
if ! command -v sbatch slurmctld slurmd munged ss | wc -l | grep -qx 5; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    slurmctld slurmd slurm-client munge iproute2 >/dev/null
fi
"$VENV/bin/pip" install --quiet pytest==9.2.0
"$VENV/bin/pytest" -q -p no:cacheprovider tests/service/test_slurm.py
