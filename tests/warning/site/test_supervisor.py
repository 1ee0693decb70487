import os
import signal
import threading

import psutil
import pytest

from tests.support.servers import wait_for
from warning.site.supervisor import Child, supervise

pytestmark = pytest.mark.processes


@pytest.fixture
def supervised():
    stop, threads = threading.Event(), []

    def start(*children):
        arguments = (list(children), [], dict(os.environ), stop)
        threads.append(threading.Thread(target=supervise, args=arguments))
        threads[-1].start()
        wait_for("the children", lambda: all(child.process for child in children))
        return [child.process for child in children]

    yield start
    stop.set()
    for thread in threads:
        thread.join()


def test_a_frozen_child_is_killed_and_started_again_once_its_patience_is_over(supervised):
    hasty = Child("hasty", ["sleep", "600"], patience=0.2)
    patient = Child("patient", ["sleep", "600"], patience=600)
    running = Child("running", ["sleep", "600"], patience=0)
    first, second, third = supervised(hasty, patient, running)

    second.send_signal(signal.SIGSTOP)
    first.send_signal(signal.SIGSTOP)
    wait_for("a new process", lambda: hasty.process not in (first, None))
    second.send_signal(signal.SIGCONT)

    assert first.returncode == -signal.SIGKILL
    assert hasty.process.poll() is None
    assert (patient.process, running.process) == (second, third)
    assert second.poll() is None and third.poll() is None


def test_a_frozen_process_of_a_child_is_killed_whatever_the_childs_patience(supervised):
    (shell,) = supervised(Child("web", ["sh", "-c", "sleep 600; exec sleep 600"], patience=600))
    (worker,) = wait_for("its worker", psutil.Process(shell.pid).children)

    worker.suspend()

    wait_for("the worker to be killed", lambda: not worker.is_running())
    assert shell.poll() is None
