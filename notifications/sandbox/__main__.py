import argparse
import gc
import signal

from notifications.sandbox.server import Sandbox


def main() -> None:
    parser = argparse.ArgumentParser(description="Run the sandbox carrier on loopback.")
    parser.add_argument("--account-sid", required=True)
    parser.add_argument("--auth-token", required=True)
    parser.add_argument("--public-url", default="http://127.0.0.1:8000")
    parser.add_argument("--number", default="+18005550100")
    parser.add_argument("--port", type=int, default=8001)
    parser.add_argument("--smtp-port", type=int, default=8025)
    gc.set_threshold(100_000)  # A benchmark leaves us holding many records, and no garbage.
    stops = {signal.SIGINT, signal.SIGTERM}
    signal.pthread_sigmask(signal.SIG_BLOCK, stops)
    with Sandbox(**vars(parser.parse_args())) as sandbox:
        print(f"Phones: {sandbox.url}/  SMTP: port {sandbox.smtp_port}", flush=True)
        signal.sigwait(stops)


main()
