"""The Slurm executor, against a private one-node cluster on loopback. Needs root, Slurm and munge."""

import json
import os
import shutil
import socket
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from serving import Server, embedded, endless, until
from timing import PROGRAM

NODE = "node"
CONFIG = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={home}/munge.socket
SlurmUser=root
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName={node} NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes={node} Default=YES
PartitionName=short Nodes={node} MaxTime=5
PartitionName=day Nodes={node} MaxTime=1-00:00:00
"""


def slurm(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


def slurm_jobs(job, columns="%T"):
    """One line for each Slurm job that was made for `job`, oldest first."""
    lines = slurm("squeue", "-h", "-t", "all", "--sort=i", "-o", f"%j {columns}").splitlines()
    return [line.split(" ", 1)[1] for line in lines if job.rsplit("/", 1)[1] in line]


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return [first.getsockname()[1], second.getsockname()[1]]


class Cluster:
    def __init__(self, home):
        self.home, self.daemons = home, {}
        host = socket.gethostname().split(".")[0]
        (home / "slurm.conf").write_text(CONFIG.format(home=home, host=host, node=NODE, ports=free_ports()))
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o400)
        os.environ["SLURM_CONF"] = str(home / "slurm.conf")

    def start(self, name):
        files = [f"--{kind}-file={self.home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        flags = {
            "munged": ["--foreground", f"--socket={self.home}/munge.socket", *files],
            "slurmctld": ["-D"],
            "slurmd": ["-D", "-N", NODE],
        }
        with (self.home / f"{name}.log").open("a") as log:
            self.daemons[name] = subprocess.Popen([f"/usr/sbin/{name}", *flags[name]], stdout=log, stderr=log)

    def stop(self, name):
        daemon = self.daemons.pop(name)
        daemon.terminate()
        daemon.wait()

    def is_idle(self):
        asked = subprocess.run(["sinfo", "-h", "-p", "main", "-o", "%t"], capture_output=True, text=True, check=False)
        return asked.stdout.strip() == "idle"


@pytest.fixture(scope="module")
def cluster():
    with TemporaryDirectory() as home:
        os.chmod(home, 0o755)
        cluster = Cluster(Path(home))
        try:
            cluster.start("munged")
            until("munge listens", (cluster.home / "munge.socket").exists)
            cluster.start("slurmctld")
            cluster.start("slurmd")
            until("the node is up", cluster.is_idle)
            listening = slurm("ss", "-Hltnp").splitlines()
            ours = [line for line in listening if any(f"pid={it.pid}," in line for it in cluster.daemons.values())]
            assert len(ours) == 2 and all(line.split()[3].startswith("127.0.0.1:") for line in ours), ours
            yield cluster
        finally:
            for name in reversed(list(cluster.daemons)):
                cluster.stop(name)


@pytest.fixture
def serve(cluster, tmp_path):
    """Starts a server. Afterwards no Slurm job and no work folder may be left."""
    servers = []

    def start(*flags):
        servers.append(Server(tmp_path / "Ann's 100% runs", "--executor", "slurm", *flags))
        return servers[-1]

    yield start
    with servers[0] as server:
        print(*(line for line in server.log.read_text().splitlines() if "answered" not in line), sep="\n")
        try:
            until("the work folders are gone", lambda: not any((server.data / "work").iterdir()), seconds=60)
            until("Slurm's queue is empty", lambda: not slurm("squeue", "-h"), seconds=60)
        finally:
            slurm("scancel", f"--user={os.getuid()}")


def running(server):
    job = server.submit(endless())
    until("it makes progress", lambda: server.ask("GET", job)["progress"] > 0)
    assert server.ask("GET", job)["status"] == "running"
    return job


def hold(held):
    slurm("scontrol", "update", "PartitionName=main", "State=DOWN" if held else "State=UP")


def test_a_job_with_data_files_gives_the_files_of_a_run(serve, tmp_path):
    server = serve()
    case = embedded(12, cracks=[{"file": "faults.csv"}])
    (tmp_path / "in.json").write_text(json.dumps(case))
    (tmp_path / "faults.csv").write_text("name,x,y\nfault,-0.25,-0.15\nfault,0.25,0.15\n")
    there = ["submit", "in.json", "--out", "there", "--server", f"http://127.0.0.1:{server.port}"]
    for command in (there, ["run", "in.json", "--out", "here"]):
        subprocess.run([PROGRAM, *command], cwd=tmp_path, check=True)
    here, there = ({file.name: file.read_bytes() for file in (tmp_path / out).iterdir()} for out in ("here", "there"))
    assert json.loads(here.pop("result.json"))["cracks"] == json.loads(there.pop("result.json"))["cracks"]
    assert here == there


def test_a_job_asks_for_what_it_needs_and_is_queued_while_slurm_holds_it(serve):
    server = serve()
    hold(True)
    try:
        for cells, cores in [(12, 1), (250, 2)]:
            needed = server.ask("POST", "/v1/validate", embedded(cells))["memory_bytes"]
            job = server.submit(embedded(cells))
            asked_cores, megabytes = until("it is submitted", lambda job=job: slurm_jobs(job, "%C %m"))[0].split()
            assert int(asked_cores) == cores
            assert needed <= int(megabytes.removesuffix("M")) * 2**20 <= needed + 300e6
            assert server.ask("GET", f"{job}?wait=0.5")["status"] == "queued"
            server.ask("DELETE", job)
            until("it is cancelled", lambda job=job: slurm_jobs(job) == ["CANCELLED"])
    finally:
        hold(False)


def test_a_chosen_mesh_asks_for_its_limit_and_stops_there(serve):
    server = serve("--max-job-memory", "100MB")
    job = server.submit(embedded(8) | {"mesh": {"tolerance": 1e-4}})
    ended = server.ended(job)
    assert [ended["status"], ended["tolerance"], ended["met"]] == ["succeeded", 1e-4, False], ended
    assert any("memory" in warning for warning in ended["warnings"]), ended
    assert slurm_jobs(job, "%C %m") == ["2 287M"]


def test_cancelling_reaches_slurm_and_comes_back_from_it(serve):
    server = serve()
    job = running(server)
    assert server.ask("POST", f"{job}/cancel")["status"] == "cancelled"
    until("Slurm has cancelled it", lambda: slurm_jobs(job) == ["CANCELLED"])
    job = running(server)
    slurm("scancel", *slurm_jobs(job, "%i"))
    assert server.ended(job)["status"] == "cancelled"


def test_a_job_out_of_time_fails(serve):
    server = serve("--max-job-time", "1s")
    job = server.ended(server.submit(endless()))
    assert job["status"] == "failed" and "--max-job-time" in job["error"]


def test_a_job_that_slurm_times_out_fails(serve):
    server = serve()
    job = running(server)
    slurm("scontrol", "update", f"JobId={slurm_jobs(job, '%i')[0]}", "EndTime=now+1")
    ended = server.ended(job)
    assert ended["status"] == "failed" and "time limit" in ended["error"], ended


@pytest.mark.parametrize("partition, limit", [("day", "1-00:00:00"), ("short", "5:00")])
def test_a_job_asks_for_no_more_time_than_its_partition_gives(serve, partition, limit):
    server = serve(f"--sbatch-option=--partition={partition}")
    job = server.submit(embedded(8))
    server.succeeds(job)
    assert slurm_jobs(job, "%P %l") == [f"{partition} {limit}"]
    assert ("lowers --max-job-time" in server.log.read_text()) == (partition == "short")


def test_the_variables_that_filter_slurms_commands_hide_no_job(serve, monkeypatch):
    with monkeypatch.context() as patch:
        for name in ("SQUEUE_PARTITION", "SCANCEL_PARTITION", "SINFO_PARTITION"):
            patch.setenv(name, "absent")
        server = serve()
    hold(True)
    try:
        kept, cancelled = server.submit(embedded(8)), server.submit(embedded(8))
        assert server.ask("GET", f"{kept}?wait=6")["status"] == "queued"
        server.ask("POST", f"{cancelled}/cancel")
        until("Slurm has cancelled it", lambda: slurm_jobs(cancelled) == ["CANCELLED"])
    finally:
        hold(False)
    server.succeeds(kept)
    assert len(slurm_jobs(kept)) == 1


def test_a_job_that_waits_as_of_an_invalid_account_is_left_to_start(serve, tmp_path, monkeypatch):
    """Later releases of Slurm give this reason for a while, on a cluster with no accounting."""
    squeue = tmp_path / "squeue"
    squeue.write_text(f'#!/bin/sh\n{shutil.which("squeue")} "$@" | sed "s/^PENDING|[^|]*/PENDING|InvalidAccount/"\n')
    squeue.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    server = serve()
    hold(True)
    try:
        job = server.submit(embedded(8))
        assert server.ask("GET", f"{job}?wait=6")["status"] == "queued"
    finally:
        hold(False)
    server.succeeds(job)


# Slurm calls too long a time PartitionConfig at first, and PartitionTimeLimit once it has tried to schedule the job.
@pytest.mark.parametrize(
    "options, words", [("-p absent", "invalid partition"), ("-p short --time=6", "never start it (Partition")]
)
def test_a_job_that_slurm_will_never_run_fails_with_the_reason(serve, options, words):
    server = serve(f"--sbatch-option={options}")
    job = server.ended(server.submit(embedded(8)))
    assert job["status"] == "failed" and words in job["error"], job


def test_a_lost_node_and_a_killed_process_cost_an_attempt_each(serve):
    server = serve("--max-attempts", "2")
    job = running(server)
    slurm("scontrol", "update", f"NodeName={NODE}", "State=DOWN", "Reason=test")
    server.reaches(job, "queued")
    slurm("scontrol", "update", f"NodeName={NODE}", "State=RESUME")
    server.reaches(job, "running")
    slurm("scancel", "--batch", "--signal=USR1", slurm_jobs(job, "%i")[1])
    ended = server.ended(job)
    assert ended["status"] == "failed" and "2 attempts" in ended["error"], ended
    assert slurm_jobs(job) == ["NODE_FAIL", "FAILED"]


def test_a_restart_runs_no_job_twice(serve):
    server = serve()
    long = running(server)
    hold(True)
    short = server.submit(embedded(8))
    until("it is submitted", lambda: slurm_jobs(short))
    server.kill()
    hold(False)
    until("it has ended with no server", lambda: slurm_jobs(short) == ["COMPLETED"])
    server.start()
    server.succeeds(short)
    server.process.terminate()
    assert server.process.wait() == 0
    server.start()
    assert server.ask("GET", f"{long}?wait=3")["status"] == "running"
    assert [slurm_jobs(long), slurm_jobs(short)] == [["RUNNING"], ["COMPLETED"]]
    server.ask("DELETE", long)


def test_work_goes_on_after_the_controller_has_been_away(serve, cluster):
    server = serve()
    doomed = running(server)
    cluster.stop("slurmctld")
    server.ask("DELETE", doomed)
    job = server.submit(embedded(8))
    until("the server has noticed", lambda: "does not take jobs" in server.log.read_text())
    server.kill()
    cluster.start("slurmctld")
    until("the controller answers", lambda: "UP" in subprocess.getoutput("scontrol ping"))
    server.start()
    server.succeeds(job)
    assert len(slurm_jobs(job)) == 1
    until("the deleted job is cancelled", lambda: slurm_jobs(doomed) == ["CANCELLED"])
