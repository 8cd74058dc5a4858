#!/usr/bin/python3
"""Lays cable through the supervisor's gRPC API, and reports progress and incidents.

Ctrl+C lets go of the lease, which stops the robot without latching it.
Exits with 0 if the job is done, 1 if it is refused or ends early, and 2 for bad input.
"""

import argparse
import getpass
import math
import os
import signal
import sys
import threading
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import grpc

from segbot.v1 import supervisor_pb2 as api
from segbot.v1.status_pb2 import RobotStatus
from segbot.v1.supervisor_pb2_grpc import SupervisionStub

# The robot stops 500 ms after the last renewal, so a few may be late without harm.
RENEWAL_SECONDS = 0.1
CALL_SECONDS = 10.0


def connect(server: str, ca: Path | None, token: str | None) -> grpc.Channel:
    """Opens a channel. The token goes with every call, and never without TLS."""
    url = urlsplit(server)
    options = [("grpc.enable_http_proxy", 0)]
    if url.scheme not in ("http", "https") or not url.port:
        raise ValueError(f"{server!r} is no supervisor's address. Write it as https://HOST:PORT.")
    if url.scheme == "http":
        return grpc.insecure_channel(url.netloc, options)

    credentials = grpc.ssl_channel_credentials(ca.read_bytes() if ca else None)
    if token:
        credentials = grpc.composite_channel_credentials(credentials, grpc.access_token_call_credentials(token))
    return grpc.secure_channel(url.netloc, credentials, options)


def hold(supervisor: SupervisionStub, lease: api.Lease, let_go: threading.Event) -> api.Lease:
    """Renews the lease until it ends, or releases it when told to. Returns its last state."""
    sequence = 0
    while not lease.ended:
        if let_go.wait(RENEWAL_SECONDS):
            lease = supervisor.ReleaseLease(api.ReleaseRequest(robot=lease.robot, id=lease.id), timeout=CALL_SECONDS)
        else:
            # The count and the echo of the supervisor's clock prove that this renewal is neither repeated nor late.
            sequence += 1
            echo = lease.clock_seconds
            renewal = api.RenewRequest(robot=lease.robot, id=lease.id, sequence=sequence, echo_seconds=echo)
            lease = supervisor.RenewLease(renewal, timeout=CALL_SECONDS)
    return lease


def say(line: str) -> None:
    print(line, flush=True)  # A pipe or a log gets each line at once too.


def describe(robot: RobotStatus) -> str:
    return f"{robot.state}, level {robot.level} of {robot.max_level}, pull {robot.pull:.0%}, speed {robot.speed:.0%}"


class Narrator:
    """Prints each tenth of the job, each change of state, and each incident once it is over."""

    def __init__(self, earlier: Iterable[api.Incident]) -> None:
        self._told = {(incident.id, incident.component) for incident in earlier}
        self._shown: tuple[int, str] | None = None

    def follow(self, updates: Iterable[api.Update]) -> None:
        """Returns when the stream is cancelled."""
        try:
            for update in updates:
                if update.status.job.metres > 0:
                    self.progress(update.status)
                elif update.event.HasField("incident"):
                    self.incident(update.event.incident)
        except grpc.RpcError as error:
            if error.code() != grpc.StatusCode.CANCELLED:
                raise

    def progress(self, robot: RobotStatus) -> None:
        now = (math.floor(10 * robot.job.metres_done / robot.job.metres), describe(robot))
        if now != self._shown:
            self._shown = now
            say(f"{robot.job.metres_done:7.2f} m  {describe(robot)}")

    def incident(self, incident: api.Incident) -> None:
        # A corrected diagnosis keeps its id and names another component.
        key = (incident.id, incident.component)
        if incident.state in ("recovered", "stopped") and not incident.presumed and key not in self._told:
            self._told.add(key)
            defect_class: str = getattr(incident, "class")  # Python keeps that word for itself.
            say(f"Incident: {incident.component} ({defect_class}, {incident.procedure}). {incident.reason}")
        elif incident.state == "withdrawn" and key in self._told:
            say(f"Withdrawn: {incident.component} had only stalled.")


def lay(supervisor: SupervisionStub, job: api.LayRequest, let_go: threading.Event) -> api.Lease:
    """Runs one job to its end."""

    def incidents() -> list[api.Incident]:
        request = api.IncidentsRequest(robot=job.robot)
        reply: api.IncidentsReply = supervisor.ListIncidents(request, timeout=CALL_SECONDS)
        return list(reply.incidents)

    status: api.StatusReply = supervisor.GetStatus(api.StatusRequest(robot=job.robot), timeout=CALL_SECONDS)
    for robot in status.robots:
        say(f"{robot.name}: {describe(robot)}, {robot.metres_laid:.2f} m laid so far")

    narrator = Narrator(incidents())
    updates = supervisor.Watch(api.WatchRequest(robot=job.robot))
    granted: api.Lease = supervisor.Lay(job, timeout=CALL_SECONDS)

    # The lease has a thread of its own, so that a slow terminal cannot stop the robot.
    with ThreadPoolExecutor(max_workers=1) as thread:
        holding = thread.submit(hold, supervisor, granted, let_go)
        holding.add_done_callback(lambda _: updates.cancel())
        try:
            narrator.follow(updates)
        except BaseException:
            let_go.set()  # The robot must not drive on with nobody watching.
            raise

    # The lease can end before the stream has brought the incident that ended it.
    ended = holding.result()
    for incident in incidents():
        narrator.incident(incident)
    return ended


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("metres", type=float, help="how much cable to lay")
    parser.add_argument("--speed", type=float, help="in metres a second; by default the robot file's")
    parser.add_argument("--robot", default="", help="needed only if the supervisor has several")
    parser.add_argument("--server", default=os.environ.get("SEGBOT_SERVER") or "http://127.0.0.1:5081")
    parser.add_argument("--ca", type=Path, default=os.environ.get("SEGBOT_CA") or None, help="the site's ca.crt")
    parser.add_argument("--token-file", type=Path, help="holds an operator's token, in place of SEGBOT_TOKEN")
    return parser.parse_args()


def main() -> int:
    arguments = read_arguments()
    try:
        token = arguments.token_file.read_text("utf-8-sig") if arguments.token_file else os.environ.get("SEGBOT_TOKEN")
        channel = connect(arguments.server, arguments.ca, token and token.strip())
    except (OSError, ValueError) as error:
        print(error, file=sys.stderr)
        return 2

    let_go = threading.Event()
    for interruption in (signal.SIGINT, signal.SIGTERM):
        signal.signal(interruption, lambda *_: let_go.set())

    job = api.LayRequest(
        robot=arguments.robot, metres=arguments.metres, metres_per_second=arguments.speed, holder=getpass.getuser()
    )
    try:
        with channel:
            supervisor = SupervisionStub(channel)  # type: ignore[no-untyped-call]  # gRPC generates it without types.
            lease = lay(supervisor, job, let_go)
    except grpc.RpcError as error:
        print(f"{error.code().name}: {error.details()}", file=sys.stderr)
        return 2 if error.code() == grpc.StatusCode.INVALID_ARGUMENT else 1

    say(lease.detail)
    return 0 if lease.state == "done" else 1


if __name__ == "__main__":
    sys.exit(main())
